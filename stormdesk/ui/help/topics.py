"""What help says. Commands come from their declarations, and keys and menu paths from the menus themselves."""

from collections.abc import Iterator
from typing import NamedTuple

from PySide6.QtGui import QKeySequence
from PySide6.QtWidgets import QMenu, QMenuBar

from stormdesk.commands import COMMANDS
from stormdesk.commands.declaration import Command, usage_of
from stormdesk.commands.examples import BACK_DATED, EXAMPLES
from stormdesk.commands.reference import by_group
from stormdesk.model.policy.policy import Policy
from stormdesk.ui.shell.menus import COMMAND_NAME

START, KEYS, EVERY_COMMAND = "First five minutes", "Keys", "Commands"
# Each step names a command, or else a menu item by its words.
ROLES = {
    "The SPOC: work the storm": (
        ("Dispatch has declared storm status. Record it, and name yourself in the strip at the top.", "storm-on"),
        ("Add your units, or import a roster.", "unit"),
        ("Take each call. It is ranked for you; one marked ? RANK needs you to rank it.", "call"),
        ("Work down the stack: select a call and press Send, or drag a unit onto it.", "assign"),
        ("When a unit reports, click it and press En route, On scene or Clear.", "onscene"),
        ("The Due list says what is owed next.", "Deal with the duty in hand"),
        ("Every action is saved at once, and a mistake can be taken back.", "undo"),
        ("A Mayday is one key, from anywhere. Then follow its checklist.", "mayday"),
    ),
    "The EOC liaison: many victims": (
        ("Assess the incident. Five or more victims start the call-down.", "mci"),
        ("Ring the party on the Next call card, read it the words, and record that.", "reached"),
        ("Ask each hospital how many more it can take: immediate, delayed, minor.", "beds"),
        ("Enter the scene's count. The Plan tab then says who should go where.", "count"),
        ("Record patients as they leave, and again as they arrive.", "transport"),
        ("Put the summary on the room's big screen.", "Wall display"),
    ),
    "The report's author: the morning after": (
        ("Read the draft findings, worst first. Accept, edit or dismiss each.", "Review, and its tabs"),
        ("See the board as it stood at any moment.", "Replay"),
        ("Rate each capability P, S, M or U. Only you can.", "rate"),
        ("Give each corrective action an owner and a date.", "action"),
        ("Print the report, or save it for Word.", "After-action report"),
    ),
}
# These are no menu's: they depend on where the keyboard is.
_TYPING = (
    ("Any letter", "Starts a line in the command bar. The line under it says what Enter will do."),
    ("Esc", "To the command bar. There, it clears the line."),
    ("Tab, Up", "In the bar, complete the word; bring back an earlier line."),
    ("Enter", "On a call, assign it. On a unit, its menu. On a duty, deal with it."),
    (BACK_DATED, "Back-date any command with minutes ago or a time, as [1405], or in its form's When box."),
    ("mci2 count 4 9 16", "With several incidents running, a line begins with the one it is about."),
    ("#17", "In the search box, finds call 17 alone."),
)


class Topic(NamedTuple):
    page: str
    section: str
    typed: str
    words: str
    where: str = ""  # in the menus
    key: str = ""
    example: str = ""
    also: str = ""  # other words that a search finds it by


class MenuItem(NamedTuple):
    path: tuple[str, ...]
    key: str
    command: str

    @property
    def where(self) -> str:
        return " > ".join(self.path)


def menu_items(menu: QMenuBar | QMenu, path: tuple[str, ...] = ()) -> Iterator[MenuItem]:
    inner = {each.menuAction(): each for each in menu.findChildren(QMenu)}
    for action in menu.actions():
        here = (*path, action.text().replace("&", "").rstrip("…"))
        if action in inner:
            yield from menu_items(inner[action], here)
        elif not action.isSeparator():
            key = action.shortcut().toString(QKeySequence.SequenceFormat.NativeText)
            yield MenuItem(here, key, action.property(COMMAND_NAME) or "")


def topics(bar: QMenuBar, policy: Policy) -> list[Topic]:
    """Those with no page are switched off by the policy, and only a search finds them."""
    items = list(menu_items(bar))
    named = {each.command or each.path[-1]: each for each in items}
    bound = (each for each in items if each.key and (not each.command or COMMANDS[each.command].offered(policy)))
    return [
        *(_step(role, words, named[name]) for role, steps in ROLES.items() for words, name in steps),
        *(Topic(KEYS, "Typing", keys, words) for keys, words in _TYPING),
        *(Topic(KEYS, f"{each.path[0]} menu", each.key, each.path[-1]) for each in bound),
        *(_command(each, named[each.name], policy) for group in by_group().values() for each in group),
    ]


def _step(role: str, words: str, item: MenuItem) -> Topic:
    return Topic(START, role, EXAMPLES[item.command] if item.command else "", words, item.where, item.key)


def _command(command: Command, item: MenuItem, policy: Policy) -> Topic:
    example = EXAMPLES.get(command.name, "")
    also = " ".join(map(usage_of, command.words[1:]))
    topic = Topic(EVERY_COMMAND, command.group, command.usage, command.help, item.where, item.key, also=also)
    if not command.offered(policy):
        return topic._replace(page="", section="Not used under this agency's policy", where="", key="")
    return topic._replace(example=example * (example != command.usage))
