"""How a call reads in each list."""

from datetime import datetime

from stormdesk.model.calls.call import Call, Status
from stormdesk.model.calls.priority import Priority
from stormdesk.model.ids import key_of
from stormdesk.model.phrases import ALARMS, joined, some
from stormdesk.model.times import span_text
from stormdesk.model.units.unit import spoken
from stormdesk.ui.shell.session import Session
from stormdesk.ui.widgets.rows import Cell, ListColumn, ListRow
from stormdesk.views.next_action import Verb, next_action

TONES = {Priority.UNTRIAGED: "unknown", Priority.HIGH: "danger", Priority.MEDIUM: "warn", Priority.LOW: "dim"}
_BADGES = {Priority.UNTRIAGED: "? RANK", Priority.HIGH: "HIGH", Priority.MEDIUM: "MED", Priority.LOW: "LOW"}
_ACTION_TONES = {Verb.SEND: "good", Verb.DIVERT: "warn", Verb.MUTUAL_AID: "warn", Verb.QUEUE: "dim", Verb.CLOSE: "dim"}
_FIRST = (
    ListColumn("Priority", 3.6),
    ListColumn("Call", 2.7, right=True),
    ListColumn("Age", 3.3, right=True),
    ListColumn("What", share=30),
    ListColumn("Where", share=33),
)
STACK = (*_FIRST, ListColumn("Remarks", share=26), ListColumn("Next unit", 6.3, 5, keep_end=True))
WORKING = (*_FIRST, ListColumn("Units", 6.55, 26))


def badge(priority: Priority) -> Cell:
    return Cell(_BADGES[priority], TONES[priority], badge=True)


def stack_row(session: Session, call_id: str) -> ListRow:
    call = session.op.calls.get(call_id)
    if call is None:
        return ListRow()
    now = session.now()
    held = f"held {span_text(now - call.held_at)} {call.hold}" if call.held_at else ""
    latest = max(session.op.reports(call), key=lambda each: (each.received, each.serial))
    news = joined("" if latest is call else latest.nature, latest.notes[-1].text if latest.notes else "")
    remarks = _remarks(
        session, call, joined(*((news, held) if call.prompt else (held, news))), "text" if held else "dim"
    )
    return ListRow((*_first_cells(session, call, now), remarks, _next_unit(session, call)))


def working_row(session: Session, call_id: str) -> ListRow:
    call = session.op.calls.get(call_id)
    if call is None:
        return ListRow()
    return ListRow(
        (*_first_cells(session, call, session.now()), _remarks(session, call, _state(session, call), "text"))
    )


def _first_cells(session: Session, call: Call, now: datetime) -> tuple[Cell, ...]:
    live = call.open and not call.finished
    tone = "text" if live else "dim"
    age = span_text((now if call.open else call.closed_at or call.since) - call.since)
    late = call.waiting and any(
        duty.due <= now and duty.rule in ("stack-age", "high-waiting")
        for duty in session.board.due.of(("call", call.id))
    )
    return (
        badge(call.priority) if live else Cell(f" {_BADGES[call.priority]}", "dim"),
        Cell(call.number, tone, bold=True),
        Cell(f"! {age}", "danger", bold=True) if late else Cell(age if call.open or call.closed_at else "", "dim"),
        Cell(call.nature or "(no call type)", tone, tag="NEW" if session.is_new(call) else "", tag_tone="accent"),
        Cell(call.where or "(no address)", tone if call.where else "dim"),
    )


def _alarm(session: Session, call: Call) -> str:
    if not call.open or not (scene := session.board.suggestions.scene(call)).level:
        return ""
    return "under control" if scene.controlled else ALARMS[scene.level].removesuffix(" incident").upper()


def _remarks(session: Session, call: Call, text: str, tone: str) -> Cell:
    earlier = session.board.repeats.earlier(call) if call.open else []
    tag = joined(
        _alarm(session, call),
        "RE-TRIAGE" if call.prompt else "",
        f"×{len(session.op.reports(call))}" if call.repeats else "",
        f"may repeat {earlier[0].number}" if earlier else "",
        "gone from CAD" if call.left_feed and call.open else "",
    )
    return Cell(text, tone if call.open else "dim", tag=tag, tag_tone="danger" if call.prompt else "warn")


def _next_unit(session: Session, call: Call) -> Cell:
    if action := next_action(call, session.board):
        words = action.label[0].lower() + action.label[1:]
        return Cell(words, _ACTION_TONES[action.verb], bold=action.verb is Verb.SEND)
    return Cell(f"queued {some([each.unit for each in call.queued], 2)}", "accent") if call.queued else Cell()


def _state(session: Session, call: Call) -> str:
    if call.status is Status.REPEAT:
        return f"repeat of {session.op.head(call).number}"
    if not call.open:
        when = session.time(call.closed_at) if call.closed_at else ""
        units = " ".join(dict.fromkeys(each.unit for each in call.assignments if each.begun))
        return joined(f"{call.status} {when}".strip(), call.outcome, units)
    by_stage: dict[str, list[str]] = {}
    for assignment in (*call.working, *call.queued):
        unit = session.op.units.get(key_of(assignment.unit))
        moved = unit and unit.current and assignment.begun and unit.current.call != call.id
        stage = "since sent elsewhere" if moved else spoken(assignment.stage)
        by_stage.setdefault(stage, []).append(assignment.unit or "a unit")
    crews = (f"{' '.join(units)} {stage}" for stage, units in by_stage.items())
    return joined(*crews, "covered by dispatch" if call.covered else "")
