"""Taking a call, and what is decided about it while it waits."""

import re
from dataclasses import replace
from itertools import islice, pairwise
from typing import Annotated

from msgspec import structs

from stormdesk.commands.argument_types import Long, Weighed
from stormdesk.commands.calls.checks import require_not_repeat, require_open
from stormdesk.commands.calls.placing import placed, placing_choices, placing_words
from stormdesk.commands.calls.taking_steps import on_taking
from stormdesk.commands.calls.wording import (
    call_numbers,
    number_and_status,
    retriage_warning,
    standing,
    warning_if_since_ended,
)
from stormdesk.commands.context import Choice, Context, Outcome
from stormdesk.commands.declaration import Arg, command
from stormdesk.commands.deviations import deviation, refuse_unless_overridden
from stormdesk.model.calls import placed_by
from stormdesk.model.calls.address_words import SUFFIXES
from stormdesk.model.calls.call import Call
from stormdesk.model.calls.facts import Covered, Noted, Paged, Ranked, Restacked, Taken
from stormdesk.model.calls.priority import Priority, Verdict
from stormdesk.model.errors import Refusal
from stormdesk.model.facts import Fact
from stormdesk.model.ids import key_of
from stormdesk.model.phrases import brief, joined, some, spoken
from stormdesk.model.policy.facts import Taught
from stormdesk.rules.dispatch import retriage
from stormdesk.rules.dispatch.authority import objection_to_withholding
from stormdesk.rules.dispatch.call_words import address_words, standard_words
from stormdesk.rules.dispatch.reported import threat_in_address
from stormdesk.rules.triage.reading import reader_of

GROUP = "Call"
# "wires down at 12 Oak St" or "tree down at Oak & Elm", but not "heard at 3 pm".
_NATURE_AT_ADDRESS = r"(?is)(.+?)\s+at\s+(\d+[a-z]?\s+(?![ap]\.?m\b)\w.*|\w[^,]*&.+)"
_LONGEST_SEARCHED = 500
_MOST_CALLS_ON_A_STREET = 5  # that are looked at


@command(
    "call [{nature}] @ {address} [; {note}]", "call {nature} [; {note}]", label="New call", group=GROUP, key="Ctrl+N"
)
def call_(
    ctx: Context,
    nature: Annotated[str, Arg("What")] = "",
    address: Annotated[str, Arg("Where")] = "",
    note: Long = "",
    caller: str = "",
    phone: str = "",
    cad_id: Annotated[str, Arg("CAD number")] = "",
    cad_priority: Annotated[str, Arg("CAD priority")] = "",
    page: Annotated[str, Arg("Pasted page", long=True)] = "",
) -> Outcome:
    """Take a call. The rules rank it, and warn if it may repeat an earlier one."""
    if not nature and not address:
        raise Refusal("A call needs what is wrong, or where. Write: call wires down @ 12 Oak St")
    if not address:
        nature, address = _split_off_address(nature)
    other_words = [text for text in (note, threat_in_address(nature, address, ctx.board.triage)) if text]
    verdict = ctx.board.triage.rank(nature, other_words, cad_priority, place=address)
    call_id = ctx.new_id()
    number = ctx.op.ledger.highest_number + 1
    placing = ctx.board.places.find(address)
    found = placing.sure
    point = found.point if found else None
    taken = Taken(call_id, number, verdict, nature, address, None, caller, phone, cad_id, cad_priority)
    placements = placed(call_id, address, found)
    if found and found.how == placed_by.TYPED:
        taken = structs.replace(taken, point=point)
        placements = []
    notes = [Noted(call_id, ctx.new_id(), note)] if note else []
    procedure_words, procedure_facts = on_taking(ctx, taken, [*notes, *placements])

    parts = [f"Call {number}", f"{verdict.priority.label}: {verdict.reason}", procedure_words]
    parts.append(placing_words(ctx, str(number), placing))
    if not address:
        parts.append(ctx.warn("no address", duty=ctx.duty_if_on("no-address")))
    if point and ctx.op.roads.loaded and verdict.call_type in ctx.op.policy.incident.closes_road:
        parts.append(f"if the road is blocked: road close {number}")
    earlier = ctx.board.repeats.may_be_repeated(address, point, ctx.at)
    if earlier:
        # No duty follows: the call's row says so until it is joined or separated, and meanwhile it is worked.
        numbers = some([number_and_status(call) for call in earlier], 3)
        parts.append(ctx.warn(f"possible repeat of {numbers}", duty=None))
    pages = [Paged(call_id, page)] if page else []
    outcome = ctx.outcome(joined(*parts), taken, *notes, *pages, *placements, *procedure_facts, call=call_id)
    if address:
        return replace(outcome, choices=placing_choices(str(number), placing))
    return _asking_if_news(ctx, outcome, joined(nature, note))


