"""What needs a person is a duty. It ends when it is met or dismissed, and not because something else ended."""

from stormdesk.model.calls.facts import Noted
from stormdesk.model.journal_facts import DutyAnswered
from stormdesk.model.weather.facts import FOR_CREWS
from tests.night.words import THREATS, TRAPPED

_CALL_ENDS = ("close", "close-gone", "cancel", "clear", "available", "feed")
_UNIT_ARRIVES = ("onscene",)
_STAND_DOWN = ("standdown",)

# What may leave the Due list when its call ends, and why. Anything else must stay.
ENDS_WITH_ITS_CALL = {
    "nothing waits for a unit or a rank": "high-waiting stack-age untriaged hold-check left-feed retriage queue-next",
    "no more units are wanted": "response upgrade working retone mutual-aid next-unit dual-tones backup staging",
    "the crews have left, so there is nobody to tell": (
        "dispatch-script upgrade-script control-script change-script channel-script arrival-script staging-script "
        "eta-script echo status-echo supplemental mdc-message tell-command eta"
    ),
    "the crews have left, so there is nobody to check on": "time-check unit-contact status-check",
    "the unit is free to take up its queue": "queued-behind",
    "the text is no longer true, and `text-outdated` asks for what is left of it": (
        "message-failed message-unknown message-waiting"
    ),
    "the caller is gone": "intake stay-on-line",
    "that is the answer to it": "cancel-request",
    "the two no longer clash": "channel-clash out-of-service unit-moved clash-unit clash-priority clash-repeat",
}
ENDS_WITH_AN_ARRIVAL = {
    "the unit has plainly heard, and has answered": (
        "dispatch-script retone mutual-aid next-unit dual-tones backup unit-contact status-check"
    ),
    "the crew has found the place": "no-address",
    "the crew has got to the stop that its text was wrong about": "text-outdated",
    "its newer status is the one to repeat back": "status-echo",
    "the call no longer waits": "high-waiting stack-age untriaged hold-check queue-next",
    "the caller can now speak to the crew": "intake stay-on-line",
    "command decides it now, and is told in its place": "upgrade",
}
ENDS_WITH_A_STAND_DOWN = {
    "nobody more will be sent to a hospital": (
        "unplaced next-ring no-rings confirm-hospitals ring-list bed-poll reply-beds check-place"
    ),
    "the alert is no longer true, and the party is owed the stand-down or was never told": (
        "message-failed message-unknown message-waiting"
    ),
    "there is nothing left to ask the EOC for": "liaison",
}
MET_BY_HEARING_THE_UNIT = ("emergency-button", "other-means", "lost-contact", "tell-chief", "backup")
# Those who are called to come and help, and so need not hear of a call that is over.
CALLED_TO_THE_SCENE = ("police", "medevac", "coordinator", "companies")
# A duty may also pass into another, which then asks for the same thing.
PASSES_INTO = {"call-down": "never-told", "supplemental": "tell-crews"}


def a_warning_leaves_the_duty_that_it_names(step):
    owed = {name for each in step.after.owing for name in (each.kind, each.rule)}
    answers = (entry.fact for entry in step.after.record.of(DutyAnswered))
    dismissed = {answer.key.partition("/")[0] for answer in answers if answer.dismissed}
    for caution in step.outcome.cautions if step.outcome else ():
        if caution.duty and caution.duty not in owed | dismissed:
            yield f"{step.kind} warns of {caution.duty}, which is not owed", f'"{caution.words}"'


def a_duty_outlasts_what_merely_ended(step):
    excused = _excused(step)
    if excused is None:
        return
    still = {_identity(each) for each in step.after.owing}
    kinds = {(each.kind, each.about) for each in step.after.owing}
    for duty in step.before.owing:
        if _identity(duty) in still or duty.kind in excused or duty.command == step.kind:
            continue
        if not {duty.party, duty.command}.isdisjoint(CALLED_TO_THE_SCENE) and step.kind in _CALL_ENDS:
            continue
        if duty.kind in MET_BY_HEARING_THE_UNIT and step.request and step.request.values.get("unit") == duty.subject:
            continue
        if duty.kind == "clash-closed" and step.kind in ("close", "cancel"):  # it asks whether the call is over
            continue
        if duty.kind == "response" and step.kind in _UNIT_ARRIVES and _was_given_up_on(duty, step):
            continue
        if duty.kind in ("tell-crews", "par", "cancel-script", "warn-crew") and _left_before(duty, step):
            continue
        if duty.kind == "cad-ended" and _no_crew_is_left_on(duty, step):
            continue
        if duty.kind == "new-address" and _no_crew_is_left_untold(duty, step):
            continue
        if step.kind == "feed" and not _ended_by_cad(duty, step):
            continue
        if (PASSES_INTO.get(duty.kind), duty.about) not in kinds:
            yield f"{duty.kind} vanished at {step.kind}", f'"{duty.words}" was neither met nor dismissed'


