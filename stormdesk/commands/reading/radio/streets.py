"""Where the name of a street ends. Each function gives the position after the name that begins here, or 0.

A suffix ends most names. One without a suffix goes on until a word that is known to be something else. Capitals, the
open calls and the address book settle the words that could be either, and `may_go_on` tells of those that are left.
"""

from stormdesk.commands.reading.radio.line import Line, once_a_position
from stormdesk.commands.reading.radio.name_words import (
    AT,
    EVERYDAY_SUFFIXES,
    NEAR,
    ORDINAL,
    SELDOM_SUFFIXES,
    is_a_rare_suffix,
    is_a_verb,
    is_bound,
    is_direction,
    is_listed,
    is_name,
    is_often_in_names,
    is_plain_name,
    is_proper,
    is_suffix,
    with_direction,
)
from stormdesk.commands.reading.radio.routes import marker_end, route_end
from stormdesk.model.calls.address_words import DIRECTIONS, SPELLINGS, SUFFIXES
from stormdesk.model.policy.radio import ACTIONS

_FINAL_SUFFIXES = ("st", "ave", "rd", "dr", "blvd", "ln")
_AFTER_A_SUFFIX = ("ext", "extension", "extn", "bypass", "connector", "cutoff", "spur", "business")
_TAKES_AN_OBJECT = ("vs", "versus", "v", "hit", "struck")
_PARTICLES = ("down", "out", "off", "over", "up", "away", "through", "thru", "across", "under", "it", "on", "into")
_MEASURES = ("degrees", "mph", "percent", "inches", "feet", "gallons", "ppm")
_MOST_NAME_WORDS = 5


def street_end(line: Line, at: int) -> int:
    """For a place where a street is expected, such as after "and"."""
    return route_end(line, at) or suffixed_end(line, at, is_expected=True) or bare_end(line, at)


def suffixed_end(line: Line, start: int, is_expected: bool = False) -> int:
    first = start
    if is_direction(line, start) and not is_suffix(line, start + 1):
        first += 1
    for suffix in range(first + 1, first + _MOST_NAME_WORDS + 1):
        if line.breaks(suffix) or route_end(line, suffix):
            return 0
        if is_suffix(line, suffix):
            if not _is_street_name(line, first, suffix, is_expected):
                return 0
            return with_direction(line, _last_suffix(line, suffix) + 1)
    return 0


def _last_suffix(line: Line, suffix: int) -> int:
    """As in "Park Place Dr" and "Main St Ext", but not in "Main St road closed"."""
    after = suffix + 1
    is_final = SUFFIXES[line.typed(suffix)] in _FINAL_SUFFIXES
    if is_suffix(line, after) and not route_end(line, after) and not line.means(after, *ACTIONS):
        is_short = line.typed(after) not in EVERYDAY_SUFFIXES
        if not is_final or (line.breaks(after + 1) and is_short) or line.is_capitalized(after):
            return after
    if line.typed(after) in _AFTER_A_SUFFIX and not line.breaks(after):
        is_a_noun = line.typed(after) in ("extension", "business") and not line.is_capitalized(after)
        return suffix if is_a_noun and not line.breaks(after + 1) else after
    return suffix


