"""The main window. It only wires the parts together."""

from functools import partial
from pathlib import Path

from PySide6.QtCore import Qt, QTimer, Signal
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent, QKeyEvent, QResizeEvent
from PySide6.QtWidgets import QApplication, QDialog, QMainWindow, QPushButton, QWidget

from stormdesk.commands.declaration import Request
from stormdesk.desk import Desk
from stormdesk.system.awake import is_under_way
from stormdesk.ui.backup.controller import Safety
from stormdesk.ui.backup.unsaved_mayday import UnsavedMayday
from stormdesk.ui.files.controller import Files
from stormdesk.ui.files.feed import FeedWatcher
from stormdesk.ui.help.hints import Hints
from stormdesk.ui.review.actions import CarriedActions
from stormdesk.ui.sharing.controller import Sharing
from stormdesk.ui.shell.awake import StayAwake
from stormdesk.ui.shell.bar import CommandBar
from stormdesk.ui.shell.drafts import DraftKeeper
from stormdesk.ui.shell.help_menu import HelpMenu
from stormdesk.ui.shell.layout import Divider, LayoutKeeper
from stormdesk.ui.shell.mayday_key import MaydayKey
from stormdesk.ui.shell.menus import QUIT, Item, command_menus, fill_menu, fill_menu_bar, keyed
from stormdesk.ui.shell.routing import Routing
from stormdesk.ui.shell.session import Session
from stormdesk.ui.shell.side import SidePane
from stormdesk.ui.shell.strip import StatusStrip
from stormdesk.ui.shell.styling import Styling
from stormdesk.ui.shell.views import Views
from stormdesk.ui.storm.due import DueBox
from stormdesk.ui.storm.mayday import MaydayBand
from stormdesk.ui.widgets.banner import Banner
from stormdesk.ui.widgets.basic import ENTER, GAP, column, menu_button, splitter
from stormdesk.ui.widgets.theme import USUAL_SIZE, look


