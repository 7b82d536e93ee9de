"""Picking the call's nature, from among codes, descriptions, names and remarks."""

import re

from msgspec import Struct

from stormdesk.importers.pages import looks
from stormdesk.importers.pages.natures import (
    LIKELY,
    LONGEST_NATURE,
    POSSIBLE,
    SURE,
    casing,
    is_a_service,
    is_code,
    is_sentence,
    without_lead_in,
)
from stormdesk.importers.pages.picking.codes import part_code_from_nature
from stormdesk.importers.pages.picking.nature_words import LONGEST_TOWN, nature_in
from stormdesk.importers.pages.picking.news import UPDATE
from stormdesk.importers.pages.picking.picks import LONGEST_VALUE, Picks
from stormdesk.importers.pages.runs import Piece
from stormdesk.importers.pages.vocabulary import (
    NARRATIVE,
    NATURE_FIELDS,
    label_words,
    listed,
    phrases,
    plain_words,
)
from stormdesk.model.ids import squeezed
from stormdesk.model.letters import is_subsequence

_LONGEST_UNKNOWN = 4  # words
_WORDS = re.compile(r"(?:\d\d?-?[A-EO]-?\d\w{0,2} )?\D*[A-Za-z]{3}\D*")  # perhaps after a code such as 19D2
_SERVICES_CODE = re.compile(r"(?:[FEMR]|FD|FIRE|EMS|MED)[-_][A-Z]{3,8}")
_TELLS_WHERE = re.compile(r"(?i) (?:in|on|at|across|by|near|behind|from|over|into) ")
_LONGEST_TITLE = 6  # words; a longer nature is more of a description
_DETERMINANT = re.compile(r"(?:[A-Z]{2,5}[ -])?\d\d?-?[A-EO]-?\d\d?[A-Z]?")  # such as 06D02, perhaps after a service


class _Candidate(Struct, frozen=True):
    """A piece with no label that may be the nature."""

    piece: Piece
    nature: str
    likelihood: int
    is_after: bool = False  # the address
    is_a_remark: bool = False
    more: Piece | None = None  # the rest of it
    has_other_words: bool = False  # than those that name a call type
    may_be_a_name: bool = False  # such as "Marrow Fire" or "Urgent Care Medical"
    is_a_mere_code: bool = False

    @property
    def order(self) -> tuple[bool, ...]:
        """A remark may name a nature too, so those near the address come first."""
        return (
            self.likelihood < LIKELY,
            self.is_a_remark,
            is_a_service(self.nature) and self.more is None,
            self.piece.in_subject,
            self.is_a_mere_code,
            self.is_after and self.has_other_words,
            self.may_be_a_name and not self.nature.casefold().endswith("fire"),
            self.is_after,
            self.may_be_a_name,
        )


def pick_nature(picks: Picks) -> None:
    labeled = [piece for piece in picks.labeled(*NATURE_FIELDS) if _may_be_a_nature(piece, picks)]
    labeled.sort(key=lambda piece: _order(piece, picks))
    bare = _best_candidate(picks)
    if labeled and not (bare and _outranks(bare, labeled[0], picks)):
        _take_labeled(picks, labeled[0])
    elif bare:
        is_all_of_it = squeezed(bare.nature) == squeezed(picks.words_of(bare.piece))
        picks.take("nature", bare.piece, bare.nature, "" if is_all_of_it else bare.piece.value)
        if bare.more and is_all_of_it:
            picks.values["nature"] += f" {bare.more.joint} {bare.more.value}".replace(" , ", ", ")
            picks.leftovers[bare.more] = ""
    elif picks.labeled("subtype"):
        _take_labeled(picks, picks.labeled("subtype")[0])
    elif not picks.news and "address" in picks.values:
        _take_from_a_narrative(picks)
    part_code_from_nature(picks)


