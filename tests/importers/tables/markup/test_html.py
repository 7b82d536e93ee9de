import pytest

from stormdesk.importers.tables.markup.html_text import html_rows, html_text
from stormdesk.model.errors import Refusal
from tests.importers.exports import calls, cells, records, table, units_of, warns

HEADER = ["Received", "Call Type", "Address", "Units"]
ROWS = [["6/1/2026 14:05", "Wires down", "12 Cañada Rd", "E1"], ["6/1/2026 14:06", "Fire alarm", "9 Elm St", "L2"]]


def row(texts, cell="td"):
    return "<tr>" + "".join(f"<{cell}>{text}</{cell}>" for text in texts) + "</tr>"


def grid(*rows):
    return f"<table>{''.join(rows)}</table>"


def page(body, head=""):
    return f"<!DOCTYPE html><html><head>{head}</head><body>{body}</body></html>"


def banner(text):
    return f"<tr><td colspan=100>{text}</td></tr>"


TOP = row(HEADER, "th")
FIRST, SECOND = map(row, ROWS)
CALLS = grid(TOP, FIRST, SECOND)
MENU = grid(row(["Incident", "Units", "Status", "Location", "Priority", "Notes"]), row(["a", "b", "c", "d", "e", "f"]))
SIGN_IN = "<form>" + grid(row(["Name", "<input name=a>"]), row(["Password", "<input type=password>"])) + "</form>"
SAME_TABLE = {
    "a fragment": CALLS,
    "after an unusual tag": f"<nav>Home<br></nav>{CALLS}",
    "no th": page(grid(row(HEADER), FIRST, SECOND)),
    "in a layout": page(grid(row(["Oakton 911", "Contact"]), row([MENU, CALLS]), banner("All rights reserved"))),
    "beside a sign-in box": page(SIGN_IN + CALLS, "<title>Sign in for more</title>"),
    "no closing tags": page(CALLS.replace("</td>", "").replace("</tr>", "").replace("<td>", "<TD><font size=2>")),
    "a header apart": page(grid(TOP) + f"<div>{grid(FIRST, SECOND)}</div>"),
    "a table a call": page(grid(TOP) + grid(FIRST) + grid(SECOND)),
    "a table a service": page("<h2>Fire</h2>" + grid(TOP, FIRST) + "<h2>EMS</h2>" + grid(TOP, SECOND)),
    "a title and a footer": page(grid(banner("Calls"), TOP, FIRST, SECOND, banner("Refreshes every minute"))),
    "headings between rows": page(grid(TOP, banner("Structure fires"), FIRST, banner("Other"), SECOND)),
    "a foot": page(grid(TOP, f"<tfoot>{row(['All', '2 shown', '', '2'])}</tfoot><tbody>", FIRST, SECOND)),
    "two header rows": page(
        grid(
            "<tr><th rowspan=2>Received</th><th colspan=2>What and where</th><th rowspan=2>Units</th></tr>",
            row(HEADER[1:3], "th"),
            FIRST,
            SECOND,
        )
    ),
    "dressed": page(
        CALLS.replace("Wires down", "<a href=x><b>Wires</b>\n   down</a><script>go()</script><!-- a -->&nbsp;")
        .replace("ñ", "&ntilde;")
        .replace("6/1/2026 14:05", '<span style="display: none">1780</span>6/1/2026 14:05')
    ),
    "as Excel saves it": f'<html xmlns:x="urn:x"><head><xml><x:Name>Calls</x:Name></xml></head>{CALLS}</html>',
    "XHTML": f'<?xml version="1.0"?>\n{page(CALLS)}',
    "a stated code page": page(CALLS, '<meta charset="ibm850">').encode("cp850"),
}


@pytest.mark.parametrize("form", SAME_TABLE)
def test_the_table_of_calls_is_found_however_the_page_is_built(form):
    read = table(SAME_TABLE[form])
    assert (list(read.headers), [list(each.cells) for each in read.rows], read.cut_short) == (HEADER, ROWS, False)


@pytest.mark.parametrize(
    "units",
    [
        "<tr><td rowspan=2>6/1/2026 14:05<td rowspan=2>Wires down<td rowspan=2>12 Oak St<td>E1<tr><td>M4",
        row([*ROWS[0][:3], "E1<br>M4"]),
        row([*ROWS[0][:3], grid(row(["E1"]), row(["M4"]))]),
    ],
)
def test_a_call_keeps_all_its_units(units):
    assert [units_of(call) for call in calls(page(grid(TOP, units, SECOND)))] == [["E1", "M4"], ["L2"]]


