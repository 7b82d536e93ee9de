"""What command reports from a scene, and what is decided about it."""

from collections.abc import Iterable
from typing import Annotated

from stormdesk.commands.calls.taking import require_open
from stormdesk.commands.context import Context, Outcome
from stormdesk.commands.declaration import Arg, command
from stormdesk.commands.incidents.lookups import one_of
from stormdesk.commands.scene.alarms import raised
from stormdesk.commands.scene.marking import Long, Override, Reported, Weighed, duty_if_on, overruled, said_of, scene_of
from stormdesk.model.calls.call import Call
from stormdesk.model.errors import Refusal
from stormdesk.model.ids import key_of, squeezed
from stormdesk.model.marks.facts import CallMarked, MarkKind
from stormdesk.model.phrases import brief, joined
from stormdesk.rules.board import Board
from stormdesk.rules.dispatch.authority import Objection
from stormdesk.rules.dispatch.call_procedure import COMMAND
from stormdesk.rules.duties.calls.fireground import STARTED, clocks

GROUP = "Scene"
_OFF = ("off", "none")
_ALL_HANDS = "all-hands"


def marking(
    ctx: Context, call: Call, message: str, what: MarkKind, text: str = "", unit: str = "", ref: str = ""
) -> Outcome:
    """`message` follows the call's number."""
    call = ctx.op.head(call)
    require_open(ctx, call)
    return ctx.outcome(f"Call {call.number}{message}", CallMarked(call.id, what, text, unit, ref))


@command("control {call}", "under control {call}", label="Under control", group=GROUP)
def control(ctx: Context, call: Call) -> Outcome:
    """The incident is under control, which ends its time checks."""
    if (earlier := scene_of(ctx, call).controlled) and not (ctx.back_dated and ctx.at < earlier.at):
        raise Refusal(f"Call {call.number} has been under control since {ctx.time(earlier.at)}.")
    return marking(ctx, call, " is under control", MarkKind.CONTROL)


@command("timer {call} [{switch}]", label="Start or stop the clock", group=GROUP)
def timer(
    ctx: Context,
    call: Call,
    switch: Annotated[str, Arg("Clock", word=True, choices=lambda _: (STARTED, "stop"))] = STARTED,
) -> Outcome:
    """Command asks for time checks on any call, or asks for them to stop."""
    said = {"on": STARTED, "off": "stop"}.get(switch.casefold(), switch.casefold())
    if said not in (STARTED, "stop"):
        raise Refusal(f"Write: timer {call.number} start, or: timer {call.number} stop")
    scene = scene_of(ctx, call)
    running = any(stopped is None for _, _, stopped in clocks(scene))
    if not ctx.back_dated and running == (said == STARTED):
        raise Refusal(f"The clock on call {call.number} is {'already' if running else 'not'} running.")
    return marking(ctx, call, f": time checks {'begin' if said == STARTED else 'end'}", MarkKind.TIMER, said)


@command("sizeup {call} {report}", "size up {call} {report}", "size-up {call} {report}", label="Size-up", group=GROUP)
def sizeup(
    ctx: Context,
    call: Call,
    report: Annotated[str, Arg("Building, conditions, action, needs", long=True, weighed=True)],
) -> Outcome:
    """Log the first unit's report. Giving it establishes command."""
    return marking(ctx, call, f" size-up: {brief(report)}", MarkKind.SIZE_UP, report)


@command("progress {call} {report}", label="Progress report", group=GROUP)
def progress(ctx: Context, call: Call, report: Reported) -> Outcome:
    """Log command's next numbered progress report. It answers a time check that is due."""
    number = 1 + sum(mark.at <= ctx.at for mark in ctx.op.head(call).marks.of(MarkKind.PROGRESS))
    return marking(ctx, call, f" progress report {number}: {brief(report)}", MarkKind.PROGRESS, report)


def _milestones(board: Board) -> Iterable[str]:
    return filter(None, board.op.policy.milestones.values())


@command("milestone {call} {name} [; {detail}]", label="Milestone", group=GROUP)
def milestone(
    ctx: Context, call: Call, name: Annotated[str, Arg("Milestone", choices=_milestones)], detail: Weighed = ""
) -> Outcome:
    """Log one of the policy's milestones, by any of its words. "All hands" makes it a working incident."""
    names = {key: words for key, words in ctx.op.policy.milestones.items() if words}
    if key_of(name) in ("control", "under control"):
        return control(ctx, call)
    key = key_of(name) if key_of(name) in names else one_of(name, "milestone", names.__getitem__, names)
    logged = marking(ctx, call, joined(f": {names[key]}", brief(detail)), MarkKind.MILESTONE, detail, ref=key)
    scene = scene_of(ctx, call)
    if key != _ALL_HANDS or (scene.level and not scene.controlled):
        return logged
    upgrade = raised(ctx, scene, 1, names[key].casefold())
    return Outcome(joined(logged.message, upgrade.message), (*logged.drafts, *upgrade.drafts))


