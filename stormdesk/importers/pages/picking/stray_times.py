"""The last search for a page's own time, among all the words that gave no field."""

import re
from collections.abc import Iterator
from contextlib import suppress
from datetime import UTC, datetime, timedelta
from itertools import product

from msgspec import Struct

from stormdesk.importers.pages.clock import PageClock, stamp_of
from stormdesk.importers.pages.picking.picks import Picks
from stormdesk.importers.pages.runs import Piece
from stormdesk.importers.pages.vocabulary import NARRATIVE, TIME_FIELDS, phrases

_DATE = r"20[2-9]\d[01]\d{3}|\d{4}20[2-9]\d|\d{6}|\d{1,4}[-/.]\d\d?(?:[-/.]\d{2,4})?"
_CLOCK = r"(?P<hour>[01]\d|2[0-3]|\d(?=[:.]))(?P<mark>[:.h]?)(?P<minute>[0-5]\d)(?:(?P=mark)(?P<second>[0-5]\d))?"
_STAMP = re.compile(
    rf"(?i)(?<![\w:.#$-])(?:(?P<before>{_DATE})(?:[ T_@:/-]{{1,3}}|(?<=\d{{6}})))?{_CLOCK}"
    rf"(?P<half> ?[ap]m?\b)?(?: ?hrs?|l)?(?![\w-]|[:.]\d)(?= (?P<after>{_DATE})\b|)"
)
_DATE_ORDERS = ("%y%m%d", "%m%d%y", "%d%m%y", "%Y%m%d", "%m%d%Y", "%d%m%Y", "%m%d", "%d%m")
_WITH_A_YEAR = 6  # of those orders
_AT_ONCE = timedelta(minutes=10)
_LAST_HOURS = timedelta(hours=6)
_FAST_CLOCK = timedelta(minutes=2)
_LONGEST_SEARCHED = 1000  # characters of each piece
_SHORTEST_DATE = 6  # characters
_MOST_TRIED = 20


class StrayTime(Struct, frozen=True):
    """Something that reads as a time of the hours before the page was sent."""

    piece: Piece
    written: str
    moment: datetime
    is_sure: bool  # it can only be the page's own


def stray_times(picks: Picks, clock: PageClock) -> list[StrayTime]:
    found = [(piece, stamp) for piece, text in _left_over(picks) for stamp in _STAMP.finditer(text)]
    return list(filter(None, (_stray_time(piece, stamp, clock) for piece, stamp in found[:_MOST_TRIED])))


def is_a_date(text: str, moment: datetime, clock: PageClock) -> bool:
    """Whether the digits are those of a moment's day, in any order."""
    digits = "".join(part.zfill(2) for part in re.split(r"[-/.]", text))
    return any(digits == clock.local(moment).strftime(order) for order in _DATE_ORDERS)


def _left_over(picks: Picks) -> Iterator[tuple[Piece, str]]:
    """A time with a label for a later step has been accounted for."""
    for piece in picks.pieces:
        is_later = piece.field in TIME_FIELDS and piece.field not in ("received", "time", "date", "dispatched")
        if not is_later and not phrases("later_steps").search(piece.label):
            yield piece, picks.leftovers.get(piece, piece.value)[:_LONGEST_SEARCHED]
    for field in ("place", "caller", "cad_priority"):  # A time with no label may have run on from one of these.
        if field in picks.values:
            yield picks.sources.get(field) or picks.sources["address"], picks.values[field]


def _moment(time: str, dates: list[str], clock: PageClock) -> datetime | None:
    """A text with no date of its own may be old. Then digits give its day, if they can be one of this year."""
    days = []
    for date, order in product(dates if clock.sent is None else (), _DATE_ORDERS[:_WITH_A_YEAR]):
        with suppress(ValueError):
            day = datetime.strptime(date, order).replace(tzinfo=UTC)
            if day.year == clock.latest.year and day.strftime(order) == date:
                days.append(f"{day:%Y-%m-%d} ")
    stamps = filter(None, (stamp_of(day + time) for day in (*days, "")))
    return next(filter(None, map(clock.moment, stamps)), None)


def _stray_time(piece: Piece, found: re.Match[str], clock: PageClock) -> StrayTime | None:
    half = f" {found['half'].strip()[0]}m" if found["half"] else ""
    time = f"{found['hour']}:{found['minute']}:{found['second'] or '00'}{half}"
    dates = [date for date in (found["before"], found["after"]) if date]
    moment = _moment(time, dates, clock)
    lead = found.string[: found.start()]
    is_a_year = not found["mark"] and found[0].endswith(str(clock.latest.year)) and not found[0].isdigit()
    if moment is None or is_a_year or phrases("later_steps").search(" ".join(lead.split()[-2:])):
        return None
    delay = clock.latest - moment
    is_dated = any(is_a_date(date, moment, clock) for date in dates)
    is_timed = piece.field in TIME_FIELDS
    is_a_clock = is_dated or is_timed or found["mark"] == ":"
    if clock.sent is None:  # It may be read days later, so nothing shows which time is its own.
        is_left = is_a_clock and piece.field != NARRATIVE
        return StrayTime(piece, found[0], moment, is_dated) if is_left else None
    is_a_labels_value = bool(piece.label) and not lead and not piece.is_free  # such as a box
    if not -_FAST_CLOCK <= delay <= (_LAST_HOURS if is_a_clock else _AT_ONCE) or (is_a_labels_value and not is_a_clock):
        return None
    is_in_a_remark = piece.field == NARRATIVE or piece.is_in_narrative or bool(re.search(r"\b[a-z]+ $|\[$", lead))
    is_of_another_day = not is_dated and any(len(date) >= _SHORTEST_DATE for date in dates)
    is_in_doubt = is_in_a_remark or piece.joint == "[" or is_of_another_day
    return StrayTime(piece, found[0], moment, not is_in_doubt and (is_dated or is_timed or delay <= _AT_ONCE))
