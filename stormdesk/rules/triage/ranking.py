"""Ranks a call by threat to life, from its nature, notes and place, and says why."""

import re
from collections.abc import Collection, Mapping, Sequence
from functools import lru_cache
from types import MappingProxyType

from msgspec import Struct

from stormdesk.model.calls.findings import CallFinding
from stormdesk.model.calls.priority import Priority, Verdict
from stormdesk.model.ids import key_of
from stormdesk.model.policy.vocabulary import TriagePolicy
from stormdesk.rules.triage.matching import Match
from stormdesk.rules.triage.nature_ranking import CACHED_TEXTS, NatureRanker, RankedNature
from stormdesk.rules.triage.phrases import Role
from stormdesk.rules.triage.reading import reader_of
from stormdesk.rules.triage.reported_signs import ReportedSigns, combined_signs, findings_in, signs_of_type
from stormdesk.rules.triage.unknown_words import strange_words
from stormdesk.rules.triage.verdicts import gravest, outweighs, types_in, verdict_of_note

_LONGEST_PLACE = 300  # characters


class _Note(Struct, frozen=True):
    """The part of a note's reading that ranking needs."""

    matches: tuple[Match, ...]
    types: tuple[str, ...]
    strange_words: tuple[str, ...]


class Triage:
    """A policy's triage rules, with the natures that an agency has taught."""

    def __init__(self, policy: TriagePolicy, taught: Mapping[str, Priority] = MappingProxyType({})) -> None:
        self._policy = policy
        self._reader = reader_of(policy)
        self._natures = NatureRanker(policy, taught)
        self._cad_priorities = {key_of(name): priority for name, priority in policy.cad_priorities.items()}
        self._note = lru_cache(maxsize=CACHED_TEXTS)(self._read_note)
        self._crowded_place = lru_cache(maxsize=CACHED_TEXTS)(self._read_place)
        self._signs = lru_cache(maxsize=CACHED_TEXTS)(self._read_signs)
        self.signs_of_call = lru_cache(maxsize=CACHED_TEXTS)(self._read_signs_of_call)

    def rank(self, nature: str, notes: Sequence[str] = (), cad_priority: str = "", place: str = "") -> Verdict:
        """A call's verdict. `place` is its address, with the name of the building if that is known."""
        ranked = self._natures.lesser_meaning(nature, notes) or self._natures.rank(nature)
        base = self._with_cad_priority(ranked, cad_priority)
        read_notes = [self._note(text) for text in notes]
        types = _all_types(ranked, read_notes)
        verdicts = [self._verdict_of_note(note, base, types) for note in read_notes]
        if place and base.priority is Priority.LOW:
            verdicts.append(self._verdict_of_place(place, base, types))
        return gravest([base, *verdicts])

    def read_note(self, nature: str, note: str, earlier: Sequence[str] = ()) -> Verdict | None:
        """What one later note shows about a call of this nature. Untriaged means that a person should look again."""
        ranked = self._natures.rank(nature)
        new_note = self._note(note)
        earlier_notes = [self._note(text) for text in earlier]
        known_types = _all_types(ranked, earlier_notes)
        new_types = set(new_note.types) - known_types

        verdicts = [self._verdict_of_note(new_note, ranked.verdict, known_types | new_types)]
        if new_types:
            # "The kids are drowsy" becomes a threat once a later note says that the call is a CO alarm.
            earlier_matches = [match for earlier_note in earlier_notes for match in earlier_note.matches]
            raising = [match for match in earlier_matches if match.rule.role is Role.RAISE]
            verdicts.append(verdict_of_note(raising, ranked.verdict, new_types, self._policy))
        if not any(verdicts):
            return None
        worst = gravest(verdicts)
        return None if worst.priority is Priority.LOW else worst

    def read_without_hints(self, note: str) -> Verdict | None:
        """What a note shows about a call that has no nature, with no guess at one from a word such as "occupant"."""
        read = self._note(note)
        matches = [match for match in read.matches if match.rule.role is not Role.HINT]
        return verdict_of_note(matches, self._natures.rank("").verdict, read.types, self._policy, read.strange_words)

    def answered(self, question: str, answer: str) -> str:
        """An answer in words that stand without their question, so that "yes" can be read as an injury."""
        meaning = self._policy.answers.get(question)
        if not meaning:
            return answer
        first_word = key_of(answer).partition(" ")[0].strip(".,!")
        agrees = first_word in self._policy.grammar.agreements
        is_count = first_word.isdecimal() and first_word.strip("0") != ""
        names_someone = any(match.rule.role is Role.DOUBT for match in self._note(answer).matches)
        if agrees or is_count or names_someone:
            return f"{answer}. {meaning}"
        return answer

    def signs_in_text(self, text: str, is_nature: bool = False) -> ReportedSigns:
        """All that one text reports."""
        return self._signs(text, is_nature)

    def is_crowded(self, place: str) -> bool:
        return self._crowded_place(_without_numbers(place)) is not None

    def code_in(self, nature: str) -> tuple[str, str]:
        """The code or taught nature that a nature holds, if any, and the rest of its words."""
        return self._natures.code_in(nature)

    def _read_note(self, text: str) -> _Note:
        reading = self._reader.read(text)
        return _Note(reading.matches, types_in(reading.matches), tuple(strange_words(reading, self._reader)))

    def _read_place(self, place: str) -> tuple[Match, ...] | None:
        """The matches by which a crowded place raises calls to Medium, or None if the place is not crowded."""
        matches = self._reader.read_name(place).matches
        if CallFinding.CROWDED not in findings_in(matches, self._policy):
            return None
        return tuple(match for match in matches if _raises_to(Priority.MEDIUM, match))

    def _read_signs(self, text: str, is_nature: bool) -> ReportedSigns:
        reading = self._reader.read(text, is_nature)
        types = self._natures.rank(text).types if is_nature else types_in(reading.matches)
        of_types = combined_signs(signs_of_type(key, self._policy) for key in types)
        findings = of_types.findings | findings_in(reading.matches, self._policy)
        raises = frozenset(match.rule.call_type for match in reading.matches if _raises_to(Priority.HIGH, match))
        return ReportedSigns(types, findings, reading.victims, raises)

    def _read_signs_of_call(self, nature: str, call_type: str) -> ReportedSigns:
        """What a nature reports, given the call type that it was ranked as."""
        code, rest = self.code_in(nature)
        lesser = self._natures.shared_codes.get(code)
        if lesser and lesser.call_type == call_type:
            nature = rest  # The code itself would report its graver meaning.
        return combined_signs([signs_of_type(call_type, self._policy), self.signs_in_text(nature, is_nature=True)])

    def _with_cad_priority(self, ranked: RankedNature, cad_priority: str) -> Verdict:
        """The CAD's priority replaces the nature's, but never lowers one that is High, alarming or taught."""
        verdict = ranked.verdict
        priority = self._cad_priorities.get(key_of(cad_priority))
        if priority is None or priority is verdict.priority:
            return verdict
        cannot_be_lowered = ranked.is_high or ranked.alarming or ranked.taught
        if cannot_be_lowered and outweighs(verdict.priority, priority):
            return verdict
        return Verdict(priority, f"CAD priority {cad_priority.strip()}", verdict.call_type)

    def _verdict_of_note(self, note: _Note, base: Verdict, types: Collection[str]) -> Verdict | None:
        return verdict_of_note(note.matches, base, types, self._policy, note.strange_words)

    def _verdict_of_place(self, place: str, base: Verdict, types: Collection[str]) -> Verdict | None:
        if not any(Priority.MEDIUM in self._policy.types[key].raised_to for key in types):
            return None
        matches = self._crowded_place(_without_numbers(place)) or ()
        return verdict_of_note(matches, base, types, self._policy)


def _all_types(nature: RankedNature, notes: Sequence[_Note]) -> set[str]:
    types = set(nature.types)
    for note in notes:
        types.update(note.types)
    return types


def _raises_to(priority: Priority, match: Match) -> bool:
    return match.rule.role is Role.RAISE and match.rule.priority is priority


def _without_numbers(place: str) -> str:
    """The place with every number made the same, so that a street is read once and not once for each house."""
    return re.sub(r"\d+", "1", place[:_LONGEST_PLACE])
