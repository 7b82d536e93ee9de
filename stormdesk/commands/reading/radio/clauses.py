"""Dividing a line into clauses: where one's free text stops, and the next head begins."""

from stormdesk.commands.reading.radio.call_signs import unit_at
from stormdesk.commands.reading.radio.heads import head_at
from stormdesk.commands.reading.radio.hedges import hedge_in
from stormdesk.commands.reading.radio.line import Line
from stormdesk.commands.reading.radio.locations import is_within_a_house
from stormdesk.commands.reading.radio.partial_head import HELPS, SENDING, Clause
from stormdesk.model.policy.radio import ALARMS, CALL_ACTIONS, RANKS, UNIT_ACTIONS
from stormdesk.model.units.unit import Unit

# What may be said of the last clause's unit or call without naming it again, whatever words follow.
_SAFE_TO_CARRY_ON = ("working", "command", "control", "accounted", "transporting", "crew", "hold", *ALARMS, *SENDING)
_ENDS_THE_WORK = ("clear", "available", "quarters", "closed")
_ORDERS = ("close", "hold", "reopen", "working", "control", "duplicate", "crew", "command", *RANKS, *ALARMS)
_REFERS_BACK = ("it", "call", "that")


def clauses_from(line: Line, first: Clause) -> list[Clause]:
    """The first clause and all that follow it, each with its end."""
    clauses = [first]
    units = first.units
    while True:
        last = clauses[-1]
        following = _next_clause(line, last, units)
        last.end = _before_joiners(line, last.tail, following.start) if following else line.size
        if following is None:
            return clauses
        clauses.append(following)
        if following.units or (following.named and following.action in CALL_ACTIONS):
            units = following.units


def _before_joiners(line: Line, tail: int, end: int) -> int:
    while end > tail and line.means(end - 1, "joiner"):
        end -= 1
    return end


def _next_clause(line: Line, last: Clause, units: list[Unit]) -> Clause | None:
    at = last.tail
    while at < line.size:
        if not line.means(at, "joiner") and _may_begin(line, last, at):
            head = head_at(line, at, units)
            if _begins_a_clause(line, last, head):
                return head
        at = line.phrase(at)[1]
    return None


def _is_set_off(line: Line, at: int) -> bool:
    return line.breaks(at) or bool(line.means(at - 1, "joiner"))


def _follows_head(line: Line, last: Clause, at: int) -> bool:
    """Whether there is no free text between the last head and here."""
    return line.skip(last.tail, "joiner") >= at


def _may_begin(line: Line, last: Clause, at: int) -> bool:
    """A request or a condition governs the words after it, as in "needs a saw and T9 to respond"."""
    if "note" in last.modifiers and not last.action:
        return False
    is_in_a_list = line.word(at - 1) == "and" and line.is_digits(at - 2) and line.is_digits(at) and line.breaks(at + 1)
    is_helped = (line.word(at - 1) in HELPS or line.words(max(at - 2, 0), at) in HELPS) and not line.breaks(at)
    if is_in_a_list or is_helped or is_within_a_house(line, at):
        return False
    if _follows_head(line, last, at) or line.breaks(at):
        return True
    if line.means(at - 1, "link") and not line.means(at - 1, "joiner"):
        return False
    since = max(before for before in range(last.tail, at) if before == last.tail or line.breaks(before))
    denies_only_a_find = line.says(since, "outcome") and not hedge_in(line, line.says(since, "outcome"), at)
    if hedge_in(line, since, at) and not denies_only_a_find:
        return False
    return bool(unit_at(line, at)[0] or line.means(at, *UNIT_ACTIONS, *CALL_ACTIONS) or _is_set_off(line, at))


