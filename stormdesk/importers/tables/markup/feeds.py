"""Finding the items of an RSS or Atom feed, or the placemarks of a KML file, with their points."""

from collections.abc import Iterator
from typing import Any

from stormdesk.importers.tables.json_cells import OWN_TEXT, text_of
from stormdesk.importers.tables.server_errors import TROUBLE, error_refusal
from stormdesk.model.errors import Refusal

FEED_ROOTS = ("rss", "rdf", "feed", "kml")
ITEM_NAMES = ("item", "entry", "Placemark")
_CONTAINERS = ("channel", "Document", "Folder", "NetworkLink")
_NOT_ABOUT_THE_CALL = ("link", "enclosure", "styleUrl", "Style", "LookAt", "polygon", "Polygon", "LineString")
_WRAPPERS = ("ExtendedData", "SchemaData", "where", "MultiGeometry", "collection", "Point", "content", "properties")


def has_feed_parts(value: Any) -> bool:
    """An agency's own XML may also call itself a feed, and name its records as it likes."""
    if any(_found_in(value, ITEM_NAMES)):
        return True
    return isinstance(value, dict) and (value.keys() >= {"id", "title"} or not value.keys().isdisjoint(_CONTAINERS))


def feed_items(feed: Any) -> list[Any]:
    items = list(_found_in(feed, ITEM_NAMES))
    if not items and any(_found_in(feed, ("NetworkLink",))):
        raise Refusal("it is KML that only links to another address. Use that address")
    if not items:
        for title in map(text_of, _found_in(feed, ("title",))):
            if TROUBLE.search(title):
                raise error_refusal(title)
    return [_plain(item) for item in items if isinstance(item, dict)]


def _found_in(value: Any, names: tuple[str, ...]) -> Iterator[Any]:
    """The elements with one of the names, at any depth."""
    if isinstance(value, list):
        for item in value:
            yield from _found_in(item, names)
    elif isinstance(value, dict):
        for name, item in value.items():
            if name not in names:
                yield from _found_in(item, names)
            elif isinstance(item, list):
                yield from item
            else:
                yield item


def _plain(item: dict[str, Any]) -> dict[str, Any]:
    """The item without its wrappers, and with its point as GeoJSON has it, whichever way the feed writes one."""
    plain: dict[str, Any] = {}
    for name, value in item.items():
        if name in _WRAPPERS and isinstance(value, dict) and OWN_TEXT not in value:
            plain |= _plain(value)
        elif name in ("point", "pos") and isinstance(value, str):  # GeoRSS has the latitude first
            plain["geometry"] = {"coordinates": value.replace(",", " ").split()[1::-1]}
        elif name == "coordinates" and isinstance(value, str):
            plain["geometry"] = {"coordinates": value.split(",")}
        elif name == "guid" and isinstance(value, dict):
            plain[name] = value.get(OWN_TEXT, "")
        elif name not in _NOT_ABOUT_THE_CALL:
            plain[name] = value
    return plain
