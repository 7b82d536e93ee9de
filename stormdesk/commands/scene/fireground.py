"""What command reports from a scene, and what is decided about it."""

from collections.abc import Iterable
from typing import Annotated

from stormdesk.commands.argument_types import Long, Override, Reported, Weighed
from stormdesk.commands.calls.checks import require_open
from stormdesk.commands.context import Context, Outcome
from stormdesk.commands.declaration import Arg, command
from stormdesk.commands.deviations import override_warning, refuse_unless_overridden
from stormdesk.commands.incidents.lookups import one_of
from stormdesk.commands.scene.marking import mark_call
from stormdesk.commands.scene.upgrading import upgrading
from stormdesk.model.calls.call import Call
from stormdesk.model.errors import Refusal
from stormdesk.model.ids import key_of, squeezed
from stormdesk.model.marks.facts import CallMarked, MarkKind
from stormdesk.model.phrases import brief, joined
from stormdesk.rules.board import Board
from stormdesk.rules.dispatch.authority import Objection
from stormdesk.rules.dispatch.call_procedure import COMMAND, WORKING_INCIDENT
from stormdesk.rules.duties.calls.fireground import STARTED, incident_clock_runs

GROUP = "Scene"
_STOPPED = "stop"
_SWITCHES = {STARTED: STARTED, "on": STARTED, _STOPPED: _STOPPED, "off": _STOPPED}
_NO_CHANNEL = ("off", "none")
_ALL_HANDS = "all-hands"


@command("control {call}", "under control {call}", label="Under control", group=GROUP)
def control(ctx: Context, call: Call) -> Outcome:
    """The incident is under control, which ends its time checks."""
    earlier = ctx.procedure_of(call).controlled
    if earlier and not ctx.back_dated_before(earlier.at):
        raise Refusal(f"Call {call.number} has been under control since {ctx.time(earlier.at)}.")
    return mark_call(ctx, call, " is under control", MarkKind.CONTROL)


@command("timer {call} [{switch}]", label="Start or stop the clock", group=GROUP)
def timer(
    ctx: Context,
    call: Call,
    switch: Annotated[str, Arg("Clock", word=True, choices=lambda _: (STARTED, _STOPPED))] = STARTED,
) -> Outcome:
    """Command asks for time checks on any call, or asks for them to stop."""
    if switch.casefold() not in _SWITCHES:
        raise Refusal(f"Write: timer {call.number} start, or: timer {call.number} stop")
    running = any(stopped is None for _, _, stopped in incident_clock_runs(ctx.procedure_of(call)))
    if _SWITCHES[switch.casefold()] == STARTED:
        if running and not ctx.back_dated:
            raise Refusal(f"The clock on call {call.number} is already running.")
        return mark_call(ctx, call, ": time checks begin", MarkKind.TIMER, STARTED)
    if not running and not ctx.back_dated:
        raise Refusal(f"The clock on call {call.number} is not running.")
    return mark_call(ctx, call, ": time checks end", MarkKind.TIMER, _STOPPED)


@command("sizeup {call} {report}", "size up {call} {report}", "size-up {call} {report}", label="Size-up", group=GROUP)
def sizeup(
    ctx: Context,
    call: Call,
    report: Annotated[str, Arg("Building, conditions, action, needs", long=True, weighed=True)],
) -> Outcome:
    """Log the first unit's report. Giving it establishes command."""
    return mark_call(ctx, call, f" size-up: {brief(report)}", MarkKind.SIZE_UP, report)


@command("progress {call} {report}", label="Progress report", group=GROUP)
def progress(ctx: Context, call: Call, report: Reported) -> Outcome:
    """Log command's next numbered progress report. It answers a time check that is due."""
    earlier = [mark for mark in ctx.op.head(call).marks.of(MarkKind.PROGRESS) if mark.at <= ctx.at]
    return mark_call(ctx, call, f" progress report {len(earlier) + 1}: {brief(report)}", MarkKind.PROGRESS, report)


def _milestones(board: Board) -> Iterable[str]:
    return filter(None, board.op.policy.milestones.values())


@command("milestone {call} {name} [; {detail}]", label="Milestone", group=GROUP)
def milestone(
    ctx: Context, call: Call, name: Annotated[str, Arg("Milestone", choices=_milestones)], detail: Weighed = ""
) -> Outcome:
    """Log one of the policy's milestones, by any of its words. "All hands" makes it a working incident."""
    key = key_of(name)
    if key in ("control", "under control"):
        return control(ctx, call)
    names = {listed: words for listed, words in ctx.op.policy.milestones.items() if words}
    if key not in names:
        key = one_of(name, "milestone", lambda listed: names[listed], names)
    logged = mark_call(ctx, call, joined(f": {names[key]}", brief(detail)), MarkKind.MILESTONE, detail, ref=key)
    procedure = ctx.procedure_of(call)
    if key != _ALL_HANDS or (procedure.level and not procedure.controlled):
        return logged
    upgrade = upgrading(ctx, procedure, WORKING_INCIDENT, reason=names[key].casefold())
    return Outcome(joined(logged.message, upgrade.message), logged.drafts + upgrade.drafts)


