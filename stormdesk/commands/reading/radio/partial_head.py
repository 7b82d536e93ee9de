"""A clause, and what its head can still take. The same words are an action in one place and news in another."""

from msgspec import Struct

from stormdesk.commands.reading.radio.call_names import Named, calls_at, is_a_count
from stormdesk.commands.reading.radio.call_signs import is_like_a_call_sign, unit_at
from stormdesk.commands.reading.radio.line import Line
from stormdesk.commands.reading.radio.locations import Kind, location_at
from stormdesk.commands.reading.radio.times import time_at
from stormdesk.model.calls.call import Call
from stormdesk.model.policy.radio import ACTIONS, ALARMS, CALL_ACTIONS, HEDGES, PARTIES, RANKS, UNIT_ACTIONS, UNIT_TYPES
from stormdesk.model.units.unit import Unit

SENDING = ("send", "divert", "heading")
HELPS = ("assist", "help", "join", "meet", "back up", "backup")  # said of another unit
_TAKES_AN_OBJECT = ("clear", "close", "closed", "cancel", "hold", "evacuate", "unassign", "reopen")
# A weak word is sure before these.
_PLAIN_BEFORE = (("transporting", "to"), ("hold", "for"), ("hold", "until"), ("unassign", "by"))
_NOT_SENDING = ("about", "by", "of", "as")  # with no verb, "E1 about 2" does not send E1
_ENDS_A_STATUS = ("per", "there", "here", "send")
_ARTICLES = ("the", "a", "an", "some", "all", "their")


class Clause(Struct):
    """One thing that is said. What follows its head, from `tail` to `end`, is free text."""

    start: int
    tail: int
    end: int = 0
    action: str = ""
    verb: int = -1  # where the action is said
    units: list[Unit] = []
    units_first: bool = False  # the units come before the action
    named: Named | None = None
    link: str = ""  # the small word before the call
    other: Named | None = None  # the call that a unit leaves, or that a duplicate repeats
    modifiers: list[str] = []
    count: int | None = None  # of a crew
    reason: str = ""  # for a cancellation, if it is given before the clause
    when: str = ""
    is_future: bool = False

    @property
    def has_subject(self) -> bool:
        return bool(self.units or self.named)

    @property
    def acts(self) -> bool:
        """Whether it does more than name something. "E1 to 3" needs no verb."""
        return bool(self.action or (self.units and self.named))


