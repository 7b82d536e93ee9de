"""The ways in which one field of an entry is made public."""

from collections.abc import Callable
from typing import Any

from msgspec.structs import replace

from stormdesk.board import Board
from stormdesk.dispatch.information import answer_text, is_denial
from stormdesk.model import facts
from stormdesk.model.casualty_facts import Detailed, IncidentOpened, PatientAmended, RoadClosed
from stormdesk.model.dispatch_facts import Marked, What
from stormdesk.model.ids import key_of
from stormdesk.model.phrases import ALARMS
from stormdesk.model.places import Point
from stormdesk.model.priority import Verdict
from stormdesk.public.natures import Naming, type_name
from stormdesk.public.places import SCENE, Places
from stormdesk.public.prose import Prose
from stormdesk.public.wording import WITHHELD, plain, street_address, withheld, without_phones
from stormdesk.storm.utilities import utility_of

_NAMES = (What.ADDED, What.BACKUP, What.CHANNEL, What.BOX, What.JURISDICTION, What.COVER, What.MUTUAL_AID)
_CHOICES = (What.SPECIAL, What.TIMER, What.PAR, What.RECALL, What.ON_AIR)
_PHRASES = (What.NOTIFIED, What.STANDBY, What.RELEASED, What.REDUCED, What.HAS_CALL)
_WHATS = frozenset(What)


class Known:
    """What the private operation says, for the fields that cannot be judged by themselves."""

    def __init__(self, board: Board) -> None:
        self.board, self.op = board, board.op
        self.places, self.naming = Places(board), Naming(board.op)
        self.prose = Prose(board.op, self.places)
        self.vehicles: dict[str, str] = {}


Rule = Callable[[Any, Any, Known], Any]  # given the value, and the record that it is in


def of_text(change: Callable[[str], str]) -> Rule:
    return lambda value, _, __: change(value)


def prose(text: str, record: Any, known: Known) -> str:
    return known.prose.masked(text)


def area(text: str, record: Any, known: Known) -> str:
    """A street or a town is no secret, but one house may be."""
    return known.prose.masked(text) if street_address(text)[:1].isdigit() else without_phones(text)


def nature(text: str, fact: facts.CallFact, known: Known) -> str:
    return known.naming.nature(fact.call, text, fact if isinstance(fact, facts.Taken) else None)


def address(text: str, fact: facts.CallFact, known: Known) -> str:
    return known.places.address(fact.call, text)


def point(value: Point | None, fact: facts.CallFact, known: Known) -> Point | None:
    return None if known.places.hides(fact.call) else value


def cad_id(text: str, fact: facts.CallFact, known: Known) -> str:
    """It is the key to a patient's record elsewhere."""
    return "" if known.places.hides(fact.call) or " " in text else text


def corrected(value: Any, fact: facts.Corrected, known: Known) -> Any:
    if not isinstance(value, str):
        return point(value, fact, known) if fact.field == "point" else None
    rules: dict[str, Rule] = {"nature": nature, "address": address, "cad_id": cad_id, "cad_priority": of_text(plain)}
    return rules.get(fact.field, of_text(withheld))(value, fact, known)


def reason(text: str, verdict: Verdict, known: Known) -> str:
    """Most reasons quote the call."""
    stock = (*ALARMS, "ranked by a person")
    return text if text in stock else type_name(verdict.call_type).lower() or withheld(text)


def note(text: str, fact: facts.Noted, known: Known) -> str:
    return known.naming.information(text)


def hold(text: str, fact: facts.Held, known: Known) -> str:
    call = known.op.call(fact.call)
    return (
        "for the utility" if call and utility_of(replace(call, hold=text, call_type=""), known.op) else withheld(text)
    )


def setting(text: str, fact: facts.Configured, known: Known) -> str:
    if fact.setting in ("logo", "paper"):
        return text
    return without_phones(text) if fact.setting in ("name", "agency") else withheld(text)


def mark_what(what: str, mark: Marked, known: Known) -> str:
    return what if what in _WHATS else WITHHELD


def mark_text(text: str, mark: Marked, known: Known) -> str:
    if mark.what in (*_NAMES, *_CHOICES):
        return without_phones(text)
    if mark.what == What.ANSWER and not is_denial(text):
        return known.naming.information(answer_text(mark.ref, text, known.op.policy))
    return plain(text) if mark.what in _PHRASES else withheld(text)


def mark_unit(text: str, mark: Marked, known: Known) -> str:
    """A few marks use it for a person or an aircraft, in any words."""
    if mark.what in (What.STAGING, What.MEDEVAC) and key_of(text) not in known.op.units:
        return plain(text)
    return without_phones(text) if mark.what in _WHATS else withheld(text)


def mark_ref(text: str, mark: Marked, known: Known) -> str:
    if mark.what == What.DEVIATION or mark.what not in _WHATS:
        return withheld(text)
    return without_phones(text) if mark.what == What.ORDER else text


def rounded(value: Point | None, fact: facts.Fact, known: Known) -> Point | None:
    return known.places.rounded(value) if value else None


def scene(text: str, fact: facts.Fact, known: Known) -> str:
    return SCENE if getattr(fact, "point", None) else withheld(text)


def incident_nature(text: str, fact: IncidentOpened | Detailed, known: Known) -> str:
    return type_name(known.board.triage.rank(text, (), "").call_type) or (text and "Incident")


def detail(text: str, fact: Detailed, known: Known) -> str:
    if fact.field == "nature":
        return incident_nature(text, fact, known)
    return without_phones(text) if fact.field in ("commander", "liaison") else withheld(text)


def road(text: str, fact: facts.Fact, known: Known) -> str:
    """A road is often closed at a crash, so it is named without the house or the corner."""
    street = fact.street if isinstance(fact, RoadClosed) else ""
    return street_address(street) or withheld(text)


def vehicle(text: str, fact: facts.Fact, known: Known) -> str:
    """It may be a neighbour's car. Those who shared one must still be seen to."""
    if key_of(text) in known.op.units or plain(text) == text:
        return without_phones(text)
    return known.vehicles.setdefault(key_of(text), f"Other vehicle {len(known.vehicles) + 1}")


def amended(value: str | bool, fact: PatientAmended, known: Known) -> str | bool:
    if isinstance(value, bool):
        return value
    return vehicle(value, fact, known) if fact.field == "vehicle" else ""
