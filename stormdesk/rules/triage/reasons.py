"""The short reasons that a chief reads beside a priority."""

from stormdesk.rules.triage.matching import Match
from stormdesk.rules.triage.phrases import Role

_LONGEST_QUOTE = 40  # characters


def reason_for(match: Match) -> str:
    rule = match.rule
    if rule.role is Role.THREAT:
        reason = f"life threat: {quoted(match.quote)}"
    elif rule.role is Role.RAISE:
        reason = f"{name_of(rule.call_type)}: {quoted(match.quote)}"
    elif rule.role is Role.DOUBT:
        reason = f"note says {quoted(match.quote)}"
    else:
        reason = name_of(rule.call_type)
    if match.guess:
        reason += f" ({match.guess})"
    return reason


def name_of(call_type: str) -> str:
    return call_type.replace("-", " ")


def quoted(text: str) -> str:
    """The text on one line and in quotation marks, cut short if it is long."""
    text = " ".join(text.split())
    if len(text) > _LONGEST_QUOTE:
        text = text[: _LONGEST_QUOTE - 1] + "…"
    return f'"{text}"'
