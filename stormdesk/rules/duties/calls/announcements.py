"""Scripts that announce a change at a call, or repeat back what the scene reported."""

from collections.abc import Iterator

from stormdesk.model.marks.facts import MarkKind, rate_words
from stormdesk.model.marks.marks import Mark, Marks
from stormdesk.model.operation import Operation
from stormdesk.model.policy.policy import DutyPolicy
from stormdesk.rules.dispatch.call_procedure import COMMAND, CallProcedure
from stormdesk.rules.dispatch.parties import MEDEVAC
from stormdesk.rules.dispatch.radio import hail, spoken_call_signs
from stormdesk.rules.duties import scopes
from stormdesk.rules.duties.calls.scripts import WHEN_SAID, on_call_at
from stormdesk.rules.duties.duty import Owed, earliest, until_done
from stormdesk.rules.duties.rule import Rule

_EXTRICATION = "extrication"  # the milestone
_ECHOED = (MarkKind.SIZE_UP, MarkKind.PROGRESS, MarkKind.MILESTONE, MarkKind.RATE)


def _announcement(marks: Marks, rule: str, mark: Mark, policy: DutyPolicy, /, case: str = "", **details: str) -> Owed:
    """The script for one mark, which is owed until it is said or a later mark supersedes it."""
    owed = until_done(marks, rule, mark.id, mark.at, policy, **details)
    later_marks = marks[marks.index(mark) + 1 :]
    owed.lapsed = earliest(*(later.at for later in later_marks if _supersedes(later, mark)))
    owed.case = policy.cases.get(case)
    return owed


def _supersedes(later: Mark, mark: Mark) -> bool:
    if later.what != mark.what or later.ref != mark.ref or later.what == MarkKind.ADDED:
        return False
    # Naming a supervisor, or calling a utility again, leaves the place or the ETA still to be announced.
    adds_nothing = later.what in (MarkKind.STAGING, MarkKind.NOTIFIED) and not later.text
    return not adds_nothing


@Rule(
    "control-script",
    about=scopes.CALL,
    title="Script: announce under control",
    timed_from=WHEN_SAID,
    blanks=("state",),
    cases=(_EXTRICATION,),
    label="Said",
    needs_marks=(MarkKind.CONTROL, MarkKind.MILESTONE),
)
def _control_script(procedure: CallProcedure, policy: DutyPolicy, op: Operation) -> Iterator[Owed]:
    """A finished extrication is announced as control is, though a fire there may still be burning."""
    for mark in procedure.marks.of(MarkKind.CONTROL, MarkKind.MILESTONE):
        if mark.what == MarkKind.CONTROL:
            state = procedure.nature.complete or "The incident is under control"
            yield _announcement(procedure.marks, "control-script", mark, policy, state=state)
        elif mark.ref == _EXTRICATION:
            state = "The extrication is complete"
            yield _announcement(procedure.marks, "control-script", mark, policy, case=_EXTRICATION, state=state)


@Rule(
    "change-script",
    about=scopes.CALL,
    title="Script: announce a change of unit",
    timed_from=WHEN_SAID,
    blanks=("unit", "other"),
    cases=("substitute", "silent"),
    label="Said",
    needs_marks=(MarkKind.ADDED, MarkKind.BACKUP),
)
def _change_script(procedure: CallProcedure, policy: DutyPolicy, op: Operation) -> Iterator[Owed]:
    """An added unit's mark has the unit that it replaces as its `text`. A backup's has the unit that was silent."""
    for mark in procedure.marks.of(MarkKind.ADDED, MarkKind.BACKUP):
        case = ""
        if mark.what == MarkKind.BACKUP:
            case = "silent"
        elif mark.text:
            case = "substitute"
        details = {"unit": spoken_call_signs([mark.unit], op), "other": spoken_call_signs([mark.text], op)}
        yield _announcement(procedure.marks, "change-script", mark, policy, case=case, **details)


@Rule(
    "channel-script",
    about=scopes.CALL,
    title="Script: announce the operations channel",
    timed_from=WHEN_SAID,
    label="Said",
    needs_marks=(MarkKind.CHANNEL,),
)
def _channel_script(procedure: CallProcedure, policy: DutyPolicy, op: Operation) -> Iterator[Owed]:
    for mark in procedure.marks.of(MarkKind.CHANNEL):
        if mark.text:
            yield _announcement(procedure.marks, "channel-script", mark, policy)


