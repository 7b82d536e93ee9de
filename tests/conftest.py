import gc
import os
import shutil
from contextlib import ExitStack
from datetime import UTC, datetime, timedelta
from pathlib import Path

import pytest
from hypothesis import settings

from stormdesk.app.drill import load_region
from stormdesk.app.lifecycle import create
from stormdesk.desk import Desk
from stormdesk.model.entry import Author
from stormdesk.model.errors import Refusal

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
os.environ["QT_STYLE_OVERRIDE"] = "Fusion"  # as the program asks for on every system
os.environ["WAKEPY_FAKE_SUCCESS"] = "1"  # no test may ask this computer's power service for anything
os.environ["STORMDESK_ENCODING"] = "utf-8"  # or on Windows a child's output would be in the console's code page
if windows := os.environ.get("SYSTEMROOT"):  # off the screen, Qt finds no fonts there by itself, and warns
    os.environ.setdefault("QT_QPA_FONTDIR", str(Path(windows, "Fonts")))
settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=50, database=None)
settings.load_profile("seeded")

IN_MEMORY = Path("/dev/shm")
ROOM_NEEDED = 2**30  # bytes; a container often has only 64 MB there


def pytest_configure():
    # Every command is a commit, which waits some milliseconds for a disk and not at all for memory.
    if os.access(IN_MEMORY, os.W_OK) and shutil.disk_usage(IN_MEMORY).free > ROOM_NEEDED:
        os.environ.setdefault("PYTEST_DEBUG_TEMPROOT", str(IN_MEMORY))
    # At its usual 700, the cycle collector spends a tenth of the run walking the same modules and tests.
    gc.set_threshold(20_000)


def pytest_collection_modifyitems(items):
    """The simulated nights are by far the longest test, so they start first and the rest runs beside them."""
    items.sort(key=lambda item: item.path.name != "test_nights.py")


def use_private_home(folder, monkeypatch):
    monkeypatch.setenv("STORMDESK_HOME", str(folder / "home"))
    monkeypatch.setenv("STORMDESK_STATION", "Car 1")
    monkeypatch.setenv("STORMDESK_OPERATOR", "Chief 1")


@pytest.fixture(autouse=True)
def private_home(tmp_path, monkeypatch):
    use_private_home(tmp_path, monkeypatch)


@pytest.fixture(scope="session")
def samples():
    """The folder of public sample data (calls/, typed/), which is not part of the project."""
    folder = os.environ.get("STORMDESK_SAMPLES")
    if not folder:
        pytest.skip("STORMDESK_SAMPLES is not set")
    return Path(folder)


class Clock:
    """Stands at 14:00 in Chicago on 1 June 2026 until it is moved."""

    def __init__(self):
        self.now = datetime(2026, 6, 1, 19, 0, tzinfo=UTC)

    def __call__(self):
        return self.now

    def advance(self, **span):
        self.now += timedelta(**span)


@pytest.fixture
def clock():
    return Clock()


@pytest.fixture
def open_desk(tmp_path, clock):
    """Opens a desk on a real file, making the file first if need be."""
    desks = []

    def opened(name="storm", *, zone="America/Chicago", station="Car 1", clock=clock, **options):
        path = tmp_path / f"{name}.stormdesk"
        if not path.exists():
            create(path, zone=zone, clock=clock, **options)
        desks.append(Desk(path, clock, Author(station, "Chief 1")))
        return desks[-1]

    yield opened
    for desk in desks:
        desk.close()


@pytest.fixture
def desk(open_desk):
    return open_desk()


@pytest.fixture
def run(desk):
    """Carries out command-bar lines, and gives the last one's message."""
    return lambda *lines: [desk.do(line).message for line in lines][-1]


@pytest.fixture
def call(desk):
    """A call as it now stands, by its number."""
    return lambda number: desk.op.numbered(str(number))[0]


@pytest.fixture
def refused(desk):
    """Gives the message that a line is refused with, having checked that it wrote nothing."""

    def refusal(line):
        before = len(desk.op.ledger.entries)
        with pytest.raises(Refusal) as raised:
            desk.do(line)
        assert len(desk.op.ledger.entries) == before
        return str(raised.value)

    return refusal


@pytest.fixture
def due(desk, clock):
    """What is due now, as (rule, subject) pairs."""
    return lambda: [(line.first.rule, line.subject) for line in desk.board.due.lines(clock())]


@pytest.fixture
def region(desk):
    """The drill's fictional hospitals, contacts and roads, in the desk's operation."""
    load_region(desk)


@pytest.fixture
def hhmm(desk):
    return lambda moment: moment and f"{moment.astimezone(desk.op.zone):%H:%M}"


@pytest.fixture
def started():
    """Keeps a server or a relay from tests/servers running until the test ends."""
    with ExitStack() as stack:
        yield stack.enter_context


@pytest.fixture
def web_server(started):
    from tests.servers.web import WebServer

    return started(WebServer())


@pytest.fixture
def imap_server(started):
    from tests.servers.imap import ImapServer

    return started(ImapServer())


@pytest.fixture
def smtp_server(started):
    from tests.servers.smtp import SmtpServer

    return started(SmtpServer())


@pytest.fixture
def twilio(started, clock):
    from tests.servers.twilio import TwilioStandIn

    return started(TwilioStandIn(clock))


@pytest.fixture
def relay(started):
    """Puts a relay, which can drop or hang connections, in front of a server."""
    from tests.servers.relay import Relay

    return lambda server: started(Relay(server.port))
