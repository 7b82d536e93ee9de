from datetime import timedelta

import pytest


def in_force(desk):
    return [each.said for each in desk.op.weather.in_force(desk.clock())]


@pytest.mark.parametrize(
    ("typed", "title"),
    [
        ("tornado warning", "Tornado Warning"),
        ("TORANDO warning", "Tornado Warning"),
        ("a new tornado emergency", "Tornado Emergency"),
        ("flash-flood warning", "Flash Flood Warning"),
        ("severe tstorm warning", "Severe Thunderstorm Warning"),
        ("flood watch", "Flood Watch"),
    ],
)
def test_a_warning_is_named_as_the_weather_service_names_it(desk, run, typed, title):
    run(f"weather {typed}")
    assert [(said.title, said.end_assumed) for said in in_force(desk)] == [(title, True)]


@pytest.mark.parametrize("form", ["%H%M", "%H:%M", "%I:%M %p", "%Y-%m-%d %H:%M"])
def test_the_end_is_the_next_such_time(desk, run, clock, form):
    ends = (clock() + timedelta(minutes=40)).replace(second=0)
    run(f"weather tornado warning until {ends.astimezone(desk.op.zone):{form}}")
    assert in_force(desk)[0].ends == ends


@pytest.mark.parametrize("words", ["{}", "til {}", "to {}", "for Oak County until {}", "for 40 min"])
@pytest.mark.parametrize("start", ["weather tornado warning", "Tornado Warning", "flash flood emergency"])
def test_a_warning_is_taken_and_ended_as_it_is_said(desk, run, clock, start, words):
    ends = clock() + timedelta(minutes=40)
    run(f"{start} {words.format(ends.astimezone(desk.op.zone).strftime('%H%M'))}")
    assert in_force(desk)[0].ends == ends
    run(f"{start} canceled")
    assert in_force(desk) == []


def test_the_end_of_one_kind_never_ends_another(desk, run, refused):
    run("flash flood warning")
    refused("tornado warning is over")
    refused("flash flood warning not over")
    assert len(in_force(desk)) == 1


def test_an_end_that_has_just_passed_is_not_taken_for_tomorrow(desk, refused, clock):
    passed = (clock() - timedelta(minutes=10)).astimezone(desk.op.zone)
    assert "has passed" in refused(f"weather tornado warning until {passed:%H%M}")


def test_typing_it_again_updates_it(desk, run):
    run("weather tornado warning for 20", "weather tornado emergency for 45 minutes")
    assert [said.title for said in in_force(desk)] == ["Tornado Emergency"]


def test_one_of_several_must_be_named_to_end_it_and_undo_brings_it_back(desk, run, refused):
    run("tornado warning", "tornado watch")
    assert "weather over Tornado Warning 1" in refused("weather over tornado")
    assert run("weather tornado warning over") == "Tornado Warning is over"
    assert [said.title for said in in_force(desk)] == ["Tornado Watch"]
    run("undo")
    assert len(in_force(desk)) == 2


def test_crews_that_did_not_acknowledge_are_still_to_be_warned(run, refused, due):
    run("unit E1 engine", "unit E2 engine", "unit E3 engine", "call house fire @ 1 Elm St")
    run("assign E1 1", "assign E2 1", "assign E3 1", "weather tornado warning")
    assert "not a unit" in refused("weather told E1, E9")
    assert run("weather told E1, engine 3") == "2 crews told of the Tornado Warning: E1, E3"
    assert [subject for rule, subject in due() if rule == "warn-crew"] == ["E2"]
