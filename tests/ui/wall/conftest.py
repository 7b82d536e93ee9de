from tests.keyrings import no_keyring  # noqa: F401
from tests.storage.hub.kit import hub, no_secrets, relay, server, stormdesk  # noqa: F401
