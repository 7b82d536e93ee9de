"""Priorities, tones, domestics, the tone test and the radio."""

import pytest

from stormdesk.model.calls.priority import Priority

TIMERS = {"retone", "mutual-aid"}
DOMESTIC = ("call domestic @ 4 Mill Rd", "assign P1 1", "assign P2 1", "14:05:00", "P1 onscene")


@pytest.fixture
def toned(center):
    center.do("call car fire @ 12 Oak St", "assign E1 1", "intake 1 a neighbor ; 555-0100")
    return center


@pytest.mark.parametrize(("number", "priority"), [(1, Priority.HIGH), (2, Priority.MEDIUM), (3, Priority.LOW)])
def test_priorities_go_by_number(center, number, priority):
    center.do("call tree down @ 1 Oak St", f"priority 1 {number} ; the supervisor asks")
    assert center.call(1).priority is priority
    assert "deviation" not in center.rules()


def test_a_deviation_is_owed_its_reason_even_after_the_call_closes(center):
    center.do("call tree down @ 1 Oak St", "priority 1 3", "close 1")
    center.press("deviation", reason="the sergeant asked")
    assert not center.rules()


def test_the_pre_announcement_comes_before_the_tones(toned):
    script = toned.script("dispatch-script")
    assert script.index("stand by for car fire") < script.index("[Tones]") < script.index("12 Oak St")
    toned.press("dispatch-script")
    assert not toned.rules()


def test_silence_owes_a_second_tone_at_two_minutes_and_mutual_aid_at_four(toned):
    toned.falls_due("retone", "14:02:00")
    toned.press("retone")
    assert "retone" not in toned.rules()
    toned.falls_due("mutual-aid", "14:04:00")
    toned.press("mutual-aid")
    assert not toned.rules() & TIMERS


@pytest.mark.parametrize("now", ["14:01:30", "14:02:00", "14:04:00", "14:20:00"])
def test_a_unit_that_goes_in_time_owes_nothing_at_all(toned, now):
    toned.do("14:01:30", "E1 enroute", "done status-echo E1", now)
    assert not toned.rules()


@pytest.mark.parametrize("answer", ["E1 enroute", "E1 onscene", "hascall 1", "E1 has the call"])
def test_a_back_dated_answer_clears_the_alarm_and_leaves_nothing_late(toned, answer):
    toned.do("14:05:00")
    assert toned.rules() >= TIMERS
    toned.do(f"[14:01:30] {answer}")
    assert not toned.rules() & TIMERS
    assert all(duty.met < duty.due for duty in toned.history() if duty.rule in TIMERS)
    toned.do("undo")
    assert toned.rules() >= TIMERS


@pytest.mark.parametrize("lines", [["awaiting 1"], ["E1 awaiting crew"], ["E1 ok"], ["assign C1 1", "C1 enroute"]])
def test_only_apparatus_or_a_confirmation_stops_the_clock(toned, lines):
    toned.do("14:01:00", *lines)
    toned.falls_due("retone", "14:02:00")
    toned.falls_due("mutual-aid", "14:04:00")
    assert toned.duty("mutual-aid").words.startswith("Tell ")


def test_a_unit_on_the_air_is_told_before_mutual_aid(toned):
    toned.do("C1 onair", "14:04:00")
    assert toned.script("mutual-aid").index("going to mutual aid") < toned.script("mutual-aid").index("requesting")
    toned.do("C1 offair")
    assert toned.duty("mutual-aid").words.startswith("Request mutual aid")


def test_apparatus_called_by_a_chief_on_scene_gets_its_own_two_minutes(center):
    center.do("call smoke investigation @ 1 Oak St", "assign C1 1", "C1 enroute", "14:10:00", "assign E1 1")
    center.falls_due("retone", "14:12:00")
    center.falls_due("mutual-aid", "14:14:00")


def test_the_tone_timers_cannot_be_snoozed(toned):
    assert all("life-safety" in toned.refused(f"snooze {rule} 5") for rule in TIMERS)


