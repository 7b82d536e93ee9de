"""What the private operation says, for the fields that cannot be judged by themselves."""

from collections.abc import Iterator

from msgspec import Struct

from stormdesk.model.calls.facts import CallFact, Noted, Staged
from stormdesk.model.entry import logical_order
from stormdesk.model.facts import Fact
from stormdesk.model.ids import key_of
from stormdesk.model.incidents.facts import PatientFact
from stormdesk.model.marks.facts import Marked, MarkKind
from stormdesk.model.policy.facts import SetupFact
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
from stormdesk.model.units.facts import UnitListed
from stormdesk.rules.board import Board
from stormdesk.views.redaction.masking import Masker
from stormdesk.views.redaction.natures import Naming
from stormdesk.views.redaction.places import Places
from stormdesk.views.redaction.secrets import Secrets, Use

NAMED_MARKS = (
    MarkKind.ADDED,
    MarkKind.BACKUP,
    MarkKind.CHANNEL,
    MarkKind.BOX,
    MarkKind.JURISDICTION,
    MarkKind.COVER,
    MarkKind.MUTUAL_AID,
)
OFFICERS = ("commander", "liaison")  # among an incident's details
# A field that is not named here is taken for a note, so that a new one is private until it is decided otherwise.
_USES: dict[str, Use | None] = {
    **dict.fromkeys(("unit", "name", "relieves", *OFFICERS, "agency"), Use.OFFICIAL),
    **dict.fromkeys(("address", "place"), Use.ADDRESS),
    **dict.fromkeys(("caller", "phone"), Use.CALLER),
    **dict.fromkeys(("tag", "cad_id"), Use.KEY),
    # Ids, fixed choices, and labels that go out unless they match something private
    **dict.fromkeys(("call", "other", "assignment", "action", "entry", "writer", "key", "incident", "patient")),
    **dict.fromkeys(("hospital", "closure", "request", "notice", "party", "mayday", "operation", "zone", "ref")),
    **dict.fromkeys(("field", "setting", "stage", "status", "post", "type", "station", "channel", "street", "words")),
}


class Known:
    """Made once for each public copy."""

    def __init__(self, board: Board) -> None:
        self.board, self.op = board, board.op
        self.places, self.naming = Places(board), Naming(board.op)
        self.masker = Masker(Secrets(self._texts()), self._units())
        self.vehicles: dict[str, str] = {}
        self._alike: dict[str, dict[str, int]] = {}

    def distinct(self, text: str, masked: str) -> str:
        """Two names that are masked alike must not become one unit or one channel."""
        if masked == text:
            return text
        others = self._alike.setdefault(key_of(masked), {})
        number = others.setdefault(key_of(text), len(others) + 1)
        return masked if number == 1 else f"{masked} {number}"

    def _units(self) -> set[str]:
        named = (entry.fact for entry in self.op.ledger.entries)
        return {fact.unit for fact in named if isinstance(fact, UnitListed | Staged)}

    def _texts(self) -> Iterator[tuple[Use, str]]:
        for entry in sorted(self.op.ledger.entries, key=logical_order):
            yield Use.OFFICIAL, entry.operator
            yield from self._texts_in(entry.fact)

    def _texts_in(self, fact: Fact) -> Iterator[tuple[Use, str]]:
        if isinstance(fact, HospitalsListed):
            yield from ((Use.OFFICIAL, f"{each.name} {each.town}") for each in fact.hospitals)
        elif isinstance(fact, HospitalCorrected):
            yield Use.OFFICIAL, fact.hospital.name
        elif isinstance(fact, ContactListed):
            yield Use.OFFICIAL, f"{fact.contact.name} {fact.contact.role}"
        elif isinstance(fact, Stated) and fact.field == "author":
            yield Use.OFFICIAL, fact.text
        elif not isinstance(fact, ReviewFact):
            for field, text in _written(fact):
                yield from self._uses(fact, field, text)

    def _uses(self, fact: Fact, field: str, text: str) -> Iterator[tuple[Use, str]]:
        use = _use_of(fact, field)
        if isinstance(fact, CallFact) and field == "cad_id" and not self.places.hides(fact.call):
            return
        if isinstance(fact, CallFact) and field == "address" and self.places.shows(fact.call, text):
            shown = self.places.address(fact.call, text)
            yield Use.SHOWN, shown
            use, text = Use.ADDRESS, text.replace(shown, " ")
        if use:
            yield use, text


def _written(record: Struct) -> Iterator[tuple[str, str]]:
    """Its text, by field. A correction's value goes by the field that it corrects."""
    for field in record.__struct_fields__:
        text = getattr(record, field)
        if type(text) is str and text:
            about = getattr(record, "field", "") or getattr(record, "setting", "")
            yield about if field == "value" else field, text


def _use_of(fact: Fact, field: str) -> Use | None:
    if isinstance(fact, Marked):
        return _use_in_mark(fact, field)
    if isinstance(fact, Noted) and field == "note":  # its id
        return None
    if isinstance(fact, PlaceSaved | RoadClosed | RoadReopened) and field == "name":
        return None  # a street or a landmark, which is nobody's official name
    if isinstance(fact, SetupFact | ListFact) and field not in ("name", "agency"):
        return None
    if isinstance(fact, PatientFact) and field in ("note", "reason"):
        return Use.PATIENT
    return _USES.get(field, Use.NOTE)


def _use_in_mark(mark: Marked, field: str) -> Use | None:
    """A script that was read repeats what is written elsewhere."""
    if field == "text":
        return None if mark.what in (*NAMED_MARKS, MarkKind.DONE) else Use.NOTE
    if field == "unit" and mark.what in (MarkKind.STAGING, MarkKind.MEDEVAC):
        return Use.NOTE
    return None
