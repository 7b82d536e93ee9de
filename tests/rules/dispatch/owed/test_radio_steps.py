"""Tones with no unit to send, silent units, the storm roll call, and the small steps of working a radio."""

import pytest

from stormdesk.rules.dispatch.call_procedure import CallProcedure
from stormdesk.rules.dispatch.needs import missing

BUSY = ("call chest pain @ 1 Oak St", "assign A1 1", "A1 onscene", 10)
DOMESTIC = ("call domestic @ 4 Mill Rd", "assign P1 1", "assign P2 1", "P1 onscene")


def test_tones_with_no_unit_free_owe_a_second_tone_and_mutual_aid(regional):
    regional.do(*BUSY, "[-6] call stroke @ 2 B St", "[-6] done dual-tones")
    late = [regional.clock() - regional.owed(rule)[0].due for rule in ("retone", "mutual-aid")]
    assert [each.total_seconds() / 60 for each in late] == [4, 2]
    assert "Second tone. All members: stroke" in regional.script("retone")
    regional.do("retone 2", "mutualaid 2")
    assert not regional.owed("retone") and not regional.owed("mutual-aid")


def test_a_unit_sent_after_the_tones_does_not_start_the_clock_again(regional):
    regional.do("call car fire @ 1 Oak St", "toned 1", 1, "toned 1", "assign E1 1", 1)
    assert len(regional.owed("retone")) == 1
    regional.do(1)
    assert len(regional.owed("retone")) == 1
    regional.do("E1 enroute", 5)
    assert not regional.owed("retone") and not regional.owed("mutual-aid")


@pytest.mark.parametrize(("line", "answered"), [("hascall 2", True), ("covered 2", True), ("assign A1 2", False)])
def test_a_queue_does_not_answer_a_tone(regional, line, answered):
    regional.do(*BUSY, "call stroke @ 2 B St", "done dual-tones", line, 4)
    assert bool(regional.owed("mutual-aid")) is not answered


def test_backup_goes_to_the_officer_who_was_hailed_and_names_them(regional):
    regional.do(*DOMESTIC, "P1 noanswer", "P1 noanswer")
    assert regional.owed("backup")
    assert "P1 does not answer" in regional.do("backup 1").message
    scripts = [duty.script(regional.clock(), regional.desk.op.zone) for duty in regional.owed("dispatch-script")]
    assert scripts == ["Police 3, respond at once to 4 Mill Rd. Police 1 is on scene at domestic and does not answer."]
    assert not regional.owed("backup")


def test_once_that_officer_answers_backup_is_for_the_one_who_has_not_left(regional):
    assert "P2 does not answer" in regional.do(*DOMESTIC, "P1 noanswer", "P1 ok", "backup 1").message


def test_storm_status_prompts_the_roll_call_and_then_the_channel(storm):
    storm.do("storm on")
    storm.press("roll-call", name="Chief 2")
    assert "Chief 2 will give you your calls" in storm.script("roll-call")
    storm.press("roll-call", name="Ops 1")
    assert not storm.rules()


def test_a_spoc_named_beforehand_still_answers_the_roll_call_of_each_storm(storm):
    storm.do("spoc Chief 2", "channel Ops 1", "storm on")
    assert "Chief 2 is our single point of contact" in storm.script("roll-call")
    storm.press("roll-call")
    assert not storm.rules()
    storm.do("storm off", "normal", 60, "storm on", "done")
    assert "alternate channel" in storm.owed("roll-call")[0].words
    storm.do("storm off")
    assert not storm.rules()


def test_every_regional_caller_is_asked_for_a_name_and_number_after_the_rest(regional):
    regional.do("call MVA @ 1 Oak St", "intake 1 two ; car and tree ; no ; no")
    assert regional.script("intake") == "Who is calling? What number can we call back?"
    regional.do("intake 1 a driver ; 555-0100")
    assert regional.call(1).phone == "555-0100"
    assert not regional.owed("intake")


def test_the_caller_at_a_domestic_is_kept_on_the_line_and_sheltered_until_police_arrive(regional):
    regional.do(*DOMESTIC[:3])
    assert "a room that locks" in regional.script("stay-on-line")
    regional.do("P1 onscene")
    assert not regional.owed("stay-on-line")


def test_the_tone_test_has_its_test_page(regional):
    for minutes in (240, 24 * 60):
        regional.do(minutes)
        assert "test page" in regional.script("tone-test")


