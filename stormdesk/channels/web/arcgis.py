"""Reading every row of an ArcGIS layer, which gives only so many at a time."""

import json
import math
import re
from typing import Any

import httpx

from stormdesk.channels import security
from stormdesk.channels.failures import BadAddress, BadReply, ChannelFailure, LoginRefused, NotThere, Outage
from stormdesk.channels.web.client import Reply, Version, Visit

Document = dict[str, Any]

_PATH = re.compile(r"(?P<service>.*/(Feature|Map)Server)(/(?P<layer>\d+)(/query)?)?/*", re.IGNORECASE)
_EVERYTHING = {"where": "1=1", "outFields": "*", "outSR": "4326"}
_MORE = "exceededTransferLimit"
_NO_ERROR = ("0", "false", "no", "none", "null", "ok")
_TOKEN_ERRORS = (401, 403, 498, 499)
_IDS_AT_ONCE = 100  # More would make an address longer than some servers take.
_LAYERS_NAMED = 8


def is_arcgis(url: httpx.URL) -> bool:
    """Whether it is the address of a service, a layer or a layer's query."""
    return bool(_PATH.fullmatch(url.path))


def read_layer(visit: Visit, known: Version | None) -> Reply | None:
    query = _query(visit)
    if query.params.get("f", "").lower() in ("json", "pjson", "geojson"):
        return _read(visit, query, known)
    try:
        return _read(visit, query.copy_set_param("f", "geojson"), known)
    except _Rejected:  # An older server has no GeoJSON.
        return _read(visit, query.copy_set_param("f", "json"), known)


def completed(visit: Visit, query: httpx.URL, first: Reply) -> Reply:
    """The reply itself, unless it is an error or says that there is more. Then all the pages are joined."""
    document = _document(visit, first)
    if not _has_more(document):
        return first
    rows = _Rows(visit, query, _features(visit, document))
    if not rows.gather():
        raise BadReply(
            f"{visit.address.host} gives only the first {len(rows.features)} rows, and no way to get the rest. "
            "Narrow the address with a `where`."
        )
    for part in _flag_holders(document):
        part.pop(_MORE, None)
    # It has no version, because an unchanged first page says nothing of the others.
    return Reply(json.dumps(document | {"features": rows.features}).encode(), first.media_type, "utf-8")


class _Rejected(BadReply):
    """A server's answer that it cannot do this kind of query, though it might do another."""


class _Rows:
    """The rows of one query, gathered over several requests."""

    def __init__(self, visit: Visit, query: httpx.URL, first: list[Document]) -> None:
        self._visit = visit
        self._query = query
        self._wanted = _newest_wanted(query)
        self.features = list(first)

    def gather(self) -> bool:
        """Whether it now has every row that the query asks for."""
        reached_the_end = self._turn_pages()
        if len(self.features) >= self._wanted:
            return True
        confirmed = self._fill_in_by_id()
        return reached_the_end or confirmed

    def _turn_pages(self) -> bool:
        """Whether it reached the last page. Some servers refuse an offset, and some ignore it."""
        given = self._query.params.get("resultOffset", "")
        start = int(given) if given.isdecimal() else 0
        seen = {_fingerprint(feature) for feature in self.features}
        while len(self.features) < self._wanted:
            try:
                page = _ask(self._visit, self._query.copy_set_param("resultOffset", start + len(self.features)))
            except _Rejected:
                return False
            features = _features(self._visit, page)
            fingerprints = {_fingerprint(feature) for feature in features}
            if features and fingerprints <= seen:
                return False
            seen |= fingerprints
            self.features += features
            if not _has_more(page):
                return True
            if not features:
                return False
        return False

    def _fill_in_by_id(self) -> bool:
        """Whether the server's list of ids, which has no limit, now shows that no row is missing.

        Pages alone can skip a row: when a call closes between two of them, every later row moves up.
        """
        query = self._query.copy_remove_param("resultOffset").copy_remove_param("resultRecordCount")
        try:
            listing = _ask(self._visit, query.copy_merge_params({"returnIdsOnly": "true", "f": "json"}))
        except (_Rejected, NotThere):
            return False
        field = str(listing.get("objectIdFieldName"))
        ids = listing.get("objectIds")
        by_id = {_id(feature, field): feature for feature in self.features}
        if not isinstance(ids, list) or None in by_id or _has_more(listing):
            return False
        missing = [str(each) for each in ids if str(each) not in by_id]
        while missing:
            batch = missing[:_IDS_AT_ONCE]
            page = _ask(self._visit, query.copy_set_param("objectIds", ",".join(batch)))
            found = {_id(feature, field): feature for feature in _features(self._visit, page)}
            # A row that a whole page lacks has just been deleted.
            settled = set(batch) & found.keys() if _has_more(page) else set(batch)
            if not settled or not found.keys() <= set(batch):
                raise BadReply(f"{self._visit.address.host} did not give all of its rows.")
            by_id |= found
            missing = [each for each in missing if each not in settled]
        self.features = list(by_id.values())
        return True


