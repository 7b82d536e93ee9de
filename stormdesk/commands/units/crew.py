"""Who is aboard a unit."""

import re
from dataclasses import replace
from typing import Annotated

from stormdesk.commands.context import Context, Outcome
from stormdesk.commands.declaration import Arg, command
from stormdesk.commands.units.crew_words import count_and_rest, is_a_list, names_in
from stormdesk.commands.units.status import GROUP, oos
from stormdesk.commands.units.steps import assignment_at_the_time
from stormdesk.model.calls.priority import Priority
from stormdesk.model.entry import Draft
from stormdesk.model.errors import Refusal
from stormdesk.model.ids import key_of
from stormdesk.model.phrases import brief, counted, joined, some, with_detail
from stormdesk.model.units.crew import MOST_IN_A_CREW, Crew
from stormdesk.model.units.facts import UnitCrewed, UnitService
from stormdesk.model.units.unit import Unit

_NO_CREW = "no crew"  # why a unit is out of service
_LARGE_CREW = 9
_UNKNOWN = r"(?i)unknown|not known|unk"
_NOBODY = r"(?i)none|nobody|unstaffed"


@command("{unit} crew {who}", label="Crew", group=GROUP)
def crew(ctx: Context, unit: Unit, who: Annotated[str, Arg("How many, then any names")]) -> Outcome:
    """Say how many are aboard, and who: "E1 crew 4 Ames, Cole". Also "crew +1 Diaz", "crew -1" and "crew unknown"."""
    before = unit.crew_at(ctx.at) if ctx.back_dated else unit.crew
    after = _crew_meant(unit, who, before)
    _refuse_a_report_of_harm(ctx, who)
    if after.count is not None and after.count > MOST_IN_A_CREW:
        raise Refusal(f"A crew of {after.count:,} is more than one unit carries: the most is {MOST_IN_A_CREW}.")
    if len(after.names) > (after.count or 0):
        names = f"{counted(len(after.names), 'name')} ({some(after.names)})"
        raise Refusal(f"That is {names} for a crew of {after.count}. Correct the count, or put commas between names.")

    parts = [with_detail(f"{unit.name} {_words(after)}", after.roster)]
    if before.count is not None and before.count != after.count:
        parts.append(f"{'usually' if before.is_usual else 'was'} {before.count}")
    gone = [name for name in before.names if name not in after.names]
    if gone:
        parts.append(f"no longer listed: {some(gone)}")
    if after.count and after.count >= _LARGE_CREW and after.count > 2 * (before.count or 0):
        parts.append(ctx.warn("that is a large crew; if it was a slip: undo", duty=None))
    parts += _listed_twice(ctx, unit, after)
    outcome = ctx.outcome(joined(*parts), UnitCrewed(unit.name, after.count, after.names))
    return _with_service(ctx, unit, after, outcome)


def _refuse_a_report_of_harm(ctx: Context, who: str) -> None:
    """In "crew 1 unconscious" the word is no name. A capital tells a name such as Burns from such a word."""
    verdict = ctx.board.triage.read_note("", who) if who.islower() else None
    if verdict and verdict.priority is Priority.HIGH:
        advice = "If it is a Mayday, write: mayday. If these are names, give them capitals."
        raise Refusal(f'"{brief(who, 40)}" reads as a report of harm. {advice}')


def _words(given: Crew) -> str:
    if given.count is None:
        return "crew unknown"
    return f"has a crew of {given.count}"


def _crew_meant(unit: Unit, text: str, before: Crew) -> Crew:
    if re.fullmatch(_UNKNOWN, text):
        return Crew()
    if re.fullmatch(_NOBODY, text):
        return Crew(0)
    sign, count, rest = count_and_rest(text)
    if count is None:
        return _from_names_alone(unit, text, before)
    names = names_in(rest, count)
    if sign:
        return _changed_by(unit, before, count if sign == "+" else -count, names)
    # A smaller count does not say who left, so the names are kept only while nobody can have.
    if not names and count >= (before.count or 0):
        names = before.names
    return Crew(count, names)


def _from_names_alone(unit: Unit, text: str, before: Crew) -> Crew:
    """A few names never lower the count, since the others may only have gone unnamed."""
    if not is_a_list(text):
        raise Refusal(f'"{brief(text, 30)}" does not say how many. Write: {unit.name} crew 4, and then any names.')
    names = names_in(text, None)
    return Crew(max(len(names), before.count or 0), names)


def _changed_by(unit: Unit, before: Crew, change: int, names: tuple[str, ...]) -> Crew:
    if before.count is None:
        raise Refusal(f"The crew of {unit.name} is not known yet. Give the whole count, as in: {unit.name} crew 4")
    count = before.count + change
    if count < 0:
        raise Refusal(f"{unit.name} has a crew of only {before.count}.")
    if len(names) > abs(change):
        raise Refusal(f"That is {counted(len(names), 'name')} for a change of {abs(change)}.")
    if change > 0:
        return Crew(count, before.names + names)
    staying = list(before.names)
    for name in names:
        listed = [member for member in staying if set(key_of(name).split()) <= set(key_of(member).split())]
        if len(listed) == 1:
            staying.remove(listed[0])
    if len(staying) > count:
        raise Refusal(f"Say who has left, of {some(staying, 8)}. Write: {unit.name} crew {change} NAME")
    return Crew(count, tuple(staying))


def _listed_twice(ctx: Context, unit: Unit, given: Crew) -> list[str]:
    """Two people may share a name, so one who seems to have changed units is only pointed out."""
    keys = {key_of(name) for name in given.names}
    remarks = []
    for other in ctx.op.units.values():
        shared = [name for name in other.crew.names if key_of(name) in keys]
        if shared and other.key != unit.key:
            remarks.append(ctx.warn(f"{other.name} also lists {some(shared)}", duty=None))
    return remarks


def _with_service(ctx: Context, unit: Unit, given: Crew, outcome: Outcome) -> Outcome:
    """A unit with nobody aboard cannot be sent, so it is out of service until it has a crew again."""
    if given.count == 0 and (assignment_at_the_time(ctx, unit) or unit.committed):
        raise Refusal(f"{unit.name} is out on a job, so it has a crew. If nobody is aboard, write: {unit.name} oos")
    if ctx.back_dated_before(unit.crew.since):  # a later crew stands, and decides
        return outcome
    if given.count == 0 and unit.in_service:
        stood_down = oos(ctx, unit, _NO_CREW)
        message = joined(outcome.message, stood_down.message)
        return replace(outcome, message=message, drafts=outcome.drafts + stood_down.drafts)
    if given.count and not unit.in_service and unit.service_note == _NO_CREW:
        back = Draft(UnitService(unit.name, in_service=True), ctx.at)
        return replace(outcome, message=joined(outcome.message, "back in service"), drafts=(*outcome.drafts, back))
    return outcome
