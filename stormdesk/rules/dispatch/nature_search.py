"""The search for a call's natures. It keeps every one that the words reach, so more news never drops one."""

from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple

from stormdesk.model.ids import key_of
from stormdesk.model.policy.responses import Nature
from stormdesk.rules.triage.reported_signs import ReportedSigns, together

if TYPE_CHECKING:
    from stormdesk.rules.dispatch.natures import Natures

UNKNOWN = Nature(name="")


class CallWords(NamedTuple):
    """What has been said of a call."""

    nature: str
    call_type: str = ""
    notes: tuple[str, ...] = ()
    high: bool = False
    from_scene: int = 0  # how many of the last notes came after a unit arrived, and so leave no doubt


class Reached(NamedTuple):
    """A call's natures."""

    main: Nature
    every: tuple[Nature, ...]  # with the main one first
    stated: tuple[Nature, ...]  # those that do not rest on a High rank or a doubt alone


class NatureSearch:
    """Follows one call's words from the natures that they name to all that those become."""

    def __init__(self, natures: "Natures", report: CallWords) -> None:
        self._index, self._natures, self._report = natures, natures.policy.natures, report
        self._coded, self._rest = natures.split(report)
        self._said = (self._rest, *report.notes)

    @cached_property
    def _account(self) -> ReportedSigns:
        return self._index.account_of(self._report)

    def reached(self) -> Reached:
        own, others = self._mentioned()
        if not own:
            return Reached(UNKNOWN, (), ())
        stated = [key for start in (*own, *others) for key in self._chain(start, start in own, guessing=False)]
        guessed = [key for start in (*own, *others) for key in self._chain(start, start in own, guessing=True)]
        main = self._main(own[0], stated, guessed)
        every = (main, *(self._natures[key] for key in dict.fromkeys((*stated, *guessed))))
        return Reached(main, distinct(every), distinct((main, *(self._natures[key] for key in stated))))

    def _mentioned(self) -> tuple[list[str], list[str]]:
        """The natures that the call was given as, and the others that its words report."""
        index, report = self._index, self._report
        given = index.mention(self._rest, True)
        notes = [index.mention(note, False) for note in report.notes]
        own = [self._coded] if self._coded else []
        # An alarm level is lost unless its nature comes first.
        own += sorted(given.named, key=lambda key: -self._natures[key].alarm)
        types = [*given.types, *(key for note in notes for key in note.types)]
        worded = together([index.triage.account(report.nature, True), *map(index.triage.account, report.notes)])
        if report.call_type not in worded.types and not self._coded:
            types.insert(0, report.call_type)
        opening = self._opening()
        first = [self._coded] if self._coded else opening or own
        explained = {key for each in first for key in self._natures[each].call_types}
        own += [key for key in opening if key not in own]
        by_type = [index.by_type[key] for key in types if key in index.by_type and key not in explained]
        # An upgrade is a person's decision, so a note does not bring one about.
        named = [key for note in notes for key in note.named if not self._natures[key].alarm]
        if not own:
            own = by_type[:1] or named[:1]
        return own, [key for key in dict.fromkeys((*named, *by_type)) if key not in own]

    def _opening(self) -> list[str]:
        """What the first clause of its nature makes it, which nothing that follows can take away."""
        clause = self._rest.partition(";")[0].partition(",")[0]
        if self._coded or clause == self._rest:
            return []
        mention, by_type = self._index.mention(clause, True), self._index.by_type
        return list(mention.named) or [by_type[key] for key in mention.types if key in by_type][:1]

    def _chain(self, start: str, is_own: bool, guessing: bool) -> list[str]:
        """A nature and all that it becomes. What it ends as is last."""
        found = [start]
        # A nature for one unit is a catch-all. Beside the call's own, it must not claim that one's threats.
        if not is_own and self._index.size(self._natures[start]) == 1 and not self._is_raised(start):
            return found
        for key in found:
            rising = [each for each in self._next(key, is_own, guessing) if each not in found]
            found += sorted(dict.fromkeys(rising), key=lambda each: self._index.size(self._natures[each]))
        # A lesser nature takes this one's place only if every word is accounted for. Else its units go as well.
        lesser = [each for each in self._index.becomes(start, self._said) if self._is_lesser(each, start)]
        if len(found) == 1 and (alone := [each for each in lesser if self._stands_alone(each)]):
            return alone[:1]
        return [*lesser, *found]

    def _next(self, key: str, is_own: bool, guessing: bool) -> Iterator[str]:
        nature = self._natures[key]
        if guessing and nature.if_high and self._report.high and (is_own or self._is_raised(key)):
            yield nature.if_high
        if nature.if_unsure and is_own and not self._is_plain(key):
            yield nature.if_unsure
        if not self._account.findings.isdisjoint(nature.if_found):
            firm = self._index.firm_findings(key, self._report)
            yield from (each for finding, each in nature.if_found.items() if finding in firm)
        yield from (each for each in self._index.becomes(key, self._said) if not self._is_lesser(each, key))

    def _is_lesser(self, key: str, than: str) -> bool:
        nature = self._natures[key]
        return nature.if_unsure == than or self._index.size(nature) < self._index.size(self._natures[than])

    def _stands_alone(self, key: str) -> bool:
        return self._is_plain(key) and set(self._next(key, is_own=True, guessing=True)) <= {key}

    def _is_plain(self, key: str) -> bool:
        notes = self._report.notes[: len(self._report.notes) - self._report.from_scene]
        return self._index.is_plain(key, self._rest, True) and all(
            self._index.is_plain(key, note, False) for note in notes
        )

    def _is_raised(self, key: str) -> bool:
        nature, account = self._natures[key], self._account
        return any(each in account.types and each in account.raises for each in (nature.ranks_as, *nature.call_types))

    def _main(self, own: str, stated: list[str], guessed: list[str]) -> Nature:
        """The one with the largest response. Among equals, what was said comes before what was guessed."""
        first = self._natures[own]
        if first.alarm:
            return first
        refined = self._chain(own, is_own=True, guessing=False)
        keys = [*reversed(refined), *stated, *reversed(guessed)]
        # A crash must not lose its protection.
        protected = self._natures[refined[-1]].protected
        candidates = [self._natures[key] for key in keys if self._natures[key].protected or not protected]
        main = max((each for each in candidates if not each.alarm), key=self._weight, default=first)
        return self._as_working(main) if key_of(self._report.nature[:20]).startswith("working ") else main

    def _weight(self, nature: Nature) -> tuple[int, bool, int]:
        return self._index.size(nature), bool(nature.protected), sum(nature.plus.values()) if nature.protected else 0

    def _as_working(self, nature: Nature) -> Nature:
        """A "working car fire" is an upgrade, and a "working smoke detector" is not."""
        working = self._natures.get(nature.working, nature)
        return working if self._report.high or key_of(working.name).endswith(key_of(nature.name)) else nature


def distinct(natures: Sequence[Nature]) -> tuple[Nature, ...]:
    return tuple({id(each): each for each in natures if each is not UNKNOWN}.values())
