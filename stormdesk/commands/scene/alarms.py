"""A call's response: sending it, raising it, and cutting it back."""

import re
from collections import Counter
from collections.abc import Iterable
from typing import Annotated

from stormdesk.commands.calls.closing_steps import left_untold
from stormdesk.commands.calls.taking import require_open
from stormdesk.commands.context import Context, Outcome
from stormdesk.commands.declaration import Arg, command
from stormdesk.commands.reading.arguments import find_unit
from stormdesk.commands.scene.marking import Weighed, scene_of
from stormdesk.commands.units.assigning import assign, dispatching, step
from stormdesk.model.calls.call import Assignment, Call
from stormdesk.model.calls.facts import CallFact, Ranked, Stage
from stormdesk.model.calls.priority import Priority, Verdict
from stormdesk.model.errors import Refusal
from stormdesk.model.facts import Fact
from stormdesk.model.ids import key_of
from stormdesk.model.marks.facts import CallMarked, MarkKind
from stormdesk.model.phrases import ALARMS, brief, joined, some
from stormdesk.model.policy.policy import Policy
from stormdesk.model.units.unit_types import unit_type
from stormdesk.rules.board import Board
from stormdesk.rules.dispatch.call_procedure import CARDS, CallProcedure, next_alarm
from stormdesk.rules.dispatch.needs import has_working_response, logged_only, missing, needs_text
from stormdesk.rules.dispatch.stack import is_parked
from stormdesk.rules.duties.registry import RULES

GROUP = "Alarm"
_LEVELS = ("2", "3", "4", "5", "greater")
_NUMBERS = {
    word: n
    for n, words in enumerate(("a an one another first", "two second", "three third", "four fourth", "five fifth"), 1)
    for word in words.split()
}


def _needs(board: Board) -> Iterable[str]:
    return board.op.policy.need_keys


@command("dispatch {call}", label="Send the response", group=GROUP, key="Ctrl+Shift+D")
def dispatch(ctx: Context, call: Call) -> Outcome:
    """Send every unit recommended for the call, and name what is left unmet."""
    require_open(ctx, call)
    suggestions = ctx.board.suggestions
    if logged_only(scene_of(ctx, call)):
        raise Refusal(f"Call {call.number} is only logged, with no response. To send a unit: assign UNIT {call.number}")
    if (response := suggestions.response(call)) is None:
        if (best := suggestions.for_call(call)) and best.now:
            return assign(ctx, best.unit, call)
        if call.waiting and not is_parked(call) and (idle := suggestions.first_idle(call)):
            return assign(ctx, idle, call)  # it was offered to a call ahead of this one, but a person has chosen
        why = "has all that its response needs" if call.working else "has no unit recommended"
        raise Refusal(f"Call {call.number} {why}. To send one: assign UNIT {call.number}")
    if not response.units:
        raise Refusal(
            f"No unit is free for call {call.number}: it needs {response.unmet}. "
            f"Divert one, or: mutualaid {call.number}"
        )
    sent, against = dispatching(ctx, call, response.units)
    if response.unmet:
        ctx.warn(f"no unit for: {response.unmet}", duty=_short_response(ctx, call, *sent))
    return ctx.outcome(joined(f"Dispatched to call {call.number}: {response.words}", against), *sent)


def _short_response(ctx: Context, call: Call, *changes: Fact) -> str | None:
    """The rule that will keep the call in sight while it is short of units, once these changes are made."""
    after = ctx.after(call, *(each for each in changes if isinstance(each, CallFact) and each.call == call.id))
    rule = "response" if after.working else "high-waiting"
    if not after.open or not ctx.op.policy.is_on(rule):
        return None
    found = RULES[rule].find(CallProcedure(after, ctx.op), ctx.op.policy.duties[rule], ctx.op)
    return rule if any(not (each.met or each.lapsed) for each in found) else None


@command("working {call} [{reason}]", "upgrade {call} [{reason}]", label="Working incident", group=GROUP, key="Ctrl+W")
def working(ctx: Context, call: Call, reason: str = "") -> Outcome:
    """It is a working incident: what is missing from its response is recommended, and time checks begin."""
    scene = scene_of(ctx, call)
    if scene.level and not scene.controlled and not ctx.back_dated:
        raise Refusal(
            f"Call {scene.call.number} is already a {ALARMS[scene.level]}. For more: alarm {scene.call.number}"
        )
    return raised(ctx, scene, 1, reason)


