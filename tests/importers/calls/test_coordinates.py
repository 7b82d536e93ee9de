"""Calls placed in State Plane and other systems, and coordinates with common slips."""

import json

import pytest

from stormdesk.cli.main import main
from stormdesk.model.errors import Refusal
from tests.importers.exports import calls, reading, warns

HEAD = "Received,Nature,Address"
FALL = "2026-06-01 13:00,Fall,4 Mill Rd"
# The origin of North Carolina's State Plane system, which its definition puts at 609,601.22 m east and 0 north,
# is at 33.75 N, 79 W. This is 500,000 ft due north of it, so it has the same longitude.
X, Y = 2000000, 500000
NORTH_OF_THE_ORIGIN = pytest.approx((35.124, -79.0), abs=0.001)
CALL = {"received": "2026-06-01 13:00", "nature": "Fall"}


@pytest.mark.parametrize(
    "content",
    [
        json.dumps(
            {"spatialReference": {"wkid": 102719}, "features": [{"attributes": CALL, "geometry": {"x": X, "y": Y}}]}
        ),
        json.dumps(
            {
                "crs": {"type": "name", "properties": {"name": "urn:ogc:def:crs:EPSG::2264"}},
                "features": [{"type": "Feature", "properties": CALL, "geometry": {"coordinates": [X, Y]}}],
            }
        ),
        f"{HEAD},X,Y,SRID\n{FALL},{X},{Y},2264\n",
        f'{HEAD},X,Y,EPSG\n{FALL},{X},{Y},"2,264"\n',
        f'{HEAD},X (EPSG:2264),Y (EPSG:2264)\n{FALL},"2,000,000.0","500,000.0"\n',
        "Received;Nature;X;Y;WKID\n2026-06-01 13:00;Fall;2.000.000,0;500 000,0;2.264,0\n",
        f"{HEAD},geom\n{FALL},SRID=2264;POINT({X} {Y})\n",
    ],
)
def test_a_system_that_the_file_names_places_the_calls(content):
    assert calls(content)[0].point == NORTH_OF_THE_ORIGIN


@pytest.mark.parametrize("headers", ["X,Y", "geox,geoy", "Easting,Northing", "X_COORD,Y_COORD"])
def test_a_system_that_nobody_names_is_not_guessed(headers):
    content = f"{HEAD},{headers}\n{FALL},{X},{Y}\n"
    result = reading(content)
    assert result.records[0].point is None
    assert warns(result, "nothing names their system")
    assert calls(content, crs="2264")[0].point == NORTH_OF_THE_ORIGIN


def test_degrees_are_preferred_and_need_no_system():
    result = reading(f"{HEAD},X,Y,Lat,Lon\n{FALL},{X},{Y},41.8812,-87.6231\n")
    assert (result.records[0].point, result.warnings) == ((41.8812, -87.6231), [])


def test_a_wrong_system_places_nothing_and_an_unknown_one_is_refused():
    content = f"{HEAD},X,Y\n{FALL},{X},{Y}\n"
    result = reading(content, crs="32119")  # the same zone, in meters
    assert result.records[0].point is None
    assert warns(result, "outside the area of NAD83 / North Carolina")
    with pytest.raises(Refusal, match="not a known coordinate system"):
        reading(content, crs="Atlantis")


@pytest.mark.parametrize(
    ("cells", "point", "warning"),
    [
        ("-122.3321,47.6062", (47.6062, -122.3321), "swapped"),
        ("41881200,87623100", (41.8812, -87.6231), "no minus sign"),
        ("41.88x,-87.6231", None, 'line 2 ("41.88x, -87.6231")'),
        ("#DIV/0!,-87.6231", None, 'line 2 ("#DIV/0!, -87.6231")'),
    ],
)
def test_a_slip_in_coordinates_is_pointed_out(cells, point, warning):
    result = reading(f"{HEAD},Lat,Lon\n{FALL},{cells}\n{FALL},41.8812,-87.6231\n")
    assert result.records[0].point == point
    assert warns(result, warning)


def test_the_system_that_an_agency_gives_is_remembered_for_files_like_it(tmp_path, capsys):
    operation, export = str(tmp_path / "storm.stormdesk"), tmp_path / "export.csv"
    main(["new", operation, "--zone", "America/New_York"])
    export.write_text(f"{HEAD},X,Y\n{FALL},{X},{Y}\n")
    assert main(["import", "calls", operation, str(export), "--crs", "EPSG:2264"]) == 0
    export.write_text(f"{HEAD},X,Y\n2026-06-01 13:30,Fire,9 Elm St,{X},{Y}\n")
    main(["import", "calls", operation, str(export)])
    capsys.readouterr()
    main(["show", "calls", operation, "--json"])
    assert [(call["lat"], call["lon"]) for call in json.loads(capsys.readouterr().out)] == [NORTH_OF_THE_ORIGIN] * 2
