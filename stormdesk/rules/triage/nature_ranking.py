"""Ranks a call's nature: by a code or taught nature that it holds, or else by its words."""

from collections.abc import Mapping, Sequence
from functools import lru_cache

from msgspec import Struct
from msgspec.structs import replace

from stormdesk.model.calls.priority import Priority, Verdict
from stormdesk.model.ids import key_of
from stormdesk.model.policy.vocabulary import TriagePolicy
from stormdesk.rules.triage.known_natures import first_clause, split_clause_code, split_opening_code
from stormdesk.rules.triage.phrase_lists import PhraseLists
from stormdesk.rules.triage.phrases import Role
from stormdesk.rules.triage.reading import ReadText, reader_of
from stormdesk.rules.triage.reasons import name_of, quoted
from stormdesk.rules.triage.unknown_words import strange_clauses, strange_words
from stormdesk.rules.triage.verdicts import (
    gravest,
    gravest_match,
    outweighs,
    ranking_matches,
    types_in,
    verdict_of_hints,
    verdict_of_matches,
    verdict_of_note,
    verdict_of_signs,
)
from stormdesk.rules.triage.words import by_key

CACHED_TEXTS = 8192


class RankedNature(Struct, frozen=True):
    """A nature's verdict, and every call type that it names."""

    verdict: Verdict
    types: tuple[str, ...] = ()
    alarming: bool = False  # it holds words that a lower CAD priority must not overrule
    taught: bool = False

    @property
    def is_high(self) -> bool:
        return self.verdict.priority is Priority.HIGH


