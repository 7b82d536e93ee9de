from contextlib import suppress

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from stormdesk.importers.tables.markup.html_text import html_text
from stormdesk.model.errors import Refusal
from tests.importers.exports import reading, table
from tests.importers.tables.markup.test_feeds import POINTS
from tests.importers.tables.markup.test_html import CALLS, SAME_TABLE, TOP, grid, page
from tests.importers.tables.markup.test_xml import LISTS, update

GOOD = [
    content if isinstance(content, bytes) else content.encode()
    for content in (*LISTS.values(), *SAME_TABLE.values(), *POINTS.values(), update())
]
PIECES = [
    "<",
    ">",
    "/>",
    "</",
    "&",
    "&#0;",
    "&#xD800;",
    "&a;",
    "<!--",
    "<![CDATA[",
    "]]>",
    "<?",
    '"',
    "=",
    "\0",
    "<a:b>",
]
PIECES += ["<table>", "</table>", "<tr>", "<td rowspan=9 colspan=9>", "<td colspan=-1>", "<caption>", "<tfoot>", "<dt>"]
DAMAGE = st.binary(max_size=6) | st.sampled_from([piece.encode() for piece in PIECES])
NAMES = ["calls", "call", "unit", "units", "address", "type", "time", "id", "notes", "item", "title", "description"]
NAMES += [
    "field",
    "name",
    "value",
    "point",
    "coordinates",
    "geometries",
    "columns",
    "data",
    "meta",
    "rss",
    "br",
    "status",
]
TEXTS = st.sampled_from(["", "9 Elm St", "Fall at 9 Elm St", "2026-06-01 14:05", "41 -88", "Type: a; Address: b", "7"])
TREES = st.recursive(
    TEXTS,
    lambda inner: st.builds(
        lambda name, attribute, parts: f"<{name}{attribute}>{''.join(parts)}</{name}>",
        st.sampled_from(NAMES),
        st.sampled_from(["", "", " name='a'", " type='Feature'", " address='9 Elm St'"]),
        st.lists(inner, max_size=4),
    ),
    max_leaves=20,
)


def read_or_refused(content):
    """Anything but a refusal fails the test."""
    with suppress(Refusal):
        read = table(content)
        assert all(len(row.cells) == len(read.headers) for row in read.rows)
        reading(content)


@settings(max_examples=150)
@given(st.sampled_from(GOOD), st.lists(st.tuples(st.integers(0, 900), st.integers(0, 12), DAMAGE), max_size=4))
def test_a_damaged_file_gives_calls_or_a_refusal(content, harms):
    for place, lost, added in harms:
        place %= len(content) + 1
        content = content[:place] + added + content[place + lost :]
    read_or_refused(content)


@given(st.sampled_from([b"<", b"<html>", b"<table><tr><td>", b"<?xml?><a>", b"<Workbook>"]), st.lists(DAMAGE))
def test_any_bytes_give_calls_or_a_refusal(start, pieces):
    content = start + b"".join(pieces)
    read_or_refused(content)
    with suppress(Refusal):
        assert isinstance(html_text(content.decode(errors="surrogateescape")), str)


@given(st.sampled_from(["calls", "rss", "kml", "reply"]), st.lists(TREES, max_size=4))
def test_any_tree_gives_calls_or_a_refusal(root, trees):
    read_or_refused(f"<{root}>{''.join(trees)}</{root}>")


@pytest.mark.parametrize("whole", [LISTS["beside other things"], LISTS["a DTD"], POINTS["GeoRSS"], page(CALLS + CALLS)])
def test_a_file_cut_short_anywhere_is_never_taken_as_whole(whole):
    rows = len(table(whole).rows)
    for end in range(1, len(whole), 3):
        with suppress(Refusal):
            read = table(whole[:end])
            assert read.cut_short or len(read.rows) == rows, whole[:end]


LAUGHS = "".join(f'<!ENTITY e{level + 1} "{f"&e{level};" * 10}">' for level in range(12))
EXCESSES = {
    "entities": f'<!DOCTYPE calls [<!ENTITY e0 "ha">{LAUGHS}]><calls>&e12;</calls>',
    "nested too deeply": "<call>" * 50_000 + "</call>" * 50_000,
    "open tags": page("<b>" * 20_000 + "</i>" * 20_000),
    "40 levels": '{"a":' * 400 + "1" + "}" * 400,
    "2,000 attributes": "<calls><call " + " ".join(f"a{number}='1'" for number in range(3000)) + "/></calls>",
    "2,000 different fields": "<calls>" + "".join(f"<call><a{n}>1</a{n}></call>" for n in range(3000)) + "</calls>",
    "2,000 columns": grid(TOP, "<tr>" + "<td colspan=99999999>a</td>" * 50),
    "2,000 tables": page(grid("<tr><td>a") * 2001),
    "cells to fill in": grid("<tr><td colspan=1990>a<td>b" * 3000),
}


@pytest.mark.parametrize("limit", EXCESSES)
def test_a_small_file_that_asks_for_much_work_is_refused_by_a_stated_limit(limit):
    with pytest.raises(Refusal, match=limit):
        table(EXCESSES[limit])


def test_tags_left_open_in_every_row_lose_no_row():
    rows = "".join(f"<font><div><tr><td>14:05<td>Fall<td>{number} Elm St<td>E1" for number in range(1500))
    assert len(table(page(grid(TOP, rows))).rows) == 1500
