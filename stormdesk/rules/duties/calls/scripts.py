"""What is said on the air when a call is dispatched, and when its state changes."""

from collections.abc import Callable, Container, Iterator
from datetime import datetime, timedelta

from stormdesk.model.calls.call import Assignment, Status
from stormdesk.model.marks.facts import MarkKind
from stormdesk.model.marks.marks import Mark
from stormdesk.model.marks.narration import rate_words
from stormdesk.model.operation import Operation
from stormdesk.model.phrases import ALARMS
from stormdesk.model.policy.policy import DutyPolicy
from stormdesk.rules.dispatch.cad_share import came_finished
from stormdesk.rules.dispatch.call_procedure import COMMAND, CallProcedure
from stormdesk.rules.dispatch.parties import MEDEVAC
from stormdesk.rules.dispatch.radio import dispatcher_of, hail, said_nature, signs
from stormdesk.rules.duties.calls.dispatching import dispatch_work
from stormdesk.rules.duties.duty import Owed, Rule, after, done_at, earliest, until_done

EXTRICATION = "extrication"  # the milestone
_TOGETHER = timedelta(minutes=1)
Words = dict[str, str]


@dispatch_work
def _dispatch(scene: CallProcedure, policy: DutyPolicy, op: Operation) -> Iterator[Owed]:
    """A unit that responds has heard it."""
    rescues = _rescues(scene)
    for batch in _batches(scene, rescues):
        first, going = batch[0], [each for each in batch if each.working]
        met = earliest(done_at(scene.marks, "dispatch-script", first.id), *(each.responded for each in batch))
        _, writer, seq = first.rank
        details = {
            "units": signs((each.unit for each in going or batch), op),
            "dispatcher": dispatcher_of(op.ledger.find(f"{writer}:{seq}")),
        }
        if (level := max((a.level for a in scene.alarms if a.at <= batch[-1].since), default=0)) > 1:
            details["what"] = f"the {ALARMS[level]}, {said_nature(scene)}"
        case = None
        if first.id in rescues:
            case, details["other"] = policy.cases.get("backup"), signs([rescues[first.id]], op)
        elif all(scene.unit(each).type in policy.except_types for each in batch):
            case = policy.cases.get("untoned")
        owed = Owed(first.since, after(first.since, policy), met, tuple(details.items()), part=first.id, case=case)
        yield owed._replace(lapsed=None if going else batch[-1].ended, covers=tuple(each.id for each in batch))


def _rescues(scene: CallProcedure) -> dict[str, str]:
    """For each assignment that is going to a crew that arrived and then fell silent, that crew."""
    arrived = {each.id: each.onscene for each in scene.sent if each.onscene}
    marks = [mark for mark in scene.marks.of(MarkKind.BACKUP) if mark.ref in arrived and arrived[mark.ref] <= mark.at]
    return {each.id: m.text for m in marks for each in scene.sent if (each.unit, each.since) == (m.unit, m.at)}


def _batches(scene: CallProcedure, alone: Container[str]) -> list[list[Assignment]]:
    """Units sent together share one script."""
    unasked = {mark.unit for mark in scene.marks.of(MarkKind.ADDED)}
    batches: list[list[Assignment]] = []
    for each in scene.sent:
        if each.unit not in unasked and _is_read_out(each, scene):
            if batches and each.id not in alone and _goes_with(each, batches[-1], scene):
                batches[-1].append(each)
            else:
                batches.append([each])
    return batches


def _is_read_out(assignment: Assignment, scene: CallProcedure) -> bool:
    """CAD may list a unit without saying when it was sent. If it was already going by then, it had been told."""
    if not assignment.from_cad:
        return assignment.dispatched is not None
    already_going = not assignment.dispatched and assignment.responded == assignment.since
    return bool(scene.policy.dispatches) and not already_going


