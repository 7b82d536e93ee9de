"""XML too large to hold in memory, an element at a time."""

import codecs
import re
from collections.abc import Iterator
from functools import partial
from itertools import chain
from typing import IO, cast
from xml.etree.ElementTree import Element, XMLPullParser

_CHUNK = 1 << 14
_DECLARED = re.compile(rb"\s*<\?xml[^>]*encoding=[\"']([\w-]+)")


def elements(file: IO[bytes], *names: str) -> Iterator[tuple[str, Element]]:
    """Each whole element with one of these names, which is then dropped."""
    parents: list[Element] = []
    for event, element in _events(file):
        if event == "start":
            parents.append(element)
            continue
        parents.pop()
        if not parents:
            return  # an editor may have left padding after the end
        if (name := element.tag.rpartition("}")[2]) in names:
            yield name, element
            parents[-1].remove(element)


def _events(file: IO[bytes]) -> Iterator[tuple[str, Element]]:
    """The parser is given text, because it knows few encodings and believes a declaration over a byte-order mark."""
    head = file.read(_CHUNK)
    texts = codecs.iterdecode(chain([head], iter(partial(file.read, _CHUNK), b"")), _encoding(head))
    parser: XMLPullParser[Element] = XMLPullParser(("start", "end"))
    for text in chain([next(texts, "").lstrip("\ufeff \t\r\n")], texts):
        parser.feed(text)
        yield from cast(Iterator[tuple[str, Element]], parser.read_events())
    parser.close()
    yield from cast(Iterator[tuple[str, Element]], parser.read_events())


def _encoding(head: bytes) -> str:
    if head.startswith((codecs.BOM_UTF16_LE, b"<\0")):
        return "utf-16-le"
    if head.startswith((codecs.BOM_UTF16_BE, b"\0<")):
        return "utf-16-be"
    declared = found[1].decode().lower() if (found := _DECLARED.match(head)) else "utf-8"
    return "utf-8" if declared.startswith("utf") else declared
