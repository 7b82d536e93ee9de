"""A crew or a utility is never left to go by a message that has stopped being true."""

import pytest
from msgspec.structs import replace

from stormdesk.commands.messages.carrying import to_send
from stormdesk.model.calls.facts import Corrected, Flagged
from stormdesk.model.policy.amendments import with_later_duties
from stormdesk.model.region.facts import ContactListed
from stormdesk.model.region.hospital import Contact

OUTDATED = "text-outdated"


@pytest.fixture
def send(exchange, desk, run):
    def text():
        run("text E1")
        exchange.send_all()
        return desk.op.unit_threads["e1"][-1].said.words

    return text


@pytest.fixture
def on_a_run(exchange, run, send):
    """E1 has been texted calls 1, 2 and 3, and is at the first."""
    run("call tree down @ 300 Ridge Rd", "call tree down @ 410 Hill St", "call tree down @ 11 Larch Rd")
    run("assign E1 1", "assign E1 2", "assign E1 3")
    send()
    exchange.text("E1", "on scene")
    return exchange


@pytest.fixture
def power(exchange, run):
    exchange.record(ContactListed(Contact(name="Valley Power", role="Electric", email="desk@power.example")))
    run("call wires down @ 55 Ash Dr")
    return exchange


@pytest.mark.parametrize("first", ["flooded basement", "fire alarm"])
def test_a_text_gives_the_present_trouble(exchange, run, call, send, first):
    run(f"call {first} @ 15 Cedar Ln", "assign E1 1")
    send()
    exchange.record(Corrected(call(1).id, "nature", "STRUCTURE FIRE"))  # as CAD does it, with no new verdict
    assert exchange.due(OUTDATED) == ["E1's text is out of date: call 1 is now structure fire"]
    exchange.text("E1", "clear")
    assert "has not been told" in exchange.due("reply")[0]
    assert ": structure fire at 15 Cedar Ln" in send()
    assert not exchange.due(OUTDATED)


def test_a_text_gives_the_findings_of_notes_and_repeats_and_names_nobody(exchange, run, send):
    run("call tree on car @ 500 Quarry Rd", "call MVA, Edna Pruitt is trapped @ 500 Quarry Rd", "join 2 1")
    run("assign E1 1")
    words = send()
    assert "vehicle accident" in words
    assert "person trapped" in words
    assert "Pruitt" not in words


def test_a_run_that_goes_as_texted_raises_nothing(on_a_run, call):
    for words in ("clear", "omw to next", "on scene", "clear, omw to the next one", "on scene", "clear"):
        on_a_run.text("E1", words)
        assert not on_a_run.due(OUTDATED) + on_a_run.due("reply"), words
    assert not any(call(number).open for number in (1, 2, 3))


def test_a_stop_that_has_moved_is_not_closed_from_its_old_address(on_a_run, run, call):
    run("correct 2 address 140 Hill St")
    assert on_a_run.due(OUTDATED) == ["E1's text is out of date: call 2 is at 140 Hill St, NOT 410 Hill St"]
    for words in ("clear", "enroute", "on scene", "clear nothing found"):
        on_a_run.text("E1", words)
    assert (call(1).open, call(2).open, len(on_a_run.due("reply"))) == (False, True, 2)
    run("done text-outdated E1")
    on_a_run.clock.advance(minutes=3)
    for words in ("on scene", "clear"):
        on_a_run.text("E1", words)
    assert not call(2).open


def test_replies_from_a_stop_that_has_ended_do_not_close_the_next(on_a_run, run, refused, call, send):
    run("close 2 ; road crew got it")
    for words in ("clear", "on scene", "clear"):
        on_a_run.text("E1", words)
    assert (call(1).open, call(3).open, call(3).working) == (False, True, [])
    assert on_a_run.due(OUTDATED) == ["E1's text is out of date: call 2 is OFF the list"]
    assert "do NOT go to call 2" in send()
    assert not on_a_run.due(OUTDATED)
    assert "already" in refused("text E1")
    for words in ("on scene", "clear"):
        on_a_run.text("E1", words)
    assert not call(3).open


def test_a_new_order_is_owed_and_a_reply_that_gives_its_address_is_taken(on_a_run, desk, run):
    run("E1 clear", "dispatch E1 3")
    on_a_run.clock.advance(minutes=2)
    assert on_a_run.due(OUTDATED) == ["E1's text is out of date: the order is now 3, 2"]
    on_a_run.text("E1", "on scene")
    assert desk.op.unit_named("E1").status == "dispatched"
    on_a_run.text("E1", "on scene at 11 larch")
    assert desk.op.unit_named("E1").status == "onscene"


