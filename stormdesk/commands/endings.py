"""What the procedures have to say when a call is closed or cancelled."""

from stormdesk.commands.context import Context
from stormdesk.dispatch.authority import Objection, asker_in, fire_units, protection
from stormdesk.dispatch.parties import notices
from stormdesk.dispatch.scene import Scene
from stormdesk.model.call import Call
from stormdesk.model.dispatch_facts import What
from stormdesk.model.phrases import some


def mayday_at(scene: Scene) -> Objection | None:
    if scene.in_mayday:
        return Objection(f"A Mayday is in force at call {scene.call.number}. When it ends, write: mayday over")
    return None


def to_close(scene: Scene) -> Objection | None:
    """Closing a call that no fire unit has reached is cancelling it."""
    call, rule = scene.call, scene.policy.duties.get("run-number")
    reached = any(each.onscene for each in fire_units(scene))
    if objection := mayday_at(scene) or (None if reached or call.covered or not call.open else protection(scene)):
        return objection
    numbered = {mark.unit for mark in scene.marks.of(What.RUN_NUMBER)}
    ours = (each for each in scene.sent if each.responded and not each.from_cad and not each.ending)
    if (
        rule
        and rule.on
        and (lacking := [a.unit for a in ours if scene.unit(a).type in rule.types and a.unit not in numbered])
    ):
        return Objection(
            f"{some(lacking)} has no run number for call {call.number}. First write: run {call.number} NUMBER"
        )
    return None


def for_the_unit_to_decide(scene: Scene, reason: str) -> bool:
    """Police and alarm companies only ask. A unit that is on its way chooses whether to carry on."""
    asking = asker_in(reason, scene)
    return bool(scene.policy.cancelling.restricted and asking and not asking.asker.officer and scene.call.working)


def left_untold(ctx: Context, call: Call) -> str:
    """An ended call's notifications leave the Due list, so this is the last word on them."""
    untold = [each.party.name for each in notices(Scene(call, ctx.op)) if not each.told]
    return (
        f"NOT TOLD: {some(untold)} (if they are: notified {call.number})"
        if untold and ctx.op.policy.is_on("notify")
        else ""
    )
