"""What this computer, and not the operation, knows of the accounts: their secrets, and whether it may use them.

A file can come from anywhere, so naming a server in it must never be enough to have that server contacted.
"""

import os
from contextlib import suppress
from pathlib import Path
from threading import Event
from typing import TYPE_CHECKING

from msgspec import Struct

from stormdesk.model.ids import derived_id
from stormdesk.model.messages.accounts import Accounts
from stormdesk.system import machine, secrets
from stormdesk.system.permissions import make_folder

if TYPE_CHECKING:
    from stormdesk.channels.mail.mailbox import Mailbox
    from stormdesk.channels.mail.sending import MailSender
    from stormdesk.channels.text.twilio import Twilio

SID_SETTING = "TWILIO_ACCOUNT_SID"
TOKEN_SETTING = "TWILIO_AUTH_TOKEN"

_SERVICE = "StormDesk messages"
_allowed_this_run: set[Path] = set()  # for a home folder that cannot be written


class Access(Struct, frozen=True, kw_only=True):
    """The accounts, with any secrets that were typed for them. Those that were not are found in the keyring.

    Its methods may wait for the keyring and for imports, so they are for a worker's thread.
    """

    accounts: Accounts = Accounts()
    smtp_password: str = ""
    imap_password: str = ""
    twilio_sid: str = ""
    twilio_token: str = ""
    twilio_url: str = ""  # in place of the service's own. It is never taken from a file.

    def __repr__(self) -> str:
        return f"Access({self.accounts})"

    def mail_sender(self, stop: Event) -> "MailSender":
        from stormdesk.channels.mail.sending import MailSender

        url = self.accounts.smtp
        return MailSender(url, self.smtp_password or _kept_password(url), stop=stop)

    def mailbox(self, stop: Event) -> "Mailbox":
        from stormdesk.channels.mail.mailbox import Mailbox

        url = self.accounts.imap
        return Mailbox(url, self.imap_password or _kept_password(url), stop=stop)

    def twilio(self, stop: Event) -> "Twilio":
        from stormdesk.channels.text.twilio import Twilio

        sid, token = self._twilio_login()
        return Twilio(self.twilio_url, sid, token, self.accounts.number, stop=stop)

    def lacking(self) -> list[str]:
        """The secrets that the accounts need and this computer does not have."""
        lacking = []
        passwords = {self.accounts.smtp: self.smtp_password, self.accounts.imap: self.imap_password}
        if any("@" in url and not (typed or _kept_password(url)) for url, typed in passwords.items()):
            lacking.append("the e-mail password")
        if self.lacks_twilio_login():
            lacking.append("Twilio's account SID and auth token")
        return lacking

    def lacks_twilio_login(self) -> bool:
        return bool(self.accounts.number) and not all(self._twilio_login())

    def keep_secrets(self) -> bool:
        """False when any will be forgotten at exit."""
        typed = {
            self.accounts.smtp: self.smtp_password,
            self.accounts.imap: self.imap_password,
            _sid_name(self.accounts): self.twilio_sid,
            _token_name(self.accounts): self.twilio_token,
        }
        kept = [secrets.keep(_SERVICE, name, secret) for name, secret in typed.items() if name and secret]
        return all(kept)

    def _twilio_login(self) -> tuple[str, str]:
        from_settings = os.environ.get(SID_SETTING, "").strip(), os.environ.get(TOKEN_SETTING, "").strip()
        if all(from_settings) and not (self.twilio_sid or self.twilio_token):
            return from_settings
        sid = self.twilio_sid or secrets.find(_SERVICE, _sid_name(self.accounts))
        return sid, self.twilio_token or secrets.find(_SERVICE, _token_name(self.accounts))


def forget_secrets(before: Accounts, after: Accounts) -> None:
    """Forgets those of the accounts that are no longer used. It may wait for the keyring."""
    for name in _secret_names(before) - _secret_names(after):
        secrets.forget(_SERVICE, name)


def allow(accounts: Accounts) -> None:
    """Records that this computer's user wants these accounts used, in this operation and in later ones."""
    path = _mark_of(accounts)
    _allowed_this_run.add(path)
    with suppress(OSError):
        make_folder(path.parent)
        path.touch()


def is_allowed(accounts: Accounts) -> bool:
    path = _mark_of(accounts)
    with suppress(OSError):
        return path in _allowed_this_run or path.exists()
    return False


def _mark_of(accounts: Accounts) -> Path:
    return machine.home() / "messages" / derived_id(accounts.sender, accounts.smtp, accounts.imap, accounts.number)


def _kept_password(url: str) -> str:
    """A password is kept under the whole address, so it is never sent to an address that has been changed."""
    if "@" not in url:
        return ""
    return secrets.find(_SERVICE, url)


def _secret_names(accounts: Accounts) -> set[str]:
    return {accounts.smtp, accounts.imap, _sid_name(accounts), _token_name(accounts)} - {""}


def _sid_name(accounts: Accounts) -> str:
    return accounts.number and f"Twilio account SID for {accounts.number}"


def _token_name(accounts: Accounts) -> str:
    return accounts.number and f"Twilio auth token for {accounts.number}"