def _goes_with(assignment: Assignment, batch: list[Assignment], scene: CallProcedure) -> bool:
    said, said_to_batch = (done_at(scene.marks, "dispatch-script", each.id) for each in (assignment, batch[0]))
    heard = earliest(*(each.responded for each in batch))
    soon = assignment.since - batch[-1].since <= _TOGETHER
    return said == said_to_batch and soon and not (heard and heard < assignment.since)


@dispatch_work
def _upgrade(scene: CallProcedure, policy: DutyPolicy, op: Operation) -> Iterator[Owed]:
    """With nobody yet on the way, the dispatch itself says it."""
    for alarm, later in zip(scene.alarms, (*scene.alarms[1:], None), strict=False):
        if any(each.since <= alarm.at for each in scene.sent) and (scene.call.retyped or ":" in alarm.id):
            words = {"alarm": ALARMS[alarm.level], "why": alarm.why}
            owed = until_done(scene.marks, "upgrade-script", alarm.id, alarm.at, policy, **words)
            yield owed._replace(
                lapsed=later.at if later else None, case=policy.cases.get("alarm") if alarm.level > 1 else None
            )


def _on_it_at(scene: CallProcedure, at: datetime) -> list[Assignment]:
    return [each for each in scene.sent if each.since <= at and not (each.ended and each.ended <= at)]


def _cancel(scene: CallProcedure, policy: DutyPolicy, op: Operation) -> Iterator[Owed]:
    call = scene.call
    for mark in scene.marks.of(MarkKind.RELEASED, MarkKind.REDUCED, MarkKind.TURNED_BACK):
        if mark.unit:
            staying = (each.unit for each in _on_it_at(scene, mark.at))
            words = {"units": signs(mark.unit.split(", "), op), "by": mark.text, "staying": signs(staying, op)}
            yield until_done(scene.marks, "cancel-script", mark.id, mark.at, policy, **words)
    if call.status is Status.CANCELED and call.ended and not came_finished(call, op):
        ours = (each for each in scene.sent if scene.policy.dispatches or not each.from_cad)
        if stopped := [each.unit for each in ours if each.ended == call.ended]:
            words = {"units": signs(stopped, op), "by": "", "staying": ""}
            yield until_done(
                scene.marks, "cancel-script", f"cancelled {len(call.restacked)}", call.ended, policy, **words
            )


def _on_arrival(scene: CallProcedure, policy: DutyPolicy, op: Operation) -> Iterator[Owed]:
    given = scene.marks.of(MarkKind.CHANNEL)
    for each in scene.sent:
        if each.onscene and given[0].at < each.onscene and given[-1].text:
            words = {"unit": signs([each.unit], op)}
            yield until_done(scene.marks, "arrival-script", each.id, each.onscene, policy, **words)._replace(
                lapsed=each.ended
            )


def _of_marks(
    name: str,
    whats: tuple[str, ...],
    words: Callable[[Mark, CallProcedure], Words | None],
    *blanks: str,
    cases: tuple[str, ...] = (),
) -> Rule[CallProcedure]:
    """A script for each such mark. `words` gives its blanks, with its `case` if it has one, or None for no script."""

    def find(scene: CallProcedure, policy: DutyPolicy, op: Operation) -> Iterator[Owed]:
        marks = scene.marks.of(*whats)
        for place, mark in enumerate(marks, 1):
            if (said := words(mark, scene)) is not None:
                same = (later.at for later in marks[place:] if _overtakes(later, mark))
                owed = until_done(scene.marks, name, mark.id, mark.at, policy, **said)
                yield owed._replace(lapsed=earliest(*same), case=policy.cases.get(said.get("case", "")))

    return Rule(name, find, blanks=blanks, label="Said", marks=whats, cases=cases)


def _overtakes(later: Mark, mark: Mark) -> bool:
    """Naming a supervisor, or ringing a utility again, leaves the place or the ETA still to be announced."""
    adds_nothing = later.what in (MarkKind.STAGING, MarkKind.NOTIFIED) and not later.text
    return (later.what, later.ref) == (mark.what, mark.ref) and later.what != MarkKind.ADDED and not adds_nothing