@Rule(
    "arrival-script",
    about=scopes.CALL,
    title="Script: give an arriving unit the channel",
    timed_from=WHEN_SAID,
    blanks=("unit",),
    label="Said",
    needs_marks=(MarkKind.CHANNEL,),
)
def _arrival_script(procedure: CallProcedure, policy: DutyPolicy, op: Operation) -> Iterator[Owed]:
    channels = procedure.marks.of(MarkKind.CHANNEL)
    if not channels[-1].text:
        return
    for sent in procedure.sent:
        if sent.onscene and sent.onscene > channels[0].at:
            unit = spoken_call_signs([sent.unit], op)
            owed = until_done(procedure.marks, "arrival-script", sent.id, sent.onscene, policy, unit=unit)
            owed.lapsed = sent.ended
            yield owed


@Rule(
    "staging-script",
    about=scopes.CALL,
    title="Script: announce staging",
    timed_from=WHEN_SAID,
    blanks=("staging",),
    label="Said",
    needs_marks=(MarkKind.STAGING,),
)
def _staging_script(procedure: CallProcedure, policy: DutyPolicy, op: Operation) -> Iterator[Owed]:
    for mark in procedure.marks.of(MarkKind.STAGING):
        if mark.text:
            yield _announcement(procedure.marks, "staging-script", mark, policy, staging=mark.text)


@Rule(
    "eta-script",
    about=scopes.CALL,
    title="Script: pass on an ETA",
    timed_from=WHEN_SAID,
    blanks=("party", "eta", "aircraft", "zone"),
    cases=(MEDEVAC,),
    label="Said",
    needs_marks=(MarkKind.NOTIFIED,),
)
def _eta_script(procedure: CallProcedure, policy: DutyPolicy, op: Operation) -> Iterator[Owed]:
    """A notification's mark has the party as its `ref`, and any ETA as its `text`."""
    marks = procedure.marks
    for mark in marks.of(MarkKind.NOTIFIED):
        party = procedure.policy.notifications.get(mark.ref)
        if not (party and mark.text and on_call_at(procedure, mark.at)):
            continue
        called = _working_units(procedure)
        if procedure.command_since:
            called = procedure.command_name
        aircraft = [flight.unit for flight in marks.of(MarkKind.MEDEVAC) if flight.unit]
        details = {
            "party": party.name,
            "eta": mark.text,
            "hail": hail(called, procedure.policy),
            "aircraft": aircraft[-1] if aircraft else "The helicopter",
            "zone": marks.text(MarkKind.MEDEVAC),
        }
        case = MEDEVAC if mark.ref == MEDEVAC else ""
        yield _announcement(marks, "eta-script", mark, policy, case=case, **details)


def _working_units(procedure: CallProcedure) -> str:
    return spoken_call_signs((assignment.unit for assignment in procedure.call.working), procedure.op)


@Rule(
    "echo",
    about=scopes.CALL,
    title="Script: repeat a report back",
    timed_from=WHEN_SAID,
    wall_title="Report to repeat back",
    blanks=("message",),
    label="Said",
    needs_marks=_ECHOED,
)
def _echo(procedure: CallProcedure, policy: DutyPolicy, op: Operation) -> Iterator[Owed]:
    for mark in procedure.marks.of(*_ECHOED):
        owed = _announcement(procedure.marks, "echo", mark, policy, message=_echoed_words(mark, procedure))
        if mark.what == MarkKind.RATE:
            called = spoken_call_signs([mark.unit], op) if mark.unit else _working_units(procedure)
            owed.details["hail"] = hail(called, procedure.policy)
        yield owed


def _echoed_words(mark: Mark, procedure: CallProcedure) -> str:
    if mark.what == MarkKind.RATE:
        return f"Responding {rate_words(mark.ref)}"
    if mark.what == MarkKind.PROGRESS:
        number = procedure.marks.of(MarkKind.PROGRESS).index(mark) + 1
        return f"Progress report {number}: {mark.text}"
    if mark.what == MarkKind.SIZE_UP:
        return mark.text
    if mark.ref == COMMAND:
        return "Command established"
    milestone = procedure.policy.milestones.get(mark.ref, "")
    return ": ".join(part for part in (milestone, mark.text) if part)
