"""One list of the set-up: its rows on the left, and the row in hand on the right."""

from functools import partial

from PySide6.QtWidgets import QLineEdit, QMenu

from stormdesk.app.setup.sheet import SetupList
from stormdesk.app.setup.workbook import contents_of, save_workbook
from stormdesk.commands.context import Context, Outcome
from stormdesk.model.errors import Refusal
from stormdesk.model.phrases import counted
from stormdesk.rules.dispatch.sorted_ids import SortKey
from stormdesk.ui.setup.form import Fields
from stormdesk.ui.setup.page import Services, SetupPage
from stormdesk.ui.shell.menus import add_item
from stormdesk.ui.widgets.basic import (
    Line,
    Pane,
    button,
    column,
    label,
    menu_button,
    offer,
    row,
    scrolling,
    set_caption,
)
from stormdesk.ui.widgets.dialogs import pick_destination
from stormdesk.ui.widgets.row_list import Headings, RowList
from stormdesk.ui.widgets.rows import Cell, ListRow

_TONES = {
    "Off": "dim",
    "built in": "dim",
    "the rules": "dim",
    "kept out": "dim",
    "no place": "warn",
    "? RANK": "unknown",
}


class ListPage(SetupPage):
    def __init__(self, services: Services, sheet: SetupList) -> None:
        super().__init__(services)
        self.sheet = sheet
        self.key = ""  # of the row in the form; empty for a new one
        self._source: object = None
        self._index: dict[str, str] = {}
        self._order: list[SortKey] = []
        self.search = QLineEdit(placeholderText="Search", clearButtonEnabled=True)
        self.search.setAccessibleName(f"Search {sheet.kind.title.lower()}")
        self.rows = RowList(sheet.kind.title, sheet.columns, self._row)
        self.count, self.heading = Line("How many"), label(style="title", wrap=True)
        self.form, self.note = Fields(sheet.fields, lambda: self.session.board), label(wrap=True)
        self._save, self._cancel = button("Save", self.save, "accent"), button("Cancel", self._put_back)
        self._remove = button("Remove", self.remove)
        self._lay_out()
        self.search.textChanged.connect(self._sift)
        self.search.returnPressed.connect(self.rows.enter)
        self.rows.picked.connect(self._on_picked)
        self.rows.opened.connect(self.form.take_keyboard)
        self.form.entered.connect(self.save)
        self.form.edited.connect(self._offer_buttons)

    def _lay_out(self) -> None:
        sheet, left, right = self.sheet, Pane(), Pane()
        adding = [button(f"+ New {sheet.kind.noun}", self.add)] if sheet.can_add else []
        importing = button(
            "Import…", partial(self.services.import_, sheet.kind.name), about="From a spreadsheet or CSV file"
        )
        tools = row(self.search, self.count, *adding, importing, menu_button("Spreadsheet", self._fill_menu))
        left.lay_out(tools, Headings(self.rows), self.rows)
        buttons = row(self._save, self._cancel, None, self._remove)
        right.lay_out(
            row(self.heading, margin=4),
            scrolling(column(self.form, None, margin=6)),
            column(self.note, buttons, margin=6),
        )
        body = row(left, right)
        body.setStretch(0, 5)
        body.setStretch(1, 3)
        self.setLayout(layout := column(label(sheet.about, wrap=True), body))
        layout.setStretch(1, 1)

    def refresh(self) -> None:
        board, sheet = self.session.board, self.sheet
        source = sheet.version(board)
        if source is None or source is not self._source:
            self._source, self._index = source, sheet.index(board)
            self._order = sorted((sheet.sort_key(board, key, words), key) for key, words in self._index.items())
            self._sift()
        if self.key in self._index or (not self.key and sheet.can_add):
            self._show(self.key, keep_changes=True)
        else:
            if self.form.changes():
                self.services.say(f"The {sheet.kind.noun} that you were changing has been removed.", "warn")
            self._show("" if sheet.can_add or not self._order else self._order[0][-1])

    def _sift(self) -> None:
        found = self._order
        for word in self.search.text().casefold().split():
            found = [each for each in found if word in self._index[each[-1]]]
        none_yet = f"No {self.sheet.kind.noun}s yet. Type the first on the right, or press Import."
        self.rows.empty_words = "Nothing matches the search." if self._order else none_yet
        self.rows.reset_to(found)
        self.rows.refresh()
        self.count.say(
            f"{len(found):,} of " * (len(found) < len(self._order)) + counted(len(self._order), self.sheet.kind.noun)
        )

    def _row(self, key: str) -> ListRow:
        try:
            first, *others = self.sheet.shown(self.session.board, key)
        except KeyError:  # it went while the page was out of sight
            return ListRow()
        return ListRow((Cell(first), *(Cell(text, _TONES.get(text, "text")) for text in others)))

    def _show(self, key: str, keep_changes: bool = False) -> None:
        board, sheet = self.session.board, self.sheet
        self.key = key
        self.rows.select(key)
        self.heading.setText(sheet.shown(board, key)[0][:120] if key else f"New {sheet.kind.noun}")
        self.note.setText(sheet.note(board, key))
        removal = sheet.remove_caption(board, key) if key else ""
        set_caption(self._remove, removal or "Remove")
        self._remove.setVisible(bool(removal))
        set_caption(self._save, "Save" if key else "Add")
        self.form.fill(sheet.values(board, key) if key else {}, sheet.editable_fields(board, key), keep_changes)

    def _offer_buttons(self) -> None:
        for each in (self._save, self._cancel):
            offer(each, enabled=bool(self.form.changes()))

    def _put_back(self) -> None:
        self._show(self.key)
        self.services.say("", "dim")

    def _on_picked(self, key: str) -> None:
        if key != self.key:
            self._show(key if key in self._index else "") if self.leave() else self.rows.select(self.key)

    def add(self) -> None:
        if self.leave():
            self._show("")
            self.form.take_keyboard()

    def leave(self) -> bool:
        return not self.form.changes() or self._write()

    def save(self) -> None:
        """After a new row the form is ready for the next, so a roster can be typed straight through."""
        adding = not self.key
        if self.form.changes() and self._write() and adding:
            self.form.take_keyboard()

    def _write(self) -> bool:
        key, changes, before = self.key, self.form.changes(), self._index.keys()

        def plan(ctx: Context) -> Outcome:
            blank = dict.fromkeys(self.form.inputs, "")
            return self.sheet.save(ctx, key, blank | self._standing(ctx, key) | changes)

        if not self.services.attempt(lambda: self.session.desk.write(plan)):
            return False
        self.refresh()
        saved = key if key in self._index else min(self._index.keys() - before, default="")
        self.rows.select(saved, scroll=not key)  # a row that has moved must not take the list away with it
        self._show(saved if key else "")
        return True

    def _standing(self, ctx: Context, key: str) -> dict[str, str]:
        try:
            return self.sheet.values(ctx.board, key) if key else {}
        except KeyError:
            raise Refusal(f"That {self.sheet.kind.noun} has just been removed at another desk.") from None

    def remove(self) -> None:
        key = self.key

        def plan(ctx: Context) -> Outcome:
            self._standing(ctx, key)
            return self.sheet.remove(ctx, key)

        if self.services.attempt(lambda: self.session.desk.write(plan)):
            self._show(self.key)

    def _fill_menu(self, menu: QMenu) -> None:
        add_item(menu, "Save a blank one to fill in…", partial(self._save_spreadsheet, True))
        add_item(menu, "Save this list…", partial(self._save_spreadsheet, False))

    def _save_spreadsheet(self, blank: bool) -> None:
        name = f"{self.sheet.kind.title}{', blank' * blank}.xlsx"
        if self.leave() and (out := pick_destination(self, "Save the spreadsheet", name, "Spreadsheets (*.xlsx)")):
            out = out if out.suffix else out.with_suffix(".xlsx")
            contents = contents_of(self.sheet, self.session.board, blank)
            done = f"✓ Saved {out}. {'Fill it in' if blank else 'Change it'}, then press Import."
            work = partial(save_workbook, contents, out, self.session.desk.path)
            self.services.jobs.run("Writing the spreadsheet", work, lambda _: self.services.say(done, "good"))
