"""The wall's lists."""

from datetime import datetime

from stormdesk.model.calls.priority import Priority
from stormdesk.model.phrases import joined, some
from stormdesk.model.region.facts import Door
from stormdesk.model.region.hospital import PLANNED, Category
from stormdesk.model.times import span_text
from stormdesk.model.units.unit import spoken
from stormdesk.views.wall.pieces import WallTable, WallText, badge, figure
from stormdesk.views.wall.summary import WallLoad, WallSummary

PRIORITIES = {
    Priority.UNTRIAGED: ("TO RANK", "unknown"),
    Priority.HIGH: ("HIGH", "danger"),
    Priority.MEDIUM: ("MEDIUM", "warn"),
    Priority.LOW: ("LOW", "dim"),
    None: ("HELD", "dim"),
}
_CATEGORY_TONES = dict(zip(PLANNED, ("danger", "warn", "good"), strict=True))


def _title(words: str) -> list[WallText]:
    return [WallText(words, "accent", bold=True)]


def waiting(summary: WallSummary, now: datetime) -> WallTable:
    rows = [
        (
            badge(*PRIORITIES[None if call.sunk else call.priority]),
            figure(call.number),
            WallText(span_text(now - call.since), side="centre", whole=True),
            WallText(call.what, bold=True),
            WallText(call.where) if call.where else WallText("address not shown", "dim"),
        )
        for call in summary.waiting
    ]
    title = _title(f"Waiting {summary.stacked:,}")
    return WallTable(title, (94, 48, 70, 0.52, 0.48), rows, "No call is waiting.", summary.stacked)


def overdue(summary: WallSummary, now: datetime) -> WallTable:
    found = summary.overdue(now)
    rows = [
        (
            WallText(
                f"{'! ' * each.life_safety}{each.name}", "danger" if each.life_safety else "text", each.life_safety
            ),
            WallText(each.about, "dim", side="right") if each.duties == 1 else figure(f"× {each.duties:,}"),
            figure(f"+{span_text(now - each.since)}", "danger"),
        )
        for each in found
    ]
    title = _title(f"Overdue {sum(each.duties for each in found):,}")
    return WallTable(title, (1, 100, 76), rows, "Nothing is overdue.", unseen="more kinds")


def busy(summary: WallSummary) -> WallTable:
    rows = [
        (WallText(name, bold=True), WallText(spoken(status)), figure(call and f"call {call}", "dim", bold=False))
        for name, status, call in summary.busy
    ]
    return WallTable(_title(f"Units busy {len(rows):,}"), (1, 140, 110), rows, "No unit is on a call.")


def casualties(summary: WallSummary) -> WallTable:
    """All the incidents together."""
    heads = [figure(each, "dim", bold=False)._replace(size=22) for each in ("At scene", "En route", "Arrived", "Total")]
    rows = [
        [
            WallText(category.label, tone, True),
            *map(figure, (*summary.tallies[category][:3], summary.tallies[category].total)),
        ]
        for category, tone in _CATEGORY_TONES.items()
    ]
    others = {
        "not yet triaged": sum(each.untriaged for each in summary.incidents),
        "released": sum(each.released for each in summary.tallies.values()),
        **{each.value: summary.tallies[each].total for each in (Category.EXPECTANT, Category.DECEASED)},
    }
    title = _title(f"Casualties, {some([each.label for each in summary.incidents], 2)}")
    note = joined(*(f"{count:,} {name}" for name, count in others.items() if count))
    return WallTable([*title, *heads], (1, 96, 96, 96, 80), [*rows, *([[WallText(note, whole=True)]] if note else [])])


def hospitals(summary: WallSummary) -> WallTable:
    heads = [figure(each, "dim", bold=False)._replace(size=22) for each in ("Load", "Room")]
    rows = [(WallText(load.name, whole=True), figure(load.patients), _room(load)) for load in summary.loads]
    return WallTable([*_title("Hospitals"), *heads], (1, 54, 114), rows, "None has been polled or sent a patient.")


def _room(load: WallLoad) -> WallText:
    if load.door is not Door.OPEN:
        return badge(load.door.upper(), "warn")
    if load.over:
        return badge("OVER", "danger")
    return figure(f"{load.room:,} assumed", "dim", bold=False) if load.assumed else figure(load.room, "good")