def _control(mark: Mark, scene: CallProcedure) -> Words | None:
    """A finished extrication is announced as control is, though a fire there may still be burning."""
    if mark.what == MarkKind.CONTROL:
        return {"state": scene.nature.complete or "The incident is under control"}
    return {"state": "The extrication is complete", "case": EXTRICATION} if mark.ref == EXTRICATION else None


def _change(mark: Mark, scene: CallProcedure) -> Words:
    """An added unit's `text` is the unit it replaces; a backup's is the unit that was silent."""
    case = ""
    if mark.what == MarkKind.BACKUP:
        case = "silent"
    elif mark.text:
        case = "substitute"
    return {"unit": signs([mark.unit], scene.op), "other": signs([mark.text], scene.op), "case": case}


def _eta(mark: Mark, scene: CallProcedure) -> Words | None:
    party = scene.policy.notifications.get(mark.ref)
    if not (party and mark.text and _on_it_at(scene, mark.at)):
        return None
    to = scene.command_name if scene.command_since else signs((each.unit for each in scene.call.working), scene.op)
    flight = scene.marks.of(MarkKind.MEDEVAC)
    aircraft = next((each.unit for each in reversed(flight) if each.unit), "The helicopter")
    words = {"party": party.name, "eta": mark.text, "hail": hail(to, scene.policy), "aircraft": aircraft}
    return words | {"zone": scene.marks.text(MarkKind.MEDEVAC), "case": MEDEVAC if mark.ref == MEDEVAC else ""}


def _echo(mark: Mark, scene: CallProcedure) -> Words:
    if mark.what == MarkKind.RATE:
        called = signs([mark.unit] if mark.unit else (each.unit for each in scene.call.working), scene.op)
        return {"message": f"Responding {rate_words(mark.ref)}", "hail": hail(called, scene.policy)}
    if mark.what == MarkKind.PROGRESS:
        return {"message": f"Progress report {scene.marks.of(MarkKind.PROGRESS).index(mark) + 1}: {mark.text}"}
    if mark.what == MarkKind.SIZE_UP or mark.ref == COMMAND:
        return {"message": mark.text if mark.what == MarkKind.SIZE_UP else "Command established"}
    return {"message": ": ".join(filter(None, (scene.policy.milestones.get(mark.ref, ""), mark.text)))}


RULES = (
    Rule("dispatch-script", _dispatch, blanks=("dispatcher", "other"), label="Said", cases=("untoned", "backup")),
    Rule("upgrade-script", _upgrade, blanks=("alarm", "why"), label="Said", cases=("alarm",)),
    Rule("cancel-script", _cancel, blanks=("by", "staying"), label="Said", outlasts=True),
    _of_marks("control-script", (MarkKind.CONTROL, MarkKind.MILESTONE), _control, "state", cases=(EXTRICATION,)),
    _of_marks(
        "change-script", (MarkKind.ADDED, MarkKind.BACKUP), _change, "unit", "other", cases=("substitute", "silent")
    ),
    _of_marks("channel-script", (MarkKind.CHANNEL,), lambda mark, _: {} if mark.text else None),
    Rule("arrival-script", _on_arrival, blanks=("unit",), label="Said", marks=(MarkKind.CHANNEL,)),
    _of_marks(
        "staging-script", (MarkKind.STAGING,), lambda mark, _: {"staging": mark.text} if mark.text else None, "staging"
    ),
    _of_marks("eta-script", (MarkKind.NOTIFIED,), _eta, "party", "eta", "aircraft", "zone", cases=(MEDEVAC,)),
    _of_marks("echo", (MarkKind.SIZE_UP, MarkKind.PROGRESS, MarkKind.MILESTONE, MarkKind.RATE), _echo, "message"),
)
