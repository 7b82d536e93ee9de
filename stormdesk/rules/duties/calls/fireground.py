"""Duties at a working incident: its upgrade, its time checks, its channel and its staging."""

import math
from collections.abc import Iterator
from datetime import datetime, timedelta

from msgspec import Struct

from stormdesk.model.ids import key_of
from stormdesk.model.marks.facts import MarkKind
from stormdesk.model.operation import Operation
from stormdesk.model.policy.policy import DutyPolicy
from stormdesk.rules.dispatch.call_procedure import COMMAND, CallProcedure
from stormdesk.rules.duties import scopes
from stormdesk.rules.duties.calls.accountability import unanswered_hails_to_command
from stormdesk.rules.duties.calls.dispatching import dispatch_work
from stormdesk.rules.duties.duty import MAYDAY, Owed, due_after, earliest, until_done
from stormdesk.rules.duties.rule import Rule

STARTED = "start"  # the text of a timer mark that starts the incident clock
_UPGRADED = "working"
_STOPPED = "stop"


class _Confirmation(Struct, frozen=True):
    """A further call, or word from police, that an incident is real."""

    id: str
    at: datetime
    why: str


def _confirmations(procedure: CallProcedure) -> Iterator[_Confirmation]:
    call = procedure.call
    if call.repeats and any(nature.upgrades for nature in procedure.natures):
        for count, (repeat, joined) in enumerate(zip(call.repeats, call.joins, strict=True), start=2):
            yield _Confirmation(repeat, joined, f"{count} calls report it")
    for mark in procedure.marks.of(MarkKind.CONFIRMED):
        yield _Confirmation(mark.id, mark.at, mark.text or "police confirm it")


def _upgraded_at(procedure: CallProcedure) -> datetime | None:
    return earliest(*(alarm.at for alarm in procedure.alarms))


@Rule(
    "upgrade",
    about=scopes.CALL,
    title="Upgrade to a working incident",
    timed_from="a second call, or police confirm it",
    blanks=("why",),
    command="working",
    label="Upgrade",
)
@dispatch_work
def _upgrade(procedure: CallProcedure, policy: DutyPolicy, op: Operation) -> Iterator[Owed]:
    """Until command is established, dispatch upgrades without being asked."""
    command_since = procedure.command_since
    before_command = [report for report in _confirmations(procedure) if not command_since or report.at < command_since]
    if not before_command:
        return
    since = min(report.at for report in before_command)
    upgraded = _upgraded_at(procedure)
    if upgraded and upgraded < since:
        return
    why = max(before_command, key=lambda report: report.at).why
    yield Owed(
        since,
        due_after(since, policy),
        met=upgraded,
        lapsed=command_since,
        details={"why": why},
        values={"reason": why},
    )


def incident_clock_runs(procedure: CallProcedure) -> Iterator[tuple[datetime, datetime, datetime | None]]:
    """Each run of the incident clock: the time that it counts from, when it was set going, and when it stopped."""
    if not procedure.marks and not procedure.alarms:
        return
    events = _clock_events(procedure)
    if not events:
        return
    arrival = _first_on_scene(procedure)
    running: tuple[datetime, datetime] | None = None
    for at, event in events:
        if event == STARTED:
            if running and running[1] <= at:
                continue
            running = at, at
            if procedure.level and arrival and arrival <= at:
                running = arrival, at  # A working incident's clock counts from the first arrival.
        elif event == _UPGRADED:
            if arrival and not running:
                running = arrival, max(at, arrival)
        elif running:
            yield *running, at
            running = None
    if running:
        yield *running, None


def _clock_events(procedure: CallProcedure) -> list[tuple[datetime, str]]:
    """Each upgrade, start and stop, in order. An upgrade by the call's nature comes before marks of the same time."""
    events = [(alarm.at, _UPGRADED) for alarm in procedure.alarms if alarm.from_nature]
    for mark in procedure.marks:
        if mark.what == MarkKind.ALARM:
            events.append((mark.at, _UPGRADED))
        elif mark.what == MarkKind.TIMER:
            events.append((mark.at, mark.text))
        elif mark.what == MarkKind.CONTROL:
            events.append((mark.at, _STOPPED))
    return sorted(events, key=lambda event: event[0])


def _first_on_scene(procedure: CallProcedure) -> datetime | None:
    """A report from the scene shows that a unit is there, even if nobody logged its arrival."""
    reports = procedure.marks.of(MarkKind.SIZE_UP, MarkKind.PROGRESS, MarkKind.MILESTONE)
    return earliest(procedure.arrival, *(mark.at for mark in reports if mark.ref in ("", COMMAND)))


