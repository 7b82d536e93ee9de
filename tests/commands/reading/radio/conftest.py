"""Boards to read lines against, and a way to check a file of lines."""

import pytest

from stormdesk.app.lifecycle import create
from stormdesk.commands.reading.compound import strict_line
from stormdesk.commands.reading.interpreting import interpret
from stormdesk.desk import Desk
from stormdesk.model.entry import Author
from stormdesk.system.radio_words import shipped_radio_words
from tests.conftest import Clock


@pytest.fixture(scope="module")
def board_of(tmp_path_factory):
    """A desk on which some lines have been carried out. Reading writes nothing, so tests share it."""
    desks = {}

    def desk_after(lines):
        if lines not in desks:
            path = tmp_path_factory.mktemp("radio") / "storm.stormdesk"
            clock = Clock()
            clock.advance(hours=-1)
            create(path, zone="America/Chicago", clock=clock)
            desks[lines] = Desk(path, clock, Author("Car 1", "Chief 1"))
            for line in lines:
                desks[lines].do(line)
            clock.advance(hours=1)
        return desks[lines]

    yield desk_after
    for desk in desks.values():
        desk.close()


@pytest.fixture
def meaning():
    """What a line means at a desk, as strict lines. A doubt is "?" and its choices, and "!" if it tells of a threat."""

    def of(desk, line):
        read = interpret(line, desk.context(), shipped_radio_words)
        readings = [" | ".join(map(_written, reading.requests)) for reading in read.readings]
        if read.doubt is None:
            return readings[0]
        return f"{'!' if read.threat else '?'} {' OR '.join(readings)}".strip()

    return of


def _written(request):
    line = strict_line(request)
    return f"[{request.when}] {line}" if request.when else line
