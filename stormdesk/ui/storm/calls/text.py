"""Everything about one call, as rich text."""

from datetime import datetime

from stormdesk.model.calls.call import CALL_ENDED, TIMED_STAGES, Assignment, Call, Status
from stormdesk.model.phrases import brief, joined
from stormdesk.model.times import clock_text, span_words
from stormdesk.model.units.unit import spoken
from stormdesk.rules.dispatch import information
from stormdesk.rules.dispatch.call_procedure import CallProcedure
from stormdesk.ui.shell.session import Session
from stormdesk.ui.storm.calls.rows import TONES
from stormdesk.ui.storm.scene_text import mark_lines, response_text, scene_text
from stormdesk.ui.widgets.basic import marked_up
from stormdesk.ui.widgets.rich_text import para, toned
from stormdesk.ui.widgets.theme import look
from stormdesk.views.next_action import next_action

_MOST_NEARBY = 6


def call_text(call: Call, session: Session) -> str:
    scene = session.board.suggestions.scene(call)
    before = "".join(part(call, session) for part in (_heading, _standing))
    procedure = response_text(scene, session) + scene_text(scene, session)
    after = "".join(part(call, session) for part in (_responses, _details, _nearby))
    return before + procedure + _history(scene, session) + after


def _heading(call: Call, session: Session) -> str:
    what, where = toned(call.nature or "No call type", "text", True), toned(call.where or "No address", "text")
    return para(f'<span style="font-size:{look.px(1.13)}px">{what} {toned("at")} {where}</span>')


def _standing(call: Call, session: Session) -> str:
    tone = "text" if TONES[call.priority] == "dim" else TONES[call.priority]
    cad = f"CAD priority {call.cad_priority}" if call.cad_priority else ""
    numbered = next(
        (f", priority {n}" for n, each in session.op.policy.priority_numbers.items() if each is call.priority), ""
    )
    rank = para(toned(call.priority.label + numbered, tone, True), toned(f"· {joined(call.reason, cad)}"))
    age = f"{span_words(session.now() - call.since)} ago" if call.open else ""
    received = f"· received {session.time(call.since)}" + (f", {age}" if age else "")
    parts = [rank, para(toned(_status(call, session), "text", True), toned(received))]
    if call.left_feed:
        kept = f"It is yours to settle: {call.kept}" if call.kept and call.open else ""
        parts.append(para(toned(joined(f"Gone from the CAD feed since {session.time(call.left_feed)}", kept), "warn")))
    action = next_action(call, session.board)
    if action and action.command != "dispatch":  # a whole response is set out below
        parts.append(para(toned("Next:"), toned(action.label, "text", True), toned(f"· {action.reason}")))
    return "".join(parts)


def _status(call: Call, session: Session) -> str:
    if call.status is Status.REPEAT:
        return f"Repeat of call {session.op.head(call).number}"
    if not call.open:
        when = f" {session.time(call.closed_at)}" if call.closed_at else ""
        return f"{call.status.capitalize()}{when}{': ' if call.outcome else ''}{call.outcome}"
    held = f"Held since {session.time(call.held_at)}: {call.hold}" if call.held_at else ""
    return joined("Working" if call.working else "", "Covered by dispatch" if call.covered else "", held) or "Waiting"


def _history(scene: CallProcedure, session: Session) -> str:
    """Newest first."""
    lines = [*mark_lines(scene, session), *_notes(scene, session)]
    return "".join(text for _, text in sorted(lines, key=lambda line: line[0], reverse=True))


def _notes(scene: CallProcedure, session: Session) -> list[tuple[datetime, str]]:
    """Newest first, with those of its repeats, and without those already shown as being for the crews."""
    call, shown = scene.call, {item.id for item in information.items(scene) if scene.policy.is_on(information.RULE)}
    notes = [(note, each) for each in session.op.reports(call) for note in each.notes if note.id not in shown][::-1]
    timed = ((note, session.time(note.at) + f" (call {each.number})" * (each is not call)) for note, each in notes)
    return [(note.at, para(toned(when), toned(note.text, "text"), gap=2)) for note, when in timed]


def _responses(call: Call, session: Session) -> str:
    if not call.assignments:
        return ""
    titles = "".join(f"<td>{toned(spoken(stage).capitalize())}</td>" for stage in TIMED_STAGES)
    rows = "".join(_response(each, call, session) for each in call.assignments)
    return f'<table width="98%" cellspacing="0" style="margin-top:5px"><tr><td></td>{titles}</tr>{rows}</table>'


def _response(assignment: Assignment, call: Call, session: Session) -> str:
    name = f"<td>{toned(assignment.unit or 'A unit', 'text', True)}</td>"
    times = [assignment.time_of(stage) for stage in TIMED_STAGES]
    why = "" if assignment.ending == CALL_ENDED else assignment.ending
    if not any(times):
        state = why or ("queued" if assignment.queued else "listed by CAD, with no times")
        return f'<tr>{name}<td colspan="4">{toned(state)}</td></tr>'
    cells = "".join(f"<td>{clock_text(time, session.op.zone, call.received) if time else '–'}</td>" for time in times)
    return f"<tr>{name}{cells}</tr>" + (f'<tr><td></td><td colspan="4">{toned(why)}</td></tr>' if why else "")


def _details(call: Call, session: Session) -> str:
    point = f"{call.point[0]:.5f}, {call.point[1]:.5f}" if call.point else ""
    details = (("Caller", call.caller), ("Phone", call.phone), ("CAD", call.cad_id), ("At", point))
    return para(*(f"{toned(name)}&nbsp;{toned(value, 'text')}&nbsp;" for name, value in details if value), gap=5)


def _nearby(call: Call, session: Session) -> str:
    near = session.board.repeats.near(call.address, call.point, call.received)
    others = list({each.id: each for each in (*session.op.reports(call), *near) if each is not call}.values())
    lines = (
        para(
            f'<a href="call:{marked_up(each.id)}">Call {each.number}</a>',
            toned(joined(session.time(each.received), brief(each.nature, 40), each.status, brief(each.outcome, 60))),
        )
        for each in others[:_MOST_NEARBY]
    )
    more = para(toned(f"and {len(others) - _MOST_NEARBY} more")) if len(others) > _MOST_NEARBY else ""
    return para(toned("Other calls here", "text", True), gap=5) + "".join(lines) + more if others else ""
