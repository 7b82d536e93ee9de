"""The roster, and how the operation is named and printed."""

import re
from collections.abc import Iterable
from typing import Annotated

from stormdesk.commands import COMMANDS
from stormdesk.commands.context import Context, Outcome
from stormdesk.commands.declaration import Arg, command
from stormdesk.model.calls.priority import Priority
from stormdesk.model.errors import Refusal
from stormdesk.model.ids import key_of
from stormdesk.model.marks.narration import DESK_ROLES
from stormdesk.model.operation import Operation
from stormdesk.model.phrases import brief, joined
from stormdesk.model.policy.facts import Configured, DispatchingSet, Taught
from stormdesk.model.policy.setup import PAPERS
from stormdesk.model.units.facts import UnitEquipped, UnitListed, UnitRemoved
from stormdesk.model.units.roster import visitors
from stormdesk.model.units.unit import MDC, Unit
from stormdesk.model.units.unit_types import unit_type
from stormdesk.rules.board import Board
from stormdesk.rules.travel.locate import located

GROUP = "Set-up"
ROLES = {"dispatches": True, "follows": False, "default": None}
_ALSO_TYPES = ("training",)  # statuses that a roster may also give as a type


@command("unit {name} [{type}] [@ {station}]", label="Add a unit", group=GROUP, key="Ctrl+Shift+U")
def unit(
    ctx: Context,
    name: Annotated[str, Arg("Call sign")],
    type: Annotated[str, Arg(word=True, choices=lambda board: board.op.policy.units.types)] = "",
    station: Annotated[str, Arg("Station or coordinates")] = "",
) -> Outcome:
    """Add a unit, or change its type or station. Coordinates or a saved place let suggestions use distance."""
    if type.isdigit():  # unit Engine 1
        name, type = f"{name} {type}", ""
    check_call_sign(name)
    forms = (words.split(" [")[0] for each in COMMANDS.values() for words in each.words)
    if type.casefold() not in _ALSO_TYPES and f"{{unit}} {type.casefold()}" in forms:
        raise Refusal(f'"{type}" is a status, not a type. Write: {name} {type}')
    old = _listed_as(name, type, ctx.op) or Unit(key="", name=" ".join(name.split()))
    kind = unit_type(name, type or old.type, ctx.op.policy.units)
    listed = UnitListed(old.name, kind, station or old.station, located(station, ctx.op, ctx.board.router) or old.home)
    if old.key and (kind, listed.station) == (old.type, old.station) and old.key not in visitors(ctx.op):
        raise Refusal(f"{old.name} is already on the board.")
    known = kind in ctx.op.policy.units.types
    message = f"{old.name} {'changed' if old.key else 'added'}: {kind or 'no type'}"
    unused = "" if known or not kind else "the policy suggests this type for no call"
    return ctx.outcome(joined(message, ctx.warn(unused, duty=None)), listed)


def _listed_as(name: str, type: str, op: Operation) -> Unit | None:
    """E4 is the roster's Engine 4, but "T2 tanker" is not its Truck 2."""
    old = op.unit_named(name)
    another = old and old.key != key_of(name) and type and unit_type(name, type, op.policy.units) != old.type
    return None if another else old


def check_call_sign(name: str) -> None:
    if len(name) > 40 or name.startswith("[") or set(name) & set(";@"):
        raise Refusal("A call sign has at most 40 characters, no ; or @, and does not begin with a bracket.")
    if any(key_of(name) == each.words[0].split()[0] for each in COMMANDS.values()):
        raise Refusal(f'"{name}" is a command, so it cannot be a call sign.')


def known_equipment(board: Board) -> Iterable[str]:
    return dict.fromkeys((MDC, *filter(None, (need.equipment for need in board.op.policy.responses.needs.values()))))


Equipment = Annotated[str, Arg(choices=known_equipment)]


@command("{unit} has {equipment}", label="Give a unit equipment", group=GROUP)
def has(ctx: Context, unit: Unit, equipment: Equipment) -> Outcome:
    """The unit has a mobile data computer (mdc), or something that a response may need, such as als or extrication."""
    return _equipping(ctx, unit, {*unit.equipment, *_named(ctx, unit, equipment)})


