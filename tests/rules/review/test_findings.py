from datetime import UTC, datetime

import pytest

from stormdesk.app.drill import Drill
from stormdesk.app.importing.files import Source, import_calls
from stormdesk.desk import Desk
from stormdesk.importers.tables.files import read_table
from stormdesk.model.entry import Author
from stormdesk.rules.review.night import Night


def faults(desk):
    return {each.key: each for each in Night(desk.board).findings if not each.good}


def strengths(desk):
    return {each.key for each in Night(desk.board).findings if each.good}


def counts(desk, rule):
    return next((dict(each.counts) for each in Night(desk.board).compliance if each.key == rule), {})


def load(desk, path):
    source = Source("calls", read_table(path))
    import_calls(desk, source, source.calls(desk.op.setup, desk.clock()))


def night(tmp_path, clean):
    start = datetime(2026, 6, 19, 3, 50, tzinfo=UTC)
    drill = Drill(tmp_path / "night.stormdesk", "America/Chicago", start, float("inf"), Author("Car 1", "Chief"), clean)
    return Desk(drill.path, drill.clock)


def test_the_demos_planted_failures_are_each_found_and_come_first(tmp_path):
    with night(tmp_path, clean=False) as desk:
        found = faults(desk)
    assert set(list(found)[:5]) == {"high-waiting", "repeat", "next-ring", "capacity", "time-check"}
    assert list(found)[5:] == ["stack-age"]  # the call that was reported twice also waited past its limit
    assert all(each.evidence and each.moment and each.rule for each in found.values())
    assert "Northgate Medical Center: 10 Minor, capacity 8" in found["capacity"].evidence[0].text


def test_the_same_night_run_cleanly_has_no_fault_and_says_what_went_well(tmp_path):
    with night(tmp_path, clean=True) as desk:
        assert faults(desk) == {}
        assert strengths(desk) >= {"high-waiting-kept", "next-ring-kept", "time-check-kept", "notify-kept"}


def test_an_empty_operation_has_no_period_and_no_findings(desk):
    assert (Night(desk.board).period, Night(desk.board).findings) == (None, [])


@pytest.mark.parametrize(("seconds", "result"), [(180, "on time"), (181, "late")])
def test_a_duty_is_late_only_past_the_policys_allowance(desk, run, clock, seconds, result):
    run("unit A1", "call chest pain @ 1 Oak St")
    clock.advance(seconds=seconds)
    run("assign A1 1")
    assert counts(desk, "high-waiting") == {result: 1}


def test_a_corrected_time_takes_a_false_finding_away(desk, run, clock):
    run("unit A1", "call chest pain @ 1 Oak St")
    clock.advance(minutes=20)
    run("assign A1 1")
    assert "Call 1 (medical): due 14:00, met 14:20, 20 min after" in faults(desk)["high-waiting"].evidence[0].text
    run("[1401] assign A1 1")
    assert faults(desk) == {}


def test_nothing_is_judged_past_the_end_of_the_record_however_late_it_is_read(desk, run, clock):
    run("call wires down @ 1 Oak St")
    clock.advance(days=1)
    run("overview author Captain 2", "agency Ours")
    assert counts(desk, "notify") == {"cut off": 1} and not faults(desk)
    run("log writing the report")
    assert counts(desk, "notify") == {"cut off": 1} and not faults(desk)
    run("note 1 still down")
    assert counts(desk, "notify") == {"never": 1}
    assert faults(desk)["notify"].text.startswith("The record does not show")


def test_what_only_cad_wrote_about_is_not_recorded_and_is_neither_pass_nor_failure(desk, tmp_path):
    (tmp_path / "cad.csv").write_text(
        "id,received,nature,address,units\n"
        "1,2026-06-01 08:00,wires down,1 Oak St,E1\n2,2026-06-01 09:00,chest pain,2 Elm St,\n"
        "3,2026-06-01 13:00,lock out,3 Ash St,\n"
    )
    load(desk, tmp_path / "cad.csv")
    assert {result for each in Night(desk.board).compliance for result in each.counts} == {"not recorded"}
    assert Night(desk.board).findings == []


def test_a_script_that_was_not_ticked_is_not_recorded(open_desk, clock):
    desk = open_desk("box", policy="box-alarm")
    for line in ("unit E1", "call mulch fire @ 1 Oak St", "assign E1 1", "E1 onscene", "ops 1"):
        desk.do(line)
    clock.advance(minutes=20)
    desk.do("E1 ok")
    assert counts(desk, "channel-script") == {"not recorded": 1}


def test_a_second_call_dropped_as_a_duplicate_with_nobody_sent_is_found(desk, run, clock):
    run("call tree down @ 9 Oak St", "cancel 1 road crew will get it")
    clock.advance(minutes=40)
    run("call tree down @ 9 Oak Street", "cancel 2 duplicate")
    assert "no unit is on record" in faults(desk)["repeat"].evidence[0].text


def test_a_repeat_of_a_call_being_worked_is_no_fault(desk, run, clock):
    run("unit E1", "call tree down @ 9 Oak St", "assign E1 1", "call tree down @ 9 Oak St", "same 2 1", "priority 1 m")
    clock.advance(minutes=20)
    run("E1 onscene", "E1 clear")
    assert faults(desk) == {}


