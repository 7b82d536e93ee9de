import shutil

import pytest

from stormdesk.rules.duties.registry import duties_of
from stormdesk.storage.journal.merge import merge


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


@pytest.fixture
def said(desk, clock):
    """The words of one rule's lines on the Due list."""
    return lambda rule: [line.text for line in desk.board.due.lines(clock()) if line.first.rule == rule]


@pytest.fixture
def past(desk, hhmm):
    """When each duty of one rule was raised and met, as the review sees them."""

    def times(rule):
        subjects = [("incident", each) for each in desk.op.incidents]
        duties = (duty for each in subjects for duty in duties_of(each, desk.op, desk.board.casualties, with_past=True))
        return [(hhmm(duty.raised), hhmm(duty.met)) for duty in duties if duty.kind == rule]

    return times


@pytest.fixture
def warns(desk, clock):
    """Carries out a line, and gives the duties that its warnings name, having checked that each is owed."""

    def named(line):
        rules = {each.duty for each in desk.do(line).cautions}
        assert all(desk.board.due.of_rule(rule, clock()) for rule in rules if rule)
        return rules

    return named


@pytest.fixture
def apart(desk, open_desk, tmp_path):
    """Carries out some lines here and others on a copy, which is then merged in."""

    def work(here, there):
        shutil.copy(desk.path, tmp_path / "copy.stormdesk")
        other = open_desk("copy", station="EOC")
        for station, lines in ((desk, here), (other, there)):
            for line in lines:
                station.do(line)
        merge(desk.path, other.path)
        desk.catch_up()

    return work


@pytest.fixture
def county(run):
    """Four hospitals north of a crash, with no roads to load. Ash is the nearest, and Birch the trauma center."""
    for name, lat in (("Ash", 41.02), ("Birch", 41.06), ("Cedar", 41.09), ("Dogwood", 41.14)):
        run(f"add hospital {name} @ {lat}, -91.0")
    run("set trauma 1 @ Birch", "unit M7 ambulance", "mci 10 bus crash @ 41.0, -91.0")
