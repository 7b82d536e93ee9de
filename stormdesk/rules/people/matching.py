"""The search for a person across every incident, and the matches that are suggested for each inquiry."""

from collections.abc import Set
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
    known = {person.identity for person in persons}
    suggested = {}
    for inquiry in seeking:
        matches = _matches(persons, _comparisons_of(people.identity(inquiry.id)).likely_among(known))
        suggested[inquiry.id] = [match for match in matches if not _is_rejected(match.person, inquiry)]
    return suggested


def confirmed(inquiry: Inquiry, op: Operation) -> Person | None:
    return person_with_id(inquiry.match, op) if inquiry.match else None


def likely_persons(sought: Identity, op: Operation) -> list[Match]:
    persons = known_persons(op)
    return _matches(persons, _comparisons_of(sought).likely_among({person.identity for person in persons}))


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


class _Comparisons:
    """One sought person's comparisons so far. The Due list asks again at every entry, and little is new each time."""

    def __init__(self, sought: Identity) -> None:
        self._sought = sought
        self._compared: set[Identity] = set()
        self._likely: dict[Identity, Likeness] = {}

    def likely_among(self, known: Set[Identity]) -> dict[Identity, Likeness]:
        for identity in known - self._compared:
            alike = likeness(self._sought, identity)
            if alike.likely:
                self._likely[identity] = alike
            self._compared.add(identity)
        return {identity: self._likely[identity] for identity in known & self._likely.keys()}


_comparisons_of = lru_cache(maxsize=512)(_Comparisons)


def _matches(persons: list[Person], likely: dict[Identity, Likeness]) -> list[Match]:
    if not likely:
        return []
    return _likeliest_first([Match(person, likely[person.identity]) for person in persons if person.identity in likely])


def _is_rejected(person: Person, inquiry: Inquiry) -> bool:
    judgment = inquiry.judgments.get(person.id)
    return judgment is not None and not judgment.same


def _likeliest_first(matches: list[Match]) -> list[Match]:
    return sorted(matches, key=lambda match: -match.likeness.score)
