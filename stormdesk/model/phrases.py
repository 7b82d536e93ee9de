"""Small turns of phrase used in messages, on screen and on paper."""

from collections.abc import Sequence

ALARMS = ("first alarm", "working incident", "2nd alarm", "3rd alarm", "4th alarm", "5th alarm", "greater alarm")

BETWEEN_PARTS = " · "
BETWEEN_STEPS = "  |  "  # in the message of an action that has several

# The stored statuses and stages that are not said as they are stored.
STAGE_WORDS = {
    "enroute": "en route",
    "onscene": "on scene",
    "oos": "out of service",
    "cleared": "clear",
    "cancelled": "canceled",
}


def spoken(stage: str) -> str:
    """The status of a unit or a request, or an assignment's stage, as it is said on the radio."""
    return STAGE_WORDS.get(stage, str(stage))


def counted(number: int, noun: str) -> str:
    """Such as "1 call" or "1,200 calls"."""
    if number == 1:
        return f"1 {noun}"
    return f"{number:,} {noun}s"


def some(items: Sequence[str], most: int = 5) -> str:
    """The first few of a list, and how many more there are."""
    shown = ", ".join(items[:most])
    if len(items) > most:
        return f"{shown} and {len(items) - most:,} more"
    return shown


def brief(text: str, most: int = 60) -> str:
    """`text` on one line, cut short if need be. For messages only: the record keeps every word."""
    start = text[: most * 4]  # a very long text is not worth tidying whole
    line = " ".join(start.split())
    if len(line) > most:
        return line[: most - 1] + "…"
    return line


def with_detail(words: str, detail: str) -> str:
    return f"{words}: {detail}" if detail else words


def clause(opening: str, detail: str) -> str:
    """An optional part of a sentence: the opening and the detail, or nothing if there is no detail."""
    return opening + detail if detail else ""


def joined(*parts: str) -> str:
    """The parts that are not empty, with dots between them."""
    return BETWEEN_PARTS.join(part for part in parts if part)


def what_and_where(*parts: str) -> str:
    """The parts that are not empty, as in "tree down at 12 Oak St"."""
    return " at ".join(part for part in parts if part)
