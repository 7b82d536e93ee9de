"""The tables of what the calls were, and of the towns, streets and addresses that had the most."""

from collections import Counter, defaultdict
from collections.abc import Iterable

from stormdesk.model.calls.call import Call
from stormdesk.model.phrases import counted, some
from stormdesk.reports.aar.cells import number_cell
from stormdesk.reports.aar.parts import FEWEST_TO_TABULATE, without_columns
from stormdesk.reports.document import Block, Cell, Text, strong
from stormdesk.reports.sheet import Fields, Sheet
from stormdesk.rules.review.figures import NightFigures
from stormdesk.rules.review.storm.places import CallGroup, streets_of

_MOST_ROWS = 10
_MOST_ADDRESSES = 25
_MOST_KINDS_IN_A_CELL = 3


def kind_of(call: Call) -> str:
    return call.call_type.replace("-", " ") or "not classified"


def place_text(call: Call, sheet: Sheet, account: NightFigures) -> str:
    """A public copy gives one street, and never the house or the corner."""
    if not sheet.public:
        return call.address or "No address"
    streets = streets_of(call) if call.id in account.places.shown_ids else []
    return f"On {streets[0]}" if streets else "Withheld"


def _kinds_cell(group: CallGroup) -> Cell:
    counts = Counter(sorted(map(kind_of, group.calls)))
    words = [f"{kind} ({count:,})" for kind, count in counts.most_common(_MOST_KINDS_IN_A_CELL)]
    others = len(group.calls) - sum(count for _, count in counts.most_common(_MOST_KINDS_IN_A_CELL))
    if others:
        words.append(f"other ({others:,})")
    return [Text(", ".join(words).capitalize())]


def _group_fields(sheet: Sheet) -> Fields[CallGroup]:
    return {
        "name": lambda group: [strong(group.name)],
        "calls": lambda group: number_cell(len(group.calls)),
        "high": lambda group: number_cell(group.high),
        "share": lambda group: [Text(_share(len(group.calls), len(sheet.op.calls)))],
        "kinds": _kinds_cell,
        "first": lambda group: [Text(sheet.dated(group.calls[0].received))],
        "last": lambda group: [Text(sheet.dated(group.calls[-1].received))],
    }


def _share(part: int, whole: int) -> str:
    if 100 * part < whole:
        return "under 1%"
    return f"{part / whole:.0%}"


def _caption(notes: Iterable[str], account: NightFigures) -> str:
    withheld = account.places.withheld
    if withheld:
        notes = [*notes, f"It leaves out {counted(withheld, 'call')} whose place is withheld."]
    return " ".join(note for note in notes if note)


def _rest(rest: list[CallGroup], noun: str) -> str:
    if not rest:
        return ""
    return f"Not listed: {counted(len(rest), noun)}, with {counted(sum(len(each.calls) for each in rest), 'call')}."


def kinds(sheet: Sheet, account: NightFigures) -> list[Block]:
    by_kind = defaultdict(list)
    for call in sorted(sheet.op.calls.values(), key=lambda call: call.received):
        by_kind[kind_of(call).capitalize()].append(call)
    groups = [CallGroup(kind, calls) for kind, calls in by_kind.items()]
    groups.sort(key=lambda group: (-len(group.calls), -group.high, group.name))
    common = [group for group in groups[:_MOST_ROWS] if len(group.calls) > 1]
    if len(common) < FEWEST_TO_TABULATE:
        return []
    return sheet.section("kinds", _group_fields(sheet), common, caption=_rest(groups[len(common) :], "other kind"))


def towns(sheet: Sheet, account: NightFigures) -> list[Block]:
    groups = account.places.towns
    if len(groups) < FEWEST_TO_TABULATE:
        return []
    notes = ["Towns are as dispatch wrote them, and are counted if they have calls on three streets or more."]
    caption = _caption([*notes, _rest(groups[_MOST_ROWS:], "other town")], account)
    return sheet.section("towns", _group_fields(sheet), groups[:_MOST_ROWS], caption=caption)


def streets(sheet: Sheet, account: NightFigures) -> list[Block]:
    places = account.places
    groups = [street for street in places.streets[:_MOST_ROWS] if len(street.calls) > 1]
    if len(groups) < FEWEST_TO_TABULATE:
        return []

    def towns_cell(street: CallGroup) -> Cell:
        names = Counter(places.town_of[call.id] for call in street.calls if call.id in places.town_of)
        return [Text(some([name for name, _ in names.most_common()], 3) or "–")]

    notes = ["A call at a corner counts for both streets. A long street has more calls for its length alone."]
    if len(places.towns) > 1:
        notes.append("Streets of one name in different towns are counted together.")
    else:
        sheet = without_columns(sheet, "streets", "towns")
    fields = {**_group_fields(sheet), "towns": towns_cell}
    return sheet.section("streets", fields, groups, caption=_caption(notes, account))


def repeat_addresses(sheet: Sheet, account: NightFigures) -> list[Block]:
    groups = account.places.repeat_addresses
    fields = {
        **_group_fields(sheet),
        "name": lambda group: [strong(place_text(group.calls[0], sheet, account))],
        "numbers": lambda group: [Text(some([call.number for call in group.calls], 4))],
    }
    notes = ["An address may be a house, a corner or a block, and two calls from it may be about different things."]
    if len(groups) > _MOST_ADDRESSES:
        notes.append(f"These are the {_MOST_ADDRESSES} with the most calls, of {len(groups):,}.")
    if sheet.public:  # A call's number or time would lead to its address in the public worksheet.
        sheet = without_columns(sheet, "repeats", "numbers", "first", "last")
        fields |= {column: lambda _: [] for column in ("numbers", "first", "last")}
        notes.append("The public version gives only the street.")
    return sheet.section("repeats", fields, groups[:_MOST_ADDRESSES], caption=_caption(notes, account))
