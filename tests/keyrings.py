"""Keyrings for tests, so that the developer's own is never touched."""

import keyring
import keyring.backend
import keyring.backends.fail
import pytest

from stormdesk.system import secrets


@pytest.fixture(autouse=True)
def no_keyring(monkeypatch):
    monkeypatch.setenv("PYTHON_KEYRING_BACKEND", "keyring.backends.fail.Keyring")
    monkeypatch.setattr(secrets, "_in_memory", {})
    keyring.set_keyring(keyring.backends.fail.Keyring())


@pytest.fixture
def ring(no_keyring):
    """What is in a keyring that works."""
    kept = {}

    class Ring(keyring.backend.KeyringBackend):
        priority = 1

        def get_password(self, service, username):
            return kept.get(username)

        def set_password(self, service, username, password):
            kept[username] = password

        def delete_password(self, service, username):
            del kept[username]

    keyring.set_keyring(Ring())
    return kept


def forget_at_exit():
    secrets._in_memory.clear()
