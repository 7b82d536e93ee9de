"""Patterns for free words that take back the command that they follow, as in "standdown not yet"."""

import re

from stormdesk.model.errors import Refusal
from stormdesk.model.phrases import brief


def _any_of(*patterns: str) -> str:
    return "|".join(patterns)


NOT_YET = _any_of(r"^\W*(?:no|not|never|negative)\W*$", r"^\W*not (?:yet|now)\b", r"\bnot yet\W*$")
# Narrower than NOT_YET, because "negative" and "utility not there yet" are outcomes of a call.
CALL_NOT_OVER = _any_of(r"^\W*not (?:yet|now)\s*(?:$|[,;.!-])", r"^\W*(?:do not|don['’]?t) (?:close|cancel)\b")
CALLED_OFF = _any_of(
    NOT_YET,
    r"^\W*(?:(?:is|was|has been) )?(?:not|do not|don['’]?t|cancel\w*|rescind\w*|revoked|disregard|belay|negative)\b",
    r"^\W*(?:(?:is|was) )?(?:hold|on hold|wait|later|pending|postponed|delayed|denied|refused|called off|in error)\b",
    r"\?\s*$",
)
INCIDENT_NOT_OVER = _any_of(
    CALLED_OFF,
    r"^\W*(?:no\s*[,;-]|(?:if|when|once|until)\b)",
    r"(?<!no )\bmore (?:victims|patients|casualties) (?:found|reported|coming)",
)
_UNANSWERED = _any_of(
    r"\bno (?:answer|reply|response|pick ?up)\b|\b(?:voice ?mail|unreachable|unanswered|wrong number)\b",
    r"\b(?:not|never|\w+n['’]?t|unable to) (?:answer\w*|reach\w*|pick\w* up|get through)\b",
    r"\b(?:nobody|no one) (?:answer\w*|there|picked up)\b|\bleft (?:a )?(?:message|msg|vm)\b(?! with)",
    r"\b(?:line (?:is |was )?(?:busy|dead)|busy signal|rang out)\b|^\W*(?:busy|vm|no|no contact|not yet)\W*$",
)
_CLOSURE = r"(?:diver(?:sion|t|ting)|bypass|closed|closure)"
_CLOSURE_LIFTED = _any_of(
    rf"\b(?:off|no longer|not|no|was|lifted|ended|cancell?ed)(?: (?:on|of|the|its))? {_CLOSURE}\b",
    rf"\b{_CLOSURE} (?:(?:is|was|has|has been) )?(?:lifted|over|ended|cancell?ed|cleared)\b",
)
_TURNS_PATIENTS_AWAY = _any_of(rf"(?<!road )\b{_CLOSURE}\b", r"\bnot (?:open|accepting|taking)\b")


def refuse_if(denial: str, words: str, what: str) -> None:
    """Refuse if the words have the denial in them. `what` is what the line would have recorded."""
    if words and re.search(denial, words, re.IGNORECASE):
        raise Refusal(f'"{brief(words, 40)}" does not say that {what}. If it is so, leave those words out.')


def says_unanswered(words: str) -> bool:
    """Whether the words say that a phone call reached nobody."""
    return bool(re.search(_UNANSWERED, words, re.IGNORECASE))


def says_hospital_closed(words: str) -> bool:
    """Whether the words say that a hospital is closed or on diversion."""
    rest = re.sub(_CLOSURE_LIFTED, "", words, flags=re.IGNORECASE)
    return bool(re.search(_TURNS_PATIENTS_AWAY, rest, re.IGNORECASE))


def says_only_diversion_lifted(words: str) -> bool:
    return bool(re.fullmatch(_CLOSURE_LIFTED, words, re.IGNORECASE))
