"""Hospitals and their pre-set capacities, as a list of the set-up."""

from collections.abc import Mapping
from typing import Any

from msgspec.structs import replace

from stormdesk.app.setup.sheet import (
    RECIPIENT_INPUTS,
    UNCHANGED,
    Field,
    SetupList,
    Values,
    choice_field,
    point_from_text,
    point_text,
)
from stormdesk.commands.context import Context, Outcome
from stormdesk.commands.incidents.hospitals import NUMBER_LIMITS
from stormdesk.importers.hospitals.columns import HOSPITAL_FIELDS
from stormdesk.importers.hospitals.glossary import glossary
from stormdesk.importers.hospitals.mapped import MAP_CREDIT, MAP_SOURCE
from stormdesk.importers.hospitals.plan import plan_hospitals
from stormdesk.importers.hospitals.table import OWN_ID_HEADING, guess_hospital_columns, read_hospitals
from stormdesk.importers.lists.plan import ListImporter
from stormdesk.importers.tables.header_names import FieldNames, vocabulary
from stormdesk.model.distances import METERS_PER_MILE
from stormdesk.model.errors import Refusal
from stormdesk.model.facts import Fact
from stormdesk.model.ids import derived_id, key_of
from stormdesk.model.operation import Operation
from stormdesk.model.phrases import brief, joined
from stormdesk.model.region.facts import HOSPITALS, HospitalCorrected
from stormdesk.model.region.home import district_point, meters_away
from stormdesk.model.region.hospital import PLANNED, Hospital, Standing
from stormdesk.model.region.places import Point
from stormdesk.model.region.reach import checked_email, checked_mobile
from stormdesk.model.region.region import hospital_corrections, hospital_lists
from stormdesk.rules.board import Board
from stormdesk.rules.casualty.plan.distribution import assumed_capacity
from stormdesk.rules.dispatch.sorted_ids import SortKey
from stormdesk.views.rows import ListColumn

_LEVELS = ("No", "I", "II", "III", "IV", "V")  # by the number of the trauma level
_YES_OR_NO = ("", "Yes", "No")
_FLAGS = {"": None, "Yes": True, "No": False}
_FLAG_TEXTS = {flag: text for text, flag in _FLAGS.items()}
_STANDINGS = {"": None, "Yes": Standing.RECEIVING, "No": Standing.EXCLUDED, "Not sure": Standing.DOUBTFUL}
_STANDING_TEXTS = {standing: text for text, standing in _STANDINGS.items()}
_NUMBER_FIELDS = ("immediate", "delayed", "minor", "ring")
_MOST_DIGITS = 5
_CAPACITY_HINT = "How many it takes at once"
_BY_THE_AGENCY = "the agency says so"


