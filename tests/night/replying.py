"""Replies in a simulated night: who writes back, and what. Any station may fetch a reply, and several may."""

import json
from datetime import timedelta

from stormdesk.app.replies import take_letter
from stormdesk.commands.replies.incoming import Incoming
from stormdesk.model.region.facts import ContactListed
from stormdesk.model.region.hospital import Contact
from stormdesk.model.units.facts import UnitAddressed

CREW_PHONES = {"E1": "+18155550181", "T1": "+18155550182", "A1": "+18155550183"}
STRANGER = "+18155550190"
_FROM_A_PARTY = (
    *("2 5 10", "1 red 4 yellow 9 green", "0 red", "full", "ok", "on diversion", "off divert", "closed"),
    *("2 5 10, CT is down", "2 or 3 red", "standdown", "STOP", "I am out of the office"),
)
_FROM_A_CREW = (
    *("copy", "en route", "on scene", "on scene", "clear nothing found", "clear", "available", "out of service"),
    *("E2 clear", "close 1", "need a saw", "person trapped", "mayday", "undo", "on scene?"),
)
_TO_THE_UTILITY = ("call wires down @ 7 Mill Rd", "email utilities")
_SECONDS_AGO = (0, 5, 5, 90, 900)


def give_crews_addresses(desk):
    facts = [UnitAddressed(unit, "", mobile) for unit, mobile in CREW_PHONES.items()]
    facts.append(ContactListed(Contact(name="Valley Power", role="Electric", email="storm@power.example")))
    desk.write(lambda ctx: ctx.outcome("Addresses given", *facts))


def reply_lines(station, other, chance):
    """A few replies, most of them from those who were sent something."""
    if chance.random() < 0.4:
        commands = chance.choice([*([f"text {unit}"] for unit in CREW_PHONES), _TO_THE_UTILITY])
        yield from (f"{station.name}: {command}" for command in commands)
        yield f"{station.name} sends sent"
    sent = [message.said.address for message in station.op.messages.values() if message.may_have_left]
    working = [mobile for unit, mobile in CREW_PHONES.items() if getattr(station.op.unit_named(unit), "current", None)]
    for _ in range(chance.randint(1, 3)):
        address = chance.choice([*sent[-4:], *working, *working, CREW_PHONES["E1"], STRANGER])
        words = chance.choice(_FROM_A_CREW if address in CREW_PHONES.values() else _FROM_A_PARTY)
        reply = {"from": address, "words": words, "ago": chance.choice(_SECONDS_AGO), "id": chance.randrange(10**6)}
        for fetcher in chance.choice([[station], [station], [station, station], [station, other]]):
            yield f"{fetcher.name} fetches {json.dumps(reply)}"


def fetch(desk, now, reply):
    """An e-mail carries the subject of the last one that this station knows to have been sent to its sender."""
    address = reply["from"]
    subjects = [message.said.subject for message in desk.op.messages.values() if message.said.address == address]
    incoming = Incoming(
        channel="email" if "@" in address else "text",
        sender=address,
        words=reply["words"],
        at=now - timedelta(seconds=reply["ago"]),
        provider_id=str(reply["id"]),
        whole=" ".join(subjects[-1:]),
    )
    return take_letter(desk, incoming)
