"""What a report can show beyond a call's rank: a threat that the crews do not know of, many victims, a working fire."""

from collections import defaultdict
from collections.abc import Iterator
from datetime import datetime

from stormdesk.model.calls.call import Note, Status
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
from stormdesk.rules.dispatch.cad_share import came_finished
from stormdesk.rules.dispatch.call_procedure import CallProcedure
from stormdesk.rules.dispatch.radio import hail, signs
from stormdesk.rules.duties.duty import Owed, Rule, Urgency, after, earliest


def _tell_crews(scene: CallProcedure, policy: DutyPolicy, op: Operation) -> Iterator[Owed]:
    """One message carries all that is still untold."""
    alerts = news.alerts(scene)
    if not alerts:
        return
    if scene.policy.is_on(information.RULE):
        broadcast = {item.id for item in information.items(scene) if item.safety}
        alerts = [each for each in alerts if each.to_life or each.report.id not in broadcast]
    told = information.alerted(scene)
    messages: dict[datetime | None, list[news.Alert]] = defaultdict(list)
    for alert in alerts:
        messages[told.get(alert.report.id)].append(alert)
    for met, together in messages.items():
        yield _message(together, scene, policy)._replace(met=met, lapsed=_joined(scene))


def _message(alerts: list[news.Alert], scene: CallProcedure, policy: DutyPolicy) -> Owed:
    first = alerts[0]
    since = max([first.report.entry.at, *(each.since for each in first.crews[:1])])
    crews = list(dict.fromkeys(each.unit for alert in alerts for each in alert.crews))
    crews = [each.unit for each in scene.call.working] or crews
    if not crews:
        listeners = called = scene.policy.radio.dispatch
    elif scene.command_since and len(crews) > 1:
        listeners, called = "command", scene.command_name
    else:
        listeners, called = some(crews, 3), signs(crews, scene.op)
    details = {
        "listeners": listeners,
        "hail": hail(called, scene.policy) if crews else called,
        "threat": brief(alerts[-1].report.text),
        "information": information.in_sentences(alert.report.text for alert in alerts),
    }
    covers = tuple(alert.report.id for alert in alerts)
    case = None if scene.call.open else policy.cases.get("ended")
    # Named for the latest report, so that dismissing it does not also dismiss one that comes later.
    return Owed(since, after(since, policy), None, tuple(details.items()), part=covers[-1], case=case, covers=covers)


def _joined(scene: CallProcedure) -> datetime | None:
    """A repeat's duties pass to the call that it was joined to."""
    return scene.call.ended if scene.call.status is Status.REPEAT else None


def _assess(scene: CallProcedure, policy: DutyPolicy, op: Operation) -> Iterator[Owed]:
    """An assessment answers every count made before it, and any later one that it already allows for."""
    if came_finished(scene.call, op):
        return
    if CallFinding.MANY_VICTIMS not in scene.account.findings and not scene.marks.last(*news.FROM_COMMAND):
        return
    counts = [each for each in news.reports(scene) if CallFinding.MANY_VICTIMS in each.account.findings]
    if not counts:
        return
    report = max(counts, key=lambda each: each.account.victims)
    since, victims = report.entry.at, report.account.victims
    incidents = [each for each in op.incidents.values() if _is_about(each, scene)]
    met = earliest(*(at for each in incidents for at in _assessments(each, report, op)))
    values = {"victims": str(victims)} if victims else {}
    details = (("reported", counted(victims, "victim") if victims else "many victims"),)
    owed = Owed(since, after(since, policy), met and max(met, since), details, part=report.id, lapsed=_joined(scene))
    running = next((each for each in incidents if not each.stood_down), None)
    if running:
        yield owed._replace(command="victims", values=values | {"incident": running.label})
    else:
        yield owed._replace(values=values)


def _assessments(incident: Incident, report: news.CallNews, op: Operation) -> Iterator[datetime]:
    for entry in op.about(("incident", incident.id)):
        if isinstance(fact := entry.fact, Assessed):
            allows_for_it = fact.major and fact.victims >= report.account.victims
            if allows_for_it or logical_order(entry) > logical_order(report.entry):
                yield entry.at


def _is_about(incident: Incident, scene: CallProcedure) -> bool:
    """It is the call's own, or was opened afterward by the same name and given no place."""
    call = scene.call
    unplaced = not (incident.place or incident.point or incident.call)
    if unplaced and incident.opened >= call.since and key_of(incident.nature) == key_of(call.nature):
        return True
    return incident is incident_of(call, scene.op)


def _working(scene: CallProcedure, policy: DutyPolicy, op: Operation) -> Iterator[Owed]:
    """The words are only a prompt, since an upgrade is a person's decision."""
    said: list[Note | Mark] = [*scene.notes, *scene.marks.of(*news.FROM_COMMAND, MarkKind.INFO, MarkKind.MILESTONE)]
    reports = [each for each in said if news.says_working(each.text, scene.policy)]
    if not reports:
        return
    first = min(reports, key=lambda each: each.at)
    upgraded = earliest(*(alarm.at for alarm in scene.alarms))
    if not (upgraded and upgraded < first.at) and not came_finished(scene.call, op):
        why, controlled = brief(first.text), scene.controlled
        owed = Owed(first.at, after(first.at, policy), upgraded, (("why", why),), values={"reason": why})
        yield owed._replace(lapsed=controlled.at if controlled else None)


RULES = (
    Rule(
        information.ALERT_RULE,
        _tell_crews,
        blanks=("listeners", "threat", "information"),
        label="Told",
        cases=("ended",),
        outlasts=True,
        urgency=Urgency.CREW,
    ),
    Rule(
        "assess",
        _assess,
        "escalate",
        ("reported",),
        asks=True,
        label="Assess",
        outlasts=True,
        urgency=Urgency.WAITING,
    ),
    Rule("working", _working, "working", ("why",), label="Upgrade"),
)
