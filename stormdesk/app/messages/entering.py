"""The accounts as a person enters them: checking them, parting them from their secrets, and saving them."""

from datetime import timedelta
from urllib.parse import quote, unquote

from msgspec import Struct

from stormdesk.app.messages.access import Access, allow
from stormdesk.app.sources.addresses import is_url, parts_of, server_and_user
from stormdesk.channels.mail.address import is_one_address, read_address, read_outgoing
from stormdesk.channels.security import is_this_computer
from stormdesk.commands.context import Context, Outcome
from stormdesk.desk import Desk
from stormdesk.model.errors import Refusal
from stormdesk.model.messages.accounts import Accounts, AccountsSet, accounts_set
from stormdesk.model.phrases import joined
from stormdesk.model.region.reach import textable

CHECK_EVERY = timedelta(days=30)

_ENCRYPTED_LATER = {"smtp": (25, 587, 2525), "imap": (143,)}  # the ports on which encryption begins with STARTTLS


class Typed(Struct, frozen=True, kw_only=True):
    """What was typed. A server is a URL, or a name with any port. `user` serves for one that names no account."""

    sender: str = ""
    smtp: str = ""
    imap: str = ""
    user: str = ""
    smtp_password: str = ""
    imap_password: str = ""
    number: str = ""
    twilio_sid: str = ""
    twilio_token: str = ""
    twilio_url: str = ""

    def __repr__(self) -> str:
        return "Typed(hidden)"


def entered(typed: Typed) -> Access:
    """Raises Refusal if the accounts cannot work. It opens no connection."""
    smtp, smtp_password = _parted(typed.smtp.strip(), "smtp", typed.user.strip())
    imap, imap_password = _parted(typed.imap.strip(), "imap", typed.user.strip())
    if imap:
        read_address(imap)
    number = textable(typed.number.strip())
    if typed.number.strip() and not number:
        raise Refusal(f'"{typed.number}" is not one phone number with its area code.')
    return Access(
        accounts=Accounts(_sender(typed.sender.strip(), smtp, imap), smtp, imap, number),
        smtp_password=smtp_password or typed.smtp_password,
        imap_password=imap_password or typed.imap_password,
        twilio_sid=typed.twilio_sid.strip(),
        twilio_token=typed.twilio_token.strip(),
        twilio_url=typed.twilio_url,
    )


def mailbox_address(accounts: Accounts) -> str:
    """The address at which replies will be found, if the mailbox's account is named by one."""
    _, user = server_and_user(accounts.imap)
    return user if is_one_address(user) else ""


def save_accounts(desk: Desk, accounts: Accounts, warning: str = "") -> Outcome:
    """To save the accounts is to ask this computer to use them."""

    def plan(ctx: Context) -> Outcome:
        before = accounts_set(ctx.op)
        state = "Messages are switched off" if accounts == Accounts() else "Messages are set up"
        message = joined(state, ctx.warn(warning, duty=None))
        if before is None:
            return ctx.outcome(message, AccountsSet(accounts, ctx.now + CHECK_EVERY))
        if before.accounts == accounts:
            return Outcome(message)
        return ctx.outcome(message, AccountsSet(accounts, before.check_due))

    outcome = desk.write(plan)
    allow(accounts)
    return outcome


def _parted(server: str, protocol: str, user: str) -> tuple[str, str]:
    """The URL without its password, always written the same way, and the password."""
    if not server:
        return "", ""
    if not is_url(server):
        scheme = f"{protocol}s"
        if parts_of(f"{scheme}://{server}").port in _ENCRYPTED_LATER[protocol]:
            scheme = protocol
        server = f"{scheme}://{server}"
    parts = parts_of(server)
    if parts.scheme not in (protocol, f"{protocol}s"):
        raise Refusal(
            f"That address begins with {parts.scheme}://, and must begin with {protocol}:// or {protocol}s://."
        )
    if parts.query or parts.fragment:
        raise Refusal("A mail server's address has no ? or # in it. In a password, write ? as %3F and # as %23.")
    host = parts.netloc.rpartition("@")[2]
    user = unquote(parts.username or "") or user
    login = user and f"{quote(user, safe='@+')}@"
    return f"{parts.scheme}://{login}{host}{parts.path.rstrip('/')}", unquote(parts.password or "")


def _sender(typed: str, smtp: str, imap: str) -> str:
    """Most servers send only from the account's own address, so that is the first choice."""
    if not smtp:
        return ""
    server, _ = read_outgoing(smtp)
    if typed:
        if not is_one_address(typed):
            raise Refusal(f'"{typed}" is not one e-mail address.')
        return typed
    for user in (server.user, server_and_user(imap)[1]):
        if is_one_address(user):
            return user
    if is_this_computer(server.host):
        return "stormdesk@localhost"
    raise Refusal("Say which address the e-mail is from.")
