import pytest

from stormdesk.app.replies import take_text
from stormdesk.model.entry import FEED
from stormdesk.model.errors import Refusal
from stormdesk.model.messages.facts import MessageResult
from stormdesk.model.region.facts import HospitalCorrected
from stormdesk.model.region.hospital import Hospital
from stormdesk.reports.ics.events import events
from stormdesk.reports.ics.keepers import keepers
from stormdesk.reports.ics.messages import ends_of
from stormdesk.reports.ics.repeats import Repeats
from stormdesk.reports.ics.scripts import scripts_read
from stormdesk.rules.casualty.script import words_for
from tests.collapse import play_collapse


@pytest.fixture
def night(run, clock, crash):
    run("storm on", "spoc Ames", "aide Bell", "liaison Cole", "unit E1 engine", "unit E2 engine")
    run("call wires down @ 12 Oak St", "correct 1 address 14 Oak St", "assign E1 1", "assign E2 1", "undo")
    clock.advance(minutes=10)
    run("[-5] E1 onscene", "sizeup 1 one line down", "E1 noanswer", "spoc Diaz", "hold 1 for the utility")


def test_each_person_and_unit_has_its_own_log(night, printed):
    names = ("Ames SPOC", "Diaz SPOC", "Bell SPOC's aide", "Cole EOC liaison", "Chief 1 Operator", "E1 Unit (engine)")
    assert printed("ics214").has_in_order(*names)


def test_a_spocs_log_ends_at_the_hand_over(night, printed):
    text = printed("ics214", only="ames").text
    assert "E1 dispatched" in text and "handed over to Diaz" in text and "held" not in text.partition("Notable")[2]


@pytest.mark.parametrize("kind", ["ics214", "ics309"])
def test_corrections_are_applied_and_what_was_undone_is_left_out(night, printed, kind):
    report = printed(kind)
    assert "14 Oak St" in report.text and "12 Oak St" not in report.text and "E2" not in report.text
    assert "1 Jun 14:25" in report.text and "Laid out after" in report.text and report.stays_in_margins()


def test_no_sender_is_invented(desk, night):
    ends = [each for entry in events(desk.op) if (each := ends_of(entry, desk.op))]
    assert ends[-4:] == [("Chief 1", "E1"), ("E1", "Chief 1"), ("", "Chief 1"), ("Chief 1", "E1")]


def test_an_unknown_name_is_refused_with_those_there_are(night, printed):
    with pytest.raises(Refusal, match="Ames, Diaz"):
        printed("ics214", only="E9")


@pytest.mark.parametrize("kind", ["ics214", "ics309", "ics213rr"])
@pytest.mark.parametrize("paper", ["letter", "a4"])
def test_a_blank_form_and_an_empty_night_are_one_page(printed, kind, paper):
    assert len(printed(kind, blank=True, paper=paper).pages) == len(printed(kind, paper=paper).pages) == 1


def test_a_person_has_one_log_whatever_posts_they_held(night, run, printed):
    run("liaison chief 1", "request a crane", "spoc Chief 1", "log all hands to the station")
    for name in ("Chief 1", "operator"):
        log = printed("ics214", only=name)
        assert log.text.count("3. Name") == 1 and "SPOC, EOC liaison" in log.text
        assert log.text.count("a crane") == log.text.count("all hands") == 1
    assert printed("ics214", only="liaison").has_in_order("a crane", "Cole EOC liaison", "liaison is chief 1")


def test_no_entry_is_in_the_logs_of_two_people(drill):
    people = [keeper for keeper in keepers(drill.op, events(drill.op)) if keeper.is_person]
    kept = [entry.id for keeper in people for entry in keeper.entries]
    assert len(people) > 1 and len(kept) == len(set(kept))


def test_a_large_incident_is_a_short_log_that_keeps_what_mattered(desk, clock, printed):
    play_collapse(desk, clock)
    log = printed("ics214", only="Chief 1")
    assert len(log.pages) <= 3
    assert log.has_in_order("MABAS activated", "ring 2 opened", "airway could not wait", "status: diversion")
    assert printed("ics214", only="Life Flight 1").has_in_order("staged at", "by air", "arrived at")


def test_the_script_in_the_log_is_the_one_that_was_shown(desk, run, region, clock, printed):
    shown = []

    def reach(count):
        for _ in range(count):
            [situation] = desk.board.casualties.situations.values()
            party = next(party for party in situation.parties if party.due)
            shown.append(words_for(party, situation.incident, desk.op))
            run(f"reached {party.name}")

    run("mci 12 bus crash @ Highway 9 & Quarry Rd ; a deputy")
    reach(3)
    clock.advance(minutes=5)
    run("count 2 3 5", "update one more is under the bus", "incident hazards diesel leak")
    reach(6)
    run("standdown Chief 3")
    reach(2)
    assert list(scripts_read(desk.board).values()) == shown
    assert printed("ics309").has_in_order("about 12 victims", "one more is under the bus", "is stood down")


