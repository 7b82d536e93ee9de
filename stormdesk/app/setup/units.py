"""The roster."""

import re

from stormdesk.app.setup.sheet import UNCHANGED, Field, SetupList, Values, point_from_text, point_text
from stormdesk.commands import COMMANDS
from stormdesk.commands.context import Context, Outcome
from stormdesk.commands.district.roster import check_call_sign, known_equipment
from stormdesk.model.errors import Refusal
from stormdesk.model.facts import Fact
from stormdesk.model.ids import key_of
from stormdesk.model.phrases import joined
from stormdesk.model.units.facts import UnitEquipped, UnitListed, UnitService
from stormdesk.model.units.unit import MDC, Unit
from stormdesk.model.units.unit_types import unit_type
from stormdesk.rules.board import Board
from stormdesk.rules.travel.locate import located


class Units(SetupList):
    kind, title, noun = "units", "Units", "unit"
    about = "The apparatus and officers that you can send. A call sign is enough: E1 is taken for an engine."
    fields = (
        Field("name", "Unit", "Its call sign, such as E1"),
        Field("type", "Type", "Blank goes by the call sign", lambda board: ("", *board.op.policy.units.types)),
        Field("station", "Station"),
        Field("point", "Coordinates", "Of its station: 41.4225, -87.9859"),
        Field("equipment", "Equipment", "Such as: als, extrication, mdc"),
    )
    columns = (("Unit", 1), ("Type", 1), ("Station", 1.5), ("Equipment", 1.5))

    def index(self, board: Board) -> dict[str, str]:
        return {key: key_of(" ".join(self.shown(board, key))) for key in board.op.units}

    def values(self, board: Board, key: str) -> dict[str, str]:
        unit = board.op.units[key]
        place = {"station": unit.station, "point": point_text(unit.home)}
        return {"name": unit.name, "type": unit.type, **place, "equipment": ", ".join(unit.equipment)}

    def shown(self, board: Board, key: str) -> tuple[str, ...]:
        unit = board.op.units[key]
        return unit.name, unit.type, unit.station, ", ".join(unit.equipment)

    def note(self, board: Board, key: str) -> str:
        if key and board.op.units[key].type not in board.op.policy.units.types:
            return "It is suggested for no call until it has one of the listed types."
        return f"The procedures ask for this equipment: {', '.join(known_equipment(board))}."

    def save(self, ctx: Context, key: str, values: Values) -> Outcome:
        name, old = " ".join(values["name"].split()), ctx.op.units[key] if key else Unit(key="", name="")
        changes = self._renaming(ctx, old, name) if key_of(name) != key or not name else []
        home = point_from_text(values["point"], old.home, ctx.board)
        if not home and values["station"] != old.station:
            home = located(values["station"], ctx.op, ctx.board.router)
        listed = UnitListed(name, unit_type(name, values["type"], ctx.op.policy.units), values["station"], home)
        if listed != UnitListed(old.name, old.type, old.station, old.home):
            changes.insert(0, listed)
        words = filter(None, map(key_of, re.split(r"[,;]", values["equipment"])))
        equipment = tuple(sorted({MDC if word == "mdt" else word for word in words}))
        # A call sign that was once on the roster would get its old equipment back.
        said = (entry.fact for entry in ctx.op.about(("unit", key_of(name))))
        returning = key_of(name) != key and any(isinstance(fact, UnitEquipped) for fact in said)
        if returning or set(equipment) != set(old.equipment if key_of(name) == key else ()):
            changes.append(UnitEquipped(name, equipment))
        message = joined(f"{name} {'changed' if key else 'added'}", listed.type or "no type")
        return ctx.outcome(message, *changes) if changes else UNCHANGED

    def _renaming(self, ctx: Context, old: Unit, name: str) -> list[Fact]:
        """Work stays under the call sign that did it, so a new sign is a new unit."""
        if not name:
            raise Refusal("A unit needs its call sign.")
        check_call_sign(name)
        if key_of(name) in ctx.op.units:
            raise Refusal(f"{name} is already on the roster.")
        if not old.key:
            return []
        service = [] if old.in_service else [UnitService(name, False, old.service_note)]
        return [*(draft.fact for draft in self.remove(ctx, old.key).drafts), *service]

    def remove(self, ctx: Context, key: str) -> Outcome:
        return COMMANDS["remove"].run(ctx, ctx.op.units[key])
