from stormdesk.rules.duties.registry import all_duties


def test_a_high_call_is_due_at_once_and_queueing_does_not_meet_it(run, due):
    run("unit E1", "call tree down @ 1 Oak St", "assign E1 1", "call chest pain @ 2 Elm St", "assign E1 2")
    assert due() == [("high-waiting", "2")]
    run("divert E1 2")
    assert due() == []


def test_dispatchs_cover_meets_it_and_a_hold_does_not(run, due):
    run("call chest pain @ 2 Elm St", "hold 1 until daylight")
    assert due() == [("high-waiting", "1")]
    run("covered 1")
    assert due() == []


def test_old_calls_are_one_duty_at_30_minutes_for_medium_and_90_for_low(run, clock, due):
    run("call tree down @ 1 Oak St", "call tree down @ 2 Elm St", "call lock out @ 3 Ash St")
    clock.advance(minutes=29, seconds=59)
    assert due() == []
    clock.advance(seconds=1)
    assert due() == [("stack-age", "1, 2")]
    clock.advance(minutes=60)
    assert due() == [("stack-age", "1, 2, 3")]


def test_a_committed_unit_is_due_after_30_silent_minutes_and_any_word_restarts_it(run, clock, due):
    run("unit E1", "unit E2", "call tree down @ 1 Oak St", "assign E1 1")
    for word in ("E1 ok", "E1 onscene", "E1 clear"):
        clock.advance(minutes=29)
        assert due() == []
        clock.advance(minutes=1)
        assert due() == [("unit-contact", "E1")]
        run(word)
    clock.advance(hours=5)
    assert due() == []


def test_a_held_call_is_chased_hourly_and_a_note_restarts_that(run, clock, due):
    run("call tree down @ 1 Oak St", "hold 1")
    clock.advance(minutes=60)
    assert due() == [("hold-check", "1")]
    run("note 1 utility says an hour more")
    assert due() == []


def test_life_safety_comes_first_and_cannot_be_snoozed(run, refused, clock, due):
    run("call tree down @ 1 Oak St")
    clock.advance(hours=2)
    run("call zzqx @ 2 Elm St", "call chest pain @ 3 Ash St")
    assert [rule for rule, _ in due()] == ["high-waiting", "untriaged", "stack-age"]
    assert "life-safety" in refused("snooze high-waiting 10")


def test_a_snoozed_duty_comes_back(run, clock, due):
    run("unit E1", "unit E2", "[1300] call tree down @ 1 Oak St", "[1300] assign E1 1", "[1300] assign E2 1")
    run("snooze unit-contact 10 E1")
    assert due() == [("unit-contact", "E2")]
    run("snooze unit-contact 5")
    assert due() == []
    clock.advance(minutes=10)
    assert sorted(due()) == [("unit-contact", "E1"), ("unit-contact", "E2")]


def test_many_alike_duties_share_a_line(desk, run, clock):
    run(*(f"call chest pain @ {n} Oak St" for n in range(1, 10)))
    assert [line.count for line in desk.board.due.lines(clock(), most=3)] == [1, 7, 1]


def test_met_duties_keep_when_they_were_raised_and_met(desk, run, clock, hhmm):
    run("call chest pain @ 2 Elm St")
    clock.advance(minutes=4)
    run("covered 1")
    assert [(d.rule, hhmm(d.due), hhmm(d.met)) for d in all_duties(desk.op, desk.board.casualties, clock())] == [
        ("high-waiting", "14:00", "14:04")
    ]
