"""Who outside must be told of a call, and how far that has got."""

from collections.abc import Iterator
from datetime import datetime
from typing import NamedTuple

from stormdesk.dispatch.scene import Scene
from stormdesk.model.dispatch_facts import What
from stormdesk.model.dispatch_policy import Notification
from stormdesk.model.ids import key_of
from stormdesk.model.marks import Mark
from stormdesk.model.operation import Operation

MEDEVAC, EMS = "medevac", "ems"


class Notice(NamedTuple):
    key: str
    party: Notification
    since: datetime
    told: Mark | None
    eta: Mark | None  # its text is the ETA


def notices(scene: Scene) -> list[Notice]:
    since: dict[str, datetime] = {}
    for key, at in _causes(scene):
        since[key] = min(at, since.get(key, at))
    found = []
    for key, at in since.items():
        if party := scene.policy.notifications.get(key):
            told = [mark for mark in scene.marks.of(What.NOTIFIED) if mark.ref == key]
            eta = next((mark for mark in reversed(told) if mark.text), None)
            found.append(Notice(key, party, at, told[0] if told else None, eta))
    return found


def _causes(scene: Scene) -> Iterator[tuple[str, datetime]]:
    """What a person asked for always counts. What follows from the nature does not if dispatch has the call."""
    policy, call = scene.policy, scene.call
    yield from ((m.ref, m.at) for m in scene.marks.of(What.REQUESTED, What.NOTIFIED, What.MILESTONE))
    yield from ((MEDEVAC, mark.at) for mark in scene.marks.of(What.MEDEVAC))
    if call.covered:
        return
    call_type = policy.triage.types.get(call.call_type)
    causes = [(key, scene.typed_at) for key in (call_type.utility if call_type else "", *scene.nature.notify)]
    for alarm in scene.alarms:
        added = (policy.responses.alarms.get(str(level)) for level in range(2, alarm.level + 1))
        causes += [(key, alarm.at) for each in (scene.worked, *added) if each for key in each.notify]
    if any(key == EMS for key, _ in causes) and _has_ambulance(scene):
        causes = [(key, at) for key, at in causes if key != EMS]
    yield from ((key, at) for key, at in causes if key in policy.notifications and policy.notifications[key].on)


def _has_ambulance(scene: Scene) -> bool:
    return any(scene.unit(each).type == "ambulance" and (each.working or each.onscene) for each in scene.sent)


def phone_of(key: str, party: Notification, op: Operation) -> str:
    """From the contact list: a contact whose role or name is one of the party's, or else has one of them in it."""
    names = [key_of(name) for name in (key, party.name, *party.names)]
    listed = [(each, key_of(each.role), key_of(each.name)) for each in op.contacts.values() if each.phone]
    exact = (each for each, *words in listed if set(words) & set(names))
    loose = (each for each, *words in listed if any(f" {name} " in f" {' '.join(words)} " for name in names))
    found = next(exact, None) or next(loose, None)
    return f"{found.name} {found.phone}" if found else ""
