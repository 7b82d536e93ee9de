"""Finding a call taker's script, or a list of earlier calls, which has natures and labels that are not the call's."""

import re

from stormdesk.importers.pages.locations import find_location
from stormdesk.importers.pages.natures import Natures
from stormdesk.importers.pages.vocabulary import NATURE_FIELDS, field_of, phrases

_MOST_FIELDS = 60  # that are searched, before the script
_LABEL = re.compile(r"[A-Za-z]+(?= ?[:=])")


def script_in(text: str, natures: Natures) -> tuple[int, int]:
    """Where it starts and ends. There is none unless the page has said what and where before it."""
    marker = phrases("scripts").search(text)
    if marker is None or not _tells_of_a_call(text[: marker.start()], natures):
        return 0, 0
    opening = re.search(r"[\[(][A-Za-z ]{0,20}$", text[max(marker.start() - 21, 0) : marker.start()])
    start = marker.start() - len(opening[0]) if opening else marker.start()
    end = re.search(r"\n\n|[;|]|$", text[marker.end() :])
    return start, marker.end() + (end.start() if end else 0)


def _tells_of_a_call(head: str, natures: Natures) -> bool:
    fields = [field.strip() for field in re.split(r"[\n;|*~:]| / | - ", head)[:_MOST_FIELDS]]
    has_where = any(find_location(field, natures, is_a_field=True) for field in fields)
    has_a_label = any(field_of(label) in NATURE_FIELDS[:3] for label in _LABEL.findall(head))
    has_news = bool(phrases("updates", "cancellations", "closings").search(head))
    return has_news or (has_where and (has_a_label or not _LABEL.search(head) or any(map(natures.likelihood, fields))))
