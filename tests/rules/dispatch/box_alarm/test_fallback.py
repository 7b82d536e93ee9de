"""Fallback, standby, recall and cover."""

import pytest

from stormdesk.app.importing.files import Source, import_calls
from tests.importers.exports import table


def statuses(op):
    return [str(call.status) for call in sorted(op.calls.values(), key=lambda call: call.serial)]


@pytest.mark.parametrize("asking", ["balance 1", "working 1", "correct 1 nature FD W STRUC FIRE"])
def test_fallback_1_sends_one_unit_until_its_officer_asks_for_the_rest(run, on, owed, press, asking):
    run("fallback 1", "call house fire @ 12 Main St", "dispatch 1")
    assert (on(1), owed("response")) == ("E1", [])
    run(asking)
    press("response")
    assert on(1).startswith("E1 E2 T1")


def test_fallback_1_in_an_area_leaves_the_rest_of_the_district_alone(run, recommended):
    run("fallback 1 box 20", "call house fire @ 4 Mill Rd", "call house fire @ 12 Main St")
    assert (recommended(1), recommended(2)) == ("E3", "E1 E2 T1")


def test_a_call_sent_afresh_under_fallback_gets_one_unit_only(run, at, owed):
    run("call fire alarm @ 12 Main St", "assign E1 1", "unassign E1 1")
    at("14:10")
    run("fallback 1", "dispatch 1")
    assert not owed("response")


def test_a_second_unit_under_fallback_is_sent_and_its_reason_asked(run, on, owed, press):
    run("fallback 1", "call house fire @ 12 Main St", "dispatch 1", "assign E2 1")
    assert on(1) == "E1 E2"
    press("deviation", reason="the chief asked")
    assert not owed("deviation")


def test_fallback_2_holds_all_but_fires_rescues_life_hazards_and_the_unranked(desk, run):
    run("fallback 2")
    for nature in ("tree down", "fire alarm", "house fire", "car fire", "FD ELVTR ENTRAP", "FD GAS/PROP LEK", "zzyzx"):
        run(f"call {nature} @ 1 Far Ln")
    assert statuses(desk.op) == ["held"] * 2 + ["stacked"] * 5


def test_held_calls_typed_or_imported_return_with_their_age(desk, run, at, call, hhmm, owed):
    run("call tree down @ 12 Main St", "fallback 2")
    at("14:10")
    source = Source("calls", table("id,received,nature,address\nF1,2026-06-01 14:05,Wires down,4 Mill Rd"))
    import_calls(desk, source, source.calls(desk.op.setup, desk.clock()))
    at("14:40")
    assert (statuses(desk.op), owed("stack-age")) == (["held", "held"], [])
    assert "2 held calls back on the stack" in run("fallback off")
    assert statuses(desk.op) == ["stacked", "stacked"]
    assert [hhmm(call(number).since) for number in (1, 2)] == ["14:00", "14:05"]
    assert len(owed("stack-age")) == 2


def test_fallback_2_holds_only_in_its_areas_and_lifts_by_area(desk, run):
    run("call tree down @ 12 Main St", "call tree down @ 4 Mill Rd", "call tree down @ 1 Far Ln")
    run("fallback 2 box 18, Far Ln")
    assert statuses(desk.op) == ["held", "stacked", "held"]
    run("fallback off box 18")
    assert statuses(desk.op) == ["stacked", "stacked", "held"]


def test_a_held_call_that_turns_grave_leaves_the_hold_at_once(run, call, owed):
    run("fallback 2", "call tree down @ 12 Main St", "note 1 a man is trapped under it")
    assert call(1).status == "stacked"
    assert owed("high-waiting")


def test_a_back_dated_fallback_holds_from_and_until_the_times_given(desk, run, at, clock):
    run("call tree down @ 12 Main St")
    at("14:30")
    run("[1410] fallback 2", "[1420] fallback off")
    for time, status in {"14:09:59": "stacked", "14:10": "held", "14:19:59": "held", "14:20": "stacked"}.items():
        at(time)
        assert statuses(desk.op.as_of(clock())) == [status]


def test_fallback_is_announced_when_it_begins_and_ends(run, script, press):
    run("fallback 2 box 18")
    assert "Fallback 2 is in force in Box 18. We answer only fires" in script("fallback-script")
    press("fallback-script")
    run("fallback off")
    assert script("fallback-script") == "[Alert tone] All units: Fallback 2 is lifted in Box 18."


def test_a_standby_is_toned_out_and_makes_no_call(desk, run, script, press, owed):
    run("standby Station 2")
    assert script("standby-script").startswith("[Tones] Station 2: members, go to your stations")
    press("standby-script")
    assert (desk.op.calls, owed("standby-script")) == ({}, [])
    assert [words for words, _ in desk.op.posture.orders] == ["Standby"]
    run("standby off")
    assert not desk.op.posture.orders


def test_a_recall_gives_its_stage_and_the_incident(run, script):
    run("call FD HAZMAT @ 12 Main St", "recall 2 1")
    assert "stage 2 recall, Box 18, 12 Main St, between Oak and Elm, for HazMat." in script("recall-script")


def test_a_cover_move_is_announced(run, script, press, owed):
    run("E7 covers Station 3")
    assert script("cover-script") == "[Tones] Engine 7, move up and cover Station 3. Time 14:00."
    press("cover-script")
    assert not owed("cover-script")
