"""Which contact on file each row of a list is. One agency may have several numbers, and none may be lost."""

from collections.abc import Callable, Mapping, Sequence

from msgspec.structs import replace

from stormdesk.model.ids import key_of, squeezed
from stormdesk.model.region.hospital import Contact


def named_apart(rows: Sequence[Contact], known: Mapping[str, Contact]) -> dict[str, Contact]:
    """Each row under the key of the contact that it updates, or else under a name that no other has."""
    named: dict[str, Contact] = {}
    left = list(rows)
    for same in _SAME:
        unmatched = []
        for row in left:
            free = (name for name in _names(row) if key_of(name) in known and key_of(name) not in named)
            if name := next((name for name in free if same(row, known[key_of(name)])), ""):
                named[key_of(name)] = replace(row, name=name)
            else:
                unmatched.append(row)
        left = unmatched
    for row in left:
        name = next((n for n in _names(row) if key_of(n) not in known and key_of(n) not in named), _names(row)[-1])
        named.setdefault(key_of(name), replace(row, name=name))
    return named


def _names(row: Contact) -> list[str]:
    details = dict.fromkeys(filter(None, (row.role, f"{row.role} {row.phone}".strip())))
    return [row.name, *(f"{row.name} ({detail})" for detail in details)]


def _phone(row: Contact, old: Contact) -> bool:
    return bool(row.phone) and squeezed(row.phone) == squeezed(old.phone)


def _role(row: Contact, old: Contact) -> bool:
    return key_of(row.role) == key_of(old.role)


def _no_clash(row: Contact, old: Contact) -> bool:
    return not (row.role and old.role)


# The surest match first, so that the order of the rows does not matter.
_SAME: tuple[Callable[[Contact, Contact], bool], ...] = (
    lambda row, old: _role(row, old) and _phone(row, old),
    _role,
    _phone,
    _no_clash,
)
