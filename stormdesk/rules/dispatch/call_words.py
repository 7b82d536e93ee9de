"""The open calls by the words of their addresses and natures, so that "the tree on Oak" is found without a search."""

import re
from collections.abc import Iterable
from functools import lru_cache

from stormdesk.model.calls.address_words import CARDINALS, DIRECTIONS, SPELLINGS
from stormdesk.model.calls.addresses import LONGEST_ADDRESS
from stormdesk.model.calls.call import Call
from stormdesk.model.calls.street_names import unmarked
from stormdesk.model.operation import Operation
from stormdesk.rules.triage.words import stem

_WORD = re.compile(r"\d+(?:st|nd|rd|th)\b|[^\W\d_]+|\d+")
_ORDINAL = re.compile(r"(\d+)(?:st|nd|rd|th)")
_TOWN = re.compile(r",[^,\d&/]*$")


@lru_cache(maxsize=20_000)
def standard_words(text: str) -> tuple[str, ...]:
    """The words of a text, each in one spelling: "Fifth Avenue" is "5th ave", and "trees" is "tree"."""
    return tuple(map(_standard, _WORD.findall(unmarked(text[:LONGEST_ADDRESS]))))


@lru_cache(maxsize=20_000)
def _standard(word: str) -> str:
    ordinal = _ORDINAL.fullmatch(word)
    if ordinal:
        return ordinal[1].lstrip("0") + "th"  # so that 5th St is not taken for house number 5
    if word.isdigit():
        return word.lstrip("0")
    spelling = DIRECTIONS.get(word) or SPELLINGS.get(word) or stem(word)
    if spelling.isdigit() and word not in CARDINALS:
        return spelling + "th"
    return spelling


def address_words(call: Call) -> tuple[str, ...]:
    """The words of a call's address and place name. A town is left out, since it names no one call."""
    return standard_words(_TOWN.sub("", call.address)) + standard_words(call.place)


class CallWords:
    """An index of the ids of the open calls."""

    def __init__(self, op: Operation) -> None:
        self._op = op
        self.by_address: dict[str, set[str]] = {}
        self.by_nature: dict[str, set[str]] = {}
        self.by_type: dict[str, set[str]] = {}
        self._indexed: dict[str, Call] = {}
        self.update(op.calls)

    def update(self, call_ids: Iterable[str]) -> None:
        """Index again the calls that have changed."""
        for call_id in call_ids:
            before = self._indexed.pop(call_id, None)
            if before:
                for ids in self._sets_of(before):
                    ids.discard(call_id)
            call = self._op.calls.get(call_id)
            if call and call.open:
                self._indexed[call_id] = call
                for ids in self._sets_of(call):
                    ids.add(call_id)

    def _sets_of(self, call: Call) -> list[set[str]]:
        sets = [self.by_address.setdefault(word, set()) for word in address_words(call)]
        sets.append(self.by_type.setdefault(call.call_type, set()))
        return sets + [self.by_nature.setdefault(word, set()) for word in standard_words(call.nature)]
