"""What is known from the whole private operation, for the fields that cannot be judged by themselves."""

from collections.abc import Iterator

from stormdesk.model.calls.facts import CallFact, Noted, Staged
from stormdesk.model.entry import logical_order
from stormdesk.model.facts import Fact
from stormdesk.model.ids import key_of
from stormdesk.model.incidents.facts import PatientFact
from stormdesk.model.marks.facts import Marked, MarkKind
from stormdesk.model.messages.facts import MessageFact, ReplyReceived
from stormdesk.model.people.facts import CallerGiven, Described, FamilyCalled, InquiryClosed, PeopleFact
from stormdesk.model.policy.facts import SetupFact
from stormdesk.model.publicity import Public, decisions_of
from stormdesk.model.region.facts import (
    ContactListed,
    HospitalCorrected,
    HospitalsListed,
    ListFact,
    PlaceSaved,
    RoadClosed,
    RoadReopened,
)
from stormdesk.model.review.facts import ReviewFact, Stated
from stormdesk.model.units.facts import UnitCrewed, UnitListed
from stormdesk.rules.board import Board
from stormdesk.views.redaction.masking import Masker
from stormdesk.views.redaction.natures import Naming
from stormdesk.views.redaction.places import Places
from stormdesk.views.redaction.secrets import Secrets, Use

# The marks whose text names a unit, a channel, a box, a station or an agency.
NAMED_MARKS = (
    MarkKind.ADDED,
    MarkKind.BACKUP,
    MarkKind.CHANNEL,
    MarkKind.BOX,
    MarkKind.JURISDICTION,
    MarkKind.COVER,
    MarkKind.MUTUAL_AID,
)
MARKS_BY_ANYONE = (MarkKind.STAGING, MarkKind.MEDEVAC)  # their `unit` may be a person or an aircraft, in any words
OFFICERS = ("commander", "liaison")  # among an incident's details

# What a field's text is, by the field's name. Any other is taken for a note, so that a new field is private.
_USES = {
    **dict.fromkeys(("unit", "name", "relieves", *OFFICERS, "agency"), Use.OFFICIAL),
    **dict.fromkeys(("address", "place"), Use.ADDRESS),
    **dict.fromkeys(("caller", "phone"), Use.CALLER),
    **dict.fromkeys(("tag", "cad_id"), Use.KEY),
}
# The fields that hold no secret: ids, fixed choices, and labels that go out unless they match something private.
_NEUTRAL_FIELDS = {
    *("call", "other", "assignment", "action", "entry", "writer", "key", "incident", "patient", "hospital", "closure"),
    *("request", "notice", "party", "mayday", "operation", "zone", "ref", "field", "setting", "stage", "status"),
    *("post", "type", "station", "channel", "street", "words", "how", "found", "state"),
}


