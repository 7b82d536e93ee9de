"""The last check of where a new call's address was cut from its other words."""

import re

from stormdesk.commands.reading.radio.line import Line
from stormdesk.commands.reading.radio.locations import Kind, Location, best_location, with_details
from stormdesk.commands.reading.radio.name_words import (
    AT,
    EVERYDAY_SUFFIXES,
    is_a_rare_suffix,
    is_a_verb,
    is_direction,
    is_listed,
    is_name,
    is_often_in_names,
    is_proper,
    is_suffix,
    with_direction,
)
from stormdesk.commands.reading.radio.routes import route_end
from stormdesk.commands.reading.radio.streets import may_begin_earlier, may_go_on

_NEEDS_AN_OBJECT = ("vs", "versus", "v", "with")
_NEEDS_A_NOUN = ("sparking", "arcing", "smoking", "burning", "leaking", "leaning", "hanging", "downed", "blown")
_OPENS_A_NAME_TOO = ("fire", "smoke", "power", "gas", "flood", "lightning", "pole", "mud", "water", "ice")
_ENDS_A_NATURE_TOO = ("bell", "bells", "horn", "signal")  # "kitchen fire Bell Station Rd" is no fire bell
_GRAVE_ALONE = ("fire", "smoke", "gas", "burning")  # so one is never put in an address unasked
_DESCRIBES_A_NAME = (
    "falling",
    "fallen",
    "burnt",
    "burning",
    "broken",
    "rising",
    "split",
    "leaning",
    "sinking",
    "running",
    "rolling",
    "sleepy",
    "smokey",
    "smoky",
)
_ALWAYS_IN_DOUBT = (("fire", "tower"), ("water", "tower"), ("power", "line"))
_LEADS = (*_OPENS_A_NAME_TOO, *_DESCRIBES_A_NAME)
_BEFORE_AN_AMOUNT = ("age", "aged", "x", "times", "with", "code", "zone", "floor", "level", "priority")
_MOST_WORDS = 3  # of a street's name, before its suffix
_LONGEST_ABBREVIATION = 4  # letters


def cuts_of(line: Line, words: range, place: Location) -> list[Location]:
    """Each address that the words may give, the likeliest first. With more than one, a person must choose."""
    place = _with_its_end(line, words, _with_its_beginning(line, words, place))
    if _follows_a_roads_number(line, words, place):
        junction = Location(Kind.CROSSING, place.start - 2, place.end)
        is_surely_a_road = re.fullmatch(r"\d\d?-\d\d[1-9]", line.typed(junction.start))
        return [junction] if is_surely_a_road else [junction, place]
    shorter = _without_a_remark(line, words, place)
    if shorter:
        return [shorter, place]
    if place.start == words.start and line.typed(place.start).startswith("10-"):  # a ten-code, or a house in Queens
        return [_from(place, place.start + 1), place]
    if line.typed(place.start).isalpha() and line.word(place.start - 1) != "@":
        place = _without_the_nature(line, words, place)
        cuts = _longer(line, words, place) or _shorter(line, words, place)
        if cuts:
            return cuts
    if place.kind is Kind.LANDMARK:
        return [place]
    if place.end < words.stop and may_go_on(line, place.start, place.end):
        return [Location(place.kind, place.start, place.end + 1), place]
    if place.start > words.start and may_begin_earlier(line, place.start):
        return [_from(place, place.start - 1), place]
    return [place]


def _follows_a_roads_number(line: Line, words: range, place: Location) -> bool:
    """As in "wreck 15-501 at Mill Rd", where the number that would end the nature may be half of a junction."""
    at = place.start - 2
    if at < words.start or line.typed(at + 1) not in ("at", "and", "near", "/") or line.breaks(at + 1):
        return False
    if place.is_exact or line.is_digits(place.start) or line.typed(at).startswith("10-"):
        return False
    is_an_amount = line.typed(at - 1) in _BEFORE_AN_AMOUNT or line.says(at - 1, "apartment")
    return bool(re.fullmatch(r"\d{1,3}(?:-\d{1,3}|[a-z])?", line.typed(at))) and not is_an_amount


def _from(place: Location, start: int) -> Location:
    return Location(place.kind, start, place.end)


