"""Finding where an address begins and ends in a line. What it means is left to the address reader."""

import re
from enum import IntEnum

from msgspec import Struct

from stormdesk.commands.reading.radio.line import Line, once_a_position
from stormdesk.commands.reading.radio.name_words import (
    AT,
    NEAR,
    is_bound,
    is_name,
    is_often_in_names,
    is_plain_name,
    is_proper,
    is_suffix,
)
from stormdesk.commands.reading.radio.routes import grid_end, highway_end, marker_end, route_end
from stormdesk.commands.reading.radio.streets import (
    bare_end,
    is_known,
    numbered_road_end,
    street_end,
    suffixed_end,
)
from stormdesk.model.calls.address_words import DIRECTIONS

_HOUSE_NUMBER = re.compile(r"\d{1,6}[a-z]?|\d{1,5}-\d{1,5}|[nsew]\d{1,4}[nsew]\d{1,5}|[nsew]\d{4,5}|\d{1,2}[nsew]\d{3}")
_CROSSES = ("and", "/", "at", "@", "x", "between", "btwn")
_NEVER_BEGIN_A_PLACE = {"link", "joiner", "question", "own-word", "send", "onscene", "enroute", "outcome", "denial"}
_LEADS_TO_A_LANDMARK = ("just", "of", "the", "near", "by", "past", "before", "at")
_BEFORE_WATER = ("by", "in", "into", "under", "high", "of", "the")
_DISTANCES = ("mile", "miles", "mi", "block", "blocks", "ft", "feet", "yards")


class Kind(IntEnum):
    """How an address is given. A later kind is more surely an address."""

    NAME = 1  # whatever follows "at"
    LANDMARK = 2
    STREET = 3
    BARE_HOUSE = 4  # with no suffix, on a street that is not known
    CROSSING = 5  # or a mile marker
    HOUSE = 6


class Location(Struct, frozen=True):
    """A stretch of a line that says where."""

    kind: Kind
    start: int
    end: int

    @property
    def is_exact(self) -> bool:
        return self.kind > Kind.STREET


def best_location(line: Line, start: int, end: int) -> Location | None:
    """The surest address between two positions, with its apartment, cross street and town."""
    candidates = (location_at(line, at) for at in range(start, end))
    found = [place for place in candidates if place and place.end <= end]
    if not found:
        return None
    best = max(found, key=lambda place: (place.kind, _is_marked(line, place)))
    first = next((place for place in found if _leads_on_to(line, place, best)), best)
    if first is best and best.kind is Kind.NAME:
        best = found[-1] if _leads_on_to(line, best, found[-1]) else best
    begins = _road_before(line, start, first) if first.kind is Kind.LANDMARK else first.start
    return Location(best.kind, begins, min(end, max(_whole_end(line, first.start), _whole_end(line, best.start))))


def _road_before(line: Line, start: int, landmark: Location) -> int:
    """Where the address of "across Bradley just south of the tracks" begins."""
    at = landmark.start
    while at > start and (line.typed(at - 1) in _LEADS_TO_A_LANDMARK or line.typed(at - 1) in DIRECTIONS):
        at -= 1
    end = at
    while at > start and is_proper(line, at - 1) and at - 1 not in line.trouble and not line.breaks(at):
        at -= 1
    is_a_road = at < end < landmark.start and at > start and line.typed(at - 1) in ("on", "across", "along", "blocking")
    return at if is_a_road else landmark.start


def _is_marked(line: Line, place: Location) -> bool:
    """Between two places of one kind, it is the landmark after "at", or the house whose street has a suffix."""
    if place.kind is Kind.LANDMARK:
        return line.typed(place.start - 1) in AT
    if place.kind is Kind.STREET:
        return place.end > place.start + 1
    return place.kind is Kind.HOUSE and not line.means(place.start + 1, "counted")


def _leads_on_to(line: Line, place: Location, later: Location) -> bool:
    """As "Route 9" does to "north of exit 4", and "the library" to "on Elm St"."""
    if place.start >= later.start or later.kind in (Kind.HOUSE, Kind.BARE_HOUSE):
        return False
    is_a_building = line.typed(place.start - 1) in AT and (
        place.kind is Kind.LANDMARK or any(map(line.is_capitalized, range(place.start, place.end)))
    )
    if is_a_building and line.typed(place.end) in ("on", "by", "near") and later.start == place.end + 1:
        return True
    return (place.kind is Kind.STREET or is_a_building) and _whole_end(line, place.start) >= later.end


