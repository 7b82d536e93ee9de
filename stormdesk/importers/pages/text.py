"""The text of a dispatch page, as the parts of a new call."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache

from stormdesk.importers.tables.cells import point_from, point_in, value_or_blank
from stormdesk.importers.tables.header_names import squashed, vocabulary, word_finder
from stormdesk.model.region.places import Point

_EDGES = " \t\r\n,;|*"
_PHONE = re.compile(r"(?<!\d)(?:\+?1[ .-]?)?(?:\(\d{3}\) ?|\d{3}[ .-]?)?\d{3}[ .-]?\d{4}(?!\d)")
_CAD_NUMBER = re.compile(r"#?[A-Za-z]{0,5}-?(?:\d{2,4}-)?\d{5,}\b")
_UNKNOWN_LABEL = re.compile(r"[ \t]*\n\s*[A-Za-z][A-Za-z#/ ]{1,30}:\s")
_ONE_WORD = ("cad_id", "lat", "lon")


@dataclass(frozen=True)
class DispatchPage:
    nature: str = ""
    address: str = ""
    cad_id: str = ""
    cad_priority: str = ""
    caller: str = ""
    phone: str = ""
    note: str = ""
    point: Point | None = None


def read_page(text: str) -> DispatchPage | None:
    """None unless the text has at least two labels, one of them for the call's type or address."""
    parts = list(_parts(text.replace("\xa0", " ").replace("\r\n", "\n").replace("\r", "\n")))
    labeled = [field for field, name, _ in parts if name]
    if len(labeled) < 2 or not {"nature", "address", "loose_nature", "place"} & set(labeled):
        return None
    found: dict[str, str] = {}
    rest: list[tuple[str, str]] = []
    for field, name, value in _promoted(parts):
        if field in found or field in ("note", "other", "place", "loose_nature"):
            rest.append(("" if field == "note" else name, value))
        else:
            found[field], more = _split(field, value)
            rest.append(("", more))
    point = point_from(found.get("lat", ""), found.get("lon", ""))
    if point is None:
        rest += [(name, found[field]) for field, name in (("lat", "Lat"), ("lon", "Lon")) if field in found]
    if "phone" not in found and (number := _PHONE.search(found.get("caller", ""))):
        found |= {"phone": number[0], "caller": found["caller"].replace(number[0], "").strip(_EDGES + "-/")}
    note = "; ".join(f"{name}: {value}" if name else value for name, value in rest if value)
    fields = {field: value for field, value in found.items() if field not in ("lat", "lon")}
    return DispatchPage(**fields, note=note, point=point or point_in(text))


def _promoted(parts: list[tuple[str, str, str]]) -> list[tuple[str, str, str]]:
    """The parts that say something. A place name serves as the address, and a code as the type, for want of better."""
    parts = [(_meant(field, value), name, value) for field, name, value in parts if value_or_blank(value)]
    fields = {field for field, _, _ in parts}
    if parts and not parts[0][1] and not fields & {"nature", "loose_nature"} and _says_what(parts[0][2]):
        parts[0] = ("nature", "", parts[0][2])
    stand_ins = {
        spare: field for spare, field in (("place", "address"), ("loose_nature", "nature")) if field not in fields
    }
    return [(stand_ins.get(field, field), name, value) for field, name, value in parts]


def _says_what(opening: str) -> bool:
    """A page may open with the type and no label, or with the name of the agency."""
    words = {word.lower() for word in word_finder("nature").findall(opening)}
    return "\n" not in opening and bool(words - {"fire", "ems", "rescue", "co"})


def _meant(field: str, value: str) -> str:
    """After "Call:" or "Incident:" some systems put the type and others the number."""
    return "cad_id" if field in ("nature", "loose_nature") and _CAD_NUMBER.match(value) else field


def _split(field: str, value: str) -> tuple[str, str]:
    """A field's value, and whatever follows it that belongs in the note."""
    if field == "phone" and (number := _PHONE.match(value)):
        return number[0], value[number.end() :].strip(_EDGES)
    first, *more = re.split(r"[\s;|]+" if field in _ONE_WORD else r"\s*[\n;|]\s*", value, maxsplit=1)
    return " ".join(first.split()).strip(_EDGES), "".join(more)


def _parts(text: str) -> Iterator[tuple[str, str, str]]:
    """The field, label and value of each part, starting with whatever comes before the first label."""
    field, name, start = "note", "", 0
    for found in _labels().finditer(text):
        yield _part(field, name, text[start : found.start()])
        name, start = " ".join((found[1] or found[2]).split()), found.end()
        field = _fields().get(squashed(name), "other")
    yield _part(field, name, text[start:])


def _part(field: str, name: str, value: str) -> tuple[str, str, str]:
    """An address left empty must not take the next line, whose label is one that is not known."""
    return "note" if field == "address" and _UNKNOWN_LABEL.match(value) else field, name, value.strip(_EDGES)


@cache
def _fields() -> dict[str, str]:
    return {squashed(name): field for field, names in vocabulary().pages.items() for name in names}


@cache
def _labels() -> re.Pattern[str]:
    """A known label anywhere, or Inc # with no colon."""
    names = sorted((name for names in vocabulary().pages.values() for name in names), key=len, reverse=True)
    spelled = {name: r"\.?[ _/-]{0,2}".join(map(re.escape, name.split())) for name in names}
    known, numbered = "|".join(spelled.values()), "|".join(spelled[name] for name in names if name.endswith("#"))
    return re.compile(rf"(?<![^\W_])({known})\.?[ \t]{{0,20}}[:=](?!//)|(?<!\w)({numbered})", re.IGNORECASE)
