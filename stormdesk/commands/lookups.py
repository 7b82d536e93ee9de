"""The incident, patient or hospital that some words name."""

import re
from collections.abc import Callable, Iterable
from typing import TypeVar

from stormdesk.board import Board
from stormdesk.model.errors import Refusal
from stormdesk.model.hospital import Category, Hospital
from stormdesk.model.ids import key_of
from stormdesk.model.incident import Incident, Patient
from stormdesk.model.ledger import TWIN
from stormdesk.model.phrases import brief, some

T = TypeVar("T")
_COLOURS = dict(zip(("red", "yellow", "green", "grey", "black"), Category, strict=True)) | {"gray": Category.EXPECTANT}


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


def find_patient(text: str, board: Board) -> Patient:
    """A tag comes first; #3 is always the third patient."""
    patients = [patient for incident in board.op.incidents.values() for patient in incident.patients.values()]
    tagged = [] if text.startswith("#") else [each for each in patients if key_of(each.tag) == key_of(text)]
    if found := tagged or [each for each in patients if str(each.number) == text.lstrip("#")]:
        return max(found, key=lambda each: each.number)
    if twins := [each.label for each in patients if str(each.number % TWIN) == text.lstrip("#")]:
        raise Refusal(f"Two stations each had a patient {brief(text, 20)}. Say which: {' or '.join(twins)}.")
    raise Refusal(f"There is no patient {brief(text, 20)}. To add one, write: patient immediate {brief(text, 20)}")


def find_category(text: str, board: Board) -> Category:
    text = text.casefold()
    found = [_COLOURS[text]] if text in _COLOURS else [each for each in Category if each.startswith(text)]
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
    """By id, or by the beginnings of any words of its name and town. One in a ring is meant before any other."""
    hospitals = board.op.hospitals
    if found := hospitals.get(text) or hospitals.get(text.removesuffix("]").rpartition("[")[2]):
        return found
    if not hospitals:
        raise Refusal("No hospitals are listed. Import a list, or write: add hospital NAME @ PLACE")
    ringed = ringed_hospitals(board)
    for among in (ringed, hospitals.values()):
        if exact := [each for each in among if each.label == text]:
            return exact[0]
    return one_of(text, "hospital", lambda each: each.label, ringed, hospitals.values())


def one_of(text: str, noun: str, name_of: Callable[[T], str], *groups: Iterable[T]) -> T:
    """The one thing that the words fit, in the first group where they fit any. Whole words fit best."""
    words = set(re.findall(r"\w+", text[:200].casefold()))
    tests = [re.compile(rf"(?<!\w){re.escape(word)}", re.IGNORECASE) for word in words]
    for group in groups:
        found = [each for each in group if tests and all(test.search(name_of(each)) for test in tests)]
        found = [each for each in found if words <= set(re.findall(r"\w+", name_of(each).casefold()))] or found
        found = [each for each in found if key_of(name_of(each)) == key_of(text)] or found
        if len(found) > 1:
            raise Refusal(
                f'"{brief(text, 30)}" may mean {some([f"“{name_of(each)}”" for each in found], 4)}. Say which.'
            )
        if found:
            return found[0]
    raise Refusal(f'There is no {noun} "{brief(text, 30)}".')
