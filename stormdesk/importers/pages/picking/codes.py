"""Parting CAD's code for a nature from the words that spell it out."""

import re

from stormdesk.importers.pages.natures import LIKELY, Natures, is_a_service
from stormdesk.importers.pages.picking.picks import Picks
from stormdesk.importers.pages.vocabulary import plain_words
from stormdesk.model.ids import squeezed
from stormdesk.model.letters import is_subsequence

_CODE_THEN_WORDS = re.compile(r"(?P<code>[A-Z][A-Z\d]{1,9})(?P<mark> ?[>=:] ?| - |-| )(?P<words>[A-Za-z].*)")
_CODE_THEN_BRACKETS = re.compile(r"(?P<code>[A-Z][A-Z\d]{1,9}) (?P<mark>\()(?P<words>[^()]+)\)")
_WORDS_THEN_CODE = re.compile(r"(?P<words>[^()]+) (?P<mark>\()(?P<code>[A-Z][A-Z\d]{1,9})\)")
# Such as 09E01, 52-C-3S, 111 or *D. The 2 of "2 Car MVA" and the 911 of "911 Hang Up" are words.
_DIGITS = r"(?P<code>\d\d?-?[A-EO]-?\d\d?-?[A-Z]?|(?!911)\d{3,4}[A-Z]?|\d\d(?= ?[-:] )|\*[A-EO])"
_DIGITS_THEN_WORDS = re.compile(rf"{_DIGITS}(?: ?[-:] ?| )(?P<words>[A-Za-z].*)")
_WORDS_THEN_DIGITS = re.compile(r"(?P<words>.*?[A-Za-z)])(?: - | )\(?(?P<code>\d\d?-?[A-EO]-?\d\d?[A-Z]?|\*[A-EO])\)?")
_SHARED = 3  # letters


def part_code_from_nature(picks: Picks) -> None:
    """The code is kept as a note. One that the agency ranks by stays in the nature."""
    nature = picks.values.get("nature", "")
    found = _CODE_THEN_BRACKETS.fullmatch(nature) or _WORDS_THEN_CODE.fullmatch(nature)
    found = found or _CODE_THEN_WORDS.fullmatch(nature)
    is_starred = bool(nature) and picks.sources["nature"].joint == "*"  # The star was taken for a delimiter.
    numbered = _DIGITS_THEN_WORDS.fullmatch(f"*{nature}" if is_starred and nature[1:2] == " " else nature)
    numbered = numbered or _WORDS_THEN_DIGITS.fullmatch(nature)
    found = numbered or found
    if found is None or picks.natures.is_ranked(nature) or picks.natures.is_ranked(found["code"]):
        return
    if numbered:
        words = found["words"]
        is_spare = picks.natures.likelihood(words) >= LIKELY and picks.natures.ranks_alike(nature, words)
    else:
        is_spare = _says_no_more(found["code"], found["mark"].strip(), found["words"], picks.natures)
    if is_spare:
        piece = picks.sources["nature"]
        picks.take("nature", piece, found["words"], picks.leftovers[piece] or f"Code: {found['code']}")


def _says_no_more(code: str, mark: str, words: str, natures: Natures) -> bool:
    """The "MVA" of "MVA - Injuries" is a part of the nature, and so is the "POSS" of "POSS STROKE"."""
    letters = code.casefold()
    if natures.likelihood(words) < LIKELY or is_a_service(code):
        return False
    if mark == ">" or (mark and letters in plain_words(words)):
        return True
    if not natures.is_strange(code):
        return False
    begins_alike = any(word[:_SHARED] == letters[:_SHARED] for word in plain_words(words))
    return begins_alike or (bool(mark) and is_subsequence(letters, squeezed(words)))
