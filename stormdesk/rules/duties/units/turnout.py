"""Duties to get units out of the door: a tone that nobody answers, a silent unit, and a second medical call."""

from collections.abc import Iterator
from datetime import datetime, timedelta

from stormdesk.model.calls.call import Assignment, Call
from stormdesk.model.ids import key_of
from stormdesk.model.marks.facts import MarkKind
from stormdesk.model.operation import Operation
from stormdesk.model.policy.policy import DutyPolicy
from stormdesk.rules.dispatch.call_procedure import CallProcedure
from stormdesk.rules.dispatch.radio import spoken_call_signs
from stormdesk.rules.duties import scopes
from stormdesk.rules.duties.calls.dispatching import dispatch_work
from stormdesk.rules.duties.duty import Owed, due_after, earliest, until_done
from stormdesk.rules.duties.rule import Rule
from stormdesk.rules.duties.units.tones import Tone, tones_of

# How far back an earlier medical call that is still open is looked for.
_LOOK_BACK_CALLS = 100
_LOOK_BACK_TIME = timedelta(hours=6)


def mutual_aid_asked(procedure: CallProcedure, since: datetime) -> datetime | None:
    """When mutual aid was first requested, from `since` on."""
    return earliest(*(mark.at for mark in procedure.marks.of(MarkKind.MUTUAL_AID) if mark.at >= since))


@Rule(
    "mutual-aid",
    about=scopes.CALL,
    title="Request mutual aid when nobody responds",
    timed_from="the first tone",
    blanks=("on_air",),
    cases=("on-air",),
    command="mutual-aid",
    label="Mutual aid asked",
    other="has-call",
    counts_down=True,
    is_timer=True,
)
@dispatch_work
def _mutual_aid(procedure: CallProcedure, policy: DutyPolicy, op: Operation) -> Iterator[Owed]:
    for tone in tones_of(procedure, policy):
        on_air = "" if tone.answered else spoken_call_signs(_units_on_the_air(procedure, tone), op)
        yield Owed(
            tone.at,
            due_after(tone.at, policy),
            met=earliest(tone.answered, mutual_aid_asked(procedure, tone.at)),
            lapsed=tone.dropped,
            details={"on_air": on_air},
            case=policy.cases.get("on-air") if on_air else None,
            part=tone.id,
        )


def _units_on_the_air(procedure: CallProcedure, tone: Tone) -> list[str]:
    """The units that have signed on, and those toned that have been heard from without confirming the call."""
    units = procedure.op.units.values()
    names = sorted(unit.name for unit in units if unit.marks.text(MarkKind.ON_AIR) and unit.in_service)
    # An "awaiting crew" mark that names no unit speaks for them all.
    awaiting = {key_of(mark.unit) for mark in procedure.marks.of(MarkKind.AWAITING) if mark.at >= tone.at}
    for sent in tone.units:
        heard = sent.responded or any(at >= tone.at for at in procedure.unit(sent).checks)
        if sent.working and (heard or "" in awaiting or key_of(sent.unit) in awaiting):
            names.append(sent.unit)
    return names


@Rule(
    "retone",
    about=scopes.CALL,
    title="Tone again when no apparatus responds",
    timed_from="the first tone",
    wall_title="Second tone",
    command="retone",
    label="Toned again",
    other="has-call",
    counts_down=True,
    is_timer=True,
    in_call_history=True,
)
@dispatch_work
def _retone(procedure: CallProcedure, policy: DutyPolicy, op: Operation) -> Iterator[Owed]:
    for tone in tones_of(procedure, policy):
        units = spoken_call_signs((assignment.unit for assignment in procedure.call.working), op)
        units = units or op.setup.agency or "All members"
        owed = until_done(procedure.marks, "retone", tone.id, tone.at, policy, units=units)
        owed.met = earliest(owed.met, tone.answered)
        owed.lapsed = tone.dropped
        yield owed