@command("{unit} lacks {equipment}", label="Take equipment off a unit", group=GROUP)
def lacks(ctx: Context, unit: Unit, equipment: Equipment) -> Outcome:
    """The unit no longer has it."""
    return _equipping(ctx, unit, set(unit.equipment) - _named(ctx, unit, equipment))


def _named(ctx: Context, unit: Unit, equipment: str) -> set[str]:
    named = {MDC if word == "mdt" else word for word in re.findall(r"[\w-]+", equipment.casefold())} - {
        "a",
        "an",
        "and",
    }
    known = {*known_equipment(ctx.board), *unit.equipment}
    if not named or named - known:
        raise Refusal(f'"{brief(equipment, 30)}" is not equipment that the policy uses: {", ".join(sorted(known))}.')
    return named


def _equipping(ctx: Context, unit: Unit, equipment: set[str]) -> Outcome:
    names = tuple(sorted(equipment))
    return ctx.outcome(
        f"{unit.name} has: {', '.join(names) or 'nothing beyond its type'}", UnitEquipped(unit.name, names)
    )


@command("remove {unit}", label="Remove a unit", group=GROUP)
def remove(ctx: Context, unit: Unit) -> Outcome:
    """Take a unit off the board. Its work stays on the record."""
    if busy := unit.current or next(iter(unit.queue), None):
        raise Refusal(f"{unit.name} still has call {ctx.op.number_of(busy.call)}. Clear it or take it off first.")
    return ctx.outcome(f"{unit.name} removed", UnitRemoved(unit.name))


@command("name {name}", label="Name the operation", group=GROUP)
def name(ctx: Context, name: str) -> Outcome:
    """Change the operation's name, as shown and printed."""
    return ctx.outcome(f"The operation is named {brief(name)}", Configured("name", name))


@command("agency {name}", label="Name the agency", group=GROUP)
def agency(ctx: Context, name: Annotated[str, Arg("Agency")]) -> Outcome:
    """Set the agency's name, which heads every report."""
    return ctx.outcome(f"The agency is {brief(name)}", Configured("agency", name))


@command("desk {role}", label="Dispatch, or follow CAD", group=GROUP)
def desk(ctx: Context, role: Annotated[str, Arg("This desk", word=True, choices=lambda _: ROLES)]) -> Outcome:
    """Say whether this desk dispatches the calls that come from CAD, or only follows them. "default" leaves it to the
    procedures. It applies from now on, and carries into the next operation."""
    meant = [name for name in ROLES if len(role) > 2 and name.startswith(role.casefold())]
    if not meant:
        raise Refusal("Write: desk dispatches, desk follows or desk default")
    dispatches = ROLES[meant[0]]
    if dispatches is ctx.op.setup.dispatches:
        raise Refusal(f"{DESK_ROLES[dispatches]} already.")
    return ctx.outcome(DESK_ROLES[dispatches], DispatchingSet(dispatches))


@command("paper {size}", label="Choose the paper", group=GROUP)
def paper(ctx: Context, size: Annotated[str, Arg(word=True, choices=lambda _: PAPERS)]) -> Outcome:
    """Print on letter or a4. Until this is set, the operation's time zone decides."""
    if size.casefold() not in PAPERS:
        raise Refusal(f"The paper is {' or '.join(PAPERS)}.")
    return ctx.outcome(f"Reports are on {size.capitalize()} paper", Configured("paper", size.casefold()))


@command("forget {nature}", label="Forget a taught call type", group=GROUP)
def forget(ctx: Context, nature: Annotated[str, Arg("Call type", choices=lambda b: b.op.setup.taught)]) -> Outcome:
    """Rank a taught call type by the ordinary rules again. Calls already ranked keep their rank."""
    if key_of(nature) not in ctx.op.setup.taught:
        raise Refusal(f'"{brief(nature)}" has not been taught.')
    return ctx.outcome(f'"{brief(nature)}" is forgotten', Taught(nature, Priority.UNTRIAGED))
