"""The triage part of a policy: call types and the words that mean them."""

from msgspec import Struct

from stormdesk.model.priority import Priority


class CallType(Struct, frozen=True, kw_only=True):
    priority: Priority
    units: tuple[str, ...] = ()  # unit types that suit it, best first
    utility: str = ""  # the utility whose list it belongs on


class TriagePolicy(Struct, frozen=True, kw_only=True):
    types: dict[str, CallType] = {}
    cad_priorities: dict[str, Priority] = {}
