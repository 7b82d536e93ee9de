"""What can go wrong with a hub. None of these messages ever holds a password."""

from stormdesk.model.errors import Refusal


class HubFailure(Refusal):
    """The hub would not do it. The local file is unharmed."""


class Unreachable(HubFailure):
    """The network or the server is down, which may pass by itself."""


class PasswordNeeded(HubFailure):
    """None was found, or the server did not accept it."""
