"""When a page's call came in and ended, and which units went and when."""

import re
from datetime import UTC, datetime, timedelta
from zoneinfo import ZoneInfo

from msgspec.structs import replace

from stormdesk.importers.calls.unit_lists import units_in
from stormdesk.importers.pages import looks
from stormdesk.importers.pages.fields import Fields
from stormdesk.importers.pages.pieces import Piece
from stormdesk.importers.pages.vocabulary import NARRATIVE, UNIT_TIMES, UNKNOWN, label_words
from stormdesk.importers.reading import Doubts
from stormdesk.importers.times.stamps import Day, Stamp, read_stamp
from stormdesk.importers.times.timeline import Timeline
from stormdesk.importers.times.zones import writes_day_first
from stormdesk.model.ids import key_of
from stormdesk.model.policy.setup import Setup
from stormdesk.model.records import ResponseRecord
from stormdesk.model.units.unit_types import unit_type

_FAST_CLOCK = timedelta(minutes=15)  # how far CAD's clock may be ahead of the mail server's
_PROMPT = timedelta(hours=1)  # a first page is sent within this of its call
_HALF_A_DAY = timedelta(hours=12)
_RECENT = timedelta(days=3)
_OLDEST = timedelta(days=31)  # before the mail that tells of it


class PageClock:
    """What a page's times mean, given when it was sent."""

    def __init__(self, zone: ZoneInfo, sent: datetime | None, now: datetime) -> None:
        self._zone = zone
        self.sent = sent
        self.latest = sent or now

    def moment(self, stamp: Stamp, day: Day | None) -> datetime | None:
        """None if the stamp cannot be a time before the page was sent."""
        if stamp.clock is None:
            return None
        stamp = stamp._replace(day=stamp.day or day)
        readings = [self._read(stamp, day_first) for day_first in self._date_orders()]
        usual = readings[0]
        if self.sent and not stamp.zone:
            # The page may leave off "PM", or keep the clock of its mail server's zone, or UTC.
            unusual = [self._read(stamp._replace(zone=zone), False) for zone in (f"{self.sent:%z}", "+0000")]
            if stamp.clock.hour < 12:
                unusual.append(usual + _HALF_A_DAY)
            is_odd = usual > self.sent + _FAST_CLOCK or self.sent - usual >= _HALF_A_DAY - _FAST_CLOCK
            prompt = [moment for moment in unusual if -_FAST_CLOCK <= self.sent - moment <= _FAST_CLOCK]
            if is_odd and prompt:
                return prompt[0]
        possible = [moment for moment in readings if moment <= self.latest + _FAST_CLOCK]
        recent = [moment for moment in possible if self.latest - moment <= _RECENT]
        if recent:
            return recent[0]
        if usual in possible and (self.sent is None or self.sent - usual <= _OLDEST):
            return usual
        return None

    def _date_orders(self) -> tuple[bool, bool]:
        day_first = writes_day_first(self._zone)
        return day_first, not day_first

    def _read(self, stamp: Stamp, day_first: bool) -> datetime:
        try:
            (moment,) = Timeline(self._zone, self.latest, day_first, Doubts()).moments_of(0, None, [stamp])
        except (OverflowError, ValueError):
            moment = None
        if moment is None:
            return datetime(9000, 1, 1, tzinfo=UTC)
        # In the hour that happens twice, the later reading is the nearer to the mail.
        again = moment.astimezone(self._zone).replace(fold=1).astimezone(UTC)
        return again if self.sent and not stamp.zone and again <= self.sent + _FAST_CLOCK else moment

    def after(self, stamp: Stamp, start: datetime) -> datetime | None:
        """The moment of a later step of the call."""
        moment = self.moment(stamp, None)
        if stamp.day is None and stamp.clock is not None and self.sent is None:
            (moment,) = Timeline(self._zone, self.latest, False, Doubts()).moments_of(0, None, [stamp], after=start)
        if moment is None or moment < start - _FAST_CLOCK or moment > self.latest + _FAST_CLOCK:
            return None
        return max(moment, start)


def stamp_of(text: str) -> Stamp | None:
    """The date or time that a value is, or begins with."""
    found = looks.STAMP.match(text)
    if found:
        return read_stamp(looks.stamp_text(text)) or read_stamp(looks.stamp_text(found[0]))
    is_a_count = re.fullmatch(r"\d{1,3}|\d{5}", text)
    return None if is_a_count else read_stamp(text)


