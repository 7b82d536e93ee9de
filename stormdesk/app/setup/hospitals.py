"""Hospitals, and the first wave that each has agreed to take."""

from typing import Any

from msgspec.structs import replace

from stormdesk.app.setup.sheet import (
    UNCHANGED,
    Field,
    SetupList,
    Values,
    flag_text,
    point_from_text,
    point_text,
    yes_or_blank,
)
from stormdesk.commands.context import Context, Outcome
from stormdesk.commands.incidents.hospitals import MOST
from stormdesk.importers.hospitals.table import OWN_ID_HEADING
from stormdesk.model.errors import Refusal
from stormdesk.model.ids import derived_id, key_of
from stormdesk.model.phrases import brief, joined
from stormdesk.model.region.facts import HospitalCorrected
from stormdesk.model.region.hospital import PLANNED, Hospital, Standing
from stormdesk.rules.board import Board
from stormdesk.rules.casualty.plan.distribution import assumed_capacity

_LEVELS = ("No", "I", "II", "III", "IV", "V")
_FLAGS = {"": None, "Yes": True, "No": False}
_STANDINGS = {"": None, "Yes": Standing.RECEIVING, "No": Standing.EXCLUDED}
_NUMBERS = ("immediate", "delayed", "minor", "ring")
_WAVE = "How many it takes at once"


