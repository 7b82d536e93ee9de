"""The one form in which a message's address is stored and compared."""

from stormdesk.model.messages.facts import EMAIL
from stormdesk.model.region.reach import is_email, textable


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