def _outranks(bare: _Candidate, labeled: Piece, picks: Picks) -> bool:
    """On a page whose address has no label, a label for the nature that comes later is more likely a remark's."""
    if bare.is_a_remark:
        return False
    if labeled.is_in_narrative and (bare.likelihood == SURE or not bare.piece.in_subject):
        return True
    is_first = bare.piece.start < labeled.start and not picks.is_labeled("address") and not bare.may_be_a_name
    if is_first and bare.likelihood >= LIKELY and not is_a_service(bare.nature):
        is_a_remark = casing(labeled.value) == "lower" and casing(bare.nature) == "upper"
        return bare.piece.is_whole or is_a_remark or not picks.natures.likelihood(labeled.value)
    is_a_title = bare.piece.in_subject or bare.piece.start < labeled.start or not picks.is_labeled("address")
    return is_a_title and bare.likelihood == SURE and _says_little(labeled, picks)


def _take_from_a_narrative(picks: Picks) -> None:
    """Some sites have no field for the nature, and begin the narrative with it."""
    for piece in picks.labeled(NARRATIVE)[:1]:
        nature = picks.natures.opening(piece.value)
        if not piece.label or _rivals(piece, picks) or looks.STAMP.match(nature):
            return
        if len(nature.split()) <= _LONGEST_UNKNOWN and picks.natures.likelihood(nature) == SURE:
            picks.take("nature", piece, nature, "" if nature == piece.value else piece.value)


def _may_be_a_nature(piece: Piece, picks: Picks) -> bool:
    text = picks.words_of(piece)
    if (
        not text
        or text.casefold() in listed("placeholders")
        or len(text) > LONGEST_VALUE
        or looks.is_call_number(text, picks.year)
        or looks.is_a_list_of_units(text)
    ):
        return False
    if piece.field == "description":
        return len(text.split()) <= LONGEST_NATURE or bool(picks.natures.opening(text))
    return piece.field == "nature" or not text.isdigit()


def _says_little(piece: Piece, picks: Picks) -> bool:
    """Whether a labeled nature is a code that is not known, or names only the service."""
    text = picks.words_of(piece)
    if is_a_service(text):
        return True
    is_loose = piece.field in ("loose_nature", "description") or len(piece.label) <= 2
    return (is_loose or is_code(text) or len(text) <= 2) and not picks.natures.likelihood(text)


def _order(piece: Piece, picks: Picks) -> tuple[int, ...]:
    text = picks.words_of(piece)
    is_a_remark = piece.field == "description" and is_sentence(text)
    is_final = not {"final", "new"}.isdisjoint(label_words(piece.label))
    says_little = (_says_little(piece, picks) and not is_final) or is_a_remark
    return (
        piece.is_in_narrative,
        says_little,
        is_a_remark,
        len(text) < 2,
        is_a_service(text),
        says_little and is_code(text),
        max(NATURE_FIELDS.index(piece.field), 1),
        is_sentence(text) or len(text.split()) > _LONGEST_TITLE,
        not is_final,
        piece.start,
    )


def _take_labeled(picks: Picks, piece: Piece) -> None:
    code = picks.words_of(piece)
    spelled_out = (words for words in picks.labeled("description", "nature") if _spells_out(code, words, picks))
    piece = next(spelled_out, piece)
    nature = picks.words_of(piece)
    if piece.field == "description":
        nature = picks.natures.opening(nature) or nature
    picks.take("nature", piece, nature, "" if nature == picks.words_of(piece) else piece.value)
    for subtype in picks.labeled("subtype")[:1]:
        is_apart = picks.next_to(piece, 1) is not subtype
        if subtype.label.casefold() == "sub" and is_apart and subtype is not piece:  # It is the subdivision.
            continue
        if not is_sentence(subtype.value) and subtype.value.casefold() not in (
            *listed("placeholders"),
            nature.casefold(),
        ):
            picks.values["nature"] = f"{nature} - {subtype.value}"
            picks.leftovers[subtype] = ""


