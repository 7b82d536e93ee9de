"""A call's response: sending it, raising it, and cutting it back."""

import re
from collections import Counter
from collections.abc import Iterable
from typing import Annotated

from stormdesk.commands.argument_types import Weighed
from stormdesk.commands.calls.checks import require_open
from stormdesk.commands.calls.closing_steps import untold_warning
from stormdesk.commands.calls.wording import unit_names
from stormdesk.commands.context import Context, Outcome
from stormdesk.commands.declaration import Arg, command
from stormdesk.commands.reading.arguments import find_unit
from stormdesk.commands.scene.upgrading import asking_for_more, duty_while_short, special_call_facts, upgrading
from stormdesk.commands.units.assigning import assign
from stormdesk.commands.units.steps import dispatching, step
from stormdesk.model.calls.call import Assignment, Call
from stormdesk.model.calls.facts import Stage
from stormdesk.model.errors import Refusal
from stormdesk.model.ids import key_of
from stormdesk.model.marks.facts import CallMarked, MarkKind
from stormdesk.model.phrases import ALARMS, brief, joined, some, spoken
from stormdesk.model.policy.policy import Policy
from stormdesk.model.units.unit_types import unit_type
from stormdesk.rules.board import Board
from stormdesk.rules.dispatch.call_procedure import DISPATCHING_RULE, GREATER, WORKING_INCIDENT, next_alarm
from stormdesk.rules.dispatch.needs import logged_only, needs_text
from stormdesk.rules.dispatch.stack import is_parked

GROUP = "Alarm"
_LEVELS = {"2": 2, "3": 3, "4": 4, "5": 5, "greater": GREATER}
_NUMBER_WORDS = {
    "a": 1,
    "an": 1,
    "one": 1,
    "another": 1,
    "first": 1,
    "two": 2,
    "second": 2,
    "three": 3,
    "third": 3,
    "four": 4,
    "fourth": 4,
    "five": 5,
    "fifth": 5,
}
_BETWEEN_NEEDS = r"[,;+&]|\band\b|(?<=[a-z]) (?=\d+ [a-z])"
_MOST_OF_A_KIND = 20


@command("dispatch {call}", label="Send the response", group=GROUP, key="Ctrl+Shift+D")
def dispatch(ctx: Context, call: Call) -> Outcome:
    """Send every unit recommended for the call, and name what is left unmet."""
    require_open(ctx, call)
    if logged_only(ctx.procedure_of(call)):
        raise Refusal(f"Call {call.number} is only logged, with no response. To send a unit: assign UNIT {call.number}")
    response = ctx.board.suggestions.response(call)
    if response is None:
        return _dispatching_one_unit(ctx, call)
    if not response.units:
        raise Refusal(
            f"No unit is free for call {call.number}: it needs {response.unmet}. "
            f"Divert one, or: mutualaid {call.number}"
        )
    facts, warnings = dispatching(ctx, call, response.units)
    if response.unmet:  # these words are already among the response's own
        ctx.warn(f"no unit for: {response.unmet}", duty=duty_while_short(ctx, call, *facts))
    return ctx.outcome(joined(f"Dispatched to call {call.number}: {response.words}", warnings), *facts)


def _dispatching_one_unit(ctx: Context, call: Call) -> Outcome:
    """For a call to which the policy gives no response, or no more of one."""
    suggestions = ctx.board.suggestions
    suggestion = suggestions.for_call(call)
    if suggestion and suggestion.now:
        return assign(ctx, suggestion.unit, call)
    if call.waiting and not is_parked(call):
        # A free unit may be offered to a call ahead of this one, but a person has chosen this one.
        idle = suggestions.first_idle(call)
        if idle:
            return assign(ctx, idle, call)
    advice = f"To send one: assign UNIT {call.number}"
    if call.working:
        raise Refusal(f"Call {call.number} has all that its response needs. {advice}")
    raise Refusal(f"Call {call.number} has no unit recommended. {advice}")


@command("working {call} [{reason}]", "upgrade {call} [{reason}]", label="Working incident", group=GROUP, key="Ctrl+W")
def working(ctx: Context, call: Call, reason: str = "") -> Outcome:
    """It is a working incident: what is missing from its response is recommended, and time checks begin."""
    procedure = ctx.procedure_of(call)
    if procedure.level and not procedure.controlled and not ctx.back_dated:
        number = procedure.call.number
        raise Refusal(f"Call {number} is already a {ALARMS[procedure.level]}. For more: alarm {number}")
    return upgrading(ctx, procedure, WORKING_INCIDENT, reason)


