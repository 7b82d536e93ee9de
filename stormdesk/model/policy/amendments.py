"""An agency's own timers and call types, which lie over whichever policy is in force.

Each is a small entry of its own, so that two laptops' changes combine and one can be undone without the other.
"""

import re
from collections.abc import Iterable

from msgspec.structs import replace

from stormdesk.model.calls.priority import Priority
from stormdesk.model.ids import key_of
from stormdesk.model.people.duties import PEOPLE_DUTIES, PEOPLE_REVIEWS
from stormdesk.model.policy.facts import OwnType, Timer
from stormdesk.model.policy.policy import Case, DutyPolicy, Policy
from stormdesk.model.policy.review import RuleReview
from stormdesk.model.policy.vocabulary import CallType, TriagePolicy

_BLANK_TYPE = CallType(priority=Priority.UNTRIAGED)
_HAS_A_LETTER = re.compile(r"[^\W\d]")
_WEATHER = "$hail: $warning for your area[ until $until]."
# The duties that an operation must not be without, though its stored policy may be older than they are.
_LATER_DUTIES = {
    **PEOPLE_DUTIES,
    "unread": DutyPolicy(
        life_safety=True,
        words="Not entered: $line. It may be a threat to life",
        group_words="$count lines were not carried out, and may be threats to life",
    ),
    "source-trouble": DutyPolicy(
        words="$source on $station $trouble. Get what it may be missing some other way",
        group_words="Sources that cannot be relied on: $subjects",
    ),
    "check-address": DutyPolicy(
        life_safety=True,
        words="Check the address of call $number, $summary: $why",
        group_words="$count calls may have the wrong address: $subjects",
    ),
    "ended-unserved": DutyPolicy(
        grouped=True,
        words="CAD $ending High call $number, which never had a unit: $summary",
        group_words="CAD ended $count High calls that never had a unit: $subjects",
    ),
    "cad-ended": DutyPolicy(
        grouped=True,
        words="CAD $ending call $number with $listeners still on it: $summary",
        group_words="CAD ended $count calls with our units still on them: $subjects",
        script="$hail: dispatch has $ending your call, $summary. What is your status?",
    ),
    "reply": DutyPolicy(
        words='Read $party\'s reply[: "$said"] ($why)',
        group_words="$count replies to read: $subjects",
        script='$party[ wrote: "$said"] ($why)',
    ),
    "reply-stranger": DutyPolicy(
        words='Not taken, from $sender[: "$said"] ($why)[, and $others]',
        group_words="Messages from unknown senders",
        script='From $sender[: "$said"] ($why)[, and $others]',
    ),
    "reply-beds": DutyPolicy(
        minutes=2,
        words="Phone $hospital: it answered, but gave no figure for $category",
        group_words="$count hospitals answered without all their figures: $subjects",
    ),
    "text-outdated": DutyPolicy(
        words="$unit's text is out of date: $changes",
        group_words="$count crews have a text that is out of date: $subjects",
        script="$hail, a change to your text: $changes. Acknowledge.",
    ),
    "party-address": DutyPolicy(
        words="Tell $party: call $number is at $now, NOT $was[ · $phone]",
        group_words="$count calls have a new address for a utility or agency: $subjects",
        script="This is $agency, with a correction. The call that we gave you at $was is at $now.",
    ),
    "confirm-hospitals": DutyPolicy(
        words="Confirm hospitals for $incident, which has $hospitals. Is there an emergency department at $sites?",
        group_words="$count incidents have sites to confirm",
    ),
    "request-eta": DutyPolicy(
        grouped=True,
        words="Request $request, $what, was due at $eta[ from $source][: $filled]",
        group_words="$count requests are past their ETAs: $subjects",
    ),
    "release-units": DutyPolicy(
        words="$incident is stood down. Release $units",
        group_words="$count stood-down incidents still hold units",
        script="$units: the incident is stood down, and you are released.",
    ),
    "inbound": DutyPolicy(
        words="Tell $hospital: $patients on the way[ ($message)] · $phone",
        group_words="$count hospitals to tell what is coming: $subjects",
        script="This is $agency, about the $nature. Coming to you: $loads.",
    ),
    "not-coming": DutyPolicy(
        words="Tell $hospital: $patients NO LONGER coming[ ($message)] · $phone",
        group_words="$count hospitals to tell of patients no longer coming: $subjects",
        script="This is $agency, about the $nature. No longer coming to you: $loads.",
    ),
    "message-failed": DutyPolicy(
        words="FAILED: $what by $channel to $party[ ($why)]. Tell them another way",
        group_words="$count messages did not get there: $subjects",
        cases={"dropped": Case(words="NOT SENT: $what to $party[ ($why)]. Tell them another way")},
    ),
    "message-unknown": DutyPolicy(
        minutes=1,
        words="May not have left: $what by $channel to $party[ ($why)]. Tell them another way",
        group_words="$count messages may not have left: $subjects",
    ),
    "message-waiting": DutyPolicy(
        minutes=1,
        grouped=True,
        words="NOT LEFT $station: $what to $party[ ($why)]. Tell them another way",
        group_words="$count messages have NOT LEFT. Tell them another way: $subjects",
    ),
    "clash-crew": DutyPolicy(
        life_safety=True,
        words="$unit has $one at $here and $other at $there; the second stands",
        group_words="$count units were each given two crews: $subjects",
    ),
    "new-address": DutyPolicy(
        life_safety=True,
        words="Tell $listeners: call $number is now at $now[, NOT $was]",
        group_words="$count calls have a new address to pass on: $subjects",
        script="[Alert tone] $hail, address change. Your call is at $now[, not $was]. I repeat, $now. Acknowledge.",
        cases={"ended": Case(words="Call $number ended with $listeners never told that it is at $now[, NOT $was]")},
    ),
    "warn-crew": DutyPolicy(
        life_safety=True,
        words="Warn $unit: $warning[ until $until][ ($doubt)]",
        group_words="Warn $count crews of the $warning: $subjects",
        script=f"{_WEATHER} Stop work and take shelter in a sturdy building, not in the apparatus. Acknowledge.",
        cases={
            "flood": Case(script=f"{_WEATHER} Keep to high ground, and do not drive or wade into water. Acknowledge.")
        },
    ),
}
# How the review judges those of them that it draws findings from.
_LATER_REVIEWS = {
    **PEOPLE_REVIEWS,
    "new-address": RuleReview(
        title="New addresses passed to the crews",
        capability="communications",
        allow=2,
        weight=80,
        noun="address change",
        fault="reached the crews late",
        ticked=True,
    ),
    "warn-crew": RuleReview(
        title="Crews warned of a tornado or flash flood",
        capability="safety",
        allow=2,
        weight=85,
        noun="weather warning",
        fault="reached its crew late",
        praise="was passed to its crew at once",
    ),
}


