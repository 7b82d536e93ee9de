"""Calls that leave the feed."""

import pytest

from stormdesk.cli.main import main
from stormdesk.model.calls.facts import InFeed
from stormdesk.model.policy.facts import DispatchingSet, FeedSet
from stormdesk.rules.duties.gathered import gathered, values_for
from tests.importers.feeds import HEAD, row

STAYS = row(9)
FIRE = row(1, "Structure fire", units="E1")
MANY = [row(number, units=f"E{number}") for number in range(1, 15)]


def test_a_finished_call_sinks_frees_cads_unit_and_asks_only_to_be_closed(desk, run, watch, call, due, clock):
    run("unit E1")
    (feed := watch()).sees(FIRE, STAYS)
    feed.sees(STAYS)
    assert list(desk.board.stack) == [call(2).id, call(1).id]
    assert (desk.op.units["e1"].free, desk.board.suggestions.for_call(call(1))) == (True, None)
    assert (desk.board.stack.finished(), desk.board.stack.parked()) == (1, 0)
    clock.advance(hours=3)
    assert [rule for rule, subject in due() if subject == "1"] == ["left-feed"]


def test_they_close_together_each_at_the_time_it_left_and_undo_takes_that_back(desk, run, watch, call, clock, hhmm):
    (feed := watch()).sees(FIRE, row(2), STAYS)
    feed.sees(row(2), STAYS)
    feed.sees(STAYS)
    clock.advance(hours=1)
    assert run("close gone").startswith("2 calls closed")
    assert [hhmm(call(number).closed_at) for number in (1, 2, 3)] == ["14:02", "14:03", None]
    run("undo")
    assert call(1).finished and call(2).finished


def test_the_due_line_closes_those_it_listed_but_not_one_that_has_returned(desk, run, watch, call, clock):
    (feed := watch()).sees(row(1), row(2), row(3), STAYS)
    feed.sees(row(3), STAYS)
    [line] = [each for each in desk.board.due.lines(clock(), most=3) if each.first.rule == "left-feed"]
    listed = values_for(gathered(desk.board.due.members(line)))["calls"]
    feed.sees(row(2), STAYS)
    run(f"close gone {listed}")
    assert [call(number).open for number in (1, 2, 3)] == [False, True, True]


def test_closing_gone_calls_when_there_are_none_is_refused(watch, refused):
    watch().sees(row(1))
    assert "No call" in refused("close gone")
    assert "None of those" in refused("close gone 1")


def test_they_close_by_themselves_when_that_is_chosen(desk, cad, call):
    for rows in ((FIRE, STAYS), (STAYS,)):
        cad.export(*rows)
        assert main(["watch", str(desk.path), str(cad.path), "--once", "--close-gone"]) == 0
    desk.catch_up()
    assert (call(1).status, call(1).closed_at, call(2).status) == ("closed", call(1).left_feed, "stacked")


def test_choosing_it_later_closes_those_that_had_left_at_the_time_they_did(watch, call, clock, hhmm):
    (feed := watch()).sees(FIRE, STAYS)
    feed.sees(STAYS)
    clock.advance(hours=1)
    watch(close_gone=True).look()
    assert hhmm(call(1).closed_at) == "14:02"


@pytest.mark.parametrize(
    "lines",
    [["priority 1 high"], ["hold 1"], ["assign E1 2", "assign E1 1"], ["assign E1 1"], ["note 1 a man is trapped"]],
)
def test_a_call_that_a_person_has_a_stake_in_is_never_closed_for_them(run, watch, call, due, refused, lines):
    (feed := watch(close_gone=True)).sees(row(1), STAYS)
    run("unit E1", *lines)
    before = call(1)
    feed.sees(STAYS)
    assert (call(1).status, call(1).assignments, call(1).finished) == (before.status, before.assignments, None)
    assert ("left-feed", "1") in due()
    assert "close 1" in refused("close gone")


def test_a_threat_from_cad_that_nobody_answered_does_not_go_quiet(desk, watch, call, due, clock):
    (feed := watch(close_gone=True)).sees(row(1), STAYS)
    feed.sees(row(1, comments="a child is trapped under it"), STAYS)
    feed.sees(STAYS)
    clock.advance(minutes=10)
    assert next(iter(desk.board.stack)) == call(1).id
    assert {("high-waiting", "1"), ("retriage", "1")} <= set(due())


@pytest.mark.parametrize("line", ["keep 1", "priority 1 high", "note 1 now it is on fire, people inside"])
def test_a_person_can_take_up_a_call_that_has_sunk(desk, run, watch, call, line):
    (feed := watch()).sees(row(1), STAYS)
    feed.sees(STAYS)
    run(line)
    watch(close_gone=True).look()
    assert next(iter(desk.board.stack)) == call(1).id
    run("undo")
    assert call(1).finished


def test_the_crews_at_a_mayday_stay_on_its_call(desk, run, watch, call):
    (feed := watch(close_gone=True)).sees(FIRE, STAYS)
    run("mayday E1 trapped")
    feed.sees(STAYS)
    assert (call(1).status, desk.op.units["e1"].free) == ("active", False)


@pytest.mark.parametrize("closing", ["", "log nothing", "close gone", "close 1"])
def test_a_call_that_returns_reopens_with_the_units_it_now_has(desk, run, watch, call, closing):
    (feed := watch(close_gone=not closing)).sees(row(1, units="E1 E2"), STAYS)
    feed.sees(STAYS)
    if closing:
        run(closing)
    feed.sees(row(1, units="E2 E3", comments="a man is trapped"), STAYS)
    assert (call(1).status, call(1).priority, call(1).left_feed) == ("active", "high", None)
    assert {unit.name: unit.free for unit in desk.op.units.values()} == {"E1": True, "E2": False, "E3": False}


