"""Model-labeled threats that no single phrase names, and the routine calls that look like them."""

import msgspec
import pytest

from stormdesk.app.policies.loading import load_policy
from stormdesk.model.calls.priority import Priority
from stormdesk.rules.triage.ranking import Triage

POLICY = load_policy().policy.triage
TRIAGE = Triage(POLICY)

THREATS = {
    "jargon": [
        "10-75 BROWNSTONE", "STILL AND BOX", "APARTMENT BOX", "2 ALARM", "PIC W/ PIN", "CHANGE IN LOC", "BLDGF",
        "RESCUE 1 ALARM", "CONFIRMED STRUCTURE", "SHOOT", "CONVULS",
    ],
    "a body and a harm": [
        "storm damage // sheet of tin took a chunk out of his shin", "elevator // doors closed on a man's arm",
        "tree down // one of the crew took a branch to the eye", "storm damage // glass sliced her sons hand",
    ],
    "a person and a mishap": [
        "tree in road // biker didnt see it and went flying", "brush fire // man trying to put it out is down",
        "open burn // subj poured fuel on it and his shirt lit up", "flooding // they've climbed on top of the shed",
    ],
    "a building and a flame": [
        "cupola was struck. it is glowing", "transformer // popped and the shed by the pole is on fire",
        "fire alarm // passerby says orange flicker in upstairs window", "flames out 3 windows 2 sty frame",
    ],
    "somebody where nobody should be": ["WORKER IN TANK", "CHILD DOWN DRAIN", "SUBJ IN CISTERN"],
    "gas indoors": ["the apartment stinks of propane", "odor // gas, strong in apt 2 and stairwell"],
    "two road users": ["TRUCK/TRAIN", "CAR-TREE", "AUTO/MOTORCYCLE"],
    "a building that has fallen": ["smoke in area // the house at the end is in ruins", "STRUCTURAL FAILURE"],
}  # fmt: skip

ROUTINE = [
    "CO alarm // denies headache dizziness or nausea",
    "CO alarm // no nausea, vomiting or headache",
    "power outage // not on oxygen",
    "siding came down",
    "public assist // garage door wont open",
    "fire alarm // zone 3 smoke detector 2nd floor hallway",
    "fire alarm // kitchen alarm going off, burnt food",
    "pole fire // top of pole smoking, across from the school",
    "tree down // man says it came down about an hour ago",
    "tree down // on the shoulder of the road, not blocking",
    "storm damage // fence destroyed, near the garage",
    "Elevator / Escalator Rescue",
]


def verdict(text, triage=TRIAGE):
    nature, *notes = text.split(" // ")
    return triage.rank(nature, notes)


@pytest.mark.parametrize("kind", THREATS)
def test_each_kind_of_threat_is_high(kind):
    assert [text for text in THREATS[kind] if verdict(text).priority is not Priority.HIGH] == []


@pytest.mark.parametrize("text", ROUTINE)
def test_a_routine_call_with_the_same_words_keeps_its_rank(text):
    assert verdict(text).priority in (Priority.LOW, Priority.MEDIUM)


@pytest.mark.parametrize(
    "text",
    [
        "CO alarm // no headache. Dizzy or confused at times",
        "CO alarm // no headache, vomiting",
        "public assist // no pain, unconscious or asleep",
        "power outage // not on oxygen since the power failed",
        "gutter came down on a child",
        "porch came down",
    ],
)
def test_a_denial_or_a_small_mishap_hides_no_threat(text):
    assert verdict(text).priority is Priority.HIGH


def test_a_person_beside_a_strange_word_is_a_possible_threat_unless_a_witness():
    found = verdict("public assist // my wife took a purler")
    assert (found.priority, found.reason) == (Priority.HIGH, 'possible life threat: "wife" with "purler"')
    assert verdict("public assist // my wife says it is a purler").priority is Priority.UNTRIAGED


def test_a_policy_without_signs_leaves_strange_words_to_a_person():
    older = Triage(msgspec.structs.replace(POLICY, signs={}))
    assert verdict("public assist // my wife took a purler", older).priority is Priority.UNTRIAGED


def test_a_person_in_water_is_a_water_rescue():
    assert verdict("Person in Water (Standing Water/Lake)").call_type == "water-rescue"
