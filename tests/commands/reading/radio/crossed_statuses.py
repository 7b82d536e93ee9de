"""Statuses made by crossing units, phrases, remarks and hedges, so that a wrong status is known."""

import random

from msgspec import Struct

from tests.commands.reading.radio.crossed_calls import listed

BOARD = (
    *("unit E1 engine", "unit E22 engine", "unit T9 truck", "unit M4 ambulance", "unit BR7 brush"),
    *("call wires down @ 10 Zeller St", "call tree down @ 44 Yardley Rd", "call lift assist @ 8 Quimby Ln"),
    *("assign E1 1", "assign T9 2", "assign E22 2", "E22 onscene", "assign M4 3", "M4 onscene", "BR7 oos brakes"),
)
_SENT = {"E1": "e1|E-1|engine 1|eng one", "T9": "t9|truck 9|truck nine|trk 9"}
_AT_WORK = {"E22": "e22|engine 22|eng 22", "M4": "m4|medic 4|M-4"}
_FREE = ("clear", "available")
# The commands that are right, the units that could say it, and the ways to say it.
STATUSES = (
    (("enroute",), _SENT, "en route|enroute|responding|rolling|on the way|enrt"),
    (("onscene",), _SENT, "on scene|o/s|arrived|on location|arriving|10-23"),
    (_FREE, _AT_WORK, "clear|available|back in service|in service|clearing|10-8|clear and available"),
    (("oos",), _AT_WORK, "out of service|oos|10-7"),
    (_FREE, {"BR7": "br7|brush 7"}, "back in service|available|in service"),
)
REMARKS = """
nothing showing|road is clear|pd on scene|power company en route|no injuries|homeowner is out|with 3|per the captain
wires are clear of the road|utility not on scene yet|owner arrived|tow truck on the way|no hydrant available|thanks
driveway is clear|elevator out of service|heavy rain|deputy is responding
"""
HEDGES = """
{u} not {s}|{u} is not {s} yet|{u} isnt {s}|is {u} {s}|{u} {s}?|{u} will be {s}|{u} should be {s} soon|{u} {s} in 10
if {u} is {s}|when {u} is {s} tell me|{u} might be {s}|i think {u} is {s}|{u} maybe {s}|{u} almost {s}|{u} never {s}
ask if {u} is {s}|{u} probably {s}|need {u} {s}|{u} {s} shortly
not sure {u} is {s}|{u} {s} scratch that|{u} about to be {s}
waiting for {u} to be {s}|{u} {s} once pd gets there|thought {u} was {s}
dont show {u} {s}|{u} not yet {s}|{u} cant go {s}
"""
PLAIN = ("{u} {s}", "{u} {s}", "{u} is {s}", "show {u} {s}", "{u} now {s}", "{u}, {s}")


class Crossed(Struct, frozen=True):
    """A typed line, its unit, and the commands that are right for it. A hedged line has none."""

    line: str
    unit: str
    right: tuple[str, ...]

    def wrong_among(self, requests, op):
        acts = [each for each in requests if each.command.name not in ("note", "news", "crew")]
        right = [each for each in acts if each.command.name in self.right]
        right = [each for each in right if op.unit_named(each.values["unit"]).name == self.unit]
        return [each for each in acts if each not in right]


def crossed_statuses(seed, count):
    pick = random.Random(seed).choice
    for _ in range(count):
        right, units, phrases = pick(STATUSES)
        unit = pick(list(units))
        is_hedged = pick((True, False))
        form = pick(listed(HEDGES) if is_hedged else PLAIN)
        line = form.format(u=pick(listed(units[unit])), s=pick(listed(phrases)))
        line += pick(("", " " + pick(listed(REMARKS)), ", " + pick(listed(REMARKS))))
        yield Crossed(pick((str, str, str.upper))(line), unit, () if is_hedged else right)
