"""Units that CAD has on calls which the feed's filter keeps off the board."""

from collections.abc import Iterable, Iterator
from functools import cache

from stormdesk.model.entry import logical_order
from stormdesk.model.operation import Operation
from stormdesk.model.records import CallRecord, ResponseRecord
from stormdesk.model.units.facts import UnitElsewhere
from stormdesk.model.units.unit import UnitStatus


def last_said(op: Operation) -> dict[str, UnitElsewhere]:
    """By unit, the hidden call that a feed last had it on, even if a person has since said that it is back."""
    said = {}
    for key in op.units:
        entries = [entry for entry in op.about(("unit", key)) if isinstance(entry.fact, UnitElsewhere)]
        fact = max(entries, key=logical_order).fact if entries else None
        if isinstance(fact, UnitElsewhere) and fact.call:
            said[key] = fact
    return said


def changes(op: Operation, hidden: Iterable[CallRecord], may_free: bool) -> Iterator[UnitElsewhere]:
    """Without `may_free`, rows may be missing, so a unit that is on none of these is left as it was."""
    before, now = last_said(op), _on_calls(op, hidden)
    for key, fact in now.items():
        if fact != before.get(key):
            yield fact
    if may_free:
        yield from (UnitElsewhere(fact.unit) for key, fact in before.items() if key not in now)


def _on_calls(op: Operation, hidden: Iterable[CallRecord]) -> dict[str, UnitElsewhere]:
    """A unit that CAD lists on several calls is at the newest."""
    named = cache(op.unit_named)
    found = {}
    for record in sorted(hidden, key=lambda record: (record.received, record.id)):
        for response in () if record.closed else record.responses:
            unit = named(response.unit) if response.unit and not response.cleared else None
            if unit:
                where = record.address or record.place
                found[unit.key] = UnitElsewhere(unit.name, record.id, _stage(response), record.nature, where)
    return found


def _stage(response: ResponseRecord) -> str:
    if response.onscene:
        return UnitStatus.ONSCENE.value
    return UnitStatus.ENROUTE.value if response.enroute else UnitStatus.DISPATCHED.value
