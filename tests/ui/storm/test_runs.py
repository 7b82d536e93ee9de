from stormdesk.app.importing.files import import_roads
from tests.rules.travel.sketches import at, ladder


def spot(east, north=0):
    return "{:.6f}, {:.6f}".format(*at(east, north))


def queue(window):
    op = window.session.op
    return [op.number_of(stop.call) for stop in op.units["e2"].queue]


def test_a_run_is_given_started_printed_and_given_back_by_mouse(user, window, elsewhere):
    elsewhere(f"unit E2 engine @ {spot(0)}", *(f"call wires down @ {spot(east)}" for east in (3, 1, 2)))
    units = window.views.storm.units
    user.pick(units.grid, "E2")

    def from_its_menu(words):
        user.click("More for the unit")
        user.choose(words)

    from_its_menu("Give it a run")
    user.click("Give it a run of nearby calls")
    assert queue(window) == ["2", "3", "1"]
    from_its_menu("E2: Send to its next call, 2")
    assert queue(window) == ["3", "1"]
    from_its_menu("Print its run sheet")
    preview = user.dialog()
    assert (preview.unit.currentText(), len(preview.pages.sizes)) == ("E2", 1)
    user.click("Close", preview)
    from_its_menu("Give its run back")
    assert queue(window) == []


def test_the_roads_from_a_scene_are_searched_in_a_lull_before_its_unit_clears(qtbot, window, elsewhere):
    desk = window.session.desk
    import_roads(desk, ladder())
    calls = [f"call wires down @ {spot(*place)}" for place in ((0.2, 0), (1.5, 0), (1.9, 1))]
    elsewhere(f"unit E2 engine @ {spot(0)}", *calls, "assign E2 1", "E2 onscene", f"road close {spot(0.7)}")

    def is_routed():
        return any(trip.to_calls for trip in desk.board.router._answers)

    qtbot.waitUntil(is_routed, timeout=20_000)
    assert "next: call 3," in desk.do("E2 clear").message
