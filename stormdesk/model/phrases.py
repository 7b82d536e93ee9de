"""Small turns of phrase used in messages, on screen and on paper."""

from collections.abc import Sequence

ALARMS = ("first alarm", "working incident", "2nd alarm", "3rd alarm", "4th alarm", "5th alarm", "greater alarm")


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def some(items: Sequence[str], most: int = 5) -> str:
    """The first few of a list, and how many more there are."""
    shown = ", ".join(items[:most])
    return f"{shown} and {len(items) - most:,} more" if len(items) > most else shown


def brief(text: str, most: int = 60) -> str:
    """`text` on one line, cut short if need be. For messages only: the record keeps every word."""
    text = " ".join(text[: most * 4].split())
    return text if len(text) <= most else text[: most - 1] + "…"


def with_detail(words: str, detail: str) -> str:
    return f"{words}: {detail}" if detail else words


def joined(*parts: str) -> str:
    return " · ".join(part for part in parts if part)