def _newest_wanted(query: httpx.URL) -> float:
    """A count with a descending order asks for only the newest rows. By itself, a count is the size of a page."""
    count = query.params.get("resultRecordCount", "")
    if count.isdecimal() and "DESC" in query.params.get("orderByFields", "").upper().replace(",", " ").split():
        return int(count)
    return math.inf


def _query(visit: Visit) -> httpx.URL:
    """The address's own query, with whatever it leaves out asked for in full."""
    url = visit.address.url
    path = _PATH.fullmatch(url.path)
    assert path
    layer = path["layer"] or _only_layer(visit, url.copy_set_param("f", "json"))
    # An address that is copied from the server's own query form has every field, most of them empty.
    given = {name: value for name, value in url.params.items() if value}
    named = {name.lower() for name in given}
    defaults = {name: value for name, value in _EVERYTHING.items() if name.lower() not in named}
    return url.copy_with(path=f"{path['service']}/{layer}/query", params=defaults | given)


def _only_layer(visit: Visit, service: httpx.URL) -> str:
    described = _ask(visit, service)
    listed = _objects(described.get("layers")) + _objects(described.get("tables"))
    layers = [layer for layer in listed if isinstance(layer.get("id"), int) and not layer.get("subLayerIds")]
    if not layers:
        raise NotThere(f"That service on {service.host} has no layers.")
    if len(layers) > 1:
        names = [f"/{layer['id']} for {security.quoted(layer.get('name'), ())}" for layer in layers[:_LAYERS_NAMED]]
        raise BadAddress(f"That service has {len(layers)} layers. End the address with one: {', '.join(names)}.")
    return str(layers[0]["id"])


def _read(visit: Visit, query: httpx.URL, known: Version | None) -> Reply | None:
    reply = _get(visit, query, known)
    if reply is None:
        return None
    _features(visit, _document(visit, reply))
    return completed(visit, query, reply)


def _ask(visit: Visit, url: httpx.URL) -> Document:
    reply = _get(visit, url, None)
    assert reply
    return _document(visit, reply)


def _get(visit: Visit, url: httpx.URL, known: Version | None) -> Reply | None:
    try:
        return visit.get(url, known)
    except BadReply as failure:
        if failure.status == httpx.codes.BAD_REQUEST:
            raise _Rejected(str(failure)) from None
        raise


def _document(visit: Visit, reply: Reply) -> Document:
    """The reply's JSON object, which is empty if it is not one. ArcGIS sends its errors with a status of 200."""
    try:
        document = json.loads(reply.body.decode("utf-8-sig", "replace"))
    except (ValueError, RecursionError):
        return {}
    if not isinstance(document, dict):
        return {}
    error = document.get("error")
    has_rows = any(_objects(value) for value in document.values())
    if error and str(error).lower() not in _NO_ERROR and not has_rows:
        raise _failure(visit, error)
    return document


def _failure(visit: Visit, error: object) -> ChannelFailure:
    host = visit.address.host
    details = error if isinstance(error, dict) else {"message": error}
    code = details.get("code")
    if code in _TOKEN_ERRORS:
        return LoginRefused(f"{host} needs a valid token for that layer ({code}).")
    if code in (404, 429, 503):
        return visit.failure(host, code)
    words = security.quoted(details.get("message") or details.get("details") or code, visit.address.secrets)
    message = f"{host} answered with an error: {words}."
    if isinstance(code, int) and code >= 500:
        return Outage(message)
    return _Rejected(message)


def _features(visit: Visit, document: Document) -> list[Document]:
    if not isinstance(document.get("features"), list):
        raise _Rejected(f"{visit.address.host} did not answer with a layer's rows. It may need you to sign in.")
    return _objects(document["features"])


def _objects(value: object) -> list[Document]:
    if not isinstance(value, list):
        return []
    return [each for each in value if isinstance(each, dict)]


def _flag_holders(document: Document) -> list[Document]:
    """GeoJSON has the flag at the top or under `properties`, depending on the server."""
    return _objects([document, document.get("properties")])


def _has_more(document: Document) -> bool:
    return any(part.get(_MORE) for part in _flag_holders(document))


def _id(feature: Document, field: str) -> str | None:
    for values in _objects([feature.get("attributes"), feature.get("properties")]):
        if values.get(field) is not None:
            return str(values[field])
    return str(feature["id"]) if "id" in feature else None


def _fingerprint(feature: Document) -> str:
    """What tells a row from others, by its id if it has one under the usual names, since its values may change."""
    return _id(feature, "OBJECTID") or json.dumps(feature, sort_keys=True)
