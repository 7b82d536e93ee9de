import pytest

from tests.importers.pager import ONE_O_CLOCK, take
from tests.servers.imap import DISPATCH, message


@pytest.mark.parametrize("subject", ["E911", "E-911"])
def test_the_name_of_the_911_center_is_no_unit(desk, call, subject):
    text = "418 HERON RD;2026-004410;12:58:44;STRUCTURE FIRE;flames from the shed roof"
    take(desk, message(text, subject, DISPATCH, ONE_O_CLOCK))
    assert (call(1).address, call(1).waiting, desk.op.units) == ("418 HERON RD", True, {})


@pytest.mark.parametrize("units", ["Units: VFD-E4; AMB 12; T2", "ORI: 40118\nUnits sent: 40118 VFD-E4 AMB 12 T2"])
def test_every_listed_unit_is_taken_but_not_the_agencys_own_number(read, units):
    (record,) = read(f"Type: FALL\nAddress: 9 OAK ST\n{units}\nNotes: hip").records
    assert [response.unit for response in record.responses] == ["VFD-E4", "AMB 12", "T2"]
