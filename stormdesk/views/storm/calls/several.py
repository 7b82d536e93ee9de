"""What is said of several selected calls, and what can be done with them together."""

from collections import Counter

from stormdesk.model.calls.call import Call
from stormdesk.model.calls.priority import Priority
from stormdesk.model.phrases import brief, counted, joined, some
from stormdesk.model.units.unit import Unit
from stormdesk.rules.board import Board
from stormdesk.rules.dispatch.stack import URGENT, stack_key
from stormdesk.rules.dispatch.sweeps import reason_for_care
from stormdesk.views.actions import SEPARATOR, Action, Jump, MenuBranch, MenuItem
from stormdesk.views.details import SECTION_GAP, Block, Span, bold, dim, heading, paragraph
from stormdesk.views.next_action import Verb, next_action
from stormdesk.views.rows import PRIORITY_TONES
from stormdesk.views.storm.calls.menus import unit_label
from stormdesk.views.storm.calls.words import status_word

LEAVE_OUT = "leave-out"  # the kind of the link that takes a call out of the selection
_ASSIGN = "batch-calls"
_HOLD = "hold-calls"
_CLOSE = "close-calls"
_MOST_LISTED = 40
_MOST_UNITS = 20
_HOW_TO_TICK = "Tap each call that you want, or a heading for its whole group."


class SeveralCalls:
    """Selected calls, sorted by what may be done with them.

    Hold and Close leave out any call that is grave or being worked. Taking those in is an offer of its own.
    """

    def __init__(self, calls: list[Call], board: Board) -> None:
        self._board = board
        self.open = sorted((call for call in calls if call.open), key=stack_key)
        self.ended = [call for call in calls if not call.open]
        self.grave = [call for call in self.open if reason_for_care(call)]
        self.ordinary = [call for call in self.open if not reason_for_care(call)]
        self.waiting = [call for call in self.open if call.waiting]

    @property
    def title(self) -> str:
        return f"{counted(len(self.open) + len(self.ended), 'call')} selected"

    # What can be done

    def hold(self) -> Action:
        return _offer(f"Hold {len(self.ordinary):,}…", _HOLD, self.ordinary)

    def close(self) -> Action:
        return _offer(f"Close {len(self.ordinary):,}…", _CLOSE, self.ordinary)

    def assign(self) -> Action:
        return _offer("Another unit, or an earlier time…", _ASSIGN, self.waiting, unit="")

    def best_units(self, most: int) -> list[Action]:
        """To give the calls to each of the units that best suit the first of them."""
        return [self._giving(unit, f"To {unit.name}") for unit in self._units()[:most]]

    def assign_menu(self) -> list[MenuItem]:
        items = [self._giving(unit, unit_label(unit, self._board.op)) for unit in self._units()[:_MOST_UNITS]]
        return [*items, SEPARATOR, self.assign()]

    def menu(self) -> list[MenuItem]:
        return [MenuBranch(f"Assign {len(self.waiting):,}", self.assign_menu()), self.hold(), self.close()]

    def in_place_of(self, command: str) -> Action | None:
        """What a command's key or menu item means for these calls. None if it is not for several."""
        if command in ("assign", _ASSIGN):
            return self.assign()
        if command in ("hold", _HOLD):
            return self.hold()
        if command in ("close", _CLOSE):
            return self.close()
        if command in ("close-gone", "notified", "safe"):
            return _offer("", command, self.open + self.ended)
        return None

    def _units(self) -> list[Unit]:
        if not self.waiting:
            return []
        first = next((call for call in self.waiting if call.priority not in URGENT), self.waiting[0])
        return self._board.suggestions.choices(first)

    def _giving(self, unit: Unit, label: str) -> Action:
        return Action(label, _ASSIGN, {"unit": unit.name, "calls": _numbers(self.waiting)})

    # What is said

    def details(self, note: str = "") -> list[Block]:
        if not (self.open or self.ended):
            return [paragraph(dim(_HOW_TO_TICK))]
        return [
            paragraph(bold(self.title), dim(self._ranks()), large=True),
            paragraph(dim(note)),
            *self._ended_lines(),
            *self._grave_lines(),
            *self._what_will_happen(),
            *self._ordinary_lines(),
        ]

    def _ranks(self) -> str:
        counts = Counter(call.priority for call in self.open)
        words = {rank: rank.value for rank in Priority} | {Priority.UNTRIAGED: "to rank"}
        return joined(*(f"{counts[rank]:,} {words[rank]}" for rank in Priority if counts[rank]))

    def _ended_lines(self) -> list[Block]:
        if not self.ended:
            return []
        ended = some([f"{call.number} ({status_word(call.status)})" for call in self.ended], 8)
        return [paragraph(Span(f"No longer open, so left out: {ended}", "warn"))]

    def _grave_lines(self) -> list[Block]:
        if not self.grave:
            return []
        lines: list[Block] = [heading(f"Hold and Close leave out {counted(len(self.grave), 'call')}:", "warn")]
        for call in self.grave[:_MOST_LISTED]:
            tone = "danger" if call.priority in URGENT else "warn"
            why = bold(f"{call.number} {reason_for_care(call)}", tone)
            lines.append(paragraph(why, Span(brief(call.summary, 50)), self._own_action(call), _leaving_out(call)))
        everything = len(self.open)
        hold_all = _offer(f"hold all {everything:,}…", _HOLD, self.open)
        close_all = _offer(f"close all {everything:,}…", _CLOSE, self.open)
        return [*lines, *_more(self.grave), paragraph(dim("With those too:"), hold_all, dim("·"), close_all)]

    def _own_action(self, call: Call) -> Action | None:
        """A life threat should have a unit of its own, and not wait its turn in a run."""
        action = next_action(call, self._board) if call.waiting else None
        if action is None:
            return None
        return Action(action.label, action.command, action.values, asks=action.verb is not Verb.SEND)

    def _what_will_happen(self) -> list[Block]:
        sentences = []
        if self.waiting:
            sentences.append("To a unit: they are queued in driving order, unless held or queued already.")
        if any(call.priority in URGENT for call in self.waiting):
            sentences.append("If it is free it goes to a High or unranked call first. No such call is queued.")
        sentences.append("One Undo takes it all back.")
        return [paragraph(dim(" ".join(sentences)), gap=SECTION_GAP)]

    def _ordinary_lines(self) -> list[Block]:
        lines: list[Block] = []
        for call in self.ordinary[:_MOST_LISTED]:
            number = bold(call.number, PRIORITY_TONES[call.priority])
            lines.append(paragraph(number, Span(brief(call.summary, 50)), dim(_standing(call)), _leaving_out(call)))
        return lines + _more(self.ordinary)


def _standing(call: Call) -> str:
    if call.hold:
        return "held"
    if call.queued:
        return f"queued for {call.queued[0].unit}"
    return "gone from CAD" if call.left_feed else ""


def _numbers(calls: list[Call]) -> str:
    return ", ".join(call.number for call in calls)


def _offer(label: str, command: str, calls: list[Call], **values: str) -> Action:
    """It names its calls, so it means the same ones however long its form is left open."""
    return Action(label, command, {"calls": _numbers(calls), **values}, asks=True, enabled=bool(calls))


def _leaving_out(call: Call) -> Jump:
    return Jump("remove", LEAVE_OUT, call.id)


def _more(calls: list[Call]) -> list[Block]:
    rest = [call.number for call in calls[_MOST_LISTED:]]
    if not rest:
        return []
    return [paragraph(dim(f"Also {some(rest, 200)}"))]
