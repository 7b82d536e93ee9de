import pytest
from openpyxl import load_workbook

from stormdesk.app.setup.catalog import LISTS
from stormdesk.app.setup.workbook import contents_of, save_workbook
from stormdesk.model.errors import Refusal
from stormdesk.rules.narration import narrate


@pytest.fixture
def saved(desk, tmp_path):
    def spreadsheet(kind, blank=False):
        save_workbook(contents_of(LISTS[kind].sheet, desk.board, blank), tmp_path / "list.xlsx", desk.path)
        return tmp_path / "list.xlsx"

    return spreadsheet


@pytest.mark.parametrize("kind", LISTS)
def test_a_list_saved_as_a_spreadsheet_imports_back_as_it_was(kind, set_up, desk, open_desk, saved, take, rows):
    other = open_desk("other")
    summary = take(kind, saved(kind), other)
    assert (summary.skipped, summary.warnings) == ([], [])
    assert rows(other, kind) == rows(desk, kind) != rows(open_desk("empty"), kind)
    again = take(kind, saved(kind), other)
    assert (again.added, again.updated) == (0, 0)


@pytest.mark.parametrize(
    ("kind", "cells"),
    [
        ("units", {"Unit": "E7"}),
        ("contacts", {"Agency": "Red Cross", "Phone": "555-0199"}),
        ("hospitals", {"Hospital": "St Anne", "Immediate": 3, "Ring": 1}),
        ("boxes", {"Box": "007", "Addresses": "Oak St", "Units": "E1, E2"}),
        ("call-types", {"Call type": "ZQ1", "Priority": "Low"}),
        ("timers", {"Minutes": 12}),
    ],
)
def test_a_blank_spreadsheet_imports_once_a_row_is_filled_in(kind, cells, desk, saved, take, rows):
    book = load_workbook(path := saved(kind, blank=True))
    for heading in book.active[1]:
        if heading.value in cells:
            book.active.cell(2, heading.column, cells[heading.value])
    book.save(path)
    summary = take(kind, path)
    assert (summary.added + summary.updated, summary.skipped) == (1, [])
    keys = {field.heading: field.key for field in LISTS[kind].sheet.fields}
    assert any(all(row[keys[name]] == str(cell) for name, cell in cells.items()) for row in rows(desk, kind))


def test_a_saved_list_of_hospitals_that_is_changed_and_imported_outweighs_what_was_typed(set_up, desk, saved, take):
    book = load_workbook(path := saved("hospitals"))
    book.active["E2"] = 7
    book.save(path)
    summary = take("hospitals", path)
    assert (summary.added, summary.updated, summary.unchanged) == (0, 1, 1)
    assert [each.immediate for each in desk.op.hospitals.values()] == [7, None]


def test_text_that_looks_like_a_formula_stays_text_in_a_spreadsheet(set_up, saved):
    cell = load_workbook(saved("contacts")).active["A2"]
    assert (cell.value, cell.data_type) == ("=Cinder Power", "s")


@pytest.mark.parametrize("kind", LISTS)
def test_saving_a_row_as_it_is_writes_nothing(kind, set_up, desk, edit):
    before = len(desk.op.ledger.entries)
    assert {edit(kind, key) for key in LISTS[kind].sheet.keys(desk.board)} == {"Nothing was changed"}
    assert len(desk.op.ledger.entries) == before


@pytest.mark.parametrize("kind", LISTS)
def test_each_removal_is_one_action_that_undo_takes_back(kind, set_up, desk, remove, rows):
    before, sheet = rows(desk, kind), LISTS[kind].sheet
    keys = [key for key in sheet.keys(desk.board) if sheet.remove_caption(desk.board, key)]
    assert len(keys) >= 2
    for key in keys:
        remove(kind, key)
        assert rows(desk, kind) != before
        assert "." not in narrate(desk.op.ledger.entries[-1], desk.op).split()[0]
        desk.do("undo")
        assert rows(desk, kind) == before


