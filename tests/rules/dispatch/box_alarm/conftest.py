from datetime import datetime, time

import pytest

from stormdesk.app.importing.files import Source, import_list
from stormdesk.commands import COMMANDS
from stormdesk.commands.declaration import Request
from stormdesk.rules.dispatch.call_procedure import CallProcedure
from stormdesk.rules.dispatch.needs import missing
from tests.importers.exports import table

ROSTER = "E1 E2 E3 E4 E5 E6 E7 T1 T2 T3 R1 C1"
CARDS = """
    Box,Addresses,Hours,Units,High hazard,Extra,Cross
    18,Main St; River Ave,0600-1800,E1 E2 T1 E3 T2 C1 E4 E5 E6 T3 E7 R1,,,between Oak and Elm
    ,,1800-0600,E5 E4 T3 E1,,,
    181,600 River Ave,,,yes,"1 engine, 1 truck",
    20,Mill Rd,,E3 R1 E4 T1,,,
    """


@pytest.fixture
def desk(open_desk):
    """A district on the box-alarm preset, with its roster and run cards."""
    desk = open_desk(policy="box-alarm")
    for name in ROSTER.split():
        desk.do(f"unit {name}")
    source = Source("boxes", table(CARDS))
    import_list(desk, source, source.listed())
    return desk


@pytest.fixture
def at(desk, clock):
    """Moves the clock to a local time of the day."""

    def move(text):
        local = datetime.combine(clock().astimezone(desk.op.zone), time.fromisoformat(text), desk.op.zone)
        clock.now = local.astimezone(clock().tzinfo)

    return move


@pytest.fixture
def owed(desk, clock):
    """A rule's duties that are on the Due list now."""

    def duties(rule):
        lines = (line for line in desk.board.due.lines(clock()) if line.first.kind == rule)
        return [duty for line in lines for duty in desk.board.due.members(line)]

    return duties


@pytest.fixture
def falls_due(at, clock, owed):
    """Checks that a rule is not due one second before a time, and is at it. The clock is left there."""

    def check(rule, text):
        at(text)
        clock.advance(seconds=-1)
        assert not owed(rule)
        clock.advance(seconds=1)
        assert owed(rule)

    return check


@pytest.fixture
def press(desk, owed):
    """Runs the command of a rule's first duty with the duty's values, as its button does."""

    def pressed(rule, command="", **typed):
        duty = owed(rule)[0]
        declared = COMMANDS[command or duty.command]
        return desk.do(Request(declared, {**duty.values, **typed})).message

    return pressed


@pytest.fixture
def script(desk, clock, owed):
    def words(rule):
        [duty] = owed(rule)
        return duty.script(clock(), desk.op.zone)

    return words


@pytest.fixture
def scene(desk, call):
    return lambda number: CallProcedure(call(number), desk.op)


@pytest.fixture
def needs(scene):
    """What a call still lacks, in alphabetical order."""
    return lambda number: sorted(want.need for want in missing(scene(number)))


@pytest.fixture
def recommended(desk, call):
    def names(number):
        response = desk.board.suggestions.response(call(number))
        return " ".join(unit.name for unit in response.units) if response else ""

    return names


@pytest.fixture
def on(call):
    return lambda number: " ".join(each.unit for each in call(number).working)


@pytest.fixture
def fire(run):
    """Call 1, a house fire in box 18, with E1, E2 and T1 on the way at 14:00."""
    run("call house fire @ 12 Main St", "dispatch 1", "E1 enroute", "E2 enroute", "T1 enroute")
