from tests.storage.hub.kit import follow, hub, laptop, no_secrets, relay, ring, server, stormdesk  # noqa: F401
