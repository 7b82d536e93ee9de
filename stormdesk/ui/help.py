"""Help: the keys, and every command."""

from PySide6.QtWidgets import QTextBrowser, QWidget

from stormdesk.commands.reference import by_group
from stormdesk.ui.dialogs import Dialog
from stormdesk.ui.theme import look
from stormdesk.ui.widgets import button, column, marked_up, row

_KEYS = (
    ("F12", "MAYDAY, at once and from anywhere."),
    ("F10", "Deal with the highlighted duty, such as a script that has been read; or the Mayday's next step."),
    ("Esc", "To the command bar. There, it clears the line."),
    ("F3, F4, F5, F6, F7", "To the Stack, Working (again: Finished), Units, Due, and the call or its forms."),
    ("F8, Ctrl+Shift+M", "To Casualties (again: its next tab), and to the Map."),
    ("mci2 count 4 9 16", "With several incidents running, a line begins with the one it is about."),
    ("Enter", "On a call, assign it. On a unit, its menu. On a duty, deal with it."),
    ("Ctrl+1, 2, 3", "Rank the selected call High, Medium or Low."),
    ("Tab, Up", "In the bar, complete the word; bring back an earlier line."),
    ("Ctrl+F, Ctrl+L", "Search (#17 finds call 17 alone); turn between Storm and Log."),
    ("[1405] E1 onscene", "Any command can be back-dated like this, or in its form's When box."),
)


def _table(title: str, rows: list[tuple[str, str, str]]) -> str:
    cells = '<tr><td width="32%"><b>{}</b></td><td>{}</td><td width="12%">{}</td></tr>'
    body = "".join(cells.format(*map(marked_up, each)) for each in rows)
    return f'<h3 style="color:{look.colour("accent")}">{title}</h3><table width="100%" cellpadding="3">{body}</table>'


class HelpDialog(Dialog):
    def __init__(self, parent: QWidget) -> None:
        super().__init__("Keys and commands", parent)
        tables = [_table("Getting about", [(keys, words, "") for keys, words in _KEYS])]
        for group, commands in by_group().items():
            tables.append(_table(group, [(each.usage, each.help, each.key) for each in commands]))
        self.text = QTextBrowser()
        self.text.setAccessibleName("Help")
        self.text.setHtml("".join(tables))
        self.setLayout(column(self.text, row(None, button("Close", self.reject)), margin=10))
        self.resize(900, 620)
