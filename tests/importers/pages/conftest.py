from datetime import UTC, datetime
from email.message import EmailMessage
from zoneinfo import ZoneInfo

import pytest

from stormdesk.app.policies.loading import load_policy
from stormdesk.importers.pages.page import read_message
from stormdesk.model.policy.setup import Setup

ZONE = ZoneInfo("America/Chicago")
SENT = "Sun, 14 Jun 2026 21:06:30 -0500"
NOW = datetime(2026, 6, 15, 2, 30, tzinfo=UTC)


def mail(body, subject="Page", sent=SENT, sender="cad@county.example.org", **content):
    """An e-mail's bytes. `content` is passed to `set_content`, as `subtype="html"` or `cte="base64"` is."""
    message = EmailMessage()
    message["From"] = sender
    message["Subject"] = subject
    message["Date"] = sent
    message.set_content(body, **content)
    return message.as_bytes()


@pytest.fixture(scope="session")
def setup():
    return Setup(zone=ZONE, policy=load_policy().policy)


@pytest.fixture
def read(setup):
    """Reads a body as an e-mail that was sent at 21:06:30."""
    return lambda body, **options: read_message(mail(body, **options), setup, NOW)
