"""The one form in which a message's address is stored and compared."""

from functools import lru_cache

from stormdesk.model.messages.facts import EMAIL, TEXT
from stormdesk.model.region.reach import is_email, textable


def usable_addresses(email: str, mobile: str) -> dict[str, str]:
    """Those of somebody's addresses that a message can go to, by channel."""
    addresses = {TEXT: normal_address(TEXT, mobile), EMAIL: normal_address(EMAIL, email)}
    return {channel: address for channel, address in addresses.items() if address}


@lru_cache(maxsize=1024)  # The Alert button asks every second, and reading a number is slow.
def normal_address(channel: str, text: str) -> str:
    """An e-mail address in lower case, or a number as +15555550100. Empty unless the text is exactly one address."""
    text = text.strip()
    if not text:
        return ""
    if channel != EMAIL:
        return textable(text)
    if is_email(text):
        return text.lower()
    return ""
