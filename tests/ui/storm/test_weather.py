from tests.ui.conftest import settle
from tests.weather_alerts import IN_THE_WEST, WEST, alert, receive


def test_a_warning_shows_on_the_strip_and_its_words_stay_text(user, clock):
    strip = user.window.strip
    assert not strip.weather.isVisible()
    user.window.resize(1280, 720)
    user.enter("storm on", "spoc Battalion Chief 12", "fallback 1", "weather severe thunderstorm warning")
    receive(
        user.window.session.desk,
        alert("a", clock(), event="Flash Flood Warning", description="<img src=x> & <b>rising</b>"),
    )
    settle()
    assert "FLASH FLOOD WARNING to " in strip.weather.text() and strip.weather.text().endswith("+1")
    assert strip.weather.width() >= strip.weather.sizeHint().width()
    assert user.window.width() == 1280 >= strip.time.geometry().right()

    user.click(strip.weather.text())
    assert "<img src=x> & <b>rising</b>" in user.dialog().details.toPlainText()


def test_a_warning_leaves_the_strip_and_the_map_when_it_runs_out(user, clock, qtbot):
    window = user.window
    user.enter(f"call tree down @ {IN_THE_WEST}")
    receive(user.window.session.desk, alert("a", clock(), WEST))
    user.click("Map")
    canvas = window.views.map.canvas
    qtbot.waitUntil(lambda: bool(canvas.chart.alerts))
    canvas.repaint()
    assert [placed.mark.kind for placed in canvas.laid_out.placed] == ["call"]

    clock.advance(minutes=30)
    window.session.ticked.emit()
    qtbot.waitUntil(lambda: not canvas.chart.alerts)
    assert not window.strip.weather.isVisible()