def _is_street_name(line: Line, start: int, suffix: int, is_expected: bool) -> bool:
    names = range(start, suffix)
    if line.in_names.issuperset(names):
        return True
    is_short = line.typed(suffix) not in EVERYDAY_SUFFIXES
    follows_a_number = is_expected and line.is_digits(start - 1)
    if len(names) == 1:
        if line.typed(start) in ("rd", "ave", "blvd", "ln"):  # "Elm Rd road is blocked"
            return False
        is_small_word = line.means(start, "link", "filler", "joiner", "trouble") and len(line.typed(start)) > 1
        if is_short and not is_small_word and not line.is_digits(start):  # hardly any word but a name comes before "st"
            is_marked = is_expected or line.typed(start - 1) in (*AT, "on") or line.is_capitalized(start)
            is_what_is_wrong = start in line.trouble and not is_marked and not is_often_in_names(line, start)
            if is_what_is_wrong and line.has_trouble(range(start)):
                return not (line.typed(suffix) == "st" and is_proper(line, suffix + 1))  # "alarm St Marys"
            return not is_what_is_wrong and line.typed(start) not in _PARTICLES
        if line.is_capitalized(start) or (follows_a_number and line.word(start) in ("fire", "mayday", "county")):
            return not is_small_word
        return is_name(line, start) and (start not in line.trouble or is_often_in_names(line, start))
    if line.typed(start).isalpha() and not line.means(start, "link", "filler") and is_listed(line, start, suffix + 1):
        return True
    is_a_number = line.number(start) is not None and not line.is_digits(start)
    if is_a_number and not line.means(start + 1, "counted") and all(is_proper(line, at) for at in names[1:]):
        return is_often_in_names(line, start + 1) or line.typed(start + 1) == "mile"  # Seven Lakes Dr
    if line.typed(start - 1) in _TAKES_AN_OBJECT:  # "car vs elk"
        return False
    has_other_trouble = line.has_trouble(range(start)) or line.has_trouble(range(suffix + 1, line.size))
    if all(map(line.is_capitalized, names)):
        return has_other_trouble or not line.has_trouble(names)
    if follows_a_number:
        return _is_name_of_a_houses_street(line, names, is_short, has_other_trouble)
    if line.is_capitalized(suffix - 1) and start > 0 and not line.says(start, "name-opener"):
        return False
    if not all(is_name(line, at) or line.says(at, "name-opener") for at in names) or line.says(start, "counted"):
        return bool(line.says(start, "name-opener")) and all(is_proper(line, at) for at in names[1:])
    is_led = is_expected or line.typed(start - 1) in (*AT, "on", "and") or start == 0 or line.breaks(start)
    if line.has_trouble(names):
        is_apart = is_led or (start - 1 in line.trouble and not line.means(start - 1, "link"))
        is_a_name = all(at not in line.trouble or is_often_in_names(line, at) for at in names)
        return is_apart and is_a_name and has_other_trouble
    if all(is_proper(line, at) or line.says(at, "name-opener") for at in names[:-1]):
        return has_other_trouble or is_led or len(names) == 2
    return (is_led and (start > 0 or len(names) == 2)) or (start - 1 in line.trouble and is_short and is_led)


def _is_name_of_a_houses_street(line: Line, names: range, is_short: bool, has_other_trouble: bool) -> bool:
    """Between a house's number and a suffix nearly any words are a name, as in "14 Broken Arrow Dr"."""
    number = names.start - 1
    may_count = (line.number(number) or 0) < 10 or bool(line.op.numbered(line.typed(number)))
    may_count = may_count or (line.is_capitalized(names[-1]) and not line.is_capitalized(names.start))
    may_count = may_count or line.typed(names.start) in _MEASURES
    if line.says(names.start, "counted") and may_count and not line.says(names.start, "name-opener"):
        return False
    if all(is_name(line, at) or line.says(at, "name-opener") or is_often_in_names(line, at) for at in names):
        ends_in_trouble = names[-1] in line.trouble and not is_short and not is_often_in_names(line, names[-1])
        return not line.has_trouble(names) or (has_other_trouble and not ends_in_trouble)
    has_a_small_word = any(line.means(at, "link", "joiner", "filler") or line.typed(at) in _PARTICLES for at in names)
    is_in_words = all(line.typed(at).isalpha() for at in names)
    if has_a_small_word or not is_in_words or not has_other_trouble or len(names) > 3:
        return False
    return (is_short or not line.has_trouble(names)) and (not may_count or line.has_trouble(range(number)))


@once_a_position
def bare_end(line: Line, start: int) -> int:
    first = start
    if is_direction(line, start) and not line.breaks(start + 1) and is_name(line, start + 1):
        first += 1
    if not line.typed(first)[:1].isalnum() or line.is_digits(first):
        return 0
    end = prefixed_end(line, first) or _listed_end(line, first) or _first_word_end(line, first)
    if not end:
        return 0
    is_expected = line.is_digits(start - 1) or line.typed(start - 1) in (*AT, "on", "and", "/", "x", "of")
    if line.typed(end) in ("de", "del", "du", "des") and not line.breaks(end):  # Vista del Monte
        end = _first_word_end(line, end) or end
    if is_expected or end > first + 1 or is_proper(line, first):
        while end < first + _MOST_NAME_WORDS and _goes_on(line, start, end):
            end += 1
    if line.breaks(end + 1) or len(line.typed(end)) == 2:
        return with_direction(line, end)
    return end


