"""One laptop: a real desk on its own file, with a clock that may be wrong."""

import shutil
from datetime import UTC, datetime, timedelta
from typing import NamedTuple

from msgspec.structs import replace

from stormdesk.app.drill import load_region
from stormdesk.app.importing.files import Source, import_list
from stormdesk.app.lifecycle import create
from stormdesk.desk import Desk
from stormdesk.importers.tables.files import read_table
from stormdesk.model.costs.facts import RatesListed, ScheduleRate
from stormdesk.model.entry import Author
from stormdesk.model.operation import Operation
from stormdesk.model.policy.facts import PolicySet
from stormdesk.rules.board import Board
from stormdesk.rules.duties.registry import subjects
from stormdesk.system.bundled import bundled
from tests.night.record import Record
from tests.night.replying import give_crews_addresses
from tests.night.words import MORE_UNITS, ROSTER
from tests.outbox import give_addresses
from tests.rules.places.town import block, house, load

START = datetime(2026, 6, 1, 19, 0, tzinfo=UTC)
ZONE = "America/Chicago"
_POLICIES = {}  # by preset


class Owing(NamedTuple):
    """An unmet duty, as it read at one moment."""

    key: str
    kind: str
    rule: str
    about: tuple[str, str]
    subject: str
    party: str
    number: str  # of its call, if it has one
    command: str
    raised: datetime
    due: datetime
    words: str
    script: str


def owing(board):
    duties = (duty for about in subjects(board.op) for duty in board.due.of(about))
    return [_as_it_reads(duty, board.op.zone) for duty in duties]


def _as_it_reads(duty, zone):
    return Owing(
        key=duty.key,
        kind=duty.kind,
        rule=duty.rule,
        about=duty.about,
        subject=duty.subject,
        party=duty.values.get("party", ""),
        number=duty.details.get("number", ""),
        command=duty.command,
        raised=duty.raised,
        due=duty.due,
        words=duty.words,
        script=duty.script(START, zone),
    )


class Look:
    """What a station held at one moment. The fold replaces calls and incidents whole, so these stay as they were."""

    def __init__(self, desk):
        self.record = Record(desk.op.ledger.entries)
        self.calls = dict(desk.op.calls)
        self.incidents = dict(desk.op.incidents)
        self.owing = owing(desk.board)
        self.needs = {}  # by call, noted by the first promise
        self.heads = {call.id: desk.op.head(call).id for call in self.calls.values()}

    @property
    def patients(self):
        return {key: each for incident in self.incidents.values() for key, each in incident.patients.items()}


class Station:
    """Its writers are numbered where the program would draw them at random, so that a night can be played again."""

    def __init__(self, name, path, true_time, place):
        self.name, self.path = name, path
        self.wrong_by = timedelta()
        self.cad_rows = []  # the export that it last read
        self._true_time, self._place, self._openings = true_time, place, 0
        self.open()

    def open(self):
        self._openings += 1
        self.desk = Desk(self.path, self.now, Author(self.name, "Chief 1"))
        self.desk.journal.writer = f"{self._place}{self._openings:015}"
        # The program indexes a policy's words once for each copy of it, which takes as long as ten steps.
        entries = [_shared(entry) for entry in self.desk.op.ledger.entries]
        self.desk.board = Board(Operation(entries), self.desk.journal.blob)
        self.feed = None
        self.look = Look(self.desk)

    def now(self):
        return self._true_time() + self.wrong_by

    @property
    def op(self):
        return self.desk.op

    @property
    def board(self):
        return self.desk.board


def _shared(entry):
    if not isinstance(entry.fact, PolicySet):
        return entry
    return replace(entry, fact=_POLICIES.setdefault(entry.fact.preset, entry.fact))


# Of the night's addresses, one is in two towns, one is along a range, and the rest are in no file.
_HOUSES = (
    house(12, "Oak St", 0, 0),
    house(7, "Mill Rd", 900, 0, "Oakton"),
    house(7, "Mill Rd", 5000, 0, "Elmhurst"),
    block("Elm St", 0, (0, 900), (900, 900)),
)


def copy_of_prepared(shelf, preset, options, path):
    """The operation as the agency set it up. Each variety is made once, and kept in the folder `shelf`."""
    chosen = [each for each in ("roads", "addresses", "few-units", "terminals", "on-air") if each in options]
    prepared = shelf / f"{'-'.join([preset, *chosen])}.stormdesk"
    if not prepared.exists():
        _prepare(prepared, preset, chosen)
    shutil.copyfile(prepared, path)
    return path


def _prepare(path, preset, options):
    def clock():
        return START - timedelta(minutes=1)

    author = Author("Office", "Chief 1")
    create(path, name="Night", zone=ZONE, policy=preset, clock=clock, author=author)
    with Desk(path, clock, author) as desk:
        desk.journal.writer = "0" * 16
        if "roads" in options:
            load_region(desk)
        else:
            for kind in ("hospitals", "contacts"):
                source = Source(kind, read_table(bundled("resources", f"demo-{kind}.csv")))
                import_list(desk, source, source.listed())
        give_addresses(desk)
        desk.write(lambda ctx: ctx.outcome("", RatesListed((ScheduleRate("8680", 162.44),))))
        if "addresses" in options:
            load(desk, *_HOUSES)
        for unit in ROSTER if "few-units" in options else (*ROSTER, *MORE_UNITS):
            desk.do(f"unit {unit}")
            if "terminals" in options:
                desk.do(f"{unit.split()[0]} has mdc")
            if "on-air" in options:
                desk.do(f"{unit.split()[0]} onair")
        give_crews_addresses(desk)
