"""A call's priority, and the verdict that gives it."""

from enum import StrEnum
from typing import Annotated

from msgspec import Struct

from stormdesk.model.publicity import Public


class Priority(StrEnum):
    """How urgent a call is, in stack order. A call that nobody has ranked may be anything, so it comes first."""

    UNTRIAGED = "untriaged"
    HIGH = "high"
    MEDIUM = "medium"
    LOW = "low"

    @property
    def order(self) -> int:
        """Its place on the stack: the lower, the sooner."""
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

    priority: Annotated[Priority, Public.AS_IS]
    reason: Annotated[str, Public.RANK_REASON]
    call_type: Annotated[str, Public.AS_IS] = ""
