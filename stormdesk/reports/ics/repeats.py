"""Words that went to many parties, printed once and then referred to."""

import re
from collections.abc import Hashable

from msgspec import Struct

from stormdesk.reports.document import Text, quiet

_WORTH_REFERRING_TO = 60  # letters; anything shorter is quicker to read again than to look up
_WORDS_QUOTED = 4  # to show where the shared part ends


class _Opening(Struct):
    """Some first sentences that have been printed, and each sentence that has followed them."""

    first_in: str  # the message that they were first printed for
    whole_in: str = ""  # the first message that had no more than them
    next: dict[str, "_Opening"] = {}


class Repeats:
    """The words that the log has printed so far."""

    def __init__(self) -> None:
        self._by_news: dict[Hashable, _Opening] = {}

    def told(self, words: str, news: Hashable, name: str) -> list[Text]:
        """What to print for the words. `name` is how a later message with the same `news` may refer to this one."""
        sentences = re.split(r"(?<=[.!?])\s+", words.strip())
        opening = self._by_news.setdefault(news, _Opening(""))
        shared = 0
        while shared < len(sentences) and sentences[shared] in opening.next:
            opening = opening.next[sentences[shared]]
            shared += 1
        texts = _abridged(words, sentences, shared, opening)
        for sentence in sentences[shared:]:
            opening = opening.next.setdefault(sentence, _Opening(name))
        opening.whole_in = opening.whole_in or name
        return texts


def quoted(words: str) -> Text:
    return Text(f"“{words.strip()}”")


def _abridged(words: str, sentences: list[str], shared: int, opening: _Opening) -> list[Text]:
    start = " ".join(sentences[:shared])
    rest = " ".join(sentences[shared:])
    if len(start) < _WORTH_REFERRING_TO:
        return [quoted(words)]
    if not rest and opening.whole_in:
        return [quiet(f"The same words as {opening.whole_in}.")]
    last_words = " ".join(start.split()[-_WORDS_QUOTED:])
    reference = f"As {opening.first_in}, through “{last_words}”"
    if not rest:
        return [quiet(reference)]
    return [quiet(f"{reference} Then:"), quoted(rest)]
