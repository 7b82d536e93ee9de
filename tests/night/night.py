"""A night at three stations, played from a script. Every promise is checked at each station that a line changes.

night regional roads close-gone ABC     the preset, any options, and whose entries go first in a tie
wait 90                                 seconds pass everywhere
B clock -10800                          one laptop's clock is set wrong by so many seconds
A: [-5] E1 onscene                      a line in the command bar
A says e1 clear, send to 7              radio talk; with `A picks 2 of ...`, one of its choices, and 0 keeps it
A at once E1 clear | assign E1 7        strict lines as one action
A form close {"call": "1"}              a command's form
A presses notify {"subject": "1"}       the button of a Due line, with anything typed in its form
B merges A                              also: `B merges A, 2 actions` and `B merges A, its own`
CAD lists F1 {"nature": "tree down"}    a row is added, changed or brought back
CAD drops F1
A reads the feed
A sends sent, killed, not sent          its outbox is carried, and the messages meet these fates in turn
A fetches {"from": "+18155550181", "words": "on scene", "ago": 5, "id": 1}
A restarts
A switches to storm
twins [{"nature": "stroke"}]            calls typed at one spare laptop, and sent by CAD to another
"""

import json
import re
import tempfile
import traceback
from contextlib import closing
from dataclasses import dataclass, field
from datetime import timedelta
from pathlib import Path
from typing import NamedTuple
from zoneinfo import ZoneInfo

from stormdesk.app.importing.feed import Feed
from stormdesk.app.lifecycle import configure
from stormdesk.commands import COMMANDS
from stormdesk.commands.context import Outcome
from stormdesk.commands.declaration import Request
from stormdesk.commands.reading.compound import decide_all
from stormdesk.commands.reading.grammar import parse
from stormdesk.model.errors import Refusal, StorageFailure
from stormdesk.rules.duties.registry import RULES
from stormdesk.storage.journal.replica import Replica
from stormdesk.views.next_action import for_duty
from tests import weather_alerts
from tests.night.cad import Cad
from tests.night.courier import send_waiting
from tests.night.promises import PROMISES
from tests.night.replying import fetch
from tests.night.station import START, ZONE, Look, Station, copy_of_prepared
from tests.night.words import OUR_TOWN

STATIONS = "ABC"
OUTLINES = {"west": weather_alerts.WEST, "east": weather_alerts.EAST, "far": weather_alerts.FAR, "county": None}
PRESETS = ("storm", "regional", "box-alarm")
AHEAD = timedelta(minutes=5)
LONG_WAIT = 300  # a shorter one is checked with the line that follows it


class Broken(NamedTuple):
    """A promise that did not hold. Failures with one cause are taken to be one fault."""

    promise: str
    cause: str
    detail: str
    line: int


@dataclass
class Step:
    """What one line did at one station."""

    night: "Night"
    station: Station
    before: Look
    kind: str  # a command's name, or merge, feed, clock, restart or policy
    request: Request | None = None
    outcome: Outcome | None = None
    twin: Station | None = None  # where the same calls were typed
    given: set[str] = field(default_factory=set)  # the ids of the entries that a merge brought

    @property
    def after(self):
        return self.station.look

    @property
    def written(self):
        return [entry for entry in self.after.record.entries if entry.id not in self.before.record.ids]