@pytest.mark.parametrize(
    ("kind", "key", "changes", "cause"),
    [
        ("units", "", {"name": "e1"}, "already on the roster"),
        ("units", "", {"name": "call"}, "is a command"),
        ("units", "", {"station": "2"}, "needs its call sign"),
        ("units", "e1", {"point": "by the river"}, "cannot be found"),
        ("contacts", "county ems", {"name": "=cinder power"}, "already in the directory"),
        ("hospitals", "", {"name": "mercy", "town": "oakton"}, "already listed"),
        ("hospitals", "", {"name": "St Anne", "minor": "-1"}, "Minor is a whole number"),
        ("boxes", "", {"number": "18", "units": "E9"}, "already has a card for any time"),
        ("boxes", "018\n", {"hours": "8-5"}, "morning or evening"),
        ("boxes", "018\n", {"number": "181"}, "already a box 181"),
        ("boxes", "018\n", {"addresses": "north of the river"}, "cannot be used"),
        ("call-types", "", {"name": "wires down", "priority": "Low"}, "already listed"),
        ("call-types", "qx9", {"units": "zeppelin"}, "not a type of unit"),
        ("call-types", "qx9", {"phrases": "{person} down"}, "not plain words"),
        ("timers", "time-check", {"minutes": "0"}, "at least 1 minute"),
        ("timers", "retone", {"minutes": "soon"}, "not a plain number"),
        ("timers", "mayday", {"on": "Off"}, "cannot be switched off"),
    ],
)
def test_a_bad_row_is_refused_with_its_cause_and_changes_nothing(kind, key, changes, cause, set_up, desk, edit):
    before = len(desk.op.ledger.entries)
    with pytest.raises(Refusal, match=cause):
        edit(kind, key, **changes)
    assert len(desk.op.ledger.entries) == before


def test_a_unit_is_renamed_in_one_action_but_not_while_it_has_a_call(set_up, desk, run, edit):
    edit("units", "e1", name="E11")
    assert (set(desk.op.units), desk.op.units["e11"].equipment) == ({"e11", "medic 4"}, ("als", "mdc"))
    run("undo", "call tree down @ 1 Oak St", "assign E1 1")
    with pytest.raises(Refusal, match="still has call 1"):
        edit("units", "e1", name="E11")


def test_a_hospitals_field_can_be_emptied_and_an_import_does_not_bring_it_back(desk, take, edit):
    take("hospitals", "Hospital,Phone,Ring,Immediate\nMercy,555-555-0120,1,4\n")
    [key] = desk.op.hospitals
    edit("hospitals", key, immediate="", phone="")
    summary = take("hospitals", "Hospital,Phone,Ring,Immediate\nMercy,555-555-0121,2,5\n")
    mercy = desk.op.hospitals[key]
    assert (mercy.phone, mercy.immediate, mercy.ring) == ("", None, 2)
    assert any("by hand" in remark and "Mercy" in remark for remark in summary.remarks)


def test_a_change_to_a_hospital_in_mid_operation_leaves_the_past_as_it_was(desk, take, run, edit, remove, clock):
    take("hospitals", "Hospital,Ring,Immediate\nMercy,1,4\nLakeside,1,2\n")
    mercy, lakeside = desk.op.hospitals
    run("call tree down @ 1 Oak St")
    then = clock()
    clock.advance(minutes=5)
    edit("hospitals", mercy, immediate="9")
    remove("hospitals", lakeside)
    assert [each.immediate for each in desk.op.as_of(then).hospitals.values()] == [4, 2]
    assert [each.immediate for each in desk.op.hospitals.values()] == [9]


def test_a_hospital_that_was_polled_tonight_cannot_be_removed(set_up, desk, run, remove):
    run("beds 1 2 3 @ Mercy")
    with pytest.raises(Refusal, match="in this operation's record"):
        remove("hospitals", LISTS["hospitals"].sheet.keys(desk.board)[0])


def test_a_box_keeps_its_other_cards_when_one_is_changed_or_it_is_renumbered(set_up, desk, edit):
    edit("boxes", "018\nMon-Fri 1800-0600", number="19", units="E2")
    box = desk.op.boxes.get("19")
    assert (desk.op.boxes.get("18"), box.name) == (None, "Mill")
    assert [card.units for card in box.cards] == [("E1", "L5"), ("E2",)]


def test_one_agencys_two_services_are_both_kept_whichever_way_they_are_imported(desk, take):
    def numbers():
        return {(each.name, each.role, each.phone) for each in desk.op.contacts.values()}

    head, electric, gas = "Name,Role,Phone\n", "PG&E,Electric,555-0100\n", "PG&E,Gas,555-0199\n"
    take("contacts", head + electric)
    assert take("contacts", head + gas).added == 1
    assert take("contacts", head + gas + electric).unchanged == 2
    assert numbers() == {("PG&E", "Electric", "555-0100"), ("PG&E (Gas)", "Gas", "555-0199")}
    assert "from 555-0199 to 555-0177" in take("contacts", head + "PG&E,Gas,555-0177\n").remarks[0]
    assert numbers() == {("PG&E", "Electric", "555-0100"), ("PG&E (Gas)", "Gas", "555-0177")}


def test_no_role_is_offered_under_two_names(desk):
    roles = list(LISTS["contacts"].sheet.fields[1].choices(desk.board))
    assert {"Law enforcement", "Electric"} <= set(roles) and "Law" not in roles
