"""Finding a hospital that was typed where the vehicle or the reason goes.

If it were ignored, the patient would be recorded at the wrong hospital.
"""

import re

from stormdesk.commands.context import Context
from stormdesk.commands.incidents.lookups import find_hospital, ringed_hospitals
from stormdesk.commands.reading.names import fitting
from stormdesk.model.errors import Refusal
from stormdesk.model.region.hospital import Hospital

_LEADING_TO = r"(?i)^(?:to|at)\s+"
_END_OF_A_VEHICLE = r"(?i)\s*[;,]\s*|\s+(?=(?:to|at)\s)|(?<=\d)\s+"
_BOUND_FOR = (
    r"(?i)(?P<vehicle>.*?)[\s,]*\b"
    r"(?:(?:is\s+)?(?:going|head(?:ed|ing)|en\s?route|transporting|bound|leaving)\s+(?:to|for)|(?<=\d\s)to)"
    r"\s+(?P<hospital>\S.*)"
)
_LONGEST_TEXT = 200
# By themselves these are a vehicle or a reason, though some hospital has them in its name.
_NOT_NAMES = frozenset(
    [
        "air",
        "ambulance",
        "burn",
        "burns",
        "care",
        "child",
        "children",
        "county",
        "ems",
        "fire",
        "hospital",
        "life",
        "medic",
        "medical",
        "police",
        "trauma",
        "van",
    ]
)


def split_hospital_from_vehicle(ctx: Context, hospital: Hospital | None, vehicle: str) -> tuple[Hospital | None, str]:
    """The hospital and the vehicle, once any hospital has been taken out of the vehicle's text."""
    if "@" in vehicle:
        vehicle, _, words = vehicle.partition("@")
        named = find_hospital(words.strip(), ctx.board)
        if hospital and hospital.id != named.id:
            raise Refusal(f"That names both {hospital.title} and {named.title}. Say which.")
        return named, vehicle.strip()
    if hospital or not vehicle or len(vehicle) > _LONGEST_TEXT or ctx.op.unit_named(vehicle):
        return hospital, vehicle

    bound = re.fullmatch(_BOUND_FOR, vehicle)
    if bound:  # these words can only be a destination, so an unknown one is refused
        return find_hospital(bound["hospital"], ctx.board), bound["vehicle"]
    hospital = _hospital_in(ctx, vehicle)
    if hospital:
        return hospital, ""
    for gap in re.finditer(_END_OF_A_VEHICLE, vehicle):
        hospital = _hospital_in(ctx, vehicle[gap.end() :])
        if hospital:
            return hospital, vehicle[: gap.start()]
    return None, vehicle


def untangle(ctx: Context, hospital: Hospital | None, vehicle: str, reason: str) -> tuple[Hospital | None, str, str]:
    """The hospital, the vehicle and the reason, each in its own place."""
    hospital, vehicle = split_hospital_from_vehicle(ctx, hospital, vehicle)
    if hospital is None:
        hospital, reason = _split_hospital_from_reason(ctx, reason)
    if hospital and not vehicle and ctx.op.unit_named(reason):
        return hospital, reason, ""  # the hospital had pushed the vehicle into the reason's place
    return hospital, vehicle, reason


def _split_hospital_from_reason(ctx: Context, reason: str) -> tuple[Hospital | None, str]:
    if "@" in reason:
        reason, _, words = reason.partition("@")
        return find_hospital(words.strip(), ctx.board), reason.strip()
    first_part, _, rest = reason.partition(";")
    hospital = _hospital_in(ctx, first_part)
    if hospital:
        return hospital, rest.strip()
    return None, reason


def _hospital_in(ctx: Context, text: str) -> Hospital | None:
    """With no @ to say so, a single word must be a whole word of its name. Words that fit several are refused."""
    text = re.sub(_LEADING_TO, "", text.strip())
    words = re.findall(r"\w+", text.casefold())
    if not words or _NOT_NAMES.issuperset(words) or words[0].isdecimal():
        return None
    candidates = ringed_hospitals(ctx.board) or ctx.op.hospitals.values()
    for hospital in fitting(text, candidates, lambda candidate: candidate.label):
        if len(words) > 1 or words[0] in re.findall(r"\w+", hospital.label.casefold()):
            return find_hospital(text, ctx.board)
    return None
