"""Whose mail may make calls."""

import re
from collections.abc import Collection, Iterable

from stormdesk.model.errors import Refusal
from stormdesk.model.sources.facts import ANYONE

_SENDER = re.compile(r"(?:[^\s@<>,;*]+@)?[\w-]+(?:\.[\w-]+)*")


def read_senders(texts: Iterable[str]) -> tuple[str, ...]:
    """The addresses and domains in some typed lists. A name before an address in <> is dropped: anyone can use it."""
    senders = []
    for text in texts:
        without_names = re.sub(r'(?:"[^"]*"\s*|(?<![^\s,;])[^,;<>@]*)<([^<>]*)>', r" \1 ", text)
        for word in filter(None, re.split(r"[\s,;]+", without_names.lower())):
            sender = word.removeprefix("*").removeprefix("@")
            if not _SENDER.fullmatch(sender) or not ("." in sender or "@" in word):
                raise Refusal(f'"{word}" is not an e-mail address or a domain, such as cad@county.example.')
            senders.append(sender)
    return tuple(dict.fromkeys(senders))


def is_listed(sender: str, senders: Collection[str]) -> bool:
    """A domain stands for its own addresses, and not for those of a domain that merely ends like it."""
    _, at, domain = sender.rpartition("@")
    return ANYONE in senders or (bool(at) and (sender in senders or domain in senders))
