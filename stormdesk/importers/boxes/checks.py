"""Finding what should be fixed in a list of boxes before a call depends on it."""

from collections import defaultdict
from collections.abc import Iterator
from datetime import datetime, timedelta

from stormdesk.importers.boxes.times import MINUTES_IN_A_DAY
from stormdesk.model.calls.addresses import Place, same_place, same_town
from stormdesk.model.calls.street_names import same_street
from stormdesk.model.ids import key_of
from stormdesk.model.operation import Operation
from stormdesk.model.phrases import some
from stormdesk.model.region.boxes import Box, Fit, ListedAddress, read_listed_address
from stormdesk.model.units.unit_types import sign_key

_A_MONDAY = datetime(2024, 1, 1)


def remarks_on(op: Operation, boxes: list[Box]) -> list[str]:
    """What is amiss with these boxes, once they are among the operation's others."""
    ordinary = [box for box in boxes if not box.high_hazard]
    placeless = [box.number for box in boxes if not box.addresses and not box.outline]
    extra_types = {need for box in boxes for need in box.extra}
    findings = {
        "On a card but not on the roster": _units_not_on_the_roster(op, boxes),
        "Boxes that cover no place, and can only be picked by hand": placeless,
        "Boxes with no card": [box.number for box in ordinary if not box.cards],
        "Boxes with no card for some hours": list(_boxes_with_gaps(ordinary)),
        "Claimed by two ordinary boxes": list(dict.fromkeys(_places_claimed_twice(op, boxes))),
        "Extra units of a type that the policy does not have": sorted(extra_types - op.policy.units.types.keys()),
    }
    return [f"{finding}: {some(names, 12)}." for finding, names in findings.items() if names]


def _units_not_on_the_roster(op: Operation, boxes: list[Box]) -> list[str]:
    policy = op.policy.units
    roster = {sign_key(unit.name, policy) for unit in op.units.values()}
    cards = (card for box in boxes for card in box.cards)
    names = dict.fromkeys(name for card in cards for name in card.units)
    by_sign = {sign_key(name, policy): name for name in names}
    return [name for sign, name in by_sign.items() if sign not in roster]


def _boxes_with_gaps(boxes: list[Box]) -> Iterator[str]:
    for box in boxes:
        gap = _first_gap(box) if box.cards else None
        if gap:
            yield f"{box.number} (as at {gap:%a %H%M})"


def _first_gap(box: Box) -> datetime | None:
    """The first moment of a week that has no card. A gap can only begin at midnight or where a card ends."""
    card_ends = {card.hours[1] % MINUTES_IN_A_DAY for card in box.cards if card.hours}
    for day in range(7):
        for minute in sorted({0, *card_ends}):
            moment = _A_MONDAY + timedelta(days=day, minutes=minute)
            if box.card_at(moment) is None:
                return moment
    return None


def _places_claimed_twice(op: Operation, boxes: list[Box]) -> Iterator[str]:
    """Each place that two ordinary boxes claim, where at least one of the two is among these boxes."""
    numbers = {box.number for box in boxes}
    all_boxes = op.boxes.by_number | {key_of(box.number): box for box in boxes}
    claims: dict[tuple[object, ...], list[tuple[ListedAddress, str]]] = defaultdict(list)
    for box in all_boxes.values():
        if box.high_hazard:
            continue
        for address in box.addresses:
            claim = read_listed_address(address)
            earlier = claims[_group_of(claim)]
            for other_claim, other_number in earlier:
                concerns_these = box.number in numbers or other_number in numbers
                if concerns_these and other_number != box.number and _overlap(claim, other_claim):
                    yield f"{address} ({other_number} and {box.number})"
                    break
            earlier.append((claim, box.number))


def _group_of(claim: ListedAddress) -> tuple[object, ...]:
    """Only claims in one group can clash. Those of different kinds never do, since the more exact one wins."""
    if claim.street and claim.street.name:
        return claim.kind, claim.street.name
    if claim.sites:
        return claim.kind, claim.sites[0].bucket
    return (claim.kind,)


def _overlap(first: ListedAddress, second: ListedAddress) -> bool:
    if first.kind is Fit.RANGE and not _share_a_number(first.numbers, second.numbers):
        return False
    if first.street and second.street:
        return same_street(first.street, second.street) and same_town(first.town, second.town)
    return not first.sites or same_place(Place(first.sites, first.town), Place(second.sites, second.town))


def _share_a_number(first: range, second: range) -> bool:
    """A range has every number or every other one, so the first two that both could have are enough to try."""
    low = max(first.start, second.start)
    return any(number in first and number in second for number in (low, low + 1))
