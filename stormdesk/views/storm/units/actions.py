"""The buttons and the menu for the selected unit."""

from stormdesk.model.calls.call import Call
from stormdesk.model.operation import Operation
from stormdesk.model.units.staging import incident_label
from stormdesk.model.units.unit import Unit
from stormdesk.rules.board import Board
from stormdesk.views.actions import RUN_SHEET, SEPARATOR, Action, FormItem, Jump, LabelOf, MenuBranch, MenuItem, forms
from stormdesk.views.storm.units.state import Activity, activity_of, current_call_number

_TROUBLE = ("unit-no-answer", "lost", "emergency", "accounted", "missing")


def unit_buttons(unit: Unit | None) -> list[Action]:
    """What a unit reports by radio, always in the same order."""
    on_a_call = bool(unit and unit.current)
    has_a_queue = bool(unit and unit.queue)
    is_elsewhere = bool(unit and unit.elsewhere)
    on_a_trip = bool(unit and unit.transport)
    on_a_call = on_a_call or bool(unit and unit.posting and not unit.carrying)
    return [
        Action("En route", "enroute", enabled=on_a_call or has_a_queue),
        Action("On scene", "onscene", enabled=on_a_call or has_a_queue),
        Action("Clear", "clear", enabled=on_a_call or is_elsewhere or on_a_trip),
        Action("Heard from", "ok", enabled=on_a_call or on_a_trip),
    ]


def edit_crew(unit: Unit | None) -> Action:
    """An offer of the form, with the crew as it stands."""
    label = "Crew and names…"
    if unit is None:
        return Action(label, "crew", enabled=False)
    who = ""
    if unit.crew.count is not None:
        who = f"{unit.crew.count} {', '.join(unit.crew.names)}".strip()
    return Action(label, "crew", {"unit": unit.name, "who": who}, asks=True)


def call_to_show(unit: Unit) -> str:
    """The id of the call that a unit is on, or else of its next. Empty if it has none."""
    if unit.current:
        return unit.current.call
    return unit.queue[0].call if unit.queue else ""


def unit_menu(unit: Unit | None, selected_call: Call | None, board: Board, label_of: LabelOf) -> list[MenuItem]:
    if unit is None:
        return forms("unit")
    op = board.op
    items = _next_call(unit, board) + _reports(unit, label_of)
    if selected_call and selected_call.open and unit.in_service:
        items += _sendings(unit, selected_call, label_of)
    if unit.current:
        items.append(Jump(f"Show its call, {current_call_number(unit, op)}", "call", unit.current.call))
    items += _runs(unit, op, label_of)
    items += _for_an_incident(unit, op)
    items.append(edit_crew(unit))
    trouble = [Action(label_of(command), command, {"unit": unit.name}) for command in _TROUBLE]
    items.append(MenuBranch("No answer, or in trouble", trouble))
    if unit.current:
        items += forms("unit-has-call", "unit-awaiting")
    else:
        items += forms("joins", "substitute", "covers")
    items.append(MenuBranch("At an earlier time", forms("enroute", "onscene", "clear")))
    items.append(SEPARATOR)
    if unit.in_service:
        items.append(FormItem("oos"))
    change = Action("Change its type or station…", "unit", {"name": unit.name, "type": unit.type}, asks=True)
    return [*items, FormItem("remove"), change, *forms("has", "unit")]


def _next_call(unit: Unit, board: Board) -> list[MenuItem]:
    offer = board.suggestions.next_for(unit)
    if offer:
        label = f"{unit.name}: Send to its next call, {offer.call.number}"
    elif unit.queue and not (unit.current or unit.transport):
        label = f"{unit.name}: Send to its next call"
    else:
        return []
    return [Action(label, "next", {"unit": unit.name})]


def _for_an_incident(unit: Unit, op: Operation) -> list[MenuItem]:
    values = {"units": unit.name}
    items: list[MenuItem] = []
    for incident in op.incidents.values():
        if unit.in_service and not incident.stood_down:
            items.append(Action(f"Stage at {incident.label}", "stage", values | {"incident": incident.label}))
    if unit.posting:
        items.append(Action(f"Release from {incident_label(unit.posting, op)}", "unstage", values))
    return items


def _runs(unit: Unit, op: Operation, label_of: LabelOf) -> list[MenuItem]:
    values = {"unit": unit.name}
    items: list[MenuItem] = []
    if unit.in_service:
        with_count = values | {"count": str(op.policy.runs.stops)}
        items.append(Action(f"{label_of('batch')}…", "batch", with_count, asks=True))
    if unit.queue:
        items.append(Jump("Print its run sheet…", RUN_SHEET, unit.key))
        items.append(Action(label_of("unbatch"), "unbatch", values))
    return items


def _reports(unit: Unit, label_of: LabelOf) -> list[MenuItem]:
    """What the unit may report next."""
    items: list[MenuItem] = []
    if unit.carrying:
        items.append(Action(f"{unit.name}: Arrived at the hospital", "arrived", {"who": unit.name}))
        items.append(Action(f"{unit.name}: Redirect its load…", "redirect", {"who": unit.name}, asks=True))
    commands = []
    if unit.current:
        commands += ["enroute", "onscene", "clear", "ok"]
    elif unit.transport:
        commands += ["ok"] if unit.transport.arrived else ["at-hospital", "ok"]
    is_away = not unit.current and activity_of(unit) is not Activity.IDLE
    if is_away or not unit.in_service:
        commands.append("available")
    commands.append("quarters")
    for command in commands:
        items.append(Action(f"{unit.name}: {label_of(command)}", command, {"unit": unit.name}))
    if unit.current:
        items.append(Action(f"{unit.name}: Clear, with an outcome…", "clear", {"unit": unit.name}, asks=True))
    if (unit.current and unit.type == "ambulance") or unit.transport:
        items.append(Action(f"{unit.name}: Transporting to…", "transporting", {"unit": unit.name}, asks=True))
    return items


def _sendings(unit: Unit, call: Call, label_of: LabelOf) -> list[MenuItem]:
    commands = ["assign", "divert"] if unit.current else ["assign"]
    values = {"unit": unit.name, "call": call.number}
    return [Action(f"{label_of(command)} to call {call.number}", command, values) for command in commands]
