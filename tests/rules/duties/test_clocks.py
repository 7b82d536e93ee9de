"""One laptop whose clock goes wrong."""

import pytest


@pytest.fixture
def clock_duties(desk, clock):
    return lambda: [line for line in desk.board.due.lines(clock()) if line.first.rule == "clock"]


@pytest.fixture(autouse=True)
def under_way(run, clock):
    run("call tree down @ 1 Elm St")
    clock.advance(minutes=5)
    run("call wires down @ 2 Elm St")


def test_a_clock_that_goes_back_is_noticed_before_anything_is_typed(clock, clock_duties):
    assert not clock_duties()
    clock.advance(hours=-3)
    [line] = clock_duties()
    assert "dated in the future" in line.text and line.life_safety
    clock.advance(hours=3)
    assert not clock_duties()


@pytest.mark.parametrize(("jump", "way"), [({"hours": -3}, "back"), ({"days": 1100}, "forward")])
def test_mending_a_jump_moves_only_the_times_after_it(jump, way, run, call, clock, clock_duties, hhmm):
    true = clock()
    clock.advance(**jump)
    run("call lockout @ 3 Elm St")
    [line] = clock_duties()
    assert f"jumped {way}" in line.text
    run(f"clock {line.first.values['minutes']} {line.first.values['entry']}")
    clock.now = true
    assert [hhmm(call(number).received) for number in (1, 2, 3)] == ["14:00", "14:05", "14:05"]
    assert call(3).received == true


def test_a_clock_that_was_fast_and_is_set_right_has_its_earlier_times_mended(run, call, clock, clock_duties, hhmm):
    clock.advance(hours=-3)
    run("call lockout @ 3 Elm St", "clock -180")
    assert [hhmm(call(number).received) for number in (1, 2, 3)] == ["11:00", "11:05", "11:05"]
    assert not clock_duties()


def test_a_jump_is_noticed_between_two_runs_of_the_program(open_desk, desk, clock, clock_duties):
    clock.advance(days=800)
    assert "over a year past" in clock_duties()[0].text
    open_desk().do("call lockout @ 3 Elm St")
    desk.catch_up()
    [line] = clock_duties()
    assert "jumped forward" in line.text
    desk.do("done clock")
    assert not clock_duties()


def test_a_review_long_afterward_is_no_jump(open_desk, desk, run, clock, clock_duties):
    run("close 1", "close 2")
    clock.advance(days=400)
    open_desk().do("log read again for the audit")
    desk.catch_up()
    assert not clock_duties()
