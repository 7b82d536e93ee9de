from datetime import UTC, datetime

import pytest

from stormdesk.cli.main import main
from stormdesk.model.calls.facts import Taken
from stormdesk.model.calls.priority import Priority, Verdict


@pytest.fixture
def minutes(run, clock):
    """Carries out lines a minute apart, from 14:01."""

    def each_minute(*lines):
        for line in lines:
            clock.advance(minutes=1)
            run(line)

    run("unit E1 engine", "unit E2 engine")
    return each_minute


def test_every_call_is_printed_whatever_became_of_it(minutes, printed):
    minutes("call tree down @ 1 Ash Way", "call fire alarm @ 2 Ash Way", "call tree down @ 1 Ash Way")
    minutes("call wires down @ 4 Ash Way", "call lock out @ 5 Ash Way", "call chest pain @ 6 Ash Way")
    minutes("cancel 2 burnt toast", "same 3 1", "hold 4 until daylight", "close 5 door opened", "covered 6")
    assert printed().has_in_order(
        "6 received",
        *("1 14:01", "Open: waiting", "Also called in as 3"),
        *("2 14:02", "Canceled 14:07", "burnt toast"),
        *("3 14:03", "Repeat of 1"),
        *("4 14:04", "Open: held", "until daylight"),
        *("5 14:05", "Closed 14:10", "door opened"),
        *("6 14:06", "Covered by dispatch"),
    )


def test_a_call_shows_its_priority_and_why_its_cad_number_and_its_caller(desk, printed):
    def plan(ctx):
        details = {"caller": "The keyholder", "phone": "555-0100", "cad_id": "F26-0042", "cad_priority": "P3"}
        return ctx.outcome("", Taken("c", 1, Verdict(Priority.LOW, "no hazard"), "AFA", "8 Ash Way", **details))

    desk.write(plan)
    text = printed().text
    assert all(
        each in text for each in ("Low", "no hazard", "CAD priority P3", "F26-0042", "The keyholder", "555-0100")
    )


def test_every_call_of_a_real_storm_is_printed(samples, open_desk, printed):
    desk = open_desk("wind", zone="America/Los_Angeles")
    assert not main(["import", "calls", str(desk.path), str(samples / "calls" / "san-mateo-windstorm.csv")])
    desk.catch_up()
    pdf = printed(desk=desk)
    assert "508 received" in pdf.text
    assert pdf.stays_in_margins()
    wanted = {word for call in desk.op.calls.values() for word in f"{call.cad_id} {call.nature} {call.address}".split()}
    assert wanted - set(pdf.text.split()) == set()


def test_each_unit_has_its_own_four_times_and_a_dash_for_any_not_recorded(minutes, printed):
    minutes("call tree down @ 1 Ash Way", "assign E1 1", "assign E2 1", "E1 enroute", "E1 onscene", "E2 onscene")
    minutes("E1 clear")
    assert printed().has_in_order("E1 14:02 14:04 14:05 14:07", "E2 14:03 – 14:06 –")


def test_diversions_and_queued_units_are_shown(minutes, printed):
    minutes("call tree down @ 1 Ash Way", "call house fire @ 2 Ash Way", "call lock out @ 3 Ash Way")
    minutes("assign E1 1", "divert E1 2", "assign E1 3", "assign E1 1", "unassign E1 1")
    assert printed().has_in_order(
        "E1 diverted to call 2", "E1 queued 14:07; never sent (unassigned)", "E1 14:05", "E1 queued 14:06"
    )


def test_decisions_that_were_later_overtaken_stay_on_paper_among_the_notes(minutes, printed):
    minutes("call lock out @ 1 Ash Way", "cancel 1 found the key", "reopen 1 wrong key", "note 1 rang back")
    minutes("hold 1 for a locksmith", "priority 1 medium ; getting cold", "priority 1 high ; infant inside", "close 1")
    assert printed().has_in_order(
        "14:02 Canceled: found the key",
        "14:03 Back on the stack: wrong key",
        "14:04 rang back",
        "14:05 Held: for a locksmith",
        "14:06 Low changed to Medium by Chief 1: getting cold",
        "14:07 Medium changed to High by Chief 1",
    )


def test_what_was_undone_is_not_printed(minutes, printed):
    minutes("call lock out @ 1 Ash Way", "note 1 mistaken", "undo", "log misheard", "undo")
    text = printed().text
    assert "mistaken" not in text
    assert "misheard" not in text


def test_the_record_has_the_posts_each_hand_over_and_both_endings_with_their_open_calls(minutes, printed):
    minutes("storm on", "spoc Chief 1", "aide Captain 4", "channel Ops 7", "call tree down @ 1 Ash Way")
    minutes("call lock out @ 2 Ash Way", "spoc Chief 2", "log bridge shut", "close 1", "storm off", "close 2", "normal")
    assert printed().has_in_order(
        "14:01 Chief 2 Captain 4 Ops 7 14:10 14:12",
        *("14:01 Dispatch declared", "14:02 Chief 1 is SPOC", "14:03 Captain 4 is aide", "14:04 Units moved to Ops 7"),
        *("14:07 Chief 1 handed over to Chief 2", "2 calls open: 1, 2", "14:08 bridge shut"),
        *("14:10 Dispatch resumed", "1 call open: 2", "14:12 Companies returned", "No calls open"),
    )


def test_calls_open_at_an_ending_are_right_even_within_one_second(run, printed):
    run("storm on", "call tree down @ 1 Ash Way", "storm off", "close 1", "call lock out @ 2 Ash Way", "normal")
    assert printed().has_in_order("1 call open: 1 ", "1 call open: 2 ")


def test_a_date_is_shown_past_midnight(minutes, clock, printed):
    clock.now = datetime(2026, 6, 2, 4, 57, tzinfo=UTC)
    minutes("call tree down @ 1 Ash Way", "assign E1 1", "E1 enroute", "E1 onscene", "note 1 cut up")
    minutes("call lock out @ 2 Ash Way")
    assert printed().has_in_order(
        "1 Jun 2026 to 2 Jun 2026", "1 23:58", "E1 23:59 2 Jun 00:00 00:01", "2 Jun 00:02 cut up", "2 2 Jun 00:03"
    )


def test_the_hour_that_happens_twice_is_told_apart(run, clock, printed):
    clock.now = datetime(2026, 11, 1, 6, 30, tzinfo=UTC)
    run("call tree down @ 1 Ash Way")
    clock.advance(hours=1)
    run("call lock out @ 2 Ash Way")
    assert printed().has_in_order("01:30 CDT", "01:30 CST")


@pytest.mark.parametrize("paper", ["letter", "a4"])
def test_the_blank_is_one_two_sided_sheet_with_fields_and_a_key_and_nothing_of_tonight(minutes, printed, paper):
    minutes("storm on", "spoc Chief 9", "call tree down @ 1 Ash Way")
    pdf = printed(blank=True, paper=paper)
    assert len(pdf.pages) == 2
    assert pdf.has_in_order("Date Storm declared SPOC", "High", "Medium", "Low", "structure fire", "Call and address")
    assert not any(words in pdf.text for words in ("Chief 9", "Ash Way", "2026"))
