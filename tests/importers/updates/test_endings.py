"""CAD ends a call only on plain word about the call. In doubt it stays open, and a person is asked."""

from datetime import timedelta

import pytest

from stormdesk.model.calls.call import Status
from stormdesk.model.calls.priority import Priority
from tests.importers.pager import ONE_O_CLOCK, page, take, take_each
from tests.servers.imap import DISPATCH, message

N = "F26001"
TEXT = f"CALL: TREE DOWN\nADDR: 12 OAK ST\nID: {N}\nTIME: 06/01/2026 13:00"


def feed(status, comments="", nature="Tree down"):
    head = "id,received,nature,address,status,comments\n"
    other = "F9,2026-06-01 13:00,Tree down,9 Elm St,Open,\n"
    return f"{head}{N},2026-06-01 13:00,{nature},12 Oak St,{status},{comments}\n{other}"


@pytest.mark.parametrize("taking", [take, take_each])
@pytest.mark.parametrize(
    ("subject", "words"),
    [
        ("RE: CANCEL", "do not cancel, CPR in progress"),
        ("RE: CANCEL", ""),
        ("FW: Re: Call closed", "which one is this"),
        ("CANCEL", "don't cancel"),
        ("CANCEL", "the first one was cancelled in error"),
        ("CANCEL", "disregard the last cancellation"),
        ("CANCEL", "engine keep coming"),
        ("CANCEL", "CPR in progress"),
        ("CANCEL", "cancel the ambulance"),
        ("CANCEL", "M4 canceled"),
        ("Call closed", "closed by mistake"),
        ("Call closed", "fire still needed"),
    ],
)
def test_an_ending_in_doubt_leaves_the_call_on_the_stack_with_a_duty(desk, call, due, taking, subject, words):
    taking(desk, page(0, "CARDIAC ARREST", number=N), page(2, "CARDIAC ARREST", number=N, subject=subject, info=words))
    assert call(1).status is Status.STACKED
    assert {("high-waiting", "1"), ("retriage", "1")} <= set(due())


@pytest.mark.parametrize("subject", ["CANCEL", "Call closed"])
@pytest.mark.parametrize("first", [[page(0, number=N)], []], ids=["known", "new"])
def test_an_ending_that_adds_a_threat_raises_the_call_instead(desk, call, subject, first):
    take_each(desk, *first, page(2, number=N, subject=subject, info="driver trapped"))
    assert (call(1).status, call(1).priority) == (Status.STACKED, Priority.HIGH) and call(1).prompt


@pytest.mark.parametrize(
    ("subject", "words"),
    [
        ("CANCEL", "flames showing"),
        ("CANCEL", "no fire, burnt food"),
        ("FW: CANCEL", "per caller, do not respond"),
        ("CANCEL", "no need to continue"),
        ("CANCEL", "alarm set off by accident"),
        ("Closing report", "fire in the attic put out, one patient with burns transported"),
    ],
)
def test_a_plain_ending_still_ends_the_call(desk, call, subject, words):
    first = page(0, "STRUCTURE FIRE", number=N, info="flames showing")
    take_each(desk, first, page(9, "STRUCTURE FIRE", number=N, subject=subject, info=words))
    assert not call(1).open and not call(1).prompt


def test_a_subject_does_not_end_a_call_whose_status_is_open(desk, call):
    take_each(desk, page(0, number=N, status="ACTIVE"), page(2, number=N, subject="CANCEL", status="ACTIVE"))
    assert call(1).open and "still open" in call(1).prompt.why


@pytest.mark.parametrize(("words", "reopens"), [("we are still needed here", True), ("copy", False)])
def test_a_reply_that_quotes_the_first_page_is_as_new_as_its_own_date(desk, call, words, reopens):
    take_each(desk, page(0, number=N), page(2, number=N, subject="CANCEL"))
    quoted = f"From: {DISPATCH}\nDate: Mon, 01 Jun 2026 18:00:00 +0000\nSubject: Dispatch\n\n{TEXT}"
    take(desk, message(f"{words}\n\n{quoted}", "RE: Dispatch", sent=ONE_O_CLOCK + timedelta(minutes=5)))
    assert call(1).open is reopens


