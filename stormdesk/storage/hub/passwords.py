"""A hub's password in the system keyring. With no keyring it lasts until the program ends."""

import sys

from stormdesk.storage.hub.address import Address

_SERVICE = "StormDesk hub"
_ACCOUNT_KEYS = ("user", "host", "hostaddr", "port", "dbname")
_PASSWORD_FILE = r"%APPDATA%\postgresql\pgpass.conf" if sys.platform == "win32" else "~/.pgpass"
NOT_KEPT = (
    f"There is no keyring to keep the password in. To not be asked again, put it in {_PASSWORD_FILE}, a file that "
    "only you may read, as HOST:PORT:DATABASE:ROLE:PASSWORD."
)

_in_memory: dict[str, str] = {}  # by account


def find(address: Address) -> str:
    """The password, or empty. It may wait for the keyring to be unlocked, so never call it on the window's thread."""
    password = _in_memory.get(_account(address))
    if password:
        return password
    try:
        import keyring

        return keyring.get_password(_SERVICE, _account(address)) or ""
    except Exception:  # Each backend fails in its own way, and every failure just means that there is no password.
        return ""


def keep(address: Address) -> bool:
    """Keeps the password that came with the address, if any. False when it will be forgotten at exit."""
    password = address.secrets.get("password")
    if not password:
        return True
    _in_memory[_account(address)] = password
    try:
        import keyring

        keyring.set_password(_SERVICE, _account(address), password)
        return keyring.get_password(_SERVICE, _account(address)) == password
    except Exception:
        return False


def _account(address: Address) -> str:
    """The name that a password is kept under: the URL without its options."""
    return Address({key: value for key, value in address.public.items() if key in _ACCOUNT_KEYS}).url
