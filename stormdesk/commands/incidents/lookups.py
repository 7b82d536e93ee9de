"""The incident, triage category, hospital or other listed thing that some typed words name."""

import re
from collections.abc import Callable, Iterable
from math import inf
from typing import TypeVar

from stormdesk.commands.reading.names import fitting
from stormdesk.model.errors import Refusal
from stormdesk.model.incidents.incident import Incident
from stormdesk.model.phrases import brief, some
from stormdesk.model.region.hospital import Category, Hospital
from stormdesk.model.region.places import meters_between
from stormdesk.rules.board import Board

T = TypeVar("T")
_NEAR_METERS = 50_000
_TAG_COLORS = {
    "red": Category.IMMEDIATE,
    "yellow": Category.DELAYED,
    "green": Category.MINOR,
    "gray": Category.EXPECTANT,
    "grey": Category.EXPECTANT,
    "black": Category.DECEASED,
}
_TO_OPEN_ONE = "To open one, write: mci 30 bus crash @ PLACE"


def find_incident(text: str, board: Board) -> Incident:
    """By its number. With no words, the only one that is running, or else the only one there is."""
    incidents = list(board.op.incidents.values())
    if text:
        number = re.sub(r"\D", "", text).lstrip("0")
        found = [incident for incident in incidents if str(incident.number) == number]
        if not found:
            raise Refusal(f"There is no incident {brief(text, 20)}. {_TO_OPEN_ONE}")
    else:
        running = [incident for incident in incidents if incident.major_since and not incident.stood_down]
        found = running or incidents
        if not found:
            raise Refusal(f"There is no incident. {_TO_OPEN_ONE}")
    if len(found) > 1:
        names = " or ".join(f"mci{incident.number}" for incident in found)
        raise Refusal(f"Say which incident, by beginning the line with {names}.")
    return found[0]


def latest_incident(board: Board) -> Incident:
    """The newest incident, under which anything said of the whole operation is filed."""
    incidents = list(board.op.incidents.values())
    if not incidents:
        raise Refusal(f"There is no incident. {_TO_OPEN_ONE}")
    return incidents[-1]


def find_category(text: str, board: Board) -> Category:
    """By its tag's color, or the start of its name. The first fit wins, so "d" is Delayed and never Deceased."""
    text = text.casefold()
    if text in _TAG_COLORS:
        return _TAG_COLORS[text]
    for category in Category:
        if category.startswith(text):
            return category
    raise Refusal(f'"{brief(text, 20)}" is not a category. Write {", ".join(Category)}, or its color.')


def ringed_hospitals(board: Board) -> list[Hospital]:
    """Each hospital that is in a ring of any incident."""
    hospitals = {}
    for situation in board.casualties.situations.values():
        for ringed in situation.outlook.rings:
            hospitals[ringed.hospital.id] = ringed.hospital
    return list(hospitals.values())


def find_hospital(text: str, board: Board) -> Hospital:
    """By id, or by words of its name and town. One in an open ring is meant before any other."""
    hospitals = board.op.hospitals
    bracketed_id = text.removesuffix("]").rpartition("[")[2]
    by_id = hospitals.get(text) or hospitals.get(bracketed_id)
    if by_id:
        return by_id
    if not hospitals:
        raise Refusal("No hospitals are listed. Import a list, or write: add hospital NAME @ PLACE")
    ringed = ringed_hospitals(board)
    for hospital in (*ringed, *hospitals.values()):
        if hospital.label == text:
            return hospital
    found = fitting(text, _in_open_rings(board), _label) or _beyond_the_open_rings(text, ringed, board)
    if not found:
        raise Refusal(f'There is no hospital "{brief(text, 30)}".')
    return _only(text, found, _label)


def _in_open_rings(board: Board) -> Iterable[Hospital]:
    hospitals = {}
    for situation in board.casualties.situations.values():
        if situation.incident.stood_down:
            continue
        for ringed in situation.outlook.rings:
            if ringed.ring <= situation.incident.open_ring:
                hospitals[ringed.hospital.id] = ringed.hospital
    return hospitals.values()


def _beyond_the_open_rings(text: str, ringed: list[Hospital], board: Board) -> list[Hospital]:
    """Nearest first. A site near the scene that is in no ring is as likely meant as a ring's hospital far away."""
    scenes = [incident.point for incident in board.op.incidents.values() if incident.point]

    def meters_away(hospital: Hospital) -> float:
        if not hospital.point:
            return inf
        return min((meters_between(scene, hospital.point) for scene in scenes), default=inf)

    in_rings = fitting(text, ringed, _label)
    for hospital in in_rings:
        distance_unknown = not (scenes and hospital.point)
        if distance_unknown or meters_away(hospital) <= _NEAR_METERS:
            return in_rings
    anywhere = sorted(fitting(text, board.op.hospitals.values(), _label), key=meters_away)
    nearby = [hospital for hospital in anywhere if meters_away(hospital) <= _NEAR_METERS and hospital not in in_rings]
    return (nearby + in_rings) or anywhere


def contact_names(board: Board) -> list[str]:
    return [contact.name for contact in board.op.contacts.values()]


def one_of(text: str, noun: str, name_of: Callable[[T], str], things: Iterable[T]) -> T:
    """The one thing whose name the words fit. `noun` says what it is in a refusal."""
    found = fitting(text, things, name_of)
    if not found:
        raise Refusal(f'There is no {noun} "{brief(text, 30)}".')
    return _only(text, found, name_of)


def _only(text: str, found: list[T], name_of: Callable[[T], str]) -> T:
    if len(found) > 1:
        names = [f"“{name_of(thing)}”" for thing in found]
        raise Refusal(f'"{brief(text, 30)}" may mean {some(names, 4)}. Say which.')
    return found[0]


def _label(hospital: Hospital) -> str:
    return hospital.label
