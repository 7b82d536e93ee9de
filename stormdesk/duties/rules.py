"""Every duty rule, applied to a call, a unit, an incident, a Mayday or the district."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from datetime import date, datetime, timedelta
from typing import Any

from stormdesk.casualty.situation import Casualties, Situation
from stormdesk.dispatch.radio import DESK_BLANKS, SCENE_BLANKS, desk_words, fill, hail, scene_words, signs
from stormdesk.dispatch.scene import Scene
from stormdesk.duties import (
    casualty,
    clashes,
    contact,
    district,
    fireground,
    mayday,
    notices,
    safety,
    scripts,
    turnout,
    waiting,
)
from stormdesk.duties.duty import DONE, Duty, Owed, Rule, earliest
from stormdesk.duties.eras import owed_under_each
from stormdesk.model.call import Call
from stormdesk.model.dispatch_facts import POSTURE
from stormdesk.model.facts import DutyAnswered, Subject
from stormdesk.model.marks import NO_MARKS, Marks
from stormdesk.model.mayday import Mayday
from stormdesk.model.operation import Operation
from stormdesk.model.phrases import brief
from stormdesk.model.policy import Case, Policy
from stormdesk.model.unit import Unit

Rules = Sequence[Rule[Any]]
_OF_SCENE: Rules = (*fireground.RULES, *turnout.RULES, *scripts.RULES, *notices.RULES)
_CALL_BLANKS = ("number", "nature", "address", "summary", *SCENE_BLANKS)
_UNIT_BLANKS = ("unit", "hail", "hail_command", "place")
_BLANKS: Sequence[tuple[Rules, Sequence[str]]] = (
    (mayday.RULES, _CALL_BLANKS),
    (waiting.RULES, _CALL_BLANKS),
    (clashes.OF_UNIT, _UNIT_BLANKS),
    (clashes.OF_CALL, _CALL_BLANKS),
    ((*clashes.OF_PATIENTS, *clashes.OF_CLOCKS), ()),
    (_OF_SCENE, _CALL_BLANKS),
    (safety.RULES, _UNIT_BLANKS),
    (casualty.RULES, ("incident",)),
    (contact.RULES, _UNIT_BLANKS),
    ((*district.RULES, *district.DAILY), ()),
)
_DECLARED = [rule for rules, _ in _BLANKS for rule in rules]
RULES: dict[str, Rule[Any]] = {rule.name: rule for rule in sorted(_DECLARED, key=lambda rule: rule.urgency)}
_NO_CASE = Case()


def blanks_of(name: str) -> set[str]:
    """The names that a rule's words and script may use."""
    own = next(blanks for rules, blanks in _BLANKS if RULES[name] in rules)
    return {*DESK_BLANKS, *own, *RULES[name].blanks}


@dataclass
class _Subject:
    """One subject, on its way through the rules."""

    op: Operation
    about: Subject
    subject: str
    words: Callable[[Policy], dict[str, str]]
    with_past: bool
    values: dict[str, str] = field(default_factory=dict)
    marks: Marks = NO_MARKS
    ended: datetime | None = None
    began: datetime | None = None

    def apply(self, rules: Rules, seen_by: Callable[[Policy], Any]) -> Iterator[Duty]:
        ever_on, whats = self.op.setup.ever_on, {mark.what for mark in self.marks}
        for rule in rules:
            if rule.name in ever_on and not (rule.marks and whats.isdisjoint(rule.marks)):
                over = self.ended and not (rule.outlasts or self.with_past)
                yield from () if over else self._find(rule, seen_by)

    def _find(self, rule: Rule[Any], seen_by: Callable[[Policy], Any]) -> Iterator[Duty]:
        for owed, policy in owed_under_each(rule, seen_by, self.op, self.ended, self.began):
            if self.with_past or not (owed.met or owed.lapsed):
                yield self._duty(rule, owed, policy)
                if rule.in_turn and not self.with_past:
                    return
            elif rule.lengthy and len(self.op.setup.eras) < 2:
                return

    def _duty(self, rule: Rule[Any], owed: Owed, whole: Policy) -> Duty:
        key = f"{rule.name}/{self.about[1]}/{owed.raised.timestamp():.0f}" + f"/{owed.part}" * bool(owed.part)
        answer, policy, case = self.op.answers.get(key), whole.duties[rule.name], owed.case or _NO_CASE
        kept = answer.at if answer and isinstance(answer.fact, DutyAnswered) and not answer.fact.until else None
        details = desk_words(self.op, whole) | self.words(whole) | dict(owed.details)
        subject, command = owed.subject or self.subject, owed.command or rule.command
        met, lapsed = owed.met or kept, earliest(owed.lapsed, None if rule.outlasts else self.ended)
        values = self.values | dict(owed.values) | ({rule.argument: subject} if rule.argument else {})
        return Duty(
            key=key,
            rule=rule.shown or rule.name,
            kind=rule.name,
            about=self.about,
            subject=subject,
            words=fill(case.words or policy.words, details),
            raised=owed.raised,
            due=owed.due,
            met=None if met and owed.lapsed and owed.lapsed < met else met,
            lapsed=lapsed if not met or (owed.lapsed and owed.lapsed < met) else None,
            expires=owed.expires or (owed.due + timedelta(minutes=policy.expires) if policy.expires else None),
            group=owed.group,
            firm=owed.firm or policy.life_safety,
            covers=owed.covers,
            command=command,
            values=values | {"what": key} if DONE in (command, rule.other) else values,
            policy=policy,
            template=case.script or policy.script,
            details=details,
        )


