import pytest


@pytest.fixture
def crash(region, run):
    run("mci 30 bus crash @ Highway 9 & Quarry Rd")


@pytest.fixture
def situation(desk):
    return lambda number=1: next(s for s in desk.board.casualties.situations.values() if s.incident.number == number)


@pytest.fixture
def owed(desk, clock):
    """The subjects of one rule's duties that are due now, in order."""
    return lambda rule: [line.subject for line in desk.board.due.lines(clock()) if line.first.rule == rule]
