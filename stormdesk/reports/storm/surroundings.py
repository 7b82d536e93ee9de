"""Short sections on what else is going on: closed roads, running incidents and the storm's open calls."""

from collections import Counter

from stormdesk.model.calls.priority import Priority
from stormdesk.model.incidents.incident import Incident
from stormdesk.model.region.hospital import Category
from stormdesk.model.region.region import Closure
from stormdesk.reports.document import Block, Cell, Text, quiet, strong
from stormdesk.reports.incidents.pages import incident_fields
from stormdesk.reports.sheet import Fields, Sheet
from stormdesk.rules.casualty.situation import Situation
from stormdesk.views.storm.units.state import free_of_ours


def closed_roads(sheet: Sheet, empty: str = "") -> list[Block]:
    op = sheet.op
    fields: Fields[Closure] = {
        "number": lambda closure: [strong(str(closure.said.number))],
        "road": lambda closure: [Text(closure.said.name)],
        "since": lambda closure: [Text(sheet.clock(closure.since))],
        "why": lambda closure: [Text(closure.said.why)],
        "call": lambda closure: [Text(op.number_of(closure.said.call) if closure.said.call else "")],
    }
    return sheet.section("roads", fields, op.roads.closures.values(), empty=empty)


def running_incidents(sheet: Sheet) -> list[Block]:
    """One that is stood down stays while a patient is at the scene or on the road, or a party has yet to hear."""
    running = []
    left_to_do = {}
    for situation in sheet.board.casualties.situations.values():
        incident = situation.incident
        left_to_do[incident.id] = _left_to_do(situation)
        if incident.major_since and (not incident.stood_down or left_to_do[incident.id]):
            running.append(incident)
    fields: Fields[Incident] = {
        **incident_fields(sheet),
        "patients": _patients,
        "outstanding": lambda incident: left_to_do[incident.id] or [quiet("Nothing")],
    }
    return sheet.section("incidents", fields, running)


def storm_around(sheet: Sheet) -> list[Block]:
    """The storm in figures, for a report on an incident within it."""
    op = sheet.op
    counts = Counter(call.priority for call in op.calls.values() if call.open)
    words = {"status": "Not in force", "open": f"{counts.total():,}", "units": free_of_ours(op)}
    if op.storm.in_force:
        words["status"] = f"In force since {sheet.clock(op.storm.declared)}"
    for priority in Priority:
        words[priority.value] = f"{counts[priority]:,}"
    return sheet.figures("storm", {name: [Text(text)] for name, text in words.items()})


def _left_to_do(situation: Situation) -> Cell:
    incident = situation.incident
    counts = {
        "not yet triaged": 0 if incident.stood_down else incident.untriaged,
        "waiting at the scene": sum(incident.waiting().values()),
        "trapped": incident.unreached.trapped,
        "missing": incident.unreached.missing,
        "Expectant, living, at the scene": incident.tally(Category.EXPECTANT).at_scene,
        "left and not arrived": sum(incident.tally(category).en_route for category in Category),
        "owed a call": sum(party.due is not None for party in situation.parties),
    }
    return [Text(f"{count:,} {words}") for words, count in counts.items() if count]


def _patients(incident: Incident) -> Cell:
    """The count in each category, or the estimate if nobody has been triaged."""
    totals = {category: incident.tally(category).total for category in Category}
    counts = [Text(f"{total:,} {category.label}") for category, total in totals.items() if total]
    return counts or [Text(f"{incident.victims:,} estimated")]
