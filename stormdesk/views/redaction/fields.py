"""The ways in which one field of an entry is made public."""

import re
from collections.abc import Callable
from typing import Any

from msgspec.structs import replace

from stormdesk.model.calls.facts import CallFact, Corrected, Held, Noted, Taken
from stormdesk.model.calls.priority import Verdict
from stormdesk.model.facts import Fact
from stormdesk.model.ids import key_of
from stormdesk.model.incidents.facts import Detailed, IncidentOpened, PatientAmended
from stormdesk.model.marks.facts import Marked, MarkKind
from stormdesk.model.phrases import ALARMS
from stormdesk.model.policy.facts import Configured
from stormdesk.model.region.facts import RoadClosed
from stormdesk.model.region.places import Point
from stormdesk.rules.dispatch.intake import answer_text, is_denial
from stormdesk.rules.dispatch.utilities import utility_of
from stormdesk.views.redaction.known import NAMED_MARKS, OFFICERS, Known
from stormdesk.views.redaction.natures import type_name
from stormdesk.views.redaction.places import SCENE
from stormdesk.views.redaction.wording import WITHHELD, plain, street_address, withheld

_CHOICES = (MarkKind.SPECIAL, MarkKind.TIMER, MarkKind.PAR, MarkKind.RECALL, MarkKind.ON_AIR)
_PHRASES = (MarkKind.NOTIFIED, MarkKind.STANDBY, MarkKind.RELEASED, MarkKind.REDUCED, MarkKind.HAS_CALL)
_WHATS = frozenset(MarkKind)
_ID = re.compile(r"[0-9a-f]{8,}(?::\d+)?|\d{1,6}")


Rule = Callable[[Any, Any, Known], Any]  # given the value, and the record that it is in


def of_text(change: Callable[[str], str]) -> Rule:
    return lambda value, _, __: change(value)


def prose(text: str, record: Any, known: Known) -> str:
    return known.masker.prose(text)


def name(text: str, record: Any, known: Known) -> str:
    """Of an officer, a unit, an agency or a hospital."""
    return known.distinct(text, known.masker.name(text))


def label(text: str, record: Any, known: Known) -> str:
    """Of a station, a channel, an area or the like. A street or a town is no secret, but one house may be."""
    return known.distinct(text, known.masker.label(text))


def labels(texts: tuple[str, ...], record: Any, known: Known) -> tuple[str, ...]:
    return tuple(label(each, record, known) for each in texts)


def phrase(text: str, record: Any, known: Known) -> str:
    return WITHHELD if known.masker.is_known(text) else plain(text)


def party(key: str, record: Any, known: Known) -> str:
    """A contact's key is made from its name, and must still find it."""
    if not key.startswith("contact:"):
        return key
    contact = known.op.contacts.get(key.removeprefix("contact:"))
    return f"contact:{key_of(name(contact.name if contact else key.removeprefix('contact:'), record, known))}"


def nature(text: str, fact: CallFact, known: Known) -> str:
    return known.naming.nature(fact.call, text, fact if isinstance(fact, Taken) else None)


def address(text: str, fact: CallFact, known: Known) -> str:
    return known.places.address(fact.call, text)


def point(value: Point | None, fact: CallFact, known: Known) -> Point | None:
    return None if known.places.hides(fact.call) or known.places.sites.has("", value) else value


def cad_id(text: str, fact: CallFact, known: Known) -> str:
    """It is the key to a patient's record elsewhere."""
    is_a_number = " " not in text and any(map(str.isdigit, text)) and not known.masker.is_known(text)
    return text if is_a_number and not known.places.hides(fact.call) else ""


def corrected(value: Any, fact: Corrected, known: Known) -> Any:
    if not isinstance(value, str):
        return point(value, fact, known) if fact.field == "point" else None
    rules: dict[str, Rule] = {"nature": nature, "address": address, "cad_id": cad_id, "cad_priority": phrase}
    return rules.get(fact.field, of_text(withheld))(value, fact, known)


