import json

import pytest

from stormdesk.cli.main import main
from stormdesk.rules.review.night import Night


@pytest.fixture
def late(run, clock):
    run("unit A1", "call chest pain @ 1 Oak St")
    clock.advance(minutes=20)
    run("assign A1 1")


@pytest.fixture
def findings(desk):
    return lambda: {each.key: each for each in Night(desk.board).findings}


def test_a_finding_is_a_draft_until_it_is_accepted_edited_or_dismissed(late, run, findings):
    assert findings()["high-waiting"].state == "draft"
    for line, state in (("accept", "accepted"), ("dismiss", "dismissed"), ("accept", "accepted")):
        run(f"{line} high-waiting")
        assert findings()["high-waiting"].state == state
    run("reword high-waiting Every ambulance was out.")
    found = findings()["high-waiting"]
    assert (found.state, found.text, len(found.evidence), found.stale) == (
        "edited",
        "Every ambulance was out.",
        1,
        False,
    )


def test_an_accepted_finding_that_the_record_no_longer_bears_out_says_so(late, run, findings):
    run("accept high-waiting", "[1401] assign A1 1")
    assert findings()["high-waiting"].stale
    run("dismiss high-waiting")
    assert "high-waiting" not in findings()


def test_the_author_adds_findings_of_their_own(run, findings, hhmm):
    run("[1330] finding communications The repeater failed", "strength safety Crews rotated early")
    fault, strength = findings().values()
    assert (fault.capability, hhmm(fault.moment), fault.good, strength.good) == ("communications", "13:30", False, True)


def test_no_rating_exists_until_the_author_gives_one(late, desk, run, refused):
    assert desk.op.review.ratings == {}
    run("rate dispatch s ; one long wait")
    assert desk.op.review.ratings["dispatch"].rating == "S"
    assert "P, S, M, U" in refused("rate dispatch good")
    assert "dispatch, safety" in refused("rate logistics P")


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("accept nonesuch", "no finding"),
        ("action buy saws @ Chief 2 ; 1/2/27", "2027-01-31"),
        ("action 7 done", "no corrective action 7"),
        ("overview weather wet", "not a part"),
    ],
)
def test_bad_input_names_its_cause(refused, line, cause):
    assert cause in refused(line)


def test_open_actions_carry_from_operation_to_operation_until_done(open_desk, clock):
    first = open_desk("June storm")
    for line in ("action Buy two saws @ Chief 2 ; 30 days", "action Drill the call-down", "action 2 done"):
        first.do(line)
    second = open_desk("July storm", earlier=first.path)
    second.do("action 1 is started")
    assert second.do("action Mend the repeater").message.startswith("Action 2")
    third = open_desk("August storm", earlier=second.path)
    saws, repeater = third.op.review.actions.values()
    assert (saws.origin, saws.owner, saws.due, saws.status) == ("June storm", "Chief 2", "2026-07-01", "started")
    assert repeater.origin == "July storm"
    third.do("action 1 done")
    assert [each.text for each in open_desk("fall", earlier=third.path).op.review.actions.values()] == [repeater.text]


def test_show_lists_findings_and_actions(late, desk, run, capsys):
    run("action Add a night ambulance @ Chief 1 ; 2026-06-02")
    for what, wanted in (("findings", {"key": "high-waiting", "state": "draft"}), ("actions", {"overdue": True})):
        assert main(["show", what, str(desk.path), "--json", "--at", "2026-06-03 12:00"]) == 0
        assert json.loads(capsys.readouterr().out)[0].items() >= wanted.items()


def test_tidying_up_days_later_is_left_out_once_the_end_is_stated(late, desk, run, clock, findings):
    before, texts = Night(desk.board).period, [each.text for each in findings().values()]
    clock.advance(days=3)
    run("close 1", "overview ended 2026-06-01 14:20")
    assert Night(desk.board).period == before and [each.text for each in findings().values()] == texts


def test_a_bare_time_on_a_finding_means_the_nights(late, desk, run, clock, findings):
    start = Night(desk.board).period[0]
    clock.advance(days=30)
    run("[1400] finding safety No second unit was sent")
    assert [each.moment for key, each in findings().items() if key.startswith("own-")] == [start]
