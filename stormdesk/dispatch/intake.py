"""The questions to ask a caller."""

from datetime import datetime

from stormdesk.dispatch.scene import Scene
from stormdesk.model.dispatch_facts import What

OWN_FIELDS = ("address", "phone", "caller", "nature")  # questions whose answers are the call's own details


def questions(scene: Scene) -> dict[str, str]:
    """Where the call came from CAD, or dispatch has it, its call taker has asked them."""
    policy, call = scene.policy, scene.call
    if not call.typed or call.covered or "intake" not in policy.duties:
        return {}
    keys = (*policy.duties["intake"].questions, *scene.nature.questions)
    return {key: policy.questions[key] for key in keys if key in policy.questions}


def answered(scene: Scene) -> dict[str, tuple[datetime, str]]:
    call = scene.call
    own = {key: (call.received, text) for key in OWN_FIELDS if (text := getattr(call, key))}
    return own | {mark.ref: (mark.at, mark.text) for mark in scene.marks.of(What.ANSWER)}
