"""What a call's response needs, and how much of that is still missing."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from datetime import datetime
from weakref import WeakKeyDictionary

from msgspec import Struct

from stormdesk.model.calls.call import Assignment
from stormdesk.model.calls.priority import Priority
from stormdesk.model.marks.facts import MarkKind
from stormdesk.model.marks.marks import Mark
from stormdesk.model.phrases import ALARMS
from stormdesk.model.policy.policy import Policy
from stormdesk.model.policy.responses import Addition, Nature, NeedPolicy, Response
from stormdesk.model.units.unit import Unit
from stormdesk.rules.dispatch.call_procedure import FIRE_SERVICE, SECOND_ALARM, CallProcedure, equipment_of, work_of
from stormdesk.rules.dispatch.natures.lookup import natures_of

_MOST_IN_A_SPECIAL_CALL = 50
_OR = "/"  # joins the unit types of a need that any of them meets
_COMBINED = "Combined response"
_RIT = "rit"  # the rapid intervention team stands by, and so is never one of the companies at work
_CHIEF = "chief"
_CUTBACKS = (MarkKind.REDUCED, MarkKind.RELEASED, MarkKind.CONTROL)
# A cache, because each procedure is asked for its first response several times.
_FIRST_RESPONSES: WeakKeyDictionary[CallProcedure, Counter[str]] = WeakKeyDictionary()


class Want(Struct, frozen=True):
    """One unit's worth of a need."""

    need: str
    since: datetime | None = None  # only a unit sent from then on meets it
    special: bool = False  # it comes from a special call
    struck: datetime | None = None  # when its alarm was struck: a unit sent earlier meets any other want first


def need_of(key: str, policy: Policy) -> NeedPolicy:
    """The policy's need of that key. Any other key is a unit type, or several joined by a slash."""
    need = policy.responses.needs.get(key)
    if need:
        return need
    unit_types = tuple(key.split(_OR))
    return NeedPolicy(name=unit_types[0], types=unit_types)


# A response in words


def needs_text(needs: Iterable[str], policy: Policy) -> str:
    """Such as "2 engines, 1 truck"."""
    counts = Counter(need_of(key, policy).name or key for key in needs)
    parts = [f"{count} {name}s" if count > 1 else f"{count} {name}" for name, count in counts.items()]
    return ", ".join(parts)


def response_name(procedure: CallProcedure) -> str:
    """The name of each response that brings something which those before it do not, and then the alarm level."""
    policy = procedure.policy
    # A nature that gave way to a surer one does not name the response: "Police only" is no name for one with more.
    outgrown = [nature for nature in procedure.natures if policy.natures.get(nature.if_unsure) in procedure.natures]
    outgrown_responses = [_response_of(nature, policy) for nature in outgrown]

    names: list[str] = []
    needs: Counter[str] = Counter()
    for response in _working_responses(procedure) or _responses(procedure):
        union = _union(needs, Counter(response.needs), policy)
        if not names or (union != needs and response not in outgrown_responses):
            names.append(response.name)
        needs = union
    needs += _extra_needs(procedure.natures)
    for addition in _additions(procedure):
        added = _union(needs, Counter(addition.needs), policy) - needs
        if added:
            names.append(addition.name)
            needs += added
    if not names and _needs_by_findings(procedure):
        names.append(_COMBINED)

    parts = [" + ".join(dict.fromkeys(filter(None, names)))]
    if procedure.level >= SECOND_ALARM:
        parts.append(ALARMS[procedure.level])
    return ", ".join(filter(None, parts))


def response_words(procedure: CallProcedure) -> str:
    """The response's name, and the units that the name stands for."""
    name = response_name(procedure)
    needs = needs_text(first_response(procedure).elements(), procedure.policy)
    if name and needs and procedure.level < SECOND_ALARM:
        return f"{name} ({needs})"
    return name


# Kinds of response


def has_working_response(procedure: CallProcedure) -> bool:
    """Whether the policy gives the call's nature a response of its own as a working incident."""
    working = procedure.policy.natures.get(procedure.nature.working)
    return bool(working and _response_of(working, procedure.policy))


def logged_only(procedure: CallProcedure) -> bool:
    """Whether the call is only written down, with no unit sent."""
    response = _response_of(procedure.nature, procedure.policy)
    return bool(response and response.logged_only and not procedure.level and not first_response(procedure))


def one_unit_only(procedure: CallProcedure) -> bool:
    """Whether Fallback holds the call to one unit, which it does until an officer asks for the rest."""
    posture = procedure.op.posture
    call = procedure.call
    if not posture.fallbacks or procedure.marks.last(MarkKind.BALANCE, MarkKind.ALARM):
        return False
    if procedure.level and call.earlier_natures:  # it was upgraded by being recoded
        return False
    # A call keeps the rule that it was first dispatched under.
    first_sent = min((assignment.since for assignment in call.working), default=None)
    return posture.level_for(call, first_sent) > 0


