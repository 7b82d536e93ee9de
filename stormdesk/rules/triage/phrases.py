"""A policy's phrases in a tree, and the search for all of them in one pass over a text.

The tree is a trie. Each edge is a symbol, which is a word's stem or a group such as {person}. The node at the end of a
phrase holds the rules that the phrase meets and the groups that it belongs to.

The search takes each word of a text in turn, and walks down the tree along every symbol that can begin there. A phrase
that belongs to a group adds that group as one more symbol at its first word. The words are taken from last to first,
so that when "wire on {vehicle}" is tried at "wire", the vehicle after it has already been found.
"""

import re
from collections.abc import Sequence
from enum import IntEnum, auto

from msgspec import Struct

from stormdesk.model.calls.priority import Priority
from stormdesk.model.policy.vocabulary import Phrases, TriagePolicy, group_of
from stormdesk.rules.triage.words import Splitter, stem, unaccented

_LONGEST_PHRASE = 12  # words; this also stops a group that names itself from running on

_GROUP_OR_PREFIX = re.compile(r"(\{[^{}]*\}|[^\W_]+\*)")  # {person} or injur*

# For each word of a text, the symbols that begin there, each with the index of the word that follows it.
Starts = list[list[tuple[str, int]]]


class Role(IntEnum):
    """What a phrase does. The fields of `TriagePolicy` explain each kind of list."""

    TYPE = auto()  # names a call type
    NATURE_TYPE = auto()  # names one, but only in a nature
    HINT = auto()  # suggests one when nothing names one
    RAISE = auto()  # makes a call of one type worse
    THREAT = auto()  # makes any call High
    DOUBT = auto()  # keeps a call from being Low
    SIGN = auto()  # makes a call High beside words that nothing accounts for
    HARMLESS = auto()
    ORDINARY = auto()
    LOOKALIKE = auto()
    FINDING = auto()
    LAST_FINDING = auto()  # shows a finding, but only at the end of a clause
    NO_FINDING = auto()  # rules a finding out
    TOTAL = auto()  # counts all the victims
    PART = auto()  # counts some of them
    LISTED = auto()  # is in one of the procedures' own lists


TYPES = (Role.TYPE, Role.NATURE_TYPE)
RANKING = (*TYPES, Role.RAISE, Role.THREAT, Role.DOUBT)
FINDINGS = (Role.FINDING, Role.LAST_FINDING, Role.NO_FINDING)
COUNTS = (Role.TOTAL, Role.PART)


class PhraseMeaning(Struct, frozen=True):
    """A rule: what a text means if it holds one of the rule's phrases."""

    role: Role
    call_type: str = ""
    priority: Priority = Priority.UNTRIAGED
    heading: str = ""  # the heading of its threat or list, or the finding that it shows


_RuleInParts = tuple[PhraseMeaning, tuple["Node", ...]]  # a rule, and its parts after the first


class Node(Struct, eq=False):
    """A place in the tree: the end of one run of symbols."""

    children: dict[str, "Node"] = {}
    groups: tuple[str, ...] = ()
    rules: tuple[PhraseMeaning, ...] = ()
    near_rules: tuple[_RuleInParts, ...] = ()  # the "this + that" rules whose first part this is
    far_rules: tuple[_RuleInParts, ...] = ()  # the same for "this ++ that"
    is_part: bool = False  # of any rule of those two kinds


class Span(Struct, frozen=True):
    """A phrase found in a text. `start` and `end` are indexes of words."""

    node: Node
    start: int
    end: int

    @property
    def size(self) -> int:
        return self.end - self.start

    def overlaps(self, other: "Span") -> bool:
        return self.start < other.end and other.start < self.end


