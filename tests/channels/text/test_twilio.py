from contextlib import closing

import pytest

from stormdesk.channels.failures import BadReply, Busy, LoginRefused, Outage, Rejected, Unconfirmed, Untrusted
from stormdesk.channels.text.twilio import Twilio, international
from tests.servers.twilio import MESSAGES, NUMBER, SID, TOKEN, TwilioStandIn, queue_and_hang_up, too_many_requests

MERCY = "+15735550142"


@pytest.fixture
def connect(started):
    return lambda url, token=TOKEN: started(closing(Twilio(url, SID, token, "573-555-0100")))


@pytest.fixture
def service(twilio, connect):
    return connect(twilio.url)


@pytest.mark.parametrize("typed", ["573-555-0142", "(573) 555 0142", "1.573.555.0142", " +1 573 555 0142 "])
def test_a_number_is_read_however_it_is_written(typed):
    assert international(typed) == MERCY


@pytest.mark.parametrize("typed", ["555-0142", "573-555-0142 x12", "573-555-0142, 573-555-0143", "911", "ask Pat", ""])
def test_what_is_not_one_whole_number_is_refused(typed):
    with pytest.raises(Rejected):
        international(typed)


def test_a_text_is_queued_with_a_limit_on_its_wait_and_then_followed(twilio, service):
    queued = service.send("573-555-0142", "Bus crash &To=+15735550199", 600)
    assert twilio.forms == [
        {"To": MERCY, "From": NUMBER, "Body": "Bus crash &To=+15735550199", "ValidityPeriod": "600"}
    ]
    assert not service.look_up(queued.sid).is_delivered
    twilio.settle()
    assert service.look_up(queued.sid).is_delivered
    assert service.look_up("SM0") is None and service.look_up("../Calls") is None


@pytest.mark.parametrize(("code", "words"), [(30034, "not registered"), (30032, "toll-free"), (39999, "not delivered")])
def test_an_undelivered_text_says_why_in_plain_words(twilio, service, code, words):
    queued = service.send(MERCY, "Bus crash", 600)
    twilio.settle(status="undelivered", error_code=code)
    text = service.look_up(queued.sid)
    assert text.has_failed and words in text.why_it_failed and str(code) in text.why_it_failed


def test_an_opt_out_is_a_refusal_of_that_text_alone(twilio, service):
    twilio.receive(MERCY, "STOP")
    with pytest.raises(Rejected, match="replied STOP") as raised:
        service.send(MERCY, "Bus crash", 600)
    service.send("+15735550143", "Bus crash", 600)
    assert raised.value.opted_out and twilio.recipients == ["+15735550143"]


def test_too_many_requests_means_not_sent_and_says_how_long_to_wait(twilio, service):
    twilio.instead["POST"].append(too_many_requests(7))
    with pytest.raises(Busy) as raised:
        service.send(MERCY, "Bus crash", 600)
    assert raised.value.retry_after == 7


@pytest.mark.parametrize(
    "answer",
    [
        queue_and_hang_up,
        lambda request: request.complain(500, 20500, "Internal Server Error"),
        lambda request: request.answer(201, ["not", "a", "text"]),
        lambda request: request.answer(307, {}, Location=f"{MESSAGES}.json"),
    ],
)
def test_a_send_with_no_clear_answer_is_unconfirmed_and_is_not_repeated(twilio, service, answer):
    twilio.instead["POST"].append(answer)
    with pytest.raises(Unconfirmed):
        service.send(MERCY, "Bus crash", 600)
    assert len(twilio.asked) == 1


def test_a_send_that_cannot_connect_surely_did_not_leave(connect):
    with TwilioStandIn() as gone:
        pass
    with pytest.raises(Outage, match="cannot be reached"):
        connect(gone.url).send(MERCY, "Bus crash", 600)


def test_a_wrong_token_is_found_before_anything_is_sent(twilio, connect):
    with pytest.raises(LoginRefused):
        connect(twilio.url, "wrong").open()


def test_the_token_goes_to_another_computer_only_encrypted(started, twilio, connect, authority, far_away):
    with pytest.raises(Untrusted):
        connect(twilio.url)
    doubtful = started(TwilioStandIn(tls=authority.self_signed()))
    with pytest.raises(Untrusted):
        connect(doubtful.url).send(MERCY, "Bus crash", 600)
    sound = started(TwilioStandIn(tls=authority.good()))
    connect(sound.url).send(MERCY, "Bus crash", 600)
    assert (twilio.asked, doubtful.asked, sound.recipients) == ([], [], [MERCY])


def test_replies_come_oldest_first_from_every_page_that_has_new_ones(twilio, service, clock):
    twilio.largest_page = 3
    for _ in range(9):
        twilio.receive(MERCY, "old")
    clock.advance(minutes=30)
    service.send(MERCY, "ours", 600)
    for number in range(7):
        twilio.receive(MERCY, str(number))
    assert [text.body for text in service.received(clock())] == list("0123456")
    assert len(twilio.asked) == 1 + 3


def test_the_next_page_cannot_be_on_another_server(started, twilio, service, clock):
    other = started(TwilioStandIn())
    page = {"messages": [], "next_page_uri": f"{other.url}{MESSAGES}.json"}
    twilio.instead["GET"].append(lambda request: request.answer(200, page))
    with pytest.raises(BadReply, match="another server"):
        service.received(clock())
    assert not other.asked


def test_pages_that_lead_in_a_circle_end(twilio, service, clock):
    twilio.instead["GET"] += [lambda request: request.answer(200, {"messages": [], "next_page_uri": request.path})] * 3
    with pytest.raises(BadReply, match="does not end"):
        service.received(clock())
