"""The chosen colors and text size. Text is shown no larger than leaves the board and a Mayday whole."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QIcon
from PySide6.QtWidgets import QApplication, QWidget

from stormdesk.system.bundled import bundled
from stormdesk.ui.shell.prefs import change_prefs, load_prefs
from stormdesk.ui.shell.session import Session
from stormdesk.ui.widgets.theme import SIZES, USUAL_SIZE, apply_theme, look

_EMS_WIDE, _EMS_HIGH = 66, 35  # what the window needs, in sizes of its text


def styled_application() -> QApplication:
    # The system's dialogs take the keyboard from Qt, so F12 would do nothing in them, and they can stop its timers.
    QApplication.setAttribute(Qt.ApplicationAttribute.AA_DontUseNativeDialogs)
    app = QApplication(["stormdesk"])
    app.setApplicationName("StormDesk")
    app.setWindowIcon(QIcon(str(bundled("resources", "icon.png"))))
    prefs = load_prefs()
    apply_theme(prefs.theme, prefs.text_size)
    return app


class Styling:
    def __init__(self, session: Session, window: QWidget) -> None:
        self._session, self._window = session, window
        self._wanted = load_prefs().text_size

    def turn_colors(self) -> None:
        self.apply("day" if look.name == "night" else "night", look.em)
        change_prefs(theme=look.name)

    def choose_size(self, size: int) -> None:
        if size > self._largest():
            self._session.said.emit("The text is as large as this window has room for.", "dim")
            size = max(self._wanted, self._largest())
        self._wanted = max(size, SIZES[0])
        change_prefs(text_size=self._wanted)
        self.fit()

    def fit(self) -> None:
        """The chosen size is kept, and comes back in a larger window."""
        if (size := max(min(self._wanted, self._largest()), SIZES[0])) != look.em:
            self.apply(look.name, size)

    def _largest(self) -> int:
        room = min(self._window.width() // _EMS_WIDE, self._window.height() // _EMS_HIGH)
        return min(max(room, USUAL_SIZE), SIZES[-1])

    def apply(self, theme: str, size: int) -> None:
        apply_theme(theme, size)
        for part in self._window.findChildren(QWidget):
            getattr(part, "restyle", part.update)()
        self._session.changed.emit(None)
