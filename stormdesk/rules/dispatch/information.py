"""Supplemental information: what there is to tell the crews, and who must hear it on the air."""

from collections.abc import Iterable, Iterator
from datetime import datetime

from msgspec import Struct

from stormdesk.model.calls.call import Assignment
from stormdesk.model.calls.facts import Noted, Stage, Staged
from stormdesk.model.calls.findings import CallFinding
from stormdesk.model.entry import logical_order
from stormdesk.model.marks.facts import MarkKind
from stormdesk.model.marks.marks import Mark
from stormdesk.model.phrases import brief
from stormdesk.model.units.unit import MDC
from stormdesk.rules.dispatch import news
from stormdesk.rules.dispatch.call_procedure import CallProcedure, equipment_of
from stormdesk.rules.dispatch.intake import answer_text, is_denial
from stormdesk.rules.dispatch.natures.lookup import natures_of

RULE = "supplemental"
ALERT_RULE = "tell-crews"
_LONGEST_SENTENCE = 2000


class Information(Struct, frozen=True):
    """One piece of information for the crews."""

    id: str
    at: datetime
    text: str
    safety: bool = False
    only_for: str = ""  # the id of the one assignment that it concerns


class Telling(Struct, frozen=True):
    """One piece of information that one unit must hear."""

    item: Information
    listener: Assignment
    due: datetime | None  # None until the listener responds
    told: datetime | None
    at_once: bool = False  # it is a new threat to life, which has a duty of its own


class _Listener(Struct, frozen=True):
    """A unit that must hear something."""

    assignment: Assignment
    since: datetime | None  # from when it can be told; None until it responds


class _Broadcast(Struct, frozen=True):
    """One reading of information on the air."""

    at: datetime
    covers: set[str]  # the ids of the information that was read, and of the assignments that heard it


def in_sentences(texts: Iterable[str]) -> str:
    """The texts on one line, each ending with a period."""
    return " ".join(f"{brief(text, _LONGEST_SENTENCE).rstrip('. ')}." for text in texts)


def has_mdc(procedure: CallProcedure, assignment: Assignment) -> bool:
    return MDC in equipment_of(procedure.unit(assignment), procedure.policy)


# What there is to tell


def items(procedure: CallProcedure) -> list[Information]:
    """All the call's information, oldest first."""
    found = []
    if procedure.cautions:
        found.append(Information("caution", procedure.typed_at, in_sentences(procedure.cautions), safety=True))
    if procedure.policy.radio.notes_are_information:
        found += _from_notes(procedure)
    for mark in procedure.marks.of(MarkKind.INFO, MarkKind.SAFETY, MarkKind.ANSWER, MarkKind.RUN_NUMBER):
        found.append(_from_mark(mark, procedure))
    return sorted(found, key=lambda item: item.at)


def _from_notes(procedure: CallProcedure) -> Iterator[Information]:
    entered_first = _entered_before_any_arrival(procedure)
    for note in procedure.notes:
        item = Information(note.id, note.at, note.text, safety=_is_about_safety(note.text, procedure))
        if note.id in entered_first or _is_news(item, procedure):
            yield item


def _from_mark(mark: Mark, procedure: CallProcedure) -> Information:
    if mark.what == MarkKind.ANSWER:
        text = answer_text(mark.ref, mark.text, procedure.policy)
        safety = not is_denial(mark.text) and _is_about_safety(text, procedure)
        return Information(mark.id, mark.at, text, safety=safety)
    if mark.what == MarkKind.RUN_NUMBER:
        assignment_ids = {assignment.unit: assignment.id for assignment in procedure.sent}
        text = f"{mark.unit}, your run number is {mark.text}"
        # No assignment has the id "?", so the number of a unit that is not on the call is read to nobody.
        return Information(mark.id, mark.at, text, only_for=assignment_ids.get(mark.unit, "?"))
    return Information(mark.id, mark.at, mark.text, safety=mark.what == MarkKind.SAFETY)


def _is_about_safety(text: str, procedure: CallProcedure) -> bool:
    return bool(natures_of(procedure.policy).safety.found_in(text))


def _is_news(note: Information, procedure: CallProcedure) -> bool:
    """Once a unit arrives, notes are mostly what the scene reports. A danger is still news to a unit on its way."""
    if procedure.arrival is None or note.at < procedure.arrival:
        return True
    return note.safety and any(_was_on_its_way(assignment, note.at) for assignment in procedure.sent)


def _was_on_its_way(assignment: Assignment, time: datetime) -> bool:
    journey_ended = assignment.onscene or assignment.ended
    return assignment.since <= time and (journey_ended is None or time < journey_ended)


def _entered_before_any_arrival(procedure: CallProcedure) -> set[str]:
    """The ids of those notes. They were owed to the crews, and an arrival logged late does not show they were told."""
    if procedure.arrival is None or all(note.at < procedure.arrival for note in procedure.notes):
        return set()
    entries = [entry for call in procedure.op.reports(procedure.call) for entry in procedure.op.entries_of(call.id)]
    arrivals = [entry for entry in entries if isinstance(entry.fact, Staged) and entry.fact.stage is Stage.ONSCENE]
    if not arrivals:
        return set()
    first = min(arrivals, key=logical_order)
    earlier = (entry for entry in entries if entry.clock < first.clock and entry.action_id != first.action_id)
    return {entry.fact.note for entry in earlier if isinstance(entry.fact, Noted)}


# Who has been told


