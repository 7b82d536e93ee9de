"""Signing in to a mail server, and telling a wrong password from a server's bad day."""

import imaplib
import re

from imapclient.exceptions import LoginError

from stormdesk.channels import failures, security
from stormdesk.channels.failures import Busy, ChannelFailure, LoginRefused, Untrusted
from stormdesk.channels.mail.address import MailAddress
from stormdesk.channels.mail.connection import Client, Wire

# The codes are those of RFC 5530. Gmail and others say it only in words.
_PASSING = re.compile(
    r"\[(UNAVAILABLE|INUSE|LIMIT|SERVERBUG|THROTTLED)\]|too many (\w+ )?connections|temporar|try (again )?later",
    re.IGNORECASE,
)
_BUSY_SECONDS = 30
_GMAIL = "Gmail needs an app password, not the account's own. Turn on 2-Step Verification, and then make one."
_MICROSOFT = (
    "Microsoft 365 and Outlook.com no longer take a password for IMAP. "
    "Have the pages sent or forwarded to a mailbox somewhere else."
)
_ADVICE = {"gmail.com": _GMAIL, "googlemail.com": _GMAIL, "office365.com": _MICROSOFT, "outlook.com": _MICROSOFT}


def sign_in(client: Client, address: MailAddress, password: str) -> None:
    if not address.tls:
        _encrypt(client.wire)
    try:
        # Unlike LOGIN, this carries any character of a name or password.
        if "AUTH=PLAIN" in client.wire.capabilities:
            client.plain_login(address.user, password)
        elif password.isascii() and password.isprintable() and address.user.isascii():
            client.login(address.user, password)
        else:
            raise LoginRefused(f"{address.host} takes only plain letters, digits and signs in a name or password.")
    except LoginError as error:
        # IMAPClient reports a connection that ends during the login as a failed login.
        if isinstance(error.__context__, imaplib.IMAP4.abort):
            raise failures.broken(address.host) from None
        raise refusal(address.host, str(error)) from None


def _encrypt(wire: Wire) -> None:
    """A server on this computer seldom has a certificate to check, so it is spared unless it insists."""
    if security.is_this_computer(wire.host) and "LOGINDISABLED" not in wire.capabilities:
        return
    if "STARTTLS" not in wire.capabilities:
        raise Untrusted(f"{wire.host} offers no encryption on that port, so the password was not sent. Use imaps.")
    wire.start_tls()


def refusal(host: str, answer: str) -> ChannelFailure:
    """What a server means by this answer to a login."""
    if _PASSING.search(answer) and "[AUTHENTICATIONFAILED]" not in answer.upper():
        return Busy(f"{host} cannot sign anyone in just now, or has too many connections.", _BUSY_SECONDS)
    return LoginRefused(f"{host} did not accept the name and password. {_advice(host, answer)}")


def sending_advice(host: str, answer: str) -> str:
    """What to try when an outgoing server refuses a login."""
    if _advice(host, answer) == _GMAIL:
        return _GMAIL
    return "Check both, and that the account may send by SMTP."


def _advice(host: str, answer: str) -> str:
    if "application-specific password" in answer.lower():
        return _GMAIL
    domain = ".".join(host.split(".")[-2:])
    return _ADVICE.get(domain, "Check both, and that IMAP is switched on for the account.")
