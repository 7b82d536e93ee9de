"""This operation beside the others that the author picked."""

from datetime import timedelta

from stormdesk.model.times import day_text
from stormdesk.reports.aar.cells import NOT_RECORDED, number_cell
from stormdesk.reports.aar.judgment import also_found_in, finding_words
from stormdesk.reports.aar.parts import paragraphs, without_columns
from stormdesk.reports.document import Block, Cell, Text, quiet, strong
from stormdesk.reports.sheet import Fields, Sheet
from stormdesk.rules.review.figures import NightFigures
from stormdesk.rules.review.finding import length_text
from stormdesk.rules.review.storm.comparison import Profile, comparison_sentences, profile_of


def in_brief(sheet: Sheet, account: NightFigures) -> str:
    """For the summary. Empty if there is nothing to compare."""
    this = profile_of(account) if sheet.earlier else None
    if this is None or not sheet.layout.section("comparison").on:
        return ""
    return " ".join(comparison_sentences(this, sheet.earlier))


def side_by_side(sheet: Sheet, account: NightFigures) -> list[Block]:
    this = profile_of(account) if sheet.earlier else None
    if this is None:
        return []
    profiles = [this, *sorted(sheet.earlier, key=lambda profile: profile.start, reverse=True)]

    def name_cell(profile: Profile) -> Cell:
        day = day_text(profile.start.astimezone(profile.zone).date(), year=True)
        return [strong("This operation") if profile is this else Text(profile.name), quiet(day)]

    fields: Fields[Profile] = {
        "operation": name_cell,
        "length": lambda profile: _length_cell(profile.length),
        "calls": lambda profile: number_cell(profile.calls),
        "high": lambda profile: number_cell(profile.high),
        "busiest": lambda profile: number_cell(profile.busiest_hour),
        "hazards": lambda profile: number_cell(profile.hazards),
        "high_wait": lambda profile: _length_cell(profile.high_wait) if profile.high else [Text("–")],
        "longest": lambda profile: _length_cell(profile.longest_wait),
        "patients": lambda profile: number_cell(profile.patients),
    }
    empty = []
    if all(profile.high_wait is None for profile in profiles):
        empty.append("high_wait")
    if all(profile.longest_wait is None for profile in profiles):
        empty.append("longest")
    if not any(profile.patients for profile in profiles):
        empty.append("patients")
    caption = (
        "The author picked these. Each is counted from its own record and ranked by its own policy, "
        "and records differ in length and in what they hold. Hazards are calls for a utility or the road crews."
    )
    return without_columns(sheet, "operations", *empty).section("operations", fields, profiles, caption=caption)


def found_before(sheet: Sheet, account: NightFigures) -> list[Block]:
    texts = []
    for finding in account.findings:
        also = also_found_in(finding.key, sheet)
        if also and not finding.good:
            texts.append(f"{finding_words(finding)} {also}")
    return paragraphs(sheet, "recurring", texts)


def _length_cell(length: timedelta | None) -> Cell:
    if length is None:
        return [quiet(NOT_RECORDED)]
    return [Text(length_text(length))]
