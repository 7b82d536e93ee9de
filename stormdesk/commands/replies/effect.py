"""What a reply comes to."""

from msgspec import Struct

from stormdesk.model.facts import Fact


class Effect(Struct, frozen=True):
    """What was made of a reply, and the facts that are recorded with it."""

    reading: str
    why: str = ""  # what it was taken to say, or why it was not
    facts: tuple[Fact, ...] = ()
    to_read: bool = False  # it is a duty until a person has read its words
