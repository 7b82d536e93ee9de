"""The Due list stays in sight through a real storm, and the agency says what this desk does with CAD's calls."""

import shutil
from datetime import UTC, datetime
from zoneinfo import ZoneInfo

import pytest

from stormdesk.app.importing.feed import Feed
from stormdesk.ui.storm.due import DueBox
from tests.ui.conftest import settle


@pytest.mark.parametrize("only", ["", "Redwood City"])
def test_the_due_list_of_a_wind_storm_needs_no_scrolling(open_window, clock, samples, tmp_path, only):
    zone = ZoneInfo("America/Los_Angeles")
    clock.now = datetime(2023, 3, 14, 11, tzinfo=zone).astimezone(UTC)
    window, feed = open_window(zone=zone.key), Feed(tmp_path / "open.json", only, settle=False)
    window.resize(1280, 720)
    desk, duties = window.session.desk, window.findChild(DueBox).duties
    for snapshot in sorted((samples / "feed").glob("*.json")):
        hour, minute = divmod(int(snapshot.stem), 100)
        clock.now = datetime(2023, 3, 14, hour, minute, tzinfo=zone).astimezone(UTC)
        shutil.copy(snapshot, tmp_path / "open.json")
        feed.poll(desk.op.setup, clock()).apply(desk)
        window.session.tick()
        settle()
        assert duties.verticalScrollBar().maximum() == 0, snapshot.stem
    assert duties.model().rowCount() > 2


def test_the_agency_page_says_whether_this_desk_dispatches(user):
    user.menu("Set-up", "Set-up")
    setup, op = user.dialog(), user.window.session.op
    role = setup.page("agency").form.inputs["role"]
    for words, dispatches in (("This desk dispatches them", True), ("As the procedures have it", False)):
        role.setCurrentText(words)
        user.click("Save", setup)
        assert (op.policy.dispatches, role.currentText()) == (dispatches, words)
