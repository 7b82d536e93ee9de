"""The errors a user is meant to read."""


class Refusal(Exception):
    """Nothing was changed; the message names the cause in the user's words."""


class Overridable(Refusal):
    """A procedure forbids it, but a person may go against that for a reason that is logged."""

    HINT = "To do it anyway, end the line with: override REASON"

    def __str__(self) -> str:
        return f"{self.args[0]}. {self.HINT}"


class StorageFailure(Refusal):
    """The operation file could not be read or written."""


class Stopped(Refusal):
    """The user stopped a long job before it changed anything."""
