"""The ways in which one field of an entry is made public. Each is given the value and the record that it is in."""

import re

from msgspec.structs import replace

from stormdesk.model.calls.facts import CallFact, Corrected, Held, Noted, Placed, Taken
from stormdesk.model.calls.priority import Verdict
from stormdesk.model.ids import key_of
from stormdesk.model.incidents.facts import (
    Activated,
    Contacted,
    Detailed,
    IncidentOpened,
    PatientAmended,
    PatientSent,
    ScenePlaced,
)
from stormdesk.model.incidents.resource_facts import UnitPosted
from stormdesk.model.marks.facts import Marked, MarkKind
from stormdesk.model.phrases import ALARMS
from stormdesk.model.policy.facts import Configured, OwnType, PolicySet
from stormdesk.model.policy.policy import Policy
from stormdesk.model.region.boxes import Area, Box
from stormdesk.model.region.facts import RoadClosed, RoadReopened
from stormdesk.model.region.places import Point
from stormdesk.rules.dispatch.intake import answer_text, is_denial
from stormdesk.rules.dispatch.utilities import utility_of
from stormdesk.views.redaction.known import MARKS_BY_ANYONE, NAMED_MARKS, OFFICERS, Known
from stormdesk.views.redaction.natures import public_policy, type_name
from stormdesk.views.redaction.places import SCENE
from stormdesk.views.redaction.wording import WITHHELD, plain, street_address, withheld

# The marks whose text is one of a few choices, and those whose text is usually a stock phrase.
_CHOICE_MARKS = (MarkKind.SPECIAL, MarkKind.TIMER, MarkKind.PAR, MarkKind.RECALL, MarkKind.ON_AIR)
_PHRASE_MARKS = (MarkKind.NOTIFIED, MarkKind.STANDBY, MarkKind.RELEASED, MarkKind.REDUCED, MarkKind.HAS_CALL)
_KNOWN_MARKS = frozenset(MarkKind)
_STOCK_REASONS = (*ALARMS, "ranked by a person")
_ID_OR_NUMBER = re.compile(r"[0-9a-f]{8,}(?::\d+)?|\d{1,6}")
_CONTACT = "contact:"
_STOCK_OVERRIDE = (
    r"it was CUT OFF by closed roads|its status was (?i:diversion|closed)|it takes only children"
    r"|it had room for \d{1,4} (?:Immediate|Delayed|Minor) \((?:polled|pre-set|assumed)\)"
    r"|beyond the \d{1,4} that the plan sent there"
)
_PLAN_HAD = "the plan had "


# For any field


def withhold(text: str, record: object, known: Known) -> str:
    return withheld(text)


def name(text: str, record: object, known: Known) -> str:
    """The name of an officer, a unit, an agency or a hospital."""
    return known.distinct(text, known.masker.name(text))


def label(text: str, record: object, known: Known) -> str:
    """The name of a station, a channel, an area or the like. A street or a town is no secret, but one house may be."""
    return known.distinct(text, known.masker.label(text))


def phrase(text: str, record: object, known: Known) -> str:
    if known.masker.is_known(text):
        return WITHHELD
    return plain(text)


def prose(text: str, record: object, known: Known) -> str:
    return known.masker.prose(text)


def rounded(point: Point | None, record: object, known: Known) -> Point | None:
    return known.places.rounded(point) if point else None


# Of a call


def call_nature(text: str, fact: CallFact, known: Known) -> str:
    """The policy's name for the nature, never the typed words."""
    taken = fact if isinstance(fact, Taken) else None
    return known.naming.nature(fact.call, text, taken)


def call_address(text: str, fact: CallFact, known: Known) -> str:
    """The street address, or a stand-in if the call may have a patient."""
    return known.places.address(fact.call, text)


def call_point(point: Point | None, fact: CallFact, known: Known) -> Point | None:
    """The exact position, or none if a patient may have been there."""
    if known.places.hides(fact.call) or known.places.sites.has("", point):
        return None
    return point


