"""Every duty rule, applied to a call, a unit, an incident, a Mayday or the district."""

from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date, datetime, timedelta
from functools import partial
from typing import Any, NamedTuple

from stormdesk.model.calls.call import Call
from stormdesk.model.district.facts import POSTURE
from stormdesk.model.entry import Entry
from stormdesk.model.facts import Subject
from stormdesk.model.journal_facts import DutyAnswered
from stormdesk.model.marks.marks import NO_MARKS, Marks
from stormdesk.model.operation import Operation
from stormdesk.model.policy.policy import Case, Policy
from stormdesk.model.units.unit import Unit
from stormdesk.rules.casualty.situation import Casualties, Situation
from stormdesk.rules.dispatch.call_procedure import CallProcedure
from stormdesk.rules.dispatch.radio import DESK_BLANKS
from stormdesk.rules.duties.blanks import CALL_BLANKS, UNIT_BLANKS, blanks_for
from stormdesk.rules.duties.calls import feed, fireground, notices, scripts, waiting
from stormdesk.rules.duties.district import clashes, clocks, orders
from stormdesk.rules.duties.duty import DONE, MAYDAY, Blanks, Duty, Owed, Rule, Urgency, earliest
from stormdesk.rules.duties.incidents import calldown
from stormdesk.rules.duties.policy_periods import owed_under_each
from stormdesk.rules.duties.units import contact, mayday, safety, turnout

Rules = Sequence[Rule[Any]]
Worder = Callable[[Subject, Policy], dict[str, str]]
_OF_WAITING: Rules = (*waiting.RULES, *feed.RULES)
_OF_SCENE: Rules = (*mayday.OF_CALL, *fireground.RULES, *turnout.RULES, *scripts.RULES, *notices.RULES)
_BLANKS: Sequence[tuple[Rules, Sequence[str]]] = (
    (mayday.RULES, CALL_BLANKS),
    (_OF_WAITING, CALL_BLANKS),
    (clashes.OF_UNIT, UNIT_BLANKS),
    (clashes.OF_CALL, CALL_BLANKS),
    ((*clashes.OF_PATIENTS, *clashes.OF_UNDOS, *clocks.RULES), ()),
    (_OF_SCENE, CALL_BLANKS),
    (safety.RULES, UNIT_BLANKS),
    (calldown.RULES, ("incident",)),
    (contact.RULES, UNIT_BLANKS),
    ((*orders.RULES, *orders.DAILY), ()),
)
_DECLARED = [rule for rules, _ in _BLANKS for rule in rules]
RULES: dict[str, Rule[Any]] = {rule.name: rule for rule in sorted(_DECLARED, key=lambda rule: rule.urgency)}
_NO_CASE = Case()


def blanks_of(name: str) -> set[str]:
    """The names that a rule's words and script may use."""
    own = next(blanks for rules, blanks in _BLANKS if RULES[name] in rules)
    return {*DESK_BLANKS, *own, *RULES[name].blanks}


def can_dismiss(duty: Duty) -> bool:
    """A Mayday's steps cannot be, nor a life threat's want of a rank or a unit: each has a quick and true answer."""
    return duty.group != MAYDAY and RULES[duty.kind].urgency not in (Urgency.MAYDAY, Urgency.WAITING)


