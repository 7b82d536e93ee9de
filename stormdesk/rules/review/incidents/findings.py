"""Findings from an incident's record that no duty watches for, and the rule that no strength hides a failure."""

from collections import Counter
from collections.abc import Iterator
from datetime import timedelta

from stormdesk.model.people.facts import DEAD
from stormdesk.model.phrases import brief, counted, some
from stormdesk.model.region.facts import by_category
from stormdesk.model.region.hospital import Category
from stormdesk.model.review.finding import Evidence, Finding
from stormdesk.rules.people.status import responder_status
from stormdesk.rules.review.compliance import DutyResult, RuleTally
from stormdesk.rules.review.finding import drafted, length_text, was_or_were
from stormdesk.rules.review.incidents import scene
from stormdesk.rules.review.incidents.account import IncidentAccount
from stormdesk.rules.review.incidents.requests import GRACE, fell_short, is_filled, outcome_words

GOLDEN_HOUR = timedelta(hours=1)

# These rank against the policy's weights for duties, which run from 0 to 100 and are raised by up to half.
_LEFT_WEIGHT = 170
_WAIT_WEIGHT = 120
_UNREACHED_WEIGHT = 130
_RESPONDER_WEIGHT = 160
_REQUEST_WEIGHT = 75
_DEPARTURE_WEIGHT = 50

_LEFT = "left-at-scene"
_SAID_BY_LEFT = ("at-scene", "unreached", "unplaced")  # duties whose findings would only repeat that one
_WAIT_RULE = f"No Immediate patient who is free to go waits at the scene for more than {length_text(GOLDEN_HOUR)}"
_REQUEST_RULE = f"A request is filled, or canceled, within {length_text(GRACE)} of the time first promised"


def incident_findings(accounts: list[IncidentAccount]) -> Iterator[Finding]:
    for find in (_left_behind, _immediate_waits, _unreached_hospitals, _responders, _requests, _departures):
        yield from find(accounts)


def without_false_comfort(findings: list[Finding], tallies: list[RuleTally]) -> list[Finding]:
    """Leaves out a strength whose capability also has a failure, if either of them is of an incident.

    A duty that was late or never met is a failure even if its rule draws no finding.
    """
    failures = [(finding.capability, _is_of_an_incident(finding)) for finding in findings if not finding.good]
    for tally in tallies:
        lapses = [judged for judged in tally.duties if judged.result in (DutyResult.LATE, DutyResult.NEVER)]
        failures += [(tally.rule.capability, judged.duty.about[0] == "incident") for judged in lapses]
    failed = {capability for capability, _ in failures}
    failed_at_an_incident = {capability for capability, at_an_incident in failures if at_an_incident}
    repeats = _SAID_BY_LEFT if any(finding.key == _LEFT for finding in findings) else ()

    def is_kept(finding: Finding) -> bool:
        if not finding.good:
            return finding.key not in repeats
        if _is_of_an_incident(finding):
            return finding.capability not in failed
        return finding.capability not in failed_at_an_incident

    return list(filter(is_kept, findings))


def _is_of_an_incident(finding: Finding) -> bool:
    return any(evidence.casualties for evidence in finding.evidence)


def _left_behind(accounts: list[IncidentAccount]) -> Iterator[Finding]:
    """An incident that began within the hour and is still running has left nobody yet."""
    over = [account for account in accounts if account.incident.stood_down or _ran_long(account)]
    cases = [(account, f"{account.incident.label}: {', '.join(account.left_behind)}") for account in over]
    cases = [(account, words) for account, words in cases if account.left_behind]
    if cases:
        yield drafted(
            _LEFT,
            f"The record does not show what became of everyone. {'; '.join(words for _, words in cases)}.",
            capability="patients",
            rule="Everyone living is moved, released or found",
            evidence=[Evidence(account.end, words, casualties=True) for account, words in cases],
            weight=_LEFT_WEIGHT,
        )


def _ran_long(account: IncidentAccount) -> bool:
    return account.end - account.incident.opened > GOLDEN_HOUR


def _immediate_waits(accounts: list[IncidentAccount]) -> Iterator[Finding]:
    evidence = []
    longest = timedelta()
    for account in accounts:
        incident = account.incident
        wait = scene.longest_sure_wait(incident, account.wound_up)
        if wait and wait[1] > GOLDEN_HOUR:
            since, length = wait
            longest = max(longest, length)
            evidence.append(Evidence(since, f"{incident.label}: waited {length_text(length)}", casualties=True))
    if evidence:
        text = f"By the record, a critical (Immediate) patient waited {length_text(longest)} to leave the scene."
        yield drafted(
            "immediate-wait", text, capability="patients", rule=_WAIT_RULE, evidence=evidence, weight=_WAIT_WEIGHT
        )
    else:
        yield from _immediate_cleared(accounts)


