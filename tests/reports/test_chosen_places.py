import pytest

from tests.rules.places.town import block, load


@pytest.mark.parametrize("kind", ["run", "handover"])
def test_paper_says_which_of_two_streets_was_chosen(desk, run, printed, kind):
    north = block("King St", 200, (0, 5000), (200, 5000), postcode="60001")
    load(desk, north, block("King St", 200, (0, 0), (200, 0), postcode="60002"))
    run("unit E1 engine", "call tree down @ 215 king st", "locate 1 215 King St, 60002", "batch E1 1")
    assert printed(kind).has_in_order("215 king st", "60002")