def _no_crew_is_left_on(duty, step):
    """Its crews have left the call, which is what it asks about."""
    call = step.station.op.call(duty.about[1])
    return not call or not any(crew.unit in duty.words for crew in (*call.working, *call.queued))


def _no_crew_is_left_untold(duty, step):
    """Its crews have left, had arrived before the address changed, or are owed a later address."""
    call = step.station.op.call(duty.about[1])
    on_their_way = [crew for crew in call.working if not crew.onscene and crew.unit in duty.words] if call else []
    return not on_their_way or any((each.kind, each.about) == (duty.kind, duty.about) for each in step.after.owing)


def word_of_someone_trapped_is_owed_to_the_crews(step):
    op = step.station.op
    if step.kind not in ("note", "feed") or (step.request and step.request.when):
        return
    for entry in step.written:
        call = op.call(entry.fact.call) if isinstance(entry.fact, Noted) else None
        if call is None or not any(THREATS[each] == TRAPPED for each in THREATS if each in entry.fact.text):
            continue
        head = op.head(call)
        was = step.before.calls.get(head.id)
        crews = {each.unit for each in head.working if each.responded and op.unit_named(each.unit).ours}
        there_before = was and any(each.unit in crews for each in was.working)
        said_before = was and any("trapped" in note.text for note in was.notes)
        owed = any(each.about[1] == head.id and "trapped" in each.words + each.script for each in step.after.owing)
        if there_before and not said_before and not owed:
            yield f"the crews are not told of a threat by {step.kind}", f'call {head.number}: "{entry.fact.text}"'


def a_crew_under_a_warning_has_been_told_or_is_to_be(step):
    op, now = step.station.op, step.station.now()
    answers = [entry.fact.key for entry in step.after.record.of(DutyAnswered)]
    for warning in op.weather.in_force(now):
        if warning.said.event not in FOR_CREWS or warning.said.outlines:
            continue
        for unit in op.units.values():
            if not (unit.ours and unit.current and unit.current.since <= now) or op.calls[unit.current.call].history:
                continue
            owed = any((each.kind, each.subject) == ("warn-crew", unit.name) for each in step.after.owing)
            told = any(mark.ref == "warn-crew" for mark in unit.marks)
            dismissed = any(key.startswith(f"warn-crew/{unit.key}/") for key in answers)
            if not (owed or told or dismissed):
                yield f"a crew is not warned at {step.kind}", f"{unit.name}, of the {warning.said.title}"


def typed_and_imported_calls_owe_alike(step):
    if step.twin is None:
        return
    typed = {(each.subject, each.kind, each.party) for each in step.twin.look.owing}
    fed = {(each.subject, each.kind, each.party) for each in step.after.owing}
    for subject, kind, _ in sorted(typed - fed):
        yield f"only a typed call owes {kind}", f"for {subject}"
    for subject, kind, _ in sorted(fed - typed):
        yield f"only CAD's call owes {kind}", f"for {subject}"


def _excused(step):
    """The rules that this step may end. None if it is not the sort of step that the promise is about."""
    tables = []
    if step.kind in _CALL_ENDS:
        tables = [ENDS_WITH_ITS_CALL, ENDS_WITH_AN_ARRIVAL]
    elif step.kind in _UNIT_ARRIVES:
        tables = [ENDS_WITH_AN_ARRIVAL]
    elif step.kind in _STAND_DOWN:
        tables = [ENDS_WITH_A_STAND_DOWN]
    else:
        return None
    return {name for table in tables for names in table.values() for name in names.split()}


def _was_given_up_on(duty, step):
    """A silent unit that turns up after all meets the need that it had left."""
    call = step.after.calls.get(duty.about[1])
    return call and any(mark.text == step.request.values.get("unit") for mark in call.marks.of("backup"))


def _left_before(duty, step):
    """A back-dated line shows that the crew had gone before the news came, so it was never owed to them."""
    return step.kind in _CALL_ENDS and step.request and step.request.when and step.written[0].at < duty.raised


def _ended_by_cad(duty, step):
    was, call = step.before.calls.get(duty.about[1]), step.after.calls.get(duty.about[1])
    return was and call and not was.left_feed and call.left_feed


def _identity(duty):
    """Its key has the time that it was raised, which a back-dated line may move."""
    return duty.kind, duty.about, duty.party


CHECKS = (
    a_warning_leaves_the_duty_that_it_names,
    a_duty_outlasts_what_merely_ended,
    word_of_someone_trapped_is_owed_to_the_crews,
    a_crew_under_a_warning_has_been_told_or_is_to_be,
    typed_and_imported_calls_owe_alike,
)
