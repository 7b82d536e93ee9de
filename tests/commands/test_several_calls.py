"""Holding and closing several calls in one line."""

import pytest


@pytest.fixture(autouse=True)
def calls(run):
    run("unit E1", *(f"call tree down @ {number}0 {street} St" for number, street in enumerate("ABCD", 1)))


def holds(desk):
    return {call.number: call.hold for call in desk.op.calls.values() if call.hold}


@pytest.mark.parametrize(
    ("line", "reason"),
    [
        ("hold 1 2 4 for the road crew", "for the road crew"),
        ("hold 1, 2 and 4 until daylight", "until daylight"),
        ("hold 1,2,4 PG&E", "PG&E"),
        ("hold 4 2 1 ; 2 poles down", "2 poles down"),
        ("hold 1 2 4 2", "for the utility"),
    ],
)
def test_several_calls_are_held_as_one_action(desk, run, line, reason):
    run(line)
    assert holds(desk) == dict.fromkeys("124", reason)
    run("undo")
    assert holds(desk) == {}


@pytest.mark.parametrize(
    "reason", ["2 trees across the road", "30 minutes", "811 for a locate", "1400", "2 to 3 hours"]
)
def test_a_reason_that_begins_with_a_number_holds_one_call(desk, run, reason):
    run(f"hold 1 {reason}")
    assert holds(desk) == {"1": reason}


def test_numbers_that_may_be_calls_or_a_reason_hold_the_first_and_say_so(desk, run):
    assert "not held: 2, 3" in run("hold 1 2 3 PG&E")
    assert list(holds(desk)) == ["1"]
    assert "not held: 3" in run("hold 2 3 valley power")


def test_a_mistyped_number_holds_nothing(refused):
    assert refused("hold 1 2 99 for the utility") == "There is no call 99."


def test_a_call_that_has_ended_is_passed_over_and_named(desk, run):
    assert "already ended: 2 (closed)" in run("close 2", "hold 1 2 3")
    assert sorted(holds(desk)) == ["1", "3"]


@pytest.mark.parametrize("verb", ["hold", "close"])
def test_every_grave_or_working_call_in_a_sweep_is_named(run, verb):
    run(*(f"call chest pain @ {number} Yew St" for number in range(6)), "call zzqx @ 1 Fir St", "assign E1 2")
    message = run(f"{verb} {' '.join(map(str, range(1, 12)))}")
    warning = message.partition("INCLUDING ")[2]
    assert all(
        words in warning for words in ("11 zzqx (not ranked)", "5 chest pain (High)", "10 (High)", "2 (E1 on it)")
    )


@pytest.mark.parametrize("verb", ["hold", "close"])
def test_a_threat_in_the_words_counts_as_it_does_for_one_call(run, call, verb):
    run(f"{verb} 1 ; man trapped under it", f"{verb} 2 3 ; man trapped under it")
    assert call(1).prompt
    assert all((call(number).priority, bool(call(number).prompt)) == (call(1).priority, True) for number in (2, 3))


def test_a_maydays_call_is_not_closed_in_a_sweep(run, refused):
    run("assign E1 2", "mayday E1 trapped")
    assert "A Mayday is in force at call 2" in refused("close 1 2 3")
