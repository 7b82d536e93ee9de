"""Several calls, selected to be worked together. The lists, the map and the side pane all share them."""

from collections.abc import Iterable
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, Signal

from stormdesk.model.calls.call import Call

if TYPE_CHECKING:
    from stormdesk.ui.shell.session import Session


class Selection(QObject):
    """The calls that a person has selected together.

    It holds their ids, and never a range of rows or an area, so it cannot come to mean other calls. While it is in
    force the session has no single call, so that a key meant for all of them never acts on one.
    """

    changed = Signal()

    def __init__(self, session: "Session") -> None:
        super().__init__(session)
        self._session = session
        self.ids: tuple[str, ...] = ()  # in the order that they were selected
        self.ticking = False  # a plain click adds or removes a call, for someone who has no keyboard
        session.selected.connect(self._on_call_selected)

    @property
    def calls(self) -> list[Call]:
        """The selected calls as they now stand, with any that have since ended."""
        known = self._session.op.calls
        return [known[call_id] for call_id in self.ids if call_id in known]

    def choose(self, call_ids: Iterable[str]) -> None:
        """Select just these calls. One alone is selected as it is by a click."""
        chosen = tuple(dict.fromkeys(call_ids))
        if len(chosen) == 1 and not self.ticking:
            self._session.select_call(chosen[0])
            return
        self.ids = chosen
        self._session.select_call("", picked=False)
        self.changed.emit()

    def add(self, call_ids: Iterable[str]) -> None:
        self.choose([*self._so_far(), *call_ids])

    def toggle(self, *call_ids: str) -> None:
        """Add these calls or, if they are all selected already, take them out."""
        so_far = self._so_far()
        given = set(call_ids)
        if given.issubset(so_far):
            self.choose(call_id for call_id in so_far if call_id not in given)
        else:
            self.add(call_ids)

    def clear(self) -> None:
        if self.ids or self.ticking:
            self.ids = ()
            self.ticking = False
            self.changed.emit()

    def aim(self, name: str, values: dict[str, str]) -> tuple[str, dict[str, str]]:
        """A command and its values, as a menu or a key means them while several calls are selected."""
        return name, values

    def _so_far(self) -> tuple[str, ...]:
        call = self._session.call
        if call and not self.ids and not self.ticking:
            return (call.id,)
        return self.ids

    def _on_call_selected(self, picked: bool) -> None:
        """Picking one call ends the selection. A call that is typed meanwhile does not."""
        if picked:
            self.clear()
