"""The Set-up page for one of the agency's lists, such as its units or its hospitals."""

from functools import partial

from PySide6.QtWidgets import QLineEdit, QMenu, QWidget

from stormdesk.app.setup.sheet import SetupList
from stormdesk.app.setup.workbook import contents_of, save_workbook
from stormdesk.commands.context import Context, Outcome
from stormdesk.model.errors import Refusal
from stormdesk.model.phrases import counted
from stormdesk.rules.dispatch.sorted_ids import SortKey
from stormdesk.ui.setup.form import RowForm
from stormdesk.ui.setup.grid_pane import GridPane
from stormdesk.ui.setup.page import PageServices, SetupPage, side_by_side
from stormdesk.ui.widgets.basic import (
    Line,
    Pane,
    add_item,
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
from stormdesk.views.rows import Cell, ListRow

_NEW_ROW = ""  # the key of a row that has not yet been saved
_LONGEST_HEADING = 120  # letters
# The tone of a cell that has exactly these words.
_TONES = {
    "Off": "dim",
    "built in": "dim",
    "the rules": "dim",
    "kept out": "dim",
    "no place": "warn",
    "? RANK": "unknown",
}


class ListPage(SetupPage):
    """A list's rows on the left, and on the right a form for the selected row or a new one."""

    def __init__(self, services: PageServices, sheet: SetupList) -> None:
        super().__init__(services)
        self.sheet = sheet
        self.key = _NEW_ROW  # of the row in the form
        self._noun = sheet.kind.noun
        self._version: object = None  # of the list, when its rows were last read
        self._index: dict[str, str] = {}  # the words that each row is found by
        self._order: list[SortKey] = []  # each row's place in the order, and its key

        self.search = QLineEdit(placeholderText="Search", clearButtonEnabled=True)
        self.search.setAccessibleName(f"Search {sheet.kind.title.lower()}")
        self.count = Line("How many")
        self.rows = RowList(sheet.kind.title, sheet.columns, self._list_row)

        self.heading = label(style="title", wrap=True)
        self.form = RowForm(sheet.fields, lambda: self.session.board)
        self.note = label(wrap=True)
        self._save = button("Save", self.save, tone="accent")
        self._cancel = button("Cancel", self._discard_changes)
        self._remove = button("Remove", self.remove)

        self._panes = QWidget()
        self._panes.setLayout(side_by_side(self._list_pane(), self._form_pane()))
        self.grid: GridPane | None = None  # takes the place of both panes, once it is asked for
        self._layout = column(label(sheet.about, wrap=True))
        self._layout.addWidget(self._panes, 1)
        self.setLayout(self._layout)

        self.search.textChanged.connect(self._apply_search)
        self.search.returnPressed.connect(self.rows.enter)
        self.rows.picked.connect(self._on_picked)
        self.rows.opened.connect(self.form.take_keyboard)
        self.form.entered.connect(self.save)
        self.form.edited.connect(self._offer_buttons)

    def _list_pane(self) -> Pane:
        tools = row(self.search, self.count)
        if self.sheet.can_add:
            tools.addWidget(button(f"+ New {self._noun}", self.add))
        if self.sheet.grid_fields:
            tools.addWidget(button("Type or paste many", self.open_grid, about="As a grid, like a spreadsheet"))
        import_list = partial(self.services.import_, self.sheet.kind.name)
        tools.addWidget(button("Import…", import_list, about="From a spreadsheet or CSV file"))
        tools.addWidget(menu_button("Spreadsheet", self._fill_spreadsheet_menu))
        pane = Pane()
        pane.lay_out(tools, Headings(self.rows), self.rows)
        return pane

    def _form_pane(self) -> Pane:
        buttons = row(self._save, self._cancel, None, self._remove)
        pane = Pane()
        pane.lay_out(
            row(self.heading, margin=4),
            scrolling(column(self.form, None, margin=6)),
            column(self.note, buttons, margin=6),
        )
        return pane

    def refresh(self) -> None:
        self._read_rows()
        adding = self.key == _NEW_ROW and self.sheet.can_add
        if adding or self.key in self._index:
            self._show_in_form(self.key, keep_changes=True)
            return
        if self.form.changes():
            self.services.say(f"The {self._noun} that you were changing has been removed.", "warn")
        if self.sheet.can_add or not self._order:
            self._show_in_form(_NEW_ROW)
        else:
            _, first_key = self._order[0]
            self._show_in_form(first_key)

    def leave(self) -> bool:
        if self.grid and not self.grid.leave():
            return False
        return not self.form.changes() or self._write()

    def open_grid(self) -> None:
        if not self.leave():
            return
        if self.grid is None:
            self.grid = GridPane(self.services, self.sheet)
            self.grid.ended.connect(self._close_grid)
            self._layout.addWidget(self.grid, 1)
        self._panes.hide()
        self.grid.show()
        self.grid.cells.setFocus()

    def _close_grid(self) -> None:
        if self.grid:
            self.grid.hide()
        self._panes.show()
        self.rows.setFocus()

    def add(self) -> None:
        if self.leave():
            self._show_in_form(_NEW_ROW)
            self.form.take_keyboard()

    def save(self) -> None:
        """After a new row the form is ready for the next, so a roster can be typed straight through."""
        if not self.form.changes():
            return
        adding = self.key == _NEW_ROW
        saved = self._write()
        if saved and adding:
            self.form.take_keyboard()

    def remove(self) -> None:
        key = self.key

        def decide(ctx: Context) -> Outcome:
            self._present_values(ctx, key)  # refuses if the row has gone already
            return self.sheet.remove(ctx, key)

        if self.services.attempt(lambda: self.session.desk.write(decide)):
            self._show_in_form(self.key)

    def _read_rows(self) -> None:
        """Index and sort the rows again, unless the list is known not to have changed."""
        board = self.session.board
        version = self.sheet.version(board)
        if version is not None and version == self._version:
            return
        self._version = version
        self._index = self.sheet.index(board)
        self._order = self.sheet.in_order(board, self._index)
        self._apply_search()

    def _apply_search(self) -> None:
        found = self._order
        for word in self.search.text().casefold().split():
            found = [(place, key) for place, key in found if word in self._index[key]]
        if self._order:
            self.rows.empty_words = "Nothing matches the search."
        elif self.sheet.grid_fields:
            self.rows.empty_words = f"No {self._noun}s yet. Type the first on the right, paste many, or press Import."
        else:
            self.rows.empty_words = f"No {self._noun}s yet. Type the first on the right, or press Import."
        self.rows.reset_to(found)
        self.rows.refresh()

        count = counted(len(self._order), self._noun)
        if len(found) < len(self._order):
            count = f"{len(found):,} of {count}"
        self.count.say(count)

    def _list_row(self, key: str) -> ListRow:
        try:
            first, *others = self.sheet.shown(self.session.board, key)
        except KeyError:  # the row was removed while the page was out of sight
            return ListRow()
        return ListRow((Cell(first), *(Cell(text, _TONES.get(text, "text")) for text in others)))

    def _show_in_form(self, key: str, keep_changes: bool = False) -> None:
        board = self.session.board
        sheet = self.sheet
        self.key = key
        self.rows.select(key)
        if key == _NEW_ROW:
            heading = f"New {self._noun}"
            save_caption = "Add"
            remove_caption = ""
            values = {}
        else:
            heading = sheet.shown(board, key)[0][:_LONGEST_HEADING]
            save_caption = "Save"
            remove_caption = sheet.remove_caption(board, key)
            values = sheet.values(board, key)
        self.heading.setText(heading)
        self.note.setText(sheet.note(board, key))
        set_caption(self._save, save_caption)
        set_caption(self._remove, remove_caption or "Remove")
        self._remove.setVisible(bool(remove_caption))
        self.form.fill(values, sheet.editable_fields(board, key), keep_changes)

    def _offer_buttons(self) -> None:
        changed = bool(self.form.changes())
        offer(self._save, enabled=changed)
        offer(self._cancel, enabled=changed)

    def _discard_changes(self) -> None:
        self._show_in_form(self.key)
        self.services.say("", "dim")

    def _on_picked(self, key: str) -> None:
        """Save the row in the form before turning to another. If that is refused, the selection goes back."""
        if key == self.key:
            return
        if not self.leave():
            self.rows.select(self.key)
        elif key in self._index:
            self._show_in_form(key)
        else:
            self._show_in_form(_NEW_ROW)

    def _write(self) -> bool:
        """Save the form's changes over the row as it now stands. Returns whether they were saved."""
        key = self.key
        changes = self.form.changes()
        keys_before = set(self._index)

        def decide(ctx: Context) -> Outcome:
            blank = dict.fromkeys(self.form.inputs, "")
            return self.sheet.save(ctx, key, blank | self._present_values(ctx, key) | changes)

        if not self.services.attempt(lambda: self.session.desk.write(decide)):
            return False
        self.refresh()
        saved_key = key
        if key not in self._index:  # the row is new, or renaming it has changed its key
            saved_key = min(self._index.keys() - keys_before, default=_NEW_ROW)
        if key == _NEW_ROW:
            self.rows.select(saved_key, scroll=True)
            self._show_in_form(_NEW_ROW)
        else:
            self._show_in_form(saved_key)  # with no scrolling, so a row that has moved does not take the list with it
        return True

    def _present_values(self, ctx: Context, key: str) -> dict[str, str]:
        if key == _NEW_ROW:
            return {}
        try:
            return self.sheet.values(ctx.board, key)
        except KeyError:
            raise Refusal(f"That {self._noun} has just been removed at another desk.") from None

    def _fill_spreadsheet_menu(self, menu: QMenu) -> None:
        add_item(menu, "Save a blank one to fill in…", partial(self._save_spreadsheet, blank=True))
        add_item(menu, "Save this list…", partial(self._save_spreadsheet, blank=False))

    def _save_spreadsheet(self, *, blank: bool) -> None:
        if not self.leave():
            return
        title = self.sheet.kind.title
        name = f"{title}, blank.xlsx" if blank else f"{title}.xlsx"
        path = pick_destination(self, "Save the spreadsheet", name, "Spreadsheets (*.xlsx)")
        if path is None:
            return
        if not path.suffix:
            path = path.with_suffix(".xlsx")
        next_step = "Fill it in" if blank else "Change it"
        done = f"✓ Saved {path}. {next_step}, then press Import."
        work = partial(save_workbook, contents_of(self.sheet, self.session.board, blank), path, self.session.desk.path)
        self.services.jobs.run("Writing the spreadsheet", work, lambda _: self.services.say(done, "good"))