class MainWindow(QMainWindow):
    another_wanted = Signal()  # a new, an earlier or a practice operation

    def __init__(self, desk: Desk) -> None:
        """The window closes the desk when it is closed."""
        super().__init__()
        self.session = session = Session(desk, self)
        self.routing = Routing(session, self)  # first, so that no pane routes for itself
        self.files = Files(session, self)
        self.strip, self.bar = StatusStrip(session, self.declare_mayday), CommandBar(session)
        self.safety, self.unsaved_mayday = Safety(session, self), UnsavedMayday(session)
        self.feed_trouble, self.hints = Banner("Feed trouble", "warn", "Dismiss"), Hints(session)
        self.views = Views(
            session, self.routing, self.files.fill_incident_reports, *self._tools(), report=self.files.report
        )
        self.carried = CarriedActions(
            session, partial(self.views.go, "Review", lambda: self.views.review.show_actions())
        )
        self.due, self.side = DueBox(session), SidePane(session)
        self.mayday, self._mayday_key = MaydayBand(session), MaydayKey(self, self.declare_mayday)
        self.feed = FeedWatcher(session, self)
        self.drafts = DraftKeeper(session, self.bar.line, self.side, self.unsaved_mayday)
        self.sharing = Sharing(session, self.strip, self)
        self.help_menu, self.styling = HelpMenu(session, self.sharing.following, self), Styling(session, self)
        self.awake = StayAwake(session, lambda: self.help_menu.wall is not None or is_under_way(session.op), self)
        self.may_sleep = Banner("Sleep", "dim", "Dismiss")
        self.timer = QTimer(self, interval=1000, timerType=Qt.TimerType.PreciseTimer)
        self._lay_out()
        self._connect()
        fill_menu_bar(self.menuBar(), self._menus())
        self._name()
        self.bar.line.setFocus()

    def _tools(self) -> list[QWidget]:
        return [
            menu_button("Import", lambda menu: fill_menu(menu, self.files.import_items(), keys=False)),
            menu_button("Reports", lambda menu: fill_menu(menu, self.files.report_items(), keys=False)),
        ]

    def _lay_out(self) -> None:
        due = self._due_share()
        right = splitter(Qt.Orientation.Vertical, (self.due, due), (self.side, 100 - due))
        self.views.setMinimumHeight(1)  # on a small screen the board gives way, and never covers a Mayday
        (left := QWidget()).setLayout(column(self.unsaved_mayday, self.mayday, self.views, gap=GAP))
        body = splitter(Qt.Orientation.Horizontal, (left, 67), (right, 33))
        layout = column(
            self.strip, *self.safety.banners, self.feed_trouble, self.carried, self.hints, body, self.bar, gap=GAP
        )
        layout.insertWidget(layout.indexOf(self.hints), self.sharing.banner)
        layout.insertWidget(layout.indexOf(self.hints), self.may_sleep)
        layout.setContentsMargins(6, 2, 6, 2)
        layout.setStretchFactor(body, 1)
        self.setCentralWidget(page := QWidget())
        page.setLayout(layout)
        self.setAcceptDrops(True)
        self.setMinimumSize(960, 560)  # stated, so that no long name can push the window off the screen
        storm = self.views.storm
        lists = Divider(storm.divider, 67, 25, 85, lambda: storm.working.finished.isVisibleTo(storm.working))
        dividers = {"board": Divider(body, 67, 50, 80), "due": Divider(right, due, 22, 75), "stack": lists}
        self.keeper = LayoutKeeper(self, dividers)

    def _due_share(self) -> int:
        return 43 if self.session.op.policy.is_on("dispatch-script") else 41  # a desk that dispatches has more to say

    def _connect(self) -> None:
        self.timer.timeout.connect(self.session.tick)
        self.keeper.settled.connect(self.styling.fit)
        self.session.mended.connect(self.mayday.save, Qt.ConnectionType.QueuedConnection)
        self.unsaved_mayday.ended.connect(self._after_unsaved_mayday)
        self.session.changed.connect(self._name)
        self.session.changed.connect(lambda: self.keeper.set_usual("due", self._due_share()))
        self.awake.failed.connect(self.may_sleep.say)
        self.feed.reported.connect(self._on_feed)
        self.side.form_closed.connect(self.bar.line.setFocus)
        self.due.mayday_picked.connect(self.mayday.turn_to)
        self.mayday.ended.connect(self.bar.line.setFocus)
        self.session.changed.connect(self._after_mayday)
        self.session.mayday_wanted.connect(self.declare_mayday)
        self.session.check_file()

    def _menus(self) -> dict[str, list[Item]]:
        views, commands = self.views, command_menus(self.session, self.declare_mayday)
        commands["Se&t-up"][:0] = self.files.setup_items()
        reviewing = commands.pop("&Reports")
        another: Item = ("New, open or drill…", "Ctrl+O", self.another_wanted.emit)
        view: list[Item] = [
            keyed("Command bar", self.bar.line.setFocus),
            keyed("Stack", partial(views.go, "Storm", partial(views.storm.enter, "Stack"))),
            keyed("Working or Finished", partial(views.go, "Storm", partial(views.storm.enter, "Working"))),
            keyed("Units", partial(views.go, "Storm", partial(views.storm.enter, "Units"))),
            keyed("Due", self.due.duties.enter),
            keyed("Deal with the duty in hand", self._deal),
            keyed("Call and forms", self.side.enter),
            keyed("Casualties, and its tabs", partial(views.go, "Casualties")),
            keyed("Map", partial(views.go, "Map")),
            keyed("Review, and its tabs", partial(views.go, "Review")),
            ("Replay…", "", lambda: views.review.replay()),
            keyed("Storm or Log", views.turn),
            keyed("Search", partial(views.search.setFocus, Qt.FocusReason.ShortcutFocusReason)),
            None,
            keyed("Night or day colours", self.styling.turn_colors),
            keyed("Larger text", lambda: self.styling.choose_size(look.em + 1)),
            keyed("Smaller text", lambda: self.styling.choose_size(look.em - 1)),
            keyed("Usual text", partial(self.styling.choose_size, USUAL_SIZE)),
            ("Reset the layout", "", self.keeper.reset),
            None,
            ("Wall display", "", self.help_menu.show_wall),
        ]
        return {
            "&File": [
                another,
                *self.sharing.items(),
                *self.safety.items(),
                None,
                *self.files.import_items(),
                None,
                ("Quit", QUIT, self.close),
            ],
            **commands,
            "&Reports": [*self.files.report_items(), None, *reviewing],
            "&View": view,
            "&Help": self.help_menu.help_items(),
        }

    def declare_mayday(self) -> None:
        """The record comes first. Pressed again, the key only returns to the one in force."""
        if not (self.session.op.maydays_in_force() or self.unsaved_mayday.pending):
            self.session.do("mayday")
        self._mayday_key.clear_the_way()
        (self.unsaved_mayday if self.unsaved_mayday.pending else self.mayday).enter()

    def _after_unsaved_mayday(self, recorded: Request | None) -> None:
        if recorded and self.session.request_in(self.bar.line.text()) == recorded:
            self.bar.line.setText("")
        handed = recorded and self.unsaved_mayday.hand_over(self.mayday.fields)
        if not handed and self.unsaved_mayday.isAncestorOf(self.focusWidget()):
            self.bar.line.setFocus()

    def _after_mayday(self) -> None:
        if not self.session.op.maydays_in_force():
            self._mayday_key.bring_back()

    def _deal(self) -> None:
        if self.mayday.has_a_step and not self.due.duties.selected:
            if self.due.obeys("mayday"):
                self.mayday.next_step()
        else:
            self.due.deal()

    def _name(self) -> None:
        setup = self.session.op.setup
        name = setup.name.replace("[*]", "[*][*]")
        if self.windowTitle() != (title := f"{'DRILL: ' * setup.drill}{name} – StormDesk"):
            self.setWindowTitle(title)

    def _on_feed(self, state: str, trouble: str) -> None:
        self.strip.feed.say(f"! {state}" if trouble else state, "warn" if trouble else "dim")
        self.feed_trouble.say(trouble)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """Keys that nothing else wanted. Typing, wherever it starts, goes to the command bar."""
        line, focused = self.bar.line, self.focusWidget()
        if event.key() == Qt.Key.Key_Escape:
            if focused is line:
                line.put_aside()
            elif focused is self.views.search:
                self.views.show_all()
            line.setFocus()
            self.side.leave()
        elif event.key() in ENTER and isinstance(focused, QPushButton):
            focused.click()
        elif event.text().strip() and event.text().isprintable() and focused is not line:
            line.setFocus()
            line.end(False)
            QApplication.sendEvent(line, event)

    def resizeEvent(self, event: QResizeEvent) -> None:
        self.mayday.restyle()  # its height follows the window's

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        event.setAccepted(any(url.isLocalFile() for url in event.mimeData().urls()))

    def dropEvent(self, event: QDropEvent) -> None:
        path = Path(event.mimeData().urls()[0].toLocalFile())
        self.files.import_("roads" if {".osm", ".pbf", ".graphml"} & set(path.suffixes) else "calls", path)

    def closeEvent(self, event: QCloseEvent) -> None:
        self.timer.stop()
        self.awake.stop()
        self.keeper.stop()
        self.help_menu.stop()
        self.sharing.stop()
        self.feed.stop()
        self.routing.stop()
        for dialog in self.findChildren(QDialog):
            dialog.close()
        self.mayday.save()
        self.drafts.save()
        self.safety.stop()
        self.session.desk.close()