@once_a_position
def _whole_end(line: Line, start: int) -> int:
    place = location_at(line, start)
    assert place
    if place.kind is Kind.STREET:
        return with_details(line, _with_landmark(line, place.end))
    return with_details(line, place.end)


def is_within_a_house(line: Line, at: int) -> bool:
    """Whether a word is in a house's address, as "clear" is in "310 Clear Lake Dr"."""
    places = (location_at(line, before) for before in range(max(0, at - 4), at) if line.is_digits(before))
    return any(place.kind is Kind.HOUSE and at < place.end for place in places if place)


@once_a_position
def location_at(line: Line, at: int) -> Location | None:
    """The address that begins just here."""
    if at >= line.size or _is_a_small_word(line, at):
        return None
    place = _house(line, at) or _on_a_road(line, at)
    if place and place.is_exact:
        return place
    landmark = _landmark(line, at)
    if place is None or (landmark and landmark.kind is Kind.LANDMARK and landmark.end >= place.end):
        return landmark
    if landmark and landmark.end > place.end and place.kind is Kind.NAME:
        return landmark
    return place


def _is_a_small_word(line: Line, at: int) -> bool:
    """A quick test that spares many words the rest."""
    if line.typed(at) == "water" and line.typed(at - 1) in _BEFORE_WATER and line.typed(at + 1) in (*AT, "on"):
        return True  # "trapped by water at"
    meanings, _ = line.phrase(at)
    is_small = len(line.typed(at)) > 1 and line.typed(at) != "the" and not line.is_capitalized(at)
    return is_small and bool(meanings) and _NEVER_BEGIN_A_PLACE.issuperset(meanings) and not is_suffix(line, at + 1)


def _house(line: Line, start: int) -> Location | None:
    if not _HOUSE_NUMBER.fullmatch(line.typed(start)) or _numbers_something_else(line, start):
        return None
    is_a_stations = line.typed(start - 1) == "station" and not suffixed_end(line, start + 1, is_expected=True)
    if line.means(start, "other") or is_a_stations:
        return None
    if line.units_numbered(line.number(start)) and line.says(start + 1, "passes-on"):  # "310 reports barn involved"
        return None
    at = start + 1
    if (line.typed(at), line.typed(at + 1), line.typed(at + 2)) == ("1", "/", "2"):
        at += 3
    if line.typed(at) in ("block", "blk"):
        at += 2 if line.typed(at + 1) == "of" else 1
    if line.breaks(at) or is_bound(line, at):
        return None
    end = route_end(line, at) or suffixed_end(line, at, is_expected=True)
    if not end and not line.op.numbered(line.typed(start)):
        end = grid_end(line, at)
    if end:
        return Location(Kind.HOUSE, start, end)
    end = bare_end(line, at)
    if end and (not line.means(at, "counted") or (end > at + 1 and is_known(line, at, end))):
        return Location(Kind.HOUSE if is_known(line, at, end) else Kind.BARE_HOUSE, start, end)
    return None


def _numbers_something_else(line: Line, number: int) -> bool:
    """Whether a number is a route's, a mile's or an apartment's. In "tree in road 12 Oak St" it is still a house's."""
    if line.breaks(number) or not any(route_end(line, at) > number for at in (number - 1, number - 2) if at >= 0):
        is_labeled = not line.breaks(number) and line.says(number - 1, "marker", "apartment")
        is_a_word_too = line.typed(number - 1) in ("lot", "room", "apartment", "unit", "space", "apt", "bldg", "#")
        return bool(is_labeled) and not (is_a_word_too and _is_only_number(line, number))
    is_a_word_too = line.typed(number - 1) in ("road", "highway", "us") and not line.says(number - 2, "route")
    return not (is_a_word_too and suffixed_end(line, number + 1, is_expected=True))


def _is_only_number(line: Line, number: int) -> bool:
    """Whether no other house is given, as in "smoke in the laundry room 12 Oak St"."""
    others = (at for at in range(line.size) if at != number and line.is_digits(at))
    has_another = any(suffixed_end(line, at + 1, is_expected=True) for at in others)
    return not has_another and bool(street_end(line, number + 1))


