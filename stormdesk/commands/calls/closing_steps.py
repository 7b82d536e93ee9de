"""What the procedures have to say when a call is closed or canceled."""

from stormdesk.commands.context import Context
from stormdesk.model.calls.call import Assignment, Call
from stormdesk.model.calls.priority import Priority
from stormdesk.model.marks.facts import MarkKind
from stormdesk.model.phrases import ALARMS, counted, some
from stormdesk.rules.dispatch.authority import (
    POLICE,
    Objection,
    asker_in,
    fire_units,
    objection_to_canceling,
    objection_to_reducing,
    objection_to_withholding,
)
from stormdesk.rules.dispatch.cad_share import is_cads_alone
from stormdesk.rules.dispatch.call_procedure import CallProcedure
from stormdesk.rules.dispatch.needs import missing, needs_text
from stormdesk.rules.dispatch.parties import is_utility, notices


def objection_in_a_mayday(procedure: CallProcedure) -> Objection | None:
    if procedure.in_mayday:
        return Objection(f"A Mayday is in force at call {procedure.call.number}. When it ends, write: mayday over")
    return None


def objection_to_closing(procedure: CallProcedure) -> Objection | None:
    return (
        objection_in_a_mayday(procedure)
        or _objection_before_fire_arrives(procedure)
        or _objection_without_run_number(procedure)
    )


def _objection_before_fire_arrives(procedure: CallProcedure) -> Objection | None:
    """Closing a call that no fire unit has reached is canceling it."""
    call = procedure.call
    reached = any(assignment.onscene for assignment in fire_units(procedure))
    if reached or call.covered or not call.open:
        return None
    return objection_to_reducing(procedure)


def _objection_without_run_number(procedure: CallProcedure) -> Objection | None:
    rule = procedure.policy.duties.get("run-number")
    if not (rule and rule.on):
        return None
    numbered = {mark.unit for mark in procedure.marks.of(MarkKind.RUN_NUMBER)}
    lacking = []
    for assignment in procedure.sent:
        ran_for_us = assignment.responded and not assignment.from_cad and not assignment.ending
        if ran_for_us and procedure.unit(assignment).type in rule.types and assignment.unit not in numbered:
            lacking.append(assignment.unit)
    if not lacking:
        return None
    number = procedure.call.number
    return Objection(f"{some(lacking)} has no run number for call {number}. First write: run {number} NUMBER")


def is_for_the_unit_to_decide(procedure: CallProcedure, reason: str) -> bool:
    """Police and alarm companies only ask to cancel. A unit that is on its way chooses whether to continue."""
    asking = asker_in(reason, procedure)
    outsider_asks = asking and not asking.asker.officer
    return bool(procedure.policy.canceling.restricted and outsider_asks and procedure.call.working)


def responding(procedure: CallProcedure) -> list[Assignment]:
    """The units that this desk has on their way. One that CAD merely lists may be there already."""
    going = []
    for assignment in procedure.call.working:
        ours = procedure.policy.dispatches or not assignment.from_cad
        if ours and not assignment.onscene and (assignment.dispatched or assignment.enroute):
            going.append(assignment)
    return going


def deviation_in_ending(procedure: CallProcedure, words: str) -> str:
    """How ending the call now goes against the procedure, if it does. `words` are its outcome or reason."""
    call = procedure.call
    asking = asker_in(words, procedure)
    if not call.open or call.covered or (asking and asking.asker.officer):
        return ""
    if is_cads_alone(call) and (call.left_feed or not procedure.policy.dispatches):
        return ""  # closing it here only tidies the board
    going = responding(procedure)
    if procedure.level and not procedure.controlled and (going or (asking and call.working)):
        return f"a {ALARMS[procedure.level]} ended without command's word"
    if _has_more_than_police_arrived(procedure):
        return ""
    if procedure.arrival:  # a police officer who is there can stand other police down
        going = [assignment for assignment in going if procedure.unit(assignment).type != POLICE]

    turned_back = f"{counted(len(going), 'unit')} turned back"
    if procedure.policy.canceling.restricted:
        unauthorized = objection_to_canceling(procedure, words) or is_for_the_unit_to_decide(procedure, words)
        if going and unauthorized:
            return f"{turned_back} without a fire officer's word"
        return ""
    if call.priority is not Priority.HIGH:
        return ""
    if going and (asking or len(going) > 1):
        return f"{turned_back} before reaching a High call"
    if procedure.policy.canceling.protects:
        fire_is_on_it = any(assignment.working for assignment in fire_units(procedure))
        if fire_is_on_it or _unmet_needs(procedure):
            return "ended before fire or EMS had reached it"
    return ""


def why_it_stays_open(procedure: CallProcedure) -> str:
    """Why a call must stay open when its last unit clears: only police have been there, and it needs more."""
    if objection_to_withholding(procedure):
        return "no fire unit has reached a crash with injury"
    call = procedure.call
    if call.priority is not Priority.HIGH or call.covered or _has_more_than_police_arrived(procedure):
        return ""
    unmet = _unmet_needs(procedure)
    if not unmet:
        return ""
    return f"it needs {needs_text(unmet, procedure.policy)}"


def _has_more_than_police_arrived(procedure: CallProcedure) -> bool:
    return any(assignment.onscene and procedure.unit(assignment).type != POLICE for assignment in procedure.sent)


def _unmet_needs(procedure: CallProcedure) -> list[str]:
    return [want.need for want in missing(procedure) if want.need != POLICE]


def untold_warning(ctx: Context, *calls: Call) -> str:
    """A warning, for calls that are ending, of who is still to be told of them."""
    owed = []
    for call in calls:
        for notice in notices(CallProcedure(call, ctx.op)):
            if notice.owed and not notice.party.while_open:
                owed.append((call, notice))
    if not owed or not ctx.op.policy.is_on("notify"):
        return ""
    parties = list(dict.fromkeys(notice.party.name for _, notice in owed))
    numbers = ",".join(dict.fromkeys(call.number for call, _ in owed))
    advice = f"if they are: notified {numbers}"
    if any(is_utility(notice.key, ctx.op.policy) for _, notice in owed):
        advice += f"; if it is safe: safe {numbers}"
    return ctx.warn(f"NOT TOLD: {some(parties)} ({advice})", duty="notify")
