"""Reading the Weather Service's alerts, as GeoJSON or JSON-LD. One odd record never costs the others."""

import hashlib
import json
import re
from datetime import UTC, datetime, timedelta
from typing import Any

from msgspec import Struct

from stormdesk.importers.reading import Skipped
from stormdesk.importers.tables.decoding import decode
from stormdesk.model.errors import Refusal
from stormdesk.model.phrases import brief, clause
from stormdesk.model.region.outlines import Outline
from stormdesk.model.region.places import point_or_none
from stormdesk.model.times import stored
from stormdesk.model.weather.facts import CANCELED, FLASH_FLOOD, FOR_CREWS, TORNADO, AlertIssued

MOST_BYTES = 20_000_000
_LONGEST_TEXT = 4000  # characters
_LONGEST_NAME = 80
_MOST_CORNERS = 2000  # A warning has at most 20. An alert with a whole coastline goes by its zones instead.
_IF_NO_END = timedelta(hours=6)
_LEAST_LEAD = timedelta(minutes=5)  # An alert that begins sooner than this after it is sent begins at once.
_NOT_ALERTS = "it is not a list of Weather Service alerts in JSON"
_VTEC = re.compile(r"/?([OTEX])\.([A-Z]{3})\.([A-Z]{4})\.([A-Z]{2}\.[A-Z])\.(\d{4})\.")
_EVENTS_BY_VTEC = {"TO.W": TORNADO, "FF.W": FLASH_FLOOD}  # A follow-up may be named only a statement.
_ENDING_ACTIONS = ("CAN", "UPG")
_THREAT_KEYS = {TORNADO: "tornadoDamageThreat", FLASH_FLOOD: "flashFloodDamageThreat"}
_ZONE = re.compile(r"[A-Z]{2}[CZ](?:\d{3}|ALL)")

Record = dict[str, Any]


class ReadAlert(Struct, frozen=True):
    """One message, before it is matched to the district. Its `zones` are all its UGC codes."""

    said: AlertIssued
    counties: frozenset[str]  # the five-digit codes, from SAME
    line: int


class AlertFile(Struct):
    """What a file or a reply held."""

    alerts: list[ReadAlert] = []
    records: int = 0
    not_real: int = 0  # tests, exercises and the like
    skipped: list[Skipped] = []
    has_more_pages: bool = False


class _Vtec(Struct, frozen=True):
    """What an alert's VTEC codes say."""

    series: str = ""
    event: str = ""
    ends_it: bool = False
    is_test: bool = False


def read_alerts(data: bytes, now: datetime) -> AlertFile:
    """Raises Refusal, with a cause that can follow "Cannot read it:", for anything but alerts."""
    if len(data) > MOST_BYTES:
        raise Refusal(f"it is over the limit of {MOST_BYTES // 10**6} MB")
    text, _ = decode(data)
    try:
        document = json.loads(text, strict=False)
    except (ValueError, RecursionError):
        raise Refusal(f"{_NOT_ALERTS}, or it is cut short") from None
    records = _records_in(document)
    file = AlertFile(records=len(records))
    file.has_more_pages = isinstance(document, dict) and bool(_table(document.get("pagination")).get("next"))
    for line, record in enumerate(records, start=1):
        try:
            alert = _read(_table(record), line, now)
        except Refusal as cause:
            file.skipped.append(Skipped(line, str(cause)))
            continue
        if alert:
            file.alerts.append(alert)
        else:
            file.not_real += 1
    if records and len(file.skipped) == len(records):
        raise Refusal(_NOT_ALERTS)
    return file


def _records_in(document: object) -> list[object]:
    if isinstance(document, list):
        return document
    table = _table(document)
    for key in ("features", "@graph"):
        if isinstance(table.get(key), list):
            return list(table[key])
    if "properties" in table or "event" in table:
        return [table]
    # An error must never pass for a calm night.
    raise Refusal(_NOT_ALERTS + clause(", and says: ", brief(_text(table.get("detail") or table.get("title")))))


def _read(record: Record, line: int, now: datetime) -> ReadAlert | None:
    """None for a message that is not about real weather."""
    fields = _table(record.get("properties")) or record
    parameters = _table(fields.get("parameters"))
    vtec = _vtec(parameters)
    message_type = _text(fields.get("messageType")).casefold()
    if _text(fields.get("status")).casefold() not in ("actual", "") or message_type in ("ack", "error") or vtec.is_test:
        return None
    event = vtec.event or brief(_text(fields.get("event")), _LONGEST_NAME).title().replace(" In ", " in ")
    replaces = _references(fields, parameters)
    is_cancellation = message_type == "cancel" or vtec.ends_it
    if not (event or (is_cancellation and replaces)):
        raise Refusal("it names no event")
    if event == "Test Message":
        return None
    outlines = _outlines(record.get("geometry"))
    zones, counties = _codes(fields)
    if not (outlines or zones or counties or replaces):
        raise Refusal(f"the {event} has no outline, county or zone")

    sent = _time(fields, "sent", "effective", "onset") or now
    ends = _time(fields, "ends", "expires")
    begins = _time(fields, "onset")
    if begins and (begins - sent < _LEAST_LEAD or event in FOR_CREWS):
        begins = None
    said = AlertIssued(
        alert=_id(fields.get("id") or fields.get("@id") or record.get("id")) or _digest(record),
        event=event or "Alert",
        sent=sent,
        ends=ends or (begins or sent) + _IF_NO_END,
        end_assumed=ends is None,
        begins=begins,
        emergency=_is_emergency(event, fields, parameters),
        replaces=replaces,
        series=vtec.series,
        ending=CANCELED if is_cancellation else "",
        outlines=outlines,
        zones=zones,
        area=brief(_text(fields.get("areaDesc")), _LONGEST_TEXT),
        office=brief(_text(fields.get("senderName")), _LONGEST_NAME),
        text=_text(fields.get("description")) or _text(fields.get("headline")),
        instruction=_text(fields.get("instruction")),
    )
    return ReadAlert(said, counties, line)


