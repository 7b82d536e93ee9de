"""The roster, and how the operation is named and printed."""

import re
from collections.abc import Iterable
from typing import Annotated

from stormdesk.commands import COMMANDS
from stormdesk.commands.context import Context, Outcome
from stormdesk.commands.declaration import Arg, command
from stormdesk.commands.reading.forms import unit_forms
from stormdesk.model.calls.priority import Priority
from stormdesk.model.errors import Refusal
from stormdesk.model.ids import key_of
from stormdesk.model.operation import Operation
from stormdesk.model.phrases import brief, joined
from stormdesk.model.policy.facts import DESK_ROLES, Configured, DispatchingSet, Taught
from stormdesk.model.policy.setup import PAPERS
from stormdesk.model.units.facts import UnitEquipped, UnitListed, UnitRemoved
from stormdesk.model.units.roster import visitors
from stormdesk.model.units.unit import MDC, Unit
from stormdesk.model.units.unit_types import unit_type
from stormdesk.rules.board import Board

GROUP = "Set-up"
ROLES = {"dispatches": True, "follows": False, "default": None}
_STATUSES_THAT_ARE_TYPES = ("training",)
_QUOTES = '"“”'
_GROUPS = "team crew squad group division force unit company station car"
_RADIO_ALPHABET = (
    "alpha alfa bravo charlie delta echo foxtrot golf hotel india juliet juliett kilo lima mike november oscar papa "
    "quebec romeo sierra tango uniform victor whiskey xray x-ray yankee zulu"
)
_SHORTEST_ROLE = 3  # letters


@command("unit {name} [{type}] [@ {station}]", label="Add a unit", group=GROUP, key="Ctrl+Shift+U")
def unit(
    ctx: Context,
    name: Annotated[str, Arg("Call sign")],
    type: Annotated[str, Arg(word=True, choices=lambda board: board.op.policy.units.types)] = "",
    station: Annotated[str, Arg("Station or coordinates")] = "",
) -> Outcome:
    """Add a unit, or change its type or station. Coordinates or a saved place let suggestions use distance."""
    name = name.strip(_QUOTES)
    if _ends_the_name(type, name, ctx.op):
        name = f"{name} {type.rstrip(_QUOTES)}"
        type = ""
    check_call_sign(name)
    if _is_a_status(type):
        raise Refusal(f'"{type}" is a status, not a type. Write: {name} {type}')
    existing = _listed_as(name, type, ctx.op)
    before = existing or Unit(key="", name=" ".join(name.split()))
    new_type = unit_type(name, type or before.type, ctx.op.policy.units)
    home = ctx.board.places.point_of(station) or before.home
    station = station or before.station
    unchanged = (new_type, station) == (before.type, before.station)
    if existing and unchanged and existing.key not in visitors(ctx.op):
        raise Refusal(f"{existing.name} is already on the board.")

    verb = "changed" if existing else "added"
    parts = [f"{before.name} {verb}: {new_type or 'no type'}"]
    if new_type and new_type not in ctx.op.policy.units.types:
        parts.append(ctx.warn("the policy suggests this type for no call", duty=None))
    return ctx.outcome(joined(*parts), UnitListed(before.name, new_type, station, home))


def _ends_the_name(word: str, name: str, op: Operation) -> bool:
    """Whether what stands in the type's place is the rest of a name, as in Engine 1 or Team Kilo."""
    if word.isdigit() or word.endswith(tuple(_QUOTES)):
        return True
    types = op.policy.units.types
    if not word or any(map(str.isdigit, name)) or unit_type("", word, op.policy.units) in types:
        return False
    if op.unit_named(name) or _is_a_status(word):
        return False
    noun = key_of(name).rpartition(" ")[2]
    is_a_kind = noun in _GROUPS.split() or unit_type("", noun, op.policy.units) in types
    return is_a_kind or len(word) == 1 or word[0].isdigit() or word.casefold() in _RADIO_ALPHABET.split()


