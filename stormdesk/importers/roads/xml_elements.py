"""Reading XML that is too large to hold in memory, an element at a time."""

import codecs
import re
from collections.abc import Iterator
from functools import partial
from itertools import chain
from typing import IO, cast
from xml.etree.ElementTree import Element, XMLPullParser

_CHUNK_BYTES = 1 << 14
_DECLARATION = re.compile(rb"\s*<\?xml[^>]*encoding=[\"'](?P<encoding>[\w-]+)")


def elements(file: IO[bytes], *names: str) -> Iterator[tuple[str, Element]]:
    """Each whole element that has one of these names, with its name. It is dropped from memory afterward."""
    parents: list[Element] = []
    for event, element in _events(file):
        if event == "start":
            parents.append(element)
            continue
        parents.pop()
        if not parents:
            return  # an editor may have left padding after the end
        name = element.tag.rpartition("}")[2]  # without its namespace
        if name in names:
            yield name, element
            parents[-1].remove(element)


def _events(file: IO[bytes]) -> Iterator[tuple[str, Element]]:
    """The parser is given text, because it knows few encodings and believes a declaration over a byte-order mark."""
    head = file.read(_CHUNK_BYTES)
    later_chunks = iter(partial(file.read, _CHUNK_BYTES), b"")
    texts = codecs.iterdecode(chain([head], later_chunks), _encoding(head))
    first_text = next(texts, "").lstrip("\ufeff \t\r\n")
    parser: XMLPullParser[Element] = XMLPullParser(("start", "end"))
    for text in chain([first_text], texts):
        parser.feed(text)
        yield from cast(Iterator[tuple[str, Element]], parser.read_events())
    parser.close()
    yield from cast(Iterator[tuple[str, Element]], parser.read_events())


def _encoding(head: bytes) -> str:
    if head.startswith((codecs.BOM_UTF16_LE, b"<\0")):
        return "utf-16-le"
    if head.startswith((codecs.BOM_UTF16_BE, b"\0<")):
        return "utf-16-be"
    declaration = _DECLARATION.match(head)
    if not declaration:
        return "utf-8"
    declared = declaration["encoding"].decode().lower()
    # A declaration that could be read one byte to a letter is not in UTF-16, whatever it says.
    if declared.startswith("utf"):
        return "utf-8"
    return declared
