"""Ranks a call by threat to life, from its nature, notes and place, and says why."""

import re
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from functools import lru_cache
from types import MappingProxyType
from typing import NamedTuple

from stormdesk.model.calls.findings import CallFinding
from stormdesk.model.calls.priority import Priority, Verdict
from stormdesk.model.ids import key_of
from stormdesk.model.policy.vocabulary import TriagePolicy
from stormdesk.rules.triage.known_natures import first_clause, opening_code, parted
from stormdesk.rules.triage.matching import Match
from stormdesk.rules.triage.phrase_lists import PhraseLists
from stormdesk.rules.triage.phrases import RANKING, TYPES, PhraseMeaning, Role
from stormdesk.rules.triage.reading import ReadText, reader_of
from stormdesk.rules.triage.reasons import name_of, quoted, reason_for
from stormdesk.rules.triage.reported_signs import ReportedSigns, account_of_type, findings_in, together
from stormdesk.rules.triage.unknown_words import strange_clauses, strange_words
from stormdesk.rules.triage.words import by_key

# What cannot be placed may be anything, so only a known life threat outweighs it.
_WEIGHT = {Priority.LOW: 0, Priority.MEDIUM: 1, Priority.UNTRIAGED: 2, Priority.HIGH: 3}
_KEPT = 8192  # texts
_LONGEST_PLACE = 300  # characters


class _Call(NamedTuple):
    """What a nature says."""

    verdict: Verdict
    types: tuple[str, ...] = ()
    alarming: bool = False  # holds words that a lower CAD priority must not overrule
    taught: bool = False


class _Note(NamedTuple):
    """As much of a note's reading as ranking needs."""

    matches: tuple[Match, ...]
    types: tuple[str, ...]
    strange: tuple[str, ...]