class Hospitals(SetupList):
    """The hospitals that casualties can go to. A row's key is the hospital's id."""

    about = (
        "Where casualties can go. Find them under District or import a list, then give the nearest their capacities."
    )
    fields = (
        Field("name", "Hospital"),
        Field("town", "Town"),
        Field("phone", "Phone"),
        Field("point", "Coordinates", "Such as: 41.4225, -87.9859"),
        Field("immediate", "Immediate", _CAPACITY_HINT),
        Field("delayed", "Delayed", _CAPACITY_HINT),
        Field("minor", "Minor", _CAPACITY_HINT),
        Field("ring", "Ring", "Blank goes by drive time"),
        *RECIPIENT_INPUTS,
        choice_field("standing", "Emergency dept", tuple(_STANDINGS), hint="No or Not sure keeps it out of the rings"),
        choice_field("trauma", "Trauma level", ("", *_LEVELS)),
        choice_field("child_trauma", "Child trauma", ("", *_LEVELS)),
        choice_field("children_only", "Children only", _YES_OR_NO),
        choice_field("burns", "Burn center", _YES_OR_NO),
        choice_field("helipad", "Helipad", _YES_OR_NO),
    )
    columns = (
        ListColumn("Hospital", share=6),
        ListColumn("Away", ems=3.8),
        ListColumn("Care", share=2.2),
        ListColumn("Pre-set", share=1.6),
        ListColumn("Ring", share=1.5),
    )
    grid_fields = ("name", "town", "phone", "mobile", "email", "point", "trauma", "immediate", "delayed", "minor")
    importer = ListImporter(HOSPITAL_FIELDS, guess_hospital_columns, read_hospitals, plan_hospitals)
    preview_columns = (
        ListColumn("Hospital", share=5),
        ListColumn("Phone", ems=7),
        ListColumn("Care", share=2),
        ListColumn("Receives", share=4),
    )

    def version(self, board: Board) -> object:
        return board.op.hospitals, district_point(board.op)

    def index(self, board: Board) -> dict[str, str]:
        return {
            key: f"{hospital.name} {hospital.town} {hospital.state}".casefold()
            for key, hospital in board.op.hospitals.items()
        }

    def sort_key(self, board: Board, key: str, words: str) -> object:
        """The agency's own come before the thousands that it never touched. In each group, those kept out come last."""
        hospital = board.op.hospitals[key]
        untouched = not hospital.ring and not _has_any_preset(hospital)
        return untouched, not hospital.receives, words

    def in_order(self, board: Board, index: Mapping[str, str]) -> list[SortKey]:
        """Nearest first, once the district has a place."""
        point = district_point(board.op)
        if point is None:
            return super().in_order(board, index)
        return sorted(((*_nearness(board.op.hospitals[key], point), words), key) for key, words in index.items())

    def values(self, board: Board, key: str) -> dict[str, str]:
        hospital = board.op.hospitals[key]
        return {
            "id": hospital.id,
            "name": hospital.name,
            "town": hospital.town,
            "state": hospital.state,
            "phone": hospital.phone,
            "mobile": hospital.mobile,
            "email": hospital.email,
            "point": point_text(hospital.point),
            "immediate": _count_text(hospital.immediate),
            "delayed": _count_text(hospital.delayed),
            "minor": _count_text(hospital.minor),
            "ring": str(hospital.ring or ""),
            "standing": _STANDING_TEXTS.get(hospital.standing, ""),
            "trauma": _level_text(hospital.trauma),
            "child_trauma": _level_text(hospital.child_trauma),
            "children_only": _FLAG_TEXTS[hospital.children_only],
            "burns": _FLAG_TEXTS[hospital.burns],
            "helipad": _FLAG_TEXTS[hospital.helipad],
        }

    def shown(self, board: Board, key: str) -> tuple[str, ...]:
        hospital = board.op.hospitals[key]
        label = hospital.title
        if hospital.state:
            label += f", {hospital.state}"
        away = away_text(hospital, district_point(board.op))
        return label, away, hospital.care, _preset_text(hospital), _ring_text(hospital)

    def note(self, board: Board, key: str) -> str:
        from_the_map = hospital_lists(board.op.about(HOSPITALS)).get(MAP_SOURCE)
        if from_the_map and any(hospital.id == key for hospital in from_the_map.hospitals):
            return f"{self._advice(board, key)} Its details are in part {MAP_CREDIT}."
        return self._advice(board, key)

    def _advice(self, board: Board, key: str) -> str:
        hospital = board.op.hospitals.get(key)
        if hospital and not hospital.receives:
            return f"Kept out of the rings: {hospital.why or _BY_THE_AGENCY}. Emergency dept: Yes brings it in."
        if hospital is None or not (hospital.point or hospital.ring):
            return "It needs coordinates, or a fixed ring."
        assumed = assumed_capacity(hospital, board.op.policy.plan)
        return f"Blank capacities are assumed: {'/'.join(map(str, assumed.values()))}."

    def save(self, ctx: Context, key: str, values: Values) -> Outcome:
        if not values["name"]:
            raise Refusal("A hospital needs a name.")
        if key:
            old = ctx.op.hospitals[key]
            old_values = self.values(ctx.board, key)
        else:
            old = Hospital(id=_new_id(ctx, values))
            old_values = {}

        retyped = [field for field in self.fields if values.get(field.key, "") != old_values.get(field.key, "")]
        changes = {field.key: _value_of(field, values[field.key], ctx.board) for field in retyped}
        if "standing" in changes:
            changes["why"] = "" if changes["standing"] in (None, Standing.RECEIVING) else _BY_THE_AGENCY
        new = replace(old, **changes)
        if new == old:
            return UNCHANGED

        emptied = [name for name, value in changes.items() if value in (None, "")]
        cleared = tuple(name for name in emptied if getattr(old, name) != changes[name])
        verb = "changed" if key else "added"
        message = joined(f"{brief(new.label)} {verb}", _why_in_no_ring(new))
        return ctx.outcome(message, HospitalCorrected(Hospital(id=old.id, **changes), cleared))

    def remove(self, ctx: Context, key: str) -> Outcome:
        hospital = ctx.op.hospitals[key]
        if _is_in_the_record(ctx.op, key):
            raise Refusal(f"{brief(hospital.title)} is in this operation's record. Set Emergency dept to No instead.")
        removal = HospitalCorrected(Hospital(id=key, name=hospital.name), removed=True)
        return ctx.outcome(f"{brief(hospital.title)} removed", removal)

    def spreadsheet_fields(self) -> tuple[Field, ...]:
        return (*self.fields, Field("state", "State"), Field("id", OWN_ID_HEADING, "Leave it blank for a new hospital"))

    def header_names(self) -> Mapping[str, FieldNames]:
        return glossary().hospitals | vocabulary().recipients

    def preview_rows(self, board: Board, record: Hospital) -> list[tuple[str, ...]]:
        return [(record.title, record.phone, record.care, _receives_text(record))]

    def carried(self, op: Operation) -> list[Fact]:
        entries = op.about(HOSPITALS)
        return [*hospital_lists(entries).values(), *hospital_corrections(entries)]

    def lacking(self, op: Operation, source: Operation) -> list[Fact]:
        return [*_lacking_lists(op, source), *_lacking_corrections(op, source)]

    def carried_count(self, op: Operation) -> tuple[int, str]:
        return len(op.hospitals), self.kind.noun


