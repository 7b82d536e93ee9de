"""Each duty in plain words, for those who set its timer and read the log."""

from typing import NamedTuple

from stormdesk.model.policy.amendments import Timer

MINUTES, TRIES, SWITCH, ALWAYS = "minutes", "tries", "switch", "always"  # what can be set of a timer


class Words(NamedTuple):
    title: str
    since: str  # what its minutes or tries are counted from
    measure: str = MINUTES


_SAID = "it comes to be said"
_TWO_LAPTOPS = "two laptops' entries meet"

# Those that an agency is likeliest to change come first.
TIMERS = {
    "unit-contact": Words("Check on a unit that is on a call", "it was last heard from"),
    "time-check": Words("Time check with command at a working incident", "the first arrival, or the last check"),
    "stack-age/medium": Words("A Medium call has waited too long", "its first report"),
    "stack-age/low": Words("A Low call has waited too long", "its first report"),
    "high-waiting": Words("A High call has no unit", "it is stacked"),
    "hold-check": Words("Chase a held call", "it was held, or last chased"),
    "next-unit": Words("Send the next unit when one does not respond", "it is dispatched"),
    "retone": Words("Tone again when no apparatus responds", "the first tone"),
    "mutual-aid": Words("Request mutual aid when nobody responds", "the first tone"),
    "status-check": Words("Status check on an officer at a domestic", "the officer was last heard from"),
    "notify": Words("Tell the utility, or others, of a call", "the call is taken"),
    "eta": Words("Get a utility's ETA", "it was told"),
    "not-arrived": Words("A patient has not arrived at the hospital", "the drive should have ended"),
    "no-contact": Words("Send police when command does not answer", "command is first hailed", TRIES),
    "lost-contact": Words("Send police to find a unit that does not answer", "it is first hailed", TRIES),
    "backup": Words("Send another unit to one that does not answer", "it is first hailed", TRIES),
    "tell-chief": Words("Phone the chief when contact with a unit is lost", "contact is lost"),
    "mayday": Words("Work the Mayday checklist", "a Mayday is declared", ALWAYS),
    "emergency-button": Words("Hail a unit whose emergency button is pressed", "it is pressed", SWITCH),
    "evacuation": Words("Announce an evacuation", "it is ordered"),
    "urgent": Words("Acknowledge urgent traffic", "it is heard"),
    "par": Words("Finish a PAR", "it is called for"),
    "untriaged": Words("Rank a call that the rules could not", "it is taken"),
    "retriage": Words("Look again at a call's priority", "new information comes"),
    "left-feed": Words("Settle a call that is gone from the CAD feed", "it leaves the feed"),
    "unit-moved": Words("A call may have lost its unit", "the unit is on another call"),
    "queue-next": Words("Send a free unit to the next call in its queue", "it is free"),
    "response": Words("A call is short of its response", "it is short"),
    "upgrade": Words("Upgrade to a working incident", "a second call, or police confirm it"),
    "tell-command": Words("Tell command of further calls", "they come"),
    "staging": Words("Set up level 2 staging", "the alarm that needs it"),
    "channel-clash": Words("Two calls share a channel", "the second is given it", SWITCH),
    "dual-tones": Words("Strike both tones for a second medical call", "it is taken"),
    "intake": Words("Ask the caller the standard questions", "the call is taken"),
    "supplemental": Words("Give units further information", "it comes"),
    "cancel-request": Words("Put a request to cancel to the units", "it is made"),
    "relay": Words("Relay an order to the agency with jurisdiction", "it is given"),
    "run-number": Words("Enter an ambulance's run number", "it arrives"),
    "deviation": Words("Give the reason for going against a procedure", "it is done"),
    "queued-behind": Words("A unit is queued for a graver call than the one it is on", "it is queued"),
    "no-address": Words("Get the address of a call that has none", "the call is taken"),
    "tell-crews": Words("Tell the crews of a new threat", "it is reported"),
    "assess": Words("Assess a call with many victims as an incident", "they are reported"),
    "working": Words("Make a call that is reported as working a working incident", "it is reported"),
    "roll-call": Words("Answer the roll call and move to the alternate channel", "storm status is declared"),
    "other-means": Words("Try other means to reach a unit that does not answer", "it is first hailed", TRIES),
    "stay-on-line": Words("Stay on the line with the caller at a domestic", "the call is taken"),
    "mdc-message": Words("Send information to the units' MDCs", "it comes"),
    "call-down": Words("Work the call-down list of a multiple-victim incident", "there is news to give"),
    "liaison": Words("Name an EOC liaison", "the EOC opens"),
    "unplaced": Words("Patients have no hospital", "the beds ran short"),
    "next-ring": Words("Open the next hospital ring", "it is needed"),
    "redirect": Words("Redirect a patient from a closed hospital", "the patient left"),
    "no-rings": Words("An incident has no hospital rings", "it has multiple victims"),
    "ring-list": Words("A fixed ring names an unknown hospital", "the incident has multiple victims"),
    "diversion": Words("Patients are bound for a hospital that may refuse them", "it is known"),
    "retriaged": Words("Tell a hospital that a patient on the way is worse", "the re-triage"),
    "expectant": Words("Reassess Expectant patients", "the Immediate and Delayed have left"),
    "at-scene": Words("Patients are still at the scene of a stood-down incident", "the stand-down"),
    "stranded": Words("Get another vehicle for patients whose own is in trouble", "the trouble is known"),
    "fewer": Words("Immediate patients dropped out of the count", "the count"),
    "like-tags": Words("Two patients have tags alike", "the second is recorded"),
    "uncounted": Words("Account for victims who were never counted", "the stand-down"),
    "over-beds": Words("A hospital is over its beds", "it goes over"),
    "bed-poll": Words("Poll a hospital's beds again", "its last poll"),
    "never-told": Words("Parties were never told of an incident", "the stand-down"),
    "request": Words("Chase a request for resources", "it is made"),
    "check-hospital": Words("Check news of a hospital that is in no ring", "it is recorded"),
    "check-place": Words("Check a scene that is far from every hospital", "it is placed"),
    "sent-twice": Words("Two laptops may have entered one load of patients", _TWO_LAPTOPS, SWITCH),
    "dispatch-script": Words("Script: read the dispatch", _SAID),
    "upgrade-script": Words("Script: announce an upgrade", _SAID),
    "cancel-script": Words("Script: announce who is cancelled", _SAID),
    "control-script": Words("Script: announce under control", _SAID),
    "change-script": Words("Script: announce a change of unit", _SAID),
    "channel-script": Words("Script: announce the operations channel", _SAID),
    "arrival-script": Words("Script: give an arriving unit the channel", _SAID),
    "staging-script": Words("Script: announce staging", _SAID),
    "eta-script": Words("Script: pass on an ETA", _SAID),
    "echo": Words("Script: repeat a report back", _SAID),
    "fallback-script": Words("Script: announce Fallback", _SAID),
    "standby-script": Words("Script: tone out a standby", _SAID),
    "recall-script": Words("Script: tone out a recall", _SAID),
    "cover-script": Words("Script: send a unit to cover a station", _SAID),
    "status-echo": Words("Script: repeat a unit's status back", _SAID),
    "tone-test": Words("Run the daily tone test", "its hour comes", SWITCH),
    "clash-unit": Words("Two laptops sent one unit to two calls", _TWO_LAPTOPS, SWITCH),
    "clash-priority": Words("Two laptops gave a call two priorities", _TWO_LAPTOPS, SWITCH),
    "clash-closed": Words("One laptop ended a call that another updated", _TWO_LAPTOPS, SWITCH),
    "clash-repeat": Words("Two laptops may have typed one call", _TWO_LAPTOPS, SWITCH),
    "clash-patient": Words("Two laptops sent one patient to two hospitals", _TWO_LAPTOPS, SWITCH),
    "clash-bed": Words("Two laptops gave away the same last bed", _TWO_LAPTOPS, SWITCH),
    "clash-triage": Words("Two laptops gave a patient two categories", _TWO_LAPTOPS, SWITCH),
    "clash-released": Words("One laptop released a patient that another did not", _TWO_LAPTOPS, SWITCH),
    "clash-count": Words("Two laptops counted an incident differently", _TWO_LAPTOPS, SWITCH),
    "clash-door": Words("Two laptops gave a hospital two statuses", _TWO_LAPTOPS, SWITCH),
    "clash-undo": Words("One laptop undid what another had worked on", _TWO_LAPTOPS, SWITCH),
    "out-of-service": Words("A unit is both out of service and on a call", "the later of the two"),
    "mayday-note": Words("Ask whether a note that speaks of a Mayday is one", "the note comes", SWITCH),
    "clash-mayday": Words("One laptop ended a Mayday that another added to", _TWO_LAPTOPS, SWITCH),
    "clash-detail": Words("Two laptops gave a call two natures or addresses", _TWO_LAPTOPS, SWITCH),
    "clock": Words("Two laptops' clocks disagree", _TWO_LAPTOPS, SWITCH),
}


def timer_text(timer: Timer) -> str:
    stated = (
        "" if timer.on is None else "on" if timer.on else "off",
        "" if timer.minutes is None else f"{timer.minutes:g} min",
        "" if timer.tries is None else f"after {timer.tries} unanswered",
    )
    title = TIMERS[timer.name].title if timer.name in TIMERS else timer.name
    return f"{title}: {', '.join(filter(None, stated)) or 'as the procedures have it'}"
