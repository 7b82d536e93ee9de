"""Texts to and from crews, and the utilities' lists."""

import pytest

from stormdesk.commands.messages.carrying import to_send
from stormdesk.model.region.facts import ContactListed
from stormdesk.model.region.hospital import Contact
from stormdesk.views.storm.units.texting import text_button


@pytest.fixture
def crew(exchange, run):
    """E1 has been texted call 1, and E2 is on call 2."""
    run("call tree down @ 12 Oak St", "call tree down @ 40 Elm St", "call flooded basement @ 7 Ash Ct")
    run("assign E1 1", "assign E2 2", "text E1")
    exchange.send_all()
    return exchange


def status(desk, name):
    return desk.op.unit_named(name).status


def test_a_text_has_the_call_and_a_map_link_and_nobodys_name(exchange, desk, run, refused):
    assert "no call" in refused("text E1")
    run("call Edna Pruitt fell, not breathing @ 12 Oak St", "correct 1 caller Walt Pruitt", "note 1 Edna is 80")
    run("correct 1 coordinates 41.5, -88.1", "assign E1 1")
    assert not desk.op.messages
    run("text E1")
    (message,) = desk.op.messages.values()
    assert "Call 1, High: medical at 12 Oak St" in message.said.words
    assert "query=41.50000%2C-88.10000" in message.said.words
    assert "Pruitt" not in message.said.words
    assert "already" in refused("text E1")
    assert "no mobile" in refused("text E2")
    assert text_button(desk.op.unit_named("E1")).enabled
    assert text_button(desk.op.unit_named("E2")) is None


def test_a_run_is_sent_in_order_and_never_cut_short_unsaid(exchange, desk, run):
    run(*(f"call tree down @ {number}00 Old Mill Pond Road{number}" for number in range(1, 13)))
    run("batch E1 12")
    assert "no room for the last" in run("text E1")
    (message,) = desk.op.messages.values()
    queue = [stop.call for stop in desk.op.unit_named("E1").queue]
    assert list(message.said.about) == queue[: len(message.said.about)]
    assert message.said.words.endswith("use the radio.")


def test_a_waiting_text_is_not_sent_once_the_unit_is_off_the_call(exchange, desk, run):
    run("call tree down @ 12 Oak St", "assign E1 1", "text E1")
    assert to_send(desk.context())
    run("unassign E1 1")
    assert not to_send(desk.context())


def test_a_crew_reports_by_text_as_it_would_by_radio(crew, desk, call):
    for words, expected in (("copy", "dispatched"), ("en route", "enroute"), ("Engine 1 on scene", "onscene")):
        crew.text("E1", words)
        assert status(desk, "E1") == expected
    crew.text("E1", "clear nothing found")
    assert (call(1).open, call(1).outcome, status(desk, "E1")) == (False, "nothing found", "available")
    assert crew.due("reply") == []


@pytest.mark.parametrize(
    "words",
    [
        "E2 clear",
        "on scene, E2 clear",
        "E1 and E2 on scene",
        "close 2",
        "cancel 2 nothing there",
        "clear, send us to 3",
        "on scene 40 Elm St",
        "make 3 low",
        "undo",
        "not on scene yet",
        "clear in 10",
        "should we clear?",
        "[1300] clear",
        "par",
        "xyzzy",
    ],
)
def test_a_text_never_moves_another_unit_or_call_and_what_is_not_done_is_a_duty(crew, desk, call, words):
    others = call(2), call(3), desk.op.unit_named("E2")
    crew.text("E1", words)
    assert (call(2), call(3), desk.op.unit_named("E2")) == others
    assert call(1).open
    assert len(crew.due("reply")) == 1


@pytest.mark.parametrize("minutes_ago", [0, 2])
def test_a_late_text_about_the_last_call_does_not_clear_the_next(crew, run, call, clock, minutes_ago):
    run("E1 onscene")
    clock.advance(minutes=9)
    run("E1 clear", "assign E1 3")
    clock.advance(minutes=1)
    crew.text("E1", "clear nothing found", minutes_ago=minutes_ago)
    assert call(3).working
    assert len(crew.due("reply")) == 1
    crew.text("E1", "on scene")
    crew.text("E1", "clear")
    assert not call(3).open


def test_an_outcome_that_may_ask_for_something_is_read_by_a_person(crew):
    for words in ("on scene", "clear need public works"):
        crew.text("E1", words)
    assert "need public works" in crew.due("reply")[0]


def test_a_texted_mayday_is_declared_and_no_text_ends_it(crew, desk):
    crew.text("E1", "MAYDAY tree fell on a firefighter")
    (mayday,) = desk.op.maydays_in_force()
    assert mayday.unit == "E1"
    for words in ("mayday over", "clear"):
        crew.text("E1", words)
    assert len(desk.op.maydays_in_force()) == 1
    assert desk.op.unit_named("E1").current


@pytest.mark.parametrize(
    "words",
    ["on scene, person trapped in the car", "clear but man trapped at 90 Pine St", "is someone trapped?", "help"],
)
def test_a_texted_threat_to_life_is_raised(crew, desk, call, words):
    crew.text("E1", words)
    assert call(1).open
    assert call(1).priority == "high" or crew.due("unread")
    assert crew.due("reply")


def test_each_utility_is_sent_its_own_calls_and_sent_is_not_told(exchange, desk, run, refused):
    run("call wires down @ 12 Oak St", "call gas leak outside @ 40 Elm St", "call water main break @ 7 Ash Ct")
    assert "no contact" in refused("email utilities")
    for name, role in (("Valley Power", "Electric"), ("Prairie Gas", "Gas")):
        exchange.record(ContactListed(Contact(name=name, role=role, email=f"desk@{role.lower()}.example")))
    owed = exchange.due("notify")
    assert "no contact for water" in run("email utilities")
    exchange.send_all()
    power, gas = (exchange.sent(f"desk@{role}.example").said.words for role in ("electric", "gas"))
    assert ["Oak" in power, "Elm" in power, "Oak" in gas, "Elm" in gas] == [True, False, False, True]
    assert "as it stands" in refused("email utilities")
    exchange.mail("desk@electric.example", "Received")
    assert owed
    assert set(owed) <= set(exchange.due("notify"))
    assert len(exchange.due("reply")) == 1
