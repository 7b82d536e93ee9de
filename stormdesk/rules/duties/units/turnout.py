"""Getting units out of the door: one that does not answer, a tone that nobody answers, and a response that is short."""

from collections.abc import Iterator
from datetime import datetime, timedelta
from typing import NamedTuple

from stormdesk.model.calls.call import Assignment, Call
from stormdesk.model.ids import key_of
from stormdesk.model.marks.facts import MarkKind
from stormdesk.model.marks.marks import Mark
from stormdesk.model.operation import Operation
from stormdesk.model.policy.policy import DutyPolicy
from stormdesk.rules.dispatch.call_procedure import CallProcedure
from stormdesk.rules.dispatch.needs import first_response, missing, needs_text
from stormdesk.rules.dispatch.radio import signs
from stormdesk.rules.duties.calls.dispatching import dispatch_work
from stormdesk.rules.duties.duty import MAYDAY, Owed, Rule, after, earliest, until_done

_LOOK_BACK_CALLS, _LOOK_BACK = 100, timedelta(hours=6)  # how far a medical call that is still open is looked for


@dispatch_work
def _next_unit(scene: CallProcedure, policy: DutyPolicy, op: Operation) -> Iterator[Owed]:
    """A unit sent once the time is up stands in for one silent unit, of its own type where there is one."""
    backups = {mark.ref: mark for mark in scene.marks.of(MarkKind.BACKUP)}
    spare = [each for each in scene.sent if not any(mark.unit == each.unit for mark in backups.values())]
    for silent in scene.sent:
        if silent.dispatched is None or scene.unit(silent).type in policy.except_types:
            continue
        due = after(silent.dispatched, policy)
        aid = (mark.at for mark in scene.marks.of(MarkKind.MUTUAL_AID) if mark.at >= due)
        met = earliest(silent.responded, backups[silent.id].at if silent.id in backups else None, *aid)
        later = [each for each in spare if each.since >= due and each is not silent and not (met and met < each.since)]
        more = earliest(*(m.at for m in scene.marks.of(MarkKind.ALARM, MarkKind.SPECIAL) if m.at > silent.dispatched))
        later = [each for each in later if not (more and more <= each.since)]  # those are for the new need
        alike = (each for each in later if scene.unit(each).type == scene.unit(silent).type)
        if silent.id not in backups and (sent := next(alike, later[0] if later else None)):
            spare.remove(sent)
            met = sent.since
        values = {"unit": silent.unit}
        yield Owed(silent.dispatched, due, met, tuple(values.items()), "", silent.id, silent.ended, values=values)


class _Tone(NamedTuple):
    """One toning out of the department, and how it ended."""

    id: str
    at: datetime
    units: list[Assignment]
    answered: datetime | None
    dropped: datetime | None


def _tones(scene: CallProcedure, policy: DutyPolicy) -> Iterator[_Tone]:
    """A tone is the first dispatch to a call that has no apparatus, or tones struck with no unit to name."""
    waves = _waves(scene, policy)
    standing: _Tone | None = None
    tones = []
    for mark in _struck(scene):
        if standing and not (standing.dropped and standing.dropped <= mark.at):
            continue
        if any(each.since <= mark.at and not (each.ended and each.ended <= mark.at) for w in waves for each in w):
            continue
        # A unit that is sent while the tone is unanswered does not start its clock again.
        wave = next((each for each in waves if each[0].since >= mark.at), [])
        standing = _tone(mark.id, mark.at, wave, scene, policy)
        if wave and standing.answered and standing.answered < wave[0].since:
            standing = _tone(mark.id, mark.at, [], scene, policy)
        elif wave:
            waves.remove(wave)
        tones.append(standing)
    tones += [_tone(wave[0].id, wave[0].dispatched, wave, scene, policy) for wave in waves if wave[0].dispatched]
    return iter(sorted(tones, key=lambda tone: tone.at))


def _struck(scene: CallProcedure) -> list[Mark]:
    marks = scene.marks.of(MarkKind.TONED, MarkKind.DONE)
    return [mark for mark in marks if mark.what == MarkKind.TONED or mark.ref == "dual-tones"]


def _waves(scene: CallProcedure, policy: DutyPolicy) -> list[list[Assignment]]:
    waves: list[list[Assignment]] = []
    for each in scene.sent:
        if scene.unit(each).type not in policy.except_types:
            if not waves or all(_gone_before(other, each, scene, policy) for other in waves[-1]):
                waves.append([])
            waves[-1].append(each)
    return waves


def _tone(tone_id: str, at: datetime, wave: list[Assignment], scene: CallProcedure, policy: DutyPolicy) -> _Tone:
    """Only apparatus answers it, if any was sent."""
    major = [each for each in wave if scene.unit(each).type not in policy.types] or wave
    if "engine" in first_response(scene):  # an ambulance does not answer for fire
        major = [each for each in major if scene.unit(each).type != "ambulance"] or major
    confirmed = (mark.at for mark in scene.marks.of(MarkKind.HAS_CALL) if mark.at >= at)
    answered = earliest(*(each.responded for each in major), *confirmed)
    ends = [each.ended for each in wave if each.ended]
    dropped = max(ends) if wave and len(ends) == len(wave) else None
    if not wave and scene.call.covered:
        dropped = max(at, scene.call.phases[-1].at)
    return _Tone(tone_id, at, wave, answered, dropped)


def _gone_before(earlier: Assignment, later: Assignment, scene: CallProcedure, policy: DutyPolicy) -> bool:
    """A chief who went ahead to look does not start the clock of the apparatus that is toned afterward."""
    ahead = scene.unit(earlier).type in policy.types and scene.unit(later).type not in policy.types
    left = earlier.ended and earlier.ended <= later.since
    return bool(left or (ahead and earlier.responded and earlier.responded < later.since))


