"""Calls' and units' duties as plain data, for a snapshot."""

from collections.abc import Iterable, Iterator
from operator import attrgetter
from typing import Any

from msgspec import Struct, defstruct
from msgspec.structs import asdict

from stormdesk.model.operation import Operation
from stormdesk.model.policy.policy import Policy
from stormdesk.model.watch import SavedReads
from stormdesk.rules.duties.duty import Blanks, Duty, Worder

SAVED_SORTS = ("call", "unit")  # the others are few, or follow the clock
# A duty without its two references to the policy. It is made from `Duty`, so that it cannot lack a new field.
_FIELDS = {name: kind for name, kind in Duty.__annotations__.items() if name not in ("policy", "blanks")}
_PlainDuty: Any = defstruct("_PlainDuty", list(_FIELDS.items()), array_like=True, gc=False)
_plain_values = attrgetter(*_FIELDS)


class SavedDuties(Struct, frozen=True):
    """The duties of every call and unit, and what was read to find them."""

    duties: list[tuple[int, _PlainDuty]]  # each with the place of its policy in `_policies`
    reads: SavedReads


def save(duties: Iterable[Duty], reads: SavedReads, op: Operation) -> SavedDuties:
    policies = _policies(op)
    plain = [(policies.index(duty.blanks.policy), _PlainDuty(*_plain_values(duty))) for duty in duties]
    return SavedDuties(plain, reads)


def restore(saved: SavedDuties, op: Operation, worder: Worder) -> Iterator[Duty]:
    policies = _policies(op)
    for place, plain in saved.duties:
        policy = policies[place]
        yield Duty(**asdict(plain), policy=policy.duties[plain.kind], blanks=Blanks(worder, plain.about, policy))


def _policies(op: Operation) -> list[Policy]:
    return [op.policy, *(policy for _, policy in op.setup.policy_periods)]
