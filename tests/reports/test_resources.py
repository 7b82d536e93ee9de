"""An incident's units, requests and answers on paper."""

from stormdesk.rules.narration import narrate
from stormdesk.views.redaction.board import public_board


def test_the_sitrep_has_staged_units_and_how_far_each_request_has_got(desk, crash, run, clock, printed):
    run("stage Bus 9 @ the church lot", "request 6 stretchers ; urgent ; eta 10")
    [incident] = desk.op.incidents.values()
    run(f"resource R{len(incident.requests)} arrived 4")
    clock.advance(minutes=15)
    sitrep = printed("sitrep")
    assert sitrep.has_in_order("Bus 9", "Staged 14:20", "the church lot")
    assert sitrep.has_in_order("6 stretchers · urgent priority", "4 of 6 arrived", "Was due 14:30")


def test_the_notification_record_has_each_answer(crash, run, printed):
    run("answer ems ; 4 in 15 min")
    assert "Answered: 4 in 15 min" in printed("notifications").text


def test_a_public_copy_has_no_typed_place_or_answer(desk, crash, run):
    run("stage Bus 9 @ the Okafor driveway", "answer ems ; 4 in 15 min, says Okafor")
    public = public_board(desk.board).op
    log = " ".join(narrate(entry, public) for entry in public.ledger.entries)
    assert "Bus 9 staged" in log and "can send 4" in log and "Okafor" not in log
