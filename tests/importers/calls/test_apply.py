"""Imports against what the operation already holds."""

import pytest

from stormdesk.app.importing.files import Source, import_calls, import_list
from stormdesk.importers.tables.files import read_table
from stormdesk.model.errors import Stopped
from stormdesk.model.operation import Operation
from tests.importers.exports import table

HEAD = "id,received,nature,address,notes,unit,dispatched,onscene,cleared\n"
TREE = "F1,2026-06-01 13:00,Tree down,12 Oak St"


@pytest.fixture
def take(desk, tmp_path):
    def imported(*rows, head=HEAD, into=desk, mapping=None, **options):
        (path := tmp_path / "export.csv").write_text(head + "\n".join(rows))
        source = Source("calls", read_table(path), mapping or {}).with_remembered(into.op.setup)
        return import_calls(into, source, source.calls(into.op.setup, into.clock()), **options)

    return imported


def test_a_cleared_call_is_closed_one_with_units_is_active_and_the_rest_are_stacked(take, call):
    take(
        f"{TREE},,E1,13:01,13:05,13:30",
        "F2,2026-06-01 13:10,Wires down,1 Elm St,,E2,,,",
        "F3,2026-06-01 13:20,AFA,,,,,,",
    )
    assert [call(n).status for n in (1, 2, 3)] == ["closed", "active", "stacked"]


def test_importing_again_writes_nothing(desk, take):
    take(f"{TREE},in the road,E1,13:01,13:05,13:30")
    before = len(desk.op.ledger.entries)
    assert take(f"{TREE},in the road,E1,13:01,13:05,13:30").unchanged == 1
    assert len(desk.op.ledger.entries) == before


def test_a_later_export_updates_the_call(desk, take, call, hhmm):
    take(f"{TREE},,E1,13:01,,")
    assert take(f"{TREE},cut up,E1,13:02,13:05,13:30").updated == 1
    [sent] = call(1).assignments
    assert (call(1).status, hhmm(sent.dispatched), hhmm(sent.cleared)) == ("closed", "13:02", "13:30")
    assert (len(desk.op.calls), call(1).notes[0].text) == (1, "cut up")


def test_cad_never_overwrites_what_a_person_decided(take, run, call, due):
    take(f"{TREE},,,,,")
    run("priority 1 low", "correct 1 address 21 Oak St", "hold 1")
    take("F1,2026-06-01 13:00,Tree down,14 Oak St,driver trapped,,,,13:50")
    assert (call(1).priority, call(1).address, call(1).status) == ("low", "21 Oak St", "held")
    assert ("retriage", "1") in due()


def test_an_import_does_not_reopen_what_a_person_closed(take, run, call):
    take(f"{TREE},,E1,13:01,,")
    run("close 1")
    take(f"{TREE},,E1,13:01,13:05,")
    assert call(1).status == "closed"


def test_a_status_change_from_cad_counts_as_contact(take, due):
    take(f"{TREE},,E1,13:01,,")
    assert due() == [("unit-contact", "E1")]
    take(f"{TREE},,E1,13:01,13:45,")
    assert due() == []


def test_an_older_export_does_not_take_back_what_a_newer_one_said(take, call):
    for nature in ("AFA", "Structure fire", "AFA"):
        take(f"F1,2026-06-01 13:00,{nature},1 Elm St,,,,,")
    assert call(1).nature == "Structure fire"


def test_two_exports_that_each_number_their_rows_from_one_lose_no_call(desk, take):
    for _ in range(2):
        take("1,2026-06-01 12:00,AFA,1 Elm St,,,,,")
        take("1,2026-06-01 13:00,Chest pain,9 Oak St,,,,,")
    assert sorted(call.nature for call in desk.op.calls.values()) == ["AFA", "Chest pain"]


def test_a_call_is_not_doubled_when_the_file_later_shows_its_dates_are_day_first(desk, take, call):
    take("F1,03/05/2026 10:00,AFA,1 Elm St,,,,,")
    take("F1,03/05/2026 10:00,AFA,1 Elm St,,,,,", "F2,13/05/2026 10:00,AFA,2 Oak St,,,,,")
    assert (len(desk.op.calls), call(1).received.month) == (2, 5)


def test_a_call_with_no_time_keeps_its_age_when_imported_again(take, call, clock, hhmm):
    for _ in range(2):
        take("F1,Tree down,1 Elm St", head="id,nature,address\n")
        clock.advance(minutes=10)
    assert hhmm(call(1).received) == "14:00"


def test_a_dispatch_time_with_no_unit_leaves_the_call_on_the_stack(take, call):
    take(f"{TREE},,,13:01,,")
    assert call(1).status == "stacked"


def test_a_high_call_dated_in_the_future_is_due_now(take, due):
    take("F1,2026-06-01 19:00,Chest pain,1 Elm St,,,,,")
    assert due() == [("high-waiting", "1")]


