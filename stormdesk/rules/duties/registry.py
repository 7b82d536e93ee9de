"""Every duty rule, and the duties that they find for a call, a unit, an incident, a Mayday or the district."""

from collections.abc import Collection, Mapping
from datetime import date, datetime, timedelta
from functools import lru_cache, partial
from importlib import import_module
from typing import Any

from stormdesk.model.calls.call import Call
from stormdesk.model.district.facts import POSTURE
from stormdesk.model.entry import Entry
from stormdesk.model.facts import Subject
from stormdesk.model.marks.marks import NO_MARKS, Marks
from stormdesk.model.messages.facts import THREAD
from stormdesk.model.operation import Operation
from stormdesk.model.policy.policy import Policy
from stormdesk.model.units.unit import Unit
from stormdesk.rules.casualty.situation import Casualties, Situation
from stormdesk.rules.dispatch.call_procedure import CallProcedure
from stormdesk.rules.dispatch.radio import DESK_BLANKS
from stormdesk.rules.duties import scopes
from stormdesk.rules.duties.blanks import blanks_for
from stormdesk.rules.duties.collector import DutyCollector
from stormdesk.rules.duties.district import clashes, clocks
from stormdesk.rules.duties.duty import MAYDAY, Duty, Urgency, Worder
from stormdesk.rules.duties.rule import About, Rule, Scope

# Every module that declares a rule. Ties in the Due list go by this order, and then by the order within a module.
_MODULES = (
    "units.mayday",
    "calls.waiting",
    "district.unread",
    "calls.feed",
    "calls.cad_word",
    "district.sources",
    "units.unit_clashes",
    "calls.call_clashes",
    "district.clashes",
    "district.clocks",
    "calls.accountability",
    "units.weather",
    "calls.new_address",
    "calls.threats",
    "calls.fireground",
    "units.turnout",
    "units.response",
    "calls.scripts",
    "calls.announcements",
    "calls.messages",
    "calls.notices",
    "units.safety",
    "units.status_echo",
    "incidents.stranded",
    "incidents.en_route",
    "incidents.at_scene",
    "incidents.unreached",
    "incidents.incident_clashes",
    "incidents.rings",
    "incidents.calldown",
    "district.outbox",
    "incidents.hospitals",
    "district.replies",
    "incidents.records",
    "incidents.follow_up",
    "incidents.inbound",
    "incidents.resources",
    "incidents.families",
    "units.contact",
    "district.orders",
)


def _declared_rules() -> list[Rule[Any]]:
    rules: dict[str, Rule[Any]] = {}
    for name in _MODULES:
        module = import_module(f"stormdesk.rules.duties.{name}")
        for value in vars(module).values():
            if isinstance(value, Rule) and rules.setdefault(value.name, value) is not value:
                raise TypeError(f"Two duty rules are named {value.name}.")
    return list(rules.values())


_DECLARED = _declared_rules()
RULES: dict[str, Rule[Any]] = {rule.name: rule for rule in sorted(_DECLARED, key=lambda rule: rule.urgency)}


def blanks_of(name: str) -> set[str]:
    """The blanks that a rule's words and script may use."""
    rule = RULES[name]
    return {*DESK_BLANKS, *rule.about.blanks, *rule.blanks}


def can_dismiss(duty: Duty) -> bool:
    """Not a Mayday's steps, nor a life threat's need of a rank or a unit: each of those has a quick, true answer."""
    return duty.group != MAYDAY and RULES[duty.kind].urgency not in (Urgency.MAYDAY, Urgency.WAITING)


def tables(op: Operation) -> dict[str, Collection[str]]:
    """For each sort of subject that there are many of, the names of them all."""
    return {"call": op.calls, "unit": op.units, "incident": op.incidents, "mayday": op.maydays, THREAD: op.threads}


def subjects(op: Operation) -> list[Subject]:
    """Everything that can have duties, except days and hours."""
    found = [POSTURE, clashes.PATIENTS, clashes.UNDOS, clocks.CLOCKS]
    for sort, names in tables(op).items():
        found += [(sort, name) for name in names]
    return found


def all_duties(op: Operation, casualties: Casualties, now: datetime) -> list[Duty]:
    """Every duty there has been, met or not."""
    first_day = (op.ledger.earliest or now).astimezone(op.zone).date()
    today = now.astimezone(op.zone).date()
    days = [first_day + timedelta(days=count) for count in range((today - first_day).days + 1)]
    duties: list[Duty] = []
    for about in subjects(op) + [("day", day.isoformat()) for day in days]:
        duties += duties_of(about, op, casualties, with_past=True)
    return duties


