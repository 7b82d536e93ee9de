"""Every entry, filed by subject, with undos and corrected times applied."""

from bisect import insort
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from datetime import datetime, timedelta
from functools import cmp_to_key
from heapq import merge
from operator import attrgetter

from msgspec.structs import replace

from stormdesk.model.calls.facts import Taken
from stormdesk.model.causes import Causes
from stormdesk.model.entry import FEED, Entry, logical_order
from stormdesk.model.facts import Subject
from stormdesk.model.incidents.facts import Numbered, PatientFound
from stormdesk.model.journal_facts import ClockShifted, Retimed, Undone
from stormdesk.model.undo_rule import Foundations

TWIN = 1000  # added to a number that another station had also given


class Ledger:
    """What it answers depends only on the set of entries it holds, never on the order they arrived in."""

    def __init__(self) -> None:
        self.entries: list[Entry] = []  # in order of arrival
        self.highest_number = 0  # undone calls count: a number said on the radio is not used again
        self.highest: Counter[type[Numbered]] = Counter()  # likewise for all else that is numbered
        self.earliest: datetime | None = None  # of the entries that people made
        self.causes = Causes()
        self.foundations = Foundations(self)
        self._begun: dict[str, list[Entry]] = defaultdict(list)  # by station, the first entry of each action
        self._numbered: dict[tuple[type, int], list[Entry]] = defaultdict(list)
        self._twins = False
        self._by_writer: dict[str, dict[int, Entry]] = defaultdict(dict)
        self._by_subject: dict[Subject, list[Entry]] = defaultdict(list)
        self._undos: dict[str, list[Entry]] = defaultdict(list)
        self._retimes: dict[str, list[Entry]] = defaultdict(list)
        self._shifts: dict[str, list[Entry]] = defaultdict(list)
        self._actions: dict[tuple[str, int], list[Entry]] = defaultdict(list)

    def add(self, entries: Iterable[Entry]) -> tuple[list[Entry], set[Subject]]:
        """File the entries not yet held. Returns them, and the subjects whose stories they change."""
        start = len(self.entries)
        for entry in entries:
            if entry.seq not in self._by_writer[entry.writer]:
                self._file(entry)
        added = self.entries[start:]
        return added, self._touched(added + self.foundations.add(added))

    def subjects(self) -> list[Subject]:
        return list(self._by_subject)

    def written_about(self, subject: Subject) -> list[Entry]:
        """The entries on a subject as they were written, undone ones included."""
        return self._by_subject.get(subject, [])

    def about(self, subject: Subject) -> list[Entry]:
        """The entries on a subject that stand, at their corrected times, in no particular order."""
        entries = self.written_about(subject)
        if self._twins and subject[0] in ("incident", "roads"):
            entries = [self.renumbered(entry) for entry in entries]
        if self._undos or self._retimes or self._shifts:
            return [self.corrected(entry) for entry in entries if not self.undone_by(entry)]
        return list(entries)

    def as_imported(self, subject: Subject) -> list[Entry]:
        """What CAD has said on a subject, without anything a person has added or corrected."""
        imported = (entry for entry in self.written_about(subject) if entry.via and not self.undone_by(entry))
        return [self.corrected(entry, by_people=False) for entry in imported]

    def find(self, entry_id: str) -> Entry | None:
        writer, seq = _split(entry_id)
        return self._by_writer.get(writer, {}).get(seq)

    def action(self, action_id: str) -> list[Entry]:
        return self._actions.get(_split(action_id), [])

    def written_by(self, writer: str) -> list[Entry]:
        return list(self._by_writer.get(writer, {}).values())

    def actions_of(self, station: str) -> Iterator[Entry]:
        """The first entry of each of a station's actions, the latest first. What a feed brings is nobody's action.

        A station that has worked in two copies of the file has two runs of actions, and only their times order them.
        """
        by_writer: dict[str, list[Entry]] = defaultdict(list)
        for entry in reversed(self._begun.get(station, ())):
            by_writer[entry.writer].append(entry)
        return merge(*by_writer.values(), key=cmp_to_key(self._compare_in_time), reverse=True)

    def _compare_in_time(self, a: Entry, b: Entry) -> int:
        logically = 1 if logical_order(a) > logical_order(b) else -1
        gap = (self.corrected(a).recorded - self.corrected(b).recorded).total_seconds()
        return -logically if gap * logically < 0 and self.causes.apart(a, b) else logically

    def undos_of(self, entry: Entry) -> list[Entry]:
        """Every undo that names this entry's action, whether or not it holds."""
        return self._undos.get(entry.action_id, []) if self._undos else []

    def undone_by(self, entry: Entry) -> Entry | None:
        """The undo that strikes this entry, unless that was itself undone or is overruled."""
        for undo in self.undos_of(entry):
            # An undo can only follow its target; holding to that keeps a faulty file from looping.
            if undo.clock > entry.clock and not self.overruled(undo) and not self.undone_by(undo):
                return undo
        return None

    def overruled(self, undo: Entry) -> bool:
        """Whether an undo strikes nothing, because another station had built on what it named."""
        return bool(self.foundations.overruled) and undo.id in self.foundations.overruled

    def corrected(self, entry: Entry, by_people: bool = True) -> Entry:
        if entry.writer in self._shifts:
            entry = self._shifted(entry)
        retimes = self._retimes.get(entry.id) if self._retimes else None
        if retimes := [e for e in retimes or () if (by_people or e.via) and not self.undone_by(e)]:
            # A person's correction outlasts any later one from CAD.
            fact = max(retimes, key=lambda e: (not e.via, logical_order(e))).fact
            assert isinstance(fact, Retimed)
            entry = replace(entry, at=fact.to)
        return entry

    def renumbered(self, entry: Entry) -> Entry:
        """Where two stations gave one number to two incidents, say, the later is 1003 and not a second 3.

        Two patients are 1003 and 2003, so that neither is mistaken for the 3 that the other station knows.
        """
        if not isinstance(fact := entry.fact, Numbered):
            return entry
        alike = self._numbered[type(fact), fact.number]
        place = alike.index(entry) + (len(alike) > 1 and isinstance(fact, PatientFound))
        return replace(entry, fact=replace(fact, number=fact.number + TWIN * place)) if place else entry

    def _shifted(self, entry: Entry) -> Entry:
        seconds = sum(
            shift.fact.seconds
            for shift in self._shifts[entry.writer]
            if isinstance(shift.fact, ClockShifted) and entry.seq <= shift.fact.through and not self.undone_by(shift)
        )
        recorded = entry.recorded + timedelta(seconds=seconds)
        return replace(entry, recorded=recorded, at=recorded if entry.live else entry.at)

    def _file(self, entry: Entry) -> None:
        self.entries.append(entry)
        self.causes.add(entry)
        self._by_writer[entry.writer][entry.seq] = entry
        insort(self._actions[entry.writer, entry.action], entry, key=attrgetter("seq"))
        if entry.seq == entry.action and entry.via != FEED:
            insort(self._begun[entry.station], entry, key=logical_order)
        fact = entry.fact
        if not entry.via and (self.earliest is None or entry.at < self.earliest):
            self.earliest = entry.at
        for subject in fact.subjects():
            self._by_subject[subject].append(entry)
        if isinstance(fact, Taken):
            self.highest_number = max(self.highest_number, fact.number)
        elif isinstance(fact, Numbered):
            self.highest[type(fact)] = max(self.highest[type(fact)], fact.number)
            (alike := self._numbered[type(fact), fact.number]).append(entry)
            alike.sort(key=logical_order)
            self._twins |= len(alike) > 1
        elif isinstance(fact, Undone):
            self._undos[fact.action].append(entry)
        elif isinstance(fact, Retimed):
            self._retimes[fact.entry].append(entry)
        elif isinstance(fact, ClockShifted):
            self._shifts[fact.writer].append(entry)

    def _touched(self, entries: list[Entry]) -> set[Subject]:
        subjects: set[Subject] = set()
        followed: set[str] = set()
        waiting = list(entries)
        while waiting:
            entry = waiting.pop()
            if own := entry.fact.subjects():
                subjects.update(own)
                if self._twins and isinstance(fact := entry.fact, Numbered):
                    subjects.update(each.fact.subjects()[0] for each in self._numbered[type(fact), fact.number])
            elif entry.id not in followed:
                followed.add(entry.id)
                waiting.extend(self.targets(entry))
        return subjects

    def targets(self, entry: Entry) -> Iterator[Entry]:
        """The entries that a correction corrects."""
        match entry.fact:
            case Undone(action):
                yield from self.action(action)
            case Retimed(target) if found := self.find(target):
                yield found
            case ClockShifted(writer):
                yield from self.written_by(writer)


def _split(entry_id: str) -> tuple[str, int]:
    writer, _, seq = entry_id.rpartition(":")
    return writer, int(seq) if seq.isdecimal() else 0