def test_it_can_leave_and_return_again_unchanged_though_the_clock_goes_back(watch, call, clock):
    feed = watch(close_gone=True)
    for _ in range(2):
        feed.sees(FIRE, STAYS)
        assert call(1).status == "active"
        feed.sees(STAYS)
        assert call(1).status == "closed"
        clock.advance(minutes=-30)


def test_a_call_that_a_person_closed_while_cad_had_it_stays_closed(run, watch, call):
    (feed := watch()).sees(row(1), STAYS)
    run("close 1")
    feed.sees(STAYS)
    feed.sees(row(1), STAYS)
    assert call(1).status == "closed"


@pytest.mark.parametrize(
    "text",
    ["", HEAD, "[]", HEAD[:9], HEAD + MANY[0], HEAD + "".join(MANY[:11]) + MANY[11][:36], '[{"id": "F1", "rec'],
    ids=["nothing", "header", "no rows", "half a header", "one row", "half a row", "half of JSON"],
)
def test_an_export_that_is_empty_or_cut_short_closes_nothing_and_frees_nobody(desk, run, watch, text):
    run("unit E30")
    whole = *MANY, row(30, city="Elm Grove", units="E30")
    (feed := watch(only="Oakton", close_gone=True)).sees(*whole)
    before = {call.id: (call.status, call.address) for call in desk.op.calls.values()}
    feed.sees(text=text)
    watch(only="Oakton", close_gone=True).look()
    assert {call.id: (call.status, call.address) for call in desk.op.calls.values()} == before
    assert not any(unit.free for unit in desk.op.units.values())
    feed.sees(*whole)
    assert all(call.in_feed for call in desk.op.calls.values())


def test_a_later_export_confirms_a_great_loss_and_the_calls_close_when_they_left(watch, call, hhmm):
    (feed := watch(close_gone=True)).sees(*MANY)
    assert "cut short" in feed.sees(MANY[0])
    feed.sees(MANY[0])
    assert hhmm(call(2).closed_at) == "14:02"


def test_an_empty_feed_is_believed_of_its_last_call_and_left_to_a_person_for_more(desk, run, watch, call):
    (feed := watch(close_gone=True)).sees(row(1))
    feed.sees()
    feed.sees(row(2, units="E2"), row(3))
    feed.sees()
    feed.sees()
    assert [call(number).open for number in (1, 2, 3)] == [False, True, True]
    run("close gone")
    assert desk.op.units["e2"].free and not call(3).open


def test_a_row_that_turns_unreadable_has_not_left(watch, call):
    (feed := watch(close_gone=True)).sees(row(1), STAYS)
    feed.sees("F1,,,,,,\n", STAYS)
    assert call(1).in_feed


def test_a_call_that_an_earlier_release_marked_is_finished_by_the_next_export(desk, watch, call):
    (feed := watch()).sees(FIRE, STAYS)
    desk.write(lambda ctx: ctx.outcome("", InFeed(call(1).id, False)), "feed")
    assert call(1).status == "active"
    feed.sees(STAYS)
    assert call(1).finished


@pytest.mark.parametrize("line", ["priority 1 medium", "assign E1 1", "hold 1", "note 1 a man is trapped"])
@pytest.mark.parametrize("minutes", [-1, 1])
def test_a_decision_made_apart_outlasts_the_feeds_closing(desk, run, watch, eoc, meet, call, clock, line, minutes):
    run("unit E1")
    (feed := watch(close_gone=True)).sees(row(1), STAYS)
    other = eoc()
    feed.sees(STAYS)
    clock.advance(minutes=minutes)
    other.do(line)
    meet(desk, other)
    feed.sees(STAYS)
    assert call(1).open and call(1).kept


def test_two_laptops_close_a_call_once_and_both_reopen_it(desk, watch, eoc, meet, call, clock, hhmm):
    other = eoc()
    here, there = watch(close_gone=True), watch(other, close_gone=True)
    for rows, closed in (((FIRE, STAYS), None), ((STAYS,), "14:03"), ((FIRE, STAYS), None)):
        here.sees(*rows)
        clock.advance(minutes=1)
        there.look()
        meet(desk, other)
        [fire] = [each for each in desk.op.calls.values() if each.cad_id == "F1"]
        assert (hhmm(fire.closed_at), desk.op.units["e1"].free) == (closed, bool(closed))


def test_a_laptop_with_a_stale_copy_of_the_feed_closes_no_newer_call(desk, cad, watch, eoc, meet, call, tmp_path):
    other, stale = eoc(), type(cad)(tmp_path / "stale.csv", cad.clock)
    stale.export(row(1))
    watch().sees(row(1), row(2))
    meet(desk, other)
    type(watch())(stale, other, close_gone=True).look()
    meet(desk, other)
    assert call(2).in_feed


def test_the_feed_its_filter_and_the_choice_go_on_to_this_stations_next_operation(desk, cad, open_desk):
    cad.export()
    desk.write(lambda ctx: ctx.outcome("", FeedSet(str(cad.path), "Oakton", close_gone=True)))
    open_desk(station="EOC").write(lambda ctx: ctx.outcome("", FeedSet(str(cad.path.parent))))
    [(station, feed)] = open_desk("next", earlier=desk.path).op.setup.feeds.items()
    assert (station, feed.path, feed.only, feed.close_gone) == ("Car 1", str(cad.path), "Oakton", True)


def test_whether_the_desk_dispatches_goes_on_too(desk, open_desk):
    desk.write(lambda ctx: ctx.outcome("", DispatchingSet(dispatches=False)))
    assert open_desk("next", earlier=desk.path).op.setup.dispatches is False
