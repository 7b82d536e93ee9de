"""Help for a reader from outside the service: what the commonest findings mean, and a first step to consider."""

from stormdesk.model.review.facts import FindingState
from stormdesk.model.review.finding import Finding

_TURNOUT = "Look at station alerting, and at whether crews report that they are on the way as they leave."
_TURN_AROUND = "Give one person the job of turning ambulances around when a hospital stops taking patients."
_FOLLOW_UP = "Give one person the job of following up requests."
_BY_KEY = {
    "maydays": "Review each Mayday with the crews who were there.",
    "high-waiting": "Find out why no unit was sent at once, and whether one should be kept free for High calls.",
    "repeat": "Have the chief rank a call afresh whenever it is reported again.",
    "stack-age": "Agree who calls back those who are waiting, and when to ask for mutual aid.",
    "time-check": "Give one person the job of timing the crews at a working incident.",
    "notify": "Give one person the job of calling the utilities.",
    "call-down": "Check the call-down list's numbers, and share the calls among more people.",
    "next-ring": "Call the next group of hospitals as soon as the count passes the beds on offer.",
    "capacity": "Ask hospitals for their free beds more often, and check them before each vehicle leaves.",
    "left-at-scene": "Find out what became of each, and check the count before every stand-down.",
    "hospital-unreached": "Keep a second number and a radio channel for each hospital, and try them before sending.",
    "responders-hurt": "Hold a safety review with the crews who were there.",
    "immediate-wait": "Find out whether ambulances or beds were lacking, or the departure was recorded late.",
    "diversion": _TURN_AROUND,
    "redirect": _TURN_AROUND,
    "inbound": "Tell the hospital as each vehicle leaves, and phone any that does not reply.",
    "requests-short": "Agree on a second source for each of these, and on when to turn to it.",
    "request": _FOLLOW_UP,
    "request-eta": _FOLLOW_UP,
    "plan-unexplained": "Ask the transport officer for the reasons, and record them at the time.",
    "call-family": "Give one person the job of calling families back.",
    "message-failed": "Check the addresses on file, and phone at once when a message fails.",
    "processing": "Go through the slowest calls with the dispatch center, from the call's receipt to sending a unit.",
    "turnout-fire": _TURNOUT,
    "turnout-ems": _TURNOUT,
    "travel": "Check where the slowest drives began, and whether a nearer unit was busy.",
    "high-no-unit": "Check these calls against the dispatch center's own log.",
    "surge": "Confirm what was ordered, and agree on the call rate at which storm status begins.",
    "no-times": "Ask the dispatch center for an export with each unit's times, and import it.",
    "reported-again": "Check for an earlier call at the address before sending a unit, and mark hazards once seen.",
    "utilities-unrecorded": "Record when each utility is told, and the time that it gives for coming.",
}
_TURNOUT_MEANS = "Turnout is the time from a crew being called out until it is on the road."
_MEANINGS = {
    "processing": "Call processing is the time from a call coming in until a unit is sent.",
    "turnout-fire": _TURNOUT_MEANS,
    "turnout-ems": _TURNOUT_MEANS,
    "time-check": "A time check reminds the commander how long crews have been working at a fire.",
    "next-ring": "Hospitals are called in rings, the nearest first, as more beds are needed.",
    "call-down": "The call-down list has the agencies and hospitals to tell of the incident, and of each change in it.",
    "diversion": "A hospital on diversion has asked that ambulances go elsewhere.",
    "repeat": "A repeat call is a further report of something that is already waiting for help.",
}


def meaning_of(finding: Finding) -> str:
    """Empty for a finding that uses no term of the trade."""
    return _MEANINGS.get(finding.key, "")


def advice_for(finding: Finding) -> str:
    """Empty for a finding that the author has reworded, since it may now mean something else."""
    if finding.state in (FindingState.DRAFT, FindingState.ACCEPTED):
        return _BY_KEY.get(finding.key, "")
    return ""
