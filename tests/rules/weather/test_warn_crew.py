import shutil
from datetime import timedelta
from pathlib import Path

import pytest

from stormdesk.desk import Desk
from stormdesk.model.operation import Operation
from stormdesk.model.policy.amendments import with_later_duties
from stormdesk.model.policy.policy import Policy
from stormdesk.rules.board import Board
from stormdesk.rules.review.compliance import compliance
from stormdesk.rules.review.timeline import timeline
from tests.weather_alerts import BETWEEN, EAST, FAR, IN_THE_EAST, IN_THE_WEST, WEST, alert, in_force, receive


@pytest.fixture(autouse=True)
def two_calls(run):
    run(f"unit E1 engine @ {IN_THE_WEST}", f"unit E2 engine @ {IN_THE_EAST}", f"unit E3 engine @ {IN_THE_WEST}")
    run(f"call tree down @ {IN_THE_WEST}", f"call wires down @ {IN_THE_EAST}", "call lockout @ 5 Nowhere Ln")


@pytest.fixture
def at_work(run, clock):
    run("assign E1 1", "E1 onscene", "assign E2 2", "E2 onscene")
    clock.advance(minutes=1)


def owed(desk):
    return desk.board.due.of_rule("warn-crew", desk.clock())


def to_warn(desk):
    return sorted(duty.subject for duty in owed(desk))


def results(desk):
    tallies = [tally for tally in compliance(desk.board, desk.clock()) if tally.key == "warn-crew"]
    return sorted((each.duty.subject, str(each.result)) for tally in tallies for each in tally.duties)


def test_only_a_committed_crew_inside_the_outline_is_to_be_warned(desk, clock, at_work):
    receive(desk, alert("a", clock(), WEST))
    (duty,) = owed(desk)
    assert duty.subject == "E1" and duty.life_safety and duty.cannot_snooze
    assert "TORNADO WARNING for your area until" in duty.script(clock(), desk.op.zone)


def test_a_flash_flood_has_its_own_advice_and_a_watch_raises_nothing(desk, clock, at_work):
    receive(desk, alert("a", clock(), event="Tornado Watch"), alert("b", clock(), EAST, event="Flash Flood Warning"))
    (duty,) = owed(desk)
    assert "high ground" in duty.script(clock(), desk.op.zone)


def test_an_update_does_not_raise_it_again_but_an_emergency_does(desk, clock, run, at_work):
    receive(desk, alert("a", clock(), WEST))
    run("done warn-crew E1")
    clock.advance(minutes=5)
    receive(desk, alert("b", clock(), WEST, after=["a"]))
    assert to_warn(desk) == []
    clock.advance(minutes=5)
    receive(desk, alert("c", clock(), WEST, after=["b"], emergency=True))
    assert ["TORNADO EMERGENCY" in duty.words for duty in owed(desk)] == [True]
    run("done warn-crew E1")
    clock.advance(minutes=5)
    receive(desk, alert("d", clock(), WEST, after=["c"], emergency=True))
    assert to_warn(desk) == []
    assert results(desk) == [("E1", "on time"), ("E1", "on time")]


def test_an_emergency_takes_the_place_of_a_warning_that_was_never_passed_on(desk, clock, run, at_work):
    receive(desk, alert("a", clock(), WEST))
    clock.advance(minutes=5)
    receive(desk, alert("b", clock(), WEST, after=["a"], emergency=True))
    assert to_warn(desk) == ["E1"]
    run("done warn-crew E1")
    assert results(desk) == [("E1", "never"), ("E1", "on time")]


def test_a_second_warning_is_a_second_duty(desk, clock, run, at_work):
    receive(desk, alert("a", clock(), WEST))
    run("done warn-crew E1")
    receive(desk, alert("b", clock(), WEST))
    assert to_warn(desk) == ["E1"]


def test_a_crew_that_is_sent_in_later_is_warned_once_however_many_calls_it_takes(desk, clock, run):
    receive(desk, alert("a", clock(), WEST))
    clock.advance(minutes=5)
    assert to_warn(desk) == []
    run("assign E2 1")
    assert [duty.raised for duty in owed(desk)] == [clock()]
    run("done warn-crew E2", "E2 clear", "assign E2 3")
    assert to_warn(desk) == []


def test_a_drive_through_the_outline_counts_and_a_past_one_does_not(desk, clock, run):
    run("assign E1 2", "assign E2 1", "E2 onscene")
    clock.advance(minutes=1)
    receive(desk, alert("a", clock(), BETWEEN))
    assert to_warn(desk) == ["E1"]


def test_a_crew_whose_place_is_not_known_is_under_any_warning_that_touches_the_district(desk, clock, run):
    run("assign E3 3", "E3 onscene")
    clock.advance(minutes=1)
    receive(desk, alert("far", clock(), FAR))
    assert to_warn(desk) == []
    receive(desk, alert("a", clock(), EAST))
    assert [duty.words.endswith("(its place is not known)") for duty in owed(desk)] == [True]


