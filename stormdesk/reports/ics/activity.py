"""Activity logs, laid out after ICS 214: one for each person and each unit."""

from stormdesk.model.calls.facts import Staged
from stormdesk.model.entry import Entry
from stormdesk.model.errors import Refusal
from stormdesk.model.ids import key_of, squeezed
from stormdesk.model.operation import Operation
from stormdesk.model.phrases import brief, clause, some
from stormdesk.reports.document import Block, Cell, Document, NewPage, Passage, Text, quiet, strong
from stormdesk.reports.ics.events import blank_form, entered_by, events, filled_form, incident_and_period
from stormdesk.reports.ics.keepers import OPERATOR, SPOC, UNIT, Keeper, Spell, keepers
from stormdesk.reports.ics.notable import gathered, line_words
from stormdesk.reports.sheet import Fields, Sheet

_FORM = "ICS 214"
_OF_A_PERSON = "Like activities within half an hour share a line. The ICS 309 has each message."


def build(sheet: Sheet) -> Document:
    night = events(sheet.op)
    blocks: list[Block] = []
    for keeper in sheet.counting(_chosen(keepers(sheet.op, night), sheet.only)):
        blocks += [NewPage(f"{sheet.layout.title}: {brief(keeper.name, 30)}"), *_log(sheet, keeper, night)]
    if not blocks:
        blocks.append(Passage(texts=[quiet("No activity is recorded.")]))
    return filled_form(sheet, _FORM, blocks, night)


def build_blank(sheet: Sheet) -> Document:
    return blank_form(sheet, _FORM)


def _chosen(everyone: list[Keeper], only: str) -> list[Keeper]:
    """Those with this name, or who held a position that ends in this word: `spoc` is everyone who was SPOC."""
    if not only:
        return everyone
    chosen = [keeper for keeper in everyone if _answers_to(keeper, only)]
    if not chosen:
        names = list(dict.fromkeys(keeper.name for keeper in everyone))
        raise Refusal(f'"{brief(only)}" has no activity on record. There are logs for: {some(names, 30) or "nobody"}.')
    return chosen


def _answers_to(keeper: Keeper, words: str) -> bool:
    last_words = (position.split()[-1] for position in keeper.positions)
    return squeezed(words) in map(squeezed, (keeper.name, *last_words))


def _log(sheet: Sheet, keeper: Keeper, night: list[Entry]) -> list[Block]:
    op = sheet.op
    who = {
        "name": [strong(keeper.name)],
        "position": [Text(_position_words(keeper, op)), *(_spell_words(sheet, spell) for spell in keeper.spells)],
        "agency": [Text(_agency(keeper, op))],
    }
    fields: Fields[list[Entry]] = {
        "time": lambda line: _when(sheet, line),
        "activity": lambda line: [Text(line_words(line, op))],
        "by": lambda line: [quiet(", ".join(dict.fromkeys(entered_by(entry, op) for entry in line)))],
    }
    lines = gathered(keeper.entries, op, of_a_person=keeper.is_person)
    caption = ""
    if keeper.is_person and len(lines) < len(keeper.entries):
        caption = _OF_A_PERSON
    return [
        *incident_and_period(sheet, night),
        *sheet.figures("who", who),
        *_resources(sheet, keeper),
        *sheet.section("log", fields, lines, caption=caption, empty="Nothing notable is recorded."),
        *sheet.section("prepared", {}, []),
    ]


def _when(sheet: Sheet, line: list[Entry]) -> Cell:
    first = line[0].at
    last = sheet.time(line[-1].at, first)
    if last == sheet.time(first, first):
        return [Text(sheet.dated(first))]
    return [Text(sheet.dated(first)), quiet(f"to {last}")]


def _position_words(keeper: Keeper, op: Operation) -> str:
    """Whoever held a post is not also called an operator."""
    unit = op.units.get(key_of(keeper.name))
    words = []
    for position in keeper.held:
        if position == UNIT and unit and unit.type:
            words.append(f"Unit ({unit.type})")
        elif position != OPERATOR or not keeper.spells:
            words.append(position)
    return ", ".join(words)


def _spell_words(sheet: Sheet, spell: Spell) -> Text:
    until = clause(" to ", sheet.time(spell.ended, spell.began))
    return quiet(f"{spell.position} from {sheet.dated(spell.began)}{until}")


def _agency(keeper: Keeper, op: Operation) -> str:
    """Our agency, except for a unit that is not known to be ours. One that CAD names may be another agency's."""
    unit = op.units.get(key_of(keeper.name))
    if not keeper.is_person and not (unit and unit.ours and unit.station):
        return ""
    return op.setup.agency


def _resources(sheet: Sheet, keeper: Keeper) -> list[Block]:
    """The units that a SPOC gave calls to. The journal knows no crews, so every other log gets rows to write in."""
    fields: Fields[str] = {
        "name": lambda names: [Text(names)],
        "position": lambda _: [Text("Units given calls")],
    }
    if SPOC in keeper.positions:
        facts = (entry.fact for entry in keeper.entries)
        units = sorted({fact.unit for fact in facts if isinstance(fact, Staged) and fact.unit})
        if units:
            return sheet.section("resources", fields, [", ".join(units)])
    return sheet.section("resources", fields, [], spare_rows=2)
