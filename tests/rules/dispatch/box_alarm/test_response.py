"""Run cards, upgrades, the unit that does not answer, and who may cancel."""


def test_the_card_is_walked_in_order_past_units_that_are_out(run, recommended):
    run("call house fire @ 12 Main St")
    assert recommended(1) == "E1 E2 T1"
    run("E1 oos", "call tree down @ 1 Far Ln", "assign T1 2")
    assert recommended(1) == "E2 E3 T2"


def test_a_high_hazard_box_overrides_the_box_around_it_and_adds_units(run, scene, recommended):
    run("call house fire @ 600 River Ave", "call house fire @ 602 River Ave")
    assert (scene(1).box.number, recommended(1)) == ("181", "E1 E2 T1 E3 T2")
    assert (scene(2).box.number, recommended(2)) == ("18", "E1 E2 T1")


def test_the_night_card_takes_over_on_the_hour(run, at, recommended):
    at("17:59:59")
    run("call house fire @ 12 Main St")
    at("18:00:00")
    run("call house fire @ 90 Main St")
    assert (recommended(1), recommended(2)) == ("E1 E2 T1", "E5 E4 T3")


def test_a_rescue_serves_as_a_truck_and_brings_the_extrication_tools(run, recommended, needs):
    run("call house fire @ 4 Mill Rd", "call FD MVA ENTRPMNT @ 90 Mill Rd")
    assert recommended(1) == "E3 R1 E4"
    assert "E3, R1 · no unit for: 1 chief" in run("dispatch 2")
    assert needs(2) == ["chief"]


def test_an_unmet_need_stays_due_until_mutual_aid_is_asked(run, owed, press):
    assert "no unit for: 1 engine" in run("E4 oos", "call house fire @ 4 Mill Rd", "dispatch 1")
    assert [duty.words for duty in owed("response")] == ["Call 1 still needs 1 engine"]
    press("response", "mutual-aid")
    assert not owed("response")


def test_a_covering_unit_runs_in_place_of_the_stations_own(run, recommended):
    run("unit E3 engine @ Station 3", "E3 oos", "E7 covers Station 3", "call house fire @ 4 Mill Rd")
    assert recommended(1) == "E7 R1 E4"
    run("E7 covers off")
    assert recommended(1) == "R1 E4"


def test_each_upgrade_adds_only_what_is_missing(fire, run, clock, needs, on, owed, press):
    run("working 1")
    assert (needs(1), on(1)) == (["chief", "engine", "rit", "truck"], "E1 E2 T1")
    press("response")
    assert (needs(1), on(1)) == ([], "E1 E2 T1 E3 T2 C1 E4")
    clock.advance(minutes=1)
    assert "it needs 2 engines, 1 truck:" in run("alarm 1")
    press("response")
    assert on(1).endswith("E4 E5 E6 T3")
    assert not owed("response")
    clock.advance(minutes=1)
    run("alarm 1 3rd")
    assert needs(1) == ["engine", "engine", "rit", "truck"]


def test_recoding_a_call_upgrades_it(fire, run, needs):
    run("correct 1 nature FD W STRUC FIRE")
    assert needs(1) == ["chief", "engine", "rit", "truck"]
    run("dispatch 1", "correct 1 nature FD 2ND ALARM")
    assert len(needs(1)) == 3


def test_a_fire_recoded_as_an_alarm_is_still_a_structure_fire(run, needs, owed):
    run("call smoke showing @ 12 Main St", "dispatch 1", "correct 1 nature FD 2ND ALARM")
    assert "rit" in needs(1)
    assert {duty.values["party"] for duty in owed("notify")} == {"marshal", "electric", "gas"}


def test_a_special_call_takes_the_next_such_units_on_the_card(fire, run, clock, recommended, press, owed):
    clock.advance(minutes=1)
    run("special 1 another engine and a truck")
    assert recommended(1) == "E3 T2"
    press("response")
    assert not owed("response")


def test_a_unit_that_adds_itself_cancels_nobody_and_counts_toward_an_upgrade(fire, run, on, needs, script):
    run("E7 joins 1")
    assert on(1) == "E1 E2 T1 E7"
    assert script("change-script") == "[Alert tone] Units for Box 18, 12 Main St: Engine 7 is also responding."
    run("working 1")
    assert needs(1) == ["chief", "rit", "truck"]


