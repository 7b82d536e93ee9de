"""Which time counts, whose it is, and what is listed in place of a guess."""

from datetime import UTC, datetime

import pytest

from stormdesk.app.importing.files import Source, import_calls
from stormdesk.importers.tables.files import read_table


def hours(lines):
    return {line["unit"]: line["hours"] for line in lines}


def missing_times(summary):
    return [(*gap["for"], gap["what"]) for gap in summary["missing"] if gap["kind"] == "time"]


@pytest.fixture
def cad(desk, tmp_path, clock):
    def imported(*rows):
        path = tmp_path / "cad.csv"
        path.write_text("\n".join(["Incident,Nature,Address,Received,Unit,Dispatched,On scene,Cleared", *rows]))
        source = Source("calls", read_table(path))
        import_calls(desk, source, source.calls(desk.op.setup, clock()), history=True)

    return imported


def row(number, unit, dispatched, onscene, cleared, nature="Tree down"):
    times = [time and f"2026-06-01 {time}" for time in (dispatched, onscene, cleared)]
    return ",".join([f"F{number}", nature, f"{number} Oak St", "2026-06-01 08:00", unit, *times])


def test_totals_equal_a_hand_calculation_across_midnight_and_a_clock_change(long_night, costs):
    summary = costs()
    assert [(line["unit"], line["days"], line["rate"], line["cost"]) for line in summary["equipment"]] == [
        ("E1", {"2026-10-31": 1.5, "2026-11-01": 4}, 162.45, 893.48),
        ("M1", {"2026-10-31": 1.5}, 40.01, 60.02),
    ]
    assert [(line["name"], line["unit"], line["time"], line["hours"], line["cost"]) for line in summary["labor"]] == [
        ("Ames", "E1", "regular", 1.5, 56.25),
        ("Ames", "E1", "overtime", 4, 225),
        (None, "E1", "regular", 3, 112.5),
        (None, "E1", "overtime", 10, 562.5),
        (None, "M1", "regular", 3, 112.5),
    ]
    assert [summary["totals"][key]["cost"] for key in ("equipment", "regular", "overtime")] == [953.5, 281.25, 787.5]
    assert (summary["cost"], summary["incomplete"], summary["missing"]) == (2022.25, False, [])
    assert summary["editions"] == ["State rates 2026"]


def test_the_hour_that_the_clocks_skip_is_not_counted(clock, play, costs):
    clock.now = datetime(2027, 3, 14, 5, 40, tzinfo=UTC)  # 23:40
    play("unit E1", "call tree down @ 1 Oak St", "assign E1 1", 160, "E1 clear")  # at 03:20
    [line] = costs()["equipment"]
    assert (line["days"], line["hours"]) == ({"2027-03-13": 0.33, "2027-03-14": 2.34}, 2.67)


def test_overlapping_assignments_count_once_and_a_move_up_is_standby(cad, costs):
    cad(
        row(1, "E1", "09:00", "09:10", "10:00"),
        row(2, "E1", "09:30", "09:40", "10:30"),
        row(3, "E1", "09:35", "09:40", "09:45"),
        row(4, "E1", "10:00", "10:40", "12:30", nature="Move up"),
    )
    [line] = costs()["equipment"]
    assert (line["hours"], line["standby_hours"], line["rate"], line["cost"]) == (1.5, 2, None, None)


def test_queued_time_and_cover_are_not_work(play, costs):
    play("unit E1", "unit E2", "cover E2 Station 2", "call tree down @ 1 Oak St", "call tree down @ 90 Elm St")
    play("assign E1 1", "queue E1 2", "E1 onscene", 30, "E1 clear", 60)
    assert hours(costs()["equipment"]) == {"E1": 0.5}


def test_a_unit_that_moves_with_a_repeat_keeps_all_its_time(play, costs):
    play("unit E1", "call tree down @ 1 Oak St", "call tree down @ 3 Oak St", "assign E1 2", 30, "repeat 2 1")
    play(30, "E1 onscene", "E1 clear")
    assert (hours(costs()["equipment"]), missing_times(costs())) == ({"E1": 1}, [])


def test_staging_is_left_out_and_aid_is_apart_even_after_its_release(region, play, costs):
    play("unit M4", "costs rate M4 100", "mci 12 bus crash @ Highway 9 & Quarry Rd", "count 2 3 5", "commit M4")
    play(15, "stage M4", "stage Eagle 3 helicopter", 60, "transport 1 immediate @ Cinder Valley ; M4")
    play("transport 1 immediate @ Cinder Valley ; Eagle 3", 30, "arrived 1", "arrived 2", 15, "stage M4", 120)
    play("unstage all")
    summary = costs()
    assert [(line["hours"], line["standby_hours"], line["cost"]) for line in summary["equipment"]] == [(1, 3, 100)]
    assert (hours(summary["mutual_aid"]), summary["cost"], missing_times(summary)) == ({"Eagle 3": 0.5}, 100, [])


def test_a_unit_is_ours_only_by_the_roster_or_the_agencys_word(cad, play, costs):
    play("unit E1", "unit E2", "costs owner E2 aid")
    cad(*(row(1, unit, "09:00", "09:10", "10:00") for unit in ("E1", "E2", "E77")))
    play("call tree down @ 9 Ash Way", "unit E5", "assign E5 2", 60, "E5 clear", "remove E1", "costs rate E1 10")
    play("costs rate E77 99")
    summary = costs()
    assert (hours(summary["equipment"]), hours(summary["mutual_aid"])) == ({"E1": 1, "E5": 1}, {"E2": 1, "E77": 1})
    assert (summary["cost"], summary["mutual_aid"][1]["cost"], summary["taken_as_ours"]) == (10, 99, ["E5"])


