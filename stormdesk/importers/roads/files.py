"""A road file of any kind, told by its content, as a RoadMap."""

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
_FICTIONAL = 'generator="StormDesk demo"'
_CUT_IT = "Cut it down to the district and the hospitals around it"
_READING = 0.75  # the share of the work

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
        reader, megabytes = _format(head)

        def watch(position: int) -> None:
            if max(size, position) > megabytes * 1_000_000:
                raise Refusal(f"it is over the limit of {megabytes:,} MB for this format. {_CUT_IT}")
            progress(_READING * raw.tell() / size)

        file.seek(0)
        ways = _gathered(reader(io.BufferedReader(_Watched(file, watch), 1 << 18)))
    stretches = contract(ways, lambda done: progress(_READING + (1 - _READING) * done))
    if not stretches:
        raise Refusal("it has no roads that can be driven, or lacks the nodes that say where they run")
    progress(1)
    return RoadMap(stretches, "" if _FICTIONAL in head else _CREDIT)


def _unpacked(raw: IO[bytes]) -> IO[bytes]:
    magic = raw.read(3)
    raw.seek(0)
    if magic.startswith(b"\x1f\x8b"):
        return cast(IO[bytes], gzip.GzipFile(fileobj=raw))
    return bz2.BZ2File(raw) if magic == b"BZh" else raw


def _format(head: str) -> tuple[_Reader, int]:
    if "OSMHeader" in head[:16]:
        return pbf_ways, MAX_PBF_MB
    if head.startswith("PK\3\4"):
        raise Refusal("it is a zip archive. Unpack it, and choose the .osm, .pbf or .graphml file inside")
    if root := re.search(r"<(osm|graphml)[\s>/]", head):
        return xml_ways if root[1] == "osm" else graphml_ways, MAX_XML_MB
    raise Refusal("it is not OpenStreetMap PBF or XML, or OSMnx GraphML" if head.strip() else "it is empty")


def _gathered(ways: Iterator[Way]) -> list[Way]:
    kept, points = [], 0
    for way in ways:
        kept.append(way)
        points += len(way.points)
        if points > MAX_POINTS:
            raise Refusal(f"its roads are over the limit of {MAX_POINTS:,} points. {_CUT_IT}")
    return kept


class _Watched(io.RawIOBase):
    """Tells `watch` how far a reader has got."""

    def __init__(self, file: IO[bytes], watch: Callable[[int], None]) -> None:
        self._file, self._watch = file, watch

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        data = self._file.read(len(buffer))
        self._watch(self._file.tell())
        buffer[: len(data)] = data
        return len(data)
