"""Short sections on what else is going on: closed roads, running incidents and the storm's open calls."""

from collections import Counter

from stormdesk.model.calls.priority import Priority
from stormdesk.model.incidents.incident import Incident
from stormdesk.model.region.hospital import Category
from stormdesk.model.region.region import Closure
from stormdesk.reports.document import Block, Cell, Text, quiet, strong
from stormdesk.reports.incidents.pages import incident_fields
from stormdesk.reports.sheet import Fields, Sheet
from stormdesk.reports.storm.unit_table import free_of_ours


def closed_roads(sheet: Sheet, empty: str = "") -> list[Block]:
    fields: Fields[Closure] = {
        "number": lambda each: [strong(str(each.said.number))],
        "road": lambda each: [Text(each.said.name)],
        "since": lambda each: [Text(sheet.clock(each.since))],
        "why": lambda each: [Text(each.said.why)],
        "call": lambda each: [Text(each.said.call and sheet.op.number_of(each.said.call))],
    }
    return sheet.section("roads", fields, sheet.op.roads.closures.values(), empty=empty)


def running_incidents(sheet: Sheet) -> list[Block]:
    """One that is stood down stays while a patient is at the scene or on the road, or a party has yet to hear."""
    situations = sheet.board.casualties.situations
    owed = {key: sum(party.due is not None for party in each.parties) for key, each in situations.items()}

    def left_to_do(incident: Incident) -> list[str]:
        tallies = [incident.tally(each) for each in Category]
        counts = {
            "not yet triaged": 0 if incident.stood_down else incident.untriaged,
            "waiting at the scene": sum(incident.waiting().values()),
            "Expectant, living, at the scene": incident.tally(Category.EXPECTANT).at_scene,
            "left and not arrived": sum(each.en_route for each in tallies),
            "owed a call": owed[incident.id],
        }
        return [f"{count:,} {words}" for words, count in counts.items() if count]

    fields: Fields[Incident] = {
        **incident_fields(sheet),
        "patients": _patients,
        "outstanding": lambda incident: [Text(each) for each in left_to_do(incident)] or [quiet("Nothing")],
    }
    incidents = (each.incident for each in situations.values())
    running = [each for each in incidents if each.major_since and (not each.stood_down or left_to_do(each))]
    return sheet.section("incidents", fields, running)


def _patients(incident: Incident) -> Cell:
    counts = {each: total for each in Category if (total := incident.tally(each).total)}
    return [Text(f"{total:,} {each.label}") for each, total in counts.items()] or [
        Text(f"{incident.victims:,} estimated")
    ]


def storm_around(sheet: Sheet) -> list[Block]:
    op = sheet.op
    counts = Counter(call.priority for call in op.calls.values() if call.open)
    status = f"In force since {sheet.clock(op.storm.declared)}" if op.storm.in_force else "Not in force"
    words = {
        "status": status,
        "open": f"{counts.total():,}",
        **{each.value: f"{counts[each]:,}" for each in Priority},
        "units": free_of_ours(op),
    }
    return sheet.figures("storm", {name: [Text(text)] for name, text in words.items()})
