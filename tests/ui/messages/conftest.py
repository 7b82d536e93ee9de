from tests.keyrings import no_keyring, ring  # noqa: F401