@dataclass
class _Subject:
    """One subject, on its way through the rules."""

    op: Operation
    about: Subject
    with_past: bool
    worder: Worder
    answers: Mapping[str, Entry]
    subject: str = ""
    values: dict[str, str] = field(default_factory=dict)
    marks: Marks = NO_MARKS
    ended: datetime | None = None
    began: datetime | None = None
    _blanks: dict[int, Blanks] = field(default_factory=dict)  # by the id of each policy

    def apply(self, rules: Rules, seen_by: Callable[[Policy], Any]) -> Iterator[Duty]:
        ever_on, whats = self.op.setup.ever_on, {mark.what for mark in self.marks}
        for rule in rules:
            lacks_its_marks = rule.marks and whats.isdisjoint(rule.marks)
            over = self.ended and not (rule.outlasts or self.with_past)
            if rule.name in ever_on and not lacks_its_marks and not over:
                yield from self._find(rule, seen_by)

    def _find(self, rule: Rule[Any], seen_by: Callable[[Policy], Any]) -> Iterator[Duty]:
        for owed, policy in owed_under_each(rule, seen_by, self.op, self.ended, self.began):
            if self.with_past or not (owed.met or owed.lapsed):
                yield self._duty(rule, owed, policy)
                if rule.in_turn and not self.with_past:
                    return
            elif rule.lengthy and len(self.op.setup.eras) < 2:
                return

    def _duty(self, rule: Rule[Any], owed: Owed, whole: Policy) -> Duty:
        key = f"{rule.name}/{self.about[1]}/{owed.raised.timestamp():.0f}"
        if owed.part:
            key += f"/{owed.part}"
        policy, case = whole.duties[rule.name], owed.case or _NO_CASE
        subject, command = owed.subject or self.subject, owed.command or rule.command
        values = self.values | dict(owed.values)
        if rule.argument:
            values[rule.argument] = subject
        if DONE in (command, rule.other):
            values["what"] = key
        if id(whole) not in self._blanks:
            self._blanks[id(whole)] = Blanks(self.worder, self.about, whole)
        ending = _ending(owed, None if rule.outlasts else self.ended, self.answers.get(key))
        return Duty(
            key=key,
            rule=rule.shown or rule.name,
            kind=rule.name,
            about=self.about,
            subject=subject,
            raised=owed.raised,
            due=owed.due,
            met=ending.met,
            lapsed=ending.lapsed,
            dismissed=ending.dismissed,
            expires=owed.expires or (owed.due + timedelta(minutes=policy.expires) if policy.expires else None),
            group=owed.group,
            firm=owed.firm or policy.life_safety,
            covers=owed.covers,
            command=command,
            values=values,
            policy=policy,
            wording=case.words or policy.words,
            template=case.script or policy.script,
            blanks=self._blanks[id(whole)],
            own_details=owed.details,
            turn=owed.turn,
        )


class _Ending(NamedTuple):
    """How a duty stopped being owed, if it has."""

    met: datetime | None = None
    lapsed: datetime | None = None
    dismissed: str = ""


def _ending(owed: Owed, subject_ended: datetime | None, answer: Entry | None) -> _Ending:
    """A duty that was dismissed and then done after all counts as done."""
    met, dismissal = owed.met, _Ending()
    if answer and isinstance(answer.fact, DutyAnswered) and not answer.fact.until:
        if answer.fact.dismissed:
            dismissal = _Ending(lapsed=answer.at, dismissed=answer.fact.dismissed)
        else:
            met = met or answer.at
    if met and not (owed.lapsed and owed.lapsed < met):
        return _Ending(met=met)
    return _Ending(lapsed=earliest(owed.lapsed, subject_ended, dismissal.lapsed), dismissed=dismissal.dismissed)