def test_a_second_medical_gets_both_tones(center):
    center.do("call chest pain @ 1 Oak St", "assign A1 1")
    assert "dual-tones" not in center.rules()
    center.do("14:03:00", "call difficulty breathing @ 9 Elm St")
    assert "Fire and EMS tones" in center.script("dual-tones")
    center.press("dual-tones")
    assert "dual-tones" not in center.rules()


def test_a_medical_is_not_the_second_if_the_first_turns_out_to_have_ended(center):
    center.do("call chest pain @ 1 Oak St", "14:03:00", "call seizure @ 9 Elm St", "[14:02] close 1")
    assert "dual-tones" not in center.rules()


def test_a_domestic_has_its_questions_and_two_officers_who_are_not_toned(center):
    center.do("call domestic @ 4 Mill Rd", "dispatch 1", "14:04:00")
    assert [each.unit for each in center.call(1).working] == ["P1", "P2"]
    assert "weapons" in center.script("intake")
    assert not center.rules() & TIMERS
    center.do("intake 1 weapons: a knife")
    assert "weapons" not in center.script("intake")
    assert "SAFETY" in center.duty("supplemental").words


def test_a_lone_officer_raises_mutual_aid(center):
    center.do("P2 oos", "P3 oos", "call disturbance @ 4 Mill Rd", "dispatch 1")
    assert "mutual aid" in center.duty("response").words
    center.do("mutualaid 1 Eastfield")
    assert "response" not in center.rules()


def test_four_silent_minutes_on_scene_owe_a_status_check(center):
    center.do(*DOMESTIC)
    center.falls_due("status-check", "14:09:00")
    center.press("status-check")
    center.falls_due("status-check", "14:13:00")
    center.do("[14:12] P1 ok")
    center.falls_due("status-check", "14:16:00")


def test_two_failed_hails_send_another_unit(center):
    center.do(*DOMESTIC, "14:09:00", "P1 noanswer")
    assert "backup" not in center.rules()
    center.do("14:09:20", "P1 noanswer")
    assert "P3 dispatched" in center.press("backup")
    assert "backup" not in center.rules()
    assert "status-check" in center.rules()


def test_an_answer_between_two_hails_starts_the_count_again(center):
    center.do(*DOMESTIC, "14:09:00", "P1 noanswer", "14:10:00", "P1 noanswer", "[14:09:30] P1 ok")
    assert not center.rules() & {"backup", "status-check"}


def test_the_tone_test_is_daily_with_the_mayday_tones_on_the_first(center):
    center.falls_due("tone-test", "18:00:00")
    assert "MAYDAY" in center.script("tone-test")
    center.press("tone-test")
    center.falls_due("tone-test", "2026-06-02 18:00:00")
    assert "MAYDAY" not in center.script("tone-test")
    center.do("18:30:00", "[18:01] done tone-test")
    assert not center.rules()


def test_the_tone_test_waits_for_incident_traffic(center):
    center.do("17:50:00", "call car fire @ 1 Oak St", "assign E1 1", "E1 onscene", "18:10:00")
    assert "tone-test" not in center.rules()
    center.do("E1 clear")
    assert center.duty("tone-test").due == center.time("18:10:00")


def test_a_report_is_echoed_with_no_time_and_the_caller_hails_first(toned):
    toned.do("E1 onscene", "sizeup 1 one car, fully involved")
    assert toned.script("echo") == "One car, fully involved."
    toned.press("echo")
    toned.do("E1 emergency")
    assert "echo" not in toned.rules()
    assert toned.script("emergency-button").startswith("Fire Alarm to Engine 1")


def test_an_order_from_outside_is_relayed_to_the_agency_with_jurisdiction(toned):
    toned.do("jurisdiction 1 Westfield", "order 1 Westfield ; send a tanker")
    assert "relay" not in toned.rules()
    toned.do("order 1 Eastfield ; close the road")
    assert toned.script("relay").startswith("Fire Alarm to Westfield")
    toned.press("relay")
    assert "relay" not in toned.rules()
