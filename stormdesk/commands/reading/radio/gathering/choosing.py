"""Which of the readings of a line's parts is tried, and in what order."""

from stormdesk.commands.reading.radio.gathering.calls import (
    order_address,
    order_ending,
    order_milestone,
    order_rank,
    order_report,
    order_request,
    order_special,
)
from stormdesk.commands.reading.radio.gathering.units import (
    opens_with_an_order,
    order_crew,
    order_new_address,
    order_sending,
    order_status,
    order_substitute,
    order_taking_off,
)
from stormdesk.commands.reading.radio.hedges import CONDITION, QUESTION, opening_hedge
from stormdesk.commands.reading.radio.orders import Orders
from stormdesk.commands.reading.radio.parts import Parts
from stormdesk.model.policy.radio import ACTIONS, MILESTONES

_CUES = (*ACTIONS, *MILESTONES, "errand", "medevac", "mutual-aid", "in-place-of", "address", "request", "no-call")


def order_gathered(orders: Orders) -> None:
    """Orders what the line's parts come to, or nothing."""
    line = orders.line
    if (
        "?" in line.text
        or not line.find(0, line.size, *_CUES, "update", "denial")
        or line.find(0, line.size, "taken-back")
    ):
        return
    parts = Parts(line)
    if opening_hedge(line, 0) == QUESTION and not opens_with_an_order(parts):
        return
    if line.find(0, line.size, CONDITION) or any(line.says(at, "not-now") for at in range(line.size)):
        return
    if parts.units:
        readers = [order_new_address, order_substitute, order_taking_off, order_sending, order_crew, order_status]
    else:
        readers = [order_address, order_ending, order_rank]
    for read in (*readers, order_report, order_milestone, order_request, order_special):
        read(orders, parts)
        if orders.requests:
            return