class PartialHead:
    """A head as far as it has been read, and whether the next words can be its action or its call."""

    def __init__(self, line: Line, start: int, units_before: list[Unit]) -> None:
        self.line = line
        self.clause = Clause(start, start)
        self._units_before = units_before
        self._link = ""
        self._is_an_amount = False  # the link is one that also goes before a quantity, as in "down to 2"

    @property
    def _units(self) -> list[Unit]:
        """The units that the clause is about so far."""
        if self.clause.units or self.clause.named:
            return self.clause.units
        return self._units_before

    def _is_meant(self, action: str, at: int, end: int) -> bool:
        """Whether the words are the action, and not the start of something else."""
        line = self.line
        if self.clause.units and self.clause.named and unit_at(line, end)[0]:  # it is the next unit's
            return False
        if action == "ok" and not self.clause.units:
            return False
        if self._link == "to" and action not in (*SENDING, *RANKS, *ALARMS, "working", "reopen"):  # "going to clear"
            return False
        if self._link == "about" or (self._link in ("from", "for") and action in UNIT_ACTIONS):  # "about done"
            return False
        if action == "heading":
            is_last = end == line.size and self.clause.start > 0 and bool(self.clause.units)  # "..., E1 is going"
            return (
                is_last or line.word(end) in ("to", "for", "over") or line.word(end - 1) == "to" or line.is_digits(end)
            )
        if line.means(at, "filler") and line.means(end, *ACTIONS):
            return False
        if action == "send" and line.word(at) in ("dispatch", "start", "add") and line.says(end, "own-word", "note"):
            return False
        if (line.word(at), line.word(at + 1)) == ("on", "route") and line.is_digits(end):
            return False
        other, after = unit_at(line, end)
        if other and self.clause.units and action != "send" and line.means(at, "weak") and not line.breaks(end):
            return bool(line.means(after, *UNIT_ACTIONS) or calls_at(line, line.skip(after, "link")))
        if line.breaks(end) or action == self.clause.action or self._goes_on_to_a_subject(end):
            return True
        if action in _TAKES_AN_OBJECT and not self._ends_in_a_noun(end):
            if self._leaves_for_another(end):
                return True
            has_an_object = line.word(end) in _ARTICLES or line.says(end, *UNIT_TYPES)
            if has_an_object or (action == "cancel" and line.says(end, *PARTIES)):
                tells_the_outcome = any(line.word(later) in ("was", "is") for later in range(end, end + 4))
                return line.word(end + 1) == "call" or (tells_the_outcome and action != "evacuate")
        if action in ("close", "closed") and line.word(end) in ("of", "from"):  # "3 is clear of debris"
            return False
        if not line.means(at, "weak") or (action, line.word(end)) in _PLAIN_BEFORE:
            return True
        is_made_so = line.word(at - 1) == "it" and "raise" in self.clause.modifiers
        if action in RANKS and (self._link == "to" or is_made_so) and self.clause.named:
            return True
        if action == "closed" and self.clause.named and line.says(end, "source"):  # "4 done homeowner has a pump"
            return True
        if action == "closed" and self.clause.named and self._tells_how_it_ended(at, end):
            return True
        if action == "ok" and line.word(end) == "still" and not line.has_trouble(range(end + 2, line.size)):
            return True
        if action == "send" and line.word(end) == "the" and self.clause.units and calls_at(line, end):
            return not any(unit.current for unit in self.clause.units)
        if action in RANKS or action == "ok":
            return bool(line.says(end, "joiner", "send")) or line.breaks(line.skip(end, "filler"))
        ends_there = line.says(end, "joiner", "outcome", "available", "quarters", "oos") or time_at(line, end)
        return bool(ends_there) or line.breaks(line.skip(end, "filler")) or line.word(end) in _ENDS_A_STATUS

    def _tells_how_it_ended(self, at: int, end: int) -> bool:
        """As in "7 is done the road commission removed it"."""
        line = self.line
        is_over = line.word(at - 1) == "is" and line.word(at) in ("done", "handled", "resolved")
        is_cut_short = line.word(end).endswith("ing") or line.means(end, "link") or line.find(end, line.size, *HEDGES)
        return is_over and not is_cut_short and bool(line.find(end, line.next_break(end), "outcome"))

    def _leaves_for_another(self, at: int) -> bool:
        """As in "E1 clearing the accident, heading to 4". With nowhere to go, it is clearing away the wreck."""
        own = self._own_call()
        named = calls_at(self.line, at, own) if own else None
        if named is None or own not in named.calls:
            return False
        verb = self.line.means(self.line.skip(named.end, "joiner"), *SENDING, "enroute")
        return bool(verb) and calls_at(self.line, self.line.skip(verb, "link")) is not None

    def _ends_in_a_noun(self, end: int) -> bool:
        return self.line.word(end - 1) in ("scene", "call", "building", "structure")

    def _goes_on_to_a_subject(self, at: int) -> bool:
        line = self.line
        after = line.skip(at, "link")
        if line.word(after) in ("both", "all"):
            after += 1
        if unit_at(line, at)[0] or is_like_a_call_sign(line, at):
            return True
        named = calls_at(line, after)
        if named is None or is_a_count(line, named):
            return False
        return named.by != "nature" or not (self.clause.named or self._units) or after > at

    def _is_then_ordered(self, at: int) -> bool:
        """As in "welfare check canceled" and "chimney fire is low priority"."""
        after = self.line.skip(at, "filler")
        end = self.line.means(after, "cancel", "hold", "control", *RANKS)
        return bool(end) and not self.line.means(after, "weak") and not calls_at(self.line, self.line.skip(end, "link"))

    def _is_at_a_scene(self) -> bool:
        line = self.line
        if not self._units or line.find(0, self.clause.tail, "clear", "available", "divert"):
            return False
        has_arrived = bool(line.find(0, self.clause.start, "onscene"))
        return has_arrived or all(unit.current and unit.current.onscene for unit in self._units)

    def _own_call(self) -> Call | None:
        """The call that the one unit is on, which is the one that it reports on."""
        units = self._units
        if len(units) != 1 or not units[0].current or self.clause.action in ("send", "divert"):
            return None
        if (not self.clause.action and self._link == "to") or (self.clause.action == "close" and not self.clause.units):
            return None
        return self.line.op.calls[units[0].current.call]

    def _can_be_the_call(self, named: Named) -> bool:
        """After a unit's report, a number or a few words are more often news of the scene than the name of a call."""
        line = self.line
        clause = self.clause
        is_reported = bool(self._units) and (clause.units or clause.action) and clause.action not in SENDING
        is_led = (bool(self._link) and self._link != "with") or line.word(named.start - 1) in ("at", "on")
        if clause.units and not clause.action and self._link in ("in", "into"):  # "boat 2 in the water"
            return False
        if not named.by_number and _is_another_place(line, named):
            return False
        if named.by == "nature" and line.says(named.end - 1, "position") and self._is_at_a_scene():  # "T1 to the roof"
            return named.end - named.start > 2 or self._own_call() in named.calls
        if named.by == "nature" and (clause.action == "unassign" or self._leaves_for_another(named.start)):
            return True
        if named.by == "nature" and named.start == 0 and not named.one_of and self._is_then_ordered(named.end):
            return True
        if named.by == "nature":
            is_definite = line.word(named.start - 1) in ("the", "both") or line.word(named.start) == "the"
            is_definite = is_definite or line.word(named.end - 1) in ("call", "job")
            return (
                (is_definite and (is_led or not is_reported))
                or self._link == "to"
                or (not is_reported and bool(clause.action))
            )
        if named.by != "number":
            return self._link != "with" or clause.action in ("clear", "duplicate", "close")
        is_unsent = bool(clause.units) and not clause.action
        is_an_amount = self._link in _NOT_SENDING or (self._is_an_amount and not line.breaks(named.end))
        if is_unsent and self._link and is_an_amount:
            return False
        if (
            is_a_count(line, named)
            and not clause.modifiers
            and (not is_led or self._link != "to" or line.says(named.end, "minutes"))
        ):
            return False
        if line.says(named.end, "minutes") and not line.breaks(named.end):
            return False
        if self._link == "in" or (self._link == "with" and clause.action not in ("clear", "duplicate", "close")):
            return False
        if not is_reported or is_led:
            return True
        if line.means(line.skip(named.end, "filler"), *CALL_ACTIONS) and clause.action:
            return False  # it is the subject of the next clause
        is_own = self._own_call() in named.calls
        return is_own or line.breaks(named.end) or bool(line.says(named.end, "joiner") or unit_at(line, named.end)[0])


def _is_another_place(line: Line, named: Named) -> bool:
    """As in "Oak Valley Hospital", and "a tree on a car at 9 Elm St", whatever open calls have their first words."""
    rest = range(named.end, line.next_break(named.end - 1))
    if named.by == "nature":
        is_new = line.word(named.start - 1) in ("a", "an", "another")
        return is_new and any(place.kind >= Kind.STREET for place in (location_at(line, at) for at in rest) if place)
    building = next((at for at in rest[:2] if line.says(at, "hospital") and line.says(at, "landmark")), None)
    return building is not None and not line.find(named.end, building, "link", "joiner", "filler")
