"""The search for a call's natures. It keeps every one that the words reach, so more news never drops one."""

from collections.abc import Iterator, Sequence
from functools import cached_property

from msgspec import Struct

from stormdesk.model.ids import key_of
from stormdesk.model.policy.responses import Nature
from stormdesk.rules.dispatch.natures.index import CallWords, NatureIndex
from stormdesk.rules.triage.reported_signs import ReportedSigns, combined_signs

UNKNOWN = Nature(name="")


class CallNatures(Struct, frozen=True):
    """The natures that a call has."""

    main: Nature
    every: tuple[Nature, ...]  # with the main one first
    stated: tuple[Nature, ...]  # those that do not rest on a High rank or a doubt alone


NO_NATURES = CallNatures(UNKNOWN, every=(), stated=())


def distinct(natures: Sequence[Nature]) -> tuple[Nature, ...]:
    """Each known nature once, in order."""
    by_identity = {id(nature): nature for nature in natures if nature is not UNKNOWN}
    return tuple(by_identity.values())


class NatureSearch:
    """One search, from the natures that a call's words name to all that those become.

    Natures go by their keys in the policy. A nature is `given` if it is what the call was taken as, and not only
    something that a note mentions. A nature is `guessed` if the call has it only because it is ranked High.
    """

    def __init__(self, index: NatureIndex, words: CallWords) -> None:
        self._index = index
        self._natures = index.policy.natures
        self._words = words
        self._coded, self._after_code = index.split_code(words)
        self._texts = (self._after_code, *words.notes)

    @cached_property
    def _signs(self) -> ReportedSigns:
        return self._index.signs_in(self._words)

    def natures(self) -> CallNatures:
        given, others = self._mentioned()
        if not given:
            return NO_NATURES
        stated: list[str] = []
        guessed: list[str] = []
        for key in (*given, *others):
            stated += self._chain(key, is_given=key in given, guessing=False)
            guessed += self._chain(key, is_given=key in given, guessing=True)
        main = self._main(given[0], stated, guessed)
        stated_natures = [main, *(self._natures[key] for key in stated)]
        guessed_natures = [self._natures[key] for key in guessed]
        return CallNatures(main, every=distinct(stated_natures + guessed_natures), stated=distinct(stated_natures))

    def _mentioned(self) -> tuple[list[str], list[str]]:
        """The natures that the call was given as, and the others that its words report."""
        in_nature = self._index.mention(self._after_code, True)
        in_notes = [self._index.mention(note, False) for note in self._words.notes]
        first_clause = self._in_first_clause()

        # An alarm level is lost unless its nature comes first.
        given = sorted(in_nature.named, key=lambda key: -self._natures[key].alarm)
        if self._coded:
            given.insert(0, self._coded)
            leading = [self._coded]
        else:
            leading = first_clause or given
        explained_types = {call_type for key in leading for call_type in self._natures[key].call_types}
        given += [key for key in first_clause if key not in given]

        call_types = list(in_nature.types)
        named_in_notes = []
        for note in in_notes:
            call_types += note.types
            # An upgrade is a person's decision, so a note does not bring one about.
            named_in_notes += [key for key in note.named if not self._natures[key].alarm]
        if not self._coded and not self._words_give_call_type():
            call_types.insert(0, self._words.call_type)
        of_types = self._of_types([call_type for call_type in call_types if call_type not in explained_types])

        if not given:
            given = of_types[:1] or named_in_notes[:1]
        others = [key for key in dict.fromkeys(named_in_notes + of_types) if key not in given]
        return given, others

    def _words_give_call_type(self) -> bool:
        """Whether the call's type can be read in its words, and was not only recorded with it."""
        triage = self._index.triage
        signs = combined_signs(
            [triage.signs_in_text(self._words.nature, True), *map(triage.signs_in_text, self._words.notes)]
        )
        return self._words.call_type in signs.types

    def _of_types(self, call_types: Sequence[str]) -> list[str]:
        by_type = self._index.by_type
        return [by_type[call_type] for call_type in call_types if call_type in by_type]

    def _in_first_clause(self) -> list[str]:
        """What the first clause of its nature makes the call, which nothing that follows can take away."""
        clause = self._after_code.partition(";")[0].partition(",")[0]
        if self._coded or clause == self._after_code:
            return []
        mention = self._index.mention(clause, True)
        return list(mention.named) or self._of_types(mention.types)[:1]

    def _chain(self, start: str, is_given: bool, guessing: bool) -> list[str]:
        """A nature and all that it becomes. What it ends as is last."""
        chain = [start]
        # A nature for one unit is a catch-all. Beside the given nature, it must not claim that one's threats.
        if not is_given and self._size(start) == 1 and not self._is_raised(start):
            return chain
        for key in chain:  # the chain grows as it is walked
            graver = [next_key for next_key in self._rises_to(key, is_given, guessing) if next_key not in chain]
            chain += sorted(dict.fromkeys(graver), key=self._size)
        # A lesser nature takes this one's place only if it accounts for every word. Otherwise its units go as well.
        lesser = [key for key in self._index.becomes(start, self._texts) if self._is_lesser(key, than=start)]
        if len(chain) == 1:
            for key in lesser:
                if self._stands_alone(key):
                    return [key]
        return lesser + chain

    def _rises_to(self, key: str, is_given: bool, guessing: bool) -> Iterator[str]:
        """The natures that this one becomes in a single step, leaving out those that its phrases make lesser."""
        nature = self._natures[key]
        if guessing and nature.if_high and self._words.high and (is_given or self._is_raised(key)):
            yield nature.if_high
        if nature.if_unsure and is_given and not self._accounts_for_every_word(key):
            yield nature.if_unsure
        if not self._signs.findings.isdisjoint(nature.if_found):
            findings = self._index.certain_findings(key, self._words)
            for finding, next_key in nature.if_found.items():
                if finding in findings:
                    yield next_key
        for next_key in self._index.becomes(key, self._texts):
            if not self._is_lesser(next_key, than=key):
                yield next_key

    def _size(self, key: str) -> int:
        return self._index.size(self._natures[key])

    def _is_lesser(self, key: str, than: str) -> bool:
        return self._natures[key].if_unsure == than or self._size(key) < self._size(than)

    def _stands_alone(self, key: str) -> bool:
        """Whether the nature accounts for every word, and rises to nothing else."""
        if not self._accounts_for_every_word(key):
            return False
        return set(self._rises_to(key, is_given=True, guessing=True)) <= {key}

    def _accounts_for_every_word(self, key: str) -> bool:
        if not self._index.accounts_for(key, self._after_code, True):
            return False
        notes = self._words.notes
        before_arrival = notes[: len(notes) - self._words.from_scene]
        return all(self._index.accounts_for(key, note, False) for note in before_arrival)

    def _is_raised(self, key: str) -> bool:
        """Whether the words report one of the nature's call types, along with something that raises that type."""
        nature = self._natures[key]
        call_types = (nature.ranks_as, *nature.call_types)
        return any(call_type in self._signs.types and call_type in self._signs.raises for call_type in call_types)

    def _main(self, given_key: str, stated: list[str], guessed: list[str]) -> Nature:
        """The nature with the largest response. Among equals, what was stated comes before what was guessed."""
        given = self._natures[given_key]
        if given.alarm:
            return given
        chain = self._chain(given_key, is_given=True, guessing=False)
        natures = [self._natures[key] for key in (*reversed(chain), *stated, *reversed(guessed))]
        candidates = [nature for nature in natures if not nature.alarm]
        # A crash must not lose its protection from being canceled.
        if self._natures[chain[-1]].protected:
            candidates = [nature for nature in candidates if nature.protected]
        main = max(candidates, key=self._weight, default=given)
        if key_of(self._words.nature[:20]).startswith("working "):
            return self._as_working(main)
        return main

    def _weight(self, nature: Nature) -> tuple[int, bool, int]:
        extra_units = sum(nature.plus.values()) if nature.protected else 0
        return self._index.size(nature), bool(nature.protected), extra_units

    def _as_working(self, nature: Nature) -> Nature:
        """A "working car fire" is an upgrade, and a "working smoke detector" is not."""
        working = self._natures.get(nature.working, nature)
        if self._words.high or key_of(working.name).endswith(key_of(nature.name)):
            return working
        return nature
