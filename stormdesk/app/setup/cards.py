"""Boxes and their run cards, as a list of the set-up."""

from msgspec import Struct
from msgspec.structs import replace

from stormdesk.app.setup.sheet import (
    UNCHANGED,
    Field,
    SetupList,
    Values,
    choice_field,
    natural_order,
    point_text,
    refusing_in_sentences,
)
from stormdesk.commands.context import Context, Outcome
from stormdesk.importers.boxes.checks import remarks_on
from stormdesk.importers.boxes.columns import BOX_FIELDS, guess_box_columns
from stormdesk.importers.boxes.plan import plan_boxes, settled_boxes
from stormdesk.importers.boxes.table import read_boxes, read_typed_box
from stormdesk.importers.boxes.times import when_text
from stormdesk.importers.lists.plan import ListImporter
from stormdesk.model.errors import Refusal
from stormdesk.model.facts import Fact
from stormdesk.model.ids import key_of
from stormdesk.model.operation import Operation
from stormdesk.model.phrases import brief, joined
from stormdesk.model.region.boxes import EVERYWHERE, Box, Card
from stormdesk.model.region.facts import BoxesListed
from stormdesk.rules.board import Board
from stormdesk.views.rows import ListColumn

_FIELDS_OF_THE_BOX = ("name", "addresses", "high_hazard", "extra", "cross", "outline")  # the same on all of its cards
_MOST_ADDRESSES_SHOWN = 20
_KEY_SEPARATOR = "\n"  # neither a box's key nor its hours can hold one


class _RowKey(Struct, frozen=True):
    """Which row is meant: a box, and one of its cards. Set-up handles it as text."""

    box: str  # the box's key
    hours: str  # the card's, as they are typed; empty if it always applies, or the box has no card

    def text(self) -> str:
        return f"{self.box}{_KEY_SEPARATOR}{self.hours}"

    @classmethod
    def read(cls, text: str) -> "_RowKey":
        box, _, hours = text.partition(_KEY_SEPARATOR)
        return cls(box, hours)


class RunCards(SetupList):
    """Run cards, a row for each. A box with no card has a row too."""

    about = "Which units are due where, in order. For other hours, add a second card with the same box number."
    fields = (
        Field("number", "Box", "Its number"),
        Field("name", "Name"),
        Field("addresses", "Addresses", "100-498 Main St; River Ave; or * for all"),
        Field("units", "Units", "In the order due: E1, E5, L5"),
        Field("hours", "Hours", "Blank for always; or Mon-Fri 0600-1800"),
        choice_field("high_hazard", "High hazard", ("No", "Yes")),
        Field("extra", "Extra units", "Such as: 1 engine, 1 truck"),
        Field("cross", "Cross streets"),
        Field("outline", "Outline", "lat, lon; lat, lon; lat, lon"),
    )
    columns = (
        ListColumn("Box", share=2),
        ListColumn("Covers", share=3),
        ListColumn("When", share=2),
        ListColumn("Units", share=3),
    )
    importer = ListImporter(BOX_FIELDS, guess_box_columns, read_boxes, plan_boxes)
    preview_columns = (
        ListColumn("Box", share=2.6),
        ListColumn("Covers", share=3),
        ListColumn("When", share=2),
        ListColumn("Run card", share=3),
    )

    def version(self, board: Board) -> object:
        return board.op.boxes

    def index(self, board: Board) -> dict[str, str]:
        index = {}
        for box_key, box in board.op.boxes.by_number.items():
            box_words = (box.number, box.name, *box.addresses)
            if not box.cards:
                key = _RowKey(box_key, hours="")
                index[key.text()] = " ".join(box_words).casefold()
            for card in box.cards:
                key = _RowKey(box_key, _hours_text(card))
                index[key.text()] = " ".join((*box_words, *card.units)).casefold()
        return index

    def sort_key(self, board: Board, key: str, words: str) -> object:
        return natural_order(_RowKey.read(key).box)

    def values(self, board: Board, key: str) -> dict[str, str]:
        box, card = _box_and_card(board, key)
        return _values_of(box, card)

    def shown(self, board: Board, key: str) -> tuple[str, ...]:
        box, card = _box_and_card(board, key)
        title = f"Box {_title(box)}"
        if card:
            return title, _coverage_text(box), when_text(card), ", ".join(card.units)
        units = "the outer box's" if box.high_hazard else "none"
        return title, _coverage_text(box), "", units

    def note(self, board: Board, key: str) -> str:
        if not key:
            return ""
        box, _ = _box_and_card(board, key)
        return " ".join(remarks_on(board.op, [box]))

    def save(self, ctx: Context, key: str, values: Values) -> Outcome:
        if key:
            return _change_card(ctx, key, values)
        box = ctx.op.boxes.get(values["number"])
        if box:
            return _add_card(ctx, box, values)
        new = _read_box(ctx, values)
        return ctx.outcome(f"Box {new.number} added", BoxesListed((new,)))

    def remove(self, ctx: Context, key: str) -> Outcome:
        box, card = _box_and_card(ctx.board, key)
        if card and len(box.cards) > 1:
            rest = replace(box, cards=tuple(other for other in box.cards if other is not card))
            return ctx.outcome(f"Box {box.number}'s card for {when_text(card)} removed", BoxesListed((rest,)))
        return ctx.outcome(f"Box {box.number} removed", BoxesListed(removed=(box.number,)))

    def preview_rows(self, board: Board, record: Box) -> list[tuple[str, ...]]:
        """A row for each card. Only the first says what belongs to the box."""
        cards = [(when_text(card), ", ".join(card.units)) for card in record.cards]
        if not cards:
            cards = [("", "outer box's card" if record.high_hazard else "none")]
        when, units = cards[0]
        extra = ", ".join(f"+{count} {need}" for need, count in record.extra.items())
        first = (_title(record), _coverage_text(record), when, joined(extra, units))
        others = [("", "", when, units) for when, units in cards[1:]]
        return [first, *others]

    def carried(self, op: Operation) -> list[Fact]:
        if not op.boxes:
            return []
        return [BoxesListed(tuple(op.boxes.by_number.values()))]

    def lacking(self, op: Operation, source: Operation) -> list[Fact]:
        boxes = tuple(box for key, box in source.boxes.by_number.items() if box != op.boxes.by_number.get(key))
        if not boxes:
            return []
        return [BoxesListed(boxes)]

    def carried_count(self, op: Operation) -> tuple[int, str]:
        return sum(len(box.cards) or 1 for box in op.boxes.by_number.values()), self.kind.noun


