"""A hub's password in the system keyring. With no keyring it lasts until the program ends."""

import sys

from stormdesk.storage.hub.address import Address
from stormdesk.system import secrets

_SERVICE = "StormDesk hub"
_ACCOUNT_KEYS = ("user", "host", "hostaddr", "port", "dbname")
_PASSWORD_FILE = r"%APPDATA%\postgresql\pgpass.conf" if sys.platform == "win32" else "~/.pgpass"
NOT_KEPT = (
    f"There is no keyring to keep the password in. To not be asked again, put it in {_PASSWORD_FILE}, a file that "
    "only you may read, as HOST:PORT:DATABASE:ROLE:PASSWORD."
)


def find(address: Address) -> str:
    """The password, or empty. It may wait for the keyring to be unlocked, so never call it on the window's thread."""
    return secrets.find(_SERVICE, _account(address))


def keep(address: Address) -> bool:
    """Keeps the password that came with the address, if any. False when it will be forgotten at exit."""
    password = address.secrets.get("password")
    if not password:
        return True
    return secrets.keep(_SERVICE, _account(address), password)


def _account(address: Address) -> str:
    """The name that a password is kept under: the URL without its options."""
    return Address({key: value for key, value in address.public.items() if key in _ACCOUNT_KEYS}).url
