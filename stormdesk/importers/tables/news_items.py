"""Drawing columns out of a feed's items, which have only a title and a description for all that is known of a call."""

import re

from stormdesk.importers.looks import is_address
from stormdesk.importers.tables.header_names import SURE, name_score, squashed, vocabulary, word_finder
from stormdesk.importers.tables.json_cells import FlatRow
from stormdesk.importers.tables.markup.html_text import has_markup, html_text

_BODY_KEYS = ("description", "summary", "content", "encoded")
_CALL_TYPE = "Call type"
_ADDRESS = "Address"
_REMARKS = "Additional info"
_CALL_NUMBER = "Call number"
_PLAIN_NAMES = {"nature": "type", "id": "id"}  # loose as headers, but sure as labels
_LONGEST_NUMBER = 64
_LABEL = re.compile(  # A label has a period only after a short word, so that it takes in no sentence's end.
    r"(?:^|(?<=[,;|.] ))(?P<label>(?:(?i:inc|no|loc|disp)\. )?[A-Za-z](?:[A-Za-z #/]|\.(?! )){0,24}):(?!//)\s*"
)
_USUAL_LABEL = re.compile(  # for labels with only a space before them
    r"(?<!\S)(?P<label>(?:(?:call|incident|current|alarm|event|cross|dispatch) )?"
    r"(?:type|nature|location|address|street|status|units?|reported|received|time|number|details|notes)):\s*",
    re.IGNORECASE,
)
_TWO_CELLS = re.compile(r"^(?P<label>[^\t\n:]{1,25})\t(?=[^\t\n]*$)", re.MULTILINE)
_TAGGED_VALUE = re.compile(r"<(?P<label>\w{1,25})>(?P<value>[^<>]*)</(?P=label)>")
_KEEPS_CHANGING = re.compile(
    r"(?:\w+ )?status|(?:last )?updated?", re.IGNORECASE
)  # as remarks, each would be a new note
_TYPE_AT_ADDRESS = re.compile(r" (?:at|@) (?!\d\d?:\d\d)")
_TYPE_AT_ADDRESS_IN_CAPITALS = re.compile(r" AT (?=\d+ )")
_TWO_PARTS = re.compile(r"(.+) \((.+)\)|(.+?)(?: [-–—|] |: )(.+)|(.+?), (.+)")
_LONGEST_TITLE = 200
_FEWEST_LABELS = 2
_MOST_LABELS = 40
_LONGEST_EXAMINED = 20_000  # characters


def with_news_columns(rows: list[FlatRow], keys: list[str]) -> list[FlatRow]:
    """Rows that have columns of their own for the call's type and its address are left as they are."""
    by_name = {key.lower(): key for key in keys}
    title_key = by_name.get("title") or by_name.get("name")
    body_keys = [key for key in keys if key.lower() in _BODY_KEYS]
    lacking = {field for field in ("nature", "address") if not any(_means(field, key) for key in keys)}
    if not title_key or "address" not in lacking:
        return rows
    read = [_with_labels(row, body_keys, lacking) for row in rows]
    if title_key.lower() == "title" and not any(row.keys() >= {_ADDRESS, _CALL_TYPE} for row in read):
        _split_titles(read, title_key)
    return read


def _means(field: str, key: str) -> bool:
    return squashed(key) == _PLAIN_NAMES.get(field) or name_score(key, vocabulary().calls[field]) >= SURE


def _with_labels(row: FlatRow, body_keys: list[str], lacking: set[str]) -> FlatRow:
    """The row with a column for each "Label: value" in its description, and the rest of that as plain text."""
    row = dict(row)
    for key in body_keys:
        parts = _parts_of(_plain_text(row.get(key, "")))
        remarks = []
        for label, value in parts:
            column = _column_for(label, value, lacking)
            is_new = bool(label) and column not in row
            if is_new:
                row[column] = value
            if not label:
                remarks.append(value)
            elif not (is_new and column != label) and not _KEEPS_CHANGING.fullmatch(label):
                remarks.append(f"{label}: {value}")
        is_all_labeled = all(label for label, _ in parts)
        if parts and is_all_labeled:  # What is left of such a text would pass for a call type.
            row[key] = ""
            row[_REMARKS] = "\n".join(filter(None, (row.get(_REMARKS), *remarks)))
        else:
            row[key] = "\n".join(remarks)
    return row


def _plain_text(body: str) -> str:
    if has_markup(body):
        return _TWO_CELLS.sub(r"\g<label>: ", html_text(body)).replace("\t", " ")
    return _TAGGED_VALUE.sub(r"\n\g<label>: \g<value>\n", body)


def _column_for(label: str, value: str, lacking: set[str]) -> str:
    if "nature" in lacking and _means("nature", label):
        return _CALL_TYPE
    if _means("address", label):
        return _ADDRESS
    if _means("id", label) and re.fullmatch(r"\S*\d\S*", value[:_LONGEST_NUMBER]):
        return _CALL_NUMBER
    return label


def _parts_of(text: str) -> list[tuple[str, str]]:
    """Each label with its value, which ends at the next label or with its line. Other text has an empty label."""
    parts = []
    for line in text[:_LONGEST_EXAMINED].split("\n"):
        opening, *rest = max(_LABEL.split(line), _USUAL_LABEL.split(line), key=len)
        if opening.strip():
            parts.append(("", opening.strip()))
        for label, value in zip(rest[::2], rest[1::2], strict=True):
            parts.append((label.strip(), value.strip(" \t,;|.")))
    labels = sum(bool(label) for label, _ in parts)
    if len(text) > _LONGEST_EXAMINED or not _FEWEST_LABELS <= labels <= _MOST_LABELS:
        return [("", text.strip())]
    return parts


def _split_titles(rows: list[FlatRow], title_key: str) -> None:
    """Feeds title a call "Wires down at 12 Oak St" or "Oak St (Wires down)". If most do, any other is all type."""
    titles = [_type_and_address(row.get(title_key, "")) for row in rows]
    if 2 * sum(bool(address) for _, address in titles) < len(rows):
        return
    for row, (call_type, address) in zip(rows, titles, strict=True):
        row.setdefault(_CALL_TYPE, call_type)
        row.setdefault(_ADDRESS, address)


def _type_and_address(title: str) -> tuple[str, str]:
    found = _TYPE_AT_ADDRESS.search(title) or _TYPE_AT_ADDRESS_IN_CAPITALS.search(title)
    if found:
        return title[: found.start()].strip(), title[found.end() :].strip()
    parts = _TWO_PARTS.fullmatch(title) if len(title) <= _LONGEST_TITLE else None
    if parts is None:
        return title, ""
    first, second = filter(None, parts.groups())
    for call_type, address in ((first, second), (second, first)):
        if _is_what_and_where(call_type, address):
            return call_type, address
    return title, ""


def _is_what_and_where(call_type: str, address: str) -> bool:
    names_a_nature = word_finder("nature").search
    if is_address(call_type) and not names_a_nature(call_type):
        return False
    if is_address(address):
        return bool(names_a_nature(call_type)) or address[0].isdigit()
    return bool(names_a_nature(call_type)) and not names_a_nature(address) and "," in address
