"""The one priority table."""

from enum import StrEnum

from msgspec import Struct


class Priority(StrEnum):
    """In stack order. What nobody has ranked may be anything, so it comes first."""

    UNTRIAGED = "untriaged"
    HIGH = "high"
    MEDIUM = "medium"
    LOW = "low"

    @property
    def order(self) -> int:
        return _ORDER[self]

    @property
    def label(self) -> str:
        return self.capitalize()

    def outranks(self, other: "Priority") -> bool:
        """Whether this is a known, greater threat than `other`. Only High is sure to exceed an unranked call."""
        if Priority.UNTRIAGED in (self, other):
            return self is Priority.HIGH
        return self.order < other.order


_ORDER = {priority: place for place, priority in enumerate(Priority)}


class Verdict(Struct, frozen=True, omit_defaults=True, gc=False):
    """A priority, why it was given, and the policy's call type that the words matched."""

    priority: Priority
    reason: str
    call_type: str = ""
