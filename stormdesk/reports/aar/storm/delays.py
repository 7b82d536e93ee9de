"""The tables of the longest waits, and of the calls that were left to the utilities."""

from datetime import timedelta
from itertools import chain

from stormdesk.model.calls.call import Status
from stormdesk.model.calls.priority import Priority
from stormdesk.reports.aar.cells import NOT_RECORDED, number_cell
from stormdesk.reports.aar.charts import PRIORITIES
from stormdesk.reports.aar.parts import FEWEST_TO_TABULATE, without_columns
from stormdesk.reports.aar.storm.places import kind_of, place_text
from stormdesk.reports.document import Block, Cell, Text, quiet, strong
from stormdesk.reports.sheet import Fields, Sheet
from stormdesk.rules.review.compliance import DutyResult
from stormdesk.rules.review.figures import NightFigures
from stormdesk.rules.review.finding import length_text
from stormdesk.rules.review.notifications import notifications
from stormdesk.rules.review.storm.utilities import Hazard, utility_name
from stormdesk.rules.review.waits import Wait, WaitEnd, nearest_rank

_MOST_WAITS = 8
_MOST_HIGH_WAITS = 3  # listed even if others waited longer
_MOST_HAZARDS = 15
_SHORTEST_WAIT = timedelta(minutes=1)


def longest_waits(sheet: Sheet, account: NightFigures) -> list[Block]:
    waits = [wait for wait in account.longest_waits if wait.length >= _SHORTEST_WAIT]
    longest = waits[:_MOST_WAITS]
    high = [wait for wait in waits if wait.call.priority is Priority.HIGH][:_MOST_HIGH_WAITS]
    shown = longest + [wait for wait in high if wait not in longest]
    if len(shown) < FEWEST_TO_TABULATE:
        return []
    fields: Fields[Wait] = {
        "number": lambda wait: [Text(wait.call.number)],
        "received": lambda wait: [Text(sheet.dated(wait.call.received))],
        "priority": lambda wait: [Text(PRIORITIES[wait.call.priority].name)],
        "kind": lambda wait: [Text(kind_of(wait.call).capitalize())],
        "place": lambda wait: [Text(place_text(wait.call, sheet, account))],
        "wait": lambda wait: [strong(length_text(wait.length))],
        "ending": _ending_cell,
    }
    caption = "By final priority. In a storm, lesser calls are made to wait on purpose."
    if len(shown) > len(longest):
        caption += " The High calls that waited longest are added at the end."
    if sheet.public and not any(wait.call.id in account.places.shown_ids for wait in shown):
        sheet = without_columns(sheet, "longest_waits", "place")
    return sheet.section("longest_waits", fields, shown, caption=caption)


def _ending_cell(wait: Wait) -> Cell:
    cell = [Text(_how_it_ended(wait))]
    if wait.again:
        cell.append(quiet("after going back on the stack"))
    return cell


def _how_it_ended(wait: Wait) -> str:
    if wait.end is WaitEnd.NO_UNIT:
        return "No unit sent" if wait.again or wait.call.open else f"{wait.call.status.capitalize()}, no unit sent"
    if wait.end is WaitEnd.SENT:
        was_sent = any(assignment.begun for assignment in wait.call.assignments)
        return "Unit sent" if was_sent else "Dispatch covered it"
    if wait.call.status is Status.HELD:
        return "On hold, no unit sent"
    return "Still waiting"


def utility_totals(sheet: Sheet, account: NightFigures) -> list[Block]:
    """With no times at all, the summary's sentence says all that there is."""
    hazards = account.hazards
    every = [hazard for calls in hazards.values() for hazard in calls]
    if len(every) < FEWEST_TO_TABULATE or not any(map(_has_times, every)):
        return []

    def told(utility: str) -> list[timedelta]:
        return [hazard.told_after for hazard in hazards[utility] if hazard.told_after is not None]

    def held(utility: str) -> list[timedelta]:
        return [hazard.held for hazard in hazards[utility] if hazard.held]

    fields: Fields[str] = {
        "utility": lambda utility: [strong(_title(utility, sheet))],
        "calls": lambda utility: number_cell(len(hazards[utility])),
        "told": lambda utility: number_cell(len(told(utility)) or None),
        "told_after": lambda utility: _spread_cell(told(utility)),
        "held": lambda utility: number_cell(len(held(utility))),
        "held_for": lambda utility: _spread_cell(held(utility)),
        "on_scene": lambda utility: _length_cell(sum((each.on_scene for each in hazards[utility]), timedelta())),
    }
    caption = (
        "The record does not have when a utility's crew arrived. The nearest measures are how long a call was on "
        "hold, and how long our own units stayed. A hold that had not ended is counted to the end of the record."
    )
    return _without_empty_columns(sheet, "utility_totals", every).section(
        "utility_totals", fields, hazards, caption=caption
    )


