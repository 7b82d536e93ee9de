"""The short reasons that a chief reads beside a priority."""

from stormdesk.rules.triage.matching import Match
from stormdesk.rules.triage.phrases import Role

_LONGEST_QUOTE = 40


def reason_for(match: Match) -> str:
    name, quote = name_of(match.rule.call_type), quoted(match.quote)
    reasons = {Role.THREAT: f"life threat: {quote}", Role.RAISE: f"{name}: {quote}", Role.DOUBT: f"note says {quote}"}
    reason = reasons.get(match.rule.role, name)
    return f"{reason} ({match.guess})" if match.guess else reason


def name_of(call_type: str) -> str:
    return call_type.replace("-", " ")


def quoted(text: str) -> str:
    text = " ".join(text.split())
    return f'"{text}"' if len(text) <= _LONGEST_QUOTE else f'"{text[: _LONGEST_QUOTE - 1]}…"'
