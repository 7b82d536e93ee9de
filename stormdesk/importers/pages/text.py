"""Reading the text of a dispatch page as the fields of a new call."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache

from msgspec import Struct
from msgspec.structs import replace

from stormdesk.importers.tables.cells import point_from, point_in, value_or_blank
from stormdesk.importers.tables.header_names import squashed, vocabulary, word_finder
from stormdesk.model.region.places import Point

_EDGES = " \t\r\n,;|*"  # stripped from around a value
_PHONE = re.compile(r"(?<!\d)(?:\+?1[ .-]?)?(?:\(\d{3}\) ?|\d{3}[ .-]?)?\d{3}[ .-]?\d{4}(?!\d)")
_CAD_NUMBER = re.compile(r"#?[A-Za-z]{0,5}-?(?:\d{2,4}-)?\d{5,}\b")
_UNKNOWN_LABEL = re.compile(r"[ \t]*\n\s*[A-Za-z][A-Za-z#/ ]{1,30}:\s")
_AGENCY_WORDS = {"fire", "ems", "rescue", "co"}

# The fields are the keys under [pages] in resources/columns.toml.
_NATURE_FIELDS = {"nature", "loose_nature"}
_TELLING_FIELDS = {*_NATURE_FIELDS, "address", "place"}
_FIELDS_FOR_THE_NOTE = ("note", "other", "place", "loose_nature")
_ONE_WORD_FIELDS = ("cad_id", "lat", "lon")
_STAND_INS = {"place": "address", "loose_nature": "nature"}  # each serves for the other, for want of better


@dataclass(frozen=True)
class DispatchPage:
    """What a page says of its call. Whatever has no field of its own is in the note."""

    nature: str = ""
    address: str = ""
    cad_id: str = ""
    cad_priority: str = ""
    caller: str = ""
    phone: str = ""
    note: str = ""
    point: Point | None = None


class _Part(Struct, frozen=True):
    """A label and the text up to the next label."""

    field: str
    label: str  # as the page writes it; empty for the text before the first label
    value: str


def read_page(text: str) -> DispatchPage | None:
    """None unless the text has at least two labels, one of them for the call's type or address."""
    parts = list(_parts(text.replace("\xa0", " ").replace("\r\n", "\n").replace("\r", "\n")))
    labeled = [part.field for part in parts if part.label]
    if len(labeled) < 2 or _TELLING_FIELDS.isdisjoint(labeled):
        return None
    fields, remarks = _fields_and_remarks(_with_fields_settled(parts))

    lat = fields.pop("lat", "")
    lon = fields.pop("lon", "")
    point = point_from(lat, lon)
    if point is None:
        remarks += [f"{label}: {value}" for label, value in (("Lat", lat), ("Lon", lon)) if value]
    phone = _PHONE.search(fields.get("caller", ""))
    if phone and "phone" not in fields:
        fields["phone"] = phone[0]
        fields["caller"] = fields["caller"].replace(phone[0], "").strip(_EDGES + "-/")
    return DispatchPage(**fields, note="; ".join(remarks), point=point or point_in(text))


def _fields_and_remarks(parts: list[_Part]) -> tuple[dict[str, str], list[str]]:
    """Each field takes its first part. All the rest is kept for the note, so that nothing on the page is lost."""
    fields: dict[str, str] = {}
    remarks = []
    for part in parts:
        if part.field not in fields and part.field not in _FIELDS_FOR_THE_NOTE:
            fields[part.field], rest = _value_and_rest(part)
            if rest:
                remarks.append(rest)
        elif part.label and part.field != "note":
            remarks.append(f"{part.label}: {part.value}")
        else:
            remarks.append(part.value)
    return fields, remarks


def _with_fields_settled(parts: list[_Part]) -> list[_Part]:
    """The parts that say something, each with the field that it turns out to be."""
    parts = [replace(part, field=_field_by_value(part)) for part in parts if value_or_blank(part.value)]
    fields = {part.field for part in parts}
    if parts and not fields & _NATURE_FIELDS and not parts[0].label and _is_a_call_type(parts[0].value):
        parts[0] = replace(parts[0], field="nature")
    needed = {stand_in: field for stand_in, field in _STAND_INS.items() if field not in fields}
    return [replace(part, field=needed.get(part.field, part.field)) for part in parts]


def _field_by_value(part: _Part) -> str:
    """After "Call:" or "Incident:", some systems put the type and others the number."""
    if part.field in _NATURE_FIELDS and _CAD_NUMBER.match(part.value):
        return "cad_id"
    return part.field


def _is_a_call_type(opening: str) -> bool:
    """A page may open with its type and no label, but it may also open with the name of the agency."""
    words = {word.lower() for word in word_finder("nature").findall(opening)}
    return "\n" not in opening and bool(words - _AGENCY_WORDS)


def _value_and_rest(part: _Part) -> tuple[str, str]:
    """A field's value, and whatever follows it that belongs in the note."""
    phone = _PHONE.match(part.value)
    if part.field == "phone" and phone:
        return phone[0], part.value[phone.end() :].strip(_EDGES)
    separator = r"[\s;|]+" if part.field in _ONE_WORD_FIELDS else r"\s*[\n;|]\s*"
    pieces = re.split(separator, part.value, maxsplit=1)
    value = " ".join(pieces[0].split()).strip(_EDGES)
    rest = pieces[1] if len(pieces) > 1 else ""
    return value, rest


def _parts(text: str) -> Iterator[_Part]:
    """Each part, starting with whatever comes before the first label."""
    field = "note"
    label = ""
    start = 0
    for found in _label_pattern().finditer(text):
        yield _part(field, label, text[start : found.start()])
        label = " ".join((found["with_colon"] or found["with_hash"]).split())
        field = _field_by_label().get(squashed(label), "other")
        start = found.end()
    yield _part(field, label, text[start:])


def _part(field: str, label: str, text: str) -> _Part:
    # An address that is left empty must not take the next line, just because that line's label is not known.
    if field == "address" and _UNKNOWN_LABEL.match(text):
        field = "note"
    return _Part(field, label, text.strip(_EDGES))


@cache
def _field_by_label() -> dict[str, str]:
    return {squashed(label): field for field, labels in vocabulary().pages.items() for label in labels}


@cache
def _label_pattern() -> re.Pattern[str]:
    """Finds a known label with a colon anywhere, or one such as "Inc #" with no colon."""
    labels = [label for labels in vocabulary().pages.values() for label in labels]
    labels.sort(key=len, reverse=True)
    between_words = r"\.?[ _/-]{0,2}"
    patterns = {label: between_words.join(map(re.escape, label.split())) for label in labels}
    any_label = "|".join(patterns.values())
    hash_label = "|".join(patterns[label] for label in labels if label.endswith("#"))
    return re.compile(
        rf"(?<![^\W_])(?P<with_colon>{any_label})\.?[ \t]{{0,20}}[:=](?!//)|(?<!\w)(?P<with_hash>{hash_label})",
        re.IGNORECASE,
    )
