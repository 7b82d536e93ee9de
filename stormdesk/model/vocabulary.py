"""The triage part of a policy: call types and the words that mean them. docs/triage.md explains the phrases."""

import re
from collections.abc import Iterator

from msgspec import Struct, field

from stormdesk.model.call_findings import CallFinding
from stormdesk.model.priority import Priority

Phrases = tuple[str, ...]

NUMBER, UNKNOWN, NAME = "{number}", "{unknown}", "{name}"  # the groups that are built in


def group_of(key: str) -> str:
    """What follows a space is only a heading, so an agency's "person ours" adds to {person} without replacing it."""
    return "{" + key.casefold().partition(" ")[0] + "}"


class CallType(Struct, frozen=True, kw_only=True):
    priority: Priority
    units: tuple[str, ...] = ()  # unit types that suit it, best first
    utility: str = ""  # the utility whose list it belongs on
    phrases: Phrases = ()  # mean this type wherever they are written
    nature_only: Phrases = ()  # mean it in a call's nature, but are everyday words in a note
    raised_to: dict[Priority, Phrases] = {}  # what makes a call of this type worse


class FindingRule(Struct, frozen=True, kw_only=True, omit_defaults=True):
    """How a finding is known, and which units suit it. It ranks nothing by itself."""

    types: tuple[str, ...] = ()  # the call types that always have it
    threats: tuple[str, ...] = ()  # the headings of the threats that show it
    phrases: Phrases = ()
    units: tuple[str, ...] = ()  # best first; empty if it wants no unit of its own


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


class TriagePolicy(Struct, frozen=True, kw_only=True):
    types: dict[str, CallType] = {}
    codes: dict[str, str] = {}  # a whole nature, and the key of the type it means
    dispatch_codes: dict[str, str] = {}  # a part of codes such as 10-D-4, and the words it stands for
    abbreviations: dict[str, str] = {}
    groups: dict[str, Phrases] = {}  # what {name} stands for in a phrase
    # The keys of the next three are only headings, so that an agency adds a list without replacing a shipped one.
    threats: dict[str, Phrases] = {}  # make any call High
    doubts: dict[str, Phrases] = {}  # keep a call from being Low
    harmless: dict[str, Phrases] = {}  # known, and mean nothing
    findings: dict[CallFinding, FindingRule] = {}
    victims: VictimCounts = field(default_factory=VictimCounts)
    grammar: Grammar = field(default_factory=Grammar)
    cad_priorities: dict[str, Priority] = {}

    def __post_init__(self) -> None:
        """A misspelt name would be a rule that silently never fires."""
        for code, key in self.codes.items():
            if key not in self.types:
                raise ValueError(f'the code "{code}" means "{key}", which is not a call type')
        for finding, rule in self.findings.items():
            if unknown := set(rule.types) - self.types.keys():
                raise ValueError(f'findings.{finding} names "{min(unknown)}", which is not a call type')
            if unknown := set(rule.threats) - self.threats.keys():
                raise ValueError(f'findings.{finding} names "{min(unknown)}", which is not a heading of the threats')
        used = set(re.findall(r"\{[^{}]*\}", " ".join(map(" ".join, self._lists())).casefold()))
        if missing := used - {NUMBER, UNKNOWN, NAME, *map(group_of, self.groups)}:
            raise ValueError(f"a phrase uses {min(missing)}, which is not a group")

    def _lists(self) -> Iterator[Phrases]:
        for table in (self.groups, self.threats, self.doubts, self.harmless):
            yield from table.values()
        yield from (self.victims.totals, self.victims.parts, *(rule.phrases for rule in self.findings.values()))
        for call_type in self.types.values():
            yield from (call_type.phrases, call_type.nature_only, *call_type.raised_to.values())
