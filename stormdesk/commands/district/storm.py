"""Storm status: its declaration, its posts, and its two endings."""

from dataclasses import replace
from typing import Annotated

from stormdesk.commands.calls.wording import call_numbers
from stormdesk.commands.context import Choice, Context, Outcome
from stormdesk.commands.declaration import Arg, command
from stormdesk.model.district.facts import ChannelSet, CompaniesNormal, DispatchResumed, PostFilled, StormDeclared
from stormdesk.model.errors import Refusal
from stormdesk.model.ids import key_of
from stormdesk.model.journal_facts import Logged
from stormdesk.model.phrases import brief, counted, joined
from stormdesk.rules.dispatch.stack import board_order

GROUP = "Storm"


@command("storm on", label="Declare storm status", group=GROUP)
def storm_on(ctx: Context) -> Outcome:
    """Dispatch has declared storm status."""
    storm = ctx.op.storm
    if storm.declared and storm.in_force and not storm.resumed:
        raise Refusal(f"Storm status has been in force since {ctx.time(storm.declared)}. The Log can correct that.")
    parts = ["Storm status declared"]
    if not storm.spoc:
        parts.append("next, name the SPOC: spoc Chief 1")
    return ctx.outcome(joined(*parts), StormDeclared())


@command("spoc {name}", "handover {name}", label="Name the SPOC", group=GROUP)
def spoc(ctx: Context, name: Annotated[str, Arg("SPOC")]) -> Outcome:
    """Record who is the Single Point of Contact. Naming another is a hand-over."""
    relieved = ctx.op.storm.spoc
    if name == relieved:
        raise Refusal(f"{brief(name)} is already the SPOC.")
    filled = PostFilled("spoc", name, relieved)
    if not relieved:
        return ctx.outcome(f"{brief(name)} is the SPOC", filled)
    message = joined(f"{relieved} hands over to {brief(name)}", _open_calls(ctx))
    if key_of(ctx.operator) in (key_of(name), key_of(ctx.op.storm.aide)):
        return ctx.outcome(message, filled)

    question = f"who is at this desk now? Entries are made by {brief(ctx.operator)}; to change that: operator NAME"
    new_operator = Choice(brief(name, 30), (f"operator {name}",))
    same_operator = Choice(f"Still {brief(ctx.operator, 30)}")
    if key_of(ctx.operator) == key_of(relieved):
        ctx.warn(question, duty=None)
        choices = (new_operator, same_operator)
    else:  # the operator may be the relieved chief under another name, or somebody else
        choices = (same_operator, new_operator)
    return replace(ctx.outcome(joined(message, question), filled), choices=choices)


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
    relieved = ctx.op.storm.aide
    if not name and not relieved:
        raise Refusal("Write: aide NAME")
    if name == relieved:
        raise Refusal(f"{brief(name)} is already the aide.")
    filled = PostFilled("aide", name, relieved)
    if not name:
        return ctx.outcome(f"{relieved} stands down as aide", filled)
    return ctx.outcome(f"{brief(name)} is the aide", filled)


@command("channel {name}", label="Set the channel", group=GROUP)
def channel(ctx: Context, name: Annotated[str, Arg("Channel")]) -> Outcome:
    """Record the alternate radio channel that units have moved to."""
    return ctx.outcome(f"Units are on {brief(name)}", ChannelSet(name))


@command("storm off", label="Dispatch has resumed", group=GROUP)
def storm_off(ctx: Context) -> Outcome:
    """Dispatch has resumed normal operations. Companies stay in storm status until the SPOC says otherwise."""
    _require_in_force(ctx)
    resumed = ctx.op.storm.resumed
    if resumed:
        raise Refusal(f"Dispatch resumed at {ctx.time(resumed)}. To return companies to normal, write: normal")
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
    last_change = storm.resumed or storm.declared
    if ctx.back_dated_before(last_change):
        raise Refusal(f"That is before {ctx.time(last_change)}, when storm status last changed. Give a later time.")


def _open_calls(ctx: Context) -> str:
    calls = board_order(call for call in ctx.op.calls.values() if call.open)
    if not calls:
        return "no open calls"
    return f"{counted(len(calls), 'call')} still open: {call_numbers(calls, 12)}"