@command("alarm {call} [{level}]", label="Strike an alarm", group=GROUP)
def alarm(
    ctx: Context, call: Call, level: Annotated[str, Arg("Alarm", word=True, choices=lambda _: _LEVELS)] = ""
) -> Outcome:
    """Strike the next alarm, or the one named: 2 to 5, or greater. It adds only what is missing."""
    scene, said = scene_of(ctx, call), re.sub(r"(?<=\d)(nd|rd|th)$", "", level.casefold())
    said = str(_NUMBERS.get(said, said))
    if said and said not in _LEVELS:
        raise Refusal(f'"{brief(level, 20)}" is not an alarm. Write 2, 3, 4, 5 or greater.')
    wanted = _LEVELS.index(said) + 2 if said else next_alarm(scene)
    if wanted <= scene.level and not scene.controlled and not (said and ctx.back_dated):
        raise Refusal(
            f"Call {scene.call.number} is already a {ALARMS[scene.level]}. For more: special {scene.call.number} engine"
        )
    return raised(ctx, scene, wanted, "")


def striking(call: Call, level: int, reason: str) -> list[Fact]:
    """An incident that takes every company is High, whatever it came in as."""
    ranked = Ranked(call.id, Verdict(Priority.HIGH, ALARMS[level]), by_person=True)
    struck = CallMarked(call.id, MarkKind.ALARM, reason, ref=str(level))
    return [struck] if call.priority is Priority.HIGH else [struck, ranked]


def raised(ctx: Context, scene: CallProcedure, level: int, reason: str) -> Outcome:
    require_open(ctx, scene.call)
    number, responses = scene.call.number, scene.policy.responses
    unplanned = level == 1 and responses.types and not (responses.working or has_working_response(scene))
    advice = f"the policy adds no units to such a call; to ask for some: special {number} 2 engines"
    message = joined(f"Call {number} is a {ALARMS[level]}", advice if unplanned else "")
    return asking_for_more(ctx, scene.call, message, *striking(scene.call, level, reason))


def asking_for_more(ctx: Context, call: Call, message: str, *changes: Fact) -> Outcome:
    wants = missing(CallProcedure(ctx.after(call, *(each for each in changes if isinstance(each, CallFact))), ctx.op))
    needs = needs_text((want.need for want in wants), ctx.op.policy)
    if needs:
        short = ctx.warn(f"it needs {needs}: dispatch {call.number}", duty=_short_response(ctx, call, *changes))
        message = joined(message, short)
    return ctx.outcome(message, *changes)


@command("special {call} {needs}", label="Special call", group=GROUP)
def special(ctx: Context, call: Call, needs: Annotated[str, Arg("Units wanted", choices=_needs)]) -> Outcome:
    """Command asks for more units by type, as in: special 3 2 engines and a truck."""
    require_open(ctx, call)
    wanted = _read_needs(needs, ctx.op.policy)
    message = f"Special call for call {call.number}: {needs_text(wanted.elements(), ctx.op.policy)}"
    return asking_for_more(ctx, call, message, *special_calls(call, wanted))


def special_calls(call: Call, needs: dict[str, int]) -> list[Fact]:
    return [CallMarked(call.id, MarkKind.SPECIAL, need, ref=str(count)) for need, count in needs.items() if count]


def _read_needs(text: str, policy: Policy) -> Counter[str]:
    named = {key_of(name): key for key, need in policy.responses.needs.items() for name in (key, need.name)}
    needs: Counter[str] = Counter()
    for part in filter(None, map(str.strip, re.split(r"[,;+&]|\band\b|(?<=[a-z]) (?=\d+ [a-z])", key_of(text)))):
        first, _, rest = part.partition(" ")
        count = int(first) if re.fullmatch("[0-9]{1,3}", first) else _NUMBERS.get(first)
        name = rest if count is not None else part
        spellings = (named.get(each) or unit_type("", each, policy.units) for each in (name, name.removesuffix("s")))
        key = next((each for each in spellings if name and each in policy.need_keys), "")
        if not key or not 0 < (count is None or count) <= 20:
            kinds = ", ".join(policy.need_keys)
            raise Refusal(
                f'"{brief(part, 30)}" is not 1 to 20 of a kind of unit. '
                f"The kinds are: {kinds}. For one unit by name, use: assign"
            )
        needs[key] += count or 1
    if not needs:
        raise Refusal("Say what is wanted, as in: special 3 2 engines and a truck")
    return needs


@command("balance {call}", label="Fill the box", group=GROUP, shown_with=CARDS)
def balance(ctx: Context, call: Call) -> Outcome:
    """Under Fallback, the officer asks for the rest of the response."""
    require_open(ctx, call)
    return asking_for_more(
        ctx, call, f"Call {call.number} gets its full response", CallMarked(call.id, MarkKind.BALANCE)
    )


