"""How a command is declared: an ordinary function, its words, and its docstring as help."""

import inspect
import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from functools import cached_property
from typing import Annotated, Any, get_args, get_origin

from stormdesk.commands.context import Outcome
from stormdesk.model.calls.call import Call
from stormdesk.model.calls.priority import Priority
from stormdesk.model.incidents.incident import Incident, Patient
from stormdesk.model.policy.policy import Policy
from stormdesk.model.region.hospital import Category
from stormdesk.rules.board import Board


@dataclass(frozen=True)
class Arg:
    """More about an argument than its type says. Use it inside `Annotated`."""

    label: str = ""
    word: bool = False  # one word in the bar, rather than free text
    pattern: str = ""  # a regular expression that its text must fit in the bar
    weighed: bool = False  # it may tell of a threat at the call, so triage reads it
    long: bool = False  # wants several lines in a form
    choices: Callable[[Board], Iterable[str]] | None = None
    questions: Callable[[Board, Call], dict[str, str]] | None = None  # of `Answers`: a form has a field for each


class Answers(dict[str, str]):
    """By the key of each question. Those given with no key are numbered."""


@dataclass(frozen=True)
class Parameter:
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
        return self.arg.word or self.type in (Call, Priority, int, Category, Patient, Incident)


@dataclass(frozen=True)
class Command:
    """In `words`, {name} is an argument and [...] may be left out. The first form is the usual one."""

    name: str
    words: tuple[str, ...]
    label: str
    group: str
    key: str
    shown_with: str  # the rule without which menus and completion leave it out
    run: Callable[..., Outcome] = field(repr=False)

    @property
    def help(self) -> str:
        return " ".join((self.run.__doc__ or "").split())

    @property
    def usage(self) -> str:
        return usage_of(self.words[0])

    @cached_property
    def parameters(self) -> dict[str, Parameter]:
        declared = list(inspect.signature(self.run).parameters.values())[1:]
        return {each.name: _parameter(each) for each in declared}

    def offered(self, policy: Policy) -> bool:
        return not self.shown_with or policy.is_on(self.shown_with)

    def about(self, kind: type) -> Parameter | None:
        """The argument that a selected call, unit or the like fills."""
        return next((each for each in self.parameters.values() if each.type is kind), None)


@dataclass(frozen=True)
class Request:
    """A command with its arguments as text, from the bar or from a form."""

    command: Command
    values: dict[str, str]
    when: str = ""
    or_mayday: str | None = None  # of a line that calls a Mayday: what was heard, to declare if the command is refused
    and_mayday: bool = False  # it is declared even if the command is carried out


DECLARED: list[Command] = []


def command(
    *words: str, label: str, group: str, key: str = "", shown_with: str = ""
) -> Callable[[Callable[..., Outcome]], Callable[..., Outcome]]:
    def declare(run: Callable[..., Outcome]) -> Callable[..., Outcome]:
        DECLARED.append(Command(run.__name__.strip("_").replace("_", "-"), words, label, group, key, shown_with, run))
        return run

    return declare


def usage_of(words: str) -> str:
    return re.sub(r"\{(\w+)\}", lambda blank: blank[1].upper(), words)


def _parameter(declared: inspect.Parameter) -> Parameter:
    kind: Any = declared.annotation
    arg = Arg()
    if get_origin(kind) is Annotated:
        kind, arg = get_args(kind)
    kind = next(iter(get_args(kind)), kind)  # X | None
    default = declared.default if isinstance(declared.default, str) else ""
    return Parameter(declared.name, kind, declared.default is inspect.Parameter.empty, arg, default)
