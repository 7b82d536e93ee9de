"""How a call reads in each list."""

from msgspec.structs import replace

from stormdesk.model.calls.call import Assignment, Call, Status
from stormdesk.model.calls.priority import Priority
from stormdesk.model.ids import key_of
from stormdesk.model.operation import Operation
from stormdesk.model.phrases import ALARMS, joined, some, spoken
from stormdesk.model.times import span_text
from stormdesk.rules.board import Board
from stormdesk.rules.dispatch.stack import URGENT
from stormdesk.rules.duties.registry import RULES
from stormdesk.views.clocks import BoardAt
from stormdesk.views.next_action import Verb, next_action
from stormdesk.views.rows import PRIORITY_TONES, Cell, ListColumn, ListRow
from stormdesk.views.storm.calls.pinning import is_in_mayday
from stormdesk.views.storm.calls.words import queued_units, status_word

_BADGES = {Priority.UNTRIAGED: "? RANK", Priority.HIGH: "HIGH", Priority.MEDIUM: "MED", Priority.LOW: "LOW"}
_ACTION_TONES = {Verb.SEND: "good", Verb.DIVERT: "warn", Verb.MUTUAL_AID: "warn", Verb.QUEUE: "dim", Verb.CLOSE: "dim"}
_FIRST_COLUMNS = (
    ListColumn("Priority", ems=3.6),
    ListColumn("Call", ems=2.7, right=True),
    ListColumn("Age", ems=3.3, right=True),
    ListColumn("What", share=30),
    ListColumn("Where", share=33),
)
STACK_COLUMNS = (
    *_FIRST_COLUMNS,
    ListColumn("Remarks", share=26),
    ListColumn("Next unit", ems=6.3, share=5, keep_end=True),
)
WORKING_COLUMNS = (*_FIRST_COLUMNS, ListColumn("Units", ems=6.55, share=26))
NARROW_COLUMNS = (*_FIRST_COLUMNS[:2], ListColumn("Age", ems=2.2, right=True), *_FIRST_COLUMNS[3:])
_WHAT = 3  # the place of that column


def badge(priority: Priority) -> Cell:
    return Cell(_BADGES[priority], PRIORITY_TONES[priority], badge=True)


def stack_row(call: Call, at: BoardAt, is_new: bool = False) -> ListRow:
    news = latest_news(call, at.op)
    if call.held_at:
        held = f"held {span_text(at.now - call.held_at)} {call.hold}"
        # The news comes first when it is what calls for re-triage.
        if call.prompt:
            text = joined(news, held)
        else:
            text = joined(held, news)
        remarks = _remarks(call, at.board, text, "text")
    else:
        remarks = _remarks(call, at.board, news, "dim")
    return ListRow((*_first_cells(call, at, is_new), remarks, _next_unit(call, at.board)))


def working_row(call: Call, at: BoardAt, is_new: bool = False) -> ListRow:
    """The row of a call that is being worked, or is over."""
    if call.open:
        remarks = _remarks(call, at.board, _crews(call, at.op), "text")
    else:
        remarks = _remarks(call, at.board, _ending(call, at), "dim")
    return ListRow((*_first_cells(call, at, is_new), remarks))


def with_tick(row: ListRow, ticked: bool) -> ListRow:
    """A call's row, marked as being among several that are selected, or as not being."""
    cells = list(row.cells)
    what = cells[_WHAT]
    box = "☑" if ticked else "☐"
    cells[_WHAT] = replace(what, tag=f"{box} {what.tag}".strip(), tag_tone="accent")
    return ListRow(tuple(cells))


def _first_cells(call: Call, at: BoardAt, is_new: bool) -> tuple[Cell, ...]:
    if call.open and not call.finished:
        priority = badge(call.priority)
        tone = "text"
    else:
        priority = Cell(f" {_BADGES[call.priority]}", "dim")
        tone = "dim"
    number = Cell(call.number, tone, bold=True)
    what = Cell(call.nature or "(no call type)", tone, tag="NEW" if is_new else "", tag_tone="accent")
    if call.where:
        where = Cell(call.where, tone)
    else:
        where = Cell("(no address)", "dim")
    return priority, number, _age(call, at), what, where