def _on_a_road(line: Line, start: int) -> Location | None:
    """A crossing, a mile marker or a whole street."""
    marker = marker_end(line, start)
    if marker:
        road = marker + 1 if line.typed(marker) in ("on", "of", "off") else marker
        road += 1 if line.typed(road) == "the" else 0
        end = route_end(line, road) or numbered_road_end(line, road) or suffixed_end(line, road)
        return Location(Kind.CROSSING, start, end or marker)
    if line.says(start - 1, "landmark") > start and line.typed(start + 1) == "crossing":  # "low water crossing"
        return None
    sure_end = route_end(line, start) or suffixed_end(line, start) or numbered_road_end(line, start)
    sure_end = sure_end or highway_end(line, start)
    end = sure_end or bare_end(line, start)
    if not end:
        return None
    link = end + 1 if line.typed(end) in NEAR else end
    if marker_end(line, link):
        return Location(Kind.CROSSING, start, marker_end(line, link))
    is_sure = bool(sure_end) or is_known(line, start, end)
    if line.typed(end) in _CROSSES and not line.breaks(end):
        other = _cross_end(line, end + 1) or (_last_word_end(line, end + 1) if sure_end else 0)
        if other and (is_sure or _may_cross(line, start, end, other)):
            return Location(Kind.CROSSING, start, other)
    if sure_end or (is_sure and _stands_apart(line, start, end)):
        return Location(Kind.STREET, start, end)
    if line.typed(start - 1) == "on" and start not in line.trouble:
        return Location(Kind.NAME, start, end)
    return None


def _cross_end(line: Line, at: int) -> int:
    """The second street of a crossing, which may be a highway's bare number or have a building's name."""
    if line.is_digits(at):
        is_a_highway = line.breaks(at + 1) or line.means(at + 1, "denial") or at + 1 in line.trouble
        if is_a_highway and not line.op.numbered(line.typed(at)) and not line.means(at + 1, "counted"):
            return at + 1
        return numbered_road_end(line, at)
    end = street_end(line, at)
    building = _landmark(line, at)
    if building and building.kind is Kind.LANDMARK and building.end > end:
        return building.end
    return end


def _last_word_end(line: Line, at: int) -> int:
    """A word that is left alone after a street and "and" is another street, whatever else it can mean."""
    is_a_name = line.is_digits(at) or is_often_in_names(line, at) or line.is_capitalized(at)
    is_alone = line.breaks(at + 1) and line.typed(at - 1) in ("and", "/") and not line.means(at, "counted", "trouble")
    return at + 1 if is_a_name and is_alone else 0


def _may_cross(line: Line, start: int, link: int, end: int) -> bool:
    """Whether two unknown names are streets. The first of "cow at elm" is what is wrong."""
    if line.typed(link) in ("at", "@"):
        is_a_name = line.is_capitalized(start) or (line.is_unknown(start) and line.has_trouble(range(start)))
        return is_a_name or line.typed(start - 1) == "on"
    return all(at not in line.trouble or line.is_capitalized(at) or end > link + 2 for at in (start, end - 1))


def _stands_apart(line: Line, start: int, end: int) -> bool:
    """Whether a known street's bare name is a street here, and not the tree of "oak down" or "pine on a car"."""
    if line.says(end, "landmark") and not line.breaks(end):
        return False
    if line.says(start, "landmark") and line.typed(start - 1) != "on" and end == start + 1:
        return False
    if line.typed(start - 1) in ("on", "at", "@", "across", "to"):
        return start not in line.trouble or line.breaks(end) or end not in line.trouble
    if line.breaks(end):
        return line.has_trouble(range(start - 1)) or (end > start + 1 and start not in line.trouble)
    return start not in line.trouble and not line.says(start, "not-a-name", "high", "water")


def _landmark(line: Line, start: int) -> Location | None:
    """A building by its name, as in "at the high school" or "Lincoln Elementary"."""
    follows_at = line.typed(start - 1) in AT
    at = start + 1 if line.typed(start) == "the" else start
    end = named = 0
    while at < line.size and (at == start or not line.breaks(at)):
        if line.says(at, "landmark"):
            at = named = line.says(at, "landmark")
            if line.typed(at - 1) == "station" and line.is_digits(at):
                at = named = at + 1
        elif _is_in_a_buildings_name(line, at, start) and (not named or line.is_capitalized(at)):
            at += 1
        else:
            break
        end = at
    if end == start + 1 and not follows_at and line.says(start - 1, "not-a-name"):  # "an occupied school"
        return None
    if named and line.is_capitalized(end - 1) and is_suffix(line, end) and line.is_capitalized(end):  # Station Ave
        return None
    if named or (end and line.board.places.is_landmark(line.words(start, end))):
        return Location(Kind.LANDMARK, start, end)
    is_a_name = line.is_capitalized(start) and line.is_capitalized(start + 1) and line.has_trouble(range(start))
    if end and (follows_at or is_a_name) and line.typed(end - 1) != "the":
        return Location(Kind.NAME, start, end)
    return None


