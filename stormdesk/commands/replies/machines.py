"""Telling what a phone or a mail server wrote by itself from what a person wrote."""

import re

_AUTOMATIC = re.compile(
    r"auto(?:matic|mated)?[ -]?(?:reply|response|responder|message)|out of (?:the )?office|\booo\b"
    r"|(?:i am|i'?m|i will be|i'?ll be) (?:currently )?(?:away|on (?:vacation|leave|holiday|pto)|out until)"
    r"|on (?:annual|maternity|parental|medical) leave|limited access to (?:my )?e-?mail"
    r"|(?:i am|i'?m) driving\b.{0,80}(?:focus|disturb|get back|see your|reply|respond|can'?t text)|^i'?m driving\W*$"
    r"|driving,? can'?t text|sent from my (?:car|vehicle)|do not disturb|not receiving notifications"
    r"|(?:not|isn'?t) (?:\w+ )?monitored|unmonitored|do not reply|no longer (?:with|employed|works?)\b"
    r"|(?:cannot|can'?t|unable to|does not|doesn'?t) (?:receive|accept) (?:text|sms|messages)|\blandline\b"
    r"|message blocking is active|^free msg|invalid (?:destination )?number|number is not in service"
    r"|(?:ticket|case|request) (?:#? ?\w+ )?has been (?:created|opened|received|logged)"
    r"|thank you for contacting|will (?:respond|reply|get back to you) (?:as soon as|within|shortly|upon)"
    r"|msg ?(?:&|and) ?data rates|configure your number'?s sms url",
    re.IGNORECASE | re.DOTALL,
)
_REACTION = re.compile(
    r"""\W*(?:(?:liked|loved|laughed[ ]at|emphasi[sz]ed|disliked|questioned|removed[ ]an?[ ].{1,20}[ ]from
    |reacted[ ].{1,20}[ ](?:to|with)|(?<=[^\w\s])\W*to)\W*?(?:["“].*|an[ ](?:image|attachment)\W*)
    |.{1,60}[ ]reacted[ ](?:to[ ]your[ ]message|via[ ]gmail).*)""",
    re.IGNORECASE | re.VERBOSE | re.DOTALL,
)
# The carriers' own keywords, which count only as the whole of a text.
_STOP = ("stop", "stopall", "stop all", "unsubscribe", "cancel", "end", "quit", "revoke", "optout", "opt out")
_START = ("start", "unstop")


def is_automatic(words: str) -> bool:
    return bool(_AUTOMATIC.search(words[:2000].replace("’", "'")))


def is_reaction(words: str) -> bool:
    """Whether it is a phone's way of saying that a message was tapped, as in: Liked "Mass casualty incident"."""
    return bool(_REACTION.fullmatch(words[:2000].strip()))


def opts_out(words: str) -> bool:
    return words.strip(" .!\n").casefold() in _STOP


def opts_in(words: str) -> bool:
    return words.strip(" .!\n").casefold() in _START
