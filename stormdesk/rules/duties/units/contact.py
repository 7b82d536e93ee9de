"""Units: keeping contact with committed ones, and sending a free one on to the call queued for it."""

from collections.abc import Iterator
from datetime import timedelta

from stormdesk.model.calls.priority import Priority
from stormdesk.model.operation import Operation
from stormdesk.model.policy.policy import DutyPolicy
from stormdesk.model.units.unit import Unit
from stormdesk.rules.dispatch.precedence import is_graver
from stormdesk.rules.duties.district.clashes import sent_apart
from stormdesk.rules.duties.duty import DONE, Owed, Rule, Urgency, after, done_at


def _unit_contact(unit: Unit, policy: DutyPolicy, op: Operation) -> Iterator[Owed]:
    """Any change of status is contact, whether it was typed or came from CAD."""
    silence = timedelta(minutes=policy.minutes)
    if unit.current and unit.heard:
        yield Owed(unit.heard, unit.heard + silence, None, (("number", op.number_of(unit.current.call)),))
    for assignment in sorted(op.assignments_of(unit.key), key=lambda a: a.since, reverse=True):
        end = assignment.ended or unit.heard
        if assignment.contacts and end and not op.calls[assignment.call].history:
            checks = (at for at in unit.checks if assignment.since < at < end)
            details = (("number", op.number_of(assignment.call)),)
            unheard = bool(assignment.ending)  # it was taken off, or its call was closed, with no word from it
            for since in sorted({*assignment.contacts, *checks}, reverse=True):
                if since < end:
                    owed = Owed(since, since + silence, details=details)
                    yield owed._replace(lapsed=end) if unheard else owed._replace(met=end)
                    end, unheard = since, False


def _queue_next(unit: Unit, policy: DutyPolicy, op: Operation) -> Iterator[Owed]:
    """Queued is not dispatched: somebody still has to tell the crew."""
    if unit.free and unit.queue:
        waiting = unit.queue[0]
        since = max(waiting.since, (unit.last.ended if unit.last else None) or waiting.since)
        yield Owed(since, after(since, policy), None, (("number", op.number_of(waiting.call)),))


def _unit_moved(unit: Unit, policy: DutyPolicy, op: Operation) -> Iterator[Owed]:
    """CAD has put a unit on a newer call, so the one that a person sent it to may have nobody."""
    for left in unit.also_on:
        if unit.current and not left.from_cad and not sent_apart(unit, left, op):
            number, since = op.number_of(left.call), unit.current.since
            details = ("number", number), ("other", op.number_of(unit.current.call))
            yield Owed(since, after(since, policy), None, details, number, left.id)


def _queued_behind(unit: Unit, policy: DutyPolicy, op: Operation) -> Iterator[Owed]:
    """A High call that is waiting is on the list already. One that has other units would hide this."""
    if unit.current is None:
        return
    for queued in unit.queue:
        call, work = op.calls[queued.call], op.calls[unit.current.call]
        if call.priority is Priority.HIGH and not call.waiting and is_graver(call, work, op):
            since, details = max(queued.since, unit.current.since), (("number", call.number), ("other", work.number))
            met = done_at(unit.marks, "queued-behind", queued.id)
            owed = Owed(since, after(since, policy), met, details, part=queued.id, covers=(queued.id,))
            yield owed._replace(values={"call": call.number})


def _out_of_service(unit: Unit, policy: DutyPolicy, op: Operation) -> Iterator[Owed]:
    """A late entry, CAD or another station can leave a call looking worked by a unit that cannot work it."""
    if unit.current and unit.service_since and not unit.in_service:
        since, number = max(unit.service_since, unit.current.since), op.number_of(unit.current.call)
        yield Owed(since, after(since, policy), None, (("number", number),), values={"call": number})


RULES = (
    Rule(
        "out-of-service",
        _out_of_service,
        "unassign",
        ("number",),
        asks=True,
        label="Take it off",
        other="available",
        other_label="It is in service",
        urgency=Urgency.WAITING,
    ),
    Rule(
        "queued-behind",
        _queued_behind,
        "divert",
        ("number", "other"),
        asks=True,
        other=DONE,
        other_label="Keep it queued",
        urgency=Urgency.WAITING,
    ),
    Rule("unit-moved", _unit_moved, "unassign", ("number", "other"), "call"),
    Rule("queue-next", _queue_next, "next", ("number",)),
    Rule("unit-contact", _unit_contact, "ok", ("number",), other="unit-no-answer", lengthy=True),
)
