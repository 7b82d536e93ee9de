"""The list of the operation's sources, with what can be done about each."""

from functools import partial

from msgspec.structs import replace
from PySide6.QtWidgets import QMenu, QPlainTextEdit, QWidget

from stormdesk.app.sources.kinds import KINDS
from stormdesk.app.sources.reader import Look
from stormdesk.app.sources.running import Standing
from stormdesk.app.sources.settings import pause_source, remove_source, save_source, with_earlier_pages
from stormdesk.model.phrases import counted
from stormdesk.model.sources.facts import FOLDER, SourceSettings
from stormdesk.ui.shell.session import Session
from stormdesk.ui.sources.form import SourceForm
from stormdesk.ui.sources.watcher import SourceWatcher
from stormdesk.ui.widgets.basic import add_item, button, column, label, menu_button, offer, row, set_caption
from stormdesk.ui.widgets.dialogs import ManyButtons
from stormdesk.ui.widgets.row_list import Headings, RowList
from stormdesk.ui.widgets.theme import look
from stormdesk.views.rows import Cell, ListColumn, ListRow

_COLUMNS = (ListColumn("Source", share=2), ListColumn("Where", share=4), ListColumn("State", share=4))
_MOST_STRANGERS = 20


class SourcesDialog(ManyButtons):
    """A dialog that lists the sources, and adds, changes, pauses and removes them."""

    def __init__(self, session: Session, watcher: SourceWatcher, parent: QWidget) -> None:
        super().__init__("Sources of calls", parent)
        self._session = session
        self._watcher = watcher
        self._standings: dict[str, Standing] = {}

        self.sources = RowList("Sources", _COLUMNS, self._row)
        self.sources.empty_words = "No source is set up. Add one below."
        self.sources.picked.connect(self._show_selected)
        self.sources.opened.connect(self._edit)
        self.details = QPlainTextEdit(readOnly=True)
        self.details.setAccessibleName("About the source")
        self.details.setTabChangesFocus(True)
        self.edit = button("Edit or test…", self._edit)
        self.switch = button("Pause", self._switch)
        self.try_now = button("Try now", self._try_now)
        self.remove = button("Remove", self._remove)
        self.earlier = button("Take earlier mail", self._take_earlier)
        self.strangers = menu_button("Take mail from", self._fill_strangers)
        self._lay_out()
        watcher.reported.connect(self._refresh)
        watcher.refresh()
        self._refresh()

    def _lay_out(self) -> None:
        adding = [button(f"{kind.title}…", partial(self._add, name)) for name, kind in KINDS.items()]
        actions = row(self.edit, self.switch, self.try_now, self.earlier, self.strangers, None, self.remove)
        last = row(label("Add:"), *adding, None, button("Close", self.reject))
        listing = column(Headings(self.sources), self.sources, gap=0)
        self.setLayout(column(listing, self.details, actions, last, margin=14, gap=8))
        self.resize(look.px(60), look.px(28))

    @property
    def _selected(self) -> Standing | None:
        return self._standings.get(self.sources.selected)

    @property
    def _last_look(self) -> Look | None:
        source = self._watcher.running.live.get(self.sources.selected)
        return source.health.last_look if source else None

    def _row(self, source_id: str) -> ListRow:
        standing = self._standings.get(source_id)
        if standing is None:
            return ListRow()
        state = Cell(standing.state, "text" if standing.is_read else "dim")
        if standing.trouble:
            state = Cell(f"! {standing.state}", "warn", bold=True)
        return ListRow((Cell(standing.settings.name, bold=True), Cell(standing.settings.address), state))

    def _refresh(self) -> None:
        before = list(self._standings)
        self._standings = {standing.settings.id: standing for standing in self._watcher.standings()}
        if list(self._standings) != before:
            self.sources.reset_to([(place, source_id) for place, source_id in enumerate(self._standings)])
            added = [source_id for source_id in self._standings if source_id not in before]
            troubled = [source_id for source_id in added if self._standings[source_id].trouble]
            if added or self._selected is None:
                self.sources.select(next(iter(troubled or added or self._standings), ""))
        self.sources.refresh()
        self._show_selected()

    def _show_selected(self) -> None:
        standing = self._selected
        last_look = self._last_look
        is_known = standing is not None and standing.settings.kind in KINDS
        is_read = standing is not None and standing.is_read
        offer(self.edit, is_known)
        offer(self.switch, is_known)
        offer(self.remove, standing is not None)
        set_caption(self.switch, "Pause" if is_read else "Start")
        offer(self.try_now, shown=standing is not None and is_read and bool(standing.trouble))
        is_a_folder = standing is not None and standing.settings.kind == FOLDER
        set_caption(self.earlier, "Take earlier pages" if is_a_folder else "Take earlier mail")
        offer(self.earlier, shown=bool(last_look and last_look.earlier))
        offer(self.strangers, shown=bool(last_look and last_look.strangers))
        details = "\n".join(_detail_lines(standing, last_look))
        if details != self.details.toPlainText():
            self.details.setPlainText(details)

    def _add(self, kind: str) -> None:
        SourceForm(self._session, self._watcher, SourceSettings("", kind, "", ""), self).show()

    def _edit(self) -> None:
        if self._selected and self._selected.settings.kind in KINDS:
            SourceForm(self._session, self._watcher, self._selected.settings, self).show()

    def _switch(self) -> None:
        standing = self._selected
        if standing and standing.is_read:
            self._session.attempt(lambda: pause_source(self._session.desk, standing.settings))
            self._watcher.refresh()
        elif standing:
            self._save(replace(standing.settings, paused=False))

    def _try_now(self) -> None:
        source = self._watcher.running.live.get(self.sources.selected)
        if source:
            source.try_now()
            self._watcher.refresh()

    def _remove(self) -> None:
        standing = self._selected
        if standing:
            self._session.attempt(lambda: remove_source(self._session.desk, standing.settings))
            self._watcher.refresh()

    def _take_earlier(self) -> None:
        if self._selected:
            self._save(with_earlier_pages(self._selected.settings))

    def _fill_strangers(self, menu: QMenu) -> None:
        standing = self._selected
        if standing is None or self._last_look is None:
            return
        settings = standing.settings
        for sender in _commonest_strangers(self._last_look):
            if "@" in sender:
                add_item(menu, sender, partial(self._save, replace(settings, senders=(*settings.senders, sender))))

    def _save(self, settings: SourceSettings) -> None:
        if self._session.attempt(lambda: save_source(self._session.desk, settings)):
            self._watcher.restart(settings.id)


def _commonest_strangers(last_look: Look) -> list[str]:
    return sorted(last_look.strangers, key=lambda sender: -last_look.strangers[sender])[:_MOST_STRANGERS]


def _detail_lines(standing: Standing | None, last_look: Look | None) -> list[str]:
    if standing is None:
        return ["Calls arrive by themselves from a file or folder that CAD exports to, a mailbox or a web address."]
    lines = [standing.trouble, standing.settings.address]
    if standing.settings.senders:
        lines.append(f"Takes mail from {', '.join(standing.settings.senders)}")
    if last_look:
        lines += [*last_look.faults[1:], *last_look.warnings]
        for sender in _commonest_strangers(last_look):
            lines.append(f"Not taken: {counted(last_look.strangers[sender], 'message')} from {sender}")
    return list(filter(None, lines))
