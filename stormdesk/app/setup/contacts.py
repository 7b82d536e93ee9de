"""The directory of contacts."""

from stormdesk.app.setup.sheet import UNCHANGED, Field, SetupList, Values
from stormdesk.commands.context import Context, Outcome
from stormdesk.importers.lists.changes import roles_lacking
from stormdesk.model.errors import Refusal
from stormdesk.model.ids import key_of
from stormdesk.model.phrases import brief, joined
from stormdesk.model.region.facts import ContactListed
from stormdesk.model.region.hospital import Contact
from stormdesk.model.region.region import contact_key
from stormdesk.rules.board import Board


def _roles(board: Board) -> list[str]:
    policy = board.op.policy
    parties = [party.name for key, party in policy.incident.parties.items() if key != "hospitals"]
    roles = (each.names[0] for each in policy.notifications.values() if each.on and each.names)
    told = [role.capitalize() for role in roles if role not in policy.incident.parties]  # "law" is Law enforcement
    return list(dict.fromkeys(("", *parties, *told)))


class Contacts(SetupList):
    kind, title, noun = "contacts", "Contacts", "contact"
    about = "Who you phone. A role from the list puts the number on the call-down list, or beside a utility's duty."
    fields = (
        Field("name", "Agency", "Or a person's name"),
        Field("role", "Role", "Pick one, or type your own", _roles),
        Field("phone", "Phone"),
        Field("other_phone", "Other phone"),
        Field("resources", "Resources", "What it can supply"),
        Field("note", "Note"),
    )
    columns = (("Contact", 3), ("Role", 2), ("Phone", 2), ("Can supply", 2))

    def source(self, board: Board) -> object:
        return board.op.contacts

    def index(self, board: Board) -> dict[str, str]:
        return {key: key_of(" ".join(self.values(board, key).values())) for key in board.op.contacts}

    def values(self, board: Board, key: str) -> dict[str, str]:
        return {field.key: getattr(board.op.contacts[key], field.key) for field in self.fields}

    def shown(self, board: Board, key: str) -> tuple[str, ...]:
        contact = board.op.contacts[key]
        return contact.name, contact.role, contact.phone, contact.resources

    def note(self, board: Board, key: str) -> str:
        return roles_lacking(board.op.contacts.values(), board.op.policy.incident)

    def save(self, ctx: Context, key: str, values: Values) -> Outcome:
        new, old = Contact(**{field.key: values[field.key] for field in self.fields}), ctx.op.contacts.get(key)
        if not new.name:
            raise Refusal("A contact needs a name.")
        if contact_key(new) != key and contact_key(new) in ctx.op.contacts:
            raise Refusal(f"{brief(new.name)} is already in the directory.")
        renamed = [ContactListed(old, removed=True)] if old and contact_key(new) != key else []
        message = joined(f"{brief(new.name)} {'changed' if old else 'added'}", "" if new.phone else "it has no phone")
        return UNCHANGED if new == old else ctx.outcome(message, ContactListed(new), *renamed)

    def remove(self, ctx: Context, key: str) -> Outcome:
        contact = ctx.op.contacts[key]
        return ctx.outcome(f"{brief(contact.name)} removed", ContactListed(contact, removed=True))
