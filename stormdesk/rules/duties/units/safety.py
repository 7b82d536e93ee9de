"""A unit that has gone quiet, does not answer, or has pressed its emergency button."""

from collections.abc import Iterator
from datetime import datetime
from itertools import groupby
from typing import NamedTuple

from stormdesk.model.calls.call import Assignment
from stormdesk.model.entry import logical_order
from stormdesk.model.marks.facts import MarkKind
from stormdesk.model.marks.marks import Mark
from stormdesk.model.operation import Operation
from stormdesk.model.policy.policy import DutyPolicy, Policy
from stormdesk.model.units.unit import Unit
from stormdesk.rules.dispatch.call_procedure import CallProcedure
from stormdesk.rules.dispatch.parties import phone_of
from stormdesk.rules.dispatch.radio import signs
from stormdesk.rules.duties.duty import Owed, Rule, Urgency, after, earliest, until_done


class Crew(NamedTuple):
    """A unit under a policy."""

    unit: Unit
    policy: Policy
    with_past: bool


def _reports(assignment: Assignment) -> Iterator[datetime]:
    """What the unit itself said. Being dispatched, or taken off a call, is not hearing from it."""
    return filter(None, (assignment.enroute, assignment.onscene, None if assignment.ending else assignment.cleared))


def _heard_after(unit: Unit, mark: Mark, op: Operation) -> datetime | None:
    later = (each.at for each in unit.marks[unit.marks.index(mark) :] if each.what == MarkKind.HEARD)
    times = (*unit.checks, *(at for each in op.assignments_of(unit.key) for at in _reports(each)))
    return earliest(*later, *(at for at in times if at > mark.at))


def _unanswered(unit: Unit, op: Operation) -> Iterator[tuple[list[Mark], datetime | None]]:
    """Each run of failed hails, and when the unit was next heard."""
    for heard, tries in groupby(unit.marks.of(MarkKind.NO_ANSWER), lambda mark: _heard_after(unit, mark, op)):
        yield list(tries), heard


def is_silent(unit: Unit, op: Operation) -> bool:
    """It has been hailed or given up for lost, and not heard since."""
    mark = unit.marks.last(MarkKind.NO_ANSWER, MarkKind.LOST, MarkKind.EMERGENCY)
    return mark is not None and _heard_after(unit, mark, op) is None


def _watched(crew: Crew, op: Operation) -> Iterator[tuple[Assignment, datetime]]:
    """The unit's stays at calls that need status checks, each from when it was the longest there. Newest first."""
    stays = op.assignments_of(crew.unit.key) if crew.with_past else filter(None, [crew.unit.current])
    for each in sorted(stays, key=lambda each: each.since, reverse=True):
        call = op.calls[each.call]
        natures = CallProcedure(call, op, crew.policy).natures if each.onscene and not call.history else ()
        if each.onscene and any(nature.status_check for nature in natures):
            ahead = [a.ended for a in call.assignments if a.onscene and (a.onscene, a.rank) < (each.onscene, each.rank)]
            if all(ahead):
                yield each, max([each.onscene, *filter(None, ahead)])


def _status_check(crew: Crew, policy: DutyPolicy, op: Operation) -> Iterator[Owed]:
    unit = crew.unit
    tried = next((len(tries) for tries, heard in _unanswered(unit, op) if not heard), 0)
    for stay, start in _watched(crew, op):
        met, lapsed = (None, stay.ended) if stay.ending else (stay.ended, None)  # taking it off is not hearing from it
        details = ("number", op.number_of(stay.call)), ("tried", f"{tried} unanswered" if tried else "")
        heard = {at for at in unit.checks if start < at and not (stay.ended and stay.ended <= at)}
        for since in sorted({start, *heard}, reverse=True):
            yield Owed(since, after(since, policy), met, details, lapsed=lapsed)
            met, lapsed = since, None


def _backup(crew: Crew, policy: DutyPolicy, op: Operation) -> Iterator[Owed]:
    for tries, heard in _unanswered(crew.unit, op):
        if len(tries) < policy.tries:
            continue
        last = tries[policy.tries - 1]
        at, hail = last.at, op.ledger.find(last.id)
        hailed = at, logical_order(hail) if hail else ()
        for stay in op.assignments_of(crew.unit.key):
            had_left = stay.ended and (stay.ended < at or (stay.ended == at and not stay.ending))
            if stay.onscene and stay.onscene <= at and not had_left:
                call = op.calls[stay.call]
                sent = (a.since for a in call.assignments if a.begun and a is not stay and (a.since, a.rank) > hailed)
                aid = (mark.at for mark in call.marks.of(MarkKind.MUTUAL_AID) if mark.at >= at)
                details = ("number", call.number), ("tries", str(len(tries)))
                values = {"call": call.number, "unit": crew.unit.name}
                yield Owed(at, after(at, policy), earliest(*sent, *aid), details, "", tries[0].id, heard, values=values)


def _other_means(crew: Crew, policy: DutyPolicy, op: Operation) -> Iterator[Owed]:
    """It comes before police are sent, but never holds them back."""
    for tries, heard in _unanswered(crew.unit, op):
        if len(tries) >= policy.tries:
            given_up = earliest(*(mark.at for mark in crew.unit.marks.of(MarkKind.LOST) if mark.at >= tries[0].at))
            owed = until_done(crew.unit.marks, "other-means", tries[0].id, tries[policy.tries - 1].at, policy)
            yield owed._replace(met=earliest(owed.met, given_up), lapsed=heard)