def _spells_out(code: str, piece: Piece, picks: Picks) -> bool:
    words = piece.value
    if piece.is_in_narrative:
        return False
    if is_sentence(words) or words == code or len(words.split()) > LONGEST_NATURE:
        return False
    if not is_code(code.upper()):  # A word such as WIRE is a code only under a label that says so.
        is_repeated = code.casefold() in words.casefold() and casing(words) != "lower"
        return is_repeated and any(other.value == code for other in picks.labeled("loose_nature"))
    is_abbreviated = is_subsequence(squeezed(code)[:3], squeezed(words)) or not code.isalpha()
    is_a_mere_code = is_code(code) and picks.natures.is_strange(code) and casing(words) != "lower"
    return (is_abbreviated or is_a_mere_code) and picks.natures.likelihood(words) >= LIKELY


def _best_candidate(picks: Picks) -> _Candidate | None:
    candidates = list(filter(None, (_candidate(piece, picks) for piece in picks.looking_like(""))))
    if _has_an_ending_after_its_address(picks):
        candidates = [candidate for candidate in candidates if not _may_be_the_place(candidate)]
    if any(map(_is_plausible_in_the_body, candidates)):  # Some sites give every page the same subject.
        candidates = [candidate for candidate in candidates if not candidate.piece.in_subject]
    best = min(candidates, key=lambda candidate: candidate.order, default=None)
    if best and best.is_after and _is_after_every_field(best.piece, picks):
        titles = (each for each in candidates if each.piece.in_subject and each.likelihood == SURE)
        best = next((each for each in titles if not (each.may_be_a_name or each.is_a_remark)), best)
    code = _code_before(best, picks) if best else None
    if code:
        return _Candidate(code, code.value, 0)
    if best and not best.is_a_remark and not (best.is_after and _is_doubtful(best, picks)):
        return best
    unknown = _unknown_nature(picks)
    is_ended_in_its_place = bool(picks.news - {UPDATE}) and "" in picks.without_news.values()
    if unknown and not is_ended_in_its_place:
        return _Candidate(unknown, picks.words_of(unknown), 0)
    if best is None or picks.news or "address" not in picks.sources or _rivals(best.piece, picks):
        return None
    return best


def _has_an_ending_after_its_address(picks: Picks) -> bool:
    """Whether a word such as "Cancel" fills a field there, as it does in place of the nature."""
    address = picks.sources.get("address")
    if address is None or not picks.news - {UPDATE}:
        return False
    alone = (piece for piece, rest in picks.without_news.items() if not rest and piece.is_free and piece.is_whole)
    return any(piece.start > address.start and not piece.in_subject for piece in alone)


def _may_be_the_place(candidate: _Candidate) -> bool:
    if candidate.piece.in_subject or candidate.is_after:
        return False
    is_a_name = candidate.may_be_a_name and candidate.nature.casefold().endswith("medical")
    return is_a_name or (candidate.likelihood < LIKELY and candidate.has_other_words)


def _code_before(candidate: _Candidate, picks: Picks) -> Piece | None:
    """A code such as F-UTIL is the nature, if what follows it says more than a type does."""
    code = picks.next_to(candidate.piece, -1)
    if code not in picks.looking_like("") or not (code and code.is_whole and _SERVICES_CODE.fullmatch(code.value)):
        return None
    words = candidate.piece.value
    tells_where = picks.natures.share_named(words) < 1 and _TELLS_WHERE.search(words)
    if candidate.is_a_remark or (candidate.is_after and tells_where):
        return code
    return None


def _is_plausible_in_the_body(candidate: _Candidate) -> bool:
    piece = candidate.piece
    is_a_name = candidate.may_be_a_name or is_a_service(candidate.nature)
    return not piece.in_subject and not is_a_name and candidate.likelihood >= LIKELY and _is_a_title(piece)


