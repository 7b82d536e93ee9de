"""How well a header names a field. The names themselves are in resources/columns.toml."""

import re
import unicodedata
from functools import cache, lru_cache

from msgspec import Struct
from rapidfuzz import process
from rapidfuzz.distance import OSA

from stormdesk.system.bundled import bundled
from stormdesk.system.tomlfile import read_toml, typed

SURE, LIKELY, POSSIBLE = 80, 50, 30  # the least score of a field's own name, a loose name, and a name among other words


class FieldNames(Struct, frozen=True):
    names: tuple[str, ...] = ()
    loose: tuple[str, ...] = ()
    padding: str = ""
    unless: tuple[str, ...] = ()


class HeaderNames(Struct, frozen=True):
    padding: dict[str, tuple[str, ...]]
    words: dict[str, tuple[str, ...]]
    calls: dict[str, FieldNames]
    units: dict[str, FieldNames]
    boxes: dict[str, FieldNames]
    call_types: dict[str, FieldNames]
    timers: dict[str, FieldNames]
    pages: dict[str, tuple[str, ...]]


@cache
def vocabulary() -> HeaderNames:
    path = bundled("resources", "columns.toml")
    return typed(read_toml(path), HeaderNames, path)


@cache
def word_finder(kind: str) -> re.Pattern[str]:
    """Finds any of one of the lists under [words]."""
    return re.compile(rf"\b(?:{'|'.join(map(re.escape, vocabulary().words[kind]))})s?\b", re.IGNORECASE)


def header_words(header: str) -> list[str]:
    plain = unicodedata.normalize("NFKD", header[:200].replace("#", " number "))
    plain = "".join(letter for letter in plain if not unicodedata.combining(letter))
    return re.findall(r"[^\W\d_]+|\d+", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", plain).casefold())


@lru_cache(maxsize=8192)
def squashed(header: str) -> str:
    """Without case, accents, spaces or punctuation."""
    return "".join(header_words(header))


@lru_cache(maxsize=16384)
def name_score(header: str, field: FieldNames) -> float:
    """0 if the header does not name the field. Earlier names in a list score higher."""
    bare = re.sub(r"\s*[(\[].*[)\]]$|\.\d$", "", header)
    spaced = f" {' '.join(header_words(header))} "
    if any(_is_within(word, spaced) for word in field.unless):
        return 0
    whole = max(_whole(squashed(header), field), _whole(squashed(bare), field) - 1)
    if (best := max(whole, _whole(squashed(bare.rpartition(".")[2]), field) - 8)) > 0:
        return best
    exact = _exact(field)
    if len(key := squashed(bare)) >= 7 and not is_known_header(bare):
        near = process.extractOne(key, list(exact), scorer=OSA.distance, score_cutoff=1)
        if near and near[0][0] == key[0]:
            return exact[near[0]] - 12
    within = (name for name in field.names if _is_within(name, spaced))
    return next((POSSIBLE + exact[squashed(name)] / 10 for name in within), 0)


def _is_within(name: str, spaced: str) -> bool:
    """A header in capitals may not show where its words start, but only a long name is safe to find there."""
    key = squashed(name)
    return f" {name} " in spaced or f" {key} " in spaced or (len(key) >= 8 and key in spaced.replace(" ", ""))


def is_known_header(header: str) -> bool:
    """Whether this could be the header of some field."""
    key = squashed(header) if len(header) <= 60 else ""
    return bool(key) and _is_known(key)


@lru_cache(maxsize=8192)
def _is_known(key: str) -> bool:
    known = vocabulary()
    # The other names, such as ALS and High hazard, are as often values as headers.
    units = (known.units[field] for field in ("name", "type", "station", "lat", "lon", "point", "status"))
    boxes = (known.boxes[field] for field in ("number", "units", "addresses"))
    return any(_whole(key, field) for field in (*known.calls.values(), *units, *boxes))


def _whole(key: str, field: FieldNames) -> float:
    exact = _exact(field)
    if key in exact:
        return exact[key]
    found = _padded(field).fullmatch(key) if field.padding and len(key) <= 60 else None
    return exact[found[1]] - 2 - (len(key) - len(found[1])) / 20 if found else 0


@cache
def _exact(field: FieldNames) -> dict[str, float]:
    lists = ((field.loose, LIKELY), (field.names, SURE))
    return {squashed(name): least + 20 - 15 * n / len(names) for names, least in lists for n, name in enumerate(names)}


@cache
def _padded(field: FieldNames) -> re.Pattern[str]:
    padding = "|".join(vocabulary().padding[field.padding])
    names = "|".join(sorted(_exact(field), key=len, reverse=True))
    return re.compile(f"(?:{padding}){{0,4}}?({names})(?:{padding}){{0,4}}")
