"""The after-action report and improvement plan, laid out after HSEEP."""

from collections.abc import Callable
from dataclasses import replace

from stormdesk.model.phrases import joined
from stormdesk.reports.aar import figures, judgment, opening, results
from stormdesk.reports.aar.call_map import call_map
from stormdesk.reports.document import Block, Chapter, Document, NewPage, share
from stormdesk.reports.sheet import Sheet
from stormdesk.rules.review.account import NightFigures
from stormdesk.rules.review.night import Night
from stormdesk.system.collector import bulk

Part = Callable[[Sheet, NightFigures], list[Block]]

_CHAPTERS: dict[str, tuple[Part, ...]] = {
    "summary": (opening.sentences, judgment.worst),
    "overview": (opening.overview,),
    "events": (opening.events, figures.calls_by_hour, figures.stack_and_units, call_map),
    "response": (figures.waits_chart, results.waits, results.times, results.targets, results.units),
    "coordination": (results.told, results.hospitals),
    "procedures": (results.duties, results.dismissed),
    "analysis": (judgment.ratings, judgment.capabilities),
    "plan": (judgment.actions,),
    "participants": (opening.participants,),
    "terms": (opening.terms,),
}


@bulk()
def build(sheet: Sheet) -> Document:
    account = NightFigures(Night(sheet.board))
    blocks = opening.cover(sheet, account)
    for place, name in enumerate(_CHAPTERS):
        progress = share(sheet.progress, place / len(_CHAPTERS), (place + 1) / len(_CHAPTERS))
        blocks += _chapter(name, replace(sheet, progress=progress), account)
    if blocks and isinstance(blocks[-1], NewPage):
        blocks.pop()
    footer = joined("Laid out after HSEEP", f"Printed {sheet.time(sheet.now, None)}")
    return sheet.document(blocks, (sheet.op.setup.name, opening.days(sheet, account)), footer)


def _chapter(name: str, sheet: Sheet, account: NightFigures) -> list[Block]:
    """One with nothing in it is left out."""

    def make(heading: str) -> list[Block]:
        blocks = [block for part in sheet.counting(list(_CHAPTERS[name])) for block in part(sheet, account)]
        if blocks:
            blocks.insert(isinstance(blocks[0], NewPage), Chapter(heading))
        return blocks

    return sheet.part(name, make)
