"""Picking when a call came in and ended, and which units went and when."""

import re
from datetime import datetime, timedelta

from msgspec.structs import replace

from stormdesk.importers.calls.unit_lists import units_in
from stormdesk.importers.looks import is_call_sign
from stormdesk.importers.pages import looks
from stormdesk.importers.pages.clock import PageClock, stamp_of
from stormdesk.importers.pages.natures import is_sentence
from stormdesk.importers.pages.picking.picks import Picks
from stormdesk.importers.pages.runs import Piece
from stormdesk.importers.pages.vocabulary import (
    NARRATIVE,
    OTHER,
    UNIT_TIMES,
    UNKNOWN,
    field_of,
    label_key,
    label_words,
    phrases,
)
from stormdesk.importers.times.stamps import Day
from stormdesk.model.ids import key_of
from stormdesk.model.policy.policy import UnitPolicy
from stormdesk.model.records import ResponseRecord
from stormdesk.model.units.unit_types import unit_type

_PROMPT = timedelta(hours=1)  # a first page is sent within this of its call
_AT_ONCE = timedelta(minutes=10)
_HALF_A_DAY = timedelta(hours=12)
_LAST_REMARKS = 1000  # characters
_MOST_UNITS = 60
_OF_AN_AGENCY = ("ori", "fdid")  # labels of a number that some systems list among the units
_THE_CENTER = re.compile(r"(?i)[a-z]*[- ]?9-?1-?1")  # "E911" names who sent the page, and is no engine


def pick_received(picks: Picks, clock: PageClock) -> datetime | None:
    """The page's own time for its call, if it has one that can be believed."""
    candidates = _candidates(picks, clock)
    dated, day = _first_day([*picks.labeled("date"), *candidates])
    moments = {}
    for piece in candidates:
        stamp = stamp_of(_named_clock(piece.value) or piece.value)
        moment = stamp and clock.moment(stamp, day)
        if stamp and moment and _is_believable(piece, clock.delay(moment), bool(stamp.day or day)):
            moments[piece] = moment
    if not moments:
        return None
    best = next(iter(moments))
    if best.field != "received":  # No call is dispatched before it is received, so a later time is some other step's.
        best = min((best, *(piece for piece in moments if piece.field == "dispatched")), key=moments.__getitem__)
    picks.sources.setdefault("received", best)
    if best.field != "dispatched":
        picks.leftovers[best] = ""
    if dated and dated.field == "date":
        picks.leftovers[dated] = ""
    return moments[best]


def _candidates(picks: Picks, clock: PageClock) -> list[Piece]:
    """The likeliest first."""
    if "received" in picks.sources:  # It was taught.
        return [replace(picks.sources["received"], value=picks.values["received"], field="received")]
    bare = [piece for piece in picks.looking_like("time") if not _is_in_a_remark(piece, picks)]
    after_a_banner = [piece for piece in bare if _follows_a_banner(piece, picks)]
    bare = [piece for piece in bare if not _is_a_later_step(piece, picks)]
    alarms = [piece for piece in picks.labeled(OTHER) if label_key(piece.label) == "alarm" and ":" in piece.value]
    candidates = [*picks.labeled("received", "time", "date"), *alarms, *bare, *picks.labeled("dispatched")]
    candidates += [piece for piece in after_a_banner if piece not in bare]
    if clock.sent:
        candidates += [piece for piece in picks.looking_like("") if _named_clock(piece.value)]
        candidates += [piece for piece in picks.looking_like("", "number") if _is_packed(piece.value)]
    return sorted(candidates, key=lambda piece: piece.is_in_narrative)


def _follows_a_banner(stamp: Piece, picks: Picks) -> bool:
    """A word such as "Canceled" that stands alone above a whole page is no label for the page's first field."""
    banner = picks.next_to(stamp, -1)
    address = picks.sources.get("address")
    if banner is None or address is None or stamp.label or banner.place == stamp.place:
        return False
    return banner in picks.without_news and not banner.is_before_a_colon and stamp.start < address.start


def _is_a_later_step(stamp: Piece, picks: Picks) -> bool:
    """Whether a label that is not known, or the words just before it, tell of an arrival or the like."""
    before = picks.next_to(stamp, -1)
    words = stamp.label
    if not words and before and before.is_free and len(before.value.split()) <= 3 and before in set(picks.unused()):
        words = before.value
    return bool(phrases("later_steps").search(words))


def names_a_later_day(picks: Picks, clock: PageClock) -> bool:
    """Whether it announces something, as no page does."""
    _, day = _first_day([*picks.labeled("date", "time"), *picks.looking_like("time")])
    return clock.sent is not None and day is not None and clock.is_ahead(day)


def _named_clock(text: str) -> str:
    """The digits of a text such as "TOC 1405", which has no colon to show its label or its time; or nothing."""
    name, _, digits = text.rpartition(" ")
    if looks.PACKED_CLOCK.fullmatch(digits) and field_of(name) in ("received", "time"):
        return digits
    return ""


def _is_packed(digits: str) -> bool:
    return bool(looks.PACKED_CLOCK.fullmatch(digits) or looks.PACKED_STAMP.fullmatch(digits))


def _first_day(pieces: list[Piece]) -> tuple[Piece | None, Day | None]:
    for piece in pieces:
        stamp = stamp_of(piece.value)
        if stamp and stamp.day:
            return piece, stamp.day
    return None, None


