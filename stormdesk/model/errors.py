"""The errors a user is meant to read."""


class Refusal(Exception):
    """A failure that changed nothing. Its message names the cause in the user's words."""


class Overridable(Refusal):
    """A refusal by a procedure, which a person may go against for a reason that is logged."""

    @property
    def objection(self) -> str:
        return str(self.args[0])

    def __str__(self) -> str:
        return f"{self.objection}. To do it anyway, end the line with: override REASON"


class Usage(Refusal):
    """A refusal of a line that has a command's word but not yet the rest. The message says how to write it."""


class StorageFailure(Refusal):
    """A failure to read or write the operation file."""


class Stopped(Refusal):
    """The end of a long job that the user stopped before it changed anything."""
