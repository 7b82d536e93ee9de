"""Twilio's error codes, in plain words."""

from stormdesk.channels.security import quoted

OPTED_OUT = 21610

_OURS = (21212, 21408, 21606, 21608, 21617, 21659, 21660, 30001, 30002, 30032, 30034, 30036)
_NOT_A_NUMBER = "That is not a working phone number"
_NOT_OUR_NUMBER = "Our own number is not one that this Twilio account can text from"
_WORDS = {
    21211: _NOT_A_NUMBER,
    21212: _NOT_OUR_NUMBER,
    21408: "This Twilio account may not text that country",
    21606: _NOT_OUR_NUMBER,
    21608: "This Twilio account is a trial, and texts only the numbers that it has verified",
    OPTED_OUT: "They replied STOP, and get no texts from us until they reply START",
    21612: "No carrier can reach that number",
    21614: "That number cannot take texts",
    21617: "It is too long for a text",
    21659: _NOT_OUR_NUMBER,
    21660: _NOT_OUR_NUMBER,
    30001: "It waited too long in Twilio's queue",
    30002: "The Twilio account is suspended",
    30003: "The phone is off or out of reach",
    30004: "That number blocks our texts",
    30005: _NOT_A_NUMBER,
    30006: "That is a landline, or its carrier cannot be reached",
    30007: "The carrier filtered it out as spam",
    30008: "The carrier did not deliver it, and gave no reason",
    30032: "Our toll-free number is not yet verified with Twilio, so the carriers block all our texts",
    30034: "Our number is not registered with Twilio for A2P 10DLC, so the carriers block all our texts",
    30036: "It went stale in Twilio's queue",
}


def is_our_fault(why: str) -> bool:
    """Whether words from `in_plain_words` blame our own number or account, and so say nothing of the recipient's."""
    return why.endswith(tuple(f"(Twilio error {code})." for code in _OURS))


def in_plain_words(code: int | None, twilios_own: str | None) -> str:
    words = _WORDS.get(code or 0) or quoted(twilios_own or "", ()) or "It was not delivered"
    if code:
        return f"{words} (Twilio error {code})."
    return f"{words}."