def _with_its_beginning(line: Line, words: range, place: Location) -> Location:
    """An address opens with no suffix, and has both streets of its crossing."""
    first = place.start
    if first > words.start and line.typed(first) == "rd" and _short_suffix_end(line, first - 1):
        return place if line.is_digits(first + 1) else Location(Kind.STREET, first - 1, first + 1)
    is_crossed = place.kind is Kind.STREET and line.typed(first - 1) in ("and", "at") and not line.breaks(first - 1)
    if is_crossed and first - 3 >= words.start and _short_suffix_end(line, first - 3):
        return Location(Kind.CROSSING, first - 3, place.end)
    return place


def _without_a_remark(line: Line, words: range, place: Location) -> Location | None:
    """The address of "5th and Walnut road is blocked", if its last word begins a remark."""
    last = place.end - 1
    if line.breaks(place.end) or line.typed(last) not in ("road", "street"):
        return None
    if place.kind is Kind.HOUSE:
        return _house_without_a_remark(line, place)
    if (line.typed(last), line.typed(place.end)) != ("road", "is"):
        return None
    if not line.has_trouble(range(words.start, place.start)):
        return None
    found = best_location(line.with_text(line.text[: line.tokens[last].start]), words.start, last)
    return found if found and found.end == last and found.kind in (Kind.CROSSING, Kind.LANDMARK) else None


def _house_without_a_remark(line: Line, place: Location) -> Location | None:
    """As in "4180 Tilden street flooding" and "860 Cedar Ridge road is blocked", unless the street is known so."""
    last = place.end - 1
    goes_on = line.typed(place.end) in ("is", "flooding", "flooded")
    if not goes_on or line.is_capitalized(last) or last < place.start + 2:
        return None
    if is_listed(line, place.start + 1, place.end):
        return None
    return Location(place.kind, place.start, last)


def _with_its_end(line: Line, words: range, place: Location) -> Location:
    """Gives back the "street" of "Elm Pkwy street flooding", and takes the rest of "Elm St and Fire Tower Rd"."""
    last = place.end - 1
    if line.typed(last) in EVERYDAY_SUFFIXES and is_suffix(line, last - 1) and last - 1 > place.start:
        is_a_subject = line.typed(place.end) == "is" and not line.breaks(place.end) and not line.is_capitalized(last)
        if is_a_subject or any(last in phrase and place.end in phrase for phrase in line.trouble_phrases):
            return Location(place.kind, place.start, last)
    if place.kind is Kind.STREET and line.typed(place.end) in ("and", "at", "/") and not line.breaks(place.end):
        end = _short_suffix_end(line, place.end + 1)
        if 0 < end <= words.stop and not _is_in_a_phrase(line, place.end + 1, within=range(place.end + 1, end - 1)):
            return Location(Kind.CROSSING, place.start, end)
    return place


def _short_suffix_end(line: Line, start: int) -> int:
    """The end of a few words and a suffix such as Rd, which is in no sentence but as a part of a name."""
    for at in range(start, start + _MOST_WORDS):
        is_small = line.says(at, "link", "filler", "joiner", "denial") or line.typed(at) in ("down", "across", "over")
        if line.breaks(at) or is_small or not line.typed(at).isalpha():
            return 0
        if is_suffix(line, at + 1) and line.typed(at + 1) not in EVERYDAY_SUFFIXES:
            return with_direction(line, at + 2)
    return 0


def _is_in_a_phrase(line: Line, at: int, within: range) -> bool:
    """Whether a word is in a phrase of trouble of several words, all of them within a stretch."""
    return any(at in phrase and phrase[0] in within and phrase[-1] in within for phrase in line.trouble_phrases)


def _without_the_nature(line: Line, words: range, place: Location) -> Location:
    """No cut splits a phrase such as "in high water", or leaves "car vs" without its object."""
    first = place.start
    if line.typed(first + 1) == "st" and (first in line.trouble or line.typed(first) == "road") and first > words.start:
        end = _short_suffix_end(line, first + 2)  # "fire alarm St Marys Rd"
        if 0 < end <= words.stop and is_name(line, first + 2):
            return Location(place.kind, first + 1, min(words.stop, max(place.end, with_details(line, end))))
    if first == words.start or line.breaks(first) or first in line.in_names:
        return place
    if line.is_capitalized(first) or line.says(first, "name-opener"):
        return place
    ends = [phrase.stop for phrase in line.trouble_phrases if phrase.start < first < phrase.stop < place.end]
    is_the_only_small_one = line.is_capitalized(first + 1) and line.text[line.tokens[first].start].islower()
    if line.word(first - 1) in _NEEDS_AN_OBJECT or (is_the_only_small_one and is_proper(line, first + 1)):
        ends += [first + 1] if first in line.trouble or line.word(first - 1) == "in" else []
    rest = _rest(line, place, max(ends)) if ends else None
    return rest or place


