from tests.keyrings import no_keyring  # noqa: F401
from tests.storage.hub.kit import laptop, no_secrets, stormdesk  # noqa: F401
