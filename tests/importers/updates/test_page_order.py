"""Pages reach their call in any order, and never double or swallow one."""

from itertools import permutations

import pytest

from stormdesk.model.calls.priority import Priority
from tests.importers.feeds import row
from tests.importers.pager import page, take, take_each
from tests.servers.imap import message


def story(number):
    return {
        "first": page(0, "FIRE ALARM", number=number, unit="E1"),
        "update": page(4, "STRUCTURE FIRE", number=number, subject="Update", unit="E1, T2", info="smoke showing"),
        "closing": page(25, "STRUCTURE FIRE", number=number, subject="Closing report"),
    }


def only_call(desk):
    [call] = desk.op.calls.values()
    return call


@pytest.mark.parametrize("order", list(permutations(["first", "update", "closing"])), ids="-".join)
def test_a_call_ends_the_same_in_whatever_order_its_pages_come(desk, order, hhmm, due):
    pages = story("F26001")
    take_each(desk, *(pages[name] for name in order))
    call = only_call(desk)
    assert (call.nature, call.priority, hhmm(call.received)) == ("STRUCTURE FIRE", Priority.HIGH, "13:00")
    assert not call.open and not call.working and not call.prompt
    assert {assignment.unit for assignment in call.assignments} == {"E1", "T2"}

    written = len(desk.op.ledger.entries)
    take_each(desk, *pages.values())
    assert len(desk.op.ledger.entries) == written


@pytest.mark.parametrize("number", ["F26001", ""])
@pytest.mark.parametrize("order", [("first", "update"), ("update", "first")])
@pytest.mark.parametrize("taking", [take, take_each])
def test_an_update_holds_over_the_first_page(desk, taking, order, number, hhmm):
    pages = story(number)
    taking(desk, *(pages[name] for name in order))
    call = only_call(desk)
    assert (call.nature, call.priority, hhmm(call.received)) == ("STRUCTURE FIRE", Priority.HIGH, "13:00")
    assert {assignment.unit for assignment in call.working} == {"E1", "T2"}


@pytest.mark.parametrize("numbers", [("F26001", "F26001"), ("F26001", ""), ("", "F26001"), ("", "")])
@pytest.mark.parametrize("step", [1, -1])
@pytest.mark.parametrize("minute", [0, 7])
def test_a_cancellation_reaches_its_call_with_or_without_a_number(desk, numbers, step, minute):
    pages = [page(0, number=numbers[0], unit="E1"), page(minute, "CANCEL", number=numbers[1])]
    take_each(desk, *pages[::step])
    call = only_call(desk)
    assert (call.nature, call.open, call.working) == ("TREE DOWN", False, [])


def test_a_late_graver_page_still_raises_the_rank(desk):
    take_each(desk, page(5, "TREE DOWN", number="F26001"), page(0, "STRUCTURE FIRE", number="F26001"))
    assert (only_call(desk).nature, only_call(desk).priority) == ("TREE DOWN", Priority.HIGH)


@pytest.mark.parametrize("step", [1, -1])
def test_a_page_with_no_number_and_one_with_it_are_one_call(desk, step):
    take_each(desk, *[page(0), page(2, address="12 Oak Street", number="F26001")][::step])
    assert only_call(desk).cad_id == "F26001"
    take(desk, page(9, "CANCEL", address="", number="F26001", info="per caller"))
    assert not only_call(desk).open


@pytest.mark.parametrize(
    "second",
    [
        page(1, "CHEST PAIN", "12 OAK ST APT 7"),
        page(1, "FALL", "12 OAK ST APT 2"),
        page(1, "CHEST PAIN", "12 ELM ST APT 2"),
        page(50, "CHEST PAIN", "12 OAK ST APT 2"),
    ],
    ids=["apartment", "type", "street", "time"],
)
def test_in_doubt_two_pages_with_no_number_are_two_calls(desk, second):
    take_each(desk, page(0, "CHEST PAIN", "12 OAK ST APT 2"), second)
    assert len(desk.op.calls) == 2


def test_a_number_on_every_page_swallows_no_call(desk, call):
    take_each(desk, page(0, number="55501"), page(3, address="40 ELM ST", number="55501"))
    take(desk, page(9, "CANCEL", "40 ELM ST", "55501"))
    assert [(call(n).address, call(n).open) for n in (1, 2)] == [("12 OAK ST", True), ("40 ELM ST", False)]


