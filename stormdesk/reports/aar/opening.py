"""The cover, the summary, the overview, the timeline, who took part, and the terms used."""

from collections.abc import Iterable, Iterator

from msgspec import Struct

from stormdesk.model.district.facts import PostFilled
from stormdesk.model.phrases import brief, counted, some
from stormdesk.model.region.capitals import ordinary_capitals
from stormdesk.model.review.facts import OVERVIEW, FindingState
from stormdesk.reports.aar.cells import text_or_not_recorded
from stormdesk.reports.aar.parts import FEWEST_TO_TABULATE, paragraphs
from stormdesk.reports.aar.storm import comparison
from stormdesk.reports.document import Block, Cell, Cover, Item, Listing, Passage, Text, quiet, strong
from stormdesk.reports.sheet import Fields, Sheet
from stormdesk.rules.review.figures import NightFigures
from stormdesk.rules.review.limits import limits
from stormdesk.rules.review.summary import summary_by_subject
from stormdesk.rules.review.timeline import Event, Weight, timeline

_EXPECTED = ("scope", "objectives", "hazard", "contact")  # parts of the overview, which are named if not written
_BLANK_LINE = "\N{NO-BREAK SPACE}"  # makes a row tall enough to sign in
_MOST_NAMES = 200
_TERMS = {
    "CAD": "Computer-aided dispatch: the dispatch center's own record of calls",
    "EOC": "Emergency operations center",
    "Fallback": "A reduced response to calls, ordered when units are short",
    "High, Medium, Low": "A call's priority. High means that a life may be at risk, and Low that the call can wait.",
    "Immediate, Delayed, Minor": "Triage categories of patients, the gravest first",
    "MABAS": "Mutual Aid Box Alarm System",
    "MCI": "Multiple-casualty incident",
    "Ring": "A group of hospitals at a like distance from the scene. The nearest ring is called first.",
    "SPOC": "Single Point of Contact: the chief who takes calls from dispatch in a storm, and assigns units",
    "Stack": "The calls that are waiting for a unit",
}


class _Pair(Struct, frozen=True):
    """A row of a two-column table."""

    item: str
    detail: str


def days(sheet: Sheet, account: NightFigures) -> str:
    """The operation's first and last days, or its only one."""
    return _from_to(sheet.day(moment) for moment in account.period or ())


def _from_to(ends: Iterable[str]) -> str:
    return " to ".join(dict.fromkeys(ends))


def cover(sheet: Sheet, account: NightFigures) -> list[Block]:
    notes = []
    author = sheet.op.review.overview.get("author")
    if author:
        notes.append(Text(f"Prepared by {author}"))
    drafts = _drafts(account)
    if drafts:
        notes.append(strong(f"This report holds {counted(drafts, 'draft finding')} that its author has yet to review."))
    if sheet.public:
        notes.append(strong("Public version. Callers, patients, notes and the places of medical calls are withheld."))
    notes.append(quiet("Times and counts come from the operation's journal. Ratings are the author's own."))
    page = Cover(lines=[sheet.op.setup.name, days(sheet, account)], notes=notes)
    return sheet.part("cover", lambda _: [page])


def summary_paragraphs(sheet: Sheet, account: NightFigures) -> list[Block]:
    subjects = summary_by_subject(account)
    compared = comparison.in_brief(sheet, account)
    if compared:
        subjects["Against other operations"] = [compared]
    if not (account.has_storm and account.op.incidents):  # One story needs no signposts.
        return paragraphs(sheet, "sentences", [text for texts in subjects.values() for text in texts])

    def make(heading: str) -> Iterator[Block]:
        if heading:
            yield Passage(heading=heading, texts=[], leads=True)
        for title, texts in subjects.items():
            yield Listing(heading=title, items=[Item([Text(text)]) for text in texts])

    return sheet.part("sentences", make)


def what_is_not_shown(sheet: Sheet, account: NightFigures) -> list[Block]:
    items = [Item([Text(words)]) for words in limits(account)]
    if not items:
        return []
    return sheet.part("limits", lambda heading: [Listing(heading=heading, items=items, marker="bullet")])


