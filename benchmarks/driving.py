"""How much driving and waiting the suggested next calls save, against sending units to the oldest calls first.

    .venv/bin/python benchmarks/driving.py [STORM ...] [--seed N]

Each storm's Medium and Low calls are played with 12 engines and 15 minutes at a call. The baseline gives the oldest
call of the gravest priority to the nearest free unit. The product's side is a real operation: every call, arrival and
clear is a command, and a unit goes wherever the stack's rows say to send it. A third side gives each free unit `batch
UNIT 5`. On every side a drive takes the policy's straight-line estimate, a unit that is idle for 15 minutes drives
back to its station, and a wait runs from the call until a unit is on scene.

`san-mateo` needs STORMDESK_SAMPLES, and is passed over without it. The run exits 1 if the suggestions drive more than
two thirds as much as the baseline there, or if they lengthen the mean wait in any storm that builds a backlog.
"""

import argparse
import os
import random
import sys
import tempfile
from collections.abc import Callable
from dataclasses import dataclass, field
from datetime import UTC, datetime, timedelta
from heapq import heappop, heappush
from pathlib import Path
from statistics import mean

from stormdesk.app import lifecycle
from stormdesk.app.importing import maps
from stormdesk.app.importing.files import Source, import_calls
from stormdesk.desk import Desk
from stormdesk.importers.tables.files import read_table
from stormdesk.model.calls.priority import Priority
from stormdesk.model.distances import METERS_PER_MILE
from stormdesk.model.policy.travel import TravelPolicy
from stormdesk.model.region.places import Point, meters_between
from stormdesk.rules.dispatch.stack import ROUTINE
from stormdesk.rules.travel.estimate import estimate
from stormdesk.views.next_action import Verb, next_action

UNITS = 12
MINUTES_AT_A_CALL = 15
MINUTES_IDLE = 15  # before a unit is back at its station
MOST_DRIVING = 2 / 3  # of the baseline's, for San Mateo
BACKLOG_MINUTES = 30  # a baseline's mean wait that shows a backlog
START = datetime(2026, 3, 14, tzinfo=UTC)
TRAVEL = TravelPolicy()
NATURES = {Priority.MEDIUM: "wires down", Priority.LOW: "water in basement"}


@dataclass(frozen=True)
class StormCall:
    """A call to play."""

    minute: float
    priority: Priority
    point: Point
    nature: str


@dataclass
class Result:
    """What one way of sending units came to."""

    meters: float = 0
    minutes: float = 0
    waits: list[float] = field(default_factory=list)

    def drive(self, start: Point, end: Point) -> float:
        """Counts a drive, and gives its minutes."""
        meters = meters_between(start, end)
        minutes = estimate(meters, TRAVEL)
        self.meters += meters * TRAVEL.detour
        self.minutes += minutes
        return minutes


class OldestFirst:
    """The baseline, which uses nothing of the product."""

    def __init__(self, calls: list[StormCall], stations: list[Point]) -> None:
        self.calls = calls
        self.waiting: list[int] = []
        self.free = set(range(len(stations)))

    def take(self, number: int, minute: float) -> None:
        self.waiting.append(number)

    def arrive(self, unit: int, minute: float) -> None:
        pass

    def clear(self, unit: int, number: int, minute: float) -> None:
        self.free.add(unit)

    def send(self, places: list[Point]) -> tuple[int, int] | None:
        """Sends one free unit, and gives it with its call."""
        if not (self.waiting and self.free):
            return None
        number = min(self.waiting, key=lambda each: (self.calls[each].priority.order, each))
        unit = min(sorted(self.free), key=lambda each: meters_between(places[each], self.calls[number].point))
        self.waiting.remove(number)
        self.free.remove(unit)
        return unit, number


