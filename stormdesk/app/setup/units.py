"""The roster, as a list of the set-up."""

import re
from collections.abc import Mapping

from msgspec.structs import replace

from stormdesk.app.setup.sheet import RECIPIENT_INPUTS, UNCHANGED, Field, SetupList, Values, point_from_text, point_text
from stormdesk.commands import COMMANDS
from stormdesk.commands.context import Context, Outcome
from stormdesk.commands.district.roster import check_call_sign, known_equipment
from stormdesk.importers.lists.equipment import equipment_after
from stormdesk.importers.lists.plan import ListImporter
from stormdesk.importers.lists.unit_plan import plan_units
from stormdesk.importers.lists.units import UNIT_FIELDS, guess_unit_columns, rate_in, read_roster
from stormdesk.importers.tables.header_names import FieldNames, vocabulary
from stormdesk.model.entry import logical_order
from stormdesk.model.errors import Refusal
from stormdesk.model.facts import Fact
from stormdesk.model.ids import key_of
from stormdesk.model.operation import Operation
from stormdesk.model.phrases import brief, joined
from stormdesk.model.records import UnitRecord
from stormdesk.model.region.reach import checked_email, checked_mobile
from stormdesk.model.units.crew import MOST_IN_A_CREW
from stormdesk.model.units.facts import UnitAddressed, UnitEquipped, UnitListed, UnitRated, UnitService, UnitUsualCrew
from stormdesk.model.units.roster import own_units
from stormdesk.model.units.unit import MDC, Unit
from stormdesk.model.units.unit_types import unit_type
from stormdesk.rules.board import Board
from stormdesk.views.rows import ListColumn


class Units(SetupList):
    """The agency's apparatus and officers. A row's key is the unit's key."""

    about = "The apparatus and officers that you can send. A call sign is enough: E1 is taken for an engine."
    fields = (
        Field("name", "Unit", "Its call sign, such as E1"),
        Field("type", "Type", "Blank goes by the call sign", choices=lambda board: ("", *board.op.policy.units.types)),
        Field("station", "Station"),
        Field("point", "Coordinates", "Of its station: 41.4225, -87.9859"),
        Field("equipment", "Equipment", "Such as: als, extrication, mdc"),
        Field("crew", "Usual crew", "How many are usually aboard"),
        *RECIPIENT_INPUTS,
        Field("rate", "Hourly rate", "Dollars an hour, for a claim"),
        Field("cost_code", "Cost code", "Its line in FEMA's schedule of rates"),
    )
    columns = (
        ListColumn("Unit", share=1),
        ListColumn("Type", share=1),
        ListColumn("Station", share=1.5),
        ListColumn("Equipment", share=1.5),
    )
    grid_fields = ("name", "type", "station", "mobile", "email", "crew", "rate", "equipment")
    importer = ListImporter(UNIT_FIELDS, guess_unit_columns, read_roster, plan_units)
    preview_columns = (
        ListColumn("Unit", share=1),
        ListColumn("Type", share=1),
        ListColumn("Station", share=1),
        ListColumn("Equipment", share=2),
        ListColumn("State", share=1),
        ListColumn("Crew", share=0.5),
    )

    def index(self, board: Board) -> dict[str, str]:
        return {key: key_of(" ".join(self.shown(board, key))) for key in board.op.units}

    def values(self, board: Board, key: str) -> dict[str, str]:
        unit = board.op.units[key]
        return {
            "name": unit.name,
            "type": unit.type,
            "station": unit.station,
            "point": point_text(unit.home),
            "equipment": ", ".join(unit.equipment),
            "crew": str(unit.usual_crew or ""),
            "mobile": unit.mobile,
            "email": unit.email,
            "rate": "" if unit.rate is None else f"{unit.rate:.2f}",
            "cost_code": unit.cost_code,
        }

    def shown(self, board: Board, key: str) -> tuple[str, ...]:
        unit = board.op.units[key]
        return unit.name, unit.type, unit.station, ", ".join(unit.equipment)

    def note(self, board: Board, key: str) -> str:
        if key and board.op.units[key].type not in board.op.policy.units.types:
            return "It is suggested for no call until it has one of the listed types."
        return f"The procedures ask for this equipment: {', '.join(known_equipment(board))}."

    def save(self, ctx: Context, key: str, values: Values) -> Outcome:
        name = " ".join(values["name"].split())
        if not name:
            raise Refusal("A unit needs its call sign.")
        old = ctx.op.units[key] if key else Unit(key="", name="")
        is_new_sign = key_of(name) != key
        changes = self._changing_sign(ctx, old, name) if is_new_sign else []

        home = point_from_text(values["point"], old.home, ctx.board)
        if not home and values["station"] != old.station:
            home = ctx.board.places.point_of(values["station"])
        listed = UnitListed(name, unit_type(name, values["type"], ctx.op.policy.units), values["station"], home)
        if listed != _listing(old):
            changes.insert(0, listed)

        equipment = _equipment_in(values["equipment"])
        if is_new_sign:
            # A call sign that was once on the roster would otherwise get its old equipment back.
            equipment_changes = bool(equipment) or _was_ever_equipped(ctx.op, name)
        else:
            equipment_changes = set(equipment) != set(old.equipment)
        if equipment_changes:
            changes.append(UnitEquipped(name, equipment))

        usual_crew = _crew_size_in(values.get("crew", ""))
        if usual_crew != (_last_usual_crew(ctx.op, name) if is_new_sign else old.usual_crew):
            changes.append(UnitUsualCrew(name, usual_crew))

        email = checked_email(values.get("email", ""))
        addressed = UnitAddressed(name, email, checked_mobile(values.get("mobile", "")))
        rated = UnitRated(name, _rate_from(values.get("rate", "")), values.get("cost_code", ""))
        changes += [fact for fact in (addressed, rated) if _is_news(ctx.op, fact)]

        if not changes:
            return UNCHANGED
        verb = "changed" if key else "added"
        return ctx.outcome(joined(f"{name} {verb}", listed.type or "no type"), *changes)

    def _changing_sign(self, ctx: Context, old: Unit, name: str) -> list[Fact]:
        """Work stays under the call sign that did it, so a new sign is a new unit, and the old one is removed."""
        check_call_sign(name)
        if key_of(name) in ctx.op.units:
            raise Refusal(f"{name} is already on the roster.")
        if not old.key:
            return []
        facts = [draft.fact for draft in self.remove(ctx, old.key).drafts]
        if not old.in_service:
            facts.append(UnitService(name, False, old.service_note))
        return facts

    def remove(self, ctx: Context, key: str) -> Outcome:
        return COMMANDS["remove"].run(ctx, ctx.op.units[key])

    def header_names(self) -> Mapping[str, FieldNames]:
        return vocabulary().units | vocabulary().recipients

    def preview_rows(self, board: Board, record: UnitRecord) -> list[tuple[str, ...]]:
        kind = unit_type(record.name, record.type, board.op.policy.units)
        equipment = ", ".join(equipment_after(record, ()))
        state = "in service" if record.in_service else "out of service"
        return [(record.name, kind, record.station, equipment, state, str(record.crew or ""))]

    def carried(self, op: Operation) -> list[Fact]:
        units = own_units(op)
        listings = [_listing(unit) for unit in units]
        equipment = [UnitEquipped(unit.name, unit.equipment) for unit in units if unit.equipment]
        # Who was aboard tonight says nothing of the next storm, so only the usual size carries.
        crews = [UnitUsualCrew(unit.name, unit.usual_crew) for unit in units if unit.usual_crew]
        addresses = [UnitAddressed(unit.name, unit.email, unit.mobile) for unit in units if unit.email or unit.mobile]
        rates = [UnitRated(unit.name, unit.rate, unit.cost_code) for unit in units if _has_a_rate(unit)]
        return [*listings, *equipment, *crews, *addresses, *rates]

    def carried_count(self, op: Operation) -> tuple[int, str]:
        return len(own_units(op)), self.kind.noun


