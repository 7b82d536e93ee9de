"""Which messages a reply answers, and how the replies that need a person are put before one."""

import pytest

from stormdesk.commands import COMMANDS
from stormdesk.commands.declaration import Request
from stormdesk.model.incidents.eoc import eoc_of
from stormdesk.model.region.facts import ContactListed
from stormdesk.model.region.hospital import Contact
from stormdesk.views.storm.due.actions import meeting_action


def to_read(desk, clock):
    return [line for line in desk.board.due.lines(clock(), most=2) if line.first.kind == "reply"]


def press(desk, line):
    action = meeting_action(line, [line.first], desk.board)
    assert not action.asks
    desk.do(Request(COMMANDS[action.command], action.values))


def test_a_reply_that_may_turn_patients_away_is_read_first(alerted, desk, clock):
    for words in ("who is this", "what road", "call me"):
        alerted.text("sheriff", words)
    alerted.text("lake", "maybe 2 5 10")
    alerted.text("mercy", "2 red 4 yellow 6 green PS we just went on diversion")
    first, second, *_ = to_read(desk, clock)
    assert "diversion" in first.text and "maybe 2 5 10" in second.text


def test_a_colleague_who_answers_with_the_code_has_a_line_of_their_own(alerted):
    subject = alerted.sent("desk@mercy.example").said.subject
    alerted.mail("nurse@mercy.example", "9 9 9", subject=f"Re: {subject}")
    [words] = alerted.due("reply")
    assert "nurse@mercy.example" in words and "9 9 9" in words
    assert alerted.beds() is None and not alerted.due("reply-stranger")


def test_a_plain_offer_is_recorded_by_one_press(alerted, desk, clock):
    alerted.text("sheriff", "2 ALS 1 BLS enroute 10 min")
    press(desk, *to_read(desk, clock))
    [answer] = next(iter(desk.op.incidents.values())).answers
    assert (answer.said.number, answer.said.minutes) == (3, 10)
    assert not to_read(desk, clock)


def test_plain_word_on_the_eoc_is_recorded_by_one_press(exchange, desk, run, clock):
    exchange.record(ContactListed(Contact(name="County EM", role="Emergency management", mobile="815-555-0109")))
    run("mci 30 bus crash @ 41.51, -88.11", "alert")
    exchange.send_all()
    exchange.text("815-555-0109", "EOC will not be opening at this time")
    press(desk, *to_read(desk, clock))
    assert eoc_of(desk.op.incidents.values()).decided.on is False


@pytest.mark.parametrize("words", ["2 ALS 1 BLS not available", "2 ALS 1 BLS enroute?", "EOC will not be opening"])
def test_other_words_are_only_to_be_read(alerted, desk, clock, words):
    alerted.text("sheriff", words)
    assert [line.first.command for line in to_read(desk, clock)] == ["done"]


def test_an_ok_after_an_update_also_answers_the_load_that_was_texted_before(alerted, run):
    run("count 3 3 3", "transport 2 immediate @ Mercy ; Medic 4", "inbound send")
    alerted.send_all()
    run("update use gate B")
    alerted.alert("update")
    alerted.clock.advance(minutes=5)
    assert alerted.due("inbound")
    alerted.text("mercy", "ok")
    assert not alerted.due("inbound")


def test_only_the_load_that_is_sent_is_echoed(alerted, run):
    run("count 3 3 3", "transport 2 immediate @ Mercy ; Medic 4", "inbound send", "transport 1 minor @ Mercy ; Medic 9")
    said = run("inbound send")
    assert "Medic 9" in said and "Medic 4" not in said


def test_late_figures_do_not_answer_a_stand_down(alerted, run):
    run("standdown Chief")
    alerted.alert("stand-down")
    alerted.text("mercy", "2 5 10")
    assert alerted.party("mercy").threads[-1].best().state == "sent"
    alerted.text("mercy", "ok")
    assert alerted.party("mercy").threads[-1].best().state == "answered"
