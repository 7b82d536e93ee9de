"""All that some words report, whichever part of it decides the rank."""

from collections.abc import Iterable
from typing import NamedTuple

from stormdesk.model.call_findings import CallFinding


class Account(NamedTuple):
    """What one text reports, or several together."""

    types: tuple[str, ...] = ()  # call types, in the order that they were reported
    findings: frozenset[CallFinding] = frozenset()
    victims: int = 0  # as stated; 0 if no number was given


def together(accounts: Iterable[Account]) -> Account:
    """Nothing that one of them reports is lost. Two counts are taken to be of the same people."""
    types: dict[str, None] = {}
    findings: set[CallFinding] = set()
    victims = 0
    for each in accounts:
        types.update(dict.fromkeys(each.types))
        findings |= each.findings
        victims = max(victims, each.victims)
    return Account(tuple(types), frozenset(findings), victims)
