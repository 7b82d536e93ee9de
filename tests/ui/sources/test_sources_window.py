"""Live sources through the window, against real servers."""

import os
import socket
import threading
from datetime import timedelta

import pytest
from msgspec.structs import replace
from PySide6.QtWidgets import QApplication, QSlider

from stormdesk.app.lifecycle import load_setup, save_setup
from stormdesk.app.setup.transfer import read_setup
from stormdesk.model.calls.priority import Priority
from stormdesk.model.policy.facts import FeedSet
from stormdesk.model.sources.facts import WEB, SourceSet, SourceSettings
from stormdesk.rules.narration import narrate
from stormdesk.rules.review.timeline import timeline
from stormdesk.ui.review.replay import ReplayDialog, show_replay
from stormdesk.ui.sources.dialog import SourcesDialog
from stormdesk.ui.sources.form import SourceForm
from stormdesk.views.redaction.board import public_board
from tests.importers.feeds import HEAD, Cad, row
from tests.importers.pager import page
from tests.keyrings import forget_at_exit
from tests.servers.imap import DISPATCH, PASSWORD, USER, message
from tests.servers.web import busy, endless, silent

TOKEN = "k9Xq27Lm4Zp8Rt1Vb6Nw"


@pytest.fixture
def until(qtbot, window, clock):
    """Lets the window's seconds pass until something is so."""

    def waiting(done, seconds=1, of=window):
        def ticked():
            clock.advance(seconds=seconds)
            of.session.tick()
            return bool(done())

        qtbot.waitUntil(ticked, timeout=30_000)

    return waiting


@pytest.fixture
def calls(window):
    return lambda: sorted(call.cad_id for call in window.session.op.calls.values())


@pytest.fixture
def fill_in(user, window, qtbot):
    """Opens the form for a new source and types in it."""

    def filling(kind, fields):
        if not window.findChild(SourcesDialog):
            user.menu("File", "Sources")
        user.click(kind)
        [form] = [each for each in window.findChildren(SourceForm) if each.isVisible()]
        for name, text in fields.items():
            form.activateWindow()
            user.fill(name, text)
        return form

    return filling


@pytest.fixture
def press(user, qtbot):
    def pressing(name, form):
        work = form.work
        user.click(name, form)
        qtbot.waitUntil(lambda: not work.busy, timeout=30_000)

    return pressing


@pytest.fixture
def add_mailbox(fill_in, press, imap_server):
    def adding(port=imap_server.port, password=PASSWORD, button="Save and start", senders=DISPATCH):
        fields = {"Mail server": f"imap://127.0.0.1:{port}", "User name": USER, "Password": password}
        form = fill_in("Mailbox…", fields | {"Take mail from": senders})
        press(button, form)
        return form

    return adding


@pytest.fixture
def add_web(fill_in, press, web_server):
    def adding(query=""):
        web_server.answers["open.csv"] = HEAD + row(1)
        press("Save and start", fill_in("Web address…", {"Web address": f"{web_server.url}/open.csv{query}"}))

    return adding


@pytest.fixture
def deliver(imap_server, clock):
    return lambda data, **ago: imap_server.deliver(data, clock() - timedelta(**ago))


def banner(window):
    return window.services.feed_trouble.words.text()


def owed(window):
    lines = window.session.board.due.lines(window.session.now())
    return [line.text for line in lines if line.first.rule == "source-trouble"]


def log_of(op):
    return "\n".join(narrate(entry, op) for entry in op.ledger.entries)


def test_test_shows_what_it_would_take_and_writes_nothing(window, add_mailbox, deliver, ring):
    deliver(page(0, number="F26001"), hours=1)
    deliver(page(1, "WIRES DOWN", number="F26002"))
    deliver(page(2, number="F26003", sender="new@cad.example"))
    before = len(window.session.op.ledger.entries)
    lines = add_mailbox(button="Test").trial.toPlainText().splitlines()
    assert [line.partition(":")[0] for line in lines[1:]] == ["Sender not listed", "Would take", "Before the operation"]
    assert "WIRES DOWN at 12 OAK ST" in lines[2]
    assert len(window.session.op.ledger.entries) == before and not ring


def test_a_mailbox_is_not_saved_without_a_sender(window, add_mailbox):
    assert "List the address" in add_mailbox(senders="").fault.text()
    assert not window.session.op.sources.listed


def test_several_sources_bring_calls_at_once(window, add_mailbox, add_web, deliver, until, calls, imap_server):
    add_mailbox()
    add_web()
    deliver(page(0, number="F26001"))
    deliver(message("zzz 4471 ??"))
    until(lambda: calls() == ["", "F1", "F26001"])
    top = window.session.op.calls[window.views.storm.stack.calls.rows.order[0]]
    assert top.priority is Priority.UNTRIAGED and "zzz 4471" in top.notes[0].text
    assert "Mailbox: 2 pages" in window.strip.feed.words and "Web feed: 1 call" in window.strip.feed.words
    assert not any(imap_server.flags().values())