class PhraseTree:
    """A set of phrases that can be searched for."""

    def __init__(self, splitter: Splitter) -> None:
        self._splitter = splitter
        self._root = Node()
        self.stem_of: dict[str, str] = {}  # for every word in the tree

    def find(self, starts: Starts, joined: Sequence[bool]) -> list[Span]:
        """Every phrase in a text, the last first. The groups that are found are added to `starts`.

        `joined` tells, for each word, whether a phrase may run on into it from the word before.
        """
        spans: list[Span] = []
        first_steps = self._root.children
        for start in reversed(range(len(starts))):
            here = starts[start]
            limit = min(len(starts), start + _LONGEST_PHRASE)
            paths = [(first_steps[symbol], end) for symbol, end in here if symbol in first_steps]
            for node, end in paths:  # The list grows as it is walked.
                if node.rules or node.groups or node.is_part:
                    spans.append(Span(node, start, end))
                for group in node.groups:
                    if (group, end) not in here:
                        here.append((group, end))
                        if group in first_steps:
                            paths.append((first_steps[group], end))
                if node.children and end < limit and joined[end]:
                    for symbol, next_end in starts[end]:
                        if symbol in node.children:
                            paths.append((node.children[symbol], next_end))
        return spans

    def add(self, rule: PhraseMeaning, phrases: Sequence[str]) -> None:
        for phrase in phrases:
            if "+" not in phrase:
                self._node(phrase).rules += (rule,)
                continue
            parts = [self._node(part) for part in phrase.replace("++", "+").split("+")]
            for part in parts:
                part.is_part = True
            first = parts[0]
            others = tuple(parts[1:])
            if "++" in phrase:
                first.far_rules += ((rule, others),)
            else:
                first.near_rules += ((rule, others),)

    def add_group(self, name: str, phrases: Phrases) -> None:
        for phrase in phrases:
            self._node(phrase).groups += (name,)

    def _node(self, phrase: str) -> Node:
        """The node at the end of a phrase, which is added if it is new."""
        node = self._root
        stem_of = self.stem_of
        for word in self._words(phrase.casefold()):
            symbol = stem_of.get(word)
            if symbol is None:
                symbol = stem_of[word] = stem(word)
            child = node.children.get(symbol)
            if child is None:
                child = node.children[symbol] = Node()
            node = child
        return node

    def _words(self, phrase: str) -> list[str]:
        """A phrase is split as a call's text is, so it may be written with abbreviations and small words."""
        if phrase.isalpha() and phrase.isascii() and phrase not in self._splitter.special:
            return [phrase]
        words = phrase.split()
        # Most phrases need no more than that, and the splitter is slow for thousands of them.
        is_plain = "".join(words).isalpha() or all(map(_is_word_or_group, words))
        if is_plain and phrase.isascii() and self._splitter.special.isdisjoint(words):
            return words
        words = []
        for index, piece in enumerate(_GROUP_OR_PREFIX.split(unaccented(phrase))):
            is_group_or_prefix = index % 2 == 1
            if is_group_or_prefix:
                words.append(piece)
            else:
                words += [word.text for word in self._splitter.split(piece)]
        return words


class PhraseBook(PhraseTree):
    """The tree of all of a policy's triage phrases."""

    def __init__(self, policy: TriagePolicy, splitter: Splitter) -> None:
        super().__init__(splitter)
        self._add_ranking_phrases(policy)
        ranking_words = set(self.stem_of)
        self._add_other_phrases(policy)
        self.words = frozenset(word for word in self.stem_of if word.isalpha())
        self.neutral_words = self.words - ranking_words  # those that can have no effect on a rank
        self.stems = frozenset(self.stem_of.values())

    def _add_ranking_phrases(self, policy: TriagePolicy) -> None:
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

    def _add_other_phrases(self, policy: TriagePolicy) -> None:
        for finding, rule in policy.findings.items():
            self.add(PhraseMeaning(Role.FINDING, heading=finding), rule.phrases)
            self.add(PhraseMeaning(Role.LAST_FINDING, heading=finding), rule.last_phrases)
            self.add(PhraseMeaning(Role.NO_FINDING, heading=finding), rule.unless)
        self.add(PhraseMeaning(Role.TOTAL), policy.victims.totals)
        self.add(PhraseMeaning(Role.PART), policy.victims.parts)
        self.add(PhraseMeaning(Role.ORDINARY), policy.ordinary)
        self.add(PhraseMeaning(Role.LOOKALIKE), policy.lookalikes)
        for phrases in policy.harmless.values():
            self.add(PhraseMeaning(Role.HARMLESS), phrases)

    def is_ranking_phrase(self, symbols: Sequence[Sequence[str]]) -> bool:
        """Whether some words, all together, are a phrase that can rank a call. Each is given as its symbols."""
        for node in self._whole_phrases(symbols):
            if node.groups or any(rule.role in RANKING for rule in node.rules):
                return True
        return False

    def is_life_threat(self, *words: str) -> bool:
        """Whether these words, all together, make a call High by themselves."""
        for node in self._whole_phrases([(stem(word),) for word in words]):
            for rule in node.rules:
                if rule.priority is Priority.HIGH and (rule.role in TYPES or rule.role is Role.THREAT):
                    return True
        return False

    def _whole_phrases(self, symbols: Sequence[Sequence[str]]) -> list[Node]:
        spans = self.find(starts_of(symbols), joined=[True for _ in symbols])
        return [span.node for span in spans if span.size == len(symbols)]


def starts_of(symbols: Sequence[Sequence[str]]) -> Starts:
    """What `PhraseTree.find` needs, from the symbols that each word can stand for."""
    return [[(symbol, at + 1) for symbol in of_word] for at, of_word in enumerate(symbols)]


def _is_word_or_group(word: str) -> bool:
    return word.isalpha() or (word[0] == "{" and word[-1] == "}")