def _immediate_cleared(accounts: list[IncidentAccount]) -> Iterator[Finding]:
    evidence = []
    longest = timedelta(minutes=1)
    for account in accounts:
        incident = account.incident
        clearing = account.clearings.get(Category.IMMEDIATE)
        lost = scene.worsened_at_the_scene(incident) or scene.dropped_from_the_count(incident)
        if lost or account.left_behind or incident.untriaged or (clearing and not clearing.cleared):
            return
        if clearing:
            longest = max(longest, scene.longest_possible_wait(incident, account.end))
            words = f"{incident.label}: the last of {clearing.total:,} left"
            evidence.append(Evidence(clearing.cleared, words, casualties=True))
    if evidence and longest <= GOLDEN_HOUR:
        yield drafted(
            "immediate-wait-kept",
            f"Every critical (Immediate) patient left within {length_text(longest)} of being counted or freed.",
            capability="patients",
            rule=_WAIT_RULE,
            evidence=evidence,
            weight=_WAIT_WEIGHT,
            good=True,
        )


def _unreached_hospitals(accounts: list[IncidentAccount]) -> Iterator[Finding]:
    """While an incident is young, the call may yet be made."""
    evidence = []
    names = []
    for account in accounts:
        if not (account.incident.stood_down or _ran_long(account)):
            continue
        for name, patients in account.unreached_hospitals:
            counts = Counter(patient.category for patient in patients)
            load = by_category({category: counts[category] for category in Category if counts[category]})
            first = min((patient.left for patient in patients if patient.left), default=None)
            evidence.append(Evidence(first, f"{account.incident.label}, {name}: sent {load}", casualties=True))
            names.append(name)
    if evidence:
        yield drafted(
            "hospital-unreached",
            f"Patients were sent to {some(list(dict.fromkeys(names)), 3)}, with no record of anyone there being told.",
            capability="notifications",
            rule="A hospital that is sent patients is reached, gives its beds or takes a heads-up",
            evidence=evidence,
            weight=_UNREACHED_WEIGHT,
        )


def _responders(accounts: list[IncidentAccount]) -> Iterator[Finding]:
    """As with a Mayday, nobody need be at fault, but the author must not miss it."""
    evidence = []
    totals: Counter[str] = Counter()
    for account in accounts:
        dead = responder_status(account.incident).get(DEAD)
        categories = account.responders.categories
        critical = categories[Category.IMMEDIATE] + categories[Category.EXPECTANT]
        counts = +Counter({"killed": dead.now if dead else 0, "critically hurt": critical})
        totals += counts
        if counts:
            words = f"{account.incident.label}: {_responders_words(counts)}"
            evidence.append(Evidence(account.incident.opened, words, casualties=True))
    if evidence:
        yield drafted(
            "responders-hurt",
            f"{_responders_words(totals)}.",
            capability="safety",
            rule="Every death of a responder, and every critical injury, is reviewed",
            evidence=evidence,
            weight=_RESPONDER_WEIGHT,
        )


def _responders_words(counts: Counter[str]) -> str:
    return " and ".join(f"{counted(count, 'responder')} {was_or_were(count)} {how}" for how, count in counts.items())


def _requests(accounts: list[IncidentAccount]) -> Iterator[Finding]:
    everything = []
    short = []
    all_filled = True
    for account in accounts:
        end = account.wound_up
        for request in account.incident.requests.values():
            words = f"{brief(account.nameless(request.what), 40)} ({outcome_words(request, end)})"
            evidence = Evidence(request.asked, f"{account.incident.label}, R{request.number}: {words}", casualties=True)
            everything.append(evidence)
            all_filled = all_filled and is_filled(request)
            if fell_short(request, end):
                short.append((words, evidence))
    if short:
        share = f"{len(short):,} of {counted(len(everything), 'request')}"
        yield drafted(
            "requests-short",
            f"{share} for more help came late or not at all: {'; '.join(words for words, _ in short[:3])}.",
            capability="notifications",
            rule=_REQUEST_RULE,
            evidence=[evidence for _, evidence in short],
            weight=_REQUEST_WEIGHT,
        )
    elif everything and all_filled:
        yield drafted(
            "requests-kept",
            f"Every request for more help was filled ({len(everything):,} in all).",
            capability="notifications",
            rule=_REQUEST_RULE,
            evidence=everything,
            weight=_REQUEST_WEIGHT,
            good=True,
        )


def _departures(accounts: list[IncidentAccount]) -> Iterator[Finding]:
    """The plan is advice, so only a departure that nobody explained is a finding."""
    evidence = []
    for account in accounts:
        for departure in account.departures:
            if not departure.reason:
                hospital = account.op.hospital_name(departure.hospital)
                sent = f"{counted(len(departure.patients), 'patient')} to {hospital}"
                evidence.append(Evidence(departure.at, f"{account.incident.label}: {sent}", casualties=True))
    if evidence:
        yield drafted(
            "plan-unexplained",
            f"{counted(len(evidence), 'load')} of patients departed from the hospital plan with no reason on record.",
            capability="patients",
            rule="A departure from the plan has its reason",
            evidence=evidence,
            weight=_DEPARTURE_WEIGHT,
        )
