"""One call's entries, folded into the call. Any set of entries folds; nothing here refuses."""

from collections.abc import Callable
from datetime import datetime

from msgspec.structs import replace

from stormdesk.model.calls import placed_by
from stormdesk.model.calls.call import DETAILS, Call, Note, Prompt
from stormdesk.model.calls.facts import (
    SEEMS_CLOSED,
    Canceled,
    Closed,
    Corrected,
    Covered,
    Flagged,
    InFeed,
    Joined,
    Noted,
    Paged,
    Placed,
    Ranked,
    Stage,
    Staged,
    Taken,
)
from stormdesk.model.calls.feed_absence import absence_in, why_kept, without_overtaken
from stormdesk.model.calls.priority import Priority
from stormdesk.model.calls.progress import Progress
from stormdesk.model.causes import Causes
from stormdesk.model.entry import Entry, logical_order, story_order
from stormdesk.model.marks.facts import CallMarked
from stormdesk.model.marks.marks import marks_in

_ONE_WRITER = Causes()  # it holds no entries, so it takes each entry to have seen all those before it

# An entry that took the call, and its fact. A call has several if it was imported twice or matched to its CAD record.
_Taking = tuple[Entry, Taken]


def fold_call(
    call_id: str, entries: list[Entry], canonical: Callable[[str], str] = str, causes: Causes = _ONE_WRITER
) -> Call | None:
    """The call, or None until it has been taken. `canonical` gives the id that a matched call folds under."""
    entries = sorted(entries, key=logical_order)
    takings = [(entry, entry.fact) for entry in entries if isinstance(entry.fact, Taken)]
    if not takings:
        return None
    if len(takings) > 1:
        takings.sort(key=lambda taking: taking[1].call != call_id)  # the call's own come before its CAD record's
    # Most calls have only a few kinds of entry, and each step below is passed over unless its kind is there.
    kinds = {type(entry.fact) for entry in entries}
    call = _as_taken(call_id, takings)
    typed_fields = _fill_in_details(call, takings)
    if Corrected in kinds or Placed in kinds:
        _apply_corrections(call, entries, typed_fields)
    outranked = _settle_rival_ranks(call, entries, causes) if causes.forked else []

    ever_in_feed = InFeed in kinds
    absence = None
    if ever_in_feed:
        entries = without_overtaken(entries)
        absence = absence_in(entries, causes)

    story = story_order(entries)
    Progress(call, canonical, outranked, absence).run(story)
    if CallMarked in kinds:
        call.marks = marks_in(story)
    if Flagged in kinds:
        call.prompts = _prompts(call, entries, causes)
        call.address_doubted = any(isinstance(entry.fact, Flagged) and entry.fact.of_address for entry in entries)
    call.in_feed = ever_in_feed and not absence
    if absence:
        call.left_feed = absence.since
        call.cad_done = absence.finished
        call.kept = why_kept(call, entries)
    return call


def address_in(call_id: str, entries: list[Entry]) -> str:
    """The address that these entries give the call."""
    call = fold_call(call_id, [entry for entry in entries if isinstance(entry.fact, Taken | Corrected)])
    return call.address if call else ""


def with_new_note(call: Call, entry: Entry) -> Call | None:
    """The call after one more entry at the end of its story, if that is a note that changes nothing else."""
    fact = entry.fact
    if not isinstance(fact, Noted) or fact.call != call.id:
        return None
    # A note may keep a call that has left the feed.
    if call.left_feed or fact.note in [note.id for note in call.notes]:
        return None
    return replace(call, notes=(*call.notes, Note(fact.note, entry.at, fact.text, fact.aside)))


def _as_taken(call_id: str, takings: list[_Taking]) -> Call:
    """The call before anything was done about it, at the earliest time and highest priority of its takings."""
    first_entry, first = takings[0]
    received = first_entry.at
    verdict = first.verdict
    matched = first.call != call_id
    readdressed = False
    for entry, taken in takings[1:]:
        received = min(received, entry.at)
        matched = matched or taken.call != call_id
        readdressed = readdressed or taken.address != first.address
        if taken.verdict.priority.outranks(verdict.priority):
            verdict = taken.verdict
    return Call(
        id=call_id,
        serial=first.number,
        number=str(first.number),
        received=received,
        since=received,
        typed=not first_entry.via,
        matched=matched,
        readdressed=readdressed,
        priority=verdict.priority,
        reason=verdict.reason,
        call_type=verdict.call_type,
    )


def _fill_in_details(call: Call, takings: list[_Taking]) -> set[str]:
    """Fill in the nature, address and so on. Returns the names of the fields that a person gave."""
    typed_fields: set[str] = set()
    for entry, taken in reversed(takings):
        for field in DETAILS:
            value = getattr(taken, field)
            if value:
                setattr(call, field, value)
                if not entry.via:
                    typed_fields.add(field)
        if taken.point:
            call.placed_by = placed_by.CAD if entry.via else placed_by.TYPED
    return typed_fields


