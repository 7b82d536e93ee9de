"""CAD's ending of a call that still matters here, and its doubt of an address, are duties of their own."""

import pytest

from stormdesk.importers.updates.address_doubts import doubts_the_address
from stormdesk.model.calls.call import Status
from stormdesk.model.policy.amendments import with_later_duties
from stormdesk.model.policy.facts import DispatchingSet
from stormdesk.model.policy.policy import Policy
from stormdesk.rules.narration import narrate
from tests.importers.pager import ONE_O_CLOCK, page, take, take_each
from tests.servers.imap import message

N = "26-00040"
FIRE = "STRUCTURE FIRE"


def owed(desk, rule):
    return [duty.words for duty in desk.board.due.of_rule(rule, desk.clock()) if not (duty.met or duty.lapsed)]


def rows(*statuses, units="", nature="Structure fire"):
    lines = ["id,received,nature,address,status,units"]
    for place, status in enumerate(statuses, 1):
        if status:
            lines.append(f"F2600{place},2026-06-01 13:00,{nature},{place}0 Oak St,{status},{units}")
    return "\n".join([*lines, "F26099,2026-06-01 13:05,Tree down,9 Elm St,Open,\n"])


def reply(words, subject=f"RE: Dispatch {N}"):
    return message(words, subject, sent=ONE_O_CLOCK.replace(minute=5))


@pytest.mark.parametrize("subject", ["CLOSED", "CANCEL"])
@pytest.mark.parametrize("answer", ["done ended-unserved 1", "reopen 1"])
def test_a_page_that_ends_a_high_call_with_no_unit_is_shown(desk, run, call, due, subject, answer):
    take_each(desk, page(0, FIRE, number=N), page(2, FIRE, number=N, subject=subject))
    assert not call(1).open and ("ended-unserved", "1") in due()
    run(answer)
    assert not owed(desk, "ended-unserved")


@pytest.mark.parametrize("status", ["Closed", "Cancelled", ""])
def test_high_calls_that_a_feed_ends_with_no_unit_share_a_line(desk, watch, call, status):
    watcher = watch(close_gone=True)
    watcher.sees(text=rows("Open", "Open"))
    watcher.sees(text=rows(status, status))
    lines = [line for line in desk.board.due.lines(desk.clock()) if line.first.kind == "ended-unserved"]
    assert not call(1).open and [line.count for line in lines] == [2]


@pytest.mark.parametrize("why", ["came ended", "not High", "had a unit", "covered", "follows"])
def test_other_endings_with_no_unit_on_the_call_ask_nothing(desk, run, call, why):
    nature = "TREE DOWN" if why == "not High" else FIRE
    if why == "follows":
        desk.write(lambda ctx: ctx.outcome("Follows", DispatchingSet(False)))
    if why != "came ended":
        take(desk, page(0, nature, number=N, units="E44" if why == "had a unit" else ""))
    if why == "covered":
        run("covered 1")
    take(desk, page(60, nature, number=N, subject="CLOSED"))
    assert not call(1).open and not owed(desk, "ended-unserved")


@pytest.mark.parametrize("answer", ["done cad-ended 1", "E1 clear", "close 1"])
def test_cad_closing_a_call_that_our_unit_is_on_is_a_duty_and_not_logged_as_closed(desk, run, watch, call, answer):
    watch().sees(text=rows("Open"))
    run("unit E1", "assign E1 1", "E1 onscene")
    watch().sees(text=rows("Closed"))
    assert call(1).status is Status.ACTIVE and ["E1" in words for words in owed(desk, "cad-ended")] == [True]
    log = [narrate(entry, desk.op) for entry in desk.op.ledger.entries if entry.fact.kind == "call.closed"]
    assert ["still open here" in words and "1 closed" not in words for words in log] == [True]
    run(answer)
    assert not owed(desk, "cad-ended")


@pytest.mark.parametrize("status", ["Closed", "Cancelled"])
@pytest.mark.parametrize(("unit", "asks"), [("E1", True), ("E44", False)])
def test_cad_ending_a_call_over_a_unit_that_it_sent_asks_only_of_ours(desk, run, watch, call, due, status, unit, asks):
    run("unit E1")
    watch().sees(text=rows("Open", units=unit))
    watch().sees(text=rows(status, units=unit))
    assert not call(1).open and (("cad-ended", "1") in due()) is asks


