"""Arguments for any declared command, drawn from what is on the board, and the line that says it."""

import json
import re

from stormdesk.commands.declaration import Request
from stormdesk.commands.reading.arguments import choices
from stormdesk.commands.reading.grammar import parse
from stormdesk.model.calls.call import Call
from stormdesk.model.errors import Refusal
from stormdesk.model.incidents.incident import Incident, Patient
from stormdesk.model.region.hospital import Category, Hospital
from stormdesk.model.units.unit import Unit
from tests.night import words

_CATEGORIES = ("immediate", "immediate", "delayed", "minor", "minor", "expectant", "deceased")


class Filler:
    """It prefers what was lately worked on, so that a night goes deep into a few things."""

    def __init__(self, station, chance):
        self.station, self.chance = station, chance

    @property
    def op(self):
        return self.station.op

    def request(self, command, **given):
        values = {}
        for name, parameter in command.parameters.items():
            in_the_bar = f"{{{name}}}" in command.words[0]
            if parameter.required or self.chance.random() < (0.5 if in_the_bar else 0.1):
                values[name] = self.value(command, parameter)
        given = {name: value for name, value in given.items() if name in command.parameters}
        if len(self.op.incidents) < 2:
            values.pop("incident", None)
        return Request(command, {name: str(value) for name, value in (values | given).items() if value != ""})

    def value(self, command, parameter):
        options = list(self._options(command, parameter))
        return str(self.chance.choice(options)) if options else ""

    def calls(self):
        calls = sorted(self.op.calls.values(), key=lambda call: (call.serial, call.number))
        return [call.number for call in calls for _ in range(1 + 2 * call.open + 3 * bool(call.working))]

    def units(self):
        units = sorted(self.op.units.values(), key=lambda unit: unit.key)
        return [unit.name for unit in units for _ in range(1 if unit.free else 3)]

    def patients(self):
        return [f"#{each.number}" for each in self.station.look.patients.values()]

    def hospitals(self):
        """Few, so that patients, polls and diversions meet at one."""
        return [each.name for each in sorted(self.op.hospitals.values(), key=lambda each: each.name)][:3]

    def _options(self, command, parameter):
        name = parameter.name
        by_type = {
            Call: self.calls,
            Unit: self.units,
            Patient: self.patients,
            Hospital: self.hospitals,
            Incident: lambda: [each.number for each in self.op.incidents.values()],
            Category: lambda: _CATEGORIES,
            int: lambda: words.NUMBERS.get(name, words.SMALL_NUMBERS),
        }
        if parameter.type in by_type:
            return by_type[parameter.type]()
        named = self._named()
        for key in (f"{command.name}.{name}", name):
            if key in named:
                return named[key]()
            if key in words.BY_PARAMETER:
                return [*words.BY_PARAMETER[key]]
        return choices(parameter, self.station.board) or words.FREE_TEXT

    def _named(self):
        """Free text that must name something on the board."""
        owing, incidents = self.station.look.owing, self.op.incidents.values()
        return {
            "calls": self.calls,
            "forget.nature": lambda: self.op.setup.ranks,
            "units": self.units,
            "subject": lambda: [each.subject for each in owing],
            "keep.subject": lambda: [each.subject for each in owing if each.kind == "left-feed"],
            "done.what": lambda: [each.rule for each in owing],
            "snooze.rule": lambda: [each.rule for each in owing],
            "waive.rule": lambda: [each.rule for each in owing],
            "inquiry": lambda: [each.label for each in self.op.people.inquiries.values()],
            "arrived.who": lambda: [*self.patients(), *words.VEHICLES],
            "redirect.who": lambda: [*self.patients(), *words.VEHICLES],
            "heard": lambda: [*(f"{unit} trapped" for unit in self.units()), *self.calls(), "location second floor"],
            "mayday": lambda: [each.number for each in self.op.maydays.values()],
            "entry": lambda: [each.id for each in self.station.look.record.entries if each.station != "Office"],
            "request": lambda: [f"R{each.number}" for incident in incidents for each in incident.requests.values()],
        }


def written(station, request):
    """The script's line for it: as typed in the bar, or else as a form, where the bar has no words for it."""
    when = f"[{request.when}] " if request.when else ""
    for form in request.command.words:
        line = when + _in_words(form, request.values)
        try:
            read = parse(line, station.op)
        except Refusal:
            continue
        values = {name: value.strip() for name, value in read.values.items() if value}
        if read.command is request.command and values == request.values:
            return f"{station.name}: {line}"
    values = request.values | ({"when": request.when} if request.when else {})
    return f"{station.name} form {request.command.name} {json.dumps(values)}"


def _in_words(form, values):
    def optional(part):
        names = re.findall(r"\{(\w+)\}", part[1])
        return part[1] if all(name in values for name in names) else ""

    line = re.sub(r"\{(\w+)\}", lambda blank: values.get(blank[1], ""), re.sub(r"\[([^\]]*)\]", optional, form))
    if "incident" in values:
        line = f"mci{values['incident']} {line}"
    if "override" in values:
        line = f"{line} override {values['override']}"
    return " ".join(line.split())
