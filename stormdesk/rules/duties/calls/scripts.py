"""Scripts for dispatching units to a call, upgrading it, and canceling them."""

from collections.abc import Container, Iterator
from datetime import datetime, timedelta
from itertools import zip_longest

from stormdesk.model.calls.call import Assignment, Call, Status
from stormdesk.model.calls.facts import Canceled, Closed
from stormdesk.model.marks.facts import MarkKind
from stormdesk.model.operation import Operation
from stormdesk.model.phrases import ALARMS
from stormdesk.model.policy.policy import DutyPolicy
from stormdesk.rules.dispatch.call_procedure import SECOND_ALARM, CallProcedure
from stormdesk.rules.dispatch.radio import dispatcher_of, spoken_call_signs, spoken_nature
from stormdesk.rules.duties import scopes
from stormdesk.rules.duties.calls.dispatching import dispatch_work
from stormdesk.rules.duties.duty import Owed, done_at, due_after, earliest, until_done
from stormdesk.rules.duties.rule import Rule

WHEN_SAID = "it comes to be said"  # what every script is timed from
_SENT_TOGETHER = timedelta(minutes=1)


@Rule(
    "dispatch-script",
    about=scopes.CALL,
    title="Script: read the dispatch",
    timed_from=WHEN_SAID,
    blanks=("dispatcher", "other"),
    cases=("untoned", "backup"),
    label="Said",
)
@dispatch_work
def _dispatch_script(procedure: CallProcedure, policy: DutyPolicy, op: Operation) -> Iterator[Owed]:
    """A unit that responds has heard the dispatch, so that meets the duty too."""
    if not procedure.sent:
        return
    silent_crews = _silent_crews(procedure)
    for batch in _batches(procedure, backups=silent_crews):
        first = batch[0]
        owed = _owed_for_batch(batch, procedure, policy, op)
        level = _alarm_level_at(procedure, batch[-1].since)
        if level >= SECOND_ALARM:
            owed.details["what"] = f"the {ALARMS[level]}, {spoken_nature(procedure)}"
        if first.id in silent_crews:
            owed.case = policy.cases.get("backup")
            owed.details["other"] = spoken_call_signs([silent_crews[first.id]], op)
        elif all(procedure.unit(sent).type in policy.except_types for sent in batch):
            owed.case = policy.cases.get("untoned")
        yield owed


def _owed_for_batch(batch: list[Assignment], procedure: CallProcedure, policy: DutyPolicy, op: Operation) -> Owed:
    """One dispatch for units that were sent together. It lapses once they have all left the call."""
    first = batch[0]
    still_going = [sent for sent in batch if sent.working]
    units = [sent.unit for sent in still_going or batch]
    return Owed(
        raised=first.since,
        due=due_after(first.since, policy),
        met=earliest(_read_out_at(first, procedure), _first_response(batch)),
        lapsed=None if still_going else batch[-1].ended,
        details={"units": spoken_call_signs(units, op), "dispatcher": dispatcher_of(op.ledger.find(first.entry_id))},
        part=first.id,
        covers=tuple(sent.id for sent in batch),
    )


def _read_out_at(assignment: Assignment, procedure: CallProcedure) -> datetime | None:
    """When a person said that this unit's dispatch had been read out."""
    return done_at(procedure.marks, "dispatch-script", assignment.id)


def _first_response(batch: list[Assignment]) -> datetime | None:
    return earliest(*(sent.responded for sent in batch))


def _alarm_level_at(procedure: CallProcedure, at: datetime) -> int:
    return max((alarm.level for alarm in procedure.alarms if alarm.at <= at), default=0)


def _silent_crews(procedure: CallProcedure) -> dict[str, str]:
    """The name of each crew that arrived and then fell silent, by the id of the assignment that backs it up.

    In a backup's mark, `unit` is the backup, `text` is the silent crew, and `ref` is that crew's assignment.
    """
    arrivals = {sent.id: sent.onscene for sent in procedure.sent if sent.onscene}
    crews = {}
    for backup in procedure.marks.of(MarkKind.BACKUP):
        crew_had_arrived = backup.ref in arrivals and arrivals[backup.ref] <= backup.at
        if not crew_had_arrived:
            continue
        for sent in procedure.sent:
            if sent.unit == backup.unit and sent.since == backup.at:
                crews[sent.id] = backup.text
    return crews


def _batches(procedure: CallProcedure, backups: Container[str]) -> list[list[Assignment]]:
    """The assignments, grouped so that units sent together share one script. Each of `backups` begins a new one."""
    added_themselves = {mark.unit for mark in procedure.marks.of(MarkKind.ADDED)}
    batches: list[list[Assignment]] = []
    for sent in procedure.sent:
        if sent.unit in added_themselves or not _needs_reading_out(sent, procedure):
            continue
        if batches and sent.id not in backups and _belongs_in(batches[-1], sent, procedure):
            batches[-1].append(sent)
        else:
            batches.append([sent])
    return batches


