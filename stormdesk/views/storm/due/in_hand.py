"""Which line of the Due list is in hand: the one whose script is shown, and that the button and the key deal with."""

from collections.abc import Iterable, Sequence
from datetime import timedelta

from stormdesk.rules.board import Board
from stormdesk.rules.duties.duty import DONE, Duty
from stormdesk.rules.duties.lines import DueLine
from stormdesk.rules.duties.registry import RULES
from stormdesk.views.clocks import BoardAt
from stormdesk.views.storm.due.actions import duties_to_meet, has_no_free_unit

_AHEAD = timedelta(minutes=5)  # a duty is listed this long before it is due
_MOST_ALIKE = 3  # more duties of one kind than this share a line


class InHand:
    """The lines of the Due list, and the one in hand.

    That is the line that a person picked, or that their own action has just raised, or else the most urgent script.
    While a Mayday has the air, no script is put forward.
    """

    def __init__(self) -> None:
        self.lines: dict[str, DueLine] = {}
        self.due_now: list[DueLine] = []
        self.key = ""  # of the line in hand
        self.duties: Sequence[Duty] = ()  # those of that line that its script and its button are for
        self._duties_key = ""  # the line that `duties` came from
        self._held = ""  # a line that stays in hand, whatever is more urgent
        self._held_by_person = False
        self._maydays = 0

    @property
    def line(self) -> DueLine | None:
        return self.lines.get(self.key)

    @property
    def was_picked(self) -> bool:
        """Whether a person chose the line in hand."""
        return self._held_by_person and bool(self._held)

    def pick(self, key: str) -> None:
        self.key = key
        self._held = key
        self._held_by_person = True
        self._duties_key = ""

    def update(self, at: BoardAt, *, acting: bool = False, pointed_at: bool = False, keep_apart: str = "") -> None:
        """Take in a change to the board, or the passing of time.

        `acting` says that the change is the person's own. While the list is `pointed_at`, the line in hand does not
        give way to a more urgent one. `keep_apart` is the key of a duty that must keep a line of its own.
        """
        before = self.lines
        self.lines = {line.key: line for line in at.board.due.lines(at.now, _AHEAD, _MOST_ALIKE, keep_apart)}
        self.due_now = [line for line in self.lines.values() if line.first.due <= at.now]
        maydays = len(at.op.maydays_in_force())
        if maydays > self._maydays or (maydays and not self._held_by_person):
            self._held = ""
        self._maydays = maydays
        if acting and not maydays:
            self._hold_first_ready((line for line in self.due_now if line.key not in before), at.board)

        # The person's action may have left no unit for the line in hand, which is then of no more use to them.
        spent = acting and self.line is not None and has_no_free_unit(self.line, at.board)
        if self._held not in self.lines or (spent and self._held == self.key):
            self._held = ""

        if self._held or maydays:
            self.key = self._held
        elif spent or not pointed_at or self.line is None:
            self.key = _most_urgent_script(self.due_now, at.board)

    def gather_duties(self, board: Board) -> None:
        """Bring `duties` up to date. A call that comes in while a list is being read out does not join that list."""
        if self.line is None:
            self.duties = ()
            return
        duties = duties_to_meet(self.line, board)
        if self._duties_key == self.key:
            being_read = {duty.key for duty in self.duties}
            duties = [duty for duty in duties if duty.key in being_read] or duties
        self.duties = list(duties)
        self._duties_key = self.key

    def arranged(self, before: Sequence[str], rows_in_sight: int) -> list[str]:
        """The lines' keys in the order to show them, given the order shown `before`.

        A line in hand that would be out of sight takes the last row in sight, so that nothing more urgent is
        scrolled away. One that a person scrolled down to pick stays where it is.
        """
        keys = list(self.lines)
        last_row = rows_in_sight - 1
        scrolled_to = self.was_picked and self.key not in before[:rows_in_sight]
        if self.key in keys[last_row:] and not scrolled_to:
            keys.remove(self.key)
            keys.insert(last_row, self.key)
        return keys

    def _hold_first_ready(self, lines: Iterable[DueLine], board: Board) -> None:
        for line in lines:
            if _is_ready(line, board):
                self._held = line.key
                self._held_by_person = False
                return


def _most_urgent_script(lines: list[DueLine], board: Board) -> str:
    """The key of the first script that can be acted on, or else of the first at all. Empty if there is none."""
    for line in lines:
        if _is_ready(line, board):
            return line.key
    return next((line.key for line in lines if _is_script(line)), "")


def _is_ready(line: DueLine, board: Board) -> bool:
    return _is_script(line) and not has_no_free_unit(line, board)


def _is_script(line: DueLine) -> bool:
    """Whether the line is one to put in hand unasked. A Mayday's words are in its own band."""
    duty = line.first
    rule = RULES[duty.kind]
    if duty.kind == "mayday" or rule.minor:
        return False
    if duty.command in (DONE, "dispatch"):
        return True
    return duty.cannot_snooze and bool(rule.other or rule.label)
