"""The towns, streets and addresses that the calls came from."""

from collections import defaultdict
from collections.abc import Iterable
from functools import cached_property, singledispatch

from msgspec import Struct

from stormdesk.model.calls.address_words import SUFFIXES
from stormdesk.model.calls.addresses import place_of, street_label, town_label
from stormdesk.model.calls.call import Call
from stormdesk.model.calls.priority import Priority
from stormdesk.rules.board import Board

# Words after a comma may be anything, even a person's name. They are a town only if several streets share them.
_FEWEST_STREETS_IN_A_TOWN = 3


class Whereabouts(Struct, frozen=True, gc=False):
    """A call, and the address that it is grouped by."""

    call: Call
    entered: str  # in a public copy too this is the private address, so it is never printed
    shown: bool = True  # the copy may say where the call was


class CallGroup(Struct, frozen=True):
    """The calls of one town, street or address, in the order they came."""

    name: str
    calls: list[Call]

    @property
    def high(self) -> int:
        return sum(call.priority is Priority.HIGH for call in self.calls)


@singledispatch
def whereabouts(board: Board) -> list[Whereabouts]:
    """A public board has its own version, since its addresses have lost their towns."""
    return [Whereabouts(call, call.address) for call in board.op.calls.values()]


def streets_of(call: Call) -> list[str]:
    """Its street, or both of a corner. A CAD that cuts an address down to "AVE" has named none."""
    labels = dict.fromkeys((street_label(call.address), street_label(call.address, 1)))
    return [label for label in labels if label and label.casefold() not in SUFFIXES]


class CallPlaces:
    """The calls whose place may be told, grouped in three ways. Each list has the most calls first."""

    def __init__(self, board: Board) -> None:
        every = whereabouts(board)
        self._shown = [each for each in every if each.shown]
        self.withheld = sum(bool(each.entered) and not each.shown for each in every)
        self.shown_ids = {each.call.id for each in self._shown}

    @cached_property
    def streets(self) -> list[CallGroup]:
        by_street = defaultdict(list)
        names: dict[str, str] = {}
        for each in self._shown:
            for street in streets_of(each.call):
                by_street[names.setdefault(street.casefold(), street)].append(each.call)
        return _ranked(by_street.items())

    @cached_property
    def towns(self) -> list[CallGroup]:
        by_town = defaultdict(list)
        for each in self._shown:
            by_town[town_label(each.entered)].append(each.call)
        return _ranked((town, calls) for town, calls in by_town.items() if town and _has_several_streets(calls))

    @cached_property
    def town_of(self) -> dict[str, str]:
        """By a call's id."""
        return {call.id: town.name for town in self.towns for call in town.calls}

    @cached_property
    def repeat_addresses(self) -> list[CallGroup]:
        return _ranked((calls[0].address, calls) for calls in at_one_address(self._shown))


def at_one_address(places: Iterable[Whereabouts]) -> list[list[Call]]:
    """The calls of each house, corner or block that had more than one. A bare street is no address."""
    by_site: dict[object, dict[str, list[Call]]] = defaultdict(lambda: defaultdict(list))
    for each in places:
        place = place_of(each.entered)
        if place.sites:
            site = place.sites[0]
            by_site[site.number, site.block, frozenset(site.streets)][place.town].append(each.call)
    groups = []
    for by_town in by_site.values():
        if len(by_town) == 2 and "" in by_town:  # The town was left off, and only one can be meant.
            groups.append([call for calls in by_town.values() for call in calls])
        else:
            groups += by_town.values()
    return [_in_order(calls) for calls in groups if len(calls) > 1]


def _has_several_streets(calls: list[Call]) -> bool:
    return len({street_label(call.address) for call in calls}) >= _FEWEST_STREETS_IN_A_TOWN


def _in_order(calls: list[Call]) -> list[Call]:
    return sorted(calls, key=lambda call: (call.received, call.serial))


def _ranked(named: Iterable[tuple[str, list[Call]]]) -> list[CallGroup]:
    groups = [CallGroup(name, _in_order(calls)) for name, calls in named]
    return sorted(groups, key=lambda group: (-len(group.calls), -group.high, group.name))
