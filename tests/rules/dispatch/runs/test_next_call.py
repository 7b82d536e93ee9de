import pytest

from stormdesk.cli import storm as show
from stormdesk.rules.snapshot import board_from, snapshot_of
from stormdesk.views.clocks import BoardAt
from stormdesk.views.next_action import next_action
from stormdesk.views.storm.units.tiles import tile_of

MEDIUM = "wires down"
LOW = "water in basement"
HIGH = "chest pain"

pytestmark = pytest.mark.usefixtures("engine")


@pytest.fixture
def sends(desk):
    """Each call whose row says to send a unit, with the units."""

    def rows():
        actions = {call.serial: next_action(call, desk.board) for call in desk.op.calls.values()}
        return {number: action.units for number, action in actions.items() if action and action.verb == "Send"}

    return rows


@pytest.fixture
def one_answer(desk, run, clock, sends):
    """Clears E2, checks that every view names this call as its next, and gives the message."""

    def check(number):
        message = run("E2 clear")
        assert f"next: call {number}," in message or f"next in its queue: {number}" in message
        assert [call for call, units in sends().items() if "E2" in units] == [number]
        [row] = [row for row in show.units(desk.board, clock()) if row["name"] == "E2"]
        assert row["next_call"] == str(number)
        tile = tile_of(desk.op.unit_named("E2"), BoardAt(desk.board, clock()))
        assert tile.wordings[0].startswith((f"available, next {number}", f"available, then {number}"))
        restored = board_from(snapshot_of(desk.board), desk.op.ledger.entries, desk.journal.blob)
        for board in (desk.board, restored):
            due = [line.text for line in board.due.lines(clock()) if line.first.rule == "queue-next"]
            assert all(f"send it to call {number}," in text for text in due)
        assert desk.preview("E2 next").message.startswith(f"E2 dispatched to call {number}")
        return message

    return check


def test_a_clearing_unit_is_offered_the_nearest_call_and_told_why(desk, clock, run, take, one_answer):
    take(MEDIUM, 20, 1, 21)
    run("assign E2 1", "E2 onscene")
    assert "(about 2 min away; 2 has waited longer)" in one_answer(3)
    assert [row["number"] for row in show.calls(desk.board, clock()) if row["suggested_unit"]] == ["3"]


@pytest.mark.parametrize("policy", ["regional", "box-alarm"])
def test_there_is_one_answer_where_the_policy_gives_each_call_a_response(open_desk, spot, policy):
    desk = open_desk("other", policy=policy)
    desk.do(f"unit E2 engine @ {spot(0)}")
    for east in (20, 1, 21, 2):
        desk.do(f"call {MEDIUM} @ {spot(east)}")
    for line in ("assign E2 1", "E2 onscene"):
        desk.do(line)
    assert "next: call 3," in desk.do("E2 clear").message
    actions = {call.number: next_action(call, desk.board) for call in desk.op.calls.values()}
    assert [number for number, action in actions.items() if action and action.verb == "Send"] == ["3"]
    desk.do("dispatch 2")
    assert desk.op.numbered("2")[0].working


def test_a_graver_call_comes_before_a_nearer_one(run, take, one_answer):
    take(LOW, 20, 20.1)
    run("assign E2 1", "E2 onscene")
    take(MEDIUM, 1)
    one_answer(3)


def test_a_run_is_followed_in_its_own_order(run, take, one_answer):
    take(MEDIUM, 4, 3, 2, 1)
    run("batch E2 4", "E2 next", "E2 onscene")
    take(MEDIUM, 1.1)
    for number in (3, 2, 1):
        one_answer(number)
        run("E2 next", "E2 onscene")


@pytest.mark.parametrize("news", [f"call {MEDIUM} @ 9 Far Rd", f"call {HIGH} @ 9 Far Rd", "call zzz @ 9 Far Rd"])
def test_a_graver_call_that_arrives_in_mid_run_is_offered_first(run, take, one_answer, queue, news):
    take(LOW, 1, 2, 3)
    run("batch E2 3", "E2 next", "E2 onscene", news)
    one_answer(4)
    run("E2 next", "E2 onscene")
    assert queue() == [2, 3]


@pytest.mark.parametrize("priority", ["medium", "high"])
def test_a_stop_that_is_raised_goes_first(run, take, one_answer, priority):
    take(LOW, 1, 2, 3)
    run("batch E2 3", "E2 next", "E2 onscene", f"priority 3 {priority}")
    one_answer(3)


def test_a_life_threat_in_a_run_is_offered_to_any_free_unit(run, take, sends, queue):
    run("unit E9 engine")
    take(LOW, 1, 2, 3)
    run("batch E2 3", "E2 next", "priority 3 high")
    assert sends() == {3: ("E9",)}
    run("assign E9 3")
    assert queue() == [2]


def test_a_run_that_was_chosen_over_graver_calls_is_kept_to(run, take, one_answer):
    take(LOW, 1, 2)
    take(MEDIUM, 9)
    run("batch E2 calls 1 2", "E2 next", "E2 onscene")
    one_answer(2)


