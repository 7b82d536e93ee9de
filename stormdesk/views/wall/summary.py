"""What a wall may show, where anyone in the room can read it or photograph it.

It is built from counts, numbers and the policy's own words. No note, caller or duty is quoted, and a nature only if it
is an incident's and in everyday words.
"""

import re
from datetime import datetime
from itertools import islice
from typing import NamedTuple

from msgspec import Struct

from stormdesk.model.calls.call import Call
from stormdesk.model.calls.priority import Priority
from stormdesk.model.incidents.incident import Incident
from stormdesk.model.operation import Operation
from stormdesk.model.phrases import joined
from stormdesk.model.region.hospital import Category
from stormdesk.model.region.hospital_names import short_names
from stormdesk.model.units.staging import posting_words
from stormdesk.model.units.unit import Unit
from stormdesk.rules.board import Board
from stormdesk.rules.casualty.beds import Beds
from stormdesk.rules.dispatch.stack import is_parked
from stormdesk.rules.review.casualties import living_at_the_scene
from stormdesk.views.casualties.incident import en_route_count, sum_of_tallies, victims_words
from stormdesk.views.casualties.loads import door_alert, overloaded_categories, room_left
from stormdesk.views.clocks import BoardAt
from stormdesk.views.redaction.natures import UNCLASSIFIED, type_name
from stormdesk.views.redaction.patients import may_have_a_patient
from stormdesk.views.redaction.places import open_address
from stormdesk.views.redaction.wording import plain, street_address, without_identifiers
from stormdesk.views.storm.weather import WeatherWords, weather_words
from stormdesk.views.wall.overdue import OverdueKind, overdue_kinds

_MOST_CALLS = 16
_LONGEST_HOSPITAL_NAME = 24  # letters; a longer name is shortened
_HOUSE_NUMBER = re.compile(r"(?:^|(?<=& ))\d+[a-z]? (?:block (?:of )?)?", re.IGNORECASE)


class WallMayday(Struct, frozen=True):
    """A Mayday that is in force."""

    words: str
    declared: datetime


class Queue(Struct, frozen=True):
    """The waiting calls of one priority."""

    priority: Priority | None  # None for the parked calls, whatever their priority
    calls: int
    oldest: datetime | None


class WaitingCall(Struct, frozen=True):
    """One call on the stack."""

    number: str
    priority: Priority
    parked: bool  # held, and no threat to life
    since: datetime
    what: str
    where: str  # empty if the address is withheld


class BusyUnit(NamedTuple):
    """A unit that is in service and not free."""

    name: str
    status: str
    call: str  # the number of the call that it is on, if any


class WallLoad(Struct, frozen=True):
    """One hospital's patients, and its room for more."""

    name: str
    patients: int
    room: int
    assumed: bool  # nobody has given its capacity
    over: bool
    door_alert: str


class WallSummary:
    """All that the wall shows of a board, good until the operation next changes.

    Its cost is in proportion to what is shown, however many calls wait.
    """

    def __init__(self, board: Board) -> None:
        op = board.op
        self._board = board
        self.drill = op.setup.drill
        self.storm = op.storm
        self.name = without_identifiers(joined(op.setup.agency, op.setup.name))
        self.posts = without_identifiers(_posts(op))
        self.orders = without_identifiers(joined(*(label for label, _ in op.posture.orders)))
        self.maydays = _maydays(op)

        self.queues = _queues(board)
        # The calls that CAD has finished lie at the foot of the stack, and wait for no unit.
        self.stacked = len(board.stack) - board.stack.finished()
        top_of_stack = islice(board.stack, min(_MOST_CALLS, self.stacked))
        self.waiting = [_waiting_call(op.calls[call_id], board) for call_id in top_of_stack]

        units = sorted((unit for unit in op.units.values() if unit.ours), key=_by_call_sign)
        self.free = [without_identifiers(unit.name) for unit in units if unit.free]
        self.busy = [_busy_unit(unit, op) for unit in units if unit.in_service and not unit.free]
        self.out_of_service = sum(not unit.in_service for unit in units)

        self.incidents = [incident for incident in op.incidents.values() if _is_on_the_wall(incident)]
        self.headlines = [_headline(incident, board) for incident in self.incidents]
        self.tallies = {
            category: sum_of_tallies(incident.tally(category) for incident in self.incidents) for category in Category
        }
        self.loads = _loads(board) if self.incidents else []

    def weather(self, now: datetime) -> WeatherWords:
        return weather_words(BoardAt(self._board, now))

    def overdue(self, now: datetime) -> list[OverdueKind]:
        return overdue_kinds(self._board, now)


