"""A hub's password in the system keyring. With no keyring it lasts until the program ends."""

import sys

from stormdesk.storage.hub.address import Address

_SERVICE = "StormDesk hub"
_for_now: dict[str, str] = {}
_PASSWORD_FILE = r"%APPDATA%\postgresql\pgpass.conf" if sys.platform == "win32" else "~/.pgpass"
NOT_KEPT = (
    f"There is no keyring to keep the password in. To not be asked again, put it in {_PASSWORD_FILE}, a file that "
    "only you may read, as HOST:PORT:DATABASE:ROLE:PASSWORD."
)


def find(address: Address) -> str:
    """May wait for a person to unlock the keyring, so never call it on the window's thread."""
    if password := _for_now.get(_account(address)):
        return password
    try:
        import keyring

        return keyring.get_password(_SERVICE, _account(address)) or ""
    except Exception:  # each backend fails in its own way, and none of them matters more than having no password
        return ""


def keep(address: Address) -> bool:
    """Keep the password that came with the address, if any. False when it will be forgotten at exit."""
    if not (password := address.secrets.get("password")):
        return True
    _for_now[_account(address)] = password
    try:
        import keyring

        keyring.set_password(_SERVICE, _account(address), password)
        return keyring.get_password(_SERVICE, _account(address)) == password
    except Exception:
        return False


def _account(address: Address) -> str:
    return Address({k: v for k, v in address.public.items() if k in ("user", "host", "hostaddr", "port", "dbname")}).url
