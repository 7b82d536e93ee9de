"""Words that make a line a denial, a question, a condition or a plan, so that it reports nothing as done."""

from stormdesk.commands.reading.radio.line import Line
from stormdesk.commands.reading.radio.locations import Kind, location_at
from stormdesk.model.errors import Refusal
from stormdesk.model.phrases import brief
from stormdesk.model.policy.radio import HEDGES

QUESTION = "question"
CONDITION = "condition"
_WORDS = {
    QUESTION: "asks a question",
    CONDITION: "sets a condition",
    "sequence": "sets a condition",
    "denial": "does not say that it is done",
    "taken-back": "takes it back",
    "plan": "is still to come",
    "later": "is still to come",
    "request": "only asks for it",
    "hearsay": "is second-hand",
    "unsure": "is not sure",
}
# These go on for a time, so "oos for 20 minutes" and "hold until morning" are so already.
_LASTING = ("oos", "hold", "off-duty", "road-close", "covers")
_TRAVELING = ("enroute", "heading", "send", "divert", "transporting", "notified")  # an ETA goes with these
_ROUND_MINUTES = (2, 3, 5, 10, 15, 20, 30, 45)
_TAGS = ("right", "correct", "yes", "huh")
_ROUGHLY = ("about", "approx", "around", "like", "maybe", "another", "roughly", "under")


class Hedged(Refusal):
    """Why a line changes nothing, though it has the words of an action in it."""

    def __init__(self, kind: str, words: str) -> None:
        super().__init__(f'"{brief(words, 50)}" {_WORDS[kind]}, so it changes nothing.')
        self.kind = kind

    @property
    def denies(self) -> bool:
        return self.kind in ("denial", "taken-back")

    @property
    def is_supposed(self) -> bool:
        """Whether nothing at all in the line is stated as a fact."""
        return self.kind in (QUESTION, CONDITION)


def opening_hedge(line: Line, at: int) -> str:
    """The kind of hedge that a sentence opens with, or empty."""
    if line.says(at, QUESTION) and not line.means(at, "accounted", "command", "notified", "cancel", "par"):
        states_a_find = line.word(at) in ("have", "has") and line.word(at + 1) in ("a", "an")
        if not states_a_find:
            return "denial" if line.word(at + 1) == "not" else QUESTION
    return hedge_at(line, at)


def hedge_at(line: Line, at: int) -> str:
    meanings, _ = line.phrase(at)
    return next((kind for kind in HEDGES if kind in meanings and kind != QUESTION), "")


def hedge_in(line: Line, start: int, end: int) -> str:
    """The first kind of hedge anywhere in a stretch."""
    kinds = (hedge_at(line, at) for at in line.find(start, end, *HEDGES))
    return next(filter(None, kinds), "")


def trailing_hedge(line: Line, action: str, start: int, end: int) -> str:
    """The kind of hedge by which the words after an action take it back. Most such words only add to it."""
    if start >= end:
        return ""
    if line.find(start, end, "taken-back"):
        return "taken-back"
    at = start
    while at < end - 1 and (line.means(at, "filler") or line.word(at) in ("but", "only")):
        at = line.phrase(at)[1]
    return _opening(line, action, at, end) or _closing(line, action, at, end)


def _opening(line: Line, action: str, at: int, end: int) -> str:
    kind = hedge_at(line, at)
    after = line.phrase(at)[1]
    is_alone = after >= end or line.breaks(after)
    lasts = action in _LASTING
    if kind == CONDITION or line.word(at) == "or":
        return CONDITION
    if kind == "sequence" and not lasts and (action in _TRAVELING or not _tells_what_was_done(line, at)):
        return kind
    if kind == "denial" and (is_alone or line.word(after) in ("yet", "now", "quite", "really")):
        return "" if line.word(at) == "none" else kind
    is_unfinished = line.word(at) == "not" and not lasts and line.means(after, "closed", "accounted", "available")
    if kind == "denial" and (is_unfinished or line.means(after, action)):
        return kind
    if kind == "unsure" and (is_alone or (line.word(at) in ("maybe", "i", "not", "or") and not lasts)):
        return kind
    if kind == "request" and line.word(at) in ("requested", "needed", "wait") and is_alone and not lasts:
        return kind
    if kind == "later" and action not in ("hold", "road-close") and not (lasts and line.word(at) == "tonight"):
        return kind
    if line.word(at) in _TAGS and is_alone:
        return QUESTION
    if line.word(at) == "eta" and action not in (*_TRAVELING, *_LASTING):
        return "later"
    if line.word(at) == "was" and line.means(at, "cancel") and action in _TRAVELING:
        return "taken-back"
    is_instant = action not in (*_TRAVELING, *_LASTING)
    if _is_a_wait(line, at, end) or (is_instant and _is_only_minutes(line, at, end)):
        return "later"
    return ""


def _is_only_minutes(line: Line, at: int, end: int) -> bool:
    """As in "arriving 2 min" and "clear 10 more minutes"."""
    after = line.skip(at + 1, "minutes")
    if line.number(at) is None or after == at + 1:
        return False
    return after >= end or line.word(after) in ("out", "away")


def _tells_what_was_done(line: Line, at: int) -> bool:
    """As in "clear after removing the tree"."""
    return line.word(at) == "after" and line.word(at + 1).endswith("ing")


def _is_a_wait(line: Line, at: int, end: int) -> bool:
    """As in "in ten" or "5 minutes out"."""
    has_preposition = line.word(at) in ("in", "within")
    number = at + 1 if has_preposition else at
    if line.word(number) in _ROUGHLY:
        number += 1
    if line.number(number) is None and not line.typed(number)[:1].isdigit():
        return False
    if line.says(number + 1, "minutes") or line.typed(number).endswith(("m", "min", "mins")):
        return has_preposition
    if number + 1 >= end or line.breaks(number + 1) or line.word(number + 1) in ("to", "or"):
        return has_preposition
    place = location_at(line, number)
    is_a_house = place is not None and place.kind is Kind.HOUSE
    is_a_round_wait = line.number(number) in _ROUND_MINUTES and not line.says(number + 1, "counted")
    return has_preposition and is_a_round_wait and not is_a_house


def _closing(line: Line, action: str, start: int, end: int) -> str:
    """A hedge further on counts if it ends the words, or if it is a condition that has nothing else to attach to."""
    for at in line.find(start, end, "unsure"):
        if line.phrase(at)[1] >= end and line.word(at) not in ("possible", "likely", "tbd"):
            return "unsure"
    if action in _LASTING:
        is_put_off = (line.word(end - 2), line.word(end - 1)) == ("after", "this") and line.word(end - 3) != "until"
        return CONDITION if is_put_off else ""
    for at in line.find(start, min(end, line.next_break(start)), CONDITION):
        has_another_verb = hedge_in(line, start, at) in ("plan", "request", "hearsay") or any(
            line.word(before) in ("to", "was", "were", "advised", "told") for before in range(start, at)
        )
        if not has_another_verb and line.word(at) != "after":
            return CONDITION
    return ""
