"""What holds for any table of calls, whatever its columns are called and in whatever order they come."""

from contextlib import suppress
from zoneinfo import ZoneInfo

from hypothesis import given, settings
from hypothesis import strategies as st

from stormdesk.importers.calls.table import read_calls
from stormdesk.importers.tables.grid import Table, TextRow
from stormdesk.model.errors import Refusal
from tests.importers.exports import CHICAGO, NOW

SOUND = {
    "Incident Number": ["F26-41", "F26-42"],
    "Received": ["2026-06-14 14:05", "2026-06-14 14:09"],
    "Problem": ["Fall", "Wires down"],
    "Address": ["4 Mill Rd", "9 Elm St"],
    "City": ["Elmton", "Ashby"],
    "Zip": ["61701", "61702"],
    "Box": ["B12", "B14"],
    "Unit": ["M1", "E2"],
    "Call Dispatched": ["14:06", "14:10"],
    "Unit Dispatched": ["14:08", "14:12"],
    "Status": ["Closed", "On scene"],
    "Comments": ["Rear door", "Across the road"],
}
HEADERS = [
    *SOUND,
    "X",
    "Y",
    "Lat",
    "Lon",
    "geom",
    "SRID",
    "Closed",
    "Unit Status",
    "Number",
    "Street",
    "(list)",
    "FDID",
]
ODD_CELLS = ["", "0", "-1", "²", "1e999", "9" * 40, "2,264", "2000000", "POINT (2000000 500000)", "E1:", "a;b;4 Oak St"]
ODD_CELLS += [
    "true",
    "\N{NO-BREAK SPACE}",
    "&#0;",
    "(1.0, 2.0)",
    "061420269999",
    "#REF!",
    "-122.3",
    "47.6",
    "111",
    "x\ny",
]
CELLS = st.sampled_from([*ODD_CELLS, *(cell for cells in SOUND.values() for cell in cells)])


def read(columns, **options):
    rows = [TextRow(line, list(cells)) for line, cells in enumerate(zip(*columns.values(), strict=True), 2)]
    return read_calls(Table(list(columns), rows), ZoneInfo(CHICAGO), now=NOW, **options)


@settings(derandomize=True, max_examples=20, deadline=None)
@given(st.permutations(list(SOUND)))
def test_the_order_of_the_columns_changes_nothing(headers):
    assert read({header: SOUND[header] for header in headers}).records == read(SOUND).records


@settings(derandomize=True, max_examples=150, deadline=None)
@given(
    st.dictionaries(st.sampled_from(HEADERS), st.lists(CELLS, min_size=2, max_size=2)), st.sampled_from(["", "2264"])
)
def test_odd_cells_give_calls_or_a_refusal_and_no_column_serves_twice(columns, crs):
    with suppress(Refusal):
        result = read({"Call Time": SOUND["Received"], "Call Type": SOUND["Problem"], **columns}, crs=crs)
        assert len(set(result.mapping.values())) == len(result.mapping)
        assert result.records or result.skipped
