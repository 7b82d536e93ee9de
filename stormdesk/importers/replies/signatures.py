"""Leaving out what surrounds the words of an e-mail: a warning banner, a greeting, a signature and a disclaimer."""

import re

from stormdesk.importers.pages.vocabulary import phrases

_LONGEST_NAME = 5  # words
_FULL_LINE = 55  # characters
_RULE = re.compile(r"\W*[-_=*~]{2,}\W*")
_SIGN_OFF = re.compile(
    r"(?:thanks|thank you|thx|(?:best |kind |warm )?regards|best|sincerely|respectfully|cheers|v/r)[,.!]*", re.I
)
_GREETING = re.compile(r"(?:hi|hello|hey|dear|good (?:morning|afternoon|evening))\b[A-Za-z .]{0,30}[,:!]", re.I)
_BANNER = re.compile(
    r"\W*(?:(?:caution|warning|attention|notice)\W+(?:this|external|e-?mail)|external(?: e-?mail| sender)?\W*$"
    r"|you don.t often get e-?mail|this (?:e-?mail|message) (?:originated|came|is from)|sent (?:from|via|with) )",
    re.IGNORECASE,
)
_PICTURE = re.compile(r"\[(?:cid:|image:)[^\]]{0,200}\]|<(?:mailto:|tel:|https?:)[^>]{0,500}>")
_CONTACT = re.compile(
    r"(?:(?:office|phone|ph|tel|cell|mobile|fax|desk|direct|main|pager|ed|er|e-?mail|[a-z])\W+)*"
    r"(?:\+?1?\W{0,2}(?:\d{3}\W{1,2})?\d{3}\W\d{4}\b|\S+@\S+\.\w+|www\.|https?:|(?:ext|x)\W*\d{3})",
    re.IGNORECASE,
)
_TITLE = re.compile(
    r"\b(?:RN|BSN|MSN|CEN|MD|DO|NP|MBA|EMT|Nurse|Supervisor|Manager|Director|Coordinator|Dispatcher|Sgt|Lt|Capt|Chief"
    r"|Department|Hospital|Medical|Health|Center|Office|Services|Company)\b"
)
_NAME_WORD = re.compile(r"[A-ZÀ-Þ](?:[^\W\d]|['./-])*|of|and|[&/]")
# A line with one of these is kept wherever it is, since people add a thought below their names.
_NEWS = re.compile(
    r"^\W*(?:p\.?s\b|also\b|btw\b|fyi\b|note:|no \w|only\b|if\b|but\b|we(?:'re| are| can| have| need| lost)\b)"
    r"|\bour\b.*\b(?:is|are|has|have)\b|\?\s*$|\b(?:down|broken|offline|flood\w*|trapped|unavailable)\b"
    r"|\b(?:correction|diver[st]\w*|bypass|mayday|evacuat\w+|lockdown|generator|cannot|can't|unable|disregard)\b"
    r"|\b(?:is|are) (?:down|out|full|closed)\b|^\W*(?:full|closed|open|down)\W*$"
    r"|^\W*\d{1,2}\W{1,3}\d{1,2}\W{1,3}\d{1,3}\W*$"
    r"|\b(?:\d{1,2}|no) ?(?:reds?|yellows?|greens?|immediates?|delayed|minors?)\b"
    r"(?!(?: \w+)? (?:st|street|rd|road|ave|avenue|dr|drive|blvd|ln|lane|way|pkwy|ct)\b)"
    r"|\b(?:red|yellow|green|immediate|delayed|minor)\W{0,3}\d",
    re.IGNORECASE,
)


def without_signature(text: str) -> str:
    lines = _without_boilerplate([_PICTURE.sub("", line[:2000]).strip() for line in text.split("\n")[:500]])
    while lines and (_RULE.fullmatch(lines[0]) or (len(lines) > 1 and _is_a_greeting(lines[0]))):
        lines.pop(0)
    signed = next((place for place in range(len(lines)) if _starts_a_signature(lines, place)), len(lines))
    return "\n".join([*lines[:signed], *filter(_NEWS.search, lines[signed:])])


def _is_a_greeting(line: str) -> bool:
    return bool(_GREETING.fullmatch(line)) and not _NEWS.search(line)


def _without_boilerplate(lines: list[str]) -> list[str]:
    """The lines that are not blank. A banner or a disclaimer goes on for as long as its lines are full."""
    kept = []
    goes_on = False
    for line in lines:
        is_wrapped = goes_on and (len(line) >= _FULL_LINE or not any(map(str.isdigit, line)))
        begins = _BANNER.match(line) or phrases("boilerplate").match(line.lstrip(" *_-"))
        is_boilerplate = bool(line and (begins or is_wrapped))
        if len(line) < _FULL_LINE and _NEWS.search(line):
            is_boilerplate = False
        goes_on = is_boilerplate and len(line) >= _FULL_LINE
        if line and not is_boilerplate:
            kept.append(line)
    return kept


def _starts_a_signature(lines: list[str], place: int) -> bool:
    """It starts with a rule or a sign-off, or with a name that has a title or a phone number on or below it."""
    line = lines[place]
    below = lines[place + 1 : place + 2]
    if _NEWS.search(line):
        return False
    if _RULE.fullmatch(line):
        return True
    if _is_a_name(line) and _TITLE.search(line):
        return True
    if place == 0:
        return False
    if _SIGN_OFF.fullmatch(line):
        return True
    if not _is_a_name(line):
        return False
    return any(_CONTACT.match(other) or (_is_a_name(other) and _TITLE.search(other)) for other in below)


def _is_a_name(line: str) -> bool:
    """Such as "Dana Reyes, RN | 555-0142"."""
    name = re.split(r"[,|]| - ", line.lstrip("-~ "), maxsplit=1)[0].strip()
    words = name.split()
    is_shouted = name.isupper() and len(words) > 2
    rest_is_titles = not re.search(r"\b(?!of\b|and\b|ext\b)[a-z]{2,}\b(?![@.]\w)", re.sub(r"\S+@\S+", "", line))
    if not 0 < len(words) <= _LONGEST_NAME or is_shouted or not rest_is_titles:
        return False
    return all(_NAME_WORD.fullmatch(word) for word in words)
