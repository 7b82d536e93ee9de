"""Every place in some sources that a house, a crossing or a landmark may be."""

from collections.abc import Iterable, Sequence
from itertools import islice, product
from typing import Protocol

from msgspec.structs import replace

from stormdesk.model.calls import placed_by
from stormdesk.model.calls.addresses import Site
from stormdesk.model.calls.street_names import Street, is_mistyped, words_of
from stormdesk.model.letters import words_near
from stormdesk.model.region.hospital import Hospital
from stormdesk.rules.places.crossings import hits_listed_as_crossing, hits_where_lines_meet
from stormdesk.rules.places.deciding import fits
from stormdesk.rules.places.found import NEARBY, Hit
from stormdesk.rules.places.houses import hits_for_block, hits_for_house
from stormdesk.rules.places.listing import LANDMARK, Listing, area_of, landmark_key, listed_as, series_and_number

_SHORTEST_LOOKED_FOR = 4  # letters of a street that may be mistyped, or be the start of a longer name
_LONGEST_NAME = 24  # letters
_MOST_LONGER_NAMES = 3
_OTHER_STREET = "only a similar street is known"
_HOSPITAL_WORDS = frozenset(("hospital", "medical", "health", "infirmary", "general", "memorial", "regional"))
_KINDS_LEFT_OFF = {
    **dict.fromkeys(("elementary", "primary", "middle", "high"), ("school",)),
    **dict.fromkeys(("general", "memorial", "regional"), ("hospital", "medical center")),
    "medical": ("center",),
}


class Source(Protocol):
    """An address file, or the operation's own calls."""

    def called(self, name: str) -> list[Listing]: ...

    def labels_called(self, name: str) -> list[str]: ...

    def names_starting(self, start: str) -> list[str]: ...


def house_hits(sources: Sequence[Source], site: Site) -> list[Hit]:
    typed = site.streets[0]
    series, number = series_and_number(site.number)
    hits = []
    for listing, doubt in _listings(sources, typed):
        if listing.series != series:
            continue
        search = hits_for_block if site.block else hits_for_house
        is_slip = typed.name != listing.street.name and is_mistyped(typed.name, listing.street.name)
        for hit in search(listing, number):
            # A slip is taken for one only where the very number is on the street.
            is_doubtful = doubt or (is_slip and hit.how in (placed_by.NEIGHBORS, NEARBY))
            if not is_doubtful:
                hits.append(hit)
            elif hit.how != NEARBY:
                hits.append(replace(hit, doubt=_OTHER_STREET))
    return hits


def nearness_of_house(sources: Sequence[Source], label: str, number: str) -> int:
    """0 if the listed street has this house number, 1 if it has one like it, and 2 if it has neither."""
    street = listed_as(label, "")
    hits = [hit for hit in house_hits(sources, Site(number, (street,))) if hit.street == street]
    return min((int(hit.how == NEARBY) for hit in hits), default=2)


def crossing_hits(sources: Sequence[Source], site: Site) -> list[Hit]:
    one, other = site.streets
    firsts = _listings(sources, one)
    seconds = _listings(sources, other)
    hits = []
    for (first, doubt), (second, other_doubt) in product(firsts, seconds):
        # Where North High becomes South High, "High" does not cross "High".
        is_one_street = first.street == second.street or (one == other)
        if first.lines and second.lines and not is_one_street:
            hits += [replace(hit, doubt=doubt or other_doubt) for hit in hits_where_lines_meet(first, second)]
    for listings, crossed in ((firsts, other), (seconds, one)):
        for listing, doubt in listings:
            hits += [replace(hit, doubt=doubt) for hit in hits_listed_as_crossing(listing, crossed)]
    return hits


def landmark_hits(sources: Sequence[Source], name: str) -> list[Hit]:
    listings = _called(sources, [landmark_key(name)]) or _called(sources, _with_kinds(name))
    return [
        Hit(house.point, placed_by.LANDMARK, listing.label, house.area)
        for listing in listings
        for house in listing.houses
    ]


def hospital_hits(hospitals: Iterable[Hospital], name: str) -> list[Hit]:
    keys = {landmark_key(name), *_with_kinds(name)}
    first_letter = name[:1].casefold()
    return [
        Hit(hospital.point, placed_by.LANDMARK, hospital.name, area_of(hospital.town, ""))
        for hospital in hospitals
        if hospital.name[:1].casefold() == first_letter and hospital.point and landmark_key(hospital.name) in keys
    ]


def may_be_a_hospital(name: str) -> bool:
    """A quick test, which saves most addresses a pass over a national list."""
    return not _HOSPITAL_WORDS.isdisjoint(words_of(name.casefold()))


def _with_kinds(name: str) -> list[str]:
    """The keys of the names that this one is short for, as Lincoln Elementary is for Lincoln Elementary School."""
    last_word = name.casefold().rpartition(" ")[2]
    return [landmark_key(f"{name} {kind}") for kind in _KINDS_LEFT_OFF.get(last_word, ())]


def _listings(sources: Sequence[Source], typed: Street) -> list[tuple[Listing, str]]:
    """Each listing that the typed street may be, with any reason to doubt that it is."""
    names = {typed.name, typed.name + typed.suffix}
    if not typed.suffix:  # Broadway may be listed as Broad Way.
        names.update(typed.name[:-letters] for letters in (2, 3, 4) if len(typed.name) > letters)
    listings = []
    for listing in _called(sources, sorted(names)):
        if listing.street.name == typed.name or fits(typed, listing.street):
            listings.append(listing)
    alike = []
    if not listings:
        alike = _names_like(sources, typed.name) or _names_within(sources, typed)
        listings = _called(sources, alike)
    doubted = []
    for listing in listings:
        is_sure = len(alike) <= 1 and fits(typed, listing.street)
        doubted.append((listing, "" if is_sure else _OTHER_STREET))
    return doubted


def _called(sources: Sequence[Source], names: list[str]) -> list[Listing]:
    return [listing for source, name in product(sources, names) for listing in source.called(name)]


def _names_within(sources: Sequence[Source], typed: Street) -> list[str]:
    """With no suffix to end it, a name may have run on into a town that no file has, as in "12 oak mapleview"."""
    if typed.suffix:
        return []
    starts = (typed.name[:length] for length in range(min(len(typed.name) - 3, _LONGEST_NAME), 2, -1))
    known = (start for start in starts if any(source.labels_called(start) for source in sources))
    return list(islice(known, 1))


def _names_like(sources: Sequence[Source], name: str) -> list[str]:
    """The names that differ by a slip after the first letter, or else the few that begin with this one."""
    if len(name) < _SHORTEST_LOOKED_FOR or not name.isalpha():
        return []
    near = {alike for source in sources for alike in words_near(name, source.names_starting(name[0]), edits=1)}
    longer = {alike for source in sources for alike in source.names_starting(name)}
    if not near and len(longer) <= _MOST_LONGER_NAMES:
        near = longer
    return sorted(alike for alike in near if not alike.startswith(LANDMARK))
