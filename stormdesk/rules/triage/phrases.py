"""Phrases in a tree, and the search for all of them in one pass over a text."""

import re
from collections.abc import Sequence
from enum import IntEnum, auto
from typing import NamedTuple

from stormdesk.model.calls.priority import Priority
from stormdesk.model.policy.vocabulary import Phrases, TriagePolicy, group_of
from stormdesk.rules.triage.words import Splitter, stem, unaccented

LONGEST_PHRASE = 12  # words; also keeps a group that names itself from running on

_WHOLE = re.compile(r"(\{[^{}]*\}|[^\W_]+\*)")  # a group, or the beginning of a word

Starts = list[list[tuple[str, int]]]  # for each word, what begins there and the index of the word after it


class Role(IntEnum):
    """What a phrase does."""

    TYPE = auto()
    NATURE_TYPE = auto()
    HINT = auto()
    RAISE = auto()
    THREAT = auto()
    DOUBT = auto()
    SIGN = auto()
    HARMLESS = auto()
    ORDINARY = auto()
    LOOKALIKE = auto()
    FINDING = auto()
    LAST_FINDING = auto()  # only at the end of a clause
    NO_FINDING = auto()
    TOTAL = auto()  # of victims
    PART = auto()
    LISTED = auto()  # in one of the procedures' own lists


TYPES = (Role.TYPE, Role.NATURE_TYPE)
RANKING = (*TYPES, Role.RAISE, Role.THREAT, Role.DOUBT)
FINDINGS = (Role.FINDING, Role.LAST_FINDING, Role.NO_FINDING)
COUNTS = (Role.TOTAL, Role.PART)


class PhraseMeaning(NamedTuple):
    """What a phrase means."""

    role: Role
    call_type: str = ""
    priority: Priority = Priority.UNTRIAGED
    heading: str = ""  # of its threat or list; or the finding that it shows


class Node:
    """The end of one run of words, and what it means."""

    __slots__ = ("following", "groups", "is_part", "joined", "rules", "scattered")

    def __init__(self) -> None:
        self.following: dict[str, Node] = {}
        self.groups: tuple[str, ...] = ()
        self.rules: tuple[PhraseMeaning, ...] = ()
        self.joined: tuple[tuple[PhraseMeaning, tuple[Node, ...]], ...] = ()  # "this + those" rules that begin here
        self.scattered: tuple[tuple[PhraseMeaning, tuple[Node, ...]], ...] = ()  # and "this ++ those" rules
        self.is_part = False


class Span(NamedTuple):
    """Where a phrase stands, in words."""

    node: Node
    start: int
    end: int

    @property
    def size(self) -> int:
        return self.end - self.start


class PhraseTree:
    """Any phrases, read as a call's words are."""

    def __init__(self, splitter: Splitter) -> None:
        self._splitter = splitter
        self._root = Node()
        self.stem_of: dict[str, str] = {}  # every word in it

    def find(self, starts: Starts, joined: Sequence[bool]) -> list[Span]:
        """Every phrase in a text, given whether each word runs on from the last. Groups found are added to `starts`."""
        spans: list[Span] = []
        # Last word first, so that the groups later in a phrase are known when its beginning is reached.
        for start in reversed(range(len(starts))):
            here = starts[start]
            limit = min(len(starts), start + LONGEST_PHRASE)
            paths = [(node, end) for symbol, end in here if (node := self._root.following.get(symbol))]
            for node, end in paths:
                if node.rules or node.groups or node.is_part:
                    spans.append(Span(node, start, end))
                for group in node.groups:
                    if (group, end) not in here:
                        here.append((group, end))
                        if onward := self._root.following.get(group):
                            paths.append((onward, end))
                if node.following and end < limit and joined[end]:
                    for symbol, last in starts[end]:
                        if onward := node.following.get(symbol):
                            paths.append((onward, last))
        return spans

    def add(self, rule: PhraseMeaning, phrases: Sequence[str]) -> None:
        for phrase in phrases:
            if "+" not in phrase:
                self._node(phrase).rules += (rule,)
                continue
            first, *others = parts = [self._node(part) for part in phrase.replace("++", "+").split("+")]
            if "++" in phrase:
                first.scattered += ((rule, tuple(others)),)
            else:
                first.joined += ((rule, tuple(others)),)
            for part in parts:
                part.is_part = True

    def add_group(self, name: str, phrases: Phrases) -> None:
        for phrase in phrases:
            self._node(phrase).groups += (name,)

    def _node(self, phrase: str) -> Node:
        node = self._root
        for word in self._words(phrase.casefold()):
            symbol = self.stem_of.get(word) or self.stem_of.setdefault(word, stem(word))
            node = node.following.get(symbol) or node.following.setdefault(symbol, Node())
        return node

    def _words(self, phrase: str) -> list[str]:
        """A phrase is read as a call is, so it may be written with abbreviations and small words."""
        words = phrase.split()
        if phrase.isascii() and self._splitter.special.isdisjoint(words) and all(map(_is_plain, words)):
            return words
        words = []
        for place, piece in enumerate(_WHOLE.split(unaccented(phrase))):
            words += [piece] if place % 2 else [word.text for word in self._splitter.split(piece)]
        return words