@pytest.mark.parametrize("taking", [take, take_each])
def test_text_files_with_no_date_cancel_and_reopen_a_call(desk, call, taking):
    texts = [TEXT, f"{TEXT}\nSTATUS: CANCELLED", f"{TEXT}\nINFO: cancelled in error"]
    taking(desk, *(text.encode() for text in texts))
    assert call(1).status is Status.STACKED and call(1).prompt


def test_a_reply_to_a_cancellation_does_not_reopen_the_call(desk, call):
    take_each(desk, page(0, number=N), page(2, number=N, subject="CANCEL"))
    take(desk, page(3, number=N, subject="RE: CANCEL", info="copy"))
    assert not call(1).open and not call(1).prompt


@pytest.mark.parametrize("taking", [take, take_each])
@pytest.mark.parametrize("minutes", [(0, 0, 0), (0, 1, 1), (0, 1, 2)])
@pytest.mark.parametrize(
    "again", [{"status": "ACTIVE", "info": "cancelled in error, respond"}, {"info": "see the son"}]
)
def test_a_page_after_a_cancellation_reopens_the_call_and_follows_it_in_the_log(desk, call, taking, minutes, again):
    first, second, third = minutes
    more = {"number": N, "time": "06/01/2026 13:00:00"}
    cancellation = page(second, subject="CANCEL", info="road crew has it", **more)
    taking(desk, page(first, **more), cancellation, page(third, **again, **more))
    assert call(1).status is Status.STACKED and call(1).prompt
    assert [note.text for note in call(1).notes if ":" not in note.text and note.text != "CANCEL"] == [
        "road crew has it",
        again["info"],
    ]


def test_a_cancellation_that_comes_after_its_own_retraction_closes_nothing(desk, call):
    retraction = page(5, number=N, subject="Update", info="canceled in error")
    take_each(desk, page(0, number=N), retraction, page(4, number=N, subject="CANCEL"))
    assert call(1).open and call(1).prompt


def test_a_call_known_only_by_its_cancellation_can_be_paged_anew(desk, call):
    take_each(desk, page(0, number=N, subject="CANCEL"), page(20, number=N))
    assert call(1).status is Status.STACKED


def test_the_same_words_sent_anew_reopen_a_call_and_end_it_again(desk, call, hhmm):
    first = page(0, number=N)
    take_each(desk, first, page(2, number=N, subject="CANCEL"), first)
    assert not call(1).open
    take(desk, page(10, number=N))
    assert call(1).open
    take(desk, page(20, number=N, subject="CANCEL"))
    assert [hhmm(phase.at) for phase in call(1).phases] == ["13:00", "13:02", "13:10", "13:20"]


@pytest.mark.parametrize("news", [{"info": "flames in the gym"}, {"nature": "STRUCTURE FIRE"}])
def test_a_threat_returns_a_call_that_cad_closed_to_the_stack(desk, call, due, news):
    take_each(desk, page(0, "FIRE ALARM", number=N), page(5, "FIRE ALARM", number=N, subject="Call closed"))
    take(desk, page(9, number=N, subject="Update", **{"nature": "FIRE ALARM"} | news))
    assert (call(1).status, call(1).priority) == (Status.STACKED, Priority.HIGH)
    assert due()[0] == ("high-waiting", "1")


def test_a_routine_update_leaves_a_closed_call_closed(desk, call):
    take_each(desk, page(0, number=N), page(5, number=N, subject="Call closed"))
    take(desk, page(9, number=N, subject="Update", info="report number 44", unit="E4"))
    assert not call(1).open and not call(1).prompt


def test_a_call_that_a_person_closed_is_only_asked_about(desk, run, call):
    take(desk, page(0, number=N))
    run("close 1 moved by the owner")
    take(desk, page(61, number=N, subject="Update", info="driver trapped"))
    assert not call(1).open and call(1).prompt.suggests is Priority.HIGH


@pytest.mark.parametrize("status", ["Closed", "Canceled"])
@pytest.mark.parametrize("ends_first", [False, True])
def test_a_row_that_ends_with_a_new_threat_stays_on_the_stack(watch, call, status, ends_first):
    watcher = watch()
    watcher.sees(text=feed("Open"))
    if ends_first:
        watcher.sees(text=feed(status))
        assert not call(1).open
    watcher.sees(text=feed(status, "driver trapped"))
    watch().look()
    assert (call(1).status, call(1).priority) == (Status.STACKED, Priority.HIGH) and call(1).prompt


