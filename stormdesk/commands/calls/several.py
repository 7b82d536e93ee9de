"""What the commands for several calls share: reading their numbers, and naming any that is grave."""

import re
from collections.abc import Iterable
from itertools import takewhile

from stormdesk.commands.calls.wording import call_numbers, number_and_status
from stormdesk.commands.context import Context
from stormdesk.commands.reading.arguments import find_call
from stormdesk.model.calls.call import Call
from stormdesk.model.phrases import brief, some
from stormdesk.rules.dispatch.sweeps import reason_for_care

_NUMBER = r"#?\d+[a-z]?\b"
_NEXT_NUMBER = rf"(?:\s*[,&]\s*|\s+)(?:and\s+)?{_NUMBER}"
ANY_LIST = rf"{_NUMBER}(?:{_NEXT_NUMBER})++,?"
# Free text may begin with a number, so words can follow a list only where it is plain that the list has ended.
ENDED_LIST = "|".join(
    (
        rf"{ANY_LIST}(?=\s*(?:;|$))",  # before a semicolon or the end of the line
        rf"{_NUMBER}(?:\s*,\s*{_NUMBER})*+,?\s+(?:and|&)\s+{_NUMBER}",  # 1, 2 and 3
        rf"{_NUMBER}(?:,{_NUMBER})++",  # 1,2
        rf"{_NUMBER}(?:\s*,\s*{_NUMBER}){{2,}}+",  # 1, 2, 3
    )
)
_MOST_DESCRIBED = 4


def numbers_in(calls: str) -> list[str]:
    return [word for word in re.split(r"[\s,&]+", calls) if word.casefold() not in ("", "and")] or [calls]


def find_calls(ctx: Context, numbers: Iterable[str]) -> list[Call]:
    """Each call once, in the order named."""
    found = [find_call(number, ctx.op) for number in numbers]
    return list({call.id: call for call in found}.values())


def what_is_done(ctx: Context, calls: list[Call], done: str) -> list[str]:
    """The start of a message. Its warning comes before any long list, so that a narrow line still shows it."""
    noun = "Calls" if len(calls) > 1 else "Call"
    return [f"{noun} {call_numbers(calls, 12)} {done}", _warning_of_grave_calls(ctx, calls)]


def _warning_of_grave_calls(ctx: Context, calls: list[Call]) -> str:
    """Every one is named. The first few are described too."""
    grave = sorted(filter(reason_for_care, calls), key=lambda call: call.priority.order)
    if not grave:
        return ""
    named = [f"{call.number} {brief(call.nature, 24)} ({reason_for_care(call)})" for call in grave[:_MOST_DESCRIBED]]
    named += [f"{call.number} ({reason_for_care(call)})" for call in grave[_MOST_DESCRIBED:]]
    return ctx.warn(f"INCLUDING {'; '.join(named)}", duty=None)


def passed_over(calls: list[Call]) -> str:
    if not calls:
        return ""
    return f"already ended: {some([number_and_status(call) for call in calls])}"


def calls_left_in(ctx: Context, text: str, fewest: int = 2) -> list[Call]:
    """The open calls whose numbers begin free text. In "close 17 18 20 no hazard", 18 and 20 could be either."""
    words = text[:200].replace(",", " ").split()
    numbers = list(takewhile(lambda word: word[0].isdigit(), words))
    if len(numbers) < fewest:
        return []
    calls = [call for number in numbers for call in ctx.op.numbered(number)]
    return [call for call in calls if call.open]
