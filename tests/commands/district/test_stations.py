import pytest


def homes(desk):
    return {unit.name: (unit.station, unit.home) for unit in desk.op.units.values()}


def test_a_station_is_placed_with_all_its_units_however_they_spell_it_and_one_undo_takes_it_back(desk, run):
    run("unit E2 engine @ Sta 2", "unit T2 truck @ 2", "unit Medic 2", "unit E3 engine @ Station 3")
    before = homes(desk)
    assert run("map station 2 @ 41.01, -90.99 ; Medic 2") == "Station 2 is at 41.01000, -90.99000 · E2, T2, Medic 2"
    point = 41.01, -90.99
    assert homes(desk) == {
        "E2": ("Sta 2", point),
        "T2": ("2", point),
        "Medic 2": ("Station 2", point),
        "E3": ("Station 3", None),
    }
    run("undo")
    assert homes(desk) == before and not desk.op.roads.places


def test_placing_a_station_again_moves_its_units(desk, run):
    run("unit E2 engine", "unit T2 truck", "map station Hill @ 41.01, -90.99 ; E2 T2")
    run("map station hill @ 41.02, -90.99")
    assert set(homes(desk).values()) == {("Hill", (41.02, -90.99))}


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("map station 2 @ 41.01, -90.99 ; E2 E9", 'There is no unit "E9"'),
        ("map station 2 @ nowhere", "cannot be found"),
        ("map station 41.010, -90.990 @ 41.01, -90.99", "Give the station a name"),
    ],
)
def test_a_station_that_cannot_be_placed_changes_nothing(run, refused, line, cause):
    run("unit E2 engine")
    assert cause in refused(line)
