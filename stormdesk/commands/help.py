"""What help says. Commands come from their declarations, and keys and menu paths from the window's menus."""

from collections.abc import Sequence
from typing import NamedTuple

from stormdesk.commands import COMMANDS
from stormdesk.commands.declaration import Command, usage_of
from stormdesk.commands.examples import BACK_DATED, EXAMPLES
from stormdesk.commands.reference import by_group
from stormdesk.model.policy.policy import Policy

# The pages of help.
START = "First five minutes"
KEYS = "Keys"
EVERY_COMMAND = "Commands"
SWITCHED_OFF = ""  # the commands that the policy leaves out have no page, and only a search finds them

RADIO_TALK = "Type what you hear"
# In this order they work as one night, for E1, E2 and T9.
RADIO_EXAMPLES = {
    "A new call, in any order": "wires down 12 Oak St",
    "Send units to a call, by its number or its street": "e1 and truck nine to oak st",
    "A status, with anything else as a note": "engine 1 on location nothing showing",
    "News of a call": "1 power company on scene",
    "Several things at once, which one Undo takes back": "t9 clear, e2 responding to 1",
    "A denial, a question or a plan changes no status. Ctrl+Enter keeps it as a note.": "e2 not on scene yet",
}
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
        ("Call the party on the Next call card, read it the words, and record that.", "reached"),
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
# These keys are in no menu, since what they do depends on where the keyboard is.
_TYPING = (
    ("Any letter", "Starts a line in the command bar. The line under it says what Enter will do."),
    ("Esc", "To the command bar. There, it clears the line."),
    ("Tab, Up", "In the bar, complete the word or the street; bring back an earlier line."),
    ("Alt+1, Alt+2", "In the bar, take the first or the second reading of a line that may mean two things."),
    ("Ctrl+Enter", "In the bar, keep the line as a note or in the log, and change no status."),
    ("Enter", "On a call, assign it. On a unit, its menu. On a duty, deal with it."),
    ("Shift+Down", "In a list of calls, select several. So do Ctrl+click, Shift+click, Space and Ctrl+A."),
    (BACK_DATED, "Back-date any command with minutes ago or a time, as [1405], or in its form's When box."),
    ("mci2 count 4 9 16", "With several incidents running, a line begins with the one it is about."),
    ("#17", "In the search box, finds call 17 alone."),
)


class Topic(NamedTuple):
    """One row of help."""

    page: str
    section: str
    typed: str  # a line for the command bar, or a key
    words: str
    where: str = ""  # in the menus
    key: str = ""
    example: str = ""
    also: str = ""  # other words that a search finds it by

    @property
    def searchable(self) -> str:
        return " ".join((self.typed, self.words, self.where, self.key, self.example, self.also))


class MenuItem(NamedTuple):
    """One item of the window's menus."""

    path: tuple[str, ...]
    key: str
    command: str  # its name, if the item is one

    @property
    def where(self) -> str:
        return " > ".join(self.path)


def topics(items: Sequence[MenuItem], policy: Policy) -> list[Topic]:
    """Every topic of every page, in order."""
    item_named = {item.command or item.path[-1]: item for item in items}
    found = [Topic(START, RADIO_TALK, line, words, "Command bar") for words, line in RADIO_EXAMPLES.items()]
    for role, steps in ROLES.items():
        found += [_step(role, words, item_named[name]) for words, name in steps]
    found += [Topic(KEYS, "Typing", keys, words) for keys, words in _TYPING]
    for item in items:
        if item.key and (not item.command or COMMANDS[item.command].offered(policy)):
            found.append(Topic(KEYS, f"{item.path[0]} menu", typed=item.key, words=item.path[-1]))
    for group in by_group().values():
        found += [_command(command, item_named[command.name], policy) for command in group]
    return found


def _step(role: str, words: str, item: MenuItem) -> Topic:
    example = EXAMPLES[item.command] if item.command else ""
    return Topic(START, role, example, words, item.where, item.key)


def _command(command: Command, item: MenuItem, policy: Policy) -> Topic:
    other_forms = " ".join(map(usage_of, command.words[1:]))
    if not command.offered(policy):
        section = "Not used under this agency's policy"
        return Topic(SWITCHED_OFF, section, command.usage, command.help, also=other_forms)
    example = EXAMPLES.get(command.name, "")
    if example == command.usage:
        example = ""
    return Topic(EVERY_COMMAND, command.group, command.usage, command.help, item.where, item.key, example, other_forms)
