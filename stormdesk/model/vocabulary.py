"""The triage part of a policy: call types and the words that mean them. docs/triage.md explains the phrases."""

from msgspec import Struct, field

from stormdesk.model.priority import Priority

Phrases = tuple[str, ...]


class CallType(Struct, frozen=True, kw_only=True):
    priority: Priority
    units: tuple[str, ...] = ()  # unit types that suit it, best first
    utility: str = ""  # the utility whose list it belongs on
    phrases: Phrases = ()  # mean this type wherever they are written
    nature_only: Phrases = ()  # mean it in a call's nature, but are everyday words in a note
    raised_to: dict[Priority, Phrases] = {}  # what makes a call of this type worse
    protocols: tuple[int, ...] = ()  # the first number of dispatch codes such as 10-D-4


class Grammar(Struct, frozen=True, kw_only=True):
    """The small words that shape a sentence."""

    skipped: Phrases = ()  # read as if they were not there
    breaks: Phrases = ()  # read as a comma
    denials: Phrases = ()  # deny what comes next
    denial_fillers: Phrases = ()  # may stand between a denial and what it denies
    denial_joins: Phrases = ()  # carry a denial on to the next thing


class TriagePolicy(Struct, frozen=True, kw_only=True):
    types: dict[str, CallType] = {}
    codes: dict[str, str] = {}  # a whole nature, and the key of the type it means
    abbreviations: dict[str, str] = {}
    groups: dict[str, Phrases] = {}  # what {name} stands for in a phrase
    # The keys of the next three are only headings, so that an agency adds a list without replacing a shipped one.
    threats: dict[str, Phrases] = {}  # make any call High
    doubts: dict[str, Phrases] = {}  # keep a call from being Low
    harmless: dict[str, Phrases] = {}  # known, and mean nothing
    grammar: Grammar = field(default_factory=Grammar)
    cad_priorities: dict[str, Priority] = {}