@dispatch_work
def _retone(scene: CallProcedure, policy: DutyPolicy, op: Operation) -> Iterator[Owed]:
    for tone in _tones(scene, policy):
        units = signs((each.unit for each in scene.call.working), op) or op.setup.agency or "All members"
        owed = until_done(scene.marks, "retone", tone.id, tone.at, policy, units=units)
        yield owed._replace(met=earliest(owed.met, tone.answered), lapsed=tone.dropped)


@dispatch_work
def _mutual_aid(scene: CallProcedure, policy: DutyPolicy, op: Operation) -> Iterator[Owed]:
    for tone in _tones(scene, policy):
        asked = (mark.at for mark in scene.marks.of(MarkKind.MUTUAL_AID) if mark.at >= tone.at)
        on_air = "" if tone.answered else signs(_on_the_air(scene, tone), op)
        owed = Owed(tone.at, after(tone.at, policy), earliest(tone.answered, *asked), (("on_air", on_air),))
        yield owed._replace(part=tone.id, lapsed=tone.dropped, case=policy.cases.get("on-air") if on_air else None)


def _on_the_air(scene: CallProcedure, tone: _Tone) -> Iterator[str]:
    """Those that have signed on, and those of the tone that have been heard from without confirming it."""
    yield from sorted(
        unit.name for unit in scene.op.units.values() if unit.marks.text(MarkKind.ON_AIR) and unit.in_service
    )
    awaiting = {key_of(mark.unit) for mark in scene.marks.of(MarkKind.AWAITING) if mark.at >= tone.at}
    for each in tone.units:
        heard = each.responded or any(at >= tone.at for at in scene.unit(each).checks)
        if each.working and (heard or awaiting & {"", key_of(each.unit)}):
            yield each.unit


def _response(scene: CallProcedure, policy: DutyPolicy, op: Operation) -> Iterator[Owed]:
    """A call with no unit at all is on the stack. CAD fills its own first alarms, unless this desk dispatches."""
    asked = [*(alarm.at for alarm in scene.alarms), *(m.at for m in scene.marks.of(MarkKind.SPECIAL, MarkKind.BALANCE))]
    by_hand = scene.marks.last(MarkKind.ALARM, MarkKind.SPECIAL, MarkKind.BALANCE) or not all(
        each.from_cad for each in scene.sent
    )
    ours = by_hand or (scene.policy.dispatches and not scene.call.left_feed)
    if scene.call.working and ours and not scene.call.covered and (wants := missing(scene)):
        since = max([scene.sent[0].since, *asked])
        aid = earliest(*(mark.at for mark in scene.marks.of(MarkKind.MUTUAL_AID) if mark.at >= since))
        owed = Owed(since, after(since, policy), aid, (("needs", needs_text((w.need for w in wants), scene.policy)),))
        yield owed._replace(case=policy.cases.get(MAYDAY), group=MAYDAY, firm=True) if scene.in_mayday else owed


@dispatch_work
def _dual_tones(scene: CallProcedure, policy: DutyPolicy, op: Operation) -> Iterator[Owed]:
    """Owed whether or not a unit is free, as long as the record shows the first call still open when this came in."""
    call, mark = scene.call, scene.marks.last(MarkKind.SECOND_MEDICAL)
    first = op.call(mark.ref) if mark else None
    if not (first and was_open(first, call.received)):
        # Taking a call by hand looks for the first one. Any other way of learning that it is medical does not.
        became_medical = bool(call.retyped) or call.call_type not in policy.types
        unchecked = became_medical if call.typed else scene.policy.dispatches
        first = _earlier_medical(scene, policy) if unchecked and is_medical(scene, policy) else None
    if first:
        since = call.received if mark else scene.typed_at
        owed = until_done(scene.marks, "dual-tones", mark.id if mark else "second", since, policy, first=first.number)
        yield owed._replace(lapsed=earliest(*(each.responded for each in scene.sent)))


def is_medical(scene: CallProcedure, policy: DutyPolicy) -> bool:
    return any(each in policy.types for each in (scene.call.call_type, *scene.account.types))


def was_open(call: Call, at: datetime) -> bool:
    ended = earliest(call.ended, call.left_feed)
    return call.received <= at and (ended is None or at < ended)


def _earlier_medical(scene: CallProcedure, policy: DutyPolicy) -> Call | None:
    """It goes back by number, so that the cost does not grow with the storm."""
    call = scene.call
    for serial in range(call.serial - 1, max(call.serial - _LOOK_BACK_CALLS, 0), -1):
        for other in scene.op.numbered(str(serial)):
            if other.call_type in policy.types and was_open(other, call.received):
                return other
            if call.received - other.received > _LOOK_BACK:
                return None
    return None


RULES = (
    Rule(
        "mutual-aid",
        _mutual_aid,
        "mutual-aid",
        ("on_air",),
        label="Mutual aid asked",
        other="has-call",
        counts_down=True,
        cases=("on-air",),
    ),
    Rule("retone", _retone, "retone", label="Toned again", other="has-call", counts_down=True),
    Rule("next-unit", _next_unit, "next-unit", ("unit",), other="mutual-aid", counts_down=True),
    Rule("dual-tones", _dual_tones, blanks=("first",), label="Toned"),
    Rule(
        "response",
        _response,
        "dispatch",
        ("needs",),
        label="Send them",
        other="mutual-aid",
        cases=(MAYDAY,),
        present=True,
    ),
)
