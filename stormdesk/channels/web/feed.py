"""Fetching all of a feed of calls, whether it is one document or an ArcGIS layer in pages."""

from threading import Event

from stormdesk.channels.web import arcgis
from stormdesk.channels.web.address import WebAddress
from stormdesk.channels.web.client import Limits, Reply, Version, Visit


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
    # A county's own address may stand in front of a layer, and only the answer shows it.
    return arcgis.completed(visit, url, reply)