class Hospitals(SetupList):
    kind, title, noun = "hospitals", "Hospitals", "hospital"
    about = (
        "Where casualties can go. Import a national list or your own, then give the nearest their pre-set capacities."
    )
    fields = (
        Field("name", "Hospital"),
        Field("town", "Town"),
        Field("phone", "Phone"),
        Field("point", "Coordinates", "Such as: 41.4225, -87.9859"),
        Field("immediate", "Immediate", _WAVE),
        Field("delayed", "Delayed", _WAVE),
        Field("minor", "Minor", _WAVE),
        Field("ring", "Ring", "Blank goes by drive time"),
        yes_or_blank("standing", "Emergency dept", "No keeps it out of the rings"),
        Field("trauma", "Trauma level", "", lambda _: ("", *_LEVELS), closed=True),
        Field("child_trauma", "Child trauma", "", lambda _: ("", *_LEVELS), closed=True),
        yes_or_blank("children_only", "Children only"),
        yes_or_blank("burns", "Burn centre"),
        yes_or_blank("helipad", "Helipad"),
    )
    columns = (("Hospital", 6), ("Care", 2.2), ("Pre-set", 1.6), ("Ring", 1.5))

    def source(self, board: Board) -> object:
        return board.op.hospitals

    def index(self, board: Board) -> dict[str, str]:
        return {key: f"{each.name} {each.town} {each.state}".casefold() for key, each in board.op.hospitals.items()}

    def place(self, board: Board, key: str, words: str) -> object:
        """The agency's own come before the thousands that it has never touched, and those kept out come last."""
        each = board.op.hospitals[key]
        untouched = not each.ring and each.immediate is None and each.delayed is None and each.minor is None
        return untouched, not each.receives, words

    def values(self, board: Board, key: str) -> dict[str, str]:
        each = board.op.hospitals[key]
        levels = {name: getattr(each, name) for name in ("trauma", "child_trauma")}
        return {
            **{name: getattr(each, name) for name in ("id", "name", "town", "state", "phone")},
            **{name: "" if getattr(each, name) is None else str(getattr(each, name)) for name in _NUMBERS},
            **{name: "" if level is None else _LEVELS[min(level, 5)] for name, level in levels.items()},
            **{name: flag_text(getattr(each, name)) for name in ("children_only", "burns", "helipad")},
            "ring": str(each.ring or ""),
            "point": point_text(each.point),
            "standing": next((text for text, standing in _STANDINGS.items() if standing is each.standing), ""),
        }

    def shown(self, board: Board, key: str) -> tuple[str, ...]:
        each = board.op.hospitals[key]
        wave = [getattr(each, category) for category in PLANNED]
        preset = "/".join("–" if count is None else str(count) for count in wave) * (wave != [None] * 3)
        ring = "kept out" if not each.receives else str(each.ring) if each.ring else "" if each.point else "no place"
        return each.label + f", {each.state}" * bool(each.state), each.care, preset, ring

    def note(self, board: Board, key: str) -> str:
        each = board.op.hospitals.get(key)
        if each is None:
            return "It needs coordinates, or a fixed ring."
        if not each.receives:
            return f"Kept out of the rings: {each.why or 'the agency says so'}. Emergency dept: Yes brings it in."
        assumed = "/".join(map(str, assumed_capacity(each, board.op.policy.plan).values()))
        return f"Blank capacities are assumed: {assumed}." if each.point or each.ring else self.note(board, "")

    def headings(self) -> tuple[Field, ...]:
        return (*self.fields, Field("state", "State"), Field("id", OWN_ID_HEADING, "Leave it blank for a new hospital"))

    def save(self, ctx: Context, key: str, values: Values) -> Outcome:
        if not values["name"]:
            raise Refusal("A hospital needs a name.")
        old = ctx.op.hospitals[key] if key else Hospital(id=self._new_id(ctx, values))
        before = self.values(ctx.board, key) if key else {}
        typed = [field for field in self.fields if values[field.key] != before.get(field.key, "")]
        stated = {field.key: _value(field, values[field.key], ctx.board) for field in typed}
        if "standing" in stated:
            stated["why"] = "the agency says so" * (stated["standing"] is Standing.EXCLUDED)
        new = replace(old, **stated)
        if new == old:
            return UNCHANGED
        cleared = tuple(name for name, value in stated.items() if value in (None, "") and getattr(old, name) != value)
        unused = "it is in no ring until it has coordinates or a fixed ring" * (not new.point and not new.ring)
        message = joined(
            f"{brief(new.label)} {'changed' if key else 'added'}",
            unused if new.receives else "it is kept out of the rings",
        )
        return ctx.outcome(message, HospitalCorrected(Hospital(id=old.id, **stated), cleared))

    def _new_id(self, ctx: Context, values: Values) -> str:
        """As `add hospital` gives it, unless another town's hospital has that name."""
        name, town = key_of(values["name"]), key_of(values["town"])
        if any(key_of(each.town) == town and key_of(each.name) == name for each in ctx.op.hospitals.values()):
            raise Refusal(f"{brief(values['name'])} is already listed.")
        ids = (derived_id("hospital", *parts)[:10] for parts in ((name,), (name, town), (name, ctx.next_id)))
        return next(each for each in ids if each not in ctx.op.hospitals)

    def remove(self, ctx: Context, key: str) -> Outcome:
        each, incidents = ctx.op.hospitals[key], ctx.op.incidents.values()
        sent = any(patient.hospital == key for incident in incidents for patient in incident.patients.values())
        called = any(key in attempt.said.party for incident in incidents for attempt in incident.attempts)
        if sent or called or key in ctx.op.hospital_news:
            raise Refusal(f"{brief(each.label)} is in this operation's record. Set Emergency dept to No instead.")
        return ctx.outcome(
            f"{brief(each.label)} removed", HospitalCorrected(Hospital(id=key, name=each.name), removed=True)
        )


def _value(field: Field, text: str, board: Board) -> Any:
    if field.key == "point":
        return point_from_text(text, None, board)
    if field.key in _NUMBERS:
        if text and not (text.isdecimal() and len(text) < 6 and int(text) <= MOST[field.key]):
            raise Refusal(
                f'{field.heading} is a whole number up to {MOST[field.key]:,}, or blank; not "{brief(text, 20)}".'
            )
        return int(text) if text else None
    if field.key in ("trauma", "child_trauma"):
        return _LEVELS.index(text) if text else None
    return _STANDINGS[text] if field.key == "standing" else _FLAGS[text] if field.closed else text
