"""What a command is given, and what it gives back."""

from dataclasses import dataclass, replace
from datetime import datetime
from enum import StrEnum
from itertools import count
from sys import maxsize

from msgspec import Struct

from stormdesk.model.calls.call import Call
from stormdesk.model.entry import TYPED, Draft, Entry
from stormdesk.model.errors import Refusal
from stormdesk.model.facts import Fact
from stormdesk.model.operation import Operation
from stormdesk.model.times import clock_text, parse_time
from stormdesk.rules.board import Board
from stormdesk.rules.dispatch.call_procedure import CallProcedure

_CLOCKS_DIFFER_SECONDS = 300  # dispatch's clock may be a little ahead of the laptop's


class Tone(StrEnum):
    """How an outcome is shown."""

    DONE = "done"
    WARNING = "warning"  # the command is carried out, but its message has a warning
    TAKEN_BACK = "taken back"


class Caution(Struct, frozen=True):
    """A warning within a message."""

    words: str
    duty: str | None  # the rule that keeps it on the Due list; None when it asks nothing more of anyone


class Choice(Struct, frozen=True):
    """An answer to a question that a command asks once it is carried out."""

    label: str
    lines: tuple[str, ...] = ()  # the commands that follow from it; none leaves things as they are


@dataclass(frozen=True)
class Outcome:
    """What a command decides: the entries to write, and a message that is its preview and then its receipt."""

    message: str
    drafts: tuple[Draft, ...] = ()
    call: str = ""  # the id of a call that this made, or that is now the one to work
    cautions: tuple[Caution, ...] = ()
    choices: tuple[Choice, ...] = ()  # the window asks which, and offers the first
    operator: str = ""  # who makes the entries at this desk from now on
    takes_back: bool = False

    @property
    def tone(self) -> Tone:
        if self.takes_back:
            return Tone.TAKEN_BACK
        if self.cautions:
            return Tone.WARNING
        return Tone.DONE


class Context:
    """What one run of a command works with: the board, the time, and who is at the desk."""

    def __init__(
        self, board: Board, now: datetime, at: datetime, station: str, next_id: str, operator: str = ""
    ) -> None:
        self.board = board
        self.now = now
        self.at = at  # when the action happened: now, unless it is back-dated
        self.station = station
        self.next_id = next_id  # of the first entry that the command will write
        self.writer, _, seq = next_id.rpartition(":")
        self.next_seq = int(seq)
        self.action = self.next_seq  # the sequence number of the first entry of the whole action
        self.operator = operator
        self.file = ""  # tells this copy of the operation's file from any other
        self.is_preview = False  # nothing will be written, so slow work may be left out
        self._id_numbers = count(1)
        self._cautions: list[Caution] = []

    @property
    def op(self) -> Operation:
        return self.board.op

    @property
    def back_dated(self) -> bool:
        return self.at != self.now

    def back_dated_before(self, moment: datetime | None) -> bool:
        """Whether the action is back-dated to before this moment."""
        return self.back_dated and moment is not None and self.at < moment

    def new_id(self) -> str:
        """An id for something that the command makes, such as a call or a note."""
        return f"{self.next_id}.{next(self._id_numbers)}"

    def for_step(self, board: Board, entries_before: int) -> "Context":
        """The context for one step of a `Series`."""
        next_id = f"{self.writer}:{self.next_seq + entries_before}"
        step = Context(board, self.now, self.at, self.station, next_id, self.operator)
        step.action = self.action
        step.file = self.file
        step.is_preview = self.is_preview
        step._id_numbers = self._id_numbers
        return step

    def time(self, moment: datetime) -> str:
        """A moment as a message shows it."""
        return clock_text(moment, self.op.zone, self.now)

    def past_time(self, text: str) -> datetime:
        """The moment that a typed time means. One in the future is refused."""
        moment = parse_time(text, self.op.zone, self.now, near=self.op.ledger.last.at)
        if (moment - self.now).total_seconds() > _CLOCKS_DIFFER_SECONDS:
            raise Refusal(f"{self.time(moment)} has not happened yet: it is {self.time(self.now)} on this computer.")
        return moment

    def warn(self, words: str, *, duty: str | None) -> str:
        """Make these words of the message a warning, and hand them back. Empty words are no warning.

        A message is gone at the next keystroke, so every warning must say which duty outlives it, or that none need.
        """
        if words:
            self._cautions.append(Caution(words, duty))
        return words

    def duty_if_on(self, rule: str) -> str | None:
        """For `warn`: the rule that will keep a warning in sight, unless the agency has switched that rule off."""
        if self.op.policy.is_on(rule):
            return rule
        return None

    def warned(self, outcome: Outcome) -> Outcome:
        """The outcome with the warnings that were given while it was decided."""
        cautions = tuple(dict.fromkeys((*outcome.cautions, *self._cautions)))
        return replace(outcome, cautions=cautions)

    def outcome(self, message: str, *facts: Fact, call: str = "") -> Outcome:
        """An outcome that records these facts at the time of the action."""
        return Outcome(message, tuple(Draft(fact, self.at) for fact in facts), call)

    def procedure_of(self, call: Call) -> CallProcedure:
        """The procedure of the call or, if it is a repeat, of the call that it is joined to."""
        return CallProcedure(self.op.head(call), self.op)

    def after(self, call: Call, *facts: Fact) -> Call:
        """The call as it would stand with these facts added."""
        return self.trial(call.id, *facts) or call

    def trial(self, call_id: str, *facts: Fact) -> Call | None:
        """Like `after`, for a call that may not exist yet."""
        added = [self._trial_entry(fact, seq) for seq, fact in enumerate(facts)]
        return self.op.folded(call_id, self.op.entries_of(call_id) + added)

    def _trial_entry(self, fact: Fact, seq: int) -> Entry:
        """An entry that is never written. The largest logical clock puts it after every real one."""
        return Entry(
            writer="",
            seq=seq,
            action=0,
            clock=maxsize,
            at=self.at,
            recorded=self.now,
            station="",
            operator="",
            via=TYPED,
            fact=fact,
        )
