"""Whether the places that fit an address come to one that is sure."""

from collections import Counter
from collections.abc import Sequence

from msgspec.structs import replace

from stormdesk.model.calls import placed_by
from stormdesk.model.calls.addresses import Place, same_town
from stormdesk.model.calls.street_names import ROUTE, Street, directions_agree, same_street
from stormdesk.model.region.facts import point_words
from stormdesk.model.region.places import meters_between
from stormdesk.rules.places.found import NEARBY, Found, Hit, Placing
from stormdesk.rules.places.listing import Area
from stormdesk.rules.places.towns import Towns, letters_of

_ONE_PLACE_METERS = 300
_SAME_ROAD_METERS = 1500  # a rougher hit this near a better one is only a worse measure of it
_MOST_CANDIDATES = 8
_RANKS = {placed_by.STREET_RANGE: 1, placed_by.BLOCK: 1, placed_by.NEIGHBORS: 2, NEARBY: 3}  # any other is exact
_SHORTEST_SURE_SLIP = 6  # letters
# Mill Run is short for Mill Run Rd, but 86th Ave is another street than 86th Ave Ct.
_PLAIN_SUFFIXES = ("st", "ave", "rd", "dr", "ln", "blvd", "ct", "pl")


def fits(typed: Street, listed: Street) -> bool:
    """Whether the listed street is the typed one, with nothing but a suffix or a direction left off in the typing."""
    if typed.system and listed.system and typed.system != listed.system:
        return False
    # NB is the way that traffic goes, and no part of a name.
    direction = " ".join(word for word in typed.direction.split() if not word.endswith("b"))
    if len(direction) > len(listed.direction) or not directions_agree(direction, listed.direction):
        return False
    if typed.name == listed.name or _is_plain_slip(typed.name, listed.name):
        return not typed.suffix or not listed.suffix or typed.suffix == listed.suffix
    if typed.name + typed.suffix == listed.name:
        return not (listed.suffix and typed.suffix in _PLAIN_SUFFIXES)
    return typed.name == listed.name + listed.suffix and not typed.suffix


def _is_plain_slip(typed: str, listed: str) -> bool:
    """Two letters swapped, or one dropped or doubled. A changed letter is as likely another name: Marlin, Martin."""
    if len(listed) < _SHORTEST_SURE_SLIP or not same_street(Street(typed), Street(listed)):
        return False
    if len(typed) == len(listed):
        return sorted(typed) == sorted(listed)
    if len(typed) < len(listed):
        return not listed.startswith(typed)  # Willow is not Willows.
    return set(typed) == set(listed)


def decide(hits: Sequence[Hit], place: Place, typed: Street | None, towns: Towns) -> Placing:
    """`typed` is the street of a house."""
    hits = _in_town(hits, place, towns)
    sound = [hit for hit in hits if not hit.doubt]
    if not sound:
        doubtful = _distinct([hit for hit in hits if hit.how != NEARBY])
        return Placing(candidates=_offered(doubtful), why=doubtful[0].doubt if doubtful else "")
    if typed:
        sound = _as_spelled(sound, typed)
    distinct = _distinct(_without_gaps(sound))
    best = distinct[0]
    if best.how == NEARBY:
        why = "that number is not known on the street"
    elif len(distinct) > 1:
        why = "it may be more than one place"
    elif _may_be_in_another_town(best, place, towns):
        why = "no town was given"
    else:
        return Placing(sure=_found(best))
    return Placing(candidates=_offered(distinct), why=why)


def _may_be_in_another_town(hit: Hit, place: Place, towns: Towns) -> bool:
    """A few scattered addresses cannot show that no other town has a street of this name, with this number."""
    is_scattered = hit.how == placed_by.NEIGHBORS and not hit.complete
    is_said = bool(place.town or place.tail or place.postcode)
    return is_scattered and bool(hit.area.town) and not is_said and len(towns) != 1


def _rank(hit: Hit) -> int:
    return _RANKS.get(hit.how, 0)


