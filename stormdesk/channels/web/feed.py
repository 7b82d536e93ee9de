"""Fetching all of a feed of calls, whether it is one document or an ArcGIS layer in pages."""

import csv
import io
import json
import re
from threading import Event

import httpx

from stormdesk.channels.failures import BadReply
from stormdesk.channels.web import arcgis
from stormdesk.channels.web.address import WebAddress
from stormdesk.channels.web.client import Limits, Reply, Version, Visit

_SOCRATA_PATH = re.compile(r"/resource/\w{4}-\w{4}(\.(json|geojson|csv))?")
_SOCRATA_ROWS = 1000  # what it gives when no limit is asked for


def fetch_feed(
    url: str,
    password: str = "",
    *,
    known: Version | None = None,
    limits: Limits | None = None,
    stop: Event | None = None,
) -> Reply | None:
    """The whole feed as one document, or None if it is still the `known` version. It never gives a part."""
    visit = Visit(WebAddress(url, password), limits, stop)
    return visit.run(lambda: _whole(visit, known))


def _whole(visit: Visit, known: Version | None) -> Reply | None:
    url = visit.address.url
    if arcgis.is_arcgis(url):
        return arcgis.read_layer(visit, known)
    reply = visit.get(url, known)
    if reply is None:
        return None
    if _is_cut_by_socrata(url, reply):
        raise BadReply(
            f"{url.host} gave only {_SOCRATA_ROWS:,} of its rows, in no set order. "
            "Ask for the newest, by adding ?$order=TIME_COLUMN DESC to the address."
        )
    # A county's own address may stand in front of a layer, and only the answer shows it.
    return arcgis.completed(visit, url, reply)


def _is_cut_by_socrata(url: httpx.URL, reply: Reply) -> bool:
    """Open-data portals of this make stop at a set number of rows, and do not say that there are more."""
    if not _SOCRATA_PATH.fullmatch(url.path) or url.params.keys() & {"$order", "$limit", "$query"}:
        return False
    try:
        return _row_count(url, reply.body.decode(errors="replace")) == _SOCRATA_ROWS
    except (ValueError, TypeError, RecursionError, csv.Error):
        return False  # Whoever reads it as a table will say what is wrong with it.


def _row_count(url: httpx.URL, text: str) -> int:
    if url.path.endswith(".csv"):
        return len(list(csv.DictReader(io.StringIO(text))))
    document = json.loads(text)
    if isinstance(document, dict):
        return len(document.get("features", ()))
    return len(document)
