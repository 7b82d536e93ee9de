"""Reading a road file of any kind as a RoadMap. The kind is told from its content, never its name."""

import bz2
import gzip
import io
import re
import zlib
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import IO, Any, cast
from xml.etree.ElementTree import ParseError

from stormdesk.importers.reading import Progress
from stormdesk.importers.roads.graphml import graphml_ways
from stormdesk.importers.roads.osm_xml import xml_ways
from stormdesk.importers.roads.pbf import pbf_ways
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

_Reader = Callable[[IO[bytes]], Iterator[Way]]


def read_roads(path: Path, progress: Progress = None) -> RoadMap:
    """`progress` is told the fraction done, and may raise Stopped."""
    try:
        return _read(path, progress or (lambda _: None))
    except Stopped:
        raise
    except Refusal as error:
        cause = str(error)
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
    raise Refusal(f"Cannot read roads from {path.name}: {cause}.")


def _read(path: Path, progress: Callable[[float], None]) -> RoadMap:
    size = path.stat().st_size
    with path.open("rb") as raw, _unpacked(raw) as file:
        head = file.read(4096).replace(b"\0", b"").decode("latin-1")
        read_ways, megabytes = _reader_and_limit(head)

        def on_read(position: int) -> None:
            if max(size, position) > megabytes * 1_000_000:
                raise Refusal(f"it is over the limit of {megabytes:,} MB for this format. {_CUT_IT_DOWN}")
            progress(_READING_SHARE * raw.tell() / size)

        file.seek(0)
        watched = io.BufferedReader(_WatchedFile(file, on_read), _BUFFER_BYTES)
        ways = _within_the_limit(read_ways(watched))
    stretches = contract(ways, lambda done: progress(_READING_SHARE + (1 - _READING_SHARE) * done))
    if not stretches:
        raise Refusal("it has no roads that can be driven, or lacks the nodes that say where they run")
    progress(1)
    credit = "" if _DEMO_MARK in head else _CREDIT  # the demo's roads are made up
    return RoadMap(stretches, credit)


def _unpacked(raw: IO[bytes]) -> IO[bytes]:
    signature = raw.read(3)
    raw.seek(0)
    if signature.startswith(b"\x1f\x8b"):
        return cast(IO[bytes], gzip.GzipFile(fileobj=raw))
    if signature == b"BZh":
        return bz2.BZ2File(raw)
    return raw


def _reader_and_limit(head: str) -> tuple[_Reader, int]:
    """The reader for a file that starts like this, and the most megabytes that it may have."""
    if "OSMHeader" in head[:16]:
        return pbf_ways, MAX_PBF_MB
    if head.startswith("PK\3\4"):
        raise Refusal("it is a zip archive. Unpack it, and choose the .osm, .pbf or .graphml file inside")
    if not head.strip():
        raise Refusal("it is empty")
    root = re.search(r"<(?P<tag>osm|graphml)[\s>/]", head)
    if not root:
        raise Refusal("it is not OpenStreetMap PBF or XML, or OSMnx GraphML")
    reader = xml_ways if root["tag"] == "osm" else graphml_ways
    return reader, MAX_XML_MB


def _within_the_limit(ways: Iterator[Way]) -> list[Way]:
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
