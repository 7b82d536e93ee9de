import io
from datetime import time

import pytest
from openpyxl import Workbook

from stormdesk.app.importing.files import Source, import_list
from stormdesk.importers.boxes.table import read_boxes
from stormdesk.model.errors import Refusal
from stormdesk.model.region.boxes import Card
from stormdesk.model.units.unit_types import sign_key
from tests.importers.exports import table, warns

DAY, NIGHT, WEEKDAYS = (360, 1080), (1080, 360), (0, 1, 2, 3, 4)
DISTRICT = """
    Box,Addresses,Units,Extra
    018,100-498 even Main St,"Engine 1, E-1, L5",
    0181,600 River Ave (Hospital),,"+2E, 1 ladder"
    0182,Mill Rd,E2,
    """


def sheet(content, **options):
    return read_boxes(table(content), **options)


def box(content, **options):
    reading = sheet(content, **options)
    assert not reading.skipped
    [only] = reading.records
    return only


@pytest.fixture
def take(desk):
    def imported(content, kind="boxes"):
        source = Source(kind, table(content))
        return import_list(desk, source, source.listed())

    return imported


@pytest.mark.parametrize(
    "content",
    [
        'Box,Units\n18,"E1, E5 / L5"\n',
        "Box #;Run card\nBox 18;E1 E5 L5\n",
        "Elmton run cards\n\nBox,1st Due,2nd Due,Notes,3rd Due\n18.0,E1,E5,gate code,L5\n",
        "Box,Engine 1,Engine 2,Truck 1\n18,E1,E5,L5\n",
        "Box No,1st Alarm,2nd Alarm\n18,E1; E5,L5\n",
        "Box,Order,Unit\n18,10,L5\n18,1,E1\n18,2,E5\n",
        "Box,Alarm,Units\n18,Second,L5\n18,1st,E1 E5\n",
        "Box,Unit\n18,E1\n,E5\n,L5\n",
        "Third Due,Second Due,First Due,Box\nL5,E5,E1,18\n",
        "Box,Unit,Unit,Unit\n18,E1,E5,L5\n",
        "Zone,Street,Units\n18,Oak St,E1 E5 L5\n18,Elm St,E1 E5 L5\n",
    ],
)
def test_a_card_is_read_in_order_from_any_layout(content):
    assert (box(content).number, box(content).cards) == ("18", (Card(("E1", "E5", "L5")),))


def test_a_bare_number_takes_its_type_and_says_so():
    reading = sheet('Box,First Engine,Truck,2nd Alarm\n18,1,5,"Engines 2, 3, 2511"\n')
    assert reading.records[0].cards[0].units == ("Engine 1", "Truck 5", "Engine 2", "Engine 3", "2511")
    assert warns(reading, "bare number")


def test_columns_can_be_chosen_and_those_not_read_are_named():
    content = "Ref,aaa,bbb,ccc,Address\n18,E1,E5,L5,4 Oak St\n"
    reading = sheet(content, mapping={"box": "Ref", "units": "aaa", "last_units": "bbb"})
    assert reading.records[0].cards == (Card(("E1", "E5")),)
    assert warns(reading, "not read: ccc")


@pytest.mark.parametrize(
    ("when", "hours", "days"),
    [
        ("0600-1800", DAY, ()),
        ("6am-6pm", DAY, ()),
        ("6:00 p.m. to 6:00 a.m.", NIGHT, ()),
        ("06:00 – 17:59", DAY, ()),
        ("noon to midnight", (720, 1440), ()),
        ("Night", NIGHT, ()),
        ("Day (0700-1900)", (420, 1140), ()),
        ("M-F 0600-1800", DAY, WEEKDAYS),
        ("weeknights", NIGHT, WEEKDAYS),
        ("weekends", None, (5, 6)),
        ("Fri-Mon", None, (0, 4, 5, 6)),
        ("Tues & Thursday", None, (1, 3)),
        ("24/7", None, ()),
        ("0000-2400", None, ()),
    ],
)
def test_hours_and_days_are_read_as_people_write_them(when, hours, days):
    assert box(f"Box,Hours,Units\n18,{when},E1\n").cards == (Card(("E1",), hours, days),)