def time_received(fields: Fields, clock: PageClock) -> datetime | None:
    """The page's own time for its call, if it has one that can be believed."""
    dates = [*fields.labeled("date", "received", "time"), *fields.looking_like("time")]
    stamps = {piece: stamp_of(piece.value) for piece in fields.pieces if piece in dates or piece.field == "dispatched"}
    dated = next((piece for piece in dates if (stamps[piece] or Stamp(None, None)).day), None)
    day = (stamps[dated] or Stamp(None, None)).day if dated else None

    taught = fields.sources.get("received")
    bare = [piece for piece in fields.looking_like("time") if not _dates_a_remark(piece, fields)]
    for piece in (
        [taught] if taught else [*fields.labeled("received", "time", "date"), *bare, *fields.labeled("dispatched")]
    ):
        stamp = stamp_of(piece.value)
        moment = clock.moment(stamp, day) if stamp else None
        if moment is None or stamp is None:
            continue
        is_sure = (
            piece is taught
            or piece.field in ("received", "dispatched")
            or (piece.field != UNKNOWN and bool(stamp.day or day))
        )
        most_delay = _PROMPT if piece.field == UNKNOWN else _HALF_A_DAY
        if is_sure or clock.sent is None or clock.sent - moment <= most_delay:
            fields.sources["received"] = piece
            if piece.field != "dispatched":
                found = looks.STAMP.match(piece.value)
                fields.leftovers[piece] = piece.value[found.end() :].strip() if found else ""
            if dated and dated not in fields.leftovers and not stamp.day and dated.field == "date":
                fields.leftovers[dated] = ""
            return moment
    return None


def _dates_a_remark(stamp: Piece, fields: Fields) -> bool:
    before = fields.pieces[: fields.pieces.index(stamp)]
    return stamp.field != UNKNOWN and any(piece.field == NARRATIVE for piece in before) and not stamp.is_whole


class Responses:
    """The units that a page names, with whatever times follow each."""

    def __init__(self, fields: Fields, setup: Setup, clock: PageClock, received: datetime) -> None:
        self._setup = setup
        self._by_unit: dict[str, ResponseRecord] = {}
        self.closed: datetime | None = None
        has_a_list = any(self._units_of(piece) for piece in fields.labeled("units"))
        current: tuple[str, ...] = ()
        for place, piece in enumerate(fields.pieces):
            is_timed = any(other.field in UNIT_TIMES for other in fields.pieces[place + 1 : place + 3])
            is_taught = piece is fields.sources.get("units")
            names = units_in(piece.value, setup.policy.units.channels) if is_taught else self._units_of(piece, is_timed)
            if (
                names
                and (is_taught or piece not in fields.leftovers)
                and (piece.field != "unit" or is_timed or not has_a_list)
            ):
                current = names
                for name in names:
                    self._by_unit.setdefault(key_of(name), ResponseRecord(unit=name))
                continue
            stamp = stamp_of(piece.value) if piece.field in (*UNIT_TIMES, "closed") else None
            moment = clock.after(stamp, received) if stamp else None
            if moment and (piece.field == "closed" or _is_the_calls(piece, current)):
                self.closed = moment
            elif moment and len(current) == 1:
                response = self._by_unit[key_of(current[0])]
                self._by_unit[key_of(current[0])] = replace(response, **{piece.field: moment})

    @property
    def records(self) -> tuple[ResponseRecord, ...]:
        return tuple(self._by_unit.values())

    @property
    def last_cleared(self) -> datetime | None:
        """When the last unit cleared, if every one has."""
        times = [response.cleared for response in self.records]
        return max(filter(None, times), default=None) if all(times) else None

    def _units_of(self, piece: Piece, is_timed: bool = False) -> tuple[str, ...]:
        """A lone "B2" or "12" may be a box or an apartment, so it takes a label for units, or a known type."""
        is_labeled = piece.field in ("units", "unit", "dispatched", "enroute") and not looks.STAMP.match(piece.value)
        if not is_labeled and not (piece.is_free and piece.look == "units"):
            return ()
        policy = self._setup.policy.units
        names = units_in(piece.value, policy.channels)
        if not looks.are_units(names):
            return tuple(name for name in names if is_labeled and unit_type(name, "", policy))
        is_known = any(unit_type(name, "", policy) for name in names)
        is_lettered = any(name[0].isalpha() for name in names)
        if piece.field == "units" or (piece.field == "unit" and (is_timed or len(names) > 1)):
            return names
        if is_labeled and is_lettered and (is_known or len(names[0]) > 2):
            return names
        is_plain = is_known and (len(names) > 1 or is_timed or piece.is_whole)
        return names if is_plain and not is_labeled else ()


def _is_the_calls(piece: Piece, units: tuple[str, ...]) -> bool:
    """Whether a time of clearing is that of the whole call, and not of one unit."""
    is_named_so = not {"call", "incident", "event"}.isdisjoint(label_words(piece.label))
    return piece.field == "cleared" and (len(units) != 1 or is_named_so)