def type_key(name: str) -> str:
    """A call type's name as a policy's key: "Tree down" is tree-down."""
    return key_of(name).replace(" ", "-")


def is_phrase(text: str) -> bool:
    """Whether it is plain words. Braces and + mean more to triage, and belong in a policy file, which is checked."""
    return bool(_HAS_A_LETTER.search(text)) and set(text).isdisjoint("{}+")


def with_later_duties(policy: Policy) -> Policy:
    if policy.duties.keys() >= _LATER_DUTIES.keys():
        return policy
    lacking = {name: duty for name, duty in _LATER_DUTIES.items() if name not in policy.duties}
    reviews = dict(policy.review.rules)
    for name, review in _LATER_REVIEWS.items():
        if review.capability in policy.review.capabilities:
            reviews.setdefault(name, review)
    return replace(policy, duties=policy.duties | lacking, review=replace(policy.review, rules=reviews))


def amended(policy: Policy, timers: Iterable[Timer], types: Iterable[OwnType]) -> Policy:
    """The policy with these laid over it. One that names what the policy lacks is passed over: a fold never refuses."""
    duties = dict(policy.duties)
    for timer in timers:
        rule, _, priority = timer.name.partition("/")
        if rule not in duties or rule == "mayday":  # the Mayday duty cannot be changed or switched off
            continue
        if priority:
            duties[rule] = _with_priority_timer(duties[rule], priority, timer)
        else:
            duties[rule] = _with_timer(duties[rule], timer)
    return replace(policy, duties=duties, triage=_with_types(policy.triage, list(types)))


def _with_timer(duty: DutyPolicy, timer: Timer) -> DutyPolicy:
    if timer.on is not None:
        duty = replace(duty, on=timer.on)
    if timer.minutes is not None:
        duty = replace(duty, minutes=timer.minutes)
    if timer.tries:
        duty = replace(duty, tries=max(1, timer.tries))
    return duty


def _with_priority_timer(duty: DutyPolicy, priority: str, timer: Timer) -> DutyPolicy:
    """A duty with minutes by priority is on for as long as any priority has a limit."""
    limits = dict(duty.minutes_by_priority) if duty.on else {}
    if timer.on is False:
        limits.pop(priority, None)
    elif timer.minutes is not None and (timer.on or priority in limits):
        limits[priority] = timer.minutes
    return replace(duty, on=bool(limits), minutes_by_priority=limits)


def _with_types(triage: TriagePolicy, own_types: list[OwnType]) -> TriagePolicy:
    if not own_types:
        return triage
    types = dict(triage.types)
    own_codes: dict[str, str] = {}
    # Changes to the policy's types come first, so that a new type which is like one of them is like it as changed.
    for own_type in sorted(own_types, key=lambda own_type: type_key(own_type.name) not in triage.types):
        key = type_key(own_type.name)
        like = types[own_type.like] if own_type.like in triage.types else None
        if key in triage.types:
            types[key] = _changed(triage.types[key], own_type)
        elif own_type.has_rules and (like or own_type.priority):
            base = _BLANK_TYPE
            if like:
                base = CallType(priority=like.priority, units=like.units, utility=like.utility)
            types[key] = _changed(base, own_type)
            own_codes[key_of(own_type.name)] = key
        elif like:
            own_codes[key_of(own_type.name)] = own_type.like
    other_codes = {code: key for code, key in triage.codes.items() if key_of(code) not in own_codes}
    return replace(triage, types=types, codes=other_codes | own_codes)


def _changed(call_type: CallType, own_type: OwnType) -> CallType:
    if own_type.units is not None:
        call_type = replace(call_type, units=own_type.units)
    if own_type.utility is not None:
        call_type = replace(call_type, utility=own_type.utility)
    phrases = (*call_type.phrases, *filter(is_phrase, own_type.phrases))
    return replace(call_type, priority=own_type.priority or call_type.priority, phrases=phrases)
