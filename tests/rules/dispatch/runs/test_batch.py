import pytest

from stormdesk.model.operation import Operation
from stormdesk.storage.journal.merge import merge, save_copy

MEDIUM = "wires down"
LOW = "water in basement"
HIGH = "chest pain"

pytestmark = pytest.mark.usefixtures("engine")


def test_a_run_has_the_nearest_calls_in_driving_order_and_says_that_it_is_an_estimate(run, take, queue):
    take(MEDIUM, 30, 3, 1, 31, 2)
    message = run("batch E2 3")
    assert queue() == [3, 5, 2]
    assert "Run queued for E2: 3, 5, 2" in message and "straight-line estimate" in message


def test_with_no_number_a_run_has_five_calls(run, take, queue):
    take(MEDIUM, *range(1, 8))
    run("batch E2")
    assert queue() == [1, 2, 3, 4, 5]


def test_the_order_avoids_doubling_back_where_the_nearest_first_would_not(run, take, queue):
    take(MEDIUM, 1, -1.5, 3, 6)
    run("batch E2 calls 4, 3 and 2 1")
    assert queue() == [2, 1, 3, 4]


def test_graver_calls_come_first_however_far(run, take, queue):
    take(LOW, 1, 9)
    take(MEDIUM, 10)
    run("batch E2 3")
    assert queue() == [3, 2, 1]


def test_a_run_starts_from_the_end_of_the_queue(run, take, queue):
    take(MEDIUM, 5, 20, 1, 19, 18)
    run("assign E2 1", "assign E2 2")
    assert "after 2: 4, 5" in run("batch E2 2")
    assert queue() == [2, 4, 5]


def test_a_second_run_puts_its_graver_calls_ahead_of_the_first_runs_lesser_ones(run, take, queue):
    take(LOW, 1, 2)
    run("batch E2 2")
    take(MEDIUM, 3)
    run("batch E2 1")
    assert queue() == [3, 2, 1]


def test_only_calls_that_are_waiting_and_suit_the_unit_are_taken(run, take, queue):
    run("unit E9 engine", "unit A1 ambulance")
    take(MEDIUM, 1, 2, 3, 4, 5, 6, 7)
    run("hold 1 utility", "covered 2", "same 3 7", "assign E9 4", "assign E9 5")
    assert "no other waiting call" in run("batch E2 5")
    assert (queue(), queue("E9")) == ([6, 7], [5])


def test_a_unit_that_suits_nothing_is_refused(run, take, refused):
    run("unit A1 ambulance")
    take(MEDIUM, 1)
    assert refused("batch A1 3") == "No waiting call can be queued for A1."


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("batch E2 0", "from 1 to 25"),
        ("batch E2 500", "from 1 to 25"),
        ("batch E2 calls 1 99", "no call 99"),
        ("batch E2 calls ,", "Name the calls"),
        ("unbatch E2", "no call queued"),
    ],
)
def test_a_bad_line_names_its_cause(take, refused, line, cause):
    take(MEDIUM, 1)
    assert cause in refused(line)


def test_a_unit_whose_name_ends_in_a_number_is_not_taken_for_a_count(run, take, queue):
    run("unit Engine 12 engine")
    take(MEDIUM, *range(1, 9))
    run("batch Engine 12 2")
    run("batch Engine 12")
    assert len(queue("Engine 12")) == 7


def test_a_unit_out_of_service_is_given_no_run_and_loses_the_one_it_had(run, take, refused, queue):
    take(MEDIUM, 1, 2)
    run("batch E2 2", "E2 oos")
    assert queue() == []
    assert "out of service" in refused("batch E2 2") and "out of service" in refused("batch E2 calls 1")


def test_named_calls_that_cannot_be_queued_are_left_out_with_the_reason(run, take, queue):
    run("unit E9 engine")
    take(MEDIUM, 1, 2, 3, 4, 5)
    run("hold 1 utility", "close 2", "batch E9 calls 3")
    message = run("batch E2 calls 1 2 3 5 4 4")
    assert queue() == [4, 5]
    assert all(words in message for words in ("1 left out: held", "2 left out: closed", "3 left out: queued for E9"))


@pytest.mark.parametrize("line", ["batch E2 4", "batch E2 calls 1 2 3 4"])
def test_a_free_unit_is_sent_to_one_life_threat_and_no_other_is_queued(desk, run, take, queue, call, line):
    take(MEDIUM, 1, 9)
    take(HIGH, 10, 11)
    message = run(line)
    assert (desk.op.unit_named("E2").current.call, queue()) == (call(3).id, [2, 1])
    assert "call 4 is High, so it is not queued" in message and not call(4).queued


def test_a_busy_unit_is_asked_to_divert_to_a_life_threat(desk, run, take, queue):
    take(LOW, 1, 2)
    run("assign E2 1")
    take(HIGH, 3)
    outcome = desk.do("batch E2 5")
    assert (queue(), outcome.choices[0].lines) == ([2], ("divert E2 3",))


def test_calls_off_the_map_go_by_street_and_then_by_age(run, queue):
    for address in ("1 Oak St", "5 Elm St", "9 Ash St", "40 Oak Street", "7 Elm St"):
        run(f"call {MEDIUM} @ {address}")
    assert "not on the map" in run("batch E2 5")
    assert queue() == [1, 4, 2, 5, 3]


