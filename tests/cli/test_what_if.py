import json

import pytest

from stormdesk.cli.main import main


@pytest.fixture
def stormdesk(desk, capsys):
    def printed(*words):
        code = main([str(desk.path) if word == "FILE" else str(word) for word in words])
        out, err = capsys.readouterr()
        return (json.loads(out) if "--json" in words else out) if code == 0 else err

    return printed


def test_rings_and_plan_give_the_fixed_shapes_and_write_nothing(desk, region, stormdesk):
    before = desk.path.read_bytes()
    rings = stormdesk("rings", "FILE", "--scene", "40.98651,-91.02622", "--json")
    assert (
        rings[0].items()
        >= {"id": "DH01", "name": "Cinder Valley Hospital", "ring": 1, "by": "road", "trauma": 3}.items()
    )
    assert rings == sorted(rings, key=lambda each: (each["ring"], each["minutes"]))
    plan = stormdesk("plan", "FILE", "--scene", "Highway 9 & Quarry Rd", "--immediate", 8, "--minor", 500, "--json")
    for category, total in (("immediate", 8), ("delayed", 0), ("minor", 500)):
        assert sum(each["send"][category] for each in plan["hospitals"]) + plan["unplaced"][category] == total
        assert all(each["send"][category] <= each["capacity"][category] for each in plan["hospitals"])
    assert "Unplaced: 0 immediate" in stormdesk("plan", "FILE", "--scene", "41,-91", "--immediate", 1)
    assert desk.path.read_bytes() == before


def test_a_southern_scene_is_not_taken_for_an_option(run, stormdesk):
    run("add hospital Harbor Hospital @ -33.88, 151.22")
    assert stormdesk("rings", "FILE", "--scene", "-33.86,151.21", "--json")[0]["by"] == "estimate"


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (("--scene", "41,-91"), "No hospitals"),
        (("--scene", "991,-91"), "cannot be found"),
        (("--scene", "41,-91", "--minor", -1), "between 0"),
    ],
)
def test_a_plan_that_cannot_be_made_says_why(stormdesk, words, cause):
    assert cause in stormdesk("plan", "FILE", *words)


@pytest.mark.parametrize("what", ["incidents", "calldown", "hospitals", "patients"])
def test_show_tells_of_an_incident(region, run, stormdesk, what):
    run("mci 9 crash @ 41.0, -91.0", "count 1 2 3", "transport 1 minor", "request a bus", "reached")
    assert stormdesk("show", what, "FILE", "--json")[0]["incident"] == "1"
    assert len(stormdesk("show", what, "FILE").splitlines()) > 1


def test_in_columbus_times_are_by_road_and_a_closure_on_the_best_route_changes_them(desk, run, stormdesk, samples):
    stormdesk("import", "hospitals", "FILE", samples / "hospitals/hifld-2022.csv", "--near", "40,-83", "--radius", 150)
    stormdesk("import", "roads", "FILE", samples / "roads/columbus.osm.pbf")
    run("mci 40 crash @ High Street and Lane Avenue")
    [situation] = desk.board.casualties.situations.values()
    nearest = stormdesk("rings", "FILE", "--scene", "40.00606,-83.00924", "--json")[0]
    route = situation.outlook.drives[nearest["id"]].route()
    run("road close {:.6f}, {:.6f}".format(*route[len(route) // 2]))
    after = {each["id"]: each for each in stormdesk("rings", "FILE", "--scene", "40.00606,-83.00924", "--json")}
    assert nearest["by"] == "road" and after[nearest["id"]]["minutes"] > nearest["minutes"]