def numbered_road_end(line: Line, at: int) -> int:
    """A highway that goes by its number alone, as in "101 northbound", "the 405" or "on 9 at mile 14"."""
    number = at + 1 if is_bound(line, at) else at
    if not line.is_digits(number):
        return 0
    end = with_direction(line, number + 1)
    if line.typed(end) == "mile" and is_suffix(line, end + 1):
        return end + 2
    if number > at or is_bound(line, number + 1) or line.typed(number + 2) == "bound":
        return end
    if marker_end(line, end) or (line.typed(end) in NEAR and marker_end(line, end + 1)):
        return end
    is_crossed = line.typed(end) in ("and", "/") and not line.is_digits(end + 1) and line.has_trouble(range(at))
    opens_the_line = at == 0 and line.typed(end) in ("at", "and") and not line.op.numbered(line.typed(at))
    is_crossed = is_crossed or (opens_the_line and len(line.typed(at)) < 4 and not line.units_numbered(line.number(at)))
    if (
        is_crossed
        and not line.is_digits(end + 1)
        and (suffixed_end(line, end + 1, is_expected=True) or line.is_capitalized(end + 1))
    ):
        return end
    is_led = line.typed(at - 1) in ("on", "the") and not line.op.numbered(line.typed(at))
    if is_led and line.has_trouble(range(at)) and (line.breaks(end) or line.typed(end) in NEAR or end > number + 1):
        return end if line.typed(at - 1) == "the" or line.typed(end) in NEAR else 0
    return 0


def prefixed_end(line: Line, start: int) -> int:
    """A street whose type comes first: Avenue J, Calle 8, Rue de la Paix, Avenue of the Oaks."""
    at = line.says(start, "street-opener")
    if not at or line.breaks(at):
        return 0
    if line.typed(start) in SUFFIXES:
        if is_name(line, start - 1) and start - 1 not in line.trouble and not is_direction(line, start - 1):
            return 0
        if line.typed(at) == "of":
            at += 2 if line.typed(at + 1) == "the" else 1
            return at + 1 if is_name(line, at) else 0
        is_a_letter = len(line.typed(at)) == 1 and line.typed(at).isalpha()
        is_a_number = line.is_digits(at) and not line.means(at + 1, "counted")
        return at + 1 if is_a_letter or is_a_number else 0
    while line.says(at, "name-opener") and not line.breaks(at + 1) and is_name(line, at + 1):
        at += 1
    is_named = is_name(line, at) and line.typed(at) not in ("radio", "phone")  # "via radio"
    return at + 1 if is_named or line.is_digits(at) else 0


def _listed_end(line: Line, first: int) -> int:
    if not is_name(line, first) and not line.says(first, "name-opener", "name-word"):
        return 0
    for end in range(min(first + _MOST_NAME_WORDS - 1, line.next_break(first)), first + 1, -1):
        could_end = is_name(line, end - 1) or line.typed(end - 1) in SPELLINGS
        if could_end and is_listed(line, first, end):
            return end
    return 0


def _first_word_end(line: Line, first: int) -> int:
    at = first
    while line.says(at, "name-opener") and not line.breaks(at + 1):
        at += 1
    if at > first and (is_plain_name(line, at) or is_often_in_names(line, at)):
        return at + 1
    if is_plain_name(line, first):
        return first + 1
    # "Deer" and "Fire" are what is wrong, unless more of a name follows them.
    is_marked = line.is_digits(first - 1) or line.typed(first - 1) in (*AT, "on", "and")
    is_a_houses = line.is_digits(first - 1) and not line.op.numbered(line.typed(first - 1))
    could_be_one = is_name(line, first) and not line.means(first, "counted") and is_a_rare_suffix(line, first + 1)
    if is_a_houses and line.typed(first) == "the" and is_often_in_names(line, first + 1):
        return first + 2
    if line.is_capitalized(first) or (is_marked and ((could_be_one and is_a_houses) or line.says(first, "name-word"))):
        goes_on = line.is_capitalized(first + 1) or is_often_in_names(line, first + 1)
        if goes_on and not line.breaks(first + 1) and _has_trouble_outside(line, first, first + 2):
            return first + 2 if not line.means(first, *ACTIONS) or is_marked else 0
    return 0