def _needs_reading_out(assignment: Assignment, procedure: CallProcedure) -> bool:
    """CAD may list a unit without saying when it was sent. If it was already going by then, it had been told."""
    if not assignment.from_cad:
        return assignment.dispatched is not None
    already_going = not assignment.dispatched and assignment.responded == assignment.since
    return bool(procedure.policy.dispatches) and not already_going


def _belongs_in(batch: list[Assignment], assignment: Assignment, procedure: CallProcedure) -> bool:
    """Whether one script serves both: the unit was sent soon after, before any responded or the script was read."""
    read_out_together = _read_out_at(assignment, procedure) == _read_out_at(batch[0], procedure)  # or neither yet
    first_response = _first_response(batch)
    batch_had_responded = first_response is not None and first_response < assignment.since
    is_soon_after = assignment.since - batch[-1].since <= _SENT_TOGETHER
    return read_out_together and is_soon_after and not batch_had_responded


@Rule(
    "upgrade-script",
    about=scopes.CALL,
    title="Script: announce an upgrade",
    timed_from=WHEN_SAID,
    blanks=("alarm", "why"),
    cases=("alarm",),
    label="Said",
)
@dispatch_work
def _upgrade_script(procedure: CallProcedure, policy: DutyPolicy, op: Operation) -> Iterator[Owed]:
    """With no unit yet on the way, or a call that came in at this level, the dispatch itself says it."""
    for alarm, next_alarm in zip_longest(procedure.alarms, procedure.alarms[1:]):
        came_in_at_this_level = alarm.from_nature and not procedure.call.retyped
        if came_in_at_this_level or not any(sent.since <= alarm.at for sent in procedure.sent):
            continue
        details = {"alarm": ALARMS[alarm.level], "why": alarm.why}
        owed = until_done(procedure.marks, "upgrade-script", alarm.id, alarm.at, policy, **details)
        if next_alarm:
            owed.lapsed = next_alarm.at
        if alarm.level >= SECOND_ALARM:
            owed.case = policy.cases.get("alarm")
        yield owed


@Rule(
    "cancel-script",
    about=scopes.CALL,
    title="Script: announce who is canceled",
    timed_from=WHEN_SAID,
    blanks=("by", "staying"),
    label="Said",
    outlasts=True,
)
def _cancel_script(procedure: CallProcedure, policy: DutyPolicy, op: Operation) -> Iterator[Owed]:
    yield from _some_units_canceled(procedure, policy, op)
    yield from _whole_call_canceled(procedure, policy, op)


def _some_units_canceled(procedure: CallProcedure, policy: DutyPolicy, op: Operation) -> Iterator[Owed]:
    """In these marks, `unit` lists the units that were canceled, and `text` says by whom."""
    for mark in procedure.marks.of(MarkKind.RELEASED, MarkKind.REDUCED, MarkKind.TURNED_BACK):
        if mark.unit:
            staying = [sent.unit for sent in on_call_at(procedure, mark.at)]
            details = {
                "units": spoken_call_signs(mark.unit.split(", "), op),
                "by": mark.text,
                "staying": spoken_call_signs(staying, op),
            }
            yield until_done(procedure.marks, "cancel-script", mark.id, mark.at, policy, **details)


def _whole_call_canceled(procedure: CallProcedure, policy: DutyPolicy, op: Operation) -> Iterator[Owed]:
    """The units that CAD sent are told by dispatch, unless this desk is dispatch."""
    call = procedure.call
    if call.status is not Status.CANCELED or not call.ended or procedure.came_finished:
        return
    ours_to_tell = [sent for sent in procedure.sent if procedure.policy.dispatches or not sent.from_cad]
    endings = {call.ended, *_closings_entered_since_canceled(call, op)}
    stopped = [sent.unit for sent in ours_to_tell if sent.ended in endings]
    if stopped:
        # A call can be restacked and canceled again, so the token has the number of restacks.
        # Stored entries hold this spelling of it.
        token = f"cancelled {len(call.restacked)}"
        details = {"units": spoken_call_signs(stopped, op), "by": "", "staying": ""}
        yield until_done(procedure.marks, "cancel-script", token, call.ended, policy, **details)


def _closings_entered_since_canceled(call: Call, op: Operation) -> list[datetime]:
    """A close that is back-dated ends the units' part earlier, but they have still not been told."""
    entries = op.entries_of(call.id)
    canceled = max((entry.clock for entry in entries if isinstance(entry.fact, Canceled)), default=0)
    return [entry.at for entry in entries if isinstance(entry.fact, Closed) and entry.clock >= canceled]


def on_call_at(procedure: CallProcedure, at: datetime) -> list[Assignment]:
    """The assignments that had begun by a time, and not ended."""
    return [sent for sent in procedure.sent if sent.since <= at and not (sent.ended and sent.ended <= at)]