class Suggested:
    """A chief who presses the first Send button on the stack, until there is none."""

    def __init__(self, calls: list[StormCall], stations: list[Point], path: Path) -> None:
        self.calls = calls
        self.now = START
        lifecycle.create(path, zone="UTC", clock=lambda: self.now)
        self.desk = Desk(path, lambda: self.now)
        for unit, (lat, lon) in enumerate(stations):
            self.desk.do(f"unit E{unit + 1} engine @ {lat:.6f}, {lon:.6f}")

    def do(self, line: str, minute: float) -> None:
        self.now = START + timedelta(minutes=minute)
        self.desk.do(line)

    def take(self, number: int, minute: float) -> None:
        call = self.calls[number]
        self.do(f"call {call.nature} @ {call.point[0]:.6f}, {call.point[1]:.6f}", minute)
        if self.desk.op.numbered(str(number + 1))[0].priority is not call.priority:
            self.do(f"priority {number + 1} {call.priority}", minute)

    def arrive(self, unit: int, minute: float) -> None:
        self.do(f"E{unit + 1} onscene", minute)

    def clear(self, unit: int, number: int, minute: float) -> None:
        self.do(f"E{unit + 1} clear", minute)
        if self.desk.op.numbered(str(number + 1))[0].open:
            self.do(f"close {number + 1}", minute)

    def send(self, places: list[Point]) -> tuple[int, int] | None:
        board = self.desk.board
        if not any(unit.free for unit in board.op.units.values()):
            return None
        for call_id in board.stack:
            call = board.op.calls[call_id]
            action = next_action(call, board)
            if action and action.verb is Verb.SEND:
                self.desk.do(f"assign {action.units[0]} {call.number}")
                return int(action.units[0][1:]) - 1, call.serial - 1
        return None


class InRuns(Suggested):
    """The same chief, who gives a unit a run of five whenever more calls are waiting than there are units."""

    def send(self, places: list[Point]) -> tuple[int, int] | None:
        op = self.desk.op
        for unit in [unit for unit in op.units.values() if unit.free and not unit.queue]:
            unqueued = [call_id for call_id in self.desk.board.stack if not op.calls[call_id].queued]
            if len(unqueued) > UNITS:
                self.desk.do(f"batch {unit.name} 5")
        return super().send(places)


def play(calls: list[StormCall], stations: list[Point], side: OldestFirst | Suggested) -> Result:
    result = Result()
    places = list(stations)
    idle_since: dict[int, float] = {}
    events = [(call.minute, "take", 0, number) for number, call in enumerate(calls)]
    while events:
        minute, what, unit, number = heappop(events)
        if what == "take":
            side.take(number, minute)
        elif what == "arrive":
            side.arrive(unit, minute)
            result.waits.append(minute - calls[number].minute)
            heappush(events, (minute + MINUTES_AT_A_CALL, "clear", unit, number))
        else:
            side.clear(unit, number, minute)
            idle_since[unit] = minute
        for unit in [unit for unit, since in idle_since.items() if minute - since >= MINUTES_IDLE]:
            result.drive(places[unit], stations[unit])
            places[unit] = stations[unit]
            del idle_since[unit]
        for unit, number in iter(lambda: side.send(places), None):
            heappush(events, (minute + result.drive(places[unit], calls[number].point), "arrive", unit, number))
            places[unit] = calls[number].point
            idle_since.pop(unit, None)
    assert len(result.waits) == len(calls), "every call is served once"
    return result


def stations_among(calls: list[StormCall], chance: random.Random) -> list[Point]:
    """Stations stand where the calls are."""
    return [call.point for call in chance.sample(calls, UNITS)]


def san_mateo(folder: Path, chance: random.Random) -> list[StormCall]:
    """The wind storm as the product imports, ranks and places it."""
    samples = Path(os.environ["STORMDESK_SAMPLES"])
    lifecycle.create(folder / "san-mateo.stormdesk", zone="America/Los_Angeles")
    with Desk(folder / "san-mateo.stormdesk") as desk:
        points = samples / "addresses" / "san-mateo-past-call-points.csv"
        addresses = maps.read_file(points, "addresses", maps.choices_in(desk.op.setup), lambda _: None, apart=False)
        maps.import_file(desk, addresses, maps.RoadsChange())
        source = Source("calls", read_table(samples / "calls" / "san-mateo-windstorm.csv"))
        import_calls(desk, source, source.calls(desk.op.setup, desk.clock()))
        calls = list(desk.op.calls.values())
    calls = sorted((call for call in calls if call.priority in ROUTINE and call.point), key=lambda call: call.received)
    return [
        StormCall((call.received - calls[0].received).total_seconds() / 60, call.priority, call.point, call.nature)
        for call in calls
    ]