# What is missing


def missing(procedure: CallProcedure) -> list[Want]:
    """What the call wants that no unit sent to it has met."""
    wants = list(_wants(procedure))
    if not wants:
        return _wants_of_an_unanswered_threat(procedure)
    assignments = _counted_assignments(procedure)
    for assignment in assignments:
        strike_off(procedure.unit(assignment), wants, procedure.policy, sent=assignment.since)
    if assignments and one_unit_only(procedure):
        wants = [want for want in wants if want.special]
    elif first_response(procedure):
        return wants
    return wants or _wants_of_an_unanswered_threat(procedure)


def _wants_of_an_unanswered_threat(procedure: CallProcedure) -> list[Want]:
    """One unit will do for a call with no listed response, or under Fallback. For a life threat, not just any will."""
    call = procedure.call
    if call.priority is not Priority.HIGH or not call.working or procedure.marks.last(*_CUTBACKS):
        return []
    # A chief may suit a call, but cannot answer it alone.
    able = [each for unit_types in procedure.suitable_units for each in unit_types if each != _CHIEF]
    listed = [Want(need) for need in first_response(procedure)]
    for assignment in _counted_assignments(procedure):
        unit = procedure.unit(assignment)
        # Nothing can be said against a unit whose type is not known.
        if not unit.type or unit.type in able or strike_off(unit, listed, procedure.policy):
            return []
    if listed or not able:
        return listed[:1]
    return [Want(_OR.join(dict.fromkeys(able)))]


def strike_off(unit: Unit, wants: list[Want], policy: Policy, sent: datetime | None = None) -> bool:
    """Remove from `wants` what the unit meets, and say whether it met anything.

    A unit meets one want, which is the one that the fewest other units could meet. It also meets one of each need that
    can be shared with other work.
    """
    equipment = equipment_of(unit, policy)
    shared: dict[str, Want] = {}
    exclusive: list[Want] = []
    for want in wants:
        need = need_of(want.need, policy)
        suited = unit.type in need.types or need.equipment in equipment
        if not suited or _is_before(sent, want.since):
            continue
        if need.shared:
            shared[want.need] = want
        else:
            exclusive.append(want)

    def hardest_first(want: Want) -> tuple[bool, bool, int, bool]:
        need = need_of(want.need, policy)
        return _is_before(sent, want.struck), not need.equipment, len(need.types), not want.since

    met = list(shared.values())
    if exclusive:
        met.append(min(exclusive, key=hardest_first))
    for want in met:
        wants.remove(want)
    return bool(met)


def _is_before(time: datetime | None, other: datetime | None) -> bool:
    return time is not None and other is not None and time < other


def _wants(procedure: CallProcedure) -> Iterator[Want]:
    """All that the call wants. Once an officer has cut the response back, that is nothing until somebody asks."""
    marks: Sequence[Mark] = procedure.marks
    whole_response = True
    cutbacks = [place for place, mark in enumerate(marks) if mark.what in _CUTBACKS]
    if cutbacks:
        marks = marks[cutbacks[-1] + 1 :]
        whole_response = any(mark.what in (MarkKind.ALARM, MarkKind.BALANCE) for mark in marks)
    if whole_response:
        yield from _wants_of_every_alarm(procedure)
    for mark in marks:
        if mark.what == MarkKind.SPECIAL and mark.ref.isdecimal():
            for _ in range(min(int(mark.ref), _MOST_IN_A_SPECIAL_CALL)):
                yield Want(mark.text, since=mark.at, special=True)


def _wants_of_every_alarm(procedure: CallProcedure) -> Iterator[Want]:
    first = first_response(procedure)
    yield from map(Want, first.elements())
    for level in range(SECOND_ALARM, procedure.level + 1):
        added = procedure.policy.responses.alarms.get(str(level))
        if not added:
            continue
        struck = next(alarm.at for alarm in procedure.alarms if alarm.level >= level)
        # Where the first response is not known, the units already there cannot be counted against the alarm.
        since = None if first else struck
        for need in Counter(added.needs).elements():
            yield Want(need, since, struck=struck)


def _counted_assignments(procedure: CallProcedure) -> list[Assignment]:
    """A unit that did its work and left still counts. One that was pulled off, or never answered, does not."""
    call = procedure.call
    if not call.working:
        return []
    work_began = max([call.phases[0].at, *call.restacked, *(alarm.at for alarm in procedure.alarms)])
    backed_up = {mark.ref for mark in procedure.marks.of(MarkKind.BACKUP)}
    counted = []
    for assignment in procedure.sent:
        if assignment.ended:
            if assignment.onscene and not assignment.ending and assignment.ended > work_began:
                counted.append(assignment)
        elif assignment.responded or assignment.id not in backed_up:
            counted.append(assignment)
    return counted


# The first response


