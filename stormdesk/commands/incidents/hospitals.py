"""The agency's corrections to its lists of hospitals and contacts."""

from typing import Annotated

from msgspec.structs import replace

from stormdesk.commands.argument_types import Where
from stormdesk.commands.context import Context, Outcome
from stormdesk.commands.declaration import Arg, command
from stormdesk.commands.incidents.loads import bound_for
from stormdesk.commands.incidents.lookups import contact_names, one_of
from stormdesk.model.errors import Refusal
from stormdesk.model.ids import derived_id, key_of
from stormdesk.model.phrases import brief, counted, joined, some
from stormdesk.model.region.facts import ContactListed, HospitalCorrected
from stormdesk.model.region.hospital import Contact, Hospital, Standing
from stormdesk.model.region.reach import checked_mobile
from stormdesk.rules.board import Board

GROUP = "Set-up"
_MOST_NAMED = 6
_TEXT_FIELDS = ("name", "town", "phone")
_YES_OR_NO_FIELDS = ("burns", "children-only", "helipad")
# The fields that are numbers, and the largest that each can be.
NUMBER_LIMITS = {"trauma": 5, "child-trauma": 5, "ring": 20, "immediate": 1000, "delayed": 1000, "minor": 1000}
_FIELDS = (*_TEXT_FIELDS, "mobile", "place", *NUMBER_LIMITS, *_YES_OR_NO_FIELDS)


@command("confirm all", label="Confirm every hospital that waits", group=GROUP)
def confirm_all(ctx: Context) -> Outcome:
    """Every site that is in doubt only because its list does not say what it is has an emergency department."""
    waiting = [hospital for hospital in ctx.op.hospitals.values() if hospital.is_unproven or hospital.is_presumed]
    if not waiting:
        raise Refusal("No site is waiting only for want of a type. Confirm any other by its name: confirm NAME")
    changes = [HospitalCorrected(Hospital(id=hospital.id, standing=Standing.RECEIVING)) for hospital in waiting]
    names = some([hospital.name for hospital in waiting], _MOST_NAMED)
    return ctx.outcome(f"{counted(len(waiting), 'site')} confirmed to receive casualties: {names}", *changes)


@command("confirm {hospital}", label="Confirm a hospital", group=GROUP)
def confirm(ctx: Context, hospital: Hospital) -> Outcome:
    """The site has an emergency department, and may be in the rings."""
    change = Hospital(id=hospital.id, standing=Standing.RECEIVING)
    return ctx.outcome(f"{hospital.title} receives casualties", HospitalCorrected(change))


@command("exclude {hospital} [; {reason}]", label="Exclude a hospital", group=GROUP)
def exclude(ctx: Context, hospital: Hospital, reason: str = "the agency says so") -> Outcome:
    """The site takes no casualties."""
    parts = [f"{hospital.title} is kept out of the rings"]
    coming = bound_for(ctx, hospital)
    if coming:
        # A patient who was sent there with a reason raises no duty.
        all_explained = all(patient.leg and patient.leg.aims[-1].reason for patient in coming)
        duty = None if all_explained else ctx.duty_if_on("diversion")
        parts.append(ctx.warn(f"{len(coming)} on their way there", duty=duty))
    change = Hospital(id=hospital.id, standing=Standing.EXCLUDED, why=reason)
    return ctx.outcome(joined(*parts), HospitalCorrected(change))


@command("set {field} {value} @ {hospital}", label="Correct a hospital", group=GROUP)
def set_(
    ctx: Context,
    hospital: Hospital,
    field: Annotated[str, Arg("Its", word=True, choices=lambda _: _FIELDS)],
    value: Annotated[str, Arg("Is")],
) -> Outcome:
    """Correct a hospital's phone, place, trauma level, fixed ring or pre-set capacity. No import undoes it."""
    field = field.casefold()
    attribute = "point" if field == "place" else field.replace("-", "_")
    change = replace(Hospital(id=hospital.id), **{attribute: _read_value(ctx, field, value)})
    return ctx.outcome(f"{hospital.title} {field}: {brief(value)}", HospitalCorrected(change))


def _read_value(ctx: Context, field: str, text: str) -> object:
    if field in _TEXT_FIELDS:
        return text
    if field == "mobile":
        return checked_mobile(text)
    if field == "place":
        return ctx.board.places.locate(text)
    if field in _YES_OR_NO_FIELDS:
        if text.casefold() not in ("yes", "no"):
            raise Refusal(f"The {field} is yes or no.")
        return text.casefold() == "yes"
    if field in NUMBER_LIMITS:
        if not (text.isdecimal() and len(text) < 6 and int(text) <= NUMBER_LIMITS[field]):
            raise Refusal(f"The {field} is a number up to {NUMBER_LIMITS[field]}; 0 means none.")
        return int(text)
    raise Refusal(f"Write one of: {', '.join(_FIELDS)}.")


@command("add hospital {name} [@ {where}] [; {phone}]", label="Add a hospital", group=GROUP)
def add_hospital(ctx: Context, name: str, where: Where = "", phone: str = "") -> Outcome:
    """Add a hospital that no list has. With no place, it needs a fixed ring."""
    hospital_id = derived_id("hospital", key_of(name))[:10]
    if hospital_id in ctx.op.hospitals:
        raise Refusal(f"{brief(name)} is already listed.")
    parts = [f"{brief(name)} added"]
    point = None
    if where:
        point = ctx.board.places.locate(where)
    else:
        parts.append(ctx.warn(f"to use it, write: set ring 1 @ {brief(name)}", duty=None))
    return ctx.outcome(joined(*parts), HospitalCorrected(Hospital(id=hospital_id, name=name, point=point, phone=phone)))


def _roles(board: Board) -> list[str]:
    return [party.name for party in board.op.policy.incident.parties.values()]


@command("contact {name} @ {phone} [; {role}] [; {resources}]", label="Add a contact", group=GROUP)
def contact(
    ctx: Context,
    name: str,
    phone: str,
    role: Annotated[str, Arg(choices=_roles)] = "",
    resources: Annotated[str, Arg("Can supply")] = "",
) -> Outcome:
    """Add a contact to the directory, or change one. A role such as EMS puts it on the call-down list."""
    old = ctx.op.contacts.get(key_of(name)) or Contact(name=name)
    new = replace(old, phone=phone, role=role or old.role, resources=resources or old.resources)
    return ctx.outcome(joined(new.name, new.role, phone), ContactListed(new))


@command("drop {name}", label="Drop a contact", group=GROUP)
def drop(ctx: Context, name: Annotated[str, Arg("Contact", choices=contact_names)]) -> Outcome:
    """Take a contact out of the directory."""
    found = one_of(name, "contact", lambda listed: listed.name, ctx.op.contacts.values())
    return ctx.outcome(f"{found.name} is out of the directory", ContactListed(found, removed=True))
