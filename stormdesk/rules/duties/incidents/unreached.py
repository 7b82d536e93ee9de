"""Duties toward the trapped and the missing, who are on no plan and could be forgotten."""

from collections.abc import Iterator
from itertools import pairwise

from stormdesk.model.entry import Entry, story_order
from stormdesk.model.facts import Fact
from stormdesk.model.incidents.facts import Announced, Detailed, IncidentOpened, News
from stormdesk.model.operation import Operation
from stormdesk.model.people.facts import MISSING, TRAPPED, PeopleCounted
from stormdesk.model.people.unreached import Unreached
from stormdesk.model.policy.policy import DutyPolicy
from stormdesk.rules.casualty.periods import scene_periods
from stormdesk.rules.casualty.situation import Situation
from stormdesk.rules.duties import scopes
from stormdesk.rules.duties.clash import WHEN_ENTRIES_MEET
from stormdesk.rules.duties.duty import DONE, Owed, earliest, until_done
from stormdesk.rules.duties.incidents.at_scene import owed_during
from stormdesk.rules.duties.rule import Rule
from stormdesk.rules.people.reported import adds_to_a_total, reported_in
from stormdesk.rules.people.status import unreached_words

_TOTAL_COMMANDS = {TRAPPED: "trapped", MISSING: "people-missing"}


@Rule(
    "unreached",
    about=scopes.INCIDENT,
    title="People are trapped or missing at a stood-down incident",
    timed_from="the stand-down",
    wall_title="Trapped or missing",
    blanks=("patients",),
    command="freed",
    asks=True,
)
def _left_unreached(situation: Situation, policy: DutyPolicy, op: Operation) -> Iterator[Owed]:
    for period in scene_periods(situation.incident, lambda census: census.stood_down and census.unreached.anyone):
        unreached = period.last.unreached
        owed = owed_during(period, policy, is_met=period.after is not None and not period.after.unreached.anyone)
        owed.part = unreached_words(unreached)
        owed.details = {"patients": owed.part}
        _set_button(owed, unreached)
        yield owed


def _set_button(owed: Owed, unreached: Unreached) -> None:
    if unreached.trapped:
        return
    if unreached.missing:
        owed.command = "found"
        return
    owed.command = "responders"
    owed.values = {"state": TRAPPED if unreached.responders.get(TRAPPED) else MISSING}


@Rule(
    "how-many",
    about=scopes.INCIDENT,
    title="An incident's words tell of people trapped or missing",
    timed_from="the words are entered",
    wall_title="Trapped or missing to count",
    blanks=("which",),
    command="trapped",
    asks=True,
    other=DONE,
    other_label="The total is right",
)
def _told_of_but_not_counted(situation: Situation, policy: DutyPolicy, op: Operation) -> Iterator[Owed]:
    story = story_order(op.about(("incident", situation.incident.id)))
    for place, entry in enumerate(story):
        words = _own_words(entry.fact)
        if not words:
            continue
        for state, number in reported_in(words).items():
            total = _total_before(entry, state, situation)
            is_one_of_the_counted = number is None and total > 0 and not _may_be_others(entry, words)
            if number == total or is_one_of_the_counted:
                continue
            owed = until_done(op.posture.marks, "how-many", f"{entry.id}/{state}", entry.at, policy, which=state)
            totals = (later.at for later in story[place:] if _is_a_total(later.fact, state))
            owed.met = earliest(owed.met, next(totals, None))
            owed.command = _TOTAL_COMMANDS[state]
            if number:
                owed.values = {"number": str(number)}
            yield owed


def _may_be_others(entry: Entry, words: str) -> bool:
    """The first report's words come before any total."""
    return isinstance(entry.fact, IncidentOpened) or adds_to_a_total(words)


def _own_words(fact: Fact) -> str:
    match fact:
        case IncidentOpened():
            return f"{fact.nature}; {fact.place}; {fact.judge}"
        case Detailed():
            return fact.value
        case Announced() if fact.news is not News.RESUMED and not fact.about:
            return fact.text
    return ""


def _total_before(entry: Entry, state: str, situation: Situation) -> int:
    earlier = [census for census in situation.incident.census if census.at <= entry.at]
    return earlier[-1].unreached.now(state) if earlier else 0


def _is_a_total(fact: Fact, state: str) -> bool:
    return isinstance(fact, PeopleCounted) and fact.state == state


@Rule(
    "triage-freed",
    about=scopes.INCIDENT,
    title="Count those who were freed before they were triaged",
    timed_from="they are freed",
    wall_title="Freed, to count",
    blanks=("number",),
    command="count",
    asks=True,
    other=DONE,
    other_label="The count is right",
)
def _freed_and_not_counted(situation: Situation, policy: DutyPolicy, op: Operation) -> Iterator[Owed]:
    """They have left the trapped, and are on no plan until the count has them."""
    counts = situation.incident.census
    for place, (before, census) in enumerate(pairwise(counts)):
        number = census.unreached.freed_untriaged - before.unreached.freed_untriaged
        if number <= 0:
            continue
        owed = until_done(op.posture.marks, "triage-freed", census.entry, census.at, policy, number=str(number))
        recounts = (later.at for later in counts[place + 1 :] if later.counted >= before.counted + number)
        owed.met = earliest(owed.met, next(recounts, None))
        yield owed


@Rule(
    "clash-people",
    about=scopes.INCIDENT,
    title="Two laptops gave different totals of the trapped or the missing",
    timed_from=WHEN_ENTRIES_MEET,
    measure="switch",
    blanks=("which", "number", "here", "there"),
    command="trapped",
    asks=True,
)
def _two_totals(situation: Situation, policy: DutyPolicy, op: Operation) -> Iterator[Owed]:
    """The later total stands. If it is the lower, somebody may have dropped off the record."""
    causes = op.ledger.causes
    if not causes.forked:
        return
    story = story_order(op.about(("incident", situation.incident.id)))
    for state, command in _TOTAL_COMMANDS.items():
        totals = list(_whole_totals(story, state))
        if not totals:
            continue
        last, standing = totals[-1]
        latest_by_writer = {entry.writer: (entry, number) for entry, number in totals}
        for entry, number in latest_by_writer.values():
            if number > standing and causes.apart(entry, last):
                details = {"which": state, "number": str(number), "here": entry.station, "there": last.station}
                yield Owed(last.at, last.at, details=details, part=f"{entry.id} {last.id}", command=command)


def _whole_totals(story: list[Entry], state: str) -> Iterator[tuple[Entry, int]]:
    for entry in story:
        fact = entry.fact
        if isinstance(fact, PeopleCounted) and fact.state == state and fact.category is None:
            yield entry, fact.number
