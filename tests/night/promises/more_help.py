"""Adding a threat to a call never lowers its rank or drops a unit from its response."""

from msgspec.structs import replace

from stormdesk.model.calls.facts import CallFact, Corrected, Joined, Matched, Noted, Taken
from stormdesk.rules.dispatch.call_procedure import CallProcedure
from stormdesk.rules.dispatch.needs import missing, need_of
from tests.night.words import FIRE, LIFE_THREATS, PATIENT, THREATS

_GRAVITY = {"low": 0, "medium": 1, "untriaged": 2, "high": 3}  # what nobody has ranked may be anything short of High
_ANSWERS = {PATIENT: {"ambulance", "als"}, FIRE: {"engine", "brush"}}


def bad_news_keeps_the_rank_and_the_response(step):
    op = step.station.op
    step.after.needs = {call.id: _whole_response(call, op) for call in op.calls.values()}
    for was_id, call, how in _given_bad_news(step):
        was = step.before.calls.get(was_id)
        if was is None or not was.open or not call.open:
            continue
        # Where two reports become one, a rank that a person gave either stands, and they are asked again.
        asked = call.prompt is not None and (was_id != call.id or call.ranked_by_person != was.ranked_by_person)
        first_ranked = was.priority == "untriaged" and was_id == call.id
        if _GRAVITY[call.priority] < _GRAVITY[was.priority] and not (asked or first_ranked):
            yield f"{how} lowered the rank", f"call {was.number} was {was.priority}, and is now {call.priority}"
        before, after = step.before.needs.get(was_id, []), step.after.needs[call.id]
        if not _covers(after, before, op.policy) and not _cut_back(was, call) and not _boxed(was, call):
            yield f"{how} dropped a need", f"call {was.number} needed {before}, and call {call.number} needs {after}"


def a_threat_in_the_first_note_adds_to_the_response(step):
    if step.kind != "call" or step.request.values.get("note") not in THREATS:
        return
    desk = step.station.desk
    without = type(step.request)(step.request.command, step.request.values | {"note": ""}, step.request.when)
    plain = desk.preview(without)
    twin = desk.context().trial(plain.call, *(fact for fact, _ in plain.drafts if isinstance(fact, CallFact)))
    call = desk.op.calls[step.outcome.call]
    if twin.priority != "untriaged" and _GRAVITY[call.priority] < _GRAVITY[twin.priority]:
        yield "a first note lowered the rank", f"{twin.priority} without it, and {call.priority} with it"
    before, after = _whole_response(twin, desk.op), step.after.needs[call.id]
    if not _covers(after, before, desk.op.policy):
        yield "a first note dropped a need", f"{before} without it, and {after} with it"


def a_life_threat_is_high_or_a_person_is_asked(step):
    for call, text in _new_notes(step):
        asked = any(each.kind == "retriage" and each.about[1] == call.id for each in step.after.owing)
        if call.open and any(threat in text for threat in LIFE_THREATS) and call.priority != "high" and not asked:
            yield f"a life threat by {step.kind} is not High", f'call {call.number} is {call.priority} after "{text}"'


def a_patient_or_a_fire_gets_its_kind_of_unit(step):
    """Where the policy gives the call any response at all."""
    for call, text in _new_notes(step):
        needs = [] if _cut_back(call) else step.after.needs[call.id]
        for threat, kind in THREATS.items():
            if threat in text and kind in _ANSWERS and needs and not _is_answered(kind, needs, call, step.station.op):
                yield f"a {kind} has no unit of its kind", f'call {call.number} needs {needs} after "{text}"'


def _is_answered(kind, needs, call, op):
    """Where another center sends the ambulances, EMS is told, unless the call came from EMS."""
    scene = CallProcedure(call, op)
    if kind == PATIENT and ("ems" in scene.notify or "EMS" in scene.nature.name):
        return True
    return any(_ANSWERS[kind] & {need, *need_of(need, op.policy).types} for need in needs)


def _new_notes(step):
    op = step.station.op
    for entry in step.written if step.kind != "merge" else ():
        if isinstance(entry.fact, Noted) and (call := op.call(entry.fact.call)):
            yield op.head(call), entry.fact.text


def _given_bad_news(step):
    """The id of each call as it was, the call that is now worked for it, and what brought the news."""
    op, facts = step.station.op, [entry.fact for entry in step.written if step.kind != "merge"]
    retyped = {op.canonical(fact.call) for fact in facts if isinstance(fact, Corrected | Taken)}
    for call, text in _new_notes(step):
        if any(threat in text for threat in THREATS) and retyped.isdisjoint(each.id for each in op.reports(call)):
            yield call.id, call, f"a threat by {step.kind}"
    for fact in facts:
        if isinstance(fact, Joined | Matched) and (first := op.call(fact.other)):
            yield fact.other, op.head(first), f"{step.kind}, for the first call,"
            yield fact.call, op.head(first), f"{step.kind}, for the repeat,"


def _whole_response(call, op):
    """All that it would need if no unit had been sent, apart from what command has called for by type."""
    return sorted(want.need for want in missing(CallProcedure(replace(call, assignments=()), op)) if not want.special)


def _cut_back(*calls):
    """An officer has said that less will do, and only a person may ask for more."""
    return any(call.marks.of("reduced", "released", "control") for call in calls)


def _boxed(was, call):
    """What a person asked for on one report of an incident is not a finding."""
    return was.id != call.id and was.marks.of("alarm", "box")


def _covers(after, before, policy):
    """Whether each earlier need is still there, or has become a narrower one, as "company" becomes "engine"."""
    if not before:
        return True
    wanted = set(need_of(before[0], policy).types)
    for place, need in enumerate(after):
        types = set(need_of(need, policy).types)
        # With no listed response, a need is a list of types that suit, and one unit does all of one service's work.
        same_service = "/" in need and "/" in before[0] and types & wanted
        will_do = need == before[0] or (types and types <= wanted) or same_service
        if will_do and need not in after[:place] and _covers(after[:place] + after[place + 1 :], before[1:], policy):
            return True
    return False


CHECKS = (
    bad_news_keeps_the_rank_and_the_response,
    a_threat_in_the_first_note_adds_to_the_response,
    a_life_threat_is_high_or_a_person_is_asked,
    a_patient_or_a_fire_gets_its_kind_of_unit,
)
