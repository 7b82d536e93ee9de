"""What the report's summary says of the casualty incidents, in words that a town board can read."""

from collections import Counter
from collections.abc import Iterator
from datetime import timedelta

from stormdesk.model.incidents.inbound_tags import INBOUND
from stormdesk.model.people.facts import DEAD, INJURED, MISSING, TRAPPED
from stormdesk.model.phrases import brief, clause, counted, some
from stormdesk.model.policy.vehicles import BUS
from stormdesk.model.region.facts import Door
from stormdesk.model.region.hospital import Category
from stormdesk.rules.people.status import responder_status
from stormdesk.rules.review.compliance import DONE, DutyResult
from stormdesk.rules.review.figures import NightFigures
from stormdesk.rules.review.finding import length_text, was_or_were
from stormdesk.rules.review.incidents.account import IncidentAccount, people
from stormdesk.rules.review.incidents.obstacles import ROAD
from stormdesk.rules.review.incidents.requests import is_filled
from stormdesk.rules.review.incidents.scene import dropped_from_the_count, was_moved, worsened_at_the_scene
from stormdesk.rules.review.incidents.telling import Heard
from stormdesk.rules.review.incidents.transport import was_flown
from stormdesk.rules.review.wording import listed, were, when

_MOST_TOLD_IN_FULL = 2  # With more incidents than this, each gets one paragraph, so that the summary stays short.
_PLAINLY = {
    Category.IMMEDIATE: "critical (Immediate)",
    Category.DELAYED: "serious (Delayed)",
    Category.MINOR: "with minor injuries",
    Category.EXPECTANT: "not expected to live",
    Category.DECEASED: "dead",
}
_HARM = {DEAD: "killed", INJURED: "hurt"}
_UNTOLD = {
    (Heard.ONLY_SENT, Heard.ONLY_TRIED): "no answer from",
    (Heard.NOT_SENT,): "that a message did not get to",
    (Heard.NEVER_CALLED,): "no call to",
}
_OBSTACLES = {
    Door.DIVERSION: ("hospital", "turning ambulances away (on diversion)"),
    Door.CLOSED: ("hospital", "closed"),
    ROAD: ("road", "closed"),
}


def incident_paragraphs(figures: NightFigures) -> list[str]:
    """They open the report, since people were hurt."""
    accounts = figures.night.incidents
    paragraphs = []
    for account in accounts:
        told = [_what_happened(account, figures), _moving(account, figures)]
        if len(accounts) > _MOST_TOLD_IN_FULL:
            paragraphs.append(" ".join(sentence for sentences in told for sentence in sentences))
        else:
            paragraphs += map(" ".join, [*told, _help(account, figures)])
    paragraphs.append(" ".join(_hospitals(figures)))
    return [paragraph for paragraph in paragraphs if paragraph]


def _what_happened(account: IncidentAccount, figures: NightFigures) -> Iterator[str]:
    incident = account.incident
    kind = "An incident"
    if incident.major_since:
        kind = "A multiple-victim incident"
    what = account.nature + clause(" at ", account.nameless(incident.place))
    yield f"{kind} ({incident.label}) began at {when(incident.opened, figures)}{clause(': ', what.strip())}."

    counts = [f"{found.total:,} {_PLAINLY[category]}" for category, found in account.clearings.items()]
    if not counts:
        yield f"The estimate was {counted(incident.victims, 'victim')}. No triage is recorded."
    else:
        yield f"{were(incident.counted, 'patient')} counted: {listed(counts)}."
        yield from _among_them(account)
        if incident.untriaged:
            yield f"Of the {incident.victims:,} victims estimated, {were(incident.untriaged)} not triaged on record."
        elif account.sizes and account.sizes[0].estimate != incident.counted:
            yield f"The first estimate was {account.sizes[0].estimate:,}."
    for state, figure in responder_status(incident).items():
        if state in _HARM and figure.now:
            yield f"{were(figure.now, 'responder')} {_HARM[state]}."
    yield from _unreached(account, figures)


def _among_them(account: IncidentAccount) -> Iterator[str]:
    parts = []
    children = account.children.total
    if children:
        parts.append("1 was a child" if children == 1 else f"{children:,} were children")
    if account.burns.total:
        parts.append(f"{account.burns.total:,} had major burns")
    if parts:
        yield f"Of these, {listed(parts)}."


def _unreached(account: IncidentAccount, figures: NightFigures) -> Iterator[str]:
    unreached = account.incident.unreached
    for state, reached, verb in ((TRAPPED, unreached.freed, "freed"), (MISSING, unreached.found, "found")):
        ever = account.ever(state)
        if not ever:
            continue
        start = f"{people(ever)} {was_or_were(ever)} reported {state}"
        last = account.last_reached(state)
        if last and reached >= ever:
            yield f"{start}; {'all were' if ever > 1 else 'they were'} {verb} by {when(last, figures)}."
        else:
            yield f"{start}, and the record shows {reached:,} {verb}."


