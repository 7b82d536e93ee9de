"""Real address files, checked against where CAD put the calls."""

import csv
import re

import pytest

from stormdesk.model.region.places import find_point, meters_between
from stormdesk.rules.places.records import AddressPoint, Side, StreetRange
from tests.rules.places.town import load


def rows(path):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def errors(desk, truths):
    """How far off each address that is placed is, in meters."""
    placed = ((desk.board.places.point_of(address), point) for address, point in truths)
    return [meters_between(found, point) for found, point in placed if found]


def street_range(row):
    line = tuple((float(lat), float(lon)) for lon, lat in re.findall(r"(-?[\d.]+) (-?[\d.]+)", row["WKT"]))
    left = Side(row["LF_FADD"], row["LF_TADD"])
    return StreetRange(row["streetname"], line, left, Side(row["RT_FADD"], row["RT_TADD"]))


def test_san_franciscos_ranges_place_nearly_every_numbered_call_within_500_meters(desk, samples):
    load(desk, *map(street_range, rows(samples / "addresses/san-francisco-centrelines.csv")))
    calls = {row["Call Number"]: row for row in rows(samples / "calls/san-francisco-units.csv")}.values()
    numbered = [row for row in calls if re.match(r"\d+ ", row["Address"])]
    astray = []
    placed = 0
    for row in numbered:
        point = desk.board.places.point_of(row["Address"])
        placed += point is not None
        if point and meters_between(point, find_point(row["Location"])) > 500:
            astray.append((row, point))
    assert placed >= 0.95 * len(numbered) > 600

    # CAD's own coordinates can be the wrong ones. Then the other calls of its station are where the address is.
    assert len(astray) <= 1
    for row, point in astray:
        others = [other for other in calls if other["Station Area"] == row["Station Area"] and other is not row]
        points = [find_point(other["Location"]) for other in others]
        assert min(meters_between(point, other) for other in points) < 500
        assert min(meters_between(find_point(row["Location"]), other) for other in points) > 2000


def test_past_calls_never_put_a_storms_call_in_the_wrong_town(desk, samples):
    past = rows(samples / "addresses/san-mateo-past-call-points.csv")
    load(desk, *(AddressPoint(row["number"], row["street"], point_of(row), row["city"]) for row in past))
    storm = [row for row in rows(samples / "calls/san-mateo-windstorm.csv") if row["latitude"]]
    with_town = errors(desk, [(row["location"], point_of(row)) for row in storm])
    without = errors(desk, [(row["location"].partition(",")[0], point_of(row)) for row in storm])
    assert len(with_town) > len(without) > 40
    assert max(with_town + without) < 500


def point_of(row):
    return float(row["latitude"]), float(row["longitude"])


def test_the_repeats_that_were_once_misjudged_are_as_their_comments_say(samples, desk):
    _, one_place, two_places = (samples / "faults" / "12-repeats.txt").read_text(encoding="utf-8").split("# each")
    for part, are_repeats in ((one_place, True), (two_places, False)):
        flagged = ["possible repeat" in desk.do(line).message for line in part.splitlines()[1:]]
        assert flagged == [False, are_repeats] * (len(flagged) // 2)


def test_hemispheres_and_minutes_are_placed_and_a_units_whole_name_is_kept(samples, desk):
    for line in (samples / "faults" / "13-coordinates.txt").read_text(encoding="utf-8").splitlines():
        desk.do(line)
        [call] = desk.op.calls.values()
        assert call.point == pytest.approx((41.20492, -88.07588), abs=1e-4)
    for line in (samples / "faults" / "14-unit-names.txt").read_text(encoding="utf-8").splitlines():
        desk.do(line)
    assert [(unit.name, unit.type) for unit in desk.op.units.values()] == [("Team Kilo", ""), ("Engine 1", "engine")]
