"""Every entry, filed by subject, with undos and corrected times applied."""

from bisect import insort
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from datetime import datetime, timedelta
from functools import cmp_to_key
from heapq import merge
from operator import attrgetter

from msgspec.structs import replace

from stormdesk.model.calls.facts import CallFact, Taken
from stormdesk.model.causes import Causes
from stormdesk.model.entry import FEED, Entry, logical_order
from stormdesk.model.facts import Subject
from stormdesk.model.incidents.facts import Numbered, PatientFound
from stormdesk.model.journal_facts import ClockShifted, Retimed, Undone
from stormdesk.model.messages.facts import ReplyReceived
from stormdesk.model.undo_rule import Foundations

TWIN = 1000  # added to a number that another station had also given
_BY_SEQ = attrgetter("seq")


class Ledger:
    """An index of entries. Its answers depend only on the set that it holds, never on the order of arrival."""

    def __init__(self) -> None:
        self.entries: list[Entry] = []  # in order of arrival
        self.highest_number = 0  # undone calls count: a number said on the radio is not used again
        self.highest: Counter[type[Numbered]] = Counter()  # the same for incidents, patients and so on
        self.earliest: datetime | None = None  # of the entries that people made
        self.causes = Causes()
        self.foundations = Foundations(self)
        self._action_starts: dict[str, list[Entry]] = defaultdict(list)  # by station, each action's first entry
        self._numbered: dict[tuple[type, int], list[Entry]] = defaultdict(list)  # by kind and number
        self._has_twins = False  # two stations have given one number to two things of a kind
        self._by_writer: dict[str, dict[int, Entry]] = defaultdict(dict)
        self._by_subject: dict[Subject, list[Entry]] = defaultdict(list)
        self._undos: dict[str, list[Entry]] = defaultdict(list)  # by the id of the action undone
        self._retimes: dict[str, list[Entry]] = defaultdict(list)  # by the id of the entry retimed
        self._shifts: dict[str, list[Entry]] = defaultdict(list)  # by the writer whose clock was wrong
        self._actions: dict[tuple[str, int], list[Entry]] = defaultdict(list)  # by writer and first sequence number

    def add(self, entries: Iterable[Entry]) -> tuple[list[Entry], set[Subject]]:
        """File the entries not yet held. Returns them, and the subjects that must be folded again."""
        added: list[Entry] = []
        touched: set[Subject] = set()
        indirect: list[Entry] = []  # entries that may touch subjects other than their own
        for entry in entries:
            of_writer = self._by_writer[entry.writer]
            if entry.seq in of_writer:
                continue
            of_writer[entry.seq] = entry
            added.append(entry)
            self._note_arrival(entry)
            subjects = entry.fact.subjects()
            self._file(entry, subjects)
            touched.update(subjects)
            if not subjects or self._has_twins:
                indirect.append(entry)
        indirect += self._settle_undos(added)
        return added, touched | self._subjects_touched(indirect)

    @property
    def last(self) -> Entry:
        """The entry that arrived last."""
        return self.entries[-1]

    @property
    def highest_clock(self) -> int:
        return max((entry.clock for entry in self.causes.newest.values()), default=0)

    @property
    def has_undos(self) -> bool:
        return bool(self._undos)

    def only_appended(self, added: list[Entry], clock_before: int) -> bool:
        """Whether the entries just added are one typed action that follows all the rest, and alters none of them."""
        if not added or self._has_twins or self.causes.forked or added[0].clock <= clock_before:
            return False
        if added != self.action(added[0].action_id) or self.undos_of(added[0]):
            return False
        return all(entry.live and entry.fact.subjects() and self.corrected(entry) is entry for entry in added)

    def subjects(self) -> list[Subject]:
        return list(self._by_subject)

    def written_about(self, subject: Subject) -> list[Entry]:
        """The entries on a subject as they were written, undone ones included."""
        return self._by_subject.get(subject, [])

    def about(self, subject: Subject) -> list[Entry]:
        """The entries on a subject that stand, at their corrected times, in no particular order."""
        entries = self.written_about(subject)
        if self._has_twins and subject[0] in ("incident", "roads"):
            entries = [self.renumbered(entry) for entry in entries]
        if self._undos or self._retimes or self._shifts:
            return [self.corrected(entry) for entry in entries if not self.undone_by(entry)]
        return list(entries)

    def as_imported(self, subject: Subject) -> list[Entry]:
        """What CAD has said on a subject, without anything a person has added or corrected."""
        imported = (entry for entry in self.written_about(subject) if entry.via and not self.undone_by(entry))
        return [self.corrected(entry, by_people=False) for entry in imported]

    def find(self, entry_id: str) -> Entry | None:
        writer, seq = _split_id(entry_id)
        return self._by_writer.get(writer, {}).get(seq)

    def action(self, action_id: str) -> list[Entry]:
        """The entries that one command or import wrote, in order."""
        return self._actions.get(_split_id(action_id), [])

    def reply_behind(self, entry: Entry) -> ReplyReceived | None:
        """The text or e-mail that an entry was taken from, if any."""
        first = self.action(entry.action_id)[:1]
        if first and isinstance(first[0].fact, ReplyReceived):
            return first[0].fact
        return None

    def written_by(self, writer: str) -> list[Entry]:
        return list(self._by_writer.get(writer, {}).values())

    def actions_of(self, station: str) -> Iterator[Entry]:
        """The first entry of each of a station's actions, the latest first. A feed or a reply is nobody's action.

        A station that has worked in two copies of the file has two runs of actions, and only their times order them.
        """
        by_writer: dict[str, list[Entry]] = defaultdict(list)
        for entry in reversed(self._action_starts.get(station, ())):
            by_writer[entry.writer].append(entry)
        return merge(*by_writer.values(), key=cmp_to_key(self._compare_in_time), reverse=True)

    def _compare_in_time(self, a: Entry, b: Entry) -> int:
        """1 if `a` is the later, or else -1. Their times decide only if neither had seen the other."""
        logically = 1 if logical_order(a) > logical_order(b) else -1
        gap = (self.corrected(a).recorded - self.corrected(b).recorded).total_seconds()
        times_disagree = gap * logically < 0
        if times_disagree and self.causes.apart(a, b):
            return -logically
        return logically

    def undos_of(self, entry: Entry) -> list[Entry]:
        """Every undo that names this entry's action, whether or not it holds."""
        if not self._undos:
            return []
        return self._undos.get(entry.action_id, [])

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
        """The entry at its corrected time. With `by_people` false, a time that a person retyped is ignored."""
        if entry.writer in self._shifts:
            entry = self._shifted(entry)
        retimes = self._retimes.get(entry.id) if self._retimes else None
        if not retimes:
            return entry
        standing = [retime for retime in retimes if (by_people or retime.via) and not self.undone_by(retime)]
        if not standing:
            return entry
        # A person's correction outlasts any later one from CAD.
        latest = max(standing, key=lambda retime: (not retime.via, logical_order(retime)))
        assert isinstance(latest.fact, Retimed)
        return replace(entry, at=latest.fact.to)

    def renumbered(self, entry: Entry) -> Entry:
        """The entry with a number that is its own. Of two incidents that two stations numbered 3, the later is 1003.

        Two patients are 1003 and 2003, so that neither is mistaken for the 3 that the other station knows.
        """
        fact = entry.fact
        if not isinstance(fact, Numbered):
            return entry
        twins = self._numbered[type(fact), fact.number]
        place = twins.index(entry)
        if len(twins) > 1 and isinstance(fact, PatientFound):
            place += 1
        if place == 0:
            return entry
        return replace(entry, fact=replace(fact, number=fact.number + TWIN * place))

    def targets(self, entry: Entry) -> Iterator[Entry]:
        """The entries that a correction corrects."""
        match entry.fact:
            case Undone(action_id):
                yield from self.action(action_id)
            case Retimed(entry_id):
                target = self.find(entry_id)
                if target:
                    yield target
            case ClockShifted(writer):
                yield from self.written_by(writer)

    def _shifted(self, entry: Entry) -> Entry:
        """The entry after every correction to its writer's clock. A time that somebody stated does not move."""
        seconds = 0
        for shift in self._shifts[entry.writer]:
            assert isinstance(shift.fact, ClockShifted)
            if entry.seq <= shift.fact.through and not self.undone_by(shift):
                seconds += shift.fact.seconds
        recorded = entry.recorded + timedelta(seconds=seconds)
        return replace(entry, recorded=recorded, at=recorded if entry.live else entry.at)

    def _note_arrival(self, entry: Entry) -> None:
        """Put a new entry in the indexes of the journal's history. A supposed entry is kept out of these."""
        self.entries.append(entry)
        self.causes.add(entry)
        if entry.seq == entry.action and entry.via != FEED and not isinstance(entry.fact, ReplyReceived):
            insort(self._action_starts[entry.station], entry, key=logical_order)

    def _settle_undos(self, added: list[Entry]) -> list[Entry]:
        """Returns the undos that the new entries have overruled or upheld."""
        return self.foundations.add(added)

    def _file(self, entry: Entry, subjects: Iterable[Subject]) -> None:
        """Put a new entry in the other indexes."""
        action = self._actions[entry.writer, entry.action]
        if action and entry.seq < action[-1].seq:
            insort(action, entry, key=_BY_SEQ)
        else:
            action.append(entry)  # the usual case, and much quicker in an import of thousands
        if not entry.via and (self.earliest is None or entry.at < self.earliest):
            self.earliest = entry.at

        for subject in subjects:
            self._by_subject[subject].append(entry)
        fact = entry.fact
        if isinstance(fact, Taken):
            if fact.number > self.highest_number:
                self.highest_number = fact.number
        elif not isinstance(fact, CallFact):
            self._file_by_kind(entry)

    def _file_by_kind(self, entry: Entry) -> None:
        """Index a numbered thing, such as a patient, or a correction."""
        fact = entry.fact
        if isinstance(fact, Numbered):
            self.highest[type(fact)] = max(self.highest[type(fact)], fact.number)
            twins = self._numbered[type(fact), fact.number]
            insort(twins, entry, key=logical_order)
            if len(twins) > 1:
                self._has_twins = True
        elif isinstance(fact, Undone):
            self._undos[fact.action].append(entry)
        elif isinstance(fact, Retimed):
            self._retimes[fact.entry].append(entry)
        elif isinstance(fact, ClockShifted):
            self._shifts[fact.writer].append(entry)

    def _subjects_touched(self, entries: list[Entry]) -> set[Subject]:
        """The subjects of these entries. A correction has none of its own, and touches those of what it corrects."""
        touched: set[Subject] = set()
        corrections_followed: set[str] = set()
        waiting = list(entries)
        while waiting:
            entry = waiting.pop()
            fact = entry.fact
            subjects = fact.subjects()
            if subjects:
                touched.update(subjects)
                if self._has_twins and isinstance(fact, Numbered):
                    # The arrival of one twin may change the other's number.
                    touched.update(twin.fact.subjects()[0] for twin in self._numbered[type(fact), fact.number])
            elif entry.id not in corrections_followed:
                corrections_followed.add(entry.id)
                waiting.extend(self.targets(entry))
        return touched


def _split_id(entry_id: str) -> tuple[str, int]:
    """The writer and the sequence number."""
    writer, _, seq = entry_id.rpartition(":")
    return writer, int(seq) if seq.isdecimal() else 0