class Night:
    """Three stations and a CAD, with the lines played so far and the promises that they broke."""

    def __init__(self, shelf, heading):
        _, self.preset, *self.options, order = heading.split()
        self.script, self.broken = [heading], []
        self.accepted, self.refused, self.owed = [], [], set()
        self.shelf, self.time, self.crashed = shelf, START, False
        self.fresh_boards, self.reviewed = {}, set()  # so that one set of entries is worked through only once
        self._folder = tempfile.TemporaryDirectory(dir=shelf)
        self.folder = Path(self._folder.name)
        self.alerts = []  # all that the Weather Service has sent
        self.resent = set()  # the ids of the messages that a person asked to have sent again
        self.cad = Cad(self.folder / "open.csv")
        self.stations = {name: self._new_station(name, order.index(name) + 1) for name in STATIONS}

    def _new_station(self, name, place):
        path = copy_of_prepared(self.shelf, self.preset, self.options, self.folder / f"{name}.stormdesk")
        return Station(name, path, lambda: self.time, place)

    def close(self):
        for station in self.stations.values():
            station.desk.close()
        self._folder.cleanup()

    def play(self, line):
        if self.crashed:
            return
        self.script.append(line)
        try:
            for step in self._carry_out(line):
                self._check(step)
        except Exception as error:
            self.crash(error)

    def crash(self, error):
        place = traceback.extract_tb(error.__traceback__)[-1]
        cause = f"{type(error).__name__} in {Path(place.filename).name}, {place.name}"
        self._report("no crash", cause, "".join(traceback.format_exception(error, limit=-6)))
        self.crashed = True

    def _report(self, promise, cause, detail):
        if all((promise, cause) != (each.promise, each.cause) for each in self.broken):
            self.broken.append(Broken(promise, cause, detail, len(self.script)))

    def _check(self, step):
        step.station.look = Look(step.station.desk)
        self.owed.update(each.kind for each in step.after.owing)
        for promise, checks in PROMISES.items():
            for check in checks:
                for cause, detail in check(step):
                    self._report(promise, cause, f"at {step.station.name}: {detail}")

    def _carry_out(self, line):
        for pattern, action in _LINES.items():
            if found := re.fullmatch(pattern, line):
                return action(self, *found.groups()) or []
        raise ValueError(f"This is no line of a night's script: {line}")

    def _step(self, name, kind, **more):
        station = self.stations[name]
        return Step(self, station, station.look, kind, **more)

    def _wait(self, seconds):
        self.time += timedelta(seconds=int(seconds))
        return [self._step(name, "clock") for name in STATIONS if int(seconds) >= LONG_WAIT]

    def _set_clock(self, name, seconds):
        self.stations[name].wrong_by = timedelta(seconds=int(seconds))
        return [self._step(name, "clock")]

    def _type(self, name, line):
        try:
            request = parse(line, self.stations[name].op)
        except Refusal:
            return []
        return self._do(name, request)

    def _say(self, name, line):
        return self._pick(name, None, line)

    def _pick(self, name, number, line):
        desk = self.stations[name].desk
        typed, picked = desk.read(line), None
        if number is not None:
            picked = (typed.keeping, *typed.choices)[min(int(number), len(typed.choices))]
        steps = self._as_one_action(name, "radio talk", lambda: desk.enter(line, picked, lambda request: request))
        if steps[0].outcome is None:
            desk.keep_refused(line)
        return steps

    def _at_once(self, name, lines):
        desk = self.stations[name].desk

        def plan(ctx):
            return decide_all([parse(line, ctx.op) for line in lines.split(" | ")], ctx)

        return self._as_one_action(name, "several commands", lambda: desk.write(plan))

    def _as_one_action(self, name, kind, write):
        entries = self.stations[name].op.ledger.entries
        held = len(entries)
        try:
            outcome = write()
        except StorageFailure:
            raise
        except Refusal:
            if len(entries) != held:
                self._report("a refusal changes nothing", kind, "it wrote entries")
            return [self._step(name, "refusal")]
        if len({entry.action_id for entry in entries[held:]}) > 1:
            self._report("one line is one action", kind, outcome.message)
        return [self._step(name, kind, outcome=outcome)]

    def _fill_in(self, name, command, values):
        values = json.loads(values)
        when = values.pop("when", "")
        return self._do(name, Request(COMMANDS[command], values, when))

    def _press(self, name, other, kind, typed):
        station, typed = self.stations[name], json.loads(typed)
        subject = typed.pop("subject")
        for line in station.board.due.lines(station.now(), AHEAD):
            duty = line.first
            if (duty.kind, duty.subject) == (kind, subject):
                if not other and (action := for_duty(duty, station.board)):
                    return self._do(name, Request(COMMANDS[action.command], action.values))
                command = COMMANDS[RULES[kind].other if other else duty.command]
                values = {key: value for key, value in duty.values.items() if key in command.parameters}
                return self._do(name, Request(command, typed | values))
        return []

    def _do(self, name, request):
        station = self.stations[name]
        held = len(station.op.ledger.entries), station.desk.journal.size()
        try:
            outcome = station.desk.do(request)
        except StorageFailure:
            raise
        except Refusal:
            self.refused.append(request.command.name)
            if held != (len(station.op.ledger.entries), station.desk.journal.size()):
                self._report("a refusal changes nothing", request.command.name, "it wrote entries")
            return [self._step(name, "refusal")]
        self.accepted.append(request.command.name)
        return [self._step(name, request.command.name, request=request, outcome=outcome)]

    def _merge(self, name, other, actions, own):
        ours, theirs = self.stations[name], self.stations[other]
        lacking = [entry for entry in theirs.op.ledger.entries if entry.id not in ours.look.record.ids]
        if own:  # as a hub may pass them on, ahead of the entries that they had seen
            lacking = [entry for entry in lacking if entry.station == other]
        if actions:
            oldest = list(dict.fromkeys(entry.action_id for entry in lacking))[: int(actions)]
            lacking = [entry for entry in lacking if entry.action_id in oldest]
        if not lacking:
            return []
        given = {entry.id for entry in lacking}
        with closing(Replica(ours.path)) as replica:
            replica.take_in([row for _, row in theirs.desk.journal.rows() if f"{row.writer}:{row.seq}" in given])
        ours.desk.catch_up()
        return [self._step(name, "merge", given=given)]

    def _cad_lists(self, cad_id, cells):
        self.cad.put(cad_id, json.loads(cells), self._cad_time())

    def _cad_time(self):
        return f"{self.time.astimezone(ZoneInfo(ZONE)):%Y-%m-%d %H:%M:%S}"

    def _cad_drops(self, cad_id):
        self.cad.drop(cad_id)

    def _read_feed(self, name):
        station = self.stations[name]
        only = f"city={OUR_TOWN}" if "filter" in self.options else ""
        station.feed = station.feed or Feed(self.cad.path, only, settle=False, close_gone="close-gone" in self.options)
        station.cad_rows = self.cad.export()
        if snapshot := station.feed.poll(station.op.setup, station.now(), station.op.units):
            snapshot.apply(station.desk)
        return [self._step(name, "feed")]

    def _send_alert(self, outline, fields):
        name = f"alert-{len(self.alerts) + 1}"
        self.alerts.append(weather_alerts.alert(name, self.time, OUTLINES[outline], **json.loads(fields)))

    def _read_weather(self, name):
        """Only the last few, so that a station can miss a message."""
        weather_alerts.receive(self.stations[name].desk, *self.alerts[-2:])
        return [self._step(name, "alerts")]

    def _send(self, name, fates):
        send_waiting(self.stations[name].desk, fates.split(", "))
        return [self._step(name, "sending")]

    def _fetch(self, name, reply):
        step = self._step(name, "reply")
        fetch(step.station.desk, self.time, json.loads(reply))
        return [step]

    def _restart(self, name):
        step = self._step(name, "restart")
        step.station.desk.close()
        step.station.open()
        return [step]

    def _switch(self, name, preset):
        configure(self.stations[name].desk, policy=preset)
        return [self._step(name, "policy")]

    def _twins(self, rows):
        typed, fed, cad = self._new_station("Typed", 4), self._new_station("Fed", 5), Cad(self.folder / "twins.csv")
        with typed.desk, fed.desk:
            for station in (typed, fed):
                if not station.op.policy.dispatches:
                    station.desk.do("desk dispatches")
            feed = Feed(cad.path, settle=False)
            for number, row in enumerate(json.loads(rows), 1):
                address, units = f"{number} Twin Rd", row.get("units", "")
                typed.desk.do(f"call {row['nature']} @ {address} ; {row.get('comments', '')}")
                if units:
                    typed.desk.do(f"assign {units} {number}")
                dispatched = self._cad_time() if units else ""
                cad.put(f"T{number}", row | {"address": address, "dispatched": dispatched}, self._cad_time())
                cad.export()
                feed.poll(fed.op.setup, self.time, fed.op.units).apply(fed.desk)
            typed.look = Look(typed.desk)
            yield Step(self, fed, fed.look, "twins", twin=typed)


