"""A reply changes only its own sender's state, and counts once."""

from stormdesk.model.calls.facts import CallFact, Staged
from stormdesk.model.incidents.facts import Contacted
from stormdesk.model.marks.facts import MaydayMarked
from stormdesk.model.messages.facts import ReplyReceived
from stormdesk.model.region.facts import BedFact


def a_reply_changes_only_its_senders_state(step):
    if step.kind != "reply" or not step.written:
        return
    reply, *facts = (entry.fact for entry in step.written)
    own_calls = {
        call.id for call in step.before.calls.values() if any(each.unit == reply.unit for each in call.assignments)
    }
    for fact in facts:
        if isinstance(fact, BedFact):
            is_its_own = reply.party == f"hospital:{fact.hospital}"
        elif isinstance(fact, Contacted):
            is_its_own = fact.party == reply.party
        elif isinstance(fact, CallFact):
            is_its_own = fact.call in own_calls and (not isinstance(fact, Staged) or fact.unit == reply.unit)
        elif isinstance(fact, MaydayMarked):
            is_its_own = bool(reply.unit)
        else:
            is_its_own = bool(reply.name) and getattr(fact, "unit", reply.unit) == reply.unit
        if not is_its_own:
            yield f"a reply wrote {fact.kind} for another", f'"{reply.words}" from {reply.name or reply.address}'


def a_reply_is_taken_once_and_what_is_unclear_is_a_duty(step):
    if step.kind != "reply" or not step.written:
        return
    reply = step.written[0].fact
    if any(entry.fact.reply == reply.reply for entry in step.before.record.of(ReplyReceived)):
        yield "a reply is taken twice", reply.words
    is_owed = any(each.kind == "reply" and reply.words in each.words for each in step.after.owing)
    if reply.reading == "unclear" and not is_owed:
        yield "an unclear reply is no duty", reply.words


CHECKS = (a_reply_changes_only_its_senders_state, a_reply_is_taken_once_and_what_is_unclear_is_a_duty)
