"""What a wall may show, where anyone in the room can read it or photograph it.

It is built from counts, numbers and the policy's own words. No note, caller or duty is quoted, and a nature only if it
is an incident's and in everyday words.
"""

import re
from collections import Counter
from collections.abc import Iterator
from datetime import datetime
from itertools import islice
from typing import NamedTuple

from stormdesk.model.calls.call import Call
from stormdesk.model.calls.priority import Priority
from stormdesk.model.incidents.incident import Incident, Tally
from stormdesk.model.operation import Operation
from stormdesk.model.phrases import counted, joined
from stormdesk.model.region.facts import Door
from stormdesk.model.region.hospital import PLANNED, Category
from stormdesk.model.region.hospital_names import short_names
from stormdesk.model.units.unit import Unit
from stormdesk.rules.board import Board
from stormdesk.rules.casualty.beds import Beds
from stormdesk.rules.dispatch.stack import is_parked
from stormdesk.rules.duties.duty import Duty
from stormdesk.rules.review.casualties import living_at_the_scene
from stormdesk.views.redaction.natures import UNCLASSIFIED, type_name
from stormdesk.views.redaction.patients import may_have_a_patient
from stormdesk.views.redaction.places import open_address
from stormdesk.views.redaction.wording import plain, street_address, without_identifiers

MOST_CALLS = 16
_WHOLE_NAME = 24  # letters of a hospital's that there is room for
_HOUSE_NUMBER = re.compile(r"(?:^|(?<=& ))\d+[a-z]? (?:block (?:of )?)?", re.IGNORECASE)
# Any other goes by its rule's name.
DUTY_NAMES = {
    "high-waiting": "High call with no unit",
    "untriaged": "Call to rank",
    "retriage": "Call to re-triage",
    "stack-age": "Waited too long",
    "hold-check": "Held call to chase",
    "left-feed": "Gone from the CAD feed",
    "unit-moved": "Call may have no unit",
    "queue-next": "Queued call to send",
    "unit-contact": "Unit to check on",
    "mayday": "Mayday checklist",
    "par": "Accountability report",
    "notify": "Utility or agency to tell",
    "eta": "ETA to get",
    "echo": "Report to repeat back",
    "response": "Response is short",
    "intake": "Caller to question",
    "retone": "Second tone",
    "call-down": "Call-down",
    "liaison": "Liaison to name",
    "next-ring": "Hospital ring to open",
    "no-rings": "No hospital rings",
    "unplaced": "Patients with no hospital",
    "redirect": "Patient to redirect",
    "not-arrived": "Patient not arrived",
}


class Queue(NamedTuple):
    """The waiting calls of one priority. With none, the held calls that have sunk."""

    priority: Priority | None
    calls: int
    oldest: datetime | None


class Waiting(NamedTuple):
    number: str
    priority: Priority
    sunk: bool  # held, and no threat to life
    since: datetime
    what: str
    where: str  # empty where it is withheld


class WallLoad(NamedTuple):
    name: str
    patients: int
    room: int
    assumed: bool
    over: bool
    door: Door


class Overdue(NamedTuple):
    name: str
    about: str
    duties: int
    since: datetime
    life_safety: bool


class WallSummary:
    """Good until the operation next changes. It costs as much as what is shown, however many calls wait."""

    def __init__(self, board: Board) -> None:
        op, self._board = board.op, board
        self.drill, self.storm = op.setup.drill, op.storm
        self.name = without_identifiers(joined(op.setup.agency, op.setup.name))
        posts = (f"{post} {name}" for post, name in (("SPOC", op.storm.spoc), ("Channel", op.storm.channel)) if name)
        self.posts = without_identifiers(joined(*posts)) if op.storm.in_force else ""
        self.orders = without_identifiers(joined(*(label for label, _ in op.posture.orders)))
        self.maydays = [
            (
                joined(
                    each.label.upper(),
                    without_identifiers(each.unit),
                    f"call {op.number_of(each.call)}" if each.call else "",
                ),
                each.declared,
            )
            for each in op.maydays_in_force()
        ]
        # The calls that CAD has finished lie at the foot of the stack, and wait for no unit.
        self.queues, self.stacked = list(_queues(board)), len(board.stack) - board.stack.finished()
        first = islice(board.stack, min(MOST_CALLS, self.stacked))
        self.waiting = [_waiting(op.calls[each], board) for each in first]
        units = sorted((unit for unit in op.units.values() if unit.ours), key=_by_call_sign)
        self.free = [without_identifiers(unit.name) for unit in units if unit.free]
        self.busy = [
            (
                without_identifiers(unit.name),
                "transporting" if unit.carrying else unit.status,
                op.number_of(unit.current.call) if unit.current else "",
            )
            for unit in units
            if unit.in_service and not unit.free
        ]
        self.out = sum(not unit.in_service for unit in units)
        self.incidents = [each for each in op.incidents.values() if _is_running(each)]
        self.headlines = [_headline(each, board) for each in self.incidents]
        self.tallies = {category: _tally(self.incidents, category) for category in Category}
        self.loads = _loads(board) if self.incidents else []

    def overdue(self, now: datetime) -> list[Overdue]:
        """One for each rule, most urgent first."""
        found: dict[str, Overdue] = {}
        for line in self._board.due.lines(now, most=1):
            duty = line.first
            name = DUTY_NAMES.get(duty.kind) or type_name(duty.kind)
            seen = found.get(name) or Overdue(name, _about(duty, self._board.op), 0, duty.due, line.life_safety)
            found[name] = seen._replace(duties=seen.duties + line.count, since=min(seen.since, duty.due))
        return list(found.values())


