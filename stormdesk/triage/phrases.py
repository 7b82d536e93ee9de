"""A policy's phrases in one tree, and the search for all of them in one pass over a text."""

import re
from collections.abc import Sequence
from enum import Enum, auto
from typing import NamedTuple

from stormdesk.model.priority import Priority
from stormdesk.model.vocabulary import Phrases, TriagePolicy, group_of
from stormdesk.triage.words import Splitter, stem, unaccented

LONGEST_PHRASE = 12  # words; also keeps a group that names itself from running on

_GROUP = re.compile(r"(\{[^{}]*\})")


class Role(Enum):
    TYPE = auto()
    NATURE_TYPE = auto()
    RAISE = auto()
    THREAT = auto()
    DOUBT = auto()
    HARMLESS = auto()
    FINDING = auto()
    TOTAL = auto()  # of victims
    PART = auto()


TYPES = (Role.TYPE, Role.NATURE_TYPE)
COUNTS = (Role.TOTAL, Role.PART)


class Rule(NamedTuple):
    role: Role
    call_type: str = ""
    priority: Priority = Priority.UNTRIAGED
    heading: str = ""  # of a threat; or the finding that it shows


class Node:
    """The end of one run of words, and what it means."""

    __slots__ = ("following", "groups", "is_part", "joined", "rules")

    def __init__(self) -> None:
        self.following: dict[str, Node] = {}
        self.groups: tuple[str, ...] = ()
        self.rules: tuple[Rule, ...] = ()
        self.joined: tuple[tuple[Rule, tuple[Node, ...]], ...] = ()  # "this + those" rules that begin here
        self.is_part = False


class Span(NamedTuple):
    node: Node
    start: int
    end: int

    @property
    def size(self) -> int:
        return self.end - self.start


class PhraseBook:
    def __init__(self, policy: TriagePolicy, splitter: Splitter) -> None:
        self._splitter = splitter
        self._root = Node()
        self._stems: dict[str, str] = {}
        for name, phrases in policy.groups.items():
            self._add_group(group_of(name), phrases)
        for key, call_type in policy.types.items():
            self._add(Rule(Role.TYPE, key, call_type.priority), call_type.phrases)
            self._add(Rule(Role.NATURE_TYPE, key, call_type.priority), call_type.nature_only)
            for priority, phrases in call_type.raised_to.items():
                self._add(Rule(Role.RAISE, key, priority), phrases)
        for heading, phrases in policy.threats.items():
            self._add(Rule(Role.THREAT, priority=Priority.HIGH, heading=heading), phrases)
        for finding, known_by in policy.findings.items():
            self._add(Rule(Role.FINDING, heading=finding), known_by.phrases)
        self._add(Rule(Role.TOTAL), policy.victims.totals)
        self._add(Rule(Role.PART), policy.victims.parts)
        for phrases in policy.doubts.values():
            self._add(Rule(Role.DOUBT), phrases)
        telling = set(self._stems)
        for phrases in policy.harmless.values():
            self._add(Rule(Role.HARMLESS), phrases)
        self.words = frozenset(word for word in self._stems if word.isalpha())
        self.idle_words = self.words - telling
        self.stems = frozenset(self._stems.values())

    def is_phrase(self, symbols: Sequence[Sequence[str]]) -> bool:
        """Whether these words, all together, are a phrase that can rank a call."""
        whole = (span.node for span in self.find(symbols, [True] * len(symbols)) if span.size == len(symbols))
        return any(node.groups or any(rule.role is not Role.HARMLESS for rule in node.rules) for node in whole)

    def find(self, symbols: Sequence[Sequence[str]], joined: Sequence[bool]) -> list[Span]:
        """Every phrase in a text, given what each word can stand for and whether it runs on from the one before."""
        spans: list[Span] = []
        starting: list[list[tuple[str, int]]] = [[] for _ in symbols]
        # Last word first, so that the groups later in a phrase are known when its beginning is reached.
        for start in reversed(range(len(symbols))):
            here = starting[start] = [(symbol, start + 1) for symbol in symbols[start]]
            limit = min(len(symbols), start + LONGEST_PHRASE)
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
                    for symbol, last in starting[end]:
                        if onward := node.following.get(symbol):
                            paths.append((onward, last))
        return spans

    def _add_group(self, name: str, phrases: Phrases) -> None:
        for phrase in phrases:
            self._node(phrase).groups += (name,)

    def _add(self, rule: Rule, phrases: Phrases) -> None:
        for phrase in phrases:
            if "+" not in phrase:
                self._node(phrase).rules += (rule,)
                continue
            first, *others = parts = [self._node(part) for part in phrase.split("+")]
            first.joined += ((rule, tuple(others)),)
            for part in parts:
                part.is_part = True

    def _node(self, phrase: str) -> Node:
        node = self._root
        for word in self._words(phrase.casefold()):
            symbol = self._stems.get(word) or self._stems.setdefault(word, stem(word))
            node = node.following.get(symbol) or node.following.setdefault(symbol, Node())
        return node

    def _words(self, phrase: str) -> list[str]:
        """A phrase is read as a call is, so it may be written with abbreviations and small words."""
        words = phrase.split()
        if phrase.isascii() and self._splitter.special.isdisjoint(words) and all(map(_is_plain, words)):
            return words
        words = []
        for piece in _GROUP.split(unaccented(phrase)):
            words += [piece] if piece.startswith("{") else [word.text for word in self._splitter.split(piece)]
        return words


def _is_plain(word: str) -> bool:
    return word.isalpha() or (word[0] == "{" and word[-1] == "}")
