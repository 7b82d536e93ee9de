"""Duties that a new report raises: a threat that the crews do not know of, many victims, or a working fire."""

from collections import defaultdict
from collections.abc import Iterator
from datetime import datetime

from stormdesk.model.calls.call import Call, Note, Status
from stormdesk.model.calls.findings import CallFinding
from stormdesk.model.entry import logical_order
from stormdesk.model.ids import key_of
from stormdesk.model.incidents.facts import Assessed
from stormdesk.model.incidents.incident import Incident
from stormdesk.model.incidents.linked_calls import incident_of
from stormdesk.model.marks.facts import MarkKind
from stormdesk.model.marks.marks import Mark
from stormdesk.model.operation import Operation
from stormdesk.model.phrases import brief, counted, some
from stormdesk.model.policy.policy import DutyPolicy
from stormdesk.rules.dispatch import information, news
from stormdesk.rules.dispatch.call_procedure import CallProcedure
from stormdesk.rules.dispatch.radio import hail, spoken_call_signs
from stormdesk.rules.duties import scopes
from stormdesk.rules.duties.duty import Owed, Urgency, due_after, earliest
from stormdesk.rules.duties.rule import Rule


@Rule(
    "tell-crews",
    about=scopes.CALL,
    title="Tell the crews of a new threat",
    timed_from="it is reported",
    blanks=("listeners", "threat", "information"),
    cases=("ended",),
    label="Told",
    outlasts=True,
    urgency=Urgency.CREW,
)
def _tell_crews(procedure: CallProcedure, policy: DutyPolicy, op: Operation) -> Iterator[Owed]:
    """One message carries every threat that is still untold."""
    alerts = news.alerts(procedure)
    if not alerts:
        return
    if procedure.policy.is_on("supplemental"):
        # That duty broadcasts safety information, so only a threat to life is told twice.
        broadcast = {item.id for item in information.items(procedure) if item.safety}
        alerts = [alert for alert in alerts if alert.to_life or alert.report.id not in broadcast]
    told_at = information.alerted(procedure)
    alerts_by_time_told: dict[datetime | None, list[news.Alert]] = defaultdict(list)
    for alert in alerts:
        alerts_by_time_told[told_at.get(alert.report.id)].append(alert)
    for told, together in alerts_by_time_told.items():
        yield _message_owed(together, told, procedure, policy)


def _message_owed(
    alerts: list[news.Alert], told: datetime | None, procedure: CallProcedure, policy: DutyPolicy
) -> Owed:
    first = alerts[0]
    since = first.report.entry.at
    if first.crews:
        since = max(since, first.crews[0].since)
    listeners, hailing = _listeners_and_hail(alerts, procedure)
    reports = tuple(alert.report.id for alert in alerts)
    call = procedure.call
    is_anybody_out = call.open and (call.working or call.covered)
    return Owed(
        since,
        due_after(since, policy),
        met=told,
        lapsed=_joined_at(call),
        details={
            "listeners": listeners,
            "hail": hailing,
            "threat": brief(alerts[-1].report.text),
            "information": information.in_sentences(alert.report.text for alert in alerts),
        },
        case=None if call.open else policy.cases.get("ended"),
        # A crew that has left is in no danger, so a life threat with no unit goes first.
        urgency=None if is_anybody_out else Urgency.OTHER,
        # The key names the latest report, so that dismissing this duty does not dismiss a later report too.
        part=reports[-1],
        covers=reports,
    )


def _listeners_and_hail(alerts: list[news.Alert], procedure: CallProcedure) -> tuple[str, str]:
    """Who is to be told, as the Due list names them and as they are called on the air."""
    policy = procedure.policy
    units = [assignment.unit for assignment in procedure.call.working]
    if not units:
        units = list(dict.fromkeys(crew.unit for alert in alerts for crew in alert.crews))
    if not units:
        return policy.radio.dispatch, policy.radio.dispatch
    if procedure.command_since and len(units) > 1:
        return "command", hail(procedure.command_name, policy)
    return some(units, 3), hail(spoken_call_signs(units, procedure.op), policy)