def reason(text: str, verdict: Verdict, known: Known) -> str:
    """Most reasons quote the call."""
    stock = (*ALARMS, "ranked by a person")
    return text if text in stock else type_name(verdict.call_type).lower() or withheld(text)


def note(text: str, fact: Noted, known: Known) -> str:
    return known.naming.information(text)


def hold(text: str, fact: Held, known: Known) -> str:
    call = known.op.call(fact.call)
    return (
        "for the utility" if call and utility_of(replace(call, hold=text, call_type=""), known.op) else withheld(text)
    )


def setting(text: str, fact: Configured, known: Known) -> str:
    if fact.setting in ("logo", "paper"):
        return text
    return name(text, fact, known) if fact.setting in ("name", "agency") else withheld(text)


def mark_what(what: str, mark: Marked, known: Known) -> str:
    return what if what in _WHATS else WITHHELD


def mark_text(text: str, mark: Marked, known: Known) -> str:
    if mark.what in (*NAMED_MARKS, *_CHOICES):
        return label(text, mark, known)
    if mark.what == MarkKind.ANSWER and not is_denial(text):
        return known.naming.information(answer_text(mark.ref, text, known.op.policy))
    return phrase(text, mark, known) if mark.what in _PHRASES else withheld(text)


def mark_unit(text: str, mark: Marked, known: Known) -> str:
    """A few marks use it for a person or an aircraft, in any words."""
    if mark.what in (MarkKind.STAGING, MarkKind.MEDEVAC) and key_of(text) not in known.op.units:
        return phrase(text, mark, known)
    return name(text, mark, known) if mark.what in _WHATS else withheld(text)


def mark_covers(tokens: tuple[str, ...], mark: Marked, known: Known) -> tuple[str, ...]:
    """Most are ids. One with words in it may name a house."""
    return tuple(each for each in tokens if " " not in each)


def mark_ref(text: str, mark: Marked, known: Known) -> str:
    if mark.what == MarkKind.DEVIATION or mark.what not in _WHATS:
        return withheld(text)
    return text if _ID.fullmatch(text) else label(text, mark, known)


def rounded(value: Point | None, fact: Fact, known: Known) -> Point | None:
    return known.places.rounded(value) if value else None


def landmark(value: Point | None, record: Any, known: Known) -> Point | None:
    """A hospital's place is no secret, unless it was given as a patient's."""
    return rounded(value, record, known) if value and known.places.sites.has("", value) else value


def scene(text: str, fact: Fact, known: Known) -> str:
    return SCENE if getattr(fact, "point", None) else withheld(text)


def incident_nature(text: str, fact: IncidentOpened | Detailed, known: Known) -> str:
    return type_name(known.board.triage.rank(text, (), "").call_type) or (text and "Incident")


def detail(text: str, fact: Detailed, known: Known) -> str:
    if fact.field == "nature":
        return incident_nature(text, fact, known)
    return name(text, fact, known) if fact.field in OFFICERS else withheld(text)


def road(text: str, fact: Fact, known: Known) -> str:
    """A road is often closed at a crash. It is named without the house or corner, and beside a patient not at all."""
    if not isinstance(fact, RoadClosed) or known.places.sites.has("", fact.point):
        return withheld(text)
    if fact.call and known.places.hides(fact.call):
        return withheld(text)
    return known.masker.label(street_address(fact.street)) or withheld(text)


def vehicle(text: str, fact: Fact, known: Known) -> str:
    """It may be a neighbor's car. Those who shared one must still be seen to."""
    if key_of(text) in known.op.units or phrase(text, fact, known) == text:
        return name(text, fact, known)
    return known.vehicles.setdefault(key_of(text), f"Other vehicle {len(known.vehicles) + 1}")


def amended(value: str | bool, fact: PatientAmended, known: Known) -> str | bool:
    if isinstance(value, bool):
        return value
    return vehicle(value, fact, known) if fact.field == "vehicle" else ""
