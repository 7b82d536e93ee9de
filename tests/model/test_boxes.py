import time
from datetime import datetime

import pytest

from stormdesk.model.region.boxes import Area, Box, Boxes, Card

SQUARE = ((41.0, -88.0), (41.0, -87.0), (42.0, -87.0), (42.0, -88.0))
DISTRICT = Boxes(
    [
        Box("1", addresses=("*",)),
        Box("2", addresses=("Elmton",)),
        Box("3", addresses=("Main St", "Broadway", "O'Neil Rd")),
        Box("4", outline=SQUARE),
        Box("5", addresses=("100-498 even Main St", "1-99 Oak St, Elmton")),
        Box("06", addresses=("200 Main St", "Mill Rd & Pine St", "1-99 Oak St, Weston")),
        Box("181", addresses=("600-610 River Ave, Elmton",), high_hazard=True),
        Box("7", addresses=("600 River Ave",)),
    ]
)


@pytest.mark.parametrize(
    ("address", "number"),
    [
        ("9 Far Ln", "1"),
        ("9 Far Ln, Elmton", "2"),
        ("9 FAR LN ELMTON", "2"),
        ("9 Elmton Rd, Weston", "1"),
        ("101 Main Street, Elmton", "3"),
        ("Main St", "3"),
        ("Ash St / Main St", "3"),
        ("12 Broadway, Elmton", "3"),
        ("4 ONeil Road", "3"),
        ("498 N MAIN ST APT 2", "5"),
        ("200 Main St", "06"),
        ("Pine Street and Mill Road", "06"),
        ("12 Oak St, Elmton", "5"),
        ("12 Oak St, Weston", "06"),
        ("600 River Ave", "181"),
        ("600 River Ave, rear door", "181"),
        ("", "1"),
    ],
)
def test_a_high_hazard_box_wins_and_then_the_closest_fit(address, number):
    assert DISTRICT.around(address, None)[0].number == number


def test_an_outline_takes_in_only_the_points_within_it():
    assert [DISTRICT.around("", point)[0].number for point in ((41.5, -87.5), (42.5, -87.5))] == ["4", "1"]
    assert Area("North", outline=SQUARE).fit("", (41.5, -87.5))
    assert not Area("North", ("Elmton",), SQUARE).fit("9 Far Ln", None)


def test_a_box_is_found_however_its_number_is_said():
    assert [DISTRICT.get(said).number for said in ("06", "6", "Box 6", "box #181")] == ["06", "06", "06", "181"]
    assert DISTRICT.get("") is DISTRICT.get("60") is None


@pytest.mark.parametrize(
    ("day", "hour", "unit"),
    [
        (1, 5, "usual"),
        (1, 6, "day"),
        (1, 18, "usual"),
        (5, 23, "friday"),
        (6, 1, "friday"),
        (6, 2, "usual"),
        (7, 9, "sunday"),
    ],
)
def test_the_most_particular_card_holds_and_a_night_belongs_to_the_day_it_began(day, hour, unit):
    cards = (
        Card(("usual",)),
        Card(("day",), (360, 1080)),
        Card(("friday",), (1320, 120), (4,)),
        Card(("sunday",), days=(6,)),
    )
    assert Box("1", cards=cards).card_at(datetime(2026, 6, day, hour)).units == (unit,)


def test_lookup_is_quick_among_twenty_thousand_addresses():
    def street(n):
        return "".join("bcdfghklmp"[int(digit)] * 2 for digit in f"{n:04}"[::-1]) + " St"

    def listed(n):
        return (*(f"{house} {street(n)}" for house in range(1, 6)), *(f"{h}00-{h}99 {street(n)}" for h in range(1, 6)))

    boxes = Boxes(Box(str(n), addresses=listed(n)) for n in range(2000))
    boxes.around("", None)
    start = time.process_time()
    for n in range(0, 2000, 40):
        assert [boxes.around(f"{house} {street(n)}", None)[0].number for house in (3, 250)] == [str(n)] * 2
    assert time.process_time() - start < 2
