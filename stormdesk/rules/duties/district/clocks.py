"""A wrong clock: two that disagree, one that has jumped, or entries that are dated in the future."""

from collections.abc import Iterator
from datetime import datetime, timedelta

from stormdesk.model.causes import LEAP, SKEW
from stormdesk.model.entry import Entry, logical_order
from stormdesk.model.facts import Subject
from stormdesk.model.operation import Operation
from stormdesk.model.policy.policy import Case, DutyPolicy
from stormdesk.model.times import span_text, span_words
from stormdesk.rules.duties.district.clashes import clash
from stormdesk.rules.duties.duty import DONE, Owed, Rule, done_at

CLOCKS = ("clashes", "clocks")
HOUR = "hour"  # a sort of subject
_RULE = "clock"
_MINUTE = timedelta(minutes=1)
_YEAR = timedelta(days=365)
# For a policy that was stored before these cases had words of their own.
_JUMPED = Case(words="The clock at $here jumped $gap")


def out_of_step(op: Operation, now: datetime) -> list[Subject]:
    """While this computer's clock is behind the entries, or far ahead of them, the hour is a subject."""
    latest = max((entry.recorded for entry in _newest(op)), default=now)
    if op.until is None and (latest - now > SKEW or now - latest > _YEAR):
        return [(HOUR, now.replace(minute=0, second=0, microsecond=0).isoformat())]
    return []


def _newest(op: Operation) -> list[Entry]:
    return [op.ledger.corrected(each) for each in op.ledger.causes.newest.values()]


def _clocks(hour: datetime | None, policy: DutyPolicy, op: Operation) -> Iterator[Owed]:
    found = [*_skews(op), *_jumps(policy, op)]
    told = {station for stations, owed in found if not owed.met for station in stations}
    if hour is None:
        yield from (owed for _, owed in found)
        return
    newest = _newest(op)
    ahead = (entry for entry in newest if entry.recorded - hour > SKEW and entry.station not in told)
    yield from (_in_the_future(entry, hour, policy, op) for entry in ahead)
    if newest and not told:
        yield from _long_after(max(newest, key=lambda each: (each.recorded, each.id)), policy, op)


def _skews(op: Operation) -> Iterator[tuple[frozenset[str], Owed]]:
    """Two clocks differ when an entry is dated before one that it had seen."""
    ledger, latest = op.ledger, dict[frozenset[str], Owed]()
    for pair in sorted(ledger.causes.skews.values(), key=lambda pair: logical_order(pair[1])):
        ahead, behind = map(ledger.corrected, pair)
        gap = ahead.recorded - behind.recorded
        if gap > SKEW:
            token = f"{ahead.writer} {behind.writer}"
            owed = clash(ahead, behind, op, op.posture.marks, _RULE, gap=span_text(gap))
            latest[frozenset((ahead.station, behind.station))] = owed._replace(
                met=done_at(op.posture.marks, _RULE, token),
                part=token,
                covers=(token,),
                values={"minutes": f"-{gap // _MINUTE}", "entry": ahead.id},
            )
    return iter(latest.items())


def _jumps(policy: DutyPolicy, op: Operation) -> Iterator[tuple[frozenset[str], Owed]]:
    """A long gap is a jump only in the middle of the work: a file may be set up, or reviewed, months apart from it."""
    for pair in sorted(op.ledger.causes.jumps, key=lambda pair: (logical_order(pair[1]), logical_order(pair[0]))):
        before, after = map(op.ledger.corrected, pair)
        gap = after.recorded - before.recorded
        mid_work = _is_work(after) and (before.writer == after.writer or (_is_work(before) and gap > _YEAR))
        if gap < -SKEW or (gap > LEAP and mid_work):
            way = f"{'back' if gap < SKEW else 'forward'} {span_words(abs(gap))}"
            owed = clash(before, after, op, op.posture.marks, _RULE, gap=way)
            values = {"minutes": str(-gap // _MINUTE), "entry": after.id}
            yield frozenset([after.station]), owed._replace(case=policy.cases.get("jumped", _JUMPED), values=values)


def _is_work(entry: Entry) -> bool:
    sorts = {sort for sort, _ in entry.fact.subjects()}
    return not sorts.isdisjoint(("call", "incident", "mayday", "storm"))


def _in_the_future(entry: Entry, hour: datetime, policy: DutyPolicy, op: Operation) -> Owed:
    """It is owed for as long as this computer's clock is well behind the entry."""
    return Owed(
        hour,
        hour,
        done_at(op.posture.marks, _RULE, entry.writer),
        (("here", entry.station),),
        part=entry.writer,
        case=policy.cases.get("future"),
        covers=(entry.writer,),
        values={"entry": entry.id},
        expires=entry.recorded - SKEW,
    )


def _long_after(last: Entry, policy: DutyPolicy, op: Operation) -> Iterator[Owed]:
    """A clock that leaps forward shows before anything is typed by it, if calls were open."""
    if _is_work(last) and "stale" in policy.cases:
        due = last.recorded + _YEAR
        token = f"after {last.id}"
        met = done_at(op.posture.marks, _RULE, token)
        if any(call.open for call in reversed(op.calls.values())):
            yield Owed(due, due, met, part=token, case=policy.cases["stale"], covers=(token,), command=DONE)


RULES = (
    Rule(
        _RULE,
        _clocks,
        "clock",
        ("here", "there", "gap"),
        asks=True,
        label="Mend it",
        other=DONE,
        other_label="Leave it",
        cases=("future", "jumped", "stale"),
        present=True,
    ),
)
