"""Working from the map: units, areas, and placing what is not on it."""

from itertools import combinations

import pytest
from PySide6.QtCore import QPoint, QPointF, Qt
from PySide6.QtWidgets import QApplication

from stormdesk.model.region.places import meters_between
from stormdesk.rules.travel.roads import RoadMap
from stormdesk.rules.travel.scenery import TOWN, WATER, Feature
from stormdesk.ui.map.paint import color
from stormdesk.views.map.ground import Ground

SHIFT, CTRL = Qt.KeyboardModifier.ShiftModifier, Qt.KeyboardModifier.ControlModifier
WEST = (41.0045, -90.9925), (40.9995, -90.9875)  # the corners of a box around calls 1 to 3


@pytest.fixture
def storm(bare):
    bare.after(
        "unit E1 engine @ Station 1",
        "unit T1 truck @ Station 1",
        "map station 1 @ 41.008, -90.98",
        "call water in basement @ 41.000, -90.990",
        "call water in basement @ 41.002, -90.991",
        "call wires down @ 41.004, -90.989",
        "call water in basement @ 41.000, -90.970",
    )
    return bare


def test_every_unit_at_one_place_has_its_own_chip_and_a_click_selects_it(storm):
    storm.after(*(f"unit E{n} engine @ Station 1" for n in range(2, 20)))
    chips = storm.chips()
    assert len(chips) == 20 and all(storm.canvas.camera.area.contains(chip.box) for chip in chips.values())
    assert not any(a.box.intersects(b.box) for a, b in combinations(chips.values(), 2))
    storm.click(chips["E7"].box.center().toPoint())
    assert storm.session.unit.name == "E7" and storm.view.note.words.startswith("E7: in quarters, Station 1")


def test_units_too_close_to_tell_apart_share_a_chip_and_its_menu_lists_them(storm):
    storm.after(*(f"unit E{n} engine @ 41.008{n:02}, -90.98" for n in range(2, 20)))
    [chip] = storm.chips().values()
    assert len(chip.under) == 19
    storm.right_click(chip.box.center().toPoint())
    storm.user.choose("E17:")
    assert list(storm.chips()) == ["E17"]
    storm.after("E5 oos", "E6 oos")
    assert {name: len(chip.under) for name, chip in storm.chips().items()} == {"E17": 17, "E5": 1}


def test_a_selected_units_run_is_numbered(storm):
    storm.after("assign E1 4", "assign E1 2", "assign E1 1")
    storm.click(storm.chips()["E1"].box.center().toPoint())
    first, second = storm.canvas.laid_out.stops
    assert (first.text, second.text) == ("1st", "2nd") and first.box.top() < second.box.top()


def test_the_selected_call_does_not_hide_a_life_threat_at_the_same_place(storm, shown):
    storm.after("call chest pain @ 41.000, -90.970")
    storm.session.select_call(shown(4).id)
    [selected], [high] = storm.placed("call", "4"), storm.placed("call", "5")
    assert not selected.box.intersects(high.box) and not selected.label.intersects(high.box)


def test_a_road_closed_at_a_life_threat_shows_beside_it(town):
    town.after("call structure fire @ Highway 9 & Quarry Rd", "road close 1")
    town.session.select_call("")
    [closure], [fire] = town.placed("closure"), town.placed("call")
    assert not closure.box.intersects(fire.box) and closure.label


def test_a_mayday_has_its_card_even_from_off_the_screen(storm):
    storm.after("assign E1 4", "E1 onscene")
    storm.search("41.3, -90.5")
    storm.after("mayday E1")
    [mayday] = storm.placed("mayday")
    area = storm.canvas.camera.area
    assert not area.contains(mayday.spot) and area.contains(mayday.box) and area.contains(mayday.label)


def test_a_shift_drag_selects_an_area_which_is_assigned_as_one_action(storm):
    before = storm.canvas.camera
    storm.drag(*map(storm.spot, WEST), key=SHIFT)
    assert storm.chosen() == ["1", "2", "3"] and storm.canvas.camera == before
    assert storm.view.note.words == "3 waiting calls: 1 Medium, 2 Low"
    storm.session.act("assign", unit="T1")
    storm.settle()
    truck = storm.session.op.units["t1"]
    assert len(truck.queue) == 3 and not storm.canvas.outline
    storm.after("undo")
    assert storm.session.op.units["t1"].free and not storm.session.op.units["t1"].queue


