"""Asking OpenStreetMap's public services where a town is (Nominatim), and which hospitals are near it (Overpass).

Volunteers run both. Nominatim allows one request a second, wants answers kept, and forbids searching as a person types.
"""

import os
import time
from collections.abc import Callable
from threading import Lock
from typing import Any, TypeVar

import msgspec

from stormdesk.channels.failures import BadReply, Outage
from stormdesk.channels.web.address import WebAddress
from stormdesk.channels.web.client import Limits, Visit
from stormdesk.model.region.places import Point, point_or_none

T = TypeVar("T")
Progress = Callable[[float], None]  # may raise Stopped, which takes effect even while the server is silent

NOMINATIM = "https://nominatim.openstreetmap.org"
OVERPASS = "https://overpass-api.de/api"
TOWN_LIMITS = Limits(most_bytes=10**6, most_seconds=20)
HOSPITAL_LIMITS = Limits(most_bytes=10 * 10**6, most_seconds=90, silent_seconds=80)
SECONDS_BETWEEN_SEARCHES = 1.1

_QUERY_SECONDS = 60  # Overpass is silent until it has the whole answer.
_MOST_TOWNS = 8
_GLANCE_SECONDS = 0.05


class _Match(msgspec.Struct):
    """One of Nominatim's results, which has its degrees as text."""

    display_name: str
    lat: float
    lon: float


class _Center(msgspec.Struct):
    """The middle of a way or a relation."""

    lat: float
    lon: float


class _Element(msgspec.Struct):
    """A node, a way or a relation."""

    tags: dict[str, str] = {}
    lat: float = 0
    lon: float = 0
    center: _Center | None = None

    @property
    def point(self) -> Point | None:
        place = self.center or self
        return point_or_none(place.lat, place.lon)


class _Answer(msgspec.Struct):
    """What Overpass sends. A query that ran out of time still succeeds, with a remark and only some elements."""

    elements: list[_Element]
    remark: str = ""


class _Nominatim:
    """This program's use of the search, which is one request at a time, spaced out, and never the same one twice."""

    def __init__(self) -> None:
        self._lock = Lock()
        self._not_before = 0.0
        self._answers: dict[tuple[str, str], list[_Match]] = {}  # by the server and the words

    def search(self, base: str, words: str, progress: Progress) -> list[_Match]:
        key = base, words.casefold()
        with self._lock:
            if key in self._answers:
                return self._answers[key]
            while time.monotonic() < self._not_before:
                progress(0)
                time.sleep(_GLANCE_SECONDS)
            query = {"q": words, "format": "jsonv2", "limit": _MOST_TOWNS}
            try:
                self._answers[key] = _ask(f"{base}/search", query, list[_Match], TOWN_LIMITS, progress)
            finally:
                self._not_before = time.monotonic() + SECONDS_BETWEEN_SEARCHES
            return self._answers[key]


_nominatim = _Nominatim()


def search_towns(words: str, progress: Progress) -> list[tuple[str, Point]]:
    """The full name and the point of each place that the words may mean, with the likeliest first."""
    matches = _nominatim.search(_base("STORMDESK_NOMINATIM", NOMINATIM), words, progress)
    return [(match.display_name, (match.lat, match.lon)) for match in matches if point_or_none(match.lat, match.lon)]


def hospitals_around(point: Point, meters: float, progress: Progress) -> list[tuple[dict[str, str], Point | None]]:
    """The tags and the point of everything that is mapped as a hospital."""
    around = f"(around:{meters:.0f},{point[0]:.3f},{point[1]:.3f})"
    wanted = "".join(f'nwr["{key}"="hospital"]{around};' for key in ("amenity", "healthcare"))
    query = {"data": f"[out:json][timeout:{_QUERY_SECONDS}];({wanted});out center;"}
    answer = _ask(f"{_base('STORMDESK_OVERPASS', OVERPASS)}/interpreter", query, _Answer, HOSPITAL_LIMITS, progress)
    if "error" in answer.remark:
        raise Outage("OpenStreetMap's server stopped before its list was whole. Try a shorter distance.")
    return [(element.tags, element.point) for element in answer.elements]


def _base(variable: str, usual: str) -> str:
    return (os.environ.get(variable) or usual).rstrip("/")


def _ask(url: str, query: dict[str, Any], form: type[T], limits: Limits, progress: Progress) -> T:
    """No server says how far it has come, so the progress is the share of the time allowed that has passed."""
    visit = Visit(WebAddress(url), limits)
    started = time.monotonic()
    reply = visit.run(
        lambda: visit.get(visit.address.url.copy_merge_params(query), accept="application/json"),
        lambda: progress((time.monotonic() - started) / limits.most_seconds),
    )
    try:
        return msgspec.json.decode(reply.body if reply else b"", type=form, strict=False)
    except (msgspec.DecodeError, UnicodeDecodeError):
        host = visit.address.host
        raise BadReply(f"The answer from {host} cannot be read. This network may need you to sign in.") from None
