"""A field that only looks like a nature, a street's end or a table's row is not taken for one."""

import pytest


@pytest.mark.parametrize("address", ["44 N LA SALLE ST", "44 W La Brea Ave", "44 N LA SALLE ST APT 2"])
def test_a_street_is_not_cut_at_a_rare_suffix(read, address):
    (record,) = read(f"2026-004410\n{address}\nTARN\nTREE ON HOUSE").records
    assert record.address == address


def test_a_cross_street_after_a_common_suffix_is_no_part_of_the_address(read):
    (record,) = read("TREE DOWN;44 OAK AVE BIRCH ST;2026-004410").records
    assert record.address == "44 OAK AVE"


@pytest.mark.parametrize("agencies", ["Tarnby Fire, Quillon Ambulance", "Tarnby Fire & Quillon Fire Rescue"])
def test_a_list_of_agencies_is_no_nature(read, agencies):
    (record,) = read(f"9 Oak St, Tarnby\n{agencies}\n#26-004410 21:05", subject="Smoke in Building").records
    assert record.nature == "Smoke in Building"


def test_a_list_of_natures_is_one(read):
    (record,) = read("9 Oak St;Vehicle Fire, Brush Fire;26-004410").records
    assert record.nature == "Vehicle Fire, Brush Fire"


@pytest.mark.parametrize("word", ["CANCEL", "CLEARED"])
@pytest.mark.parametrize(("first", "nature"), [("WILLOW POINTE CONDOS", ""), ("TREE DOWN", "TREE DOWN")])
def test_a_place_is_not_the_nature_of_an_ending(read, word, first, nature):
    (record,) = read(f"{first};9 OAK ST;TARN;{word};T1;2026-004410").records
    assert (record.nature, record.follows) == (nature, True)


def test_a_kind_of_rescue_after_the_address_outweighs_the_town_before_it(read):
    (record,) = read("TARNVILLE;410 ROUTE B;GRAIN BIN RESCUE;he is in up to the chest").records
    assert (record.nature, record.address) == ("GRAIN BIN RESCUE", "410 ROUTE B")


def test_a_table_of_remarks_is_not_more_rows_of_the_table_above(read):
    rows = ["Type\tLocation\tCity", "SHED FIRE\t9 OAK ST\tTARN", "Time\tUser\tComment", "21:05:10\tab\tnear the barn"]
    (record,) = read("\n".join(rows)).records
    assert (record.nature, record.address, record.place) == ("SHED FIRE", "9 OAK ST", "")
    assert any("near the barn" in note and "City: near" not in note for note in record.notes)
