"""Getting units out of the door: one that does not answer, a tone that nobody answers, and a response that is short."""

from collections.abc import Iterator
from datetime import datetime
from typing import NamedTuple

from stormdesk.dispatch.needs import missing, needs_text, response_of
from stormdesk.dispatch.radio import signs
from stormdesk.dispatch.scene import Scene
from stormdesk.duties.duty import MAYDAY, Owed, Rule, after, earliest, until_done
from stormdesk.model.call import Assignment
from stormdesk.model.dispatch_facts import What
from stormdesk.model.ids import key_of
from stormdesk.model.operation import Operation
from stormdesk.model.policy import DutyPolicy


def _next_unit(scene: Scene, policy: DutyPolicy, op: Operation) -> Iterator[Owed]:
    """A unit sent once the time is up stands in for one silent unit, of its own type where there is one."""
    backups = {mark.ref: mark for mark in scene.marks.of(What.BACKUP)}
    spare = [each for each in scene.sent if not any(mark.unit == each.unit for mark in backups.values())]
    for silent in scene.sent:
        if silent.dispatched is None or scene.unit(silent).type in policy.except_types:
            continue
        due = after(silent.dispatched, policy)
        aid = (mark.at for mark in scene.marks.of(What.MUTUAL_AID) if mark.at >= due)
        met = earliest(silent.responded, backups[silent.id].at if silent.id in backups else None, *aid)
        later = [each for each in spare if each.since >= due and each is not silent and not (met and met < each.since)]
        more = earliest(*(m.at for m in scene.marks.of(What.ALARM, What.SPECIAL) if m.at > silent.dispatched))
        later = [each for each in later if not (more and more <= each.since)]  # those are for the new need
        alike = (each for each in later if scene.unit(each).type == scene.unit(silent).type)
        if silent.id not in backups and (sent := next(alike, later[0] if later else None)):
            spare.remove(sent)
            met = sent.since
        values = {"unit": silent.unit}
        yield Owed(silent.dispatched, due, met, tuple(values.items()), "", silent.id, silent.ended, values=values)


class _Tone(NamedTuple):
    id: str
    at: datetime
    units: list[Assignment]
    answered: datetime | None
    dropped: datetime | None


def _tones(scene: Scene, policy: DutyPolicy) -> Iterator[_Tone]:
    """A tone is the first dispatch to a call that has no apparatus. Only apparatus answers it, if any was sent."""
    waves: list[list[Assignment]] = []
    response = response_of(scene.nature, scene.policy)
    for each in scene.sent:
        if scene.unit(each).type not in policy.except_types:
            if not waves or all(_gone_before(other, each, scene, policy) for other in waves[-1]):
                waves.append([])
            waves[-1].append(each)
    for wave in waves:
        if at := wave[0].dispatched:
            major = [each for each in wave if scene.unit(each).type not in policy.types] or wave
            if response and "engine" in response.needs:  # an ambulance does not answer for fire
                major = [each for each in major if scene.unit(each).type != "ambulance"] or major
            confirmed = (mark.at for mark in scene.marks.of(What.HAS_CALL) if mark.at >= at)
            ends = [each.ended for each in wave if each.ended]
            answered = earliest(*(each.responded for each in major), *confirmed)
            yield _Tone(wave[0].id, at, wave, answered, max(ends) if len(ends) == len(wave) else None)


def _gone_before(earlier: Assignment, later: Assignment, scene: Scene, policy: DutyPolicy) -> bool:
    """A chief who went ahead to look does not start the clock of the apparatus that is toned afterwards."""
    ahead = scene.unit(earlier).type in policy.types and scene.unit(later).type not in policy.types
    left = earlier.ended and earlier.ended <= later.since
    return bool(left or (ahead and earlier.responded and earlier.responded < later.since))


def _retone(scene: Scene, policy: DutyPolicy, op: Operation) -> Iterator[Owed]:
    for tone in _tones(scene, policy):
        owed = until_done(scene.marks, "retone", tone.id, tone.at, policy)
        yield owed._replace(met=earliest(owed.met, tone.answered), lapsed=tone.dropped)


def _mutual_aid(scene: Scene, policy: DutyPolicy, op: Operation) -> Iterator[Owed]:
    for tone in _tones(scene, policy):
        asked = (mark.at for mark in scene.marks.of(What.MUTUAL_AID) if mark.at >= tone.at)
        on_air = signs(_on_the_air(scene, tone), op)
        owed = Owed(tone.at, after(tone.at, policy), earliest(tone.answered, *asked), (("on_air", on_air),))
        yield owed._replace(part=tone.id, lapsed=tone.dropped, case=policy.cases.get("on-air") if on_air else None)


def _on_the_air(scene: Scene, tone: _Tone) -> Iterator[str]:
    """Those that have signed on, and those of the tone that have been heard from without confirming it."""
    yield from sorted(unit.name for unit in scene.op.units.values() if unit.marks.text(What.ON_AIR) and unit.in_service)
    awaiting = {key_of(mark.unit) for mark in scene.marks.of(What.AWAITING) if mark.at >= tone.at}
    for each in tone.units:
        heard = each.responded or any(at >= tone.at for at in scene.unit(each).checks)
        if each.working and (heard or awaiting & {"", key_of(each.unit)}):
            yield each.unit


def _response(scene: Scene, policy: DutyPolicy, op: Operation) -> Iterator[Owed]:
    """A call with no unit at all is on the stack, and CAD fills its own first alarms."""
    asked = [*(alarm.at for alarm in scene.alarms), *(m.at for m in scene.marks.of(What.SPECIAL, What.BALANCE))]
    ours = scene.marks.last(What.ALARM, What.SPECIAL, What.BALANCE) or not all(each.from_cad for each in scene.sent)
    if scene.call.working and ours and not scene.call.covered and (wants := missing(scene)):
        since = max([scene.sent[0].since, *asked])
        aid = earliest(*(mark.at for mark in scene.marks.of(What.MUTUAL_AID) if mark.at >= since))
        owed = Owed(since, after(since, policy), aid, (("needs", needs_text((w.need for w in wants), scene.policy)),))
        yield owed._replace(case=policy.cases.get(MAYDAY), group=MAYDAY, firm=True) if scene.in_mayday else owed


def _dual_tones(scene: Scene, policy: DutyPolicy, op: Operation) -> Iterator[Owed]:
    """Owed whether or not a unit is free, as long as the record shows the first call still open when this came in."""
    for mark in scene.marks.of(What.SECOND_MEDICAL):
        first, at = op.call(mark.ref), scene.call.received
        if first and first.received <= at and (first.open or at < first.phases[-1].at):
            owed = until_done(scene.marks, "dual-tones", mark.id, at, policy, first=first.number)
            yield owed._replace(lapsed=earliest(*(each.responded for each in scene.sent)))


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
    Rule("dual-tones", _dual_tones, blanks=("first",), label="Toned", marks=(What.SECOND_MEDICAL,)),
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