def _age(call: Call, at: BoardAt) -> Cell:
    """How long the call has been open, or was open."""
    end = at.now if call.open else call.closed_at
    if end is None:
        return Cell("", "dim")
    age = span_text(end - call.since)
    if call.waiting and _has_waited_too_long(call, at):
        return Cell(f"! {age}", "danger", bold=True)
    return Cell(age, "dim")


def _has_waited_too_long(call: Call, at: BoardAt) -> bool:
    duties = at.board.due.of(("call", call.id))
    return any(duty.due <= at.now and RULES[duty.kind].waits_for_unit for duty in duties)


def latest_news(call: Call, op: Operation) -> str:
    """The last remark on the latest report. If that is a repeat, it follows what the repeat was called in as."""
    latest = max(op.reports(call), key=lambda report: (report.received, report.serial))
    note = next((note.text for note in reversed(latest.notes) if not note.aside), "")
    if latest is call:
        return note
    return joined(latest.nature, note)


def _remarks(call: Call, board: Board, text: str, tone: str) -> Cell:
    tag_tone = "danger" if call.prompt or is_in_mayday(call, board) else "warn"
    return Cell(text, tone, tag=_flags(call, board), tag_tone=tag_tone)


def _flags(call: Call, board: Board) -> str:
    """What must catch the eye, ahead of a call's remarks."""
    flags = []
    if is_in_mayday(call, board):
        flags.append("MAYDAY")
    if call.open:
        flags.append(_alarm(call, board))
    if call.prompt:
        flags.append("RE-TRIAGE")
    if call.repeats:
        flags.append(f"×{len(board.op.reports(call))}")
    if call.open:
        earlier = board.repeats_for_row(call)
        if earlier:
            flags.append(f"may repeat {earlier[0].number}")
        if call.left_feed:
            flags.append("gone from CAD")
    return joined(*flags)


def _alarm(call: Call, board: Board) -> str:
    procedure = board.suggestions.procedure(call)
    if not procedure.level:
        return ""
    if procedure.controlled:
        return "under control"
    return ALARMS[procedure.level].removesuffix(" incident").upper()


def _next_unit(call: Call, board: Board) -> Cell:
    if board.repeats_can_wait and call.priority not in URGENT:
        return Cell()  # the first paint also goes without these, since each means ranking every unit
    action = next_action(call, board)
    if action:
        words = action.label[0].lower() + action.label[1:]
        return Cell(words, _ACTION_TONES[action.verb], bold=action.verb is Verb.SEND)
    if call.queued:
        return Cell(f"queued {some(queued_units(call), 2)}", "accent")
    return Cell()


def _ending(call: Call, at: BoardAt) -> str:
    if call.status is Status.REPEAT:
        return f"repeat of {at.op.head(call).number}"
    ended = status_word(call.status)
    if call.closed_at:
        ended += f" {at.time(call.closed_at)}"
    units = dict.fromkeys(assignment.unit for assignment in call.assignments if assignment.begun)
    return joined(ended, call.outcome, " ".join(units))


def _crews(call: Call, op: Operation) -> str:
    """The call's units by stage, such as "E1 E2 on scene · T1 en route"."""
    by_stage: dict[str, list[str]] = {}
    for assignment in (*call.working, *call.queued):
        by_stage.setdefault(_stage(assignment, call, op), []).append(assignment.unit or "a unit")
    crews = [f"{' '.join(units)} {stage}" for stage, units in by_stage.items()]
    if call.covered:
        crews.append("covered by dispatch")
    return joined(*crews)


def _stage(assignment: Assignment, call: Call, op: Operation) -> str:
    unit = op.units.get(key_of(assignment.unit))
    if assignment.begun and unit and unit.current and unit.current.call != call.id:
        return "since sent elsewhere"
    return spoken(assignment.stage)