def _rest(line: Line, place: Location, start: int) -> Location | None:
    """What is left of an address without its first words, if that is an address too."""
    if line.typed(start) in (*AT, "on"):
        start += 1
    elif is_suffix(line, start) and not 0 < _short_suffix_end(line, start) <= place.end:
        return None
    if start >= place.end or line.typed(start) in ("and", "/"):
        return None
    found = best_location(line, start, place.end)
    if found is None and not _short_suffix_end(line, start):
        return None
    return Location(found.kind if found else place.kind, start, place.end)


def _longer(line: Line, words: range, place: Location) -> list[Location]:
    """The cuts, if words before an unlisted street may be the start of its name."""
    first = place.start
    is_a_building = place.kind is Kind.LANDMARK and not is_suffix(line, first + 1)
    if is_a_building or route_end(line, first) or is_direction(line, first):
        return []
    start = first
    while start > max(words.start, first - _MOST_WORDS + 1) and _may_lead(line, start - 1, words):
        start -= 1
        if start in line.trouble or line.typed(start) in _DESCRIBES_A_NAME:
            break
    if start == first or _is_a_listed_street(line, place):
        return []
    is_numbered = start > words.start and line.is_digits(start - 1) and len(line.typed(start - 1)) > 1
    if is_numbered and not line.breaks(start):
        return [Location(Kind.HOUSE, start - 1, place.end), place]
    others = [at for at in words if not start <= at < place.end]
    if not line.has_trouble(others) and not (others and line.typed(start) in _DESCRIBES_A_NAME):
        return []
    if _is_surely_longer(line, words, place, start):
        return [_from(place, start)]
    return [_from(place, start), place]


def _is_surely_longer(line: Line, words: range, place: Location, start: int) -> bool:
    first = place.start
    if _follows_its_nature(line, start, words) or (line.typed(first) == "tree" and is_suffix(line, first + 1)):
        return True
    if start > words.start:
        is_a_name = line.is_unknown(start) or line.says(start, "name-opener")
        is_plain = is_a_name and is_a_rare_suffix(line, first) and start - 1 in line.trouble  # "Jones Bridge Rd"
        return bool(line.is_capitalized(start) or is_plain) and start not in line.trouble
    if line.typed(place.end) == "for":  # "Fire Tower Rd for a gas leak"
        return True
    is_one_name = _is_seldom_a_whole_name(line, first) and not line.is_unknown(start)
    is_one_name = is_one_name and (is_often_in_names(line, start) or line.typed(start) in _LEADS)
    has_a_nature = line.board.triage.rank(line.words(place.end, words.stop)).call_type
    return (is_one_name or first > start + 1) and bool(has_a_nature) and line.typed(start) not in _GRAVE_ALONE


def _follows_its_nature(line: Line, at: int, words: range) -> bool:
    """Whether what is wrong has been said, and a comma or "at" sets this word off from it."""
    return (line.breaks(at) or line.typed(at - 1) == "at") and line.has_trouble(range(words.start, at))


def _may_lead(line: Line, at: int, words: range) -> bool:
    """Whether a word that the nature can do without could come before the next in a street's name."""
    typed = line.typed(at)
    if line.breaks(at + 1) or (line.is_capitalized(at + 1) and line.text[line.tokens[at].start].islower()):
        return False
    is_before_half_a_name = _is_seldom_a_whole_name(line, at + 1)
    if (typed, line.typed(at + 1)) in _ALWAYS_IN_DOUBT:
        return True
    if line.typed(at + 1) == "tree" and (is_often_in_names(line, at) or typed in _OPENS_A_NAME_TOO):
        return True
    if typed in _DESCRIBES_A_NAME and typed != "burning" and is_before_half_a_name:
        return True
    if line.is_capitalized(at) and line.is_capitalized(at + 1) and line.has_trouble(range(words.start, at)):
        return True
    is_an_object = line.means(at - 1, "link", "filler") and line.typed(at - 1) not in AT
    if is_before_half_a_name and typed in _ENDS_A_NATURE_TOO and at - 1 > words.start:
        return True
    if _ends_the_nature(line, at) or is_an_object or line.typed(at - 1) in _NEEDS_AN_OBJECT:
        return False
    if typed in _DESCRIBES_A_NAME:
        return not line.says(at + 1, "street") or is_before_half_a_name
    if typed in _OPENS_A_NAME_TOO:
        return is_before_half_a_name
    if len(typed) == 1:  # an initial
        return typed.isalpha() and typed != "a" and at > words.start and _is_a_strange_word(line, at - 1)
    if is_before_half_a_name and _is_spare(line, at, words):
        return True
    if line.says(at, "name-word", "name-opener") or (line.says(at, "street") and is_before_half_a_name):
        return is_before_half_a_name or at not in line.trouble
    if at in line.trouble or is_a_verb(line, at) or not is_name(line, at) or line.phrase(at)[0]:
        return False
    is_a_given_name = len(line.typed(at + 1)) == 1 or (len(typed) > 2 and at - 1 in line.trouble)
    return _is_a_strange_word(line, at) and (is_a_given_name or len(typed) > _LONGEST_ABBREVIATION)


