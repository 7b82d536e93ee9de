"""The duty to warn a crew that is out under a tornado or flash flood warning."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

from stormdesk.model.operation import Operation
from stormdesk.model.policy.policy import DutyPolicy
from stormdesk.model.times import clock_text
from stormdesk.model.units.unit import Unit
from stormdesk.model.weather.alerts import Alert
from stormdesk.model.weather.facts import FLASH_FLOOD, FOR_CREWS
from stormdesk.rules.duties import scopes
from stormdesk.rules.duties.duty import Owed, Urgency, done_at, due_after, earliest
from stormdesk.rules.duties.rule import Rule

if TYPE_CHECKING:
    from stormdesk.rules.weather.exposure import Exposure

WARN_CREW = "warn-crew"


@Rule(
    WARN_CREW,
    about=scopes.CREW,
    title="Warn a crew that is under a tornado or flash flood warning",
    timed_from="it comes under the warning",
    measure="switch",
    blanks=("warning", "until", "doubt", "number"),
    cases=("flood",),
    wall_title="Warn crews",
    label="Crew warned",
    urgency=Urgency.CREW,
)
def _warn_crew(crew: scopes.Crew, policy: DutyPolicy, op: Operation) -> Iterator[Owed]:
    """One for each warning, however often it is updated, and one more if it becomes an emergency over the crew."""
    unit = crew.unit
    weather = op.weather
    alerts = weather.for_crews if crew.with_past else weather.recent_for_crews
    if not (alerts and unit.ours):
        return
    from stormdesk.rules.weather.exposure import exposures_of  # Most launches have no warning.

    for alert, exposures in exposures_of(unit, alerts, op):
        for event in FOR_CREWS:
            of_event = [exposure for exposure in exposures if exposure.message.said.event == event]
            emergency = next((exposure for exposure in of_event if exposure.message.said.emergency), None)
            if emergency:
                yield _owed(unit, alert, emergency, policy, op)
            if of_event and of_event[0] is not emergency:
                owed = _owed(unit, alert, of_event[0], policy, op)
                if emergency and not owed.met:
                    owed.lapsed = emergency.since
                if owed.lapsed != owed.raised:
                    yield owed


def _owed(unit: Unit, alert: Alert, exposure: "Exposure", policy: DutyPolicy, op: Operation) -> Owed:
    """Any message of the warning meets it, since another station may have heard a different one first."""
    said = exposure.message.said
    alike = [each for each in alert.messages if each.said.event == said.event and each.said.title == said.title]
    told = earliest(*(done_at(unit.marks, WARN_CREW, each.said.alert) for each in alike))
    last = alert.last.said
    until = ""
    if not last.end_assumed:
        until = clock_text(last.ends, op.zone, exposure.since)
    details = {
        "warning": said.title.upper(),
        "until": until,
        "doubt": "its place is not known" if exposure.assumed else "",
        "number": exposure.outing.number,
    }
    owed = Owed(exposure.since, due_after(exposure.since, policy), details=details, expires=alert.until)
    owed.met = told and max(told, exposure.since)
    owed.part = said.alert
    owed.covers = (said.alert,)
    owed.group = said.title
    if said.event == FLASH_FLOOD:
        owed.case = policy.cases.get("flood")
    return owed