def placed_point(point: Point | None, fact: Placed, known: Known) -> Point | None:
    """A position that was worked out from an address gives that address away, so it goes out only with it."""
    if known.places.shows(fact.call, fact.address):
        return call_point(point, fact, known)
    return None


def cad_id(text: str, fact: CallFact, known: Known) -> str:
    """Left out for a call with a patient, because it is the key to the patient's record elsewhere."""
    is_a_number = " " not in text and any(map(str.isdigit, text)) and not known.masker.is_known(text)
    if is_a_number and not known.places.hides(fact.call):
        return text
    return ""


def call_detail(value: str | Point | None, fact: Corrected, known: Known) -> str | Point | None:
    """A correction is made public as the detail that it corrects is."""
    if not isinstance(value, str):
        return call_point(value, fact, known) if fact.field == "point" else None
    match fact.field:
        case "nature":
            return call_nature(value, fact, known)
        case "address":
            return call_address(value, fact, known)
        case "cad_id":
            return cad_id(value, fact, known)
        case "cad_priority":
            return phrase(value, fact, known)
    return withheld(value)


def rank_reason(text: str, verdict: Verdict, known: Known) -> str:
    """Most reasons quote the call, so the call type is given in their place."""
    if text in _STOCK_REASONS:
        return text
    return type_name(verdict.call_type).lower() or withheld(text)


def call_note(text: str, fact: Noted, known: Known) -> str:
    """Withheld, except for whether it told of a danger to the crews."""
    return known.naming.information(text)


def hold_reason(text: str, fact: Held, known: Known) -> str:
    """Withheld, except for whether the call was held for a utility."""
    call = known.op.call(fact.call)
    if call and utility_of(replace(call, hold=text, call_type=""), known.op):
        return "for the utility"
    return withheld(text)


# Of a mark


def mark_kind(what: str, mark: Marked, known: Known) -> str:
    """A later release's mark is withheld, and so are its other fields."""
    return what if what in _KNOWN_MARKS else WITHHELD


def mark_text(text: str, mark: Marked, known: Known) -> str:
    """Withheld, unless the kind of mark is listed as holding a name, a choice or a stock phrase."""
    if mark.what in NAMED_MARKS or mark.what in _CHOICE_MARKS:
        return label(text, mark, known)
    if mark.what == MarkKind.ANSWER and not is_denial(text):
        return known.naming.information(answer_text(mark.ref, text, known.op.policy))
    if mark.what in _PHRASE_MARKS:
        return phrase(text, mark, known)
    return withheld(text)


def mark_unit(text: str, mark: Marked, known: Known) -> str:
    if mark.what not in _KNOWN_MARKS:
        return withheld(text)
    if mark.what in MARKS_BY_ANYONE and key_of(text) not in known.op.units:
        return phrase(text, mark, known)
    return name(text, mark, known)


def mark_ref(text: str, mark: Marked, known: Known) -> str:
    """Most are ids or a policy's keys, but that of a deviation is the reason that a person typed."""
    if mark.what == MarkKind.DEVIATION or mark.what not in _KNOWN_MARKS:
        return withheld(text)
    if _ID_OR_NUMBER.fullmatch(text):
        return text
    return label(text, mark, known)


def mark_covers(tokens: tuple[str, ...], mark: Marked, known: Known) -> tuple[str, ...]:
    """Most are ids. One with words in it may name a house, and is dropped."""
    return tuple(token for token in tokens if " " not in token)


# Of an incident


def incident_nature(text: str, fact: IncidentOpened | Detailed, known: Known) -> str:
    """The call type that the words come to."""
    call_type = known.board.triage.rank(text, (), "").call_type
    if call_type:
        return type_name(call_type)
    return "Incident" if text else ""


def incident_detail(text: str, fact: Detailed, known: Known) -> str:
    """Only the nature and the officers' names are shown."""
    if fact.field == "nature":
        return incident_nature(text, fact, known)
    if fact.field in OFFICERS:
        return name(text, fact, known)
    return withheld(text)


