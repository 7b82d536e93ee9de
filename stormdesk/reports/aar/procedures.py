"""The tables of how each duty was kept, and of the duties that were dismissed."""

from datetime import timedelta
from functools import partial

from stormdesk.reports.aar.cells import number_cell
from stormdesk.reports.document import Block, Cell, Text, quiet, strong
from stormdesk.reports.sheet import Fields, Sheet
from stormdesk.rules.review.compliance import DutyResult, RuleTally
from stormdesk.rules.review.dismissals import Dismissal, dismissals
from stormdesk.rules.review.figures import NightFigures
from stormdesk.rules.review.finding import length_text
from stormdesk.views.review.duties import is_failure
from stormdesk.views.review.ratings import capability_name


def duties(sheet: Sheet, account: NightFigures) -> list[Block]:
    tallies = account.night.compliance
    fields: Fields[RuleTally] = {
        "duty": _title_cell,
        "capability": lambda tally: [Text(capability_name(tally.rule.capability, sheet.op))],
        "allowed": lambda tally: [Text(length_text(timedelta(minutes=tally.rule.allow)))],
        "owed": lambda tally: number_cell(len(tally.duties)),
        **{result.name.lower(): partial(_count_cell, result) for result in DutyResult},
    }
    caption = (
        "A duty is on time if it was met within the grace after falling due. “Never” means that it was on the Due "
        "list and the record does not show it met. “Cut off” was not done either, but its call, its incident or the "
        "record ended within the grace. “Not recorded” is neither a pass nor a failure. "
        "A call that waited twice is counted twice here, and once in a finding."
    )
    if any(tally.only_unmet for tally in tallies):
        caption += " Of a duty marked *, only the cases left unmet are known."
    return sheet.section("duties", fields, tallies, caption=caption)


def _title_cell(tally: RuleTally) -> Cell:
    if tally.only_unmet:
        return [Text(f"{tally.rule.title} *")]
    return [Text(tally.rule.title)]


def _count_cell(result: DutyResult, tally: RuleTally) -> Cell:
    count = tally.counts[result]
    if not count:
        return [quiet("–")]
    if is_failure(result):
        return [strong(f"{count:,}")]
    return [Text(f"{count:,}")]


def dismissed_duties(sheet: Sheet, account: NightFigures) -> list[Block]:
    fields: Fields[Dismissal] = {
        "time": lambda dismissal: [Text(sheet.dated(dismissal.at))],
        "duty": lambda dismissal: [Text(dismissal.duty)],
        "about": lambda dismissal: [Text(dismissal.about)],
        "reason": lambda dismissal: [Text(dismissal.reason)],
    }
    return sheet.section("dismissals", fields, dismissals(account.night))