@pytest.mark.parametrize(
    "content",
    [
        "Box,Time,Units\n18,day,E1 E2\n,night,E2 E1\n",
        "Box,Day Units,Night Units\n18,E1 E2,E2 E1\n",
        "Box,Hours,Order,Unit\n18,day,1,E1\n,,2,E2\n,night,1,E2\n,,2,E1\n",
    ],
)
def test_day_and_night_have_cards_of_their_own_and_the_assumed_hours_are_told(content):
    assert box(content).cards == (Card(("E1", "E2"), DAY), Card(("E2", "E1"), NIGHT))
    assert warns(sheet(content), "0600-1800")


def test_a_workbook_may_have_merged_cells_and_time_cells():
    book, saved = Workbook(), io.BytesIO()
    book.active.append(["Box", "From", "To", "Days", "Units"])
    book.active.append([18.0, time(6), time(18), "Mon-Fri", "E1"])
    book.active.append([None, 1800, 0.25, None, "E2"])
    book.active.merge_cells("A2:A3")
    book.save(saved)
    assert box(saved.getvalue()).cards == (Card(("E1",), DAY, WEEKDAYS), Card(("E2",), NIGHT))


@pytest.mark.parametrize(
    ("cell", "places"),
    [
        ("12 Oak St, Elmton; Mill Rd & Pine St", ("12 Oak St, Elmton", "Mill Rd & Pine St")),
        ("Oak St, Elm St, 4 Ash Ln", ("Oak St", "Elm St", "4 Ash Ln")),
        ("12, 14 and 16 Oak St", ("12 Oak St", "14 Oak St", "16 Oak St")),
        ("100 to 498 Main St (even)", ("100-498 even Main St",)),
        ("Main St 101-499, odd", ("101-499 odd Main St",)),
        ("300 block of Main St", ("300-399 Main St",)),
        ("Town of Elmton, Weston", ("Elmton", "Weston")),
        ("1,000-1,498 Main St", ("1000-1498 Main St",)),
        ("Everywhere", ("*",)),
    ],
)
def test_coverage_is_read_as_people_write_it(cell, places):
    assert box(f'Box,Coverage,Units\n18,"{cell}",E1\n').addresses == places


def test_a_range_may_be_in_columns():
    content = "Box,From,To,Side,Street,Town,Cross Streets\n18,100.0,1 498,E,Main St,Elmton,Oak / Elm\n,,,,,Weston,\n"
    assert (box(content).addresses, box(content).cross) == (("100-1498 even Main St, Elmton", "Weston"), "Oak / Elm")


@pytest.mark.parametrize(
    "cell", ["POLYGON ((-88.0 41.0, -87.0 41.0, -87.0 42.0, -88.0 41.0))", "41.0,-88.0; 41.0,-87.0; 42.0,-87.0"]
)
def test_an_outline_is_kept_latitude_first(cell):
    assert box(f'Box,Area,Units\n18,"{cell}",E1\n').outline == ((41, -88), (41, -87), (42, -87))


def test_coverage_that_only_describes_is_left_out_and_named():
    reading = sheet("Box,Area,Units\n18,Main St between Oak and Elm; Ash Ln,E1\n")
    assert reading.records[0].addresses == ("Ash Ln",)
    assert warns(reading, "between Oak")


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        ("19,8-5,,,E1", "morning or evening"),
        ("19,0600-2500,,,E1", "not a time"),
        ("19,holidays,,,E1", "not hours or days"),
        ("19,nights and weekends,,,E1", "needs a row"),
        ("19,,POLYGON((1 2)),,E1", "outline"),
        ("19,,,E5,E1", "extra units"),
        ("19,,,,see the binder at station two", "not the name of a unit"),
        ("1-Feb,,,,E1", "spreadsheet"),
        ("#REF!,,,,E1", "not a box number"),
        ("North side,,,,", "heading"),
    ],
)
def test_a_row_that_cannot_be_read_is_skipped_with_its_line_and_cause(row, cause):
    reading = sheet(f"Box,Hours,Outline,Extra,Units\n18,,,,E2\n{row}\n")
    assert ([each.number for each in reading.records], [each.line for each in reading.skipped]) == (["18"], [3])
    assert cause in reading.skipped[0].cause


