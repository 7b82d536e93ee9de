"""Ranks a call by threat to life, from its nature and notes, and says why."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from functools import lru_cache
from types import MappingProxyType
from typing import NamedTuple

from stormdesk.model.ids import key_of
from stormdesk.model.priority import Priority, Verdict
from stormdesk.model.vocabulary import TriagePolicy
from stormdesk.storm.triage.phrases import TYPES, Role
from stormdesk.storm.triage.reading import Reader, Reading
from stormdesk.storm.triage.reasons import name_of, quoted, reason_for
from stormdesk.storm.triage.sifting import Finding
from stormdesk.storm.triage.words import by_key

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
        self._types = policy.types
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
            types |= _types_in(reading.findings)
            if shown and _WEIGHT[shown.priority] > _WEIGHT[verdict.priority]:
                verdict = shown
        return verdict

    def _shown(self, note: Reading, base: Verdict, types: frozenset[str]) -> Verdict | None:
        findings = list(_applying(note.findings, types | _types_in(note.findings), base.priority is Priority.LOW))
        if not findings:
            return None
        worst = max(findings, key=_gravity)
        return Verdict(worst.rule.priority, reason_for(worst), self._type_of(findings, base.call_type))

    def _read_nature(self, nature: str) -> _Call:
        if call := self._listed(nature):
            return call
        head, _, rest = nature.partition(";")
        if not rest or not (call := self._listed(head)):
            return self._by_rules(nature)
        reading = self._reader.read(rest, is_nature=True)
        shown = self._shown(reading, call.verdict, call.types)
        types = call.types | _types_in(reading.findings)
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
        types = _types_in(reading.findings)
        findings = list(_applying(reading.findings, types, doubting=False))
        alarming = any(finding.rule.role is Role.DOUBT for finding in reading.findings)
        if not findings:
            reason = f"no rule matches {quoted(nature)}" if nature.strip() else "no call type given"
            return _Call(Verdict(Priority.UNTRIAGED, reason), alarming=alarming)
        worst = max(findings, key=_gravity)
        verdict = Verdict(worst.rule.priority, reason_for(worst), self._type_of(findings, ""))
        return _Call(_doubted(verdict, reading), types, alarming or worst.rule.role is Role.RAISE)

    def _type_of(self, findings: Sequence[Finding], base: str) -> str:
        """The gravest type, unless that would take the call off a utility's list."""
        typed = [finding for finding in findings if finding.rule.role in TYPES]
        if not typed:
            return base
        gravest = max(typed, key=_gravity).rule.call_type
        first = base or min(typed, key=lambda finding: (finding.start, -finding.size)).rule.call_type
        if self._types[first].utility and not self._types[gravest].utility:
            return first
        no_graver = base and _WEIGHT[self._types[gravest].priority] <= _WEIGHT[self._types[base].priority]
        return base if no_graver else gravest


def _doubted(verdict: Verdict, nature: Reading) -> Verdict:
    """A nature is Low only when every word of it is accounted for."""
    unexplained = [finding.quote for finding in nature.findings if finding.rule.role is Role.DOUBT] or nature.unknown
    if verdict.priority is not Priority.LOW or not unexplained:
        return verdict
    reason = f"{name_of(verdict.call_type)}, but unsure about {quoted(unexplained[0])}"
    return Verdict(Priority.UNTRIAGED, reason, verdict.call_type)


def _types_in(findings: Sequence[Finding]) -> frozenset[str]:
    return frozenset(finding.rule.call_type for finding in findings if finding.rule.role in TYPES)


def _applying(findings: Sequence[Finding], types: Collection[str], doubting: bool) -> Iterator[Finding]:
    for finding in findings:
        role = finding.rule.role
        if (role is not Role.RAISE or finding.rule.call_type in types) and (role is not Role.DOUBT or doubting):
            yield finding


def _gravity(finding: Finding) -> tuple[int, bool, bool, int, int]:
    """Among equals the best reason is read without guessing, names a type, and is the longest or else the first."""
    rule = finding.rule
    return _WEIGHT[rule.priority], not finding.guess, rule.role in TYPES, finding.size, -finding.start
