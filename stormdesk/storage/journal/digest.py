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

_SUM_DIGITS = 16
_HEAD_DIGITS = 5  # a head only has to narrow the search: the sum is the proof
_FORM = re.compile(rf"([0-9]{{1,9}})-([0-9a-f]{{{_SUM_DIGITS}}})-((?:[0-9a-f]{{{_HEAD_DIGITS}}})+)")
_MOST_TRIES = 1000


class _Link(msgspec.Struct, frozen=True, gc=False):
    """The part of an entry that gives its id and its parents' hashes."""

    writer: str
    seq: int
    parents: tuple[str, ...]


class Confirmed(NamedTuple):
    """How many of a file's entries a confirmed digest covers."""

    covered: int
    others: int  # in the file, and not under the digest


class _Mismatch(msgspec.Struct, frozen=True):
    """One choice of heads that did not give the digest's sum."""

    entries_found: int
    faults: list[str]


_decode_link = msgspec.json.Decoder(_Link).decode


def digest_of(journal: Journal, entries: Collection[Entry] | None = None) -> str:
    """The digest of these entries, leaving out any written to the file since. By default, of all in the file."""
    links, _ = _read(journal)
    if entries is not None:
        wanted = {(entry.writer, entry.seq) for entry in entries}
        links = {name: link for name, link in links.items() if (link.writer, link.seq) in wanted}
        if len(links) != len(wanted):
            raise Refusal(f"{journal.path} has lost entries since it was opened. Check it with `stormdesk verify`.")
    parents = {parent for link in links.values() for parent in link.parents}
    heads = sorted(name[:_HEAD_DIGITS] for name in links.keys() - parents)
    return f"{len(links)}-{_sum(links)}-{''.join(heads)}"


def confirm(journal: Journal, digest: str) -> Confirmed:
    """Refuses, saying why, unless every entry that the digest was made from is in the file unaltered."""
    parts = _FORM.fullmatch("".join(digest.lower().split()))
    if not parts:
        raise Refusal(f'"{digest}" is not a digest. One looks like 412-9f2c41d07ab3e655-c01d4.')
    count = int(parts[1])
    wanted_sum = parts[2]
    head_starts = re.findall(f".{{{_HEAD_DIGITS}}}", parts[3])

    links, altered = _read(journal)
    hashes = [*links, *altered]
    # A head's few digits may fit several entries, so each combination is tried.
    candidates = [_starting_with(start, hashes) for start in head_starts]
    tries = []
    for heads in islice(product(*candidates), _MOST_TRIES):
        found, faults = _ancestry(heads, links, altered)
        if len(found) == count and _sum(found) == wanted_sum:
            return Confirmed(covered=count, others=len(links) - count)
        tries.append(_Mismatch(len(found), faults))
    raise Refusal(f"{journal.path} does not match the digest {parts[0]}. {_why_unconfirmed(tries, count)}")


def _starting_with(start: str, hashes: list[str]) -> list[str]:
    return [name for name in hashes if name.startswith(start)]


def _why_unconfirmed(tries: list[_Mismatch], count: int) -> str:
    if not tries:
        return (
            "The newest entry that it covers is missing or has been replaced. "
            "This may also be an older copy or another operation, or the digest may be mistyped."
        )
    for mismatch in tries:
        if mismatch.faults:
            return f"Of the entries that it covers, {some(mismatch.faults)}."
    found = tries[0].entries_found
    return f"It covers {count:,} entries, and they are not the {found:,} found here. Check how it was typed."


def _read(journal: Journal) -> tuple[dict[str, _Link], dict[str, str]]:
    """By hash: the entries that are whole, and the ids of those that are not."""
    links: dict[str, _Link] = {}
    altered: dict[str, str] = {}
    for _, (writer, seq, name, body) in journal.rows():
        link = _link_if_unaltered(name, body)
        if link:
            links[name] = link
        else:
            altered[str(name)] = f"{writer}:{seq}"
    return links, altered


def _link_if_unaltered(name: str, body: bytes) -> _Link | None:
    if codec.digest(body) != name:
        return None
    try:
        return _decode_link(body)
    except msgspec.DecodeError:
        return None


def _ancestry(heads: Iterable[str], links: dict[str, _Link], altered: dict[str, str]) -> tuple[set[str], list[str]]:
    """The hashes of the heads and all their ancestors, and a fault for each that is altered or missing."""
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
    return codec.digest("".join(sorted(hashes)).encode())[:_SUM_DIGITS]