@command(
    "takeup {call} [{units}]", "take up {call} [{units}]", label="Command releases units", group=GROUP, shown_with=CARDS
)
def takeup(ctx: Context, call: Call, units: Annotated[str, Arg("Units, or: except E1")] = "") -> Outcome:
    """Command releases the units named, all "except" some, or with none named all that have not arrived."""
    return _cut(ctx, call, MarkKind.RELEASED, "command", units)


@command("reduce {call} {officer} [; {units}]", label="An officer reduces it", group=GROUP, shown_with=CARDS)
def reduce(
    ctx: Context,
    call: Call,
    officer: Annotated[str, Arg("Fire officer")],
    units: Annotated[str, Arg("Units released")] = "",
) -> Outcome:
    """A fire officer wants less than the full response. Nothing more is asked for, and any units named are released."""
    unit = ctx.op.unit_named(officer)
    outsider = re.search(r"\b(dispatch|police|pd|sheriff|caller|trooper)", officer.casefold())
    if outsider or (unit and unit.type in ("police", "ambulance")):
        raise Refusal(f'"{brief(officer, 30)}" is not a fire officer, and only one can reduce a response.')
    return _cut(ctx, call, MarkKind.REDUCED, officer, units)


def _cut(ctx: Context, call: Call, what: MarkKind, by: str, units: str) -> Outcome:
    require_open(ctx, call)
    going = _chosen(ctx, call, units) if units or what is MarkKind.RELEASED else []
    if what is MarkKind.RELEASED and not going:
        raise Refusal(f"No unit on call {call.number} is to be released. Name them, as in: takeup {call.number} E2, T1")
    steps = [step(each, Stage.CLEARED) for each in going]
    names = ", ".join(each.unit for each in going)
    after = ctx.after(call, *steps)
    staying = (
        f"{some([each.unit for each in after.working])} staying"
        if after.working
        else f"call {call.number} is {after.status}"
    )
    message = joined(f"Call {call.number} reduced by {brief(by)}", names and f"{names} released", staying)
    untold = "" if after.open else left_untold(ctx, call)
    return ctx.outcome(joined(message, untold), CallMarked(call.id, what, by, names), *steps)


def _chosen(ctx: Context, call: Call, units: str) -> list[Assignment]:
    if not units:
        return [each for each in call.working if not each.onscene]
    words = re.sub(r"^(all\b\s*)?(except\b|but\b)?", "", units, flags=re.IGNORECASE)
    names = [name for part in re.split(r"[,;]|\band\b", words) for name in _signs(part.strip(), ctx)]
    named = {find_unit(name, ctx.op).key: name for name in names}
    if absent := named.keys() - {key_of(each.unit) for each in call.working}:
        raise Refusal(f"{ctx.op.units[min(absent)].name} is not on call {call.number}.")
    return [each for each in call.working if (key_of(each.unit) in named) == (words == units)]


def _signs(text: str, ctx: Context) -> list[str]:
    return [text] if key_of(text) in ctx.op.units or re.fullmatch(r"\D+ \d+", text) else text.split()


@command("box {call} {number}", label="Set the box", group=GROUP, shown_with=CARDS)
def box(
    ctx: Context,
    call: Call,
    number: Annotated[
        str, Arg("Box", choices=lambda board: (each.number for each in board.op.boxes.by_number.values()))
    ],
) -> Outcome:
    """Give a call its box, where its address does not."""
    found = ctx.op.boxes.get(number)
    if ctx.op.boxes and not found:
        known = some([each.number for each in ctx.op.boxes.by_number.values()], 12)
        raise Refusal(f"There is no box {brief(number, 20)}. The boxes are: {known}.")
    number, call = found.number if found else number, ctx.op.head(call)
    return ctx.outcome(f"Call {call.number} is in box {brief(number, 20)}", CallMarked(call.id, MarkKind.BOX, number))


@command("cross {call} {streets}", label="Cross streets", group=GROUP, shown_with=CARDS)
def cross(ctx: Context, call: Call, streets: Annotated[str, Arg("Cross streets")]) -> Outcome:
    """Give the cross streets that the dispatch script reads."""
    call = ctx.op.head(call)
    return ctx.outcome(
        f"Call {call.number} cross streets: {brief(streets)}", CallMarked(call.id, MarkKind.CROSS, streets)
    )


@command("confirmed {call} [{report}]", label="Police confirm it", group=GROUP, shown_with="upgrade")
def confirmed(ctx: Context, call: Call, report: Weighed = "") -> Outcome:
    """Police confirm a fire. Dispatch upgrades it, or tells command once there is one."""
    require_open(ctx, call)
    text = f"police confirm: {report}" if report else ""
    return ctx.outcome(f"Police confirm call {call.number}", CallMarked(call.id, MarkKind.CONFIRMED, text))
