"""Hospitals as they are typed, and as they are named in a message."""

import pytest
from msgspec.structs import replace

from stormdesk.cli.casualties import hospitals
from stormdesk.commands.incidents.lookups import find_hospital
from stormdesk.rules.casualty.road_changes import what_changed
from stormdesk.rules.casualty.situation import Outlook

SITES = {
    "THE OHIO STATE UNIVERSITY HOSPITALS": 40.01,
    "THE OHIO STATE UNIVERSITY HOSP - EAST": 40.02,
    "NATIONWIDE CHILDREN'S HOSPITAL INC": 40.03,
    "MOUNT CARMEL ST. ANN'S": 40.04,
    "THE OSU JAMES CANCER HOSPITAL": 40.05,
    "MOUNT CARMEL EAST": 40.9,
    "AURORA CHILDRENS HOSPITAL": 51.0,
    "SAINT JAMES HOSPITAL": 41.0,
    "MERCY FAR": 53.0,
    "MERCY NEARER": 52.0,
}


@pytest.fixture(autouse=True)
def city(run):
    run(*(f"add hospital {name} @ {latitude}, -83.0" for name, latitude in SITES.items()))
    run("exclude osu james ; a cancer hospital", "mci 20 bus crash @ 40.0, -83.0", "count 4 6 10")


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        *((each, "NATIONWIDE CHILDREN'S HOSPITAL INC") for each in ("childrens", "nationwide children\u2019s", "nch")),
        *((each, "MOUNT CARMEL ST. ANN'S") for each in ("st anns", "saint ann", "St. Ann's", "mt carmel")),
        ("mt carmel east", "MOUNT CARMEL EAST"),
        ("osu east", "THE OHIO STATE UNIVERSITY HOSP - EAST"),
        ("osu hospitals", "THE OHIO STATE UNIVERSITY HOSPITALS"),
        ("osu james", "THE OSU JAMES CANCER HOSPITAL"),
        ("st james", "SAINT JAMES HOSPITAL"),
    ],
)
def test_spelling_is_forgiven_and_the_open_rings_then_the_nearer_are_meant(desk, typed, meant):
    assert find_hospital(typed, desk.board).name == meant


def test_words_that_fit_two_are_asked_about_nearest_first(refused):
    for typed in ("osu", "ohio state university hosp"):
        answer = refused(f"beds 1 2 3 @ {typed}")
        assert "HOSPITALS" in answer and "EAST" in answer and "JAMES" not in answer
    assert "CANCER HOSPITAL”, “SAINT JAMES" in refused("beds 1 2 3 @ james")
    assert refused("beds 1 2 3 @ mercy").index("NEARER") < refused("beds 1 2 3 @ mercy").index("FAR")


def test_a_site_outside_the_rings_is_warned_of_and_still_listed(desk, run, clock):
    assert "CHECK THE HOSPITAL: it is kept out of the rings (a cancer hospital)" in run("beds 1 2 3 @ osu james")
    assert "CHECK THE HOSPITAL: it is in no ring" in run("beds 1 2 3 @ aurora")
    assert "CHECK" not in run("beds 1 2 3 @ mt carmel east")
    rings = {row["name"]: row["ring"] for row in hospitals(desk.board, clock()) if row["basis"] == "polled"}
    assert rings == {"MOUNT CARMEL EAST": 2, "THE OSU JAMES CANCER HOSPITAL": None, "AURORA CHILDRENS HOSPITAL": None}
    assert "OVERRIDE: it is kept out of the rings" in run("transport 1 immediate @ osu james")


def test_a_change_of_roads_tells_sister_sites_apart_and_leaves_out_seconds(situation):
    before = situation()
    slower = zip(before.outlook.rings, (6, 3, 0.5), strict=False)
    rings = [replace(each, minutes=each.minutes + more) for each, more in slower]
    changes = what_changed(before, replace(before, outlook=Outlook(rings, {}, True, [])))
    assert [each.split(" → ")[0].rpartition(" ")[0] for each in changes] == [
        "Ohio State Univ.",
        "Ohio State Univ. East",
    ]
