"""Duties for later word from dispatch: an ending that a person must see, and an address that is in doubt."""

from collections.abc import Iterator
from datetime import datetime, timedelta

from stormdesk.model.calls.addresses import plain_words
from stormdesk.model.calls.call import CALL_ENDED, Assignment, Call, Status
from stormdesk.model.calls.facts import Canceled, Closed, Corrected, Covered, Flagged, Restacked, Staged
from stormdesk.model.calls.fold import address_in
from stormdesk.model.calls.priority import Priority
from stormdesk.model.entry import FEED, Entry, logical_order
from stormdesk.model.ids import key_of
from stormdesk.model.operation import Operation
from stormdesk.model.phrases import some
from stormdesk.model.policy.policy import DutyPolicy
from stormdesk.rules.dispatch.call_procedure import CallProcedure
from stormdesk.rules.dispatch.radio import hail, spoken_call_signs
from stormdesk.rules.duties import scopes
from stormdesk.rules.duties.duty import DONE, Owed, Urgency, done_at, due_after, earliest
from stormdesk.rules.duties.rule import Rule

CHECK_ADDRESS = "check-address"
ENDED_UNSERVED = "ended-unserved"
CAD_ENDED = "cad-ended"
_ROUTINE_FOR = timedelta(minutes=30)  # how long CAD's plain closing over a unit of its own sending stays on the list


@Rule(
    CHECK_ADDRESS,
    about=scopes.CALL,
    title="Correct or confirm an address that dispatch has put in doubt",
    timed_from="the word comes",
    measure="switch",
    blanks=("why",),
    wall_title="Address in doubt",
    command="correct",
    label="Correct the address",
    asks=True,
    other=DONE,
    other_label="Address is right",
    outlasts=True,
    urgency=Urgency.WAITING,
)
def _check_address(procedure: CallProcedure, policy: DutyPolicy, op: Operation) -> Iterator[Owed]:
    """Neither an arrival nor the call's end meets it, since the crew may have looked in the wrong place."""
    call = procedure.call
    if call.repeat_of or not (call.address_doubted or call.repeats):
        return
    for report in op.reports(call):
        if not report.address_doubted:
            continue
        for entry in op.entries_of(report.id):
            if isinstance(entry.fact, Flagged) and entry.fact.of_address:
                confirmed = (done_at(each.marks, CHECK_ADDRESS, entry.id) for each in (call, report))
                corrected = (_corrected_at(entry, each, op) for each in (call, report))
                owed = Owed(entry.at, due_after(entry.at, policy), met=earliest(*confirmed, *corrected))
                owed.part = entry.id
                owed.covers = (entry.id,)
                owed.details = {"why": entry.fact.why}
                owed.values = {"field": "address"}
                yield owed


def _corrected_at(doubt: Entry, call: Call, op: Operation) -> datetime | None:
    """CAD's correction counts only if the call took it, and it does more than add words such as a town's name."""
    entries = sorted(op.entries_of(call.id), key=logical_order)
    for place, entry in enumerate(entries):
        is_a_correction = isinstance(entry.fact, Corrected) and entry.fact.field == "address"
        if not is_a_correction or not op.ledger.causes.saw(entry, doubt):
            continue
        if not entry.via:
            return entry.at
        was = plain_words(address_in(call.id, entries[:place]))
        now = plain_words(address_in(call.id, entries[: place + 1]))
        if not was <= now:
            return entry.at
    return None


@Rule(
    ENDED_UNSERVED,
    about=scopes.CALL,
    title="Look at a High call that CAD ended with no unit",
    timed_from="CAD ends it",
    measure="switch",
    blanks=("ending",),
    wall_title="High call ended with no unit",
    label="It is over",
    other="reopen",
    other_label="Back to the stack",
    outlasts=True,
    keeps_past=False,
)
def _ended_unserved(procedure: CallProcedure, policy: DutyPolicy, op: Operation) -> Iterator[Owed]:
    """Only the agency's own choice to follow CAD turns it off. A storm's stack is this desk's under any preset."""
    call = procedure.call
    if call.priority is not Priority.HIGH or call.ended is None or call.repeat_of:
        return
    if not (call.cad_ended or call.closed_as_gone) or any(each.begun for each in call.assignments):
        return
    entries = op.entries_of(call.id)
    if op.setup.dispatches is False or any(isinstance(entry.fact, Covered) for entry in entries):
        return
    endings = _endings(entries)
    if endings and all(entry.via == FEED for entry in endings) and not procedure.came_finished:
        since_it_ended = [entry for entry in endings if entry.at >= call.ended] or endings
        owed = _until_seen(call, ENDED_UNSERVED, since_it_ended, call.ended, policy)
        owed.details = {"ending": _ending_word(endings[-1])}
        yield owed


