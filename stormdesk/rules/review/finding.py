"""What the rules that draft findings share."""

from datetime import timedelta

from stormdesk.model.calls.call import Call

MOST_EVIDENCE = 8


def call_text(call: Call, noun: str = "Call") -> str:
    """By the policy's call type and with no address, since what was typed may name a person."""
    return f"{noun} {call.number}" + f" ({call.call_type.replace('-', ' ')})" * bool(call.call_type)


def length_text(span: timedelta) -> str:
    """As it would be said: 45 s, 7 min, 2 h 5 min."""
    seconds = int(span.total_seconds())
    if seconds < 60:
        return f"{seconds} s"
    hours, minutes = divmod(seconds // 60, 60)
    if seconds < 600 and seconds % 60:
        return f"{minutes} min {seconds % 60} s"
    return f"{hours:,} h {minutes} min".removeprefix("0 h ").removesuffix(" 0 min")