def test_a_missing_time_is_listed_until_it_is_given(play, costs):
    play("unit E1", "unit E2", "costs rate E1 100", "call tree down @ 1 Oak St", "call tree down @ 90 Elm St")
    play("assign E1 1", "assign E2 2", "E1 onscene", 120, "close 1")
    summary = costs()
    assert hours(summary["equipment"]) == {"E1": 0, "E2": 0} and summary["totals"]["equipment"]["incomplete"]
    assert missing_times(summary) == [
        ("E1", "No time cleared: the call was ended at 16:00 with the unit still on it."),
        ("E2", "It has not cleared."),
    ]
    play("E1 clear at 14:45")
    assert costs()["equipment"][0]["cost"] == 75 and len(missing_times(costs())) == 1


def test_a_step_that_cad_did_not_time_is_listed(cad, costs):
    cad(row(1, "E1", "09:00", "09:10", ""), row(2, "E2", "", "09:10", "09:40"), row(3, "E3", "09:00", "09:10", "10:00"))
    assert hours(costs()["equipment"]) == {"E1": 0, "E2": 0.5, "E3": 1}
    assert [unit for unit, _ in missing_times(costs())] == ["E1", "E2"]


def test_a_transport_is_not_stretched_to_the_units_next_call(play, costs):
    play("unit M1", "call ill person @ 1 Oak St", "assign M1 1", "M1 onscene", 30, "M1 transporting", 15)
    play("M1 at hospital", 300, "call ill person @ 90 Elm St", "assign M1 2", 15, "M1 clear")
    assert hours(costs()["equipment"]) == {"M1": 1}
    assert missing_times(costs()) == [("M1", "No time back in service. Counted until its arrival.")]


def test_a_rate_by_the_mile_is_never_multiplied_by_hours(schedule, play, costs):
    play("unit C1", "costs code C1 8070", "call tree down @ 1 Oak St", "assign C1 1", 60, "C1 clear")
    [line] = costs()["equipment"]
    assert (line["hours"], line["rate"], line["cost"], line["rate_per_mile"]) == (1, None, None, 0.7)
    assert "by the mile" in costs()["missing"][0]["what"]
    play("costs rate C1 20")
    assert costs()["equipment"][0]["cost"] == 20


def test_labor_follows_the_crew_as_it_stood_and_a_person_counts_once(play, costs):
    play("unit E1", "unit E2", "call tree down @ 1 Oak St", "assign E1 1", 30, "E1 crew 2 Ames, Cole", "E2 crew 1 Ames")
    play("assign E2 1", 60, "E1 clear", 60, "E2 clear", "E1 crew 5")
    summary = costs()
    assert {line["name"]: line["hours"] for line in summary["labor"]} == {"Ames": 2, "Cole": 1}
    assert [(gap["kind"], *gap["for"]) for gap in summary["missing"][-2:]] == [("crew", "E1"), ("overlap", "Ames")]


def test_a_crew_given_seconds_after_its_dispatch_leaves_nothing_to_fill_in(play, costs):
    play("unit E1", "call tree down @ 1 Oak St", "assign E1 1", 0.1, "E1 crew 2", 60, "E1 clear")
    assert [line["hours"] for line in costs()["labor"]] == [2]
    assert "crew" not in [gap["kind"] for gap in costs()["missing"]]


def test_staging_is_taken_out_of_a_units_time_on_the_incidents_own_call(region, play, costs):
    play("unit E1", "call bus crash @ Highway 9 & Quarry Rd", "assign E1 1", "mci 12 bus crash @ Highway 9 & Quarry Rd")
    play(15, "stage E1", 60, "E1 onscene", 30, "E1 clear", 60)
    assert [(line["hours"], line["standby_hours"]) for line in costs()["equipment"]] == [(0.75, 1)]


def test_pay_is_a_persons_or_else_the_units_or_else_everyones(play, costs):
    play("unit E1", "unit E2", "E1 crew 2 Ames, Cole", "E2 crew 1", "call tree down @ 1 Oak St", "assign E1 1")
    play("assign E2 1", 60, "E1 clear", "E2 clear", "costs pay 20 benefits 10%", "costs pay 30 for e1")
    play("costs pay 40 for ames ; Captain")
    assert [line["cost"] for line in costs()["labor"]] == [None, None, None]
    play("costs overtime none", "costs overtime all for Cole")
    assert [(line["title"], line["cost"]) for line in costs()["labor"]] == [("Captain", 44), (None, None), (None, 22)]


def test_rates_and_pay_go_on_to_the_next_operation_but_the_disaster_does_not(
    long_night, play, desk, open_desk, costs, clock
):
    play("costs edition State, 2026", "costs heading pa-id 197-46357", "costs heading disaster DR-4999")
    later = open_desk("next", earlier=desk.path)
    for line in ("E1 crew 1", "call tree down @ 1 Oak St", "assign E1 1", "costs overtime all"):
        later.do(line)
    clock.advance(hours=1)
    later.do("E1 clear")
    summary = costs(later)
    assert (summary["cost"], summary["editions"]) == (162.45 + 56.25, ["State, 2026"])
    assert (summary["heading"]["pa_id"], summary["heading"]["disaster"]) == ("197-46357", None)


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("costs rate E1 -5", "is not an hourly rate"),
        ("costs rate E1 0.70/mile", "is not an hourly rate"),
        ("costs rate E1 nan", "is not an hourly rate"),
        ("costs pay 30 benefits 0.25", "a percent of the hourly rate"),
        ("costs heading color red", "is not a block"),
        ("costs edition 2025", "No schedule"),
        ("costs owner E1 theirs", "costs owner E1 aid"),
    ],
)
def test_a_bad_term_is_refused(play, refused, line, cause):
    play("unit E1")
    assert cause in refused(line)
