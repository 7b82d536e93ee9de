"""A duty: something owed, computed from the operation. There is no timer state to go stale."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from datetime import datetime
from string import Template
from typing import Generic, NamedTuple, TypeVar

from msgspec import Struct

from stormdesk.casualty.situation import Situation
from stormdesk.model.call import Call
from stormdesk.model.facts import Subject
from stormdesk.model.operation import Operation
from stormdesk.model.policy import DutyPolicy
from stormdesk.model.unit import Unit

About = TypeVar("About", Call, Unit, Situation)


class Owed(NamedTuple):
    """What a rule finds. `details` fill the blanks in the policy's words."""

    raised: datetime
    due: datetime
    met: datetime | None = None
    details: tuple[tuple[str, str], ...] = ()
    subject: str = ""  # these two are for a rule that finds several at once: which this is, in words and in its key
    part: str = ""


@dataclass(frozen=True)
class Rule(Generic[About]):
    name: str
    find: Callable[[About, DutyPolicy, Operation], Iterator[Owed]]  # newest first, so the Due list can stop early
    command: str  # what a person does about it
    blanks: tuple[str, ...] = ()  # what its words may use, beyond the subject's own
    argument: str = ""  # the one of its command's that the duty's subject fills
    asks: bool = False  # its command always needs its form


class Duty(Struct, frozen=True, gc=False):
    key: str  # stable, so that an entry can name it
    rule: str
    about: Subject
    subject: str  # a call's number, a unit's name, a party or a patient
    words: str
    raised: datetime
    due: datetime
    met: datetime | None


def fill(words: str, details: dict[str, str]) -> str:
    return " ".join(Template(words).safe_substitute(details).split())
