"""Comparing a list of contacts with the directory. One agency may have several numbers, and none may be lost."""

from collections.abc import Iterable, Mapping, Sequence

from msgspec.structs import asdict, replace

from stormdesk.importers.lists.plan import ListPlan
from stormdesk.importers.reading import Reading
from stormdesk.model.ids import key_of, squeezed
from stormdesk.model.operation import Operation
from stormdesk.model.phrases import some
from stormdesk.model.policy.policy import IncidentPolicy
from stormdesk.model.region.facts import ContactListed
from stormdesk.model.region.hospital import Contact
from stormdesk.rules.casualty.calldown import HOSPITALS, role_of


def plan_contacts(op: Operation, reading: Reading[Contact], layout: str) -> ListPlan:
    """What a file leaves blank is kept as it is."""
    plan = ListPlan()
    directory = dict(op.contacts)
    for key, row in _keyed_rows(reading.records, op.contacts).items():
        old = op.contacts.get(key)
        if old is None:
            directory[key] = row
            plan.add(ContactListed(row))
            continue
        directory[key] = _updated(old, row)
        if old.phone and not _same_phone(directory[key], old):
            plan.remarks.append(f"The number of {old.name} changes from {old.phone} to {directory[key].phone}.")
        if directory[key] != old:
            plan.update(ContactListed(directory[key]))
    lacking = roles_lacking(directory.values(), op.policy.incident)
    if lacking:
        plan.remarks.append(lacking)
    return plan


def _updated(old: Contact, row: Contact) -> Contact:
    given = {name: value for name, value in asdict(row).items() if value}
    if row.phone == row.mobile and old.phone not in ("", old.mobile):
        given.pop("phone", None)  # A list of mobiles must not replace the number that is answered day and night.
    return replace(old, **given)


def roles_lacking(contacts: Iterable[Contact], policy: IncidentPolicy) -> str:
    """A sentence that names the call-down list's parties that have no contact; empty if all have one."""
    filled = {role_of(contact, policy) for contact in contacts} | {HOSPITALS}
    lacking = [party.name for key, party in policy.parties.items() if party.tier and key not in filled]
    if not lacking:
        return ""
    return f"The call-down list still has no contact for: {some(lacking, 9)}."


def _keyed_rows(rows: Sequence[Contact], known: Mapping[str, Contact]) -> dict[str, Contact]:
    """Each row under the key of the contact that it updates, or else under a name that no other contact has."""
    keyed: dict[str, Contact] = {}
    unmatched = list(rows)
    # The surest test goes over all rows first, so that the order of the rows does not matter.
    for is_same in (_same_role_and_phone, _same_role, _same_phone, _one_has_no_role):
        left_over = []
        for row in unmatched:
            for name in _possible_names(row):
                key = key_of(name)
                if key in known and key not in keyed and is_same(row, known[key]):
                    keyed[key] = replace(row, name=name)
                    break
            else:
                left_over.append(row)
        unmatched = left_over

    for row in unmatched:
        names = _possible_names(row)
        unused = (name for name in names if key_of(name) not in known and key_of(name) not in keyed)
        name = next(unused, names[-1])
        keyed.setdefault(key_of(name), replace(row, name=name))
    return keyed


def _possible_names(row: Contact) -> list[str]:
    """The row's name, and then that name with more and more to tell it apart: "County (EMS 555-0102)"."""
    names = [row.name]
    if row.role:
        names.append(f"{row.name} ({row.role})")
    if row.phone:
        detail = f"{row.role} {row.phone}".strip()
        names.append(f"{row.name} ({detail})")
    return names


def _same_role_and_phone(row: Contact, old: Contact) -> bool:
    return _same_role(row, old) and _same_phone(row, old)


def _same_role(row: Contact, old: Contact) -> bool:
    return key_of(row.role) == key_of(old.role)


def _same_phone(row: Contact, old: Contact) -> bool:
    return bool(row.phone) and squeezed(row.phone) == squeezed(old.phone)


def _one_has_no_role(row: Contact, old: Contact) -> bool:
    return not row.role or not old.role