@pytest.fixture
def alerted(desk, run, region):
    """An alert to three hospitals, which is still in the outbox."""
    mobiles = {"DH01": "+13125550111", "DH02": "+13125550112", "DH05": "+13125550114"}
    facts = [HospitalCorrected(Hospital(id=key, mobile=mobile)) for key, mobile in mobiles.items()]
    desk.write(lambda ctx: ctx.outcome("", *facts))
    run("mci 12 bus crash @ Highway 9 & Quarry Rd ; a deputy", "alert")
    return list(desk.op.messages.values())


def test_each_message_is_logged_as_it_fared_and_its_words_once(desk, clock, alerted, printed):
    results = MessageResult(alerted[0].id, "failed", why="no such number"), MessageResult(alerted[1].id, "unknown")
    desk.write(lambda ctx: ctx.outcome("", *results), FEED)
    log = printed("ics309")
    assert all(fate in log.text for fate in ("FAILED · no such number", "UNKNOWN whether it left", "NOT SENT yet"))
    assert log.text.count("MASS CASUALTY") == 1 and "text: sent" not in log.text
    clock.advance(minutes=60)
    assert "NEVER SENT" in printed("ics309").text


def test_an_alert_by_text_and_by_e_mail_is_printed_whole_only_once(drill, printed):
    alerts = [message for message in drill.op.messages.values() if message.said.purpose == "alert"]
    assert len(alerts) > 10 and {message.said.channel for message in alerts} == {"text", "email"}
    assert printed("ics309", drill).text.count("MASS CASUALTY") == 1


def test_a_message_that_left_stays_in_the_log_when_it_is_undone(desk, run, alerted, printed):
    desk.write(lambda ctx: ctx.outcome("", MessageResult(alerted[0].id, "sent")), FEED)
    run("undo")
    assert printed("ics309").text.count("alert by text") == 1


def test_a_reply_is_from_its_sender_and_not_from_the_desk(desk, clock, alerted, printed):
    said = alerted[0].said
    desk.write(lambda ctx: ctx.outcome("", MessageResult(said.message, "sent")), FEED)
    take_text(desk, said.address, "3 8 12", clock(), "one")
    log = printed("ics309")
    assert log.has_in_order("answered", "Car 1 Reply by text", "“3 8 12”", "can take 3 Immediate")
    assert "reached" not in log.text and log.text.count("can take 3 Immediate") == 1
    assert "can take 3" not in printed("ics214").text


def test_reading_an_unclear_reply_is_not_a_message(desk, run, clock, alerted, printed):
    said = alerted[0].said
    desk.write(lambda ctx: ctx.outcome("", MessageResult(said.message, "sent")), FEED)
    take_text(desk, said.address, "maybe a few, checking", clock(), "one")
    run("done reply")
    assert printed("ics309").text.count("maybe a few") == 1


def test_words_that_differ_only_at_the_end_print_only_the_end():
    opening = "A bus has crashed at the quarry. About twelve people are hurt."
    repeats = Repeats()
    asks = {"A": "Come.", "B": "Go.", "C": "Go."}
    told = [repeats.told(f"{opening} {ask}", "news", name) for name, ask in asks.items()]
    assert [texts[-1].text for texts in told] == [f"“{opening} Come.”", "“Go.”", "The same words as B."]
    assert opening in repeats.told(opening, "other news", "D")[0].text


def test_each_request_has_a_form_with_only_what_was_recorded(crash, run, clock, printed):
    run("request 6 ambulances @ County EMS ; urgent ; eta 20", "request lighting", "request a boat", "undo")
    clock.advance(minutes=15)
    run("resource R1 arrived 4")
    first, second = printed("ics213rr").pages
    assert all(words in first for words in ("R1", "6 ambulances", "Urgent", "County EMS", "14:40", "4 of 6 arrived"))
    assert "lighting" in second and "Routine" not in second and "County EMS" not in second


@pytest.mark.parametrize("kind", ["ics214", "ics309"])
def test_a_load_leaves_once_however_it_is_redirected(crash, run, clock, printed, kind):
    for line in ("stage Medic 9", "transport 3 minor @ Cinder Valley ; Medic 9", "redirect Medic 9 @ Stonecrop"):
        run(line)
        clock.advance(minutes=40)
    run("arrived Medic 9")
    log = printed(kind, **({"only": "Medic 9"} if kind == "ics214" else {}))
    assert log.has_in_order("Medic 9 staged", "3 patients left", "3 patients redirected to", "3 patients arrived")
    assert log.text.count("3 patients left") == 1


def test_the_logs_say_how_a_units_call_ended(run, printed):
    run("unit B1", "call tree down @ 1 Ash Way", "assign B1 1", "B1 onscene", "B1 clear cut up")
    run("call tree down @ 70 Mill Rd", "assign B1 2", "B1 onscene", "close 2 dragged aside")
    assert printed("ics309").has_in_order("B1 clear of call 1", "cut up")
    assert printed("ics214", only="B1").has_in_order("on scene at call 2", "Call 2 closed: dragged aside")
