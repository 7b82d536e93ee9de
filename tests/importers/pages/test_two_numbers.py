import pytest

from tests.importers.pager import page, take, take_each

BOTH = page(0, number="71059", incident="2026-001059")


@pytest.mark.parametrize("taking", [take, take_each])
@pytest.mark.parametrize("step", [1, -1])
@pytest.mark.parametrize("number", ["71059", "2026-001059"])
def test_either_of_a_pages_two_numbers_reaches_its_call(desk, taking, step, number):
    taking(desk, *[BOTH, page(9, nature="CANCEL", address="", number=number)][::step])
    (call,) = desk.op.calls.values()
    assert (call.nature, call.open) == ("TREE DOWN", False)


def test_a_second_number_that_two_calls_share_does_not_make_them_one(desk):
    take_each(desk, BOTH, page(1, address="9 ELM ST", number="71059", incident="2026-001060"))
    assert len(desk.op.calls) == 2
