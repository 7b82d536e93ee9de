"""The parts of the main window that the first paint does not show: backups, the hub, sources, help and banners."""

from collections.abc import Callable

from PySide6.QtWidgets import QMainWindow, QWidget

from stormdesk.system.awake import is_under_way
from stormdesk.ui.backup.controller import BackupController
from stormdesk.ui.backup.unsaved_mayday import UnsavedMayday
from stormdesk.ui.files.controller import Files
from stormdesk.ui.help.hints import Hints
from stormdesk.ui.messages.controller import MessagesController
from stormdesk.ui.review.carried_actions import CarriedActions
from stormdesk.ui.sharing.controller import SharingController
from stormdesk.ui.shell.awake import StayAwake
from stormdesk.ui.shell.bar import CommandBar
from stormdesk.ui.shell.drafts import DraftKeeper
from stormdesk.ui.shell.help_menu import HelpMenu
from stormdesk.ui.shell.mayday_key import MaydayKey
from stormdesk.ui.shell.menus import Item
from stormdesk.ui.shell.session import Session
from stormdesk.ui.shell.side import SidePane
from stormdesk.ui.shell.strip import StatusStrip
from stormdesk.ui.sources.watcher import SourceWatcher
from stormdesk.ui.widgets.banner import Banner
from stormdesk.ui.widgets.basic import tip


class Services:
    """What works behind the board, and speaks through a banner, a menu or the status strip."""

    def __init__(
        self,
        session: Session,
        window: QMainWindow,
        strip: StatusStrip,
        bar: CommandBar,
        side: SidePane,
        show_actions: Callable[[], object],
    ) -> None:
        self._session = session
        self._window = window
        self._strip = strip
        self.files = Files(session, window, self._open_sources)
        session.report_wanted.connect(self.files.report)
        session.page_wanted.connect(self._show_page)
        self.backups = BackupController(session, window)
        self.unsaved_mayday = UnsavedMayday(session)
        self.mayday_key = MaydayKey(session, window)
        self.drafts = DraftKeeper(session, bar.line, side, self.unsaved_mayday)
        self.feed_trouble = Banner("Feed trouble", "warn", "Dismiss")
        self.feed_trouble.offer("Sources…", self._open_sources)
        self.sources = SourceWatcher(session, window)
        self.sources.reported.connect(self._show_feed)
        self.sources.tallied.connect(strip.show_sources)
        strip.sources_wanted.connect(self._open_sources)
        self.messages = MessagesController(session, self.set_up_messages, window)
        self.carried = CarriedActions(session, show_actions)
        self.sharing = SharingController(session, strip, window)
        self.help_menu = HelpMenu(session, self.sharing.following, window)
        self.hints = Hints(session)
        self.may_sleep = Banner("Sleep", "dim", "Dismiss")
        self.awake = StayAwake(session, self._must_stay_awake, window)
        self.awake.failed.connect(self.may_sleep.say)

    @property
    def banners(self) -> list[QWidget]:
        """From the top of the window down."""
        troubles = [*self.backups.banners, self.feed_trouble, self.messages.trouble]
        return [*troubles, self.carried, self.sharing.banner, self.messages.reminder, self.may_sleep, self.hints]

    def _show_page(self, call_id: str) -> None:
        from stormdesk.ui.files.pointing_dialog import PointingDialog

        PointingDialog(self._session, self._window, self._session.op.calls[call_id]).show()

    def file_items(self) -> list[Item]:
        return [*self.sharing.items(), *self.backups.items(), None, *self.files.import_items()]

    def setup_items(self) -> list[Item]:
        first, *rest = self.files.setup_items()
        return [first, ("Messages: e-mail and texts…", "", self.set_up_messages), *rest]

    def set_up_messages(self) -> None:
        from stormdesk.ui.messages.dialog import MessagesDialog

        MessagesDialog(self._session, self.messages, self._window).show()

    def stop(self) -> None:
        """Stop all but the backups, whose last one is made once everything else has been saved."""
        self.awake.stop()
        self.help_menu.stop()
        self.sharing.stop()
        self.sources.stop()
        self.messages.stop()

    def _must_stay_awake(self) -> bool:
        return self.help_menu.wall is not None or is_under_way(self._session.op)

    def _open_sources(self) -> None:
        from stormdesk.ui.sources.dialog import SourcesDialog

        SourcesDialog(self._session, self.sources, self._window).show()

    def _show_feed(self, state: str, trouble: str) -> None:
        if trouble:
            self._strip.feed.say(f"! {state}", "warn")
        else:
            self._strip.feed.say(state, "dim")
        self._strip.sources.setToolTip(tip(state))
        self.feed_trouble.say(trouble)
