"""Running lxml's parsers over text, with entities, DTDs and the network off, and within the limits."""

import re
from html.entities import html5
from typing import Any

from lxml import etree

from stormdesk.importers.reading import Progress
from stormdesk.importers.tables.limits import MOST_COLUMNS, MOST_OPEN_TAGS, MOST_TAGS
from stormdesk.model.errors import Refusal
from stormdesk.model.phrases import brief

Attributes = dict[str, str]

_CHUNK = 1 << 16  # characters
_MOST_LOOKS = 200_000_000  # at an open tag; about a second
_PROLOG = re.compile(r"(?:\s++|<\?.*?\?>|<!--.*?-->|<!DOCTYPE(?:[^>\[]|\[[^\]]*+\])*+>)*+", re.DOTALL | re.IGNORECASE)
_FIRST_TAG = re.compile(r"<(?:[\w.-]+:)?(?P<name>[\w.-]+)")
_DECLARATION = re.compile(r"<\?xml\s[^<>]*+>|\ufeff")
_NOT_ALLOWED_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_CDATA_OR_AMPERSAND = re.compile(
    r"(?P<cdata><!\[CDATA\[.*?(?:\]\]>|\Z))"
    r"|(?P<control>&#(?:x0*(?:[0-8bcef]|1[\da-f])|0*(?:[0-8]|1[124-9]|2\d|3[01]));)"
    r"|&(?!(?-i:amp|lt|gt|quot|apos|#\d{1,7}|#x[\da-fA-F]{1,6});)(?P<entity>\w{1,32};)?",
    re.DOTALL | re.IGNORECASE,
)
_PLACE = re.compile(r",? line \d+.*", re.DOTALL)


class Listener:
    """What a parser tells of a document as it goes. Listening takes far less memory than building the tree would."""

    def start(self, tag: str, attributes: Attributes) -> None:
        raise NotImplementedError

    def end(self, tag: str) -> None:
        raise NotImplementedError

    def data(self, text: str) -> None:
        raise NotImplementedError

    def close(self) -> None:
        """The parser calls this at the end of the document."""


class _DepthGuard(Listener):
    """A listener that passes on what it hears, unless so many tags are left open that parsing would crawl.

    The parser looks through every open tag for each closing tag that it meets.
    """

    def __init__(self, listener: Listener, closing_tags: int) -> None:
        self._listener = listener
        self._deepest = min(MOST_OPEN_TAGS, _MOST_LOOKS // max(closing_tags, 1))
        self._depth = 0

    def start(self, tag: str, attributes: Attributes) -> None:
        self._depth += 1
        if self._depth > self._deepest:
            raise Refusal(f"its HTML is nested too deeply: the limit at its size is {self._deepest:,} open tags")
        self._listener.start(tag, attributes)

    def end(self, tag: str) -> None:
        self._depth -= 1
        self._listener.end(tag)

    def data(self, text: str) -> None:
        self._listener.data(text)


def local_name(tag: str) -> str:
    """The name without its namespace or prefix."""
    return tag.rpartition("}")[2].rpartition(":")[2]


def root_name(text: str) -> str:
    """The name of the first element; empty if the text does not start with one."""
    found = _FIRST_TAG.match(text, _prolog_end(text))
    return found["name"] if found else ""


def parse_html(text: str, listener: Listener, progress: Progress = None) -> None:
    target: Any = _DepthGuard(listener, text.count("</"))
    # Tags that are never closed pile up in old pages, and the parser would otherwise stop at a few hundred.
    parser = etree.HTMLParser(target=target, encoding="utf-8", no_network=True, huge_tree=True)
    try:
        _feed(parser, _NOT_ALLOWED_IN_XML.sub("", text) or " ", progress)
    except etree.XMLSyntaxError as error:
        raise Refusal(f"its HTML is broken at line {error.lineno}") from None
    for fault in parser.feed_error_log.filter_from_fatals():
        raise Refusal(f"its HTML is broken at line {fault.line} ({brief(fault.message)})")


def parse_xml(text: str, listener: Listener, progress: Progress = None) -> None:
    """The listener hears one more element around the whole, since some files hold several documents in a row."""
    start = _prolog_end(text)
    if "<!ENTITY" in text[:start]:
        raise Refusal("its XML declares entities of its own, which are not read")
    lines_above = "\n" * text.count("\n", 0, start)
    body = _DECLARATION.sub("", _NOT_ALLOWED_IN_XML.sub("", text[start:]))
    body = _CDATA_OR_AMPERSAND.sub(_escaped, body)
    target: Any = listener
    # With the DTD left behind there are no entities to resolve but XML's own five, such as &amp;.
    parser = etree.XMLParser(
        target=target, encoding="utf-8", resolve_entities="internal", load_dtd=False, no_network=True
    )
    try:
        _feed(parser, f"<file>{lines_above}{body}</file>", progress)
    except etree.XMLSyntaxError as error:
        last_line = text.rstrip().count("\n") + 1
        if (error.lineno or 0) >= last_line:
            raise Refusal(f"its XML is broken or cut short at line {last_line}") from None
        raise Refusal(f"its XML is broken at line {error.lineno} ({brief(_PLACE.sub('', error.msg))})") from None


def check_attributes(attributes: Attributes) -> None:
    if len(attributes) > MOST_COLUMNS:
        raise Refusal(f"one of its tags has over {MOST_COLUMNS:,} attributes")


def _prolog_end(text: str) -> int:
    prolog = _PROLOG.match(text)
    return prolog.end() if prolog else 0


def _escaped(found: re.Match[str]) -> str:
    """Exporters write "OAK & ELM" and HTML's entities into XML, where neither is allowed."""
    if found["cdata"]:
        return found["cdata"]
    if found["control"]:
        return " "
    entity = found["entity"] or ""
    if entity in html5:
        return "".join(f"&#{ord(character)};" for character in html5[entity])
    return f"&amp;{entity}"


def _feed(parser: Any, text: str, progress: Progress) -> None:
    if text.count("<") > MOST_TAGS:
        raise Refusal(f"it is over the limit of {MOST_TAGS:,} tags. Export a shorter period, or export CSV")
    for start in range(0, len(text), _CHUNK):
        if progress:
            progress(start / len(text))
        parser.feed(text[start : start + _CHUNK].encode())
    parser.close()
