"""When to offer to close the road at a call."""

from stormdesk.model.calls.call import Call
from stormdesk.model.region.facts import ROADS, RoadClosed
from stormdesk.rules.board import Board


def may_close_its_road(call: Call, board: Board) -> bool:
    """Whether the call is of a type that blocks roads, and nobody has closed its road yet."""
    op = board.op
    if not call.open or op.roads.loaded is None or call.call_type not in op.policy.incident.closes_road:
        return False
    facts = (entry.fact for entry in op.about(ROADS))
    return not any(isinstance(fact, RoadClosed) and fact.call == call.id for fact in facts)