class Triage:
    """A policy's rules, with the natures that an agency has taught."""

    def __init__(self, policy: TriagePolicy, taught: Mapping[str, Priority] = MappingProxyType({})) -> None:
        self._policy, self._types, self._taught = policy, policy.types, dict(taught)
        self._codes = by_key(policy.codes)
        self._listed = self._codes.keys() | self._taught.keys()
        self._cad = {key_of(name): priority for name, priority in policy.cad_priorities.items()}
        self._shared = {key_of(code): each for code, each in policy.shared_codes.items()}
        self._narrowing = PhraseLists({code: each.phrases for code, each in self._shared.items()}, policy)
        self._reader = reader_of(policy)
        self._call = lru_cache(maxsize=_KEPT)(self._read_nature)
        self._note = lru_cache(maxsize=_KEPT)(self._read_note)
        self._crowding = lru_cache(maxsize=_KEPT)(self._read_place)
        self.account_of_call = lru_cache(maxsize=_KEPT)(self._account_of_call)
        self._account = lru_cache(maxsize=_KEPT)(self._read_account)

    def rank(self, nature: str, notes: Sequence[str] = (), cad_priority: str = "", place: str = "") -> Verdict:
        """`place` is its address, with the name of the building if that is known."""
        call = self._narrowed(nature, notes) or self._call(nature)
        base = self._with_cad(call, cad_priority)
        read = [self._note(note) for note in notes]
        types = {*call.types, *(key for note in read for key in note.types)}
        shown = [self._shown(note, base, types) for note in read]
        if place and base.priority is Priority.LOW:
            shown.append(self._at_place(place, base, types))
        return _gravest([base, *shown])

    def read_note(self, nature: str, note: str, earlier: Sequence[str] = ()) -> Verdict | None:
        """What one later note shows about a call of this nature. Untriaged means that a person should look again."""
        call, new, before = self._call(nature), self._note(note), [self._note(text) for text in earlier]
        known = {*call.types, *(key for each in before for key in each.types)}
        shown = [self._shown(new, call.verdict, {*known, *new.types})]
        if added := set(new.types) - known:
            # "The kids are drowsy" becomes a threat once the next note says that it is a CO alarm.
            raising = tuple(match for each in before for match in each.matches if match.rule.role is Role.RAISE)
            shown.append(self._shown(_Note(raising, (), ()), call.verdict, added))
        worst = _gravest(shown) if any(shown) else None
        return worst if worst and worst.priority is not Priority.LOW else None

    def answered(self, question: str, answer: str) -> str:
        """An answer in words that stand without their question, so that "yes" can be read as an injury."""
        meaning = self._policy.answers.get(question)
        if not meaning:
            return answer
        first = key_of(answer).partition(" ")[0].strip(".,!")
        agrees = first in self._policy.grammar.agreements
        counts = first.isdecimal() and first.strip("0") != ""
        names_someone = any(match.rule.role is Role.DOUBT for match in self._note(answer).matches)
        return f"{answer}. {meaning}" if agrees or counts or names_someone else answer

    def account(self, text: str, is_nature: bool = False) -> ReportedSigns:
        """All that one text reports."""
        return self._account(text, is_nature)

    def _account_of_call(self, nature: str, call_type: str) -> ReportedSigns:
        """What a nature reports, given the call type that it was ranked as."""
        code, rest = self.code_in(nature)
        if code in self._shared and self._shared[code].call_type == call_type:
            nature = rest
        return together([account_of_type(call_type, self._policy), self.account(nature, is_nature=True)])

    def is_crowded(self, place: str) -> bool:
        return self._crowding(_without_numbers(place)) is not None

    def code_in(self, nature: str) -> tuple[str, str]:
        """The code or taught nature that it holds, if any, and the rest of its words."""
        code, rest = parted(nature, self._listed)
        if code:
            return code, rest
        code, rest = opening_code(nature, self._codes)
        # A code in plain words is better read together with what follows it.
        if code and self._reads_as_itself(code):
            return "", nature
        return code, rest

    def _reads_as_itself(self, code: str) -> bool:
        reading = self._reader.read(code, is_nature=True)
        return not reading.unknown and _types_in(reading.matches) == (self._codes[code],)

    def _read_note(self, text: str) -> _Note:
        reading = self._reader.read(text)
        return _Note(reading.matches, _types_in(reading.matches), tuple(strange_words(reading, self._reader)))

    def _read_place(self, place: str) -> tuple[Match, ...] | None:
        """What a crowded place raises, or None if it is not one."""
        matches = self._reader.read_name(place).matches
        if CallFinding.CROWDED not in findings_in(matches, self._policy):
            return None
        return tuple(each for each in matches if each.rule.role is Role.RAISE and each.rule.priority is Priority.MEDIUM)

    def _read_account(self, text: str, is_nature: bool) -> ReportedSigns:
        reading = self._reader.read(text, is_nature)
        types = self._call(text).types if is_nature else _types_in(reading.matches)
        of_types = together(account_of_type(key, self._policy) for key in types)
        findings = of_types.findings | findings_in(reading.matches, self._policy)
        raised = frozenset(each.rule.call_type for each in reading.matches if _raises_to_high(each.rule))
        return ReportedSigns(types, findings, reading.victims, raised)

    def _at_place(self, place: str, base: Verdict, types: Collection[str]) -> Verdict | None:
        if not any(Priority.MEDIUM in self._types[key].raised_to for key in types):
            return None
        return self._shown(_Note(self._crowding(_without_numbers(place)) or (), (), ()), base, types)

    def _narrowed(self, nature: str, notes: Sequence[str]) -> _Call | None:
        """A code with two meanings has the graver, unless the call's words name the other and nothing else."""
        code, rest = self.code_in(nature) if self._shared else ("", "")
        if code not in self._shared or code in self._taught or code not in self._narrowing.keys_in(rest, *notes):
            return None
        lesser = self._shared[code].call_type
        readings = [self._reader.read(text, is_nature=True) for text in (rest, *notes)]
        matches = [match for reading in readings for match in _applying(reading.matches, [lesser], doubting=True)]
        if any(reading.unknown for reading in readings) or any(each.rule.call_type != lesser for each in matches):
            return None
        return self._with_rest(self._of_type(lesser), rest)

    def _with_cad(self, call: _Call, cad_priority: str) -> Verdict:
        verdict, mapped = call.verdict, self._cad.get(key_of(cad_priority))
        if mapped is None or mapped is verdict.priority:
            return verdict
        stands = verdict.priority is Priority.HIGH or call.alarming or call.taught
        if stands and _WEIGHT[mapped] < _WEIGHT[verdict.priority]:
            return verdict
        return Verdict(mapped, f"CAD priority {cad_priority.strip()}", verdict.call_type)

    def _shown(self, note: _Note, base: Verdict, types: Collection[str]) -> Verdict | None:
        matches = list(_applying(note.matches, types, doubting=base.priority is Priority.LOW))
        shown = self._verdict(matches, base.call_type) if matches else None
        if shown is None and base.priority is Priority.UNTRIAGED and not types:
            return _hinted(note.matches) or self._signed(note.matches, note.strange, "")
        if signed := self._signed(note.matches, note.strange, (shown or base).call_type):
            return _gravest([shown, signed])
        too_many = self._policy.strange_words.get(base.priority)
        if too_many is None or len(note.strange) < too_many or base.priority is Priority.HIGH:
            return shown
        return _gravest([shown, Verdict(Priority.UNTRIAGED, f"note says {quoted(note.strange[0])}", base.call_type)])

    def _signed(self, matches: Sequence[Match], strange: Sequence[str], call_type: str) -> Verdict | None:
        """Somebody is spoken of in words that no routine call uses, which is how an unforeseen threat looks."""
        enough = self._policy.strange_words.get(Priority.HIGH)
        for sign in (match for match in matches if match.rule.role is Role.SIGN and not match.guess):
            others = [word for word in strange if word.lower() not in sign.quote]
            if enough and len(others) >= enough:
                reason = f"possible life threat: {quoted(sign.quote)} with {quoted(others[0])}"
                return Verdict(Priority.HIGH, reason, call_type)
        return None

    def _verdict(self, matches: Sequence[Match], base_type: str) -> Verdict:
        worst, call_type = max(matches, key=_gravity), self._type_of(matches, base_type)
        reason = reason_for(worst)
        if worst.rule.role in TYPES and self._is_kept(call_type, worst.rule.call_type):
            reason = f"{name_of(call_type)}, and {reason}"
        return Verdict(worst.rule.priority, reason, call_type)

    def _read_nature(self, nature: str) -> _Call:
        code, rest = self.code_in(nature)
        if not code:
            return self._by_rules(nature)
        call = self._of_type(self._codes[code]) if code in self._codes else self._by_rules(code)
        if code in self._taught:
            taught_for = nature if key_of(nature) == code else code
            verdict = Verdict(self._taught[code], f"taught for {quoted(taught_for)}", call.verdict.call_type)
            call = _Call(verdict, call.types, taught=True)
        if not rest:
            return call
        call = self._with_rest(call, rest)
        # Some phrases reach across the comma.
        whole = self._by_rules(nature)
        is_graver = whole.verdict.priority is Priority.HIGH and call.verdict.priority is not Priority.HIGH
        if is_graver and self._by_rules(code).verdict.priority is not Priority.HIGH:
            return whole._replace(types=tuple(dict.fromkeys((*call.types, *whole.types))))
        return call

    def _of_type(self, key: str) -> _Call:
        return _Call(Verdict(self._types[key].priority, name_of(key), key), (key,))

    def _with_rest(self, call: _Call, rest: str) -> _Call:
        reading = self._reader.read(rest, is_nature=True)
        types = tuple(dict.fromkeys((*call.types, *_types_in(reading.matches))))
        shown = self._shown(_Note(reading.matches, (), ()), call.verdict, types)
        if shown and _WEIGHT[shown.priority] > _WEIGHT[call.verdict.priority]:
            return _Call(self._doubted(shown, reading), types, alarming=True)
        return call._replace(verdict=call.verdict if call.taught else self._doubted(call.verdict, reading), types=types)

    def _by_rules(self, nature: str) -> _Call:
        """A life threat that was only guessed at is not lost when a plainer clause follows it."""
        call, opening = self._by_phrases(nature), first_clause(nature)
        reading = self._reader.read(opening, is_nature=True) if opening != nature else None
        if reading is None or reading.typed or not (guessed := self._last_resort(reading)):
            return call
        types = tuple(dict.fromkeys(filter(None, (guessed.call_type, *call.types))))
        return _Call(_gravest([call.verdict, guessed]), types)

    def _by_phrases(self, nature: str) -> _Call:
        reading = self._reader.read(nature, is_nature=True)
        types = _types_in(reading.matches)
        matches = list(_applying(reading.matches, types, doubting=False))
        alarming = any(match.rule.role is Role.DOUBT for match in reading.matches)
        if not matches and (guessed := self._last_resort(reading)):
            return _Call(guessed, (guessed.call_type,) if guessed.call_type else ())
        if not matches:
            reason = f"no rule matches {quoted(nature)}" if nature.strip() else "no call type given"
            return _Call(Verdict(Priority.UNTRIAGED, reason), alarming=alarming)
        raised = max(matches, key=_gravity).rule.role is Role.RAISE
        return _Call(self._doubted(self._verdict(matches, ""), reading), types, alarming or raised)

    def _last_resort(self, nature: ReadText) -> Verdict | None:
        """A nature that no rule places goes to a person, unless it could be read as a life threat."""
        bold = self._reader.read_boldly(nature).matches
        grave = [match for match in _applying(bold, _types_in(bold), False) if match.rule.priority is Priority.HIGH]
        if grave:
            return self._verdict(grave, "")
        return _hinted(nature.matches) or self._signed(nature.matches, strange_words(nature, self._reader), "")

    def _doubted(self, verdict: Verdict, nature: ReadText) -> Verdict:
        """A nature is Low only when every word of it is accounted for, and Medium only when every clause is."""
        if verdict.priority is not Priority.HIGH:
            signed = self._signed(nature.matches, strange_words(nature, self._reader), verdict.call_type)
            if signed:
                return signed
        unexplained = []
        if verdict.priority is Priority.LOW:
            doubts = [match.quote for match in nature.matches if match.rule.role is Role.DOUBT]
            unexplained = doubts or [nature.written(at) for at in nature.unknown]
        elif verdict.priority is Priority.MEDIUM and verdict.priority in self._policy.strange_words:
            unexplained = strange_clauses(nature, self._reader)
        if not unexplained:
            return verdict
        reason = f"{name_of(verdict.call_type)}, but unsure about {quoted(unexplained[0])}"
        return Verdict(Priority.UNTRIAGED, reason, verdict.call_type)

    def _type_of(self, matches: Sequence[Match], base: str) -> str:
        """The one type that a call is listed under: the gravest, unless the first is to be kept."""
        typed = [match for match in matches if match.rule.role in TYPES]
        if not typed:
            return base
        gravest = max(typed, key=_gravity).rule.call_type
        first = base or min(typed, key=lambda match: (match.start, -match.size)).rule.call_type
        if self._is_kept(first, gravest) or (self._types[first].utility and not self._types[gravest].utility):
            return first
        no_graver = base and _WEIGHT[self._types[gravest].priority] <= _WEIGHT[self._types[base].priority]
        return base if no_graver else gravest

    def _is_kept(self, first: str, gravest: str) -> bool:
        """A car fire with a patient is still a car fire."""
        had, added = (account_of_type(key, self._policy).findings for key in (first, gravest))
        return added == {CallFinding.PATIENT} and not had.isdisjoint({CallFinding.FIRE, CallFinding.HAZARD})


