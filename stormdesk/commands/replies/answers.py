"""Reading what a hospital or an agency answers to an alert. Nothing is taken from words that could mean two things."""

import re
from collections.abc import Sequence
from datetime import date

from msgspec import Struct

from stormdesk.commands.replies.clauses import CATEGORIES, DOORS, Clause, Word, clauses_of
from stormdesk.commands.replies.figures import Figures, figures_of
from stormdesk.model.errors import Refusal
from stormdesk.model.region.facts import Door
from stormdesk.model.region.hospital import PLANNED, Category
from stormdesk.rules.messages.offers import is_an_offer, is_word_on_the_eoc

# More than this from one hospital is likelier a slip, a bed total or a room number.
MOST_BELIEVED = {Category.IMMEDIATE: 20, Category.DELAYED: 50, Category.MINOR: 100}
_LONGEST_ANSWER = 600  # characters
_HEARD = ("heard", "got", "yes")
_COURTESY = ("thanks", "greeting", "role", "name", "own", "filler", "will")
_COUNTING = ("number", "no", "or", "each", "not", "correction", "take", "have", "full", "no others", *CATEGORIES)
_UNDERSTOOD = (*_HEARD, *_COURTESY, *_COUNTING, *DOORS, "bare open")
_STATING = (*CATEGORIES, *DOORS, "full")
_MORE = "it says more"


class Answer(Struct, frozen=True):
    """What was made of a reply. If `heard` is false, nothing was, and `why` says what is unclear."""

    heard: bool = False  # a person there has plainly had the message
    beds: dict[Category, int] = {}  # only the categories that it gives
    door: Door | None = None
    why: str = ""  # the reason that a person must read it; empty if none need


def read_hospital(words: str, name: str = "", licensed: int | None = None, today: date | None = None) -> Answer:
    """A hospital's answer to how many patients it can take. `licensed` is its number of beds, if that is known."""
    try:
        clauses = _clauses(words, name)
        understood = [clause for clause in clauses if _is_understood(clause)]
        asides = [clause for clause in clauses if not _is_understood(clause)]
        _check_asides(clauses, understood, asides)
        figures = _figures(understood)
        beds = {category: figures[category] for category in PLANNED if category in figures}
        _check_believable(beds, licensed)
        _check_not_a_date(words, today)
        door = _door(understood, beds)
    except Refusal as unclear:
        return Answer(why=str(unclear))
    if not (beds or door):
        return _acknowledgment(clauses, _HEARD)
    has_more = bool(asides or figures.get("dead"))
    return Answer(heard=True, beds=beds, door=door, why=_MORE if has_more else "")


def read_agency(words: str, name: str = "") -> Answer:
    """The answer of any other party, such as the police or a utility. What it offers is left for a person."""
    if is_an_offer(words) or is_word_on_the_eoc(words):
        return Answer(heard=True, why=_MORE)
    try:
        return _acknowledgment(_clauses(words, name), (*_HEARD, "moving"))
    except Refusal as unclear:
        return Answer(why=str(unclear))


def _clauses(words: str, name: str) -> list[Clause]:
    if len(words) > _LONGEST_ANSWER:
        raise Refusal("it is long")
    clauses = clauses_of(words, name)
    if not clauses:
        raise Refusal("it has no words of its own")
    return clauses


def _acknowledgment(clauses: Sequence[Clause], meanings: tuple[str, ...]) -> Answer:
    """It must begin with a clause that only acknowledges. "Yes" or "en route" tells a person something, too."""
    said = [clause for clause in clauses if clause.asks or not _has_only(clause, _COURTESY)]
    if not said and any(clause.has("thanks") for clause in clauses):
        return Answer(heard=True)
    plain = [clause for clause in said if _has_only(clause, (*meanings, *_COURTESY)) and not clause.asks]
    if not plain or plain[0] is not said[0] or any(map(_disowns, said)):
        return Answer(why=_what_is_unclear(clauses))
    has_more = len(plain) < len(said) or any(clause.has("yes", "moving") for clause in said)
    return Answer(heard=True, why=_MORE if has_more else "")


def _disowns(clause: Clause) -> bool:
    return any(word.text.casefold() in ("wrong", "who", "whos", "mistake", "retired") for word in clause.words)


def _has_only(clause: Clause, meanings: tuple[str, ...]) -> bool:
    return all(word.meaning in meanings for word in clause.words)


def _is_understood(clause: Clause) -> bool:
    """Whether every word is known, and the clause is more than a stray "no" or "beds"."""
    if clause.asks:
        return False
    words = clause.words
    if words[0].text.casefold() == "but" and clause.has(*_STATING):
        words = words[1:]
    if not all(word.meaning in _UNDERSTOOD for word in words):
        return False
    is_stray = clause.has("no", "not", "or") and not clause.has("number", *_STATING)
    return not is_stray or _refuses_everyone(clause)


def _refuses_everyone(clause: Clause) -> bool:
    """As "cannot take any patients" does."""
    said = [word for word in clause.words if word.meaning not in _COURTESY]
    return len(said) == 1 and said[0].meaning == "no" and " " in said[0].text


