"""The outbox: a message is claimed once, at one desk, whatever is undone or merged."""

import shutil

import pytest

from stormdesk.commands.messages.carrying import attempt, drop_stale, to_send
from stormdesk.commands.messages.queuing import Letter, Recipient, queue
from stormdesk.model.entry import FEED
from stormdesk.model.errors import Refusal
from stormdesk.model.messages.facts import MessageResult

DEPOT = Recipient(name="Depot", party="contact:depot", mobile="(815) 555-0101")
LETTER = Letter(purpose="test", topic="first", subject="A test", words="This is a test.")


def queued(desk, to=DEPOT, letter=LETTER):
    outcome = desk.write(lambda ctx: ctx.outcome("Queued", *queue(ctx, to, letter)))
    return [draft.fact for draft in outcome.drafts]


def claim(desk, message_id):
    desk.write(lambda ctx: attempt(ctx, message_id), FEED)


def report(desk, message_id, result):
    desk.write(lambda ctx: ctx.outcome("", MessageResult(message_id, result)), FEED)


def test_a_topic_is_queued_once_for_each_address(desk):
    both = Recipient(name="Depot", party="contact:depot", mobile="(815) 555-0101", email="Desk@Depot.example")
    assert [fact.address for fact in queued(desk, both)] == ["+18155550101", "desk@depot.example"]
    assert queued(desk, both) == []


def test_a_message_with_an_attempt_and_no_result_is_unknown_and_is_never_claimed_again(desk, open_desk):
    (fact,) = queued(desk)
    claim(desk, fact.message)
    reopened = open_desk()
    assert reopened.op.messages[fact.message].state == "unknown"
    with pytest.raises(Refusal):
        claim(reopened, fact.message)


def test_only_a_message_that_surely_did_not_leave_waits_again(desk):
    (fact,) = queued(desk)
    claim(desk, fact.message)
    report(desk, fact.message, "offline")
    assert to_send(desk.context()) == []
    report(desk, fact.message, "not sent")
    assert [message.id for message in to_send(desk.context())] == [fact.message]


def test_a_late_word_that_it_was_sent_does_not_hide_a_bounce(desk):
    (fact,) = queued(desk)
    claim(desk, fact.message)
    report(desk, fact.message, "failed")
    report(desk, fact.message, "sent")
    assert desk.op.messages[fact.message].state == "failed"


def test_neither_another_station_nor_a_copy_of_the_file_sends_it(desk, open_desk, tmp_path):
    queued(desk)
    desk.close()
    shutil.copy(desk.path, tmp_path / "copy.stormdesk")
    assert to_send(open_desk("copy").context()) == []
    assert to_send(open_desk(station="EOC").context()) == []
    assert len(to_send(open_desk().context())) == 1


def test_a_stale_message_is_dropped_and_not_sent(desk, clock):
    (fact,) = queued(desk)
    clock.advance(minutes=15)
    assert to_send(desk.context()) == []
    desk.write(drop_stale, FEED)
    assert desk.op.messages[fact.message].state == "dropped"


def test_typed_text_cannot_add_a_header_or_a_recipient(desk):
    letter = Letter(purpose="test", topic="first", subject="Hi\r\nBcc: x@y.example\u2028", words="Hello")
    (fact,) = queued(desk, Recipient(name="Depot", email="desk@depot.example"), letter)
    assert fact.subject == f"Hi Bcc: x@y.example [{fact.code}]"
    assert Recipient(name="Two", email="a@b.example, c@d.example", mobile="815-555-0101 or 0102").addresses == {}


def test_a_drill_says_so_and_sends_nothing(open_desk):
    desk = open_desk("drill", drill=True)
    (fact,) = queued(desk)
    assert fact.words == "DRILL: This is a test."
    assert to_send(desk.context()) == []
    with pytest.raises(Refusal):
        claim(desk, fact.message)
