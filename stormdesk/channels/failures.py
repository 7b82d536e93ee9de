"""How a channel fails. Each message names the cause in plain words, and holds no password, token or path."""

from stormdesk.model.errors import Refusal


class ChannelFailure(Refusal):
    """A failure in an exchange with a server. `retry_after` is the seconds that it asked to be left alone."""

    login_rejected = False

    def __init__(self, message: str, retry_after: float = 0) -> None:
        super().__init__(message)
        self.retry_after = retry_after


class BadAddress(ChannelFailure):
    """An address that cannot be used as it is written."""


class Outage(ChannelFailure):
    """A network or a server that is down, silent or too slow. It may pass by itself."""


class Unreachable(Outage):
    """A server that cannot be connected to at all, as when this computer is offline."""


class Busy(Outage):
    """A server's request to come back later."""


class Withheld(Outage):
    """A server's failure to give one message. The connection is still good for others."""


class Untrusted(ChannelFailure):
    """A connection that is not safe to use, so nothing was sent on it."""


class LoginRefused(ChannelFailure):
    """A server's refusal of the name, password or token. Trying again soon could lock the account."""

    login_rejected = True


class NotThere(ChannelFailure):
    """A server's answer that it has no such file, layer or folder."""


class BadReply(ChannelFailure):
    """An answer that cannot be taken, because it is too large, incomplete or an error."""

    def __init__(self, message: str, status: int | None = None) -> None:
        super().__init__(message)
        self.status = status


class Deferred(Outage):
    """A server's request to send one message later. It did not leave, and others still may."""


class Rejected(ChannelFailure):
    """A refusal of one message, which did not leave. Sending it again would not help."""

    def __init__(self, message: str, opted_out: bool = False) -> None:
        super().__init__(message)
        self.opted_out = opted_out


class Unconfirmed(ChannelFailure):
    """A send that was handed over but not acknowledged. It is the only failure after which a message may have left."""


def unconfirmed(host: str) -> Unconfirmed:
    return Unconfirmed(f"{host} was handed it, but did not say that it took it.")


def unreachable(host: str) -> Outage:
    return Unreachable(f"{host} cannot be reached. This computer may be offline.")


def silent(host: str) -> Outage:
    return Outage(f"{host} stopped answering.")


def broken(host: str) -> Outage:
    return Outage(f"The connection to {host} broke before its answer was whole.")


def too_large(host: str, most_bytes: int) -> BadReply:
    return BadReply(f"The answer from {host} is over the limit of {most_bytes / 10**6:g} MB.")
