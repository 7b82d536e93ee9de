"""Checking that what was read from an export makes sense, and saying what a person should look at if it does not."""

import re
from collections import Counter
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from datetime import datetime, timedelta

from stormdesk.importers.calls.fields import CALL_FIELDS, LATER_TIMES, header_score, own_words
from stormdesk.importers.calls.layout import CallColumns
from stormdesk.importers.calls.scoring import ENOUGH_ROWS, column_score
from stormdesk.importers.calls.statuses import ENDINGS, state_in
from stormdesk.importers.calls.values import header_has, is_call_signs
from stormdesk.importers.looks import is_id, share_of_addresses
from stormdesk.importers.tables.columns import A_FEW, HALF, MOST, NEARLY_ALL, SOME, ColumnSample
from stormdesk.importers.tables.header_names import LIKELY, SURE, squashed
from stormdesk.model.ids import key_of
from stormdesk.model.phrases import brief, some
from stormdesk.model.records import CallRecord

# Whether the agency's rules can rank a call, given its type and its notes.
CanRank = Callable[[str, Sequence[str]], bool]

_FEWEST_CALLS_JUDGED = 3
_CALLS_SAMPLED = 60
_SAME_SPELL = timedelta(hours=3)
_WHAT_THEY_HOLD = {
    "id": "CAD numbers",
    "nature": "call types",
    "address": "addresses",
    "unit": "units",
    "phone": "phone numbers",
}
_STATUS_IN_A_NOTE = re.compile(r"\bstatus ?[:=] ?([a-z /]{4,30})", re.IGNORECASE)
_A_NUMBER = re.compile(r"(?:no|num|nbr|number|id|key|ref)$")
_NOT_OF_A_CALL = re.compile(r"object|global|row|phone|back|unit|parcel|address|street|house|geo|person|patient")
_SHORTEST_CAD_NUMBER = 6
_UNIT_LETTERS = ("e", "m", "l", "t", "r", "a", "sq", "bc")  # for engines, medics, ladders and so on


def column_warnings(used: Mapping[str, str], chosen: Collection[str], columns: CallColumns) -> Iterator[str]:
    """What is missing, what was passed over, and what was guessed on little evidence."""
    if "nature" not in used:
        yield "StormDesk found no call type column, so the calls cannot be ranked by type."
    if not used.keys() & {"address", "place"}:
        yield "StormDesk found no address column."
    yield from _refuted_headers(used, chosen, columns.unused)
    yield from _doubtful_guesses(used, chosen, columns.samples)
    if "id" not in used and "id" not in chosen:
        for column in list(filter(_looks_like_numbers_of_calls, columns.unused))[:1]:
            yield f"{_named(column)} was not used. If it is the CAD number, choose it, so that updates find their call."
    if "id" in used and "id" not in chosen and "key" not in used:
        yield from _fuller_ids(columns.samples[used["id"]], columns.unused)

    has_the_main_times = used.keys() >= {"received", "dispatched", "onscene", "cleared"}
    if not has_the_main_times and columns.unused_times:
        yield f"These columns hold times but were not recognized: {some(columns.unused_times, 10)}."
    unreadable = [column for column in columns.unused if _is_an_unreadable_time(column, used)]
    if unreadable:
        yield f"{_named(unreadable[0])} was not used, since its values cannot be read as times."
    if "call_status" not in chosen:
        yield from _unused_statuses(used, columns)
    if "unit" not in used and "unit" not in chosen:
        for column in filter(_looks_like_units, columns.unused):
            yield f"{_named(column)} was not used, though it looks like units. If it is, choose it as the Unit."


def _named(column: ColumnSample) -> str:
    values = [f'"{brief(value, 30)}"' for value, _ in Counter(column.values).most_common(3)]
    return f'The column "{brief(column.header, 60)}" ({", ".join(values)})'


def _refuted_headers(used: Mapping[str, str], chosen: Collection[str], unused: list[ColumnSample]) -> Iterator[str]:
    for field, things in _WHAT_THEY_HOLD.items():
        if field in used or field in chosen:
            continue
        least_score = LIKELY if field == "unit" else SURE  # a call that lacks its units looks as if it were waiting
        for column in unused:
            if column.values and header_score(field, column.header) >= least_score:
                yield f"{_named(column)} was not used, since its values do not look like {things}."
                break


def _doubtful_guesses(
    used: Mapping[str, str], chosen: Collection[str], samples: Mapping[str, ColumnSample]
) -> Iterator[str]:
    guessed = {field: samples[header] for field, header in used.items() if field not in chosen}
    doubtful = []
    address = guessed.get("address")
    if address and "street" not in squashed(address.header) and share_of_addresses(address.values) < A_FEW:
        doubtful.append("address")
    if "unit" in guessed and guessed["unit"].share(lambda value: any(map(str.isdigit, value))) < SOME:
        doubtful.append("unit")
    for field in doubtful:
        if len(guessed[field].values) >= _FEWEST_CALLS_JUDGED:
            taken_as = f"was taken as the {CALL_FIELDS[field]}"
            yield f"{_named(guessed[field])} {taken_as}, but its values do not look like {_WHAT_THEY_HOLD[field]}."