def test_a_substitute_cancels_the_unit_it_replaces(fire, run, on, needs, script):
    run("E7 for E2")
    assert (on(1), needs(1)) == ("E1 T1 E7", [])
    assert script("change-script").startswith("[Alert tone] Engine 2, you can cancel for Box 18, 12 Main St. Engine 7")


def test_a_second_call_has_dispatch_upgrade_and_say_why(fire, run, press, owed, script, scene):
    run("call smoke showing @ 12 Main St", "same 2 1")
    press("upgrade")
    assert (scene(1).level, owed("upgrade")) == (1, [])
    assert script("upgrade-script") == (
        "[Alert tone] All units for Box 18, 12 Main St: I am upgrading this to a working structure fire. "
        "Reason: 2 calls report it. Time 14:00."
    )


def test_police_confirmation_makes_a_smoke_alarm_a_working_box(run, press, needs):
    run("call FD SMOKE ALARM @ 12 Main St", "dispatch 1", "confirmed 1")
    press("upgrade")
    assert needs(1) == ["chief", "engine", "engine", "rit", "truck", "truck"]


def test_once_command_is_established_it_is_told_instead(fire, run, at, owed, press):
    at("14:05")
    run("confirmed 1")
    assert owed("upgrade")
    run("[1404] E1 onscene")
    assert not owed("upgrade")
    press("tell-command")
    assert not owed("tell-command")


def test_a_silent_unit_owes_the_next_unit_at_six_minutes(run, falls_due, press, owed, on, script):
    run("call fire alarm @ 12 Main St", "dispatch 1", "E1 enroute")
    falls_due("next-unit", "14:06:00")
    press("next-unit")
    assert (on(1), owed("next-unit"), owed("response")) == ("E1 T1 T2", [], [])
    assert script("change-script").endswith("Truck 1 has not answered, so Truck 2 is being sent.")
    falls_due("next-unit", "14:12:00")


def test_a_back_dated_response_clears_the_call_for_the_next_unit(run, falls_due, owed):
    run("call tree down @ 12 Main St", "dispatch 1")
    falls_due("next-unit", "14:06:00")
    run("[1402] E1 enroute")
    assert not owed("next-unit")


def test_the_six_minutes_survive_reopening_the_file(run, at, clock, open_desk):
    run("call tree down @ 12 Main St", "dispatch 1")
    at("14:06")
    assert "next-unit" in [line.first.rule for line in open_desk().board.due.lines(clock())]


def test_only_command_releases_units(fire, run, refused, on, needs, script):
    run("E1 onscene")
    assert "Only command" in refused("unassign E2 1")
    assert "Only command" in refused("cancel 1 nothing there")
    run("takeup 1 except E1, T1")
    assert (on(1), needs(1)) == ("E1 T1", [])
    assert script("cancel-script") == (
        "[Alert tone] Engine 2, you can cancel for Box 18, 12 Main St, per command. Engine 1, Truck 1 will handle it."
    )


def test_police_may_ask_to_cancel_only_a_minor_call_and_the_unit_decides(fire, run, refused, call, press):
    assert "may not cancel" in refused("cancel 1 by police")
    run("call tree down @ 4 Mill Rd", "dispatch 2", "cancel 2 by police")
    assert call(2).status == "active"
    press("cancel-request")
    assert call(2).status == "cancelled"


def test_only_the_alarm_company_with_its_passcode_may_ask_to_cancel_an_alarm(run, refused, call, press, owed):
    run("call fire alarm @ 12 Main St", "dispatch 1")
    for reason in ("by police", "owner says burnt toast", "by alarm company", "by alarm company, wrong passcode"):
        refused(f"cancel 1 {reason}")
    run("cancel 1 by alarm company, passcode given")
    press("cancel-request", "done")
    assert (call(1).status, owed("cancel-request")) == ("active", [])


def test_a_refusal_is_overridden_with_a_logged_reason(fire, run, call):
    assert "OVERRIDE logged: wrong town" in run("cancel 1 by police override wrong town")
    assert call(1).status == "cancelled"


def test_no_override_cancels_a_crash_with_entrapment(run, refused, on):
    run("call crash, driver trapped, car on fire @ 12 Main St", "dispatch 1")
    assert "only a fire officer" in refused("cancel 1 by police override they insist")
    refused("reduce 1 police ; E2")
    run("reduce 1 Chief 1 ; E2")
    assert "E2" not in on(1)
