"""Scripts for dispatching units to a call, upgrading it, and canceling them."""

from collections.abc import Container, Iterator
from datetime import datetime, timedelta
from itertools import zip_longest

from stormdesk.model.calls.call import Assignment, Status
from stormdesk.model.marks.facts import MarkKind
from stormdesk.model.operation import Operation
from stormdesk.model.phrases import ALARMS
from stormdesk.model.policy.policy import DutyPolicy
from stormdesk.rules.dispatch.call_procedure import CallProcedure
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
    for batch in _batches(procedure, sent_alone=silent_crews):
        first = batch[0]
        still_going = [sent for sent in batch if sent.working]
        said = done_at(procedure.marks, "dispatch-script", first.id)
        _, writer, seq = first.rank
        owed = Owed(
            first.since,
            due_after(first.since, policy),
            met=earliest(said, *(sent.responded for sent in batch)),
            lapsed=None if still_going else batch[-1].ended,
            details={
                "units": spoken_call_signs((sent.unit for sent in still_going or batch), op),
                "dispatcher": dispatcher_of(op.ledger.find(f"{writer}:{seq}")),
            },
            part=first.id,
            covers=tuple(sent.id for sent in batch),
        )
        level = max((alarm.level for alarm in procedure.alarms if alarm.at <= batch[-1].since), default=0)
        if level > 1:
            owed.details["what"] = f"the {ALARMS[level]}, {spoken_nature(procedure)}"
        if first.id in silent_crews:
            owed.case = policy.cases.get("backup")
            owed.details["other"] = spoken_call_signs([silent_crews[first.id]], op)
        elif all(procedure.unit(sent).type in policy.except_types for sent in batch):
            owed.case = policy.cases.get("untoned")
        yield owed


def _silent_crews(procedure: CallProcedure) -> dict[str, str]:
    """By the id of each assignment that backs up a crew which arrived and then fell silent, that crew's name."""
    arrived = {sent.id: sent.onscene for sent in procedure.sent if sent.onscene}
    crews = {}
    for mark in procedure.marks.of(MarkKind.BACKUP):
        if mark.ref in arrived and arrived[mark.ref] <= mark.at:
            for sent in procedure.sent:
                if sent.unit == mark.unit and sent.since == mark.at:
                    crews[sent.id] = mark.text
    return crews


def _batches(procedure: CallProcedure, sent_alone: Container[str]) -> list[list[Assignment]]:
    """The assignments, grouped so that units sent together share one script."""
    added_themselves = {mark.unit for mark in procedure.marks.of(MarkKind.ADDED)}
    batches: list[list[Assignment]] = []
    for sent in procedure.sent:
        if sent.unit in added_themselves or not _needs_reading_out(sent, procedure):
            continue
        if batches and sent.id not in sent_alone and _belongs_in(batches[-1], sent, procedure):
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
    said = done_at(procedure.marks, "dispatch-script", assignment.id)
    said_to_batch = done_at(procedure.marks, "dispatch-script", batch[0].id)
    first_response = earliest(*(sent.responded for sent in batch))
    batch_had_responded = first_response is not None and first_response < assignment.since
    is_soon_after = assignment.since - batch[-1].since <= _SENT_TOGETHER
    return said == said_to_batch and is_soon_after and not batch_had_responded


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
        was_struck = ":" in alarm.id  # it has an entry's id, so it does not just follow from the call's nature
        is_news = was_struck or procedure.call.retyped
        if is_news and any(sent.since <= alarm.at for sent in procedure.sent):
            details = {"alarm": ALARMS[alarm.level], "why": alarm.why}
            owed = until_done(procedure.marks, "upgrade-script", alarm.id, alarm.at, policy, **details)
            if next_alarm:
                owed.lapsed = next_alarm.at
            if alarm.level > 1:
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
    call = procedure.call
    for mark in procedure.marks.of(MarkKind.RELEASED, MarkKind.REDUCED, MarkKind.TURNED_BACK):
        if mark.unit:
            staying = [sent.unit for sent in on_call_at(procedure, mark.at)]
            details = {
                "units": spoken_call_signs(mark.unit.split(", "), op),
                "by": mark.text,
                "staying": spoken_call_signs(staying, op),
            }
            yield until_done(procedure.marks, "cancel-script", mark.id, mark.at, policy, **details)

    if call.status is Status.CANCELED and call.ended and not procedure.came_finished:
        ours = [sent for sent in procedure.sent if procedure.policy.dispatches or not sent.from_cad]
        stopped = [sent.unit for sent in ours if sent.ended == call.ended]
        if stopped:
            token = f"cancelled {len(call.restacked)}"  # Stored entries hold this spelling.
            details = {"units": spoken_call_signs(stopped, op), "by": "", "staying": ""}
            yield until_done(procedure.marks, "cancel-script", token, call.ended, policy, **details)


def on_call_at(procedure: CallProcedure, at: datetime) -> list[Assignment]:
    """The assignments that had begun by a time, and not ended."""
    return [sent for sent in procedure.sent if sent.since <= at and not (sent.ended and sent.ended <= at)]
