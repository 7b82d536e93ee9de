from itertools import combinations

import pytest
from PySide6.QtCore import QPoint, QPointF, Qt
from PySide6.QtGui import QContextMenuEvent, QHelpEvent, QWheelEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QToolTip

from stormdesk.model.region.hospital import Hospital
from stormdesk.model.region.hospital_names import short_names
from stormdesk.model.region.places import meters_between
from stormdesk.ui.map import view as map_view
from stormdesk.ui.widgets.theme import look

PLAIN = Qt.KeyboardModifier.NoModifier
CRASH = "mci 30 bus crash @ Highway 9 & Quarry Rd", "count 4 8 12"


def test_with_nothing_to_draw_no_tool_is_offered(bare):
    bare.after("call tree down @ 12 Oak St")
    assert not bare.canvas.mapped and not bare.canvas.diagram
    assert bare.view.status.words == "1 open call · no roads loaded"
    bare.user.click("Not on map: 1 call ▾")
    assert not any(item.isEnabled() and item.text() for item in QApplication.activePopupWidget().actions())
    bare.user.press("Escape")
    with pytest.raises(AssertionError, match="disabled"):
        bare.user.click("Place call")


def test_the_roads_are_drawn_in_both_themes(town):
    town.after()
    for theme in ("day", "night"):
        town.window.styling.apply(theme, look.em)
        town.settle()
        town.settle()
        image, crossing = town.canvas.grab().toImage(), town.canvas.layer.roads.crossing("Highway 9", "Quarry Rd")
        assert image.pixelColor(3, 3).name() == look.color("panel") != image.pixelColor(town.spot(crossing)).name()