def decided_by(text: str, fact: Activated, known: Known) -> str:
    """An officer of the incident is named here as elsewhere. Anyone else may be a private person."""
    incident = known.op.incidents.get(fact.incident)
    if incident and text and text in (incident.commander, incident.liaison):
        return name(text, fact, known)
    return phrase(text, fact, known)


def override(text: str, fact: PatientSent, known: Known) -> str:
    """How a load departed from the plan is shown if it is all in StormDesk's own words, and has nothing typed."""
    if re.fullmatch(_STOCK_OVERRIDE, text):
        return text
    planned = text.removeprefix(_PLAN_HAD)
    hospitals = known.op.hospitals.values()
    if planned != text and any(planned in (hospital.label, hospital.title) for hospital in hospitals):
        return _PLAN_HAD + known.masker.name(planned)
    return withheld(text)


def scene(text: str, fact: IncidentOpened | ScenePlaced, known: Known) -> str:
    """A scene's address is never shown."""
    return SCENE if fact.point else withheld(text)


def party(key: str, fact: Contacted, known: Known) -> str:
    """A contact's key is made from its name, and must still find the contact once that name is masked."""
    if not key.startswith(_CONTACT):
        return key
    contact_key = key.removeprefix(_CONTACT)
    contact = known.op.contacts.get(contact_key)
    private_name = contact.name if contact else contact_key
    return _CONTACT + key_of(name(private_name, fact, known))


def vehicle(text: str, record: object, known: Known) -> str:
    """A neighbor's car gets a numbered stand-in, so that patients who shared one are still seen to have."""
    key = key_of(text)
    # Another agency's unit leaves the board when it is released, and is still the same unit.
    was_posted = any(isinstance(entry.fact, UnitPosted) for entry in known.op.about(("unit", key)))
    if key in known.op.units or was_posted or phrase(text, record, known) == text:
        return name(text, record, known)
    return known.vehicles.setdefault(key, f"Other vehicle {len(known.vehicles) + 1}")


def patient_detail(value: str | bool, fact: PatientAmended, known: Known) -> str | bool:
    """A tag or a note is left out."""
    if isinstance(value, bool):
        return value
    if fact.field == "vehicle":
        return vehicle(value, fact, known)
    return ""


# Of the region and the set-up


def landmark(point: Point | None, record: object, known: Known) -> Point | None:
    """A hospital's position is no secret, unless it was also given as a patient's."""
    if point and known.places.sites.has("", point):
        return known.places.rounded(point)
    return point


def road_name(text: str, fact: RoadClosed | RoadReopened, known: Known) -> str:
    """A road is often closed at a crash. It is named without the house or corner, and beside a patient not at all."""
    if not isinstance(fact, RoadClosed) or known.places.sites.has("", fact.point):
        return withheld(text)
    if fact.call and known.places.hides(fact.call):
        return withheld(text)
    return known.masker.label(street_address(fact.street)) or withheld(text)


def area_addresses(addresses: tuple[str, ...], area: Area, known: Known) -> tuple[str, ...]:
    """Less any where a patient was, and with the stand-ins of the calls in the area."""
    return known.places.area_addresses(area)


def box_addresses(addresses: tuple[str, ...], box: Box, known: Known) -> tuple[str, ...]:
    """Less any where a patient was, and with the stand-ins of the calls in the box."""
    return known.places.box_addresses(box)


def setting(text: str, fact: Configured, known: Known) -> str:
    if fact.setting in ("logo", "paper"):
        return text
    if fact.setting in ("name", "agency"):
        return name(text, fact, known)
    return withheld(text)


def policy(private: Policy, fact: PolicySet, known: Known) -> Policy:
    return public_policy(private)


def call_type_name(text: str, own_type: OwnType, known: Known) -> str:
    """A type with no rules of its own may be named with a call's very words, as a taught nature is."""
    if own_type.has_rules:
        return name(text, own_type, known)
    return withheld(text)
