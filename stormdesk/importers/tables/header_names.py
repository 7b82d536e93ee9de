"""Scoring how well a header names a field, from 0 to 100. The names themselves are in resources/columns.toml."""

import re
import unicodedata
from functools import cache, lru_cache

from msgspec import Struct
from rapidfuzz import process
from rapidfuzz.distance import OSA

from stormdesk.system.bundled import bundled
from stormdesk.system.tomlfile import read_toml, typed

SURE = 80  # the least score of one of a field's own names
LIKELY = 50  # the least score of one of its loose names
POSSIBLE = 30  # the least score of one of its own names among other words

# The first name in a list scores 20 above the least, and the last about 5 above it.
_FIRST_NAME_BONUS = 20
_LIST_SPREAD = 15

# What a header loses for each way that it differs from a name.
_SUFFIX_COST = 1  # "Time (local)", "Time.1"
_PADDING_COST = 2  # "Call Received Time", and a little more for each letter of the padding
_PREFIX_COST = 8  # "location.address"
_SLIP_COST = 12  # "Adddress"

_SHORTEST_WITH_A_SLIP = 7  # one changed letter makes a shorter name into another word
_SHORTEST_RUN_TOGETHER = 8  # a shorter name turns up by chance inside other words
_LONGEST_HEADER = 60


class FieldNames(Struct, frozen=True):
    """The headers that one field goes by."""

    names: tuple[str, ...] = ()
    loose: tuple[str, ...] = ()  # these often mean something else
    padding: str = ""  # which list of words may surround a name
    unless: tuple[str, ...] = ()  # a header with one of these words is never this field


class HeaderNames(Struct, frozen=True):
    """The contents of resources/columns.toml."""

    padding: dict[str, tuple[str, ...]]
    words: dict[str, tuple[str, ...]]
    calls: dict[str, FieldNames]
    units: dict[str, FieldNames]
    recipients: dict[str, FieldNames]  # in lists of hospitals, contacts and units alike
    boxes: dict[str, FieldNames]
    call_types: dict[str, FieldNames]
    timers: dict[str, FieldNames]
    rates: dict[str, FieldNames]


@cache
def vocabulary() -> HeaderNames:
    path = bundled("resources", "columns.toml")
    return typed(read_toml(path), HeaderNames, path)


@cache
def word_finder(list_name: str) -> re.Pattern[str]:
    """A pattern that finds any word of one of the lists under [words], or its plural."""
    words = "|".join(map(re.escape, vocabulary().words[list_name]))
    return re.compile(rf"\b(?:{words})s?\b", re.IGNORECASE)


def header_words(header: str) -> list[str]:
    """The words and numbers of a header, in lower case and without accents. "unitID#" is unit, id, number."""
    decomposed = unicodedata.normalize("NFKD", header[:200].replace("#", " number "))
    unaccented = "".join(letter for letter in decomposed if not unicodedata.combining(letter))
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", unaccented)
    return re.findall(r"[^\W\d_]+|\d+", spaced.casefold())


@lru_cache(maxsize=8192)
def squashed(header: str) -> str:
    """The header without case, accents, spaces or punctuation."""
    return "".join(header_words(header))


@lru_cache(maxsize=16384)
def name_score(header: str, field: FieldNames) -> float:
    """0 if the header does not name the field. Earlier names in a list score higher."""
    spaced = f" {' '.join(header_words(header))} "
    if any(_is_within(word, spaced) for word in field.unless):
        return 0

    without_suffix = re.sub(r"\s*[(\[].*[)\]]$|\.\d$", "", header)
    without_prefix = without_suffix.rpartition(".")[2]
    best = max(
        _whole_name_score(squashed(header), field),
        _whole_name_score(squashed(without_suffix), field) - _SUFFIX_COST,
        _whole_name_score(squashed(without_prefix), field) - _PREFIX_COST,
    )
    if best > 0:
        return best
    return _slip_score(without_suffix, field) or _among_words_score(spaced, field)


def _slip_score(header: str, field: FieldNames) -> float:
    """The score of a header that is one typing slip from a name, and is not itself the name of any field."""
    key = squashed(header)
    if len(key) < _SHORTEST_WITH_A_SLIP or is_known_header(header):
        return 0
    scores = _name_scores(field)
    nearest = process.extractOne(key, list(scores), scorer=OSA.distance, score_cutoff=1)
    if nearest is None:
        return 0
    name = nearest[0]
    if name[0] != key[0]:
        return 0
    return scores[name] - _SLIP_COST


def _among_words_score(spaced: str, field: FieldNames) -> float:
    for name in field.names:
        if _is_within(name, spaced):
            return POSSIBLE + _name_scores(field)[squashed(name)] / 10
    return 0


def _is_within(name: str, spaced: str) -> bool:
    """Whether a name is among a header's words. A header in capitals may not show where its words start."""
    key = squashed(name)
    if f" {name} " in spaced or f" {key} " in spaced:
        return True
    return len(key) >= _SHORTEST_RUN_TOGETHER and key in spaced.replace(" ", "")


def is_known_header(text: str) -> bool:
    """Whether this could be the header of a field of calls, units or boxes."""
    if len(text) > _LONGEST_HEADER:
        return False
    key = squashed(text)
    return bool(key) and _is_known_key(key)


@lru_cache(maxsize=8192)
def _is_known_key(key: str) -> bool:
    known = vocabulary()
    # The names of the other fields, such as ALS and High hazard, are as often values as headers.
    units = (known.units[field] for field in ("name", "type", "station", "lat", "lon", "point", "status"))
    boxes = (known.boxes[field] for field in ("number", "units", "addresses"))
    rates = (known.units[field] for field in ("rate", "cost_code"))
    return any(_whole_name_score(key, field) for field in (*known.calls.values(), *units, *boxes, *rates))


def _whole_name_score(key: str, field: FieldNames) -> float:
    """The score of a squashed header that is one of the field's names, with nothing but padding around it."""
    scores = _name_scores(field)
    if key in scores:
        return scores[key]
    if not field.padding or len(key) > _LONGEST_HEADER:
        return 0
    found = _padded_name(field).fullmatch(key)
    if not found:
        return 0
    padding_letters = len(key) - len(found["name"])
    return scores[found["name"]] - _PADDING_COST - padding_letters / 20


@cache
def _name_scores(field: FieldNames) -> dict[str, float]:
    """The score of each of the field's names, squashed."""
    scores = {}
    for names, least in ((field.loose, LIKELY), (field.names, SURE)):
        for place, name in enumerate(names):
            scores[squashed(name)] = least + _FIRST_NAME_BONUS - _LIST_SPREAD * place / len(names)
    return scores


@cache
def _padded_name(field: FieldNames) -> re.Pattern[str]:
    padding = "|".join(vocabulary().padding[field.padding])
    names = "|".join(sorted(_name_scores(field), key=len, reverse=True))
    return re.compile(f"(?:{padding}){{0,4}}?(?P<name>{names})(?:{padding}){{0,4}}")
