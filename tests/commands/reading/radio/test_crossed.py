"""Seeded samples of generated lines. The reader may ask about a few, but it acts wrongly on none."""

from stormdesk.commands.reading.interpreting import interpret
from stormdesk.system.radio_words import shipped_radio_words
from tests.commands.reading.radio.crossed_calls import crossed_calls
from tests.commands.reading.radio.crossed_statuses import BOARD, crossed_statuses

SAMPLE = 400


def acted_on(desk, cases):
    """The requests of each case that is carried out with no question."""
    context = desk.context()
    read = ((case, interpret(case.line, context, shipped_radio_words)) for case in cases)
    return {case: each.readings[0].requests for case, each in read if each.doubt is None}


def test_a_new_call_is_cut_at_the_right_word_or_asked_about(board_of):
    cases = set(crossed_calls(seed=1, count=SAMPLE))
    taken = acted_on(board_of(BOARD), cases)
    for case, requests in taken.items():
        assert [request.command.name for request in requests] == ["call"], case.line
        assert case.is_cut_as(requests[0].values["nature"], requests[0].values["address"]), case.line
    assert len(taken) > 0.92 * len(cases)


def test_a_status_is_the_one_that_was_said_and_a_hedged_one_changes_nothing(board_of):
    desk = board_of(BOARD)
    cases = set(crossed_statuses(seed=1, count=SAMPLE))
    taken = acted_on(desk, cases)
    assert [case.line for case, requests in taken.items() if case.wrong_among(requests, desk.context().op)] == []
    done = [case for case, requests in taken.items() if any(each.command.name in case.right for each in requests)]
    assert len(done) > 0.95 * sum(bool(case.right) for case in cases)
