"""A unit's tile on the board, and the longer words about it."""

from msgspec import Struct

from stormdesk.model.operation import Operation
from stormdesk.model.phrases import brief, clause, joined, some, spoken, with_detail
from stormdesk.model.units.patients_aboard import carried, destination
from stormdesk.model.units.staging import incident_label, stage_now
from stormdesk.model.units.unit import Unit, UnitStatus
from stormdesk.model.units.whereabouts import whereabouts
from stormdesk.rules.dispatch.runs.next_call import NextCall
from stormdesk.rules.dispatch.sorted_ids import natural_sort_key
from stormdesk.views.clocks import BoardAt
from stormdesk.views.details import Span
from stormdesk.views.storm.units.state import (
    Activity,
    activity_of,
    call_numbers,
    current_call_number,
    for_how_long,
    free_of_ours,
    is_listed,
)

_MOST_MINUTES = 120  # after this, a tile counts in hours
_TONES = {
    UnitStatus.AVAILABLE: "good",
    UnitStatus.DISPATCHED: "warn",
    UnitStatus.ENROUTE: "warn",
    UnitStatus.ONSCENE: "accent",
    UnitStatus.OOS: "dim",
}
_SHORT_WORDS = {
    UnitStatus.AVAILABLE: "free",
    UnitStatus.DISPATCHED: "disp",
    UnitStatus.ENROUTE: "enr",
    UnitStatus.ONSCENE: "scene",
    UnitStatus.OOS: "OOS",
}
_SHORTEST_WORDS = {UnitStatus.DISPATCHED: "for", UnitStatus.ENROUTE: "to", UnitStatus.ONSCENE: "at"}


class Tile(Struct, frozen=True):
    """What a unit's tile says."""

    name: str
    wordings: tuple[str, ...]  # the unit's state, longest first; the first that fits is drawn
    tone: str
    late: bool = False  # a duty about the unit is overdue
    crew: str = ""  # how many are aboard, if that is known
    age: str = ""  # how long a committed unit has been where it is

    @property
    def timed_wordings(self) -> tuple[str, ...]:
        """The wordings to try in turn. The time gives way before the state or the queue does."""
        if not self.age:
            return self.wordings
        timed = [f"{words} · {self.age}" for words in self.wordings[:3]]
        return *timed, *self.wordings


def tiled_units(op: Operation) -> list[Unit]:
    """The units that have tiles, ours first."""
    listed = filter(is_listed, op.units.values())
    return sorted(listed, key=lambda unit: (not unit.ours, natural_sort_key(unit.key)))


def tile_of(unit: Unit, at: BoardAt) -> Tile:
    call = current_call_number(unit, at.op)
    crew = "" if unit.crew.count is None else str(unit.crew.count)
    if call and not unit.ours:
        return Tile(unit.name, (f"not ours · {call}", call), "dim", crew=crew)
    if not (unit.ours or unit.posting):
        return Tile(unit.name, ("not ours",), "dim")
    late = any(duty.due <= at.now for duty in at.board.due.of(("unit", unit.key)))
    if unit.in_mayday:
        return Tile(unit.name, (f"MAYDAY {call}".strip(), "MAYDAY", "!!"), "danger", late, crew)
    off_the_board = activity_of(unit) in (Activity.TRANSPORTING, Activity.ELSEWHERE)
    tone = "warn" if off_the_board else _TONES[unit.status]
    wordings = _offer_wordings(unit, at) or _wordings(unit, call, at.op)
    return Tile(unit.name, wordings, tone, late, crew, _age(unit, at))


def _offer_wordings(unit: Unit, at: BoardAt) -> tuple[str, ...]:
    """For a free unit whose next call is not simply the first in its queue. Empty for any other."""
    offer = _offer_to(unit, at)
    if offer is None or (unit.queue and unit.queue[0].call == offer.call.id):
        return ()
    words = f"next {offer.call.number}"
    long_queue = clause(", then ", some(call_numbers(unit.queue, at.op), 2))
    short_queue = f" +{len(unit.queue)}" if unit.queue else ""
    return f"available, {words}{long_queue}", f"free, {words}{short_queue}", f"free →{offer.call.number}", "free"


