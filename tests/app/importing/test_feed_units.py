"""Whose a unit is, and whether it is free, by every row of the feed."""

import shutil

import pytest

from stormdesk.app.importing.feed import Feed
from stormdesk.app.importing.files import Source, import_calls, import_list
from stormdesk.app.sources.settings import remove_source
from stormdesk.commands import COMMANDS
from stormdesk.commands.declaration import Request
from stormdesk.model.operation import Operation
from stormdesk.model.sources.facts import FOLDER, SourceSettings
from tests.importers.exports import table
from tests.importers.feeds import row

OURS = row(1)
AWAY = row(2, "Wires down", "Elm Grove", "E9 E44")


@pytest.fixture
def ours(desk):
    def names():
        assert desk.op.units == Operation(desk.op.ledger.entries[::-1]).units
        return sorted(unit.name for unit in desk.op.units.values() if unit.ours)

    return names


def test_a_unit_that_only_cad_names_is_neither_ours_nor_offered(desk, run, watch, ours, call):
    run("unit E9")
    feed = watch()
    feed.sees(row(1, units="E4"), row(2))
    feed.sees(row(1), row(2))
    assert ours() == ["E9"]
    offered = [desk.board.suggestions.for_call(call(number)) for number in (1, 2)]
    assert {each.unit.name for each in offered if each} == {"E9"}


def test_every_unit_is_ours_until_there_is_a_roster_and_again_when_that_is_undone(run, watch, ours):
    watch().sees(row(1, units="E4 E5"))
    assert ours() == ["E4", "E5"]
    run("unit E9")
    assert ours() == ["E9"]
    run("undo")
    assert ours() == ["E4", "E5"]


@pytest.mark.parametrize("line", ["unit E4", "assign E4 2"])
def test_aid_that_a_person_adds_or_assigns_is_ours(run, watch, ours, line):
    run("unit E9")
    watch().sees(row(1, units="E4"), row(2))
    run("E4 onscene")
    assert ours() == ["E9"]
    run(line)
    assert ours() == ["E4", "E9"]


def test_an_imported_roster_is_ours_and_the_units_of_imported_calls_are_not(desk, ours):
    calls = Source("calls", table("id,received,nature,units\n1,2026-06-01 13:00,Tree down,E4 E9"))
    import_calls(desk, calls, calls.calls(desk.op.setup, desk.clock()))
    roster = Source("units", table("unit,type\nE9,engine\nT9,truck"))
    import_list(desk, roster, roster.listed())
    assert ours() == ["E9", "T9"]


def test_our_unit_on_a_hidden_call_is_busy_until_the_feed_says_otherwise(desk, run, watch, call):
    run("unit Engine 9")
    feed = watch(only="Oakton")
    feed.sees(OURS, AWAY)
    unit = desk.op.units["engine 9"]
    assert (unit.free, unit.status, unit.elsewhere.summary) == (False, "dispatched", "Wires down at 2 Oak St")
    assert len(desk.op.calls) == len(desk.op.units) == 1
    assert not (suggestion := desk.board.suggestions.for_call(call(1))) or not suggestion.now
    feed.sees(OURS, row(2, "Wires down", "Elm Grove", "E44"))
    assert desk.op.units["engine 9"].free


@pytest.mark.parametrize("rest", [(OURS,), ()])
def test_it_is_free_when_the_hidden_call_leaves_the_feed(desk, run, watch, rest):
    run("unit E9")
    watch(only="Oakton").sees(*rest, AWAY)
    watch(only="Oakton").sees(*rest)
    assert desk.op.units["e9"].free


def test_a_hidden_rows_own_times_give_the_status(desk, run, watch):
    run("unit E9")
    feed, head = watch(only="Oakton"), "id,received,nature,city,unit,dispatched,on scene,cleared\n"
    start = "F1,2026-06-01 13:00,Tree down,Elm Grove,E9,2026-06-01 13:01,2026-06-01 13:09,"
    feed.sees(text=f"{head}{start}\n")
    assert desk.op.units["e9"].status == "onscene"
    feed.sees(text=f"{head}{start}2026-06-01 13:30\n")
    assert desk.op.units["e9"].free


def test_the_same_rows_again_write_nothing(desk, run, watch):
    run("unit E9")
    watch(only="Oakton").sees(OURS, AWAY)
    before = len(desk.op.ledger.entries)
    watch(only="Oakton").sees(OURS, AWAY)
    assert len(desk.op.ledger.entries) == before


