"""Whether a page says that it updates, cancels or closes a call. A narrative never does: it may say anything."""

import re

from stormdesk.importers.pages.locations import KINDS
from stormdesk.importers.pages.looks import NUMBER, STAMP, UNITS
from stormdesk.importers.pages.natures import LIKELY, Natures, casing
from stormdesk.importers.pages.picking.picks import Picks
from stormdesk.importers.pages.runs import Piece
from stormdesk.importers.pages.vocabulary import (
    NATURE_FIELDS,
    TIME_FIELDS,
    UNIT_TIMES,
    UNKNOWN,
    field_of,
    listed,
    phrases,
    plain_words,
)
from stormdesk.importers.tables.cells import yes_or_no

UPDATE = "updates"
CANCELLATION = "cancellations"
CLOSING = "closings"
BY_WEIGHT = (CANCELLATION, CLOSING, UPDATE)  # each is also the name of its list of words

_MARKS = " \t*:-–—!.,#[]()<>/"
_LONGEST = 120  # characters
# With only a space after them, these begin a nature as often as not: "Closed head injury", "Clear debris".
_EVERYDAY = ("closed", "close", "clear", "complete", "change", "finished")
_ON_WHOSE_WORD = re.compile(r"(?i) (?:per|by)(?: [\w.-]+){1,2}$")
_OF_UNITS = re.compile(r"(?i)(?:further|additional|remaining|mutual|als|bls|ems|medic|engine|ladder|truck|ambulance)\b")


def _news_and_rest(text: str, natures: Natures) -> tuple[str, str]:
    """The news that a field gives, if any, and the field without it."""
    if len(text) > _LONGEST:
        return "", text
    bare = text.strip(_MARKS)
    whole = _news_alone(bare)
    if whole:
        return whole, ""
    head, mark, rest = _parted(bare, r"\s*[:*\])]+[\s-]*|\s+-+\s*|-\s+")
    if mark and _news_alone(head):
        return _unless_of_units(_news_alone(head), rest), rest
    rest, mark, tail = _parted(bare, r"\s*[*\[(]+\s*(?=[^*\[(]+$)|\s+-+\s*(?=[^-]+$)")
    if mark and _news_alone(tail) and tail.casefold() not in _EVERYDAY:
        return _news_alone(tail), rest
    for kind in BY_WEIGHT:
        opening = phrases(kind).match(bare)
        if opening and opening[0].casefold() not in _EVERYDAY:
            rest = bare[opening.end() :].strip(_MARKS)
            if kind == UPDATE:  # Upgraded to structure fire
                rest = re.sub(r"(?i)^(?:from .{1,60}? )?to (?:an? )?", "", rest)
            if natures.likelihood(rest) >= LIKELY and not re.match(r"(?i)(?:from|to|of|by)\b", rest):
                return _unless_of_units(kind, rest), rest
            return UPDATE, "" if kind != CLOSING else text
    return "", text


def _parted(text: str, pattern: str) -> tuple[str, str, str]:
    mark = re.search(pattern, text)
    if mark is None:
        return text, "", ""
    return text[: mark.start()], mark[0], text[mark.end() :].strip(_MARKS)


def _news_alone(text: str) -> str:
    """The news in a text that says nothing else, as "Call canceled by dispatch" does."""
    for kind in BY_WEIGHT:
        rest, count = phrases(kind).subn(" ", _ON_WHOSE_WORD.sub("", text))
        others = plain_words(NUMBER.sub(" ", STAMP.sub(" ", rest)))
        if count and all(word in listed("around_news") or (kind == UPDATE and word.isdigit()) for word in others):
            is_of_one_service = kind != UPDATE and "ems" in others and "fire" not in others
            if is_of_one_service:
                return UPDATE
            return kind
    return ""


def _unless_of_units(kind: str, rest: str) -> str:
    """To cancel one unit is not to cancel the call."""
    is_units = UNITS.match(rest) or _OF_UNITS.fullmatch(rest) or re.match(r"(?i)further|additional|remaining", rest)
    if is_units:
        return UPDATE
    return kind


def pick_news(picks: Picks) -> None:
    """Looks in the subject, at a status, and wherever a nature may stand."""
    has_where = has_what = False
    for piece in picks.pieces:
        if piece.is_in_narrative:
            continue
        is_bare = not piece.field and not piece.look
        may_be_news = is_bare and not _is_a_remark(piece, has_where, has_what) and not _is_an_empty_time(piece, picks)
        if may_be_news or piece.field in ("status", "disposition", *NATURE_FIELDS[:3]):
            _take_news(piece, picks)
        elif piece.field in (UNKNOWN, "closed"):
            picks.news.update(_news_in_a_label(piece))
        has_where = has_where or piece.look in KINDS or piece.field == "address"
        is_a_nature = is_bare and picks.natures.likelihood(piece.value) >= LIKELY
        has_what = has_what or is_a_nature or piece.field in NATURE_FIELDS


def _take_news(piece: Piece, picks: Picks) -> None:
    news, rest = _news_and_rest(piece.value, picks.natures)
    if piece.field == "status" and piece.value.casefold() in listed("closed_statuses"):
        news = CLOSING
    elif piece.field == "status" and piece.value.casefold() in listed("canceled_statuses"):
        news = CANCELLATION
    if not news or _is_a_units_status(piece, picks):
        return
    is_a_reason = news != UPDATE and not picks.natures.likelihood(rest)
    picks.without_news[piece] = "" if is_a_reason else rest
    picks.news.add(UPDATE if _is_beside_a_unit(piece, picks) else news)


def _news_in_a_label(piece: Piece) -> list[str]:
    """As in "Canceled: Yes", or "Update: one is trapped"."""
    news = _news_alone(piece.label)
    is_so = yes_or_no(piece.value) or (news == CANCELLATION and STAMP.fullmatch(piece.value))
    if news == UPDATE:
        is_so = yes_or_no(piece.value) is not False and not STAMP.match(piece.value)
    if news and is_so:
        return [news]
    return []


def _is_a_remark(piece: Piece, has_where: bool, has_what: bool) -> bool:
    """After both what and where, only a plain word in capitals is news."""
    if piece.in_subject or not (has_where and has_what):
        return False
    return (
        piece.value.strip(_MARKS).casefold() in _EVERYDAY
        or casing(piece.value) == "lower"
        or not _news_alone(piece.value)
    )


def _is_an_empty_time(piece: Piece, picks: Picks) -> bool:
    """A word such as "Cleared" among the names of other times is a label, whose time has not yet come."""
    if field_of(piece.value.strip(_MARKS)) not in TIME_FIELDS or piece.in_subject or not picks.before(piece):
        return False
    beside = filter(None, (picks.next_to(piece, -1), picks.next_to(piece, 1)))
    names = (other.label or other.value.strip(_MARKS) for other in beside)
    return piece.value.endswith("-") or any(field_of(name) in UNIT_TIMES for name in names)


def _is_a_units_status(status: Piece, picks: Picks) -> bool:
    before = picks.next_to(status, -1)
    return status.field == "status" and before is not None and before.field == "unit"


def _is_beside_a_unit(news: Piece, picks: Picks) -> bool:
    """As in "Cancel E2"."""
    beside = filter(None, (picks.next_to(news, -1), picks.next_to(news, 1)))
    return not news.field and any(piece.look == "units" and piece.place == news.place for piece in beside)
