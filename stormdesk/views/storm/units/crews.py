"""The accountability board: each unit's crew, where it is, and for how long."""

from stormdesk.model.operation import Operation
from stormdesk.model.phrases import counted, joined, some
from stormdesk.model.times import span_words
from stormdesk.model.units.crew import Crew
from stormdesk.model.units.unit import Unit
from stormdesk.model.units.whereabouts import whereabouts
from stormdesk.rules.dispatch.roll import RollAnswer, rolls_in_progress
from stormdesk.views.actions import Action
from stormdesk.views.clocks import BoardAt
from stormdesk.views.details import Span
from stormdesk.views.rows import Cell, ListColumn, ListRow
from stormdesk.views.storm.units.state import committed_first, is_listed

COLUMNS = (
    ListColumn("Unit", ems=5, keep_end=True),
    ListColumn("Crew", ems=4.2),
    ListColumn("Where", share=3),
    ListColumn("For", ems=5.6, right=True),
    ListColumn("Heard", ems=3.6, right=True),
    ListColumn("Names", share=2),
)
QUICK_COUNTS = (1, 2, 3, 4, 5, 6)


def _units_out(op: Operation) -> list[Unit]:
    """The units whose people are on a call or a trip, or in a Mayday. Another agency's count while on our calls."""
    out = [unit for unit in op.units.values() if is_listed(unit) and (unit.committed or unit.in_mayday)]
    return sorted(out, key=committed_first)


def people_out(op: Operation) -> Span:
    """The total, which never passes for complete while a crew is unknown."""
    out = _units_out(op)
    if not out:
        return Span("Nobody is out", "dim")
    unknown = [unit.name for unit in out if unit.crew.count is None]
    if len(unknown) == len(out):
        return Span(joined(f"{counted(len(out), 'unit')} out", f"crew unknown: {some(unknown, 8)}"), "warn")
    total = sum(unit.crew.count or 0 for unit in out)
    words = f"{total:,} {'person' if total == 1 else 'people'} out on {counted(len(out), 'unit')}"
    assumed = sum(unit.crew.count or 0 for unit in out if unit.crew.is_usual)
    remark = f"{assumed:,} of them by the usual crew size" if assumed else ""
    if unknown:
        return Span(joined(f"At least {words}", f"crew unknown: {some(unknown, 8)}", remark), "warn")
    return Span(joined(words, remark))


def crew_rows(at: BoardAt) -> dict[str, ListRow]:
    """A row for each unit, by its key. Those in trouble come first, and then those that are out."""
    awaited = rolls_in_progress(at.op)

    def order(unit: Unit) -> tuple[object, ...]:
        return not unit.in_mayday, unit.key not in awaited, not unit.committed, committed_first(unit)

    units = sorted((unit for unit in at.op.units.values() if is_listed(unit) or unit.key in awaited), key=order)
    return {unit.key: _row(unit, awaited.get(unit.key), at) for unit in units}


def _row(unit: Unit, awaited: RollAnswer | None, at: BoardAt) -> ListRow:
    where = whereabouts(unit, at.op)
    tone = "text" if unit.committed or unit.in_mayday else "dim"
    tag, tag_tone = _trouble(unit, awaited)
    is_late = any(duty.kind == "unit-contact" and duty.due <= at.now for duty in at.board.due.of(("unit", unit.key)))
    heard = Cell(at.time(unit.heard) if unit.heard else "", tone)
    if is_late:
        heard = Cell(f"! {heard.text}", "danger", bold=True)
    return ListRow(
        (
            Cell(unit.name, bold=True),
            _count(unit.crew, unit.committed),
            Cell(where.in_full, tone, tag=tag, tag_tone=tag_tone),
            Cell(span_words(at.now - where.since) if where.since else "", tone),
            heard,
            Cell(unit.crew.roster, tone),
        )
    )


def _count(crew: Crew, committed: bool) -> Cell:
    if crew.count is None:
        return Cell("?", "warn" if committed else "dim", bold=committed)
    if crew.is_usual:
        return Cell(f"{crew.count} usual", "dim")
    return Cell(str(crew.count), bold=True)


def _trouble(unit: Unit, awaited: RollAnswer | None) -> tuple[str, str]:
    """A few words to go before where the unit is, and their tone."""
    if unit.in_mayday:
        return "MAYDAY", "danger"
    if awaited and awaited.missing:
        return "MISSING", "danger"
    if awaited and awaited.short:
        return f"PAR {awaited.tally}", "danger"
    if awaited:
        return "PAR due", "warn"
    if not unit.in_service:
        return "Out of service", "dim"
    return ("" if unit.ours else "Not ours"), "dim"


def set_count(unit: Unit | None, count: int) -> Action:
    return Action(str(count), "crew", {"unit": unit.name if unit else "", "who": str(count)}, enabled=bool(unit))


def one_more(unit: Unit | None) -> Action:
    if unit is None or unit.crew.count is None:
        return Action("One more", "crew", enabled=False)
    return Action("One more", "crew", {"unit": unit.name, "who": "+1"})


def leavers(unit: Unit | None) -> list[Action]:
    """The ways to take one member off a crew."""
    if unit is None or not unit.crew.count:
        return []
    actions = [Action(name, "crew", {"unit": unit.name, "who": f"-1 {name}"}) for name in unit.crew.names]
    if unit.crew.count > len(unit.crew.names):
        actions.append(Action("One who is not named", "crew", {"unit": unit.name, "who": "-1"}))
    return actions
