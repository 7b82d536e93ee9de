"""Word of people trapped is owed until a crew has heard it."""

import pytest


@pytest.fixture
def desk(open_desk):
    desk = open_desk(policy="box-alarm")
    for line in ("unit E1", "unit E2", "unit E3", "unit T1", "call structure fire @ 4 B St ; two children trapped"):
        desk.do(line)
    desk.do("dispatch 1")
    return desk


def to_be_told(desk):
    return [line.text for line in desk.board.due.lines(desk.clock()) if line.first.rule == "supplemental"]


def test_the_next_unit_hears_it_when_the_first_leaves_untold(desk, run):
    run("E1 enroute", "E3 for E1", "E2 enroute")
    [words] = to_be_told(desk)
    assert "E1" not in words
    assert "E2" in words or "E3" in words


def test_it_is_not_owed_again_when_the_unit_that_heard_it_leaves(desk, run):
    run("E1 enroute", "done supplemental", "E3 for E1", "E2 enroute")
    assert to_be_told(desk) == []


def test_a_unit_that_arrives_without_saying_that_it_was_on_its_way_hears_it(desk, run):
    run("E1 onscene")
    [words] = to_be_told(desk)
    assert "E1" in words
