import pytest


@pytest.fixture(autouse=True)
def board(run):
    run("unit E1 engine", "unit T1 truck")
    run("call wires down @ 1 Oak St", "call tree down @ 2 Elm St", "call structure fire @ 3 Ash St")


@pytest.fixture
def e1(desk):
    """Its status, call and queue."""

    def state():
        unit, number = desk.op.units["e1"], desk.op.number_of
        return unit.status, unit.current and number(unit.current.call), [number(each.call) for each in unit.queue]

    return state


def test_a_second_call_is_queued_and_resets_nothing(run, e1, call):
    run("assign E1 1", "E1 onscene", "assign E1 2")
    assert e1() == ("onscene", "1", ["2"])
    assert (call(2).status, call(2).assignments[0].dispatched) == ("stacked", None)


def test_clearing_one_call_keeps_the_queue_and_reminds_the_chief_to_send_it(run, e1, call, due):
    run("assign E1 1", "E1 onscene", "assign E1 2", "E1 clear")
    assert (call(1).status, e1()) == ("closed", ("available", None, ["2"]))
    assert ("queue-next", "E1") in due()
    run("E1 enroute")
    assert e1() == ("enroute", "2", [])


def test_a_call_with_several_units_closes_when_the_last_clears(run, call):
    run("assign E1 3", "assign T1 3", "E1 onscene", "T1 onscene", "E1 clear")
    assert call(3).status == "active"
    run("T1 clear")
    assert call(3).status == "closed"


def test_a_call_that_nobody_reached_returns_to_the_stack(run, call):
    assert "nobody reported on scene" in run("assign E1 1", "E1 enroute", "E1 clear")
    assert call(1).status == "stacked"


def test_a_diverted_units_call_returns_with_its_original_age(run, e1, call, clock, hhmm):
    run("assign E1 1", "E1 onscene")
    clock.advance(minutes=9)
    run("divert E1 3")
    assert e1() == ("dispatched", "3", [])
    assert (call(1).status, hhmm(call(1).since)) == ("stacked", "14:00")


def test_a_unit_out_of_service_gives_back_its_work_and_takes_no_more(run, refused, e1, call):
    run("assign E1 1", "assign E1 2", "E1 oos flat tire")
    assert (e1(), call(1).status, call(2).queued) == (("oos", None, []), "stacked", [])
    assert "out of service" in refused("assign E1 3")
    run("E1 available")
    assert e1() == ("available", None, [])


def test_a_late_report_fills_in_its_time_and_moves_nothing_backward(run, e1, call, clock, hhmm):
    run("assign E1 1")
    clock.advance(minutes=8)
    run("E1 onscene", "[1403] E1 enroute")
    assert (e1()[0], hhmm(call(1).assignments[0].enroute)) == ("onscene", "14:03")


def test_a_late_report_goes_to_the_call_the_unit_was_on_then(run, e1, call, clock, hhmm):
    run("assign E1 1")
    clock.advance(minutes=10)
    run("E1 onscene", "E1 clear", "assign E1 2", "[1402] E1 enroute")
    assert (hhmm(call(1).assignments[0].enroute), call(2).assignments[0].enroute) == ("14:02", None)
    assert e1() == ("dispatched", "2", [])


def test_a_whole_response_can_be_caught_up_from_paper_while_the_unit_works_another(run, e1, call, hhmm):
    run("assign E1 1", "[1300] call lock out @ 4 Fir St", "[1305] assign E1 4")
    run("[1306] E1 enroute", "[1310] E1 onscene", "[1320] E1 clear")
    done = call(4).assignments[0]
    assert [hhmm(t) for t in (done.dispatched, done.enroute, done.onscene, done.cleared)] == [
        *("13:05", "13:06", "13:10", "13:20")
    ]
    assert (call(4).status, e1()) == ("closed", ("dispatched", "1", []))


def test_a_second_dated_report_never_makes_the_first_later(run, refused, call, hhmm):
    run("[1300] assign E1 1", "[1305] E1 onscene", "[1320] E1 onscene", "[1330] E1 clear")
    assert "already cleared" in refused("[1345] E1 clear")
    assert "on record as leaving" in refused("[1325] divert E1 2")
    run("[1304] E1 onscene")
    assert [hhmm(each) for each in (call(1).assignments[0].onscene, call(1).assignments[0].cleared)] == [
        "13:04",
        "13:30",
    ]


def test_a_call_queued_for_a_unit_that_proves_to_have_been_free_keeps_that_time(run, call, hhmm):
    run("[1300] assign E1 1", "[1305] E1 onscene", "[1340] assign E1 2", "[1330] E1 clear", "[1345] E1 onscene")
    assert hhmm(call(2).assignments[0].dispatched) == "13:40"


def test_a_night_typed_in_order_runs_through_the_hour_that_happens_twice(run, call):
    run(
        "[2025-11-02 01:45] call lock out @ 4 Fir St", "[2025-11-02 01:50] assign E1 4", "[2025-11-02 01:05] E1 onscene"
    )
    sent = call(4).assignments[0]
    assert (sent.onscene - sent.dispatched).total_seconds() == 15 * 60


@pytest.mark.parametrize("line", ["send E1 2", "E1 to 2", "assign 2 E1", "assign e-1 2"])
def test_the_ways_a_chief_says_assign_all_work(run, e1, line):
    run(line)
    assert e1() == ("dispatched", "2", [])


def test_a_held_call_stays_held_when_its_unit_clears(run, call):
    run("assign E1 1", "E1 onscene", "hold 1", "E1 clear")
    assert call(1).status == "held"


def test_a_call_sign_may_have_spaces_and_begin_like_a_command(desk, run):
    run("unit Engine 12", "unit Unit 5 utility", "assign engine 12 1", "assign Unit 5 2", "unit 5 onscene")
    assert (desk.op.units["engine 12"].type, desk.op.units["unit 5"].status) == ("engine", "onscene")


def test_a_unit_with_work_in_hand_cannot_be_removed(desk, run, refused):
    run("assign E1 1")
    assert "still has call 1" in refused("remove E1")
    run("unassign E1 1", "remove E1")
    assert list(desk.op.units) == ["t1"]


def test_another_spelling_of_a_call_sign_names_the_unit(desk, run, refused, call):
    run("unit Medic 4", "unit E7", "call chest pain @ 1 Elm St", "send M4 1", "assign Engine 7 1")
    assert run("M4 enroute").startswith("Medic 4 en route") and run("eng07 onscene").startswith("E7 on scene")
    assert "After Medic 4" in refused("M4 dances") and "already on the board" in refused("unit M4")
    assert "Medic 4" in run("mayday M4 is trapped")
    assert [each.unit for each in call(1).assignments] == ["Medic 4", "E7"]


def test_a_spelling_that_could_be_another_unit_is_not_guessed(run, refused):
    run("unit Ladder 8", "unit T9 tanker", "unit Engine 6", "unit ENG6 brush")
    for line in ("T8 ok", "Truck 9 ok", "E6 ok"):
        assert "There is no unit" in refused(line)
