"""The lines of the Due list: how alike duties share one, and what order they come in."""

from datetime import datetime
from itertools import islice
from operator import itemgetter
from string import ascii_uppercase
from typing import NamedTuple

from msgspec import Struct

from stormdesk.rules.dispatch.radio import fill
from stormdesk.rules.dispatch.sorted_ids import SortedIds
from stormdesk.rules.duties.duty import DONE, MAYDAY, Duty, Urgency
from stormdesk.rules.duties.registry import RULES

MOST_NAMED = 6  # subjects on a shared line
_RULE_ORDER = {name: place for place, name in enumerate(RULES)}
_LONGEST_NUMBER = 9  # digits


class Alike(NamedTuple):
    """What duties must have in common to share a line."""

    kind: str
    group: str
    incident: str  # each incident has lines of its own


class DueLine(Struct, frozen=True):
    """One duty, or several alike ones of which `first` is the most overdue."""

    first: Duty
    count: int
    subject: str
    text: str
    life_safety: bool
    apart: tuple[str, ...] = ()  # the keys of the alike duties that have lines of their own

    @property
    def key(self) -> str:
        if self.count == 1:
            return self.first.key
        return "/".join(part for part in alike_of(self.first) if part)


def alike_of(duty: Duty) -> Alike:
    sort, name = duty.about
    return Alike(duty.kind, duty.group, name if sort == "incident" else "")


def single_line(duty: Duty) -> DueLine:
    return DueLine(duty, count=1, subject=duty.subject, text=duty.words, life_safety=duty.life_safety)


def shared_line(first_few: list[Duty], count: int, apart: tuple[str, ...]) -> DueLine:
    """One line for `count` alike duties."""
    first = first_few[0]
    names = [duty.subject for duty in first_few]
    if count > MOST_NAMED:
        subject = f"{', '.join(names)} and {count - MOST_NAMED:,} more"
    else:
        subject = ", ".join(dict.fromkeys(names))
    amount = f"{count:,} more" if apart else f"{count:,}"
    words = first.policy.group_words or f"{first.rule}, $count: $subjects"
    text = fill(words, {**first.details, "count": amount, "subjects": subject})
    return DueLine(first, count, subject, text, first.life_safety, apart)


def life_threats_to_show(unmet: SortedIds, overdue: int, room: int) -> tuple[str, ...]:
    """Of too many alike life threats, the keys of those that keep a line of their own. The last line is for the rest.

    They are the oldest and the newest. The newest is both the last to fall due and the last to be numbered, which
    differ because CAD dates a call before it gets here.
    """
    if overdue < room:
        return tuple(islice(unmet, room - 1))
    if room == 1:
        return ()
    last_due = unmet[overdue - 1]
    _, _, last_numbered = max(reversed(unmet.keys[:overdue]), key=itemgetter(1))
    return tuple(dict.fromkeys((*islice(unmet, room - 2), last_due, last_numbered)))


def call_serial(duty: Duty) -> int:
    """Its call's number, or 0. Calls that fall due in the same second keep the order of their numbers."""
    digits = duty.subject.rstrip(ascii_uppercase)
    if duty.about[0] == "call" and digits.isdecimal() and len(digits) <= _LONGEST_NUMBER:
        return int(digits)
    return 0


def list_order(duty: Duty, now: datetime) -> tuple[datetime, tuple[int, ...], datetime, int, int, str]:
    """A sort key: what is due comes first, by its rank, and then what is coming, by its time. No two are equal."""
    return max(duty.due, now), _rank(duty), duty.due, _RULE_ORDER[duty.kind], call_serial(duty), duty.key


def _rank(duty: Duty) -> tuple[int, ...]:
    """Lower is more urgent. False sorts before True, so each test below names what goes later."""
    rule = RULES[duty.kind]
    if duty.life_safety:
        urgency = Urgency.MAYDAY_HELP if duty.group == MAYDAY else duty.urgency or rule.urgency
        return 0, urgency, _RULE_ORDER[duty.kind]
    is_not_a_dispatch = duty.kind != "dispatch-script"
    can_be_put_off = not duty.cannot_snooze
    is_not_said_or_sent = duty.command not in (DONE, "dispatch")
    return 1, is_not_a_dispatch, can_be_put_off, rule.minor, is_not_said_or_sent
