"""A unit's tile, buttons and menu."""

import pytest

from stormdesk.views.actions import Action
from stormdesk.views.storm.units.actions import call_to_show, unit_buttons, unit_menu
from stormdesk.views.storm.units.state import committed_first
from stormdesk.views.storm.units.tiles import describe, tile_of, tiled_units, units_summary


@pytest.fixture
def e1(desk, run):
    run("unit E1 engine", "call tree down @ 1 Elm St", "call wires down @ 9 Oak St")
    return lambda: desk.op.units["e1"]


def test_a_tile_has_ever_shorter_words_for_its_call_and_its_queue(run, e1, at):
    assert tile_of(e1(), at()).tone == "good"
    run("assign E1 1", "E1 enroute", "assign E1 2")
    assert tile_of(e1(), at()).wordings == ("en route 1, then 2", "en route 1 +1", "enr 1 +1", "1")
    assert describe(e1(), at()) == "E1 en route 1, then 2 · heard 14:00 · engine"


def test_a_mayday_is_on_the_tile_however_narrow_it_is(run, e1, at):
    run("assign E1 1", "E1 mayday trapped")
    tile = tile_of(e1(), at())
    assert (tile.tone, tile.wordings) == ("danger", ("MAYDAY 1", "MAYDAY", "!!"))


def test_a_unit_that_has_long_been_silent_is_marked(run, e1, at, clock):
    run("assign E1 1", "E1 onscene")
    clock.advance(hours=2)
    assert tile_of(e1(), at()).late


def test_tiles_keep_their_places_and_paper_puts_the_busy_first(desk, run, e1, at):
    run("unit E10", "unit E2", "assign E10 1", "E1 oos")
    assert [unit.name for unit in tiled_units(desk.op)] == ["E1", "E2", "E10"]
    assert [unit.name for unit in sorted(desk.op.units.values(), key=committed_first)] == ["E10", "E2", "E1"]
    assert units_summary(None, at()).text.startswith("1 of 3 free")


def test_the_buttons_have_their_commands_labels_and_need_a_call(run, call, e1, label_of):
    assert [action.label for action in unit_buttons(None)] == [label_of(a.command) for a in unit_buttons(None)]
    assert not any(action.enabled for action in unit_buttons(e1())) and not call_to_show(e1())
    run("assign E1 1")
    assert all(action.enabled for action in unit_buttons(e1())) and call_to_show(e1()) == call(1).id


def test_a_unit_out_of_service_is_offered_its_return_and_no_call(desk, run, call, e1, label_of):
    def commands():
        return {item.command for item in unit_menu(e1(), call(2), desk.board, label_of) if isinstance(item, Action)}

    assert "assign" in commands() and not {"divert", "available"} & commands()
    run("E1 oos")
    assert "available" in commands() and "assign" not in commands()
