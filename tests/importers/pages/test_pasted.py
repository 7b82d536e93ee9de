import re
from types import SimpleNamespace

import pytest

from stormdesk.importers.pages.pasted import form_values, pasted_page
from tests.importers.pages.conftest import NOW

PAGES = [
    "Location: 12 OAK ST Inc Type: WIRES DOWN Inc #: F2604411",
    "CALL: WIRES DOWN\r\nPLACE: ELM SCHOOL\r\nADDR: 12 OAK ST\r\nID: F2604411\r\nPRI: 2\r\nINFO: ON A CAR",
    "ELMTON FD: TYP:WIRES DOWN AD:12 OAK ST CTY:ELM XST:MILL RD INC#F2604411 TIME:14:05",
    "Nature=WIRES DOWN; Address=12 OAK ST; Event No.=F2604411; Units=E1,T1",
    "Incident: F2604411 | Problem: WIRES DOWN | Loc: 12 OAK ST | X-Sts: MILL RD/ELM ST",
    "Call Type:\n  WIRES DOWN\nCall Location:\n  12 OAK ST\nCFS # F2604411\nGate code: 4471\nhttps://example.org/m?q=1",
    "inc type: WIRES DOWN, location: 12 OAK ST, incident number: F2604411 sparking, type: second line",
    "Incident No: F2604411  Type: WIRES DOWN  Caller Location: 4 MILL RD  Location: 12 OAK ST",
    "WIRES DOWN\nAddress: 12 OAK ST\nInc #: F2604411",
]


@pytest.fixture
def read_page(setup):
    def values(text):
        page = pasted_page(text, setup, NOW)
        return page and SimpleNamespace(**form_values(page))

    return values


@pytest.mark.parametrize("text", PAGES)
def test_a_page_gives_its_type_address_and_number(text, read_page):
    page = read_page(text)
    assert (page.nature, page.address, page.cad_id) == ("WIRES DOWN", "12 OAK ST", "F2604411")


@pytest.mark.parametrize("text", PAGES)
def test_nothing_in_a_page_is_lost(text, read_page):
    kept = " ".join(vars(read_page(text)).values())
    assert all(word in kept for word in re.findall(r"\b[A-Z\d]{2,}\b(?![:#=]| #)", text))


def test_the_caller_priority_and_place_are_read_and_the_rest_is_the_note(read_page):
    page = read_page(
        "Loc: 12 Oak St Type: MVA Pri: 1 Caller: Ana Ruiz 555-555-0142 Lat: 41.8812 Lon: -87.6231"
        " Cross: Elm St Notes: driver trapped"
    )
    assert (page.cad_priority, page.caller, page.phone) == ("1", "Ana Ruiz", "555-555-0142")
    assert (page.address, page.note) == ("12 Oak St (41.88120, -87.62310)", "Cross: Elm St; driver trapped")


def test_a_place_name_serves_when_there_is_no_address(read_page):
    assert read_page("Type: Fire alarm Place: Elm School").address == "Elm School"


@pytest.mark.parametrize(
    "text", ["", "call wires down @ 12 Oak St", "note 3 caller: says it is out", "Time: 14:05 Unit: E1"]
)
def test_other_text_is_not_a_page(text, read_page):
    assert read_page(text) is None


def test_an_empty_address_does_not_take_the_next_line(read_page):
    page = read_page("Type: Wires down\nAddress:\nHazard: dog on premises")
    assert (page.nature, page.address, page.note) == ("Wires down", "", "Hazard: dog on premises")