def _is_in_a_remark(stamp: Piece, picks: Picks) -> bool:
    """Such as the time in "power out since 18:30", after the address."""
    before = picks.next_to(stamp, -1)
    address = picks.sources.get("address")
    if before is None or address is None or before.place != stamp.place or before.look or stamp.in_subject:
        return False
    is_in_the_head = stamp.start < address.start and not address.in_subject and not is_sentence(before.value)
    if is_in_the_head or field_of(before.value) in ("received", "dispatched"):
        return False
    return address.place != stamp.place or before.value.islower()


def _is_believable(piece: Piece, delay: timedelta | None, has_day: bool) -> bool:
    """The less that its label says, the nearer a time must be to the mail's."""
    if delay is None or piece.field in ("received", "dispatched"):
        return True
    if piece.is_free and piece.look != "time" and not _named_clock(piece.value):  # Bare digits may as well be a box.
        return abs(delay) <= _AT_ONCE
    if piece.field == UNKNOWN:
        return delay <= _PROMPT
    return has_day or delay <= _HALF_A_DAY


def last_remarked(picks: Picks, clock: PageClock) -> datetime | None:
    """When the last remark was added, if remarks are stamped and that was just before the page was sent."""
    remarks = [piece.value for piece in picks.unused() if piece.field in ("", NARRATIVE)]
    stamps = filter(None, (stamp_of(found[0]) for found in looks.STAMP.finditer(" ; ".join(remarks)[-_LAST_REMARKS:])))
    moments = filter(None, (clock.moment(stamp) for stamp in stamps if stamp.day))
    return max((moment for moment in moments if timedelta() <= clock.latest - moment <= _AT_ONCE), default=None)


class Responses:
    """The units that a page names, each with whatever times follow it."""

    def __init__(self, picks: Picks, policy: UnitPolicy, clock: PageClock, received: datetime | None) -> None:
        self._picks = picks
        self._policy = policy
        self._by_unit: dict[str, ResponseRecord] = {}
        self._has_a_list = any(piece.field == "units" for piece in picks.pieces)
        self.pieces: set[Piece] = set()  # those that name units
        self.closed: datetime | None = None
        current: tuple[str, ...] = ()
        agencies = {piece.value for piece in picks.pieces if label_key(piece.label) in _OF_AN_AGENCY}
        for piece in picks.pieces:
            names = tuple(name for name in self._units_of(piece) if name not in agencies)[:_MOST_UNITS]
            if names:
                current = names
                self.pieces.add(piece)
                picks.sources.setdefault("units", piece)
                for name in names:
                    self._by_unit.setdefault(key_of(name), ResponseRecord(unit=name))
            elif piece.field in (*UNIT_TIMES, "closed"):
                stamp = stamp_of(piece.value)
                moment = stamp and clock.after(stamp, received)
                if moment:
                    self._take_time(piece, moment, current)

    @property
    def records(self) -> tuple[ResponseRecord, ...]:
        return tuple(self._by_unit.values())

    @property
    def last_cleared(self) -> datetime | None:
        """When the last unit cleared, if every one has."""
        times = [response.cleared for response in self.records]
        if all(times):
            return max(filter(None, times), default=None)
        return None

    def _take_time(self, piece: Piece, moment: datetime, units: tuple[str, ...]) -> None:
        is_the_calls = not {"call", "incident", "event"}.isdisjoint(label_words(piece.label))
        is_the_only_one = sum(other.field in UNIT_TIMES[::3] for other in self._picks.pieces) <= 2
        if piece.field == "closed" or (piece.field == "cleared" and is_the_calls):
            self.closed = moment
        elif len(units) == 1:
            self._by_unit[key_of(units[0])] = replace(self._by_unit[key_of(units[0])], **{piece.field: moment})
            self._picks.leftovers[piece] = ""
        elif piece.field == "cleared" and is_the_only_one:
            self.closed = moment

    def _units_of(self, piece: Piece) -> tuple[str, ...]:
        """A lone "B2" or "12" may be a box or an apartment, so it takes a label for units, or a known type."""
        if "units" in self._picks.values and piece is self._picks.sources["units"]:
            return units_in(self._picks.values["units"], self._policy.channels)
        is_labeled = piece.field in ("units", "unit", "dispatched", "enroute") and not stamp_of(piece.value)
        if looks.STAMP.search(piece.value) and not any(map(str.isalpha, piece.value)) and piece.field in UNIT_TIMES:
            return ()  # It is a time, although it may not have been read.
        is_bare = piece.is_free and piece.look == "units"
        if piece in self._picks.leftovers or not (is_labeled or is_bare or piece.field in ("units", "unit")):
            return ()
        names = units_in(piece.value, self._policy.channels)
        known = tuple(name for name in names if unit_type(name, "", self._policy))
        following = self._picks.next_to(piece, 1)
        is_timed = following is not None and following.field in UNIT_TIMES
        if not looks.are_units(names):
            if is_bare:
                return ()
            return tuple(name for name in names if name in known or (piece.field == "units" and is_call_sign(name)))
        if is_bare:
            if len(names) == 1 and _THE_CENTER.fullmatch(names[0]):
                return ()
            signs = [bool(known), len(names) > 1, is_timed or piece.is_whole]
            if sum(signs) >= 2:
                return names
            return ()
        if piece.field == "units" or is_timed or len(names) > 1:
            return names
        may_be_an_apartment = piece.field == "unit" and (self._has_a_list or not (known or names[0][:2].isalpha()))
        if may_be_an_apartment:
            return ()
        return names