def _is_in_a_buildings_name(line: Line, at: int, start: int) -> bool:
    if line.is_capitalized(at) and line.has_trouble(range(start)):
        return True
    if at in line.trouble:
        return line.typed(start - 1) in AT and is_often_in_names(line, at) and line.has_trouble(range(start))
    return bool(is_name(line, at) or line.says(at, "name-opener"))


def _with_landmark(line: Line, at: int) -> int:
    """What says where along a road, as in "River Rd at the bridge" and "Route 9 by the Millbrook exit"."""
    if line.says(at, "landmark") and not line.breaks(at) and line.breaks(line.says(at, "landmark")):
        return line.says(at, "landmark")
    link = at + 1 if line.typed(at) == "just" else at
    if line.breaks(at) or line.typed(link) not in (*NEAR, "under"):
        return at
    place = _landmark(line, link + 1)
    return place.end if place and place.kind is Kind.LANDMARK else at


def with_details(line: Line, end: int) -> int:
    while True:
        further = _apartment(line, end) or _cross_street(line, end) or _town(line, end)
        if not further:
            return end
        end = further


def _apartment(line: Line, at: int) -> int:
    end = line.says(at, "apartment")
    if end and line.typed(end) == "#":
        end += 1
    if end and (any(map(str.isdigit, line.typed(end))) or len(line.typed(end)) == 1):
        return end + 1
    return 0


def _cross_street(line: Line, at: int) -> int:
    if line.breaks(at):
        return 0
    direction = _after_distance(line, at)
    if line.typed(direction) in DIRECTIONS and line.typed(direction + 1) == "of":
        return marker_end(line, direction + 2) or _cross_end(line, direction + 2)
    if line.typed(direction) not in (*NEAR, "on"):
        return marker_end(line, at)
    start = direction + 2 if line.typed(direction + 1) in ("of", "to") else direction + 1
    end = marker_end(line, start) or street_end(line, start)
    if not end:
        return 0
    is_surely_a_street = line.is_capitalized(start) or is_known(line, start, end)
    if line.typed(direction) == "and":  # it goes on to a remark as often as to a street
        is_a_street = is_surely_a_street or is_suffix(line, end - 1) or route_end(line, start)
        return end if is_a_street or (line.breaks(end) and line.is_unknown(start)) else 0
    return end if end > start + 1 or line.typed(direction) != "on" or is_surely_a_street else 0


def _after_distance(line: Line, at: int) -> int:
    """Passes the first words of "just north of" and "2 miles north of"."""
    if line.typed(at) == "just":
        return at + 1
    is_a_number = line.number(at) is not None or line.typed(at) in ("a", "half")
    return at + 2 if is_a_number and line.typed(at + 1) in _DISTANCES else at


def _may_be_an_unlisted_town(line: Line, at: int) -> bool:
    """Where the address files name no towns, the address reader asks about such a word and learns the answer."""
    if not line.board.places.lacks_towns or not is_plain_name(line, at):
        return False
    rank = line.board.triage.rank
    has_its_trouble = line.has_trouble(range(at)) or rank(line.words(at + 1, line.size)).call_type
    return bool(has_its_trouble) or not rank(line.typed(at)).call_type


def _town(line: Line, at: int) -> int:
    """A known town or, after "in" or a comma, a name that triage makes nothing of."""
    start = at + 1 if line.typed(at) == "in" else at
    if start >= line.size:
        return 0
    last = line.next_break(start)
    for end in range(min(last, start + 3), start, -1):
        if line.board.places.is_town(line.words(start, end)):
            return end
    if line.is_unknown(start) and is_suffix(line, at - 1) and _may_be_an_unlisted_town(line, start):
        return start + 1
    names = range(start, last)
    is_set_off = start > at or line.tokens[at].pause == ","
    if is_set_off and len(names) <= 2 and all(is_plain_name(line, name) for name in names):
        is_a_name = line.is_unknown(start) and not line.board.triage.rank(line.words(start, last)).call_type
        return last if is_a_name else 0
    return 0
