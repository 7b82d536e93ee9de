"""The drill: a fictional district and a scripted storm."""

import itertools
from collections.abc import Iterator
from contextlib import suppress
from datetime import datetime, timedelta
from pathlib import Path
from string import Template
from zoneinfo import ZoneInfo

from msgspec import Struct

from stormdesk.app import lifecycle
from stormdesk.app.importing.files import Source, import_list, import_roads
from stormdesk.desk import Desk
from stormdesk.importers.roads.files import read_roads
from stormdesk.importers.tables.files import read_table
from stormdesk.model.calls.addresses import street_of
from stormdesk.model.entry import FEED, Author
from stormdesk.model.errors import Refusal
from stormdesk.model.region.places import Point
from stormdesk.model.times import stored
from stormdesk.system import machine
from stormdesk.system.bundled import bundled
from stormdesk.system.machine import Clock
from stormdesk.system.tomlfile import read_toml, typed


class DrillStep(Struct, frozen=True):
    minute: float
    dispatch: str = ""  # a line that comes from dispatch
    chief: tuple[str, ...] = ()  # what the scripted SPOC does
    right: tuple[str, ...] = ()  # and then this, on the night that is run cleanly
    wrong: tuple[str, ...] = ()  # or this: the failures planted for the after-action report to find
    name: str = ""  # later lines say $name for the number of the call that this step makes


class Script(Struct, frozen=True):
    name: str
    agency: str
    zone: str
    start: datetime
    setup: tuple[str, ...]
    user_takes_over: float  # the minute from which a live drill leaves the SPOC's part to the user
    seconds_a_minute: float
    steps: tuple[DrillStep, ...]


def _script() -> Script:
    path = bundled("resources", "demo.toml")
    return typed(read_toml(path), Script, path)


class Drill:
    """Plays the script into an operation."""

    def __init__(
        self, path: Path, zone: str, start: datetime, until: float, author: Author, clean: bool = True
    ) -> None:
        """Make the operation as it would stand at minute `until` of a night that began at `start`."""
        self.path, self._script = path, _script()
        self._steps = sorted(self._script.steps, key=lambda step: step.minute)
        self._numbers: dict[str, str] = {}
        self._time = start
        lifecycle.create(path, name=self._script.name, zone=zone, drill=True, clock=self.clock, author=author)
        with Desk(path, self.clock, author) as desk:
            lifecycle.configure(desk, agency=self._script.agency, logo=bundled("resources", "demo-logo.png"))
            load_region(desk)
            for line in self._script.setup:
                desk.do(line)
            for step in self._steps_until(until):
                self._time = start + timedelta(seconds=round(step.minute * 60))
                self._dispatch(desk, step)
                for line in (*step.chief, *(step.right if clean else step.wrong)):
                    desk.do(self._filled(line))
        self._live_from = start + timedelta(minutes=min(until, 10_000))

    def clock(self) -> datetime:
        return self._time

    @property
    def finished(self) -> bool:
        return not self._steps

    def advance(self, desk: Desk) -> None:
        """Bring in what dispatch has sent by now."""
        minutes = (desk.clock() - self._live_from).total_seconds() / self._script.seconds_a_minute
        for step in self._steps_until(self._script.user_takes_over + minutes):
            # The user may have made a line pointless, by ending the storm first, say.
            with suppress(Refusal):
                self._dispatch(desk, step)

    def _steps_until(self, minute: float) -> Iterator[DrillStep]:
        while self._steps and self._steps[0].minute <= minute:
            yield self._steps.pop(0)

    def _dispatch(self, desk: Desk, step: DrillStep) -> None:
        if step.dispatch and (made := desk.do(self._filled(step.dispatch), via=FEED).call):
            self._numbers[step.name] = desk.op.number_of(made)
            if point := _house(desk.op.calls[made].address, desk):
                desk.do(f"correct {self._numbers[step.name]} coordinates {point[0]:.5f}, {point[1]:.5f}", via=FEED)

    def _filled(self, line: str) -> str:
        return Template(line).safe_substitute(self._numbers)


def load_region(desk: Desk) -> None:
    import_roads(desk, read_roads(bundled("resources", "demo-roads.osm")))
    for kind in ("hospitals", "contacts"):
        source = Source(kind, read_table(bundled("resources", f"demo-{kind}.csv")))
        import_list(desk, source, source.listed())


def _house(address: str, desk: Desk) -> Point | None:
    """A place along its street, standing in for the coordinates that CAD would send."""
    number, _, street = address.partition(" ")
    lines = desk.board.router.required_roads().lines if number.isdigit() else ()
    stretches = [line for line in lines if street_of(line.name.casefold()) == street_of(street.casefold())]
    if not stretches:
        return None
    points = stretches[int(number) % len(stretches)].points
    (lat, lon), (next_lat, next_lon) = points[len(points) // 2 - 1], points[len(points) // 2]
    return (lat + next_lat) / 2, (lon + next_lon) / 2


def start_live(clock: Clock = machine.system_clock) -> Drill:
    """A new drill, some way into its night. Its set-up is another station's, so the user's undo cannot reach it."""
    folder = machine.home() / "drills"
    folder.mkdir(parents=True, exist_ok=True)
    path = next(path for n in itertools.count(1) if not (path := folder / f"drill-{n}.stormdesk").exists())
    minute = _script().user_takes_over
    return Drill(path, machine.local_zone(), clock() - timedelta(minutes=minute), minute, Author("Drill", "Chief 1"))


def write_out(folder: Path, clean: bool = False) -> list[Path]:
    """The whole night, worked by the scripted SPOC, as demo.stormdesk, every report and a workbook."""
    from stormdesk.app.reporting.exporting import write_export
    from stormdesk.app.reporting.writing import write_report  # the live drill has no use for these
    from stormdesk.reports.kinds import REPORTS

    script = _script()
    folder.mkdir(parents=True, exist_ok=True)
    path = folder / "demo.stormdesk"
    if path.exists():
        with Desk(path) as earlier:
            if not earlier.op.setup.drill:
                raise Refusal(f"{path} is a real operation, and is not replaced. Choose another folder.")
        path.unlink()
    start = stored(script.start.replace(tzinfo=ZoneInfo(script.zone)))
    drill = Drill(path, script.zone, start, float("inf"), Author("Car 1", "Chief 1"), clean)
    written = [path]
    with Desk(path, drill.clock) as desk:
        for kind, report in REPORTS.items():
            for blank in (False, True)[: 1 + report.has_blank]:
                written.append(folder / f"{kind}{'-blank' if blank else ''}.pdf")
                write_report(kind, desk, written[-1], blank=blank)
        write_report("aar", desk, word := folder / "aar.docx")
        write_export("all", desk, workbook := folder / "data.xlsx")
    return [*written, word, workbook]