def first_response(procedure: CallProcedure) -> Counter[str]:
    """The union of what the call's natures and findings need, before any further alarm."""
    if procedure not in _FIRST_RESPONSES:
        _FIRST_RESPONSES[procedure] = _first_response(procedure)
    return _FIRST_RESPONSES[procedure].copy()


def _first_response(procedure: CallProcedure) -> Counter[str]:
    policy = procedure.policy
    needs = _needs_of(_responses(procedure), procedure.natures, policy)
    working = _working_responses(procedure)
    if working:
        needs = _union(needs, _needs_of(working, procedure.worked_natures, policy), policy)
    for addition in _additions(procedure):
        needs = _union(needs, Counter(addition.needs), policy)
    if needs and policy.responses.unlisted and _has_unlisted_work(procedure):
        needs = _union(needs, Counter(policy.responses.unlisted), policy)
    if not needs:
        return _needs_by_findings(procedure)
    if procedure.box:
        return needs + Counter(procedure.box.extra)
    return needs


def _response_of(nature: Nature, policy: Policy) -> Response | None:
    return policy.responses.types.get(nature.response)


def _responses(procedure: CallProcedure) -> list[Response]:
    responses = (_response_of(nature, procedure.policy) for nature in procedure.natures)
    return [response for response in responses if response]


def _working_responses(procedure: CallProcedure) -> list[Response]:
    """The responses that the call has as a working incident."""
    if not procedure.level:
        return []
    stated_as_an_alarm = procedure.stated.alarm >= SECOND_ALARM
    if stated_as_an_alarm and not procedure.call.earlier_natures:
        return []  # a call known only as "2nd alarm" has no first response to raise
    rules = procedure.policy.responses
    keys = [nature.response for nature in procedure.worked_natures]
    has_its_own = procedure.worked.alarm and procedure.worked.response in rules.types
    if not has_its_own:
        keys.insert(0, rules.working)
    elif procedure.said and not stated_as_an_alarm and _given_nature_has_no_working(procedure):
        # A note has made it a nature with its own working response. It keeps the general one that it had.
        keys.append(rules.working)
    return [rules.types[key] for key in keys if key in rules.types]


def _given_nature_has_no_working(procedure: CallProcedure) -> bool:
    given = natures_of(procedure.policy).of(procedure.call.nature, procedure.call.call_type)
    return not given.alarm and not given.working


def _additions(procedure: CallProcedure) -> list[Addition]:
    """What the findings add. A call for one unit, whose nature has no response, is left to the types that suit it."""
    if not procedure.policy.responses.additions:
        return []
    has_a_response = any(response.needs for response in _responses(procedure))
    if has_a_response or len(procedure.suitable_units) > 1:
        return procedure.additions
    return []


def _needs_of(responses: Iterable[Response], natures: Iterable[Nature], policy: Policy) -> Counter[str]:
    needs: Counter[str] = Counter()
    for response in responses:
        needs = _union(needs, Counter(response.needs), policy)
    return needs + _extra_needs(natures)


def _extra_needs(natures: Iterable[Nature]) -> Counter[str]:
    """What natures add on top of their responses: of each need, the most that any one of them adds."""
    extra: Counter[str] = Counter()
    for nature in natures:
        extra |= Counter(nature.plus)
    return extra


def _needs_by_findings(procedure: CallProcedure) -> Counter[str]:
    """With no response listed, a call that one unit cannot answer needs a suitable unit for each finding."""
    needs: Counter[str] = Counter()
    if len(procedure.suitable_units) < 2 or _responses(procedure):
        return needs
    for unit_types in filter(None, procedure.suitable_units):
        accepted = [unit_types[0]]
        if work_of(unit_types) == FIRE_SERVICE:
            # Only a company can stand in. A chief or a tanker may suit a fire, but cannot answer it alone.
            accepted += [other for other in unit_types[1:] if other in procedure.policy.responses.companies]
        needs[_OR.join(accepted)] += 1
    return needs


def _has_unlisted_work(procedure: CallProcedure) -> bool:
    """Whether the call has a type of fire service work that no nature with a response covers."""
    policy = procedure.policy
    listed = natures_of(policy).types_with_a_response
    unlisted = (key for key in procedure.account.types if key not in listed)
    return any(work_of(policy.triage.types[key].units) == FIRE_SERVICE for key in unlisted)


def _union(one: Counter[str], other: Counter[str], policy: Policy) -> Counter[str]:
    """The least that meets both. A local alarm's "any company" is one of a box's engines, and not a unit more."""
    union = one | other
    for loose, exact in ((one, other), (other, one)):
        spare = exact - loose
        for key in loose.keys() - exact.keys():
            if key in policy.units.types or key == _RIT:
                continue
            union[key] -= sum(spare[unit_type] for unit_type in need_of(key, policy).types)
    return +union  # the plus drops every need whose count is no longer positive
