import pytest


@pytest.fixture(autouse=True)
def roster(run):
    run("unit E1 engine", "unit E2 engine")


def crew_of(desk, key="e1"):
    crew = desk.op.units[key].crew
    return crew.count, crew.names


@pytest.mark.parametrize(
    ("words", "count", "names"),
    [
        ("4", 4, ()),
        ("of four", 4, ()),
        ("is 3 tonight", 3, ()),
        ("4 ames cole", 4, ("Ames", "Cole")),
        ("4: Lt Ames, Jo McCole and o'dell", 4, ("Lt Ames", "Jo McCole", "O'Dell")),
        ("2 pat ames jo cole", 2, ("Pat Ames", "Jo Cole")),
        ("3 capt ames j. cole diaz jr", 3, ("Capt Ames", "J. Cole", "Diaz Jr")),
        ("1 pat ames", 1, ("Pat Ames",)),
        ("2 Burns/Wood", 2, ("Burns", "Wood")),
        ("ames, cole, diaz", 3, ("Ames", "Cole", "Diaz")),
    ],
)
def test_a_crew_is_read_however_it_is_typed(desk, run, words, count, names):
    run(f"e1 crew {words}")
    assert crew_of(desk) == (count, names)


@pytest.mark.parametrize(
    ("words", "advice"),
    [
        ("400", "the most is 40"),
        ("2 ames cole diaz", "3 names"),
        ("1 ames cole diaz", "3 names"),
        ("ames cole", "does not say how many"),
        ("inside", "does not say how many"),
        ("2 trapped", "does not read as names"),
        ("1 unconscious", "report of harm"),
        ("3 or 4", "does not read as names"),
        ("4?", "does not read as names"),
        ("3.5", "does not say how many"),
        ("-1", "not known yet"),
    ],
)
def test_words_that_are_no_crew_are_refused_with_the_reason(refused, words, advice):
    assert advice in refused(f"e1 crew {words}")


def test_names_are_kept_only_while_nobody_can_have_left(desk, run, refused):
    run("E1 crew 2 Ames, Cole", "E1 crew 3")
    assert crew_of(desk) == (3, ("Ames", "Cole"))
    run("E1 crew +1 Pat Diaz", "E1 crew -1 diaz", "E1 crew -1")
    assert crew_of(desk) == (2, ("Ames", "Cole"))
    assert "Say who has left" in refused("E1 crew -1")
    assert "no longer listed: Ames, Cole" in run("E1 crew 1")
    run("E1 crew unknown")
    assert crew_of(desk) == (None, ())


def test_a_few_names_never_lower_the_count(desk, run):
    run("E1 crew 4", "E1 crew Ames, Cole")
    assert crew_of(desk) == (4, ("Ames", "Cole"))
    assert "E1 also lists Cole" in run("E2 crew 2 cole")


def test_a_unit_with_nobody_aboard_is_not_offered(desk, run, refused):
    assert "out of service" in run("E1 crew 0")
    assert not desk.op.units["e1"].free
    assert "back in service" in run("E1 crew 3")
    run("call tree down @ 1 Oak St", "assign E1 1")
    assert "E1 oos" in refused("E1 crew 0")


def test_a_change_of_crew_can_be_back_dated_and_undone(desk, run, clock):
    run("E1 crew 4")
    clock.advance(minutes=60)
    run("E1 crew 2", "[-30] E1 crew 3")
    unit = desk.op.units["e1"]
    assert [crew.count for crew in unit.crews] == [4, 3, 2]
    assert unit.crew_at(unit.crews[1].since).count == 3
    run("undo", "undo")
    assert crew_of(desk) == (4, ())


def test_a_mayday_is_never_taken_for_a_name(desk, run):
    run("E1 crew 4 mayday")
    assert desk.op.maydays_in_force()
    assert crew_of(desk) == (None, ())