def test_a_changed_sender_is_noticed_and_can_be_listed(window, user, add_mailbox, deliver, until, calls):
    add_mailbox()
    deliver(page(0, number="F26001", sender=f'"{DISPATCH}" <new@cad.example>'))
    until(lambda: owed(window))
    assert "new@cad.example" in owed(window)[0] and "new@cad.example" in banner(window) and not calls()
    menu = window.findChild(SourcesDialog).strangers.menu()
    menu.aboutToShow.emit()
    menu.actions()[0].trigger()
    until(lambda: calls() == ["F26001"] and not owed(window))


def test_earlier_mail_is_offered_and_not_taken_unasked(window, user, add_mailbox, deliver, until, calls, open_desk):
    deliver(page(0, number="F26001"), hours=1)
    add_mailbox()
    until(lambda: "1 message from before the operation" in window.strip.feed.words)
    assert not calls()
    user.click("Take earlier mail")
    until(lambda: calls() == ["F26001"])
    [carried] = open_desk("next", earlier=window.session.desk.path).op.sources.listed.values()
    assert not carried.options


def test_a_wrong_password_is_a_duty_at_once_and_is_not_tried_again(
    window, user, add_mailbox, press, deliver, until, calls, relay, imap_server, clock
):
    link = relay(imap_server)
    deliver(page(0, number="F26001"))
    add_mailbox(link.port, "wrong")
    until(lambda: owed(window))
    later = clock() + timedelta(minutes=2)
    until(lambda: clock() > later, seconds=20)
    assert link.connections == 1 and "DOWN" in window.strip.feed.words and "password" in banner(window)

    user.click("Edit or test…")
    [form] = [each for each in window.findChildren(SourceForm) if each.isVisible()]
    form.password.setText(PASSWORD)
    press("Save and start", form)
    until(lambda: calls() and not owed(window) and not banner(window))


def test_an_outage_is_recorded_and_nothing_is_lost_or_doubled(
    window, add_mailbox, deliver, until, calls, relay, imap_server
):
    link = relay(imap_server)
    add_mailbox(link.port)
    deliver(first := page(0, number="F26001"))
    until(calls)
    link.down = True
    link.drop()
    until(lambda: owed(window), seconds=5)
    deliver(first)
    deliver(page(1, address="4 ELM ST", number="F26002"))
    imap_server.renumber()
    link.down = False
    until(lambda: len(calls()) > 1 and not owed(window), seconds=5)
    log = log_of(window.session.op)
    assert calls() == ["F26001", "F26002"] and log.count("paged") == 2
    events, _ = timeline(window.session.op, [])
    assert [event.text for event in events if "Mailbox was down on Car 1 for" in event.text]
    assert log.count("Mailbox is down") == log.count("Mailbox is working again") == 1


def test_a_hung_connection_is_shown_and_holds_up_neither_typing_nor_closing(
    qtbot, window, user, add_mailbox, add_web, until, calls, relay, imap_server, web_server
):
    link = relay(imap_server)
    add_mailbox(link.port)
    add_web()
    until(lambda: calls() and "0 pages" in window.strip.feed.words)
    link.hang()
    web_server.answers["open.csv"] = silent
    until(lambda: banner(window).count("not answering") == 2, seconds=10)
    workers = [source._worker for source in window.services.sources.running.live.values()]
    window.findChild(SourcesDialog).close()
    user.enter("call tree down @ 9 Ash St")
    assert len(calls()) == 2 and all(map(threading.Thread.is_alive, workers))
    window.close()
    qtbot.waitUntil(lambda: not any(map(threading.Thread.is_alive, workers)))


def test_a_server_that_asks_for_a_rest_gets_it(window, add_web, until, calls, web_server, clock):
    add_web()
    until(calls)
    web_server.answers["open.csv"] = busy(120)
    until(lambda: banner(window))
    asked, began = len(web_server.asked), clock()
    web_server.answers["open.csv"] = HEAD + row(1) + row(2)
    until(lambda: len(web_server.asked) > asked, seconds=10)
    assert clock() - began >= timedelta(seconds=110)
    until(lambda: calls() == ["F1", "F2"] and not banner(window))


@pytest.mark.parametrize("answer", [endless, "<html><body><p>Please sign in</p></body></html>", 500])
def test_an_answer_that_is_no_list_marks_no_call_as_gone(window, add_web, until, calls, web_server, shown, answer):
    add_web()
    until(calls)
    web_server.answers["open.csv"] = answer
    until(lambda: "Web feed is down" in banner(window))
    assert shown(1).in_feed


