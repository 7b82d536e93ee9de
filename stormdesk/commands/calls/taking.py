"""Taking a call, and what is decided about it."""

import re
from dataclasses import replace
from typing import Annotated

from stormdesk.commands.calls.taking_steps import on_taking
from stormdesk.commands.context import Choice, Context, Outcome
from stormdesk.commands.declaration import Arg, command
from stormdesk.commands.scene.marking import Long, Weighed, deviation, duty_if_on, overruled, scene_of
from stormdesk.model.calls.call import Call, Status
from stormdesk.model.calls.facts import Covered, Flagged, Held, Noted, Ranked, Restacked, Taken
from stormdesk.model.calls.priority import Priority, Verdict
from stormdesk.model.errors import Refusal
from stormdesk.model.facts import Fact
from stormdesk.model.ids import key_of
from stormdesk.model.phrases import brief, joined, some
from stormdesk.model.policy.facts import Taught
from stormdesk.rules.dispatch import retriage
from stormdesk.rules.dispatch.authority import objection_to_withholding
from stormdesk.rules.dispatch.reported import threat_in_address
from stormdesk.rules.travel.locate import located

GROUP = "Call"
HOLDS = ("for the utility", "for the road crew", "until daylight", "until the wind drops")
_AT_AN_ADDRESS = re.compile(r"(.+?)\s+at\s+(\d+[a-z]?\s+(?![ap]\.?m\b)\w.*|\w[^,]*&.+)", re.IGNORECASE | re.DOTALL)


@command(
    "call [{nature}] @ {address} [; {note}]", "call {nature} [; {note}]", label="New call", group=GROUP, key="Ctrl+N"
)
def call_(
    ctx: Context,
    nature: Annotated[str, Arg("What")] = "",
    address: Annotated[str, Arg("Where")] = "",
    note: Long = "",
    caller: str = "",
    phone: str = "",
    cad_id: Annotated[str, Arg("CAD number")] = "",
    cad_priority: Annotated[str, Arg("CAD priority")] = "",
) -> Outcome:
    """Take a call. The rules rank it, and warn if it may repeat an earlier one."""
    if not nature and not address:
        raise Refusal("A call needs what is wrong, or where. Write: call wires down @ 12 Oak St")
    if not address and (spoken := _AT_AN_ADDRESS.fullmatch(nature[:500])):
        nature, address = nature[: spoken.end(1)], nature[spoken.start(2) :]
    said = filter(None, (note, threat_in_address(nature, address, ctx.board.triage)))
    verdict = ctx.board.triage.rank(nature, list(said), cad_priority, place=address)
    call, number, point = ctx.new_id(), ctx.op.ledger.highest_number + 1, located(address, ctx.op, ctx.board.router)
    taken = Taken(call, number, verdict, nature, address, point, caller, phone, cad_id, cad_priority)
    earlier = ctx.board.repeats.heads(ctx.board.repeats.near(address, point, ctx.at))
    noted = [Noted(call, ctx.new_id(), note)] if note else []
    procedure, follows = on_taking(ctx, taken, noted)
    repeated = some([with_status(each) for each in earlier], 3) if earlier else ""
    may_block = point and ctx.op.roads.loaded and verdict.call_type in ctx.op.policy.incident.closes_road
    message = joined(
        f"Call {number}",
        f"{verdict.priority.label}: {verdict.reason}",
        procedure,
        ctx.warn("" if address else "no address", duty=duty_if_on(ctx, "no-address")),
        f"if the road is blocked: road close {number}" if may_block else "",
        # The call's row says so until it is joined or separated, and meanwhile it is worked as a call of its own.
        ctx.warn(f"possible repeat of {repeated}" if earlier else "", duty=None),
    )
    outcome = ctx.outcome(message, taken, *noted, *follows, call=call)
    return outcome if address else _unless_news(ctx, outcome, joined(nature, note))