def test_a_call_queued_by_itself_gives_way_only_to_a_life_threat(run, take, one_answer):
    take(LOW, 1, 2)
    run("assign E2 1", "assign E2 2", "E2 onscene")
    take(MEDIUM, 3)
    one_answer(2)
    run("undo")
    take(HIGH, 4)
    one_answer(4)


def test_a_crew_that_goes_on_with_its_run_is_recorded_so_with_a_warning(run, take, call):
    take(LOW, 1, 2)
    run("batch E2 2")
    take(HIGH, 3)
    assert "call 3 (High) was to go first" in run("E2 enroute")
    assert call(1).working


def test_a_fire_that_is_short_of_units_comes_before_the_nearest_call(open_desk, spot):
    desk = open_desk("other", policy="box-alarm")
    lines = [f"unit E{number} engine @ {spot(0)}" for number in (1, 2)]
    lines += [f"call {MEDIUM} @ {spot(east)}" for east in (1, 2)]
    for line in (*lines, "assign E2 1", "E2 onscene", f"call house fire @ {spot(9)}", "assign E1 3"):
        desk.do(line)
    assert "next: call 3," in desk.do("E2 clear").message
    assert "short of units" in desk.do("E2 next").message


def test_the_oldest_call_has_its_turn_after_four_later_ones(run, take, clock, one_answer):
    take(MEDIUM, 0.5, 30)
    run("assign E2 1", "E2 onscene")
    clock.advance(minutes=61)
    take(MEDIUM, *range(1, 8))
    for number in (3, 4, 5, 6):
        one_answer(number)
        run("E2 next", "E2 onscene")
    assert "others are nearer, but it has waited longest" in one_answer(2)


def test_a_call_off_the_map_is_not_starved(run, take, clock, queue):
    run(f"call {MEDIUM} @ somewhere by the lake")
    clock.advance(minutes=61)
    take(MEDIUM, *range(1, 8))
    run("batch E2 3")
    assert 1 in queue()


def test_a_unit_keeps_its_call_when_another_clears(run, take, spot, clock, sends):
    run(f"unit E1 engine @ {spot(0)}")
    take(MEDIUM, 10, 12, 11.5, 30, 31)
    run("assign E2 1", "assign E1 2", "E2 onscene", "E1 onscene", "E2 clear")
    clock.advance(minutes=1)
    run("E1 clear")
    assert sends() == {3: ("E2",), 4: ("E1",)}


def test_with_units_to_spare_a_call_has_the_nearest_of_them(run, take, spot, sends):
    run(f"unit E9 engine @ {spot(30)}")
    take(MEDIUM, 10, 29)
    assert "next" not in run("assign E2 1", "E2 onscene", "E2 clear")
    assert sends() == {2: ("E9",)}


def test_a_unit_that_cleared_long_ago_is_taken_to_be_at_its_station(run, take, spot, clock, sends):
    run(f"unit E9 engine @ {spot(15)}")
    take(MEDIUM, 20)
    run("assign E2 1", "E2 onscene", "E2 clear")
    take(HIGH, 21)
    assert sends() == {2: ("E2",)}
    run("undo")
    clock.advance(minutes=20)
    take(HIGH, 21)
    assert sends() == {3: ("E9",)}


def test_a_unit_is_not_sent_back_to_a_call_that_it_cleared_without_arriving(run, take, one_answer):
    take(MEDIUM, 1, 9)
    run("assign E2 1")
    one_answer(2)


def test_a_call_that_is_cut_off_is_passed_over_and_said_so(run, take, roads, spot, one_answer):
    take(MEDIUM, 2.8, (3, -0.9), (0, 1))
    run("assign E2 1", "E2 onscene", f"road close {spot(3, -0.3)}")
    assert "closed roads cut off 2" in one_answer(3)


def test_a_stop_that_a_later_closure_cuts_off_is_warned_of(run, take, roads, spot):
    take(MEDIUM, 1, (3, -0.9))
    run("batch E2 2", "E2 next", "E2 onscene", f"road close {spot(3, -0.3)}")
    assert "call 2 is CUT OFF" in run("E2 clear") and "call 2 is CUT OFF" in run("E2 next")


def test_a_preview_leaves_the_roads_to_another_thread_but_enter_writes_their_order(desk, run, take, roads, spot, queue):
    take(MEDIUM, 1.5, (1.9, 1))
    run(f"road close {spot(0.7)}")
    asked = []
    desk.board.router.defer = asked.append
    assert "1, 2 · still being checked against the roads" in desk.preview("batch E2 2").message and asked
    run("batch E2 2")
    assert queue() == [2, 1]


def test_drives_that_were_routed_ahead_are_known_when_the_unit_clears(desk, run, take, roads, spot):
    take(MEDIUM, 0.2, 1.5, (1.9, 1))
    run("assign E2 1", "E2 onscene", f"road close {spot(0.7)}")
    asked = []
    desk.board.router.defer = asked.append
    desk.board.suggestions.chooser(desk.op.unit_named("E2")).route_ahead()
    desk.board.rerouted([(request, request.answer()) for request in asked])
    assert "next: call 3," in run("E2 clear")