def _table(value: object) -> Record:
    return value if isinstance(value, dict) else {}


def _items(value: object) -> list[Any]:
    """A list, where the service or a relay may give a lone value."""
    if isinstance(value, list):
        return value
    return [] if value is None else [value]


def _text(value: object) -> str:
    """Without control characters and half characters, which no file or screen can take."""
    if not isinstance(value, str):
        return ""
    return re.sub(r"[\x00-\x09\x0b-\x1f\x7f-\x9f\ud800-\udfff]", " ", value[:_LONGEST_TEXT]).strip()


def _id(value: object) -> str:
    """An id is given bare or as the end of an address."""
    last_part = _text(value).rpartition("/alerts/")[2]
    return re.sub(r"[^\w.:-]", "_", last_part[-180:])


def _digest(record: Record) -> str:
    """An id for a message that has none, which every station will agree on."""
    return hashlib.sha256(json.dumps(record, sort_keys=True).encode()).hexdigest()[:32]


def _time(fields: Record, *keys: str) -> datetime | None:
    """The first of these that is a time."""
    for key in keys:
        try:
            moment = datetime.fromisoformat(_text(fields.get(key)))
        except ValueError:
            continue
        if 1990 < moment.year < 2200:
            return stored(moment.replace(tzinfo=moment.tzinfo or UTC))
    return None


def _references(fields: Record, parameters: Record) -> tuple[str, ...]:
    ids = []
    for reference in (*_items(fields.get("references")), *_items(parameters.get("expiredReferences"))):
        if isinstance(reference, dict):
            ids.append(_id(reference.get("identifier") or reference.get("@id")))
            continue
        for words in _text(reference).split():  # CAP writes each as "sender,id,time"
            parts = words.split(",")
            ids.append(_id(parts[1] if len(parts) == 3 else words))
    return tuple(dict.fromkeys(filter(None, ids)))


def _vtec(parameters: Record) -> _Vtec:
    """An upgrade has two codes, one that ends the old alert and one that begins the new."""
    codes = [code for text in _items(parameters.get("VTEC")) for code in _VTEC.findall(_text(text))]
    if not codes:
        return _Vtec()
    going_on = [code for code in codes if code[1] not in _ENDING_ACTIONS]
    product, _, office, hazard, number = (going_on or codes)[0]
    return _Vtec(f"{office}.{hazard}.{number}", _EVENTS_BY_VTEC.get(hazard, ""), not going_on, product == "T")


def _is_emergency(event: str, fields: Record, parameters: Record) -> bool:
    """By its damage tag. Only a message with no tag goes by its words, which may mention another emergency."""
    if event not in FOR_CREWS:
        return False
    tags = [_text(tag).upper() for tag in _items(parameters.get(_THREAT_KEYS[event]))]
    if tags:
        return "CATASTROPHIC" in tags
    texts = (fields.get("headline"), fields.get("description"), *_items(parameters.get("NWSheadline")))
    words = " ".join(" ".join(map(_text, texts)).split())
    hazard = event.removesuffix(" Warning").upper()
    return f"{hazard} EMERGENCY" in words


def _codes(fields: Record) -> tuple[tuple[str, ...], frozenset[str]]:
    """The UGC codes, and the counties. The first digit of a SAME code is a part of the county, and is dropped."""
    geocode = _table(fields.get("geocode"))
    named = [*_items(geocode.get("UGC")), *_items(fields.get("affectedZones"))]
    zones = [zone for text in named for zone in _ZONE.findall(_text(text).upper())]
    same = [_text(str(code)) for code in _items(geocode.get("SAME")) if isinstance(code, str | int)]
    counties = frozenset(code.zfill(6)[1:] for code in same if re.fullmatch(r"[0-9]{4,6}", code))
    return tuple(dict.fromkeys(zones)), counties


def _outlines(geometry: object) -> tuple[Outline, ...]:
    """The outer rings. If any is damaged there are none, so that the alert goes by its whole counties."""
    try:
        outlines = tuple(map(_outline, _outer_rings(geometry)))
    except (TypeError, ValueError, LookupError, OverflowError, RecursionError):
        return ()
    if sum(map(len, outlines)) > _MOST_CORNERS:
        return ()
    return outlines


def _outer_rings(geometry: object) -> list[Any]:
    if isinstance(geometry, str):  # JSON-LD has it as text: POLYGON((-92.4 37.9, ...))
        rings = re.findall(r"\(\s*\(([^()]+)\)", geometry)
        return [[corner.split() for corner in ring.split(",")] for ring in rings]
    shape = _table(geometry)
    match shape.get("type"):
        case "Polygon":
            return [shape["coordinates"][0]]
        case "MultiPolygon":
            return [polygon[0] for polygon in shape["coordinates"]]
        case "GeometryCollection":
            return [ring for part in shape["geometries"] for ring in _outer_rings(part)]
    return []


def _outline(ring: list[Any]) -> Outline:
    corners = [point_or_none(round(float(lat), 4), round(float(lon), 4)) for lon, lat, *_ in ring]
    if None in corners or len(set(corners)) < 3:
        raise ValueError
    if corners[0] == corners[-1]:
        corners.pop()
    return tuple(filter(None, corners))