def _queues(board: Board) -> Iterator[Queue]:
    stack = board.stack

    def oldest(held: bool, priority: Priority) -> datetime | None:
        start, end = (stack.place_for((held, priority.order + step)) for step in (0, 1))
        return board.op.calls[stack[start]].since if start < end else None

    for priority in Priority:
        yield Queue(priority, stack.count(priority), oldest(False, priority))
    yield Queue(None, stack.parked(), min(filter(None, (oldest(True, each) for each in Priority)), default=None))


def _waiting(call: Call, board: Board) -> Waiting:
    where = open_address(call, call.address)
    where = "" if not where or may_have_a_patient(call, board) else where
    what = type_name(call.call_type) or UNCLASSIFIED
    return Waiting(call.number, call.priority, is_parked(call), call.since, what, where)


def _by_call_sign(unit: Unit) -> tuple[str, int, str]:
    """E2 comes before E10."""
    return unit.key.rstrip("0123456789"), len(unit.key), unit.key


def _is_running(incident: Incident) -> bool:
    """After a stand-down, it runs until the last living patient has arrived or been released."""
    on_the_road = any(each.status == "en route" for each in incident.patients.values())
    return bool(incident.major_since and (on_the_road or living_at_the_scene(incident) or not incident.stood_down))


def _headline(incident: Incident, board: Board) -> str:
    """What and where, without the house or anything else that was typed and may name someone."""
    what = incident.nature
    if plain(what) != what:
        what = type_name(board.triage.rank(what, (), "").call_type)
    where = _HOUSE_NUMBER.sub("", street_address(incident.place))
    victims = counted(max(incident.victims, incident.counted), "victim")
    return joined(f"{incident.label}: {what[:1].upper() + what[1:] or 'Incident'}", where, victims)


def _tally(incidents: list[Incident], category: Category) -> Tally:
    return Tally(*map(sum, zip(*(each.tally(category) for each in incidents), strict=True)))


def _loads(board: Board) -> list[WallLoad]:
    """The hospitals that have been heard from or sent someone; those in trouble first, and then the fullest."""
    op = board.op
    sent = {patient.hospital for each in op.incidents.values() for patient in each.patients.values()}
    known = list(filter(None, map(op.hospitals.get, {*sent, *op.hospital_news})))
    named = zip(short_names(known, _WHOLE_NAME), known, strict=True)
    loads = (_load(name, board.casualties.beds(each)) for name, each in named)
    return sorted(loads, key=lambda each: (not each.over, each.door is Door.OPEN, -each.patients, each.name))


def _load(name: str, beds: Beds) -> WallLoad:
    patients: Counter[Category] = beds.sent + beds.walked_in
    room, over = sum(map(beds.room, PLANNED)), any(map(beds.over, PLANNED))
    return WallLoad(without_identifiers(name), patients.total(), room, beds.basis == "assumed", over, beds.news.door)


def _about(duty: Duty, op: Operation) -> str:
    """Not its `subject`, which may be a person's name or a patient's tag."""
    sort, key = duty.about
    if sort == "unit" and key in op.units:
        return without_identifiers(op.units[key].name)
    if sort == "incident" and key in op.incidents:
        return op.incidents[key].label
    return f"call {op.number_of(key)}" if sort == "call" else ""
