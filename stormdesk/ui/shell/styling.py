"""The chosen colors and text size. Text is shown no larger than leaves the board and a Mayday whole."""

from PySide6.QtCore import Qt, QTimer
from PySide6.QtWidgets import QApplication, QWidget

from stormdesk.system.bundled import bundled
from stormdesk.ui.shell.menus import Item, keyed
from stormdesk.ui.shell.prefs import change_prefs, load_prefs
from stormdesk.ui.shell.session import Session
from stormdesk.ui.widgets.theme import SIZES, USUAL_SIZE, apply_theme, look, set_look

# The room that the window needs, in sizes of its text.
_EMS_WIDE = 66
_EMS_HIGH = 35
_ICON_DELAY_MS = 100  # from the start of the event loop, so that the first paint does not wait for it


def styled_application() -> QApplication:
    """The application, with the chosen look. Call `apply_style_sheet` before showing anything."""
    # The system's dialogs take the keyboard from Qt, so F12 would do nothing in them, and they can stop its timers.
    QApplication.setAttribute(Qt.ApplicationAttribute.AA_DontUseNativeDialogs)
    app = QApplication(["stormdesk", "-style", "Fusion"])
    app.setApplicationName("StormDesk")
    QTimer.singleShot(0, app, lambda: QTimer.singleShot(_ICON_DELAY_MS, app, _set_icon))
    prefs = load_prefs()
    set_look(prefs.theme, prefs.text_size)
    return app


def _set_icon() -> None:
    from PySide6.QtGui import QIcon

    QApplication.setWindowIcon(QIcon(str(bundled("resources", "icon.png"))))


class Styling:
    """Switches the window between night and day colors, and fits the chosen text size to its room."""

    def __init__(self, session: Session, window: QWidget) -> None:
        self._session = session
        self._window = window
        self._chosen_size = load_prefs().text_size

    def items(self) -> list[Item]:
        return [
            keyed("Night or day colors", self.turn_colors),
            keyed("Larger text", lambda: self.choose_size(look.em + 1)),
            keyed("Smaller text", lambda: self.choose_size(look.em - 1)),
            keyed("Usual text", lambda: self.choose_size(USUAL_SIZE)),
        ]

    def turn_colors(self) -> None:
        other = "day" if look.name == "night" else "night"
        self.apply(other, look.em)
        change_prefs(theme=look.name)

    def choose_size(self, size: int) -> None:
        if size > self._largest():
            self._session.said.emit("The text is as large as this window has room for.", "dim")
            size = max(self._chosen_size, self._largest())
        self._chosen_size = max(size, SIZES[0])
        change_prefs(text_size=self._chosen_size)
        self.fit()

    def fit(self) -> None:
        """Shrink the text if the window needs it. The chosen size is kept, and comes back in a larger window."""
        size = max(min(self._chosen_size, self._largest()), SIZES[0])
        if size != look.em:
            self.apply(look.name, size)

    def _largest(self) -> int:
        room = min(self._window.width() // _EMS_WIDE, self._window.height() // _EMS_HIGH)
        return min(max(room, USUAL_SIZE), SIZES[-1])

    def apply(self, theme: str, size: int) -> None:
        apply_theme(theme, size)
        for part in self._window.findChildren(QWidget):
            redraw = getattr(part, "restyle", part.update)
            redraw()
        self._session.changed.emit(None)