def _looks_like_numbers_of_calls(column: ColumnSample) -> bool:
    is_named_so = _A_NUMBER.search(squashed(column.header)) and not _NOT_OF_A_CALL.search(squashed(column.header))
    if not is_named_so or len(column.values) < _FEWEST_CALLS_JUDGED or column.variety < MOST:
        return False
    return column.share(lambda value: len(value) >= _SHORTEST_CAD_NUMBER and is_id(value)) >= NEARLY_ALL


def _fuller_ids(numbers: ColumnSample, unused: list[ColumnSample]) -> Iterator[str]:
    """The fuller column is not taken unasked, since it may number rows and not calls."""
    if numbers.filled >= NEARLY_ALL:
        return
    fuller = [column for column in unused if column.filled == 1 and column_score("id", column)]
    if fuller:
        best = max(fuller, key=lambda column: column_score("id", column))
        yield f'Some calls have no CAD number in "{numbers.header}". If "{best.header}" names each call, choose it.'


def _is_an_unreadable_time(column: ColumnSample, used: Mapping[str, str]) -> bool:
    has_clocks = column.share(lambda value: re.search(r"\d:\d\d", value)) > HALF
    if not has_clocks or column.stamps:
        return False
    return any(field not in used and header_score(field, column.header) >= SURE for field in LATER_TIMES)


def _unused_statuses(used: Mapping[str, str], columns: CallColumns) -> Iterator[str]:
    if columns.call_states or "status" in used:
        return
    for column in columns.unused:
        if "status" not in own_words(column.header) or not column.values:
            continue
        named = header_score("call_status", column.header)
        if named >= LIKELY:
            yield f"{_named(column)} was not used, since its words are not known. Finished calls may come in as open."
        elif named and column.share(state_in) > HALF:
            yield f"{_named(column)} was not used. If it says whether a call is over, choose it as the Call status."


def _looks_like_units(column: ColumnSample) -> bool:
    """Boxes, beats and map pages also have a letter and a number, but seldom the letters of several kinds of unit."""
    if column.share(is_call_signs) < NEARLY_ALL:
        return False
    if column.share(lambda value: value.lower().startswith(_UNIT_LETTERS) and len(value.split()[0]) < 8) < MOST:
        return False
    return len({value[0] for value in column.values}) > 1


def call_warnings(records: Sequence[CallRecord], columns: CallColumns, can_rank: CanRank | None) -> Iterator[str]:
    """What the calls, taken together, suggest has been misread."""
    if not columns.call_states and any(map(_notes_say_it_is_over, records[:_CALLS_SAMPLED])):
        yield "Some calls' notes give a status such as Closed, which was not used. Finished calls may come in as open."
    if len(records) < _FEWEST_CALLS_JUDGED:
        return
    if can_rank and columns.natures:
        yield from _unranked(records, columns, can_rank)
    if len(records) >= ENOUGH_ROWS:
        yield from _repeats(records)


def _notes_say_it_is_over(record: CallRecord) -> bool:
    statuses = (status for note in record.notes for status in _STATUS_IN_A_NOTE.findall(note))
    return not record.is_over and any(state_in(status) in ENDINGS for status in statuses)


def _unranked(records: Sequence[CallRecord], columns: CallColumns, can_rank: CanRank) -> Iterator[str]:
    def is_unranked(record: CallRecord) -> bool:
        return not can_rank(record.nature, ()) and not can_rank(record.nature, record.notes[:3])

    sample = records[:: len(records) // _CALLS_SAMPLED + 1]
    if sum(map(is_unranked, sample)) / len(sample) <= MOST:
        return
    natures = columns.samples[columns.headers[columns.natures[0]]]
    advice = "If these are your call types, teach them with Import call types."
    for column in columns.unused[:_CALLS_SAMPLED]:
        values = column.values[:ENOUGH_ROWS]
        is_about_the_call = column.is_prose and not header_has(column, "not_about_call")
        if is_about_the_call and sum(can_rank(value, ()) for value in values) > len(values) * MOST:
            advice = f'The call type may be in "{brief(column.header, 60)}".'
            break
    yield f"{_named(natures)} was taken as the call type, but most calls cannot be ranked by it. {advice}"


def _repeats(records: Sequence[CallRecord]) -> Iterator[str]:
    last_at: dict[str, datetime] = {}
    repeats = 0
    doubles = 0
    for record in sorted(records, key=lambda record: record.received):
        address = key_of(record.address)
        if address in last_at:
            repeats += record.received - last_at[address] <= _SAME_SPELL
            doubles += record.received == last_at[address]
        if address:
            last_at[address] = record.received
    if doubles / len(records) > SOME:
        yield (
            f"{doubles:,} of the {len(records):,} calls have the very time and address of another. "
            "If the file has a row for each unit, check the column taken as the CAD number."
        )
    elif repeats / len(records) > HALF:
        yield (
            f"{repeats:,} of the {len(records):,} calls are at the address of an earlier one, and will look like "
            "repeats. Check the column taken as the address."
        )