def _offer_to(unit: Unit, at: BoardAt) -> NextCall | None:
    """A unit at its station has none here, since finding it would take a walk down the stack for every tile."""
    suggestions = at.board.suggestions
    if unit.free and suggestions.chooses(unit):
        return suggestions.next_for(unit)
    return None


def _age(unit: Unit, at: BoardAt) -> str:
    since = whereabouts(unit, at.op).since if unit.committed else None
    if since is None:
        return ""
    minutes = max(0, int((at.now - since).total_seconds()) // 60)
    if minutes < _MOST_MINUTES:
        return f"{minutes}m"
    return f"{minutes // 60}h"


def _wordings(unit: Unit, call: str, op: Operation) -> tuple[str, ...]:
    queue = call_numbers(unit.queue, op)
    long_queue = ""
    short_queue = ""
    if queue:
        long_queue = f", then {some(queue, 2)}"
        short_queue = f" +{len(queue)}"
    activity = activity_of(unit)
    if unit.transport and activity is Activity.TRANSPORTING and not unit.carrying:
        way = "at" if unit.transport.arrived else "to"
        place = destination(unit, op)
        return f"{way} {place}{long_queue}", f"{way} {brief(place, 12)}{short_queue}", f"{way} hosp", "pt"
    if activity is Activity.TRANSPORTING:
        patients = some([f"#{aboard.patient}" for aboard in unit.carrying], 2)
        return f"transporting {patients}{long_queue}", f"transporting{short_queue}", "to hosp", "pt"
    if activity is Activity.ELSEWHERE:
        return f"busy elsewhere{long_queue}", f"elsewhere{short_queue}", "away"
    if unit.posting and activity is Activity.AT_AN_INCIDENT:
        label = incident_label(unit.posting, op)
        stage = spoken(stage_now(unit.posting, op))
        return f"{stage} {label}{long_queue}", f"{stage} MCI{short_queue}", label, "MCI"
    long_state = f"{spoken(unit.status)} {call}".strip()
    short_word = _SHORT_WORDS[unit.status]
    short_state = f"{short_word} {call}".strip()
    wordings = [long_state + long_queue, long_state + short_queue, short_state + short_queue]
    if unit.crew.count is not None and unit.status in _SHORTEST_WORDS:  # the crew has taken some of the room
        wordings.append(f"{_SHORTEST_WORDS[unit.status]} {call}")
    return *wordings, call or short_word


def describe(unit: Unit, at: BoardAt) -> str:
    """All that is known of a unit, on one line."""
    op = at.op
    if activity_of(unit) is Activity.TRANSPORTING and not (unit.transport and unit.transport.arrived):
        parts = [f"{unit.name} transporting {carried(unit, op)}"]
        if unit.current:
            parts.append(f"{spoken(unit.status)} {current_call_number(unit, op)}")
    else:
        parts = [f"{unit.name} {tile_of(unit, at).wordings[0]}"]
    offer = _offer_to(unit, at)
    if offer:
        parts.append(offer.why)
    if not unit.in_service:
        parts.append(unit.service_note)
    if unit.crew.count is not None:
        parts.append(with_detail(unit.crew.words, unit.crew.roster))
    where = whereabouts(unit, op)
    if where.since and not unit.committed:
        parts.append(f"{where.words}, {at.time(where.since)}")
    elif not unit.elsewhere:
        parts.append(for_how_long(where.since, at.now))
    if unit.elsewhere:
        parts.append(f"CAD has it on {unit.elsewhere.summary} since {at.time(unit.elsewhere.since)}")
    if unit.heard:
        parts.append(f"heard {at.time(unit.heard)}")
    if unit.also_on:
        parts.append(f"also on {some(call_numbers(unit.also_on, op), 3)}")
    return joined(*parts, unit.type, unit.station)


def units_summary(selected: Unit | None, at: BoardAt) -> Span:
    """The line above the tiles: how many are free, and the selected unit's state."""
    free = f"{free_of_ours(at.op)} free"
    if selected:
        return Span(joined(free, describe(selected, at)))
    is_replay = at.op.until is not None
    if is_replay or not any(unit.ours for unit in at.op.units.values()):
        return Span(free, "dim")
    return Span(joined(free, "select one, or drag it onto a call"), "dim")