def _begins_a_clause(line: Line, last: Clause, head: Clause) -> bool:
    is_set_off = _is_set_off(line, head.start)
    is_next = _follows_head(line, last, head.start)
    if last.start == 0 and not last.has_subject:
        return _follows_a_new_call(line, last, head)
    if not last.acts and not is_set_off and not line.find(last.tail, head.start, "outcome"):  # "E1 or E2 to 3"
        if last.named and not last.units and head.units and line.word(head.start) == "send":
            return True
        return head.action == "working" and not head.units and line.word(last.tail) != "was"
    if last.action in ("close", "closed", "cancel") and not head.units:  # the rest is its outcome, or its reason
        names_a_call = head.named is not None and head.named.by_number and head.link not in ("of", "as", "with")
        if not last.units and not names_a_call:
            return False
    if head.units:
        is_free_to_go = is_next and last.action in _ENDS_THE_WORK and not head.link
        is_news = (line.breaks(head.start) or is_free_to_go) and last.acts and head.tail < line.size
        return head.acts or is_news
    if head.named and head.action in CALL_ACTIONS:
        return is_next or is_set_off or (head.named.by_number and head.verb < head.named.start)
    if head.named and head.action:
        return is_next or is_set_off or head.action in ("send", "divert")
    if head.named:
        is_sent_on = head.link in ("to", "next") and last.action in _ENDS_THE_WORK
        is_sent_on = is_sent_on and (is_set_off or head.link == "next")
        is_news = line.breaks(head.start) and last.acts and head.named.by == "call" and not head.link
        return is_sent_on or is_news
    return bool(head.action) and _carries_on(line, last, head, is_next)


def _follows_a_new_call(line: Line, last: Clause, head: Clause) -> bool:
    is_hedged = not line.breaks(head.start) and hedge_in(line, head.start - 2, head.start) not in ("", "denial")
    if head.start == last.tail or (is_hedged and line.word(head.start - 1) != "progress"):
        return False
    if head.units:
        return head.acts and not line.means(head.start - 1, "denial")
    if head.named:
        is_a_sources_word = line.says(last.tail, "source") == head.start and head.action == "cancel"
        follows_an_outcome = head.action in ("close", "cancel") and line.find(last.tail, head.start, "outcome")
        is_set_off = line.breaks(head.start) or bool(follows_an_outcome)
        return is_a_sources_word or (bool(head.action) and head.named.by_number and is_set_off)
    is_an_order = head.action == "hold" or (head.action in RANKS and head.tail == line.size)
    return is_an_order and (line.breaks(head.start) or line.word(head.tail - 1) == "priority")


def _carries_on(line: Line, last: Clause, head: Clause, is_next: bool) -> bool:
    """Whether an action with no subject of its own is about the last clause's."""
    after = line.skip(head.tail, "filler", "call")
    stands_alone = line.breaks(after) or line.breaks(head.tail) or bool(line.means(after, "joiner"))
    refers_back = any(line.word(at) in _REFERS_BACK for at in range(head.start, after))
    if head.action in ("cancel", "unassign", "evacuate") and last.units:
        return stands_alone and (refers_back or head.action == "evacuate") and _is_set_off(line, head.start)
    if head.action == "crew" and last.action == "no-answer":  # "no contact with 2"
        return False
    is_last_word = head.tail == line.size and line.breaks(head.start) and line.word(head.start) == "clear"
    if is_last_word and last.units and last.acts and last.action in ("", "onscene"):
        return True
    is_sent_on = line.breaks(head.start) and line.breaks(head.tail) and line.means(head.tail, *SENDING, "enroute")
    if is_sent_on and last.units and line.word(head.start) == "clear":  # "pumped it out, clear, going to 4"
        return True
    if head.action == "onscene" and last.action in _ENDS_THE_WORK:  # "all done there"
        return False
    if head.action in UNIT_ACTIONS and not last.units and last.has_subject:
        return False
    if head.action in SENDING:
        return head.action == "heading" and is_next
    if is_next:
        has_an_outcome = head.action == "clear" and line.says(head.tail, "outcome")
        return stands_alone or head.action in _SAFE_TO_CARRY_ON or last.action != "onscene" or bool(has_an_outcome)
    if head.action == "working" or (head.action == "command" and stands_alone):
        return True
    if head.action in _ORDERS and _is_set_off(line, head.start):
        return stands_alone or head.action == "hold"
    has_an_outcome = bool(line.find(last.tail, head.start, "outcome"))
    is_a_status = head.action in ("available", "quarters", "oos", "transporting")
    is_a_status = is_a_status or (head.action in ("enroute", "onscene") and not last.acts)
    if is_a_status and line.breaks(head.start) and last.action != "oos":
        return stands_alone or head.action == "transporting"
    if not has_an_outcome or not stands_alone:
        return False
    if head.action == "close" or (head.action in _ENDS_THE_WORK and line.breaks(head.start)):
        return True
    return head.action in _ENDS_THE_WORK and any(line.says(at, "outcome") == head.start for at in range(head.start))
