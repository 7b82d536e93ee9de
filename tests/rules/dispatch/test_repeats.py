import pytest

from stormdesk.model.calls.addresses import same_place
from stormdesk.rules.dispatch import repeats


@pytest.fixture
def flagged(desk, run, call):
    def is_flagged(first, second):
        run(f"call tree down @ {first}", f"call wires down @ {second}")
        return desk.board.repeats.earlier(call(2)) == [call(1)]

    return is_flagged


@pytest.mark.parametrize(
    ("first", "second"),
    [
        ("12 Oak St", "12 OAK STREET."),
        ("12 Oak St", "12 Oak"),
        ("40 North First Avenue", "40 N 1st Av"),
        ("7 Larkspur Ln, Apt 3", "7 larkspru lane #9"),
        ("5 St. John's Rd", "5 Saint Johns Road"),
        ("Oak St & Elm Ave", "ELM AV/OAK ST"),
        ("Oak and Elm", "corner of Elm Ave at Oak St"),
        ("12 Oak St, Mapleview", "12 OAK ST ,MPV"),
        ("Cinder Lodge, 12 Oak St", "12 Oak St"),
        ("41.42250, -87.98590", "by the barn 41.42290, -87.98600"),
    ],
)
def test_one_place_however_spelled_is_flagged(flagged, first, second):
    assert flagged(first, second)


@pytest.mark.parametrize(
    ("first", "second"),
    [
        ("Oak St", "Oak St"),
        ("Route 9", "Route 9"),
        ("5th Ave", "5th Ave"),
        ("12 Oak St", "112 Oak St"),
        ("12 Oak St", "12 Oak Ave"),
        ("12 N Main St", "12 S Main St"),
        ("12 21st St", "12 22nd St"),
        ("Oak St & Elm Ave", "Oak St & Ash Ave"),
        ("12 Oak St, Mapleview", "12 Oak St, Cinder"),
        ("41.42250, -87.98590", "41.43250, -87.98590"),
    ],
)
def test_other_places_and_bare_streets_are_not(flagged, first, second):
    assert not flagged(first, second)


def test_the_warning_comes_while_typing_and_covers_closed_calls(desk, run):
    run("call tree down @ 12 Oak St", "close 1")
    assert "possible repeat of 1 (closed)" in desk.preview("call wires @ 12 Oak").message


def test_a_dismissed_warning_stays_dismissed(desk, flagged, run, call):
    assert flagged("12 Oak St", "12 Oak St")
    run("separate 2")
    assert desk.board.repeats.earlier(call(2)) == []


def test_a_call_in_a_crowd_lists_only_the_first_dozen_that_it_may_repeat(desk, run, call, clock):
    for _ in range(20):
        run("call tree down @ 12 Oak St")
        clock.advance(minutes=1)
    repeats = desk.board.repeats
    assert [earlier.number for earlier in repeats.earlier(call(20))] == [str(number) for number in range(1, 13)]
    assert [earlier.number for earlier in repeats.earlier(call(3))] == ["1", "2"]
    assert len(repeats.near("12 Oak St", None, clock())) == 20


def test_crossings_that_share_a_street_are_not_each_compared_with_the_rest(desk, run, call, monkeypatch):
    run("call tree down @ Marigold Ln / Oak St", *(f"call tree down @ Marsh{n} St / Oak St" for n in range(40)))
    run("call wires down @ Oak Street & Marigld Lane", "call wires down @ Marsh7 St / Oak St")
    compared = []
    monkeypatch.setattr(repeats, "same_place", lambda *places: compared.append(places) or same_place(*places))
    assert [desk.board.repeats.earlier(call(number)) for number in (41, 42, 43)] == [[], [call(1)], [call(9)]]
    assert len(compared) < 10
    run("correct 9 address Marigold Ln / Oak St")
    assert [desk.board.repeats.earlier(call(number)) for number in (42, 43)] == [[call(1), call(9)], []]
