"""A hospital that was typed where the vehicle or the reason goes. Ignored, it would put a patient at the wrong one."""

import re
from typing import NamedTuple

from stormdesk.commands.context import Context
from stormdesk.commands.incidents.lookups import find_hospital, ringed_hospitals
from stormdesk.commands.reading.names import fitting
from stormdesk.model.errors import Refusal
from stormdesk.model.region.hospital import Hospital

_LEADING = re.compile(r"^(?:to|at)\s+", re.IGNORECASE)
_AFTER_A_VEHICLE = re.compile(r"\s*[;,]\s*|\s+(?=(?:to|at)\s)|(?<=\d)\s+", re.IGNORECASE)
_BOUND_FOR = re.compile(
    r"(?P<vehicle>.*?)[\s,]*\b(?:(?:is\s+)?(?:going|head(?:ed|ing)|en\s?route|transporting|bound|leaving)\s+(?:to|for)|(?<=\d\s)to)"
    r"\s+(?P<hospital>\S.*)",
    re.IGNORECASE,
)
_LONGEST = 200
# By themselves these are a vehicle or a reason, though some hospital has them in its name.
_NO_NAMES = frozenset(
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


class Sending(NamedTuple):
    """The parts of a line, each in its place."""

    hospital: Hospital | None
    vehicle: str
    reason: str = ""


def sorted_out(ctx: Context, hospital: Hospital | None, vehicle: str, reason: str = "") -> Sending:
    if "@" in vehicle:
        vehicle, _, words = (each.strip() for each in vehicle.partition("@"))
        hospital = _only_one(hospital, find_hospital(words, ctx.board))
    elif hospital is None:
        vehicle, hospital = _vehicle_and_hospital(ctx, vehicle)
    if hospital is None and "@" in reason:
        reason, _, words = (each.strip() for each in reason.partition("@"))
        hospital = find_hospital(words, ctx.board)
    elif hospital is None:
        first, _, rest = reason.partition(";")
        hospital = _hospital_in(ctx, first)
        if hospital:
            reason = rest.strip()
    if hospital and not vehicle and ctx.op.unit_named(reason):
        vehicle, reason = reason, ""
    return Sending(hospital, vehicle, reason)


def _only_one(first: Hospital | None, second: Hospital) -> Hospital:
    if first and first.id != second.id:
        raise Refusal(f"That names both {first.label} and {second.label}. Say which.")
    return second


def _vehicle_and_hospital(ctx: Context, text: str) -> tuple[str, Hospital | None]:
    if not text or len(text) > _LONGEST or ctx.op.unit_named(text):
        return text, None
    if bound := _BOUND_FOR.fullmatch(text):  # these words can only be a destination, so an unknown one is refused
        return bound["vehicle"], find_hospital(bound["hospital"], ctx.board)
    for end, start in [(0, 0), *(each.span() for each in _AFTER_A_VEHICLE.finditer(text))]:
        if hospital := _hospital_in(ctx, text[start:]):
            return text[:end], hospital
    return text, None


def _hospital_in(ctx: Context, text: str) -> Hospital | None:
    """With no @ to say so, the first word must be a whole word of its name. Words that fit several are refused."""
    text = _LEADING.sub("", text.strip())
    words = re.findall(r"\w+", text.casefold())
    if not words or _NO_NAMES.issuperset(words) or words[0].isdecimal():
        return None
    for each in fitting(text, ringed_hospitals(ctx.board) or ctx.op.hospitals.values(), lambda site: site.label):
        if len(words) > 1 or words[0] in re.findall(r"\w+", each.label.casefold()):
            return find_hospital(text, ctx.board)
    return None