def duties_of(
    about: Subject,
    op: Operation,
    casualties: Casualties,
    with_past: bool = False,
    worder: Worder | None = None,
    answers: Mapping[str, Entry] | None = None,
) -> list[Duty]:
    """The duties that the record leaves owed, and those that a person has answered. `with_past` adds all the rest.

    The Due list gives its own `worder` and `answers`, since it must know what they read.
    """
    if answers is None:
        answers = op.answers
    collector = DutyCollector(op, about, with_past, worder or partial(blanks_for, op), answers)
    sort, name = about
    if sort == "call":
        call = op.calls.get(name)
        if call and not call.history:
            _collect_for_call(collector, call)
    elif sort == "unit":
        unit = op.units.get(name)
        if unit:
            _collect_for_unit(collector, unit)
    elif sort == "incident":
        situation = casualties.situations.get(name)
        if situation:
            _collect_for_incident(collector, situation, _rules(scopes.INCIDENT, op))
    elif sort == "mayday":
        declared = op.maydays.get(name)
        if declared:
            collector.subject = declared.label
            collector.apply(_rules(scopes.MAYDAY, op), lambda policy: scopes.MaydayProcedure(declared, policy))
    elif sort == THREAD:
        thread = op.threads.get(name)
        if thread:
            collector.subject = thread.said.name
            collector.apply(_rules(scopes.THREAD, op), lambda _: thread)
    else:
        _collect_for_district(collector, casualties)
    return collector.duties


def incident_history(situation: Situation, op: Operation, rule: Rule[Situation]) -> list[Duty]:
    """Every duty, met or not, that one rule finds for an incident. The rule need not be a registered one."""
    about = ("incident", situation.incident.id)
    collector = DutyCollector(op, about, with_past=True, worder=partial(blanks_for, op), answers=op.answers)
    if rule.name in op.setup.ever_on:
        _collect_for_incident(collector, situation, (rule,))
    return collector.duties


def _collect_for_call(collector: DutyCollector, call: Call) -> None:
    op = collector.op
    procedures: dict[int, CallProcedure] = {}

    def procedure_under(policy: Policy) -> CallProcedure:
        """The rules share one for each policy, since it keeps what it has worked out."""
        if id(policy) not in procedures:
            procedures[id(policy)] = CallProcedure(call, op, policy)
        return procedures[id(policy)]

    collector.subject = call.number
    collector.values = {"call": call.number}
    if len(op.setup.policy_periods) > 1:
        entry_times = [entry.at for report in op.reports(call) for entry in op.entries_of(report.id)]
        collector.began = min(call.since, *entry_times)
    if call.open or call.prompts or collector.with_past:
        collector.apply(_rules(scopes.WAITING_CALL, op, call.marks), procedure_under)

    collector.ended = call.ended or call.finished
    only_outlasting = collector.ended is not None and not collector.with_past
    collector.apply(_rules(scopes.CALL, op, call.marks, only_outlasting), procedure_under)
    if op.ledger.causes.forked:
        collector.apply(_rules(scopes.CALL_CLASH, op, call.marks, only_outlasting), procedure_under)


def _collect_for_unit(collector: DutyCollector, unit: Unit) -> None:
    op = collector.op
    collector.subject = unit.name
    collector.values = {"unit": unit.name}
    collector.apply(_rules(scopes.CREW, op, unit.marks), lambda policy: scopes.Crew(unit, policy, collector.with_past))
    collector.apply(_rules(scopes.UNIT, op, unit.marks), lambda _: unit)
    if unit.ours:
        collector.apply(_rules(scopes.OUR_UNIT, op, unit.marks), lambda _: unit)


def _collect_for_incident(collector: DutyCollector, situation: Situation, rules: tuple[Rule[Situation], ...]) -> None:
    collector.subject = situation.incident.label
    collector.values = {"incident": situation.incident.label}
    collector.apply(rules, lambda _: situation)


def _collect_for_district(collector: DutyCollector, casualties: Casualties) -> None:
    op = collector.op
    about = collector.about
    sort, name = about
    if about == clashes.PATIENTS and op.ledger.causes.forked:
        collector.apply(_rules(scopes.PATIENT_CLASH, op), lambda _: casualties)
    elif about == clashes.UNDOS and op.until is None:
        collector.subject = "undo"
        collector.apply(_rules(scopes.UNDO_CLASH, op), lambda _: None)
    elif about == clocks.CLOCKS and op.until is None:
        collector.subject = "clock"
        collector.apply(_rules(scopes.CLOCKS, op), lambda _: None)
    elif sort == clocks.HOUR:
        collector.subject = "clock"
        collector.apply(_rules(scopes.CLOCKS, op), lambda _: datetime.fromisoformat(name))
    elif about == POSTURE:
        collector.subject = "district"
        collector.apply(_rules(scopes.DISTRICT, op, op.posture.marks), lambda policy: policy)
    elif sort == "day":
        collector.subject = "district"
        collector.apply(_rules(scopes.DAY, op), lambda policy: scopes.PolicyDay(date.fromisoformat(name), policy))


def _rules(
    scope: Scope[About], op: Operation, marks: Marks = NO_MARKS, only_outlasting: bool = False
) -> tuple[Rule[About], ...]:
    """The rules of a scope that could find something for a subject with these marks."""
    mark_kinds = frozenset([mark.what for mark in marks]) if marks else None
    return _selected_rules(scope, op.setup.ever_on, mark_kinds, only_outlasting)


@lru_cache(maxsize=512)
def _selected_rules(
    scope: Scope[Any], ever_on: frozenset[str], mark_kinds: frozenset[str] | None, only_outlasting: bool
) -> tuple[Rule[Any], ...]:
    selected = []
    for rule in _DECLARED:
        if rule.about is not scope or rule.name not in ever_on:
            continue
        if rule.needs_marks and not (mark_kinds and mark_kinds.intersection(rule.needs_marks)):
            continue
        if rule.outlasts or not only_outlasting:
            selected.append(rule)
    return tuple(selected)
