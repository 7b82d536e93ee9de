"""The errors a user is meant to read."""


class Refusal(Exception):
    """Nothing was changed; the message names the cause in the user's words."""


class StorageFailure(Refusal):
    """The operation file could not be read or written."""


class Stopped(Refusal):
    """The user stopped a long job before it changed anything."""