def _posts(op: Operation) -> str:
    """Who the SPOC is and on which channel, during storm status."""
    storm = op.storm
    if not storm.in_force:
        return ""
    posts = {"SPOC": storm.spoc, "Channel": storm.channel}
    return joined(*(f"{post} {name}" for post, name in posts.items() if name))


def _maydays(op: Operation) -> list[WallMayday]:
    maydays = []
    for mayday in op.maydays_in_force():
        call = ""
        if mayday.call:
            call = f"call {op.number_of(mayday.call)}"
        words = joined(mayday.label.upper(), without_identifiers(mayday.unit), call)
        maydays.append(WallMayday(words, mayday.declared))
    return maydays


def _queues(board: Board) -> list[Queue]:
    """A queue for each priority, and last the parked calls."""
    stack = board.stack
    queues = [Queue(priority, stack.count(priority), _oldest(board, priority, parked=False)) for priority in Priority]
    parked_since = [_oldest(board, priority, parked=True) for priority in Priority]
    queues.append(Queue(None, stack.parked(), min(filter(None, parked_since), default=None)))
    return queues


def _oldest(board: Board, priority: Priority, *, parked: bool) -> datetime | None:
    """When the first call in one part of the stack began to wait. The stack is in order, so no call is searched."""
    stack = board.stack
    start = stack.place_for((parked, priority.order))
    end = stack.place_for((parked, priority.order + 1))
    if start < end:
        return board.op.calls[stack[start]].since
    return None


def _waiting_call(call: Call, board: Board) -> WaitingCall:
    where = open_address(call, call.address)
    if not where or may_have_a_patient(call, board):
        where = ""
    what = type_name(call.call_type) or UNCLASSIFIED
    return WaitingCall(call.number, call.priority, is_parked(call), call.since, what, where)


def _by_call_sign(unit: Unit) -> tuple[str, int, str]:
    """A sort key that puts E2 before E10."""
    return unit.key.rstrip("0123456789"), len(unit.key), unit.key


def _busy_unit(unit: Unit, op: Operation) -> BusyUnit:
    status = "transporting" if unit.transporting else unit.status
    if unit.posting and not (unit.transporting or unit.current):
        status = posting_words(unit.posting, op)
    call = ""
    if unit.current:
        call = op.number_of(unit.current.call)
    return BusyUnit(without_identifiers(unit.name), status, call)


def _is_on_the_wall(incident: Incident) -> bool:
    """After a stand-down, an incident stays up until the last living patient has arrived or been released."""
    if not incident.major_since:
        return incident.unreached.anyone
    if not incident.stood_down:
        return True
    return bool(en_route_count(incident) or living_at_the_scene(incident) or incident.unreached.anyone)


def _headline(incident: Incident, board: Board) -> str:
    """What and where, without the house or anything else that was typed and may name someone."""
    what = incident.nature
    if plain(what) != what:
        what = type_name(board.triage.rank(what, (), "").call_type)
    what = what[:1].upper() + what[1:]
    where = _HOUSE_NUMBER.sub("", street_address(incident.place))
    return joined(f"{incident.label}: {what or 'Incident'}", where, victims_words(incident))


def _loads(board: Board) -> list[WallLoad]:
    """The hospitals that have been heard from or sent someone; those in trouble first, and then the fullest."""
    op = board.op
    ids = set(op.hospital_news)
    for incident in op.incidents.values():
        ids.update(patient.hospital for patient in incident.patients.values())
    hospitals = [op.hospitals[hospital_id] for hospital_id in ids if hospital_id in op.hospitals]
    names = short_names(hospitals, _LONGEST_HOSPITAL_NAME)
    loads = [_load(name, board.casualties.beds(hospital)) for name, hospital in zip(names, hospitals, strict=True)]
    return sorted(loads, key=lambda load: (not load.over, not load.door_alert, -load.patients, load.name))


def _load(name: str, beds: Beds) -> WallLoad:
    return WallLoad(
        name=without_identifiers(name),
        patients=(beds.sent + beds.walked_in).total(),
        room=room_left(beds).total(),
        assumed=beds.basis == "assumed",
        over=bool(overloaded_categories(beds)),
        door_alert=door_alert(beds),
    )
