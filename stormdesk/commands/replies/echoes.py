"""Taking our own message out of a reply that quotes it with no marks, since its example would pass for an answer."""

import re
from collections.abc import Iterable
from itertools import groupby

_WORD = re.compile(r"\w+")
_RUN = 4  # words in a row that must match
_FEWEST_WORDS = 6  # that are not figures; an answer may well repeat fewer


def without_echo(reply: str, sent: Iterable[str]) -> str:
    ours = {run for text in sent for run in _runs(_WORD.findall(text.casefold()))}
    words = list(_WORD.finditer(reply))
    echoed: set[int] = set()
    for start, run in enumerate(_runs([word[0].casefold() for word in words])):
        if run in ours:
            echoed.update(range(start, start + _RUN))
    kept = []
    position = 0
    for is_echo, places in groupby(range(len(words)), key=echoed.__contains__):
        stretch = [words[place] for place in places]
        if is_echo and sum(not word[0].isdigit() for word in stretch) >= _FEWEST_WORDS:
            kept.append(reply[position : stretch[0].start()].rstrip(' >"“['))
            position = stretch[-1].end()
            position += len(reply[position:]) - len(reply[position:].lstrip('.?!:)]"”'))
    kept.append(reply[position:])
    return "\n".join(part.strip() for part in kept if part.strip())


def _runs(words: list[str]) -> list[tuple[str, ...]]:
    return [tuple(words[start : start + _RUN]) for start in range(len(words) - _RUN + 1)]