def test_a_cell_that_spans_columns_does_not_shift_the_rest():
    spanning = "<tr><td>6/1/2026 14:07</td><td colspan=2>Test</td><td>E3</td></tr>"
    assert cells(grid(TOP, FIRST, spanning))[1] == ["6/1/2026 14:07", "Test", "", "E3"]


def test_a_line_across_the_table_below_a_call_is_its_remark():
    content = page(grid(TOP, FIRST, banner("Driver is trapped"), SECOND))
    assert [record["Remarks"] for record in records(content)] == ["Driver is trapped", ""]


def test_open_calls_are_read_beside_a_wider_table_of_closed_ones():
    closed = grid(row([*HEADER, "Closed"], "th"), row([*ROWS[1], "14:30"]))
    read = records(page(f"<h2>Active</h2>{grid(TOP, FIRST)}<h2>Closed calls</h2>{closed}"))
    assert [(each["Units"], each["Closed"], each["(list)"]) for each in read] == [
        ("E1", "", "Active"),
        ("L2", "14:30", "Closed calls"),
    ]


def test_excel_s_2003_xml_keeps_its_cells_in_their_columns():
    def sheet_row(texts):
        return "<Row>" + "".join(f"<Cell><Data ss:Type='String'>{text}</Data></Cell>" for text in texts) + "</Row>"

    sparse = """<Row><Cell><Data>1899-12-31T14:07:00.000</Data><Comment><Data>Check</Data></Comment></Cell>
        <Cell ss:Index="3"><Data><![CDATA[A & B St]]></Data></Cell><Cell/></Row>"""
    book = f"""<?xml version="1.0"?><?mso-application progid="Excel.Sheet"?><Workbook xmlns="urn:s" xmlns:ss="urn:s">
        <Worksheet ss:Name="Calls"><Table>{sheet_row(HEADER)}{sheet_row(ROWS[0])}{sparse}</Table>
        </Worksheet></Workbook>"""
    assert cells(book) == [ROWS[0], ["14:07:00", "", "A & B St", ""]]


@pytest.mark.parametrize(
    "body",
    [
        grid(TOP),
        grid(TOP, banner("There are no active incidents.")),
        grid(TOP, row(["No records found"])) + SIGN_IN,
        grid(row(["Login"])) + grid(TOP),
        "<h1>Oakton 911</h1><p>No active calls at this time.</p>",
    ],
)
def test_a_page_that_lists_no_calls_is_a_quiet_night(body):
    assert calls(page(body)) == []


def test_words_that_a_script_may_replace_with_calls_are_warned_of():
    assert warns(table(page(grid(TOP, banner("No active calls")), "<script src=a.js></script>")), "script")


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (page(SIGN_IN), "sign-in page"),
        (page(SIGN_IN + grid(TOP)), "sign-in page"),
        (page("<h1>502 Bad Gateway</h1>"), "Bad Gateway"),
        (
            page(grid(row(["Time", "Description"]), row(["14:05", "Down"])), "<title>Server Error</title>"),
            "Server Error",
        ),
        (page(grid(TOP, banner("Loading..."))), "Loading"),
        (page(grid(TOP, banner("Unable to reach the database"))), "Unable"),
        (page(grid(TOP, banner("The database is down"))), "is down"),
        (page("<p>No active calls</p><script src=a.js></script>"), "no table"),
        (page(grid(TOP), "<script src=a.js></script>"), "a script adds them"),
        (page("<p>No records: your session has expired</p>"), "no table"),
        (page(CALLS)[:-40], "cut short"),
    ],
)
def test_a_page_that_is_not_the_list_is_refused(content, cause):
    with pytest.raises(Refusal, match=cause):
        table(content)


def test_a_page_that_stops_between_its_tables_is_not_taken_as_whole():
    read = table(page(CALLS).removesuffix("</body></html>"))
    assert read.cut_short and warns(read, "cut short") and len(read.rows) == len(ROWS)


def test_a_mail_s_body_becomes_the_lines_that_a_person_sees():
    fields = grid(row(["Type:", "<b>Wires</b>\n down"]), row(["Notes:", "a<br>b"]), row(["", ""]))
    body = page(grid(row([f"<p>From &lt;CAD&gt;</p>{fields}<pre>x\ny</pre>"])), "<title>T</title><style>p {}</style>")
    assert html_rows(body) == [["From <CAD>"], ["Type:", "Wires down"], ["Notes:", "a\nb"], ["x"], ["y"]]
    assert html_text(body) == "From <CAD>\nType:\tWires down\nNotes:\ta\nb\nx\ny"
    assert html_text("") == ""