def _without_numbers(place: str) -> str:
    """So that a street is read once, and not once for each house."""
    return re.sub(r"\d+", "1", place[:_LONGEST_PLACE])


def _gravest(verdicts: Iterable[Verdict | None]) -> Verdict:
    """The first of equals."""
    return max(filter(None, verdicts), key=lambda verdict: _WEIGHT[verdict.priority])


def _hinted(matches: Sequence[Match]) -> Verdict | None:
    hints = (match for match in matches if match.rule.role is Role.HINT and not match.guess)
    hint = max(hints, key=lambda match: match.size, default=None)
    if hint is None:
        return None
    rule = hint.rule
    return Verdict(rule.priority, f"{name_of(rule.call_type)} (guessed from {quoted(hint.quote)})", rule.call_type)


def _types_in(matches: Sequence[Match]) -> tuple[str, ...]:
    """In the order that they were written."""
    typed = sorted((match for match in matches if match.rule.role in TYPES), key=lambda match: match.start)
    return tuple(dict.fromkeys(match.rule.call_type for match in typed))


def _raises_to_high(rule: PhraseMeaning) -> bool:
    return rule.role is Role.RAISE and rule.priority is Priority.HIGH


def _applying(matches: Sequence[Match], types: Collection[str], doubting: bool) -> Iterator[Match]:
    for match in matches:
        role = match.rule.role
        if role is Role.RAISE and match.rule.call_type not in types:
            continue
        if role in RANKING and (doubting or role is not Role.DOUBT):
            yield match


def _gravity(match: Match) -> tuple[int, bool, bool, int, int]:
    """Among equals the best reason is read without guessing, names a type, and is the longest or else the first."""
    rule = match.rule
    return _WEIGHT[rule.priority], not match.guess, rule.role in TYPES, match.size, -match.start