@command("command {call} [{name}]", label="Command established", group=GROUP)
def command_(ctx: Context, call: Call, name: Annotated[str, Arg("Its name")] = "") -> Outcome:
    """Command is established or transferred. Scripts hail it by this name."""
    return marking(ctx, call, joined(": command established", brief(name)), MarkKind.MILESTONE, name, ref=COMMAND)


@command("staging {call} [{place}] [; {supervisor}]", label="Level 2 staging", group=GROUP)
def staging(ctx: Context, call: Call, place: str = "", supervisor: str = "") -> Outcome:
    """Give the place of level 2 staging, its supervisor, or both."""
    if not place and not supervisor:
        raise Refusal(f"Give a place or a supervisor. Write: staging {call.number} PLACE ; SUPERVISOR")
    known = next((mark.text for mark in reversed(ctx.op.head(call).marks.of(MarkKind.STAGING)) if mark.text), "")
    where = f" at {brief(place)}" if place else ""
    words = joined(f": level 2 staging{where}", supervisor and f"{brief(supervisor)} supervises")
    return marking(ctx, call, words, MarkKind.STAGING, "" if place == known and supervisor else place, supervisor)


def _free_channels(board: Board) -> list[str]:
    used = set(map(key_of, board.op.channels.values()))
    return [name for name in board.op.policy.radio.channels if key_of(name) not in used]


@command("ops {call} [{channel}]", label="Operations channel", group=GROUP)
def ops(
    ctx: Context, call: Call, channel: Annotated[str, Arg(choices=_free_channels)] = "", override: Override = ""
) -> Outcome:
    """Give the incident an operations channel that no other has: the one named, or the first that is free."""
    call, listed = ctx.op.head(call), ctx.op.policy.radio.channels
    require_open(ctx, call)
    if key_of(channel) in _OFF:
        return marking(ctx, call, " gives up its channel", MarkKind.CHANNEL)
    named = [name for name in listed if squeezed(channel) and squeezed(name).endswith(squeezed(channel))]
    objection = None
    if channel and not named and listed:
        objection = Objection(f'"{brief(channel, 30)}" is not an operations channel. They are: {", ".join(listed)}')
    if not (name := "".join(named[:1]) or channel or "".join(_free_channels(ctx.board)[:1])):
        raise Refusal(
            f"Every operations channel is in use. Free one with: ops CALL off, or name one: ops {call.number} CHANNEL"
        )
    if other := next(
        (key for key, used in ctx.op.channels.items() if key != call.id and key_of(used) == key_of(name)), None
    ):
        free = "".join(_free_channels(ctx.board)[:1])
        instead = f". {free} is free" if free else ""
        objection = Objection(f"{name} is in use by call {ctx.op.number_of(other)}{instead}")
    against = overruled(call, objection, override)
    return ctx.outcome(
        joined(f"Call {call.number} is on {brief(name)}", ctx.warn(said_of(against), duty=None)),
        CallMarked(call.id, MarkKind.CHANNEL, name),
        *against,
    )


@command("jurisdiction {call} {agency}", label="Jurisdiction", group=GROUP)
def jurisdiction(ctx: Context, call: Call, agency: str) -> Outcome:
    """Say which agency has jurisdiction. Where several are dispatched, it is the one that takes command."""
    return marking(ctx, call, f": {brief(agency)} has jurisdiction", MarkKind.JURISDICTION, agency)


@command("order {call} {agency} ; {order}", label="An agency's order", group=GROUP)
def order(ctx: Context, call: Call, agency: Annotated[str, Arg("From")], order: Long) -> Outcome:
    """Log an agency's order. One from an agency without jurisdiction is to be relayed to the one that has it."""
    holder = scene_of(ctx, call).jurisdiction
    if not holder:
        raise Refusal(f"First say who has jurisdiction. Write: jurisdiction {call.number} AGENCY")
    agency = agency.removeprefix("from ")
    if key_of(agency) in (key_of(holder), "command"):
        return marking(ctx, call, f": {brief(agency)} has jurisdiction, so carry it out", MarkKind.ORDER, order, agency)
    relay = ctx.warn(f"relay {brief(agency)}'s order to {brief(holder)}", duty=duty_if_on(ctx, "relay"))
    return marking(ctx, call, f": {relay}", MarkKind.ORDER, order, agency, holder)
