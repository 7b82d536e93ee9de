from contextlib import ExitStack
from threading import Event

import pytest

from stormdesk.app.messages.courier import Courier
from stormdesk.app.messages.entering import Typed, entered
from tests.keyrings import no_keyring, ring  # noqa: F401
from tests.servers.imap import PASSWORD
from tests.servers.twilio import NUMBER, SID, TOKEN


@pytest.fixture
def courier_for(desk):
    """Makes a courier from what a person would type. Its `settle` turns it until it has nothing in hand."""
    with ExitStack() as stack:

        def made(of=desk, **typed):
            woken = Event()
            courier = Courier(entered(Typed(**typed)), woken.set)
            stack.callback(courier.close, of)

            def settle():
                courier.turn(of)
                while courier.is_sending or any(listener.is_at_work for listener in courier.listeners):
                    assert courier.has_more_to_write or woken.wait(30)
                    woken.clear()
                    courier.turn(of)

            courier.settle = settle
            return courier

        yield made


@pytest.fixture
def by_text(twilio):
    return {"twilio_url": twilio.url, "twilio_sid": SID, "twilio_token": TOKEN, "number": NUMBER}


@pytest.fixture
def by_mail(smtp_server, imap_server):
    return {"smtp": smtp_server.url, "imap": imap_server.url, "imap_password": PASSWORD}