def test_a_later_poll_hides_no_overload_and_counts_those_on_their_way(desk, run, region, clock):
    run(
        "mci 20 bus crash @ 40.99, -91.0",
        "count 0 0 12",
        "beds 0 0 2 @ Northgate Medical",
        "beds 0 0 9 @ Cinder Valley",
    )
    clock.advance(minutes=1)
    run("transport 4 minor @ Northgate Medical ; Bus 1 ; nearest", "transport 5 minor @ Cinder Valley ; Bus 2 ; near")
    clock.advance(minutes=1)
    run("beds 5 5 20 @ Northgate Medical", "beds 0 0 0 @ Cinder Valley")
    assert [each.text for each in faults(desk)["capacity"].evidence] == [
        "Cinder Valley Hospital: 5 Minor, capacity 0 (polled)",
        "Northgate Medical Center: 4 Minor, capacity 2 (polled)",
    ]


def test_calls_stacked_on_purpose_are_not_failed_against_the_targets(desk, run, clock):
    run("unit E1", "storm on", "call tree down @ 1 Oak St")
    clock.advance(minutes=20)
    run("assign E1 1", "E1 onscene", "E1 clear", "call house fire @ 2 Elm St")
    clock.advance(seconds=65)
    run("assign E1 2")
    [processing] = Night(desk.board).measures
    assert (processing.spread.n, processing.within, processing.met) == (1, 0, False)


def test_a_storm_with_no_unit_times_has_findings_only_of_what_it_lacks_and_of_its_surge(open_desk, samples, clock):
    desk = open_desk("county", zone="America/Los_Angeles")
    load(desk, next((samples / "calls").glob("san-mateo*.csv")))
    assert list(faults(desk)) == ["high-no-unit", "surge", "no-times", "utilities-unrecorded"]
    assert strengths(desk) == set()
    assert Night(desk.board).period[1].year < clock().year


def test_a_mayday_whose_steps_were_never_ticked_is_not_praised(desk, run):
    run("mayday", "mayday ack", "mayday over")
    assert counts(desk, "mayday")["not recorded"] > 5 and "mayday-kept" not in strengths(desk)


def test_a_party_that_was_not_needed_is_not_counted_as_told(desk, run, region):
    run("mci 8 bus crash @ 40.99, -91.0", "reached", "skip Northgate ; too far")
    assert counts(desk, "call-down") == {"on time": 1, "dismissed": 1, "cut off": 8}


def test_a_stand_down_does_not_erase_the_calls_that_were_late_or_never_made(desk, run, region, clock):
    run("mci 20 bus crash @ 40.99, -91.0")
    parties = len(next(iter(desk.board.casualties.situations.values())).parties)
    for minutes, lines in ((60, ["reached"]), (30, ["standdown", "reached"]), (25, ["log done"])):
        clock.advance(minutes=minutes)
        run(*lines)
    assert counts(desk, "call-down") == {"late": 1, "never": parties - 1, "on time": 1}
    assert "call-down" in faults(desk) and "call-down-kept" not in strengths(desk)


def test_each_piece_of_news_is_owed_to_those_who_had_been_told(desk, run, region, clock):
    run("mci 20 bus crash @ 40.99, -91.0", "reached", "update Fuel is leaking")
    clock.advance(minutes=60)
    run("standdown", "reached")
    late = [each.text for each in faults(desk)["call-down"].evidence if "word of the update" in each.text]
    assert counts(desk, "call-down")["late"] == 1 and counts(desk, "call-down")["on time"] == 2 and len(late) == 1


def test_a_hospital_that_was_polled_but_not_marked_reached_is_not_recorded(desk, run, region, clock):
    run("mci 20 bus crash @ 40.99, -91.0", "beds 1 2 3 @ Northgate ; the status website")
    clock.advance(minutes=60)
    run("log still working")
    assert counts(desk, "call-down")["not recorded"] == 1


def test_arrivals_are_not_praised_while_most_are_outstanding(desk, run, region, clock):
    run("mci 20 bus crash @ 40.99, -91.0", "count 0 0 6", "transport 1 minor ; Medic 1", "transport 4 minor ; Bus 1")
    run("arrived Medic 1")
    assert counts(desk, "not-arrived") == {"on time": 1, "not recorded": 4}
    assert "not-arrived-kept" not in strengths(desk)


def test_a_high_call_from_the_live_feed_that_nobody_touched_is_a_finding(desk, run, clock):
    desk.do("call chest pain @ 1 Oak St", via="feed")
    clock.advance(minutes=30)
    run("log quiet night")
    assert counts(desk, "high-waiting") == {"never": 1}


def test_a_high_call_that_waited_twice_is_one_call(desk, run, clock):
    run("unit A1", "call chest pain @ 1 Oak St")
    for line in ("assign A1 1", "unassign A1 1", "assign A1 1"):
        clock.advance(minutes=10)
        run(line)
    assert counts(desk, "high-waiting") == {"late": 2}
    assert faults(desk)["high-waiting"].text.startswith("The one High call")