def away_text(hospital: Hospital, point: Point | None) -> str:
    """How far it is in a straight line."""
    if not (point and hospital.point):
        return ""
    return f"{meters_away(hospital, point) / METERS_PER_MILE:,.0f} mi"


def _nearness(hospital: Hospital, point: Point) -> tuple[bool, float]:
    """Those that take nobody come last. One of the agency's own that has no place is not lost among thousands."""
    meters = meters_away(hospital, point)
    if not hospital.point and (hospital.ring or _has_any_preset(hospital)):
        meters = 0
    return hospital.standing is Standing.EXCLUDED, meters


def _receives_text(hospital: Hospital) -> str:
    if hospital.standing is Standing.DOUBTFUL:
        return f"to confirm: {hospital.why}"
    if hospital.is_presumed:
        return "yes, by its name alone"
    return "yes" if hospital.receives else f"no: {hospital.why}"


def _count_text(count: int | None) -> str:
    if count is None:
        return ""
    return str(count)


def _level_text(level: int | None) -> str:
    if level is None:
        return ""
    return _LEVELS[min(level, len(_LEVELS) - 1)]


def _has_any_preset(hospital: Hospital) -> bool:
    return hospital.immediate is not None or hospital.delayed is not None or hospital.minor is not None


def _preset_text(hospital: Hospital) -> str:
    if not _has_any_preset(hospital):
        return ""
    return "/".join(_count_text(getattr(hospital, category)) or "–" for category in PLANNED)


