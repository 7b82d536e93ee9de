"""Comparing a sheet of boxes with the operation, which also settles what the sheet leaves open."""

from collections import Counter
from collections.abc import Collection

from msgspec.structs import replace

from stormdesk.importers.boxes.checks import remarks_on
from stormdesk.importers.lists.plan import ListPlan
from stormdesk.importers.reading import Reading
from stormdesk.model.ids import key_of
from stormdesk.model.operation import Operation
from stormdesk.model.phrases import some
from stormdesk.model.policy.policy import UnitPolicy
from stormdesk.model.region.boxes import Box, Card, Fit, read_listed_address
from stormdesk.model.region.facts import BoxesListed
from stormdesk.model.units.unit_types import sign_key, unit_type

_SHORTEST_INNER_NUMBER = 3  # with fewer characters, box 18 would be taken to lie within box 1


def plan_boxes(op: Operation, reading: Reading[Box], layout: str) -> ListPlan:
    boxes, assumptions = settled_boxes(op, reading)
    plan = ListPlan(records=boxes, remarks=[*assumptions, *remarks_on(op, boxes)])
    known = op.boxes.by_number
    changed = tuple(box for box in boxes if box != known.get(key_of(box.number)))
    if changed:
        plan.facts.append(BoxesListed(changed))
    plan.added = sum(key_of(box.number) not in known for box in changed)
    plan.updated = len(changed) - plan.added
    return plan


def settled_boxes(op: Operation, reading: Reading[Box]) -> tuple[list[Box], list[str]]:
    """The boxes as they will be kept, and what was assumed. Units keep the sheet's spelling, whatever the roster's."""
    policy = op.policy.units
    in_the_sheet = {key_of(box.number) for box in reading.records}
    boxes = [
        replace(
            box,
            number=_known_number(box.number, op, in_the_sheet),
            extra=_extra_by_type(box.extra, policy),
            cards=tuple(_without_repeats(card, policy) for card in box.cards),
        )
        for box in reading.records
    ]
    if "high_hazard" in reading.mapping:
        return boxes, []

    numbers = {key_of(box.number) for box in boxes} | op.boxes.by_number.keys()
    inner = dict.fromkeys(box.number for box in boxes if _is_inner_box(box, numbers))
    boxes = [replace(box, high_hazard=box.number in inner) for box in boxes]
    if not inner:
        return boxes, []
    named = some([f"{number} (in {number[:-1]})" for number in inner], 12)
    return boxes, [f"Taken as high hazard from their numbers, since no column says which are: {named}."]


def _known_number(number: str, op: Operation, in_the_sheet: set[str]) -> str:
    """A spreadsheet that saves 018 as 18 has not made another box."""
    known = op.boxes.get(number)
    if known and key_of(known.number) not in in_the_sheet:
        return known.number
    return number


def _is_inner_box(box: Box, numbers: Collection[str]) -> bool:
    """Whether the box has another's number with one more digit, as 181 is in 18, and covers only single addresses."""
    number = key_of(box.number)
    if len(number) < _SHORTEST_INNER_NUMBER or not number[-1].isdecimal() or number[:-1] not in numbers:
        return False
    if box.outline or not box.addresses:
        return False
    return all(read_listed_address(address).kind is Fit.ADDRESS for address in box.addresses)


def _extra_by_type(extra: dict[str, int], policy: UnitPolicy) -> dict[str, int]:
    counts: Counter[str] = Counter()
    for words, count in extra.items():
        counts[_unit_type_named(words, policy)] += count
    return dict(counts)


def _unit_type_named(words: str, policy: UnitPolicy) -> str:
    """The policy's type for words such as "engine companies" or "E", or else the words themselves."""
    bare = words.removesuffix(" company").removesuffix(" companies")
    for form in (bare, bare.removesuffix("s"), bare.removesuffix("es")):
        as_a_type = unit_type("", form, policy)
        as_a_call_sign = unit_type(f"{form} 1", "", policy)
        for kind in (as_a_type, as_a_call_sign):
            if kind in policy.types:
                return kind
    return words


def _without_repeats(card: Card, policy: UnitPolicy) -> Card:
    """The card with each unit once, even if it is written both as E1 and as Engine 1."""
    units: dict[str, str] = {}
    for name in card.units:
        units.setdefault(sign_key(name, policy), name)
    return replace(card, units=tuple(units.values()))
