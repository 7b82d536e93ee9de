"""Supplemental information: what there is to tell, and who must hear it on the air."""

from collections.abc import Iterable, Iterator
from datetime import datetime
from typing import NamedTuple

from stormdesk.model.calls.call import Assignment
from stormdesk.model.calls.facts import Noted, Stage, Staged
from stormdesk.model.calls.findings import CallFinding
from stormdesk.model.entry import logical_order
from stormdesk.model.marks.facts import MarkKind
from stormdesk.model.phrases import brief
from stormdesk.model.units.unit import MDC
from stormdesk.rules.dispatch import news
from stormdesk.rules.dispatch.call_procedure import CallProcedure, equipment_of
from stormdesk.rules.dispatch.intake import answer_text, is_denial
from stormdesk.rules.dispatch.natures import natures_of

RULE, ALERT_RULE = "supplemental", "tell-crews"
AMBULANCE, CHIEF, POLICE = "ambulance", "chief", "police"
Cue = tuple[Assignment, datetime | None]  # a unit, and from when it can be told


class Information(NamedTuple):
    """One piece of information."""

    id: str
    at: datetime
    text: str
    safety: bool = False
    only_for: str = ""  # the id of the one assignment that it concerns


class Telling(NamedTuple):
    """One item that one listener must hear."""

    item: Information
    listener: Assignment
    due: datetime | None  # None until the listener responds
    told: datetime | None
    at_once: bool = False  # it is a new threat to life, which has a duty of its own


def items(scene: CallProcedure) -> list[Information]:
    found = [Information("caution", scene.typed_at, in_sentences(scene.cautions), True)] if scene.cautions else []
    if scene.policy.radio.notes_are_information:
        safety = natures_of(scene.policy).safety
        notes = (Information(note.id, note.at, note.text, bool(safety.found_in(note.text))) for note in scene.notes)
        entered_first = _entered_before_any_arrival(scene)
        found += [note for note in notes if note.id in entered_first or _is_news(note, scene)]
    ambulances = {each.unit: each.id for each in scene.sent}
    for mark in scene.marks.of(MarkKind.INFO, MarkKind.SAFETY, MarkKind.ANSWER, MarkKind.RUN_NUMBER):
        if mark.what == MarkKind.ANSWER:
            text, denied = answer_text(mark.ref, mark.text, scene.policy), is_denial(mark.text)
            found.append(
                Information(mark.id, mark.at, text, not denied and bool(natures_of(scene.policy).safety.found_in(text)))
            )
        elif mark.what == MarkKind.RUN_NUMBER:
            text = f"{mark.unit}, your run number is {mark.text}"
            found.append(Information(mark.id, mark.at, text, only_for=ambulances.get(mark.unit, "?")))
        else:
            found.append(Information(mark.id, mark.at, mark.text, mark.what == MarkKind.SAFETY))
    return sorted(found, key=lambda item: item.at)


def in_sentences(texts: Iterable[str]) -> str:
    return " ".join(f"{brief(text, 2000).rstrip('. ')}." for text in texts)


def alerted(scene: CallProcedure) -> dict[str, datetime]:
    """When the crews were told of each new threat, by its report's id."""
    said = (mark for mark in reversed(scene.marks.of(MarkKind.DONE)) if mark.ref == ALERT_RULE)
    return {report: mark.at for mark in said for report in mark.covers}


def _is_news(note: Information, scene: CallProcedure) -> bool:
    """Once a unit arrives, notes are mostly what the scene reports. A danger is still news to a unit on its way."""
    if scene.arrival is None or note.at < scene.arrival:
        return True
    journeys = ((each.since, each.onscene or each.ended) for each in scene.sent)
    return note.safety and any(start <= note.at and not (end and end <= note.at) for start, end in journeys)


