"""The errors a user is meant to read."""


class Refusal(Exception):
    """Nothing was changed; the message names the cause in the user's words."""


class Overridable(Refusal):
    """A procedure forbids it, but a person may go against that for a reason that is logged."""

    @property
    def objection(self) -> str:
        return str(self.args[0])

    def __str__(self) -> str:
        return f"{self.objection}. To do it anyway, end the line with: override REASON"


class Usage(Refusal):
    """A command's word is there, but not yet the rest of its line. The message is how to write it."""


class StorageFailure(Refusal):
    """The operation file could not be read or written."""


class Stopped(Refusal):
    """The user stopped a long job before it changed anything."""
