import pytest


@pytest.mark.parametrize(
    ("line", "name", "kind"),
    [
        ("unit Team Kilo", "Team Kilo", ""),
        ("unit Engine B", "Engine B", ""),
        ('unit "Engine 1" engine', "Engine 1", "engine"),
        ('unit "Swift Water"', "Swift Water", ""),
        ("unit Skyeye drone", "Skyeye", "drone"),
    ],
)
def test_a_unit_keeps_its_whole_name(desk, run, line, name, kind):
    run(line)
    assert [(unit.name, unit.type) for unit in desk.op.units.values()] == [(name, kind)]
