"""Which tornado and flash flood warnings a crew has been under, and from when."""

from collections.abc import Iterator
from datetime import datetime

from msgspec import Struct

from stormdesk.model.operation import Operation
from stormdesk.model.region.outlines import meets
from stormdesk.model.units.unit import Unit
from stormdesk.model.weather.alerts import Alert, Message
from stormdesk.model.weather.facts import FOR_CREWS, AlertIssued
from stormdesk.rules.weather.outings import Outing, outings_of


class Exposure(Struct, frozen=True):
    """The moment at which a crew came under a message."""

    since: datetime
    message: Message
    outing: Outing

    @property
    def assumed(self) -> bool:
        """Whether the crew is only taken to be inside the outline, because its place is not known."""
        return self.outing.place is None and bool(self.message.said.outlines)


def exposures_of(unit: Unit, alerts: tuple[Alert, ...], op: Operation) -> Iterator[tuple[Alert, list[Exposure]]]:
    """Each of these that has been over the crew, with each time that one of its messages was, earliest first."""
    start = min(message.since for alert in alerts for message in alert.messages)
    outings = outings_of(unit, op, start, end=max(alert.until for alert in alerts))
    if not outings:
        return
    for alert in alerts:
        exposures: list[Exposure] = []
        for message in alert.messages:
            if message.said.event in FOR_CREWS and not message.came_late:
                exposures += _exposures_to(message, outings, op)
        if exposures:
            yield alert, sorted(exposures, key=lambda exposure: exposure.since)


def _exposures_to(message: Message, outings: list[Outing], op: Operation) -> Iterator[Exposure]:
    earlier = [outing for outing in outings if outing.until and outing.until <= message.since]
    for outing in outings:
        since = max(outing.since, message.since)
        if since >= message.until:
            continue
        if outing.until and outing.until <= message.since:
            is_recent = outing.until == message.since or outing in earlier[-2:]  # a drive and its stay
            if not (is_recent and _ended_after(outing, message, op)):
                continue
        if _is_under(outing, message.said):
            yield Exposure(since, message, outing)


def _ended_after(outing: Outing, message: Message, op: Operation) -> bool:
    """Whether the warning had been seen when the outing ended, though by the clocks that was no later."""
    sort, name = outing.about
    entries = op.entries_of(name) if sort == "call" else op.about(outing.about)
    for entry in entries:
        was_not_back_dated = entry.live or entry.at == message.since
        if entry.at == outing.until and was_not_back_dated and op.ledger.causes.saw(entry, message.entry):
            return True
    return False


def _is_under(outing: Outing, said: AlertIssued) -> bool:
    """A crew whose place is not known is taken to be under any warning that touches the district."""
    if not said.outlines or (outing.place is None and not said.nearby):
        return True
    if outing.place is None:
        lines = [(origin, origin) for origin in outing.origins]
    else:
        lines = [(origin, outing.place) for origin in (outing.place, *outing.origins)]
    return any(meets(outline, start, end) for outline in said.outlines for start, end in lines)
