"""Activity logs, laid out after ICS 214: one for each position and each unit."""

from stormdesk.model.calls.facts import Staged
from stormdesk.model.entry import Entry
from stormdesk.model.errors import Refusal
from stormdesk.model.ids import key_of, squeezed
from stormdesk.model.operation import Operation
from stormdesk.model.phrases import brief, some
from stormdesk.reports.document import Block, Document, NewPage, Passage, Text, quiet, strong
from stormdesk.reports.ics.events import blank_form, event_words, events, filled_form, incident_and_period
from stormdesk.reports.ics.keepers import AIDE, LIAISON, SPOC, UNIT, Keeper, keepers
from stormdesk.reports.sheet import Fields, Sheet

_FORM = "ICS 214"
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
    if not blocks:
        blocks.append(Passage(texts=[quiet("No activity is recorded.")]))
    return filled_form(sheet, _FORM, blocks, night)


def build_blank(sheet: Sheet) -> Document:
    return blank_form(sheet, _FORM)


def _title(sheet: Sheet, keeper: Keeper) -> str:
    title = f"{sheet.layout.title}: {brief(keeper.name, 30)}"
    if keeper.position == UNIT:
        return title
    # One person may have a log for each of two positions.
    return f"{title}, {keeper.position}"


def _chosen(everyone: list[Keeper], only: str) -> list[Keeper]:
    """Those with this name, or whose position ends in this word: `spoc` is everyone who was SPOC."""
    if not only:
        return everyone
    chosen = [keeper for keeper in everyone if _answers_to(keeper, only)]
    if not chosen:
        names = list(dict.fromkeys(keeper.name for keeper in everyone))
        raise Refusal(f'"{brief(only)}" has no activity on record. There are logs for: {some(names, 30) or "nobody"}.')
    return chosen


def _answers_to(keeper: Keeper, words: str) -> bool:
    last_word_of_position = keeper.position.split()[-1]
    return squeezed(words) in (squeezed(keeper.name), squeezed(last_word_of_position))


def _log(sheet: Sheet, keeper: Keeper, night: list[Entry]) -> list[Block]:
    op = sheet.op
    who = {
        "name": [strong(keeper.name)],
        "position": [Text(_position_words(keeper, op))],
        "agency": [Text(_agency(keeper, op))],
    }
    fields: Fields[Entry] = {
        "time": lambda entry: [Text(sheet.dated(entry.at))],
        "activity": lambda entry: [Text(event_words(entry, op))],
        "by": lambda entry: [quiet("CAD" if entry.via else entry.operator)],
    }
    return [
        *incident_and_period(sheet, night),
        *sheet.figures("who", who),
        *_resources(sheet, keeper),
        *sheet.section("log", fields, keeper.entries, remark=_REMARKS.get(keeper.position, "")),
        *sheet.section("prepared", {}, []),
    ]


def _position_words(keeper: Keeper, op: Operation) -> str:
    unit = op.units.get(key_of(keeper.name))
    if keeper.position == UNIT and unit and unit.type:
        return f"Unit ({unit.type})"
    return keeper.position


def _agency(keeper: Keeper, op: Operation) -> str:
    """Our agency, except for a unit that is not known to be ours. One that CAD names may be another agency's."""
    unit = op.units.get(key_of(keeper.name))
    if keeper.position == UNIT and not (unit and unit.ours and unit.station):
        return ""
    return op.setup.agency


def _resources(sheet: Sheet, keeper: Keeper) -> list[Block]:
    """The units that a SPOC gave calls to. The journal knows no crews, so every other log gets rows to write in."""
    fields: Fields[str] = {
        "name": lambda names: [Text(names)],
        "position": lambda _: [Text("Units given calls")],
    }
    if keeper.position == SPOC:
        facts = (entry.fact for entry in keeper.entries)
        units = sorted({fact.unit for fact in facts if isinstance(fact, Staged) and fact.unit})
        if units:
            return sheet.section("resources", fields, [", ".join(units)])
    return sheet.section("resources", fields, [], spare_rows=2)
