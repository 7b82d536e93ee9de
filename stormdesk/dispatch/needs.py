"""What a call's response needs, and how much of that is still missing."""

from collections import Counter
from collections.abc import Iterable, Iterator
from datetime import datetime
from typing import NamedTuple

from stormdesk.dispatch.scene import Scene, equipment_of
from stormdesk.model.call import Assignment
from stormdesk.model.dispatch_facts import What
from stormdesk.model.phrases import ALARMS
from stormdesk.model.policy import Policy
from stormdesk.model.response_policy import Nature, NeedPolicy, Response
from stormdesk.model.unit import Unit

_MOST = 50


class Want(NamedTuple):
    """One unit's worth of a need."""

    need: str
    since: datetime | None = None  # only a unit sent from then on meets it
    special: bool = False
    struck: datetime | None = None  # of its alarm: a unit sent before then went for something else, if anything


def need_of(key: str, policy: Policy) -> NeedPolicy:
    return policy.responses.needs.get(key) or NeedPolicy(types=(key,))


def needs_text(needs: Iterable[str], policy: Policy) -> str:
    counts = Counter(need_of(key, policy).name or key for key in needs)
    return ", ".join(f"{count} {name}{'s' * (count > 1)}" for name, count in counts.items())


def response_of(nature: Nature, policy: Policy) -> Response | None:
    return policy.responses.types.get(nature.response)


def response_name(scene: Scene) -> str:
    first = _working(scene) or response_of(scene.nature, scene.policy)
    return ", ".join(filter(None, (first.name if first else "", ALARMS[scene.level] * (scene.level > 1))))


def response_words(scene: Scene) -> str:
    """Its name, and the units that the name stands for."""
    name, needs = response_name(scene), needs_text(_first_response(scene).elements(), scene.policy)
    return f"{name} ({needs})" if name and needs and scene.level < 2 else name


def has_working_response(scene: Scene) -> bool:
    working = scene.policy.natures.get(scene.nature.working)
    return bool(working and response_of(working, scene.policy))


def logged_only(scene: Scene) -> bool:
    response = response_of(scene.nature, scene.policy)
    return bool(response and response.logged_only and not scene.level)


def one_unit_only(scene: Scene) -> bool:
    """Fallback, until the officer asks for the rest. A call keeps the rule that it was first dispatched under."""
    posture, call = scene.op.posture, scene.call
    if not posture.fallbacks or scene.marks.last(What.BALANCE, What.ALARM) or (scene.level and call.earlier_natures):
        return False
    return posture.level_for(call, min((each.since for each in call.working), default=None)) > 0


def missing(scene: Scene) -> list[Want]:
    wants = list(_wants(scene))
    counted = _counted(scene) if wants else []
    for assignment in counted:
        take(scene.unit(assignment), wants, scene.policy, assignment.since)
    return [want for want in wants if want.special] if counted and one_unit_only(scene) else wants


def take(unit: Unit, wants: list[Want], policy: Policy, sent: datetime | None = None) -> bool:
    """Strike off what the unit meets: the one need that fewest others could, and any that it can share."""
    has = equipment_of(unit, policy)
    meets = [
        (need, want)
        for want in wants
        if _meets(unit, has, need := need_of(want.need, policy)) and not (sent and want.since and sent < want.since)
    ]
    own = [
        (bool(sent and want.struck and sent < want.struck), not need.equipment, len(need.types), not want.since, n)
        for n, (need, want) in enumerate(meets)
        if not need.shared
    ]
    shared = {want.need: want for need, want in meets if need.shared}
    for want in (*shared.values(), *([meets[min(own)[-1]][1]] if own else [])):
        wants.remove(want)
    return bool(meets)


def _meets(unit: Unit, has: set[str], need: NeedPolicy) -> bool:
    return unit.type in need.types or need.equipment in has


def _working(scene: Scene) -> Response | None:
    """A call known only as an alarm has no first response to raise."""
    if not scene.level or (scene.stated.alarm > 1 and not scene.call.earlier_natures):
        return None
    own = response_of(scene.worked, scene.policy) if scene.worked.alarm else None
    return own or scene.policy.responses.types.get(scene.policy.responses.working)


def _first_response(scene: Scene) -> Counter[str]:
    first, working = response_of(scene.nature, scene.policy), _working(scene)
    needs = Counter(first.needs if first else {}) + Counter(scene.nature.plus)
    if working:
        # A local alarm's "any company" is one of the working box's engines, and not a unit more.
        for key in needs.keys() - working.needs.keys():
            if not working.needs.keys().isdisjoint(need_of(key, scene.policy).types) and key not in scene.nature.plus:
                del needs[key]
        needs |= Counter(working.needs) + Counter(scene.worked.plus)
    return needs + Counter(scene.box.extra) if needs and scene.box else needs


def _wants(scene: Scene) -> Iterator[Want]:
    """Once an officer has cut the response back, nothing more is wanted until somebody asks."""
    marks = scene.marks
    cuts = [n for n, mark in enumerate(marks) if mark.what in (What.REDUCED, What.RELEASED, What.CONTROL)]
    later = marks[cuts[-1] + 1 :] if cuts else marks
    if not cuts or any(mark.what in (What.ALARM, What.BALANCE) for mark in later):
        first = _first_response(scene)
        yield from map(Want, first.elements())
        for level in range(2, scene.level + 1):
            # Where the first response is not known, the units already there cannot be counted against the alarm.
            struck = next(alarm.at for alarm in scene.alarms if alarm.level >= level)
            more = scene.policy.responses.alarms.get(str(level))
            yield from (
                Want(need, None if first else struck, struck=struck)
                for need in Counter(more.needs if more else {}).elements()
            )
    for mark in later:
        if mark.what == What.SPECIAL and mark.ref.isdecimal():
            yield from [Want(mark.text, mark.at, special=True)] * min(int(mark.ref), _MOST)


def _counted(scene: Scene) -> list[Assignment]:
    """A unit that did its work and left still counts. One that was pulled off, or never answered, does not."""
    if not scene.call.working:
        return []
    anew = max([scene.call.phases[0].at, *scene.call.restacked, *(alarm.at for alarm in scene.alarms)])
    replaced = {mark.ref for mark in scene.marks.of(What.BACKUP)}
    return [
        each
        for each in scene.sent
        if (
            each.onscene and not each.ending and each.ended > anew
            if each.ended
            else each.responded or each.id not in replaced
        )
    ]