def test_a_run_goes_around_a_closure(run, take, queue, roads, spot):
    take(MEDIUM, 1.5, (1.9, 1))
    assert "min of driving by road" in run("batch E2 1")
    assert queue() == [1]
    run("unbatch E2", f"road close {spot(0.7)}", "batch E2 2")
    assert queue() == [2, 1]


def test_a_call_that_is_cut_off_is_left_out_or_if_named_put_last(run, take, queue, roads, spot):
    take(MEDIUM, (3, -0.9), (4.8, 1))
    run(f"road close {spot(3, -0.3)}")
    assert "1 left out: cut off by closed roads" in run("batch E2 2")
    assert queue() == [2]
    assert "CUT OFF by closed roads: 1" in run("unbatch E2", "batch E2 calls 1 2")
    assert queue() == [2, 1]


@pytest.mark.parametrize("place", [(3, -0.5), (2, 0)])
def test_a_road_closed_at_the_call_itself_does_not_cut_it_off(run, take, queue, roads, spot, place):
    take(MEDIUM, place, 4.5)
    assert "cut off" not in run(f"road close {spot(*place)}", "batch E2 2").casefold()
    assert queue() == [1, 2]


def test_one_undo_takes_a_run_back_and_one_action_gives_it_back(run, take, queue, call):
    take(MEDIUM, 3, 1, 2)
    run("batch E2 3", "undo")
    assert queue() == []
    run("batch E2 3", "E2 next")
    assert run("unbatch E2") == "2 calls taken out of E2's queue: 3, 1"
    assert (queue(), call(2).status, call(3).status) == ([], "active", "stacked")
    run("undo")
    assert queue() == [3, 1]


@pytest.mark.parametrize("line", ["hold 2 utility", "covered 2", "assign E9 2", "close 2"])
def test_a_call_that_needs_the_unit_no_longer_leaves_the_run(run, take, queue, line):
    run("unit E9 engine")
    take(MEDIUM, 1, 2, 3)
    run("batch E2 3", line)
    assert queue() == [1, 3]


@pytest.fixture
def other(desk, open_desk, tmp_path, run, take):
    """A second station, which has not heard from this one since the calls were taken."""
    run("unit E9 engine")
    take(MEDIUM, 3, 1, 2)
    save_copy(desk.path, tmp_path / "other.stormdesk")
    return open_desk("other", station="EOC")


def test_a_runs_order_survives_a_merge_and_a_replay(desk, other, run, clock):
    run("batch E2 3")
    merge(other.path, desk.path)
    other.catch_up()
    for op in (other.op, other.op.as_of(clock()), Operation(reversed(other.op.ledger.entries))):
        assert [op.number_of(stop.call) for stop in op.unit_named("E2").queue] == ["2", "3", "1"]


def test_a_unit_that_went_stays_on_the_call_though_another_station_had_sent_one(desk, other, run, clock, call):
    other.do("assign E9 2")
    clock.advance(minutes=1)
    run("batch E2 3", "E2 next")
    merge(desk.path, other.path)
    desk.catch_up()
    assert {assignment.unit for assignment in call(2).working} == {"E2", "E9"}


def test_joining_the_stops_of_two_runs_leaves_the_call_in_one(run, take, queue):
    run("unit E9 engine")
    take(MEDIUM, 1, 1.01)
    run("batch E2 calls 1", "batch E9 calls 2", "same 2 1")
    assert (queue(), queue("E9")) == ([1], [])


def test_a_diverted_unit_goes_back_to_the_stop_that_it_left(run, take, queue, call):
    take(MEDIUM, 1, 2, 3)
    run("batch E2 3", "E2 next")
    take(HIGH, 4)
    assert "call 1 stays in its run" in run("divert E2 4")
    assert queue() == [1, 2, 3]
    run("undo")
    assert queue() == [2, 3]
    run("divert E2 4", "E2 clear", "E2 next", "divert E2 3")
    assert (queue(), call(3).working[0].unit) == ([1, 2], "E2")


def test_a_divert_puts_no_stop_ahead_of_a_queued_life_threat(run, take, queue):
    take(MEDIUM, 1, 2)
    run("batch E2 2", "E2 next")
    take(HIGH, 3, 4)
    run("assign E2 3", "divert E2 4")
    assert queue() == [3, 1, 2]


def test_a_unit_is_diverted_only_to_the_life_threat_behind_its_run(desk, run, take, call):
    take(LOW, 1)
    run("assign E2 1")
    take(MEDIUM, 2)
    take(HIGH, 3, 4)
    run("assign E2 2", "assign E2 4")
    suggestions = desk.board.suggestions
    assert suggestions.for_call(call(3)) is None
    assert suggestions.for_call(call(4)).diverted


def test_a_stop_that_has_become_a_life_threat_is_not_kept_in_the_run(run, take, queue):
    take(MEDIUM, 1, 2, 3)
    run("batch E2 2", "E2 next", "priority 1 high", "divert E2 3")
    assert queue() == [2]
