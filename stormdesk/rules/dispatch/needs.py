"""What a call's response needs, and how much of that is still missing."""

from collections import Counter
from collections.abc import Iterable, Iterator
from datetime import datetime
from typing import NamedTuple
from weakref import WeakKeyDictionary

from stormdesk.model.calls.call import Assignment
from stormdesk.model.marks.facts import MarkKind
from stormdesk.model.phrases import ALARMS
from stormdesk.model.policy.policy import Policy
from stormdesk.model.policy.responses import Addition, Nature, NeedPolicy, Needs, Response
from stormdesk.model.units.unit import Unit
from stormdesk.rules.dispatch.call_procedure import FIRE_SERVICE, CallProcedure, equipment_of, work_of
from stormdesk.rules.dispatch.natures import natures_of

_MOST = 50
_FIRST_RESPONSES: WeakKeyDictionary[CallProcedure, Counter[str]] = WeakKeyDictionary()  # a scene is asked several times
_OR = "/"  # joins the unit types of a need that any of them meets
_COMBINED = "Combined response"
RIT = "rit"  # stands by, and so is never one of the companies at work


class Want(NamedTuple):
    """One unit's worth of a need."""

    need: str
    since: datetime | None = None  # only a unit sent from then on meets it
    special: bool = False
    struck: datetime | None = None  # of its alarm: a unit sent before then went for something else, if anything


def need_of(key: str, policy: Policy) -> NeedPolicy:
    return policy.responses.needs.get(key) or NeedPolicy(name=key.partition(_OR)[0], types=tuple(key.split(_OR)))


def needs_text(needs: Iterable[str], policy: Policy) -> str:
    counts = Counter(need_of(key, policy).name or key for key in needs)
    return ", ".join(f"{count} {name}{'s' * (count > 1)}" for name, count in counts.items())


def response_of(nature: Nature, policy: Policy) -> Response | None:
    return policy.responses.types.get(nature.response)


def response_name(scene: CallProcedure) -> str:
    """The name of each response that brings something which those before it do not."""
    names: list[str] = []
    needs: Counter[str] = Counter()
    # "Police only" is no name for a response that has more.
    outgrown = [nature for nature in scene.natures if scene.policy.natures.get(nature.if_unsure) in scene.natures]
    lesser = [response_of(nature, scene.policy) for nature in outgrown]
    for response in _working(scene) or _responses(scene):
        joined = _union(needs, Counter(response.needs), scene.policy)
        if not names or (joined != needs and response not in lesser):
            names.append(response.name)
        needs = joined
    needs += _most(nature.plus for nature in scene.natures)
    for addition in _additions(scene):
        if joined_needs := _union(needs, Counter(addition.needs), scene.policy) - needs:
            names.append(addition.name)
            needs += joined_needs
    if not names and _by_findings(scene):
        names.append(_COMBINED)
    first = " + ".join(dict.fromkeys(filter(None, names)))
    return ", ".join(filter(None, (first, ALARMS[scene.level] if scene.level > 1 else "")))


def response_words(scene: CallProcedure) -> str:
    """Its name, and the units that the name stands for."""
    name, needs = response_name(scene), needs_text(first_response(scene).elements(), scene.policy)
    return f"{name} ({needs})" if name and needs and scene.level < 2 else name


def has_working_response(scene: CallProcedure) -> bool:
    working = scene.policy.natures.get(scene.nature.working)
    return bool(working and response_of(working, scene.policy))


def logged_only(scene: CallProcedure) -> bool:
    response = response_of(scene.nature, scene.policy)
    return bool(response and response.logged_only and not scene.level and not first_response(scene))


def one_unit_only(scene: CallProcedure) -> bool:
    """Fallback, until the officer asks for the rest. A call keeps the rule that it was first dispatched under."""
    posture, call = scene.op.posture, scene.call
    if (
        not posture.fallbacks
        or scene.marks.last(MarkKind.BALANCE, MarkKind.ALARM)
        or (scene.level and call.earlier_natures)
    ):
        return False
    return posture.level_for(call, min((each.since for each in call.working), default=None)) > 0


def missing(scene: CallProcedure) -> list[Want]:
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


def _responses(scene: CallProcedure) -> list[Response]:
    return [response for nature in scene.natures if (response := response_of(nature, scene.policy))]


def _working(scene: CallProcedure) -> list[Response]:
    """A call known only as an alarm has no first response to raise."""
    if not scene.level or (scene.stated.alarm > 1 and not scene.call.earlier_natures):
        return []
    rules = scene.policy.responses
    keys = [nature.response for nature in scene.worked_natures]
    if not (scene.worked.alarm and scene.worked.response in rules.types):
        keys.insert(0, rules.working)
    elif scene.said and scene.stated.alarm < 2 and _given_has_no_working(scene):
        # What it had as a working incident stays, when a note makes it a nature with its own.
        keys.append(rules.working)
    return [rules.types[key] for key in keys if key in rules.types]


