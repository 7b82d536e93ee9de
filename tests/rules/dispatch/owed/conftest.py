import csv
import io
import os

import pytest

from stormdesk.app.importing.feed import Feed
from stormdesk.commands import COMMANDS
from stormdesk.commands.declaration import Request
from stormdesk.model.operation import Operation
from stormdesk.rules.board import Board
from stormdesk.rules.duties.registry import all_duties

ROSTER = ("E1", "E2", "E3", "T1", "C1", "A1", "P1 police", "P2 police", "P3 police")
COLUMNS = ("id", "received", "nature", "address", "notes", "unit", "dispatched", "enroute", "onscene", "closed")


class Room:
    """A desk with a roster and a CAD feed. The clock stands still unless it is moved, as it does for a script."""

    def __init__(self, desk, clock, export):
        self.desk, self.clock, self._export = desk, clock, export
        self._feed, self._rows, self._exports = Feed(export, settle=False), {}, 0

    def do(self, *lines):
        """A number lets that many minutes pass. Gives the last outcome."""
        outcome = None
        for line in lines:
            if isinstance(line, str):
                outcome = self.desk.do(line)
            else:
                self.clock.advance(minutes=line)
        return outcome

    def cad(self, number, **cells):
        """CAD adds or changes one call. A time is given as minutes ago."""
        for name in ("received", "dispatched", "enroute", "onscene", "closed"):
            if name in cells:
                cells[name] = self._stamp(cells[name])
        row = self._rows.setdefault(number, {"id": f"F{number}", "received": self._stamp(0)})
        row.setdefault("address", f"{number}0 Cad St")
        row.update(cells)
        self._write()

    def drop(self, number):
        del self._rows[number]
        self._write()

    def _stamp(self, minutes_ago):
        moment = self.clock().timestamp() - minutes_ago * 60
        return f"{self.clock().fromtimestamp(moment, self.desk.op.zone):%Y-%m-%d %H:%M:%S}"

    def _write(self):
        text = io.StringIO()
        writer = csv.DictWriter(text, COLUMNS)
        writer.writeheader()
        writer.writerows(self._rows.values())
        self._export.write_text(text.getvalue())
        self._exports += 1
        os.utime(self._export, (self.clock().timestamp() + self._exports / 1000,) * 2)
        self._feed.poll(self.desk.op.setup, self.clock()).apply(self.desk)

    def owed(self, rule):
        """Its duties that are due now, having checked that a fresh board has the same."""
        due, now = self.desk.board.due, self.clock()
        lines = due.lines(now)
        fresh = Board(Operation(self.desk.op.ledger.entries)).due.lines(now)
        assert [(line.key, line.text) for line in lines] == [(line.key, line.text) for line in fresh]
        return [duty for line in lines if line.first.kind == rule for duty in due.members(line)]

    def rules(self):
        return [line.first.kind for line in self.desk.board.due.lines(self.clock())]

    def script(self, rule):
        return self.owed(rule)[0].script(self.clock(), self.desk.op.zone)

    def press(self, rule, **typed):
        """What the duty's button runs, with anything typed in its form."""
        duty = self.owed(rule)[0]
        command = COMMANDS[duty.command]
        values = {name: value for name, value in duty.values.items() if name in command.parameters}
        return self.desk.do(Request(command, values | typed))

    def past(self, rule):
        return [
            duty for duty in all_duties(self.desk.op, self.desk.board.casualties, self.clock()) if duty.kind == rule
        ]

    def call(self, number):
        return self.desk.op.numbered(str(number))[0]


@pytest.fixture
def open_room(open_desk, clock, tmp_path):
    def opened(preset="storm"):
        room = Room(open_desk(preset, policy=preset), clock, tmp_path / f"{preset}.csv")
        room.do(*(f"unit {unit}" for unit in ROSTER))
        return room

    return opened


@pytest.fixture(params=["storm", "box-alarm", "regional"])
def any_room(open_room, request):
    return open_room(request.param)


@pytest.fixture
def storm(open_room):
    return open_room()


@pytest.fixture
def box(open_room):
    return open_room("box-alarm")


@pytest.fixture
def regional(open_room):
    return open_room("regional")
