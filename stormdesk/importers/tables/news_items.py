"""Drawing columns out of a feed's items, which have only a title and a description for all that is known of a call."""

import re

from stormdesk.importers.tables.header_names import SURE, name_score, squashed, vocabulary, word_finder
from stormdesk.importers.tables.json_cells import FlatRow
from stormdesk.importers.tables.markup.html_text import has_markup, html_text

_TITLE_KEYS = ("title", "name")
_BODY_KEYS = ("description", "summary", "content", "encoded")
_CALL_TYPE = "Call type"
_ADDRESS = "Address"
_CALL_NUMBER = "Call number"
_PLAIN_NAMES = {"nature": "type", "id": "id"}  # loose as headers, but sure as labels
_LONGEST_NUMBER = 64
_LONGEST_ADDRESS = 100
_LABEL = re.compile(r"(?:^|(?<=[,;|] )|(?<=\t))(?P<label>[A-Za-z][A-Za-z #/.]{0,24}):(?!//)\s*", re.MULTILINE)
_TWO_CELLS = re.compile(r"^(?P<label>[^\t\n:]{1,25})\t(?=[^\t\n]*$)", re.MULTILINE)
_TYPE_AT_ADDRESS = re.compile(r" (?:at|@) (?!\d\d?:\d\d)")
_TYPE_AT_ADDRESS_IN_CAPITALS = re.compile(r" AT (?=\d+ )")
_FEWEST_LABELS = 2
_MOST_LABELS = 40
_LONGEST_EXAMINED = 20_000  # characters


def with_news_columns(rows: list[FlatRow], keys: list[str]) -> list[FlatRow]:
    """Rows that have columns of their own for the call's type and its address are left as they are."""
    title_key = next((key for name in _TITLE_KEYS for key in keys if key.lower() == name), "")
    body_keys = [key for key in keys if key.lower() in _BODY_KEYS]
    lacking = {field for field in ("nature", "address") if not any(_means(field, key) for key in keys)}
    if not title_key or "address" not in lacking:
        return rows
    read = [_with_labels(row, body_keys, lacking) for row in rows]
    if title_key.lower() == "title" and not any(row.keys() >= {_ADDRESS, _CALL_TYPE} for row in read):
        _split_titles(read, title_key)
    if not any(_ADDRESS in row for row in read):
        _find_addresses(read, body_keys)
    return read


def _means(field: str, key: str) -> bool:
    return squashed(key) == _PLAIN_NAMES.get(field) or name_score(key, vocabulary().calls[field]) >= SURE


def _with_labels(row: FlatRow, body_keys: list[str], lacking: set[str]) -> FlatRow:
    """The row with its description as plain text, and a column for each "Label: value" in it."""
    row = dict(row)
    for key in body_keys:
        body = row.get(key, "")
        if has_markup(body):
            body = html_text(body)
            row[key] = body.replace("\t", " ")
        for label, value in _labeled_values(body[:_LONGEST_EXAMINED]):
            if "nature" in lacking and _CALL_TYPE not in row and _means("nature", label):
                row[_CALL_TYPE] = value
            elif _ADDRESS not in row and _means("address", label):
                row[_ADDRESS] = value
            elif _means("id", label) and re.fullmatch(r"\S*\d\S*", value[:_LONGEST_NUMBER]):
                row.setdefault(_CALL_NUMBER, value)
            else:
                row.setdefault(label, value)
    return row


def _labeled_values(text: str) -> list[tuple[str, str]]:
    """A value ends at the next label or the end of its line."""
    labeled = []
    for line in _TWO_CELLS.sub(r"\g<label>: ", text).split("\n"):
        _, *parts = _LABEL.split(line)
        for label, value in zip(parts[::2], parts[1::2], strict=True):
            labeled.append((label.strip(), value.strip(" \t,;|")))
    return labeled[:_MOST_LABELS] if len(labeled) >= _FEWEST_LABELS else []


def _split_titles(rows: list[FlatRow], title_key: str) -> None:
    """Feeds title a call "Wires down at 12 Oak St". If most do, a title with no address is all type."""
    titles = [_type_and_address(row.get(title_key, "")) for row in rows]
    if 2 * sum(bool(address) for _, address in titles) < len(rows):
        return
    for row, (call_type, address) in zip(rows, titles, strict=True):
        row.setdefault(_CALL_TYPE, call_type)
        row.setdefault(_ADDRESS, address)


def _type_and_address(title: str) -> tuple[str, str]:
    found = _TYPE_AT_ADDRESS.search(title) or _TYPE_AT_ADDRESS_IN_CAPITALS.search(title)
    if not found:
        return title, ""
    return title[: found.start()].strip(), title[found.end() :].strip()


def _find_addresses(rows: list[FlatRow], body_keys: list[str]) -> None:
    """For descriptions such as "OAKTON; ELM ST & OAK AVE; ENGINE 5", whose parts have no labels."""
    for row in rows:
        parts = [part.strip() for key in body_keys for part in row.get(key, "")[:_LONGEST_EXAMINED].split(";")]
        streets = [part for part in parts if _is_a_street(part)]
        if streets and len(parts) > len(body_keys):
            row[_ADDRESS] = streets[0]


def _is_a_street(text: str) -> bool:
    """A street's kind comes after its name, which tells Oak St from St Clair."""
    return len(text) <= _LONGEST_ADDRESS and bool(word_finder("street").search(text, 1) or " & " in text)