def test_an_answer_that_was_doubted_is_believed_once_it_stays_the_same(add_web, until, calls, web_server, shown):
    add_web()
    web_server.answers["open.csv"] = HEAD + "".join(map(row, range(1, 15)))
    until(lambda: len(calls()) == 14)
    web_server.answers["open.csv"] = HEAD + row(1)
    until(lambda: shown(2).cad_done)
    assert shown(1).in_feed


def test_feeds_that_differ_only_in_a_hidden_part_are_two_feeds(window, add_web, until, calls, web_server):
    add_web("?agency=1")
    add_web("?agency=2")
    web_server.answers["open.csv"] = lambda asked: asked.answer(200, HEAD + row(10 + int(asked.query["agency"])))
    until(lambda: {"F11", "F12"} <= set(calls()))
    asked = len(web_server.asked)
    until(lambda: len(web_server.asked) > asked + 6)
    assert not any(call.left_feed for call in window.session.op.calls.values() if call.cad_id != "F1")


def test_a_quiet_source_is_a_duty_until_it_speaks(window, add_web, until, calls, web_server):
    add_web()
    until(calls)
    until(lambda: "quiet" in window.strip.feed.words, seconds=45)
    assert "is quiet" in owed(window)[0]
    web_server.answers["open.csv"] = HEAD + row(1) + row(2)
    until(lambda: not owed(window))


def test_pausing_ends_the_looks_and_the_duty(window, user, add_web, until, web_server):
    add_web()
    web_server.answers["open.csv"] = 503
    until(lambda: owed(window), seconds=10)
    user.click("Pause")
    assert not owed(window) and not window.services.sources.running.live and "paused" in window.strip.feed.words
    user.click("Start")
    assert window.services.sources.running.live
    user.click("Remove")
    assert not window.strip.feed.words


def test_secrets_go_to_the_keyring_and_nowhere_else(
    window, add_web, add_mailbox, until, calls, web_server, ring, tmp_path
):
    add_web(f"?key={TOKEN}")
    add_mailbox()
    until(calls)
    forget_at_exit()
    web_server.answers["open.csv"] = 500
    until(lambda: owed(window), seconds=10)
    assert TOKEN in web_server.asked[-1]
    save_setup(window.session.desk, tmp_path / "district.stormdesk-setup")
    files = b"".join(path.read_bytes() for path in tmp_path.rglob("*") if path.is_file())
    said = log_of(window.session.op) + banner(window) + window.findChild(SourcesDialog).details.toPlainText()
    for secret in (TOKEN, PASSWORD):
        assert secret in "".join(ring.values()) and secret.encode() not in files and secret not in said
    public = log_of(public_board(window.session.board).op)
    assert "127.0.0.1" not in public and DISPATCH not in public and "Web feed is down" in public


def test_a_source_goes_on_to_this_computers_next_operation(window, add_web, until, open_window):
    add_web(f"?key={TOKEN}")
    following = open_window(name="next", earlier=window.session.desk.path)
    until(lambda: following.session.op.calls, of=following)


@pytest.fixture
def no_connections(monkeypatch):
    tried = []

    def refuse(*address, **_):
        tried.append(address)
        raise OSError

    monkeypatch.setattr(socket, "getaddrinfo", refuse)
    monkeypatch.setattr(socket.socket, "connect", refuse)
    yield
    assert not tried


def stays_idle(window, clock):
    for _ in range(3):
        clock.advance(seconds=30)
        window.session.tick()
    return not window.services.sources.running.live


def name_a_source(desk, address):
    source = SourceSettings("county", WEB, "County", address)
    desk.write(lambda ctx: ctx.outcome("", SourceSet(source)))
    return source


def test_with_no_source_no_connection_is_opened(no_connections, window, clock):
    assert stays_idle(window, clock) and not window.strip.feed.words


def test_a_host_that_a_file_names_is_not_contacted_until_its_user_says(
    window, user, open_desk, web_server, clock, until, calls, tmp_path
):
    web_server.answers["open.csv"] = HEAD + row(1)
    name_a_source(other := open_desk("theirs", station="EOC"), f"{web_server.url}/open.csv")
    save_setup(other, setup := tmp_path / "theirs.stormdesk-setup")
    load_setup(window.session.desk, read_setup(setup))
    assert stays_idle(window, clock) and not web_server.asked and "until you start it" in banner(window)
    user.click("Sources…")
    user.click("Start")
    until(calls)


