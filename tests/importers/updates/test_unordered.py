"""Pages that are plain text have no time of sending, and still must not double a call or undo its correction."""

import pytest

from tests.importers.pager import page, take, take_each
from tests.importers.updates.test_cad_word import owed


def text(address="410 KILN RD", remark="limb on the line", head="", time="06/01/2026 12:50:10"):
    return f"{head}Inc: 26-7714\nType: WIRES DOWN\nAddr: {address}\nTime: {time}\nUnits: E1\nNotes: {remark}".encode()


@pytest.mark.parametrize("step", [1, -1])
@pytest.mark.parametrize("sign", [{"remark": "address corrected by the caller"}, {"head": "UPDATE\n"}], ids=str)
def test_a_page_that_corrects_outranks_one_that_does_not(desk, call, sign, step):
    take_each(desk, *[text(), text("401 KILN RD", **sign)][::step])
    assert (len(desk.op.calls), call(1).address) == (1, "401 KILN RD")


@pytest.mark.parametrize("head", ["", "UPDATE\n"])
def test_two_addresses_in_no_known_order_are_a_question(desk, call, head):
    take_each(desk, text(head=head), text("401 KILN RD", head=head))
    assert call(1).address == "410 KILN RD"
    assert ["both 410 KILN RD and 401 KILN RD" in words for words in owed(desk, "check-address")] == [True]
    take_each(desk, text("401 KILN RD", "corrected address"))
    assert call(1).address == "401 KILN RD" and not owed(desk, "check-address")


def test_a_page_with_a_later_time_of_its_own_moves_the_call(desk, call):
    take_each(desk, text(), text("401 KILN RD", time="06/01/2026 12:54:00"))
    assert (call(1).address, call(1).prompt) == ("401 KILN RD", None)


def test_an_open_calls_number_and_address_find_it_after_any_time(desk, call):
    take_each(desk, text(time="03/02/2026 08:00:00"), text(head="CANCELED\n"))
    assert (len(desk.op.calls), call(1).open) == (1, False)


@pytest.mark.parametrize("words", ["everyone can cancel per the deputy", "the ladder may disregard", "cancel the call"])
def test_a_narrative_that_calls_off_is_a_question_once(desk, call, words):
    told = ["pole is leaning", f"pole is leaning. {words}", f"pole is leaning. {words}. utility told"]
    take_each(desk, *(page(minute, number="F26001", unit="E1", info=info) for minute, info in enumerate(told)))
    assert call(1).open and call(1).working
    assert [words in prompt.why for prompt in call(1).prompts] == [True]


@pytest.mark.parametrize("words", ["do not cancel the call", "her dialysis was canceled today"])
def test_other_talk_of_canceling_is_no_question(desk, call, words):
    take_each(desk, page(0, number="F26001"), page(2, number="F26001", info=words))
    assert not any("canceling" in prompt.why for prompt in call(1).prompts)


def test_pages_with_a_town_and_zip_code_are_taken_together(desk):
    places = [f"{house} KILN RD, OAKTON, IL 6180{house}" for house in (1, 2, 3)]
    take(
        desk,
        *(page(n, address=place, number=f"F2600{n}", gps="40.1106, -88.2073") for n, place in enumerate(places)),
        page(5, address="77 KILN RD", number="F26009"),
    )
    assert len(desk.op.calls) == 4
