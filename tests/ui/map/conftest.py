from itertools import pairwise

import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import QContextMenuEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from stormdesk.model.region.places import meters_between

LEFT, PLAIN = Qt.MouseButton.LeftButton, Qt.KeyboardModifier.NoModifier


class Map:
    """The Map view, worked by the mouse."""

    def __init__(self, qtbot, user):
        self.qtbot, self.user, self.window = qtbot, user, user.window
        self.session, self.view = user.window.session, user.window.views.map
        self.canvas = self.view.canvas

    def settle(self):
        self.qtbot.waitUntil(lambda: not self.window.routing.busy and not self.view.busy)
        self.canvas.repaint()

    def after(self, *lines):
        for line in lines:
            assert self.session.do(line), line
        self.user.click("Map")
        self.settle()

    def placed(self, kind, name=""):
        self.settle()
        return [each for each in self.canvas.laid_out.placed if each.mark.kind == kind and name in each.mark.name]

    def spot(self, point):
        return self.canvas.camera.spot(point).toPoint()

    def chips(self):
        self.settle()
        return {chip.mark.name: chip for chip in self.canvas.laid_out.chips}

    def chosen(self):
        return sorted(call.number for call in self.session.selection.calls)

    def click(self, spot, key=PLAIN):
        QTest.mouseClick(self.canvas, LEFT, key, spot)
        self.settle()

    def drag(self, start, *way, key=PLAIN):
        QTest.mousePress(self.canvas, LEFT, key, start)
        for spot in way:
            QTest.mouseMove(self.canvas, spot)
        QTest.mouseRelease(self.canvas, LEFT, key, way[-1])
        self.settle()

    def right_click(self, spot):
        event = QContextMenuEvent(QContextMenuEvent.Reason.Mouse, spot, self.canvas.mapToGlobal(spot))
        QApplication.sendEvent(self.canvas, event)

    def search(self, text):
        self.window.views.search.setText(text)
        self.settle()
        return self.view.status.words

    def on_the_route(self):
        """A point halfway along the longest piece of the one drive that is all by road."""
        [drive] = [each for each in self.session.situation.outlook.drives.values() if each.by == "road"]
        a, b = max(pairwise(drive.route()[3:-2]), key=lambda pair: meters_between(*pair))
        return (a[0] + b[0]) / 2, (a[1] + b[1]) / 2


@pytest.fixture
def bare(qtbot, user):
    return Map(qtbot, user)


@pytest.fixture
def town(region, bare, qtbot):
    bare.session.tick()
    qtbot.waitUntil(lambda: bare.window.routing.has_roads)
    return bare
