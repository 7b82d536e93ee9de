"""Air time in the plan, and trips by helicopter."""

import pytest


@pytest.fixture
def far_center(run):
    """A small hospital beside a crash, and a Level I center about 60 miles off."""
    run("add hospital Ash @ 41.02, -91.0", "add hospital Birch @ 41.9, -91.0", "set trauma 1 @ Birch")
    run("mci 6 bus crash @ 41.0, -91.0", "count 2 2 2")


@pytest.fixture
def flown(desk, situation):
    def moves(number=1):
        flights = [move for move in situation(number).plan.moves if move.by_air]
        return [(move.by_air, move.count, move.need.category, desk.op.hospital_name(move.hospital)) for move in flights]

    return moves


def test_a_helicopter_takes_only_its_seats_and_the_gravest(far_center, run, flown, situation):
    assert flown() == []
    run("stage Helo 1")
    assert flown() == [("Helo 1", 1, "immediate", "Birch")]
    assert situation().plan.moves[0].reason.startswith("By air in Helo 1: Level I trauma center, 40 min")
    assert sum(move.count for move in situation().plan.moves) == 6


def test_nobody_flies_where_the_road_is_as_quick(county, run, flown):
    run("count 3 3 3", "stage Helo 1")
    assert flown() == []


def test_nobody_flies_to_a_hospital_with_no_pad(far_center, run, flown):
    run("stage Helo 1", "set helipad no @ Birch")
    assert flown() == []
    assert "NO HELIPAD" in run("transport 1 immediate @ Birch ; Helo 1")


@pytest.mark.parametrize("line", ["Helo 1 grounded fog", "transport 1 immediate ; Helo 1", "assign Helo 1 1"])
def test_the_plan_goes_back_to_the_road_while_it_is_grounded_or_away(far_center, run, flown, line):
    run("unit Helo 1", "call fall @ 9 Elm St")
    assert flown()
    run(line)
    assert flown() == []
    run("Helo 1 available")
    assert flown()


def test_one_that_must_come_from_far_off_saves_nothing(far_center, run, flown):
    run("unit Helo1 helicopter @ 43.0, -91.0")
    assert flown() == []
    run("stage Helo1")
    assert flown()


def test_two_incidents_do_not_count_on_one_helicopter(far_center, run, flown):
    run("unit Helo 1", "mci 6 collapse @ 40.98, -91.0", "mci2 count 2 2 2")
    assert flown(1) and not flown(2)
    run("mci2 stage Helo 1")
    assert flown(2) and not flown(1)


def test_a_flown_trip_is_due_by_its_air_time(far_center, run, owed, clock):
    run("stage Helo 1")
    assert "to Birch · in Helo 1 · by air, 32 min" in run("transport 1 immediate ; Helo 1")
    clock.advance(minutes=46)
    assert owed("not-arrived") == []
    clock.advance(minutes=1)
    assert owed("not-arrived") == ["#1"]


def test_an_ambulance_is_not_sent_where_only_the_helicopter_is_in_time(far_center, run):
    run("stage Helo 1")
    assert "to Ash" in run("transport 1 immediate ; Medic 4")


def test_another_agencys_helicopter_may_be_staged_again_after_it_was_grounded(far_center, run, flown):
    run("stage Helo 1", "Helo 1 grounded", "stage Helo 1")
    assert flown()


def test_a_load_of_two_goes_to_one_hospital_and_takes_nobodys_bed(open_desk, tmp_path):
    (tmp_path / "ours.toml").write_text('extends = "storm"\n[air]\nseats = 2\n')
    desk = open_desk(policy=str(tmp_path / "ours.toml"))
    for name, lat in (("Ash", 41.02), ("Birch", 41.9), ("Cedar", 40.1)):
        desk.do(f"add hospital {name} @ {lat}, -91.0")
    for line in ("set trauma 1 @ Birch", "set trauma 1 @ Cedar", "mci 9 crash @ 41.0, -91.0", "count 9 0 0"):
        desk.do(line)
    desk.do("stage Helo 1, Helo 2")
    [situation] = desk.board.casualties.situations.values()
    flights = [(move.by_air, move.count) for move in situation.plan.moves if move.by_air]
    assert sorted(flights) == [("Helo 1", 2), ("Helo 2", 2)]
    for site in situation.sites:
        assert all(count <= site.room[category] for category, count in situation.planned(site.hospital.id).items())
