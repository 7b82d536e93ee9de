"""No message is handed over twice, and one that was only sent has reached nobody."""

from collections import Counter

from stormdesk.model.incidents.facts import Contacted
from stormdesk.model.messages.facts import MessageAttempted, MessageQueued, MessageResult, thread_of


def nothing_that_may_have_left_is_attempted_again(step):
    """Not even under another id, unless a person wrote `resend` or the first is known to have failed."""
    written = step.written if step.kind != "merge" else []
    if step.kind == "resend":
        step.night.resent.update(entry.fact.message for entry in written if isinstance(entry.fact, MessageQueued))
    attempts = [entry.fact.message for entry in written if isinstance(entry.fact, MessageAttempted)]
    if not attempts:
        return
    left, failed = _fates(step.before.record)
    queued_here = {
        entry.fact.message for entry in step.before.record.of(MessageQueued) if entry.station == step.station.name
    }
    for message in attempts:
        if message in left or attempts.count(message) > 1:
            yield "a message is attempted twice", message
        if message not in queued_here:
            yield "a message is attempted that this station has not queued, or has withdrawn", message
        alike = {other for other in left - failed if _news_and_channel(other) == _news_and_channel(message)}
        if alike - {message} and step.night.resent.isdisjoint({message, *alike}):
            yield "the same news is sent again, and nobody asked for that", message


def what_has_left_stays_in_the_record(step):
    left, _ = _fates(step.after.record)
    queued = {entry.fact.message for entry in step.after.record.entries if isinstance(entry.fact, MessageQueued)}
    for message in left & queued:
        held = step.station.op.messages.get(message)
        if held is None or not held.may_have_left:
            yield f"a message that may have left is {held.state if held else 'gone'}", message


def sent_is_not_reached(step):
    entries = step.after.record.entries
    contacted = {(entry.fact.incident, entry.fact.party) for entry in entries if isinstance(entry.fact, Contacted)}
    for situation in step.station.board.casualties.situations.values():
        for party in situation.parties:
            if not party.alerted or (situation.incident.id, party.key) in contacted:
                continue
            if party.told and not party.expecting:
                yield "a party that was only sent a message counts as told", party.name
            if party.due is None:
                yield "a party that was only sent a message is owed no call", party.name


def _fates(record):
    """The ids of the messages that may have left, and of those that then failed."""
    open_attempts, failed = Counter(), set()
    for entry in record.entries:
        fact = entry.fact
        if isinstance(fact, MessageAttempted):
            open_attempts[fact.message] += 1
        elif isinstance(fact, MessageResult) and fact.result == "not sent":
            open_attempts[fact.message] -= 1
        elif isinstance(fact, MessageResult) and fact.result in ("failed", "opted out"):
            failed.add(fact.message)
    return set(+open_attempts), failed


def _news_and_channel(message):
    return thread_of(message), message.partition(".")[2].rstrip("0123456789")


CHECKS = (nothing_that_may_have_left_is_attempted_again, what_has_left_stays_in_the_record, sent_is_not_reached)
