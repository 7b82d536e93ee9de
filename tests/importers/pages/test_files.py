"""Telling a page from a table, in a file that is imported or watched."""

import pytest

from stormdesk.app.importing.files import Source
from stormdesk.importers.pages.files import read_calls_file
from stormdesk.importers.pages.page import read_text
from stormdesk.model.errors import Refusal
from tests.importers.pages.conftest import NOW, mail
from tests.importers.pages.test_sites import PAGES


@pytest.fixture
def records(tmp_path, setup):
    def read(content, name="page.txt", live=False):
        path = tmp_path / name
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return Source("calls", read_calls_file(path)).calls(setup, NOW, live=live).records

    return read


@pytest.mark.parametrize(("space", "step"), [(" ", 1), ("\xa0", 8)])
def test_a_page_in_a_text_file_is_never_taken_for_a_table(records, setup, space, step):
    for each in PAGES[::step]:
        body = each.values[2]
        expected = read_text(body, setup, NOW).records
        if expected and body[0] not in "<{":
            assert [record.address for record in records(body.replace(" ", space))] == [expected[0].address], body


@pytest.mark.parametrize(
    "table",
    [
        "Received,Type,Address\n2026-06-14 21:05,TREE DOWN,12 OAK ST\n",
        "2026-06-14 21:05\tTREE DOWN\t12 OAK ST\n2026-06-14 21:06\tWIRES DOWN\t9 ELM ST\n",
    ],
)
def test_a_table_in_a_text_file_is_still_a_table(records, table):
    first = records(table)[0]
    assert (first.address, first.page) == ("12 OAK ST", "")


def test_mail_that_is_not_read_is_refused_by_an_import_and_is_a_call_in_a_watched_folder(records):
    with pytest.raises(Refusal, match="no address was found"):
        records(mail("all hands to the station"), "page.eml")
    (record,) = records(mail("all hands to the station"), "page.eml", live=True)
    assert record.unread and "all hands" in record.notes[0]
