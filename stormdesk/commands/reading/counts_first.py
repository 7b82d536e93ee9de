"""A count of the trapped or the missing that is typed number first, as in "6 trapped"."""

import re

from msgspec.structs import replace

from stormdesk.commands.reading.grammar import parse
from stormdesk.commands.reading.readings import Interpretation, Reading
from stormdesk.model.errors import Refusal
from stormdesk.model.operation import Operation

_COUNT_FIRST = (
    r"(?i)\s*(?P<when>\[[^\]]*\]\s*)?(?P<number>[0-9]{1,4})\s+"
    r"(?:(?:people|persons?|patients?|victims?|passengers?|pts?)\s+|(?P<category>immediate|delayed|minor)\s+)?"
    r"(?:(?:are|is|still|now)\s+)*(?P<word>trapped|missing)[\s.!]*"
)


def with_count_offered(text: str, read: Interpretation, op: Operation) -> Interpretation:
    """While an incident runs, the count is the first choice. It is only offered, since the number may be a call's."""
    if all(incident.stood_down for incident in op.incidents.values()):
        return read
    found = re.fullmatch(_COUNT_FIRST, text)
    if found is None:
        return read
    count = f"{found['word'].lower()} {found['number']} {found['category'] or ''}".strip()
    try:
        request = parse(f"{found['when'] or ''}{count}", op)
    except Refusal:
        return read
    offer = Reading((request,), f"Incident's total: {count}")
    doubt = Refusal(f"If that is the incident's total, write: {count}")
    return replace(read, readings=(offer, *read.readings), doubt=doubt, free=True)
