"""Ranks a call by threat to life, from its nature and notes, and says why."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from functools import lru_cache
from types import MappingProxyType
from typing import NamedTuple

from stormdesk.model.call_findings import CallFinding
from stormdesk.model.ids import key_of
from stormdesk.model.priority import Priority, Verdict
from stormdesk.model.vocabulary import TriagePolicy
from stormdesk.triage.account import Account, together
from stormdesk.triage.phrases import TYPES, Role
from stormdesk.triage.reading import Reader, Reading
from stormdesk.triage.reasons import name_of, quoted, reason_for
from stormdesk.triage.sifting import Match
from stormdesk.triage.words import by_key

# What cannot be placed may be anything, so only a known life threat outweighs it.
_WEIGHT = {Priority.LOW: 0, Priority.MEDIUM: 1, Priority.UNTRIAGED: 2, Priority.HIGH: 3}
_LONGEST_CACHED = 500


class _Call(NamedTuple):
    """What a nature says."""

    verdict: Verdict
    types: frozenset[str] = frozenset()
    alarming: bool = False  # holds words that a lower CAD priority must not overrule
    taught: bool = False


class Triage:
    def __init__(self, policy: TriagePolicy, taught: Mapping[str, Priority] = MappingProxyType({})) -> None:
        self._types, self._findings = policy.types, policy.findings
        self.account = lru_cache(maxsize=4096)(self._account)
        self._taught = dict(taught)
        self._codes = by_key(policy.codes)
        self._cad = {key_of(name): priority for name, priority in policy.cad_priorities.items()}
        self._reader = Reader(policy)
        self._call = lru_cache(maxsize=4096)(self._read_nature)
        self._short_note = lru_cache(maxsize=4096)(self._reader.read)

    def rank(self, nature: str, notes: Sequence[str] = (), cad_priority: str = "", place: str = "") -> Verdict:
        call = self._call(nature)
        return self._with_notes(self._with_cad(call, cad_priority), call.types, notes)

    def read_note(self, nature: str, note: str) -> Verdict | None:
        """What one later note shows about a call of this nature. Untriaged means that a person should look again."""
        call = self._call(nature)
        shown = self._shown(self._note(note), call.verdict, call.types)
        return shown if shown and shown.priority is not Priority.LOW else None

    def _account(self, text: str, is_nature: bool = False) -> Account:
        reading = self._reader.read(text, is_nature=True) if is_nature else self._note(text)
        types = sorted(self._call(text).types if is_nature else _types_in(reading.matches))
        headings = {(match.rule.role, match.rule.heading) for match in reading.matches}
        found = frozenset(
            finding
            for finding, rule in self._findings.items()
            if (Role.FINDING, finding) in headings or any((Role.THREAT, each) in headings for each in rule.threats)
        )
        return together([Account((), found, reading.victims), *map(self.account_of_type, types)])

    def account_of_type(self, call_type: str) -> Account:
        if call_type not in self._types:
            return Account()
        return Account((call_type,), frozenset(key for key, rule in self._findings.items() if call_type in rule.types))

    def is_crowded(self, place: str) -> bool:
        return CallFinding.CROWDED in self.account(place).findings

    def _note(self, note: str) -> Reading:
        read = self._short_note if len(note) <= _LONGEST_CACHED else self._reader.read
        return read(note, is_nature=False)

    def _with_cad(self, call: _Call, cad_priority: str) -> Verdict:
        verdict, mapped = call.verdict, self._cad.get(key_of(cad_priority))
        if mapped is None or mapped is verdict.priority:
            return verdict
        stands = verdict.priority is Priority.HIGH or call.alarming or call.taught
        if stands and _WEIGHT[mapped] < _WEIGHT[verdict.priority]:
            return verdict
        return Verdict(mapped, f"CAD priority {cad_priority.strip()}", verdict.call_type)

    def _with_notes(self, base: Verdict, types: frozenset[str], notes: Sequence[str]) -> Verdict:
        verdict = base
        for note in notes:
            reading = self._note(note)
            shown = self._shown(reading, base, types)
            types |= _types_in(reading.matches)
            if shown and _WEIGHT[shown.priority] > _WEIGHT[verdict.priority]:
                verdict = shown
        return verdict

    def _shown(self, note: Reading, base: Verdict, types: frozenset[str]) -> Verdict | None:
        matches = list(_applying(note.matches, types | _types_in(note.matches), base.priority is Priority.LOW))
        if not matches:
            return None
        worst = max(matches, key=_gravity)
        return Verdict(worst.rule.priority, reason_for(worst), self._type_of(matches, base.call_type))

    def _read_nature(self, nature: str) -> _Call:
        if call := self._listed(nature):
            return call
        head, _, rest = nature.partition(";")
        if not rest or not (call := self._listed(head)):
            return self._by_rules(nature)
        reading = self._reader.read(rest, is_nature=True)
        shown = self._shown(reading, call.verdict, call.types)
        types = call.types | _types_in(reading.matches)
        if shown and _WEIGHT[shown.priority] > _WEIGHT[call.verdict.priority]:
            return _Call(shown, types, alarming=True)
        return call._replace(verdict=call.verdict if call.taught else _doubted(call.verdict, reading), types=types)

    def _listed(self, nature: str) -> _Call | None:
        """A nature that the agency has taught, or that is one of the policy's codes."""
        key = key_of(nature)
        call = None
        if call_type := self._codes.get(key):
            call = _Call(
                Verdict(self._types[call_type].priority, name_of(call_type), call_type), frozenset([call_type])
            )
        if key not in self._taught:
            return call
        call = call or self._by_rules(nature)
        verdict = Verdict(self._taught[key], f"taught for {quoted(nature)}", call.verdict.call_type)
        return _Call(verdict, call.types, taught=True)

    def _by_rules(self, nature: str) -> _Call:
        reading = self._reader.read(nature, is_nature=True)
        types = _types_in(reading.matches)
        matches = list(_applying(reading.matches, types, doubting=False))
        alarming = any(match.rule.role is Role.DOUBT for match in reading.matches)
        if not matches:
            reason = f"no rule matches {quoted(nature)}" if nature.strip() else "no call type given"
            return _Call(Verdict(Priority.UNTRIAGED, reason), alarming=alarming)
        worst = max(matches, key=_gravity)
        verdict = Verdict(worst.rule.priority, reason_for(worst), self._type_of(matches, ""))
        return _Call(_doubted(verdict, reading), types, alarming or worst.rule.role is Role.RAISE)

    def _type_of(self, matches: Sequence[Match], base: str) -> str:
        """The gravest type, unless that would take the call off a utility's list."""
        typed = [match for match in matches if match.rule.role in TYPES]
        if not typed:
            return base
        gravest = max(typed, key=_gravity).rule.call_type
        first = base or min(typed, key=lambda match: (match.start, -match.size)).rule.call_type
        if self._types[first].utility and not self._types[gravest].utility:
            return first
        no_graver = base and _WEIGHT[self._types[gravest].priority] <= _WEIGHT[self._types[base].priority]
        return base if no_graver else gravest


def _doubted(verdict: Verdict, nature: Reading) -> Verdict:
    """A nature is Low only when every word of it is accounted for."""
    unexplained = [match.quote for match in nature.matches if match.rule.role is Role.DOUBT] or nature.unknown
    if verdict.priority is not Priority.LOW or not unexplained:
        return verdict
    reason = f"{name_of(verdict.call_type)}, but unsure about {quoted(unexplained[0])}"
    return Verdict(Priority.UNTRIAGED, reason, verdict.call_type)


def _types_in(matches: Sequence[Match]) -> frozenset[str]:
    return frozenset(match.rule.call_type for match in matches if match.rule.role in TYPES)


def _applying(matches: Sequence[Match], types: Collection[str], doubting: bool) -> Iterator[Match]:
    for match in matches:
        role = match.rule.role
        if role is Role.FINDING:
            continue
        if (role is not Role.RAISE or match.rule.call_type in types) and (role is not Role.DOUBT or doubting):
            yield match


def _gravity(match: Match) -> tuple[int, bool, bool, int, int]:
    """Among equals the best reason is read without guessing, names a type, and is the longest or else the first."""
    rule = match.rule
    return _WEIGHT[rule.priority], not match.guess, rule.role in TYPES, match.size, -match.start