_LINES = {
    r"wait (\d+)": Night._wait,
    r"(\w) clock ([+-]?\d+)": Night._set_clock,
    r"(\w): (.+)": Night._type,
    r"(\w) says (.+)": Night._say,
    r"(\w) picks (\d+) of (.+)": Night._pick,
    r"(\w) at once (.+)": Night._at_once,
    r"(\w) form (\S+) (\{.*\})": Night._fill_in,
    r"(\w) presses (the other button of )?(\S+) (\{.*\})": Night._press,
    r"(\w) merges (\w)(?:, (\d+) actions)?(, its own)?": Night._merge,
    r"CAD lists (\S+) (\{.*\})": Night._cad_lists,
    r"CAD drops (\S+)": Night._cad_drops,
    r"(\w) reads the feed": Night._read_feed,
    r"NWS sends (\w+) (\{.*\})": Night._send_alert,
    r"(\w) reads the weather": Night._read_weather,
    r"(\w) sends (.+)": Night._send,
    r"(\w) fetches (\{.*\})": Night._fetch,
    r"(\w) restarts": Night._restart,
    r"(\w) switches to (\S+)": Night._switch,
    r"twins (.+)": Night._twins,
}


def replay(shelf, script):
    """The promises that a script breaks."""
    with closing(Night(shelf, script[0])) as night:
        for line in script[1:]:
            night.play(line)
    return night.broken