def _in_town(hits: Sequence[Hit], place: Place, towns: Towns) -> list[Hit]:
    """Those in the town or ZIP code that was typed. Failing any, those known to be elsewhere are put in doubt."""
    town = place.town or place.tail
    here = [hit for hit in hits if town and any(towns.is_meant(town, name) for name in hit.area.towns)]
    in_postcode = [hit for hit in here or hits if place.postcode and hit.area.postcode == place.postcode]
    if in_postcode or here:
        # A file with no towns may know the same place better.
        placed = in_postcode or here
        townless = [hit for hit in hits if not hit.area.town and not (in_postcode and hit.area.postcode)]
        return placed + [hit for hit in townless if any(_meters(hit, other) <= _SAME_ROAD_METERS for other in placed)]
    doubted = []
    for hit in hits:
        if town and hit.area.town:
            hit = replace(hit, doubt=hit.doubt or "it is not known in that town")
        elif place.postcode and hit.area.postcode:
            hit = replace(hit, doubt=hit.doubt or "it is not known in that ZIP code")
        doubted.append(hit)
    return doubted


def _as_spelled(hits: list[Hit], typed: Street) -> list[Hit]:
    """Where there are both a Main St and a N Main St, "Main St" is the first, if that has the number as surely.

    That holds only within a town. People in the next town leave the direction off their own N Main St.
    """
    spelled = [hit for hit in hits if hit.street == typed]
    if typed.suffix and typed.suffix != ROUTE and spelled and min(map(_rank, spelled)) <= max(1, min(map(_rank, hits))):
        spellings = typed, replace(typed, suffix="")
        return [hit for hit in hits if hit.street in spellings or _is_in_another_area(hit, spelled)]
    return hits


def _is_in_another_area(hit: Hit, others: list[Hit]) -> bool:
    return all(_areas_differ(hit.area, other.area) for other in others)


def _areas_differ(a: Area, b: Area) -> bool:
    if a.town and b.town:
        return not same_town(letters_of(a.town), letters_of(b.town))
    return bool(a.postcode and b.postcode) and a.postcode != b.postcode


def _without_gaps(hits: list[Hit]) -> list[Hit]:
    """Once the number has been found, a number like it is no rival, nor is a gap in a file that has every house."""
    best = min(map(_rank, hits))
    if best > 1:
        return hits
    gaps = [hit for hit in hits if _rank(hit) > 1 and hit.complete]
    hits = [hit for hit in hits if _rank(hit) <= 1 or not (hit.complete or hit.how == NEARBY)]
    if best == 0:
        known_empty = [gap for gap in gaps if gap.among_houses]
        return [hit for hit in hits if not (_rank(hit) and any(_is_beside(hit, gap) for gap in known_empty))]
    # The neighbors' own points are a better measure than the range that they are on.
    closer = [gap for gap in gaps if gap.among_houses and gap.how == placed_by.NEIGHBORS]
    for place, hit in enumerate(hits):
        neighbors = next((gap for gap in closer if _is_beside(hit, gap)), None)
        if neighbors:
            hits[place] = neighbors
    return hits


def _is_beside(a: Hit, b: Hit) -> bool:
    return _meters(a, b) <= _ONE_PLACE_METERS


def _meters(a: Hit, b: Hit) -> float:
    return meters_between(a.point, b.point)


def _distinct(hits: Sequence[Hit]) -> list[Hit]:
    """The best hit of each place."""
    kept: list[Hit] = []
    for hit in sorted(hits, key=lambda hit: (_rank(hit), not hit.area.town, hit.label, hit.area.town, hit.point)):
        if not any(_is_one_place(better, hit) for better in kept):
            kept.append(hit)
            if len(kept) > _MOST_CANDIDATES * 4:
                break
    return kept


def _is_one_place(better: Hit, hit: Hit) -> bool:
    if better.street and hit.street and not same_street(better.street, hit.street):
        return False
    if _rank(hit) > _rank(better):
        return _meters(better, hit) <= _SAME_ROAD_METERS
    return _is_beside(better, hit)


def _found(hit: Hit) -> Found:
    area = hit.area.town or hit.area.postcode
    return Found(hit.point, hit.how, f"{hit.label}, {area}" if area else hit.label)


def _offered(hits: list[Hit]) -> tuple[Found, ...]:
    """Those that would read alike are told apart by their coordinates."""
    found = [_found(hit) for hit in hits[:_MOST_CANDIDATES]]
    uses = Counter(one.label for one in found)
    for place, one in enumerate(found):
        if uses[one.label] > 1:
            found[place] = replace(one, label=f"{one.label} at {point_words(one.point)}")
    return tuple(found)
