"""Menus of what can be done with the selected call or unit."""

from functools import partial

from PySide6.QtWidgets import QMenu

from stormdesk.commands import COMMANDS
from stormdesk.commands.reading.arguments import RANKS
from stormdesk.model.calls.call import Call
from stormdesk.model.phrases import joined
from stormdesk.model.units.unit import Unit, spoken
from stormdesk.ui.shell.menus import add_forms, add_item
from stormdesk.ui.shell.session import Session
from stormdesk.ui.storm.scene_buttons import fill_alarm_menu, fill_milestones, fill_scene_menu
from stormdesk.ui.widgets.basic import caption

_MOST_UNITS = 10


def _heading(menu: QMenu, text: str) -> None:
    menu.addSeparator()
    menu.addAction(caption(text)).setEnabled(False)


def fill_assign_menu(menu: QMenu, session: Session) -> None:
    """Best first. A busy unit can take the call next, or be pulled off its own."""
    if (call := session.call) is None:
        return
    units = session.board.suggestions.choices(call)
    free, busy = [unit for unit in units if unit.free], [unit for unit in units if unit.current]
    carrying = [unit for unit in units if unit.carrying and not unit.current]
    away = [unit for unit in units if unit.elsewhere and not (unit.current or unit.carrying)]
    for title, group in (
        ("Send now", free),
        ("Queue behind its call", busy),
        ("Send, though transporting", carrying),
        ("Send, though CAD has it on a call", away),
    ):
        if group:
            _heading(menu, title)
        _add_units(menu, session, "assign", call, group)
    menu.addSeparator()
    if busy:
        _add_units(menu.addMenu("Divert from its call"), session, "divert", call, busy)
    if units:
        add_item(menu, "Another unit, or an earlier time…", partial(session.ask, "assign", unit=""))
    add_forms(menu, session, "unit")


def _add_units(menu: QMenu, session: Session, name: str, call: Call, units: list[Unit]) -> None:
    for unit in units[:_MOST_UNITS]:
        work = session.op.calls[unit.current.call] if unit.current else None
        state = f"{spoken(unit.status)}, {work.priority.label} call {work.number}" if work else ""
        state = joined(state, "patient aboard" * bool(unit.carrying))
        text = joined(unit.name, unit.type, state, f"{len(unit.queue)} queued" if unit.queue else "")
        add_item(menu, text, partial(session.act, name, unit=unit.name, call=call.number))


def fill_more_menu(menu: QMenu, session: Session) -> None:
    if (call := session.call) is None:
        return
    for field in ("nature", "address", "received", "caller", "phone"):
        words = {"nature": "what", "address": "where", "received": "time received"}.get(field, field)
        add_item(menu, f"Correct {words}…", partial(session.ask, "correct", field=field))
    menu.addSeparator()
    add_forms(menu, session, "escalate", "priority", "teach", "same", "match", *(("cancel",) if call.open else ()))
    if call.open:
        for title, fill in (("Alarm", fill_alarm_menu), ("Milestone", fill_milestones), ("Scene", fill_scene_menu)):
            fill(menu.addMenu(title), session)
    if session.op.roads.loaded:
        add_item(menu, "Close its road…", partial(session.ask, "road-close", where=call.number))
    for each in (*call.working, *call.queued):
        add_item(menu, f"Take {each.unit} off it", partial(session.act, "unassign", unit=each.unit, call=call.number))


def fill_call_menu(menu: QMenu, session: Session) -> None:
    if (call := session.call) is None:
        return
    if call.open:
        fill_assign_menu(menu.addMenu("Assign"), session)
    for rank in RANKS:
        add_item(menu, f"Rank {rank.label}", partial(session.act, "priority", priority=rank, call=call.number))
    menu.addSeparator()
    add_forms(menu, session, "note", *(("hold", "covered", "close") if call.open else ()))
    if not call.open or call.hold or call.covered:
        add_forms(menu, session, "reopen")
    menu.addSeparator()
    fill_more_menu(menu, session)


def fill_unit_menu(menu: QMenu, session: Session) -> None:
    if unit := session.unit:
        steps = ("enroute", "onscene", "clear", "ok") if unit.current else ("next",) if unit.queue else ()
        if unit.carrying:
            add_item(menu, f"{unit.name}: Arrived at the hospital", partial(session.act, "arrived", who=unit.name))
        back = ((unit.carrying or unit.elsewhere) and not unit.current) or not unit.in_service
        for name in (*steps, *(("available",) if back else ())):
            add_item(menu, f"{unit.name}: {COMMANDS[name].label}", partial(session.act, name, unit=unit.name))
        if (call := session.call) and call.open and unit.in_service:
            for name in ("assign", "divert")[: 1 + bool(unit.current)]:
                values = {"unit": unit.name, "call": call.number}
                add_item(menu, f"{COMMANDS[name].label} to call {call.number}", partial(session.act, name, **values))
        if unit.current:
            number = session.op.number_of(unit.current.call)
            add_item(menu, f"Show its call, {number}", partial(session.select_call, unit.current.call))
        trouble = menu.addMenu("No answer, or in trouble")
        for name in ("unit-no-answer", "lost", "emergency", "accounted", "missing"):
            add_item(trouble, COMMANDS[name].label, partial(session.act, name, unit=unit.name))
        add_forms(
            menu, session, *(("unit-has-call", "unit-awaiting") if unit.current else ("joins", "substitute", "covers"))
        )
        earlier = menu.addMenu("At an earlier time")
        add_forms(earlier, session, "enroute", "onscene", "clear")
        menu.addSeparator()
        add_forms(menu, session, *(("oos",) if unit.in_service else ()), "remove")
        add_item(menu, "Change its type or station…", partial(session.ask, "unit", name=unit.name, type=unit.type))
        add_forms(menu, session, "has")
    add_forms(menu, session, "unit")
