"""The test message and the monthly check, which find a dead account or address before the night that it is needed."""

from collections.abc import Iterator
from datetime import datetime, timedelta

from msgspec import Struct

from stormdesk.app.messages.entering import CHECK_EVERY
from stormdesk.channels.text.errors import is_our_fault
from stormdesk.commands.context import Context, Outcome
from stormdesk.commands.messages.queuing import Letter, Recipient, queue_one
from stormdesk.model.errors import Refusal
from stormdesk.model.messages.accounts import Accounts, AccountsSet, accounts_of
from stormdesk.model.messages.addresses import normal_address
from stormdesk.model.messages.facts import (
    ANSWERED,
    CHECK,
    DELIVERED,
    EMAIL,
    FAILED,
    OPTED_OUT,
    TEST,
    TEXT,
    MessageQueued,
    channel_words,
)
from stormdesk.model.messages.message import Message
from stormdesk.model.operation import Operation
from stormdesk.model.phrases import counted

DEAD = "dead"
WORKING = "working"
UNPROVEN = "unproven"
VERDICTS = (DEAD, UNPROVEN, WORKING)  # the worst first

_TOO_SOON = timedelta(minutes=10)  # after one check, for another


class Checked(Struct, frozen=True):
    """What the latest test or check showed of one address."""

    name: str
    address: str
    verdict: str  # DEAD, WORKING or UNPROVEN
    words: str


def send_test(ctx: Context, typed: str) -> Outcome:
    channel = EMAIL if "@" in typed else TEXT
    address = normal_address(channel, typed)
    if not address:
        raise Refusal("Enter one e-mail address, or one mobile number with its area code, to send the test to.")
    if channel not in _channels(accounts_of(ctx.op)):
        raise Refusal(f"Sending {channel_words(channel)}s is not set up.")
    message = queue_one(ctx, Recipient(name="the test address"), _letter(ctx, TEST, "Test message"), channel, address)
    return ctx.outcome(f"A test {channel_words(channel)} to {address} is queued", message)


def start_check(ctx: Context) -> Outcome:
    """Sends one message to each address on file, however many share it."""
    accounts = accounts_of(ctx.op)
    if not _channels(accounts):
        raise Refusal("Set up e-mail or texts first.")
    if any(each.said.purpose == CHECK and abs(ctx.now - each.queued) < _TOO_SOON for each in ctx.op.messages.values()):
        raise Refusal("Every address was checked a few minutes ago. Use a test message to try one again.")
    letter = _letter(ctx, CHECK, "Monthly check of our alert list")
    queued: dict[str, MessageQueued] = {}
    for to in _on_file(ctx.op):
        for channel, address in to.addresses.items():
            if channel in _channels(accounts) and address not in queued:
                queued[address] = queue_one(ctx, to, letter, channel, address)
    if not queued:
        raise Refusal("No hospital, contact or unit has an address to check. Add them in Set-up.")
    done = AccountsSet(accounts, ctx.now + CHECK_EVERY)
    return ctx.outcome(f"The monthly check has queued {counted(len(queued), 'message')}", *queued.values(), done)


def results(op: Operation, now: datetime) -> list[Checked]:
    """The dead addresses first. One that cannot even be written to is dead without being tried."""
    tried = [message for message in op.messages.values() if message.said.purpose in (TEST, CHECK)]
    latest = {message.said.address: message for message in sorted(tried, key=lambda message: message.queued)}
    checked = [*_unusable(op), *(_checked(message, now) for message in latest.values())]
    return sorted(checked, key=lambda each: (VERDICTS.index(each.verdict), each.name, each.address))


def _checked(message: Message, now: datetime) -> Checked:
    state = message.state_at(now)
    verdict = UNPROVEN
    if state in (FAILED, OPTED_OUT) and not is_our_fault(message.why):
        verdict = DEAD
    elif state in (DELIVERED, ANSWERED):
        verdict = WORKING
    words = f"{state}: {message.why}" if message.why else state
    return Checked(message.said.name, message.said.address, verdict, words)


def _unusable(op: Operation) -> Iterator[Checked]:
    for to in _on_file(op):
        if to.mobile and TEXT not in to.addresses:
            yield Checked(to.name, to.mobile, DEAD, "not one whole number with its area code")
        if to.email and EMAIL not in to.addresses:
            yield Checked(to.name, to.email, DEAD, "not one e-mail address")


def _on_file(op: Operation) -> Iterator[Recipient]:
    for hospital in op.hospitals.values():
        yield Recipient(
            name=hospital.name, email=hospital.email, mobile=hospital.mobile, party=f"hospital:{hospital.id}"
        )
    for key, contact in op.contacts.items():
        yield Recipient(name=contact.name, email=contact.email, mobile=contact.mobile, party=f"contact:{key}")
    for unit in op.units.values():
        yield Recipient(name=unit.name, email=unit.email, mobile=unit.mobile, unit=unit.name)


def _channels(accounts: Accounts) -> set[str]:
    accounts_by_channel = {TEXT: accounts.number, EMAIL: accounts.smtp}
    return {channel for channel, account in accounts_by_channel.items() if account}


def _letter(ctx: Context, purpose: str, what: str) -> Letter:
    agency = ctx.op.setup.agency or "StormDesk"
    words = f"TEST ONLY from {agency}. {what}. There is no incident. Reply OK to show that it reached you."
    return Letter(purpose=purpose, topic=ctx.new_id(), words=words, subject=f"TEST ONLY from {agency}: {what}")
