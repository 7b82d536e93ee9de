import shutil
from threading import Thread

import pytest

from stormdesk.app.messages.checks import results
from stormdesk.commands.messages.queuing import Letter, Recipient, queue
from stormdesk.desk import Desk
from stormdesk.model.errors import StorageFailure
from stormdesk.model.messages.facts import MessageAttempted
from tests.app.messages.outbox import address, enqueue, number, states
from tests.outbox import give_addresses
from tests.servers.imap import message
from tests.servers.smtp import PASSWORD, SmtpServer
from tests.servers.twilio import TwilioStandIn, hang_up, queue_and_hang_up, too_many_requests


def attempts(desk):
    return sum(isinstance(entry.fact, MessageAttempted) for entry in desk.op.ledger.entries)


def test_each_attempt_is_on_the_disk_before_the_server_hears_of_it(desk, smtp_server, courier_for):
    enqueue(desk, address(1), address(2), address(3))
    seen = []

    def look_at_the_file(to):
        with Desk(desk.path) as other:
            seen.append((states(other)[to], attempts(other)))

    smtp_server.on_recipient = look_at_the_file
    courier_for(smtp=smtp_server.url).settle()
    assert seen == [("unknown", 1), ("unknown", 2), ("unknown", 3)]
    assert set(states(desk).values()) == {"sent"} and smtp_server.connections == 1


def test_an_e_mail_can_be_tied_to_its_reply(desk, smtp_server, courier_for):
    [message_id] = enqueue(desk, address(1))
    courier = courier_for(
        smtp=smtp_server.url, sender="chief@district.example", imap="imap://in@district.example@127.0.0.1"
    )
    courier.listeners.clear()
    courier.settle()
    [mail] = smtp_server.received
    sent = desk.op.messages[message_id]
    assert sent.said.code in mail["Subject"] and sent.said.code in mail["Message-ID"] == sent.provider_id
    assert (mail["From"], mail["Reply-To"]) == ("chief@district.example", "in@district.example")


def test_offline_it_waits_says_so_once_and_sends_when_it_can(desk, clock, smtp_server, relay, courier_for):
    network = relay(smtp_server)
    network.down = True
    enqueue(desk, address(1), address(2))
    before = len(desk.op.ledger.entries)
    courier = courier_for(smtp=smtp_server.url_at(network.port))
    for _ in range(8):
        courier.settle()
        clock.advance(seconds=10)
    assert (network.connections, attempts(desk), len(desk.op.ledger.entries) - before) == (8, 0, 2)
    assert courier.troubles(desk)[0].startswith("2 e-mails NOT sent yet. The connection to 127.0.0.1")
    network.down = False
    courier.settle()
    assert sorted(smtp_server.recipients) == [address(1), address(2)] and not courier.troubles(desk)


def test_with_no_server_in_reach_it_says_offline_in_one_sentence(desk, by_text, courier_for):
    with SmtpServer() as mail, TwilioStandIn() as texts:
        pass
    enqueue(desk, address(1), number(1), number(2))
    courier = courier_for(smtp=mail.url, **by_text | {"twilio_url": texts.url})
    courier.settle()
    [trouble] = courier.troubles(desk)
    assert trouble.startswith("Offline: 1 e-mail and 2 texts NOT sent yet") and not attempts(desk)
    courier.listeners[0].fault = "It was odd."
    assert "could not be taken" in courier.troubles(desk)[1]


def test_what_has_gone_stale_is_dropped_and_never_sent(desk, clock, twilio, by_text, courier_for):
    enqueue(desk, number(1))
    clock.advance(minutes=desk.op.policy.incident.stale_minutes)
    courier_for(**by_text).settle()
    assert states(desk) == {number(1): "dropped"} and not twilio.sent


def test_twilio_may_hold_a_text_only_until_it_is_stale(desk, clock, twilio, by_text, courier_for):
    enqueue(desk, number(1))
    clock.advance(minutes=desk.op.policy.incident.stale_minutes - 1)
    courier_for(**by_text).settle()
    assert twilio.forms[0]["ValidityPeriod"] == "60"