def _listing(unit: Unit) -> UnitListed:
    return UnitListed(unit.name, unit.type, unit.station, unit.home)


def _equipment_in(text: str) -> tuple[str, ...]:
    items = {key_of(item) for item in re.split(r"[,;]", text)} - {""}
    return tuple(sorted({MDC if item == "mdt" else item for item in items}))


def _crew_size_in(text: str) -> int | None:
    if not text.strip():
        return None
    if not re.fullmatch(r"[0-9]{1,2}", text.strip()) or int(text) > MOST_IN_A_CREW:
        raise Refusal(f"The usual crew is a whole number up to {MOST_IN_A_CREW}, or blank.")
    return int(text) or None


def _rate_from(text: str) -> float | None:
    rate = rate_in(text)
    if text and rate is None:
        raise Refusal(f'The hourly rate is in dollars, such as 140.50, or blank; not "{brief(text, 20)}".')
    return rate


def _has_a_rate(unit: Unit) -> bool:
    return unit.rate is not None or bool(unit.cost_code)


def _is_news(op: Operation, fact: UnitAddressed | UnitRated) -> bool:
    """Whether it differs from the last of its kind, which a call sign that was once on the roster would get back."""
    entries = sorted(op.about(("unit", key_of(fact.unit))), key=logical_order)
    earlier = [entry.fact for entry in entries if isinstance(entry.fact, type(fact))]
    last = earlier[-1] if earlier else type(fact)(fact.unit)
    return fact != replace(last, unit=fact.unit)


def _last_usual_crew(op: Operation, name: str) -> int | None:
    """The size that a call sign would get back, if it was once on the roster."""
    entries = sorted(op.about(("unit", key_of(name))), key=logical_order)
    counts = [entry.fact.count for entry in entries if isinstance(entry.fact, UnitUsualCrew)]
    return counts[-1] if counts else None


def _was_ever_equipped(op: Operation, name: str) -> bool:
    return any(isinstance(entry.fact, UnitEquipped) for entry in op.about(("unit", key_of(name))))
