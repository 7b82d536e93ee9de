"""Free words that take back the command that they follow, as in "standdown not yet"."""

import re

from stormdesk.model.errors import Refusal
from stormdesk.model.phrases import brief


def _words(*patterns: str) -> re.Pattern[str]:
    return re.compile("|".join(patterns), re.IGNORECASE)


NOT_YET = _words(r"^\W*(?:no|not|never|negative)\W*$", r"^\W*not (?:yet|now)\b", r"\bnot yet\W*$")
# Of a call, "negative" and "utility not there yet" are outcomes.
NOT_YET_ITSELF = _words(r"^\W*not (?:yet|now)\s*(?:$|[,;.!-])", r"^\W*(?:do not|don['’]?t) (?:close|cancel)\b")
CALLED_OFF = _words(
    NOT_YET.pattern,
    r"^\W*(?:(?:is|was|has been) )?(?:not|do not|don['’]?t|cancel\w*|rescind\w*|revoked|disregard|belay|negative)\b",
    r"^\W*(?:(?:is|was) )?(?:hold|on hold|wait|later|pending|postponed|delayed|denied|refused|called off|in error)\b",
    r"\?\s*$",
)
NOT_OVER = _words(
    CALLED_OFF.pattern,
    r"^\W*(?:no\s*[,;-]|(?:if|when|once|until)\b)",
    r"(?<!no )\bmore (?:victims|patients|casualties) (?:found|reported|coming)",
)
UNANSWERED = _words(
    r"\bno (?:answer|reply|response|pick ?up)\b|\b(?:voice ?mail|unreachable|unanswered|wrong number)\b",
    r"\b(?:not|never|\w+n['’]?t|unable to) (?:answer\w*|reach\w*|pick\w* up|get through)\b",
    r"\b(?:nobody|no one) (?:answer\w*|there|picked up)\b|\bleft (?:a )?(?:message|msg|vm)\b(?! with)",
    r"\b(?:line (?:is |was )?(?:busy|dead)|busy signal|rang out)\b|^\W*(?:busy|vm|no|no contact|not yet)\W*$",
)
_SHUT = r"(?:diver(?:sion|t|ting)|bypass|closed|closure)"
DOOR_LIFTED = _words(
    rf"\b(?:off|no longer|not|no|was|lifted|ended|cancell?ed)(?: (?:on|of|the|its))? {_SHUT}\b",
    rf"\b{_SHUT} (?:(?:is|was|has|has been) )?(?:lifted|over|ended|cancell?ed|cleared)\b",
)
_DOOR_SHUT = _words(rf"(?<!road )\b{_SHUT}\b", r"\bnot (?:open|accepting|taking)\b")


def refuse_if(denial: re.Pattern[str], words: str, what: str) -> None:
    """`what` is what the line would have recorded."""
    if denial.search(words):
        raise Refusal(f'"{brief(words, 40)}" does not say that {what}. If it is so, leave those words out.')


def says_shut(words: str) -> bool:
    return bool(_DOOR_SHUT.search(DOOR_LIFTED.sub("", words)))