@pytest.mark.parametrize(("preset", "stamp"), [("regional", ""), ("box-alarm", ", 14:00")])
def test_each_status_is_repeated_back(open_room, preset, stamp):
    room = open_room(preset)
    room.do("call lock out @ 1 Oak St", "assign E1 1")
    for status in ("responding", "on scene", "clear", "out of service", "available"):
        room.do(f"E1 {status}")
        assert len(room.owed("status-echo")) == 1
        assert room.script("status-echo") == f"Engine 1 {status}{stamp}."
    room.press("status-echo")
    assert not room.owed("status-echo")


def test_a_status_that_is_entered_late_is_not_repeated(regional):
    regional.do("call lock out @ 1 Oak St", "assign E1 1", 5, "[-3] E1 enroute")
    assert not regional.owed("status-echo")


def test_information_that_stays_off_the_air_is_sent_to_the_mdcs(regional):
    regional.do("A1 has mdc", "call chest pain @ 1 Oak St ; use the side door", "assign A1 1", "A1 enroute")
    assert "side door" in regional.script("mdc-message")
    regional.press("mdc-message")
    regional.do("info 1 gate code 12")
    assert regional.script("mdc-message").endswith("1 Oak St: gate code 12.")
    regional.do("assign E1 1", "E1 enroute")
    assert "MDCs of A1" in regional.script("supplemental")
    assert not regional.owed("mdc-message")


def test_a_box_alarm_update_goes_on_the_air_after_one_tone_despite_mdcs(box):
    box.do("E1 has mdc", "call lock out @ 1 Oak St", "assign E1 1", "E1 enroute", "info 1 use the side door")
    assert box.script("supplemental").startswith("[Alert tone] Units responding to 1 Oak St: use the side door.")


def test_a_fire_reported_out_is_dispatched_as_extinguished(box):
    box.do("call FD VEHICLE FIRE @ 1 Oak St ; fire reported out", "dispatch 1")
    assert "for extinguished vehicle fire." in box.script("dispatch-script")


def test_a_finished_extrication_is_announced(box):
    box.do(
        "call car crash @ 1 Oak St ; driver trapped", "assign E1 1", "E1 onscene", "milestone 1 extrication complete"
    )
    assert box.script("control-script") == "[Alert tone] The extrication is complete at 1 Oak St, at 14:00."


def test_other_means_of_contact_come_before_police(box):
    box.do("call lock out @ 1 Oak St", "assign E1 1", "E1 onscene", 2, "E1 noanswer")
    assert "cell phone" in box.script("other-means")
    assert not box.owed("lost-contact")
    box.do("E1 lost")
    assert box.owed("lost-contact") and not box.owed("other-means")


def test_a_recall_ends_with_the_time_and_the_dispatcher(box):
    box.do("recall 1")
    assert box.script("recall-script").endswith("Time 14:00, dispatcher Chief 1.")


def test_rehab_and_mask_service_units_go_only_when_special_called(box):
    box.do("unit RAC1", "unit MSU1", "call house fire @ 1 Oak St", "dispatch 1")
    assert {each.unit for each in box.call(1).working} == {"E1", "E2", "T1"}
    box.do("special 1 rac and msu", "dispatch 1")
    assert {each.unit for each in box.call(1).working} >= {"RAC1", "MSU1"}
    assert not missing(CallProcedure(box.call(1), box.desk.op))


@pytest.mark.parametrize("status", ["training", "off duty"])
def test_a_unit_in_training_or_off_duty_is_not_sent(box, status):
    box.do(f"E1 {status}", "call house fire @ 1 Oak St", "dispatch 1")
    assert "E1" not in [each.unit for each in box.call(1).working]
    assert box.desk.op.units["e1"].service_note == status
    box.do("E1 on duty")
    assert box.desk.op.units["e1"].free


def test_training_is_still_a_type_that_a_unit_can_have(box):
    box.do("unit TR1 training")
    assert box.desk.op.units["tr1"].type == "training"


@pytest.mark.parametrize("line", ["E1 reduced rate", "reduced rate 1"])
def test_a_reduced_rate_is_logged_and_repeated(box, line):
    box.do("call lock out @ 1 Oak St", "assign E1 1", "E1 enroute", line)
    assert box.script("echo") == "Engine 1 from Dispatch: Responding at a reduced rate. Time 14:00."
    assert box.call(1).working
