"""The Log view: every entry, newest first, with who made it. Undone ones stay, struck through."""

from collections.abc import Callable
from functools import partial

from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QPlainTextEdit

from stormdesk.model.calls.facts import CallFact, Corrected, Staged, Taken
from stormdesk.model.district.facts import PostureFact, StormFact
from stormdesk.model.entry import FEED, Entry
from stormdesk.model.journal_facts import ClockShifted, Logged, Retimed, Undone
from stormdesk.model.marks.facts import MaydayMarked
from stormdesk.model.narration import narrate
from stormdesk.model.operation import Change
from stormdesk.model.phrases import joined
from stormdesk.model.times import clock_text
from stormdesk.model.units.facts import UnitFact
from stormdesk.rules.dispatch.sorted_ids import SortKey
from stormdesk.ui.shell.session import Session
from stormdesk.ui.storm.calls.filter import has_words
from stormdesk.ui.widgets.basic import Line, Pane, button, label, offer, row
from stormdesk.ui.widgets.row_list import Headings, RowList
from stormdesk.ui.widgets.rows import Cell, ListColumn, ListRow
from stormdesk.ui.widgets.theme import look

EVERYTHING, ONE_CALL = "All entries", "The selected call"
_CORRECTIONS = (Undone, Retimed, ClockShifted)
LOG_FILTERS: dict[str, Callable[[Entry], bool]] = {
    EVERYTHING: lambda entry: True,
    ONE_CALL: lambda entry: True,
    "Typed by a person": lambda entry: not entry.via,
    "Imported, or from CAD": lambda entry: bool(entry.via),
    "Calls and notes": lambda e: isinstance(e.fact, CallFact) and not isinstance(e.fact, Staged),
    "Units": lambda entry: isinstance(entry.fact, UnitFact | Staged),
    "Storm status, remarks": lambda entry: isinstance(entry.fact, StormFact | Logged | PostureFact),
    "Maydays": lambda entry: isinstance(entry.fact, MaydayMarked),
    "Corrections": lambda entry: isinstance(entry.fact, (*_CORRECTIONS, Corrected)),
}
_COLUMNS = (ListColumn("Happened", 7.8), ListColumn("Entry", share=4), ListColumn("Entered by", share=1.2))


