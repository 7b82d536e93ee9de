import pytest

from stormdesk.model.region.reach import is_email, textable


@pytest.mark.parametrize("text", ["ed@mercy.example", "o'neil+ed@mail.mercy.example"])
def test_one_bare_address_is_an_email(text):
    assert is_email(text)


@pytest.mark.parametrize(
    "text", ["", "ed@mercy", "a@b.example, c@d.example", "a@b.example\n", "a@b.example\nBcc: c", "ED <a@b.example>"]
)
def test_an_email_holds_no_second_recipient_and_no_line_break(text):
    assert not is_email(text)


@pytest.mark.parametrize("text", ["(815) 555-0101", "815.555.0101", "1 815 555 0101", "+18155550101"])
def test_a_whole_number_can_be_texted_however_it_is_written(text):
    assert textable(text) == "+18155550101"


@pytest.mark.parametrize("text", ["", "555-0101", "815-555-0101 x2", "815-555-0101 815-555-0102", "8155550101\n"])
def test_a_part_of_a_number_or_two_numbers_cannot_be_texted(text):
    assert textable(text) == ""
