"""Activity logs, laid out after ICS 214: one for each position and each unit."""

from stormdesk.model.calls.facts import Staged
from stormdesk.model.entry import Entry
from stormdesk.model.errors import Refusal
from stormdesk.model.ids import key_of, squeezed
from stormdesk.model.phrases import brief, some
from stormdesk.reports.document import Block, Document, NewPage, Passage, Text, quiet, strong
from stormdesk.reports.ics.events import blank_form, days, events, footer, period, words
from stormdesk.reports.ics.keepers import AIDE, LIAISON, SPOC, UNIT, Keeper, keepers
from stormdesk.reports.sheet import Fields, Sheet

_REMARKS = {
    SPOC: "The decisions recorded while this person held the post",
    AIDE: "Changes of storm status, and this person's own entries, while in the post",
    LIAISON: "The incident's requests and news, and this person's own entries, while in the post",
}


def build(sheet: Sheet) -> Document:
    night = events(sheet.op)
    blocks: list[Block] = []
    for keeper in sheet.counting(_chosen(keepers(sheet.op, night), sheet.only)):
        blocks += [NewPage(_title(sheet, keeper)), *_log(sheet, keeper, night)]
    blocks = blocks or [Passage(texts=[quiet("No activity is recorded.")])]
    return sheet.document(blocks, (sheet.op.setup.name, days(sheet, night)), footer(sheet, "ICS 214"))


def build_blank(sheet: Sheet) -> Document:
    return blank_form(sheet, "ICS 214")


def _title(sheet: Sheet, keeper: Keeper) -> str:
    """One person may have a log for each of two positions."""
    return f"{sheet.layout.title}: {brief(keeper.name, 30)}" + f", {keeper.position}" * (keeper.position != UNIT)


def _chosen(everyone: list[Keeper], only: str) -> list[Keeper]:
    """By name, or by position: `spoc` is everyone who was SPOC."""
    if not only:
        return everyone
    wanted = squeezed(only)
    chosen = [each for each in everyone if wanted in map(squeezed, (each.name, each.position.split()[-1]))]
    if not chosen:
        names = some(list(dict.fromkeys(each.name for each in everyone)), 30) or "nobody"
        raise Refusal(f'"{brief(only)}" has no activity on record. There are logs for: {names}.')
    return chosen


def _log(sheet: Sheet, keeper: Keeper, night: list[Entry]) -> list[Block]:
    op = sheet.op
    unit = op.units.get(key_of(keeper.name)) if keeper.position == UNIT else None
    position = f"Unit ({unit.type})" if unit and unit.type else keeper.position
    # A unit that CAD names may be another agency's.
    agency = op.setup.agency if keeper.position != UNIT or (unit and unit.ours and unit.station) else ""
    log: Fields[Entry] = {
        "time": lambda entry: [Text(sheet.dated(entry.at))],
        "activity": lambda entry: [Text(words(entry, op))],
        "by": lambda entry: [quiet("CAD" if entry.via else entry.operator)],
    }
    return [
        *sheet.figures("incident", {"incident": [strong(op.setup.name)], "period": [Text(period(sheet, night))]}),
        *sheet.figures("who", {"name": [strong(keeper.name)], "position": [Text(position)], "agency": [Text(agency)]}),
        *_resources(sheet, keeper),
        *sheet.section("log", log, keeper.entries, remark=_REMARKS.get(keeper.position, "")),
        *sheet.section("prepared", {}, []),
    ]


def _resources(sheet: Sheet, keeper: Keeper) -> list[Block]:
    """The journal knows no crews, so the others have rows to write in."""
    sent = (each.fact for each in keeper.entries if keeper.position == SPOC)
    names = sorted({fact.unit for fact in sent if isinstance(fact, Staged) and fact.unit})
    fields: Fields[str] = {"name": lambda text: [Text(text)], "position": lambda _: [Text("Units given calls")]}
    return sheet.section("resources", fields, [", ".join(names)] if names else [], spare_rows=0 if names else 2)
