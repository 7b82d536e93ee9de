"""Following the units that CAD has on hidden calls, which are those that the feed's filter keeps off the board."""

from collections.abc import Iterable, Iterator
from functools import cache

from msgspec.structs import replace

from stormdesk.model.entry import logical_order
from stormdesk.model.operation import Operation
from stormdesk.model.records import CallRecord, ResponseRecord
from stormdesk.model.units.facts import UnitElsewhere
from stormdesk.model.units.unit import UnitStatus


def last_reported_elsewhere(op: Operation) -> dict[str, UnitElsewhere]:
    """By unit, the hidden call that a feed last had it on, even if a person has since said that it is back."""
    reported = {}
    for key in op.units:
        entries = [entry for entry in op.about(("unit", key)) if isinstance(entry.fact, UnitElsewhere)]
        if not entries:
            continue
        latest = max(entries, key=logical_order).fact
        if isinstance(latest, UnitElsewhere) and latest.call:
            reported[key] = latest
    return reported


def elsewhere_changes(
    op: Operation, hidden: Iterable[CallRecord], feed: str, *, may_free: bool
) -> Iterator[UnitElsewhere]:
    """Without `may_free`, rows may be missing, so a unit that is on none of these calls is left as it was.

    A feed frees only the units that it, and not another feed, had on a call.
    """
    before = last_reported_elsewhere(op)
    now = _units_on(hidden, op)
    for key, fact in now.items():
        if key not in before or fact != replace(before[key], feed=""):
            yield replace(fact, feed=feed)
    if may_free:
        left = (fact for key, fact in before.items() if key not in now)
        yield from (UnitElsewhere(fact.unit, feed=feed) for fact in left if fact.feed in ("", feed))


def _units_on(hidden: Iterable[CallRecord], op: Operation) -> dict[str, UnitElsewhere]:
    """The board's units that are on these calls. One that CAD lists on several calls is at the newest."""
    unit_named = cache(op.unit_named)
    open_calls = (record for record in hidden if not record.is_over)
    found = {}
    for record in sorted(open_calls, key=lambda record: (record.received, record.id)):
        for response in record.responses:
            if not response.unit or response.is_over:
                continue
            unit = unit_named(response.unit)
            if unit:
                where = record.address or record.place
                found[unit.key] = UnitElsewhere(unit.name, record.id, _status(response).value, record.nature, where)
    return found


def _status(response: ResponseRecord) -> UnitStatus:
    if response.onscene or response.status == UnitStatus.ONSCENE:
        return UnitStatus.ONSCENE
    if response.enroute or response.status == UnitStatus.ENROUTE:
        return UnitStatus.ENROUTE
    return UnitStatus.DISPATCHED
