"""A source as a person enters it: checking it, parting it from its secrets, and trying it out."""

from urllib.parse import quote

from msgspec import Struct
from msgspec.structs import replace

from stormdesk.app.sources import access
from stormdesk.app.sources.addresses import HIDDEN, is_url, parted, parts_of, scrubbed, server_and_user
from stormdesk.app.sources.kinds import KINDS
from stormdesk.app.sources.reader import Access, Look, Outlook, Reader
from stormdesk.app.sources.settings import new_id
from stormdesk.model.errors import Refusal
from stormdesk.model.ids import key_of
from stormdesk.model.operation import Operation
from stormdesk.model.sources.facts import SourceSettings

NOT_IN_A_DRILL = "A drill opens no connection, so that no real call can be taken for an exercise."


class Entered(Struct, frozen=True):
    """A source's checked settings, with the secrets that were typed for it."""

    settings: SourceSettings
    whole_address: str = ""  # empty if it is the address that is already kept
    password: str = ""

    def __repr__(self) -> str:
        return f"Entered({self.settings})"

    @property
    def has_secrets(self) -> bool:
        return bool(self.password) or self.whole_address not in ("", self.settings.address)

    def access(self) -> Access:
        """It may wait for the keyring."""
        if self.whole_address:
            return Access(self.whole_address, self.password)
        kept = access.find_access(self.settings)
        return Access(kept.address, self.password or kept.password)

    def keep_secrets(self) -> bool:
        """False when they will be forgotten at exit. It may wait for the keyring."""
        return access.keep_access(self.settings, self.access())


def entered(op: Operation, typed: SourceSettings, user: str = "", password: str = "") -> Entered:
    """`typed` has the address as it was typed, and no id if the source is new."""
    kind = KINDS[typed.kind]
    address = typed.address.strip().strip('"') or kind.default_address  # Windows puts quotes around a copied path
    if not address:
        raise Refusal(f"Enter the {kind.address_label.lower()}.")
    whole = ""
    if kind.schemes:
        earlier = op.sources.listed.get(typed.id)
        address = _with_login(_with_scheme(address, kind.schemes), user)
        if earlier is None or address != earlier.address:
            address, whole, password = _parted_anew(address, password)
    settings = kind.reader_type.checked(replace(typed, address=address, only=typed.only.strip()), op)
    source_id = settings.id or new_id(op, settings.kind, settings.address)
    name = _unique(" ".join(settings.name.split()) or kind.noun, source_id, op)
    return Entered(replace(settings, id=source_id, name=name), whole, password)


def address_and_user(settings: SourceSettings) -> tuple[str, str]:
    """The two as a form shows them."""
    if not is_url(settings.address):
        return settings.address, ""
    return server_and_user(settings.address)


def _with_scheme(address: str, schemes: tuple[str, ...]) -> str:
    if not is_url(address):
        return f"{schemes[0]}://{address}"
    scheme = parts_of(address).scheme
    if scheme not in schemes:
        raise Refusal(f"The address begins with {scheme}://, and must begin with {':// or '.join(schemes)}://.")
    return address


def _with_login(url: str, user: str) -> str:
    parts = parts_of(url)
    if not user.strip() or "@" in parts.netloc:
        return url
    return parts._replace(netloc=f"{quote(user.strip(), safe='*')}@{parts.netloc}").geturl()


def _parted_anew(url: str, password: str) -> tuple[str, str, str]:
    """The address to show, the whole address, and the password. Nothing that was kept for another address is used."""
    if HIDDEN in url:
        raise Refusal(f"The address has changed, so enter the whole of it, with what {HIDDEN} stands for.")
    shown, given = parted(url, password)
    return shown, given.address, given.password


def _unique(name: str, source_id: str, op: Operation) -> str:
    taken = {key_of(other.name) for other in op.sources.listed.values() if other.id != source_id}
    unique = name
    number = 1
    while key_of(unique) in taken:
        number += 1
        unique = f"{name} {number}"
    return unique


def reader_to_try(source: Entered, op: Operation) -> Reader:
    kind = KINDS[source.settings.kind]
    if op.setup.drill and kind.schemes:
        raise Refusal(NOT_IN_A_DRILL)
    reader = kind.reader_type(source.settings, Access(source.settings.address))
    reader.prepare(op)
    return reader


def try_out(source: Entered, reader: Reader, outlook: Outlook) -> list[str]:
    """Looks once and writes nothing. Says what it would take, a line at a time. It is for a worker's thread."""
    reader.access = source.access()
    try:
        look = reader.look(outlook)
    except Refusal as refusal:
        raise Refusal(scrubbed(str(refusal), reader.access)) from None
    finally:
        reader.close()
    return _trial_lines(look)


def _trial_lines(look: Look) -> list[str]:
    verdict = "It answers"
    if look.faults:
        verdict += ", but not all of it would be taken"
    lines = [f"{verdict}: {look.summary}. Nothing has been taken."]
    lines += [f"! {words}" for words in (*look.faults, *look.warnings)]
    return [*lines, *look.sample]