def made_up(
    count: int, minute: Callable[[], float], km: Callable[[float], Point], chance: random.Random
) -> list[StormCall]:
    """`km` gives a call's place from its minute, in kilometers north and east. Two calls in three are Medium."""
    calls = []
    for at in sorted(max(0, minute()) for _ in range(count)):
        north, east = km(at)
        priority = chance.choice((Priority.MEDIUM, Priority.MEDIUM, Priority.LOW))
        calls.append(StormCall(at, priority, (41 + north / 111, -88 + east / 84), NATURES[priority]))
    return calls


def burst(folder: Path, chance: random.Random) -> list[StormCall]:
    """Everything within an hour, evenly over a district."""
    return made_up(200, lambda: chance.uniform(0, 60), lambda _: (chance.uniform(0, 20), chance.uniform(0, 20)), chance)


def towns(folder: Path, chance: random.Random) -> list[StormCall]:
    """A long afternoon in six towns, with a few farms far from them."""
    middles = [(chance.uniform(0, 35), chance.uniform(0, 35)) for _ in range(6)]

    def place(minute: float) -> Point:
        north, east = chance.choice(middles)
        spread = 12 if chance.random() < 0.1 else 1.5
        return chance.gauss(north, spread), chance.gauss(east, spread)

    return made_up(250, lambda: chance.gauss(240, 90), place, chance)


def squall(folder: Path, chance: random.Random) -> list[StormCall]:
    """A line of storms that moves down a valley in three hours."""
    return made_up(
        200, lambda: chance.uniform(0, 180), lambda at: (chance.gauss(at / 4, 4), chance.gauss(0, 3)), chance
    )


def quiet(folder: Path, chance: random.Random) -> list[StormCall]:
    """A night with a unit for every call, on which there is nothing to save."""
    return made_up(80, lambda: chance.uniform(0, 600), lambda _: (chance.uniform(0, 20), chance.uniform(0, 20)), chance)


STORMS = {"san-mateo": san_mateo, "burst": burst, "towns": towns, "squall": squall, "quiet": quiet}


def report(name: str, result: Result, baseline: Result) -> None:
    print(
        f"  {name:13} drives {result.meters / METERS_PER_MILE:5,.0f} mi ({result.meters / baseline.meters:4.2f} x)"
        f" in {result.minutes:5,.0f} min ({result.minutes / baseline.minutes:4.2f} x)"
        f"   mean wait {mean(result.waits):5.1f} min   longest {max(result.waits):4.0f} min"
    )


def measure(name: str, folder: Path, seed: int) -> bool:
    chance = random.Random(seed)
    calls = STORMS[name](folder, chance)
    stations = stations_among(calls, chance)
    print(f"\n{name}: {len(calls)} calls, {UNITS} units")
    baseline = play(calls, stations, OldestFirst(calls, stations))
    report("oldest first", baseline, baseline)
    results = {}
    for label, kind in (("suggestions", Suggested), ("runs of five", InRuns)):
        side = kind(calls, stations, folder / f"{label}.stormdesk")
        with side.desk:
            results[label] = play(calls, stations, side)
        report(label, results[label], baseline)
    suggested = results["suggestions"]
    waits_less = mean(suggested.waits) < mean(baseline.waits)
    if name == "san-mateo":
        return waits_less and suggested.minutes <= MOST_DRIVING * baseline.minutes
    return waits_less or mean(baseline.waits) < BACKLOG_MINUTES


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("storms", nargs="*", metavar="STORM", help=", ".join(STORMS))
    parser.add_argument("--seed", type=int, default=1, help="of the stations, and of the made-up storms")
    args = parser.parse_args()
    unknown = set(args.storms) - set(STORMS)
    if unknown:
        parser.error(f"no such storm: {', '.join(unknown)}")
    names = args.storms or [name for name in STORMS if name != "san-mateo" or os.environ.get("STORMDESK_SAMPLES")]
    passed = []
    for name in names:
        with tempfile.TemporaryDirectory() as folder:
            os.environ["STORMDESK_HOME"] = folder
            passed.append(measure(name, Path(folder), args.seed))
    return 0 if all(passed) else 1


if __name__ == "__main__":
    sys.exit(main())
