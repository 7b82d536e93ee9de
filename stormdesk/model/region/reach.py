"""The e-mail addresses and mobile numbers that messages go to. Each names exactly one recipient, on one line."""

import re

from stormdesk.model.errors import Refusal
from stormdesk.model.phrases import brief

_LONGEST_EMAIL = 254
_LONGEST_MOBILE = 30
_ATOM = r"[A-Za-z0-9!#$&'*+/=?^_`{|}~-]+"
_HOST = r"[A-Za-z0-9](?:[A-Za-z0-9-]*[A-Za-z0-9])?"
_EMAIL = rf"{_ATOM}(?:\.{_ATOM})*@{_HOST}(?:\.{_HOST})+"
_MOBILE = r"\(?\+?[0-9 ().\-–]+"  # letters would be an extension or a second number


def is_email(text: str) -> bool:
    """Whether the text is one bare address, with no name, space or line break."""
    return len(text) <= _LONGEST_EMAIL and bool(re.fullmatch(_EMAIL, text))


def textable(mobile: str) -> str:
    """The number as a text service takes it, such as +18155550101. Empty unless it is one whole number."""
    if len(mobile) > _LONGEST_MOBILE or not re.fullmatch(_MOBILE, mobile):
        return ""
    import phonenumbers

    try:
        number = phonenumbers.parse(mobile, "US")
    except phonenumbers.NumberParseException:
        return ""
    if phonenumbers.is_possible_number_with_reason(number) != phonenumbers.ValidationResult.IS_POSSIBLE:
        return ""
    return phonenumbers.format_number(number, phonenumbers.PhoneNumberFormat.E164)


def checked_email(text: str) -> str:
    if text and not is_email(text):
        raise Refusal(f'E-mail is one address, such as desk@example.org, or blank; not "{brief(text, 40)}".')
    return text


def checked_mobile(text: str) -> str:
    if text and not textable(text):
        raise Refusal(f'Mobile is one whole number with its area code, or blank; not "{brief(text, 40)}".')
    return text
