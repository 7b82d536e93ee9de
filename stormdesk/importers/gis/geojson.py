"""Reading map features from JSON too large to hold: GeoJSON whole or a feature to a line, and ArcGIS's own JSON."""

import json
import re
from collections.abc import Callable, Iterator
from functools import partial
from itertools import islice
from pathlib import Path
from typing import Any

from stormdesk.importers.gis.layer import Layer, LayerRow
from stormdesk.importers.gis.shapes import json_shape
from stormdesk.importers.gis.text import pieces
from stormdesk.importers.tables.grid import unique_headers
from stormdesk.importers.tables.json_cells import text_of
from stormdesk.importers.tables.limits import MOST_COLUMNS
from stormdesk.model.errors import Refusal

_Features = Callable[[Callable[[float], None]], Iterator[Any]]  # None stands for a feature that is broken

_DECODER = json.JSONDecoder(parse_float=str, parse_int=str, parse_constant=lambda _: None, strict=False)
_COLLECTION = re.compile(r'"features"\s*:\s*\[')
_FEATURE = re.compile(r'"type"\s*:\s*"Feature"')
_BARE_START = re.compile(r"[\s\x1e]*\[?")
_NEXT = re.compile(r"[^\s,\x1e]")
_SYSTEM = re.compile(
    r'"crs"\s*:\s*\{.{0,200}?"(?:name|code)"\s*:\s*"?(?P<name>[^"}]+)'
    r'|"spatialReference"\s*:\s*\{[^{}]*"(?:latestWkid|wkid|wkt)"\s*:\s*(?:"(?P<wkt>(?:[^"\\]|\\.)*)"|(?P<wkid>\d+))',
    re.S,
)
_ONLY_A_PAGE = re.compile(r'"exceededTransferLimit"\s*:\s*true')
_TAIL_BYTES = 4096
_FEATURES_SAMPLED = 2000
_LONGEST_FEATURE = 20_000_000  # characters


def has_features(head: str) -> bool:
    return head.lstrip(" \t\r\n\x1e").startswith(("{", "[")) and bool(_COLLECTION.search(head) or _FEATURE.search(head))


def feature_layer(path: Path, head: str) -> Layer:
    is_by_line = not _COLLECTION.search(head) and _parsed(head.lstrip().partition("\n")[0]) is not None
    features: _Features = partial(_features_by_line if is_by_line else _features_in_a_row, path)
    keys: dict[str, None] = {}
    for feature in islice(features(lambda _: None), _FEATURES_SAMPLED):
        keys.update(dict.fromkeys(_properties(feature)))
    if len(keys) > MOST_COLUMNS:
        raise Refusal("its features are not alike")

    ends = head + _tail(path)
    warnings: tuple[str, ...] = ()
    if _ONLY_A_PAGE.search(ends):
        warnings = ("The server cut this file off at its limit, so it has only some of the addresses.",)
    headers = unique_headers(list(map(text_of, keys)))
    return Layer(path.stem, headers, partial(_rows, features, list(keys)), _stated_system(ends), warnings)


def _tail(path: Path) -> str:
    with path.open("rb") as file:
        file.seek(max(0, path.stat().st_size - _TAIL_BYTES))
        return file.read().replace(b"\0", b"").decode("latin-1")


def _stated_system(text: str) -> str:
    found = _SYSTEM.search(text)
    if not found:
        return ""
    return (found["name"] or found["wkid"] or found["wkt"]).replace('\\"', '"').replace("\\/", "/").strip()


def _properties(feature: Any) -> dict[str, Any]:
    if not isinstance(feature, dict):
        return {}
    properties = feature.get("properties") or feature.get("attributes")
    return properties if isinstance(properties, dict) else {}


def _rows(features: _Features, keys: list[str], progress: Callable[[float], None]) -> Iterator[LayerRow]:
    for line, feature in enumerate(features(progress), 1):
        properties = _properties(feature)
        cells = [text_of(properties.get(key)) for key in keys]
        if isinstance(feature, dict):
            yield LayerRow(line, cells, json_shape(feature.get("geometry")))
        else:
            yield LayerRow(line, cells, fault="it is not a whole feature")


def _parsed(line: str) -> dict[str, Any] | None:
    try:
        value = _DECODER.decode(line.strip(" \t\r\x1e,"))
    except (json.JSONDecodeError, RecursionError):
        return None
    return value if isinstance(value, dict) else None


def _features_by_line(path: Path, progress: Callable[[float], None]) -> Iterator[Any]:
    unfinished = ""
    for piece in pieces(path, progress):
        *lines, unfinished = (unfinished + piece).split("\n")
        yield from (_parsed(line) for line in lines if line.strip())
    if unfinished.strip():
        yield _parsed(unfinished)


def _features_in_a_row(path: Path, progress: Callable[[float], None]) -> Iterator[Any]:
    """The features of a collection or a list, or those that simply follow one another."""
    texts = pieces(path, progress)
    text = next(texts, "")
    opening = _COLLECTION.search(text) or _BARE_START.match(text)
    assert opening  # the second pattern matches any text
    start = opening.end()
    count = 0
    while True:
        found = _NEXT.search(text, start)
        if found and found[0] == "]":
            return
        try:
            feature, start = _DECODER.raw_decode(text, found.start() if found else start)
        except (json.JSONDecodeError, RecursionError):
            more = next(texts, "")
            if not (more or found or opening[0].endswith("[")):
                return
            if not more or len(text) - start > _LONGEST_FEATURE:
                raise Refusal(f"its JSON is broken or cut short, in feature {count + 1:,}") from None
            text = text[start:] + more
            start = 0
        else:
            count += 1
            yield feature
