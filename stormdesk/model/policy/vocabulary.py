"""The triage part of a policy: call types and the words that mean them. See docs/reference/triage.md."""

import re
from collections.abc import Iterable, Iterator
from typing import Annotated

from msgspec import Meta, Struct, field

from stormdesk.model.calls.findings import CallFinding
from stormdesk.model.calls.priority import Priority

Phrases = tuple[str, ...]

# The groups that are built in.
NUMBER = "{number}"
HUNDREDS = "{hundreds}"  # a number of 100 or more
UNKNOWN = "{unknown}"  # a word that the policy does not know
NAME = "{name}"  # the same, or a word that was taken for a misspelling


def group_of(key: str) -> str:
    """The group that a key names. What follows a space is only a heading, so "person ours" adds to {person}."""
    return "{" + key.casefold().partition(" ")[0] + "}"


class CallType(Struct, frozen=True, kw_only=True):
    """A kind of call, its rank, and the words that mean it."""

    priority: Priority
    units: tuple[str, ...] = ()  # unit types that suit it, best first
    utility: str = ""  # the utility whose list it belongs on
    phrases: Phrases = ()  # mean this type wherever they are written
    nature_only: Phrases = ()  # mean it in a call's nature, but are everyday words in a note
    hints: Phrases = ()  # mean it in a description that nothing else gives a type
    raised_to: dict[Priority, Phrases] = {}  # what makes a call of this type worse


class FindingRule(Struct, frozen=True, kw_only=True, omit_defaults=True):
    """The ways in which one finding is shown, and the units that suit it. It ranks nothing by itself."""

    types: tuple[str, ...] = ()  # the call types that always have it
    raised: tuple[str, ...] = ()  # the call types that have it when their `raised_to.high` words are said
    threats: tuple[str, ...] = ()  # the headings of the threats that show it
    phrases: Phrases = ()
    last_phrases: Phrases = ()  # show it only at the end of a clause
    unless: Phrases = ()  # in the same text, these outweigh its phrases
    units: tuple[str, ...] = ()  # best first; empty if it wants no unit of its own


class SharedCode(Struct, frozen=True, kw_only=True):
    """The lesser meaning of a code that has two, and the words that choose it."""

    call_type: str
    phrases: Phrases


class VictimCounts(Struct, frozen=True, kw_only=True):
    """Phrases whose number counts victims."""

    totals: Phrases = ()
    parts: Phrases = ()  # different ones are added up


class Grammar(Struct, frozen=True, kw_only=True):
    """The small words that shape a sentence."""

    skipped: Phrases = ()  # read as if they were not there
    breaks: Phrases = ()  # read as a comma
    denials: Phrases = ()  # deny what comes next
    denial_answers: Phrases = ()  # denials that also deny what came just before, as in "injuries none"
    denial_fillers: Phrases = ()  # may stand between a denial and what it denies
    denial_joins: Phrases = ()  # carry a denial on to the next thing
    agreements: Phrases = ()  # begin an answer that does not deny its question
    place_words: Phrases = ()  # an unknown word after one of these is taken for the name of a place


class TriagePolicy(Struct, frozen=True, kw_only=True):
    """The whole vocabulary by which calls are ranked."""

    types: dict[str, CallType] = {}
    codes: dict[str, str] = {}  # a whole nature, and the key of the type it means
    shared_codes: dict[str, SharedCode] = {}
    dispatch_codes: dict[str, str] = {}  # a part of codes such as 10-D-4, and the words it stands for
    abbreviations: dict[str, str] = {}
    endings: dict[str, str] = {}  # how an unknown word that ends so is read
    answers: dict[str, str] = {}  # the key of a question, and what a yes to it means
    groups: dict[str, Phrases] = {}  # what {name} stands for in a phrase
    # The keys of the next four are only headings, so that an agency adds a list without replacing a shipped one.
    threats: dict[str, Phrases] = {}  # make any call High
    doubts: dict[str, Phrases] = {}  # keep a call from being Low
    signs: dict[str, Phrases] = {}  # make a call High beside words that nothing accounts for
    harmless: dict[str, Phrases] = {}  # known, and mean nothing
    ordinary: Phrases = ()  # account for their words in a note, but explain no phrase inside them
    # How many unaccounted words in a note make a Low or a Medium call untriaged. For High, how many must be by a sign.
    strange_words: dict[Priority, Annotated[int, Meta(ge=1)]] = {}
    lookalikes: Phrases = ()  # known only so that they are not taken for misspellings
    findings: dict[CallFinding, FindingRule] = {}
    victims: VictimCounts = field(default_factory=VictimCounts)
    grammar: Grammar = field(default_factory=Grammar)
    cad_priorities: dict[str, Priority] = {}

    def __post_init__(self) -> None:
        """Refuses a name that refers to nothing, since its rule would silently never fire."""
        shared = [(code, lesser.call_type) for code, lesser in self.shared_codes.items()]
        for code, key in (*self.codes.items(), *shared):
            if key not in self.types:
                raise ValueError(f'the code "{code}" means "{key}", which is not a call type')
        for finding, rule in self.findings.items():
            unknown = {*rule.types, *rule.raised} - self.types.keys()
            if unknown:
                raise ValueError(f'findings.{finding} names "{min(unknown)}", which is not a call type')
            unknown = set(rule.threats) - self.threats.keys()
            if unknown:
                raise ValueError(f'findings.{finding} names "{min(unknown)}", which is not a heading of the threats')
        group = self.unknown_group(map(" ".join, self._phrase_lists()))
        if group:
            raise ValueError(f"a phrase uses {group}, which is not a group")

    def unknown_group(self, phrases: Iterable[str]) -> str:
        """A group that the phrases use and this policy lacks, or empty if there is none."""
        used = set(re.findall(r"\{[^{}]*\}", " ".join(phrases).casefold()))
        known = {NUMBER, HUNDREDS, UNKNOWN, NAME, *map(group_of, self.groups)}
        return min(used - known, default="")

    def _phrase_lists(self) -> Iterator[Phrases]:
        for table in (self.groups, self.threats, self.doubts, self.signs, self.harmless):
            yield from table.values()
        yield from (self.ordinary, self.victims.totals, self.victims.parts)
        for lesser in self.shared_codes.values():
            yield lesser.phrases
        for rule in self.findings.values():
            yield from (rule.phrases, rule.last_phrases, rule.unless)
        for call_type in self.types.values():
            yield from (call_type.phrases, call_type.nature_only, call_type.hints, *call_type.raised_to.values())