def _is_a_status(word: str) -> bool:
    """Whether a unit's name and this word would make a command, as "E1 clear" does."""
    word = word.casefold()
    required_parts = [form.words.split(" [")[0] for form in unit_forms()]
    return word not in _STATUSES_THAT_ARE_TYPES and f"{{unit}} {word}" in required_parts


def _listed_as(name: str, type: str, op: Operation) -> Unit | None:
    """The unit on the roster that the name means. E4 is the roster's Engine 4, but "T2 tanker" is not its Truck 2."""
    listed = op.unit_named(name)
    if listed is None or listed.key == key_of(name):
        return listed
    if type and unit_type(name, type, op.policy.units) != listed.type:
        return None
    return listed


def check_call_sign(name: str) -> None:
    """Refuse a call sign that could not be read in a typed line."""
    if len(name) > 40 or name.startswith("[") or set(name) & set(";@"):
        raise Refusal("A call sign has at most 40 characters, no ; or @, and does not begin with a bracket.")
    if key_of(name) in {declared.words[0].split()[0] for declared in COMMANDS.values()}:
        raise Refusal(f'"{name}" is a command, so it cannot be a call sign.')


def known_equipment(board: Board) -> Iterable[str]:
    """The mobile data computer, and whatever the policy's needs call for."""
    needed = [need.equipment for need in board.op.policy.responses.needs.values() if need.equipment]
    return dict.fromkeys([MDC, *needed])


Equipment = Annotated[str, Arg(choices=known_equipment)]


@command("{unit} has {equipment}", label="Give a unit equipment", group=GROUP)
def has(ctx: Context, unit: Unit, equipment: Equipment) -> Outcome:
    """The unit has a mobile data computer (mdc), or something that a response may need, such as als or extrication."""
    return _equipping(ctx, unit, set(unit.equipment) | _equipment_in(ctx, unit, equipment))


@command("{unit} lacks {equipment}", label="Take equipment off a unit", group=GROUP)
def lacks(ctx: Context, unit: Unit, equipment: Equipment) -> Outcome:
    """The unit no longer has it."""
    return _equipping(ctx, unit, set(unit.equipment) - _equipment_in(ctx, unit, equipment))


def _equipment_in(ctx: Context, unit: Unit, text: str) -> set[str]:
    words = set(re.findall(r"[\w-]+", text.casefold())) - {"a", "an", "and"}
    named = {MDC if word == "mdt" else word for word in words}
    known = {*known_equipment(ctx.board), *unit.equipment}
    if not named or named - known:
        raise Refusal(f'"{brief(text, 30)}" is not equipment that the policy uses: {", ".join(sorted(known))}.')
    return named


def _equipping(ctx: Context, unit: Unit, equipment: set[str]) -> Outcome:
    names = tuple(sorted(equipment))
    message = f"{unit.name} has: {', '.join(names) or 'nothing beyond its type'}"
    return ctx.outcome(message, UnitEquipped(unit.name, names))


@command("remove {unit}", label="Remove a unit", group=GROUP)
def remove(ctx: Context, unit: Unit) -> Outcome:
    """Take a unit off the board. Its work stays on the record."""
    if unit.current or unit.queue:
        work = unit.current or unit.queue[0]
        raise Refusal(f"{unit.name} still has call {ctx.op.number_of(work.call)}. Clear it or take it off first.")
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
    meant = [name for name in ROLES if name.startswith(role.casefold())]
    if len(role) < _SHORTEST_ROLE or not meant:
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
def forget(
    ctx: Context, nature: Annotated[str, Arg("Call type", choices=lambda board: board.op.setup.taught)]
) -> Outcome:
    """Rank a taught call type by the ordinary rules again. Calls already ranked keep their rank."""
    if key_of(nature) not in ctx.op.setup.taught:
        raise Refusal(f'"{brief(nature)}" has not been taught.')
    return ctx.outcome(f'"{brief(nature)}" is forgotten', Taught(nature, Priority.UNTRIAGED))
