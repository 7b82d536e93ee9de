"""Several commands decided as one action, each on the board as those before it would leave it."""

from collections.abc import Callable
from dataclasses import replace
from typing import TYPE_CHECKING

from stormdesk.commands.context import Caution, Choice, Context, Outcome
from stormdesk.model.calls.facts import Stage, Staged
from stormdesk.model.entry import TYPED, Draft, Entry
from stormdesk.model.errors import Overridable, Refusal
from stormdesk.model.journal_facts import ClockShifted, Undone
from stormdesk.model.phrases import BETWEEN_PARTS, BETWEEN_STEPS, joined
from stormdesk.rules.board import Board

if TYPE_CHECKING:
    from stormdesk.rules.supposing import SupposedBoard

_DUTIES_OF_A_WAIT = ("high-waiting", "untriaged")


class Series:
    """The steps of one action. Nothing is written, and the real board is not touched.

    Its entries must be the first of the action, so that each has the id that the later steps knew it by.
    """

    def __init__(self, ctx: Context, via: str = TYPED) -> None:
        self._ctx = ctx
        self._via = via
        self.outcomes: list[Outcome] = []  # of each step so far
        self._drafts: list[Draft] = []
        self._supposed: SupposedBoard | None = None
        self._folded = 0  # how many of the drafts are on the supposed board

    @property
    def board(self) -> Board:
        """The board as the steps so far would leave it. The last step's entries are folded only if this is asked."""
        if self._folded < len(self._drafts):
            from stormdesk.rules.supposing import SupposedBoard  # a single command never needs it

            board = self._supposed = self._supposed or SupposedBoard(self._ctx.board)
            board.add(self._unfolded_entries(board.op.ledger.highest_clock))
            self._folded = len(self._drafts)
        return self._supposed or self._ctx.board

    def step(self, decide: Callable[[Context], Outcome], name: str = "") -> Outcome:
        """Decide one more step. If it is refused, the refusal begins with `name`, and the series is as it was.

        `decide` must look up its calls and units in the context that it is given, since earlier steps may change them.
        """
        ctx = self._ctx.for_step(self.board, entries_before=len(self._drafts))
        try:
            outcome = ctx.warned(decide(ctx))
        except Refusal as refusal:
            if not name:
                raise
            raise _named(refusal, name) from refusal
        if self.outcomes and any(map(_corrects_the_journal, (outcome, self.outcomes[0]))):
            raise Refusal("An undo, a redo or a clock correction needs a line of its own.")
        self.outcomes.append(outcome)
        self._drafts += outcome.drafts
        return outcome

    def outcome(self, message: str = "") -> Outcome:
        """All the steps as one. A `message` stands in for theirs, and is followed by each warning that it lacks."""
        outcomes = [*map(self._as_it_now_stands, self.outcomes[:-1]), *self.outcomes[-1:]]
        cautions = tuple(dict.fromkeys(caution for outcome in outcomes for caution in outcome.cautions))
        if message:
            message = joined(message, *(caution.words for caution in cautions if caution.words not in message))
        else:
            message = BETWEEN_STEPS.join(outcome.message for outcome in outcomes)
        return Outcome(
            message,
            tuple(self._drafts),
            call=next((outcome.call for outcome in reversed(outcomes) if outcome.call), ""),
            cautions=cautions,
            choices=_choices(outcomes),
            operator=next((outcome.operator for outcome in reversed(outcomes) if outcome.operator), ""),
            takes_back=any(outcome.takes_back for outcome in outcomes),
        )

    def _as_it_now_stands(self, outcome: Outcome) -> Outcome:
        """A step without the warnings that a later step has made untrue."""
        return self._without_an_ended_queue(self._without_an_ended_wait(outcome))

    def _without_an_ended_wait(self, outcome: Outcome) -> Outcome:
        """A clearing may warn that its call is back on the stack, and a later step may send the call a unit."""
        warnings = [caution for caution in outcome.cautions if caution.duty in _DUTIES_OF_A_WAIT]
        facts = (draft.fact for draft in outcome.drafts if warnings)
        left = [fact.call for fact in facts if isinstance(fact, Staged) and fact.stage is Stage.CLEARED]
        if len(left) != 1:
            return outcome
        call = self.board.op.call(left[0])
        if call is None or self.board.op.head(call).waiting:
            return outcome
        return _without(outcome, warnings)

    def _without_an_ended_queue(self, outcome: Outcome) -> Outcome:
        """A step may warn and ask about a queued call, which a later step may begin."""
        facts = (draft.fact for draft in outcome.drafts if outcome.choices)
        queued = [fact for fact in facts if isinstance(fact, Staged) and fact.stage is Stage.QUEUED]
        if len(queued) != 1 or _still_waits(self.board, queued[0]):
            return outcome
        advice = tuple(line for choice in outcome.choices for line in choice.lines)
        stale = [caution for caution in outcome.cautions if caution.words.endswith(advice)]
        return replace(_without(outcome, stale), choices=())

    def _unfolded_entries(self, clock: int) -> list[Entry]:
        """The entries that the journal would make of the drafts that are not yet on the supposed board."""
        ctx = self._ctx
        entries = []
        for place in range(self._folded, len(self._drafts)):
            fact, at = self._drafts[place]
            clock += 1
            entry = Entry(
                ctx.writer,
                ctx.next_seq + place,
                ctx.action,
                clock,
                at,
                ctx.now,
                ctx.station,
                ctx.operator,
                self._via,
                fact,
            )
            entries.append(entry)
        return entries


def _without(outcome: Outcome, stale: list[Caution]) -> Outcome:
    message = outcome.message
    for caution in stale:
        message = message.replace(BETWEEN_PARTS + caution.words, "")
    cautions = tuple(caution for caution in outcome.cautions if caution not in stale)
    return replace(outcome, message=message, cautions=cautions)


def _still_waits(board: Board, queued: Staged) -> bool:
    unit = board.op.unit_named(queued.unit)
    return unit is not None and unit.current is not None and any(stop.call == queued.call for stop in unit.queue)


def _choices(outcomes: list[Outcome]) -> tuple[Choice, ...]:
    """The first question that a step asks. An answer that begins with an undo would take back the other steps."""
    for outcome in outcomes:
        undoes = any("undo" in choice.lines for choice in outcome.choices)
        if outcome.choices and (len(outcomes) == 1 or not undoes):
            return outcome.choices
    return ()


def _corrects_the_journal(outcome: Outcome) -> bool:
    return any(isinstance(draft.fact, Undone | ClockShifted) for draft in outcome.drafts)


def _named(refusal: Refusal, name: str) -> Refusal:
    if isinstance(refusal, Overridable):
        return Overridable(f"{name}: {refusal.objection}")
    return Refusal(f"{name}: {refusal}")
