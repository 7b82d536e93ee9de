from tests.safety.harm import small_disk, stormdesk  # noqa: F401
