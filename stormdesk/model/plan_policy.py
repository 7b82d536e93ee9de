"""The hospital rings and the distribution plan, as policy."""

from msgspec import Struct


class RingPolicy(Struct, frozen=True, kw_only=True):
    """How rings are drawn."""


class PlanPolicy(Struct, frozen=True, kw_only=True):
    """Default capacities and the plan's preferences."""
