"""Which words of a piece may be the nature, without a sender, a town or a label beside them."""

import re

from stormdesk.importers.pages import looks
from stormdesk.importers.pages.natures import (
    LIKELY,
    SURE,
    casing,
    is_a_banner,
    without_lead_in,
)
from stormdesk.importers.pages.picking.picks import Picks
from stormdesk.importers.pages.runs import Piece
from stormdesk.importers.pages.vocabulary import (
    BOOKKEEPING,
    field_of,
    listed,
    words_of_labels,
)

LONGEST_TOWN = 3  # words
_CODED = (BOOKKEEPING, "cad_priority", "unit")
_AGENCY = re.compile(r"(?i)(?P<name>.+?)(?:[ /](?:fire|rescue|ambulance|ems|police|v?fd|pd))+")
_SENDERS_TAG = re.compile(r"^[(\[]?[^()\[\]]{1,30}[)\]] +(?=[A-Z]\w)")  # (TCSO) WIRES DOWN


def nature_in(piece: Piece, picks: Picks) -> str:
    text = picks.words_of(piece)
    tag = _SENDERS_TAG.match(text)
    if tag and not picks.natures.likelihood(tag[0]):
        text = text[tag.end() :]
    words = without_lead_in(text.strip('()[]<>:-.!" ')).split()
    if piece.is_before_a_colon and len(words) > 1 and _is_a_label(words[-1], " ".join(words[:-1]), picks):
        words.pop()
    if piece.key.endswith("after address"):
        words = _without_a_town(words, picks)
    while len(words) > 2 and field_of(words[0]) in _CODED and re.search(r"\d", words[1]):  # Box 14-2
        del words[:2]
    if not piece.is_whole and len(words) > 1 and re.fullmatch(r"\d{3,}", words[0]):  # a time, or a box
        words.pop(0)
    nature = picks.natures.opening(" ".join(words))
    if looks.is_a_list_of_units(nature) or _is_a_list_of_agencies(nature, picks):
        return ""
    if is_a_banner(nature):  # The sender's name may come before it.
        banners = [place for place, word in enumerate(nature.split()) if is_a_banner(word)]
        rest = " ".join(nature.split()[banners[-1] + 1 :]).strip(" -")
        if picks.natures.likelihood(rest) == SURE:
            return rest
        return ""
    if nature.count("(") > nature.count(")"):
        return f"{nature})"
    return nature


def _is_a_list_of_agencies(text: str, picks: Picks) -> bool:
    """As in "Marrow Fire, Tarn Ambulance"."""
    parts = re.split(r"(?i), *| & | and ", text)
    return len(parts) > 1 and all(_is_an_agency(part, picks) for part in parts)


def _is_an_agency(text: str, picks: Picks) -> bool:
    agency = _AGENCY.fullmatch(text)
    if agency is None or picks.natures.has_a_phrase(text) or picks.natures.likelihood(agency["name"]) >= LIKELY:
        return False
    return picks.natures.is_strange(agency["name"]) or agency["name"].split()[-1].casefold() in listed("name_endings")


def _is_a_label(last_word: str, rest: str, picks: Picks) -> bool:
    """Whether the word before a colon is the label of what follows, and not the end of the nature before it."""
    if picks.natures.likelihood(rest) < LIKELY or picks.natures.ends_in_a_nature(f"{rest} {last_word}"):
        return False
    is_in_another_case = casing(last_word) == "upper" != casing(rest)
    is_a_label_word = last_word.casefold() in (*words_of_labels(), "to")
    return is_in_another_case or is_a_label_word or not picks.natures.is_known_word(last_word)


def _without_a_town(words: list[str], picks: Picks) -> list[str]:
    """In a run of words, the town may come between the address and the nature."""
    for end in range(min(LONGEST_TOWN, len(words) - 1), 0, -1):
        last = words[end - 1]
        ends_a_name = last.casefold() in listed("name_endings") or not picks.natures.is_known_word(last)
        is_a_name = ends_a_name and picks.natures.likelihood(" ".join(words[:end])) < LIKELY
        if is_a_name and picks.natures.likelihood(" ".join(words[end:])) >= LIKELY:
            return words[end:]
    return words