class Known:
    """The secrets, hidden places and stand-ins of one public copy."""

    def __init__(self, board: Board) -> None:
        self.board = board
        self.op = board.op
        self.places = Places(board)
        self.naming = Naming(board.op)
        self.masker = Masker(Secrets(self._texts()), self._unit_names())
        self.vehicles: dict[str, str] = {}  # the stand-in for each private vehicle
        self._masked_alike: dict[str, dict[str, int]] = {}  # by masked name, the number given to each private name

    def distinct(self, text: str, masked: str) -> str:
        """The masked name, numbered if another was masked alike, so that two units or channels do not become one."""
        if masked == text:
            return text
        numbers = self._masked_alike.setdefault(key_of(masked), {})
        number = numbers.setdefault(key_of(text), len(numbers) + 1)
        return masked if number == 1 else f"{masked} {number}"

    def _unit_names(self) -> set[str]:
        facts = (entry.fact for entry in self.op.ledger.entries)
        return {fact.unit for fact in facts if isinstance(fact, UnitListed | Staged)}

    def _texts(self) -> Iterator[tuple[Use, str]]:
        """Every text in the journal that bears on what is secret, in the order written."""
        for entry in sorted(self.op.ledger.entries, key=logical_order):
            yield Use.OFFICIAL, entry.operator
            yield from self._texts_in(entry.fact)

    def _texts_in(self, fact: Fact) -> Iterator[tuple[Use, str]]:
        if isinstance(fact, HospitalsListed):
            for hospital in fact.hospitals:
                yield Use.OFFICIAL, f"{hospital.name} {hospital.town}"
        elif isinstance(fact, HospitalCorrected):
            yield Use.OFFICIAL, fact.hospital.name
        elif isinstance(fact, ContactListed):
            yield Use.OFFICIAL, f"{fact.contact.name} {fact.contact.role}"
        elif isinstance(fact, UnitCrewed):
            yield Use.OFFICIAL, fact.unit
            for name in fact.names:
                yield Use.PATIENT, name  # a member's name is kept back as a patient's is, unless it is an officer's
        elif isinstance(fact, ReplyReceived):
            yield Use.NOTE, fact.words
        elif isinstance(fact, MessageFact):
            return  # A message only repeats what is written elsewhere.
        elif isinstance(fact, PeopleFact):
            yield from _texts_of_people(fact)
        elif isinstance(fact, Stated) and fact.field == "author":
            yield Use.OFFICIAL, fact.text
        elif not isinstance(fact, ReviewFact):
            for field, text in _text_fields(fact):
                yield from self._texts_of_field(fact, field, text)

    def _texts_of_field(self, fact: Fact, field: str, text: str) -> Iterator[tuple[Use, str]]:
        if isinstance(fact, CallFact):
            if field == "cad_id" and not self.places.hides(fact.call):
                return
            if field == "address" and self.places.shows(fact.call, text):
                # The street address goes out. Whatever else was typed with it is still a secret.
                shown = self.places.address(fact.call, text)
                yield Use.SHOWN, shown
                yield Use.ADDRESS, text.replace(shown, " ")
                return
        use = _use_of(fact, field)
        if use:
            yield use, text


def _texts_of_people(fact: PeopleFact) -> Iterator[tuple[Use, str]]:
    """A name is kept back both as a caller's is and as a patient's is, which covers either order of its words."""
    match fact:
        case Described():
            yield Use.CALLER, fact.name or ""
            yield Use.PATIENT, fact.name or ""
            yield Use.PATIENT, fact.description or ""
        case CallerGiven():
            yield Use.CALLER, fact.caller or ""
            yield Use.PATIENT, fact.caller or ""
            yield Use.CALLER, fact.phone or ""
        case FamilyCalled():
            yield Use.PATIENT, fact.note
        case InquiryClosed():
            yield Use.PATIENT, fact.reason


def _text_fields(fact: Fact) -> Iterator[tuple[str, str]]:
    """The name and text of each field that has some. A correction's value goes by the field that it corrects."""
    for field in fact.__struct_fields__:
        text = getattr(fact, field)
        if type(text) is not str or not text:  # a member of an enum is a fixed choice
            continue
        if field == "value":
            yield getattr(fact, "field", "") or getattr(fact, "setting", ""), text
        else:
            yield field, text


def _use_of(fact: Fact, field: str) -> Use | None:
    """What a field's text is, or None if it is neither secret nor an official name."""
    if isinstance(fact, Marked):
        return _use_in_mark(fact, field)
    if isinstance(fact, Noted) and field == "note":
        return None  # its id
    if isinstance(fact, PlaceSaved | RoadClosed | RoadReopened) and field == "name":
        return None  # a street or a landmark, which is nobody's official name
    if isinstance(fact, SetupFact | ListFact) and field not in ("name", "agency"):
        return None
    if isinstance(fact, PatientFact) and field in ("note", "reason"):
        return Use.PATIENT
    if field in _NEUTRAL_FIELDS:
        return None
    use = _USES.get(field, Use.NOTE)
    if use is Use.OFFICIAL and decisions_of(type(fact)).get(field) in (Public.WITHHELD, Public.OMITTED):
        return Use.CALLER  # a name that its own entry keeps back is a private person's
    return use


def _use_in_mark(mark: Marked, field: str) -> Use | None:
    if field == "text":
        # The text of a duty done is a script that was read, which repeats what is written elsewhere.
        holds_no_secret = mark.what in NAMED_MARKS or mark.what == MarkKind.DONE
        return None if holds_no_secret else Use.NOTE
    if field == "unit" and mark.what in MARKS_BY_ANYONE:
        return Use.NOTE
    return None
