"""Telling which kind of markup a text is, and reading it as a table."""

import re
from typing import Any

from stormdesk.importers.reading import Progress
from stormdesk.importers.tables.grid import Table, count_field_names
from stormdesk.importers.tables.json_cells import OWN_TEXT, text_of
from stormdesk.importers.tables.json_records import is_list_name, is_record, records_in
from stormdesk.importers.tables.json_rows import json_table, looks_like_json, table_of_records
from stormdesk.importers.tables.markup.feeds import FEED_ROOTS, ITEM_NAMES, feed_items, has_feed_parts
from stormdesk.importers.tables.markup.html_tables import excel_xml_table, html_table
from stormdesk.importers.tables.markup.parsing import root_name
from stormdesk.importers.tables.markup.xml_values import xml_documents
from stormdesk.importers.tables.server_errors import TROUBLE, check_is_no_error, error_refusal, is_error_name
from stormdesk.model.errors import Refusal
from stormdesk.model.phrases import brief

_HTML_ROOTS = frozenset(
    {"html", "head", "body", "meta", "title", "style", "script", "link", "div", "span", "p", "br", "b", "font", "a"}
    | {"center", "form", "pre", "img", "hr", "h1", "h2", "h3", "h4", "h5", "h6", "section", "main", "strong", "iframe"}
)
_HTML_CELL = re.compile(r"<(?:t[dh]|cell)[\s>]", re.IGNORECASE)
_HTML_DOCTYPE = re.compile(r"<!doctype\s+html", re.IGNORECASE)
_MARKUP_START = re.compile(r"\s*<(?:[!?]|[^\W\d][\w:.-]*(?:\s|/?>(?![,;|])|/?$)|$)")
_HEAD = 1 << 16  # characters
_NAMES_IN_A_RECORD = 3


def looks_like_markup(text: str) -> bool:
    """A header such as "<none>,Type" also starts with a bracket."""
    return bool(_MARKUP_START.match(text[:_HEAD]))


def markup_table(text: str, progress: Progress) -> Table:
    root = root_name(text).lower()
    head = text[:_HEAD]
    if root == "workbook":
        return excel_xml_table(text, progress)
    if root in _HTML_ROOTS or _is_html(root, head):
        return html_table(text, progress)
    documents = xml_documents(text, ITEM_NAMES if root in FEED_ROOTS else (), progress)
    if not documents:
        raise Refusal("its XML is empty or cut short")
    _, whole = documents[0]
    if isinstance(whole, str) and looks_like_json(whole):  # older web services wrap their JSON in one element
        return json_table(whole, progress)
    records = [record for name, value in documents for record in _records_under(name, value)]
    return table_of_records(list(enumerate(records, 1)), [], progress)


def _is_html(root: str, head: str) -> bool:
    """For a page or a part of one that starts with an unusual tag. XML may hold a table within one of its fields."""
    if _HTML_DOCTYPE.search(head[:200]):
        return True
    is_xml = root in FEED_ROOTS or "<?xml" in head or "<![CDATA[" in head
    return bool(_HTML_CELL.search(head)) and "<table" in head.lower() and (root == "table" or not is_xml)


def _records_under(root: str, value: Any) -> list[Any]:
    if is_error_name(root) or TROUBLE.search(root):
        raise error_refusal(text_of(value) or root)
    if root.lower() in FEED_ROOTS and has_feed_parts(value):
        return feed_items(value)
    if isinstance(value, str):
        if value:
            raise Refusal(f'its XML has no records, but only the words "{brief(value)}"')
        return []
    if isinstance(value, list):
        return records_in({root: value})
    holds_only_text = all(isinstance(item, str) for item in value.values())
    if holds_only_text and is_list_name(root) and not is_record(value) and _is_about_the_list(value):
        check_is_no_error(value, has_records=False)
        return []
    return records_in(value)


def _is_about_the_list(value: dict[str, str]) -> bool:
    """Whether all that a list says is such as when it was made and for whom, and that it counts nothing."""
    counts = [text for key, text in value.items() if re.search("count$|total|number", key.lower())]
    return OWN_TEXT not in value and count_field_names(list(value)) < _NAMES_IN_A_RECORD and set(counts) <= {"0"}