def test_a_page_from_before_a_feed_closed_its_call_does_not_reopen_it(desk, watch, call):
    watcher = watch()
    watcher.sees(text=feed("Open"))
    watcher.sees(text=feed("Closed"))
    take(desk, page(1, number=N, status="ACTIVE", info="driver trapped"))
    assert not call(1).open and call(1).prompt


def test_a_feed_that_still_says_canceled_does_not_end_a_call_that_was_paged_again(desk, watch, call):
    watcher = watch()
    watcher.sees(text=feed("Open"))
    watcher.sees(text=feed("Canceled"))
    take(desk, page(63, number=N, info="canceled in error"))
    watcher.sees(text=feed("Canceled", "owner called"))
    assert call(1).status is Status.STACKED


@pytest.mark.parametrize("joined", [[], ["same 2 1"]], ids=["apart", "joined"])
@pytest.mark.parametrize("first", [[page(0, number=N)], []], ids=["paged", "only canceled"])
def test_a_cancellation_at_the_address_of_a_typed_call_asks_about_it_once(desk, run, call, due, clock, first, joined):
    clock.now = ONE_O_CLOCK
    run("unit E1", "call tree down @ 12 Oak St", "assign E1 1")
    take_each(desk, *first)
    if first and joined:
        run(*joined)
    clock.advance(minutes=3)
    cancellation = page(2, number=N, subject="CANCEL")
    take_each(desk, cancellation, cancellation)
    assert call(1).status is Status.ACTIVE and ("retriage", "1") in due()
    assert sum(prompt.why.startswith("dispatch has canceled") for prompt in call(1).prompts) == 1


def in_place_of_the_nature(word, remark):
    return message(
        f"{word} / 12 OAK ST / L2 / 26-4471 / {remark}", "Page", DISPATCH, ONE_O_CLOCK + timedelta(minutes=9)
    )


@pytest.mark.parametrize(("word", "remark"), [("CLEARED", "occupant removed"), ("CANCEL", "son arrived with a key")])
def test_an_ending_in_place_of_the_nature_holds_though_the_first_page_comes_after_it(desk, call, word, remark):
    take_each(desk, in_place_of_the_nature(word, remark), page(0, "STUCK ELEVATOR", number="26-4471"))
    assert not call(1).open and call(1).nature == "STUCK ELEVATOR"


@pytest.mark.parametrize("remark", ["occupant trapped", "occupant removed, not breathing", "man in car, no response"])
@pytest.mark.parametrize("word", ["CLEARED", "CANCEL"])
def test_an_ending_in_place_of_the_nature_is_doubted_when_it_tells_of_a_threat(desk, call, word, remark):
    take(desk, in_place_of_the_nature(word, remark))
    assert call(1).open and call(1).prompt


@pytest.mark.parametrize(("remark", "stays"), [("owner there, no response needed", False), ("man no response", True)])
def test_no_response_needed_is_no_threat_to_hold_a_canceled_call_open(desk, call, remark, stays):
    take_each(desk, page(0, "SMOKE INVESTIGATION", number="26-4471"), in_place_of_the_nature("CANCEL", remark))
    assert call(1).open == stays


@pytest.mark.parametrize(
    ("first_words", "subject", "last_words", "status"),
    [
        ("driver trapped", "FW: Call closed", "road open", Status.CLOSED),
        ("across one lane", "FW: Call closed", "road open", Status.STACKED),
        ("driver trapped", "RE: Call closed", "road open", Status.STACKED),
        ("driver trapped", "Call closed", "closed in error", Status.STACKED),
        ("driver trapped", "CANCEL", "road open", Status.STACKED),
    ],
)
def test_a_closing_held_for_its_threat_applies_once_the_first_page_shows_that_it_was_known(
    desk, call, first_words, subject, last_words, status
):
    take(desk, page(30, number=N, subject=subject, info=f"driver trapped. {last_words}"))
    assert call(1).status is Status.STACKED
    take(desk, page(0, number=N, info=first_words))
    assert (call(1).status, len(desk.op.calls)) == (status, 1)


def test_a_held_closing_is_not_applied_behind_a_later_page(desk, call):
    closing = page(30, number=N, subject="Call closed", info="driver trapped")
    update = page(35, number=N, subject="Update", info="second car found")
    take_each(desk, closing, update, page(0, number=N, info="driver trapped"))
    assert call(1).status is Status.STACKED
