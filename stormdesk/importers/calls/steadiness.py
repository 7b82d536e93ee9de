"""Reading a feed's columns as they were read before. A few rows under vague headers may suggest others at each look."""

from collections.abc import Mapping

from stormdesk.importers.calls.columns import find_call_columns
from stormdesk.importers.calls.fields import CALL_FIELDS, TIMES, header_score
from stormdesk.importers.tables.grid import Table
from stormdesk.importers.tables.header_names import SURE

# A change in these would double or garble a call. A column of notes may still turn out to be one of them.
_STEADY_FIELDS = ("id", "key", "date", *TIMES, "nature", "address", "house", "cross", "unit", "call_status")
_FEWEST_ROWS_TO_DOUBT = 5


def steady_columns(mapping: Mapping[str, str]) -> dict[str, str]:
    """The part of a guess that is kept for later looks."""
    return {field: mapping[field] for field in _STEADY_FIELDS if mapping.get(field)}


def columns_as_before(
    table: Table, chosen: Mapping[str, str], earlier: Mapping[str, str]
) -> tuple[dict[str, str], list[str]]:
    """The mapping and any warnings. A person's choice, and a header that plainly names a field, outrank `earlier`."""
    fresh = find_call_columns(table, chosen)
    plain = {field: header for field, header in fresh.items() if header and header_score(field, header) >= SURE}
    firm = {**plain, **chosen}
    kept = {
        field: header
        for field, header in earlier.items()
        if field in CALL_FIELDS and field not in firm and header in table.headers and header not in chosen.values()
    }
    if kept.items() <= fresh.items():
        return fresh, []
    warnings = []
    for field, header in kept.items():
        if fresh.get(field, header) != header and len(table.rows) >= _FEWEST_ROWS_TO_DOUBT:
            warnings.append(
                f'"{header}" is still read as the {CALL_FIELDS[field]}, though "{fresh[field]}" now fits better. '
                "To change that, import one export and choose its columns."
            )
    return find_call_columns(table, {**kept, **chosen}), warnings
