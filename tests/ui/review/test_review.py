import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest


@pytest.fixture
def review(user, window, clock, qtbot):
    user.enter("unit A1", "call chest pain @ 1 Oak St")
    clock.advance(minutes=20)
    user.enter("assign A1 1", "A1 onscene", "A1 clear")
    user.click("Review")
    qtbot.waitUntil(lambda: not window.views.review.busy, timeout=30_000)
    return window.views.review


def test_a_finding_is_read_with_its_evidence_edited_and_given_an_action(user, window, review):
    user.pick(review.findings.list, "High call")
    assert "due 14:00, met 14:20" in review.findings.text.toPlainText()
    user.click("Edit")
    user.fill("Text", " <b>No ambulance was free.")
    user.press("Return")
    assert "edited" in user.reads(review.findings.list)[0] and "<b>No ambulance" in review.findings.text.toPlainText()
    user.click("Add an action")
    user.type("Staff a second ambulance")
    user.fill("Owner", "Chief 2")
    user.press("Return")
    [action] = window.session.op.review.actions.values()
    assert (action.owner, action.capability, action.finding) == ("Chief 2", "dispatch", "high-waiting")


def test_ratings_and_the_overview_are_given_by_mouse(user, window, review):
    user.click("Ratings")
    assert all("Not rated" in row for row in user.reads(review.ratings.list))
    user.pick(review.ratings.list, "Responder safety")
    user.click("M: major")
    user.click("Overview")
    user.pick(review.overview.list, "Scope")
    user.click("Write")
    user.enter("The whole district")
    said = window.session.op.review
    assert (said.ratings["safety"].rating, said.overview["scope"]) == ("M", "The whole district")


def test_a_finding_jumps_to_its_moment_in_a_replay_that_changes_nothing(user, window, review):
    user.pick(review.findings.list, "High call")
    user.click("Go to its moment")
    replay = user.dialog()
    written = len(window.session.op.ledger.entries)
    assert replay.clock.text() == "REPLAY  1 Jun 2026 14:00:00" and "Waiting" in replay.call.toPlainText()
    assert "High call 1 has no unit" in user.reads(replay.due.duties)[0]
    user.pick(replay.views.storm.stack.calls, "chest pain")
    user.press("Return", "Ctrl+3", "Ctrl+Z", "F10")
    QTest.mouseDClick(
        replay.due.duties.viewport(), Qt.MouseButton.LeftButton, pos=user.spot(replay.due.duties, "High call")
    )
    assert len(window.session.op.ledger.entries) == written and not window.side.forms
    user.click("Event ►", replay)
    assert user.reads(replay.views.storm.stack.calls) == [] and user.reads(replay.due.duties) == []


def test_the_replay_shows_the_log_and_the_map_as_they_stood(user, window, review, clock):
    user.click("Replay")
    replay = user.dialog()
    user.click("Log", replay)
    assert not any("A1 dispatched" in row for row in user.reads(replay.views.log.entries))
    replay.jump.setText("1420")
    replay.jump.returnPressed.emit()
    assert any("A1 dispatched" in row for row in user.reads(replay.views.log.entries))
    user.click("Map", replay)
    assert replay.views.map.isVisible()
    user.click("Close", replay)
    user.click("Replay")
    assert user.dialog().slider.value() == 0


def test_actions_left_open_are_shown_in_the_next_operation_until_done(open_desk, open_window, qtbot):
    earlier = open_desk("June storm")
    earlier.do("action Buy two saws @ Chief 2 ; 2026-05-01")
    window = open_window(name="July storm", earlier=earlier.path)
    assert window.services.carried.words.text() == "1 corrective action from June storm still open · 1 overdue"
    window.session.do("action 1 done")
    assert not window.services.carried.isVisible()
