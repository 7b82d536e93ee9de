"""The duty to tell a crew that its call is not where it was sent."""

from collections import defaultdict
from collections.abc import Iterator
from datetime import datetime

from msgspec import Struct

from stormdesk.model.calls.call import Assignment, Call, Status
from stormdesk.model.calls.facts import Corrected, Joined, Matched, Stage, Staged, Taken
from stormdesk.model.calls.fold import address_in
from stormdesk.model.entry import Entry, logical_order
from stormdesk.model.ids import key_of
from stormdesk.model.marks.facts import MarkKind
from stormdesk.model.marks.marks import Mark
from stormdesk.model.operation import Operation
from stormdesk.model.phrases import brief, some
from stormdesk.model.policy.policy import DutyPolicy
from stormdesk.rules.dispatch.call_procedure import CallProcedure
from stormdesk.rules.dispatch.crew_messages import is_elsewhere
from stormdesk.rules.dispatch.radio import hail, spoken_call_signs
from stormdesk.rules.duties import scopes
from stormdesk.rules.duties.duty import Owed, Urgency, due_after
from stormdesk.rules.duties.rule import Rule

RULE = "new-address"


class _Move(Struct):
    """One change of address that one crew must hear."""

    crew: Assignment
    cause: Entry
    was: str
    now: str
    told: datetime | None
    overtaken: datetime | None = None  # when the address changed again


@Rule(
    RULE,
    about=scopes.CALL,
    title="Tell the crews that their call's address has changed",
    timed_from="it changes",
    measure="switch",
    blanks=("listeners", "was", "now"),
    cases=("ended",),
    wall_title="New address for a crew",
    label="Told",
    outlasts=True,
    urgency=Urgency.CREW,
)
def _new_address(procedure: CallProcedure, policy: DutyPolicy, op: Operation) -> Iterator[Owed]:
    """An arrival does not end it, since the crew may have arrived at the wrong place."""
    call = procedure.call
    if not call.assignments or not (call.readdressed or call.repeats or _tellings(call)) or procedure.came_finished:
        return
    together: dict[tuple[str, datetime | None, datetime | None], list[_Move]] = defaultdict(list)
    for crew in procedure.sent:
        for move in _moves(crew, call, op):
            together[move.cause.id, move.told, _lapse_of(move, call)].append(move)
    for (cause, told, lapsed), moves in together.items():
        since = max(moves[0].cause.at, moves[0].crew.since)
        units = [move.crew.unit for move in moves]
        crews = [move.crew.id for move in moves]
        details = {
            "listeners": some(units, 3),
            "hail": hail(spoken_call_signs(units, op), procedure.policy),
            "was": brief(moves[0].was),
            "now": brief(moves[0].now, 300),
        }
        owed = Owed(since, due_after(since, policy), met=told, lapsed=lapsed, details=details)
        owed.part = f"{cause}/{crews[0]}"
        owed.covers = (cause, *crews)
        if not call.open:
            owed.case = policy.cases.get("ended")
        yield owed


def has_own_duty(crew: Assignment, call: Call, op: Operation) -> bool:
    """Whether this rule passes the call's present address to the crew, or has done so."""
    return op.policy.is_on(RULE) and any(move.now == call.address for move in _moves(crew, call, op)[-1:])


def is_untold(crew: Assignment, call: Call, op: Operation, at: datetime) -> bool:
    """Whether the crew had not yet been told of the call's latest move."""
    return any(move.told is None or move.told > at for move in _moves(crew, call, op)[-1:])


def _lapse_of(move: _Move, call: Call) -> datetime | None:
    """A call that ended here with CAD's correction unheard may have been looked for in the wrong place."""
    if move.told:
        return None
    if move.overtaken:
        return move.overtaken
    is_over = not call.open and call.status is not Status.REPEAT
    if is_over and move.crew.by_person and move.crew.onscene and move.cause.via:
        return None
    return move.crew.ended


