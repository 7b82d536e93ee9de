from datetime import UTC, datetime, time, timedelta

import pytest

from stormdesk.commands import COMMANDS
from stormdesk.commands.declaration import Request
from stormdesk.model.errors import Refusal
from stormdesk.rules.duties.registry import all_duties

ROSTER = ("E1", "E2", "E3", "T1", "C1", "A1", "A2", "P1 police", "P2 police", "P3 police")


class Center:
    """A desk with a roster, worked as a dispatcher would. A line such as "14:02:00" moves the clock."""

    def __init__(self, desk, clock):
        self.desk, self.clock = desk, clock

    def do(self, *lines):
        message = ""
        for line in lines:
            if line[0].isdigit():
                self.clock.now = self.time(line)
            else:
                message = self.desk.do(line).message
        return message

    def time(self, text):
        zone = self.desk.op.zone
        if "-" in text:
            return datetime.fromisoformat(text).replace(tzinfo=zone).astimezone(UTC)
        return datetime.combine(self.clock().astimezone(zone).date(), time.fromisoformat(text), zone).astimezone(UTC)

    def lines(self):
        return self.desk.board.due.lines(self.clock())

    def rules(self):
        return {line.first.rule for line in self.lines()}

    def duty(self, rule):
        return next(line.first for line in self.lines() if line.first.rule == rule)

    def script(self, rule):
        return self.duty(rule).script(self.clock(), self.desk.op.zone)

    def press(self, rule, **typed):
        """What the duty's button runs, with anything typed in its form."""
        duty = self.duty(rule)
        command = COMMANDS[duty.command]
        values = {name: value for name, value in duty.values.items() if name in command.parameters}
        return self.desk.do(Request(command, values | typed)).message

    def falls_due(self, rule, text):
        """Checks the second before the deadline, and leaves the clock on it."""
        deadline = self.time(text)
        self.clock.now = deadline - timedelta(seconds=1)
        assert rule not in self.rules()
        self.clock.now = deadline
        assert self.duty(rule).due == deadline

    def refused(self, line):
        before = len(self.desk.op.ledger.entries)
        with pytest.raises(Refusal) as raised:
            self.desk.do(line)
        assert len(self.desk.op.ledger.entries) == before
        return str(raised.value)

    def call(self, number):
        return self.desk.op.numbered(str(number))[0]

    def history(self):
        return all_duties(self.desk.op, self.desk.board.casualties, self.clock())

    def reopen(self):
        self.desk.close()
        self.desk = self.opener()


@pytest.fixture
def open_center(open_desk, clock):
    def opened(policy="regional", name="center"):
        center = Center(open_desk(name, policy=str(policy)), clock)
        center.opener = lambda: open_desk(name)
        center.do(*(f"unit {unit}" for unit in ROSTER))
        return center

    return opened


@pytest.fixture
def center(open_center):
    return open_center()