@Rule(
    CAD_ENDED,
    about=scopes.CALL,
    title="Check with the crews on a call that CAD has ended",
    timed_from="CAD ends it",
    measure="switch",
    blanks=("ending", "listeners"),
    wall_title="CAD ended a call with our unit on it",
    label="Checked",
    outlasts=True,
    keeps_past=False,
)
def _cad_ended(procedure: CallProcedure, policy: DutyPolicy, op: Operation) -> Iterator[Owed]:
    """CAD's ending frees the units that it lists, and leaves on the call those that only this desk sent."""
    call = procedure.call
    if not call.assignments or call.repeat_of or not (call.cad_ended or call.repeats):
        return
    entries = op.entries_of(call.id)
    endings = _endings(entries)
    if call.typed and not call.matched:  # CAD knows it only as the repeats that were joined to it
        for repeat in op.reports(call)[1:]:
            endings += [entry for entry in _endings(op.entries_of(repeat.id)) if entry.via]
    closings = [entry for entry in endings if isinstance(entry.fact, Closed) and not entry.fact.gone]
    if not closings or not all(entry.via for entry in endings):
        return
    first = closings[0]
    crews = [crew for crew in call.assignments if _was_left_on(crew, closings, entries, op)]
    if _is_asked_as_a_retriage(first, entries):
        crews = [crew for crew in crews if crew.ended]
    if call.status is Status.CANCELED and procedure.policy.dispatches and procedure.policy.is_on("cancel-script"):
        crews = [crew for crew in crews if not crew.ended]
    if not crews:
        return
    units = list(dict.fromkeys(crew.unit for crew in crews))
    owed = _until_seen(call, CAD_ENDED, closings, first.at, policy)
    owed.details = {
        "ending": _ending_word(first),
        "listeners": some(units, 3),
        "hail": hail(spoken_call_signs(units, op), procedure.policy),
    }
    is_canceled = isinstance(first.fact, Closed) and first.fact.canceled
    if not is_canceled and not any(crew.by_person for crew in crews):
        owed.expires = max(first.at, first.recorded) + _ROUTINE_FOR
    yield owed


def _endings(entries: list[Entry]) -> list[Entry]:
    """Those since the call was last put back on the stack, in logical order."""
    endings: list[Entry] = []
    for entry in sorted(entries, key=logical_order):
        if isinstance(entry.fact, Restacked):
            endings = []
        elif isinstance(entry.fact, Closed | Canceled):
            endings.append(entry)
    return endings


def _was_left_on(crew: Assignment, closings: list[Entry], entries: list[Entry], op: Operation) -> bool:
    """Whether a unit of ours was on the call before CAD ended it, and nobody has since said that it left."""
    if crew.ended:
        was_freed = crew.ending == CALL_ENDED and crew.from_cad and crew.begun
        if not was_freed or not any(entry.at == crew.ended and entry.via == FEED for entry in closings):
            return False
    first = closings[0]
    steps = (entry for entry in entries if isinstance(entry.fact, Staged) and entry.fact.assignment in crew.ids)
    if all(step.action_id == first.action_id or op.ledger.causes.saw(step, first) for step in steps):
        return False
    if crew.by_person:
        return True
    unit = op.units.get(key_of(crew.unit))
    return unit is not None and unit.ours


def _is_asked_as_a_retriage(closing: Entry, entries: list[Entry]) -> bool:
    facts = (entry.fact for entry in entries if entry.action_id == closing.action_id)
    return any(isinstance(fact, Flagged) and fact.is_of_work_in_hand for fact in facts)


def _until_seen(call: Call, rule: str, endings: list[Entry], since: datetime, policy: DutyPolicy) -> Owed:
    """Two laptops or two sources may each record one ending, and it is seen once."""
    tokens = tuple(entry.id for entry in endings)
    met = earliest(*(done_at(call.marks, rule, token) for token in tokens))
    return Owed(since, due_after(since, policy), met=met, covers=tokens)


def _ending_word(ending: Entry) -> str:
    fact = ending.fact
    if isinstance(fact, Closed) and fact.gone:
        return "dropped"
    if isinstance(fact, Closed) and fact.canceled:
        return "canceled"
    return "closed"
