import pytest

from tests.importers.pager import ONE_O_CLOCK, take
from tests.servers.imap import DISPATCH, message


@pytest.mark.parametrize("subject", ["E911", "E-911"])
def test_the_name_of_the_911_center_is_no_unit(desk, call, subject):
    text = "418 HERON RD;2026-004410;12:58:44;STRUCTURE FIRE;flames from the shed roof"
    take(desk, message(text, subject, DISPATCH, ONE_O_CLOCK))
    assert (call(1).address, call(1).waiting, desk.op.units) == ("418 HERON RD", True, {})