def test_a_cancellation_that_may_be_for_two_calls_closes_neither_and_tops_the_stack(desk, call):
    take_each(desk, page(0, number="F26001"), page(1, "CHEST PAIN", number="F26002"), page(5, "CANCEL"))
    assert call(1).open and call(2).open
    assert call(3).priority is Priority.UNTRIAGED and "call 1, 2" in call(3).notes[0].text


def test_a_page_that_is_not_read_is_unranked_whatever_its_words_suggest(desk, call):
    take_each(desk, message("~~ tree down ~~"), message("~~ person trapped ~~"))
    assert call(1).priority is call(2).priority is Priority.UNTRIAGED
    assert "tree down" in call(1).notes[0].text and call(2).prompt.suggests is Priority.HIGH


def test_a_page_overrides_nothing_that_a_person_decided(desk, run, call):
    take(desk, page(0, number="F26001"))
    run("unit E9", "priority 1 medium", "assign E9 1")
    take_each(desk, page(61, "LOCK OUT", number="F26001", subject="Update"), page(62, "CANCEL", number="F26001"))
    assert (call(1).priority, call(1).open, call(1).working[0].unit) == (Priority.MEDIUM, True, "E9")
    assert "canceled" in call(1).prompt.why


def test_a_call_that_is_paged_again_after_its_end_is_reopened_and_asked_about(desk, call):
    take_each(desk, page(0, number="F26001"), page(9, "CANCEL", number="F26001"), page(30, number="F26001", unit="E4"))
    assert call(1).working[0].unit == "E4" and "paged it again" in call(1).prompt.why


def test_a_page_and_a_feed_row_with_one_number_are_one_call(desk, watch):
    take(desk, page(2, address="1 OAK STREET, OAKTON", number="F1"))
    watch().sees(row(1))
    assert only_call(desk).in_feed


@pytest.mark.parametrize("number", ["F26001", ""])
def test_two_laptops_on_one_mailbox_make_one_call(desk, eoc, meet, number):
    other = eoc()
    pages = story(number)
    take_each(desk, pages["first"], pages["update"])
    take(other, pages["first"], pages["update"])
    notes = only_call(desk).notes
    meet(desk, other)
    assert (only_call(desk).notes, len(only_call(desk).assignments)) == (notes, 2)
    take(other, pages["closing"])
    meet(desk, other)
    assert not only_call(desk).open


def test_a_laptop_that_had_only_the_numbered_page_makes_no_double(desk, eoc, meet):
    other = eoc()
    numbered = page(2, number="F26001")
    take_each(desk, page(0), numbered)
    take(other, numbered)
    meet(desk, other)
    assert only_call(desk).cad_id == "F26001"


def test_the_laptop_that_wrote_last_does_not_put_back_an_older_type(desk, eoc, meet):
    other = eoc()
    pages = [page(minute, nature, number="F26001") for minute, nature in enumerate(["ALARM", "SMOKE", "HOUSE FIRE"])]
    take_each(desk, *pages)
    for _ in range(30):
        other.do("log radio check")
    take_each(other, *pages[:2])
    meet(desk, other)
    assert only_call(desk).nature == "HOUSE FIRE"


def test_a_cancellation_of_another_type_with_no_number_goes_to_a_person(desk, call):
    cancellation = page(6, "GAS LEAK", subject="CANCEL")
    take_each(desk, page(0), cancellation, cancellation)
    assert [each.open for each in desk.op.calls.values()] == [True, True]
    assert "may be about call 1" in call(2).notes[0].text


def test_a_first_page_replaces_a_nature_that_was_only_its_place(desk):
    ending = page(7, "WILLOW COURT", number="F26001", subject="Call canceled")
    take_each(desk, ending, page(0, "LIFT ASSIST", number="F26001", place="WILLOW COURT"))
    call = only_call(desk)
    assert (call.nature, call.open) == ("LIFT ASSIST", False)


def test_a_doubt_of_a_closing_goes_when_the_first_page_explains_it(desk):
    told = {"number": "F26001", "info": "man trapped in the car"}
    take(desk, page(40, subject="Closing report", **told))
    assert only_call(desk).open and only_call(desk).prompt
    take(desk, page(0, **told))
    assert not only_call(desk).open and not only_call(desk).prompt
