"""The menus of what can be done with the selected call."""

from stormdesk.model.calls.call import Call
from stormdesk.model.operation import Operation
from stormdesk.model.phrases import ALARMS, joined, spoken
from stormdesk.model.units.unit import Unit
from stormdesk.rules.board import Board
from stormdesk.rules.dispatch.call_procedure import COMMAND, CallProcedure, next_alarm
from stormdesk.rules.dispatch.stack import RANKS
from stormdesk.views.actions import SEPARATOR, Action, FormItem, MenuBranch, MenuHeading, MenuItem, forms
from stormdesk.views.storm.calls.buttons import can_go_back_on_the_stack
from stormdesk.views.storm.calls.pages import page_offers
from stormdesk.views.storm.calls.words import queued_units, working_units
from stormdesk.views.storm.units.state import Activity, activity_of

_MOST_UNITS = 10  # under one heading
_CORRECTABLE = {
    "nature": "what",
    "address": "where",
    "received": "time received",
    "caller": "caller",
    "phone": "phone",
}


def call_menu(call: Call, board: Board) -> list[MenuItem]:
    """Everything, for a right click on the call's row."""
    items: list[MenuItem] = []
    if call.open:
        items.append(MenuBranch("Assign", assign_menu(call, board)))
    for rank in RANKS:
        items.append(Action(f"Rank {rank.label}", "priority", {"priority": rank, "call": call.number}))
    items += [SEPARATOR, FormItem("note")]
    if call.open:
        items += forms("hold", "covered", "close")
    if can_go_back_on_the_stack(call):
        items.append(FormItem("reopen"))
    return [*items, SEPARATOR, *more_menu(call, board)]


def assign_menu(call: Call, board: Board) -> list[MenuItem]:
    """The units, best first. A busy unit can take the call next, or be pulled off its own."""
    units = board.suggestions.choices(call)
    busy = [unit for unit in units if unit.current]
    on_no_call = [unit for unit in units if not unit.current]
    groups = {
        "Send now": [unit for unit in units if unit.free],
        "Queue behind its call": busy,
        "Send, though transporting": [unit for unit in on_no_call if unit.transporting],
        "Send, though CAD has it on a call": [unit for unit in on_no_call if unit.elsewhere and not unit.transporting],
        "Send, though an incident holds it": [
            unit for unit in on_no_call if activity_of(unit) is Activity.AT_AN_INCIDENT
        ],
    }
    items: list[MenuItem] = []
    for title, group in groups.items():
        if group:
            items.append(MenuHeading(title))
            items += _unit_items("assign", group, call, board.op)
    items.append(SEPARATOR)
    if busy:
        items.append(MenuBranch("Divert from its call", _unit_items("divert", busy, call, board.op)))
    if units:
        items.append(Action("Another unit, or an earlier time…", "assign", {"unit": ""}, asks=True))
    items.append(FormItem("unit"))
    return items


def more_menu(call: Call, board: Board) -> list[MenuItem]:
    """What has no button of its own."""
    items: list[MenuItem] = []
    for field, words in _CORRECTABLE.items():
        items.append(Action(f"Correct {words}…", "correct", {"field": field}, asks=True))
    items += page_offers(call, board.op, "Its page: see it, or point at its fields…")
    items.append(SEPARATOR)
    items += forms("escalate", "priority", "teach", "same", "match")
    if call.open:
        items += [
            FormItem("cancel"),
            MenuBranch("Alarm", alarm_menu(call, board)),
            MenuBranch("Milestone", milestone_menu(call, board)),
            MenuBranch("Scene", scene_menu(call, board)),
        ]
    if board.op.roads.loaded:
        items.append(Action("Close its road…", "road-close", {"where": call.number}, asks=True))
    for unit in working_units(call) + queued_units(call):
        items.append(Action(f"Take {unit} off it", "unassign", {"unit": unit, "call": call.number}))
    return items


def alarm_menu(call: Call, board: Board) -> list[MenuItem]:
    procedure = CallProcedure(call, board.op)
    items: list[MenuItem] = []
    if not procedure.level or procedure.controlled:
        items.append(Action("Working incident", "working"))
    return [
        *items,
        Action(f"Strike the {ALARMS[next_alarm(procedure)]}", "alarm"),
        *forms("special", "balance", "mutual-aid", "confirmed"),
        Action("Recall off-duty members…", "recall", asks=True),
        SEPARATOR,
        *forms("takeup", "reduce", "control"),
    ]


def milestone_menu(call: Call, board: Board) -> list[MenuItem]:
    items = forms("command")
    for name, words in board.op.policy.milestones.items():
        if words and name != COMMAND:
            items.append(Action(words, "milestone", {"name": name}))
    return items


def scene_menu(call: Call, board: Board) -> list[MenuItem]:
    return [
        *forms("info", "safety", "intake", "run-number"),
        FormItem("notified", {"calls": call.number}),
        *forms("notify", "medevac"),
        SEPARATOR,
        *forms("sizeup", "progress", "ops", "staging", "timer", "jurisdiction", "order", "box", "cross"),
        SEPARATOR,
        *forms("urgent", "evacuate", "par"),
    ]


def _unit_items(command: str, units: list[Unit], call: Call, op: Operation) -> list[MenuItem]:
    return [
        Action(unit_label(unit, op), command, {"unit": unit.name, "call": call.number}) for unit in units[:_MOST_UNITS]
    ]


def unit_label(unit: Unit, op: Operation) -> str:
    parts = [unit.name, unit.type]
    if unit.current:
        its_call = op.calls[unit.current.call]
        parts.append(f"{spoken(unit.status)}, {its_call.priority.label} call {its_call.number}")
    if unit.transporting:
        parts.append("patient aboard")
    if unit.queue:
        parts.append(f"{len(unit.queue)} queued")
    return joined(*parts)
