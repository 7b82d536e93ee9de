"""What the Review view shows and offers, with no window."""

from datetime import timedelta

import pytest

from stormdesk.commands import COMMANDS
from stormdesk.commands.declaration import Request
from stormdesk.rules.review.night import Night
from stormdesk.views.actions import Jump
from stormdesk.views.clocks import BoardAt
from stormdesk.views.details import plain_text
from stormdesk.views.review import corrective, duties, findings, overview, ratings
from stormdesk.views.review.contents import review_contents, review_state
from stormdesk.views.review.reminder import carried_actions_reminder
from stormdesk.views.review.replay import event_after, event_before, how_things_stood


@pytest.fixture
def press(desk):
    """Carries out an offered action, as its button would."""

    def pressed(action):
        assert action.enabled
        desk.do(Request(COMMANDS[action.command], action.values))

    return pressed


@pytest.fixture
def finding(desk, run, clock):
    """The finding that a High call waited twenty minutes, as it now stands."""
    run("unit A1", "call chest pain @ 1 Oak St")
    clock.advance(minutes=20)
    run("assign A1 1", "A1 onscene", "A1 clear")
    return lambda: next(each for each in Night(desk.board).findings if each.key == "high-waiting")


def test_a_draft_needs_a_decision_until_it_is_accepted(finding, press):
    assert findings.needs_decision(finding())
    assert findings.finding_row(finding()).cells[-1].tone == "warn"
    press(findings.accept(finding()))
    assert not findings.needs_decision(finding())
    state = findings.finding_row(finding()).cells[-1]
    assert (state.text, state.tone) == ("accepted", "good")


def test_a_dismissed_finding_is_struck_out(finding, press):
    press(findings.dismiss(finding()))
    assert findings.finding_row(finding()).struck


def test_a_settled_finding_is_to_be_checked_again_when_the_record_changes(desk, finding, press, run, clock):
    press(findings.accept(finding()))
    run("call not breathing @ 2 Oak St")
    clock.advance(minutes=30)
    run("assign A1 2")
    assert findings.needs_decision(finding())
    assert findings.finding_row(finding()).cells[-1].text == "check again"
    assert "The record has changed" in plain_text(findings.finding_details(finding(), desk.op))


def test_each_replay_link_points_at_its_own_evidence(desk, finding):
    details = findings.finding_details(finding(), desk.op)
    [link] = [piece for line in details for piece in line.pieces if isinstance(piece, Jump)]
    assert finding().evidence[int(link.id)] == findings.first_moment(finding())
    assert "due 14:00, met 14:20" in plain_text(details)


def test_after_a_decision_the_next_draft_comes_to_hand(desk, finding, run):
    run("finding communications The radios failed")
    draft = finding()
    own = next(each for each in Night(desk.board).findings if each.text == "The radios failed")
    assert findings.next_draft([own, draft], after=own.key) == draft.key
    assert findings.next_draft([draft, own], after=draft.key) == draft.key


def test_with_nothing_selected_no_button_that_needs_a_row_is_enabled(desk):
    offered = [
        *(offer(None) for offer in (findings.accept, findings.dismiss, findings.edit, findings.add_action)),
        corrective.edit(None),
        corrective.set_status(None, "done"),
        ratings.rate("", "P", desk.op),
        ratings.comment("", desk.op),
        overview.write("", desk.op),
    ]
    assert not any(action.enabled for action in offered)


def test_a_late_duty_is_counted_in_its_column_with_a_warning(desk, finding):
    [record] = [each for each in review_contents(desk.board).duties.values() if "High" in each.title]
    cells = dict(zip((column.title for column in duties.COLUMNS), duties.duty_row(record).cells, strict=True))
    assert (cells["Late"].text, cells["Late"].tone, cells["On time"].text) == ("1", "warn", "")
    assert "due 14:00, met 14:20" in plain_text(duties.duty_details(record))


def test_the_state_line_says_what_the_tabs_cover(desk, finding, clock):
    at = BoardAt(desk.board, clock())
    assert review_state(None, at, catching_up=True) == "Reading the record…"
    covered = review_state(review_contents(desk.board), at, catching_up=True)
    assert covered == "The record runs from 14:00 to 14:20. Catching up…"


def test_a_new_rating_keeps_the_comment(desk, run, press):
    run("rate safety S ; the roll was slow")
    press(ratings.rate("safety", "M", desk.op))
    _, rating, comment = ratings.rating_rows(desk.op)["safety"].cells
    assert (rating.tag, rating.text, comment.text) == ("M", "Performed with major challenges", "the roll was slow")
    press(ratings.rate("safety", "none", desk.op))
    assert ratings.rating_rows(desk.op)["safety"].cells[1].text == "Not rated"


def test_the_overview_shows_what_is_written_and_what_is_not(desk, run):
    run("overview scope The whole district")
    rows = overview.overview_rows(desk.op)
    assert (rows["scope"].cells[1].text, rows["hazard"].cells[1].text) == ("The whole district", "Not written")
    assert overview.write("scope", desk.op).values["text"] == "The whole district"


def test_an_action_is_overdue_until_it_is_done_and_then_goes_last(desk, run, clock, press):
    run("action Buy two saws @ Chief 2 ; 2026-05-01", "action Test the siren")

    def rows():
        return [
            [cell.text for cell in row.cells] for row in corrective.action_rows(BoardAt(desk.board, clock())).values()
        ]

    siren = ["2", "Test the siren", "no owner", "no date", "open"]
    assert rows() == [["1", "Buy two saws", "Chief 2", "2026-05-01", "overdue"], siren]
    saws = next(iter(desk.op.review.actions.values()))
    assert not corrective.set_status(saws, "open").enabled
    press(corrective.set_status(saws, "done"))
    assert rows() == [siren, ["1", "Buy two saws", "Chief 2", "2026-05-01", "done"]]


def test_the_reminder_of_carried_actions_gives_way_to_a_call(open_desk, clock):
    earlier = open_desk("June storm")
    earlier.do("action Buy two saws @ Chief 2 ; 2026-05-01")
    desk = open_desk("July storm", earlier=earlier.path)
    assert carried_actions_reminder(earlier.op, clock()) == ""
    assert carried_actions_reminder(desk.op, clock()) == "1 corrective action from June storm still open · 1 overdue"
    desk.do("call tree down @ 1 Oak St")
    assert carried_actions_reminder(desk.op, clock()) == ""


def test_the_replay_says_how_things_stood(desk, run):
    assert how_things_stood(desk.op) == "Normal operations"
    run("storm on", "spoc Chief 2")
    assert how_things_stood(desk.op) == "Storm status · SPOC Chief 2"


def test_stepping_between_events_stops_at_each_end(clock):
    first, middle, last = times = [clock() + timedelta(minutes=minutes) for minutes in (0, 5, 9)]
    assert [event_after(time, times) for time in times] == [middle, last, last]
    assert [event_before(time, times) for time in times] == [first, first, middle]