def _moves(crew: Assignment, call: Call, op: Operation) -> list[_Move]:
    """The address is followed from what it was to whoever sent the crew, which at another station may not be ours."""
    entries = sorted(op.entries_of(call.id), key=logical_order)
    steps = [entry for entry in entries if isinstance(entry.fact, Staged) and entry.fact.assignment in crew.ids]
    sending = next((entry for entry in steps if _stage_of(entry) is not Stage.QUEUED), None)
    if sending is None:
        return []
    joins = (entry for entry in entries if isinstance(entry.fact, Joined) and entry.action_id == sending.action_id)
    join = next(joins, None)
    bearing = [entry for entry in entries if _bears_on_the_address(entry)]
    known = [entry for entry in bearing if _was_known(entry, sending, crew, op, is_carried=join is not None)]
    unknown = [entry for entry in bearing if entry not in known]
    was = _address_by(known, sending)
    changes = [(entry, _address_by([*known, *unknown[: place + 1]], sending)) for place, entry in enumerate(unknown)]
    if join:
        changes.insert(0, (join, was))
        was = _address_before_the_join(crew, join, op) or was

    moves: list[_Move] = []
    for cause, address in changes:
        if is_elsewhere(was, address) and _must_hear(crew, cause, steps, op):
            if moves:
                moves[-1].overtaken = cause.at
            moves.append(_Move(crew, cause, was, address, _told_at(crew, cause, call)))
            was = address
    for telling in _told_of_what_was_undone(crew, call, entries):
        if all(logical_order(move.cause) < logical_order(telling) for move in moves):
            moves.append(_Move(crew, telling, "", call.address, _told_at(crew, telling, call)))
    return moves


def _told_of_what_was_undone(crew: Assignment, call: Call, entries: list[Entry]) -> Iterator[Entry]:
    """Undoing a correction does not turn around a crew that has heard it."""
    standing = {entry.id: entry for entry in entries}
    for mark in _tellings(call):
        if crew.id in mark.covers and mark.id in standing and standing.keys().isdisjoint(mark.covers):
            yield standing[mark.id]


def _stage_of(entry: Entry) -> Stage | None:
    return entry.fact.stage if isinstance(entry.fact, Staged) else None


def _bears_on_the_address(entry: Entry) -> bool:
    fact = entry.fact
    return isinstance(fact, Taken | Matched) or (isinstance(fact, Corrected) and fact.field == "address")


def _was_known(entry: Entry, sending: Entry, crew: Assignment, op: Operation, *, is_carried: bool) -> bool:
    if entry.action_id == sending.action_id:
        return True
    is_back_dated = not sending.via and not sending.live and not is_carried
    if is_back_dated and isinstance(entry.fact, Corrected) and crew.since < entry.at:
        return False
    return logical_order(entry) < logical_order(sending) and op.ledger.causes.saw(sending, entry)


def _address_by(entries: list[Entry], sending: Entry) -> str:
    """Until a typed call and CAD's record of it are matched, a crew has only the address of the one that it is on."""
    assert isinstance(sending.fact, Staged)
    for entry in entries:
        if isinstance(entry.fact, Matched):
            return address_in(entry.fact.other, entries)
    subject = ("call", sending.fact.call)
    return address_in(sending.fact.call, [entry for entry in entries if subject in entry.fact.subjects()])


def _address_before_the_join(crew: Assignment, join: Entry, op: Operation) -> str:
    """The last that a crew heard while it was on the call that has become a repeat."""
    assert isinstance(join.fact, Joined)
    repeat = op.call(join.fact.call)
    if repeat is None or op.canonical(join.fact.other) != crew.call or repeat.id == crew.call:
        return ""
    address = repeat.address
    for earlier in repeat.assignments:
        if earlier.moved and earlier.unit == crew.unit and repeat.readdressed and not repeat.repeats:
            for move in reversed(_moves(earlier, repeat, op)):
                if move.told:
                    break
                address = move.was
    return address


def _must_hear(crew: Assignment, cause: Entry, steps: list[Entry], op: Operation) -> bool:
    if crew.ended and crew.ended <= cause.at and not crew.moved:
        return False
    if cause.via:
        unit = op.units.get(key_of(crew.unit))
        if crew.by_person:  # Even on scene, it may be looking for what is somewhere else.
            return True
        if not (unit and unit.ours):  # Dispatch tells other agencies' units of its own corrections.
            return False
    if crew.onscene is None or crew.onscene > cause.at:
        return True
    arrivals = (entry for entry in steps if _stage_of(entry) is Stage.ONSCENE)
    return crew.onscene == cause.at and all(_is_after(entry, cause) for entry in arrivals)


def _is_after(entry: Entry, cause: Entry) -> bool:
    return entry.action_id != cause.action_id and logical_order(entry) > logical_order(cause)


def _tellings(call: Call) -> list[Mark]:
    return [mark for mark in call.marks if mark.ref == RULE and mark.what == MarkKind.DONE]


def _told_at(crew: Assignment, cause: Entry, call: Call) -> datetime | None:
    for mark in _tellings(call):
        if cause.id in mark.covers and not set(crew.ids).isdisjoint(mark.covers):
            return mark.at
    return None