def test_cads_spelling_of_a_call_sign_is_the_same_unit_and_its_move_is_raised(desk, take, run, due):
    run("unit E1", "[1350] call lock out @ 5 Ash St", "[1351] assign E1 1")
    take(f"{TREE},,E-1,13:55,,")
    assert (list(desk.op.units), due()) == (["e1"], [("unit-moved", "1")])


def test_history_raises_no_alarms(desk, take, due):
    take("F1,2026-05-01 13:00,Chest pain,1 Elm St,,,,,", "F2,2026-05-01 13:00,zzqx,,,E1,13:01,,", history=True)
    assert due() == []
    assert desk.op.units == {}


def test_a_typed_call_is_offered_as_a_match_and_joined_only_when_a_person_says(desk, take, run, call):
    run("[1305] call tree across road @ 12 Oak Street")
    summary = take(f"{TREE},,E1,13:06,,")
    assert [(each.number, each.of) for each in summary.possible_matches] == [("2", ["1"])]
    assert len(desk.op.calls) == 2
    run("match 2 1")
    take(f"{TREE},,E1,13:06,13:10,13:30")
    assert [(c.number, c.cad_id, c.status) for c in desk.op.calls.values()] == [("1", "F1", "closed")]


def test_a_typed_call_with_the_cad_number_is_not_doubled(desk, take, run):
    run("call tree down @ Oak", "correct 1 cad F1")
    assert take(f"{TREE},,,,,").matched == 1
    assert len(desk.op.calls) == 1


def test_two_laptops_importing_one_export_agree(desk, open_desk, take):
    other = open_desk("other")
    for each in (desk, other):
        take(f"{TREE},in the road,E1,13:01,13:05,", into=each)
    [call] = Operation(desk.op.ledger.entries + other.op.ledger.entries).calls.values()
    assert (call.number, len(call.notes), len(call.assignments)) == ("1", 1, 1)


def test_an_import_is_undone_as_one_action_and_can_be_made_again(desk, take, run):
    take(f"{TREE},,E1,13:01,,")
    run("undo")
    assert (desk.op.calls, desk.op.units) == ({}, {})
    assert take(f"{TREE},,E1,13:01,,").added == 1
    assert [call.status for call in desk.op.calls.values()] == ["active"]


def test_a_stopped_import_changes_nothing(desk, take):
    def stop(_):
        raise Stopped("stopped")

    with pytest.raises(Stopped):
        take(f"{TREE},,,,,", progress=stop)
    assert not desk.op.calls


def test_a_mapping_is_remembered_for_files_with_the_same_headers(take, call):
    head = "id,received,nature,aaa,bbb\n"
    take("F1,2026-06-01 13:00,Tree down,north,south", head=head, mapping={"address": "bbb"})
    take("F2,2026-06-01 13:10,Tree down,east,west", head=head)
    assert call(2).address == "west"


def test_a_roster_imported_again_changes_only_what_it_states(desk, run, tmp_path):
    run("unit E1 engine @ Station 4", "E1 oos")
    (path := tmp_path / "roster.csv").write_text("Unit,Type\nE1,Engine\nL2,Ladder\n")
    source = Source("units", read_table(path))
    assert import_list(desk, source, source.listed()).added == 1
    assert [(u.type, u.station, u.in_service) for u in desk.op.units.values()] == [
        ("engine", "Station 4", False),
        ("truck", "", True),
    ]


def test_cads_spelling_of_a_unit_is_the_rosters_unit(desk, run, take, call):
    run("unit Engine 4", "unit Ladder 5")
    assert take(f"{TREE},,E4 T5,,,").units_added == ["T5"]
    assert [each.unit for each in call(1).working] == ["Engine 4", "T5"]
    assert take(f"{TREE},,E4 T5,,,").unchanged == 1


def test_a_roster_in_another_spelling_updates_its_units(desk, run):
    run("unit Engine 4")
    source = Source("units", table("Unit,Station\nE4,North\n"))
    import_list(desk, source, source.listed())
    assert [(unit.name, unit.station) for unit in desk.op.units.values()] == [("Engine 4", "North")]


def test_a_unit_that_only_cad_named_does_not_go_on_to_the_next_operation(desk, run, take, open_desk):
    run("unit E1")
    take(f"{TREE},,E1 E2 E3 E4 E5 E6,,,")
    run("E2 has als", "unit E3", "E6 ok")
    for source in (Source("units", table("Unit\nE4\n")), Source("boxes", table("Box,Addresses,Units\n1,Oak St,E5\n"))):
        import_list(desk, source, source.listed())
    assert sorted(open_desk("next", earlier=desk.path).op.units) == ["e1", "e2", "e3", "e4", "e5"]