def _moving(account: IncidentAccount, figures: NightFigures) -> Iterator[str]:
    incident = account.incident
    if account.left_behind and not incident.stood_down:
        yield f"The record ends with {listed(account.left_behind)}."
    yield from _immediate(account, figures)

    moved = [patient for patient in incident.patients.values() if was_moved(patient)]
    if moved:
        hospitals = counted(len({patient.hospital for patient in moved}), "hospital")
        yield f"{were(len(moved), 'patient')} sent to {hospitals}{_trips(account)}."
    released = sum(found.released for found in account.clearings.values())
    if released:
        yield f"{were(released, 'patient')} released at the scene."
    on_the_road = sum(patient.status == "en route" for patient in moved)
    if on_the_road:
        yield f"The arrival of {counted(on_the_road, 'patient')} is not recorded."
    if incident.stood_down:
        lasted = length_text(max(incident.stood_down - incident.opened, timedelta()))
        left = clause(", and the record still shows ", listed(account.left_behind) if account.left_behind else "")
        yield f"The incident was stood down at {when(incident.stood_down, figures)}, after {lasted}{left}."


def _immediate(account: IncidentAccount, figures: NightFigures) -> Iterator[str]:
    incident = account.incident
    clearing = account.clearings.get(Category.IMMEDIATE)
    if clearing and clearing.cleared:
        took = length_text(max(clearing.cleared - incident.opened, timedelta()))
        which = "last" if clearing.total > 1 else "one"
        left = when(clearing.cleared, figures)
        yield f"The {which} critical patient left the scene at {left}, {took} into the incident."
    worsened = worsened_at_the_scene(incident)
    if worsened:
        yield f"{counted(worsened, 'critical patient')} died or became Expectant at the scene."
    dropped = dropped_from_the_count(incident)
    if dropped:
        yield f"A later count had {dropped:,} fewer critical than an earlier one."


def _trips(account: IncidentAccount) -> str:
    trips = account.trips
    if not trips:
        return ""
    by_bus = sum(len(vehicle.trips) for vehicle in account.vehicles if vehicle.type == BUS)
    ways = {"by helicopter": sum(map(was_flown, trips)), "by bus": by_bus}
    special = [f"{count:,} {way}" for way, count in ways.items() if count]
    return f" in {counted(len(trips), 'trip')}{clause(', including ', listed(special))}"


def _help(account: IncidentAccount, figures: NightFigures) -> Iterator[str]:
    yield from _told(account, figures)
    kinds = Counter(kind for kind, _ in {(obstacle.kind, obstacle.name) for obstacle in account.obstacles})
    parts = [f"{were(kinds[kind], noun)} {words}" for kind, (noun, words) in _OBSTACLES.items() if kinds[kind]]
    if parts:
        yield f"While it ran, {listed(parts)}."
    requests = account.incident.requests.values()
    if requests:
        filled = sum(map(is_filled, requests))
        partly = sum(bool(request.part_filled) for request in requests)
        outcome = f"{were(filled)} filled" if filled else "none was filled in full"
        if partly:
            outcome += f", and {were(partly)} partly filled"
        yield f"Of {counted(len(requests), 'request')} for more help, {outcome}."
        refused = [brief(account.nameless(each.what), 40) for each in requests if each.status == "unavailable"]
        if refused:
            yield f"Asked for and unavailable: {some(refused, 3)}."
    if account.departures:
        explained = sum(bool(departure.reason) for departure in account.departures)
        loads = counted(len(account.departures), "load")
        yield f"{loads} of patients departed from the hospital plan, {explained:,} with a reason on record."


def _told(account: IncidentAccount, figures: NightFigures) -> Iterator[str]:
    owed = len(account.tellings)
    ended = account.incident.stood_down
    heard = [telling.told for telling in account.tellings if telling.told]
    told = [at for at in heard if ended is None or at <= ended]
    if told:
        last = when(max(told), figures)
        yield f"Of the {owed:,} agencies and hospitals to be told, {were(len(told))} reached, the last at {last}."
    elif owed and not heard:
        yield f"None of the {owed:,} agencies and hospitals to be told is recorded as reached."
    if len(heard) > len(told):
        yield f"{were(len(heard) - len(told))} first reached only after the stand-down."
    for outcomes, words in _UNTOLD.items():
        names = [telling.name for telling in account.tellings if telling.heard in outcomes]
        if names and (heard or Heard.NEVER_CALLED not in outcomes):
            yield f"The record shows {words} {some(names, 3)}."
    for name, patients in account.unreached_hospitals:
        yield f"{name} was sent {counted(len(patients), 'patient')}, and is not on record as ever reached."
    for ring, opened in sorted(account.incident.rings.items()):
        yield f"More distant hospitals (ring {ring}) were called on at {when(opened, figures)}."


def _hospitals(figures: NightFigures) -> Iterator[str]:
    """The hospitals serve every incident, so these are said once."""
    loads = figures.night.hospitals
    walked_in = sum(load.beds.walked_in.total() for load in loads)
    if walked_in:
        yield f"{people(walked_in)} reached a hospital on their own, and {was_or_were(walked_in)} not in the count."
    over = [load for load in loads if load.over]
    if over:
        yield f"{counted(len(over), 'hospital')} went over capacity."
    warnings = [judged.result for judged in figures.night.duties if judged.duty.kind == INBOUND]
    missed = sum(result not in (*DONE, DutyResult.NOT_RECORDED) for result in warnings)
    if DutyResult.NEVER in warnings:
        owed = counted(len(warnings), "warning")
        yield f"Hospitals were owed {owed} of patients on the way, and {were(missed)} not recorded as given."
    inquiries = len(figures.op.people.inquiries)
    if inquiries:
        yield f"Families asked after {people(inquiries)}."
