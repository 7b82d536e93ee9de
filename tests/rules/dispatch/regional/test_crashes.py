import pytest

from stormdesk.rules.dispatch.call_procedure import CallProcedure
from stormdesk.rules.dispatch.needs import response_name

INJURED = [
    "MVA with injuries",
    "MVA w/ injury",
    "mva w/inj",
    "MVC injuries",
    "car accident, driver hurt",
    "crash, minor injuries",
    "auto accident with entrapment",
    "car vs tree, driver trapped",
    "pedestrian struck by car",
    "minor crash with injuries",
    "motorcycle accident, rider bleeding",
    "crash ; no injuries in car 1, but driver of car 2 is pinned",
    "minor crash ; driver trapped",
    "fender bender ; neck pain",
    "rollover ; one ejected",
    "injury accident",
    "2 car collision with injuries",
    "wreck with injuries",
    "traffic collision ; person unconscious",
]
NOT_RULED_OUT = [
    "crash",
    "MVA unknown injuries",
    "mva unk inj",
    "crash ; airbags deployed",
    "crash ; no injuries, air bags out",
    "minor crash ; fluid leaking",
    "minor crash, airbags deployed",
    "car accident ; no injuries, leaking gas",
    "minor crash ; unknown injuries",
    "minor MVA ; injuries unknown",
]
MINOR = [
    "minor crash",
    "minor MVA",
    "MVA no injuries",
    "fender bender",
    "crash ; nobody hurt",
    "non-injury accident",
    "car accident, property damage only",
    "crash ; no injuries, no airbags, no leaks",
    "minor crash ; no injuries",
    "crash ; no injuries or entrapment",
]
ONLY_AN_OFFICER = "only a fire officer"


def take(center, words):
    nature, _, note = words.partition(" ; ")
    center.do(f"call {nature} @ 9 Elm St" + f" ; {note}" * bool(note))
    return response_name(CallProcedure(center.call(1), center.desk.op))


@pytest.fixture
def crash(center):
    take(center, "crash ; driver hurt")
    return center


@pytest.mark.parametrize("words", INJURED)
def test_a_crash_with_injury_gets_fire_and_ems_and_keeps_them(center, words):
    assert take(center, words) == "Fire and EMS"
    assert ONLY_AN_OFFICER in center.refused("cancel 1 not needed")


@pytest.mark.parametrize("words", NOT_RULED_OUT)
def test_unknown_injury_airbags_or_fluid_get_fire_and_ems(center, words):
    assert take(center, words) == "Fire and EMS"


@pytest.mark.parametrize("words", MINOR)
def test_a_minor_crash_is_for_police_only(center, words):
    assert take(center, words) == "Police only"


@pytest.mark.parametrize("words", ["minor crash", "MVA no injuries"])
def test_an_injury_found_later_brings_fire_and_ems(center, words):
    take(center, words)
    center.do("dispatch 1", "14:05:00", "P1 onscene", "note 1 passenger is injured")
    assert "E1, A1" in center.press("response")


@pytest.mark.parametrize("sent", [[], ["assign P1 1"], ["assign P1 1", "P1 onscene"]])
@pytest.mark.parametrize(
    "line", ["cancel 1 by police", "close 1", "close 1 override busy", "hold 1", "priority 1 3 ; busy"]
)
def test_fire_cannot_be_withheld(crash, sent, line):
    crash.do(*sent)
    assert ONLY_AN_OFFICER in crash.refused(line)


@pytest.mark.parametrize(
    "line",
    [
        "cancel 1 by police override they insist",
        "cancel 1 per chief of police",
        "cancel 1 per unit P1",
        "cancel 1 per A1",
        "cancel 1 was hit by truck and has left",
        "cancel 1 not per command",
        "close 1",
        "unassign E1 1 override wrong unit",
        "divert E1 2 override needed",
        "reduce 1 dispatcher",
        "reduce 1 police ; E1",
    ],
)
def test_fire_cannot_be_turned_back(crash, line):
    crash.do("dispatch 1", "E1 enroute", "assign P1 1", "P1 onscene", "call house fire @ 1 Oak St")
    assert "fire officer" in crash.refused(line)


def test_joining_it_to_another_call_does_not_lift_the_rule(crash):
    crash.do("call wires down @ 9 Elm St", "same 1 2")
    assert ONLY_AN_OFFICER in crash.refused("cancel 2 utility has it")


def test_fallback_does_not_hold_it(crash):
    crash.do("fallback 2")
    assert "high-waiting" in crash.rules()


@pytest.mark.parametrize("line", ["E1 oos", "E1 clear", "E1 available"])
def test_an_engine_that_drops_out_is_asked_for_again(crash, line):
    crash.do("dispatch 1", "A1 enroute", "14:01:00", line)
    assert "engine" in crash.duty("response").words


@pytest.mark.parametrize("reason", ["per command", "by E1", "no injuries, by the chief", "cancelled by Engine 1"])
def test_a_fire_officer_may_cancel_it(crash, reason):
    crash.do("dispatch 1", f"cancel 1 {reason}")
    assert not crash.call(1).open


def test_a_fire_officer_may_reduce_it(crash):
    crash.do("dispatch 1", "reduce 1 Captain Ames ; E1")
    assert [each.unit for each in crash.call(1).working] == ["A1"]
    assert "response" not in crash.rules()