def _is_a_title(piece: Piece) -> bool:
    """Whether it is a field with a capital on each word, as CAD's list of types has and a remark seldom does."""
    words = re.findall(r"[A-Za-z]{4,}", piece.value)
    is_short = len(words) > 1 and len(piece.value.split()) <= _LONGEST_TITLE and not is_sentence(piece.value)
    return piece.is_whole and is_short and all(map(str.istitle, words))


def _is_among_fields(piece: Piece, picks: Picks) -> bool:
    """Whether units, a time or a number come next. A remark comes after those."""
    following = picks.next_to(piece, 1)
    if following is None or following.in_subject:
        return False
    return following.is_whole and following.look in ("units", "time", "number")


def _is_after_every_field(piece: Piece, picks: Picks) -> bool:
    """Whether it ends the body, after units, a time or a number, as a remark does."""
    before = picks.next_to(piece, -1)
    following = picks.next_to(piece, 1)
    is_last = following is None or following.in_subject
    return is_last and before is not None and before.look in ("units", "time", "number")


def _rivals(remark: Piece, picks: Picks) -> list[Piece]:
    """The earlier fields that could be the nature. A remark stands for it only if there are none."""
    earlier = (piece for piece in picks.looking_like("") if piece.start < remark.start)
    return [piece for piece in earlier if _could_be_a_nature(piece, picks)]


def _is_doubtful(candidate: _Candidate, picks: Picks) -> bool:
    """What follows the address must be plainly a nature, if some field before the address could be one too."""
    address = picks.sources["address"]
    is_plain = not candidate.has_other_words or picks.natures.has_a_phrase(candidate.nature)
    is_plain = is_plain or _is_a_kind_of_fire_or_rescue(candidate)
    is_contested = candidate.piece.is_whole and bool(_rivals(address, picks))
    return _is_a_reason(candidate, picks) or (is_contested and not is_plain) or _is_in_a_remarks_place(candidate, picks)


def _is_a_kind_of_fire_or_rescue(candidate: _Candidate) -> bool:
    """As "Grain bin rescue" is. An agency's name has a strange word in it, or ends as a town's does."""
    words = plain_words(candidate.nature)
    is_short = len(words) <= _LONGEST_UNKNOWN and listed("name_endings").isdisjoint(words)
    return is_short and candidate.likelihood == SURE and words[-1] in ("fire", "rescue", "alarm", "accident", "crash")


def _is_in_a_remarks_place(candidate: _Candidate, picks: Picks) -> bool:
    """The last field is most often the narrative, if an earlier one in everyday words could be the nature."""
    following = picks.next_to(candidate.piece, 1)
    if following and not following.in_subject:
        return False
    rivals = (piece for piece in _rivals(candidate.piece, picks) if piece.is_whole and len(piece.value.split()) > 1)
    return any(_is_plain(rival.value, picks) and not is_a_service(rival.value) for rival in rivals)


def _could_be_a_nature(piece: Piece, picks: Picks) -> bool:
    has_words = bool(_WORDS.fullmatch(piece.value)) and not piece.key.endswith("label")
    return has_words and not piece.in_subject and bool(nature_in(piece, picks))


def _is_a_reason(candidate: _Candidate, picks: Picks) -> bool:
    """Where "Cancel" stands in place of the nature, what follows the address says why."""
    stands_alone = any(not rest and not piece.in_subject for piece, rest in picks.without_news.items())
    if not stands_alone:
        return False
    if UPDATE not in picks.news and phrases("dispositions").match(candidate.nature):
        return True
    # An update keeps its nature, and so does a page that has the word over it as a title.
    before_address = picks.next_to(picks.sources["address"], -1)
    is_in_its_place = before_address in picks.without_news and UPDATE not in picks.news
    return casing(candidate.nature) != "upper" or (is_in_its_place and candidate.piece.joint != "\n")


