"""Asking the National Weather Service for its alerts, and for the county and zone of a point."""

import json
import re
from collections.abc import Sequence
from datetime import datetime
from threading import Event
from urllib.parse import parse_qs, unquote, urlencode, urlsplit

from stormdesk.channels.failures import BadReply
from stormdesk.channels.web.client import Limits, fetch
from stormdesk.model.region.places import Point, point_or_none

_GEOJSON = "application/geo+json"
_LIMITS = Limits(most_seconds=25, silent_seconds=15)
_ZONE = r"\b[A-Z]{2}[CZ]\d{3}\b"


class WeatherService:
    """The service at one address. That is its base, or else a whole request for alerts, which is sent as it is."""

    def __init__(self, address: str, password: str = "", stop: Event | None = None) -> None:
        self._parts = urlsplit(address)
        self._password = password
        self._stop = stop
        base, alerts, _ = self._parts.path.partition("/alerts")
        self._base = base.rstrip("/")
        self.is_whole_request = bool(alerts)

    @property
    def zones_asked(self) -> list[str]:
        """The counties and zones that the address itself asks for."""
        return re.findall(_ZONE, unquote(f"{self._parts.path} {self._parts.query}").upper())

    @property
    def point_asked(self) -> Point | None:
        text = parse_qs(self._parts.query).get("point", [""])[0]
        pair = re.fullmatch(r"\s*(-?\d+(?:\.\d+)?)\s*,\s*(-?\d+(?:\.\d+)?)\s*", text)
        if pair is None:
            return None
        return point_or_none(float(pair[1]), float(pair[2]))

    def active(self, states: Sequence[str]) -> bytes:
        """Whole states are asked for, since a request by county or by zone may leave out the other's alerts."""
        path = f"{self._base}/alerts/active"
        if self.is_whole_request:
            path = self._parts.path
        query = self._parts.query
        if states and not query and path.endswith("/active"):
            query = urlencode({"area": ",".join(states)}, safe=",")
        return self._get(path, query)

    def cancellations(self, states: Sequence[str], since: datetime) -> bytes:
        """They are never among the active alerts."""
        asked = {"area": ",".join(states), "message_type": "cancel", "start": f"{since:%Y-%m-%dT%H:%M:%SZ}"}
        return self._get(f"{self._base}/alerts", urlencode(asked, safe=",:"))

    def zones_at(self, point: Point) -> list[str]:
        """The UGC codes of a point's county and forecast zone."""
        lat, lon = point
        body = self._get(f"{self._base}/points/{round(lat, 3)},{round(lon, 3)}", "")
        try:
            fields = json.loads(body)["properties"]
            zones = re.findall(_ZONE, f"{fields.get('county')} {fields.get('forecastZone')}")
        except (ValueError, LookupError, TypeError, AttributeError, RecursionError):
            zones = []
        if not zones:
            raise BadReply(f"{self._parts.hostname} did not say which county the district is in.")
        return zones

    def _get(self, path: str, query: str) -> bytes:
        url = self._parts._replace(path=path, query=query).geturl()
        reply = fetch(url, self._password, accept=_GEOJSON, limits=_LIMITS, stop=self._stop)
        return reply.body if reply else b""
