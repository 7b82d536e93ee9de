"""Taking fetched texts and e-mails into an operation. Taking one twice does nothing more."""

from datetime import datetime

from stormdesk.commands.context import Outcome
from stormdesk.commands.replies.incoming import Incoming
from stormdesk.commands.replies.taking import take_reply
from stormdesk.desk import Desk
from stormdesk.importers.replies.letter import open_letter
from stormdesk.model.messages.facts import TEXT
from stormdesk.system.radio_words import shipped_radio_words


def take_text(desk: Desk, sender: str, words: str, at: datetime, provider_id: str) -> Outcome:
    """`at` is when the text service says that it was sent."""
    return take_letter(desk, Incoming(channel=TEXT, sender=sender, words=words, at=at, provider_id=provider_id))


def take_mail(desk: Desk, raw: bytes, received: datetime) -> Outcome:
    return take_letter(desk, open_letter(raw, received))


def take_letter(desk: Desk, letter: Incoming) -> Outcome:
    """For a message that is already opened, which can be done on another thread.

    It is written as a person's word, and not as a feed's: a crew that clears must count as one that does so by radio.
    """
    return desk.write(lambda ctx: take_reply(ctx, letter, shipped_radio_words))
