from datetime import UTC, datetime

import pytest

from tests.importers.exports import calls, local, reading, warns


def export(*times, header="Received"):
    return f"Nature;{header}\n" + "".join(f"Fire {n};{each}\n" for n, each in enumerate(times))


def stages(call):
    response = call.responses[0]
    return [local(each) for each in (call.received, response.dispatched, response.enroute, response.onscene)]


def utc(moment):
    return moment.astimezone(UTC).strftime("%H:%M")


@pytest.mark.parametrize(
    "written",
    [
        *("2026-06-14 14:05", "2026-06-14T14:05:00.123", "2026/06/14 14:05:00", "20260614140500", "202606141405"),
        *("6/14/2026 2:05 PM", "6/14/26 14:05", "06/14/2026 02:05:00 p.m.", "14/06/2026 14:05", "14.06.2026 14.05"),
        *("6/14/26 1405", "06/14/2026 1405 hrs", "20260614 140500", "20260614T140500", "14:05:00 06/14/26"),
        *("14-JUN-26 02.05.00.000000 PM", "14JUN2026:14:05:00", "June 14th, 2026 at 2:05pm", "Jun 14 2026  2:05PM"),
        *("Sun Jun 14 14:05:00 CDT 2026", "Sun, 14 Jun 2026 19:05:00 GMT", "2026 Jun 14 02:05:00 PM"),
        *("2026-06-14T19:05:00Z", "2026-06-14 15:05:00-04:00", "2026-06-14 19:05:00+00", "2026-06-14 12:05 PDT"),
        *("2026-06-14 14:05 CST", "2026-06-14 14:05 CT", "2026-06-14 3:05 PM Eastern", "2026-06-14 19:05 UTC"),
        *("Sun Jun 14 2026 14:05:00 GMT-0500 (Central Daylight Time)", "2026-06-14 @ 14:05:00", "20260614140500CD"),
        *("1781463900", "1781463900.5", "1781463900000", "/Date(1781463900000)/", "46187.586805556"),
        *("6/14 14:05", "Jun 14 14:05", "06-14-2026 14:05", "2026-06-14 14:05:00:000", "2026-06-14T14:05:00.000-0500"),
    ],
)
def test_a_moment_is_read_however_it_is_written(written):
    result = reading(export(written))
    assert (local(result.records[0].received), result.warnings[1:]) == ("2026-06-14 14:05:00", [])


@pytest.mark.parametrize(
    ("header", "written"),
    [
        ("Date;Time", "6/14/2026;2:05 PM"),
        ("Date;Time", "2026-06-14 00:00:00;1899-12-30 14:05:00"),
        ("Date;Time", "46187;0.586805556"),
        ("Date;Time", "20260614;1405"),
        ("Date;Time", "06142026;140500"),
        ("Date;Time", "2026-06-15;6/14/2026 2:05:00 PM"),
        ("Alarm Date;Alarm Time", "14-Jun-26;14h05"),
        ("Year;Month;Day;Time", "2026;6;14;14:05"),
        ("Year;Month;Day;Hour;Minute", "2026;June;14;14;5"),
        ("Date", "6/14/2026 14:05"),
        ("Received (UTC)", "2026-06-14 19:05"),
    ],
)
def test_a_moment_is_put_together_from_its_columns(header, written):
    assert local(calls(export(written, header=header))[0].received) == "2026-06-14 14:05:00"


def test_figures_that_lost_their_leading_zeros_are_still_times():
    found = calls(export("20260614;512", "20260614;140500", "20260614;41500", header="Date;Time"))
    assert [local(call.received)[11:] for call in found] == ["00:05:12", "14:05:00", "04:15:00"]


@pytest.mark.parametrize(
    ("zone", "dates", "day_first", "month", "why"),
    [
        ("America/Chicago", ["03/04/2026"], None, 3, "month first, as is usual in America/Chicago"),
        ("Europe/Dublin", ["03/04/2026"], None, 4, "day first, as is usual"),
        ("America/Mexico_City", ["03/04/2026"], None, 4, "day first, as is usual"),
        ("US/Eastern", ["03/04/2026"], None, 3, "month first, as is usual"),
        ("America/Chicago", ["03/04/2026", "13/04/2026"], None, 4, "day first, because the file has the date 13/04"),
        ("Europe/Dublin", ["03/04/2026", "03/14/2026"], None, 3, "month first, because"),
        ("America/Chicago", ["03/04/2026"], True, 4, "day first, as you chose"),
    ],
)
def test_the_file_decides_the_date_order_before_the_zone_does(zone, dates, day_first, month, why):
    result = reading(export(*(f"{each} 12:00" for each in dates)), zone, day_first=day_first)
    assert result.records[0].received.month == month
    assert why in result.date_order


