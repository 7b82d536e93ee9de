"""Reading a table as a directory of contacts and resources."""

import re
from collections.abc import Mapping
from functools import partial

from msgspec.structs import replace

from stormdesk.importers.hospitals.glossary import glossary
from stormdesk.importers.hospitals.values import is_dialable
from stormdesk.importers.lists.recipients import RECIPIENT_FIELDS, email_in, mobile_in, recipient_score
from stormdesk.importers.looks import is_phone
from stormdesk.importers.reading import Doubts, Reading
from stormdesk.importers.tables.cells import is_rounded
from stormdesk.importers.tables.columns import HALF, MOST, SOME, ColumnSample, missing_column
from stormdesk.importers.tables.grid import Table
from stormdesk.importers.tables.header_names import SURE, FieldNames, header_words, vocabulary
from stormdesk.importers.tables.list_columns import (
    cell_reader,
    find_columns,
    is_words,
    nameless_row,
    phone_text,
    with_header,
)
from stormdesk.model.ids import squeezed
from stormdesk.model.phrases import brief, joined
from stormdesk.model.region.hospital import Contact

CONTACT_FIELDS = {
    "name": "Name or agency",
    "person": "Person",
    "surname": "Surname",
    "role": "Role",
    "phone": "Phone",
    "other_phone": "Other phone",
    **RECIPIENT_FIELDS,
    "resources": "Resources",
    "note": "Note",
}
_NAME_FIELDS = {"name", "person", "surname", "role"}
_PHONE_FIELDS = {"phone", "other_phone"}


def guess_contact_columns(table: Table) -> dict[str, str]:
    return _find_columns(with_header(table, _names()), None)


def read_contacts(table: Table, *, mapping: Mapping[str, str] | None = None) -> Reading[Contact]:
    """`mapping` overrides the guessed columns field by field; "" switches a field off."""
    table = with_header(table, _names())
    used = _find_columns(table, mapping)
    if table.headers and not _NAME_FIELDS & used.keys():
        raise missing_column("a list of contacts", "their names", table)
    if table.headers and not used.keys() & {*_PHONE_FIELDS, *RECIPIENT_FIELDS}:
        raise missing_column("a list of contacts", "their phones", table)

    cells_of = cell_reader(table, CONTACT_FIELDS, used)
    first_lines: dict[Contact, int] = {}
    skipped = list(table.skipped)
    doubts = Doubts()
    for row in table.rows:
        cells = cells_of(row)
        contact = replace(
            _contact(cells, has_other_column="other_phone" in used),
            email=email_in(cells["email"], row.line, doubts),
            mobile=mobile_in(cells["mobile"], row.line, doubts),
        )
        if not contact.name:
            skipped.append(nameless_row(row, "contact"))
        elif first_lines.setdefault(contact, row.line) != row.line:
            doubts.add("A contact is listed again, and its first row was used", row.line, brief(contact.name, 40))
        elif not contact.phone:
            doubts.add("A contact has no phone number", row.line, brief(contact.name, 40))
        elif is_rounded(contact.phone):
            doubts.add("A spreadsheet has rounded a phone number, so type it again", row.line, contact.phone)
        elif not _could_be_dialed(contact.phone):
            doubts.add("A contact's phone does not look like a phone number", row.line, brief(contact.phone, 40))
    return Reading(list(first_lines), table.row_count, used, skipped, [*table.warnings, *doubts.sentences()])


def _names() -> dict[str, FieldNames]:
    return glossary().contacts | vocabulary().recipients


def _find_columns(table: Table, mapping: Mapping[str, str] | None) -> dict[str, str]:
    return find_columns(table, CONTACT_FIELDS, _names(), partial(_score, headed=table.headed), mapping)


def _score(field: str, column: ColumnSample, header_score: float, *, headed: bool) -> float:
    if field in RECIPIENT_FIELDS:
        return recipient_score(field, column, headed=headed)
    if field in _PHONE_FIELDS:
        return _phone_score(column, header_score, is_main=field == "phone")
    if field == "name" and not headed:
        # With no header, the names are the words that repeat least.
        if column.share(is_words) > HALF:
            return 10 * column.variety
        return 0
    if column.share(is_phone) > MOST and field not in ("note", "resources"):
        return 0
    return header_score


def _phone_score(column: ColumnSample, header_score: float, *, is_main: bool) -> float:
    """The main phone scores a little more than the other, so that it is the first to get a column."""
    if header_score:
        # A header such as "Number" or "Office" is as often that of a row's number or a street address.
        is_a_number = _could_be_dialed if header_score >= SURE else is_dialable
        if column.share(is_a_number) <= SOME:
            return 0
        return header_score + 1 if is_main else header_score
    is_another_number = re.search(glossary().hints["phone"].never, " ".join(header_words(column.header)))
    if column.share(lambda value: is_phone(value) and is_dialable(value)) <= MOST or is_another_number:
        return 0
    return 10 if is_main else 5


def _could_be_dialed(cell: str) -> bool:
    """911 and an extension are numbers too."""
    return is_dialable(cell) or is_rounded(cell) or bool(re.search(r"^\d{3,4}(?:\.0)?$|\b9-?1-?1\b", cell))


def _contact(cells: Mapping[str, str], *, has_other_column: bool) -> Contact:
    """A mobile can be phoned too, so it stands in for a number that the list lacks."""
    person = f"{cells['person']} {cells['surname']}".strip()
    name = cells["name"] or person or cells["role"]
    phone = cells["phone"] or cells["mobile"]
    other_phone = cells["other_phone"]
    if not has_other_column and squeezed(cells["mobile"]) != squeezed(phone):
        other_phone = cells["mobile"]
    if not phone:
        phone = other_phone
        other_phone = ""
    ask_for = ""
    if person and cells["name"]:
        ask_for = f"Ask for {person}"
    return Contact(
        name=" ".join(name.split()),
        role=cells["role"],
        phone=phone_text(phone),
        other_phone=phone_text(other_phone),
        resources=cells["resources"],
        note=joined(ask_for, cells["note"]),
    )