def utility_calls(sheet: Sheet, account: NightFigures) -> list[Block]:
    timed = list(filter(_has_times, chain(*account.hazards.values())))
    if len(timed) < FEWEST_TO_TABULATE:
        return []
    timed.sort(key=lambda hazard: (-hazard.held, -hazard.on_scene, hazard.call.received))
    missed = (notice for notice in notifications(account.night) if notice.result is DutyResult.NEVER)
    never_told = {(notice.about, notice.party) for notice in missed}
    fields: Fields[Hazard] = {
        "number": lambda hazard: [Text(hazard.call.number)],
        "place": lambda hazard: [
            Text(place_text(hazard.call, sheet, account)),
            quiet(kind_of(hazard.call).capitalize()),
        ],
        "utility": lambda hazard: [Text(_title(hazard.utility, sheet))],
        "told_after": lambda hazard: _told_cell(hazard, never_told, sheet),
        "eta": lambda hazard: _eta_cell(hazard, sheet),
        "held_for": _held_cell,
        "on_scene": lambda hazard: _length_cell(hazard.on_scene),
    }
    caption = ""
    if len(timed) > _MOST_HAZARDS:
        caption = f"These are the {_MOST_HAZARDS} longest of {len(timed):,}."
    shown = timed[:_MOST_HAZARDS]
    return _without_empty_columns(sheet, "utility_calls", shown).section(
        "utility_calls", fields, shown, caption=caption
    )


def _has_times(hazard: Hazard) -> bool:
    return hazard.told_after is not None or bool(hazard.held or hazard.on_scene)


def _without_empty_columns(sheet: Sheet, section: str, hazards: list[Hazard]) -> Sheet:
    empty = []
    if all(hazard.told_after is None for hazard in hazards):
        empty += ["told", "told_after"]
    if not any(hazard.eta for hazard in hazards):
        empty.append("eta")
    if not any(hazard.held for hazard in hazards):
        empty += ["held", "held_for"]
    if not any(hazard.on_scene for hazard in hazards):
        empty.append("on_scene")
    return without_columns(sheet, section, *empty)


def _title(utility: str, sheet: Sheet) -> str:
    name = utility_name(utility, sheet.op).removeprefix("the ")
    return name[:1].upper() + name[1:]


def _length_cell(length: timedelta) -> Cell:
    return [Text(length_text(length) if length else "–")]


def _spread_cell(lengths: list[timedelta]) -> Cell:
    if not lengths:
        return [Text("–")]
    cell = [Text(length_text(nearest_rank(sorted(lengths), 50)))]
    if len(lengths) > 1:
        cell.append(quiet(f"up to {length_text(max(lengths))}"))
    return cell


def _told_cell(hazard: Hazard, never_told: set[tuple[str, str]], sheet: Sheet) -> Cell:
    """It agrees with the table of notifications, where one that was owed and not made is "Never"."""
    if hazard.told_after is not None:
        return [Text(length_text(hazard.told_after))]
    if (f"Call {hazard.call.number}", utility_name(hazard.utility, sheet.op)) in never_told:
        return [strong("Never")]
    return [quiet(NOT_RECORDED)]


def _eta_cell(hazard: Hazard, sheet: Sheet) -> Cell:
    """A public copy withholds the words, which a person typed."""
    if hazard.eta and sheet.public:
        return [Text("Given")]
    return [Text(hazard.eta or "–")]


def _held_cell(hazard: Hazard) -> Cell:
    if hazard.call.status is Status.HELD:
        return [Text(length_text(hazard.held)), quiet("and still held")]
    return _length_cell(hazard.held)