def _joined_at(call: Call) -> datetime | None:
    """When a repeat was joined to another call, which then took over its duties."""
    return call.ended if call.status is Status.REPEAT else None


@Rule(
    "assess",
    about=scopes.CALL,
    title="Assess a call with many victims as an incident",
    timed_from="they are reported",
    blanks=("reported",),
    command="escalate",
    label="Assess",
    asks=True,
    outlasts=True,
    urgency=Urgency.WAITING,
)
def _assess(procedure: CallProcedure, policy: DutyPolicy, op: Operation) -> Iterator[Owed]:
    report = _report_of_most_victims(procedure)
    if report is None:
        return
    since = report.entry.at
    owed = Owed(since, due_after(since, policy), lapsed=_joined_at(procedure.call), part=report.id)
    victims = report.account.victims
    if victims:
        owed.details = {"reported": counted(victims, "victim")}
        owed.values = {"victims": str(victims)}
    else:
        owed.details = {"reported": "many victims"}

    incidents = [incident for incident in op.incidents.values() if _is_incident_of(incident, procedure.call, op)]
    assessed = earliest(*(at for incident in incidents for at in _assessments_answering(report, incident, op)))
    if assessed:
        owed.met = max(assessed, since)
    running = next((incident for incident in incidents if not incident.stood_down), None)
    if running:
        owed.command = "victims"
        owed.values["incident"] = running.label
    yield owed


def _report_of_most_victims(procedure: CallProcedure) -> news.CallNews | None:
    """None unless some report has many."""
    if procedure.came_finished:
        return None
    if CallFinding.MANY_VICTIMS not in procedure.account.findings and not procedure.marks.last(*news.FROM_COMMAND):
        return None
    reports = [report for report in news.reports(procedure) if CallFinding.MANY_VICTIMS in report.account.findings]
    return max(reports, key=lambda report: report.account.victims, default=None)


def _assessments_answering(report: news.CallNews, incident: Incident, op: Operation) -> Iterator[datetime]:
    """An assessment answers every count made before it, and any later count that it already allows for."""
    for entry in op.about(("incident", incident.id)):
        if isinstance(entry.fact, Assessed):
            allows_for_it = entry.fact.major and entry.fact.victims >= report.account.victims
            if allows_for_it or logical_order(entry) > logical_order(report.entry):
                yield entry.at


def _is_incident_of(incident: Incident, call: Call, op: Operation) -> bool:
    """Whether it is the call's own, or was opened afterward with the same nature and no place."""
    has_place = incident.place or incident.point or incident.call
    if not has_place and incident.opened >= call.since and key_of(incident.nature) == key_of(call.nature):
        return True
    return incident is incident_of(call, op)


@Rule(
    "working",
    about=scopes.CALL,
    title="Make a call that is reported as working a working incident",
    timed_from="it is reported",
    blanks=("why",),
    command="working",
    label="Upgrade",
)
def _working(procedure: CallProcedure, policy: DutyPolicy, op: Operation) -> Iterator[Owed]:
    """Words such as "working fire" only prompt an upgrade, since that is a person's decision."""
    reports: list[Note | Mark] = list(procedure.notes)
    if procedure.marks:
        reports += procedure.marks.of(*news.FROM_COMMAND, MarkKind.INFO, MarkKind.MILESTONE)
    of_working = [report for report in reports if news.says_working(report.text, procedure.policy)]
    if not of_working:
        return
    first = min(of_working, key=lambda report: report.at)
    upgraded = earliest(*(alarm.at for alarm in procedure.alarms))
    if (upgraded and upgraded < first.at) or procedure.came_finished:
        return
    why = brief(first.text)
    controlled = procedure.controlled
    yield Owed(
        first.at,
        due_after(first.at, policy),
        met=upgraded,
        lapsed=controlled.at if controlled else None,
        details={"why": why},
        values={"reason": why},
    )