def _goes_on(line: Line, start: int, at: int) -> bool:
    """Whether a word is surely more of the name that begins at `start`."""
    if not _could_go_on(line, start, at):
        return False
    is_last = line.breaks(at + 1) or line.typed(at + 1) in ("and", "/", "near", "apt")
    follows_its_nature = line.has_trouble(range(start))
    is_what_is_there = line.typed(at + 1) == "in" and line.says(at + 1, "trouble") and not follows_its_nature
    if is_what_is_there and not is_a_rare_suffix(line, at):  # "4th cow in the road"
        return False
    if line.is_capitalized(at) and line.is_capitalized(at - 1):
        begins_a_remark = line.means(at, "counted") and not is_last and not line.is_capitalized(at + 1)
        begins_the_nature = at in line.trouble and not follows_its_nature and not is_often_in_names(line, at)
        return not begins_a_remark and not begins_the_nature
    if line.typed(at) in SELDOM_SUFFIXES:
        return is_last or not (line.typed(at + 1) in _PARTICLES or line.typed(at) == "close")
    if not is_often_in_names(line, at):
        is_like_the_rest = is_proper(line, at) and not line.is_capitalized(at - 1)
        return is_like_the_rest and (is_last or follows_its_nature) and not is_listed(line, start, at)
    if is_last:
        return True
    if line.is_capitalized(at - 1) and line.typed(at) not in SPELLINGS:
        return False
    if at in line.trouble or line.means(at, "counted"):
        return follows_its_nature and bool(line.means(at + 1, "denial")) and not line.means(at, "counted")
    return not _begins_a_phrase(line, at)


def _could_go_on(line: Line, start: int, at: int) -> bool:
    typed = line.typed(at)
    if line.breaks(at) or not typed.isalpha() or line.number(at) is not None or line.typed(at) in DIRECTIONS:
        return False
    if line.units_numbered(line.number(at + 1)) and not line.says(at + 2, "counted"):  # "squad 5"
        return False
    if typed in SELDOM_SUFFIXES:
        return not line.is_digits(at + 1) or typed != "close"
    if line.means(at, *ACTIONS) and not line.is_capitalized(at):
        return False
    if line.phrase(at)[1] > at + 1 or not (is_name(line, at) or line.says(at, "name-word")):
        return False
    return at not in line.trouble or _has_trouble_outside(line, start, at + 1)


def _begins_a_phrase(line: Line, at: int) -> bool:
    """As the last word of "88 Winslow maple down" or "88 Winslow light pole" does."""
    is_a_thing = line.says(at, "street") and line.typed(at) not in SPELLINGS
    if line.typed(at + 1) in _PARTICLES or line.typed(at + 1) in ("is", "has"):
        return bool(is_a_thing) or not line.is_unknown(at)
    return bool(is_a_thing) and at + 1 in line.trouble


def may_go_on(line: Line, start: int, end: int) -> bool:
    """Whether the word after an address may be the rest of its street's name, though that is not sure."""
    is_whole = line.typed(end - 1) in (*SUFFIXES, *DIRECTIONS) or not line.typed(end - 1).isalpha()
    if is_whole or not _could_go_on(line, start, end) or is_a_verb(line, end) or line.typed(end + 1) in _PARTICLES:
        return False
    first = next(at for at in range(start, end) if not line.is_digits(at))
    if is_listed(line, first, end) or (line.is_capitalized(end - 1) and line.typed(end) not in SPELLINGS):
        return False
    if is_often_in_names(line, end):
        if line.has_trouble(range(start)):
            return line.typed(end) in SPELLINGS and not line.means(end, "counted")
        return line.typed(end) in SPELLINGS or end not in line.trouble
    if line.is_unknown(end):
        return not line.board.triage.rank(line.typed(end)).call_type
    return line.breaks(end + 1) and end not in line.trouble and not line.phrase(end)[0]


def may_begin_earlier(line: Line, start: int) -> bool:
    """Whether the word before a street's name may be the start of it, and not the end of what is wrong."""
    before = start - 1
    has_a_digit = line.typed(before)[-1:].isdigit()
    if has_a_digit and not line.breaks(start) and line.has_trouble(range(before)):
        return line.typed(start).isalpha() and not route_end(line, start) and not route_end(line, before - 1)
    if line.breaks(start) or not line.typed(start).isalpha() or route_end(line, start) or before in line.trouble:
        return False
    is_a_name = is_proper(line, before) and not line.means(before - 1, "link", "filler", "not-a-name")
    return is_a_name and line.has_trouble(range(before)) and line.is_capitalized(before) == line.is_capitalized(start)


def _has_trouble_outside(line: Line, start: int, end: int) -> bool:
    return any(not start <= at < end for at in line.trouble)


def is_known(line: Line, start: int, end: int) -> bool:
    """Whether some words are surely a street, though they have no suffix."""
    is_common = line.says(end - 1, "street") or ORDINAL.fullmatch(line.typed(end - 1))
    has_a_rare_suffix = end > start + 1 and is_a_rare_suffix(line, end - 1)
    return bool(is_common or has_a_rare_suffix or prefixed_end(line, start)) or is_listed(line, start, end)
