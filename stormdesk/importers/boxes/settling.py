"""What a sheet leaves open about its boxes, and the operation decides."""

from collections import Counter

from msgspec.structs import replace

from stormdesk.importers.reading import Reading
from stormdesk.model.ids import key_of
from stormdesk.model.operation import Operation
from stormdesk.model.phrases import some
from stormdesk.model.policy.policy import UnitPolicy
from stormdesk.model.region.boxes import Box, Card, Fit, claim_of
from stormdesk.model.units.unit_types import same_sign, unit_type


def settled(op: Operation, reading: Reading[Box]) -> tuple[list[Box], list[str]]:
    """The boxes as they will be kept, and what was assumed. Units keep the sheet's spelling, whatever the roster's."""
    policy, listed = op.policy.units, {key_of(box.number) for box in reading.records}
    boxes = [
        replace(
            box,
            number=_known_number(box.number, op, listed),
            extra=_by_type(box.extra, policy),
            cards=tuple(_once_each(card, policy) for card in box.cards),
        )
        for box in reading.records
    ]
    if "high_hazard" in reading.mapping:
        return boxes, []
    numbers = {key_of(box.number) for box in boxes} | op.boxes.by_number.keys()
    within = {box.number: box.number[:-1] for box in boxes if _lies_within(box, numbers)}
    named = some([f"{number} (in {outer})" for number, outer in within.items()], 12)
    remark = f"Taken as high hazard from their numbers, since no column says which are: {named}."
    return [replace(box, high_hazard=box.number in within) for box in boxes], [remark] * bool(within)


def _known_number(number: str, op: Operation, listed: set[str]) -> str:
    """A spreadsheet that saves 018 as 18 has not made another box."""
    known = op.boxes.get(number)
    return known.number if known and key_of(known.number) not in listed else number


def _lies_within(box: Box, numbers: set[str]) -> bool:
    """It takes three characters, or box 18 would be within box 1."""
    number = key_of(box.number)
    if len(number) < 3 or not number[-1].isdecimal() or number[:-1] not in numbers or box.outline:
        return False
    return bool(box.addresses) and all(claim_of(each).kind is Fit.ADDRESS for each in box.addresses)


def _by_type(extra: dict[str, int], policy: UnitPolicy) -> dict[str, int]:
    counts: Counter[str] = Counter()
    for word, count in extra.items():
        bare = word.removesuffix(" company").removesuffix(" companies")
        forms = (bare, bare.removesuffix("s"), bare.removesuffix("es"))
        kinds = (kind for form in forms for kind in (unit_type("", form, policy), unit_type(f"{form} 1", "", policy)))
        counts[next((kind for kind in kinds if kind in policy.types), word)] += count
    return dict(counts)


def _once_each(card: Card, policy: UnitPolicy) -> Card:
    units: dict[str, str] = {}
    for name in card.units:
        units.setdefault(same_sign(name, policy), name)
    return replace(card, units=tuple(units.values()))
