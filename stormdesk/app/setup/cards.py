"""Boxes and their run cards. Each card is a row, and what belongs to the box is the same in all of its rows."""

from msgspec.structs import replace

from stormdesk.app.setup.sheet import UNCHANGED, Field, SetupList, Values, point_text
from stormdesk.commands.context import Context, Outcome
from stormdesk.importers.boxes.checks import remarks_on
from stormdesk.importers.boxes.settling import settled
from stormdesk.importers.boxes.table import read_boxes
from stormdesk.importers.boxes.times import when_text
from stormdesk.importers.tables.grid import Table, TextRow
from stormdesk.model.errors import Refusal
from stormdesk.model.ids import key_of
from stormdesk.model.phrases import brief, joined
from stormdesk.model.region.boxes import EVERYWHERE, Box, Card
from stormdesk.model.region.facts import BoxesListed
from stormdesk.rules.board import Board

_OF_THE_BOX = ("name", "addresses", "high_hazard", "extra", "cross", "outline")


class RunCards(SetupList):
    kind, title, noun = "boxes", "Run cards", "run card"
    about = "Which units are due where, in order. For other hours, add a second card with the same box number."
    fields = (
        Field("number", "Box", "Its number"),
        Field("name", "Name"),
        Field("addresses", "Addresses", "100-498 Main St; River Ave; or * for all"),
        Field("units", "Units", "In the order due: E1, E5, L5"),
        Field("hours", "Hours", "Blank for always; or Mon-Fri 0600-1800"),
        Field("high_hazard", "High hazard", "", lambda _: ("No", "Yes"), closed=True),
        Field("extra", "Extra units", "Such as: 1 engine, 1 truck"),
        Field("cross", "Cross streets"),
        Field("outline", "Outline", "lat, lon; lat, lon; lat, lon"),
    )
    columns = (("Box", 2), ("Covers", 3), ("When", 2), ("Units", 3))

    def source(self, board: Board) -> object:
        return board.op.boxes

    def index(self, board: Board) -> dict[str, str]:
        found = {}
        for number, box in board.op.boxes.by_number.items():
            for card in box.cards or (None,):
                words = (box.number, box.name, *box.addresses, *(card.units if card else ()))
                found[f"{number}\n{_when(card)}"] = " ".join(words).casefold()
        return found

    def place(self, board: Board, key: str, words: str) -> object:
        return super().place(board, key, key.partition("\n")[0])

    def values(self, board: Board, key: str) -> dict[str, str]:
        return _texts(*_found(board, key))

    def shown(self, board: Board, key: str) -> tuple[str, ...]:
        box, card = _found(board, key)
        places = ["everywhere" if each == EVERYWHERE else each for each in box.addresses[:20]]
        return (
            joined(f"Box {box.number}", "high hazard" * box.high_hazard, box.name),
            "; ".join(places + ["an outline"] * bool(box.outline)) or "nothing",
            when_text(card) if card else "",
            ", ".join(card.units) if card else "the outer box's" if box.high_hazard else "none",
        )

    def note(self, board: Board, key: str) -> str:
        return " ".join(remarks_on(board.op, [_found(board, key)[0]])) if key else ""

    def save(self, ctx: Context, key: str, values: Values) -> Outcome:
        old, card = _found(ctx.board, key) if key else (ctx.op.boxes.get(values["number"]), None)
        if old and not key:  # a further card: what is left blank of the box stays as it is
            given = {name: text for name, text in values.items() if text and (name, text) != ("high_hazard", "No")}
            values = _texts(old, None) | given
        read = _read(ctx, values)
        if key and old and (other := ctx.op.boxes.get(read.number)) not in (None, old) and other:
            raise Refusal(f"There is already a box {other.number}.")
        box = _combined(old, card, read, values)
        if key and key_of(values["number"]) != key_of(box.number) and ctx.op.boxes.get(values["number"]) is old:
            box = replace(box, number=values["number"])  # only its zeros differ
        renumbered = (old.number,) if old and key_of(old.number) != key_of(box.number) else ()
        message = f"Box {box.number} {'changed' if key else 'has another card' if old else 'added'}"
        return UNCHANGED if box == old else ctx.outcome(message, BoxesListed((box,), renumbered))

    def remove(self, ctx: Context, key: str) -> Outcome:
        box, card = _found(ctx.board, key)
        if card and len(box.cards) > 1:
            rest = replace(box, cards=tuple(each for each in box.cards if each is not card))
            return ctx.outcome(f"Box {box.number}'s card for {when_text(card)} removed", BoxesListed((rest,)))
        return ctx.outcome(f"Box {box.number} removed", BoxesListed(removed=(box.number,)))


def _when(card: Card | None) -> str:
    return when_text(card).replace(" · ", " ") if card and (card.hours or card.days) else ""


def _found(board: Board, key: str) -> tuple[Box, Card | None]:
    number, _, when = key.partition("\n")
    box = board.op.boxes.by_number[number]
    return box, next((card for card in box.cards if _when(card) == when), None)


def _texts(box: Box, card: Card | None) -> dict[str, str]:
    return {
        "number": box.number,
        "name": box.name,
        "addresses": "; ".join(box.addresses),
        "units": ", ".join(card.units if card else ()),
        "hours": _when(card),
        "high_hazard": "Yes" if box.high_hazard else "No",
        "extra": ", ".join(f"{count} {need}" for need, count in box.extra.items()),
        "cross": box.cross,
        "outline": "; ".join(map(point_text, box.outline)),
    }


def _read(ctx: Context, values: Values) -> Box:
    """As a row of a spreadsheet would be read, except that nothing may be left out."""
    if not values["number"]:
        raise Refusal("A run card needs its box number.")
    if not any(values[name] for name in ("units", "addresses", "outline")):
        raise Refusal("Give the units that are due, or the addresses that the box covers.")
    names = [field.key for field in RunCards.fields]
    table = Table(names, [TextRow(1, [values[name] or "No" * (name == "high_hazard") for name in names])])
    try:
        reading = read_boxes(table, mapping=dict(zip(names, names, strict=True)))
    except Refusal as refusal:
        cause = str(refusal).rpartition("Line 1: ")[2]
        raise Refusal(cause[:1].upper() + cause[1:]) from None
    if lost := [each for each in reading.warnings if "left out" in each]:
        raise Refusal(
            lost[0].replace("was left out: line 1", "cannot be used").replace("were left out: line 1", "cannot be used")
        )
    return settled(ctx.op, reading)[0][0]


def _combined(old: Box | None, card: Card | None, read: Box, values: Values) -> Box:
    """The box with one card replaced or added. What was not retyped is kept exactly."""
    if old is None:
        return read
    others, before = [each for each in old.cards if each is not card], _texts(old, card)
    if clash := next((each for each in read.cards if _when(each) in map(_when, others)), None):
        raise Refusal(f"Box {brief(old.number)} already has a card for {when_text(clash)}. Give this one other hours.")
    place = old.cards.index(card) if card else len(others)
    kept = {name: getattr(old, name) for name in _OF_THE_BOX if values[name] == before[name]}
    return replace(read, cards=(*others[:place], *read.cards, *others[place:]), **kept)