def _ring_text(hospital: Hospital) -> str:
    if hospital.standing is Standing.DOUBTFUL:
        return "to confirm"
    if not hospital.receives:
        return "kept out"
    if hospital.ring:
        return str(hospital.ring)
    if not hospital.point:
        return "no place"
    return ""


def _why_in_no_ring(hospital: Hospital) -> str:
    if not hospital.receives:
        return "it is kept out of the rings"
    if not hospital.point and not hospital.ring:
        return "it is in no ring until it has coordinates or a fixed ring"
    return ""


def _new_id(ctx: Context, values: Values) -> str:
    """The id that `add hospital` would give, unless another town's hospital of that name has it."""
    name = key_of(values["name"])
    town = key_of(values["town"])
    hospitals = ctx.op.hospitals
    if any(key_of(other.town) == town and key_of(other.name) == name for other in hospitals.values()):
        raise Refusal(f"{brief(values['name'])} is already listed.")
    ids = (derived_id("hospital", *parts)[:10] for parts in ((name,), (name, town), (name, ctx.next_id)))
    return next(hospital_id for hospital_id in ids if hospital_id not in hospitals)


def _value_of(field: Field, text: str, board: Board) -> Any:
    """What `Hospital` keeps for the text of a field."""
    if field.key == "point":
        return point_from_text(text, None, board)
    if field.key == "email":
        return checked_email(text)
    if field.key == "mobile":
        return checked_mobile(text)
    if field.key in _NUMBER_FIELDS:
        return _number_of(field, text)
    if field.key in ("trauma", "child_trauma"):
        if text:
            return _LEVELS.index(text)
        return None
    if field.key == "standing":
        return _STANDINGS[text]
    if field.closed:
        return _FLAGS[text]
    return text


def _number_of(field: Field, text: str) -> int | None:
    if not text:
        return None
    most = NUMBER_LIMITS[field.key]
    if not text.isdecimal() or len(text) > _MOST_DIGITS or int(text) > most:
        raise Refusal(f'{field.heading} is a whole number up to {most:,}, or blank; not "{brief(text, 20)}".')
    return int(text)


def _is_in_the_record(op: Operation, hospital_id: str) -> bool:
    """Whether the hospital has been sent a patient, called or heard from."""
    for incident in op.incidents.values():
        if any(patient.hospital == hospital_id for patient in incident.patients.values()):
            return True
        if any(hospital_id in attempt.said.party for attempt in incident.attempts):
            return True
    return hospital_id in op.hospital_news


def _lacking_lists(op: Operation, source: Operation) -> list[Fact]:
    """Each list that `source` imported, cut down to the rows that `op` does not have from the same list."""
    our_lists = hospital_lists(op.about(HOSPITALS))
    facts: list[Fact] = []
    for listed in hospital_lists(source.about(HOSPITALS)).values():
        ours = {}
        if listed.source in our_lists:
            ours = {hospital.id: hospital for hospital in our_lists[listed.source].hospitals}
        lacking = tuple(hospital for hospital in listed.hospitals if hospital != ours.get(hospital.id))
        if lacking:
            facts.append(replace(listed, hospitals=lacking))
    return facts


def _lacking_corrections(op: Operation, source: Operation) -> list[Fact]:
    ours = hospital_corrections(op.about(HOSPITALS))
    theirs = hospital_corrections(source.about(HOSPITALS))
    # A hospital's corrections go over together, since their order matters.
    corrected_otherwise = {correction.hospital.id for correction in theirs if correction not in ours}
    facts: list[Fact] = []
    for correction in theirs:
        hospital_id = correction.hospital.id
        if correction.removed:
            # A hospital that this operation has may be in use tonight, so loading never removes it.
            wanted = hospital_id not in op.hospitals and correction not in ours
        else:
            their_hospital = source.hospitals.get(hospital_id)
            differs = their_hospital is not None and their_hospital != op.hospitals.get(hospital_id)
            wanted = differs and hospital_id in corrected_otherwise
        if wanted:
            facts.append(correction)
    return facts
