"""The situation report's public and responder status, after ICS 209: now, in this period and to date."""

from stormdesk.model.incidents.incident import Incident
from stormdesk.model.people.facts import DEAD, MISSING, RESPONDER_STATES, TRAPPED
from stormdesk.model.region.hospital import Category
from stormdesk.reports.document import Block, Cell, Text, quiet, strong
from stormdesk.reports.incidents.pages import NOT_RECORDED
from stormdesk.reports.sheet import Sheet
from stormdesk.rules.people.status import Figure, public_status, responder_status
from stormdesk.views.casualties.incident import patient_totals


def status_section(sheet: Sheet, incident: Incident, at_start: Incident | None) -> list[Block]:
    """`at_start` is the incident as it stood when the period began."""
    cells = {}
    for prefix, status_of in (("", public_status), ("responders_", responder_status)):
        now = status_of(incident)
        before = status_of(at_start) if at_start else {}
        for state in RESPONDER_STATES:
            cells[prefix + state] = _cell(state, now.get(state), before.get(state, Figure(0, 0)))
    counted = {total.name for total in patient_totals(incident, sheet.op) if total.tally is not None}
    if Category.DECEASED.label in counted and DEAD not in public_status(incident):  # the count has none
        cells[DEAD] = [strong("0 to date")]
    return sheet.figures("others", cells)


def _cell(state: str, figure: Figure | None, before: Figure) -> Cell:
    if figure is None:
        return [quiet(NOT_RECORDED)]
    period = Text(f"{figure.to_date - before.to_date:,} this period")
    if state in (TRAPPED, MISSING):
        return [strong(f"{figure.now:,} now"), period, Text(f"{figure.to_date:,} to date")]
    return [strong(f"{figure.to_date:,} to date"), period]
