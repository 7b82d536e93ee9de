"""Storm status: its declaration, its posts, and its two endings."""

from dataclasses import replace
from typing import Annotated

from stormdesk.commands.context import Choice, Context, Outcome
from stormdesk.commands.declaration import Arg, command
from stormdesk.model.district.facts import ChannelSet, CompaniesNormal, DispatchResumed, PostFilled, StormDeclared
from stormdesk.model.errors import Refusal
from stormdesk.model.ids import key_of
from stormdesk.model.journal_facts import Logged
from stormdesk.model.phrases import brief, counted, joined, some
from stormdesk.rules.dispatch.stack import board_order

GROUP = "Storm"


@command("storm on", label="Declare storm status", group=GROUP)
def storm_on(ctx: Context) -> Outcome:
    """Dispatch has declared storm status."""
    storm = ctx.op.storm
    if storm.declared and storm.in_force and not storm.resumed:
        raise Refusal(f"Storm status has been in force since {ctx.time(storm.declared)}. The Log can correct that.")
    hint = "" if storm.spoc else "next, name the SPOC: spoc Chief 1"
    return ctx.outcome(joined("Storm status declared", hint), StormDeclared())


@command("spoc {name}", "handover {name}", label="Name the SPOC", group=GROUP)
def spoc(ctx: Context, name: Annotated[str, Arg("SPOC")]) -> Outcome:
    """Record who is the Single Point of Contact. Naming another is a hand-over."""
    before = ctx.op.storm.spoc
    if name == before:
        raise Refusal(f"{brief(name)} is already the SPOC.")
    handed = joined(f"{before} hands over to {brief(name)}", _open_calls(ctx))
    outcome = ctx.outcome(handed if before else f"{brief(name)} is the SPOC", PostFilled("spoc", name, before))
    if not before or key_of(ctx.operator) in (key_of(name), key_of(ctx.op.storm.aide)):
        return outcome
    question = f"who is at this desk now? Entries are made by {brief(ctx.operator)}; to change that: operator NAME"
    choices = Choice(brief(name, 30), (f"operator {name}",)), Choice(f"Still {brief(ctx.operator, 30)}")
    if key_of(ctx.operator) != key_of(before):  # it may be the relieved chief under another name, or somebody else
        return replace(outcome, message=joined(outcome.message, question), choices=choices[::-1])
    return replace(outcome, message=joined(outcome.message, ctx.warn(question, duty=None)), choices=choices)


@command("operator {name}", label="Who is at this desk", group=GROUP)
def operator(ctx: Context, name: Annotated[str, Arg("At this desk")]) -> Outcome:
    """Say who is at this desk. Entries carry that name from now on."""
    name = " ".join(name.split())
    if name == ctx.operator:
        raise Refusal(f"Entries are already made by {brief(name)}.")
    logged = Logged(f"{name} takes the desk at {ctx.station}")
    return replace(ctx.outcome(f"Entries are now made by {brief(name)}", logged), operator=name)


@command("aide [{name}]", label="Name the aide", group=GROUP)
def aide(ctx: Context, name: Annotated[str, Arg("Aide")] = "") -> Outcome:
    """Record the SPOC's aide. With no name, the aide stands down."""
    before = ctx.op.storm.aide
    if name == before:
        raise Refusal(f"{brief(name)} is already the aide." if name else "Write: aide NAME")
    message = f"{brief(name)} is the aide" if name else f"{before} stands down as aide"
    return ctx.outcome(message, PostFilled("aide", name, before))


@command("channel {name}", label="Set the channel", group=GROUP)
def channel(ctx: Context, name: Annotated[str, Arg("Channel")]) -> Outcome:
    """Record the alternate radio channel that units have moved to."""
    return ctx.outcome(f"Units are on {brief(name)}", ChannelSet(name))


@command("storm off", label="Dispatch has resumed", group=GROUP)
def storm_off(ctx: Context) -> Outcome:
    """Dispatch has resumed normal operations. Companies stay in storm status until the SPOC says otherwise."""
    storm = ctx.op.storm
    _require_in_force(ctx)
    if storm.resumed:
        raise Refusal(f"Dispatch resumed at {ctx.time(storm.resumed)}. To return companies to normal, write: normal")
    return ctx.outcome(joined("Dispatch has resumed normal operations", _open_calls(ctx)), DispatchResumed())


@command("normal", label="Return companies to normal", group=GROUP)
def normal(ctx: Context) -> Outcome:
    """The SPOC returns the companies to normal operations, which ends storm status."""
    _require_in_force(ctx)
    if not ctx.op.storm.resumed:
        raise Refusal("Dispatch has not resumed normal operations. When it does, write: storm off")
    return ctx.outcome(joined("Companies are back to normal", _open_calls(ctx)), CompaniesNormal())


@command("log {text}", label="Write in the log", group=GROUP, key="Ctrl+G")
def log(ctx: Context, text: Annotated[str, Arg("Remark", long=True)]) -> Outcome:
    """Record something that belongs to no one call."""
    return ctx.outcome(f"Logged: {brief(text)}", Logged(text))


def _require_in_force(ctx: Context) -> None:
    storm = ctx.op.storm
    if not storm.declared or not storm.in_force:
        raise Refusal("Storm status is not in force. To declare it, write: storm on")
    if ctx.back_dated and ctx.at < (latest := storm.resumed or storm.declared):
        raise Refusal(f"That is before {ctx.time(latest)}, when storm status last changed. Give a later time.")


def _open_calls(ctx: Context) -> str:
    numbers = [call.number for call in board_order(call for call in ctx.op.calls.values() if call.open)]
    return f"{counted(len(numbers), 'call')} still open: {some(numbers, 12)}" if numbers else "no open calls"
