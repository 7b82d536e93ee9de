"""How a line of the Due list reads."""

from datetime import datetime, timedelta

from stormdesk.model.times import span_words
from stormdesk.rules.duties.lines import DueLine
from stormdesk.views.rows import Cell, ListColumn, ListRow

COLUMNS = (ListColumn("Duty", share=1), ListColumn("Due", ems=3.7, right=True))
_MINUTE = timedelta(minutes=1)


def due_row(line: DueLine, now: datetime) -> ListRow:
    duty = line.first
    if duty.due > now:
        return ListRow((Cell(line.text, "dim"), Cell(f"in {_time_left(duty.due - now)}", "dim")))
    words = Cell(line.text, bold=line.life_safety, tag="!" if duty.cannot_snooze else "", tag_tone="danger")
    if duty.policy.expires and not line.life_safety:  # it lapses by itself, so it is never shown as late
        return ListRow((words, Cell("now", "accent", bold=True)))
    late = now - duty.due
    lateness = "now" if late < _MINUTE else f"+{_short_span(late)}"
    return ListRow((words, Cell(lateness, "danger", bold=True)))


def rounded_up(span: timedelta) -> timedelta:
    """A span that, cut to whole minutes, is not less than this one. A countdown must not reach 0 early."""
    return span + timedelta(seconds=59)


def _time_left(span: timedelta) -> str:
    if span < _MINUTE:
        return f"{span.total_seconds():.0f} s"
    return _short_span(rounded_up(span))


def _short_span(span: timedelta) -> str:
    """A span with its unit, in the room that the column has."""
    hours = span.total_seconds() / 3600
    if 1 <= hours < 48:
        return f"{hours:.1f} h"
    return span_words(span)
