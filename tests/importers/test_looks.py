import pytest

from stormdesk.importers.looks import is_call_sign, is_id, is_phone, share_of_addresses


@pytest.mark.parametrize(
    ("values", "share"),
    [
        (["12 Oak St", "100 Broadway", "Mill Rd & Elm St", "I-80 EB", "400 block of Kestrel"], 1),
        (["2011 Paramedic", "2011 Basic"], 0),
        (["321 EMS call", "111 Building fire", "Oakton"], 0),
    ],
)
def test_a_number_and_a_word_is_an_address_only_among_streets(values, share):
    assert share_of_addresses(values) == share


@pytest.mark.parametrize(
    ("test", "alike", "unlike"),
    [
        (
            is_phone,
            ["(312) 555-0142", "555-0142", "3125550142.0", "+44 20 7946 0018", "x4410", "ER 1-312-555-0142 ext 4"],
            ["16T DM 4412 3307", "41.8812345", "60601-2231", "2026-06-14", "4410", "260100001", "-9797000.5"],
        ),
        (is_call_sign, ["E5", "12M1", "MED-3", "Engine 4", "OK-E12"], ["Oakton", "N", "60001", "12 Oak St"]),
        (is_id, ["F26-0001", "7", "2026 0001971"], ["CHEST PAIN C1", "FALL C2", "Tree down", "6/14/2026 21:17"]),
    ],
)
def test_values_are_told_from_what_resembles_them(test, alike, unlike):
    assert [value for value in alike + unlike if test(value)] == alike