def test_a_unit_sent_after_cad_closed_the_call_was_sent_knowingly(desk, run):
    take_each(desk, page(0, number=N), page(2, number=N, subject="CLOSED"))
    run("unit E1", "reopen 1", "assign E1 1")
    assert not owed(desk, "cad-ended")


def test_a_canceled_stop_is_asked_about_once_and_only_while_it_is_worked(desk, run, call, due):
    take_each(desk, page(0, number=N), page(1, address="9 ELM ST", number="26-00041"))
    run("unit E5", "batch E5 calls 1 2")
    take(desk, page(60, number=N, subject="CANCEL"))
    assert ("retriage", "1") in due() and not owed(desk, "cad-ended")
    run("unbatch E5")
    assert call(1).status is Status.CANCELED and not owed(desk, "retriage")


@pytest.mark.parametrize(
    "later",
    [
        reply("Disregard that address, caller is actually across the street at 701"),
        reply("Wrong address, should be 50 Pecan St"),
        reply("the fire is actually at 50 Pecan St"),
        reply("Disregard that address, it is next door", f"Dispatch {N}"),
        reply(f"On {N} we gave you the wrong address, stand by", "oops"),
        page(5, FIRE, number=N, subject="CANCEL", info="disregard that address"),
    ],
    ids=range(6),
)
def test_words_that_doubt_an_address_reach_the_call_that_they_name(desk, call, later):
    take_each(desk, page(0, FIRE, number=N), later, later)
    assert len(desk.op.calls) == len(owed(desk, "check-address")) == 1
    assert (call(1).open, call(1).nature, call(1).address) == (True, FIRE, "12 OAK ST")


def test_a_doubt_that_names_two_calls_marks_both_and_stays_to_be_read(desk):
    doubt = reply(f"wrong address on {N} or 26-00041, checking", "oops")
    take_each(desk, page(0, number=N), page(1, address="9 ELM ST", number="26-00041"), doubt, doubt)
    assert len(desk.op.calls) == 3 and len(owed(desk, "check-address")) == 2


@pytest.mark.parametrize("answer", ["done check-address 1", "correct 1 address 17 Oak St", ""])
def test_only_a_correction_or_a_confirmation_ends_the_doubt(desk, run, refused, answer):
    take_each(desk, page(0, FIRE, number=N), reply("Wrong address, should be 17 Oak St"))
    run("unit E1", "priority 1 high", "assign E1 1", "E1 onscene", "E1 clear")
    assert "cannot be dismissed" in refused("waive check-address 1 ; busy")
    if answer:
        run(answer)
    else:
        take(desk, page(60, FIRE, "17 OAK ST", number=N, subject="Update"))
    assert not owed(desk, "check-address")


def test_a_doubt_reaches_a_call_that_has_ended_and_follows_a_join(desk, run, due):
    run("call tree down @ 12 Oak St")
    take_each(desk, page(0, number=N), reply("wrong address"))
    run("same 2 1", "close 1")
    take(desk, reply("it is 21 Oak St not 12"))
    assert len(owed(desk, "check-address")) == 2


@pytest.mark.parametrize(
    "words",
    [
        "actually across the street at 701",
        "pt is next door at 14",
        "ignore the last address",
        "its 701 not 700",
        "caller unsure of address",
        "not 12 Oak St",
        "actually on Pecan St",
        "make that 17 Mill Rd",
    ],
)
def test_a_doubt_is_known_in_many_wordings(words):
    assert doubts_the_address(words)


@pytest.mark.parametrize(
    "words",
    ["address confirmed", "tree across the street", "caller lives next door", "should be 2 patients", "actually 3"],
)
def test_other_remarks_are_no_doubt(words):
    assert not doubts_the_address(words)


def test_an_older_policy_has_these_duties_in_the_same_words(desk):
    old = with_later_duties(Policy())
    for name in ("check-address", "ended-unserved", "cad-ended"):
        assert old.duties[name] == desk.op.policy.duties[name]
