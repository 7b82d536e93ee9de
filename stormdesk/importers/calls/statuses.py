"""Reading what CAD's status words and flags say of a call and its units."""

from collections.abc import Callable, Sequence
from functools import cache, lru_cache

from stormdesk.importers.calls.fields import cad_words, own_words
from stormdesk.importers.tables.cells import yes_or_no
from stormdesk.importers.tables.header_names import header_words, squashed

# The states that a status can mean. They are the keys of [statuses] in resources/cad-words.toml.
OPEN = "open"
DISPATCHED = "dispatched"
CLEARED = "cleared"
CLOSED = "closed"
CANCELED = "canceled"
ENDINGS = (CLEARED, CLOSED, CANCELED)
UNDER_WAY = ("enroute", "onscene")

StateReader = Callable[[str], str]  # gives "" for a status that says nothing, or that is not known

_AROUND_A_FLAG = {"is", "was", "flag", "flg", "ind", "indicator", "yn", "call", "incident", "event", "cad", "status"}
_OVER_LISTS = {"recent", "closed", "cleared", "completed", "finished", "past", "inactive", "archived", "resolved"}
_SHORTEST_OPENING_WORD = 4  # letters; a shorter code is a status only when it stands alone
_MOST_WORDS = 4


def state_reader(header: str) -> StateReader:
    """How to read the cells under this header."""
    flag = flag_meanings(header)
    if flag:
        return lambda cell: _flag_state(cell, flag)
    if "pulsepoint" in squashed(header):
        return _pulsepoint_state
    return state_in


def flag_meanings(header: str) -> dict[str, str]:
    """What yes and no say of a call under a header such as "is_active". It is empty for "Road closed"."""
    words = [word for word in own_words(header) if word not in _AROUND_A_FLAG]
    if len(words) != 1 or header.lower().startswith("unit."):
        return {}
    return cad_words().flags.get(words[0].removeprefix("is").removesuffix("flag"), {})


def _flag_state(cell: str, meanings: dict[str, str]) -> str:
    answer = yes_or_no(cell)
    if answer is None:
        return state_in(cell)
    return meanings.get("yes" if answer else "no", "")


def _pulsepoint_state(cell: str) -> str:
    """Its AR means that the unit has cleared. Other systems write AR for one that has arrived."""
    if cell == "AR":
        return CLEARED
    return state_in(cell)


def list_state(name: str) -> str:
    """What it says of a call that a feed keeps it in the list with this name, apart from its other calls."""
    words = set(header_words(name))
    if words & _OVER_LISTS and not words & {"active", "open"}:
        return CLOSED
    return ""


@lru_cache(maxsize=1024)
def state_in(status: str) -> str:
    """A cell with a line for each agency on the call has ended only if every line has."""
    states = [_state_of_line(line) for line in status[:200].splitlines()]
    return next((state for state in states if state not in ENDINGS), states[0] if states else "")


def _state_of_line(line: str) -> str:
    words = header_words(line)
    while len(words) > 1 and words[0] in ("call", "incident", "unit", "units"):
        del words[0]
    whole = _states().get("".join(words))
    if whole:
        return whole
    openings = ("".join(words[:length]) for length in range(_MOST_WORDS, 0, -1))
    known = [opening for opening in openings if len(opening) >= _SHORTEST_OPENING_WORD and opening in _states()]
    if not known:
        return ""
    state = _states()[known[0]]
    # "Closed - no report" has ended, but "Clear, call pending" has not.
    if state in ENDINGS and any(_states().get(word) == OPEN for word in words):
        return OPEN
    return state


@cache
def _states() -> dict[str, str]:
    return {squashed(status): state for state, statuses in cad_words().statuses.items() for status in statuses}


def agreed_state(states: Sequence[str]) -> str:
    """The state that several columns give together. Where they disagree, the call is still open."""
    going_on = [state for state in states if state and state not in ENDINGS]
    if going_on:
        return going_on[0]
    if CANCELED in states:
        return CANCELED
    return next(filter(None, states), "")