def _split_off_address(nature: str) -> tuple[str, str]:
    """The nature and the address, where "at" was typed in place of the @."""
    match = re.fullmatch(_NATURE_AT_ADDRESS, nature[:_LONGEST_SEARCHED])
    if match is None:
        return nature, ""
    return nature[: match.end(1)], nature[match.start(2) :]


def _asking_if_news(ctx: Context, outcome: Outcome, words: str) -> Outcome:
    """The line "call 1 man pinned" may be one man, or news of call 1. It is taken as a call, so it cannot be lost."""
    first_word, _, rest = words.partition(" ")
    open_calls = [call for call in ctx.op.numbered(first_word) if call.open]
    if len(open_calls) != 1 or not rest:
        return outcome
    number = open_calls[0].number
    question = ctx.warn(f"if that was news of call {number}: undo, and note {number} {brief(rest, 20)}", duty=None)
    choices = (Choice("A new call"), Choice(f"Note on call {number}", ("undo", f"note {number} {rest}")))
    return replace(outcome, message=joined(outcome.message, question), choices=choices)


@command("note {call} {text}", label="Note", group=GROUP, key="Ctrl+T")
def note(ctx: Context, call: Call, text: Annotated[str, Arg("Note", long=True)]) -> Outcome:
    """Add a note. One that raises the threat asks for re-triage."""
    head = ctx.op.head(call)
    after_it_ended = head.ended is not None and ctx.at >= head.ended
    raised = retriage.on_note(head, _to_be_triaged(ctx, text), ctx.board.triage, news=after_it_ended)
    message = joined(f"Note on call {call.number}", retriage_warning(ctx, head, raised))
    return ctx.outcome(message, Noted(call.id, ctx.new_id(), text), *raised)


def _to_be_triaged(ctx: Context, text: str) -> str:
    """A note without the streets of open calls that triage does not know, or it would read Pearson as "person"."""
    said = _after_any_speaker(ctx, text)
    reading = reader_of(ctx.op.policy.triage).read_name(said)
    for at in reading.unknown:
        word = reading.written(at)
        if word.isalpha() and _names_a_street(ctx, word):
            said = re.sub(rf"\b{word}\b", "", said)
    return said


def _names_a_street(ctx: Context, word: str) -> bool:
    """Whether it comes just before a suffix in an open call's address. Any other word there may be a misspelling."""
    name = "".join(standard_words(word))
    for call_id in islice(ctx.board.call_words.by_address.get(name, ()), _MOST_CALLS_ON_A_STREET):
        words = address_words(ctx.op.calls[call_id])
        if any(first == name and second in SUFFIXES for first, second in pairwise(words)):
            return True
    return False


def _after_any_speaker(ctx: Context, text: str) -> str:
    """The name in "Medic 2: nothing showing" says who spoke, and not that a medic is wanted."""
    speaker, colon, said = text.partition(":")
    if colon and ctx.op.unit_named(speaker):
        return said
    return text