def test_a_hidden_map_does_no_work_and_catches_up(town, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr(map_view, "chart_of", None)
        town.user.enter("call wires down @ 41.001, -90.98")
        town.settle()
    town.after()
    assert len(town.placed("call")) == 1


def test_a_click_selects_a_call_a_hospital_or_a_scene(town):
    town.after("call wires down @ 40.995, -90.98", "mci 9 collapse @ 40.99, -90.97", CRASH[0], "call tree @ Elm")
    town.click(town.placed("call")[0].box.center().toPoint())
    assert town.session.call.number == "1" and town.placed("call")[0].mark.selected
    town.click(town.placed("hospital", "Cinder Valley")[0].label.center().toPoint())
    assert town.session.hospital_id == "DH01"
    town.click(town.placed("scene", "MCI 1")[0].box.center().toPoint())
    assert town.session.situation.incident.number == 1


def test_a_high_call_is_never_hidden_by_a_lesser_one_which_the_menu_still_offers(bare):
    bare.after("call water in basement @ 41.001, -90.98", "call structure fire @ 41.001, -90.98", "call tree @ Elm")
    [shown] = bare.placed("call")
    assert (shown.mark.name, shown.mark.tone) == ("2", "danger") and shown.label and len(shown.under) == 1
    bare.right_click(shown.box.center().toPoint())
    bare.user.choose("Call 1")
    assert bare.session.call.number == "1"


def test_one_call_with_wrong_coordinates_does_not_shrink_the_town(bare):
    bare.after(*(f"call tree down @ 41.00{n}, -90.98" for n in (1, 4, 8)), "call tree down @ 4.100, -90.98")
    assert bare.canvas.camera.meters_per_pixel < 10


def test_hospitals_show_their_load_and_what_stops_them_in_words(town):
    town.after(*CRASH, "beds 2 3 4 @ DH01", "transport 1 delayed @ DH01", "hospital diversion DH02")
    planned = town.session.situation.planned("DH01").total()
    assert town.placed("hospital", "Cinder Valley")[0].mark.detail.endswith(f"1/9 +{planned}")
    [diverting] = town.placed("hospital", "Northgate")
    assert diverting.mark.alert == "DIVERSION" and diverting.label


def test_labels_never_overlap_and_a_far_hospital_is_at_the_edge_in_its_direction(town):
    town.after(*CRASH, "ring")
    area = town.canvas.camera.area
    [north] = town.placed("hospital", "Northgate")
    assert north.spot.y() < 0 < north.box.top() < 60
    for factor in (1, 0.2, 0.2, 200):
        town.canvas.zoom(factor)
        labels = [each.label for each in town.canvas.laid_out.placed if each.label]
        assert len(labels) > 4 and all(map(area.contains, labels))
        assert not any(a.intersects(b) for a, b in combinations(labels, 2))


def test_only_the_leg_beyond_the_roads_is_dashed(town):
    town.after(*CRASH)
    roads, routes = town.canvas.layer.roads, town.canvas.chart.routes
    assert {route.estimated for route in routes} == {True, False}
    assert all(roads.covers(route.path[0]) and roads.covers(route.path[-1]) != route.estimated for route in routes)


def test_fixed_rings_are_drawn_with_no_coordinates_and_no_scene(bare):
    bare.after("add hospital Ash General", "set ring 1 @ Ash", "add hospital Elm County", "set ring 2 @ Elm")
    for lines in ((), ("mci 30 crash", "count 1 2 3")):
        bare.after(*lines)
        assert bare.canvas.diagram and [ring.name for ring in bare.canvas.laid_out.rings] == ["Ring 1", "Ring 2"]
        assert [each.mark.name for each in bare.placed("hospital") if each.label] == ["Ash General", "Elm County"]
    assert "scene not placed" in bare.view.status.words


def test_the_wheel_zooms_about_the_pointer_and_a_drag_keeps_hold_of_the_ground(town):
    town.after()
    at, before = QPointF(200, 120), town.canvas.camera
    wheel = QWheelEvent(at, at, QPoint(), QPoint(0, 240), Qt.MouseButton.NoButton, PLAIN, Qt.ScrollPhase(0), False)
    QApplication.sendEvent(town.canvas, wheel)
    assert town.canvas.camera.meters_per_pixel < before.meters_per_pixel
    assert (town.spot(before.point(at)) - QPoint(200, 120)).manhattanLength() <= 1
    town.drag(QPoint(200, 120), QPoint(300, 170))
    assert (town.spot(before.point(at)) - QPoint(300, 170)).manhattanLength() <= 1


def test_once_panned_the_map_stays_put_and_takes_no_keys_until_asked(town, elsewhere):
    town.after()
    town.drag(QPoint(200, 120), QPoint(300, 170))
    town.user.press("F2")
    before = town.canvas.camera
    elsewhere("call structure fire @ 41.2, -90.9", "mci 30 crash @ 40.99, -91.0")
    town.settle()
    assert town.canvas.camera == before and town.window.bar.line.hasFocus()
    town.user.click("Fit")
    town.user.choose("Scene and open rings")
    assert all(town.canvas.camera.area.contains(each.spot) for each in town.placed("hospital") if each.mark.major)


def test_a_road_is_shown_then_closed_then_reopened_by_clicks(town):
    town.after(*CRASH)
    point = town.on_the_route()
    town.user.click("Close road")
    QTest.mouseMove(town.canvas, town.spot(point))
    offered, lit, spot = town.view.status.words, town.canvas.highlight, town.spot(point)
    town.click(spot)
    [closure] = town.session.op.roads.closures.values()
    assert offered.startswith(f"Close {closure.said.name}") and list(lit) == town.canvas.chart.closed
    assert town.view.news.isVisible() and town.view.news.text().startswith("Closed Ferry St")
    assert town.view.armed is None and (town.spot(point) - spot).manhattanLength() <= 1
    town.user.click("Reopen road")
    town.click(spot)
    assert not town.session.op.roads.closures


def test_an_armed_tool_is_not_set_off_by_a_drag_and_escape_disarms_it(town):
    town.after(*CRASH)
    entries = len(town.session.op.ledger.entries)
    town.user.click("Place scene")
    town.drag(QPoint(200, 120), QPoint(300, 170))
    town.user.press("Escape")
    town.click(QPoint(400, 200))
    assert len(town.session.op.ledger.entries) == entries


def test_a_call_is_placed_by_keys_alone(town):
    town.after("call tree down @ 12 Oak St")
    town.user.press("Ctrl+F")
    town.user.type("Highway 9 & Quarry Rd")
    town.user.press("Return", "+", "Up", "Shift+Left")
    QApplication.sendEvent(town.canvas, QContextMenuEvent(QContextMenuEvent.Reason.Keyboard, QPoint(), QPoint()))
    town.user.press("Down")
    while not QApplication.activePopupWidget().activeAction().text().startswith("Put call 1"):
        town.user.press("Down")
    town.user.press("Return")
    assert meters_between(town.session.call.point, town.canvas.camera.center) < 1


def test_enter_acts_at_the_cross_hair(town):
    town.after(*CRASH)
    town.user.click("Place scene")
    town.user.press("Left", "Return")
    assert meters_between(town.session.situation.incident.point, town.canvas.camera.center) < 1


@pytest.mark.parametrize(
    ("words", "typed", "made"),
    [
        ("New incident here", ("12", "collapse"), lambda op: list(op.incidents.values())),
        ("New call here", ("tree down",), lambda op: list(op.calls.values())),
        (
            "Save this place",
            ("Staging",),
            lambda op: [each for each in op.roads.places.values() if "Stag" in each.name],
        ),
    ],
)
def test_the_menu_opens_a_form_with_the_spot_filled_in(town, words, typed, made):
    town.after()
    point = town.canvas.camera.point(QPointF(300, 200))
    town.right_click(QPoint(300, 200))
    town.user.choose(words)
    for text in typed:
        town.user.type(text)
        town.user.press("Tab")
    town.user.press("Return")
    assert meters_between(made(town.session.op)[0].point, point) < 1


def test_search_finds_streets_hospitals_and_calls_and_says_when_it_cannot(town):
    town.after("call wires down @ 41.004, -90.98", "call tree down @ nowhere")
    assert town.search("quarry") == "Found Quarry Rd" and town.canvas.highlight
    assert town.search("northgate").startswith("Found Northgate")
    assert town.canvas.camera.center == pytest.approx((41.165, -90.92))
    assert town.search("1").startswith("Found call 1")
    assert town.search("2").startswith("No place for call 2")
    assert town.search("(zz") == 'Nothing matches "(zz"'
    assert town.canvas.camera.center == pytest.approx((41.004, -90.98))


def test_a_tooltip_shows_markup_as_text(bare):
    bare.after("call <b>tree</b> @ 41.001, -90.98")
    spot = bare.placed("call")[0].box.center().toPoint()
    QApplication.sendEvent(bare.canvas, QHelpEvent(QHelpEvent.Type.ToolTip, spot, bare.canvas.mapToGlobal(spot)))
    assert "&lt;b&gt;tree" in QToolTip.text()
    QToolTip.hideText()


def test_short_names_still_tell_hospitals_apart():
    listed = ("THE OHIO STATE UNIVERSITY HOSPITALS", ""), ("Mercy Hospital", "Ash"), ("Mercy Medical Center", "Elm")
    hospitals = [Hospital(id=name, name=name, town=town) for name, town in (*listed, ("Hospital", ""))]
    assert short_names(hospitals) == ["Ohio State Univ.", "Mercy, Ash", "Mercy, Elm", "Hospital"]


def test_with_large_text_the_tools_fold_into_a_menu(town):
    town.after(*CRASH)
    town.window.keeper.stop()  # or the text would soon be made smaller
    town.window.styling.apply("night", 24)
    town.settle()
    town.user.click("More tools")
    town.user.choose("Save place")
    assert town.view.armed.label == "Save place"