def alerted(procedure: CallProcedure) -> dict[str, datetime]:
    """When the crews were first told of each new threat, by its report's id."""
    times: dict[str, datetime] = {}
    for mark in procedure.marks.of(MarkKind.DONE):
        if mark.ref == ALERT_RULE:
            for report_id in mark.covers:
                times.setdefault(report_id, mark.at)
    return times


def tellings(procedure: CallProcedure) -> Iterator[Telling]:
    """Each piece of information with each unit that must hear it."""
    if not procedure.sent:
        return
    information = items(procedure)
    if not information:
        return
    broadcasts = [
        _Broadcast(mark.at, set(mark.covers)) for mark in procedure.marks.of(MarkKind.DONE) if mark.ref == RULE
    ]
    alerts = news.alerts(procedure) if procedure.policy.is_on(ALERT_RULE) else []
    crews_to_alert = {alert.report.id: alert.crews for alert in alerts if alert.to_life}
    alerted_at = alerted(procedure)
    usual = _usual_listeners(procedure)

    for item in information:
        crews = crews_to_alert.get(item.id, [])
        for crew in crews:
            yield Telling(item, crew, due=item.at, told=alerted_at.get(item.id), at_once=True)
        readings = [broadcast for broadcast in broadcasts if item.id in broadcast.covers]
        for listener in _listeners(item, usual, readings, procedure):
            told = _told_at(item, listener, readings)
            if listener.assignment in crews or (not told and _left_before(item, listener)):
                continue
            due = max(listener.since, item.at) if listener.since else None
            yield Telling(item, listener.assignment, due, told)


def _told_at(item: Information, listener: _Listener, readings: list[_Broadcast]) -> datetime | None:
    """A crew that was not yet responding is told again, even if it was sent a warning in the same broadcast."""
    for reading in readings:
        responding = listener.since and listener.since <= reading.at
        if listener.assignment.id in reading.covers and (item.safety or responding):
            return reading.at
    return None


def _left_before(item: Information, listener: _Listener) -> bool:
    """Whether the unit left the call before it could have been told."""
    ended = listener.assignment.ended
    return ended is not None and (listener.since is None or ended <= item.at)


# Who must hear it


def _listeners(
    item: Information, usual: list[_Listener], readings: list[_Broadcast], procedure: CallProcedure
) -> list[_Listener]:
    if item.safety:
        return [_Listener(assignment, assignment.since) for assignment in procedure.sent]
    if item.only_for:
        concerned = (assignment for assignment in procedure.sent if assignment.id == item.only_for)
        return [_once_responding(assignment) for assignment in concerned if not has_mdc(procedure, assignment)]
    if not _is_for_the_first_unit(item, procedure):
        return usual
    going = _going(procedure)
    going = [assignment for assignment in going if procedure.unit(assignment).type != "police"] or going
    # When the first unit leaves without having heard it, the next takes its place.
    have_heard = {assignment_id for reading in readings for assignment_id in reading.covers}
    staying = [assignment for assignment in going if not assignment.ended or assignment.id in have_heard]
    first = _first_to_respond(staying or going)
    if first is None:
        return usual
    return [_once_responding(first), *(listener for listener in usual if listener.assignment is not first)]


def _is_for_the_first_unit(item: Information, procedure: CallProcedure) -> bool:
    """Word that people are trapped waits for no chief, and is not left to a screen."""
    if procedure.policy.radio.first_unit_hears:
        return True
    if CallFinding.FIRE in procedure.account.findings and news.may_be_inside(item.text, procedure.policy):
        return True
    return bool(procedure.account_of(item.text).findings & news.ALWAYS_NEWS)


def _usual_listeners(procedure: CallProcedure) -> list[_Listener]:
    """On an alarm, the chief. Otherwise the first ambulance and the first other unit, of those with no MDC."""
    going = _going(procedure)
    if procedure.level or any(nature.first_alarm for nature in procedure.natures):
        return _listeners_on_an_alarm(going, procedure)
    without_mdc = [assignment for assignment in going if not has_mdc(procedure, assignment)]
    ambulances = [assignment for assignment in without_mdc if procedure.unit(assignment).type == "ambulance"]
    others = [assignment for assignment in without_mdc if procedure.unit(assignment).type != "ambulance"]
    firsts = (_first_to_respond(ambulances), _first_to_respond(others))
    return [_once_responding(first) for first in firsts if first]


def _listeners_on_an_alarm(going: list[Assignment], procedure: CallProcedure) -> list[_Listener]:
    """With no chief on the assignment, or one who is silent until a unit arrives, the crews must still be told."""
    first = _first_to_respond(going)
    if first is None:
        return []
    chiefs = [assignment for assignment in going if procedure.unit(assignment).type == "chief"]
    if first.responded:
        chiefs = [chief for chief in chiefs if chief.since <= first.responded]
    chief = _first_to_respond(chiefs)
    if chief is None:
        return [_once_responding(first)]
    since = min(filter(None, (chief.responded, procedure.arrival)), default=None)
    return [_Listener(chief, since)]


def _once_responding(assignment: Assignment) -> _Listener:
    return _Listener(assignment, since=assignment.responded)


def _going(procedure: CallProcedure) -> list[Assignment]:
    """The units that have responded, or still may."""
    return [assignment for assignment in procedure.sent if assignment.responded or not assignment.ended]


def _first_to_respond(assignments: list[Assignment]) -> Assignment | None:
    """If none has responded, the first that was sent."""
    responded = [assignment for assignment in assignments if assignment.responded]
    return min(responded or assignments, key=lambda assignment: assignment.responded or assignment.since, default=None)
