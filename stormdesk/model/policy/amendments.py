"""An agency's own timers and call types, which lie over whichever policy is in force.

Each is a small entry of its own, so that two laptops' changes combine and one can be undone without the other. Field
names here are part of the file format.
"""

import re
from collections.abc import Iterable

from msgspec import Struct
from msgspec.structs import replace

from stormdesk.model.calls.priority import Priority
from stormdesk.model.ids import key_of
from stormdesk.model.policy.facts import SetupFact
from stormdesk.model.policy.policy import DutyPolicy, Minutes, Policy
from stormdesk.model.policy.vocabulary import CallType, TriagePolicy


class Timer(Struct, frozen=True, omit_defaults=True):
    """None leaves it as the policy has it."""

    name: str  # a duty's rule, and for one with minutes by priority also the priority: stack-age/low
    on: bool | None = None
    minutes: Minutes | None = None
    tries: int | None = None


class OwnType(Struct, frozen=True, omit_defaults=True):
    """One of the policy's call types, changed; or the agency's or its CAD's own name for a call."""

    name: str
    priority: Priority | None = None  # None leaves it to the rules
    like: str = ""  # the key of the policy's call type that it means
    units: tuple[str, ...] | None = None
    utility: str | None = None
    phrases: tuple[str, ...] = ()  # more words that mean it

    @property
    def has_rules(self) -> bool:
        return bool(self.phrases) or self.units is not None or self.utility is not None


class TimersSet(SetupFact, frozen=True):
    """Each replaces the timer of its name. One that states nothing goes back to the policy's."""

    kind = "policy.timers"
    timers: tuple[Timer, ...]


class CallTypesSet(SetupFact, frozen=True):
    kind = "policy.call-types"
    types: tuple[OwnType, ...] = ()
    removed: tuple[str, ...] = ()


def type_key(name: str) -> str:
    return key_of(name).replace(" ", "-")


def is_phrase(text: str) -> bool:
    """Plain words. Braces and + mean more to triage, and belong in a policy file, where they are checked."""
    return bool(re.search(r"[^\W\d]", text)) and not set(text) & set("{}+")


def amended(policy: Policy, timers: Iterable[Timer], types: Iterable[OwnType]) -> Policy:
    """What names a rule or a call type that this policy lacks is passed over, since a fold never refuses."""
    duties = dict(policy.duties)
    for timer in timers:
        rule, _, priority = timer.name.partition("/")
        if rule in duties and rule != "mayday":
            duties[rule] = _by_priority(duties[rule], priority, timer) if priority else _timed(duties[rule], timer)
    return replace(policy, duties=duties, triage=_with_types(policy.triage, list(types)))


def _timed(duty: DutyPolicy, timer: Timer) -> DutyPolicy:
    stated = {"on": timer.on, "minutes": timer.minutes, "tries": (timer.tries and max(1, timer.tries)) or None}
    return replace(duty, **{key: value for key, value in stated.items() if value is not None})


def _by_priority(duty: DutyPolicy, priority: str, timer: Timer) -> DutyPolicy:
    limits = dict(duty.minutes_by_priority) if duty.on else {}
    if timer.on is False:
        limits.pop(priority, None)
    elif timer.minutes is not None and (timer.on or priority in limits):
        limits[priority] = timer.minutes
    return replace(duty, on=bool(limits), minutes_by_priority=limits)


def _with_types(triage: TriagePolicy, own_types: list[OwnType]) -> TriagePolicy:
    if not own_types:
        return triage
    types, codes = dict(triage.types), {}
    # The policy's own come first, so that what is like one of them is like it as changed.
    for own in sorted(own_types, key=lambda own: type_key(own.name) not in triage.types):
        key, like = type_key(own.name), types.get(own.like) if own.like in triage.types else None
        if key in triage.types:
            types[key] = _changed(triage.types[key], own)
        elif own.has_rules and (like or own.priority):
            blank = CallType(priority=like.priority, units=like.units, utility=like.utility) if like else _UNPLACED
            types[key], codes[key_of(own.name)] = _changed(blank, own), key
        elif like:
            codes[key_of(own.name)] = own.like
    kept = {code: key for code, key in triage.codes.items() if key_of(code) not in codes}
    return replace(triage, types=types, codes=kept | codes)


def _changed(kind: CallType, own: OwnType) -> CallType:
    return replace(
        kind,
        priority=own.priority or kind.priority,
        units=kind.units if own.units is None else own.units,
        utility=kind.utility if own.utility is None else own.utility,
        phrases=(*kind.phrases, *filter(is_phrase, own.phrases)),
    )


_UNPLACED = CallType(priority=Priority.UNTRIAGED)