def _unless_news(ctx: Context, outcome: Outcome, words: str) -> Outcome:
    """ "call 1 man pinned" may be one man, or news of call 1. It is taken as a call, so that it cannot be lost."""
    first, _, rest = words.partition(" ")
    meant = [call for call in ctx.op.numbered(first) if call.open]
    if len(meant) != 1 or not rest:
        return outcome
    number = meant[0].number
    question = ctx.warn(f"if that was news of call {number}: undo, and note {number} {brief(rest, 20)}", duty=None)
    choices = Choice("A new call"), Choice(f"Note on call {number}", ("undo", f"note {number} {rest}"))
    return replace(outcome, message=joined(outcome.message, question), choices=choices)


@command("note {call} {text}", label="Note", group=GROUP, key="Ctrl+T")
def note(ctx: Context, call: Call, text: Annotated[str, Arg("Note", long=True)]) -> Outcome:
    """Add a note. One that raises the threat asks for re-triage."""
    head = ctx.op.head(call)
    raised = retriage.on_note(head, text, ctx.board.triage, news=not head.open and ctx.at >= head.phases[-1].at)
    message = joined(f"Note on call {call.number}", retriage_warning(ctx, head, raised))
    return ctx.outcome(message, Noted(call.id, ctx.new_id(), text), *raised)


@command("priority {call} {priority} [; {reason}]", label="Set priority", group=GROUP, key="Ctrl+R")
def priority(ctx: Context, call: Call, priority: Priority, reason: str = "") -> Outcome:
    """Rank a call yourself, or confirm its rank. The rules never change it afterward."""
    call = ctx.op.head(call)
    ranked = Ranked(call.id, Verdict(priority, reason or "ranked by a person"), by_person=True)
    standing = ctx.after(call, ranked).priority
    if call.priority.outranks(priority):
        overruled(call, objection_to_withholding(scene_of(ctx, call)), "")
    later = "" if standing is priority else ctx.warn(f"a later decision keeps it {standing.label}", duty=None)
    if not call.open and call.prompt and priority is Priority.HIGH:
        # The answer meets the only duty that was keeping a life threat in sight.
        return ctx.outcome(
            f"Call {call.number} is High, and back on the stack", ranked, Restacked(call.id, "re-triaged High")
        )
    ended = "" if call.open else f"it stays {call.status}"
    departs = not reason and call.priority not in (priority, Priority.UNTRIAGED) and ctx.op.policy.priority_numbers
    unexplained = [deviation(call, f"ranked {priority.label}, not {call.priority.label}")] if departs else []
    return ctx.outcome(joined(f"Call {call.number} is {priority.label}", later, ended), ranked, *unexplained)


@command("hold {call} [{reason}]", label="Hold", group=GROUP, key="Ctrl+H")
def hold(
    ctx: Context, call: Call, reason: Annotated[str, Arg("Held", weighed=True, choices=lambda _: HOLDS)] = HOLDS[0]
) -> Outcome:
    """Hold a call for the utility, or for anything else. It stays on the board with its own clock."""
    require_open(ctx, call)
    overruled(call, objection_to_withholding(scene_of(ctx, call)), "")
    until = "once its units clear" if call.working else ""
    return _decision(ctx, call, Held(call.id, reason), joined(f"Call {call.number} held: {brief(reason)}", until))


@command("covered {call}", label="Covered by dispatch", group=GROUP, key="Ctrl+D")
def covered(ctx: Context, call: Call) -> Outcome:
    """Dispatch is handling the call with units that are not on this board."""
    require_open(ctx, call)
    if call.covered and not ctx.back_dated:
        raise Refusal(f"Call {call.number} is already covered by dispatch.")
    return _decision(ctx, call, Covered(call.id), f"Call {call.number} is covered by dispatch")


