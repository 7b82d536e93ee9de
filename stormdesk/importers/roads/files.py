"""Reading a road file of any kind as a RoadMap. The kind is told from its content, never its name."""

import bz2
import gzip
import io
import re
import zlib
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO, Any, cast
from xml.etree.ElementTree import ParseError

from stormdesk.importers.reading import Progress
from stormdesk.importers.roads.graphml import graphml_ways
from stormdesk.importers.roads.osm import OsmScenery, Thing
from stormdesk.importers.roads.osm_xml import xml_things
from stormdesk.importers.roads.pbf import pbf_things
from stormdesk.importers.roads.tags import road_of, runs_backward, ways_of
from stormdesk.model.errors import Refusal, Stopped
from stormdesk.rules.travel.contraction import Way, contract
from stormdesk.rules.travel.roads import RoadMap

MAX_PBF_MB = 150
MAX_XML_MB = 1000  # when unpacked
MAX_POINTS = 2_500_000

_CREDIT = "© OpenStreetMap contributors"
_DEMO_MARK = 'generator="StormDesk demo"'
_CUT_IT_DOWN = "Cut it down to the district and the hospitals around it"
_READING_SHARE = 0.75  # of the work; the rest is contracting the roads
_BUFFER_BYTES = 1 << 18

NO_ROADS = "it has no roads that can be driven, or lacks the nodes that say where they run"


def read_roads(path: Path, progress: Progress = None) -> RoadMap:
    """`progress` is told the fraction done, and may raise Stopped."""
    with naming_the_cause(f"Cannot read roads from {path.name}"):
        roads = roads_in(path, progress or (lambda _: None))
        if roads is None:
            raise Refusal(NO_ROADS)
        return roads


@contextmanager
def naming_the_cause(opening: str) -> Iterator[None]:
    """Turns whatever goes wrong in reading a map into a refusal that starts with these words."""
    try:
        yield
    except Stopped:
        raise
    except Refusal as error:
        cause = str(error).removesuffix(".")
    except (OSError, EOFError, zlib.error) as error:
        cause = getattr(error, "strerror", None) or "it is damaged or was not downloaded in full"
    except ParseError as error:
        cause = f"its XML is damaged or cut short ({error})"
    except UnicodeDecodeError as error:
        around = error.object[max(0, error.start - 20) : error.end + 20].decode("ascii", "replace")
        cause = f'it is not all {error.encoding} text (near "{" ".join(around.split())}"). Save it as UTF-8'
    except KeyError as error:
        cause = f"it is damaged ({error} is missing)"
    except (ValueError, LookupError, OverflowError) as error:
        cause = f"it is damaged ({error})"
    else:
        return
    raise Refusal(f"{opening}: {cause}.")


def map_format(path: Path) -> str:
    """One of "pbf", "osm" and "graphml", or empty for any other file."""
    if not path.is_file():
        return ""
    with path.open("rb") as raw, _unpacked(raw) as file:
        return _format_of(_head(file))


def roads_in(
    path: Path, progress: Callable[[float], None], also: Callable[[Thing], None] = lambda _: None
) -> RoadMap | None:
    """`also` is shown each thing in an OpenStreetMap file, so that its addresses need no second reading."""
    size = path.stat().st_size
    scenery = OsmScenery()
    with path.open("rb") as raw, _unpacked(raw) as file:
        head = _head(file)
        kind = _format_of(head)
        if not kind:
            raise Refusal(_why_not_a_map(head))
        megabytes = MAX_PBF_MB if kind == "pbf" else MAX_XML_MB

        def on_read(position: int) -> None:
            if max(size, position) > megabytes * 1_000_000:
                raise Refusal(f"it is over the limit of {megabytes:,} MB for this format. {_CUT_IT_DOWN}")
            progress(_READING_SHARE * raw.tell() / size)

        file.seek(0)
        watched = io.BufferedReader(_WatchedFile(file, on_read), _BUFFER_BYTES)
        if kind == "graphml":
            ways = within_the_limit(graphml_ways(watched))
        else:
            things = pbf_things(watched) if kind == "pbf" else xml_things(watched)
            ways = within_the_limit(_osm_ways(things, scenery.take, also))
    stretches = contract(ways, lambda done: progress(_READING_SHARE + (1 - _READING_SHARE) * done))
    progress(1)
    if not stretches:
        return None
    credit = "" if _DEMO_MARK in head else _CREDIT  # the demo's roads are made up
    return RoadMap(stretches, credit, scenery.features())


def _osm_ways(things: Iterator[Thing], *onlookers: Callable[[Thing], None]) -> Iterator[Way]:
    for thing in things:
        for onlooker in onlookers:
            onlooker(thing)
        road = road_of(thing.tags) if "highway" in thing.tags else None
        if road:
            yield from ways_of(road, thing.nodes[::-1] if runs_backward(thing.tags) else thing.nodes)


def _unpacked(raw: IO[bytes]) -> IO[bytes]:
    signature = raw.read(3)
    raw.seek(0)
    if signature.startswith(b"\x1f\x8b"):
        return cast(IO[bytes], gzip.GzipFile(fileobj=raw))
    if signature == b"BZh":
        return bz2.BZ2File(raw)
    return raw


def _head(file: IO[bytes]) -> str:
    return file.read(4096).replace(b"\0", b"").decode("latin-1")


def _format_of(head: str) -> str:
    if "OSMHeader" in head[:16]:
        return "pbf"
    root = re.search(r"<(?P<tag>osm|graphml)[\s>/]", head)
    if root and not head.startswith("PK"):
        return root["tag"]
    return ""


def _why_not_a_map(head: str) -> str:
    if head.startswith("PK\3\4"):
        return "it is a zip archive. Unpack it, and choose the .osm, .pbf or .graphml file inside"
    if not head.strip():
        return "it is empty"
    return "it is not OpenStreetMap PBF or XML, OSMnx GraphML, or a TIGER EDGES file"


def within_the_limit(ways: Iterable[Way]) -> list[Way]:
    kept = []
    points = 0
    for way in ways:
        kept.append(way)
        points += len(way.points)
        if points > MAX_POINTS:
            raise Refusal(f"its roads are over the limit of {MAX_POINTS:,} points. {_CUT_IT_DOWN}")
    return kept


class _WatchedFile(io.RawIOBase):
    """A file that tells `on_read` its position after each read."""

    def __init__(self, file: IO[bytes], on_read: Callable[[int], None]) -> None:
        self._file = file
        self._on_read = on_read

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        data = self._file.read(len(buffer))
        self._on_read(self._file.tell())
        buffer[: len(data)] = data
        return len(data)
