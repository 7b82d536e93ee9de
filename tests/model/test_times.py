from datetime import datetime, timedelta
from zoneinfo import ZoneInfo

import pytest

from stormdesk.model.errors import Refusal
from stormdesk.model.times import clock_text, iso, parse_time, span_text, stored

CHICAGO = ZoneInfo("America/Chicago")


def at(text):
    return stored(datetime.fromisoformat(text))


@pytest.mark.parametrize(
    ("typed", "now", "meant"),
    [
        ("2355", "2026-06-02T00:05-05:00", "2026-06-01T23:55:00-05:00"),
        ("2:05 pm", "2026-06-01T15:00-05:00", "2026-06-01T14:05:00-05:00"),
        ("-10", "2026-06-01T15:00-05:00", "2026-06-01T14:50:00-05:00"),
        ("2026-06-01 14:05:30", "2026-06-09T15:00-05:00", "2026-06-01T14:05:30-05:00"),
        ("2026-06-01 14:05:30 +01:00", "2026-06-09T15:00-05:00", "2026-06-01T08:05:30-05:00"),
        ("0130", "2026-11-01T01:10-06:00", "2026-11-01T01:30:00-05:00"),
        ("0130", "2026-11-01T01:40-06:00", "2026-11-01T01:30:00-06:00"),
        ("0155", "2026-03-08T03:05-05:00", "2026-03-08T01:55:00-06:00"),
    ],
)
def test_a_typed_time_is_the_most_recent_such_time(typed, now, meant):
    assert iso(parse_time(typed, CHICAGO, at(now)), CHICAGO) == meant


def test_a_time_that_the_clocks_skipped_is_refused():
    with pytest.raises(Refusal, match="went forward"):
        parse_time("2026-03-08 02:30", CHICAGO, at("2026-06-01T00:00Z"))


@pytest.mark.parametrize(
    ("moment", "beside", "shown"),
    [
        ("2026-06-02T00:00-05:00", "2026-06-02T01:00-05:00", "00:00"),
        ("2026-06-01T23:55-05:00", "2026-06-02T00:05-05:00", "1 Jun 23:55"),
        ("2025-12-31T23:55-06:00", "2026-01-01T00:05-06:00", "31 Dec 2025 23:55"),
        ("2026-11-01T01:30-06:00", "2026-11-01T03:00-06:00", "01:30 CST"),
    ],
)
def test_a_shown_time_cannot_be_mistaken_for_another(moment, beside, shown):
    assert clock_text(at(moment), CHICAGO, at(beside)) == shown


def test_an_age_is_hours_and_minutes_then_days():
    assert [span_text(timedelta(minutes=n)) for n in (-1, 134, 4000, 2_000_000)] == ["0:00", "2:14", "2 d", "3 y"]
