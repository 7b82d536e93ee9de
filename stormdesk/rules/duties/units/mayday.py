"""A Mayday: first silence for command, then the checklist, then the roll."""

from collections.abc import Iterator
from typing import NamedTuple

from stormdesk.model.district.mayday import Mayday
from stormdesk.model.entry import logical_order
from stormdesk.model.marks.facts import MarkKind, MaydayMarked
from stormdesk.model.operation import Operation
from stormdesk.model.phrases import brief, some
from stormdesk.model.policy.policy import Case, DutyPolicy, Policy
from stormdesk.rules.dispatch.cad_share import came_finished
from stormdesk.rules.dispatch.call_procedure import CallProcedure
from stormdesk.rules.dispatch.roll import completed, outstanding, roll_of
from stormdesk.rules.dispatch.spoken_mayday import calls_mayday, heard_in
from stormdesk.rules.duties.district.clashes import clash
from stormdesk.rules.duties.duty import DONE, Owed, Rule, Urgency, after, earliest, until_done

LISTEN, ROLL = "listen", "roll"
BLANKS = ("mayday", "who", "heard", "waiting")


class Distress(NamedTuple):
    """A Mayday under a policy."""

    mayday: Mayday
    policy: Policy


def _mayday(distress: Distress, policy: DutyPolicy, op: Operation) -> Iterator[Owed]:
    """Nothing is transmitted until command has acknowledged, or has failed to."""
    mayday, marks = distress.mayday, distress.mayday.marks
    done = {mark.ref: mark.at for mark in reversed(marks.of(MarkKind.DONE))}
    answered = earliest(*(mark.at for mark in marks.of(MarkKind.ACKNOWLEDGED, MarkKind.NO_ANSWER)), *done.values())
    answers = roll_of(mayday, op)

    def owed(part: str, case: Case | None) -> Owed:
        since = answered or mayday.declared
        details, values = (("waiting", some(outstanding(answers), 12)),), {"step": part, "mayday": mayday.number}
        return Owed(
            since, after(since, policy), done.get(part), details, "", part, mayday.ended, case, (part,), values=values
        )

    yield owed(LISTEN, policy.cases.get(LISTEN))._replace(raised=mayday.declared, due=mayday.declared, met=answered)
    for key, step in distress.policy.mayday.items():
        if step.on:
            yield owed(key, Case(words=f"$mayday: {step.words}", script=step.script))
    # When a Mayday ends, a PAR at its call carries on an unfinished roll. With no open call, the roll itself stays.
    call = op.call(mayday.call)
    handed_on = call and any(mark.ref == mayday.id for mark in op.head(call).marks.of(MarkKind.PAR))
    # With no call, the roll has only the units that were named, and they do not answer for the others on the scene.
    whole = call or mayday.ended or any(not mark.unit for mark in marks.of(MarkKind.ACCOUNTED))
    yield owed(ROLL, policy.cases.get(ROLL))._replace(
        met=earliest(completed(answers) if whole else None, None if outstanding(answers) else done.get(ROLL)),
        lapsed=mayday.ended if handed_on or not answers else None,
    )


def _ended_apart(distress: Distress, policy: DutyPolicy, op: Operation) -> Iterator[Owed]:
    """One station ended it while another was still taking down what was heard. Declaring another settles that too."""
    mayday, causes = distress.mayday, op.ledger.causes
    if not (mayday.ended and causes.forked):
        return
    marked = [
        (e, e.fact)
        for e in sorted(op.about(("mayday", mayday.id)), key=logical_order)
        if isinstance(e.fact, MaydayMarked)
    ]
    endings = [entry for entry, fact in marked if fact.what == MarkKind.ENDED]
    for entry, fact in reversed(marked):
        if fact.what == MarkKind.DETAIL and all(causes.apart(ending, entry) for ending in endings):
            owed = clash(endings[-1], entry, op, op.posture.marks, "clash-mayday", news=brief(fact.text))
            again = (
                each.declared for each in op.maydays.values() if each.declared >= entry.at and each.id != mayday.id
            )
            yield owed._replace(met=earliest(owed.met, *again), values={"heard": f"{mayday.unit} {fact.text}".strip()})
            return


def _in_a_note(scene: CallProcedure, policy: DutyPolicy, op: Operation) -> Iterator[Owed]:
    """A note declares nothing, whether it was typed or came from CAD. So a person is asked."""
    for note in scene.call.notes:
        if calls_mayday(note.text) and not came_finished(scene.call, op):
            declared = (max(m.declared, note.at) for m in op.maydays.values() if not (m.ended and m.ended < note.at))
            owed = until_done(scene.marks, "mayday-note", note.id, note.at, policy, note=brief(note.text))
            values = {"heard": f"{scene.call.number}: {heard_in(note.text)}"}
            yield owed._replace(met=earliest(owed.met, *declared), values=values)


OF_CALL = (
    Rule(
        "mayday-note",
        _in_a_note,
        "mayday",
        ("note",),
        asks=True,
        label="Declare it",
        other=DONE,
        other_label="No Mayday",
        outlasts=True,
        urgency=Urgency.URGENT_TRAFFIC,
    ),
)
RULES = (
    Rule(
        "clash-mayday",
        _ended_apart,
        "mayday-another",
        (*BLANKS, "here", "there", "news"),
        asks=True,
        label="Declare it again",
        other=DONE,
        other_label="It is over",
        shown="clash",
        urgency=Urgency.URGENT_TRAFFIC,
    ),
    Rule(
        "mayday",
        _mayday,
        "mayday-done",
        BLANKS,
        label="Done",
        in_turn=True,
        cases=(LISTEN, ROLL),
        urgency=Urgency.MAYDAY,
    ),
)