@command("command {call} [{name}]", label="Command established", group=GROUP)
def command_(ctx: Context, call: Call, name: Annotated[str, Arg("Its name")] = "") -> Outcome:
    """Command is established or transferred. Scripts hail it by this name."""
    return mark_call(ctx, call, joined(": command established", brief(name)), MarkKind.MILESTONE, name, ref=COMMAND)


@command("staging {call} [{place}] [; {supervisor}]", label="Level 2 staging", group=GROUP)
def staging(ctx: Context, call: Call, place: str = "", supervisor: str = "") -> Outcome:
    """Give the place of level 2 staging, its supervisor, or both."""
    if not place and not supervisor:
        raise Refusal(f"Give a place or a supervisor. Write: staging {call.number} PLACE ; SUPERVISOR")
    message = ": level 2 staging"
    if place:
        message += f" at {brief(place)}"
    if supervisor:
        message = joined(message, f"{brief(supervisor)} supervises")
    earlier_places = [mark.text for mark in ctx.op.head(call).marks.of(MarkKind.STAGING) if mark.text]
    if supervisor and earlier_places and place == earlier_places[-1]:
        place = ""  # only the supervisor is new
    return mark_call(ctx, call, message, MarkKind.STAGING, place, unit=supervisor)


def _free_channels(board: Board) -> list[str]:
    in_use = set(map(key_of, board.op.channels.values()))
    return [name for name in board.op.policy.radio.channels if key_of(name) not in in_use]


@command("ops {call} [{channel}]", label="Operations channel", group=GROUP)
def ops(
    ctx: Context, call: Call, channel: Annotated[str, Arg(choices=_free_channels)] = "", override: Override = ""
) -> Outcome:
    """Give the incident an operations channel that no other has: the one named, or the first that is free."""
    call = ctx.op.head(call)
    require_open(ctx, call)
    if key_of(channel) in _NO_CHANNEL:
        return mark_call(ctx, call, " gives up its channel", MarkKind.CHANNEL)
    name = _channel_meant(ctx, channel)
    if not name:
        raise Refusal(
            f"Every operations channel is in use. Free one with: ops CALL off, or name one: ops {call.number} CHANNEL"
        )
    overrides = refuse_unless_overridden(call, _objection_to_channel(ctx, call, name), override)
    message = joined(f"Call {call.number} is on {brief(name)}", override_warning(ctx, overrides))
    return ctx.outcome(message, CallMarked(call.id, MarkKind.CHANNEL, name), *overrides)


def _channel_meant(ctx: Context, typed: str) -> str:
    """The listed channel whose name ends as typed, or else the typed name. With nothing typed, the first free one."""
    if not typed:
        return next(iter(_free_channels(ctx.board)), "")
    ending = squeezed(typed)
    for name in ctx.op.policy.radio.channels:
        if ending and squeezed(name).endswith(ending):
            return name
    return typed


def _objection_to_channel(ctx: Context, call: Call, name: str) -> Objection | None:
    for other_id, channel in ctx.op.channels.items():
        if other_id != call.id and key_of(channel) == key_of(name):
            words = f"{name} is in use by call {ctx.op.number_of(other_id)}"
            free = _free_channels(ctx.board)
            if free:
                words += f". {free[0]} is free"
            return Objection(words)
    listed = ctx.op.policy.radio.channels
    if listed and name not in listed:
        return Objection(f'"{brief(name, 30)}" is not an operations channel. They are: {", ".join(listed)}')
    return None


@command("jurisdiction {call} {agency}", label="Jurisdiction", group=GROUP)
def jurisdiction(ctx: Context, call: Call, agency: str) -> Outcome:
    """Say which agency has jurisdiction. Where several are dispatched, it is the one that takes command."""
    return mark_call(ctx, call, f": {brief(agency)} has jurisdiction", MarkKind.JURISDICTION, agency)


@command("order {call} {agency} ; {order}", label="An agency's order", group=GROUP)
def order(ctx: Context, call: Call, agency: Annotated[str, Arg("From")], order: Long) -> Outcome:
    """Log an agency's order. One from an agency without jurisdiction is to be relayed to the one that has it."""
    in_charge = ctx.procedure_of(call).jurisdiction
    if not in_charge:
        raise Refusal(f"First say who has jurisdiction. Write: jurisdiction {call.number} AGENCY")
    agency = agency.removeprefix("from ")
    if key_of(agency) in (key_of(in_charge), "command"):
        message = f": {brief(agency)} has jurisdiction, so carry it out"
        return mark_call(ctx, call, message, MarkKind.ORDER, order, unit=agency)
    relay = ctx.warn(f"relay {brief(agency)}'s order to {brief(in_charge)}", duty=ctx.duty_if_on("relay"))
    return mark_call(ctx, call, f": {relay}", MarkKind.ORDER, order, unit=agency, ref=in_charge)
