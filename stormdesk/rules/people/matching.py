"""The search for a person across every incident, and the matches that are suggested for each inquiry."""

from functools import lru_cache

from msgspec import Struct
from msgspec.structs import replace

from stormdesk.model.ids import squeezed
from stormdesk.model.operation import Operation
from stormdesk.model.people.people import Identity, Inquiry
from stormdesk.rules.people.likeness import Likeness, likeness
from stormdesk.rules.people.persons import Person, known_persons, person_with_id
from stormdesk.rules.people.reading import read_identity

_BY_NUMBER = Likeness(100, likely=True, reasons=())


class Match(Struct, frozen=True):
    """Somebody who may be the one sought."""

    person: Person
    likeness: Likeness


def suggestions(op: Operation) -> dict[str, list[Match]]:
    """For each open inquiry that has no confirmed match, those whom nobody has yet judged, the likeliest first."""
    people = op.people
    seeking = [each for each in people.inquiries.values() if not each.closed and confirmed(each, op) is None]
    if not seeking:
        return {}
    persons = known_persons(op)
    known = _Known(tuple(person.identity for person in persons))
    suggested = {}
    for inquiry in seeking:
        matches = [Match(persons[place], alike) for place, alike in _likely(people.identity(inquiry.id), known)]
        suggested[inquiry.id] = [match for match in matches if not _is_rejected(match.person, inquiry)]
    return suggested


def confirmed(inquiry: Inquiry, op: Operation) -> Person | None:
    return person_with_id(inquiry.match, op) if inquiry.match else None


def likely_persons(sought: Identity, op: Operation) -> list[Match]:
    matches = (Match(person, likeness(sought, person.identity)) for person in known_persons(op))
    return _likeliest_first([match for match in matches if match.likeness.likely])


def search(words: str, op: Operation) -> list[Match]:
    """Everyone who has anything in common with the words, the likeliest first."""
    sought = read_identity(words)
    matches = []
    for person in known_persons(op):
        is_named = bool(squeezed(words)) and squeezed(words) in (squeezed(person.tag), squeezed(person.number))
        alike = _BY_NUMBER if is_named else loosely(sought, person.identity)
        if alike.score > 0:
            matches.append(Match(person, alike))
    return _likeliest_first(matches)


def loosely(sought: Identity, known: Identity) -> Likeness:
    """A search's first words may be a name or a description. A search for a name is not met by the sex alone."""
    as_a_name = likeness(sought, known)
    if not sought.name:
        return as_a_name
    if likeness(Identity(name=sought.name), known).score:
        return as_a_name
    if likeness(Identity(description=sought.name), known).score:
        return likeness(replace(sought, name="", description=f"{sought.name} {sought.description}"), known)
    return as_a_name if as_a_name.likely else Likeness(0, likely=False, reasons=())


class _Known(Struct, frozen=True, cache_hash=True):
    """The identities of everyone known. They change far less often than the incidents do."""

    identities: tuple[Identity, ...]


@lru_cache(maxsize=512)
def _likely(sought: Identity, known: _Known) -> list[tuple[int, Likeness]]:
    """The place of each identity that is likely to be the one sought, the likeliest first."""
    compared = enumerate(likeness(sought, identity) for identity in known.identities)
    return sorted((pair for pair in compared if pair[1].likely), key=lambda pair: -pair[1].score)


def _is_rejected(person: Person, inquiry: Inquiry) -> bool:
    judgment = inquiry.judgments.get(person.id)
    return judgment is not None and not judgment.same


def _likeliest_first(matches: list[Match]) -> list[Match]:
    return sorted(matches, key=lambda match: -match.likeness.score)
