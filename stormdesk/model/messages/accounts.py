"""The agency's accounts for e-mail and texts, which are part of its set-up."""

from datetime import datetime
from typing import TYPE_CHECKING, Annotated

from msgspec import Struct

from stormdesk.model.entry import logical_order
from stormdesk.model.facts import Fact, Subject
from stormdesk.model.phrases import clause, joined
from stormdesk.model.publicity import Public

if TYPE_CHECKING:
    from stormdesk.model.log_context import LogContext
    from stormdesk.model.operation import Operation

ACCOUNTS: Subject = ("message-accounts", "")


class Accounts(Struct, frozen=True, omit_defaults=True):
    """Where messages are sent from, and where their replies are found. It never holds a secret."""

    sender: Annotated[str, Public.WITHHELD] = ""  # the address that e-mail is from
    smtp: Annotated[str, Public.OMITTED] = ""  # a URL
    imap: Annotated[str, Public.OMITTED] = ""
    number: Annotated[str, Public.WITHHELD] = ""  # the Twilio number that texts are from


class AccountsSet(Fact, frozen=True):
    """The accounts, and when the addresses on file are next to be checked."""

    kind = "message.accounts"
    accounts: Annotated[Accounts, Public.NESTED]
    check_due: Annotated[datetime, Public.AS_IS]

    def subjects(self) -> tuple[Subject, ...]:
        return (ACCOUNTS,)

    def log_words(self, log: "LogContext") -> str:
        ways = joined(clause("e-mail from ", self.accounts.sender), clause("texts from ", self.accounts.number))
        return f"Messages set up: {ways or 'off'}"


def accounts_set(op: "Operation") -> AccountsSet | None:
    """The latest word on the accounts."""
    latest = max(op.about(ACCOUNTS), key=logical_order, default=None)
    if latest and isinstance(latest.fact, AccountsSet):
        return latest.fact
    return None


def accounts_of(op: "Operation") -> Accounts:
    latest = accounts_set(op)
    return latest.accounts if latest else Accounts()