def _is_spare(line: Line, at: int, words: range) -> bool:
    """Whether a word is neither a small one nor one that the nature needs."""
    if not line.typed(at).isalpha() or line.says(at, "link", "filler", "joiner", "denial", "counted"):
        return False
    if _follows_its_nature(line, at, words):
        return not is_a_verb(line, at)
    return at not in line.trouble and is_name(line, at) and not is_a_verb(line, at) and len(line.typed(at)) > 3


def _is_seldom_a_whole_name(line: Line, at: int) -> bool:
    """As Tower, Creek and House are. Oak and Kessler need no word before them."""
    is_a_thing = line.says(at, "name-word", "landmark", "singular", "water") or is_a_rare_suffix(line, at)
    return bool(is_a_thing or line.typed(at) in ("house", "plant")) and is_suffix(line, at + 1)


def _ends_the_nature(line: Line, at: int) -> bool:
    """As "fire" does in "house fire". In "flooded basement fire" an earlier phrase has taken the word before it."""
    ends = {phrase[-1] for phrase in line.trouble_phrases}
    return any(phrase[-1] == at and phrase[0] not in ends for phrase in line.trouble_phrases)


def _is_a_strange_word(line: Line, at: int) -> bool:
    return line.is_unknown(at) or at in line.harmless


def _is_a_listed_street(line: Line, place: Location) -> bool:
    suffix = next((at for at in range(place.start + 1, place.end) if is_suffix(line, at)), place.end - 1)
    return line.board.places.is_street(line.words(place.start, suffix + 1))


def _shorter(line: Line, words: range, place: Location) -> list[Location]:
    """The cuts, if the first word of an unlisted street may be what is wrong there, or a part of that."""
    first = place.start
    if first in line.in_names or route_end(line, first) or is_direction(line, first) or line.typed(first - 1) in AT:
        return []
    if line.typed(first + 1) in AT or line.says(first, "name-opener", "street-opener"):
        return []
    is_all_the_nature = first == words.start and _is_an_abbreviation(line, first)
    lacks_its_noun = first == words.start + 1 and line.typed(first - 1) in _NEEDS_A_NOUN and not line.breaks(first)
    is_all_the_nature = is_all_the_nature or (lacks_its_noun and not line.is_capitalized(first))
    if not is_all_the_nature and not _makes_it_graver(line, words, place):
        return []
    rest = _rest(line, place, first + 1)
    if rest is None or _is_a_listed_street(line, place) or is_listed(line, first, first + 2):
        return []
    return [rest, place]


def _is_an_abbreviation(line: Line, at: int) -> bool:
    written = line.words(at, at + 1)
    if is_often_in_names(line, at) or len(written) > _LONGEST_ABBREVIATION or written.istitle():
        return False
    stands_out = written.isupper() and not line.text.isupper()
    return stands_out or len(written) < _LONGEST_ABBREVIATION


def _makes_it_graver(line: Line, words: range, place: Location) -> bool:
    """Whether the call would rank higher with the address's first word."""
    if place.start not in line.trouble or line.is_capitalized(place.start) or line.breaks(place.start):
        return False
    after = [line.words(place.end, words.stop)]
    with_it = line.board.triage.rank(line.words(words.start, place.start + 1), after)
    without = line.board.triage.rank(line.words(words.start, place.start), after)
    return place.start > words.start and bool(with_it.call_type) and with_it.priority.outranks(without.priority)
