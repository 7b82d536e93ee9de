"""The registry of an agency's lists. The command line, the menus, Set-up and set-up files all read it.

It is read at launch, so it imports a list's own module only when that list is used.
"""

from functools import cached_property
from pkgutil import resolve_name
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from stormdesk.app.setup.sheet import SetupList


class ListKind:
    """One kind of agency list: what it is called, and which `SetupList` class does its work."""

    def __init__(
        self, name: str, title: str, *, noun: str, sheet: str, in_menu: str = "", has_places: bool = False
    ) -> None:
        self.name = name  # as `stormdesk import` and `stormdesk spreadsheet` take it
        self.title = title  # of its tab and its spreadsheet
        self.noun = noun  # for one row
        self.in_menu = in_menu  # the words after "Import" in the menu; without them it is imported only from Set-up
        self.has_places = has_places  # its records have a `point`, so an import can be cut to a radius
        self._sheet_class = sheet

    @cached_property
    def sheet(self) -> "SetupList":
        sheet_class: type[SetupList] = resolve_name(self._sheet_class)
        return sheet_class(self)


# In the order that a new agency needs them.
_KINDS = (
    ListKind("units", "Units", noun="unit", sheet="stormdesk.app.setup.units:Units", in_menu="a roster"),
    ListKind("contacts", "Contacts", noun="contact", sheet="stormdesk.app.setup.contacts:Contacts", in_menu="contacts"),
    ListKind(
        "hospitals",
        "Hospitals",
        noun="hospital",
        sheet="stormdesk.app.setup.hospitals:Hospitals",
        in_menu="hospitals",
        has_places=True,
    ),
    ListKind("boxes", "Run cards", noun="run card", sheet="stormdesk.app.setup.cards:RunCards", in_menu="run cards"),
    ListKind("call-types", "Call types", noun="call type", sheet="stormdesk.app.setup.call_types:CallTypes"),
    ListKind("timers", "Timers", noun="timer", sheet="stormdesk.app.setup.timers:Timers"),
    ListKind("rates", "Rates", noun="rate", sheet="stormdesk.app.setup.rates:Rates", in_menu="equipment rates"),
)
LISTS = {kind.name: kind for kind in _KINDS}


def import_title(name: str) -> str:
    """The title of the import of a list, or of calls or roads."""
    if name in LISTS:
        return f"Import {LISTS[name].title.lower()}"
    return f"Import {name}"
