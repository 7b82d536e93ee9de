import io
import json
import zipfile
from contextlib import suppress
from datetime import datetime, time

import openpyxl
import pytest
import xlwt
from hypothesis import given
from hypothesis import strategies as st

from stormdesk.importers.tables import files
from stormdesk.importers.tables.files import read_table
from stormdesk.model.errors import Refusal, Stopped
from tests.importers.exports import cells, reading, table, warns

HEADER = ["Call No", "Received", "Nature", "Address"]
ROWS = [
    ["101", "2026-06-01 14:05:00", "Wires down", "12 Cañada Rd"],
    ["102", "2026-06-01 14:06:00", "Tree on café", "4 Mill Rd"],
    ["103", "2026-06-01 14:07:00", "Fire alarm", "9 Elm St"],
]
OBJECTS = [dict(zip(HEADER, row, strict=True)) for row in ROWS]


def text(rows=(HEADER, *ROWS), separator=",", end="\n"):
    return "".join(separator.join(row) + end for row in rows)


def xlsx(**sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    return saved(book)


def saved(book):
    file = io.BytesIO()
    book.save(file)
    return file.getvalue()


def xls():
    book = xlwt.Workbook()
    sheet = book.add_sheet("Calls")
    for down, row in enumerate([HEADER, *ROWS]):
        for across, cell in enumerate(row):
            sheet.write(down, across, float(cell) if cell.isdigit() else cell)
    return saved(book)


def html(row="tr", cell="td"):
    body = "".join(f"<{row}>{''.join(f'<{cell}>{c}</{cell}>' for c in r)}</{row}>" for r in [HEADER, *ROWS])
    return f"<html><table>{body}</table></html>"


ENCODINGS = ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252", "mac_roman", "cp850"]
SAME_TABLE = {
    **{encoding: text().encode(encoding) for encoding in ENCODINGS},
    **{f"separator {each!r}": text(separator=each) for each in (";", "\t", "|", ", ")},
    **{f"line end {each!r}": text(end=each).encode() for each in ("\r", "\r\n", "\r\r\n", ",\n")},
    "two encodings": text([HEADER, ROWS[0]]).encode() + text(ROWS[1:]).encode("cp1252"),
    "sep line": "sep=;\n" + text(separator=";"),
    "titles": "Daily log\nFrom:,6/1/2026,To:,6/2/2026\nStation:,All\n\n" + text(),
    "footers": text() + "\nTotal,3\nPrinted 6/2/2026 by admin\n(3 rows affected)\n",
    "blank rows": text([HEADER, [], ROWS[0], ["", "", "", ""], ["NA"] * 4, *ROWS[1:]]),
    "pages": text([["Daily log"], HEADER, ROWS[0], ["Page 1 of 2"], ["Daily log"], HEADER, *ROWS[1:]]),
    "joined exports": text([HEADER, ROWS[0], HEADER[::-1], *(row[::-1] for row in ROWS[1:])]),
    "ruled": text([HEADER, ["-----"] * 4, *ROWS]),
    "lines in one cell": text([[f'"{",".join(row)}"'] for row in (HEADER, *ROWS)]),
    "aligned": text([[cell.ljust(22) for cell in row] for row in (HEADER, *ROWS)], ""),
    "json": json.dumps(OBJECTS, indent=2),
    "json wrapped": json.dumps({"status": "ok", "tags": ["a"], "result": {"count": 3, "incidents": OBJECTS}}),
    "json in two lists": json.dumps({"active": OBJECTS[:1], "pending": OBJECTS[1:]}),
    "json lines": "\n".join(map(json.dumps, OBJECTS)),
    "json lists": json.dumps([HEADER, *ROWS]),
    "json columns and data": json.dumps({"columns": HEADER, "data": ROWS}),
    "json by column": json.dumps({name: {str(n): row[name] for n, row in enumerate(OBJECTS)} for name in HEADER}),
    "json with a last comma": json.dumps(OBJECTS)[:-1] + ",]",
    "json lines with a last comma": "\n".join(json.dumps(each)[:-1] + ",}" for each in OBJECTS),
    "json in utf-16": json.dumps(OBJECTS, ensure_ascii=False).encode("utf-16"),
    "arcgis": json.dumps({"fields": [{"name": "x"}], "features": [{"attributes": each} for each in OBJECTS]}),
    "xlsx": xlsx(Calls=[HEADER, *([float(r[0]), datetime.fromisoformat(r[1]), *r[2:]] for r in ROWS)]),
    "second sheet": xlsx(Cover=[["Storm report"], ["Prepared by", "Admin"]], Calls=[["Log"], [], HEADER, *ROWS]),
    "a sheet a day": xlsx(Monday=[HEADER, ROWS[0]], Tuesday=[HEADER, *ROWS[1:]]),
    "xls": xls(),
    "html": html(),
    "excel xml": html("Row", "Cell"),
}


@pytest.mark.parametrize("form", SAME_TABLE)
def test_a_table_is_the_same_however_it_was_saved(form):
    read = table(SAME_TABLE[form])
    assert (list(read.headers), [list(row.cells) for row in read.rows]) == (HEADER, ROWS)
    assert not read.skipped


def test_a_guessed_code_page_is_named():
    read = table(
        text([HEADER, ["1", "2026-06-01 14:05", "Пожар в жилом доме", "улица Ленина, дом пять"]], ";").encode("cp1251")
    )
    assert read.rows[0].cells[2] == "Пожар в жилом доме"
    assert warns(read, "1251")


def test_rows_keep_the_line_they_start_on():
    assert [row.line for row in table('Log\n\nid,type,notes\n1,Fire,"a\nb"\n\n2,Fire,c\n').rows] == [4, 7]


def test_blank_and_repeated_headers_get_names_of_their_own():
    assert table("Time,,Type,time\n14:05,x,Fire,14:06\n").headers == ["Time", "Column 2", "Type", "time (2)"]


def test_a_file_with_no_header_loses_no_row():
    assert cells(text(ROWS)) == ROWS


def test_a_value_that_is_also_a_field_s_name_does_not_make_its_row_the_header():
    assert cells("FACNAME,FAC_STATE\nAsh Hospital,OPEN\nElm Hospital,OPEN\n")[0] == ["Ash Hospital", "OPEN"]


def test_a_header_below_the_first_rows_does_not_hide_them():
    read = table(text([ROWS[0], HEADER, *ROWS[1:]]))
    assert [row.line for row in read.skipped] == [1]


def test_a_short_row_is_padded_and_a_long_one_is_rejoined():
    read = table(
        """
        id,address,time,type
        1,12 Oak St,14:05,Fire
        2,4 Mill Rd, Apt 2,14:06,Fire
        3,9 Elm St
        """
    )
    assert [list(row.cells) for row in read.rows[1:]] == [
        ["2", "4 Mill Rd, Apt 2", "14:06", "Fire"],
        ["3", "9 Elm St", "", ""],
    ]
    assert warns(read, "more cells than the header")


@pytest.mark.parametrize("later", ["9 Elm St", '"9 Elm St"', '9 Elm St"'])
def test_an_unclosed_quote_swallows_no_rows(later):
    read = table(text([HEADER, [*ROWS[0][:2], '"Wires down', ROWS[0][3]], ROWS[1], [*ROWS[2][:3], later]]))
    assert [list(row.cells) for row in read.rows[:2]] == ROWS[:2]
    assert len(read.rows) == 3
    assert warns(read, "not closed")


def test_two_stray_quotes_in_the_last_column_do_not_pair_up():
    rows = [[*ROWS[0][:3], '"rear'], ROWS[1], [*ROWS[2][:3], 'limb 6"']]
    assert [row[0] for row in cells(text([HEADER, *rows]))] == ["101", "102", "103"]


@pytest.mark.parametrize("note", ["x" * 500_000, "one, two, three, four\nfive, six, seven, eight", 'a "b"'], ids=len)
def test_a_quoted_cell_is_kept_whole(note):
    quoted = '"' + note.replace('"', '""') + '"'
    assert cells(text([HEADER, [*ROWS[0][:3], quoted], ROWS[1]]))[0][3] == note


def test_a_file_cut_off_in_a_row_says_so():
    assert warns(table(text()[:-22]), "cut short")


def test_a_broken_json_line_costs_only_itself():
    read = table(f'{json.dumps(OBJECTS[0])}\n{{"Call No": \n{json.dumps(OBJECTS[1])}\n')
    assert ([row.line for row in read.rows], [row.line for row in read.skipped]) == ([1, 3], [2])


def test_spreadsheet_times_come_to_the_nearest_second():
    rows = [["Received", "Cleared"], [datetime(2026, 6, 1, 14, 4, 59, 999000), time(14, 29, 59, 999000)]]
    assert cells(xlsx(Calls=rows)) == [["2026-06-01 14:05:00", "14:30:00"]]


def test_sheets_that_are_not_read_are_named():
    assert warns(table(xlsx(Calls=[HEADER, *ROWS], Codes=[["A", "B"], ["a", "b"]])), 'Not read: "Codes"')


@pytest.mark.parametrize(
    "content", [text([HEADER]), "[]", '{"incidents": []}', '{"type": "FeatureCollection", "features": []}']
)
def test_a_feed_with_no_open_calls_is_a_table_with_no_rows(content):
    assert reading(content).records == []


def zipped(name, content):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr(name, content)
    return file.getvalue()


def far_flung():
    book = openpyxl.Workbook()
    book.active["A1"] = book.active["XFD1048576"] = "x"
    return saved(book)


UNREADABLE = [
    (b"", "empty"),
    (b" \r\n,,\r\n", "empty"),
    (b"%PDF-1.7 ...", "a PDF"),
    (bytes(range(256)) * 20, "not text"),
    (b"x" * 3_000_000, "not in rows"),
    (json.dumps(OBJECTS, indent=1)[:-40], "cut short at line"),
    (json.dumps(OBJECTS)[:-40], "cut short at line"),
    ("[" * 100_000, "nested too deeply"),
    ('{"error": {"code": 498, "message": "Invalid token"}}', "Invalid token"),
    ("<html><body>Please sign in</body></html>", "no table"),
    (SAME_TABLE["xlsx"][:900], "damaged"),
    (xls()[:1500], "damaged"),
    (zipped("calls.csv", text()), "Unzip it"),
    (far_flung(), "far outside"),
]


@pytest.mark.parametrize(("content", "cause"), UNREADABLE, ids=[cause for _, cause in UNREADABLE])
def test_a_file_that_cannot_be_understood_is_refused_with_the_cause(content, cause):
    with pytest.raises(Refusal, match=f"export.dat: .*{cause}"):
        table(content)


@pytest.mark.parametrize("content", [text() * 100, zipped("xl/big.xml", " " * 20_000)], ids=["plain", "zipped"])
def test_a_file_over_the_limit_is_refused_even_if_it_zips_small(content, monkeypatch):
    monkeypatch.setattr(files, "MOST_BYTES", 10_000)
    with pytest.raises(Refusal, match="over the limit"):
        table(content)


def test_a_folder_or_a_missing_file_is_refused(tmp_path):
    for path in (tmp_path, tmp_path / "missing.csv"):
        with pytest.raises(Refusal, match="Cannot read"):
            read_table(path)


@pytest.mark.parametrize("form", ["utf-8", "json", "xlsx", "html"])
def test_reading_can_be_stopped(form):
    def stop(fraction):
        raise Stopped("Stopped.")

    with pytest.raises(Stopped):
        table(SAME_TABLE[form], stop)


@given(
    st.sampled_from(["utf-8", "json", "json lines", "html"]),
    st.integers(0, 300),
    st.text('",;\n\r{}[]:<> 1a', max_size=6),
)
def test_damaged_text_is_read_or_refused_but_never_crashes(form, at, damage):
    content = SAME_TABLE[form] if isinstance(SAME_TABLE[form], bytes) else SAME_TABLE[form].encode()
    with suppress(Refusal):
        reading(content[:at] + damage.encode() + content[at + 2 :])
