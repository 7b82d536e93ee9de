"""The duty to fix a wrong clock: two that disagree, one that has jumped, or entries dated in the future."""

from collections.abc import Iterator
from datetime import datetime, timedelta

from stormdesk.model.causes import LEAP, SKEW
from stormdesk.model.entry import Entry, logical_order
from stormdesk.model.facts import Subject
from stormdesk.model.journal_facts import LineFact
from stormdesk.model.operation import Operation
from stormdesk.model.policy.policy import Case, DutyPolicy
from stormdesk.model.times import span_text, span_words
from stormdesk.rules.duties import scopes
from stormdesk.rules.duties.clash import WHEN_ENTRIES_MEET, clash
from stormdesk.rules.duties.duty import DONE, Owed, done_at
from stormdesk.rules.duties.rule import Rule

CLOCKS = ("clashes", "clocks")  # the subject of the duties that the entries alone show
HOUR = "hour"  # the sort of subject of those that also depend on this computer's clock
_RULE = "clock"
_MINUTE = timedelta(minutes=1)
_YEAR = timedelta(days=365)
_JUMPED = Case(words="The clock at $here jumped $gap")  # for a stored policy that has no words for this case

_Stations = frozenset[str]


def out_of_step(op: Operation, now: datetime) -> list[Subject]:
    """The present hour as a subject, while this computer's clock is behind the entries or far ahead of them."""
    latest = max((entry.recorded for entry in _newest_of_each_writer(op)), default=now)
    if op.until is None and (latest - now > SKEW or now - latest > _YEAR):
        return [(HOUR, now.replace(minute=0, second=0, microsecond=0).isoformat())]
    return []


def _newest_of_each_writer(op: Operation) -> list[Entry]:
    return [op.ledger.corrected(entry) for entry in op.ledger.causes.newest.values()]


@Rule(
    _RULE,
    about=scopes.CLOCKS,
    title="Two laptops' clocks disagree",
    timed_from=WHEN_ENTRIES_MEET,
    measure="switch",
    blanks=("here", "there", "gap"),
    cases=("future", "jumped", "stale"),
    command="clock",
    label="Fix it",
    asks=True,
    other=DONE,
    other_label="Leave it",
    current_policy_only=True,
)
def _wrong_clock(hour: datetime | None, policy: DutyPolicy, op: Operation) -> Iterator[Owed]:
    shown_by_entries = [*_disagreements(op).items(), *_jumps(policy, op)]
    if hour is None:
        yield from (owed for _, owed in shown_by_entries)
        return

    # A station that already has a duty about its clock does not get a second one.
    in_question: set[str] = set()
    for stations, owed in shown_by_entries:
        if not owed.met:
            in_question |= stations
    newest = _newest_of_each_writer(op)
    for entry in newest:
        if entry.recorded - hour > SKEW and entry.station not in in_question:
            yield _dated_in_the_future(entry, hour, policy, op)
    if newest and not in_question:
        last = max(newest, key=lambda entry: (entry.recorded, entry.id))
        yield from _year_after_last_entry(last, policy, op)


def _disagreements(op: Operation) -> dict[_Stations, Owed]:
    """The latest for each pair of stations. Two clocks differ when an entry is dated before one that it had seen."""
    latest = {}
    for pair in sorted(op.ledger.causes.skews.values(), key=lambda pair: logical_order(pair[1])):
        ahead, behind = map(op.ledger.corrected, pair)
        gap = ahead.recorded - behind.recorded
        if gap > SKEW:
            token = f"{ahead.writer} {behind.writer}"
            owed = clash(ahead, behind, op.posture.marks, _RULE, gap=span_text(gap))
            owed.met = done_at(op.posture.marks, _RULE, token)
            owed.part = token
            owed.covers = (token,)
            owed.values = {"minutes": f"-{gap // _MINUTE}", "entry": ahead.id}
            latest[frozenset((ahead.station, behind.station))] = owed
    return latest


def _jumps(policy: DutyPolicy, op: Operation) -> Iterator[tuple[_Stations, Owed]]:
    """A long gap is a jump only in the middle of the work: a file may be set up, or reviewed, months from the storm."""
    for pair in sorted(op.ledger.causes.jumps, key=lambda pair: (logical_order(pair[1]), logical_order(pair[0]))):
        before, after = map(op.ledger.corrected, pair)
        gap = after.recorded - before.recorded
        was_working = before.writer == after.writer or (_is_work(before) and gap > _YEAR)
        if gap < -SKEW:
            direction = "back"
        elif gap > LEAP and was_working and _is_work(after):
            direction = "forward"
        else:
            continue
        owed = clash(before, after, op.posture.marks, _RULE, gap=f"{direction} {span_words(abs(gap))}")
        owed.case = policy.cases.get("jumped", _JUMPED)
        owed.values = {"minutes": str(-gap // _MINUTE), "entry": after.id}
        yield frozenset([after.station]), owed


def _is_work(entry: Entry) -> bool:
    if isinstance(entry.fact, LineFact):
        return True
    return any(sort in ("call", "incident", "mayday", "storm") for sort, _ in entry.fact.subjects())


def _dated_in_the_future(entry: Entry, hour: datetime, policy: DutyPolicy, op: Operation) -> Owed:
    """This is owed for as long as this computer's clock is well behind the entry."""
    return Owed(
        hour,
        hour,
        met=done_at(op.posture.marks, _RULE, entry.writer),
        expires=entry.recorded - SKEW,
        details={"here": entry.station},
        case=policy.cases.get("future"),
        part=entry.writer,
        values={"entry": entry.id},
        covers=(entry.writer,),
    )


def _year_after_last_entry(last: Entry, policy: DutyPolicy, op: Operation) -> Iterator[Owed]:
    """If calls were open, a clock that has leaped forward shows before anything is typed by it."""
    if not _is_work(last) or "stale" not in policy.cases:
        return
    if any(call.open for call in reversed(op.calls.values())):
        due = last.recorded + _YEAR
        token = f"after {last.id}"
        met = done_at(op.posture.marks, _RULE, token)
        yield Owed(due, due, met=met, case=policy.cases["stale"], part=token, command=DONE, covers=(token,))
