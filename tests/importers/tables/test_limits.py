import openpyxl
import pytest

from stormdesk.cli.encoding import LONGEST_LINE
from stormdesk.importers.tables.files import read_table
from stormdesk.importers.tables.limits import LONGEST_CELL
from stormdesk.model.errors import Refusal
from tests.importers.exports import reading, table, warns
from tests.importers.tables.test_tables import HEADER, ROWS, saved, text, xlsx
from tests.storage.backup.harm import stormdesk as stormdesk

LISTS = {
    "calls": ("Received,Call Type,Address,Latitude,Longitude", "2026-06-01 14:05,Fall,9 Elm St"),
    "units": ("Unit,Type,Latitude,Longitude", "E1,Engine"),
    "hospitals": ("Name,Trauma Level,Latitude,Longitude", "Mercy Hospital,Level I"),
}


@pytest.mark.parametrize("kind", LISTS)
def test_a_spreadsheet_s_error_is_named_in_any_import(kind, desk, stormdesk, tmp_path):
    header, start = LISTS[kind]
    source = tmp_path / "list.csv"
    source.write_text(f"{header}\n{start.replace('1', '2')} 2,41.5,-88.5\n{start},#DIV/0!,-88.1\n")
    _, printed = stormdesk("import", kind, desk.path, source)
    assert 'under "Latitude" was read as blank: line 3 ("#DIV/0!")' in printed


@pytest.mark.parametrize("error", ["#REF!", "#N/A", "#NUM!"])
def test_a_workbook_s_error_is_named_and_is_no_address(error):
    read = reading(xlsx(Calls=[HEADER, *ROWS, ["104", "2026-06-01 14:08", "Fall", error]]))
    assert read.records[-1].address == ""
    assert warns(read, f'under "Address" was read as blank: line 5 ("{error}")')


def test_a_number_sign_is_not_an_error():
    assert not table("Call No,Type,Address\n#104,Fall,#4 Elm St\n").warnings


def test_a_vast_cell_is_cut_with_a_warning_and_loses_no_call():
    read = table(text([HEADER, [*ROWS[0][:3], "x " * LONGEST_CELL], ROWS[1]]))
    assert [len(row.cells[3]) for row in read.rows] == [10_000, len(ROWS[1][3])]
    assert warns(read, 'under "Address" is over the limit of 500,000 characters')


def test_a_long_outline_is_kept_whole():
    outline = f"POLYGON(({'-88.123456 41.123456,' * 25_000}-88 41))"
    assert table(f'Box,Coverage\n1,"{outline}"\n').rows[0].cells[1] == outline


@pytest.mark.parametrize("rows_above", [0, 300])
def test_too_many_columns_are_refused(rows_above):
    wide = [f"c{number}" for number in range(50_000)]
    with pytest.raises(Refusal, match="limit of 2,000 columns"):
        table(text([HEADER, *[ROWS[0]] * rows_above, wide]))


def test_a_stray_cell_far_below_a_table_is_named():
    book = openpyxl.Workbook()
    book.active.append(HEADER)
    book.active["Z1048576"] = "x"
    with pytest.raises(Refusal, match="Z1048576, which is over the limit of 2,000,000 cells"):
        table(saved(book))


def test_a_vast_line_is_refused_and_the_next_is_carried_out(desk, stormdesk):
    code, printed = stormdesk("do", desk.path, typed=f"log {'a' * LONGEST_LINE}\nlog next")
    refused, done = printed.splitlines()[:2]
    assert code == 1 and refused.endswith("over the limit of 100,000 characters.") and done.startswith("ok")


def test_the_faulty_samples_are_named_or_refused(samples, desk, stormdesk):
    assert warns(read_table(samples / "faults" / "16-error-cell.csv"), 'line 2 ("#DIV/0!")')
    with pytest.raises(Refusal, match="over the limit"):
        read_table(samples / "faults" / "17-stray-last-row.xlsx")
    assert "over the limit" in stormdesk("setup", desk.path, "--logo", samples / "faults" / "18-huge-logo.png")[1]
