"""What was written for publication, less whatever the journal knows to identify a caller or a patient."""

import re
from collections.abc import Iterator
from functools import cached_property

from stormdesk.model.operation import Operation
from stormdesk.public.places import Places
from stormdesk.public.wording import WITHHELD, plain, street_address, without_sure_phones


class Prose:
    def __init__(self, op: Operation, places: Places) -> None:
        self._op, self._places = op, places

    def masked(self, text: str) -> str:
        text = without_sure_phones(text, self._phones)
        folded = text.casefold()
        for secret in (each for each in self._secrets if each.split()[0].casefold() in folded):
            # A lone name counts only with its capital, or a caller named Long would cost the report that word.
            flags = re.NOFLAG if secret.isalpha() else re.IGNORECASE
            words = r"\s+".join(map(re.escape, secret.split()))
            text = re.sub(rf"(?<!\w){words}(?!\w)", WITHHELD, text, flags=flags)
        return text

    @cached_property
    def _phones(self) -> set[str]:
        return {re.sub(r"\D", "", call.phone)[-7:] for call in self._op.calls.values()}

    @cached_property
    def _secrets(self) -> list[str]:
        return sorted({each for each in self._identifiers() if len(each.strip()) > 1}, key=lambda s: (-len(s), s))

    def _identifiers(self) -> Iterator[str]:
        for call in self._op.calls.values():
            names = (name for name in re.findall(r"[^\W\d_]{3,}", call.caller) if plain(name) == WITHHELD)
            yield from (name.capitalize() for name in names)
            yield call.caller if len(call.caller.split()) > 1 and plain(call.caller) == WITHHELD else ""
            if self._places.hides(call.id):
                street = street_address(call.address)
                yield from (call.address, street, street.rpartition(" ")[0] if street[:1].isdigit() else "")
        for incident in self._op.incidents.values():
            # A tag that is a small number cannot be told from a count.
            tags = (each.tag for each in incident.patients.values())
            yield from (tag for tag in tags if not (tag.isdecimal() and len(tag) < 4))
