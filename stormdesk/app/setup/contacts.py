"""The directory of contacts, as a list of the set-up."""

from collections.abc import Mapping

from msgspec.structs import replace

from stormdesk.app.setup.sheet import RECIPIENT_INPUTS, UNCHANGED, Field, SetupList, Values
from stormdesk.commands.context import Context, Outcome
from stormdesk.importers.hospitals.glossary import glossary
from stormdesk.importers.lists.contact_plan import plan_contacts, roles_lacking
from stormdesk.importers.lists.contacts import CONTACT_FIELDS, guess_contact_columns, read_contacts
from stormdesk.importers.lists.plan import ListImporter
from stormdesk.importers.tables.header_names import FieldNames, vocabulary
from stormdesk.model.errors import Refusal
from stormdesk.model.facts import Fact
from stormdesk.model.ids import key_of
from stormdesk.model.operation import Operation
from stormdesk.model.phrases import brief, joined
from stormdesk.model.region.facts import ContactListed
from stormdesk.model.region.hospital import Contact
from stormdesk.model.region.reach import checked_email, checked_mobile
from stormdesk.model.region.region import contact_key
from stormdesk.rules.board import Board
from stormdesk.rules.casualty.calldown import HOSPITALS, role_of
from stormdesk.views.rows import ListColumn


def _roles(board: Board) -> list[str]:
    """The parties of the call-down list, and then whoever else a duty asks to be notified."""
    policy = board.op.policy
    parties = policy.incident.parties
    roles = [party.name for key, party in parties.items() if key != HOSPITALS]
    for notification in policy.notifications.values():
        # A name such as "law" is the key of a party, which is already listed as Law enforcement.
        if notification.on and notification.names and notification.names[0] not in parties:
            roles.append(notification.names[0].capitalize())
    return list(dict.fromkeys(("", *roles)))


class Contacts(SetupList):
    """The people and agencies that the desk phones. A row's key is the contact's key."""

    about = "Who you phone. A role from the list puts the number on the call-down list, or beside a utility's duty."
    fields = (
        Field("name", "Agency", "Or a person's name"),
        Field("role", "Role", "Pick one, or type your own", choices=_roles),
        Field("phone", "Phone"),
        Field("other_phone", "Other phone"),
        *RECIPIENT_INPUTS,
        Field("resources", "Resources", "What it can supply"),
        Field("note", "Note"),
    )
    columns = (
        ListColumn("Contact", share=3),
        ListColumn("Role", share=2),
        ListColumn("Phone", share=2),
        ListColumn("Can supply", share=2),
    )
    grid_fields = ("name", "role", "phone", "mobile", "email", "resources")
    importer = ListImporter(CONTACT_FIELDS, guess_contact_columns, read_contacts, plan_contacts)
    preview_columns = (
        ListColumn("Contact", share=3),
        ListColumn("Phone", share=2),
        ListColumn("Called as", share=2),
        ListColumn("Can supply", share=3),
    )

    def version(self, board: Board) -> object:
        return board.op.contacts

    def index(self, board: Board) -> dict[str, str]:
        return {key: key_of(" ".join(self.values(board, key).values())) for key in board.op.contacts}

    def values(self, board: Board, key: str) -> dict[str, str]:
        contact = board.op.contacts[key]
        return {field.key: getattr(contact, field.key) for field in self.fields}

    def shown(self, board: Board, key: str) -> tuple[str, ...]:
        contact = board.op.contacts[key]
        return contact.name, contact.role, contact.phone, contact.resources

    def note(self, board: Board, key: str) -> str:
        return roles_lacking(board.op.contacts.values(), board.op.policy.incident)

    def save(self, ctx: Context, key: str, values: Values) -> Outcome:
        old = ctx.op.contacts.get(key)
        new = Contact(**{field.key: values.get(field.key, "") for field in self.fields})
        if not new.name:
            raise Refusal("A contact needs a name.")
        checked_email(new.email)
        checked_mobile(new.mobile)
        phone_was_its_mobile = old is not None and new.phone == old.mobile
        if new.mobile and (phone_was_its_mobile or not new.phone) and not new.other_phone:
            new = replace(new, phone=new.mobile)
        has_new_name = contact_key(new) != key
        if has_new_name and contact_key(new) in ctx.op.contacts:
            raise Refusal(f"{brief(new.name)} is already in the directory.")
        if new == old:
            return UNCHANGED

        facts = [ContactListed(new)]
        if old and has_new_name:
            facts.append(ContactListed(old, removed=True))
        verb = "changed" if old else "added"
        message = f"{brief(new.name)} {verb}"
        if not new.phone:
            message = joined(message, "it has no phone")
        return ctx.outcome(message, *facts)

    def remove(self, ctx: Context, key: str) -> Outcome:
        contact = ctx.op.contacts[key]
        return ctx.outcome(f"{brief(contact.name)} removed", ContactListed(contact, removed=True))

    def header_names(self) -> Mapping[str, FieldNames]:
        return glossary().contacts | vocabulary().recipients

    def preview_rows(self, board: Board, record: Contact) -> list[tuple[str, ...]]:
        policy = board.op.policy.incident
        party = policy.parties.get(role_of(record, policy))
        called_as = party.name if party else "directory only"
        return [(record.name, record.phone, called_as, record.resources)]

    def carried(self, op: Operation) -> list[Fact]:
        return [ContactListed(contact) for contact in op.contacts.values()]

    def carried_count(self, op: Operation) -> tuple[int, str]:
        return len(op.contacts), self.kind.noun
