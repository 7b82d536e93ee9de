"""A table as a directory of contacts and resources."""

from collections.abc import Mapping

from stormdesk.importers.hospitals.glossary import glossary
from stormdesk.importers.reading import Doubts, Reading
from stormdesk.importers.tables.cells import is_rounded
from stormdesk.importers.tables.columns import ColumnSample, missing_column
from stormdesk.importers.tables.grid import Table
from stormdesk.importers.tables.list_columns import (
    cell_reader,
    find_columns,
    is_phone,
    is_words,
    nameless_row,
    phone_text,
    with_header,
)
from stormdesk.model.phrases import brief, joined
from stormdesk.model.region.hospital import Contact

CONTACT_FIELDS = {
    "name": "Name or agency",
    "person": "Person",
    "surname": "Surname",
    "role": "Role",
    "phone": "Phone",
    "other_phone": "Other phone",
    "resources": "Resources",
    "note": "Note",
}


def guess_contact_columns(table: Table) -> dict[str, str]:
    return _columns(with_header(table, glossary().contacts), None)


def read_contacts(table: Table, *, mapping: Mapping[str, str] | None = None) -> Reading[Contact]:
    """`mapping` overrides the guessed columns field by field; "" switches a field off."""
    table = with_header(table, glossary().contacts)
    used = _columns(table, mapping)
    _check(table, used)
    cells = cell_reader(table, CONTACT_FIELDS, used)
    contacts: dict[Contact, int] = {}
    skipped, doubts = list(table.skipped), Doubts()
    for row in table.rows:
        contact = _contact(cells(row))
        if not contact.name:
            skipped.append(nameless_row(row, "contact"))
        elif contacts.setdefault(contact, row.line) != row.line:
            doubts.add("A contact is listed again, and its first row was used", row.line, brief(contact.name, 40))
        elif not contact.phone:
            doubts.add("A contact has no phone number", row.line, brief(contact.name, 40))
        elif is_rounded(contact.phone):
            doubts.add("A spreadsheet has rounded a phone number, so type it again", row.line, contact.phone)
    rows = len(table.rows) + len(table.skipped)
    return Reading(list(contacts), rows, used, skipped, [*table.warnings, *doubts.sentences()])


def _check(table: Table, used: Mapping[str, str]) -> None:
    for what, fields in (("names", {"name", "person", "surname", "role"}), ("phones", {"phone", "other_phone"})):
        if table.headers and not fields & used.keys():
            raise missing_column("a list of contacts", f"their {what}", table)


def _columns(table: Table, mapping: Mapping[str, str] | None) -> dict[str, str]:
    def score(field: str, column: ColumnSample, by_name: float) -> float:
        phones = column.share(is_phone)
        if field in ("phone", "other_phone"):
            if by_name:  # 911 and an extension are numbers too
                return by_name * (column.share(lambda value: any(map(str.isdecimal, value))) > 0.3) + (field == "phone")
            return (10 if field == "phone" else 5) * (phones > 0.6 and "fax" not in column.header.casefold())
        if field == "name" and not table.headed:
            return 10 * column.variety * (column.share(is_words) > 0.5)
        return 0 if phones > 0.6 and field not in ("note", "resources") else by_name

    return find_columns(table, CONTACT_FIELDS, glossary().contacts, score, mapping)


def _contact(said: Mapping[str, str]) -> Contact:
    person = f"{said['person']} {said['surname']}".strip()
    phones = [phone_text(said[field]) for field in ("phone", "other_phone") if said[field]] + ["", ""]
    return Contact(
        name=" ".join((said["name"] or person or said["role"]).split()),
        role=said["role"],
        phone=phones[0],
        other_phone=phones[1],
        resources=said["resources"],
        note=joined(f"Ask for {person}" if person and said["name"] else "", said["note"]),
    )
