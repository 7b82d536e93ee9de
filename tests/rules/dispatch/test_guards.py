import pytest

from stormdesk.app.policies.loading import load_policy
from stormdesk.model.errors import Refusal


@pytest.fixture(params=["box-alarm", "regional"])
def desk(open_desk, request):
    desk = open_desk(policy=request.param)
    for line in ("unit E1", "unit P1 police", "call minor crash @ 1 Oak St ; driver trapped"):
        desk.do(line)
    return desk


def test_police_clearing_alone_does_not_close_an_entrapment(run, call, due):
    assert "STILL open" in run("assign P1 1", "P1 onscene", "P1 clear")
    assert call(1).status == "stacked" and ("high-waiting", "1") in due()


@pytest.mark.parametrize("line", ["cancel 1 by police override quiet night", "P1 for E1", "reduce 1 P1"])
def test_police_cannot_take_fire_off_an_entrapment(run, refused, line):
    run("assign E1 1")
    assert "fire officer" in refused(line)


def test_correcting_a_crash_with_injury_to_something_less_is_logged_as_a_deviation(run, due):
    assert "OVERRIDE" in run("correct 1 nature lock out")
    assert ("deviation", "1") in due()


def test_words_after_over_do_not_end_a_mayday(desk, run):
    run("mayday", "mayday over by the stairs")
    assert desk.op.maydays_in_force()[0].heard == ["over by the stairs"]
    run("mayday over; walked out")
    assert not desk.op.maydays_in_force()


def test_fallback_2_does_not_hold_wires_down_with_a_car_on_fire(run, call):
    run("fallback 2", "call wires down @ 5 Elm St ; car on fire")
    assert call(2).status == "stacked"


def test_a_rule_given_a_bare_switch_is_refused_with_its_key(tmp_path):
    (tmp_path / "ours.toml").write_text("duties.retone = true")
    with pytest.raises(Refusal, match=r"ours.toml: duties.retone must be a table"):
        load_policy(str(tmp_path / "ours.toml"))


def test_a_member_reported_missing_stays_missing_through_a_mayday(desk, run, refused, clock):
    run("assign E1 1", "E1 onscene", "E1 missing")
    clock.advance(seconds=5)
    run("mayday E1", "mayday over")
    assert "missing" in refused("par 1 complete")
    assert any("E1 (member MISSING)" in line.text for line in desk.board.due.lines(clock()))


def test_safety_information_cannot_be_snoozed(run, refused, due):
    run("assign E1 1", "safety 1 wires on the car", "snooze supplemental 10")
    assert ("supplemental", "1") in due()
    assert "safety" in refused("snooze supplemental 10 1")


def test_an_ambulance_does_not_answer_the_tone_for_a_silent_engine(desk, run, due, clock):
    run("unit A1", "assign E1 1", "assign A1 1", "A1 enroute")
    clock.advance(minutes=6)
    assert {"mutual-aid", "next-unit"} & {rule for rule, _ in due()}
