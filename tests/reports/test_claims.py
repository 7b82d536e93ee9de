"""Paper claims only what the record shows."""

import json

import pytest

from stormdesk.app.reporting.exporting import write_export
from stormdesk.model.journal_facts import DutyAnswered
from stormdesk.rules.review.compliance import DONE, DutyResult
from stormdesk.rules.review.figures import NightFigures
from stormdesk.rules.review.night import Night
from stormdesk.rules.review.summary import summary

MCI = "mci 40 bus crash @ 40.99, -91.0"


def results(desk, kind):
    return [each.result for each in Night(desk.board).duties if each.duty.kind == kind]


def drafts(desk):
    return {each.key: each for each in Night(desk.board).drafts}


def test_parties_never_called_before_a_quick_stand_down_are_counted_as_not_called(desk, run, region, clock, printed):
    run(MCI, "reached", "reached")
    [situation] = desk.board.casualties.situations.values()
    listed = len(situation.parties)
    clock.advance(minutes=3)
    run("standdown", "reached", "reached")
    assert results(desk, "call-down").count(DutyResult.CUT_OFF) == listed - 2
    assert "call-down-kept" not in drafts(desk)
    assert f"does not show that {listed - 2} of {listed + 2} calls" in drafts(desk)["call-down"].text
    assert f"Of {len(Night(desk.board).duties)} duties owed" in printed("aar").text
    record = printed("notifications").text
    assert f"2 of {listed} reached" in record and record.count("Never called") == listed - 2


def test_duties_still_in_their_grace_when_the_record_ends_forbid_a_strength(desk, run, region):
    run(MCI, "reached")
    assert DutyResult.CUT_OFF in results(desk, "call-down")
    assert not {"call-down", "call-down-kept"} & drafts(desk).keys()


@pytest.mark.parametrize("ending", ["cancel 2 caller rang back", "close 2", "priority 2 low"])
@pytest.mark.parametrize(("minutes", "result"), [(1, DutyResult.CUT_OFF), (20, DutyResult.NEVER)])
def test_a_high_call_that_ends_with_no_unit_was_not_given_one(desk, run, clock, ending, minutes, result):
    run("unit A1", "call chest pain @ 1 Oak St", "assign A1 1", "call stroke @ 2 Elm St")
    clock.advance(minutes=minutes)
    run(ending)
    assert sorted(results(desk, "high-waiting")) == sorted([DutyResult.ON_TIME, result])
    assert "high-waiting-kept" not in drafts(desk)


def test_a_timer_that_never_ran_out_was_not_owed(desk, run, clock):
    run("call tree down @ 1 Oak St")
    clock.advance(minutes=5)
    run("cancel 1 moved by a neighbor")
    assert results(desk, "stack-age") == []


def test_a_script_that_expired_unread_is_counted_and_is_not_done(open_desk, clock):
    desk = open_desk(policy="box-alarm")
    for line in ("unit E1 engine", "call house fire @ 1 Oak St", "assign E1 1"):
        desk.do(line)
    clock.advance(minutes=40)
    desk.do("log still working")
    found = results(desk, "dispatch-script")
    assert found and not set(found) & set(DONE)


def test_calls_that_were_never_sent_a_unit_count_against_the_target(desk, run, clock):
    run("unit A1")
    for number in range(1, 11):
        run(f"call chest pain @ {number} Oak St", f"assign A1 {number}", "A1 onscene", "A1 clear")
    assert "processing-kept" in drafts(desk)
    run(*(f"call stroke @ {number} Elm St" for number in range(1, 6)))
    clock.advance(minutes=10)
    run("log no ambulance to be had")
    assert "66% of 15 cases" in drafts(desk)["processing"].text
    assert "No unit is on record for 5 High calls." in " ".join(summary(NightFigures(Night(desk.board))))


@pytest.mark.parametrize("poll_after", [0, 1, 2])
def test_a_hospital_that_takes_more_than_its_one_poll_is_over(desk, run, region, clock, printed, poll_after):
    lines = [f"transport {count} minor @ Cinder Valley ; Bus {count} ; nearest" for count in (9, 20)]
    lines.insert(poll_after, "beds 2 4 16 @ Cinder Valley")
    for line in (MCI, "count 0 0 29", *lines, "arrived Bus 9", "arrived Bus 20"):
        run(line)
        clock.advance(minutes=2)
    assert "capacity" in drafts(desk) and "capacity-kept" not in drafts(desk)
    text = printed("aar").text
    assert "1 hospital went over capacity" in text and "Within when sent" not in text


def test_a_poll_after_everyone_arrived_does_not_vouch_for_them(desk, run, region, clock):
    for line in (MCI, "count 0 0 2", "transport 2 minor @ Cinder Valley ; Bus 1 ; near", "arrived Bus 1"):
        run(line)
        clock.advance(minutes=2)
    run("beds 2 4 16 @ Cinder Valley")
    assert not {"capacity", "capacity-kept"} & drafts(desk).keys()


@pytest.fixture
def carried(run, region, clock):
    """A1 makes two trips, of which the second is never confirmed. Bus 7 is not on the roster."""
    run("unit A1 ambulance", "unit A2 ambulance", MCI, "count 2 0 9")
    run("transport 1 immediate @ Cinder Valley ; a1 ; near", "transport 9 minor @ Northgate Medical ; Bus 7 ; near")
    clock.advance(minutes=30)
    run("arrived A1", "arrived Bus 7")
    clock.advance(minutes=30)
    run("transport 1 immediate @ Cinder Valley ; A1 ; near")


def test_trips_with_patients_count_as_hours(desk, carried, tmp_path):
    write_export("hours", desk, out := tmp_path / "hours.json")
    rows = {row["unit_id_reported"]: row for row in json.loads(out.read_bytes())["hours"]}
    figures = {name: [row[key] for key in ("hours", "trips", "still_out", "ours")] for name, row in rows.items()}
    assert figures == {"A1": [0.5, 2, 1, True], "A2": [0, 0, 0, True], "Bus 7": [0.5, 1, 0, False]}


def test_a_unit_that_only_carried_patients_took_part_and_logs_its_arrival(carried, printed):
    report = printed("aar").text
    assert "Units A1, Bus 7" in report and "2 vehicles made 3 trips with patients, for at least 1 h in all" in report
    log = printed("ics214", only="A1").text
    assert log.count("arrived at Cinder Valley") == 1 and "arrived at Northgate" not in log


def test_a_dismissed_duty_is_reported_with_its_reason_and_is_not_met(desk, run, region, clock, printed):
    run("call wires down @ 1 Oak St", MCI)
    for kind, subject in (("notify", "call"), ("call-down", "incident")):
        duty = next(each for each in desk.board.due.of_rule(kind, clock()) if each.about[0] == subject)
        answer = DutyAnswered(duty.key, duty.words, dismissed=f"Zed is seeing to the {subject}")
        desk.write(lambda ctx, answer=answer: ctx.outcome("", answer))
        assert (
            results(desk, kind).count(DutyResult.DISMISSED) == 1
            and "1 of these was dismissed" in drafts(desk)[kind].text
        )
    assert printed("aar").has_in_order("2 were dismissed", "Duties dismissed", "Zed is seeing to the")
    assert (
        printed("aar").text.count("Zed is seeing to the incident") == 3  # the summary, the table and the analysis
        and "Zed" not in printed("aar", public=True).text
    )
