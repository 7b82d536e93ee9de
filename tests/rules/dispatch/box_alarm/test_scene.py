"""Time checks, hails, milestones, channels, staging, and the words for each."""

import pytest


@pytest.fixture
def working(fire, run, at):
    """Call 1 is a working fire, reached at 14:05."""
    at("14:05")
    run("E1 onscene", "command 1 Main St")
    at("14:07")
    run("working 1")


def test_time_checks_run_every_fifteen_minutes_from_arrival_until_under_control(
    working, run, at, falls_due, script, press, owed
):
    falls_due("time-check", "14:20:00")
    assert script("time-check").startswith("Main St Command from Dispatch, you are 15 minutes into the incident.")
    at("14:23")
    press("time-check")
    falls_due("time-check", "14:35:00")
    run("progress 1 two lines in operation")
    falls_due("time-check", "14:50:00")
    run("control 1")
    assert script("control-script") == "[Alert tone] The fire is under control at Box 18, 12 Main St, at 14:50."
    at("16:00")
    assert not owed("time-check")


def test_an_early_progress_report_does_not_skip_a_time_check(working, run, at, falls_due):
    at("14:16")
    run("progress 1 going defensive")
    falls_due("time-check", "14:20:00")


def test_a_size_up_starts_the_clock_when_no_arrival_was_logged(fire, run, at, falls_due):
    at("14:05")
    run("sizeup 1 two floors, fire showing", "working 1")
    falls_due("time-check", "14:20:00")


@pytest.mark.parametrize("correction", ["[1419] control 1", "[1420] progress 1 holding", "[1410] timer 1 stop"])
def test_a_back_dated_entry_clears_a_false_time_check(working, run, at, owed, correction):
    at("14:22")
    assert owed("time-check")
    run(correction)
    assert not owed("time-check")


def test_command_may_start_and_stop_the_clock_on_any_call(fire, run, at, falls_due, owed):
    run("E1 onscene")
    at("14:30")
    assert not owed("time-check")
    run("timer 1 start")
    falls_due("time-check", "14:45:00")
    run("timer 1 stop")
    assert not owed("time-check")


def test_the_third_unanswered_try_sends_police(working, at, press, owed, script):
    at("14:20")
    for _ in range(3):
        assert not owed("no-contact")
        press("time-check", "no-answer")
    assert "fire command at Box 18, 12 Main St does not answer" in script("no-contact")
    press("no-contact")
    assert not owed("no-contact")
    assert owed("time-check")


def test_an_answer_between_tries_starts_the_count_again(working, run, at, owed):
    for time in ("14:20", "14:22", "14:23"):
        at(time)
        run("noanswer 1")
    assert owed("no-contact")
    run("[1421] progress 1 holding")
    assert not owed("no-contact")


def test_lost_contact_sends_police_and_phones_the_chief(fire, run, script, press, owed):
    run("E2 lost")
    for rule in ("lost-contact", "tell-chief"):
        assert "Box 18, 12 Main St" in script(rule)
        press(rule)
        assert not owed(rule)


def test_reports_and_milestones_keep_their_times_and_are_repeated_back(working, run, at, call, hhmm, owed, script):
    at("14:30")
    assert "progress report 1" in run("[1420] progress 1 one line stretched")
    assert "progress report 2" in run("progress 1 two lines")
    assert script("echo") == "Main St Command from Dispatch: Progress report 2: two lines. Time 14:30."
    run("[1412] milestone 1 primary")
    assert [hhmm(mark.at) for mark in call(1).marks if mark.ref == "primary"] == ["14:12"]


def test_a_milestone_that_asks_for_police_has_them_called(working, run, owed):
    run("milestone 1 police")
    assert "police" in [duty.values["party"] for duty in owed("notify")]


def test_six_channels_are_never_shared_and_come_free_when_a_call_ends(run, refused):
    for number in range(1, 8):
        run(f"call tree down @ {number}00 Far Ln")
    assert [run(f"ops {number}")[-5:] for number in range(1, 7)] == [f"Ops {n}" for n in range(1, 7)]
    assert "Every operations channel is in use" in refused("ops 7")
    assert "in use by call 2" in refused("ops 7 2")
    assert run("close 2", "ops 7") == "Call 7 is on Ops 2"


def test_a_channel_shared_by_override_is_due_until_one_call_moves(fire, run, clock, press, owed):
    run("ops 1", "call tree down @ 4 Mill Rd")
    clock.advance(seconds=1)
    run("ops 2 1 override one scene")
    assert press("channel-clash") == "Call 2 is on Ops 2"
    assert not owed("channel-clash")


def test_the_channel_is_announced_and_given_to_each_unit_that_arrives(working, run, at, script):
    run("ops 1")
    assert script("channel-script") == "[Alert tone] All units at Box 18, 12 Main St: operate on Ops 1."
    at("14:08")
    run("E2 onscene")
    assert script("arrival-script") == "Engine 2 on scene. Operate on Ops 1."


def test_level_1_staging_begins_with_the_third_company(run, scene):
    run("call fire alarm @ 12 Main St", "dispatch 1", "assign C1 1")
    assert scene(1).staging_level == 0
    run("assign E2 1")
    assert scene(1).staging_level == 1


def test_a_second_alarm_needs_level_2_staging_with_a_place_and_a_supervisor(working, run, owed, press, script):
    assert not owed("staging")
    run("alarm 1")
    assert script("upgrade-script").endswith("a 2nd alarm is struck for Box 18, 12 Main St. Time 14:07.")
    press("staging", place="the school")
    assert owed("staging")[0].words.endswith("needs a supervisor")
    press("staging", supervisor="E4")
    assert not owed("staging")
    assert "level 2 staging is at the school" in script("staging-script")


def test_the_dispatch_script_has_units_box_address_cross_streets_and_nature_only(run, script, press, owed):
    run("call FD STRUCTR FIRE @ 12 Main St ; dog in the yard", "dispatch 1")
    assert script("dispatch-script") == (
        "[Tones] Engine 1, Engine 2, Truck 1, Box 18, 12 Main St, between Oak and Elm, for structure fire. "
        "Time 14:00, dispatcher Chief 1."
    )
    press("dispatch-script")
    assert not owed("dispatch-script")


@pytest.mark.parametrize(
    ("nature", "words"),
    [("FD HAZMAT", "The incident is under control"), ("FD MVA ENTRPMNT", "The extrication is complete")],
)
def test_under_control_is_said_as_fits_the_nature(run, script, nature, words):
    run(f"call {nature} @ 12 Main St", "dispatch 1", "E1 onscene", "control 1")
    assert script("control-script") == f"[Alert tone] {words} at Box 18, 12 Main St, at 14:00."


def test_a_mayday_outranks_urgent_traffic_which_outranks_the_rest(working, run, at, due):
    at("14:21")
    run("call cardiac arrest @ 4 Mill Rd", "urgent 1 water lost", "mayday E2")
    assert [rule for rule, _ in due()][:2] == ["mayday", "urgent"]