def duties_of(about: Subject, op: Operation, casualties: Casualties, with_past: bool = False) -> Iterator[Duty]:
    """The duties that the record leaves owed; `with_past` adds those it shows as met or lapsed."""
    sort, name = about
    if sort == "call" and (call := op.calls.get(name)) and not call.history:
        yield from _of_call(call, op, with_past)
    elif sort == "unit" and (unit := op.units.get(name)):
        case = _Subject(
            op, about, unit.name, lambda p: _unit_words(unit, op, p), with_past, {"unit": unit.name}, unit.marks
        )
        if unit.current or unit.marks or with_past:
            yield from case.apply(safety.RULES, lambda policy: safety.Crew(unit, policy, with_past))
        yield from case.apply((*clashes.OF_UNIT, *contact.RULES), lambda _: unit)
    elif sort == "incident" and (situation := casualties.situations.get(name)):
        yield from incident_duties(situation, op, casualty.RULES, with_past)
    elif sort == "mayday" and (distress := op.maydays.get(name)):
        case = _Subject(op, about, distress.label, lambda policy: _mayday_words(distress, op, policy), with_past)
        yield from case.apply(mayday.RULES, lambda policy: mayday.Distress(distress, policy))
    elif about == clashes.PATIENTS and op.ledger.causes.forked:
        yield from _Subject(op, about, "", lambda _: {}, with_past).apply(clashes.OF_PATIENTS, lambda _: casualties)
    elif about == clashes.CLOCKS and op.until is None:
        yield from _Subject(op, about, "clock", lambda _: {}, with_past).apply(clashes.OF_CLOCKS, lambda _: None)
    elif sort in ("posture", "day"):
        case = _Subject(op, about, "district", lambda _: {}, with_past)
        if sort == "posture":
            yield from case.apply(district.RULES, lambda policy: policy)
        else:
            yield from case.apply(district.DAILY, lambda policy: district.Day(date.fromisoformat(name), policy))


def incident_duties(situation: Situation, op: Operation, rules: Rules, with_past: bool) -> Iterator[Duty]:
    words = {"incident": situation.incident.label}
    case = _Subject(op, ("incident", situation.incident.id), words["incident"], lambda _: words, with_past, words)
    return case.apply(rules, lambda _: situation)


def all_duties(op: Operation, casualties: Casualties, now: datetime) -> list[Duty]:
    """Every duty there has been, met or not."""
    first, today = ((at or now).astimezone(op.zone).date() for at in (op.ledger.earliest, now))
    days = [("day", (first + timedelta(days=n)).isoformat()) for n in range((today - first).days + 1)]
    return [duty for about in (*subjects(op), *days) for duty in duties_of(about, op, casualties, with_past=True)]


def subjects(op: Operation) -> list[Subject]:
    sorts = ("call", op.calls), ("unit", op.units), ("incident", op.incidents), ("mayday", op.maydays)
    return [POSTURE, clashes.PATIENTS, clashes.CLOCKS, *((sort, each) for sort, things in sorts for each in things)]


def _of_call(call: Call, op: Operation, with_past: bool) -> Iterator[Duty]:
    scenes: dict[int, Scene] = {}
    said: dict[int, dict[str, str]] = {}

    def scene(policy: Policy) -> Scene:
        return scenes.get(id(policy)) or scenes.setdefault(id(policy), Scene(call, op, policy))

    def words(policy: Policy) -> dict[str, str]:
        return said.get(id(policy)) or said.setdefault(id(policy), _call_words(scene(policy)))

    case = _Subject(op, ("call", call.id), call.number, words, with_past, {"call": call.number}, call.marks)
    if len(op.setup.eras) > 1:
        case.began = min(call.since, *(entry.at for each in op.reports(call) for entry in op.entries_of(each.id)))
    if call.open or call.prompts or with_past:
        yield from case.apply(waiting.RULES, scene)
    if call.open or call.marks or with_past or not all(each.from_cad for each in call.assignments):
        case.ended = call.ended
        yield from case.apply(_OF_SCENE, scene)
    if op.ledger.causes.forked:
        case.ended = call.ended
        yield from case.apply(clashes.OF_CALL, scene)


def _call_words(scene: Scene) -> dict[str, str]:
    call = scene.call
    return {"number": call.number, "nature": brief(call.nature), "summary": brief(call.summary, 90)} | scene_words(
        scene
    )


def _unit_words(unit: Unit, op: Operation, policy: Policy) -> dict[str, str]:
    latest = unit.current or unit.last
    scene = Scene(op.calls[latest.call], op, policy) if latest else None
    return {
        "unit": unit.name,
        "hail": hail(signs([unit.name], op), policy),
        "hail_command": hail(scene.command_name if scene else "Command", policy),
        "place": scene_words(scene)["place"] if scene else unit.station,
    }


def _mayday_words(distress: Mayday, op: Operation, policy: Policy) -> dict[str, str]:
    call, details = op.call(distress.call), distress.details
    words = _call_words(Scene(op.head(call), op, policy)) if call else dict.fromkeys(_CALL_BLANKS, "")
    heard = [*(f"{name.capitalize()}: {text}" for name, text in details.items() if text), *distress.heard]
    return words | {
        "mayday": distress.label.upper(),
        "who": signs([distress.unit], op) or details["identification"] or "A firefighter",
        "heard": " ".join(f"{text.rstrip('. ')}." for text in heard),
        "hail": words["hail"] or hail("Command", policy),
    }