@pytest.mark.parametrize(
    "content",
    [
        "Unit,Type,District\nE1,engine,1\n",
        "Box,Units\n",
        "ID,Name,Address\n1,Mercy Hospital,600 River Ave\n",
        "Received,Box,Type,Address,Units\n2026-06-01 14:05,18,Wires down,4 Oak St,E1\n",
    ],
)
def test_a_list_of_something_else_is_refused(content):
    with pytest.raises(Refusal, match="not a list of boxes"):
        sheet(content)


def test_high_hazard_is_told_from_the_number_only_where_no_column_says(take, desk):
    assert "0181 (in 018)" in take(DISTRICT).remarks[0]
    assert [each.high_hazard for each in desk.op.boxes.by_number.values()] == [False, True, False]
    assert desk.op.boxes.around("600 River Avenue, Elmton", None)[0].extra == {"engine": 2, "truck": 1}
    take("Box,Type,Address\n0181,Standard,600 River Ave\n7,Target hazard,1 School Ln\n")
    assert [each.number for each in desk.op.boxes.by_number.values() if each.high_hazard] == ["7"]


def test_importing_again_changes_nothing_even_after_the_roster(take, desk):
    assert take(DISTRICT).headline().startswith("3 boxes added")
    take("Unit\nE1\nLadder 5\n", "units")
    before = len(desk.op.ledger.entries)
    again = take(DISTRICT)
    assert (again.unchanged, len(desk.op.ledger.entries)) == (3, before)
    assert "On a card but not on the roster: E2." in again.remarks


def test_a_box_replaces_that_of_its_number_though_its_zeros_were_dropped(take, desk):
    take(DISTRICT)
    assert take("Box,Street,Units\n18,Oak St,E9\n").updated == 1
    assert (len(desk.op.boxes), desk.op.boxes.by_number["018"].addresses) == (3, ("Oak St",))


def test_gaps_and_double_claims_are_remarked_on(take):
    summary = take("""
        Box,Addresses,Hours,Units
        1,4 Oak St; 2-98 even Elm St,0600-1800,E1
        2,4 Oak Street; 1-99 odd Elm St,,E1
        3,,,E1
        4,90-120 Elm St,,
        """)
    assert summary.remarks[1:] == [
        "Boxes that cover no place, and can only be picked by hand: 3.",
        "Boxes with no card: 4.",
        "Boxes with no card for some hours: 1 (as at Mon 0000).",
        "Claimed by two ordinary boxes: 4 Oak Street (1 and 2), 90-120 Elm St (1 and 4).",
    ]


def test_a_call_sign_is_one_with_its_own_abbreviations_and_no_other(desk):
    groups = [
        ("Engine 1", "E-1", "eng 01"),
        ("E10",),
        ("Ladder 5", "L5", "LAD5"),
        ("Truck 5", "T5", "TRK5"),
        ("Tower 5", "TWR5"),
        ("Tanker 5", "TKR5"),
        ("Medic 2", "M2"),
        ("Ambulance 2", "A2"),
        ("Battalion 1", "BC1", "Battalion Chief 1"),
        ("Weston Engine 1", "Weston E1"),
        ("Boat", "BOAT"),
    ]
    signs = [{sign_key(name, desk.op.policy.units) for name in group} for group in groups]
    assert [len(each) for each in signs] == [1] * len(set.union(*signs))
