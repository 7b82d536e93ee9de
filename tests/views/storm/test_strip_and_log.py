"""The words of the status strip, and the rows of the log."""

from stormdesk.views.actions import Action
from stormdesk.views.storm.log import ONE_CALL, LogFilter, entry_details, log_row, with_targets
from stormdesk.views.storm.strip import orders_menu, strip_words


def rows(wanted, at):
    ledger = at.op.ledger
    keys = sorted(filter(None, (wanted.sort_key(entry, at.op) for entry in ledger.entries)))
    return [log_row(ledger.corrected(ledger.find(key[-1])), at) for key in keys]


def test_the_strip_offers_each_step_of_storm_status_in_turn(at, perform, clock):
    seen = []
    for _ in range(3):
        words = strip_words(at())
        seen.append((words.status, words.step.command, words.step.asks))
        perform(words.step)
        clock.advance(minutes=10)
    assert seen == [
        ("Normal operations", "storm-on", False),
        ("STORM STATUS 0:10", "storm-off", True),
        ("STORM STATUS 0:20 · dispatch resumed", "normal", True),
    ]
    assert strip_words(at()).status == "Normal since 14:20"


def test_orders_that_do_not_fit_are_counted_and_each_can_be_ended(desk, run, at, perform):
    run("fallback 2", "standby")
    words = strip_words(at())
    assert not words.shows_status
    assert (words.orders_caption(40), words.orders_caption(12)) == ("Fallback 2 · Standby", "Fallback 2 +1")
    for item in orders_menu(desk.op):
        if isinstance(item, Action):
            perform(item)
    assert strip_words(at()).orders == []


def test_an_undone_entry_stays_in_its_calls_log_struck_through(desk, run, call, at, clock):
    run("call tree down @ 1 Elm St", "call wires down @ 9 Oak St")
    clock.advance(minutes=1)
    run("note 1 across the road", "undo")
    undo, note, *earlier = rows(LogFilter(kind=ONE_CALL, call=call(1).id), at())
    assert note.struck and "UNDONE" in note.words and not undo.struck
    assert earlier and not any("Oak St" in row.words for row in earlier)
    _, undone = with_targets(desk.op.ledger.entries[-1:], desk.op)
    assert "undone 14:01 by Chief 1" in entry_details(undone, at())


def test_a_back_dated_entry_is_listed_when_it_happened_and_says_when_it_was_entered(run, at, clock):
    run("log first")
    clock.advance(minutes=30)
    run("log third", "[1410] log second")
    third, second, first = rows(LogFilter(kind="Storm status, remarks"), at())
    assert ("third" in third.words, "second" in second.words, "first" in first.words) == (True, True, True)
    assert (second.cells[0].text, second.cells[2].text) == ("14:10:00", "Chief 1 · at 14:30")
    assert rows(LogFilter("SECOND"), at()) == [second]