def test_the_tool_takes_a_drag_or_two_clicks_and_escape_gives_it_up(storm):
    storm.user.click("Select area")
    storm.click(storm.spot(WEST[0]))
    storm.user.press("Escape")
    storm.click(storm.spot(WEST[1]))
    assert storm.chosen() == [] and storm.view.armed is None
    storm.user.click("Select area")
    for corner in WEST:
        storm.click(storm.spot(corner))
    assert storm.chosen() == ["1", "2", "3"] and storm.view.armed is None
    storm.user.click("Select area")
    storm.drag(storm.spot((41.001, -90.995)), storm.spot((40.999, -90.965)))
    assert storm.chosen() == ["1", "4"]


def test_a_loop_leaves_out_what_a_box_would_take(storm):
    storm.user.click("Draw loop")
    corners = (40.999, -90.992), (41.001, -90.992), (41.001, -90.9893), (41.0055, -90.9905), (41.0055, -90.986)
    storm.drag(*map(storm.spot, (*corners, (40.999, -90.986))))
    assert storm.chosen() == ["1", "3"]
    storm.click(storm.spot((41.002, -90.991)), key=CTRL)
    assert storm.chosen() == ["1", "2", "3"]


def test_an_area_is_selected_by_keys_alone(storm):
    storm.user.press("Ctrl+F")
    storm.user.type("41.0045, -90.9925")
    storm.user.press("Return", "Space", *["Down"] * 5, *["Right"] * 4)
    assert storm.view.note.words.startswith("3 waiting calls") and storm.chosen() == []
    storm.user.press("Space")
    assert storm.chosen() == ["1", "2", "3"]
    storm.user.press("Tab")
    for _ in range(10):
        if QApplication.focusWidget().accessibleName().startswith("To "):
            break
        storm.user.press("Tab")
    storm.user.press("Return")
    assert sorted(len(unit.queue) for unit in storm.session.op.units.values()) == [0, 3]


def test_calls_are_placed_in_turn_with_a_click_each_though_a_new_call_is_typed_meanwhile(storm, shown):
    storm.after("call water in basement @ 5 Lost Way", "call chest pain @ 6 Lost Way", "call wires down @ 7 Gone Rd")
    storm.user.click("Not on map: 3 calls (1 High) ▾")
    storm.user.choose("Call 6, High")
    assert storm.session.do("call water in basement @ 41.003, -90.975")
    point = storm.canvas.camera.point(QPointF(400, 90))
    storm.click(QPoint(400, 90))
    assert meters_between(shown(6).point, point) < 1 and shown(8).point == (41.003, -90.975)
    assert storm.view.note.words.startswith("Call 7, Medium")
    storm.user.click("Skip")
    storm.click(QPoint(420, 150))
    assert shown(5).point and shown(7).point is None and storm.view.armed is None


def test_a_station_is_placed_from_the_same_list(storm):
    storm.after("unit E2 engine @ Hill", "unit T2 truck @ Hill")
    storm.user.click("Not on map: 2 units ▾")
    storm.user.choose("Hill (E2, T2)")
    storm.click(QPoint(400, 200))
    assert (storm.chips()["T2"].spot - QPointF(400, 200)).manhattanLength() < 2


def test_water_is_filled_around_its_island_and_a_town_is_named(town):
    town.after()
    roads = town.canvas.layer.roads
    camera = town.canvas.camera

    def ring(left, top, size):
        corners = (left, top), (left + size, top), (left + size, top + size), (left, top + size), (left, top)
        return tuple(camera.point(QPointF(*corner)) for corner in corners)

    lake = Feature(WATER, "", (ring(4, 4, 60), ring(24, 24, 20)))
    name = Feature(TOWN, "Oakton", ((camera.center,),))
    town.view.hide()
    town.canvas.setParent(None)
    town.canvas.layer.load(Ground(RoadMap(roads.lines, scenery=(lake, name))))
    for _ in range(2):
        town.settle()
        image = town.canvas.grab().toImage()
    assert image.pixelColor(12, 12) == color("water") != image.pixelColor(34, 34)
    assert "Oakton" in [placed.text for placed in town.canvas.laid_out.towns]
