"""What the clash rules share.

Two entries clash when they disagree and neither station had seen the other's. Both stand until a person settles it.
"""

from stormdesk.model.entry import Entry
from stormdesk.model.log_context import LogContext
from stormdesk.model.marks.marks import Marks
from stormdesk.model.operation import Operation
from stormdesk.rules.duties.duty import DONE, Owed, Urgency, done_at
from stormdesk.rules.duties.rule import About, Rule, Scope

WHEN_ENTRIES_MEET = "two laptops' entries meet"  # what every clash is timed from


def clash_rule(
    name: str,
    *,
    about: Scope[About],
    title: str,
    blanks: tuple[str, ...],
    command: str,
    label: str,
    accept_label: str = "",
    outlasts: bool = False,
    cases: tuple[str, ...] = (),
    urgency: Urgency = Urgency.OTHER,
) -> Rule[About]:
    """A `Rule` that is listed under "clash". With `accept_label`, a second button leaves things as they are."""
    return Rule(
        name,
        about=about,
        title=title,
        timed_from=WHEN_ENTRIES_MEET,
        measure="switch",
        blanks=("here", "there", *blanks),
        cases=cases,
        command=command,
        label=label,
        asks=command != DONE,
        other=DONE if accept_label else "",
        other_label=accept_label,
        outlasts=outlasts,
        urgency=urgency,
        shown="clash",
    )


def clash(one: Entry, other: Entry, marks: Marks, rule: str, /, **details: str) -> Owed:
    """The duty to settle two entries. It is due from the earlier one, so that a fast clock cannot put it off."""
    token = " ".join(sorted((one.id, other.id)))
    since = min(one.recorded, other.recorded)
    details |= {"here": one.station, "there": other.station}
    met = done_at(marks, rule, token)
    return Owed(since, since, met=met, details=details, part=token, covers=(token,), done_under=rule)


def quoting(entry: Entry, op: Operation) -> LogContext:
    """The context in which a clash quotes the log.

    The log takes its timers' titles from the rules, so a rule cannot use it. Here a timer would go by its name.
    """
    return LogContext(entry, op, timer_title=str)