def _entered_before_any_arrival(scene: CallProcedure) -> set[str]:
    """These notes were owed to the crews. An arrival that is logged late does not show that anyone told them."""
    if scene.arrival is None or all(note.at < scene.arrival for note in scene.notes):
        return set()
    entries = [entry for call in scene.op.reports(scene.call) for entry in scene.op.entries_of(call.id)]
    arrivals = [each for each in entries if isinstance(each.fact, Staged) and each.fact.stage is Stage.ONSCENE]
    first = min(arrivals, key=logical_order, default=None)
    if first is None:
        return set()
    earlier = (each for each in entries if each.clock < first.clock and each.action_id != first.action_id)
    return {each.fact.note for each in earlier if isinstance(each.fact, Noted)}


def has_mdc(scene: CallProcedure, assignment: Assignment) -> bool:
    return MDC in equipment_of(scene.unit(assignment), scene.policy)


def tellings(scene: CallProcedure) -> Iterator[Telling]:
    if not scene.sent or not (said := items(scene)):
        return
    broadcasts = [(mark.at, set(mark.covers)) for mark in scene.marks.of(MarkKind.DONE) if mark.ref == RULE]
    alerts = news.alerts(scene) if scene.policy.is_on(ALERT_RULE) else []
    told_at_once, told_of = {each.report.id: each.crews for each in alerts if each.to_life}, alerted(scene)
    usual = _usual_listeners(scene)
    for item in said:
        crews = told_at_once.get(item.id, [])
        yield from (Telling(item, each, item.at, told_of.get(item.id), at_once=True) for each in crews)
        have_heard = {listener for _, heard in broadcasts if item.id in heard for listener in heard}
        for listener, since in _listeners(item, usual, have_heard, scene):
            # A crew that was not yet responding is told again, even if it was sent a warning in the same broadcast.
            times = (at for at, heard in broadcasts if {item.id, listener.id} <= heard)
            told = next((at for at in times if item.safety or (since and since <= at)), None)
            in_time = told or not listener.ended or (since and item.at < listener.ended)
            if in_time and listener not in crews:
                yield Telling(item, listener, since and max(since, item.at), told)


def _listeners(item: Information, usual: list[Cue], have_heard: set[str], scene: CallProcedure) -> list[Cue]:
    if item.safety:
        return [(each, each.since) for each in scene.sent]
    if item.only_for:
        return [(each, each.responded) for each in scene.sent if each.id == item.only_for and not has_mdc(scene, each)]
    # Word that people are trapped waits for no chief, and is not left to a screen.
    inside = CallFinding.FIRE in scene.account.findings and news.may_be_inside(item.text, scene.policy)
    if inside or scene.policy.radio.first_unit_hears or scene.account_of(item.text).findings & news.ALWAYS_NEWS:
        going = [each for each in _going(scene) if scene.unit(each).type != POLICE] or _going(scene)
        # When the first leaves without having heard it, the next takes its place.
        first = _first([each for each in going if not each.ended or each.id in have_heard] or going)
        if first:
            return [(first, first.responded), *(cue for cue in usual if cue[0] is not first)]
    return usual


def _going(scene: CallProcedure) -> list[Assignment]:
    return [each for each in scene.sent if each.responded or not each.ended]


def _usual_listeners(scene: CallProcedure) -> list[Cue]:
    """The units whose responding is the cue, each with that time."""
    going = _going(scene)
    if scene.level or any(each.first_alarm for each in scene.natures):
        first = _first(going)
        # With no chief on the assignment, or one who is silent until a unit arrives, the crews must still be told.
        cue = first.responded if first else None
        chief = _first([a for a in going if scene.unit(a).type == CHIEF and (cue is None or a.since <= cue)])
        if chief is None:
            return [(first, cue)] if first else []
        return [(chief, min(filter(None, (chief.responded, scene.arrival)), default=None))]
    without = [each for each in going if not has_mdc(scene, each)]
    sorts = ([a for a in without if (scene.unit(a).type == AMBULANCE) is wanted] for wanted in (True, False))
    return [(first, first.responded) for first in map(_first, sorts) if first]


def _first(assignments: list[Assignment]) -> Assignment | None:
    return min(assignments, key=lambda each: (not each.responded, each.responded or each.since), default=None)
