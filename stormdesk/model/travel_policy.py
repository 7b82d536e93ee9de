"""The travel part of a policy."""

from msgspec import Struct


class TravelPolicy(Struct, frozen=True, kw_only=True):
    """Speeds and the like."""
