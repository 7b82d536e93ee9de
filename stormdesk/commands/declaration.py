"""How a command is declared: an ordinary function, its words, and its docstring as help."""

import inspect
import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import Annotated, Any, get_args, get_origin

from msgspec import Struct

from stormdesk.commands.context import Outcome
from stormdesk.model.calls.call import Call
from stormdesk.model.calls.priority import Priority
from stormdesk.model.incidents.incident import Incident, Patient
from stormdesk.model.policy.policy import Policy
from stormdesk.model.region.hospital import Category, Hospital
from stormdesk.model.units.unit import Unit
from stormdesk.rules.board import Board

CommandFunction = Callable[..., Outcome]
_ONE_WORD_TYPES = (Call, Priority, int, Category, Patient, Incident)

# The groups that a command may be in. ui/shell/menu_bar.py gives each a menu or a submenu.
GROUPS = (
    "Call",
    "Unit",
    "Storm",
    "Alarm",
    "Scene",
    "Mayday",
    "Incident",
    "Patient",
    "Map",
    "Review",
    "Correct",
    "Set-up",
)


class Arg(Struct, frozen=True):
    """More about an argument than its type says. Use it inside `Annotated`."""

    label: str = ""
    word: bool = False  # one word in the bar, rather than free text
    pattern: str = ""  # a regular expression that its text must fit in the bar
    weighed: bool = False  # it may tell of a threat at the call, so triage reads it
    long: bool = False  # wants several lines in a form
    choices: Callable[[Board], Iterable[str]] | None = None
    questions: Callable[[Board, Call], dict[str, str]] | None = None  # of `Answers`: a form has a field for each


class Answers(dict[str, str]):
    """A caller's answers, by the key of each question. Those given with no key are numbered."""


# The types that commands/reading/arguments.py can turn typed text into.
ARGUMENT_TYPES = (str, int, Call, Unit, Priority, Incident, Patient, Hospital, Category, Answers)


class Parameter(Struct, frozen=True):
    """One argument of a command, as its function's signature declares it."""

    name: str
    type: type
    required: bool
    arg: Arg
    default: str = ""  # what is recorded if it is left empty

    @property
    def label(self) -> str:
        return self.arg.label or self.name.replace("_", " ").capitalize()

    @property
    def word(self) -> bool:
        """Whether it is one word in the bar, rather than free text."""
        return self.arg.word or self.type in _ONE_WORD_TYPES


class Command(Struct, frozen=True, dict=True):
    """A declared command. The arguments of `command` say what each field is."""

    name: str
    words: tuple[str, ...]
    label: str
    group: str
    key: str
    shown_with: str
    run: CommandFunction
    submenu: str = ""

    @property
    def help(self) -> str:
        return " ".join((self.run.__doc__ or "").split())

    @property
    def usage(self) -> str:
        return usage_of(self.words[0])

    @cached_property
    def parameters(self) -> dict[str, Parameter]:
        """The function's parameters after the context, by name."""
        _context, *declared = inspect.signature(self.run).parameters.values()
        return {parameter.name: _read_parameter(parameter, self.name) for parameter in declared}

    def offered(self, policy: Policy) -> bool:
        """Whether menus and completion show the command under this policy."""
        return not self.shown_with or policy.is_on(self.shown_with)

    def about(self, kind: type) -> Parameter | None:
        """The argument that a selected call, unit or the like fills."""
        return next((parameter for parameter in self.parameters.values() if parameter.type is kind), None)


@dataclass(frozen=True)
class Request:
    """A command with its arguments as text, from the bar or from a form."""

    command: Command
    values: dict[str, str]
    when: str = ""
    # For a line that calls a Mayday: what was heard. The Mayday is declared if the command is refused.
    mayday_heard: str | None = None
    always_declares_mayday: bool = False  # it is declared even if the command is carried out


DECLARED: list[Command] = []  # only those of the modules imported so far; `stormdesk.commands.COMMANDS` has them all


def command(
    *words: str, label: str, group: str, key: str = "", shown_with: str = "", submenu: str = ""
) -> Callable[[CommandFunction], CommandFunction]:
    """Declare a function as a command, named after the function: `road_close` is "road-close".

    `words` are the forms that it is typed in, with the usual one first. In a form, {name} is an argument and [...] may
    be left out. `label`, `group` and `key` are its menu item, menu and shortcut. `shown_with` names a duty's rule.
    While that is off, menus and completion leave the command out. `submenu` is a title within the group's menu.
    """
    if group not in GROUPS:
        raise ValueError(f'"{group}" is not a group of commands, so it has no menu. Use one of: {", ".join(GROUPS)}.')

    def declare(run: CommandFunction) -> CommandFunction:
        name = run.__name__.strip("_").replace("_", "-")
        DECLARED.append(Command(name, words, label, group, key, shown_with, run, submenu))
        return run

    return declare


def usage_of(words: str) -> str:
    """A form as help shows it: "note {call} {text}" is "note CALL TEXT"."""
    return re.sub(r"\{(\w+)\}", lambda blank: blank[1].upper(), words)


def _read_parameter(declared: inspect.Parameter, command_name: str) -> Parameter:
    kind: Any = declared.annotation
    arg = Arg()
    if get_origin(kind) is Annotated:
        kind, arg = get_args(kind)
    if get_args(kind):  # X | None
        kind = get_args(kind)[0]
    if kind not in ARGUMENT_TYPES:
        supported = ", ".join(known.__name__ for known in ARGUMENT_TYPES)
        raise TypeError(f'The command "{command_name}" cannot read `{declared}`. Use one of these types: {supported}.')
    required = declared.default is inspect.Parameter.empty
    default = declared.default if isinstance(declared.default, str) else ""
    return Parameter(declared.name, kind, required, arg, default)
