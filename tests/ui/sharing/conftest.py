from tests.keyrings import no_keyring, ring  # noqa: F401
from tests.storage.hub.kit import follow, hub, laptop, no_secrets, relay, server, stormdesk  # noqa: F401
