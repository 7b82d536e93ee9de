"""What happens next. Each method gives the script's lines for one step, chosen to suit the board as it stands."""

import json
from collections import Counter
from dataclasses import replace

from stormdesk.commands import COMMANDS
from stormdesk.commands.reading.compound import strict_line
from stormdesk.model.errors import Refusal
from stormdesk.rules.duties.registry import RULES
from tests.night import words
from tests.night.filling import Filler, written
from tests.night.messaging import message_lines
from tests.night.night import AHEAD, OUTLINES, PRESETS, STATIONS
from tests.night.replying import reply_lines
from tests.night.talk import radio_line

_OPTIONS = {
    "roads": 0.15,
    "addresses": 0.5,
    "few-units": 0.35,
    "filter": 0.6,
    "close-gone": 0.5,
    "terminals": 0.2,
    "on-air": 0.4,
}
_SECONDS_BETWEEN = (0, 0, 1, 20, 20, 45, 70, 130)
_LONG_WAITS = (300, 400, 960, 960, 2400, 5400, 5 * 3600)
_WRONG_BY = (0, 0, -45, 200, -900, -3 * 3600, 3 * 3600, 400 * 86400)
_TRIES = 4
_FEW = 40
_ONE_THEN_ANOTHER = (
    ("assign", "assign divert enroute onscene oos"),
    ("assign", "assign", "clear"),
    ("onair", "oos oos offair assign"),
    ("oos", "available onair"),
    ("unit-no-answer", "unit-no-answer", "unit-no-answer unit-no-answer lost ok"),
    ("emergency missing", "unit-no-answer clear oos"),
)
_AS_ONE_ACTION = (
    "assign enroute onscene",
    "assign onscene clear",
    "clear assign enroute",
    "divert enroute note",
    "priority assign working",
    "mayday assign",
    "close reopen hold",
)
_AT_ONCE = {
    "call": "priority priority close cancel note same assign dispatch hold ops",
    "unit": "assign assign divert onscene clear oos remove",
    "patient": "send send retriage released",
}


def heading(chance, preset):
    options = [option for option, share in _OPTIONS.items() if chance.random() < share]
    return " ".join(["night", preset, *options, "".join(chance.sample(STATIONS, 3))])