def test_a_crew_that_takes_a_patient_to_an_unknown_hospital_is_warned(desk, clock, run, at_work):
    receive(desk, alert("a", clock(), WEST))
    run("E2 transporting")
    assert to_warn(desk) == ["E1", "E2"]


@pytest.mark.parametrize("minutes", [0, 1])
def test_it_outlasts_the_call_but_is_not_raised_for_a_crew_that_had_cleared(desk, clock, run, at_work, minutes):
    run("E2 clear")
    clock.advance(minutes=minutes)
    run("weather tornado warning for 30")
    clock.advance(minutes=minutes)
    run("E1 clear", "E1 quarters")
    assert to_warn(desk) == ["E1"]


def test_what_was_not_passed_on_before_the_end_is_never_counted_as_done(desk, clock, run, at_work):
    run("weather tornado warning for 30")
    clock.advance(minutes=10)
    run("weather told E2")
    clock.advance(minutes=20)
    assert to_warn(desk) == []
    assert results(desk) == [("E1", "never"), ("E2", "late")]


def test_a_warning_that_was_over_when_it_came_raises_nothing_and_is_on_the_timeline(desk, clock, at_work):
    sent = clock()
    clock.advance(minutes=60)
    receive(desk, alert("a", sent, WEST), alert("old", sent - timedelta(days=400), WEST))
    assert results(desk) == []
    events, _ = timeline(desk.op, [])
    assert [event.at for event in events if "recorded afterward" in event.text] == [sent]


def test_a_warning_that_is_typed_after_one_was_ended_is_a_new_one(desk, clock, run, at_work):
    run("tornado warning for 30", "weather told all")
    clock.advance(minutes=1)
    run("weather over")
    clock.advance(minutes=1)
    run("tornado warning for 30")
    assert to_warn(desk) == ["E1", "E2"]


def test_a_crew_with_an_incidents_patient_is_warned_and_that_outlasts_its_arrival(desk, clock, run, region):
    run("unit A1 ambulance", f"mci 8 bus crash @ {IN_THE_WEST}", "patient immediate")
    run("send #1 @ Cinder Valley Hospital ; A1 ; nearest")
    clock.advance(minutes=1)
    receive(desk, alert("a", clock(), WEST))
    assert to_warn(desk) == ["A1"]
    clock.advance(minutes=5)
    run("arrived #1")
    assert to_warn(desk) == ["A1"]


def test_an_alert_that_is_dated_in_the_future_hides_no_duty(desk, clock, at_work):
    receive(desk, alert("a", clock(), WEST), alert("odd", clock() + timedelta(days=9), event="Frost Advisory"))
    assert to_warn(desk) == ["E1"]


def test_a_typed_warning_and_the_same_one_received_are_one(desk, clock, run, at_work):
    run("weather tornado warning for 30", "weather told all")
    clock.advance(minutes=2)
    receive(desk, alert("a", clock(), WEST, minutes=28))
    assert (len(in_force(desk)), to_warn(desk)) == (1, [])
    run("weather over")
    assert in_force(desk) == []


def test_two_laptops_that_each_receive_a_warning_make_one_duty(desk, clock, run, at_work, tmp_path):
    desk.journal.pack()
    with Desk(Path(shutil.copy(desk.path, tmp_path / "other.stormdesk")), clock) as other:
        first = alert("a", clock(), WEST)
        receive(desk, first)
        clock.advance(minutes=1)
        receive(other, first, alert("b", clock(), WEST, after=["a"]))
        other.do("done warn-crew E1")
        merged = Board(Operation([*desk.op.ledger.entries, *other.op.ledger.entries]))
    assert len(merged.op.weather.alerts) == 1
    assert merged.due.of_rule("warn-crew", clock()) == []


def test_a_policy_from_before_the_duty_has_it_as_it_is_shipped(desk):
    shipped = desk.op.policy
    review = type(shipped.review)(capabilities=shipped.review.capabilities)
    old = with_later_duties(Policy(review=review))
    assert old.duties["warn-crew"] == shipped.duties["warn-crew"]
    assert old.review.rules["warn-crew"] == shipped.review.rules["warn-crew"]


def test_a_warnings_extension_is_on_the_timeline_and_its_other_updates_are_not(desk, clock, at_work):
    receive(desk, alert("a", clock(), WEST, minutes=30))
    clock.advance(minutes=10)
    receive(desk, alert("b", clock(), WEST, after=["a"], minutes=20))
    clock.advance(minutes=10)
    receive(desk, alert("c", clock(), WEST, after=["b"], minutes=45))
    events, _ = timeline(desk.op, [])
    first, second = [event.text for event in events if "Tornado" in event.text]
    assert first.endswith("until 14:31") and second.endswith("extended until 15:06")