@command("alarm {call} [{level}]", label="Strike an alarm", group=GROUP)
def alarm(
    ctx: Context, call: Call, level: Annotated[str, Arg("Alarm", word=True, choices=lambda _: _LEVELS)] = ""
) -> Outcome:
    """Strike the next alarm, or the one named: 2 to 5, or greater. It adds only what is missing."""
    procedure = ctx.procedure_of(call)
    wanted = _read_level(level) if level else next_alarm(procedure)
    logged_late = level and ctx.back_dated
    if wanted <= procedure.level and not procedure.controlled and not logged_late:
        number = procedure.call.number
        raise Refusal(f"Call {number} is already a {ALARMS[procedure.level]}. For more: special {number} engine")
    return upgrading(ctx, procedure, wanted)


def _read_level(text: str) -> int:
    """From "2", "2nd", "second" or "greater"."""
    word = re.sub(r"(?<=\d)(nd|rd|th)$", "", text.casefold())
    word = str(_NUMBER_WORDS.get(word, word))
    if word not in _LEVELS:
        raise Refusal(f'"{brief(text, 20)}" is not an alarm. Write 2, 3, 4, 5 or greater.')
    return _LEVELS[word]


def _need_keys(board: Board) -> Iterable[str]:
    return board.op.policy.need_keys


@command("special {call} {needs}", label="Special call", group=GROUP)
def special(ctx: Context, call: Call, needs: Annotated[str, Arg("Units wanted", choices=_need_keys)]) -> Outcome:
    """Command asks for more units by type, as in: special 3 2 engines and a truck."""
    require_open(ctx, call)
    wanted = _read_needs(needs, ctx.op.policy)
    message = f"Special call for call {call.number}: {needs_text(wanted.elements(), ctx.op.policy)}"
    return asking_for_more(ctx, call, message, *special_call_facts(call, wanted))


def _read_needs(text: str, policy: Policy) -> Counter[str]:
    needs: Counter[str] = Counter()
    parts = [part.strip() for part in re.split(_BETWEEN_NEEDS, key_of(text))]
    for part in filter(None, parts):
        count, name = _count_and_name(part)
        key = _need_called(name, policy)
        if not key or not 1 <= count <= _MOST_OF_A_KIND:
            raise Refusal(
                f'"{brief(part, 30)}" is not 1 to {_MOST_OF_A_KIND} of a kind of unit. '
                f"The kinds are: {', '.join(policy.need_keys)}. For one unit by name, use: assign"
            )
        needs[key] += count
    if not needs:
        raise Refusal("Say what is wanted, as in: special 3 2 engines and a truck")
    return needs


def _count_and_name(text: str) -> tuple[int, str]:
    first_word, _, rest = text.partition(" ")
    if re.fullmatch("[0-9]{1,3}", first_word):
        return int(first_word), rest
    if first_word in _NUMBER_WORDS:
        return _NUMBER_WORDS[first_word], rest
    return 1, text


def _need_called(name: str, policy: Policy) -> str:
    """The key of the need or unit type of this name, which may be a plural. Empty if there is none."""
    if not name:
        return ""
    by_name = {}
    for key, need in policy.responses.needs.items():
        by_name[key_of(key)] = key
        by_name[key_of(need.name)] = key
    for spelling in (name, name.removesuffix("s")):
        key = by_name.get(spelling) or unit_type("", spelling, policy.units)
        if key in policy.need_keys:
            return key
    return ""


@command("balance {call}", label="Fill the box", group=GROUP, shown_with=DISPATCHING_RULE)
def balance(ctx: Context, call: Call) -> Outcome:
    """Under Fallback, the officer asks for the rest of the response."""
    require_open(ctx, call)
    message = f"Call {call.number} gets its full response"
    return asking_for_more(ctx, call, message, CallMarked(call.id, MarkKind.BALANCE))