@Rule(
    "time-check",
    about=scopes.CALL,
    title="Time check with command at a working incident",
    timed_from="the first arrival, or the last check",
    blanks=("elapsed", "tried"),
    cases=(MAYDAY,),
    label="Answered",
    other="no-answer",
    repeats=True,
    is_timer=True,
    in_call_history=True,
)
def _time_check(procedure: CallProcedure, policy: DutyPolicy, op: Operation) -> Iterator[Owed]:
    """Checks fall at whole intervals from the clock's start, however late one of them is made."""
    for began, since, stopped in incident_clock_runs(procedure):
        interval = timedelta(minutes=max(policy.minutes, 1))
        due = began + interval * max(1, math.ceil((since - began) / interval))
        while True:
            checked = _checked_at(procedure, since, due, interval)
            owed = Owed(since, due, met=checked, lapsed=stopped, part=f"{due.timestamp():.0f}", covers=("check",))
            owed.details = {"began": began.isoformat(), "tried": "" if checked else _tries_so_far(procedure)}
            if checked is None or (stopped and checked > stopped):
                owed.met = None
                if procedure.in_mayday:
                    owed.case = policy.cases.get(MAYDAY)
                yield owed
                break
            yield owed
            intervals_passed = (max(checked, due) - began) // interval
            since = checked
            due = began + interval * (intervals_passed + 1)


def _checked_at(procedure: CallProcedure, since: datetime, due: datetime, interval: timedelta) -> datetime | None:
    """A check may be made somewhat early. A report that command volunteers counts only if it is almost on time."""
    checks = [mark for mark in procedure.marks.of(MarkKind.DONE) if mark.ref == "time-check"]
    times = [mark.at for mark in checks if mark.at >= due - interval / 3]
    times += [mark.at for mark in procedure.marks.of(MarkKind.PROGRESS) if mark.at >= due - interval / 15]
    return earliest(*(at for at in times if at >= since))


def _tries_so_far(procedure: CallProcedure) -> str:
    for hails, heard in unanswered_hails_to_command(procedure):
        if not heard:
            return f"{len(hails)} unanswered"
    return ""


@Rule(
    "tell-command",
    about=scopes.CALL,
    title="Tell command of further calls",
    timed_from="they come",
    blanks=("why",),
    label="Told",
)
def _tell_command(procedure: CallProcedure, policy: DutyPolicy, op: Operation) -> Iterator[Owed]:
    """This also takes over an upgrade that was still unmade when command was established."""
    command_since = procedure.command_since
    if not command_since:
        return
    upgraded = _upgraded_at(procedure)
    reports = sorted(_confirmations(procedure), key=lambda report: report.at)
    for index, report in enumerate(reports):
        since = max(report.at, command_since)
        if upgraded and upgraded <= since:
            continue
        owed = until_done(procedure.marks, "tell-command", report.id, since, policy, why=report.why)
        owed.lapsed = earliest(upgraded, *(later.at for later in reports[index + 1 :]))
        yield owed


@Rule(
    "channel-clash",
    about=scopes.CALL,
    title="Two calls share a channel",
    timed_from="the second is given it",
    measure="switch",
    blanks=("other",),
    command="ops",
    label="Move it",
    needs_marks=(MarkKind.CHANNEL,),
    keeps_past=False,
)
def _channel_clash(procedure: CallProcedure, policy: DutyPolicy, op: Operation) -> Iterator[Owed]:
    """A reopened call, an override or another laptop can put two incidents on one channel. The later one moves."""
    ours = procedure.marks.last(MarkKind.CHANNEL)
    if ours is None or procedure.call.id not in op.channels:
        return
    for other_id, channel in op.channels.items():
        other = op.calls[other_id]
        theirs = other.marks.last(MarkKind.CHANNEL)
        if theirs and key_of(channel) == key_of(ours.text) and (theirs.at, theirs.id) < (ours.at, ours.id):
            yield Owed(ours.at, ours.at, details={"other": other.number}, part=other_id)


@Rule(
    "staging",
    about=scopes.CALL,
    title="Set up level 2 staging",
    timed_from="the alarm that needs it",
    blanks=("lack",),
    command="staging",
    asks=True,
)
@dispatch_work
def _staging(procedure: CallProcedure, policy: DutyPolicy, op: Operation) -> Iterator[Owed]:
    """Level 2 staging needs both a place and a supervisor."""
    least_alarm = procedure.policy.responses.level_2_staging
    alarms = [alarm for alarm in procedure.alarms if least_alarm and alarm.level >= least_alarm]
    marks = procedure.marks.of(MarkKind.STAGING)
    since = earliest(*(alarm.at for alarm in alarms), *(mark.at for mark in marks))
    if since is None:
        return
    placed = earliest(*(mark.at for mark in marks if mark.text))
    supervised = earliest(*(mark.at for mark in marks if mark.unit))
    if placed and not supervised:
        lack = "a supervisor"
    elif supervised and not placed:
        lack = "a place"
    else:
        lack = "a place and a supervisor"
    controlled = procedure.controlled
    yield Owed(
        since,
        due_after(since, policy),
        met=max(placed, supervised) if placed and supervised else None,
        lapsed=controlled.at if controlled else None,
        details={"lack": lack},
        values={"place": procedure.marks.text(MarkKind.STAGING)},
    )
