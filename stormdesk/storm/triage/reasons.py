"""The short reasons that a chief reads beside a priority."""

from stormdesk.storm.triage.phrases import Role
from stormdesk.storm.triage.sifting import Finding

_LONGEST_QUOTE = 40


def reason_for(finding: Finding) -> str:
    name, quote = name_of(finding.rule.call_type), quoted(finding.quote)
    reasons = {Role.THREAT: f"life threat: {quote}", Role.RAISE: f"{name}: {quote}", Role.DOUBT: f"note says {quote}"}
    reason = reasons.get(finding.rule.role, name)
    return f"{reason} ({finding.guess})" if finding.guess else reason


def name_of(call_type: str) -> str:
    return call_type.replace("-", " ")


def quoted(text: str) -> str:
    text = " ".join(text.split())
    return f'"{text}"' if len(text) <= _LONGEST_QUOTE else f'"{text[: _LONGEST_QUOTE - 1]}…"'
