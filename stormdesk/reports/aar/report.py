"""The after-action report and improvement plan, laid out after HSEEP."""

from dataclasses import replace

from stormdesk.model.phrases import joined
from stormdesk.reports.aar import coordination, figures, judgment, opening, procedures, response
from stormdesk.reports.aar.appendices import Appendices
from stormdesk.reports.aar.incident.chapters import INCIDENT_CHAPTERS
from stormdesk.reports.aar.parts import Chapters, Part
from stormdesk.reports.aar.storm import comparison, delays, places, weather
from stormdesk.reports.aar.storm.call_map import close_map, whole_map
from stormdesk.reports.document import Block, Chapter, Document, NewPage, ignore_progress, share
from stormdesk.reports.sheet import Sheet
from stormdesk.rules.review.figures import NightFigures
from stormdesk.rules.review.night import Night
from stormdesk.system.collector import collector_paused

_OPENING: Chapters = {
    "summary": [opening.summary_paragraphs, judgment.worst_findings, judgment.best_findings, opening.what_is_not_shown],
    "overview": [opening.overview],
}
_STORM: Chapters = {
    "events": [
        figures.calls_by_hour,
        weather.alerts,
        places.kinds,
        figures.stack_and_units,
        whole_map,
        places.towns,
        close_map,
        places.streets,
        places.repeat_addresses,
        opening.main_events,
    ],
    "response": [
        figures.waits_chart,
        response.waits,
        delays.longest_waits,
        response.times,
        response.targets,
        response.units,
    ],
    "utilities": [delays.utility_totals, delays.utility_calls],
}
_NO_STORM: Chapters = {
    "events": [opening.main_events],
    "response": [response.units],
}
_JUDGMENT: Chapters = {
    "comparison": [comparison.side_by_side, comparison.found_before],
    "coordination": [coordination.notifications_made],
    "procedures": [procedures.duties, procedures.dismissed_duties],
    "analysis": [judgment.ratings, judgment.capabilities],
    "plan": [judgment.corrective_actions],
    "participants": [opening.participants],
    "terms": [opening.terms],
}


def _chapters_of(account: NightFigures) -> Chapters:
    """The report takes the shape of the night: a storm, a casualty incident, or both."""
    chapters = dict(_OPENING)
    if account.op.incidents:
        chapters |= INCIDENT_CHAPTERS
    chapters |= _STORM if account.has_storm else _NO_STORM
    return chapters | _JUDGMENT


@collector_paused()
def build(sheet: Sheet) -> Document:
    account = NightFigures(Night(sheet.board))
    chapters = _chapters_of(account)
    appendices = Appendices()
    blocks = opening.cover(sheet, account)
    for index, (name, parts) in enumerate(chapters.items()):
        progress = share(sheet.progress, index / len(chapters), (index + 1) / len(chapters))
        blocks += appendices.take_from(_chapter(name, parts, replace(sheet, progress=progress), account))
    blocks += appendices.blocks
    blocks += _chapter("approval", [opening.signatures], replace(sheet, progress=ignore_progress), account)
    footer = joined("Laid out after HSEEP", f"Printed {sheet.time(sheet.now, None)}")
    return sheet.document(blocks, (sheet.op.setup.name, opening.days(sheet, account)), footer)


def _chapter(name: str, parts: list[Part], sheet: Sheet, account: NightFigures) -> list[Block]:
    """The chapter's parts under its heading, or nothing if they are all empty."""

    def make(heading: str) -> list[Block]:
        blocks: list[Block] = []
        for part in sheet.counting(parts):
            blocks += part(sheet, account)
        if not blocks:
            return []
        first, *rest = blocks
        if isinstance(first, NewPage):  # the heading belongs on that new page
            return [first, Chapter(heading), *rest]
        return [Chapter(heading), *blocks]

    return sheet.part(name, make)
