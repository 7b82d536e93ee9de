"""Supplemental information: what there is to tell, and who must hear it on the air."""

from collections.abc import Iterator
from datetime import datetime
from typing import NamedTuple

from stormdesk.dispatch.natures import natures_of
from stormdesk.dispatch.scene import Scene, equipment_of
from stormdesk.model.call import Assignment
from stormdesk.model.dispatch_facts import What
from stormdesk.model.policy import Policy
from stormdesk.model.unit import MDC

RULE, AMBULANCE, CHIEF = "supplemental", "ambulance", "chief"


class Item(NamedTuple):
    id: str
    at: datetime
    text: str
    safety: bool = False
    only_for: str = ""  # the id of the one assignment that it concerns


class Telling(NamedTuple):
    """One item that one listener must hear."""

    item: Item
    listener: Assignment
    due: datetime | None  # None until the listener responds
    told: datetime | None


def items(scene: Scene) -> list[Item]:
    found = [Item("caution", scene.typed_at, scene.nature.caution, True)] if scene.nature.caution else []
    if scene.policy.radio.notes_are_information:
        safety = natures_of(scene.policy).safety
        notes = (Item(note.id, note.at, note.text, bool(safety.found_in(note.text))) for note in scene.notes)
        found += [note for note in notes if _is_news(note, scene)]
    ambulances = {each.unit: each.id for each in scene.sent}
    for mark in scene.marks.of(What.INFO, What.SAFETY, What.ANSWER, What.RUN_NUMBER):
        if mark.what == What.ANSWER:
            text, denied = answer_text(mark.ref, mark.text, scene.policy), is_denial(mark.text)
            found.append(
                Item(mark.id, mark.at, text, not denied and bool(natures_of(scene.policy).safety.found_in(text)))
            )
        elif mark.what == What.RUN_NUMBER:
            text = f"{mark.unit}, your run number is {mark.text}"
            found.append(Item(mark.id, mark.at, text, only_for=ambulances.get(mark.unit, "?")))
        else:
            found.append(Item(mark.id, mark.at, mark.text, mark.what == What.SAFETY))
    return sorted(found, key=lambda item: item.at)


def answer_text(question: str, answer: str, policy: Policy) -> str:
    return f"{policy.questions.get(question, question).rstrip('?')}: {answer}"


def is_denial(answer: str) -> bool:
    return answer.casefold().split()[:1] in (["no"], ["none"])


def _is_news(note: Item, scene: Scene) -> bool:
    """Once a unit arrives, notes are mostly what the scene reports. A danger is still news to a unit on its way."""
    if scene.arrival is None or note.at < scene.arrival:
        return True
    journeys = ((each.since, each.onscene or each.ended) for each in scene.sent)
    return note.safety and any(start <= note.at and not (end and end <= note.at) for start, end in journeys)


def has_mdc(scene: Scene, assignment: Assignment) -> bool:
    return MDC in equipment_of(scene.unit(assignment), scene.policy)


def tellings(scene: Scene) -> Iterator[Telling]:
    if not scene.sent or not (said := items(scene)):
        return
    broadcasts = [(mark.at, set(mark.covers)) for mark in scene.marks.of(What.DONE) if mark.ref == RULE]
    usual = _usual_listeners(scene)
    listeners: list[tuple[Assignment, datetime | None]]
    for item in said:
        if item.safety:
            listeners = [(each, each.since) for each in scene.sent]
        elif item.only_for:
            listeners = [(a, a.responded) for a in scene.sent if a.id == item.only_for and not has_mdc(scene, a)]
        else:
            listeners = usual
        for listener, since in listeners:
            # A crew that was not yet responding is told again, even if it was sent a warning in the same broadcast.
            times = (at for at, heard in broadcasts if {item.id, listener.id} <= heard)
            told = next((at for at in times if item.safety or (since and since <= at)), None)
            if told or not listener.ended or (since and item.at < listener.ended):
                yield Telling(item, listener, since and max(since, item.at), told)


def _usual_listeners(scene: Scene) -> list[tuple[Assignment, datetime | None]]:
    """The units whose responding is the cue, each with that time."""
    going = [each for each in scene.sent if each.responded or not each.ended]
    if scene.nature.first_alarm or scene.level:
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
