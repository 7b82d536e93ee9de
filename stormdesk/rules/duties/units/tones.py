"""The times that a department was toned out for a call, and whether it answered.

In these rules' policies, `types` lists the units that are not apparatus, and `except_types` those that are not toned.
"""

from datetime import datetime

from msgspec import Struct

from stormdesk.model.calls.call import Assignment
from stormdesk.model.marks.facts import MarkKind
from stormdesk.model.marks.marks import Mark
from stormdesk.model.policy.policy import DutyPolicy
from stormdesk.rules.dispatch.call_procedure import CallProcedure
from stormdesk.rules.dispatch.needs import first_response
from stormdesk.rules.duties.duty import earliest


class Tone(Struct, frozen=True):
    """One toning out of the department, and how it ended."""

    id: str
    at: datetime
    units: list[Assignment]
    answered: datetime | None
    dropped: datetime | None  # when its last unit left the call, or dispatch covered it


def tones_of(procedure: CallProcedure, policy: DutyPolicy) -> list[Tone]:
    """In order. A tone is the first dispatch to a call that has no apparatus, or tones struck with no unit to name."""
    waves = _waves(procedure, policy)
    tones: list[Tone] = []
    for mark in _tones_struck(procedure):
        last_still_stands = tones and not (tones[-1].dropped and tones[-1].dropped <= mark.at)
        if last_still_stands or _has_units_at(mark.at, waves):
            continue
        # Units that are sent while the tone is unanswered belong to it, and do not start its clock again.
        wave = next((wave for wave in waves if wave[0].since >= mark.at), [])
        tone = _tone(mark.id, mark.at, wave, procedure, policy)
        if wave and tone.answered and tone.answered < wave[0].since:
            tone = _tone(mark.id, mark.at, [], procedure, policy)
        elif wave:
            waves.remove(wave)
        tones.append(tone)
    for wave in waves:
        if wave[0].dispatched:
            tones.append(_tone(wave[0].id, wave[0].dispatched, wave, procedure, policy))
    return sorted(tones, key=lambda tone: tone.at)


def _tones_struck(procedure: CallProcedure) -> list[Mark]:
    marks = procedure.marks.of(MarkKind.TONED, MarkKind.DONE)
    return [mark for mark in marks if mark.what == MarkKind.TONED or mark.ref == "dual-tones"]


def _has_units_at(at: datetime, waves: list[list[Assignment]]) -> bool:
    return any(sent.since <= at and not (sent.ended and sent.ended <= at) for wave in waves for sent in wave)


def _waves(procedure: CallProcedure, policy: DutyPolicy) -> list[list[Assignment]]:
    """The toned units, grouped by the tone that they went on."""
    waves: list[list[Assignment]] = []
    for sent in procedure.sent:
        if procedure.unit(sent).type in policy.except_types:
            continue
        if not waves or all(_is_out_of_the_way(earlier, sent, procedure, policy) for earlier in waves[-1]):
            waves.append([])
        waves[-1].append(sent)
    return waves


def _is_out_of_the_way(earlier: Assignment, later: Assignment, procedure: CallProcedure, policy: DutyPolicy) -> bool:
    """Whether `later` needs a tone of its own: `earlier` had left, or was a chief who went ahead to look."""
    if earlier.ended and earlier.ended <= later.since:
        return True
    went_ahead = earlier.responded is not None and earlier.responded < later.since
    return went_ahead and not _is_apparatus(earlier, procedure, policy) and _is_apparatus(later, procedure, policy)


def _is_apparatus(assignment: Assignment, procedure: CallProcedure, policy: DutyPolicy) -> bool:
    return procedure.unit(assignment).type not in policy.types


def _tone(tone_id: str, at: datetime, wave: list[Assignment], procedure: CallProcedure, policy: DutyPolicy) -> Tone:
    """Only apparatus answers a tone, if any was sent, and an ambulance does not answer for a fire."""
    can_answer = [sent for sent in wave if _is_apparatus(sent, procedure, policy)] or wave
    if "engine" in first_response(procedure):
        can_answer = [sent for sent in can_answer if procedure.unit(sent).type != "ambulance"] or can_answer
    confirmed = [mark.at for mark in procedure.marks.of(MarkKind.HAS_CALL) if mark.at >= at]
    answered = earliest(*(sent.responded for sent in can_answer), *confirmed)

    ends = [sent.ended for sent in wave if sent.ended]
    dropped = None
    if wave and len(ends) == len(wave):
        dropped = max(ends)
    elif not wave and procedure.call.covered:
        dropped = max(at, procedure.call.phases[-1].at)
    return Tone(tone_id, at, wave, answered, dropped)
