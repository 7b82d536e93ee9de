"""Secrets in the system keyring. With no keyring, they last until the program ends.

The keyring may wait to be unlocked, so never use it on the window's thread.
"""

from contextlib import suppress

_in_memory: dict[tuple[str, str], str] = {}  # by service and account


def find(service: str, account: str) -> str:
    """The secret, or empty."""
    secret = _in_memory.get((service, account))
    if secret:
        return secret
    try:
        import keyring

        return keyring.get_password(service, account) or ""
    except Exception:  # Each backend fails in its own way, and every failure just means that there is no secret.
        return ""


def forget(service: str, account: str) -> None:
    _in_memory.pop((service, account), None)
    with suppress(Exception):  # There may be no keyring, or nothing in it.
        import keyring

        keyring.delete_password(service, account)


def keep(service: str, account: str, secret: str) -> bool:
    """False when it will be forgotten at exit."""
    _in_memory[service, account] = secret
    try:
        import keyring

        keyring.set_password(service, account, secret)
        return keyring.get_password(service, account) == secret
    except Exception:
        return False
