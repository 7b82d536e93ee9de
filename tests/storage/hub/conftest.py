from tests.storage.hub.kit import stormdesk  # noqa: F401