@Rule(
    "next-unit",
    about=scopes.CALL,
    title="Send the next unit when one does not respond",
    timed_from="it is dispatched",
    blanks=("unit",),
    command="next-unit",
    other="mutual-aid",
    counts_down=True,
    is_timer=True,
)
@dispatch_work
def _next_unit(procedure: CallProcedure, policy: DutyPolicy, op: Operation) -> Iterator[Owed]:
    """It is met when the unit responds, a backup is named for it, mutual aid is asked, or another unit is sent."""
    backups = {mark.ref: mark for mark in procedure.marks.of(MarkKind.BACKUP)}
    backup_units = {mark.unit for mark in backups.values()}
    spare = [sent for sent in procedure.sent if sent.unit not in backup_units]
    for sent in procedure.sent:
        if sent.dispatched is None or procedure.unit(sent).type in policy.except_types:
            continue
        due = due_after(sent.dispatched, policy)
        met = earliest(sent.responded, mutual_aid_asked(procedure, due))
        if sent.id in backups:
            met = earliest(met, backups[sent.id].at)
        else:
            in_time = [other for other in spare if other.since >= due and (met is None or other.since <= met)]
            stand_in = _stand_in_for(sent, sent.dispatched, in_time, procedure)
            if stand_in:
                spare.remove(stand_in)  # It stands in for only one silent unit.
                met = stand_in.since
        unit = {"unit": sent.unit}
        yield Owed(sent.dispatched, due, met=met, lapsed=sent.ended, details=unit, part=sent.id, values=unit)


def _stand_in_for(
    silent: Assignment, dispatched: datetime, candidates: list[Assignment], procedure: CallProcedure
) -> Assignment | None:
    """The first of the silent unit's own type, or else of any. A unit sent after a further alarm is for that alarm."""
    requests = procedure.marks.of(MarkKind.ALARM, MarkKind.SPECIAL)
    more_asked = earliest(*(mark.at for mark in requests if mark.at > dispatched))
    candidates = [other for other in candidates if other is not silent and (not more_asked or other.since < more_asked)]
    for other in candidates:
        if procedure.unit(other).type == procedure.unit(silent).type:
            return other
    return candidates[0] if candidates else None


@Rule(
    "dual-tones",
    about=scopes.CALL,
    title="Strike both tones for a second medical call",
    timed_from="it is taken",
    blanks=("first",),
    label="Toned",
    types_are_call_types=True,
)
@dispatch_work
def _dual_tones(procedure: CallProcedure, policy: DutyPolicy, op: Operation) -> Iterator[Owed]:
    """This is owed whether or not a unit is free, if the record shows the first call still open when this came in."""
    call = procedure.call
    mark = procedure.marks.last(MarkKind.SECOND_MEDICAL)
    first = op.call(mark.ref) if mark else None
    if first is None or not was_open(first, call.received):
        first = _unmarked_first_medical(procedure, policy)
    if first is None:
        return
    if mark:
        owed = until_done(procedure.marks, "dual-tones", mark.id, call.received, policy, first=first.number)
    else:
        owed = until_done(procedure.marks, "dual-tones", "second", procedure.typed_at, policy, first=first.number)
    owed.lapsed = earliest(*(sent.responded for sent in procedure.sent))
    yield owed


def is_medical(procedure: CallProcedure, policy: DutyPolicy) -> bool:
    return any(call_type in policy.types for call_type in (procedure.call.call_type, *procedure.account.types))


def was_open(call: Call, at: datetime) -> bool:
    ended = earliest(call.ended, call.left_feed)
    return call.received <= at and (ended is None or at < ended)


def _unmarked_first_medical(procedure: CallProcedure, policy: DutyPolicy) -> Call | None:
    """The earlier medical call that was still open, for a call that nobody checked when it was taken.

    Typing a medical call checks, and leaves a mark. CAD's calls, and those that became medical later, have no mark.
    """
    call = procedure.call
    if call.typed:
        unchecked = bool(call.retyped) or call.call_type not in policy.types
    else:
        unchecked = bool(procedure.policy.dispatches)
    if not unchecked or not is_medical(procedure, policy):
        return None
    # Going back by number keeps the cost from growing with the storm.
    for serial in range(call.serial - 1, max(call.serial - _LOOK_BACK_CALLS, 0), -1):
        for other in procedure.op.numbered(str(serial)):
            if other.call_type in policy.types and was_open(other, call.received):
                return other
            if call.received - other.received > _LOOK_BACK_TIME:
                return None
    return None