def test_a_saved_password_does_not_follow_a_changed_host(
    window, user, add_mailbox, open_desk, relay, imap_server, clock, until
):
    add_mailbox()
    link = relay(imap_server)
    other = open_desk(station="EOC")
    [source] = other.op.sources.listed.values()
    other.write(lambda ctx: ctx.outcome("", SourceSet(replace(source, address=imap_server.url_at(link.port)))))
    assert stays_idle(window, clock) and "EOC has paused, moved or removed it" in owed(window)[0]
    user.click("Start")
    until(lambda: "needs its password" in banner(window))
    assert not link.connections


def test_a_drill_opens_no_connection(window, add_web, open_window, clock):
    add_web()
    path = window.session.desk.path
    window.close()
    drill = open_window(name="drill", earlier=path, drill=True)
    assert stays_idle(drill, clock) and "off in a drill" in drill.strip.feed.words


def test_an_operation_that_is_opened_days_later_does_not_fill_with_calls(window, add_web, open_window, clock):
    add_web()
    window.close()
    clock.advance(days=3)
    again = open_window()
    assert stays_idle(again, clock) and "closed for over a day" in banner(again)


def test_a_feed_from_an_earlier_release_is_read_and_can_be_paused(window, user, tmp_path, clock, until, calls):
    (cad := Cad(tmp_path / "open.csv", clock)).export(row(1), row(2, city="Elm Grove"))
    window.session.desk.write(lambda ctx: ctx.outcome("", FeedSet(str(cad.path), "Oakton")))
    until(lambda: calls() == ["F1"])
    user.menu("File", "Sources")
    user.click("Pause")
    [source] = window.session.op.sources.listed.values()
    assert (source.paused, source.only, window.session.op.setup.feeds) == (True, "Oakton", {})


def test_what_is_amiss_keeps_its_room_on_a_crowded_strip(window, user, add_mailbox, add_web, until, calls, web_server):
    add_mailbox()
    user.click("Pause")
    add_web()
    window.findChild(SourcesDialog).close()
    window.resize(1280, 720)
    for line in ("storm on", "spoc Battalion Chief 1", "tornado warning for 30"):
        window.session.desk.do(line)
    sources = window.strip.sources
    until(lambda: calls() and "starting" not in sources.text())
    assert "paused" in sources.text()
    web_server.answers["open.csv"] = 503
    until(lambda: "DOWN" in sources.text() and sources.width() >= sources.sizeHint().width())
    assert "paused" in sources.text() and sources.isVisible() and window.width() == 1280


def test_the_password_is_called_unchanged_only_while_it_is_held(qtbot, window, user, add_mailbox):
    add_mailbox()
    for hint in ("unchanged", "enter it"):
        user.click("Edit or test…")
        [form] = [each for each in window.findChildren(SourceForm) if each.isVisible()]
        assert hint in _hint_of(form, qtbot)
        form.reject()
        forget_at_exit()


def _hint_of(form, qtbot):
    qtbot.waitUntil(lambda: bool(form.password.placeholderText()))
    return form.password.placeholderText()


def test_removing_a_source_removes_its_password(qtbot, user, add_mailbox, ring):
    add_mailbox()
    assert ring
    user.click("Remove")
    qtbot.waitUntil(lambda: not ring)


def test_a_folders_earlier_pages_are_offered(window, user, fill_in, press, until, calls, clock, tmp_path):
    (folder := tmp_path / "cad").mkdir()
    (folder / "1.txt").write_text("CALL: WIRES DOWN\nADDR: 4 ELM ST\n", encoding="utf-8")
    os.utime(folder / "1.txt", ((clock() - timedelta(days=3)).timestamp(),) * 2)
    press("Save and start", fill_in("File or folder…", {"File or folder": str(folder)}))
    until(lambda: "1 page from before the operation" in window.strip.feed.words)
    assert not calls() and "--" not in window.strip.feed.words and "to check" in window.strip.sources.text()
    user.click("Take earlier pages")
    until(calls)


def test_a_replay_opens_no_connection(window, user, add_web, until, calls, clock, web_server, request):
    add_web()
    until(calls)
    for line in ("note 1 across the road", "close 1"):
        clock.advance(seconds=20)
        window.session.desk.do(line)
    workers = [source._worker for source in window.services.sources.running.live.values()]
    user.click("Pause")
    for worker in filter(None, workers):
        worker.join()
    asked = len(web_server.asked)
    request.getfixturevalue("no_connections")
    show_replay(window.session, window)
    slider = window.findChild(ReplayDialog).findChild(QSlider)
    assert slider.maximum() > slider.minimum()
    for place in (slider.minimum(), slider.maximum() // 2, slider.maximum()):
        slider.setValue(place)
        QApplication.processEvents()
        assert stays_idle(window, clock)
    assert len(web_server.asked) == asked