def test_a_crew_whose_only_call_is_canceled_can_be_texted_that(exchange, run, send):
    run("call tree down @ 12 Oak St", "assign E1 1")
    send()
    run("cancel 1 the caller moved it")
    assert exchange.due(OUTDATED)
    assert "You have no call now" in send()
    assert not exchange.due(OUTDATED)


def test_a_waiting_text_with_an_old_address_does_not_leave(exchange, desk, run):
    run("call tree down @ 12 Oak St", "call tree down @ 40 Elm St", "assign E1 1", "assign E1 2", "text E1")
    run("correct 2 address 4 Elm St")
    assert not to_send(desk.context())
    assert exchange.due(OUTDATED)


def test_the_rest_of_a_run_whose_text_never_left_is_still_owed(exchange, run, send):
    run("call tree down @ 12 Oak St", "call tree down @ 40 Elm St", "assign E1 1", "assign E1 2", "text E1")
    run("E1 onscene", "E1 clear")
    assert exchange.due(OUTDATED) == ["E1's text is out of date: the text of call 2 never got there"]
    assert "40 Elm St" in send()
    assert not exchange.due(OUTDATED)


def test_nothing_found_at_the_old_address_does_not_close_the_call(exchange, run, call, send):
    run("call wires down @ 12 Oak St", "assign E1 1")
    send()
    run("correct 1 address 21 Oak St", "E1 onscene")
    exchange.clock.advance(minutes=1)
    assert (len(exchange.due("new-address")), exchange.due(OUTDATED)) == (1, [])
    exchange.text("E1", "clear nothing found")
    assert call(1).working
    run("done new-address 1")
    exchange.clock.advance(minutes=5)
    exchange.text("E1", "clear nothing found")
    assert not call(1).open


def test_no_text_closes_a_call_whose_address_is_in_doubt(on_a_run, call):
    on_a_run.record(Flagged(call(1).id, "it may be 30 Ridge Rd", of_address=True))
    on_a_run.text("E1", "clear nothing found")
    assert call(1).working
    assert "in doubt" in on_a_run.due("reply")[0]


def test_an_older_policy_gains_both_duties(desk):
    duties = dict(desk.op.policy.duties)
    shipped = {name: duties.pop(name) for name in (OUTDATED, "party-address")}
    assert shipped.items() <= with_later_duties(replace(desk.op.policy, duties=duties)).duties.items()


def test_a_crew_that_cleared_its_last_call_and_has_the_next_is_believed(exchange, desk, run, send):
    run("call tree down @ 12 Oak St", "call tree down @ 40 Elm St", "assign E1 1", "E1 clear", "assign E1 2")
    send()
    exchange.text("E1", "on scene")
    assert desk.op.unit_named("E1").status == "onscene"


def test_a_map_link_has_the_districts_town_unless_the_address_has_one(exchange, run, send):
    run("map district @ 38.0, -92.7 ; Oakton, Elm County, Missouri, United States")
    run("call tree down @ 12 Oak St", "call tree down @ 40 Elm St, Linden", "assign E1 1", "assign E1 2")
    words = send()
    assert "query=12+Oak+St%2C+Oakton%2C+Missouri\n" in words
    assert "query=40+Elm+St%2C+Linden\n" in words


def test_a_utility_that_was_told_the_old_address_is_owed_the_new_one(power, run):
    run("notified 1")
    run("correct 1 address 505 Ash Dr")
    run("close 1")
    (owed,) = power.due("party-address")
    assert "call 1 is at 505 Ash Dr, NOT 55 Ash Dr" in owed
    run("done party-address 1")
    assert not power.due("party-address")
    run("correct 1 address 55 Ash Dr")
    assert "NOT 505 Ash Dr" in power.due("party-address")[0]


def test_a_second_list_marks_a_correction(power, run):
    run("email utilities")
    power.send_all()
    run("correct 1 address 505 Ash Dr")
    assert "it was given 55 Ash Dr" in run("notified 1")
    run("email utilities")
    power.send_all()
    assert "CORRECTION: call 1 is NOT at 55 Ash Dr" in power.sent("desk@power.example").said.words
    assert power.due("party-address")
    assert "was given" not in run("notified 1 electric")
    assert not power.due("party-address")
