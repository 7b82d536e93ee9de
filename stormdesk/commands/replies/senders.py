"""Whose an address is, and which of our messages a reply from it answers."""

import re
from datetime import datetime, timedelta

from msgspec import Struct

from stormdesk.commands.replies.incoming import Incoming
from stormdesk.model.messages.addresses import normal_address
from stormdesk.model.messages.facts import EMAIL
from stormdesk.model.messages.message import Message
from stormdesk.model.operation import Operation
from stormdesk.model.region.hospital import Contact, Hospital
from stormdesk.model.units.unit import Unit

ROUNDING = timedelta(seconds=1)  # providers give whole seconds
_CLOCKS_DIFFER = timedelta(minutes=5)


class Sender(Struct, frozen=True):
    """A hospital, a contact or a unit that has an address on file."""

    name: str
    party: str = ""
    hospital: Hospital | None = None
    unit: Unit | None = None

    def was_sent(self, message: Message) -> bool:
        if self.unit:
            return message.said.unit == self.unit.name
        return message.said.party == self.party


def senders_at(op: Operation, channel: str, address: str) -> list[Sender]:
    """Everyone who has this address now. One that has since been changed no longer counts."""

    def has_it(record: Hospital | Contact | Unit) -> bool:
        on_file = record.email if channel == EMAIL else record.mobile
        return bool(on_file) and normal_address(channel, on_file) == address

    if not address:
        return []
    hospitals = filter(has_it, op.hospitals.values())
    senders = [Sender(hospital.label, f"hospital:{hospital.id}", hospital) for hospital in hospitals]
    senders += [Sender(each.name, f"contact:{key}") for key, each in op.contacts.items() if has_it(each)]
    return senders + [Sender(each.name, unit=each) for each in op.units.values() if has_it(each)]


def sent_to(op: Operation, address: str) -> list[Message]:
    """The messages that may have reached an address, the oldest first."""
    messages = (message for message in op.messages.values() if message.said.address == address)
    return sorted((message for message in messages if message.may_have_left), key=_in_order_sent)


def with_a_code_in(op: Operation, incoming: Incoming) -> list[Message]:
    """The e-mails whose codes it carries, the oldest first. A bounce may give a code in small letters."""
    words = set(re.findall(r"[A-Z0-9]+", incoming.whole.upper()))
    coded = [message for message in op.messages.values() if words.intersection(message.codes)]
    return sorted((message for message in coded if message.may_have_left), key=_in_order_sent)


def before(messages: list[Message], at: datetime) -> list[Message]:
    """Those that a text sent at this time can answer. If there are none, this computer's clock may be a little fast."""
    earlier = [message for message in messages if left_at(message) <= at + ROUNDING]
    return earlier or [message for message in messages[:1] if left_at(message) <= at + _CLOCKS_DIFFER]


def left_at(message: Message) -> datetime:
    return message.attempted or message.sent or message.queued


def _in_order_sent(message: Message) -> tuple[datetime, datetime]:
    return left_at(message), message.queued