def test_nothing_is_said_of_the_order_when_no_date_could_be_misread():
    assert reading(export("2026-03-04 12:00", "4 Mar 2026 12:00")).date_order == ""


def test_doubt_about_the_date_order_is_a_warning():
    assert warns(reading(export("03/04/2026 23:00", "04/04/2026 01:00")), "Check the date order")
    assert warns(reading(export("13/04/2026 23:00"), day_first=False), "read the other way")


STAGES = "Date;Received;Dispatched;En route;On scene"


def test_times_of_day_cross_midnight():
    (call,) = calls(export("2026-12-31;23:58;23:59;00:01;00:09", header=STAGES))
    assert stages(call) == ["2026-12-31 23:58:00", "2026-12-31 23:59:00", "2027-01-01 00:01:00", "2027-01-01 00:09:00"]


def test_a_time_slightly_before_the_last_is_a_negative_span_and_not_tomorrow():
    result = reading(export("2026-06-14;14:05;14:06;14:08;14:07", "2026-06-14;00:01;23:59;00:02;00:05", header=STAGES))
    assert stages(result.records[0])[3] == "2026-06-14 14:07:00"
    assert stages(result.records[1])[1:3] == ["2026-06-13 23:59:00", "2026-06-14 00:02:00"]
    assert warns(result, "run backward")


def test_a_stage_may_have_a_date_column_of_its_own():
    (call,) = calls(export("6/14/26;14:05;6/16/26;15:00", header="Call Date;Call Time;Clear Date;Clear Time"))
    assert local(call.closed) == "2026-06-16 15:00:00"


@pytest.mark.parametrize("date", ["", "2026-11-01 "])
def test_a_call_runs_forward_through_the_hour_that_happens_twice(date):
    (call,) = calls(export(f"2026-11-01;{date}01:55;{date}01:57;{date}01:01;{date}01:08", header=STAGES))
    assert [utc(each) for each in (call.received, call.responses[0].onscene)] == ["06:55", "07:08"]


def test_a_call_in_the_repeated_hour_is_placed_by_its_suffix_its_other_times_or_its_neighbors():
    assert [utc(c.received) for c in calls(export("2026-11-01 01:30 CST", "2026-11-01 01:30 CDT"))] == [
        "07:30",
        "06:30",
    ]
    assert utc(calls(export("2026-11-01;01:55;01:57;01:59;02:04", header=STAGES))[0].received) == "07:55"
    in_order = export(*(f"2026-11-01 {each}" for each in ("00:50", "01:10", "01:50", "01:05", "01:40", "02:10")))
    assert [utc(call.received) for call in calls(in_order)] == ["05:50", "06:10", "06:50", "07:05", "07:40", "08:10"]


def test_spans_are_true_across_the_hour_that_is_skipped():
    (call,) = calls(export("2026-03-08;01:55;01:57;02:01;03:04", header=STAGES))
    assert [utc(each) for each in (call.received, call.responses[0].enroute, call.responses[0].onscene)] == [
        "07:55",
        "08:01",
        "08:04",
    ]


@pytest.mark.parametrize(
    "blank",
    [
        "",
        "NA",
        "NaN",
        "NULL",
        "NaT",
        "0",
        "1900-01-01 00:00:00",
        "0001-01-01T00:00:00",
        "00:00:00",
        "1970-01-01T00:00:00Z",
        "  /  /  ",
        "9999-12-31 23:59:59",
    ],
)
def test_a_placeholder_for_no_time_does_not_close_a_call(blank):
    found = calls(export(f"2026-06-14 14:05;{blank}", "2026-06-14 14:05;2026-06-14 15:00", header="Received;Cleared"))
    assert [bool(call.closed) for call in found] == [False, True]


def test_with_no_received_time_the_earliest_is_taken():
    (call,) = calls(export("2026-06-14;;14:07;14:06;14:15", header=STAGES))
    assert local(call.received) == "2026-06-14 14:06:00"


def test_a_time_with_no_date_is_the_most_recent_such_time():
    result = reading(export("23:50", "00:10"), now=datetime(2026, 6, 15, 5, 30, tzinfo=UTC))
    assert [local(call.received) for call in result.records] == ["2026-06-14 23:50:00", "2026-06-15 00:10:00"]
    assert warns(result, "no date")


def test_an_unknown_zone_and_a_future_date_are_warned_of():
    assert warns(reading(export("2026-06-14 14:05 XYZ")), "unknown zone XYZ")
    assert warns(reading(export("2062-06-14 14:05")), "in the future")
