"""The situation report, laid out after ICS 209. It says only what the record holds."""

from collections import Counter
from datetime import datetime, timedelta

from stormdesk.model.incidents.facts import News
from stormdesk.model.incidents.fold import fold_incident
from stormdesk.model.incidents.incident import Incident
from stormdesk.model.operation import Operation
from stormdesk.reports.document import Block, Cell, Document, Text, quiet, strong
from stormdesk.reports.incidents.hospital_cells import HospitalCells
from stormdesk.reports.incidents.pages import NOT_RECORDED, incident_fields, overview, part_for_each_incident
from stormdesk.reports.incidents.patient_totals import TOTAL_FIELDS, in_row
from stormdesk.reports.incidents.people_status import status_section
from stormdesk.reports.incidents.planned_actions import actions_section
from stormdesk.reports.incidents.resources import committed_section, needs_section
from stormdesk.reports.incidents.significant_events import events_section
from stormdesk.reports.sheet import Fields, Sheet
from stormdesk.reports.storm.surroundings import closed_roads, storm_around
from stormdesk.rules.casualty.situation import Situation
from stormdesk.views.casualties.incident import PatientTotal, patient_totals

_USUAL_PERIOD = timedelta(hours=1)
_JUST_NOW = timedelta(minutes=5)


def build(sheet: Sheet) -> Document:
    return part_for_each_incident(sheet, _part, note="Laid out after ICS 209")


def _part(sheet: Sheet, situation: Situation) -> list[Block]:
    incident = situation.incident
    hospitals = HospitalCells(sheet, situation)
    start = _period_start(incident, sheet.now)
    return [
        *overview(sheet, incident),
        *_version_and_period(sheet, incident, start),
        *events_section(sheet, incident),
        *_casualties(sheet, incident, start),
        *status_section(sheet, incident, _as_it_was(start, incident, sheet.op)),
        *needs_section(sheet, situation),
        *actions_section(sheet, incident),
        *hospitals.section(hospitals.involved()),
        *committed_section(sheet, incident),
        *sheet.section("decisions", incident_fields(sheet), [incident]),
        *closed_roads(sheet, "None recorded."),
        *storm_around(sheet),
        *sheet.section("signatures", {}, []),
    ]


def _period_start(incident: Incident, now: datetime) -> datetime:
    """The period that the report covers begins at the last update, or with none an hour ago.

    An update given just now is the news that this report carries, so it does not begin a period.
    """
    updates = [notice.at for notice in incident.notices if notice.said.news is News.UPDATE]
    earlier_updates = [at for at in updates if at <= now - _JUST_NOW]
    if earlier_updates:
        return max(earlier_updates)
    return max(incident.opened, now - _USUAL_PERIOD)


def _version_and_period(sheet: Sheet, incident: Incident, start: datetime) -> list[Block]:
    fields: Fields[Incident] = {
        **incident_fields(sheet),
        "version": lambda _: [strong(_version(incident, start))],
        "period": lambda _: [Text(f"{sheet.clock(start)} to {sheet.clock(sheet.now)}")],
    }
    return sheet.section("report", fields, [incident])


def _version(incident: Incident, start: datetime) -> str:
    if incident.stood_down:
        return "Final"
    if incident.notices or start > incident.opened:
        return "Update"
    return "Initial"


def _casualties(sheet: Sheet, incident: Incident, start: datetime) -> list[Block]:
    """The patient totals, with how much each has changed in the period."""
    at_start = _totals_before(start, incident, sheet.op)

    def change(row: PatientTotal) -> Cell:
        if row.tally is None:
            return [quiet(NOT_RECORDED)]
        more = row.tally.total - at_start[row.name]
        if not more:
            return in_row(row, "no change")
        return in_row(row, f"{more:+,}")

    return sheet.section("casualties", {**TOTAL_FIELDS, "period": change}, patient_totals(incident, sheet.op))


def _totals_before(moment: datetime, incident: Incident, op: Operation) -> Counter[str]:
    """Each row's total as it then stood, by the row's name."""
    as_it_was = _as_it_was(moment, incident, op)
    if not as_it_was:
        return Counter()
    return Counter({row.name: row.tally.total for row in patient_totals(as_it_was, op) if row.tally is not None})


def _as_it_was(moment: datetime, incident: Incident, op: Operation) -> Incident | None:
    return fold_incident([entry for entry in op.about(("incident", incident.id)) if entry.at < moment])