@command("priority {call} {priority} [; {reason}]", label="Set priority", group=GROUP, key="Ctrl+R")
def priority(ctx: Context, call: Call, priority: Priority, reason: str = "") -> Outcome:
    """Rank a call yourself, or confirm its rank. The rules never change it afterward."""
    call = ctx.op.head(call)
    if call.priority.outranks(priority):
        refuse_unless_overridden(call, objection_to_withholding(ctx.procedure_of(call)))
    ranked = Ranked(call.id, Verdict(priority, reason or "ranked by a person"), by_person=True)
    parts = [f"Call {call.number} is {priority.label}"]
    final_priority = ctx.after(call, ranked).priority
    if final_priority is not priority:
        parts.append(ctx.warn(f"a later decision keeps it {final_priority.label}", duty=None))
    if not call.open and call.prompt and priority is Priority.HIGH:
        # Ranking it meets the only duty that was keeping a life threat in sight, so the call must be reopened.
        restacked = Restacked(call.id, "re-triaged High")
        return ctx.outcome(f"Call {call.number} is High, and back on the stack", ranked, restacked)
    if not call.open:
        parts.append(f"it stays {spoken(call.status)}")
    facts: list[Fact] = [ranked]
    changes_a_rank = call.priority not in (priority, Priority.UNTRIAGED)
    if changes_a_rank and not reason and ctx.op.policy.priority_numbers:
        facts.append(deviation(call, f"ranked {priority.label}, not {call.priority.label}"))
    return ctx.outcome(joined(*parts), *facts)


@command("covered {call}", label="Covered by dispatch", group=GROUP, key="Ctrl+D")
def covered(ctx: Context, call: Call) -> Outcome:
    """Dispatch is handling the call with units that are not on this board."""
    require_open(ctx, call)
    if call.covered and not ctx.back_dated:
        raise Refusal(f"Call {call.number} is already covered by dispatch.")
    fact = Covered(call.id)
    message = joined(f"Call {call.number} is covered by dispatch", warning_if_since_ended(ctx, call, fact))
    return ctx.outcome(message, fact)


@command("reopen {call} [{reason}]", "release {call} [{reason}]", label="Back to the stack", group=GROUP, key="Ctrl+B")
def reopen(ctx: Context, call: Call, reason: Weighed = "") -> Outcome:
    """Put a closed, canceled, held or covered call back on the stack, with its original age."""
    require_not_repeat(ctx, call)
    if call.open and not call.hold and not call.covered:
        raise Refusal(f"Call {call.number} is already open, and is not held or covered.")
    restacked = Restacked(call.id, reason)
    after = ctx.after(call, restacked)
    if (after.status, after.hold, after.covered) == (call.status, call.hold, call.covered):
        raise Refusal(f"Call {call.number} became {spoken(call.status)} after {ctx.time(ctx.at)}. Give a later time.")
    return ctx.outcome(f"Call {call.number} is {standing(after)}", restacked)


@command("teach {call} [{priority}]", label="Teach this call type", group=GROUP)
def teach(ctx: Context, call: Call, priority: Priority | None = None) -> Outcome:
    """Rank every call of exactly this type this way from now on, including those waiting to be ranked."""
    priority = priority or call.priority
    if not call.nature:
        raise Refusal(f"Call {call.number} has no call type to teach.")
    if priority is Priority.UNTRIAGED:
        raise Refusal(f"Say how to rank it. Write: teach {call.number} high")
    to_rank = [other for other in ctx.op.calls.values() if _is_ranked_by_teaching(other, call.nature, priority)]
    verdict = Verdict(priority, f'taught for "{brief(call.nature)}"')
    ranks = [Ranked(other.id, verdict, by_person=False) for other in to_rank]
    parts = [f'"{brief(call.nature)}" is {priority.label} from now on']
    if to_rank:
        parts.append(f"ranks {call_numbers(to_rank)}")
    return ctx.outcome(joined(*parts), Taught(call.nature, priority), *ranks)


def _is_ranked_by_teaching(call: Call, nature: str, priority: Priority) -> bool:
    """Teaching never lowers a call, and never changes a person's rank."""
    if not call.open or call.ranked_by_person or key_of(call.nature) != key_of(nature):
        return False
    return call.priority is Priority.UNTRIAGED or priority.outranks(call.priority)