def signatures(sheet: Sheet, account: NightFigures) -> list[Block]:
    """Only the author's name is filled in. The rest is for a pen."""
    author = sheet.op.review.overview.get("author", "")
    rows = [_Pair("Prepared by", brief(author)), _Pair("Reviewed by", ""), _Pair("Approved by", "")]
    fields: Fields[_Pair] = {
        "role": lambda row: [strong(row.item), quiet(_BLANK_LINE)],
        "name": lambda row: [Text(row.detail)],
    }
    words = "Those who sign have read this report, and believe it to be a fair account of the record."
    drafts = _drafts(account)
    if drafts:
        words += f" It still holds {counted(drafts, 'draft finding')}."
    return sheet.section("signatures", fields, rows, caption=words)


def _drafts(account: NightFigures) -> int:
    return sum(finding.state is FindingState.DRAFT for finding in account.findings)


def overview(sheet: Sheet, account: NightFigures) -> list[Block]:
    op = sheet.op
    name = f"{op.setup.name} (a drill)" if op.setup.drill else op.setup.name
    dates = _from_to(sheet.time(moment, None) for moment in account.period or ())
    rows = [_Pair("Name", name), _Pair("Dates", dates)]
    for part, title in OVERVIEW.items():
        written = op.review.overview.get(part, "")
        if written:
            rows.append(_Pair(title, written))
    unwritten = [OVERVIEW[part].lower() for part in _EXPECTED if not op.review.overview.get(part)]
    if unwritten:
        rows.append(_Pair("Not yet written", ", ".join(unwritten).capitalize()))
    rows.append(_Pair("Procedures in force", f"The “{op.policy.name}” policy"))
    return _table_of_pairs(sheet, "facts", rows)


def _table_of_pairs(sheet: Sheet, section: str, rows: list[_Pair]) -> list[Block]:
    fields: Fields[_Pair] = {
        "item": lambda row: [strong(row.item)],
        "detail": lambda row: text_or_not_recorded(row.detail),
    }
    return sheet.section(section, fields, rows, row_name=lambda row: row.item)


def main_events(sheet: Sheet, account: NightFigures) -> list[Block]:
    events, left_out = timeline(sheet.op, account.stack)
    if len(events) < FEWEST_TO_TABULATE:
        return []
    fields: Fields[Event] = {
        "time": lambda event: [Text(sheet.dated(event.at))],
        "event": _event_cell,
    }
    caption = ""
    if left_out:
        caption = f"Left out for length: {counted(left_out, 'more event')}. The log has them all."
    return sheet.section("timeline", fields, events, caption=caption)


def _event_cell(event: Event) -> Cell:
    if event.weight is Weight.VITAL:
        return [strong(event.text)]
    return [Text(event.text)]


def participants(sheet: Sheet, account: NightFigures) -> list[Block]:
    rows = []
    for role, names in _names_by_role(account).items():
        distinct = list(dict.fromkeys(name for name in names if name))
        if distinct:
            rows.append(_Pair(role, some(distinct, _MOST_NAMES)))
    return _table_of_pairs(sheet, "people", rows)


def _names_by_role(account: NightFigures) -> dict[str, list[str]]:
    op = account.op
    appointments = [entry.fact for entry in op.storm.events if isinstance(entry.fact, PostFilled)]
    return {
        "Organizations": [op.review.overview.get("organisations") or op.setup.agency],
        "SPOC": [appointment.name for appointment in appointments if appointment.post == "spoc"],
        "Aide": [appointment.name for appointment in appointments if appointment.post == "aide"],
        "Incident commander": [incident.commander for incident in op.incidents.values()],
        "EOC liaison": [incident.liaison for incident in op.incidents.values()],
        "Units": sorted((work.unit for work in account.workloads), key=_unit_order),
        "Receiving hospitals": [ordinary_capitals(load.hospital.name) for load in account.night.hospitals],
    }


def _unit_order(name: str) -> tuple[str, int, str]:
    """A sort key that puts E2 before E10."""
    return name.rstrip("0123456789"), len(name), name


def terms(sheet: Sheet, account: NightFigures) -> list[Block]:
    rows = [_Pair(term, meaning) for term, meaning in _TERMS.items() if _may_be_used(term, account)]
    return _table_of_pairs(sheet, "meanings", rows)


def _may_be_used(term: str, account: NightFigures) -> bool:
    """Whether this operation's report can have used the term."""
    op = account.op
    match term:
        case "CAD":
            return any(not call.typed for call in op.calls.values())
        case "Fallback":
            return bool(op.posture.fallbacks)
        case "SPOC":
            return bool(op.storm.events)
        case "Stack":
            return bool(account.stack) and account.has_storm
        case "High, Medium, Low":
            return account.has_storm
    return bool(op.incidents)
