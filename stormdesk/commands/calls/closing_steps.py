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


def mayday_at(scene: CallProcedure) -> Objection | None:
    if scene.in_mayday:
        return Objection(f"A Mayday is in force at call {scene.call.number}. When it ends, write: mayday over")
    return None


def to_close(scene: CallProcedure) -> Objection | None:
    """Closing a call that no fire unit has reached is canceling it."""
    call, rule = scene.call, scene.policy.duties.get("run-number")
    reached = any(each.onscene for each in fire_units(scene))
    if objection := mayday_at(scene) or (
        None if reached or call.covered or not call.open else objection_to_reducing(scene)
    ):
        return objection
    if not (rule and rule.on):
        return None
    numbered = {mark.unit for mark in scene.marks.of(MarkKind.RUN_NUMBER)}
    ours = (each for each in scene.sent if each.responded and not each.from_cad and not each.ending)
    lacking = [each.unit for each in ours if scene.unit(each).type in rule.types and each.unit not in numbered]
    if lacking:
        return Objection(
            f"{some(lacking)} has no run number for call {call.number}. First write: run {call.number} NUMBER"
        )
    return None


def for_the_unit_to_decide(scene: CallProcedure, reason: str) -> bool:
    """Police and alarm companies only ask. A unit that is on its way chooses whether to carry on."""
    asking = asker_in(reason, scene)
    return bool(scene.policy.canceling.restricted and asking and not asking.asker.officer and scene.call.working)


def responding(scene: CallProcedure) -> list[Assignment]:
    """The units that this desk has on their way. One that CAD merely lists may be there already."""
    ours = (each for each in scene.call.working if scene.policy.dispatches or not each.from_cad)
    return [each for each in ours if not each.onscene and (each.dispatched or each.enroute)]


def departure(scene: CallProcedure, words: str) -> str:
    """How ending the call now goes against the procedure, if it does. `words` are its outcome or reason."""
    call, asking = scene.call, asker_in(words, scene)
    if not call.open or call.covered or (asking and asking.asker.officer):
        return ""
    if is_cads_alone(call) and (call.left_feed or not scene.policy.dispatches):
        return ""  # closing it here only tidies the board
    going = responding(scene)
    if scene.level and not scene.controlled and (going or (asking and call.working)):
        return f"a {ALARMS[scene.level]} ended without command's word"
    if any(each.onscene for each in scene.sent if scene.unit(each).type != POLICE):
        return ""
    if scene.arrival:  # an officer who is there can stand other officers down
        going = [each for each in going if scene.unit(each).type != POLICE]
    turned_back = f"{counted(len(going), 'unit')} turned back"
    if scene.policy.canceling.restricted:
        unauthorized = objection_to_canceling(scene, words) or for_the_unit_to_decide(scene, words)
        return f"{turned_back} without a fire officer's word" if going and unauthorized else ""
    if call.priority is not Priority.HIGH:
        return ""
    if going and (asking or len(going) > 1):
        return f"{turned_back} before reaching a High call"
    if scene.policy.canceling.protects and (_unmet(scene) or any(each.working for each in fire_units(scene))):
        return "ended before fire or EMS had reached it"
    return ""


def _unmet(scene: CallProcedure) -> list[str]:
    return [want.need for want in missing(scene) if want.need != POLICE]


def left_unanswered(scene: CallProcedure) -> str:
    """Why a call must stay open when its last unit clears: only police have been there, and it needs more."""
    if objection_to_withholding(scene):
        return "no fire unit has reached a crash with injury"
    only_police = all(scene.unit(each).type == POLICE for each in scene.sent if each.onscene)
    unmet = _unmet(scene) if only_police and scene.call.priority is Priority.HIGH and not scene.call.covered else []
    return f"it needs {needs_text(unmet, scene.policy)}" if unmet else ""


def left_untold(ctx: Context, *calls: Call) -> str:
    """A warning, for calls that are ending, of who is still to be told of them."""
    policy = ctx.op.policy
    owed = [(call, each) for call in calls for each in notices(CallProcedure(call, ctx.op)) if each.owed]
    owed = [(call, each) for call, each in owed if not each.party.while_open]
    if not owed or not policy.is_on("notify"):
        return ""
    parties = list(dict.fromkeys(each.party.name for _, each in owed))
    numbers = ",".join(dict.fromkeys(call.number for call, _ in owed))
    or_safe = f"; if it is safe: safe {numbers}" if any(is_utility(each.key, policy) for _, each in owed) else ""
    return ctx.warn(f"NOT TOLD: {some(parties)} (if they are: notified {numbers}{or_safe})", duty="notify")
