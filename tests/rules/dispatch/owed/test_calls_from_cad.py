"""A desk that dispatches treats CAD's calls as its own. One that follows is spared dispatch's work."""

import shutil
from datetime import UTC, datetime, timedelta
from zoneinfo import ZoneInfo

import pytest

from stormdesk.app.importing.feed import Feed
from stormdesk.app.lifecycle import configure, create
from stormdesk.model.errors import Refusal

DISPATCHS_WORK = {"response", "dispatch-script", "intake", "dual-tones", "retone", "mutual-aid", "stay-on-line"}


def busy_feed(room):
    room.cad(1, nature="Chest pain", unit="A1", dispatched=0)
    room.cad(2, nature="Stroke")
    room.cad(3, nature="Domestic", unit="P1", dispatched=0)
    room.do(4)


@pytest.mark.parametrize(("nature", "needs"), [("MVA with injuries", "1 engine"), ("Domestic", "1 officer")])
def test_a_short_response_is_due(regional, nature, needs):
    regional.cad(1, nature=nature, unit="P1", dispatched=0)
    assert needs in regional.owed("response")[0].words


@pytest.mark.parametrize("preset", ["box-alarm", "regional"])
def test_an_upgrade_in_cad_leaves_one_engine_short(open_room, preset):
    room = open_room(preset)
    room.cad(1, nature="Smoke investigation", unit="E1", dispatched=0)
    room.do(2)
    room.cad(1, nature="Working structure fire")
    assert "2 engines" in room.owed("response")[0].words
    assert room.owed("upgrade-script")


def test_an_imported_call_gets_its_script_tones_and_questions(regional):
    busy_feed(regional)
    assert set(regional.rules()) >= DISPATCHS_WORK
    assert [duty.subject for duty in regional.owed("dual-tones")] == ["2"]
    regional.press("dual-tones")
    assert not regional.owed("dual-tones")


def test_a_medical_after_the_first_has_left_the_feed_is_not_a_second(regional):
    regional.cad(1, nature="Chest pain")
    regional.cad(2, nature="Tree down")
    regional.drop(1)
    regional.do(1)
    regional.cad(3, nature="Stroke")
    assert not regional.owed("dual-tones")


def test_a_desk_that_follows_is_spared_dispatchs_work_but_not_a_danger(regional):
    regional.do("desk follows")
    busy_feed(regional)
    assert not DISPATCHS_WORK & set(regional.rules())
    regional.cad(3, notes="he has a gun")
    assert "gun" in regional.script("supplemental")


def test_it_still_dispatches_what_it_types(regional):
    regional.do("desk follows", "call car fire @ 1 Oak St", "assign E1 1", 2)
    assert {"dispatch-script", "intake", "retone"} <= set(regional.rules())


def test_starting_to_follow_ends_what_was_due_and_undo_brings_it_back(regional):
    busy_feed(regional)
    regional.do("desk follows")
    assert not any(map(regional.owed, DISPATCHS_WORK))
    regional.do("undo")
    assert all(map(regional.owed, DISPATCHS_WORK))


def test_starting_to_dispatch_makes_nothing_late(regional):
    regional.do("desk follows")
    busy_feed(regional)
    regional.do("desk dispatches")
    assert [duty.due for rule in DISPATCHS_WORK for duty in regional.past(rule)] == [regional.clock()]


def test_the_choice_outlasts_a_change_of_procedures_and_goes_to_the_next_operation(storm, open_desk, tmp_path, clock):
    storm.do("desk follows")
    configure(storm.desk, policy="regional")
    create(tmp_path / "next.stormdesk", earlier=storm.desk.path, clock=clock)
    following = open_desk("next")
    assert following.op.policy.dispatches is False
    following.do("desk default")
    assert following.op.policy.dispatches is True


@pytest.mark.parametrize("line", ["desk sometimes", "desk default", "desk d"])
def test_a_choice_that_is_unclear_or_changes_nothing_is_refused(storm, line):
    with pytest.raises(Refusal):
        storm.do(line)


def test_a_call_that_came_finished_raises_nothing(regional):
    regional.cad(1, nature="Chest pain", received=3, unit="A1", dispatched=3, closed=1)
    regional.cad(2, nature="Wires down", received=2, notes="man trapped, 9 people hurt", closed=1)
    assert not regional.rules()


def test_a_storm_of_calls_from_cad_keeps_the_list_short(any_room):
    natures = ("Wires down", "Chest pain", "MVA with injuries", "Tree down", "House fire")
    for number in range(20):
        any_room.cad(number, nature=natures[number % 5], unit=f"E{number + 20}")
    assert len(any_room.desk.board.due.lines(any_room.clock(), most=3)) <= 7


@pytest.mark.parametrize("only", ["", "Redwood City"])
@pytest.mark.parametrize(("preset", "most"), [("storm", 8), ("box-alarm", 13), ("regional", 16)])
def test_a_real_wind_storm_keeps_the_list_short(open_desk, clock, samples, tmp_path, preset, most, only):
    zone = ZoneInfo("America/Los_Angeles")
    clock.now = datetime(2023, 3, 14, 11, tzinfo=zone).astimezone(UTC)
    desk, feed = open_desk(zone=zone.key, policy=preset), Feed(tmp_path / "open.json", only, settle=False)
    for snapshot in sorted((samples / "feed").glob("*.json")):
        hour, minute = divmod(int(snapshot.stem), 100)
        clock.now = datetime(2023, 3, 14, hour, minute, tzinfo=zone).astimezone(UTC)
        shutil.copy(snapshot, tmp_path / "open.json")
        feed.poll(desk.op.setup, clock()).apply(desk)
        assert len(desk.board.due.lines(clock(), timedelta(minutes=5), 3)) <= most, snapshot.stem
    assert len(desk.op.calls) > 40
