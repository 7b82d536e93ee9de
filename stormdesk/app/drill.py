"""The drill: a fictional district and a scripted storm."""

import math
from collections.abc import Iterator
from contextlib import suppress
from datetime import datetime, timedelta
from pathlib import Path
from string import Template
from zoneinfo import ZoneInfo

from msgspec import Struct
from msgspec.structs import replace

from stormdesk.app import lifecycle
from stormdesk.app.importing import maps
from stormdesk.app.importing.files import Source, import_list, import_roads
from stormdesk.app.messages.simulation import Simulation
from stormdesk.desk import Desk
from stormdesk.importers.addresses.files import Choices
from stormdesk.importers.roads.files import read_roads
from stormdesk.importers.tables.files import read_table
from stormdesk.model.entry import FEED, IMPORT, Author
from stormdesk.model.errors import Refusal
from stormdesk.model.facts import Fact
from stormdesk.model.region.facts import ContactListed, HospitalCorrected
from stormdesk.model.region.hospital import Hospital
from stormdesk.model.times import stored
from stormdesk.reports.kinds import REPORTS
from stormdesk.system import machine
from stormdesk.system.bundled import bundled
from stormdesk.system.machine import Clock
from stormdesk.system.tomlfile import read_toml, typed

_PAST_THE_END = 10_000  # minutes; it stands in for an infinite `until`, which a timedelta cannot hold


class DrillStep(Struct, frozen=True):
    """What happens at one minute of the drill, as command-bar lines."""

    minute: float
    dispatch: str = ""  # a line that comes from dispatch
    chief: tuple[str, ...] = ()  # what the scripted SPOC does
    right: tuple[str, ...] = ()  # what the SPOC does next on the night that is run cleanly
    wrong: tuple[str, ...] = ()  # what the SPOC does instead: failures planted for the after-action report to find
    name: str = ""  # later lines say $name for the number of the call that this step makes


class Reach(Struct, frozen=True):
    """Where a hospital or a contact takes messages."""

    email: str = ""
    mobile: str = ""


class Script(Struct, frozen=True):
    """The contents of resources/demo.toml."""

    name: str
    agency: str
    zone: str
    start: datetime
    setup: tuple[str, ...]
    addresses: dict[str, Reach]  # by the name of a hospital or a contact
    user_takes_over: float  # the minute from which a live drill leaves the SPOC's part to the user
    seconds_a_minute: float  # how fast a live drill runs
    steps: tuple[DrillStep, ...]


def _read_script() -> Script:
    path = bundled("resources", "demo.toml")
    return typed(read_toml(path), Script, path)


class Drill:
    """A player of the script into a new operation."""

    def __init__(
        self, path: Path, zone: str, start: datetime, until: float, author: Author, clean: bool = True
    ) -> None:
        """Make the operation as it would stand at minute `until` of a night that began at `start`."""
        self.path = path
        self._script = _read_script()
        self._steps = sorted(self._script.steps, key=lambda step: step.minute)
        self._call_numbers: dict[str, str] = {}  # by the name of the step that made the call
        self._time = start
        self._simulation = Simulation()
        lifecycle.create(path, name=self._script.name, zone=zone, drill=True, clock=self.clock, author=author)
        with Desk(path, self.clock, author) as desk:
            self._set_up(desk)
            for step in self._take_steps_until(until):
                self._pass_time(desk, start + timedelta(seconds=round(step.minute * 60)))
                self._play_dispatch(desk, step)
                self._play_chief(desk, step, clean)
        self._live_from = start + timedelta(minutes=min(until, _PAST_THE_END))

    def clock(self) -> datetime:
        return self._time

    @property
    def finished(self) -> bool:
        return not self._steps

    def advance(self, desk: Desk) -> None:
        """Bring in what dispatch has sent by now."""
        minutes = (desk.clock() - self._live_from).total_seconds() / self._script.seconds_a_minute
        for step in self._take_steps_until(self._script.user_takes_over + minutes):
            # The user may have made a line pointless, for example by ending the storm first.
            with suppress(Refusal):
                self._play_dispatch(desk, step)

    def _set_up(self, desk: Desk) -> None:
        lifecycle.configure(desk, agency=self._script.agency, logo=bundled("resources", "demo-logo.png"))
        load_region(desk)
        _load_house_numbers(desk)
        for line in self._script.setup:
            desk.do(line)
        _load_list(desk, "units")
        load_addresses(desk)

    def _pass_time(self, desk: Desk, until: datetime) -> None:
        """Move the clock on, stopping for each simulated result and reply."""
        while True:
            due = self._simulation.next_due(desk)
            if due is None or due > until:
                break
            self._time = due
            self._simulation.turn(desk)
        self._time = until

    def _take_steps_until(self, minute: float) -> Iterator[DrillStep]:
        while self._steps and self._steps[0].minute <= minute:
            yield self._steps.pop(0)

    def _play_dispatch(self, desk: Desk, step: DrillStep) -> None:
        if not step.dispatch:
            return
        call_id = desk.do(self._with_call_numbers(step.dispatch), via=FEED).call
        if not call_id:
            return
        self._call_numbers[step.name] = desk.op.number_of(call_id)

    def _play_chief(self, desk: Desk, step: DrillStep, clean: bool) -> None:
        then = step.right if clean else step.wrong
        for line in step.chief + then:
            desk.do(self._with_call_numbers(line))

    def _with_call_numbers(self, line: str) -> str:
        return Template(line).safe_substitute(self._call_numbers)


