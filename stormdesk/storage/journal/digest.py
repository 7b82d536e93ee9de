"""A short name for a set of entries, which can be confirmed in any later copy of the operation.

It is COUNT-SUM-HEADS. SUM is a hash of the whole set. HEADS are the first digits of the hash of each entry that no
other in the set follows: every other entry is an ancestor of those, so they find the set again among later ones.
"""

import re
from collections.abc import Collection, Iterable
from itertools import islice, product
from typing import NamedTuple

import msgspec

from stormdesk.model.entry import Entry
from stormdesk.model.errors import Refusal
from stormdesk.model.phrases import some
from stormdesk.storage.journal import codec
from stormdesk.storage.journal.store import Journal

_SUM, _HEAD = 16, 5  # hexadecimal digits. A head only has to narrow the search: the sum is the proof.
_FORM = re.compile(rf"([0-9]{{1,9}})-([0-9a-f]{{{_SUM}}})-((?:[0-9a-f]{{{_HEAD}}})+)")
_MOST_TRIES = 1000


class _Link(msgspec.Struct, frozen=True, gc=False):
    writer: str
    seq: int
    parents: tuple[str, ...]


class Confirmed(NamedTuple):
    covered: int
    others: int  # in the file, and not under the digest


_link_in = msgspec.json.Decoder(_Link).decode


def digest_of(journal: Journal, entries: Collection[Entry] | None = None) -> str:
    """Of these entries, whatever has been written to the file since they were read; by default, of all."""
    links, _ = _read(journal)
    if entries is not None:
        wanted = {(entry.writer, entry.seq) for entry in entries}
        links = {name: link for name, link in links.items() if (link.writer, link.seq) in wanted}
        if len(links) != len(wanted):
            raise Refusal(f"{journal.path} has lost entries since it was opened. Check it with `stormdesk verify`.")
    heads = links.keys() - {parent for link in links.values() for parent in link.parents}
    return f"{len(links)}-{_sum(links)}-{''.join(sorted(name[:_HEAD] for name in heads))}"


def confirm(journal: Journal, digest: str) -> Confirmed:
    """Refuses, saying why, unless every entry that the digest was made from is in the file unaltered."""
    parts = _FORM.fullmatch("".join(digest.lower().split()))
    if not parts:
        raise Refusal(f'"{digest}" is not a digest. One looks like 412-9f2c41d07ab3e655-c01d4.')
    links, altered = _read(journal)
    starts = re.findall(f".{{{_HEAD}}}", parts[3])
    choices = [[name for name in (*links, *altered) if name.startswith(start)] for start in starts]
    tries: list[tuple[int, list[str]]] = []
    for heads in islice(product(*choices), _MOST_TRIES):
        found, faults = _ancestry(heads, links, altered)
        if (len(found), _sum(found)) == (int(parts[1]), parts[2]):
            return Confirmed(len(found), len(links) - len(found))
        tries.append((len(found), faults))
    raise Refusal(f"{journal.path} does not match the digest {parts[0]}. {_why(tries, int(parts[1]))}")


def _why(tries: list[tuple[int, list[str]]], count: int) -> str:
    if not tries:
        return (
            "The newest entry that it covers is missing or has been replaced. "
            "This may also be an older copy or another operation, or the digest may be mistyped."
        )
    if faults := next((faults for _, faults in tries if faults), None):
        return f"Of the entries that it covers, {some(faults)}."
    return f"It covers {count:,} entries, and they are not the {tries[0][0]:,} found here. Check how it was typed."


def _read(journal: Journal) -> tuple[dict[str, _Link], dict[str, str]]:
    """By hash: the entries that are whole, and the ids of those that are not."""
    links: dict[str, _Link] = {}
    altered: dict[str, str] = {}
    for _, (writer, seq, name, body) in journal.rows():
        if link := _whole(name, body):
            links[name] = link
        else:
            altered[str(name)] = f"{writer}:{seq}"
    return links, altered


def _whole(name: str, body: bytes) -> _Link | None:
    try:
        return _link_in(body) if codec.digest(body) == name else None
    except msgspec.DecodeError:
        return None


def _ancestry(heads: Iterable[str], links: dict[str, _Link], altered: dict[str, str]) -> tuple[set[str], list[str]]:
    found: set[str] = set()
    faults: dict[str, str] = {}
    waiting = [(name, "") for name in heads]
    while waiting:
        name, child = waiting.pop()
        if name in altered:
            faults[name] = f"{altered[name]} has been altered"
        elif name not in links:
            faults[name] = f"the one just before {child} is missing or has been replaced"
        elif name not in found:
            found.add(name)
            link = links[name]
            waiting += [(parent, f"{link.writer}:{link.seq}") for parent in link.parents]
    return found, list(faults.values())


def _sum(hashes: Iterable[str]) -> str:
    return codec.digest("".join(sorted(hashes)).encode())[:_SUM]