def _given_has_no_working(scene: CallProcedure) -> bool:
    given = natures_of(scene.policy).of(scene.call.nature, scene.call.call_type)
    return not given.alarm and not given.working


def _additions(scene: CallProcedure) -> list[Addition]:
    """A call for one unit, whose nature has no response, is left to the unit types that suit it."""
    if not scene.policy.responses.additions:
        return []
    answered = any(response.needs for response in _responses(scene))
    return scene.additions if answered or len(scene.suitable_units) > 1 else []


def first_response(scene: CallProcedure) -> Counter[str]:
    """The union of what its natures and findings need, before any further alarm."""
    if scene not in _FIRST_RESPONSES:
        _FIRST_RESPONSES[scene] = _first_response(scene)
    return _FIRST_RESPONSES[scene].copy()


def _first_response(scene: CallProcedure) -> Counter[str]:
    policy = scene.policy
    needs = _needs_of(_responses(scene), scene.natures, policy)
    if working := _working(scene):
        needs = _union(needs, _needs_of(working, scene.worked_natures, policy), policy)
    for addition in _additions(scene):
        needs = _union(needs, Counter(addition.needs), policy)
    if needs and policy.responses.unlisted and _has_unlisted_work(scene):
        needs = _union(needs, Counter(policy.responses.unlisted), policy)
    if not needs:
        return _by_findings(scene)
    return needs + Counter(scene.box.extra) if scene.box else needs


def _needs_of(responses: Iterable[Response], natures: Iterable[Nature], policy: Policy) -> Counter[str]:
    needs: Counter[str] = Counter()
    for response in responses:
        needs = _union(needs, Counter(response.needs), policy)
    return needs + _most(nature.plus for nature in natures)


def _by_findings(scene: CallProcedure) -> Counter[str]:
    """With no response listed, a call that one unit cannot answer needs a suitable unit for each finding."""
    if len(scene.suitable_units) < 2 or _responses(scene):
        return Counter()
    needs: Counter[str] = Counter()
    for units in filter(None, scene.suitable_units):
        # A chief or a tanker may suit a fire, but cannot answer it alone.
        stand_ins = scene.policy.responses.companies if work_of(units) == FIRE_SERVICE else ()
        needs[_OR.join((units[0], *(each for each in units[1:] if each in stand_ins)))] += 1
    return needs


def _has_unlisted_work(scene: CallProcedure) -> bool:
    natures = [nature for nature in scene.policy.natures.values() if response_of(nature, scene.policy)]
    listed = {key for nature in natures for key in (nature.ranks_as, *nature.call_types)}
    types = scene.policy.triage.types
    return any(key not in listed and work_of(types[key].units) == FIRE_SERVICE for key in scene.account.types)


def _most(needs: Iterable[Needs]) -> Counter[str]:
    most: Counter[str] = Counter()
    for each in needs:
        most |= Counter(each)
    return most


def _union(one: Counter[str], other: Counter[str], policy: Policy) -> Counter[str]:
    """The least that meets both. A local alarm's "any company" is one of a box's engines, and not a unit more."""
    union = one | other
    for loose, exact in ((one, other), (other, one)):
        spare = exact - loose
        for key in loose.keys() - exact.keys():
            if key in policy.units.types or key == RIT:
                continue
            union[key] -= sum(spare[each] for each in need_of(key, policy).types)
    return +union


def _wants(scene: CallProcedure) -> Iterator[Want]:
    """Once an officer has cut the response back, nothing more is wanted until somebody asks."""
    marks = scene.marks
    cuts = [n for n, mark in enumerate(marks) if mark.what in (MarkKind.REDUCED, MarkKind.RELEASED, MarkKind.CONTROL)]
    later = marks[cuts[-1] + 1 :] if cuts else marks
    if not cuts or any(mark.what in (MarkKind.ALARM, MarkKind.BALANCE) for mark in later):
        first = first_response(scene)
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
        if mark.what == MarkKind.SPECIAL and mark.ref.isdecimal():
            yield from [Want(mark.text, mark.at, special=True)] * min(int(mark.ref), _MOST)


def _counted(scene: CallProcedure) -> list[Assignment]:
    """A unit that did its work and left still counts. One that was pulled off, or never answered, does not."""
    if not scene.call.working:
        return []
    anew = max([scene.call.phases[0].at, *scene.call.restacked, *(alarm.at for alarm in scene.alarms)])
    replaced = {mark.ref for mark in scene.marks.of(MarkKind.BACKUP)}
    return [
        each
        for each in scene.sent
        if (
            each.onscene and not each.ending and each.ended > anew
            if each.ended
            else each.responded or each.id not in replaced
        )
    ]
