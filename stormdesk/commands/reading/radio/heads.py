"""The head of a clause: its units, its action, its call and its time, in any order.

A head is made only of words that the vocabulary or the board accounts for, and it ends at the first that neither does.
That is why "E1 not on scene" and "E1 should be clear" have no action: the reader never reaches it.
"""

from stormdesk.commands.reading.radio.call_names import Named, calls_at
from stormdesk.commands.reading.radio.call_signs import unit_at, units_at, units_with_one_verb
from stormdesk.commands.reading.radio.line import Line
from stormdesk.commands.reading.radio.locations import Kind, location_at
from stormdesk.commands.reading.radio.partial_head import HELPS, SENDING, Clause, PartialHead
from stormdesk.commands.reading.radio.times import time_at
from stormdesk.model.policy.radio import ACTIONS, CALL_ACTIONS, UNIT_ACTIONS
from stormdesk.model.units.unit import Unit

_MODIFIERS = ("raise", "lower", "change", "address", "nature", "note")
_TAKES_NO_CALL = ("oos", "transporting", "at-hospital", "crew", "covers", "off-duty", "on-duty", "quarters")
_ONLY_PUTS = ("put", "putting", "take", "taking", "took", "move", "moved", "go", "going")  # "put E1 in service"
_STATUSES = ("enroute", "onscene", "clear", "available", "oos")
_PAR_IS_IN = ("complete", "completed", "done", "good", "ok")


def head_at(line: Line, start: int, units_before: list[Unit]) -> Clause:
    """`units_before` are those of the clause before, which this one is about if it names none."""
    return _HeadReader(line, start, units_before).read()


