"""The button that counts what is not on the map, and lists it for placing."""

from collections.abc import Callable, Sequence
from functools import partial

from PySide6.QtWidgets import QMenu

from stormdesk.model.units.roster import own_units
from stormdesk.ui.shell.session import Session
from stormdesk.ui.widgets.basic import caption, menu_button, offer, set_caption, set_style
from stormdesk.views.details import Span
from stormdesk.views.map.placing import Unplaced, unplaced_calls, unplaced_stations

_MOST_LISTED = 10  # of each kind


class UnplacedButton:
    """Choosing one from its menu begins with that one, and goes on through the rest of its kind."""

    def __init__(self, session: Session, place_in_turn: Callable[[Sequence[Unplaced]], None]) -> None:
        self._session = session
        self._place_in_turn = place_in_turn
        self._can_place = False
        self.button = menu_button(
            "Not on map", self._fill_menu, about="Place them one after another, with a click each"
        )

    def say(self, words: Span, *, can_place: bool, shown: bool) -> None:
        self._can_place = can_place
        set_caption(self.button, f"{words.text} ▾")
        set_style(self.button, "tone", words.tone)
        offer(self.button, shown=shown and bool(words.text))

    def _fill_menu(self, menu: QMenu) -> None:
        if not self._can_place:
            menu.addAction("Import addresses or roads, to have a map to place them on").setEnabled(False)
        op = self._session.op
        for things in (unplaced_calls(op), unplaced_stations(op)):
            menu.addSeparator()
            for place, thing in enumerate(things[:_MOST_LISTED]):
                from_here = partial(self._place_in_turn, [*things[place:], *things[:place]])
                menu.addAction(caption(thing.words, 90), from_here).setEnabled(self._can_place)
            if len(things) > _MOST_LISTED:
                menu.addAction(f"and {len(things) - _MOST_LISTED:,} more, which follow in turn").setEnabled(False)
        if op.units and not own_units(op):
            menu.addSeparator()
            menu.addAction(
                "List your own units, to give them stations…", partial(self._session.setup_wanted.emit, "units")
            )
