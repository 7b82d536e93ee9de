"""What the wall says, with no window."""

import pytest

from stormdesk.views.clocks import BoardAt
from stormdesk.views.wall.freshness import Freshness, HubContact, freshness
from stormdesk.views.wall.page import page
from stormdesk.views.wall.pieces import WallArea, WallTable, WallText, table_height, table_pieces
from stormdesk.views.wall.summary import WallSummary


@pytest.fixture
def wall(desk, clock):
    """All the words on a 1280 by 720 wall."""

    def words(trouble=""):
        screen = WallArea(0, 0, 1280, 720)
        pieces = page(WallSummary(desk.board), Freshness("", trouble), clock(), desk.op.zone, screen)
        return " ".join(piece.text.words for piece in pieces if piece.text.words)

    return words


def test_a_mayday_and_stale_news_each_get_a_band_above_the_tiles(run, clock, wall):
    run("mayday")
    clock.advance(seconds=75)
    assert "MAYDAY · 1 min 15 s MAY BE OUT OF DATE: no hub TO RANK 0" in wall("no hub")


def test_casualties_and_hospitals_take_the_place_of_the_busy_units(run, wall):
    assert "Units busy 0" in wall() and "Hospitals" not in wall()
    run("mci 30 crash", "count 1 2 3 4 5")
    assert "Units busy" not in wall() and "Hospitals" in wall()
    assert "Delayed 2 0 0 2" in wall() and "15 not yet triaged · 5 expectant · 4 deceased" in wall()


def test_two_incidents_have_a_line_each_unless_the_second_line_is_needed(run, wall):
    run("mci 30 crash", "mci 9 collapse @ 5 Oak St")
    assert "30 victims MCI 2" in wall()
    run("storm on", "spoc Chief 1")
    assert "30 victims and 1 more SPOC Chief 1" in wall()


def test_a_tables_title_counts_the_rows_that_do_not_fit():
    table = WallTable(title="Waiting", widths=(1,), rows=[[WallText(name)] for name in "abc"], total=10)
    pieces = table_pieces(table, WallArea(0, 0, 400, table_height(2)))
    assert [piece.text.words for piece in pieces] == ["", "Waiting · 8 not shown", "a", "b"]


def test_the_wall_says_why_it_may_be_out_of_date(desk, clock):
    def trouble(hub, file_trouble=""):
        return freshness(BoardAt(desk.board, clock()), None, hub, file_trouble).trouble

    lost = HubContact(clock(), "0 s", well=False, needs_person=False)
    assert trouble(None) == trouble(HubContact(clock(), "0 s", well=True, needs_person=False)) == ""
    assert trouble(lost) == "no hub since 14:00"
    assert trouble(lost, "the file is damaged") == "the file is damaged"
    assert trouble(HubContact(None, "", well=False, needs_person=False)) == "the hub has not answered"
    assert "needs a person" in trouble(HubContact(None, "", well=False, needs_person=True))
