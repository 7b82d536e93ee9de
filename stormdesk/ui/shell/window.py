"""The main window. It only wires the parts together."""

from functools import cached_property, partial
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import Qt, QTimer, Signal
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent, QKeyEvent, QResizeEvent
from PySide6.QtWidgets import QApplication, QDialog, QMainWindow, QMenu, QPushButton, QWidget

from stormdesk.commands.declaration import Request
from stormdesk.desk import Desk
from stormdesk.ui.shell.bar import CommandBar
from stormdesk.ui.shell.layout import Divider, LayoutKeeper
from stormdesk.ui.shell.menu_bar import MenuBar, view_items
from stormdesk.ui.shell.menus import QUIT, fill_menu, keyed
from stormdesk.ui.shell.prefs import has_drafts
from stormdesk.ui.shell.routing import Routing
from stormdesk.ui.shell.session import Session
from stormdesk.ui.shell.side import SidePane
from stormdesk.ui.shell.startup import Startup
from stormdesk.ui.shell.strip import StatusStrip
from stormdesk.ui.shell.styling import Styling
from stormdesk.ui.shell.views import Views
from stormdesk.ui.storm.due import DueBox
from stormdesk.ui.storm.mayday import MaydayBand
from stormdesk.ui.storm.view import STACK_SHARE
from stormdesk.ui.widgets.basic import ENTER, GAP, column, menu_button, splitter
from stormdesk.views.storm.due.actions import mayday_step_comes_first

if TYPE_CHECKING:
    from stormdesk.model.review.finding import Evidence
    from stormdesk.ui.shell.services import Services

_BOARD_SHARE = 67  # percent of the window's width


