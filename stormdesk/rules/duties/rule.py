"""`Rule`, the one declaration of a kind of duty. Its words and numbers are in resources/procedures/."""

from collections.abc import Callable, Iterator
from typing import Generic, Literal, TypeVar

from msgspec import Struct
from msgspec.structs import replace

from stormdesk.model.calls.call import Phase
from stormdesk.model.marks.facts import MarkKind
from stormdesk.model.operation import Operation
from stormdesk.model.policy.policy import DutyPolicy
from stormdesk.rules.duties.duty import DONE, Owed, Urgency

About = TypeVar("About")
Find = Callable[[About, DutyPolicy, Operation], Iterator[Owed]]


class Scope(Struct, Generic[About], frozen=True, eq=False):
    """What a group of rules is about. `About` is the first argument of their functions. `scopes` has them all."""

    blanks: tuple[str, ...] = ()  # what the words of every rule in the scope may use


def _no_function(about: object, policy: DutyPolicy, op: Operation) -> Iterator[Owed]:
    raise TypeError("A Rule must decorate the function that finds its duties.")


class Rule(Struct, Generic[About], frozen=True):
    """A kind of duty. It decorates the function that yields an `Owed` for each one, met or not.

    Only the first four fields are required.
    """

    name: str  # its key in a policy
    about: Scope[About]
    title: str  # in the Timers tab and the log
    timed_from: str  # completes "15 minutes after ..." in the Timers tab

    # Its words.
    blanks: tuple[str, ...] = ()  # what its words may use beyond its scope's; `Owed.details` fills them
    cases: tuple[str, ...] = ()  # the cases that a policy may give other words
    wall_title: str = ""  # on the wall display, where its name is not plain enough

    # What meets it.
    command: str = DONE  # what its button runs
    label: str = ""  # for that button, in place of the command's own
    asks: bool = False  # the button always opens the command's form
    subject_argument: str = ""  # the command's argument that the duty's subject fills
    other: str = ""  # the command for a second button, such as "no answer"
    other_label: str = ""

    # When it applies.
    needs_marks: tuple[MarkKind, ...] = ()  # it is not tried on a subject with no mark of these kinds
    outlasts: bool = False  # it is still owed when its call has ended
    current_policy_only: bool = False  # it says how things stand now, so earlier policies do not matter

    # Its place in the Due list.
    urgency: Urgency = Urgency.OTHER
    shown: str = ""  # the name that it is listed under, where several rules share one
    newest_first: bool = False  # it yields many, newest first, so the Due list stops at the first that is over
    one_at_a_time: bool = False  # the Due list has only the first that is unmet
    shows_first: bool = False  # its duties are worked in turn, and the next one keeps a line of its own
    in_stack_order: bool = False  # `Owed.turn` is when its call was first reported, in seconds, and orders the list
    counts_down: bool = False  # it is worth showing from the moment it is raised
    minor: bool = False  # its line says it all, so it follows other scripts and is never selected unasked

    # What an agency can set. "switch" is only on or off, and "always" is nothing at all.
    measure: Literal["minutes", "tries", "switch", "always"] = "minutes"
    titles_by_priority: dict[str, str] = {}  # for a rule that has a timer for each of these priorities
    repeats: bool = False  # it comes due again and again, so it needs at least a minute
    types_are_call_types: bool = False  # the policy's `types` names call types, not unit types

    # How the after-action review and the reports treat it.
    is_timer: bool = False  # it asks for nothing until its time runs out
    keeps_past: bool = True  # false if a met duty leaves no trace, so that its tally can have only failures
    often_unlogged: bool = False  # within its grace, it may well have been done and not yet typed
    counted_separately: bool = False  # the review leaves out what this rule finds, and counts the same work another way
    answers_wait: Callable[[Phase], bool] | None = None  # for a waiting call: whether a phase truly met the duty
    waits_for_unit: bool = False  # it is raised because a call has no unit
    is_notification: bool = False  # it belongs in the table of who was told, and when
    in_call_history: bool = False  # doing it earns a line in a call's printed history

    find: Find[About] = _no_function

    def __call__(self, find: Find[About]) -> "Rule[About]":
        for kind in self.needs_marks:
            if not isinstance(kind, MarkKind):  # a misspelled one would keep the rule from ever being tried
                raise TypeError(f'The rule {self.name} needs the mark "{kind}". Name it as a member of MarkKind.')
        return replace(self, find=find)