@command("reopen {call} [{reason}]", "release {call} [{reason}]", label="Back to the stack", group=GROUP, key="Ctrl+B")
def reopen(ctx: Context, call: Call, reason: Weighed = "") -> Outcome:
    """Put a closed, canceled, held or covered call back on the stack, with its original age."""
    require_not_repeat(ctx, call)
    if call.open and not call.hold and not call.covered:
        raise Refusal(f"Call {call.number} is already open, and is not held or covered.")
    restacked = Restacked(call.id, reason)
    after = ctx.after(call, restacked)
    if (after.status, after.hold, after.covered) == (call.status, call.hold, call.covered):
        raise Refusal(f"Call {call.number} became {call.status} after {ctx.time(ctx.at)}. Give a later time.")
    return ctx.outcome(f"Call {call.number} is {standing(after)}", restacked)


@command("teach {call} [{priority}]", label="Teach this call type", group=GROUP)
def teach(ctx: Context, call: Call, priority: Priority | None = None) -> Outcome:
    """Rank every call of exactly this type this way from now on, including those waiting to be ranked."""
    priority = priority or call.priority
    if not call.nature:
        raise Refusal(f"Call {call.number} has no call type to teach.")
    if priority is Priority.UNTRIAGED:
        raise Refusal(f"Say how to rank it. Write: teach {call.number} high")
    verdict = Verdict(priority, f'taught for "{brief(call.nature)}"')
    alike = [
        each
        for each in ctx.op.calls.values()
        if each.open and not each.ranked_by_person and key_of(each.nature) == key_of(call.nature)
        if each.priority is Priority.UNTRIAGED or priority.outranks(each.priority)
    ]
    also = f"ranks {some([each.number for each in alike])}" if alike else ""
    ranks = (Ranked(each.id, verdict, by_person=False) for each in alike)
    message = joined(f'"{brief(call.nature)}" is {priority.label} from now on', also)
    return ctx.outcome(message, Taught(call.nature, priority), *ranks)


def with_status(call: Call) -> str:
    return call.number if call.open else f"{call.number} ({call.status})"


def standing(call: Call) -> str:
    """Where a call is, to end the sentence "Call 3 is ..."."""
    if call.status is Status.ACTIVE:
        return f"still worked by {some([a.unit for a in call.working])}" if call.working else "covered by dispatch"
    if call.status is Status.STACKED:
        return "back on the stack" + (f", queued for {some([a.unit for a in call.queued])}" if call.queued else "")
    return "a repeat" if call.status is Status.REPEAT else str(call.status)


def retriage_warning(ctx: Context, call: Call, changes: list[Fact]) -> str:
    """A back-dated prompt may already have been answered, and then leaves nothing to do."""
    words = _retriage_words(call, changes)
    is_open = bool(words and ctx.after(call, *changes).prompt)
    return ctx.warn(words, duty=duty_if_on(ctx, "retriage") if is_open else None)


def _retriage_words(call: Call, changes: list[Fact]) -> str:
    flag = next((fact for fact in changes if isinstance(fact, Flagged)), None)
    if flag is None:
        return ""
    if flag.raised and flag.suggests:
        return f"call {call.number} is raised to {flag.suggests.label}: {flag.why}"
    return f"re-triage call {with_status(call)}: {flag.why}"


def require_not_repeat(ctx: Context, call: Call) -> None:
    if call.status is Status.REPEAT:
        first = ctx.op.head(call).number
        raise Refusal(f"Call {call.number} is a repeat of {first}. Use {first}, or write: separate {call.number}")


def require_open(ctx: Context, call: Call) -> None:
    """A back-dated action needs only that the call had not ended by then."""
    require_not_repeat(ctx, call)
    if not call.open and not (ctx.back_dated and ctx.at < call.phases[-1].at):
        raise Refusal(f"Call {call.number} is {call.status}. To work it again, write: reopen {call.number}")


def _decision(ctx: Context, call: Call, fact: Fact, message: str) -> Outcome:
    after = ctx.after(call, fact)
    overtaken = "" if after.open else ctx.warn(f"it has since been {after.status}", duty=None)
    return ctx.outcome(joined(message, overtaken), fact)
