from tests.storage.backup.harm import small_disk, stormdesk  # noqa: F401
