"""What is worth mending in a list of boxes before a call depends on it."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from datetime import datetime, timedelta

from stormdesk.model.calls.addresses import Place, same_place, same_street
from stormdesk.model.ids import key_of
from stormdesk.model.operation import Operation
from stormdesk.model.phrases import some
from stormdesk.model.region.boxes import Box, Fit, ListedAddress, claim_of, same_town
from stormdesk.model.units.unit_types import same_sign

_A_MONDAY = datetime(2024, 1, 1)


def remarks_on(op: Operation, boxes: list[Box]) -> list[str]:
    """Of the boxes in a file, as they will stand among the operation's others."""
    every = op.boxes.by_number | {key_of(box.number): box for box in boxes}
    ordinary = [box for box in boxes if not box.high_hazard]
    findings = {
        "On a card but not on the roster": _strangers(op, boxes),
        "Boxes that cover no place, and can only be picked by hand": [
            box.number for box in boxes if not (box.addresses or box.outline)
        ],
        "Boxes with no card": [box.number for box in ordinary if not box.cards],
        "Boxes with no card for some hours": [
            f"{box.number} (as at {gap:%a %H%M})" for box in ordinary if box.cards and (gap := _gap(box))
        ],
        "Claimed by two ordinary boxes": list(dict.fromkeys(_clashes(every.values(), {b.number for b in boxes}))),
        "Extra units of a type that the policy does not have": sorted(
            {need for box in boxes for need in box.extra} - op.policy.units.types.keys()
        ),
    }
    return [f"{what}: {some(which, 12)}." for what, which in findings.items() if which]


def _strangers(op: Operation, boxes: list[Box]) -> list[str]:
    roster = {same_sign(unit.name, op.policy.units) for unit in op.units.values()}
    names = dict.fromkeys(name for box in boxes for card in box.cards for name in card.units)
    return [
        name for sign, name in {same_sign(name, op.policy.units): name for name in names}.items() if sign not in roster
    ]


def _gap(box: Box) -> datetime | None:
    """A gap can only begin at midnight or where a card ends."""
    minutes = sorted({0, *(card.hours[1] % 1440 for card in box.cards if card.hours)})
    moments = (_A_MONDAY + timedelta(days=day, minutes=minute) for day in range(7) for minute in minutes)
    return next((moment for moment in moments if box.card_at(moment) is None), None)


def _clashes(boxes: Iterable[Box], imported: set[str]) -> Iterator[str]:
    """Claims of different kinds do not clash, for the closer one wins."""
    seen: dict[tuple[object, ...], list[tuple[ListedAddress, str]]] = defaultdict(list)
    for box in (box for box in boxes if not box.high_hazard):
        for listed in box.addresses:
            claim = claim_of(listed)
            alike = seen[claim.kind, (claim.street and claim.street.name) or (claim.sites and claim.sites[0].bucket)]
            rivals = (n for other, n in alike if n != box.number and _overlap(claim, other))
            if rival := next((number for number in rivals if {number, box.number} & imported), None):
                yield f"{listed} ({rival} and {box.number})"
            alike.append((claim, box.number))


def _overlap(a: ListedAddress, b: ListedAddress) -> bool:
    if a.kind is Fit.RANGE and not _share_a_number(a.numbers, b.numbers):
        return False
    if a.street and b.street:
        return same_street(a.street, b.street) and same_town(a.town, b.town)
    return not a.sites or same_place(Place(a.sites, a.town), Place(b.sites, b.town))


def _share_a_number(a: range, b: range) -> bool:
    low = max(a.start, b.start)
    return (low in a and low in b) or (low + 1 in a and low + 1 in b)
