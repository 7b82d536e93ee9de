"""Every duty rule, applied to a call, a unit or an incident under the operation's policy."""

from collections.abc import Iterator
from typing import Any

from stormdesk.casualty.situation import Casualties
from stormdesk.duties import casualty, contact, waiting
from stormdesk.duties.duty import About, Duty, Rule, fill
from stormdesk.model.facts import DutyAnswered, Subject
from stormdesk.model.operation import Operation
from stormdesk.model.phrases import brief

RULES: dict[str, Rule[Any]] = {rule.name: rule for rule in (*waiting.RULES, *casualty.RULES, *contact.RULES)}


def blanks_of(rule: str) -> set[str]:
    """The names that a rule's words may use."""
    own = ("number", "nature", "address", "summary") if RULES[rule] in waiting.RULES else ("unit",)
    return {*(("incident",) if RULES[rule] in casualty.RULES else own), *RULES[rule].blanks}


def duties_of(about: Subject, op: Operation, casualties: Casualties, with_past: bool = False) -> Iterator[Duty]:
    """The duties that the record leaves unmet; `with_past` adds those it shows as met."""
    sort, name = about
    if sort == "call" and (call := op.calls.get(name)) and not call.history:
        if call.open or call.prompts or with_past:
            details = {
                "number": call.number,
                "nature": brief(call.nature),
                "address": brief(call.address),
                "summary": brief(call.summary, 90),
            }
            yield from _apply(waiting.RULES, call, about, call.number, details, op, with_past)
    elif sort == "unit" and (unit := op.units.get(name)):
        yield from _apply(contact.RULES, unit, about, unit.name, {"unit": unit.name}, op, with_past)
    elif sort == "incident" and (situation := casualties.situations.get(name)):
        label = situation.incident.label
        yield from _apply(casualty.RULES, situation, about, label, {"incident": label}, op, with_past)


def all_duties(op: Operation, casualties: Casualties) -> list[Duty]:
    """Every duty there has been, met or not."""
    return [duty for about in subjects(op) for duty in duties_of(about, op, casualties, with_past=True)]


def subjects(op: Operation) -> list[Subject]:
    sorts = ("call", op.calls), ("unit", op.units), ("incident", op.incidents)
    return [(sort, each) for sort, things in sorts for each in things]


def _apply(
    rules: tuple[Rule[About], ...],
    thing: About,
    about: Subject,
    subject: str,
    details: dict[str, str],
    op: Operation,
    with_past: bool,
) -> Iterator[Duty]:
    for rule in rules:
        policy = op.policy.duties.get(rule.name)
        for owed in rule.find(thing, policy, op) if policy and policy.on else ():
            if policy is None or (owed.met and not with_past):
                break
            key = f"{rule.name}/{about[1]}/{owed.raised.timestamp():.0f}" + f"/{owed.part}" * bool(owed.part)
            answer = op.answers.get(key)
            done = answer.at if answer and isinstance(answer.fact, DutyAnswered) and not answer.fact.until else None
            words = fill(policy.words, details | dict(owed.details))
            yield Duty(key, rule.name, about, owed.subject or subject, words, owed.raised, owed.due, owed.met or done)
