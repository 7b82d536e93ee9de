"""The after-action report and improvement plan, laid out after HSEEP."""

from dataclasses import replace

from stormdesk.model.phrases import joined
from stormdesk.reports.aar import coordination, figures, judgment, opening, procedures, response
from stormdesk.reports.aar.appendices import Appendices
from stormdesk.reports.aar.call_map import call_map
from stormdesk.reports.aar.incident.chapters import INCIDENT_CHAPTERS
from stormdesk.reports.aar.parts import Chapters, Part
from stormdesk.reports.document import Block, Chapter, Document, NewPage, share
from stormdesk.reports.sheet import Sheet
from stormdesk.rules.review.figures import NightFigures
from stormdesk.rules.review.night import Night
from stormdesk.system.collector import collector_paused

_OPENING: Chapters = {
    "summary": [opening.summary_paragraphs, judgment.worst_findings],
    "overview": [opening.overview],
}
_STORM: Chapters = {
    "events": [opening.main_events, figures.calls_by_hour, figures.stack_and_units, call_map],
    "response": [figures.waits_chart, response.waits, response.times, response.targets, response.units],
}
_NO_STORM: Chapters = {
    "events": [opening.main_events],
    "response": [response.units],
}
_JUDGMENT: Chapters = {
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
    if blocks and isinstance(blocks[-1], NewPage):
        blocks.pop()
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