def _title(box: Box) -> str:
    return joined(box.number, "high hazard" if box.high_hazard else "", box.name)


def _coverage_text(box: Box) -> str:
    places = ["everywhere" if place == EVERYWHERE else place for place in box.addresses[:_MOST_ADDRESSES_SHOWN]]
    if box.outline:
        places.append("an outline")
    return "; ".join(places) or "nothing"


def _hours_text(card: Card | None) -> str:
    """The card's days and hours as they are typed; empty if it always applies."""
    if card is None or not (card.hours or card.days):
        return ""
    return when_text(card).replace(" · ", " ")


def _box_and_card(board: Board, key: str) -> tuple[Box, Card | None]:
    row = _RowKey.read(key)
    box = board.op.boxes.by_number[row.box]
    card = next((card for card in box.cards if _hours_text(card) == row.hours), None)
    return box, card


def _values_of(box: Box, card: Card | None) -> dict[str, str]:
    return {
        "number": box.number,
        "name": box.name,
        "addresses": "; ".join(box.addresses),
        "units": ", ".join(card.units) if card else "",
        "hours": _hours_text(card),
        "high_hazard": "Yes" if box.high_hazard else "No",
        "extra": ", ".join(f"{count} {need}" for need, count in box.extra.items()),
        "cross": box.cross,
        "outline": "; ".join(map(point_text, box.outline)),
    }


def _change_card(ctx: Context, key: str, values: Values) -> Outcome:
    old, card = _box_and_card(ctx.board, key)
    typed = _read_box(ctx, values)
    other = ctx.op.boxes.get(typed.number)
    if other and other != old:
        raise Refusal(f"There is already a box {other.number}.")
    new = _with_card(old, card, typed, values)
    # The reader takes 18 for the known box 018, but here a person has retyped the zeros on purpose.
    typed_number = values["number"]
    is_same_box = ctx.op.boxes.get(typed_number) is old
    if is_same_box and key_of(typed_number) != key_of(new.number):
        new = replace(new, number=typed_number)
    return _replacing(ctx, old, new, "changed")


def _add_card(ctx: Context, old: Box, values: Values) -> Outcome:
    """Adds a card to a known box. The box keeps its own value for each field that the form leaves blank."""
    given = {name: text for name, text in values.items() if text}
    if given.get("high_hazard") == "No":  # the form starts on No, so that is no choice
        del given["high_hazard"]
    values = _values_of(old, card=None) | given
    new = _with_card(old, old_card=None, typed=_read_box(ctx, values), values=values)
    return _replacing(ctx, old, new, "has another card")


def _replacing(ctx: Context, old: Box, new: Box, what_happened: str) -> Outcome:
    """The outcome that lists the new box in place of the old one."""
    if new == old:
        return UNCHANGED
    is_renumbered = key_of(old.number) != key_of(new.number)
    removed = (old.number,) if is_renumbered else ()
    return ctx.outcome(f"Box {new.number} {what_happened}", BoxesListed((new,), removed=removed))


def _read_box(ctx: Context, values: Values) -> Box:
    """The box that the form describes, without its other cards."""
    if not values["number"]:
        raise Refusal("A run card needs its box number.")
    if not (values["units"] or values["addresses"] or values["outline"]):
        raise Refusal("Give the units that are due, or the addresses that the box covers.")
    cells = {field.key: values[field.key] for field in RunCards.fields}
    cells["high_hazard"] = cells["high_hazard"] or "No"
    with refusing_in_sentences():
        reading = read_typed_box(cells)
    boxes, _ = settled_boxes(ctx.op, reading)
    return boxes[0]


def _with_card(old: Box, old_card: Card | None, typed: Box, values: Values) -> Box:
    """The box with the typed card in place of the old one, or else last. What was not retyped is kept exactly."""
    others = [card for card in old.cards if card is not old_card]
    taken_hours = {_hours_text(card) for card in others}
    for card in typed.cards:
        if _hours_text(card) in taken_hours:
            raise Refusal(
                f"Box {brief(old.number)} already has a card for {when_text(card)}. Give this one other hours."
            )
    place = old.cards.index(old_card) if old_card else len(others)
    old_values = _values_of(old, old_card)
    not_retyped = [name for name in _FIELDS_OF_THE_BOX if values[name] == old_values[name]]
    kept = {name: getattr(old, name) for name in not_retyped}
    cards = (*others[:place], *typed.cards, *others[place:])
    return replace(typed, cards=cards, **kept)