class Player:
    """`played` counts the commands accepted on every night so far, so that the rare ones get their turn."""

    def __init__(self, night, chance, played: Counter):
        self.night, self.chance, self.played = night, chance, played
        self._move_to(night.stations["A"])

    def step(self, kind):
        if self.chance.random() < 0.1:
            last = self.station
            self._move_to(self._another_station())
            if self.chance.random() < 0.8:
                self.night.play(f"{self.station.name} merges {last.name}")
        if seconds := self.chance.choice(_SECONDS_BETWEEN):
            self.night.play(f"wait {seconds}")
        self._play(getattr(self, kind)())
        self._play(self._never_yet_accepted())

    def _play(self, lines):
        for line in lines:
            self.night.play(line)

    def _move_to(self, station):
        self.station, self.fill = station, Filler(station, self.chance)

    def _another_station(self):
        return self.night.stations[self.chance.choice(STATIONS.replace(self.station.name, ""))]

    def _never_yet_accepted(self):
        """Some commands are accepted only just after another, so they are tried at every chance."""
        names = [name for name in COMMANDS if not self.played[name] and name not in self.night.accepted]
        if len(names) > _FEW or self.night.crashed:
            return []
        for name in self.chance.sample(names, min(len(names), 6)):
            if lines := self.if_accepted(name, tries=1):
                return lines
        return []

    # Commands

    def any_command(self):
        names = list(COMMANDS)
        weights = [1 / (1 + self.played[name]) ** 2 for name in names]
        for _ in range(10):
            if lines := self.if_accepted(self.chance.choices(names, weights)[0]):
                return lines
        return self.new_call()

    def wrong_command(self):
        """One that nobody has checked will be accepted."""
        return [written(self.station, self._dated(self.fill.request(self.chance.choice(list(COMMANDS.values())))))]

    def radio_talk(self):
        name, line = self.station.name, radio_line(self.fill)
        if self.station.desk.read(line).requests:
            return [f"{name} says {line}"]
        pick = f"{name} picks {self.chance.randrange(3)} of {line}"
        return self.chance.choice(([f"{name} says {line}"], [f"{name} says {line}", pick], [pick]))

    def several_at_once(self):
        """Steps about one unit and one call, so that each depends on those before it."""
        given = {"unit": self.chance.choice(self.fill.units()), "call": self.chance.choice(self.fill.calls() or [1])}
        names = self.chance.choice(_AS_ONE_ACTION).split()
        lines = [strict_line(self.fill.request(COMMANDS[name], **given)) for name in names]
        return [f"{self.station.name} at once {' | '.join(lines)}"]

    def new_call(self):
        note = self.chance.choice(["", "", self._threat(), self._threat(), self.chance.choice(words.REMARKS)])
        nature, address = self.chance.choice(words.NATURES), self.chance.choice(words.ADDRESSES)
        return self.if_accepted("call", nature=nature, address=address, note=note)

    def bad_news(self):
        if not self.station.op.calls:
            return self.new_call()
        name = self.chance.choice(("note", "note", "note", "same", "same", "match"))
        given = {"text": self._threat()} if name == "note" else {}
        return self.if_accepted(name, **given) or self.if_accepted("note", text=self._threat())

    def work_a_call(self):
        """The next thing that ordinarily happens to one."""
        calls = [call for call in self.station.op.calls.values() if call.open]
        if not calls:
            return self.new_call()
        call = self.chance.choice(sorted(calls, key=lambda each: each.number))
        if not call.working:
            name = self.chance.choice(("dispatch", "dispatch", "assign", "assign", "divert", "close", "hold"))
            return self.if_accepted(name, call=call.number) or self.if_accepted("assign", call=call.number)
        if self.chance.random() < 0.15:
            return self._one_of("close cancel working working alarm assign", call=call.number)
        if self.chance.random() < 0.3:
            names = [each.name for each in COMMANDS.values() if each.group in ("Alarm", "Scene")]
            return self._one_of(" ".join(names), call=call.number) * self.chance.choice((1, 1, 1, 3))
        assignment = self.chance.choice(call.working)
        following = {"dispatched": "enroute onscene oos", "enroute": "onscene", "onscene": "clear"}
        return self._one_of(following[assignment.stage], unit=assignment.unit)

    def news_after_dispatch(self):
        """Much of what can go wrong needs a crew that is already on its way."""
        if not any(call.working for call in self.station.op.calls.values()):
            self._play(self.new_call())
            self._play(self._one_of("assign", call=self.station.op.ledger.highest_number))
        crews = [(call.number, each.unit) for call in self.station.op.calls.values() for each in call.working]
        if not crews:
            return []
        number, unit = self.chance.choice(sorted(crews))
        if self.chance.random() < 0.3:  # the crew stays silent, and the desk turns to others
            return self.work_a_unit()
        self._play(self._one_of("enroute onscene onscene", unit=unit))
        return self.if_accepted("note", call=number, text=self._threat())

    def weather(self):
        """A message from the Weather Service, which may follow an earlier one and may reach a second station too."""
        if self.chance.random() < 0.5 and any(duty.kind == "warn-crew" for duty in self.station.look.owing):
            return self._one_of("weather-told weather-told weather-over")
        if self.chance.random() < 0.25:
            return self._one_of("weather tornado flash-flood")
        if not any(unit.committed for unit in self.station.op.units.values()):
            self._play(self.work_a_call())
        sent = self.night.alerts
        fields = {"event": self.chance.choice(("Tornado Warning", "Tornado Warning", "Flash Flood Warning"))}
        if sent and self.chance.random() < 0.6:
            earlier = self.chance.choice(sent)["properties"]
            change = self.chance.choice(({}, {}, {"emergency": True}, {"messageType": "Cancel"}))
            fields = {"event": earlier["event"], "after": [earlier["id"]], **change}
        lines = [f"NWS sends {self.chance.choice(list(OUTLINES))} {json.dumps(fields)}"]
        stations = [self.station, self._another_station()][: self.chance.choice((1, 1, 2))]
        return lines + [f"{station.name} reads the weather" for station in stations]

    def calls_pile_up(self):
        """Alike ones, each sent what it needs for as long as there are units."""
        nature = self.chance.choice(words.NATURES[:2] if self.chance.random() < 0.5 else words.NATURES)
        for _ in range(2):
            self._play(self.if_accepted("call", nature=nature, address=self.chance.choice(words.ADDRESSES)))
            number = self.station.op.ledger.highest_number
            self._play(self.if_accepted("dispatch", tries=1, call=number))
        return []

    def work_a_run(self):
        """Two small calls come in, and a unit is given a run that may be broken into or given back."""
        for nature in self.chance.sample(("wires down", "tree down", "flooded basement", "lockout"), 2):
            address = self.chance.choice((*words.ADDRESSES, *words.POINTS))
            self._play(self.if_accepted("call", nature=nature, address=address, note=""))
        unit = self.chance.choice(("E1", "T1"))
        self._play(self.if_accepted("batch", tries=1, unit=unit, count=3))
        for names in ("next enroute", "onscene onscene unbatch", "clear"):
            self._play(self._one_of(names, unit=unit))
        return []

    def work_a_unit(self):
        """Several things in a row to one unit, since a status means more after another."""
        unit = self.chance.choice(self.fill.units())
        for names in self.chance.choice(_ONE_THEN_ANOTHER):
            self._play(self._one_of(names, unit=unit))
        return []

    def run_a_vehicle(self):
        """Arrivals go unreported, so it may leave again before anyone says that it got there."""
        if not self.station.op.incidents:
            return self.work_an_incident()
        vehicle, hospital = self.chance.choice(words.VEHICLES), ""
        if self.chance.random() < 0.4:
            self._play(self._one_of("stage stage commit", units=vehicle))
        elif self.chance.random() < 0.5:
            self._play(self.if_accepted("request"))
            self._play(self.if_accepted("request-details"))
            self._play(self.if_accepted("answer", party="ems", said=self.chance.choice(words.BY_PARAMETER["said"])))
        for _ in range(self.chance.choice((1, 2, 2))):
            hospital = self.chance.choice(self.fill.hospitals())
            self._play(self.if_accepted("transport", hospital=hospital, vehicle=vehicle, kind=""))
        if self.chance.random() < 0.4:
            self._play(self.if_accepted("inbound-send", hospital=""))
        return self._one_of(
            "arrived arrived redirect inbound-told",
            who=vehicle,
            hospital=self.chance.choice((hospital, hospital, "")),
        )

    def work_a_mayday(self):
        if not self.station.op.maydays_in_force():
            return self.if_accepted("mayday", heard=f"{self.chance.choice(self.fill.units())} trapped")
        return self._one_of(
            "mayday mayday-call mayday-call mayday-ack mayday-done mayday-another mayday-over accounted"
        )

    def work_an_incident(self):
        incidents = list(self.station.op.incidents.values())
        if not incidents or self.chance.random() < 0.04:
            where = self.chance.choice(words.POINTS)
            return self.if_accepted("mci", victims=self.chance.choice((8, 12, 45)), where=where)
        if not incidents[-1].counted:
            return self._one_of("count count count reached patient standdown")
        if self.chance.random() < 0.25:
            return self._one_of(
                "trapped trapped trapped-patient freed freed freed-patient people-missing found responder "
                "freed-all identify identify walkin-named inquiry inquiry inquiry-is inquiry-not inquiry-called "
                "inquiry-unanswered inquiry-amend inquiry-closed inquiry-closed inquiry-reopen inquiry-reopen"
            )
        if self.chance.random() < 0.2:
            hospital, vehicle = self.chance.choice(self.fill.hospitals()), self.chance.choice(words.VEHICLES)
            return self.if_accepted("transport", hospital=hospital, vehicle=vehicle, kind="")
        return self._one_of(
            "arrived arrived arrived arrived send send patient retriage released transport count "
            "beds beds hospital reached tried victims standdown stage unstage answer request resource request-details"
        )

    def send_messages(self):
        if not self.station.op.incidents:
            self._play(self.work_an_incident())
        self._play(message_lines(self.chance, self.station.name, self._another_station().name))
        return self.take_replies()

    def take_replies(self):
        return reply_lines(self.station, self._another_station(), self.chance)

    def answer_the_due_list(self):
        lines = self.station.board.due.lines(self.station.now(), AHEAD)
        if not lines:
            return self.work_a_call()
        kind = self.chance.choice(sorted({line.first.kind for line in lines}))
        duty = next(line.first for line in lines if line.first.kind == kind)
        if self.chance.random() < 0.12:
            return self._one_of("waive waive snooze", rule=duty.rule, subject=duty.subject)
        other = RULES[kind].other if self.chance.random() < 0.3 else ""
        command = COMMANDS[other or duty.command]
        needed = [each for each in command.parameters.values() if each.required and each.name not in duty.values]
        typed = {"subject": duty.subject} | {each.name: self.fill.value(command, each) for each in needed}
        button = f"the other button of {kind}" if other else kind
        return [f"{self.station.name} presses {button} {json.dumps(typed)}"]

    # The feed

    def cad_exports(self):
        changes = [self._cad_change() for _ in range(self.chance.choice((1, 1, 2)))]
        reader = self.station.name if self.chance.random() < 0.3 else "A"
        self._play([*changes, f"{reader} reads the feed"])
        if self.chance.random() < 0.5:
            self._move_to(self.night.stations[reader])
        if any(call.open and call.left_feed for call in self.station.op.calls.values()) and self.chance.random() < 0.5:
            return self._one_of("close-gone keep")
        return []

    def twins(self):
        ours = [each.split()[0] for each in words.ROSTER]
        rows = [
            {
                "nature": self.chance.choice(words.NATURES),
                "comments": self.chance.choice(("", "", self._threat())),
                "units": unit,
            }
            for unit in self.chance.sample(["", "", *ours], self.chance.choice((1, 2, 3)))
        ]
        return [f"twins {json.dumps(rows)}"]

    def _cad_change(self):
        cad, chance = self.night.cad, self.chance
        if not cad.rows or chance.random() < 0.3:
            cells = {
                "nature": chance.choice(words.NATURES),
                "address": chance.choice(words.ADDRESSES),
                "city": chance.choice(
                    (words.OUR_TOWN, words.OUR_TOWN, words.OUR_TOWN, words.OTHER_TOWN, words.OTHER_TOWN)
                ),
                "units": self._cad_units(),
            }
            return f"CAD lists F{len(self.night.script)}{chance.randrange(100):02} {json.dumps(cells)}"
        cad_id = chance.choice(list(cad.rows))
        if cad_id in cad.listed and chance.random() < 0.4:
            return f"CAD drops {cad_id}"
        comment = chance.choice((self._threat(), self._threat(), chance.choice(words.REMARKS)))
        comments = f"{cad.rows[cad_id]['comments']} {comment}.".strip()
        changes = ({"comments": comments}, {"units": self._cad_units()}, {"nature": chance.choice(words.NATURES)})
        return f"CAD lists {cad_id} {json.dumps(chance.choices(changes, (3, 2, 1))[0])}"

    def _cad_units(self):
        units = (*(each.split()[0] for each in words.ROSTER), *words.OTHERS_UNITS)
        return ",".join(self.chance.sample(units, self.chance.choice((0, 1, 1, 2))))

    # Stations and time

    def undo(self):
        if self.chance.random() < 0.3:
            return [f"{self.station.name}: undo", f"{self.station.name}: redo"]
        return [f"{self.station.name}: undo"] * self.chance.choice((1, 1, 2))

    def undo_what_another_has_seen(self):
        """One station acts, a second carries on from there, and the first takes its action back."""
        first, second = self.station, self._another_station()
        begin, carry_on = self.chance.choice(
            (
                (self.new_call, self.work_a_call),
                (self.new_call, self.bad_news),
                (self.work_a_mayday, self.work_a_mayday),
                (self.work_an_incident, self.work_an_incident),
                (self.any_command, self.any_command),
            )
        )
        self._play([*begin(), f"{second.name} merges {first.name}"])
        self._move_to(second)
        rest = [f"{first.name}: undo", f"{first.name} merges {second.name}"]
        self.chance.shuffle(rest)
        return [*carry_on(), *rest, f"{second.name} merges {first.name}"]

    def two_stations_at_once(self):
        """Each acts on the same call, unit or patient, and has not seen what the other does."""
        first, second = self.station, self._another_station()
        merges = [f"{second.name} merges {first.name}", f"{first.name} merges {second.name}"]
        parameter = self.chance.choice(list(_AT_ONCE))
        things = {"call": self.fill.calls, "unit": self.fill.units, "patient": self.fill.patients}[parameter]()
        if not things:
            return self.new_call()
        given = {parameter: self.chance.choice(things)}
        self._play([merges[0], *self._one_of(_AT_ONCE[parameter], **given)])
        self._move_to(second)
        return [*self._one_of(_AT_ONCE[parameter], **given), *merges]

    def merge(self):
        taker, giver = self.chance.sample(STATIONS, 2)
        part = self.chance.choice(("", "", "", ", its own", f", {self.chance.randint(1, 4)} actions"))
        back = [f"{giver} merges {taker}"] if self.chance.random() < 0.5 else []
        return [f"{taker} merges {giver}{part}", *back]

    def time_passes(self):
        if self.chance.random() < 0.25:
            return [f"{self.station.name} clock {self.chance.choice(_WRONG_BY):+}"]
        return [f"wait {self.chance.choice(_LONG_WAITS)}"]

    def change_the_desk(self):
        if self.chance.random() < 0.7:
            return [f"{self.station.name} restarts"]
        return [f"{self.station.name} switches to {self.chance.choice(PRESETS)}"]

    def _threat(self):
        kind = self.chance.choice(sorted(set(words.THREATS.values())))
        return self.chance.choice([threat for threat, its_kind in words.THREATS.items() if its_kind == kind])

    def _dated(self, request):
        return replace(request, when=f"-{self.chance.randint(1, 9)}") if self.chance.random() < 0.1 else request

    def _one_of(self, names, **given):
        for _ in range(_TRIES):
            if lines := self.if_accepted(self.chance.choice(names.split()), **given):
                return lines
        return []

    def if_accepted(self, name, tries=_TRIES, **given):
        """The bar's preview says whether it would be."""
        for _ in range(tries):
            request = self._dated(self.fill.request(COMMANDS[name], **given))
            try:
                self.station.desk.preview(request)
            except Refusal:
                continue
            except Exception:  # played, it fails the same way and is reported with its script
                pass
            return [written(self.station, request)]
        return []