class LogView(Pane):
    """While it is out of sight it does no work, and it catches up when shown."""

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session, self._search, self._kind, self._stale = session, "", EVERYTHING, True
        self._one_call = ""
        self.entries = RowList("Log", _COLUMNS, self._row)
        self.entries.empty_words = "No entry matches the search or filter."
        self.count = Line("Entries shown")
        self.detail = QPlainTextEdit(readOnly=True, placeholderText="Select an entry to read all of it.")
        self.detail.setAccessibleName("Selected entry")
        self.detail.setTabChangesFocus(True)
        self.retime = button("Correct its time…", self._retime)
        remark = button("Write in the log…", partial(session.ask, "log"))
        heading = row(label("Log", "title"), self.count, self.retime, remark, gap=8)
        self.lay_out(heading, Headings(self.entries), self.entries, row(self.detail, margin=4))
        self.entries.picked.connect(self._pick)
        self.entries.opened.connect(self._retime)
        session.changed.connect(self._on_change)
        session.selected.connect(self._on_select)
        self.restyle()

    def restyle(self) -> None:
        self.detail.setFixedHeight(look.px(5))

    def set_filter(self, search: str, kind: str) -> None:
        self._search, self._kind = search.strip(), kind
        self.entries.scrollToTop()
        self._on_change(None)

    def showEvent(self, event: QShowEvent) -> None:
        if self._stale:
            self._on_change(None)

    def _on_select(self) -> None:
        if self._kind == ONE_CALL and self._one_call != self._session.call_id:
            self._on_change(None)

    def _on_change(self, change: Change | None) -> None:
        self._stale = not self.isVisible()
        if self._stale:
            return
        ledger, self._one_call = self._session.op.ledger, self._session.call_id
        if change is None or any(isinstance(entry.fact, ClockShifted) for entry in change.entries):
            self.entries.reset_to([key for entry in ledger.entries if (key := self._place(entry))])
        else:
            touched = self._with_targets(change.entries)
            self.entries.put({entry.id: self._place(entry) for entry in touched})
        self.entries.refresh()
        shown, total = len(self.entries), len(ledger.entries)
        self.count.say(
            *((f"{total:,} entries", "dim") if shown == total else (f"{shown:,} of {total:,} shown", "warn"))
        )
        self._show_detail()

    def _with_targets(self, entries: list[Entry]) -> list[Entry]:
        ledger = self._session.op.ledger
        targets = [target for entry in entries for target in ledger.targets(entry) if target.clock < entry.clock]
        return entries + (self._with_targets(targets) if targets else [])

    def _place(self, entry: Entry) -> SortKey | None:
        op = self._session.op
        if op.until and op.ledger.corrected(entry).at > op.until:
            return None
        if not LOG_FILTERS[self._kind](entry) or (self._kind == ONE_CALL and not self._is_of_the_call(entry)):
            return None
        if self._search and not has_words(f"{narrate(entry, op)} {entry.operator} {entry.station}", self._search):
            return None
        return -op.ledger.corrected(entry).at.timestamp(), -entry.clock, entry.id

    def _is_of_the_call(self, entry: Entry) -> bool:
        op = self._session.op
        about = (entry, *op.ledger.targets(entry)) if isinstance(entry.fact, _CORRECTIONS[:2]) else (entry,)
        calls = (name for each in about for sort, name in each.fact.subjects() if sort == "call")
        return op.canonical(self._one_call) in map(op.canonical, calls)

    def _entry(self, entry_id: str) -> Entry | None:
        ledger = self._session.op.ledger
        return ledger.corrected(entry) if (entry := ledger.find(entry_id)) else None

    def _row(self, entry_id: str) -> ListRow:
        if (entry := self._entry(entry_id)) is None:
            return ListRow()
        op = self._session.op
        undone = op.ledger.undone_by(entry) is not None
        later = f"at {self._session.time(entry.recorded)}" if entry.at != entry.recorded and not entry.via else ""
        heavy = isinstance(entry.fact, Taken | StormFact | MaydayMarked)
        cells = (
            Cell(self._when(entry), "dim"),
            Cell(narrate(entry, op), "dim" if undone else "text", heavy, tag="UNDONE" if undone else ""),
            Cell(
                "CAD feed" if entry.via == FEED else joined(entry.operator, entry.via or later or entry.station), "dim"
            ),
        )
        return ListRow(cells, struck=undone)

    def _when(self, entry: Entry) -> str:
        """Seconds give way to the year, where one is needed."""
        now = self._session.now()
        return clock_text(entry.at, self._session.op.zone, now, seconds=entry.at.year == now.year)

    def _pick(self, entry_id: str) -> None:
        self._show_detail()
        if (entry := self._entry(entry_id)) and isinstance(entry.fact, CallFact) and self._kind != ONE_CALL:
            self._session.select_call(entry.fact.call)

    def _show_detail(self) -> None:
        entry, op = self._entry(self.entries.selected), self._session.op
        offer(self.retime, bool(entry and entry.fact.subjects()))
        if entry:
            undo = op.ledger.undone_by(entry)
            who = f"Entered {clock_text(entry.recorded, op.zone, seconds=True)} by {entry.operator} on {entry.station}"
            struck = f"undone {self._session.time(undo.at)} by {undo.operator}" if undo else ""
            text = f"{narrate(entry, op)}\n{joined(who, entry.via, struck, f'entry {entry.id}')}"
            if text != self.detail.toPlainText():
                self.detail.setPlainText(text)

    def _retime(self) -> None:
        if self.entries.selected:
            self._session.ask("retime", entry=self.entries.selected)
