"""Several calls, selected to be worked together. The lists, the map and the side pane all share them."""

from collections.abc import Iterable
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, Signal

from stormdesk.model.calls.call import Call
from stormdesk.model.operation import Change

if TYPE_CHECKING:
    from stormdesk.ui.shell.session import Session


class Selection(QObject):
    """The calls that a person has selected together.

    It holds their ids, and never a range of rows or an area, so it cannot come to mean other calls. While it is in
    force the session has no single call, so that a key meant for all of them never acts on one.
    """

    changed = Signal()
    keyboard_wanted = Signal()  # by the pane that works them

    def __init__(self, session: "Session") -> None:
        super().__init__(session)
        self._session = session
        self._ids: dict[str, None] = {}  # a set that keeps the order in which they were selected
        self.note = ""  # how they were chosen, if that needs saying
        self.ticking = False  # a plain click adds or removes a call, for someone who has no keyboard
        session.selected.connect(self._on_call_selected)
        session.changed.connect(self._on_change)

    def __contains__(self, call_id: str) -> bool:
        return call_id in self._ids

    @property
    def ids(self) -> tuple[str, ...]:
        return tuple(self._ids)

    @property
    def active(self) -> bool:
        return bool(self._ids) or self.ticking

    @property
    def calls(self) -> list[Call]:
        """The selected calls as they now stand, with any that have since ended."""
        found = filter(None, map(self._session.op.call, self._ids))
        return list({call.id: call for call in found}.values())

    def choose(self, call_ids: Iterable[str], note: str = "", even_one: bool = False) -> None:
        """Select just these calls. One alone is selected as it is by a click, unless more are likely to follow."""
        chosen = dict.fromkeys(call_ids)
        if len(chosen) == 1 and not (self.ticking or even_one):
            self._session.select_call(next(iter(chosen)))
            return
        self._ids = chosen
        self.note = note
        self.bring_forward()
        self.changed.emit()

    def add(self, call_ids: Iterable[str]) -> None:
        self.choose([*self._so_far(), *call_ids], even_one=True)

    def toggle(self, *call_ids: str) -> None:
        """Add these calls or, if they are all selected already, take them out."""
        so_far = self._so_far()
        given = set(call_ids)
        if given.issubset(so_far):
            self.choose((call_id for call_id in so_far if call_id not in given), even_one=True)
        else:
            self.add(call_ids)

    def remove(self, call_id: str) -> None:
        canonical = self._session.op.canonical
        self.choose((each for each in self._ids if canonical(each) != call_id), self.note, even_one=True)

    def start_ticking(self) -> None:
        """A call that was merely in view is not ticked."""
        self.ticking = True
        self.choose(self._ids)

    def bring_forward(self) -> None:
        """Make these the calls that keys and menus act on, in place of one that was typed meanwhile."""
        self._session.select_call("", picked=False)

    def clear(self) -> None:
        if self.active:
            self._ids = {}
            self.note = ""
            self.ticking = False
            self.changed.emit()

    def aim(self, name: str, values: dict[str, str]) -> tuple[str, dict[str, str]]:
        """A command and its values, as a menu or a key means them while several calls are selected."""
        if not self._ids or self._session.call_id or "call" in values or "calls" in values:
            return name, values
        from stormdesk.views.storm.calls.several import SeveralCalls

        action = SeveralCalls(self.calls, self._session.board).in_place_of(name)
        if action is None:
            return name, values
        return action.command, action.values | values

    def _so_far(self) -> tuple[str, ...]:
        call = self._session.call
        if call and not self.active:
            return (call.id,)
        return self.ids

    def _on_call_selected(self, picked: bool) -> None:
        """Picking one call ends the selection. A call that is typed meanwhile does not."""
        if picked:
            self.clear()

    def _on_change(self, change: Change | None) -> None:
        """The selection is spent once this person has acted on its calls together."""
        if not (self._ids and self._session.acting):
            return
        if change is None or len(change.calls & self._ids.keys()) >= min(2, len(self._ids)):
            self.clear()
