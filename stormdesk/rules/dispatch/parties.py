"""Who outside must be told of a call, and how far that has got."""

from collections import defaultdict
from collections.abc import Iterator
from datetime import datetime
from typing import NamedTuple

from stormdesk.model.calls.call import Status
from stormdesk.model.calls.priority import Priority
from stormdesk.model.ids import key_of
from stormdesk.model.marks.facts import MarkKind
from stormdesk.model.marks.marks import Mark
from stormdesk.model.operation import Operation
from stormdesk.model.policy.dispatch import Notification
from stormdesk.model.policy.policy import Policy
from stormdesk.rules.dispatch import news
from stormdesk.rules.dispatch.cad_share import came_finished
from stormdesk.rules.dispatch.call_procedure import CallProcedure

MEDEVAC, EMS = "medevac", "ems"


class PartyNotice(NamedTuple):
    """One party that is to be told of one call."""

    key: str
    party: Notification
    since: datetime
    told: Mark | None
    eta: Mark | None  # its text is the ETA
    waived: datetime | None = None  # when it stopped being owed, without the party being told

    @property
    def owed(self) -> bool:
        return not (self.told or self.waived)


def notices(scene: CallProcedure) -> list[PartyNotice]:
    causes: dict[str, list[datetime]] = defaultdict(list)
    for key, at in _causes(scene):
        causes[key].append(at)
    found = []
    for key, times in causes.items():
        if party := scene.policy.notifications.get(key):
            told = _tellings(scene, key)
            eta = next((mark for mark in reversed(told) if mark.text), None)
            waived = _waived(scene, key, party, max(times))
            found.append(PartyNotice(key, party, min(times), told[0] if told else None, eta, waived))
    return found


def is_utility(key: str, policy: Policy) -> bool:
    return any(each.utility == key for each in policy.triage.types.values())


def untold_utilities(scene: CallProcedure) -> list[str]:
    """Those with a hazard there that they have not been told of, and that nobody has said is safe."""
    return [each.key for each in notices(scene) if each.owed and is_utility(each.key, scene.policy)]


def _tellings(scene: CallProcedure, key: str) -> list[Mark]:
    """A party that was told of a repeat has been told of the call."""
    calls = scene.op.reports(scene.call) if scene.call.repeats else [scene.call]
    marks = (mark for call in calls for mark in call.marks.of(MarkKind.NOTIFIED) if mark.ref == key)
    return sorted(marks, key=lambda mark: mark.at)


def _waived(scene: CallProcedure, key: str, party: Notification, last_cause: datetime) -> datetime | None:
    """A person's word that a hazard is safe holds until it is reported again, or the call is reopened."""
    call = scene.call
    safe = call.marks.last(MarkKind.SAFE)
    if safe and is_utility(key, scene.policy) and safe.at >= max([last_cause, *call.restacked]):
        return safe.at
    transferred = any(mark.at == call.ended for mark in call.marks.of(MarkKind.TRANSFERRED))
    passed_on = transferred or call.status is Status.REPEAT
    return call.ended if passed_on or party.while_open else None


def _causes(scene: CallProcedure) -> Iterator[tuple[str, datetime]]:
    """What a person asked for always counts. What follows from the nature does not if dispatch has the call."""
    policy, call = scene.policy, scene.call
    yield from ((m.ref, m.at) for m in scene.marks.of(MarkKind.REQUESTED, MarkKind.NOTIFIED, MarkKind.MILESTONE))
    yield from ((MEDEVAC, mark.at) for mark in scene.marks.of(MarkKind.MEDEVAC))
    if call.covered or call.history or came_finished(call, scene.op):
        return
    causes = [(key, at) for key in scene.notify for at in _reported(scene, key)]
    causes += _before_recoding(scene)
    for alarm in scene.alarms:
        added = (policy.responses.alarms.get(str(level)) for level in range(2, alarm.level + 1))
        causes += [(key, alarm.at) for each in (*scene.worked_natures, *added) if each for key in each.notify]
    if any(key == EMS for key, _ in causes) and _has_ambulance(scene):
        causes = [(key, at) for key, at in causes if key != EMS]
    yield from ((key, at) for key, at in causes if key in policy.notifications and policy.notifications[key].on)


def _before_recoding(scene: CallProcedure) -> Iterator[tuple[str, datetime]]:
    """Wires that start a fire are still down. Only a person who corrects a call to something less takes them back."""
    if not scene.call.earlier_natures:
        return
    *earlier, latest = [each for each in news.reports(scene) if each.source == news.NATURE]
    if latest.entry.via or scene.call.priority is Priority.HIGH:
        types = scene.policy.triage.types
        yield from ((types[kind].utility, each.entry.at) for each in earlier for kind in each.account.types)


def _reported(scene: CallProcedure, key: str) -> list[datetime]:
    """Each time that a utility's hazard was reported. Any other party is owed from when the nature was known."""
    types = scene.policy.triage.types
    said = news.reports(scene) if key in scene.utilities and _named_later(scene, key) else []
    times = [each.entry.at for each in said if any(types[kind].utility == key for kind in each.account.types)]
    own = types.get(scene.call.call_type)
    return [scene.typed_at, *times] if not times or (own and own.utility == key) else times


def _named_later(scene: CallProcedure, key: str) -> bool:
    """Whether a note, an answer or a repeat reports that utility's hazard."""
    types = scene.policy.triage.types
    return any(types[kind].utility == key for text in scene.said for kind in scene.account_of(text).types)


def _has_ambulance(scene: CallProcedure) -> bool:
    return any(scene.unit(each).type == "ambulance" and (each.working or each.onscene) for each in scene.sent)


def phone_of(key: str, party: Notification, op: Operation) -> str:
    """From the contact list: a contact whose role or name is one of the party's, or else has one of them in it."""
    names = [key_of(name) for name in (key, party.name, *party.names)]
    listed = [(each, key_of(each.role), key_of(each.name)) for each in op.contacts.values() if each.phone]
    exact = (each for each, *words in listed if set(words) & set(names))
    loose = (each for each, *words in listed if any(f" {name} " in f" {' '.join(words)} " for name in names))
    found = next(exact, None) or next(loose, None)
    return f"{found.name} {found.phone}" if found else ""