class NatureRanker:
    """A policy's rules for natures, with those that an agency has taught."""

    def __init__(self, policy: TriagePolicy, taught: Mapping[str, Priority]) -> None:
        self._policy = policy
        self._reader = reader_of(policy)
        self._taught = dict(taught)
        self._codes = by_key(policy.codes)
        self._codes_and_taught = self._codes.keys() | self._taught.keys()
        self.shared_codes = {key_of(code): lesser for code, lesser in policy.shared_codes.items()}
        self._lesser_phrases = PhraseLists({code: lesser.phrases for code, lesser in self.shared_codes.items()}, policy)
        self.rank = lru_cache(maxsize=CACHED_TEXTS)(self._rank)

    def code_in(self, nature: str) -> tuple[str, str]:
        """The code or taught nature that a nature holds, if any, and the rest of its words."""
        code, rest = split_clause_code(nature, self._codes_and_taught)
        if code:
            return code, rest
        code, rest = split_opening_code(nature, self._codes)
        # A code in plain words is better read together with what follows it.
        if code and self._is_in_plain_words(code):
            return "", nature
        return code, rest

    def lesser_meaning(self, nature: str, notes: Sequence[str]) -> RankedNature | None:
        """A code with two meanings has the graver one, unless the call's words name the lesser and nothing else."""
        if not self.shared_codes:
            return None
        code, rest = self.code_in(nature)
        if code not in self.shared_codes or code in self._taught:
            return None
        if code not in self._lesser_phrases.keys_in(rest, *notes):
            return None
        lesser = self.shared_codes[code].call_type
        for text in (rest, *notes):
            reading = self._reader.read(text, is_nature=True)
            matches = ranking_matches(reading.matches, [lesser], with_doubts=True)
            if reading.unknown or any(match.rule.call_type != lesser for match in matches):
                return None
        return self._with_rest(self._of_type(lesser), rest)

    def _is_in_plain_words(self, code: str) -> bool:
        reading = self._reader.read(code, is_nature=True)
        return not reading.unknown and types_in(reading.matches) == (self._codes[code],)

    def _rank(self, nature: str) -> RankedNature:
        code, rest = self.code_in(nature)
        if not code:
            return self._by_words(nature)
        ranked = self._by_code(code, nature)
        if not rest:
            return ranked
        ranked = self._with_rest(ranked, rest)

        # The nature is also read whole, because a threat may be told partly in the code and partly after it.
        whole = self._by_words(nature)
        if whole.is_high and not ranked.is_high and not self._by_words(code).is_high:
            return replace(whole, types=_distinct(*ranked.types, *whole.types))
        return ranked

    def _by_code(self, code: str, nature: str) -> RankedNature:
        call_type = self._codes.get(code)
        ranked = self._by_words(code) if call_type is None else self._of_type(call_type)
        if code not in self._taught:
            return ranked
        taught_for = nature if key_of(nature) == code else code
        verdict = Verdict(self._taught[code], f"taught for {quoted(taught_for)}", ranked.verdict.call_type)
        return RankedNature(verdict, ranked.types, taught=True)

    def _of_type(self, key: str) -> RankedNature:
        verdict = Verdict(self._policy.types[key].priority, name_of(key), key)
        return RankedNature(verdict, (key,))

    def _with_rest(self, ranked: RankedNature, rest: str) -> RankedNature:
        """A code's rank, raised by whatever the rest of the nature shows."""
        reading = self._reader.read(rest, is_nature=True)
        types = _distinct(*ranked.types, *types_in(reading.matches))
        shown = verdict_of_note(reading.matches, ranked.verdict, types, self._policy)
        if shown and outweighs(shown.priority, ranked.verdict.priority):
            return RankedNature(self._with_doubts(shown, reading), types, alarming=True)
        if ranked.taught:
            return replace(ranked, types=types)
        return replace(ranked, verdict=self._with_doubts(ranked.verdict, reading), types=types)

    def _by_words(self, nature: str) -> RankedNature:
        ranked = self._by_phrases(nature)
        opening = first_clause(nature)
        if opening == nature:
            return ranked
        # A life threat that can only be guessed at must not be lost because a plainer clause follows it.
        reading = self._reader.read(opening, is_nature=True)
        guessed = None if reading.typed else self._last_resort(reading)
        if guessed is None:
            return ranked
        types = [key for key in (guessed.call_type, *ranked.types) if key]
        return RankedNature(gravest([ranked.verdict, guessed]), _distinct(*types))

    def _by_phrases(self, nature: str) -> RankedNature:
        reading = self._reader.read(nature, is_nature=True)
        types = types_in(reading.matches)
        has_doubt = any(match.rule.role is Role.DOUBT for match in reading.matches)

        matches = ranking_matches(reading.matches, types, with_doubts=False)
        if matches:
            verdict = verdict_of_matches(matches, "", self._policy)
            is_raised = gravest_match(matches).rule.role is Role.RAISE
            return RankedNature(self._with_doubts(verdict, reading), types, alarming=has_doubt or is_raised)

        guessed = self._last_resort(reading)
        if guessed and guessed.call_type:
            return RankedNature(guessed, (guessed.call_type,))
        if guessed:
            return RankedNature(guessed)

        reason = "no call type given"
        if nature.strip():
            reason = f"no rule matches {quoted(nature)}"
        return RankedNature(Verdict(Priority.UNTRIAGED, reason), alarming=has_doubt)

    def _last_resort(self, nature: ReadText) -> Verdict | None:
        """For a nature that no rule places: a life threat that it could be read as, a hint, or a sign."""
        bold = self._reader.read_boldly(nature).matches
        matches = ranking_matches(bold, types_in(bold), with_doubts=False)
        threats = [match for match in matches if match.rule.priority is Priority.HIGH]
        if threats:
            return verdict_of_matches(threats, "", self._policy)
        return verdict_of_hints(nature.matches) or self._by_signs(nature, "")

    def _by_signs(self, nature: ReadText, call_type: str) -> Verdict | None:
        return verdict_of_signs(nature.matches, strange_words(nature, self._reader), call_type, self._policy)

    def _with_doubts(self, verdict: Verdict, nature: ReadText) -> Verdict:
        """The verdict, raised if the nature holds words that were not understood."""
        if verdict.priority is Priority.HIGH:
            return verdict
        by_signs = self._by_signs(nature, verdict.call_type)
        if by_signs:
            return by_signs
        unexplained = self._unexplained(verdict.priority, nature)
        if not unexplained:
            return verdict
        reason = f"{name_of(verdict.call_type)}, but unsure about {quoted(unexplained[0])}"
        return Verdict(Priority.UNTRIAGED, reason, verdict.call_type)

    def _unexplained(self, priority: Priority, nature: ReadText) -> list[str]:
        """A nature is Low only when every word of it is accounted for, and Medium only when every clause is."""
        if priority is Priority.LOW:
            doubts = [match.quote for match in nature.matches if match.rule.role is Role.DOUBT]
            return doubts or [nature.written(at) for at in nature.unknown]
        if priority is Priority.MEDIUM and priority in self._policy.strange_words:
            return strange_clauses(nature, self._reader)
        return []


def _distinct(*types: str) -> tuple[str, ...]:
    return tuple(dict.fromkeys(types))
