"""A CAD that sends pages, and a desk that takes them."""

from datetime import UTC, datetime, timedelta

from stormdesk.app.importing.feed_pages import PageDelivery
from stormdesk.importers.pages.page import read_message
from tests.servers.imap import DISPATCH, message

ONE_O_CLOCK = datetime(2026, 6, 1, 18, 0, tzinfo=UTC)  # in Chicago, an hour before the tests' clock


def page(minute, nature="TREE DOWN", address="12 OAK ST", number="", subject="Dispatch", sender=DISPATCH, **more):
    """An e-mail that is sent this many minutes after 13:00."""
    fields = {"CALL": nature, "ADDR": address, "ID": number} | {label.upper(): text for label, text in more.items()}
    body = "\n".join(f"{label}: {text}" for label, text in fields.items() if text)
    return message(body, subject, sender, ONE_O_CLOCK + timedelta(minutes=minute))


def take(desk, *messages):
    """They are written in one action."""
    pages = [read_message(data, desk.op.setup, desk.clock()) for data in messages]
    records = [record for each in pages for record in each.records or [each.unread_record(desk.clock())]]
    return PageDelivery(records).apply(desk)


def take_each(desk, *messages):
    for data in messages:
        take(desk, data)
