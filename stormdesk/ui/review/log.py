"""The Log view: every entry, newest first, with who made it."""

from functools import partial

from msgspec.structs import replace
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QPlainTextEdit

from stormdesk.model.entry import Entry
from stormdesk.model.operation import Change
from stormdesk.ui.shell.session import Session
from stormdesk.ui.widgets.actions import board_at
from stormdesk.ui.widgets.basic import Line, Pane, button, label, offer, row
from stormdesk.ui.widgets.row_list import Headings, RowList
from stormdesk.ui.widgets.theme import look
from stormdesk.views.rows import ListRow
from stormdesk.views.storm import log


class LogView(Pane):
    """The list of entries, over the whole text of the selected one. It does no work while it is out of sight."""

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self._filter = log.LogFilter()
        self._stale = True
        self.entries = RowList("Log", log.COLUMNS, self._row)
        self.entries.empty_words = "No entry matches the search or filter."
        self.count = Line("Entries shown")
        self.detail = QPlainTextEdit(readOnly=True, placeholderText="Select an entry to read all of it.")
        self.detail.setAccessibleName("Selected entry")
        self.detail.setTabChangesFocus(True)
        self.retime = button("Correct its time…", self._ask_to_retime)
        remark = button("Write in the log…", partial(session.ask, "log"))
        heading = row(label("Log", "title"), self.count, self.retime, remark, gap=8)
        self.lay_out(heading, Headings(self.entries), self.entries, row(self.detail, margin=4))
        self.entries.picked.connect(self._pick)
        self.entries.opened.connect(self._ask_to_retime)
        session.changed.connect(self._on_change)
        session.selected.connect(self._on_select)
        self.restyle()

    def restyle(self) -> None:
        self.detail.setFixedHeight(look.px(5))

    def set_filter(self, search: str, kind: str) -> None:
        self._filter = log.LogFilter(search.strip(), kind)
        self.entries.scrollToTop()
        self._on_change(None)

    def showEvent(self, event: QShowEvent) -> None:
        if self._stale:
            self._on_change(None)

    def _on_select(self) -> None:
        if self._filter.kind == log.ONE_CALL and self._filter.call != self._session.call_id:
            self._on_change(None)

    def _on_change(self, change: Change | None) -> None:
        self._stale = not self.isVisible()
        if self._stale:
            return
        op = self._session.op
        self._filter = replace(self._filter, call=self._session.call_id)
        if change is None or log.moves_every_entry(change.entries):
            keys = (self._filter.sort_key(entry, op) for entry in op.ledger.entries)
            self.entries.reset_to([key for key in keys if key])
        else:
            touched = log.with_targets(change.entries, op)
            self.entries.put({entry.id: self._filter.sort_key(entry, op) for entry in touched})
        self.entries.refresh()
        count = log.log_count(len(self.entries), op)
        self.count.say(count.text, count.tone)
        self._show_detail()

    def _corrected(self, entry_id: str) -> Entry | None:
        ledger = self._session.op.ledger
        entry = ledger.find(entry_id)
        if not entry:
            return None
        return ledger.corrected(entry)

    def _row(self, entry_id: str) -> ListRow:
        entry = self._corrected(entry_id)
        if entry is None:
            return ListRow()
        return log.log_row(entry, board_at(self._session))

    def _pick(self, entry_id: str) -> None:
        self._show_detail()
        entry = self._corrected(entry_id)
        if entry and log.call_of(entry) and self._filter.kind != log.ONE_CALL:
            self._session.select_call(log.call_of(entry))

    def _show_detail(self) -> None:
        entry = self._corrected(self.entries.selected)
        offer(self.retime, enabled=entry is not None and log.can_be_retimed(entry))
        if entry:
            text = log.entry_details(entry, board_at(self._session))
            if text != self.detail.toPlainText():
                self.detail.setPlainText(text)

    def _ask_to_retime(self) -> None:
        if self.entries.selected:
            self._session.ask("retime", entry=self.entries.selected)