@command(
    "takeup {call} [{units}]",
    "take up {call} [{units}]",
    label="Command releases units",
    group=GROUP,
    shown_with=DISPATCHING_RULE,
)
def takeup(ctx: Context, call: Call, units: Annotated[str, Arg("Units, or: except E1")] = "") -> Outcome:
    """Command releases the units named, all "except" some, or with none named all that have not arrived."""
    require_open(ctx, call)
    if units:
        released = _named_assignments(ctx, call, units)
    else:
        released = [assignment for assignment in call.working if not assignment.onscene]
    if not released:
        raise Refusal(f"No unit on call {call.number} is to be released. Name them, as in: takeup {call.number} E2, T1")
    return _cutting_back(ctx, call, MarkKind.RELEASED, "command", released)


@command("reduce {call} {officer} [; {units}]", label="An officer reduces it", group=GROUP, shown_with=DISPATCHING_RULE)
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
    require_open(ctx, call)
    released = _named_assignments(ctx, call, units) if units else []
    return _cutting_back(ctx, call, MarkKind.REDUCED, officer, released)


def _cutting_back(ctx: Context, call: Call, what: MarkKind, by: str, released: list[Assignment]) -> Outcome:
    steps = [step(assignment, Stage.CLEARED) for assignment in released]
    names = ", ".join(assignment.unit for assignment in released)
    after = ctx.after(call, *steps)
    parts = [f"Call {call.number} reduced by {brief(by)}"]
    if names:
        parts.append(f"{names} released")
    if after.working:
        parts.append(f"{unit_names(after.working)} staying")
    else:
        parts.append(f"call {call.number} is {spoken(after.status)}")
    if not after.open:
        parts.append(untold_warning(ctx, call))
    return ctx.outcome(joined(*parts), CallMarked(call.id, what, by, unit=names), *steps)


def _named_assignments(ctx: Context, call: Call, text: str) -> list[Assignment]:
    """The call's units that the text lists or, after "all", "except" or "but", those that it does not list."""
    listing = re.sub(r"(?i)^(all\b\s*)?(except\b|but\b)?", "", text)
    keys = {find_unit(name, ctx.op).key for name in _call_signs(ctx, listing)}
    absent = keys - {key_of(assignment.unit) for assignment in call.working}
    if absent:
        raise Refusal(f"{ctx.op.units[min(absent)].name} is not on call {call.number}.")
    if listing == text:
        return [assignment for assignment in call.working if key_of(assignment.unit) in keys]
    return [assignment for assignment in call.working if key_of(assignment.unit) not in keys]


def _call_signs(ctx: Context, listing: str) -> list[str]:
    """A space parts "E1 E2", but not "Engine 1"."""
    names = []
    for part in re.split(r"[,;]|\band\b", listing):
        part = part.strip()
        if key_of(part) in ctx.op.units or re.fullmatch(r"\D+ \d+", part):
            names.append(part)
        else:
            names += part.split()
    return names


def _box_numbers(board: Board) -> list[str]:
    return [listed.number for listed in board.op.boxes.by_number.values()]


@command("box {call} {number}", label="Set the box", group=GROUP, shown_with=DISPATCHING_RULE)
def box(ctx: Context, call: Call, number: Annotated[str, Arg("Box", choices=_box_numbers)]) -> Outcome:
    """Give a call its box, where its address does not."""
    listed = ctx.op.boxes.get(number)
    if listed:
        number = listed.number
    elif ctx.op.boxes:
        raise Refusal(f"There is no box {brief(number, 20)}. The boxes are: {some(_box_numbers(ctx.board), 12)}.")
    call = ctx.op.head(call)
    return ctx.outcome(f"Call {call.number} is in box {brief(number, 20)}", CallMarked(call.id, MarkKind.BOX, number))


@command("cross {call} {streets}", label="Cross streets", group=GROUP, shown_with=DISPATCHING_RULE)
def cross(ctx: Context, call: Call, streets: Annotated[str, Arg("Cross streets")]) -> Outcome:
    """Give the cross streets that the dispatch script reads."""
    call = ctx.op.head(call)
    message = f"Call {call.number} cross streets: {brief(streets)}"
    return ctx.outcome(message, CallMarked(call.id, MarkKind.CROSS, streets))


@command("confirmed {call} [{report}]", label="Police confirm it", group=GROUP, shown_with="upgrade")
def confirmed(ctx: Context, call: Call, report: Weighed = "") -> Outcome:
    """Police confirm a fire. Dispatch upgrades it, or tells command once there is one."""
    require_open(ctx, call)
    text = f"police confirm: {report}" if report else ""
    return ctx.outcome(f"Police confirm call {call.number}", CallMarked(call.id, MarkKind.CONFIRMED, text))
