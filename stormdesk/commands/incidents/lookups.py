"""The incident, patient or hospital that some words name."""

import re
from collections.abc import Callable, Iterable
from math import inf
from typing import TypeVar

from stormdesk.commands.reading.names import fitting
from stormdesk.model.errors import Refusal
from stormdesk.model.ids import key_of, squeezed
from stormdesk.model.incidents.incident import Incident, Patient
from stormdesk.model.ledger import TWIN
from stormdesk.model.phrases import brief, some
from stormdesk.model.region.hospital import Category, Hospital
from stormdesk.model.region.places import meters_between
from stormdesk.rules.board import Board

T = TypeVar("T")
_NEAR_METERS = 50_000
_COLORS = dict(zip(("red", "yellow", "green", "grey", "black"), Category, strict=True)) | {"gray": Category.EXPECTANT}


def find_incident(text: str, board: Board) -> Incident:
    """With no words, the only one that is running, or else the only one there is."""
    incidents = list(board.op.incidents.values())
    number = re.sub(r"\D", "", text).lstrip("0")
    running = [each for each in incidents if each.major_since and not each.stood_down]
    found = [each for each in incidents if str(each.number) == number] if text else running or incidents
    if not found:
        which = f"no incident {brief(text, 20)}" if text else "no incident"
        raise Refusal(f"There is {which}. To open one, write: mci 30 bus crash @ PLACE")
    if len(found) > 1:
        raise Refusal(f"Say which incident, by beginning the line with {' or '.join(f'mci{i.number}' for i in found)}.")
    return found[0]


def latest_incident(board: Board) -> Incident:
    """What is said of the whole operation is filed under the newest incident."""
    incidents = list(board.op.incidents.values())
    return incidents[-1] if incidents else find_incident("", board)


def find_patient(text: str, board: Board) -> Patient:
    """A tag comes first; #3 is always the third patient."""
    patients = [patient for incident in board.op.incidents.values() for patient in incident.patients.values()]
    tagged = [] if text.startswith("#") else [each for each in patients if key_of(each.tag) == key_of(text)]
    if found := tagged or [each for each in patients if str(each.number) == text.lstrip("#")]:
        return max(found, key=lambda each: each.number)
    alike = [each for each in patients if each.tag and squeezed(each.tag) == squeezed(text)]
    if len(alike) == 1 and not text.startswith("#"):
        return alike[0]
    if twins := [each.label for each in patients if str(each.number % TWIN) == text.lstrip("#")]:
        raise Refusal(f"Two stations each had a patient {brief(text, 20)}. Say which: {' or '.join(twins)}.")
    raise Refusal(f"There is no patient {brief(text, 20)}. To add one, write: patient immediate {brief(text, 20)}")


def find_category(text: str, board: Board) -> Category:
    text = text.casefold()
    found = [_COLORS[text]] if text in _COLORS else [each for each in Category if each.startswith(text)]
    if found:  # so "d" is Delayed, and Deceased must be meant
        return found[0]
    raise Refusal(f'"{brief(text, 20)}" is not a category. Write {", ".join(Category)}, or its colour.')


def ringed_hospitals(board: Board) -> list[Hospital]:
    situations = board.casualties.situations.values()
    return list({each.hospital.id: each.hospital for s in situations for each in s.outlook.rings}.values())


def hospital_words(hospital: Hospital, board: Board) -> str:
    """Words that `find_hospital` takes back to this very one."""
    twins = (each for each in board.op.hospitals.values() if each.name == hospital.name and each.town == hospital.town)
    plain = re.sub(r"[;@]", " ", hospital.label)
    return f"{plain} [{hospital.id}]" if len(list(twins)) > 1 or plain != hospital.label else plain


def find_hospital(text: str, board: Board) -> Hospital:
    """By id, or by words of its name and town. One in an open ring is meant before any other."""
    hospitals = board.op.hospitals
    if found := hospitals.get(text) or hospitals.get(text.removesuffix("]").rpartition("[")[2]):
        return found
    if not hospitals:
        raise Refusal("No hospitals are listed. Import a list, or write: add hospital NAME @ PLACE")
    ringed = ringed_hospitals(board)
    for among in (ringed, hospitals.values()):
        if exact := [each for each in among if each.label == text]:
            return exact[0]
    situations = [each for each in board.casualties.situations.values() if not each.incident.stood_down]
    opened = {r.hospital.id: r.hospital for s in situations for r in s.outlook.rings if r.ring <= s.incident.open_ring}
    if fits := fitting(text, opened.values(), _label) or _beyond_the_open_rings(text, ringed, board):
        return _only(text, fits, _label)
    raise Refusal(f'There is no hospital "{brief(text, 30)}".')


def _beyond_the_open_rings(text: str, ringed: list[Hospital], board: Board) -> list[Hospital]:
    """Nearest first. A site near the scene that is in no ring is as likely meant as a ring's hospital far away."""
    scenes = [each.point for each in board.op.incidents.values() if each.point]

    def away(hospital: Hospital) -> float:
        return min((meters_between(each, hospital.point) for each in scenes if hospital.point), default=inf)

    in_rings = fitting(text, ringed, _label)
    if any(away(each) <= _NEAR_METERS or not (scenes and each.point) for each in in_rings):
        return in_rings
    anywhere = sorted(fitting(text, board.op.hospitals.values(), _label), key=away)
    return [each for each in anywhere if away(each) <= _NEAR_METERS and each not in in_rings] + in_rings or anywhere


def one_of(text: str, noun: str, name_of: Callable[[T], str], things: Iterable[T]) -> T:
    """The one thing that the words fit."""
    if found := fitting(text, things, name_of):
        return _only(text, found, name_of)
    raise Refusal(f'There is no {noun} "{brief(text, 30)}".')


def _only(text: str, found: list[T], name_of: Callable[[T], str]) -> T:
    if len(found) > 1:
        raise Refusal(f'"{brief(text, 30)}" may mean {some([f"“{name_of(each)}”" for each in found], 4)}. Say which.')
    return found[0]


def _label(hospital: Hospital) -> str:
    return hospital.label
