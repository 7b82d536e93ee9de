"""What a relieving chief must know before anything else: a Mayday, the fires being fought, and Fallback."""

from collections.abc import Iterator
from datetime import datetime

from stormdesk.model.calls.call import Call
from stormdesk.model.district.mayday import Mayday
from stormdesk.model.marks.facts import MarkKind
from stormdesk.model.operation import Operation
from stormdesk.model.phrases import ALARMS, brief, joined
from stormdesk.reports.document import Block, Cell, Text, alert, quiet, strong
from stormdesk.reports.sheet import Fields, Sheet
from stormdesk.reports.storm.call_cells import call_and_address, call_name
from stormdesk.rules.dispatch.call_procedure import CallProcedure
from stormdesk.rules.dispatch.needs import missing, needs_text
from stormdesk.rules.dispatch.roll import outstanding, people_outstanding, roll_of
from stormdesk.views.clocks import BoardAt
from stormdesk.views.storm.calls.words import COVERED, working_units
from stormdesk.views.storm.weather import alert_line

_CALL_NOT_KNOWN = "Call not known"
_MOST_LETTERS = 90  # of what happened in a past Mayday, and of how it ended


def maydays(sheet: Sheet) -> list[Block]:
    op = sheet.op
    fields: Fields[Mayday] = {
        "mayday": lambda mayday: [alert(mayday.label.upper()), Text(f"since {sheet.clock(mayday.declared)}")],
        "call": lambda mayday: _mayday_call(mayday, op),
        "details": _mayday_details,
        "roll": lambda mayday: _mayday_roll(mayday, op),
    }
    return sheet.section("maydays", fields, op.maydays_in_force())


def past_maydays(sheet: Sheet) -> list[Block]:
    """The Maydays that are over, since the relieving chief takes on the crews that were in them."""
    op = sheet.op
    fields: Fields[Mayday] = {
        "mayday": lambda mayday: [strong(mayday.label)],
        "when": lambda mayday: [Text(f"{sheet.clock(mayday.declared)} to {sheet.clock(mayday.ended)}")],
        "call": lambda mayday: [Text(_past_mayday_call(mayday, op))],
        "outcome": lambda mayday: _mayday_outcome(mayday, op),
    }
    over = [mayday for mayday in op.maydays.values() if mayday.ended]
    over.sort(key=lambda mayday: mayday.declared)
    return sheet.section("past_maydays", fields, over)


def working_incidents(sheet: Sheet, calls: list[Call]) -> list[Block]:
    """The greatest alarm first. One that is under control stays, at the end, until it is closed."""
    fields: Fields[CallProcedure] = {
        "alarm": lambda procedure: _alarm(procedure, sheet),
        "call": lambda procedure: call_and_address(procedure.call),
        "units": lambda procedure: list(_units(procedure)),
        "command": _command,
    }
    procedures = (CallProcedure(call, sheet.op) for call in calls)
    working = [procedure for procedure in procedures if procedure.level]
    working.sort(key=lambda procedure: (bool(procedure.controlled), -procedure.level))
    return sheet.section("alarms", fields, working)


def orders(sheet: Sheet) -> list[Block]:
    """Weather alerts, Fallback, standby, recall and cover. Each is its words and the time that it began."""
    fields: Fields[tuple[str, datetime]] = {
        "order": lambda order: [strong(order[0])],
        "since": lambda order: [Text(sheet.clock(order[1]))],
    }
    at = BoardAt(sheet.board, sheet.now)
    in_force = sheet.op.weather.in_force(sheet.now)
    weather = [(alert_line(each.said, at), each.alert.messages[0].said.sent) for each in in_force]
    return sheet.section("orders", fields, [*weather, *sheet.op.posture.orders])


def _who(mayday: Mayday) -> str:
    return mayday.details["identification"] or mayday.unit


def _mayday_call(mayday: Mayday, op: Operation) -> Cell:
    call = op.call(mayday.call)
    if call is None:
        return [strong(_CALL_NOT_KNOWN)]
    return call_and_address(op.head(call))


def _mayday_details(mayday: Mayday) -> Cell:
    details = mayday.details | {"identification": _who(mayday)}
    texts = [Text(text or "not known", label=name.capitalize()) for name, text in details.items()]
    return texts + [Text(text, label="Heard") for text in mayday.heard]


def _mayday_roll(mayday: Mayday, op: Operation) -> Cell:
    answers = roll_of(mayday, op)
    left = outstanding(answers)
    accounted = [answer.unit for answer in answers if answer.accounted]
    texts = []
    if left:
        texts.append(alert(joined(f"To account for: {', '.join(left)}", people_outstanding(answers))))
    if accounted:
        texts.append(Text(f"Accounted for: {', '.join(accounted)}"))
    return texts or [quiet("No roll")]


def _past_mayday_call(mayday: Mayday, op: Operation) -> str:
    call = op.call(mayday.call)
    if call is None:
        return _CALL_NOT_KNOWN
    return joined(call_name(op.head(call)), call.address)


def _mayday_outcome(mayday: Mayday, op: Operation) -> Cell:
    what = mayday.details["problem"] or " ".join(mayday.heard)
    if not what.startswith(f"{_who(mayday)} "):
        what = joined(_who(mayday), what)
    ending = mayday.marks.last(MarkKind.ENDED)
    if ending and ending.text:
        result = ending.text
    else:
        result = "outcome not recorded"
    texts = [Text(joined(brief(what, _MOST_LETTERS), brief(result, _MOST_LETTERS)))]
    left = outstanding(roll_of(mayday, op))
    if left:
        texts.append(strong(f"Not recorded as accounted for: {', '.join(left)}"))
    return texts


def _alarm(procedure: CallProcedure, sheet: Sheet) -> Cell:
    level = ALARMS[procedure.level].capitalize()
    if procedure.controlled:
        return [Text(level), Text(f"under control {sheet.clock(procedure.controlled.at)}")]
    since = next(alarm.at for alarm in procedure.alarms if alarm.level == procedure.level)
    return [alert(level), Text(f"since {sheet.clock(since)}")]


def _command(procedure: CallProcedure) -> Cell:
    if procedure.command_since:
        name = procedure.command_name
    else:
        name = "None yet"
    return [Text(name), Text(procedure.marks.text(MarkKind.CHANNEL))]


def _units(procedure: CallProcedure) -> Iterator[Text]:
    """The units at a working incident, and what it still needs."""
    sent = ", ".join(working_units(procedure.call))
    if procedure.call.covered:
        yield Text(sent or COVERED)
        return
    yield Text(sent or "None")
    needs = [want.need for want in missing(procedure)]
    if needs:
        yield strong(f"Still needs {needs_text(needs, procedure.policy)}")
        aid = procedure.marks.last(MarkKind.MUTUAL_AID)
        if aid:
            yield Text(joined("Mutual aid asked", aid.text))
