"""The cover, the summary, the overview, the timeline and who took part."""

from collections.abc import Iterator

from stormdesk.model.district.facts import PostFilled
from stormdesk.model.phrases import counted, some
from stormdesk.model.review.facts import State
from stormdesk.model.review.judgment import OVERVIEW
from stormdesk.reports.document import Block, Cell, Cover, Item, Listing, NewPage, Text, quiet, strong
from stormdesk.reports.sheet import Fields, Sheet
from stormdesk.rules.review.account import NightFigures
from stormdesk.rules.review.summary import summary
from stormdesk.rules.review.timeline import Event, Weight, timeline

NOT_RECORDED = "Not recorded"
_ALWAYS_SHOWN = ("scope", "objectives", "hazard", "contact")
_MOST_NAMES = 200
_TERMS = {
    "CAD": "Computer-aided dispatch: the dispatch centre's own record of calls",
    "EOC": "Emergency operations centre",
    "Fallback": "A reduced response to calls, ordered when units are short",
    "Immediate, Delayed, Minor": "Triage categories of patients, the gravest first",
    "MABAS": "Mutual Aid Box Alarm System",
    "MCI": "Multiple-casualty incident",
    "Ring": "A group of hospitals at a like distance from the scene. The nearest ring is called first.",
    "SPOC": "Single Point of Contact: the chief who takes calls from dispatch in a storm, and assigns units",
    "Stack": "The calls that are waiting for a unit",
}
_Pair = tuple[str, str]


def days(sheet: Sheet, account: NightFigures) -> str:
    return " to ".join(dict.fromkeys(map(sheet.day, account.period or ())))


def cover(sheet: Sheet, account: NightFigures) -> list[Block]:
    author = sheet.op.review.overview.get("author")
    notes = [Text(f"Prepared by {author}")] if author else []
    if drafts := sum(each.state is State.DRAFT for each in account.findings):
        notes.append(strong(f"This report holds {counted(drafts, 'draft finding')} that its author has yet to review."))
    if sheet.public:
        notes.append(strong("Public version. Callers, patients, notes and the places of medical calls are withheld."))
    notes.append(quiet("Times and counts come from the operation's journal. Ratings are the author's own."))
    page = Cover(lines=[sheet.op.setup.name, days(sheet, account)], notes=notes)
    return sheet.part("cover", lambda _: [page, NewPage()])


def sentences(sheet: Sheet, account: NightFigures) -> list[Block]:
    return sheet.part("sentences", lambda h: [Listing(heading=h, items=[Item([Text(p)]) for p in summary(account)])])


def overview(sheet: Sheet, account: NightFigures) -> list[Block]:
    op, stated = sheet.op, sheet.op.review.overview
    rows = [
        ("Name", op.setup.name + " (a drill)" * op.setup.drill),
        ("Dates", " to ".join(dict.fromkeys(sheet.time(each, None) for each in account.period or ()))),
        *((words, stated.get(key, "")) for key, words in OVERVIEW.items() if stated.get(key) or key in _ALWAYS_SHOWN),
        ("Procedures in force", f"The “{op.policy.name}” policy"),
    ]
    return _pairs(sheet, "facts", rows)


def _pairs(sheet: Sheet, name: str, rows: list[_Pair]) -> list[Block]:
    def given(words: str) -> Cell:
        return [Text(words) if words else quiet(NOT_RECORDED)]

    fields: Fields[_Pair] = {"item": lambda row: [strong(row[0])], "detail": lambda row: given(row[1])}
    return sheet.section(name, fields, rows, row_name=lambda row: row[0])


def events(sheet: Sheet, account: NightFigures) -> list[Block]:
    found, left_out = timeline(sheet.op, account.stack)
    fields: Fields[Event] = {
        "time": lambda each: [Text(sheet.dated(each.at))],
        "event": lambda each: [strong(each.text) if each.weight is Weight.VITAL else Text(each.text)],
    }
    caption = f"Left out for length: {counted(left_out, 'more event')}. The log has them all." * bool(left_out)
    return sheet.section("timeline", fields, found, caption=caption)


def participants(sheet: Sheet, account: NightFigures) -> list[Block]:
    groups = ((role, list(dict.fromkeys(filter(None, names)))) for role, names in _groups(account))
    return _pairs(sheet, "people", [(role, some(names, _MOST_NAMES)) for role, names in groups if names])


def terms(sheet: Sheet, account: NightFigures) -> list[Block]:
    """Only those that this report can have used."""
    op = account.op
    used = {
        "CAD": any(not call.typed for call in op.calls.values()),
        "Fallback": op.posture.fallbacks,
        "SPOC": op.storm.events,
        "Stack": op.calls,
    }
    rows = [row for row in _TERMS.items() if used.get(row[0], op.incidents)]
    return _pairs(sheet, "meanings", rows)


def _groups(account: NightFigures) -> Iterator[tuple[str, list[str]]]:
    op = account.op
    posts = [each.fact for each in op.storm.events if isinstance(each.fact, PostFilled)]
    yield "Organisations", [op.review.overview.get("organisations") or op.setup.agency]
    yield "SPOC", [each.name for each in posts if each.post == "spoc"]
    yield "Aide", [each.name for each in posts if each.post == "aide"]
    yield "Incident commander", [each.commander for each in op.incidents.values()]
    yield "EOC liaison", [each.liaison for each in op.incidents.values()]
    yield "Units", sorted((each.unit for each in account.workloads), key=_unit_order)
    yield "Receiving hospitals", [each.hospital.name for each in account.night.hospitals]


def _unit_order(name: str) -> tuple[str, int, str]:
    """E2 before E10."""
    return name.rstrip("0123456789"), len(name), name