def _apply_corrections(call: Call, entries: list[Entry], typed_fields: set[str]) -> None:
    """The last correction holds, but CAD never replaces what a person wrote. Given coordinates outrank any placing."""
    placements: list[Placed] = []
    last_told: dict[str, datetime] = {}
    for entry in entries:
        fact = entry.fact
        if isinstance(fact, Placed):
            placements.append(fact)
            if fact.moved and fact.address == call.address:
                call.point = None
                call.placed_by = ""
                typed_fields.discard("point")
        if not isinstance(fact, Corrected) or not _is_well_formed(fact):
            continue
        if not entry.via:
            typed_fields.add(fact.field)
        elif fact.field in typed_fields:
            continue
        if fact.told:
            # Of two stations that read one mailbox, the one that wrote last may not have had the last page.
            if fact.told < last_told.get(fact.field, fact.told):
                continue
            last_told[fact.field] = fact.told
        if fact.field == "nature":
            call.earlier_natures += (call.nature,)
            call.retyped = entry.at
        setattr(call, fact.field, fact.value)
        if fact.field == "address":
            call.readdressed = True
            call.taken_off_map = False
        elif fact.field == "point":
            placements.clear()
            call.taken_off_map = fact.value is None
            call.placed_by = _who_gave(entry) if fact.value else ""
    if call.point is None:
        _place(call, placements)


def _who_gave(entry: Entry) -> str:
    return placed_by.CAD if entry.via else placed_by.PERSON


def _place(call: Call, placements: list[Placed]) -> None:
    """The last placement of the address that the call now has. A person's choice yields only to a later decision."""
    for placement in placements:
        is_outranked = call.placed_by == placed_by.CHOSEN and placement.how != placed_by.CHOSEN and not placement.moved
        if placement.address == call.address and not is_outranked:
            call.point = placement.point
            call.placed_by = placement.how if placement.point else ""
            call.placed_at = placement.found
            call.taken_off_map = False


def _is_well_formed(correction: Corrected) -> bool:
    """Whether it names a detail, and its value is of that detail's type. Every detail but the point is text."""
    is_text = isinstance(correction.value, str)
    if correction.field == "point":
        return not is_text
    return is_text and correction.field in DETAILS


def _settle_rival_ranks(call: Call, entries: list[Entry], causes: Causes) -> list[Entry]:
    """Of ranks that stations gave without seeing each other's, the highest holds until a person ranks the call again.

    Notes the rivals on the call, and returns the entries that lost.
    """
    ranks = [(entry, entry.fact) for entry in entries if isinstance(entry.fact, Ranked)]
    by_people = [entry for entry, fact in ranks if fact.by_person]
    standing = []
    for entry, fact in ranks:
        if any(causes.saw(later, entry) for later in by_people):
            continue
        if fact.by_person:
            standing.append((entry, fact))
        elif fact.verdict.priority is Priority.HIGH and all(causes.apart(entry, other) for other in by_people):
            # The rules' rank counts only where it is news of a threat that a person had not seen.
            standing.append((entry, fact))
    if not standing:
        return []
    standing.sort(key=_highest_first)
    winner, highest = standing[0]
    losers = [entry for entry, fact in standing if fact.verdict.priority is not highest.verdict.priority]
    if losers:
        call.rivals = winner.id, losers[-1].id
    return losers


def _highest_first(rank: tuple[Entry, Ranked]) -> tuple[int, bool]:
    """At the same priority, a person's rank comes before the rules'."""
    _, fact = rank
    return fact.verdict.priority.order, not fact.by_person


def _prompts(call: Call, entries: list[Entry], causes: Causes) -> tuple[Prompt, ...]:
    """The requests to look at the priority again. The last is the one to show: the gravest of those unanswered."""
    prompts = []
    for place, entry in enumerate(entries):
        flag = entry.fact
        if not isinstance(flag, Flagged) or flag.of_address:
            continue
        met = _answered_at(entry, flag, entries[place + 1 :], causes)
        if not (met or call.open) and _is_settled_by_the_end(flag, entries):
            met = max(entry.at, call.phases[-1].at)
        prompts.append(Prompt(entry.at, flag.why, flag.suggests, met))
    return tuple(sorted(prompts, key=_most_pressing_last))


def _is_settled_by_the_end(flag: Flagged, entries: list[Entry]) -> bool:
    """A doubt of a closing page goes once a person or a page has closed the call. A feed knows nothing of it."""
    if not flag.why.startswith(SEEMS_CLOSED):
        return flag.raised or flag.is_of_work_in_hand
    paged = {entry.action_id for entry in entries if isinstance(entry.fact, Paged)}
    closings = (entry for entry in entries if isinstance(entry.fact, Closed) and not entry.fact.gone)
    return any(not entry.via or entry.action_id in paged for entry in closings)


def _most_pressing_last(prompt: Prompt) -> tuple[bool, int]:
    order = prompt.suggests.order if prompt.suggests else len(Priority)
    return not prompt.met, -order


def _answered_at(entry: Entry, flag: Flagged, later_entries: list[Entry], causes: Causes) -> datetime | None:
    """Only a decision made with the prompt in view answers it, however either is dated."""
    for later in later_entries:
        if _answers(later, flag) and causes.saw(later, entry):
            return later.at
    return None


def _answers(entry: Entry, flag: Flagged) -> bool:
    """Whether the entry is a decision that settles a request to look at the priority again."""
    fact = entry.fact
    if isinstance(fact, Ranked):
        return fact.by_person
    if isinstance(fact, Joined):
        return fact.call == flag.call
    if isinstance(fact, Staged):
        return flag.raised and fact.stage is Stage.DISPATCHED
    if isinstance(fact, Covered):
        return flag.raised
    if isinstance(fact, Closed) and fact.gone:
        return False
    return isinstance(fact, Closed | Canceled) and not entry.via
