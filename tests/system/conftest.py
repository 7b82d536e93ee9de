from tests.storage.backup.harm import stormdesk  # noqa: F401