class MainWindow(QMainWindow):
    """One open operation. Only what the first paint shows is built at once; `startup` does the rest just after."""

    another_wanted = Signal()  # a new, an earlier or a practice operation
    another_ready = Signal(object)  # the path of an operation just joined or restored

    def __init__(self, desk: Desk) -> None:
        """The window closes the desk when it is closed."""
        super().__init__()
        desk.board.repeats_can_wait = True  # until `find_repeats`
        self.session = Session(desk, self)
        self.routing = Routing(self.session, self)  # before any pane, so that none routes on this thread
        self.strip = StatusStrip(self.session, self.declare_mayday)
        self.bar = CommandBar(self.session)
        self.views = Views(self.session, self.routing, self._fill_incident_reports, *self._tools(), report=self._report)
        self.due = DueBox(self.session)
        self.side = SidePane(self.session)
        self.mayday = MaydayBand(self.session)
        self.styling = Styling(self.session, self)
        self.timer = QTimer(self, interval=1000, timerType=Qt.TimerType.PreciseTimer)
        self._menus = MenuBar(self.menuBar(), before_opening=self._start_services)
        self._lay_out()
        # Packing comes first, so that the other steps use the memory that it frees.
        later = [desk.journal.pack, self._start_services, self.session.check_file, self.session.find_repeats]
        warm_ups = [self.session.prepare_triage, self.session.prepare_places, self.session.prepare_radio_talk]
        self.startup = Startup(self, later, warm_ups)
        self._connect()
        self._show_name()
        self.bar.line.setFocus()
        setup = self.session.op.setup
        # A drill's hint belongs in the first paint, and unentered text must be back before more is typed.
        if setup.drill or has_drafts(setup.id):
            self._start_services()

    @cached_property
    def services(self) -> "Services":
        from stormdesk.ui.shell.services import Services

        services = Services(self.session, self, self.strip, self.bar, self.side, self._show_actions)
        for banner in services.banners:
            self._banners.addWidget(banner)
        self._board.insertWidget(0, services.unsaved_mayday)
        services.mayday_key.pressed.connect(self.declare_mayday)
        services.unsaved_mayday.ended.connect(self._after_unsaved_mayday)
        services.sharing.joined.connect(self.another_ready)
        services.backups.restored.connect(self.another_ready)
        self._fill_menus(services)
        self.bar.start_previews()
        self.side.start()
        self.views.storm.rearranged.connect(self._use_empty_call_pane)
        self._use_empty_call_pane()
        return services

    def _start_services(self) -> object:
        return self.services

    def _tools(self) -> list[QWidget]:
        return [
            menu_button("Import", lambda menu: fill_menu(menu, self.services.files.import_items(), keys=False)),
            menu_button("Reports", lambda menu: fill_menu(menu, self.services.files.report_items(), keys=False)),
        ]

    def _lay_out(self) -> None:
        due_share = self._due_share()
        self.views.setMinimumHeight(1)  # on a small screen the board gives way, and never covers a Mayday
        self._board = column(self.mayday, self.views, gap=GAP)
        left = QWidget()
        left.setLayout(self._board)
        right = splitter(Qt.Orientation.Vertical, (self.due, due_share), (self.side, 100 - due_share))
        body = splitter(Qt.Orientation.Horizontal, (left, _BOARD_SHARE), (right, 100 - _BOARD_SHARE))

        self._banners = column(gap=GAP)
        layout = column(self.strip, self._banners, body, self.bar, gap=GAP)
        layout.setContentsMargins(6, 2, 6, 2)
        layout.setStretchFactor(body, 1)
        page = QWidget()
        self.setCentralWidget(page)
        page.setLayout(layout)
        self.setAcceptDrops(True)
        self.setMinimumSize(960, 560)  # stated, so that no long name can push the window off the screen

        storm = self.views.storm
        dividers = {
            "board": Divider(body, usual=_BOARD_SHARE, least=50, most=80),
            "due": Divider(right, usual=due_share, least=22, most=75),
            "stack": Divider(storm.divider, usual=STACK_SHARE, least=25, most=85, swapped=self._finished_is_shown),
        }
        self.keeper = LayoutKeeper(self, dividers)
        self._hold_stack_divider()

    def _hold_stack_divider(self) -> None:
        self.views.storm.hold_divider(self.keeper.share_of("stack"))

    def _use_empty_call_pane(self) -> None:
        self.side.panel.list_working_calls(self.views.storm.hides_working_calls)

    def _finished_is_shown(self) -> bool:
        return self.views.storm.working.shows_finished

    def _due_share(self) -> int:
        """The Due pane's percentage of the height. A desk that dispatches has more to say."""
        return 43 if self.session.op.policy.is_on("dispatch-script") else 41

    def _connect(self) -> None:
        self.timer.timeout.connect(self.session.tick)
        self.keeper.settled.connect(self.styling.fit)
        self.keeper.dividers_moved.connect(self._hold_stack_divider)
        self.session.about_to_act.connect(self.startup.get_ready_to_act)
        self.session.saving_restored.connect(self.mayday.save, Qt.ConnectionType.QueuedConnection)
        self.session.changed.connect(self._show_name)
        self.session.changed.connect(lambda: self.keeper.set_usual("due", self._due_share()))
        self.session.mayday_wanted.connect(self.declare_mayday)
        self.side.form_closed.connect(self.bar.line.setFocus)
        self.views.replay_wanted.connect(self._replay)
        self.due.mayday_picked.connect(self.mayday.turn_to)
        self.mayday.ended.connect(self.bar.line.setFocus)

    def _fill_menus(self, services: "Services") -> None:
        menus = self._menus
        menus.add("File", [("New, open or drill…", "Ctrl+O", self.another_wanted.emit), *services.file_items()])
        menus.add("File", [None, ("Quit", QUIT, self.close)])
        menus.add("Set-up", services.setup_items())
        menus.add("Reports", services.files.report_items())
        menus.add_commands(self.session, self.declare_mayday)
        replay = partial(self._replay, None)
        menus.add("View", view_items(self.views, self.bar, self.due, self.side, deal=self._deal, replay=replay))
        stack_tools = self.views.storm.stack.tools
        menus.add("View", [None, keyed("Stack by priority, street or town", stack_tools.next_order)])
        menus.add("View", [None, *self.styling.items(), ("Reset the layout", "", self.keeper.reset)])
        menus.add("View", [None, ("Wall display", "", services.help_menu.show_wall)])
        menus.add("Help", services.help_menu.help_items())

    def declare_mayday(self) -> None:
        """Record a Mayday before anything else. Pressed again, the key only returns to the one in force."""
        unsaved = self.services.unsaved_mayday
        if not self.session.op.maydays_in_force() and not unsaved.pending:
            self.session.do("mayday")
        self.services.mayday_key.clear_the_way()
        if unsaved.pending:
            unsaved.enter()
        else:
            self.mayday.enter()

    def _after_unsaved_mayday(self, recorded: Request | None) -> None:
        """Move the keyboard on from the unsaved Mayday's band, which has been recorded or discarded."""
        unsaved = self.services.unsaved_mayday
        if recorded:
            if self.session.request_in(self.bar.line.text()) == recorded:
                self.bar.line.setText("")
            if unsaved.hand_over(self.mayday.fields):
                return
        if unsaved.isAncestorOf(self.focusWidget()):
            self.bar.line.setFocus()

    def _deal(self) -> None:
        """Deal with a Mayday's next step, or with the duty in hand."""
        if mayday_step_comes_first(mayday_has_a_step=self.mayday.has_a_step, selected_line=self.due.duties.selected):
            if self.due.try_key_press("mayday"):
                self.mayday.next_step()
        else:
            self.due.deal()

    def _fill_incident_reports(self, menu: QMenu) -> None:
        self.services.files.fill_incident_reports(menu)

    def _report(self, kind: str) -> None:
        self.services.files.report(kind)

    def _show_actions(self) -> None:
        self.views.go("Review", lambda: self.views.review.show_actions())

    def _replay(self, evidence: "Evidence | None") -> None:
        from stormdesk.ui.review.replay import show_replay

        show_replay(self.session, self, evidence)

    def _show_name(self) -> None:
        setup = self.session.op.setup
        name = setup.name.replace("[*]", "[*][*]")  # Qt takes a lone [*] for its "modified" mark
        title = f"{name} – StormDesk"
        if setup.drill:
            title = f"DRILL: {title}"
        if self.windowTitle() != title:
            self.setWindowTitle(title)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """Keys that nothing else wanted. Typing, wherever it starts, goes to the command bar."""
        line = self.bar.line
        focused = self.focusWidget()
        is_typing = event.text().strip() and event.text().isprintable()
        if event.key() == Qt.Key.Key_Escape:
            if focused is line:
                self._escape_in_the_bar()
            elif focused is self.views.search:
                self.views.show_all()
            line.setFocus()
            self.side.leave()
        elif event.key() in ENTER and isinstance(focused, QPushButton):
            focused.click()
        elif is_typing and focused is not line:
            line.setFocus()
            line.end(False)
            QApplication.sendEvent(line, event)

    def _escape_in_the_bar(self) -> None:
        """With no line to clear and no question to drop, Escape lets go of several selected calls."""
        if not self.bar.line.text() and not self.session.choices:
            self.session.selection.clear()
        self.bar.line.put_aside()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self.mayday.restyle()  # its height follows the window's

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        event.setAccepted(any(url.isLocalFile() for url in event.mimeData().urls()))

    def dropEvent(self, event: QDropEvent) -> None:
        self.services.files.import_dropped(Path(event.mimeData().urls()[0].toLocalFile()))

    def closeEvent(self, event: QCloseEvent) -> None:
        services = self.services
        self.startup.stop()
        self.timer.stop()
        self.keeper.stop()
        services.stop()
        self.routing.stop()
        for dialog in self.findChildren(QDialog):
            dialog.close()
        self.mayday.save()
        services.drafts.save()
        services.backups.stop()
        self.session.desk.save_snapshot()
        self.session.desk.close()
