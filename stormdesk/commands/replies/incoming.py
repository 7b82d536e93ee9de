"""A text or an e-mail as it was fetched, before anything is known of who sent it."""

from datetime import datetime

from msgspec import Struct


class Incoming(Struct, frozen=True, kw_only=True):
    """One fetched message."""

    channel: str
    sender: str
    words: str  # of an e-mail, only those that its sender wrote
    at: datetime  # when it was sent
    provider_id: str  # the same each time that it is fetched

    # Only an e-mail has these.
    subject: str = ""
    whole: str = ""  # all of its text, with quotes and the headers that name other messages, where our code may be
    is_automatic: bool = False  # its headers say that a machine wrote it
    failure: str = ""  # for a bounce, why our message was not delivered
    has_attachment: bool = False
