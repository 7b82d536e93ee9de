"""Which address an outside party, such as a utility, has been given for a call that has since moved."""

from collections.abc import Iterator
from datetime import datetime

from msgspec import Struct

from stormdesk.model.calls.call import Call
from stormdesk.model.calls.facts import Corrected
from stormdesk.model.calls.fold import address_in
from stormdesk.model.entry import logical_order
from stormdesk.model.ids import derived_id, key_of
from stormdesk.model.marks.facts import MarkKind
from stormdesk.model.marks.marks import Mark
from stormdesk.model.messages.message import LOST
from stormdesk.model.operation import Operation
from stormdesk.model.region.region import contact_key
from stormdesk.rules.dispatch.crew_messages import fit_to_give, is_elsewhere, place_words
from stormdesk.rules.dispatch.parties import mailbox_of

RULE = "party-address"
_UNKNOWN = "the address that was last given"


class _Giving(Struct, frozen=True):
    """One time that a party was given a call's address."""

    clock: int
    address: str
    by_mail: bool = False
    corrects: bool = False  # a person has said that the party knows of the change


def may_have_moved(call: Call) -> bool:
    """An undone correction leaves no trace but the word that it was passed on."""
    return call.readdressed or any(mark.ref == RULE for mark in call.marks)


def token_for(key: str, call: Call) -> str:
    return derived_id(key, key_of(place_words(call)))


def readdressed_at(call: Call, op: Operation) -> datetime | None:
    entries = op.entries_of(call.id)
    times = (entry.at for entry in entries if isinstance(entry.fact, Corrected) and entry.fact.field == "address")
    return max(times, default=None)


def wrongly_given(key: str, call: Call, op: Operation) -> str:
    """The wrong address that a party may be going by, or empty.

    Being told of the call again does not show that it has dropped that address, unless a corrected list went first.
    """
    if not may_have_moved(call):
        return ""
    now = place_words(call)
    wrong = ""
    correction_sent = False
    for giving in sorted(_givings(key, call, op), key=lambda giving: giving.clock):
        if is_elsewhere(giving.address, now):
            wrong = giving.address or wrong
            correction_sent = False
        elif giving.by_mail:
            correction_sent = True
        elif giving.corrects or correction_sent:
            wrong = ""
    return wrong


def correction_was_mailed(key: str, call: Call, op: Operation) -> bool:
    """Whether the last that the party was given is a list with the present address."""
    last = max(_givings(key, call, op), key=lambda giving: giving.clock, default=None)
    return last is not None and last.by_mail and not is_elsewhere(last.address, place_words(call))


def _givings(key: str, call: Call, op: Operation) -> Iterator[_Giving]:
    threads = op.utility_threads.get(call.id, ())
    contact = mailbox_of(key, op) if threads else None
    for thread in threads:
        message = thread.best()
        if contact and thread.said.party == f"contact:{contact_key(contact)}" and message.state not in LOST:
            yield _Giving(message.clock, thread.said.place_of(call.id), by_mail=True)
    entries = sorted(op.entries_of(call.id), key=logical_order)
    marks = {mark.id: mark for mark in call.marks if _tells(mark, key)}
    for place, entry in enumerate(entries):
        mark = marks.get(entry.id)
        if mark is None:
            continue
        corrects = mark.what == MarkKind.DONE
        seen = [earlier for earlier in entries[:place] if op.ledger.causes.saw(entry, earlier)]
        address = fit_to_give(address_in(call.id, seen), call)
        if corrects and token_for(key, call) in mark.covers:
            address = place_words(call)
        elif corrects and not is_elsewhere(address, place_words(call)):  # What it was told has been undone.
            address = _UNKNOWN
        if address:
            yield _Giving(entry.clock, address, corrects=corrects)


def _tells(mark: Mark, key: str) -> bool:
    if mark.what == MarkKind.NOTIFIED:
        return mark.ref == key
    return mark.what == MarkKind.DONE and mark.ref == RULE and key in mark.covers
