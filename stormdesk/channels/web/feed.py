"""Fetching all of a feed of calls, whether it is one document, a chain of pages or an ArcGIS layer."""

import csv
import io
import json
import re
from threading import Event

import httpx
from msgspec.structs import replace

from stormdesk.channels.failures import BadReply
from stormdesk.channels.web import arcgis
from stormdesk.channels.web.address import WebAddress
from stormdesk.channels.web.client import Limits, Reply, Version, Visit
from stormdesk.channels.web.paging import paging_of

_SOCRATA_PATH = re.compile(r"/resource/\w{4}-\w{4}(\.(json|geojson|csv))?")
_SOCRATA_ROWS = 1000  # what it gives when no limit is asked for
_MOST_PAGES = 50
_EMPTY_PAGES_THAT_END = 2  # Some servers link to a next page for ever, and some have one empty page on the way.


def fetch_feed(
    url: str,
    password: str = "",
    *,
    known: Version | None = None,
    limits: Limits | None = None,
    stop: Event | None = None,
) -> Reply | None:
    """The whole feed with any later pages, or None if it is still the `known` version. It never gives a part."""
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
    return _with_later_pages(visit, arcgis.completed(visit, url, reply))


def _with_later_pages(visit: Visit, first: Reply) -> Reply:
    pages = [first]
    empty_pages = 0  # in a row
    while True:
        paging = paging_of(pages[-1])
        empty_pages = empty_pages + 1 if paging.is_empty else 0
        if not paging.has_more or empty_pages == _EMPTY_PAGES_THAT_END or (paging.is_empty and not paging.link):
            break
        pages.append(_next_page(visit, pages, paging.link))
    if len(pages) == 1:
        return first
    # It has no version, because an unchanged first page says nothing of the others.
    return replace(first, version=Version(), later_pages=tuple(pages[1:]))


def _next_page(visit: Visit, pages: list[Reply], link: str) -> Reply:
    host = visit.address.host
    if not link or not pages[-1].url:
        raise BadReply(
            f"{host} gives only one page of its list, and no link to the next. "
            "Ask in the address for a page that is large enough for all of it."
        )
    if len(pages) == _MOST_PAGES:
        raise BadReply(f"{host} has over {_MOST_PAGES} pages. Narrow the address to the open or recent calls.")
    url = visit.address.next_page(httpx.URL(pages[-1].url), link)
    if any(str(url) == page.url for page in pages):
        raise BadReply(f"The pages from {host} lead in a circle, so its whole list cannot be had.")
    page = visit.get(url)
    assert page
    return page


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