def _lost(unit: Unit, op: Operation, tries: int | None) -> Iterator[tuple[Mark, datetime | None]]:
    yield from ((mark, _heard_after(unit, mark, op)) for mark in unit.marks.of(MarkKind.LOST))
    for hails, heard in _unanswered(unit, op) if tries else ():
        lost = any(_heard_after(unit, mark, op) == heard for mark in unit.marks.of(MarkKind.LOST))
        if tries and len(hails) >= tries and not lost:
            yield hails[tries - 1], heard


def _lost_contact(crew: Crew, policy: DutyPolicy, op: Operation) -> Iterator[Owed]:
    for mark, heard in _lost(crew.unit, op, policy.tries):
        yield until_done(crew.unit.marks, "lost-contact", mark.id, mark.at, policy)._replace(lapsed=heard)


def _tell_chief(crew: Crew, policy: DutyPolicy, op: Operation) -> Iterator[Owed]:
    chief = crew.policy.notifications.get("chief")
    for mark, heard in _lost(crew.unit, op, None):
        phone = phone_of("chief", chief, op) if chief else ""
        yield until_done(crew.unit.marks, "tell-chief", mark.id, mark.at, policy, phone=phone)._replace(lapsed=heard)


def _emergency_button(crew: Crew, policy: DutyPolicy, op: Operation) -> Iterator[Owed]:
    """First hail the unit. If it does not answer, command is told."""
    unit = crew.unit
    for mark in unit.marks.of(MarkKind.EMERGENCY):
        heard, later = _heard_after(unit, mark, op), unit.marks[unit.marks.index(mark) :]
        tried = next((m for m in later if m.what == MarkKind.NO_ANSWER and not (heard and heard < m.at)), None)
        yield Owed(mark.at, mark.at, earliest(heard, tried.at if tried else None), part=mark.id)
        if tried:
            owed = until_done(unit.marks, "emergency-button", f"{mark.id} told", tried.at, policy)
            yield owed._replace(lapsed=heard, case=policy.cases.get("unanswered"), command="done")


def _statuses(crew: Crew, op: Operation) -> Iterator[tuple[datetime, str, str]]:
    """Each status that the unit has reported, in order: its time, a name for it, and its words."""
    unit = crew.unit
    stays = op.assignments_of(unit.key) if crew.with_past else filter(None, (unit.last, unit.current))
    for each in sorted(stays, key=lambda each: (each.since, each.rank)):
        if not each.from_cad or (crew.policy.dispatches and unit.ours and not op.calls[each.call].history):
            cleared = None if each.ending else each.cleared
            for at, words in ((each.enroute, "responding"), (each.onscene, "on scene"), (cleared, "clear")):
                if at:
                    yield at, f"{each.id} {words}", words
    if unit.service_since:
        words = "available" if unit.in_service else "out of service"
        yield unit.service_since, f"{words} {unit.service_since.timestamp():.0f}", words


def _status_echo(crew: Crew, policy: DutyPolicy, op: Operation) -> Iterator[Owed]:
    """Newest first. A later status overtakes one that was not repeated."""
    overtaken = None
    for at, token, words in sorted(_statuses(crew, op), key=lambda status: status[0])[::-1]:
        sign = signs([crew.unit.name], op)
        yield until_done(crew.unit.marks, "status-echo", token, at, policy, sign=sign, status=words)._replace(
            lapsed=overtaken
        )
        overtaken = at


_HAILED = (MarkKind.NO_ANSWER,)
RULES = (
    Rule(
        "emergency-button",
        _emergency_button,
        "ok",
        other="unit-no-answer",
        marks=(MarkKind.EMERGENCY,),
        cases=("unanswered",),
        urgency=Urgency.EMERGENCY_BUTTON,
    ),
    Rule(
        "other-means",
        _other_means,
        label="Tried",
        other="lost",
        other_label="No contact by any means",
        marks=_HAILED,
        urgency=Urgency.CREW,
    ),
    Rule(
        "lost-contact",
        _lost_contact,
        label="Police sent",
        other="unit-no-answer",
        marks=(MarkKind.LOST, *_HAILED),
        urgency=Urgency.CREW,
    ),
    Rule(
        "tell-chief",
        _tell_chief,
        blanks=("phone",),
        label="Told",
        shown="notify",
        marks=(MarkKind.LOST,),
        urgency=Urgency.CREW,
    ),
    Rule(
        "backup",
        _backup,
        "next-unit",
        ("number", "tries"),
        label="Send another",
        other="unit-no-answer",
        marks=_HAILED,
        urgency=Urgency.CREW,
    ),
    Rule(
        "status-check",
        _status_check,
        "ok",
        ("number", "tried"),
        other="unit-no-answer",
        lengthy=True,
        counts_down=True,
        urgency=Urgency.CREW,
    ),
    Rule("status-echo", _status_echo, blanks=("sign", "status"), label="Said", lengthy=True, minor=True),
)