def _candidate(piece: Piece, picks: Picks) -> _Candidate | None:
    nature = nature_in(piece, picks)
    likelihood = picks.natures.likelihood(nature) if nature else 0
    address = picks.sources.get("address")
    is_after = address is not None and piece.start > address.start and not piece.in_subject
    if not likelihood or (is_after and likelihood == POSSIBLE):  # After the address comes the town.
        return None
    is_cut_short = piece.is_whole and squeezed(nature) != squeezed(without_lead_in(picks.words_of(piece)))
    cases = (casing(address.value) if address else "", casing(nature))
    is_under_a_subject = address is not None and address.in_subject and not piece.in_subject and cases[1] == "lower"
    is_in_another_case = (is_after or is_under_a_subject) and cases in (
        ("upper", "title"),
        ("upper", "lower"),
        ("title", "lower"),
    )
    is_in_another_case = is_in_another_case and not (_is_a_title(piece) and _is_among_fields(piece, picks))
    *others, last = nature.split()
    may_be_a_name = bool(others) and is_a_service(last) and not picks.natures.has_a_phrase(nature)
    may_be_a_name = may_be_a_name and picks.natures.likelihood(" ".join(others)) < LIKELY
    share_named = picks.natures.share_named(nature)
    is_wordy = (is_after or address is None) and piece.is_whole and len(others) >= LONGEST_TOWN and share_named < 0.5
    is_a_remark = is_cut_short or is_in_another_case or is_wordy
    is_a_mere_code = is_code(nature) and (any(map(str.isdigit, nature)) or _has_its_words_next(piece, picks))
    is_a_mere_code = is_a_mere_code or bool(_DETERMINANT.fullmatch(nature))
    is_a_mere_code = is_a_mere_code or " ".join(plain_words(nature)) in listed("levels")
    more = _more(piece, picks)
    return _Candidate(
        piece, nature, likelihood, is_after, is_a_remark, more, share_named <= 0.5, may_be_a_name, is_a_mere_code
    )


def _has_its_words_next(code: Piece, picks: Picks) -> bool:
    words = picks.next_to(code, 1)
    if words and words.is_free and _SERVICES_CODE.fullmatch(code.value):
        return picks.natures.likelihood(words.value) == SURE and picks.natures.share_named(words.value) == 1
    if words is None or not words.is_free or not picks.natures.is_strange(code.value):
        return False
    return _spells_out(code.value, words, picks) and picks.natures.share_named(words.value) > 0.5


def _unknown_nature(picks: Picks) -> Piece | None:
    """The one field before the address, if it is a code or plain words and so not the name of a place."""
    address = picks.sources.get("address")
    before = set(picks.before(address)) if address else set()
    worded = [piece for piece in picks.looking_like("") if piece in before and _could_be_a_nature(piece, picks)]
    if len(worded) != 1 or not worded[0].is_whole:
        return None
    text = picks.words_of(worded[0])
    if is_sentence(text) or len(text.split()) > _LONGEST_UNKNOWN or not (_is_plain(text, picks) or is_code(text)):
        return None
    return worded[0]


def _is_plain(text: str, picks: Picks) -> bool:
    """Whether it is in everyday words, and names no place."""
    words = plain_words(text)
    return all(map(picks.natures.is_known_word, words)) and listed("name_endings").isdisjoint(words)


def _more(piece: Piece, picks: Picks) -> Piece | None:
    """A slash or a dash within a nature may have been taken for a delimiter, as in "Fire - Structure"."""
    address = picks.sources.get("address")
    rest = picks.next_to(piece, 1)
    if rest is None or address is None or rest.start > address.start or rest.joint not in ("/", "-", ","):
        return None
    is_words = rest.is_free and not rest.look and rest not in picks.without_news and not is_sentence(rest.value)
    # A place may be named in everyday words, so they must be those of a nature, unless only "Fire" came before.
    is_wanted = is_a_service(piece.value) or bool(picks.natures.likelihood(rest.value))
    is_words = is_words and not phrases("agencies").search(rest.value) and "station" not in plain_words(rest.value)
    if is_words and is_wanted and _is_plain(rest.value, picks):
        return rest
    return None
