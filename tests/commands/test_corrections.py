import pytest

from stormdesk.model.errors import Refusal


def test_undo_walks_back_through_actions_and_redo_forward(desk, run, call):
    run("unit E1", "call wires down @ 1 Oak St ; low", "assign E1 1", "undo")
    assert call(1).status == "stacked"
    run("undo")
    assert not desk.op.calls
    run("redo", "redo")
    assert call(1).status == "active"


def test_an_undo_adds_to_the_journal_and_the_number_is_not_used_again(desk, run):
    run("call wires down @ 1 Oak St")
    before = list(desk.op.ledger.entries)
    run("undo")
    assert desk.op.ledger.entries[:-1] == before
    assert run("call tree down @ 2 Elm St").startswith("Call 2")


def test_undo_never_takes_back_another_stations_action(open_desk, desk, run, call):
    run("call wires down @ 1 Oak St")
    open_desk(station="EOC").do("call chest pain @ 2 Elm St")
    run("undo")
    assert [each.number for each in desk.op.calls.values()] == ["2"]


def test_a_call_that_another_station_has_worked_cannot_be_undone(open_desk, desk, run):
    run("call wires down @ 1 Oak St")
    open_desk(station="EOC").do("note 1 utility told")
    with pytest.raises(Refusal, match="EOC has since worked"):
        desk.do("undo")


def test_undo_still_works_after_the_file_is_opened_again(open_desk, run):
    run("call wires down @ 1 Oak St")
    again = open_desk()
    again.do("undo")
    assert not again.op.calls


def test_the_opening_of_the_operation_cannot_be_undone(refused):
    assert "nothing" in refused("undo")


def test_a_corrected_time_leaves_no_false_alarm(desk, run, clock, due):
    run("unit E1", "[1300] call tree down @ 1 Oak St", "[1301] assign E1 1")
    assert due() == [("unit-contact", "E1")]
    run(f"retime {desk.op.ledger.entries[-1].id} 1355")
    assert due() == []


def test_one_entry_mends_a_wrong_clock_but_not_stated_times(run, call, hhmm):
    run("call tree down @ 1 Oak St", "[1230] call tree down @ 2 Elm St", "clock -60")
    assert (hhmm(call(1).received), hhmm(call(2).received)) == ("13:00", "12:30")
