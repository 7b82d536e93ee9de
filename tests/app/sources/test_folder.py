"""A watched folder through `stormdesk watch`, and what that refuses."""

import os
from datetime import timedelta

import pytest

from stormdesk.app.importing.feed import Feed
from stormdesk.cli.main import main
from tests.importers.feeds import HEAD, Cad, Watcher, row
from tests.importers.pager import page


def test_a_folder_may_hold_pages_beside_an_export_and_none_is_ever_gone(desk, tmp_path):
    (folder := tmp_path / "cad").mkdir()
    (folder / "1.eml").write_bytes(page(0, number="F26001"))
    (folder / "2.eml").write_bytes(page(3, "CANCEL", number="F26001"))
    (folder / "3.txt").write_text("CALL: WIRES DOWN\nADDR: 4 ELM ST\n", encoding="utf-8")
    (folder / "open.csv").write_text(HEAD + row(1), encoding="utf-8")
    for _ in range(2):
        assert main(["watch", str(desk.path), str(folder), "--once", "--close-gone"]) == 0
    desk.catch_up()
    calls = sorted((call.cad_id, call.open) for call in desk.op.calls.values())
    assert calls == [("", True), ("F1", True), ("F26001", False)]


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("ftp://127.0.0.1/open.csv", "cannot be watched"),
        (". --from cad@county.example", "only for a mailbox"),
        ("imap://pages@127.0.0.1 --close-gone", "only for a file"),
        ("imap://pages@127.0.0.1 --from Dispatch", "not an e-mail address"),
        ("imap://127.0.0.1", "account's name"),
        (". --crs nowhere", "nowhere"),
    ],
)
def test_what_cannot_work_is_refused_before_anything_is_contacted(desk, capsys, words, cause):
    assert main(["watch", str(desk.path), "--once", *words.split()]) == 1
    assert cause in capsys.readouterr().err


def test_a_drill_watches_no_address(open_desk, web_server, capsys):
    assert main(["watch", str(open_desk(drill=True).path), web_server.url, "--once"]) == 1
    assert "drill" in capsys.readouterr().err and not web_server.asked


def leave_page(folder, number, written):
    path = folder / f"{number}.txt"
    path.write_text(f"CALL: WIRES DOWN\nADDR: {number} ELM ST\n", encoding="utf-8")
    os.utime(path, (written.timestamp(),) * 2)


def test_pages_from_before_the_operation_are_held_back_and_keep_their_files_times(desk, clock, tmp_path, capsys):
    (folder := tmp_path / "cad").mkdir()
    old, new = clock() - timedelta(days=3), clock() + timedelta(minutes=5)
    leave_page(folder, 4, old)
    leave_page(folder, 6, new)

    def received(*flags):
        assert main(["watch", str(desk.path), str(folder), "--once", *flags]) == 0
        desk.catch_up()
        return sorted(call.received for call in desk.op.calls.values())

    assert received() == [new]
    warned = capsys.readouterr().err
    assert "1 page from before the operation" in warned and "--earlier" in warned
    assert received("--earlier") == received("--earlier") == [old, new]


def test_a_page_that_comes_while_the_folder_is_watched_is_new_though_cads_clock_is_slow(desk, clock, tmp_path):
    (folder := tmp_path / "cad").mkdir()
    feed = Feed(folder, settle=False)
    feed.pages_since = clock()
    assert feed.poll(desk.op.setup, clock()) is None
    leave_page(folder, 4, clock() - timedelta(hours=1))
    leave_page(folder, 6, clock() - timedelta(days=3))
    feed.poll(desk.op.setup, clock()).apply(desk)
    assert [call.address for call in desk.op.calls.values()] == ["4 ELM ST"] and len(feed.held_back) == 1


@pytest.mark.parametrize(
    ("first", "second", "listed", "gone"),
    [
        ("1107.csv", "1132.csv", [2, 3], ["F1"]),
        ("open-2026-06-01T13.07.csv", "open-2026-06-01T13.32.csv", [3], ["F1", "F2"]),
        ("before.csv", "after.csv", [2, 3], ["F1"]),
        ("fire.csv", "medical.csv", [3], []),
        ("station1.csv", "station2.csv", [3], []),
    ],
)
def test_exports_that_are_each_read_once_are_one_feed_unless_unrelated(desk, tmp_path, first, second, listed, gone):
    for name, numbers in ((first, [1, 2]), (second, listed)):
        (tmp_path / name).write_text(HEAD + "".join(map(row, numbers)), encoding="utf-8")
        assert main(["watch", str(desk.path), str(tmp_path / name), "--once"]) == 0
    desk.catch_up()
    assert sorted(call.cad_id for call in desk.op.calls.values() if call.left_feed) == gone


def test_a_file_that_was_read_once_is_the_same_feed_when_it_is_followed(desk, clock, tmp_path):
    cad = Cad(tmp_path / "open.csv", clock)
    cad.export(row(1), row(2))
    assert main(["watch", str(desk.path), str(cad.path), "--once"]) == 0
    desk.catch_up()
    Watcher(cad, desk).sees(row(2))
    assert [call.cad_id for call in desk.op.calls.values() if call.left_feed] == ["F1"]


@pytest.mark.parametrize(("day", "taken"), [("05/26", 0), ("06/01", 1)])
def test_a_page_that_states_a_time_long_past_is_held_back_though_its_file_is_new(desk, clock, tmp_path, day, taken):
    (folder := tmp_path / "cad").mkdir()
    (path := folder / "1.txt").write_text(f"CALL: WIRES DOWN\nADDR: 4 ELM ST\nTIME: {day}/2026 13:00", encoding="utf-8")
    os.utime(path, (clock().timestamp(),) * 2)
    feed = Feed(folder, settle=False)
    feed.pages_since = clock()
    feed.poll(desk.op.setup, clock()).apply(desk)
    assert (len(desk.op.calls), len(feed.held_back)) == (taken, 1 - taken)


def test_an_old_page_does_not_make_a_folder_quiet_but_an_old_export_does(desk, clock, tmp_path):
    (folder := tmp_path / "cad").mkdir()
    old = clock() - timedelta(hours=10)
    leave_page(folder, 4, old)

    def quiet_since():
        feed = Feed(folder)
        for _ in range(2):
            feed.poll(desk.op.setup, clock())
        return feed.quiet_since

    assert quiet_since() == clock()
    (export := folder / "open.csv").write_text(HEAD + row(1), encoding="utf-8")
    os.utime(export, (old.timestamp(),) * 2)
    assert quiet_since() == old