def duties_of(
    about: Subject,
    op: Operation,
    casualties: Casualties,
    with_past: bool = False,
    worder: Worder | None = None,
    answers: Mapping[str, Entry] | None = None,
) -> Iterator[Duty]:
    """The duties that the record leaves owed, and those that a person has answered; `with_past` adds all the rest.

    The Due list gives its own `worder` and `answers`, since it must know what they read.
    """
    sort, name = about
    case = _Subject(op, about, with_past, worder or partial(blanks_for, op), op.answers if answers is None else answers)
    if sort == "call" and (call := op.calls.get(name)) and not call.history:
        yield from _of_call(case, call)
    elif sort == "unit" and (unit := op.units.get(name)):
        yield from _of_unit(case, unit)
    elif sort == "incident" and (situation := casualties.situations.get(name)):
        yield from _of_incident(case, situation, calldown.RULES)
    elif sort == "mayday" and (distress := op.maydays.get(name)):
        case.subject = distress.label
        yield from case.apply(mayday.RULES, lambda policy: mayday.Distress(distress, policy))
    elif about == clashes.PATIENTS and op.ledger.causes.forked:
        yield from case.apply(clashes.OF_PATIENTS, lambda _: casualties)
    elif about == clashes.UNDOS and op.until is None:
        case.subject = "undo"
        yield from case.apply(clashes.OF_UNDOS, lambda _: None)
    elif about == clocks.CLOCKS and op.until is None:
        case.subject = "clock"
        yield from case.apply(clocks.RULES, lambda _: None)
    elif sort == clocks.HOUR:
        case.subject = "clock"
        yield from case.apply(clocks.RULES, lambda _: datetime.fromisoformat(name))
    elif about == POSTURE:
        case.subject = "district"
        yield from case.apply(orders.RULES, lambda policy: policy)
    elif sort == "day":
        case.subject = "district"
        yield from case.apply(orders.DAILY, lambda policy: orders.PolicyDay(date.fromisoformat(name), policy))


def incident_duties(situation: Situation, op: Operation, rules: Rules, with_past: bool) -> Iterator[Duty]:
    case = _Subject(op, ("incident", situation.incident.id), with_past, partial(blanks_for, op), op.answers)
    return _of_incident(case, situation, rules)


def all_duties(op: Operation, casualties: Casualties, now: datetime) -> list[Duty]:
    """Every duty there has been, met or not."""
    first, today = ((at or now).astimezone(op.zone).date() for at in (op.ledger.earliest, now))
    days = [("day", (first + timedelta(days=n)).isoformat()) for n in range((today - first).days + 1)]
    return [duty for about in (*subjects(op), *days) for duty in duties_of(about, op, casualties, with_past=True)]


def subjects(op: Operation) -> list[Subject]:
    things = ((sort, name) for sort, table in tables(op).items() for name in table)
    return [POSTURE, clashes.PATIENTS, clashes.UNDOS, clocks.CLOCKS, *things]


def tables(op: Operation) -> dict[str, Collection[str]]:
    """The names of the subjects of each sort that there are many of."""
    return {"call": op.calls, "unit": op.units, "incident": op.incidents, "mayday": op.maydays}


def _of_incident(case: _Subject, situation: Situation, rules: Rules) -> Iterator[Duty]:
    case.subject = situation.incident.label
    case.values = {"incident": case.subject}
    return case.apply(rules, lambda _: situation)


def _of_unit(case: _Subject, unit: Unit) -> Iterator[Duty]:
    case.subject, case.values, case.marks = unit.name, {"unit": unit.name}, unit.marks
    yield from case.apply(safety.RULES, lambda policy: safety.Crew(unit, policy, case.with_past))
    yield from case.apply(clashes.OF_UNIT, lambda _: unit)
    if unit.ours:
        yield from case.apply(contact.RULES, lambda _: unit)


def _of_call(case: _Subject, call: Call) -> Iterator[Duty]:
    op, scenes = case.op, dict[int, CallProcedure]()

    def scene(policy: Policy) -> CallProcedure:
        return scenes.get(id(policy)) or scenes.setdefault(id(policy), CallProcedure(call, op, policy))

    case.subject, case.values, case.marks = call.number, {"call": call.number}, call.marks
    if len(op.setup.eras) > 1:
        case.began = min(call.since, *(entry.at for each in op.reports(call) for entry in op.entries_of(each.id)))
    if call.open or call.prompts or case.with_past:
        yield from case.apply(_OF_WAITING, scene)
    case.ended = call.ended or call.finished
    yield from case.apply(_OF_SCENE, scene)
    if op.ledger.causes.forked:
        yield from case.apply(clashes.OF_CALL, scene)
