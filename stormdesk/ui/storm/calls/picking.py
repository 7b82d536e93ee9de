"""Selecting several calls in a list, with Ctrl and Shift or by ticking them."""

from typing import TYPE_CHECKING

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent, QKeySequence, QMouseEvent

if TYPE_CHECKING:
    from stormdesk.ui.storm.calls.call_list import CallList

_CTRL = Qt.KeyboardModifier.ControlModifier
_SHIFT = Qt.KeyboardModifier.ShiftModifier


def select_by_click(calls: "CallList", event: QMouseEvent) -> bool:
    """Returns whether the click was about several calls. If not, it is an ordinary click."""
    selection = calls.session.selection
    item = calls.item_at(event.position().toPoint().y())
    if not item:
        return bool(selection.ids)  # a click that misses the rows does not cost the selection
    if event.button() == Qt.MouseButton.RightButton and item in selection:
        selection.bring_forward()
    elif event.modifiers() & _SHIFT:
        _select_from_anchor(calls, item, adding=bool(event.modifiers() & _CTRL) or selection.ticking)
    elif event.modifiers() & _CTRL or selection.ticking:
        _toggle(calls, item)
    else:
        return False
    calls.select(item)
    return True


def select_by_key(calls: "CallList", event: QKeyEvent) -> bool:
    """Returns whether the key was about several calls."""
    if event.matches(QKeySequence.StandardKey.SelectAll):
        cursor = calls.selected
        calls.select_all()
        calls.select(cursor)
        return True
    here = calls.rows.order.place_of(calls.selected)
    if here is None:
        return False
    there = _place_after(event.key(), here, calls)
    if event.key() == Qt.Key.Key_Space:
        _toggle(calls, calls.selected)
        there = here
    elif there is None:
        return False
    elif event.modifiers() & _SHIFT:
        _extend(calls, here, there)
    elif not (event.modifiers() & _CTRL or calls.session.selection.ticking):
        return False
    else:
        _keep_as_several(calls)
    calls.select(calls.rows.order[there], scroll=True)
    return True


def _place_after(key: int, here: int, calls: "CallList") -> int | None:
    page = max(calls.rows_in_sight() - calls.pinned, 1)
    steps: dict[int, int] = {
        Qt.Key.Key_Up: -1,
        Qt.Key.Key_Down: 1,
        Qt.Key.Key_PageUp: -page,
        Qt.Key.Key_PageDown: page,
        Qt.Key.Key_Home: -len(calls),
        Qt.Key.Key_End: len(calls),
    }
    if key not in steps:
        return None
    return min(max(here + steps[key], 0), len(calls) - 1)


def _toggle(calls: "CallList", item: str) -> None:
    calls.session.selection.toggle(*calls.calls_of(item))
    calls.anchor = item


def _keep_as_several(calls: "CallList") -> None:
    """The keyboard is about to leave the selected call, which must not seem to go with it."""
    calls.session.selection.add(())


def _select_from_anchor(calls: "CallList", item: str, adding: bool) -> None:
    order = calls.rows.order
    last = order.place_of(item)
    first = order.place_of(calls.anchor)
    assert last is not None
    if first is None:
        first = last
        calls.anchor = item
    between = calls.calls_between(first, last) + calls.calls_of(item)
    if adding:
        calls.session.selection.add(between)
    else:
        calls.session.selection.choose(between)


def _extend(calls: "CallList", here: int, there: int) -> None:
    """Only the rows that the keyboard passes change, so a call that has arrived among the others is not taken in."""
    selection = calls.session.selection
    anchor = calls.rows.order.place_of(calls.anchor)
    if anchor is None or not selection.ids:
        anchor = here
        calls.anchor = calls.selected
    wanted = set(calls.calls_between(anchor, there))
    passed = calls.calls_between(here, there)
    kept = [call_id for call_id in selection.ids if call_id in wanted or call_id not in passed]
    selection.choose(kept + [call_id for call_id in passed if call_id in wanted], even_one=True)
