from tests.hub.kit import hub, laptop, no_secrets, relay, ring, server, stormdesk  # noqa: F401