def _check_asides(clauses: Sequence[Clause], understood: Sequence[Clause], asides: Sequence[Clause]) -> None:
    """What is not understood is left to a person. The rest stands only if that cannot change its meaning."""
    stating = [clause for clause in understood if clause.has("number", *_STATING, "bare open")]
    if not (stating and asides):
        return
    only_turns_away = not any(clause.has("number", "open", "bare open") for clause in stating)
    says_take = any(clause.has("take") for clause in stating)
    first = clauses.index(stating[0])
    for aside in asides:
        lead = aside.words[0]
        is_a_reason = lead.meaning == "reason" and lead.text.casefold() not in ("but", "however", "though", "although")
        if aside.has(*_STATING) or _has_only(aside, ("no", "not", "correction", *_COURTESY)):
            raise Refusal(_what_is_unclear(asides))
        if is_a_reason and only_turns_away:
            continue
        is_hedged = aside.has("hedge", "correction") and not (aside.asks and lead.meaning == "asking")
        may_govern = clauses.index(aside) < first and not (says_take or only_turns_away)
        if is_a_reason or is_hedged or may_govern or _adds_a_figure(aside, stating, only_turns_away):
            raise Refusal(_what_is_unclear(asides))


def _adds_a_figure(aside: Clause, stating: Sequence[Clause], only_turns_away: bool) -> bool:
    """Whether a number in the aside may belong with the others, as the last does in "2, 5, 10, 15 beds"."""
    if not aside.has("number", "decimal"):
        return False
    is_a_loose_list = any(len(clause.words) == 1 and clause.has("number") for clause in stating)
    return only_turns_away or is_a_loose_list or aside.has("take") or _has_only(aside, (*_UNDERSTOOD, "decimal"))


def _what_is_unclear(clauses: Sequence[Clause]) -> str:
    if any(clause.asks for clause in clauses):
        return "it asks a question"
    if any(clause.has("hedge") for clause in clauses):
        return "it is not definite"
    if any(clause.has("phone") for clause in clauses):
        return "it has a phone number"
    return "it was not understood"


def _figures(clauses: Sequence[Clause]) -> Figures:
    none = dict.fromkeys(map(str, PLANNED), 0)
    counting = [clause for clause in clauses if not _refuses_everyone(clause)]
    for clause in counting:
        _check_is_capacity(clause, says_take=any(other.has("take", "bare open") for other in clauses))
    figures = figures_of(counting)
    if len(counting) < len(clauses) or any(clause.has("full") for clause in clauses):
        if any(figures.values()) or any(clause.has("full") and clause.has(*CATEGORIES) for clause in clauses):
            raise Refusal("it says that it is full, and also gives figures")
        return none
    if figures and any(clause.has("no others") for clause in clauses):
        return none | figures
    return figures


def _check_is_capacity(clause: Clause, says_take: bool) -> None:
    """ "We have 2 reds" and "received 2 reds" may count the patients who are there already."""
    counts_patients = clause.has("have") or (clause.has("got") and clause.has(*CATEGORIES))
    if counts_patients and not says_take and not clause.has("full", *DOORS):
        raise Refusal("it may count the patients that it has")
    if clause.has("will") and clause.has("full", "bare open", *DOORS) and not clause.has("take"):
        raise Refusal("it may tell of what is still to come")
    is_a_lone_figure = sum(word.meaning == "number" for word in clause.words) == 1 and not clause.has(*CATEGORIES)
    if (clause.has("each") and clause.has(*CATEGORIES)) or (is_a_lone_figure and clause.has(*DOORS)):
        raise Refusal("it was not understood")


def _check_believable(beds: dict[Category, int], licensed: int | None) -> None:
    for category, count in beds.items():
        if count > MOST_BELIEVED[category]:
            raise Refusal(f"{count} {category.label} is more than a hospital is likely to take")
    needing_beds = beds.get(Category.IMMEDIATE, 0) + beds.get(Category.DELAYED, 0)
    if licensed and needing_beds > licensed:
        raise Refusal(f"that is more than its {licensed} beds")


def _check_not_a_date(words: str, today: date | None) -> None:
    if today and re.search(rf"(?<!\d){today.month}[/.-]{today.day}[/.-]{today:%y}(?!\d)", words):
        raise Refusal("its figures are today's date")


def _door(clauses: Sequence[Clause], beds: dict[Category, int]) -> Door | None:
    doors = {_door_of(word, clause) for clause in clauses for word in clause.words} - {None}
    if len(doors) > 1:
        raise Refusal("it gives two statuses")
    door = next(iter(doors), None)
    if door in (Door.DIVERSION, Door.CLOSED) and any(beds.values()):
        raise Refusal("it turns patients away, and also gives figures")
    return door


def _door_of(word: Word, clause: Clause) -> Door | None:
    if word.meaning in DOORS:
        if clause.has(*CATEGORIES) and not clause.has("number"):
            raise Refusal("its status may be for some patients only")
        return Door(word.meaning)
    if word.meaning == "bare open" and not clause.has("number", "full", "no", *CATEGORIES):
        return Door.OPEN
    return None
