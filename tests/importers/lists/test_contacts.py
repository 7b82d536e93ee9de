import pytest

from stormdesk.importers.lists.contacts import guess_contact_columns, read_contacts
from stormdesk.importers.tables.files import read_table
from stormdesk.model.errors import Refusal
from stormdesk.model.region.hospital import Contact


@pytest.fixture
def table(tmp_path):
    def written(*lines):
        (tmp_path / "list.csv").write_text("\n".join(lines), encoding="utf-8")
        return read_table(tmp_path / "list.csv")

    return written


@pytest.fixture
def read(table):
    return lambda *lines, **options: read_contacts(table(*lines), **options)


def test_a_directory_is_read_with_its_phones_as_text(read):
    records = read(
        "Name,Role,Phone,After Hours,Fax,Resources,Notes",
        "Ash Transit,Buses,01632 960001,555.555.0102 x7,555-0199,4 buses,Gate code 12",
    ).records
    assert records == [
        Contact(
            name="Ash Transit",
            role="Buses",
            phone="01632 960001",
            other_phone="555.555.0102 x7",
            resources="4 buses",
            note="Gate code 12",
        )
    ]


def test_an_agency_is_the_name_and_its_person_is_whom_to_ask_for(read):
    [contact] = read("Contact,Agency,Cell", "Pat Lee,Ash Police,555-0101").records
    assert contact == Contact(name="Ash Police", phone="555-0101", note="Ask for Pat Lee")


def test_a_name_may_be_in_two_columns_or_be_only_a_role(read):
    records = read("First Name,Last Name,Role,Phone", "Pat,Lee,EMS,911", ",,HazMat,5555550102.0").records
    assert [(c.name, c.phone) for c in records] == [("Pat Lee", "911"), ("HazMat", "5555550102")]


def test_a_bare_list_needs_no_header(read):
    assert [c.name for c in read("Ash Police,555-555-0101", "Elm Gas,555-555-0102").records] == [
        "Ash Police",
        "Elm Gas",
    ]


def test_a_fax_is_never_taken_for_a_phone(table):
    assert guess_contact_columns(table("Name,Fax,Reach on", "Ash,555-0101,555-0102")) == {
        "name": "Name",
        "phone": "Reach on",
    }


def test_repeats_and_missing_or_rounded_phones_are_reported(read):
    reading = read("Name,Phone", "Ash,555-0101", "Ash,555-0101", "Elm,", "Oak,5.56E+09", ",555-0104")
    assert [contact.name for contact in reading.records] == ["Ash", "Elm", "Oak"]
    assert (len(reading.warnings), [skipped.line for skipped in reading.skipped]) == (3, [6])


def test_a_table_with_no_phones_is_refused_until_it_is_mapped(read):
    lines = "Name,Radio", "Ash,Tac 2"
    with pytest.raises(Refusal, match="no column was found for their phones"):
        read(*lines)
    assert read(*lines, mapping={"phone": "radio"}).records[0].phone == "Tac 2"


def test_other_numbers_are_not_taken_for_the_phone(read):
    reading = read("Agency,Number,Office,grid,cntct_phn", "Roads,1,12 Oak St,15T XF 12345 67890,(555) 555-0101")
    assert reading.mapping == {"name": "Agency", "phone": "cntct_phn"}


def test_a_phone_that_cannot_be_dialed_is_kept_and_reported(read):
    reading = read("Agency,Phone", "Police,911", "Roads,see the radio list")
    assert [contact.phone for contact in reading.records] == ["911", "see the radio list"]
    assert "line 3" in reading.warnings[0]
