"""The wall's lists: waiting calls, overdue duties, busy units, casualties and hospitals."""

from datetime import datetime

from stormdesk.model.calls.priority import Priority
from stormdesk.model.phrases import joined, some, spoken
from stormdesk.model.region.hospital import PLANNED, Category
from stormdesk.model.times import span_text
from stormdesk.views.casualties.incident import CATEGORY_TONES
from stormdesk.views.casualties.loads import OVER
from stormdesk.views.people.unreached import people_figures
from stormdesk.views.rows import PRIORITY_TONES
from stormdesk.views.wall.overdue import OverdueKind
from stormdesk.views.wall.pieces import WallTable, WallText, badge, figure
from stormdesk.views.wall.summary import BusyUnit, WaitingCall, WallLoad, WallSummary

_PRIORITY_NAMES = {Priority.UNTRIAGED: "TO RANK", Priority.HIGH: "HIGH", Priority.MEDIUM: "MEDIUM", Priority.LOW: "LOW"}


def priority_badge(priority: Priority | None) -> WallText:
    """The badge of a priority, or with None that of the parked calls."""
    if priority is None:
        return badge("HELD", "dim")
    return badge(_PRIORITY_NAMES[priority], PRIORITY_TONES[priority])


def waiting_calls(summary: WallSummary, now: datetime) -> WallTable:
    return WallTable(
        title=f"Waiting {summary.stacked:,}",
        widths=(94, 48, 70, 0.52, 0.48),
        rows=[_call_row(call, now) for call in summary.waiting],
        empty="No call is waiting.",
        total=summary.stacked,
    )


def _call_row(call: WaitingCall, now: datetime) -> list[WallText]:
    queue = None if call.parked else call.priority
    where = WallText(call.where)
    if not call.where:
        where = WallText("address not shown", "dim")
    return [
        priority_badge(queue),
        figure(call.number),
        WallText(span_text(now - call.since), side="center", shrinks=True),
        WallText(call.what, bold=True),
        where,
    ]


def overdue_duties(summary: WallSummary, now: datetime) -> WallTable:
    kinds = summary.overdue(now)
    return WallTable(
        title=f"Overdue {sum(kind.duties for kind in kinds):,}",
        widths=(1, 100, 76),
        rows=[_overdue_row(kind, now) for kind in kinds],
        empty="Nothing is overdue.",
        left_out_words="more kinds",
    )


def _overdue_row(kind: OverdueKind, now: datetime) -> list[WallText]:
    name = WallText(kind.name)
    if kind.life_safety:
        name = WallText(f"! {kind.name}", "danger", bold=True)
    about = WallText(kind.about, "dim", side="right")
    if kind.duties != 1:
        about = figure(f"× {kind.duties:,}")
    return [name, about, figure(f"+{span_text(now - kind.since)}", "danger")]


def busy_units(summary: WallSummary) -> WallTable:
    return WallTable(
        title=f"Units busy {len(summary.busy):,}",
        widths=(1, 140, 110),
        rows=[_unit_row(unit) for unit in summary.busy],
        empty="No unit is on a call.",
    )


def _unit_row(unit: BusyUnit) -> list[WallText]:
    call = f"call {unit.call}" if unit.call else ""
    return [WallText(unit.name, bold=True), WallText(spoken(unit.status)), figure(call, "dim", bold=False)]


def casualties(summary: WallSummary) -> WallTable:
    """The patients of all the incidents together."""
    rows = []
    for category in PLANNED:
        tally = summary.tallies[category]
        counts = (tally.at_scene, tally.en_route, tally.arrived, tally.total)
        rows.append([WallText(category.label, CATEGORY_TONES[category], bold=True), *map(figure, counts)])
    people = joined(*people_figures(summary.incidents))
    if people:
        rows.append([WallText(people, "danger", bold=True, shrinks=True)])
    others = _other_patients(summary)
    if others:
        rows.append([WallText(others, shrinks=True)])
    labels = [incident.label for incident in summary.incidents]
    return WallTable(
        title=f"Casualties, {some(labels, 2)}",
        column_titles=("At scene", "En route", "Arrived", "Total"),
        widths=(1, 96, 96, 96, 80),
        rows=rows,
    )


def _other_patients(summary: WallSummary) -> str:
    """The patients who have no row or no column of their own."""
    counts = {
        "not yet triaged": sum(incident.untriaged for incident in summary.incidents),
        "released": sum(tally.released for tally in summary.tallies.values()),
        "expectant": summary.tallies[Category.EXPECTANT].total,
        "deceased": summary.tallies[Category.DECEASED].total,
    }
    return joined(*(f"{count:,} {name}" for name, count in counts.items() if count))


def hospitals(summary: WallSummary) -> WallTable:
    return WallTable(
        title="Hospitals",
        column_titles=("Load", "Room"),
        widths=(1, 54, 114),
        rows=[[WallText(load.name, shrinks=True), figure(load.patients), _room(load)] for load in summary.loads],
        empty="None has been polled or sent a patient.",
    )


def _room(load: WallLoad) -> WallText:
    if load.door_alert:
        return badge(load.door_alert, "warn")
    if load.over:
        return badge(OVER, "danger")
    if load.assumed:
        return figure(f"{load.room:,} assumed", "dim", bold=False)
    return figure(load.room, "good")
