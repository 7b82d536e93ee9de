import os

import pytest

from stormdesk.app.importing.feed import Feed

HEAD = "id,received,nature,address,city,units\n"
A = "F1,2026-06-01 13:00,Tree down,1 Oak St,Oakton,E1\n"
B = "F2,2026-06-01 13:10,Wires down,2 Elm St,Elm Grove,E12\n"
C = "F3,2026-06-01 13:20,Lock out,3 Ash St,Oakton,\n"


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "cad").mkdir()
    return tmp_path / "cad"


@pytest.fixture
def export(folder, clock):
    def write(text, name="open.csv"):
        clock.advance(seconds=5)
        (folder / name).write_text(text)
        os.utime(folder / name, (clock().timestamp(),) * 2)
        return folder / name

    return write


@pytest.fixture
def look(desk, clock):
    """Looks twice, so that the files have settled. Gives each call's CAD number, and whether it has left the feed."""

    def looked(feed):
        for _ in range(2):
            if snapshot := feed.poll(desk.op.setup, clock()):
                snapshot.apply(desk)
        return {call.cad_id: bool(call.left_feed) for call in desk.op.calls.values()}

    return looked


def test_a_call_that_vanishes_is_marked_and_stays_open_until_it_returns(export, look, call, due):
    feed = Feed(export(HEAD + B + C))
    assert look(feed) == {"F2": False, "F3": False}
    export(HEAD + B)
    assert look(feed) == {"F2": False, "F3": True}
    assert call(2).status == "stacked"
    assert ("left-feed", "2") in due()
    export(HEAD + B + C)
    assert look(feed) == {"F2": False, "F3": False}


def test_a_chief_can_keep_a_call_that_has_left(export, look, run, due):
    look(feed := Feed(export(HEAD + C)))
    export(HEAD)
    look(feed)
    run("keep 1")
    assert due() == []


def test_a_call_that_left_while_nobody_watched_is_marked(export, look):
    look(Feed(export(HEAD + A + B)))
    assert look(Feed(export(HEAD + B))) == {"F1": True, "F2": False}


def test_a_file_still_being_written_is_not_read(desk, export, look, clock):
    look(feed := Feed(export(HEAD + A + B)))
    export(HEAD + A[:20])
    assert feed.poll(desk.op.setup, clock()) is None


@pytest.mark.parametrize("damage", ["", "\0\1\2" * 50, None])
def test_an_unreadable_or_missing_file_marks_nothing_and_is_reported(desk, export, look, clock, damage):
    look(feed := Feed(path := export(HEAD + A)))
    path.unlink() if damage is None else export(damage)
    assert look(feed) == {"F1": False}
    assert "open.csv" in feed.faults[0]


def test_a_feed_knows_when_it_last_changed(export, look, clock):
    look(feed := Feed(export(HEAD + A)))
    written = clock()
    clock.advance(minutes=10)
    look(feed)
    assert feed.changed == written
    export(HEAD + A)
    look(feed)
    assert feed.changed == clock()


def test_in_a_folder_of_snapshots_no_call_is_missed_and_the_newest_says_what_is_open(folder, export, look):
    export(HEAD + A + B, "1.csv")
    export(HEAD + B + C, "2.csv")
    assert look(Feed(folder)) == {"F1": True, "F2": False, "F3": False}


def test_in_a_folder_with_a_file_for_each_call_a_call_leaves_with_its_file(folder, export, look):
    first = export(HEAD + A, "1.csv")
    export(HEAD + B, "2.csv")
    export("half a fi", "3.tmp")
    assert look(feed := Feed(folder)) == {"F1": False, "F2": False}
    first.unlink()
    assert look(feed) == {"F1": True, "F2": False}


@pytest.mark.parametrize(
    ("only", "taken"),
    [("oakton", ["F1", "F3"]), ("E1", ["F1"]), ("units=E1*", ["F1", "F2"]), ("City=Elm Grove, Ash", ["F2"])],
)
def test_a_filter_takes_only_this_agencys_calls(export, look, only, taken):
    assert sorted(look(Feed(export(HEAD + A + B + C), only))) == taken


def test_a_file_dated_before_1970_is_read(export, look):
    os.utime(path := export(HEAD + A), (-(10**8),) * 2)
    assert look(Feed(path)) == {"F1": False}


def test_a_filter_on_a_column_that_is_not_there_is_reported(export, look):
    assert look(feed := Feed(export(HEAD + A), "town=Oakton")) == {}
    assert '"town"' in feed.faults[0]


def test_undo_passes_over_what_the_feed_brought(desk, export, look, run):
    run("call tree down @ 9 Yew St")
    look(Feed(export(HEAD + A)))
    run("undo")
    assert [call.cad_id for call in desk.op.calls.values()] == ["F1"]


def test_a_large_snapshot_can_be_taken_a_little_at_a_time(desk, export, clock):
    snapshot = Feed(export(HEAD + A + B + C), settle=False).poll(desk.op.setup, clock())
    assert (snapshot.apply(desk, 2), snapshot.done) == ("2 new calls", False)
    assert (snapshot.apply(desk, 2), snapshot.done) == ("1 new call", True)


@pytest.mark.parametrize(("day", "month", "warned"), [("01/06", 6, False), ("06/01", 6, False), ("03/04", 3, True)])
def test_a_date_that_reads_two_ways_is_todays_or_else_a_warning(export, look, call, day, month, warned):
    look(feed := Feed(export(HEAD + A.replace("2026-06-01", f"{day}/2026"))))
    assert (call(1).received.month, any("month first" in each for each in feed.warnings)) == (month, warned)
