"""The after-action report and improvement plan, laid out after HSEEP."""

from collections.abc import Callable
from dataclasses import replace

from stormdesk.model.phrases import joined
from stormdesk.reports.aar import coordination, figures, judgment, opening, procedures, response
from stormdesk.reports.aar.call_map import call_map
from stormdesk.reports.document import Block, Chapter, Document, NewPage, share
from stormdesk.reports.sheet import Sheet
from stormdesk.rules.review.figures import NightFigures
from stormdesk.rules.review.night import Night
from stormdesk.system.collector import collector_paused

Part = Callable[[Sheet, NightFigures], list[Block]]

# Each chapter's section in forms/aar.toml, and the parts that make it up.
_CHAPTERS: dict[str, list[Part]] = {
    "summary": [opening.summary_paragraphs, judgment.worst_findings],
    "overview": [opening.overview],
    "events": [opening.main_events, figures.calls_by_hour, figures.stack_and_units, call_map],
    "response": [figures.waits_chart, response.waits, response.times, response.targets, response.units],
    "coordination": [coordination.notifications_made, coordination.hospitals],
    "procedures": [procedures.duties, procedures.dismissed_duties],
    "analysis": [judgment.ratings, judgment.capabilities],
    "plan": [judgment.corrective_actions],
    "participants": [opening.participants],
    "terms": [opening.terms],
}


@collector_paused()
def build(sheet: Sheet) -> Document:
    account = NightFigures(Night(sheet.board))
    blocks = opening.cover(sheet, account)
    for index, name in enumerate(_CHAPTERS):
        progress = share(sheet.progress, index / len(_CHAPTERS), (index + 1) / len(_CHAPTERS))
        blocks += _chapter(name, replace(sheet, progress=progress), account)
    if blocks and isinstance(blocks[-1], NewPage):
        blocks.pop()
    footer = joined("Laid out after HSEEP", f"Printed {sheet.time(sheet.now, None)}")
    return sheet.document(blocks, (sheet.op.setup.name, opening.days(sheet, account)), footer)


def _chapter(name: str, sheet: Sheet, account: NightFigures) -> list[Block]:
    """The chapter's parts under its heading, or nothing if they are all empty."""

    def make(heading: str) -> list[Block]:
        blocks: list[Block] = []
        for part in sheet.counting(_CHAPTERS[name]):
            blocks += part(sheet, account)
        if not blocks:
            return []
        first, *rest = blocks
        if isinstance(first, NewPage):  # the heading belongs on that new page
            return [first, Chapter(heading), *rest]
        return [Chapter(heading), *blocks]

    return sheet.part(name, make)
