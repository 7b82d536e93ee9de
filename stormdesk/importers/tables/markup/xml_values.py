"""Turning XML into the lists, objects and text that JSON has, so that records are found in both in one way."""

import re
from collections.abc import Collection
from functools import lru_cache
from typing import Any

from stormdesk.importers.reading import Progress
from stormdesk.importers.tables.grid import names_past_calls
from stormdesk.importers.tables.json_cells import OWN_TEXT, means_notes, means_units
from stormdesk.importers.tables.json_records import LIST_OF_CALLS, is_list_name
from stormdesk.importers.tables.limits import DEEPEST_NESTING
from stormdesk.importers.tables.markup.parsing import Attributes, Listener, check_attributes, local_name, parse_xml
from stormdesk.model.errors import Refusal

Named = tuple[str, Any]  # an element's name and its value

_SCHEMA_NAMESPACES = ("{http://www.w3.org/2001/XMLSchema", "{http://www.w3.org/XML/", "{urn:schemas-microsoft-com:xml-")
_OPEN_CALLS = ("active", "open", "pending", "current")
_INLINE_TAGS = ("br", "b", "i", "strong", "em")
_ANY_ITEM = ("item", "string", "value", "row", "entry", "element", "record")
_ANY_FIELD = ("field", "column", "col", "property", "attribute", "data", "simpledata", "param", "parameter", "value")
_TYPE_ATTRIBUTES = {"type", "datatype", "format", "nil", "null"}
_ANY_TYPE = re.compile(r"(?i)(?:\w+[:.])?(?:str|string|text|x?html|int|integer|float|double|date(?:time)?|true)")


def xml_documents(text: str, kept_names: Collection[str], progress: Progress) -> list[Named]:
    """The root elements. There are several if documents were appended to one file.

    A list's items lose their name, unless it is one of `kept_names`.
    """
    listener = _Values(kept_names)
    parse_xml(text, listener, progress)
    return listener.roots


class _Element:
    """An element that has been opened, with what has been read of it."""

    __slots__ = ("attributes", "children", "pieces")

    def __init__(self, attributes: Attributes) -> None:
        self.attributes = attributes
        self.children: list[Named] = []
        self.pieces: list[str] = []


class _Values(Listener):
    """A listener that makes each element a value as it closes."""

    def __init__(self, kept_names: Collection[str]) -> None:
        self._kept_names = kept_names
        self.roots: list[Named] = []
        self._open: list[_Element] = []

    def start(self, tag: str, attributes: Attributes) -> None:
        if len(self._open) > DEEPEST_NESTING:
            raise Refusal(f"its XML is nested too deeply: the limit is {DEEPEST_NESTING} levels")
        self._open.append(_Element(_telling(attributes) if attributes else {}))

    def data(self, text: str) -> None:
        self._open[-1].pieces.append(text)

    def end(self, tag: str) -> None:
        element = self._open.pop()
        if not self._open:
            self.roots = element.children
            return
        if tag.startswith(_SCHEMA_NAMESPACES[0]):  # a description of the records, which .NET writes above them
            return
        parent = self._open[-1]
        name, value = _named_value(local_name(tag), element, self._kept_names)
        follows_text = bool(parent.pieces) and not parent.pieces[-1].isspace()
        if follows_text and name.lower() in _INLINE_TAGS and isinstance(value, str):
            parent.pieces.append(value or "\n")
        else:
            parent.children.append((name, value))


def _telling(attributes: Attributes) -> Attributes:
    """The attributes that say something about a record, and not about how it is written."""
    check_attributes(attributes)
    return {
        local_name(name): value
        for name, value in attributes.items()
        if not name.startswith(_SCHEMA_NAMESPACES) and not (name in _TYPE_ATTRIBUTES and _ANY_TYPE.fullmatch(value))
    }


def _named_value(name: str, element: _Element, kept_names: Collection[str]) -> Named:
    text = "".join(element.pieces).strip()
    if text.count('"') == 2 and text[0] == text[-1] == '"':  # one dispatch system quotes every value
        text = text[1:-1]
    attributes = element.attributes
    children = element.children
    if not attributes and not children:
        is_an_empty_list = not text and (is_list_name(name) or name.lower() in _OPEN_CALLS)
        return name, [] if is_an_empty_list else text
    if name.lower() in _ANY_FIELD:
        field = _named_field(element, text)
        if field:
            return field
    if children and not attributes and not text and children[0][0] not in kept_names and _is_list(name, children):
        item_name = children[0][0]
        if _is_singular(item_name, name) and not names_past_calls(name):
            name = item_name  # so that a column is "Incident.Number", as it is when there is no list
        return name, _items_of(children)
    value = _by_name([*attributes.items(), *children])
    if text:
        value[OWN_TEXT] = text
    elif not children and LIST_OF_CALLS.search(name):  # such as <calls count="0"/>
        value[name] = []
    return name, value


def _items_of(children: list[Named]) -> list[Any]:
    """Open-data portals put all their rows within one more row."""
    items = [value for _, value in children]
    match items:
        case [""]:
            return []
        case [[dict(), *_] as rows]:
            return list(rows)
    return items


def _named_field(element: _Element, text: str) -> Named | None:
    """For <field name="Address">12 Oak St</field>, and the same with the value in an attribute or a child."""
    parts = {key.lower(): value for key, value in (*element.attributes.items(), *element.children)}
    name = parts.get("name") or parts.get("key")
    if isinstance(name, str) and parts.keys() <= {"name", "key", "value", "displayname", "type"}:
        return name, parts.get("value", text)
    return None


def _is_list(name: str, children: list[Named]) -> bool:
    """One item is a list too, so that a call's columns do not change when its second unit or remark arrives."""
    item_name, first = children[0]
    if any(other != item_name for other, _ in children):
        return False
    if _is_singular(item_name, name) or item_name.lower() in _ANY_ITEM:
        return True
    is_named_as_a_list = name.lower() in _OPEN_CALLS or names_past_calls(name) or means_units(name) or means_notes(name)
    return isinstance(first, dict) and (len(children) > 1 or is_named_as_a_list)


@lru_cache(maxsize=1024)
def _is_singular(item_name: str, list_name: str) -> bool:
    """Whether the names are related as Unit and AssignedUnits are."""
    stem = re.escape(item_name.lower().removesuffix("y"))
    return bool(re.search(rf"{stem}(?:y?s|i?es|y?_?list)$|^arrayof{stem}", list_name.lower()))


def _by_name(parts: list[Named]) -> dict[str, Any]:
    """A name that is repeated has a list of values. So has a unit or a remark, which may be repeated in the next."""
    grouped: dict[str, list[Any]] = {}
    for name, value in parts:
        grouped.setdefault(name, []).append(value)
    by_name = {}
    for name, values in grouped.items():
        if len(values) > 1 and all(isinstance(value, list) for value in values):
            by_name[name] = [item for value in values for item in value]
        elif len(values) > 1 or (isinstance(values[0], dict) and (means_units(name) or means_notes(name))):
            by_name[name] = values
        else:
            by_name[name] = values[0]
    return by_name
