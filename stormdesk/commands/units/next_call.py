"""What a message says of the call that a unit goes to next, once the unit is free."""

from dataclasses import replace

from stormdesk.commands.context import Context, Outcome
from stormdesk.commands.series import Series
from stormdesk.model.phrases import brief, joined
from stormdesk.model.units.unit import Unit
from stormdesk.rules.dispatch.runs.positions import next_stop


def with_next_call(ctx: Context, unit: Unit, outcome: Outcome) -> Outcome:
    """The outcome that frees a unit, with the call that the board will then offer it to."""
    if not (ctx.board.stack or unit.queue or ctx.board.suggestions.short_of_units):
        return outcome
    series = Series(ctx)
    series.step(lambda _: outcome)
    board = series.board
    freed = board.op.units.get(unit.key)
    if freed is None:
        return outcome
    stop = next_stop(freed, board.op)
    offer = board.suggestions.next_for(freed)
    if stop and (offer is None or offer.call.id == stop.call):
        words = f"next in its queue: {board.op.number_of(stop.call)}"
        if offer and offer.is_cut_off:
            words = joined(words, cut_off_warning(ctx, offer.call.number))
    elif offer and not (unit.current and offer.call.id == unit.current.call):
        call = offer.call
        words = f"next: call {call.number}, {brief(call.summary)} ({offer.why}); to send it: {unit.name} next"
    else:
        return outcome
    return replace(outcome, message=joined(outcome.message, words))


def cut_off_warning(ctx: Context, number: str) -> str:
    return ctx.warn(f"call {number} is CUT OFF by closed roads", duty=None)