def test_a_unit_added_between_exports_is_not_taken_for_free(desk, run, watch):
    (feed := watch(only="Oakton")).sees(OURS, AWAY)
    run("unit E9")
    feed.look()
    assert not desk.op.units["e9"].free


def test_when_the_feed_stops_the_unit_stays_busy_until_a_person_says_it_is_back(desk, run, cad, watch):
    run("unit E9")
    (feed := watch(only="Oakton")).sees(OURS, AWAY)
    cad.path.unlink()
    feed.look()
    assert "E9" in remove_source(desk, SourceSettings("cad", FOLDER, "CAD feed", str(cad.path))).message
    assert not desk.op.units["e9"].free
    run("E9 available")
    feed.sees(OURS, row(2, "Pole fire", "Elm Grove", "E9"))
    assert desk.op.units["e9"].free
    feed.sees(OURS, row(3, "Lock out", "Elm Grove", "E9"))
    assert desk.op.units["e9"].elsewhere.nature == "Lock out"


def test_a_unit_that_a_person_sends_meanwhile_stays_on_that_call(desk, run, watch, call):
    run("unit E9")
    (feed := watch(only="Oakton")).sees(OURS, AWAY)
    run("assign E9 1", "E9 onscene")
    assert desk.op.units["e9"].status == "onscene"
    feed.sees(OURS)
    assert desk.op.units["e9"].current.call == call(1).id


def test_a_wider_filter_brings_the_call_and_a_narrower_one_still_follows_it(desk, run, watch, call):
    run("unit E9")
    watch(only="Oakton").sees(OURS, AWAY)
    watch().look()
    unit = desk.op.units["e9"]
    assert (unit.elsewhere, unit.current.call) == (None, call(2).id)
    watch(only="Oakton", close_gone=True).sees(OURS, row(2, "Structure fire", "Elm Grove", "E44"))
    assert (call(2).left_feed, call(2).priority, desk.op.units["e9"].free) == (None, "high", True)


def test_two_laptops_on_one_feed_agree(desk, run, watch, eoc, meet):
    run("unit E9")
    other = eoc()
    here, there = watch(only="Oakton"), watch(other, only="Oakton")
    here.sees(OURS, AWAY)
    there.look()
    meet(desk, other)
    assert not desk.op.units["e9"].free
    there.sees(OURS)
    meet(desk, other)
    assert desk.op.units["e9"].free


def test_through_a_real_storm_a_unit_is_free_only_when_no_row_names_it(samples, open_desk, tmp_path, clock):
    desk = open_desk("wind", zone="America/Los_Angeles")
    roster = ["E7", "E9", "E10", "E11", "E12", "E13", "E16", "E20", "T9", "BC3"]
    for name in roster:
        desk.do(f"unit {name}")
    feed = Feed(tmp_path / "open.json", "Redwood City", settle=False, close_gone=True)
    for export in sorted((samples / "feed").iterdir()):
        clock.advance(minutes=20)
        shutil.copy(export, tmp_path / "open.json")
        feed.poll(desk.op.setup, clock(), desk.op.units).apply(desk)
        named = {word.strip('>?",}') for word in export.read_text().split()}
        units = [unit for unit in desk.op.units.values() if unit.ours]
        assert {unit.name: unit.free for unit in units} == {name: name not in named for name in roster}
    gone = [call for call in desk.op.calls.values() if call.left_feed]
    assert gone and all(call.closed_at == call.left_feed or call.prompt for call in gone)


def test_a_hidden_call_that_is_handed_to_us_comes_onto_the_board(desk, run, watch, call):
    run("unit E9")
    (feed := watch(only="Oakton")).sees(AWAY)
    feed.sees(AWAY.replace("Elm Grove", "Oakton"))
    assert (desk.op.units["e9"].elsewhere, desk.op.units["e9"].current.call) == (None, call(1).id)


def test_a_hidden_call_that_a_person_types_in_with_its_number_is_followed(desk, run, watch, call):
    run("unit E9")
    (feed := watch(only="Oakton")).sees(AWAY)
    desk.do(Request(COMMANDS["call"], {"nature": "wires down", "cad_id": "F2"}))
    feed.sees(AWAY)
    assert [each.unit for each in call(1).working] == ["E9", "E44"] and len(desk.op.calls) == 1


def test_a_unit_that_cad_put_on_a_repeat_is_freed_when_that_leaves(desk, run, watch):
    (feed := watch()).sees(row(1), row(2))
    run("same 2 1")
    feed.sees(row(1), row(2, units="E9"))
    assert not desk.op.units["e9"].free
    feed.sees(row(1))
    assert desk.op.units["e9"].free