class _HeadReader(PartialHead):
    """The reading of one head, a phrase at a time. Each `_take` gives the position after what it took, or 0."""

    def read(self) -> Clause:
        at = self.clause.start
        while at < self.line.size:
            has_ended = at > self.clause.start and self.line.breaks(at) and self._is_whole(at)
            end = self._take_time(at)
            if not end and not has_ended:
                end = self._take_part(at)
            if end:
                at = self.clause.tail = end
                self._link = ""
                if "note" in self.clause.modifiers and self.clause.has_subject and self._is_only_a_note():
                    break
                continue
            end = 0 if has_ended else self._pass_small_word(at)
            if not end:
                break
            at = end
        return self.clause

    def _is_only_a_note(self) -> bool:
        return not self.line.word(self.clause.start).startswith("update")

    def _is_whole(self, at: int) -> bool:
        clause = self.clause
        is_a_new_sentence = self.line.tokens[at].pause == "." and clause.start > 0 and clause.tail > clause.start
        if is_a_new_sentence or self._is_said_of_an_earlier_subject(at):
            return True
        if clause.action in SENDING and not (clause.units_first and clause.start > 0):
            return bool(clause.named and (clause.units or self._units_before))
        if clause.action:
            return clause.has_subject or bool(self._units_before)
        return clause.acts and bool(clause.link)

    def _take_part(self, at: int) -> int:
        if self._is_said_of_an_earlier_subject(at):
            return 0
        if (
            self.clause.action in SENDING
            and self.clause.units
            and self.line.breaks(at)
            and self.line.means(at, *ACTIONS)
        ):
            return 0
        if self._wants_a_call_first():
            return self._take_calls(at) or self._take_units(at) or self._take_action(at)
        return self._take_crew(at) or self._take_units(at) or self._take_action(at) or self._take_calls(at)

    def _is_said_of_an_earlier_subject(self, at: int) -> bool:
        """Whether the action looks back, as in "close it, 4 is next", so that what follows is no part of its head."""
        clause = self.clause
        line = self.line
        if not clause.action or clause.has_subject or clause.start == 0 or clause.action in SENDING:
            return False
        if line.breaks(at) or (line.word(at - 1) in ("it", "them") and not line.means(at, "link")):
            return True
        unit, after = unit_at(line, at)
        if unit and not line.breaks(clause.start) and not line.means(clause.start - 1, "joiner"):
            is_the_units = line.breaks(after) or line.means(0, *_STATUSES)  # "en route E1 on scene E2"
            return clause.action not in ("cancel", "unassign") and not (clause.action in _STATUSES and is_the_units)
        return (
            unit is not None
            and not line.breaks(after)
            and line.word(after) not in ("to", "at", "on", "from", "off", "and")
        )

    def _wants_a_call_first(self) -> bool:
        """Where units have plain numbers, the 4 of "41 to 4" or "close 4" is still a call."""
        if self.clause.units:
            return bool(self._link) and self._link != "with"
        return self.clause.action in CALL_ACTIONS and not self.line.means(self.clause.verb, "clear", "cancel")

    def _pass_small_word(self, at: int) -> int:
        line = self.line
        meanings, end = line.phrase(at)
        modifier = next((meaning for meaning in _MODIFIERS if meaning in meanings), "")
        if modifier and not self.clause.action and (not self.clause.units or modifier == "raise"):
            self.clause.modifiers.append(modifier)
            return end
        if "new-call" in meanings and at == 0 and "call" not in meanings and line.word(end - 1) in ("got", "have"):
            unit, after = unit_at(line, end)  # "I have E1 on scene"
            if unit and line.word(at) != "have" and line.means(after, *UNIT_ACTIONS):
                return end
        if line.word(at) == "per" and at == self.clause.start:  # "per command E1 is clear"
            return unit_at(line, at + 1)[1] if unit_at(line, at + 1)[0] else line.says(at + 1, "apparatus", "chief")
        if line.word(at) == "was" and self.clause.units and self._ends_in_a_time(at):
            return end
        if "link" in meanings:
            self._link = line.word(end - 1)
            self._is_an_amount = line.word(at) in ("down", "up", "about", "by")
            return end
        follows_command = self.line.word(at - 1) == "command" and self.clause.named
        if "own-word" in meanings and (self.clause.units or follows_command) and not self.clause.action:
            return end
        begins_another = "heading" in meanings and self.clause.action
        return end if "filler" in meanings and not begins_another else 0

    def _ends_in_a_time(self, at: int) -> bool:
        """As in "was clear at 1350", which reports a status late."""
        end = self.line.means(at + 1, *UNIT_ACTIONS)
        said = time_at(self.line, end) if end else None
        return said is not None and bool(said.when) and said.end == self.line.size

    def _take_time(self, at: int) -> int:
        clause = self.clause
        said = time_at(self.line, at)
        if said is None or clause.when or clause.action in ("hold", "transporting"):
            return 0
        if said.is_bare and not self._can_be_a_time(said.end - 1, is_recent=bool(said.when)):
            return 0
        clause.when = said.when
        clause.is_future = not said.when
        return said.end

    def _can_be_a_time(self, at: int, is_recent: bool) -> bool:
        """Four digits are a call's number or a house's before they are a time."""
        line = self.line
        is_led = line.word(at - 1) in ("at", "@", "of", "time")
        if location_at(line, at) or unit_at(line, at)[0]:
            return False
        if line.op.numbered(line.typed(at)) and not line.typed(at).startswith("0"):
            is_a_report = self.clause.action in ("clear", "available", "quarters", "oos") or self.clause.named
            return is_recent and is_led and bool(is_a_report)
        if at == self.clause.start and unit_at(line, at + 1)[0]:
            return True
        return is_recent or is_led or (bool(self.clause.action) and self.clause.action not in SENDING)

    def _take_units(self, at: int) -> int:
        clause = self.clause
        line = self.line
        joins = self._link == "with" and clause.named and clause.action in ("", "send")
        if (clause.units and not joins) or (clause.action in CALL_ACTIONS and clause.named):
            return 0
        if clause.named and not clause.action and clause.start > 0 and line.breaks(at):  # "for the leak, E2 to 4"
            return 0
        if self._link == "by":  # "canceled by E1" says who did it
            return 0
        if clause.named and 0 <= clause.verb < clause.named.start and self._units_before and not self._link:
            return 0
        units, end = units_at(line, at)
        if not units or self._is_a_call_instead(at, end):
            return 0
        if clause.action and len(units) > 1:
            units, end = units_with_one_verb(line, at)
        if clause.action and self._units_before and line.means(end, *UNIT_ACTIONS) and not clause.named:
            return 0 if clause.action not in SENDING else self._set_units(units, end)
        current = units[0].current
        if line.word(end) in ("call", "job") and not clause.named and current and not calls_at(line, end):
            clause.named = Named((line.op.calls[current.call],), at, end + 1, "call")
            return end + 1
        return self._set_units(units, end)

    def _set_units(self, units: list[Unit], end: int) -> int:
        clause = self.clause
        clause.units_first = not clause.action
        clause.units = clause.units + units
        if clause.named and not clause.link:
            clause.link = self._link
        return end

    def _is_a_call_instead(self, at: int, end: int) -> bool:
        """Whether a plain number that is a unit's name is here a house's number, or a call's."""
        line = self.line
        if not line.is_digits(at):
            return False
        if line.word(end) == "off":  # "pull 14 off the leak"
            return False
        place = location_at(line, at)
        if place and (place.kind is not Kind.BARE_HOUSE or line.op.unit_named(line.typed(at))):
            return True
        meanings, _ = line.phrase(line.skip(end, "filler"))
        is_only_for_calls = set(meanings) & set(CALL_ACTIONS) and not set(meanings) & set(UNIT_ACTIONS)
        return bool(line.op.numbered(line.typed(at)) and (is_only_for_calls or self._link))

    def _take_crew(self, at: int) -> int:
        """As in "crew of 4", "4 on board" and "with 4"."""
        line = self.line
        if self.clause.action or self.clause.named or not self._units:
            return 0
        said = line.means(at, "crew")
        number = line.skip(said, "filler", "link") if said else at
        count = line.number(number)
        if count is None or line.text[: line.tokens[number].start].endswith((" -", " +")):  # "crew -1" is a change
            return 0
        end = line.says(number + 1, "aboard")
        may_be_patients = self._units[0].type == "ambulance" and line.word(number + 1) in ("on", "aboard", "onboard")
        is_with = self._link == "with" and self._units[0].type != "ambulance"
        if not said and (may_be_patients or not (end or is_with)):
            return 0
        end = end or number + 1
        if not line.breaks(end) and not line.says(end, "joiner", "filler", "later", *UNIT_ACTIONS, "aboard"):
            return 0
        self.clause.action = "crew"
        self.clause.verb = at
        self.clause.count = count
        return line.means(end, "aboard") or (end + 1 if line.word(end) == "tonight" else end)

    def _take_action(self, at: int) -> int:
        line = self.line
        meanings, end = line.phrase(at)
        if self._says_rank_by_number(at):
            meanings, end = (line.op.policy.priority_numbers[line.typed(at + 1)].value,), at + 2
        if "raise" in self.clause.modifiers and self._link == "to" and line.word(at) == "high" and "other" in meanings:
            meanings, end = ("high",), at + 1  # "bump 3 up to high water is rising"
        has_only_units = self.clause.units and not self.clause.action and not self._link
        if has_only_units and self._is_at_work(end) and line.words(at, end).casefold() in HELPS:
            meanings = ("send",)
        if line.word(at) == "command" and self.clause.units and self.clause.named and line.breaks(at + 1):
            meanings = ("command",)  # "BC1 has Oak Street command"
        order = (*UNIT_ACTIONS, *CALL_ACTIONS)
        if not self._units and not unit_at(line, end)[0]:
            order = (*CALL_ACTIONS, *UNIT_ACTIONS)
        action = next((action for action in order if action in meanings and action != "crew"), "")
        if self.clause.action == "par" and line.word(at) in _PAR_IS_IN and line.breaks(end):  # "par on 4 is complete"
            self.clause.action = "accounted"
            return end
        if not action or not self._has_room_for(action) or not self._is_meant(action, at, end):
            return 0
        self.clause.action = action
        self.clause.verb = at
        return end

    def _is_at_work(self, at: int) -> bool:
        """As E2 is in "E1 back up E2", and E1 is not."""
        unit, _ = unit_at(self.line, at)
        is_free = not any(each.current for each in self.clause.units)
        return is_free and unit is not None and unit.current is not None and not self.line.breaks(at)

    def _says_rank_by_number(self, at: int) -> bool:
        return self.line.word(at) == "priority" and self.line.typed(at + 1) in self.line.op.policy.priority_numbers

    def _has_room_for(self, action: str) -> bool:
        clause = self.clause
        if not clause.action:
            return not (clause.units and clause.named and action in CALL_ACTIONS and clause.link == "to")
        if clause.action not in SENDING:
            return action == clause.action == "unassign"  # "pull E1 off 3"
        if self.line.word(clause.verb) in _ONLY_PUTS:
            return not (clause.units and clause.named)
        return action == "enroute" and not clause.named

    def _take_calls(self, at: int) -> int:
        clause = self.clause
        line = self.line
        if clause.action in _TAKES_NO_CALL or line.means(at, "link"):
            return 0
        if clause.units and clause.action in ("par", "accounted", "ok") and self._link not in ("at", "on"):
            return 0
        if self._link == "next" and clause.action in ("clear", "available"):  # "E1 clear next 7" begins another clause
            return 0
        is_origin = self._link == "from" and bool(self._units) and clause.action in ("", *SENDING)
        is_second = clause.named is not None
        if is_second and (clause.action != "duplicate" or clause.other):
            return 0
        named = calls_at(line, at, self._own_call())
        if named is None or not self._can_be_the_call(named):
            return 0
        if is_origin or is_second:
            clause.other = named
        else:
            clause.named = named
            clause.link = self._link
        return named.end
