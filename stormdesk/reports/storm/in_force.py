"""What a relieving chief must know before anything else: a Mayday, the fires being fought, and Fallback."""

from collections.abc import Iterator
from datetime import datetime

from stormdesk.model.calls.call import Call
from stormdesk.model.district.mayday import Mayday
from stormdesk.model.marks.facts import MarkKind
from stormdesk.model.phrases import ALARMS, brief, joined
from stormdesk.reports.document import Block, Cell, Text, alert, quiet, strong
from stormdesk.reports.sheet import Fields, Sheet
from stormdesk.reports.storm.call_cells import call_name
from stormdesk.rules.dispatch.call_procedure import CallProcedure
from stormdesk.rules.dispatch.needs import missing, needs_text
from stormdesk.rules.dispatch.roll import outstanding, roll_of


def maydays(sheet: Sheet) -> list[Block]:
    op = sheet.op

    def call(mayday: Mayday) -> Cell:
        return _call(op.head(found)) if (found := op.call(mayday.call)) else [strong("Call not known")]

    def details(mayday: Mayday) -> Cell:
        known = mayday.details | {"identification": mayday.details["identification"] or mayday.unit}
        said = [Text(text or "not known", label=name.capitalize()) for name, text in known.items()]
        return [*said, *(Text(text, label="Heard") for text in mayday.heard)]

    def roll(mayday: Mayday) -> Cell:
        answers = roll_of(mayday, op)
        left, found = ", ".join(outstanding(answers)), ", ".join(each.unit for each in answers if each.accounted)
        parts = [alert(f"To account for: {left}")] * bool(left) + [Text(f"Accounted for: {found}")] * bool(found)
        return parts or [quiet("No roll")]

    fields: Fields[Mayday] = {
        "mayday": lambda each: [alert(each.label.upper()), Text(f"since {sheet.clock(each.declared)}")],
        "call": call,
        "details": details,
        "roll": roll,
    }
    return sheet.section("maydays", fields, op.maydays_in_force())


def past_maydays(sheet: Sheet) -> list[Block]:
    """The relieving chief takes on the crews that were in one."""
    op = sheet.op

    def call(mayday: Mayday) -> Cell:
        found = op.call(mayday.call)
        return [Text(joined(call_name(op.head(found)), found.address) if found else "Call not known")]

    def outcome(mayday: Mayday) -> Cell:
        ending, details = mayday.marks.last(MarkKind.ENDED), mayday.details
        who, what = details["identification"] or mayday.unit, details["problem"] or " ".join(mayday.heard)
        said = what if what.startswith(f"{who} ") else joined(who, what)
        result = ending.text if ending and ending.text else "outcome not recorded"
        left = ", ".join(outstanding(roll_of(mayday, op)))
        words = [Text(joined(brief(said, 90), brief(result, 90)))]
        return [*words, strong(f"Not recorded as accounted for: {left}")] if left else words

    fields: Fields[Mayday] = {
        "mayday": lambda each: [strong(each.label)],
        "when": lambda each: [Text(f"{sheet.clock(each.declared)} to {sheet.clock(each.ended)}")],
        "call": call,
        "outcome": outcome,
    }
    over = sorted((each for each in op.maydays.values() if each.ended), key=lambda each: each.declared)
    return sheet.section("past_maydays", fields, over)


def working_incidents(sheet: Sheet, calls: list[Call]) -> list[Block]:
    """The greatest alarm first. One that is under control stays until it is closed."""

    def alarm(scene: CallProcedure) -> Cell:
        level = ALARMS[scene.level].capitalize()
        if scene.controlled:
            return [Text(level), Text(f"under control {sheet.clock(scene.controlled.at)}")]
        since = next(each.at for each in scene.alarms if each.level == scene.level)
        return [alert(level), Text(f"since {sheet.clock(since)}")]

    fields: Fields[CallProcedure] = {
        "alarm": alarm,
        "call": lambda scene: _call(scene.call),
        "units": lambda scene: list(_units(scene)),
        "command": lambda scene: [
            Text(scene.command_name if scene.command_since else "None yet"),
            Text(scene.marks.text(MarkKind.CHANNEL)),
        ],
    }
    scenes = [scene for call in calls if (scene := CallProcedure(call, sheet.op)).level]
    return sheet.section("alarms", fields, sorted(scenes, key=lambda each: (bool(each.controlled), -each.level)))


def orders(sheet: Sheet) -> list[Block]:
    fields: Fields[tuple[str, datetime]] = {
        "order": lambda each: [strong(each[0])],
        "since": lambda each: [Text(sheet.clock(each[1]))],
    }
    return sheet.section("orders", fields, sheet.op.posture.orders)


def _call(call: Call) -> Cell:
    return [strong(joined(call_name(call), call.nature)), Text(call.address)]


def _units(scene: CallProcedure) -> Iterator[Text]:
    sent = ", ".join(each.unit for each in scene.call.working)
    yield Text(sent or ("Covered by dispatch" if scene.call.covered else "None"))
    if not scene.call.covered and (wants := missing(scene)):
        yield strong(f"Still needs {needs_text((want.need for want in wants), scene.policy)}")
        if aid := scene.marks.last(MarkKind.MUTUAL_AID):
            yield Text(joined("Mutual aid asked", aid.text))
