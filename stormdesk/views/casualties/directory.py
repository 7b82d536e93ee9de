"""The directory of contacts, and what each can supply."""

from stormdesk.model.operation import Operation
from stormdesk.model.phrases import joined
from stormdesk.model.region.hospital import Contact
from stormdesk.views.actions import Action
from stormdesk.views.casualties.parts import ADD_CONTACT, no_action
from stormdesk.views.rows import Cell, ListColumn, ListRow

COLUMNS = (
    ListColumn("Contact", share=4),
    ListColumn("Role", share=3),
    ListColumn("Number", share=3),
    ListColumn("Can supply", share=6),
)
EMPTY = "The directory is empty. Use Import > Import contacts, or Add a contact."


def contact_rows(op: Operation) -> dict[str, ListRow]:
    return {key: _row(op.contacts[key]) for key in sorted(op.contacts)}


def contact_actions(contact: Contact | None, *, has_incident: bool) -> list[Action]:
    return [request_from(contact, has_incident=has_incident), _change(contact), ADD_CONTACT]


def request_from(contact: Contact | None, *, has_incident: bool) -> Action:
    source = contact.name if contact else ""
    enabled = has_incident and contact is not None
    return Action("Request from…", "request", {"source": source}, asks=True, enabled=enabled, tone="accent")


def _change(contact: Contact | None) -> Action:
    if contact is None:
        return no_action("Change…")
    values = {"name": contact.name, "phone": contact.phone, "role": contact.role, "resources": contact.resources}
    return Action("Change…", "contact", values, asks=True)


def _row(contact: Contact) -> ListRow:
    return ListRow(
        (
            Cell(contact.name),
            Cell(contact.role, "dim"),
            Cell(joined(contact.phone, contact.other_phone), bold=True),
            Cell(joined(contact.resources, contact.note)),
        )
    )
