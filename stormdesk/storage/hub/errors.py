"""What can go wrong with a hub. None of these messages ever holds a password."""

from stormdesk.model.errors import Refusal


class HubFailure(Refusal):
    """A request to the hub that failed. The local file is unharmed."""


class Unreachable(HubFailure):
    """A failure of the network or the server, which may pass by itself."""


class PasswordNeeded(HubFailure):
    """A failure to log in: no password was found, or the server did not accept it."""
