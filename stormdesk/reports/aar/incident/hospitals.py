"""The tables of each hospital's load, of diversions and closures, and of departures from the plan."""

from collections import Counter
from functools import partial

from stormdesk.model.phrases import clause, counted, some
from stormdesk.model.region.capitals import ordinary_capitals
from stormdesk.model.region.facts import Door, by_category
from stormdesk.model.region.hospital import PLANNED, Category
from stormdesk.reports.aar.cells import number_cell
from stormdesk.reports.aar.incident.parts import span_words, time_cell, time_words
from stormdesk.reports.document import Block, Cell, Text, alert, quiet, strong
from stormdesk.reports.sheet import Fields, Sheet
from stormdesk.rules.review.figures import NightFigures
from stormdesk.rules.review.hospital_loads import HospitalLoad
from stormdesk.rules.review.incidents.account import IncidentAccount
from stormdesk.rules.review.incidents.obstacles import ROAD, Obstacle
from stormdesk.rules.review.incidents.transport import Departure

_KINDS = {Door.DIVERSION: "On diversion", Door.CLOSED: "Hospital closed", ROAD: "Road closed"}


def loads(sheet: Sheet, figures: NightFigures) -> list[Block]:
    if not sheet.layout.section("coordination").on:  # An agency's layout may switch the table off by that chapter.
        return []
    fields: Fields[HospitalLoad] = {
        "hospital": lambda load: [strong(load.hospital.title), quiet(load.hospital.care)],
        **{category.value: partial(_came_against_offered, category) for category in PLANNED},
        "total": lambda load: number_cell(load.total),
        "walk_ins": lambda load: number_cell(load.beds.walked_in.total()),
        "basis": lambda load: [Text(load.beds.basis.capitalize())],
        "result": partial(_over_or_within, sheet),
    }
    caption = (
        "Each category shows the patients sent and walk-ins / the places offered. That is the hospital's last "
        "figure, plus those who had arrived when it gave that. It was over if it ever had more than its figure of the "
        "time. An assumed capacity is StormDesk's figure, not the hospital's."
    )
    return sheet.section("hospitals", fields, figures.night.hospitals, caption=caption + _unused(figures))


def _unused(figures: NightFigures) -> str:
    op = figures.op
    used = {load.hospital.id for load in figures.night.hospitals}
    offered = [key for key, news in op.hospital_news.items() if key not in used and any((news.beds or {}).values())]
    names = [ordinary_capitals(op.hospital_name(key)) for key in offered]
    if not names:
        return ""
    return f" These offered places and got no patient: {some(names, 8)}."


def _came_against_offered(category: Category, load: HospitalLoad) -> Cell:
    beds = load.beds
    came = beds.sent[category] + beds.walked_in[category]
    offered = beds.capacity[category] + came - beds.used[category]
    words = f"{came:,} / {offered:,}"
    return [strong(words) if came > offered else Text(words)]


def _over_or_within(sheet: Sheet, load: HospitalLoad) -> Cell:
    if not load.over:
        return [Text("Within" if load.known else "Not known")]
    cell = [alert("Over")]
    for over in load.over:
        words = f"{over.used} {over.category.label}, with room for {over.capacity}, at {sheet.dated(over.since)}"
        cell.append(Text(words))
    return cell


def obstacles(sheet: Sheet, account: IncidentAccount) -> list[Block]:
    def until(obstacle: Obstacle) -> Cell:
        since, ended = obstacle.period
        if ended is None:
            return [quiet("No end recorded")]
        return [Text(time_words(ended, sheet, account)), quiet(span_words(since, ended))]

    fields: Fields[Obstacle] = {
        "what": lambda row: [strong(_KINDS[row.kind])],
        "where": lambda row: [Text(account.nameless(row.name) if row.kind == ROAD else row.name)],
        "since": lambda row: time_cell(row.period.since, sheet, account),
        "until": until,
        "effect": lambda row: [Text(_effect(row, sheet, account))],
    }
    return sheet.section("obstacles", fields, account.obstacles)


def _effect(obstacle: Obstacle, sheet: Sheet, account: IncidentAccount) -> str:
    if obstacle.kind == ROAD:
        return clause("Reason: ", account.remark(obstacle.why))
    if not (obstacle.on_the_way or obstacle.sent_anyway):
        return "No patient was on the way."
    sentences = []
    if obstacle.on_the_way:
        sentences.append(f"{counted(obstacle.on_the_way, 'patient')} on the way.")
    if obstacle.sent_anyway:
        sentences.append(f"{counted(obstacle.sent_anyway, 'patient')} sent while it lasted.")
    if obstacle.turned:
        sentences.append(f"{len(obstacle.turned):,} redirected by {time_words(max(obstacle.turned), sheet, account)}.")
    else:
        sentences.append("None redirected.")
    return " ".join(sentences)


def departures(sheet: Sheet, account: IncidentAccount) -> list[Block]:
    if not account.trips:
        return []

    def who(departure: Departure) -> Cell:
        categories = Counter(patient.category for patient in departure.patients)
        return [Text(by_category(categories)), quiet(account.nameless(departure.vehicle))]

    def reason(departure: Departure) -> Cell:
        if not departure.reason:
            return [strong("No reason recorded")]
        return [Text(account.remark(departure.reason))]

    fields: Fields[Departure] = {
        "time": lambda row: time_cell(row.at, sheet, account),
        "patients": who,
        "hospital": lambda row: [Text(ordinary_capitals(account.op.hospital_name(row.hospital)))],
        "how": lambda row: [Text(way[:1].upper() + way[1:]) for way in row.ways],
        "reason": reason,
    }
    caption = "The plan is StormDesk's advice at the time. Of each load, only those who departed from it are counted."
    empty = "Every load went where the plan had it, or where the plan had no advice."
    return sheet.section("departures", fields, account.departures, caption=caption, empty=empty)
