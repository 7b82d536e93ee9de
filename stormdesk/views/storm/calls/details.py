"""Everything about one call, for the detail pane."""

from datetime import datetime
from operator import itemgetter

from stormdesk.model.calls.call import TIMED_STAGES, Assignment, Call, Status
from stormdesk.model.phrases import brief, joined, spoken, with_detail
from stormdesk.model.policy.policy import Policy
from stormdesk.model.times import clock_text, span_words
from stormdesk.rules.dispatch import information
from stormdesk.rules.dispatch.call_procedure import CallProcedure
from stormdesk.rules.places.wording import placed_words
from stormdesk.views.actions import Action, Jump
from stormdesk.views.clocks import BoardAt
from stormdesk.views.details import SECTION_GAP, Block, Grid, Labeled, Span, bold, dim, heading, paragraph
from stormdesk.views.next_action import next_action
from stormdesk.views.rows import PRIORITY_TONES
from stormdesk.views.storm.calls.procedure import listed_marks, procedure_details
from stormdesk.views.storm.calls.words import (
    COVERED,
    cad_priority_words,
    coordinates,
    cut_short_by,
    ending_words,
    status_word,
)

_MOST_NEARBY = 6


def call_details(call: Call, at: BoardAt) -> list[Block]:
    procedure = at.board.suggestions.procedure(call)
    return [
        paragraph(bold(call.nature or "No call type"), dim("at"), Span(call.where or "No address"), large=True),
        _rank(call, at.op.policy),
        _standing(call, at),
        *_gone_from_feed(call, at),
        *_next_step(call, at),
        *procedure_details(procedure, at),
        *_history(procedure, at),
        *_unit_times(call, at),
        _source(call),
        _placing(call, at),
        *_other_calls_here(call, at),
    ]


def _rank(call: Call, policy: Policy) -> Block:
    """The call's priority, with the agency's number for it, and why it has it."""
    words = call.priority.label
    numbers = [number for number, priority in policy.priority_numbers.items() if priority is call.priority]
    if numbers:
        words += f", priority {numbers[0]}"
    tone = PRIORITY_TONES[call.priority]
    reasons = joined(call.reason, cad_priority_words(call))
    return paragraph(bold(words, "text" if tone == "dim" else tone), dim(f"· {reasons}"))


def _standing(call: Call, at: BoardAt) -> Block:
    received = f"· received {at.time(call.since)}"
    if call.open:
        received += f", {span_words(at.now - call.since)} ago"
    return paragraph(bold(_status(call, at)), dim(received))


def _status(call: Call, at: BoardAt) -> str:
    if call.status is Status.REPEAT:
        return f"Repeat of call {at.op.head(call).number}"
    if not call.open:
        when = at.time(call.closed_at) if call.closed_at else ""
        return with_detail(ending_words(call, when), call.outcome)
    states = []
    if call.working:
        states.append("Working")
    if call.covered:
        states.append(COVERED)
    if call.held_at:
        states.append(f"Held since {at.time(call.held_at)}: {call.hold}")
    return joined(*states) or "Waiting"


def _gone_from_feed(call: Call, at: BoardAt) -> list[Block]:
    if not call.left_feed:
        return []
    words = f"Gone from the CAD feed since {at.time(call.left_feed)}"
    if call.kept and call.open:
        words = joined(words, f"It is yours to settle: {call.kept}")
    return [paragraph(Span(words, "warn"))]


def _next_step(call: Call, at: BoardAt) -> list[Block]:
    action = next_action(call, at.board)
    if action is None or action.command == "dispatch":  # a whole response is set out with the procedure
        return []
    return [paragraph(dim("Next:"), bold(action.label), dim(f"· {action.reason}"))]


def _history(procedure: CallProcedure, at: BoardAt) -> list[Block]:
    """The call's marks and notes, newest first."""
    lines = [(moment, at.time(moment), words) for moment, words in listed_marks(procedure)]
    lines += _notes(procedure, at)
    lines.sort(key=itemgetter(0), reverse=True)
    return [paragraph(dim(label), Span(words), gap=2) for _, label, words in lines]


def _notes(procedure: CallProcedure, at: BoardAt) -> list[tuple[datetime, str, str]]:
    """Each note's time, label and text, newest first, with those of the call's repeats.

    A note that is listed as being for the crews is not given again.
    """
    for_crews = set()
    if procedure.policy.is_on(information.RULE):
        for_crews = {item.id for item in information.items(procedure)}
    lines = []
    for report in at.op.reports(procedure.call):
        if report is procedure.call:
            origin = ""
        else:
            origin = f" (call {report.number})"
        for note in report.notes:
            if note.id not in for_crews:
                lines.append((note.at, at.time(note.at) + origin, note.text))
    lines.reverse()
    return lines


def _unit_times(call: Call, at: BoardAt) -> list[Block]:
    if not call.assignments:
        return []
    titles = [dim(spoken(stage).capitalize()) for stage in TIMED_STAGES]
    rows = [(Span(""), *titles)]
    for assignment in call.assignments:
        rows += _assignment_rows(assignment, call, at)
    return [Grid(tuple(rows))]


def _assignment_rows(assignment: Assignment, call: Call, at: BoardAt) -> list[tuple[Span, ...]]:
    name = bold(assignment.unit or "A unit")
    times = [assignment.time_of(stage) for stage in TIMED_STAGES]
    why = cut_short_by(assignment)
    if not any(times):
        if assignment.queued:
            state = "queued"
        else:
            state = "listed by CAD, with no times"
        return [(name, dim(why or state))]
    texts = [clock_text(time, at.op.zone, call.received) if time else "–" for time in times]
    rows = [(name, *map(Span, texts))]
    if why:
        rows.append((Span(""), dim(why)))
    return rows


def _source(call: Call) -> Block:
    return paragraph(
        Labeled("Caller", call.caller),
        Labeled("Phone", call.phone),
        Labeled("CAD", call.cad_id),
        Labeled("At", coordinates(call.point)),
        gap=SECTION_GAP,
    )


def _placing(call: Call, at: BoardAt) -> Block:
    """How the call got its place on the map, or an offer to give it one."""
    has_a_map = at.op.roads.loaded or at.op.roads.addresses
    if call.point is None and call.open and call.address and has_a_map:
        return paragraph(dim("Not on the map."), Action("Place it", "locate", {"call": call.number}))
    words = placed_words(call)
    return paragraph(dim(words[:1].upper() + words[1:]))


def _other_calls_here(call: Call, at: BoardAt) -> list[Block]:
    """The call's repeats, and the calls at or near its address."""
    nearby = at.board.repeats.near(call.address, call.point, call.received)
    by_id = {other.id: other for other in (*at.op.reports(call), *nearby) if other is not call}
    others = list(by_id.values())
    if not others:
        return []
    blocks: list[Block] = [heading("Other calls here")]
    for other in others[:_MOST_NEARBY]:
        nature = brief(other.nature, 40)
        summary = joined(at.time(other.received), nature, status_word(other.status), brief(other.outcome, 60))
        blocks.append(paragraph(Jump(f"Call {other.number}", "call", other.id), dim(summary)))
    if len(others) > _MOST_NEARBY:
        blocks.append(paragraph(dim(f"and {len(others) - _MOST_NEARBY} more")))
    return blocks