def test_a_pause_that_twilio_asks_for_is_kept_and_then_each_goes_once(desk, clock, twilio, by_text, courier_for):
    twilio.instead["POST"].append(too_many_requests(20))
    enqueue(desk, number(1), number(2))
    courier = courier_for(**by_text)
    courier.settle()
    asked = len(twilio.asked)
    clock.advance(seconds=19)
    courier.try_now()
    courier.settle()
    assert len(twilio.asked) == asked and set(states(desk).values()) == {"waiting"}
    clock.advance(seconds=2)
    courier.settle()
    assert sorted(twilio.recipients) == [number(1), number(2)]


def test_each_text_is_followed_to_its_end(desk, clock, twilio, by_text, courier_for):
    twilio.opted_out.add(number(3))
    ids = enqueue(desk, *map(number, range(1, 5)))
    courier = courier_for(**by_text)
    courier.settle()
    twilio.settle(number(1))
    twilio.settle(number(2), "undelivered", 30034)
    clock.advance(seconds=5)
    courier.settle()
    assert [desk.op.messages[each].state for each in ids] == ["delivered", "failed", "opted out", "sent"]
    assert "not registered" in desk.op.messages[ids[1]].why


@pytest.mark.parametrize(("code", "verdict"), [(30034, "unproven"), (30032, "unproven"), (30005, "dead")])
def test_a_fault_of_our_own_number_lists_nobody_as_dead(desk, clock, twilio, by_text, courier_for, code, verdict):
    courier = courier_for(**by_text)
    letter = Letter(purpose="monthly check", topic="check", words="Test", subject="Test")
    desk.write(lambda ctx: ctx.outcome("", *queue(ctx, Recipient(name="Mercy", mobile=number(1)), letter)))
    courier.settle()
    twilio.settle(number(1), "undelivered", code)
    clock.advance(seconds=5)
    courier.settle()
    [checked] = results(desk.op, clock())
    assert checked.verdict == verdict and str(code) in checked.words


def test_a_text_in_doubt_is_settled_from_twilios_list_and_never_sent_again(desk, clock, twilio, by_text, courier_for):
    courier = courier_for(**by_text)
    enqueue(desk, number(2))
    courier.settle()
    twilio.instead["POST"] += [queue_and_hang_up, hang_up]
    ids = []
    for place in (1, 2):  # The second has the same words as one that number has already had.
        ids += enqueue(desk, number(place))
        for _ in range(3):
            clock.advance(seconds=10)
            courier.settle()
    assert [desk.op.messages[each].state for each in ids] == ["sent", "unknown"]
    assert twilio.recipients == [number(2), number(1)] and attempts(desk) == 3


def test_an_e_mail_in_doubt_stays_unknown_and_the_rest_go(desk, clock, smtp_server, courier_for):
    smtp_server.on_message = lambda _: len(smtp_server.envelopes) == 1 and smtp_server.hang_up()
    enqueue(desk, address(1), address(2))
    courier = courier_for(smtp=smtp_server.url)
    for _ in range(3):
        courier.settle()
        clock.advance(seconds=30)
    assert sorted(states(desk).values()) == ["sent", "unknown"] and len(smtp_server.envelopes) == 2


def test_one_that_is_put_off_is_tried_less_and_less_often(desk, clock, smtp_server, courier_for):
    smtp_server.refusals = {address(1): "451 Try later", address(2): "550 No such user"}
    enqueue(desk, address(1), address(2), address(3))
    courier = courier_for(smtp=smtp_server.url)
    for _ in range(24):
        courier.settle()
        clock.advance(seconds=5)
    assert states(desk) == {address(1): "waiting", address(2): "failed", address(3): "sent"}
    assert attempts(desk) == 4 + 2


@pytest.mark.filterwarnings("ignore:Session.login_data")
def test_a_wrong_password_is_not_tried_again_until_a_person_asks(desk, clock, started, courier_for):
    server = started(SmtpServer(password=PASSWORD))
    enqueue(desk, address(1))
    courier = courier_for(smtp=server.url, smtp_password="not-it")
    for _ in range(4):
        courier.settle()
        clock.advance(seconds=30)
    assert len(server.logins) == 1 and "did not accept the name and password" in courier.troubles(desk)[0]
    courier.try_now()
    courier.settle()
    assert len(server.logins) == 2 and not attempts(desk)


