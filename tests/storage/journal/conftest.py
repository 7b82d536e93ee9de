from tests.storage.hub.kit import laptop, no_secrets, stormdesk  # noqa: F401
