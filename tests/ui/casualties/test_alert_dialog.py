"""The Alert button, its preview, and the call-down list afterward."""

import pytest

from tests.night.courier import send_waiting
from tests.outbox import SHERIFF, give_addresses


@pytest.fixture
def view(region, window, user):
    window.session.tick()
    user.enter("mci 30 bus crash @ Highway 9 & Quarry Rd")
    return window.views.casualties


def test_the_button_is_there_only_once_somebody_has_an_address(window, view):
    assert view.next_call.isVisible() and not view.next_call.alert.isVisible()
    give_addresses(window.session.desk)
    assert view.next_call.alert.isVisible()


def test_the_preview_sends_nothing_until_its_button_is_pressed(window, view, user):
    session = window.session
    give_addresses(session.desk)
    user.click(view.next_call.alert.text())
    dialog = user.dialog()
    shown = dialog.details.toPlainText()
    assert "MASS CASUALTY: bus crash" in shown and SHERIFF in shown and "+18155550199" in shown
    assert "No address, so phone these" in shown
    assert not session.op.messages

    user.click(dialog.send.text(), within=dialog)
    texts = [message.said for message in session.op.messages.values() if message.said.channel == "text"]
    assert texts and all(text.words in shown for text in texts)
    assert not view.next_call.alert.isEnabled()
    assert not view.next_call.party.threads


def test_each_row_says_how_far_its_message_has_got(window, view, user, clock):
    give_addresses(window.session.desk)
    user.enter("alert")

    def sheriff():
        return next(row for row in user.reads(view.calldown.list) if SHERIFF in row)

    assert "phone at 14:02 · text waiting 14:00" in sheriff()
    send_waiting(window.session.desk, ["delivered"])
    clock.advance(minutes=2)
    window.session.tick()
    assert "phone now · text delivered 14:00" in sheriff()
    user.enter("standdown")
    assert view.next_call.alert.text().startswith("Send stand-down to ")
