"""Messages through the window, against real servers."""

import threading

import pytest

from stormdesk.channels.text import twilio as twilio_channel
from stormdesk.model.messages.accounts import Accounts, AccountsSet, accounts_of
from stormdesk.model.region.facts import ContactListed
from stormdesk.model.region.hospital import Contact
from tests.app.messages.outbox import address, enqueue, number, states
from tests.keyrings import forget_at_exit
from tests.servers.twilio import NUMBER, SID, TOKEN


@pytest.fixture(autouse=True)
def only_the_stand_in(twilio, monkeypatch):
    monkeypatch.setattr(twilio_channel, "SERVICE", twilio.url)
    monkeypatch.delenv("TWILIO_AUTH_TOKEN", raising=False)


@pytest.fixture
def until(qtbot, window, clock):
    """Lets the window's seconds pass until something is so."""

    def waiting(done, of=window):
        def ticked():
            clock.advance(seconds=1)
            of.session.tick()
            return bool(done())

        qtbot.waitUntil(ticked, timeout=30_000)

    return waiting


@pytest.fixture
def set_up(user, window, qtbot):
    """Opens the dialog, types in it and saves."""

    def typing(fields):
        user.menu("Set-up", "Messages")
        dialog = user.dialog()
        for name, text in fields.items():
            user.fill(name, text)
        user.click("Save", dialog)
        qtbot.waitUntil(lambda: not dialog.work.busy)
        return dialog

    return typing


TEXTS = {"Twilio number": "573-555-0100", "Account SID": SID, "Auth token": TOKEN}


def trouble(window):
    banner = window.services.messages.trouble
    return banner.words.text() if banner.isVisible() else ""


def test_a_test_text_is_followed_to_delivery_and_no_secret_reaches_the_file(window, user, set_up, until, twilio, ring):
    dialog = set_up(TEXTS)
    assert not twilio.asked
    user.fill("Send a test to", "(573) 555-0142")
    user.press("Return")
    until(lambda: twilio.sent)
    twilio.settle()
    until(lambda: "delivered" in "".join(user.reads(dialog.results)))
    assert twilio.recipients == ["+15735550142"] and "TEST ONLY" in twilio.sent[0]["body"]
    twilio.receive("+15735550142", "OK")
    until(lambda: window.session.op.replies)
    until(lambda: "answered" in "".join(user.reads(dialog.results)))
    stored = window.session.desk.path.read_bytes()
    assert TOKEN in ring.values() and TOKEN.encode() not in stored and SID.encode() not in stored


def test_messages_go_out_without_waiting_for_a_tick(window, set_up, qtbot, smtp_server):
    set_up({"Outgoing server": smtp_server.url}).reject()
    enqueue(window.session.desk, *map(address, range(5)))
    qtbot.waitUntil(lambda: set(states(window.session.desk).values()) == {"sent"}, timeout=30_000)
    assert len(smtp_server.envelopes) == 5


def test_the_keyboard_works_while_a_server_is_silent(window, user, set_up, until, smtp_server):
    set_up({"Outgoing server": smtp_server.url}).reject()
    heard, released = threading.Event(), threading.Event()
    smtp_server.on_recipient = lambda _: heard.set() or released.wait(30)
    enqueue(window.session.desk, address(1))
    until(heard.is_set)
    user.enter("call tree down @ 1 Elm St")
    assert len(window.session.op.calls) == 1
    released.set()
    until(lambda: states(window.session.desk) == {address(1): "sent"})


def test_being_offline_has_a_sign_that_goes_when_the_messages_have(window, user, set_up, until, smtp_server, relay):
    network = relay(smtp_server)
    network.down = True
    set_up({"Outgoing server": smtp_server.url_at(network.port)}).reject()
    enqueue(window.session.desk, address(1), address(2))
    until(lambda: trouble(window).startswith("2 e-mails NOT sent yet."))
    network.down = False
    user.click("Try now")
    until(lambda: len(smtp_server.envelopes) == 2 and not trouble(window))


def test_accounts_that_only_the_file_names_are_not_used_until_saved_here(window, set_up, until, smtp_server):
    desk = window.session.desk
    desk.write(lambda ctx: ctx.outcome("", AccountsSet(Accounts("a@district.example", smtp_server.url), ctx.now)))
    enqueue(desk, address(1))
    until(lambda: "not set up on this computer" in trouble(window))
    assert not smtp_server.connections
    set_up({})
    until(lambda: smtp_server.envelopes)


def test_the_next_operation_sends_with_nothing_typed_again(window, open_window, set_up, until, twilio, ring):
    set_up(TEXTS).reject()
    forget_at_exit()
    later = open_window(name="later", earlier=window.session.desk.path)
    assert accounts_of(later.session.op).number == NUMBER
    enqueue(later.session.desk, number(1))
    until(lambda: twilio.sent, of=later)


def test_after_a_month_the_check_is_offered_and_lists_the_dead_first(window, user, set_up, until, clock, twilio):
    mobiles = {"Ambulance": number(1), "Bus garage": number(2), "Clinic": "555-0123", "Depot": number(1)}
    listed = [ContactListed(Contact(name=name, mobile=mobile)) for name, mobile in mobiles.items()]
    window.session.desk.write(lambda ctx: ctx.outcome("", *listed))
    set_up(TEXTS).reject()
    reminder = window.services.messages.reminder
    for days, is_due in ((29, False), (1, True)):
        clock.advance(days=days)
        window.session.tick()
        assert reminder.isVisible() == is_due
    assert not twilio.asked

    user.click("Messages…")
    user.click("Check every address")
    until(lambda: len(twilio.sent) == 2)
    twilio.settle(number(2), "undelivered", 30005)
    twilio.settle()
    dialog = user.dialog()
    until(lambda: "2 dead · 1 working" in dialog.standing.text())
    assert [row.split()[0].strip(",") for row in user.reads(dialog.results)] == ["Bus", "Clinic", "Ambulance"]
    assert not reminder.isVisible()
    user.click("Check every address")
    until(lambda: "a few minutes ago" in dialog.fault.text())


def test_in_a_storm_a_text_is_read_though_none_was_sent(window, set_up, until, twilio):
    set_up(TEXTS).reject()
    window.session.do("storm on")
    twilio.receive(number(1), "Tree down on Mill Road")
    until(lambda: window.session.op.replies)
    assert not twilio.sent


def test_an_operation_opened_days_later_contacts_nobody(window, open_window, set_up, until, clock, twilio):
    set_up(TEXTS).reject()
    enqueue(window.session.desk, number(1))
    until(lambda: states(window.session.desk) == {number(1): "sent"})
    window.close()
    clock.advance(days=2)
    reopened = open_window()
    reopened.session.tick()
    assert not any(listener.is_at_work for listener in reopened.services.messages._courier.listeners)


def test_a_bad_entry_is_refused_in_the_dialog_and_saves_nothing(window, set_up):
    dialog = set_up({"Twilio number": "555-0100"})
    assert "area code" in dialog.fault.text() and accounts_of(window.session.op) == Accounts()