def load_region(desk: Desk) -> None:
    """Import the drill's roads, hospitals and contacts."""
    import_roads(desk, read_roads(bundled("resources", "demo-roads.osm")))
    for kind in ("hospitals", "contacts"):
        _load_list(desk, kind)


def load_addresses(desk: Desk) -> None:
    """Give the drill's hospitals and contacts their e-mail addresses and mobile numbers."""
    hospital_ids = {hospital.name: hospital.id for hospital in desk.op.hospitals.values()}
    contacts = {contact.name: contact for contact in desk.op.contacts.values()}
    facts: list[Fact] = []
    for name, reach in _read_script().addresses.items():
        if name in contacts:
            facts.append(ContactListed(replace(contacts[name], email=reach.email, mobile=reach.mobile)))
        else:
            facts.append(HospitalCorrected(Hospital(id=hospital_ids[name], email=reach.email, mobile=reach.mobile)))
    desk.write(lambda ctx: ctx.outcome("", *facts), IMPORT)


def _load_list(desk: Desk, kind: str) -> None:
    source = Source(kind, read_table(bundled("resources", f"demo-{kind}.csv")))
    import_list(desk, source, source.listed())


def _load_house_numbers(desk: Desk) -> None:
    file = maps.read_file(bundled("resources", "demo-addresses.csv"), "addresses", Choices(), lambda _: None)
    maps.import_file(desk, file, maps.RoadsChange(), "Cinder Valley streets")


def start_live(clock: Clock = machine.system_clock) -> Drill:
    """A new drill, some way into its night. Its set-up is another station's, so the user's undo cannot reach it."""
    path = _unused_drill_file()
    minute = _read_script().user_takes_over
    start = clock() - timedelta(minutes=minute)
    return Drill(path, machine.local_zone(), start, until=minute, author=Author("Drill", "Chief 1"))


def _unused_drill_file() -> Path:
    folder = machine.home() / "drills"
    folder.mkdir(parents=True, exist_ok=True)
    number = 1
    while (path := folder / f"drill-{number}.stormdesk").exists():
        number += 1
    return path


def write_out(folder: Path, clean: bool = False) -> list[Path]:
    """Write the whole night, worked by the scripted SPOC, as demo.stormdesk, every report and a workbook."""
    script = _read_script()
    folder.mkdir(parents=True, exist_ok=True)
    path = folder / "demo.stormdesk"
    _remove_earlier_drill(path)
    start = stored(script.start.replace(tzinfo=ZoneInfo(script.zone)))
    drill = Drill(path, script.zone, start, until=math.inf, author=Author("Car 1", "Chief 1"), clean=clean)
    with Desk(path, drill.clock) as desk:
        return [path, *_write_reports(desk, folder)]


def _remove_earlier_drill(path: Path) -> None:
    if not path.exists():
        return
    with Desk(path) as earlier:
        if not earlier.op.setup.drill:
            raise Refusal(f"{path} is a real operation, and is not replaced. Choose another folder.")
    path.unlink()


def _write_reports(desk: Desk, folder: Path) -> list[Path]:
    # These are imported here because a live drill has no use for them.
    from stormdesk.app.reporting.edition import edition_of
    from stormdesk.app.reporting.packet import write_file
    from stormdesk.reports.packet.contents import WORKBOOK, files_of

    edition = edition_of(desk, public=False)
    files = [file for kind, report in REPORTS.items() for file in files_of(kind, report, with_blank=True)]
    return [write_file(file, desk, edition, folder) for file in (*files, WORKBOOK)]
