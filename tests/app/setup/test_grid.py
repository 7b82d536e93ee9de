import pytest
from hypothesis import given
from hypothesis import strategies as st

from stormdesk.app.setup.catalog import LISTS
from stormdesk.app.setup.grid import Grid
from stormdesk.model.errors import Refusal

EMS = {"name": "County EMS", "role": "EMS", "phone": "815-555-0101"}
SHERIFF = {"name": "Sheriff", "phone": "815-555-0102"}


def pasted(kind, text):
    grid = Grid(LISTS[kind].sheet)
    grid.paste(text)
    return grid


def cells(grid):
    return [{column.field: text for column, text in zip(grid.columns, row, strict=True) if text} for row in grid.rows]


@pytest.mark.parametrize(
    "text",
    [
        "County EMS\tEMS\t815-555-0101\r\nSheriff\t\t815-555-0102\r\n",
        "Telephone\tAgency\tFunction\n815-555-0101\tCounty EMS\tEMS\n\n815-555-0102\tSheriff\n",
        "Our contacts\nName,Role,Phone\nCounty EMS,EMS,815-555-0101\nSheriff,,815-555-0102",
        "815-555-0101\tCounty EMS\tEMS\n815-555-0102\tSheriff\t",
        "County EMS, EMS, 815-555-0101\nSheriff, 815-555-0102",
        "- County EMS - EMS: 815-555-0101\n- Sheriff (815-555-0102)",
        "| Name | Role | Phone |\n|---|---|---|\n| County EMS | EMS | 815-555-0101 |\n| Sheriff | | 815-555-0102 |",
    ],
)
def test_contacts_find_their_columns_with_or_without_headings(text):
    assert cells(pasted("contacts", text)) == [EMS, SHERIFF]


@pytest.mark.parametrize("text", ["E1, L2", "E1 L2", "E1\nL2", "Unit\nE1\nL2"])
def test_a_roster_may_be_only_call_signs(text):
    assert cells(pasted("units", text)) == [{"name": "E1"}, {"name": "L2"}]


def test_a_first_row_that_sounds_like_headings_is_still_a_unit():
    assert cells(pasted("units", "Medic 4\tMedic\tStation 2")) == [
        {"name": "Medic 4", "type": "Medic", "station": "Station 2"}
    ]


def test_a_pasted_heading_keeps_its_meaning(desk):
    desk.write(pasted("units", "Unit\tOut of service\nE1\tyes\nE2\tno").save)
    assert {unit.name: unit.in_service for unit in desk.op.units.values()} == {"E1": False, "E2": True}


def test_a_pasted_site_receives_only_on_evidence(desk):
    desk.write(
        pasted("hospitals", "Mercy Hospital\t41.501, -87.901\tLevel II\nAsh Dental Clinic\t41.601, -87.901").save
    )
    assert {site.name: site.receives for site in desk.op.hospitals.values()} == {
        "Mercy Hospital": True,
        "Ash Dental Clinic": False,
    }


def test_one_column_goes_where_the_cursor_is_and_its_blanks_keep_their_rows():
    grid = pasted("units", "E1\nE2\nE3")
    grid.paste("815-555-0101\n\n815-555-0103\n", 0, 3)
    assert [row.get("mobile") for row in cells(grid)] == ["815-555-0101", None, "815-555-0103"]


def test_a_column_that_is_not_known_is_kept_until_a_person_says_what_it_holds(desk):
    grid = pasted("contacts", "Name\tPhone\tZebra\nSheriff\t815-555-0102\tnights only")
    assert "1 column will not be used" in grid.warnings()[0]
    grid.assign(len(grid.columns) - 1, "note")
    desk.write(grid.save)
    assert (grid.warnings(), desk.op.contacts["sheriff"].note) == ([], "nights only")


def test_a_bad_cell_is_named_by_its_row_and_the_grid_can_be_corrected_and_saved_again(desk, run):
    grid = pasted("units", "E1\ta@example.org\nE2\tb@example")
    assert "line 2" in grid.warnings()[0]
    desk.write(grid.save)
    grid.put(1, 4, "b@example.org")
    assert desk.write(grid.save).message == "0 units added · 1 changed"
    run("undo", "undo")
    assert not desk.op.units


@pytest.mark.parametrize(("text", "cause"), [(" \n", "nothing to paste"), ("E1\n" * 501, "press Import")])
def test_nothing_and_too_much_are_refused(text, cause):
    with pytest.raises(Refusal, match=cause):
        pasted("units", text)


PIECES = [
    "\t",
    "\n",
    "\r",
    ",",
    '"',
    " ",
    "|",
    "-",
    "Name",
    "Phone",
    "E1",
    "815-555-0101",
    "a@b.example",
    "41.501",
    "\0",
]


@given(st.sampled_from(["units", "contacts", "hospitals"]), st.lists(st.sampled_from(PIECES)), st.integers(0, 3))
def test_whatever_is_pasted_is_refused_or_leaves_cells_of_one_line(kind, pieces, place):
    grid = Grid(LISTS[kind].sheet)
    try:
        grid.paste("".join(pieces), 0, place)
    except Refusal:
        assert grid.is_blank
    grid.warnings()
    assert all(cell.isprintable() for row in grid.rows for cell in row)
