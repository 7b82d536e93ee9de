"""Telling each hospital what is coming."""

import pytest

from stormdesk.model.messages.facts import HEARD, ReplyReceived
from stormdesk.rules.messages.sending import why_overtaken


@pytest.fixture
def loaded(county, run):
    run("agency Oakton Fire", "count 3 3 3", "children 1 0 0", "burns 1 0 0", "transport 3 immediate @ Birch ; M7")


@pytest.fixture
def script(desk, clock):
    return lambda rule: [duty.script(clock(), desk.op.zone) for duty in desk.board.due.of_rule(rule, clock())]


def test_the_script_has_the_load_its_vehicle_and_its_arrival(loaded, script, run):
    [words] = script("inbound")
    assert "Coming to you: 3 patients (3 Immediate; 1 child, 1 with burns) in M7, arriving about" in words
    run("transport 2 minor @ Birch ; Bus 2")
    [words] = script("inbound")
    assert ", and 2 patients (2 Minor) in Bus 2" in words


@pytest.mark.parametrize("line", ["done inbound", "inbound told Birch"])
def test_a_later_load_must_be_told_too(loaded, run, owed, script, line):
    run(line)
    assert owed("inbound") == []
    run("transport 1 delayed @ Birch ; Medic 9")
    assert "M7" not in script("inbound")[0]


def test_both_hospitals_hear_of_a_whole_load_that_is_redirected(desk, loaded, run, owed, script):
    run("inbound told Birch", "redirect M7 @ Cedar")
    assert (owed("inbound"), owed("not-coming")) == (["Cedar"], ["Birch"])
    assert "No longer coming to you: 3 patients" in script("not-coming")[0]
    run("arrived M7")
    assert (owed("inbound"), owed("not-coming")) == ([], ["Birch"])


def test_a_load_that_turns_back_is_simply_coming_again(loaded, run, owed):
    run("inbound told Birch", "redirect M7 @ Cedar", "redirect M7 @ Birch")
    assert (owed("inbound"), owed("not-coming")) == (["Birch"], ["Cedar"])


def test_an_arrival_that_nobody_announced_is_not_counted_as_told(loaded, run, past):
    run("arrived M7")
    assert [met for _, met in past("inbound")] == [None]


def test_a_message_is_sent_once_and_tells_only_when_it_is_answered(desk, loaded, run, refused, said):
    assert "phone: Birch" in refused("inbound send")
    run("set mobile 312-555-0142 @ Birch", "inbound send")
    [message] = desk.op.messages.values()
    assert "3 Immediate" in message.said.words
    assert "message waiting, no reply" in said("inbound")[0]
    assert "sent already" in refused("inbound send Birch")
    reply = ReplyReceived("r1", "text", message.said.address, "ok", HEARD, message=message.id)
    desk.write(lambda ctx: ctx.outcome("A reply", reply))
    assert said("inbound") == []


def test_a_waiting_message_is_dropped_once_it_is_untrue(desk, loaded, run):
    run("set mobile 312-555-0142 @ Birch", "inbound send")
    [message] = desk.op.messages.values()
    assert not why_overtaken(message, desk.op)
    run("redirect M7 @ Cedar")
    assert why_overtaken(message, desk.op)


def test_a_hospital_is_not_told_of_a_burn_that_nobody_said_was_aboard(county, run, script):
    run("count 3 3 3", "burns 1 0 0", "transport 2 immediate @ Birch ; M7")
    assert "2 patients (2 Immediate; burns not confirmed) in M7" in script("inbound")[0]