class PhraseBook(PhraseTree):
    """All of a policy's triage phrases."""

    def __init__(self, policy: TriagePolicy, splitter: Splitter) -> None:
        super().__init__(splitter)
        for name, phrases in policy.groups.items():
            self.add_group(group_of(name), phrases)
        for key, call_type in policy.types.items():
            self.add(PhraseMeaning(Role.TYPE, key, call_type.priority), call_type.phrases)
            self.add(PhraseMeaning(Role.NATURE_TYPE, key, call_type.priority), call_type.nature_only)
            self.add(PhraseMeaning(Role.HINT, key, call_type.priority), call_type.hints)
            for priority, phrases in call_type.raised_to.items():
                self.add(PhraseMeaning(Role.RAISE, key, priority), phrases)
        for heading, phrases in policy.threats.items():
            self.add(PhraseMeaning(Role.THREAT, priority=Priority.HIGH, heading=heading), phrases)
        for phrases in policy.doubts.values():
            self.add(PhraseMeaning(Role.DOUBT), phrases)
        for heading, phrases in policy.signs.items():
            self.add(PhraseMeaning(Role.SIGN, heading=heading), phrases)
        telling = set(self.stem_of)
        for finding, known_by in policy.findings.items():
            self.add(PhraseMeaning(Role.FINDING, heading=finding), known_by.phrases)
            self.add(PhraseMeaning(Role.LAST_FINDING, heading=finding), known_by.last_phrases)
            self.add(PhraseMeaning(Role.NO_FINDING, heading=finding), known_by.unless)
        self.add(PhraseMeaning(Role.TOTAL), policy.victims.totals)
        self.add(PhraseMeaning(Role.PART), policy.victims.parts)
        self.add(PhraseMeaning(Role.ORDINARY), policy.ordinary)
        self.add(PhraseMeaning(Role.LOOKALIKE), policy.lookalikes)
        for phrases in policy.harmless.values():
            self.add(PhraseMeaning(Role.HARMLESS), phrases)
        self.words = frozenset(word for word in self.stem_of if word.isalpha())
        self.idle_words = self.words - telling
        self.stems = frozenset(self.stem_of.values())

    def is_phrase(self, symbols: Sequence[Sequence[str]]) -> bool:
        """Whether these words, all together, are a phrase that can rank a call."""
        return any(node.groups or any(rule.role in RANKING for rule in node.rules) for node in self._whole(symbols))

    def is_grave(self, *words: str) -> bool:
        """Whether these words, all together, make a call High by themselves."""
        rules = (rule for node in self._whole([(stem(word),) for word in words]) for rule in node.rules)
        return any(rule.priority is Priority.HIGH and rule.role in (*TYPES, Role.THREAT) for rule in rules)

    def _whole(self, symbols: Sequence[Sequence[str]]) -> list[Node]:
        spans = self.find(starts_of(symbols), [True] * len(symbols))
        return [span.node for span in spans if span.size == len(symbols)]


def starts_of(symbols: Sequence[Sequence[str]]) -> Starts:
    """From what each word can stand for."""
    return [[(symbol, after) for symbol in each] for after, each in enumerate(symbols, start=1)]


def _is_plain(word: str) -> bool:
    return word.isalpha() or (word[0] == "{" and word[-1] == "}")