def test_a_file_that_cannot_be_written_stops_the_sending_and_loses_no_result(desk, smtp_server, courier_for):
    enqueue(desk, address(1), address(2))
    courier = courier_for(smtp=smtp_server.url)

    def full(*_):
        raise StorageFailure("The disk is full.")

    smtp_server.on_message = lambda _: setattr(desk.journal, "append", full)
    for _ in range(2):
        with pytest.raises(StorageFailure):
            courier.settle()
    assert len(smtp_server.envelopes) == 1
    smtp_server.on_message = lambda _: None
    del desk.journal.append
    courier.settle()
    assert set(states(desk).values()) == {"sent"} and len(smtp_server.envelopes) == 2


def test_two_programs_on_one_file_never_both_send_a_message(desk, open_desk, smtp_server, courier_for):
    everyone = [address(place) for place in range(20)]
    enqueue(desk, *everyone)
    couriers = [courier_for(of=each, smtp=smtp_server.url) for each in (desk, open_desk())]
    threads = [Thread(target=courier.settle) for courier in couriers]
    for thread in threads:
        thread.start()
    for thread in threads:
        thread.join()
    assert sorted(smtp_server.recipients) == sorted(everyone) and set(states(desk).values()) == {"sent"}


def test_a_stand_down_from_elsewhere_stops_the_rest_of_a_burst(desk, run, region, smtp_server, courier_for):
    give_addresses(desk)
    run("mci 30 bus crash @ 41.0,-90.95", "alert")

    def stand_down(_):
        with Desk(desk.path, desk.clock) as other:
            other.do("standdown")

    smtp_server.on_message = stand_down
    courier = courier_for(smtp=smtp_server.url)
    courier.settle()
    courier.settle()
    assert len(smtp_server.envelopes) == 1 and set(states(desk).values()) == {"sent", "dropped"}


def test_neither_another_station_nor_a_copy_of_the_file_sends(desk, open_desk, tmp_path, smtp_server, courier_for):
    enqueue(desk, address(1))
    shutil.copy(desk.path, tmp_path / "copy.stormdesk")
    for other in (open_desk(station="EOC"), open_desk("copy")):
        courier_for(of=other, smtp=smtp_server.url).settle()
    assert not smtp_server.connections


def test_a_drill_opens_no_connection(open_desk, twilio, smtp_server, imap_server, relay, by_text, courier_for):
    drill = open_desk("drill", drill=True)
    mailbox = relay(imap_server)
    enqueue(drill, address(1), number(1))
    courier_for(
        of=drill, smtp=smtp_server.url, imap=imap_server.url_at(mailbox.port), imap_password="x", **by_text
    ).settle()
    assert (twilio.asked, smtp_server.connections, mailbox.connections) == ([], 0, 0)


def test_a_channel_that_is_not_set_up_is_named(desk, smtp_server, courier_for):
    enqueue(desk, address(1), number(1))
    courier = courier_for(smtp=smtp_server.url)
    courier.settle()
    assert courier.troubles(desk) == ["1 text NOT sent yet. Sending texts is not set up on this computer."]


def test_a_reply_is_taken_once_through_restarts_and_the_mail_is_left_as_it_was(
    desk, clock, twilio, imap_server, by_text, by_mail, courier_for
):
    _, mailed = enqueue(desk, number(1), address(1))
    courier = courier_for(**by_text, **by_mail)
    courier.settle()
    twilio.receive(number(1), "OK")
    subject = f"Re: {desk.op.messages[mailed].said.subject}"
    uid = imap_server.deliver(message("OK", subject, address(1), clock()), clock())
    for disturb in (lambda: None, lambda: None, imap_server.renumber):
        assert imap_server.flags() == {uid: set()}
        disturb()
        clock.advance(seconds=5)
        courier.settle()
        courier_for(**by_text, **by_mail).settle()
    kinds = [entry.fact.kind for entry in desk.op.ledger.entries]
    assert kinds.count("message.received") == 2 and not courier.troubles(desk)


def test_a_mailbox_that_is_down_is_shown_and_read_when_it_is_back(
    desk, clock, imap_server, relay, by_mail, courier_for
):
    network = relay(imap_server)
    network.down = True
    courier = courier_for(**by_mail | {"imap": imap_server.url_at(network.port)})
    courier.settle()
    assert courier.troubles(desk)[0].startswith("Replies by e-mail are not being read.")
    network.down = False
    clock.advance(seconds=1)
    courier.settle()
    assert not courier.troubles(desk)
