"""Names that a list has in capitals, written as they are on the building. This is only for showing them."""

import re
from functools import lru_cache

_WORD = r"\w+(?:['’]\w+)*"
_LONGEST_INITIALS = 4
# A short word that cannot be said, such as HCA or UPMC, is initials.
_SAYABLE = (
    r"(?:[^AEIOUY]|[BCFGKPS]L|[BCDFGKPTW]R|[CPRSTW]H|S[CKMNPTW]|[DGT]W|KN|LL|STR|SCH)?[AEIOUY](?:.*[AEIOUY])?"
    r"(?:[^AEIOUY]S?|([^AEIOUY])\1|[LRW][^AEIOUY]S?|N[CDGKTZ]|[CGPST]H|[CS]K|N?[CFPS]T|[MS]P|MB|H[LMNR]|GN|TZ)?"
)
_UNIVERSITY = r"U(?!TAH|NIT|NIV|TE$|P$).*"  # UAB, UCLA, UVA
_INITIALS = """
ACH AHN AMITA ARH ASC ATC AU BIDMC CAH CHI ECU ED EMS ER HIMA HSHS ICU IHS II III IU IV LAC LIJ LTAC LTACH MUSC NEA NYU
NYP OHSU OSF OSU OU PAM PIH SUNY UPMC VA VAMC VI AK AR AZ CA GA IA ID IL KY MA MI MO NE NY SE OH PA WA WI WY
"""
_SHORTENED = """
CNTR CNTY CTR CTRS CTY DR FT HLTH HSPTL HTS BLVD GRP JR LTD MC MDCL MT PT RGNL SR ST STS SVC SVCS TWP
"""
_SMALL_WORDS = "AND AT BY DBA DE DEL DU FOR IN OF ON THE TO"
_SPELLINGS = """
AtlantiCare BayCare CarolinaEast CaroMont CentraCare CentraState ChristianaCare DeKalb DeLand DePaul DeSoto DeTar
DeWitt DuBois DuPage LaGrange LaSalle LewisGale MacArthur MacNeal MedStar MercyOne MultiCare NorthShore ProMedica
ThedaCare TriStar UCHealth UConn UMass UnityPoint UofL WakeMed WellSpan
"""
_KNOWN = {word.upper(): word for word in f"{_INITIALS} {_SHORTENED.title()} {_SPELLINGS}".split()}


@lru_cache(maxsize=2000)
def ordinary_capitals(name: str) -> str:
    """Each part between commas is changed only if it has no small letter, since a town may come from another list."""
    return ", ".join(map(_part, name.split(", ")))


def party_title(party_key: str, name: str) -> str:
    """Only a hospital's name comes from such a list. A contact's capitals, as in "COUNTY EMS", are the agency's own."""
    return ordinary_capitals(name) if party_key.startswith("hospital:") else name


def _part(text: str) -> str:
    is_a_state = len(text) == 2
    if is_a_state or not text.isupper():
        return text
    return re.sub(_WORD, _in_place, text)


def _in_place(found: re.Match[str]) -> str:
    word = found[0]
    before = found.string[: found.start()]
    follows_a_word = before.removesuffix(" ").removesuffix("-")[-1:].isalnum()
    is_last = found.end() == len(found.string)
    if word in _SMALL_WORDS.split() and follows_a_word and not is_last:
        return word.lower()
    return _word(word)


def _word(word: str) -> str:
    if word in _KNOWN:
        return _KNOWN[word]
    head, *rest = re.split(r"(['’])", word, maxsplit=1)
    if rest:
        apostrophe, tail = rest
        is_a_prefix = len(head) == 1 and len(tail) > 1  # O'Fallon, but Mary's
        return _word(head) + apostrophe + (_word(tail) if is_a_prefix else tail.lower())
    if re.fullmatch(r"\d+(?:ST|ND|RD|TH)", word):
        return word.lower()
    if _is_initials(word):
        return word
    if word.startswith("MC"):
        return "Mc" + word[2:].capitalize()
    if word.endswith("HEALTH") and word not in ("HEALTH", "TELEHEALTH"):
        return _word(word.removesuffix("HEALTH")) + "Health"
    return word.capitalize()


def _is_initials(word: str) -> bool:
    if not word.isascii():
        return False
    if not word.isalpha() or not re.search("[AEIOUY]", word):
        return True
    return len(word) <= _LONGEST_INITIALS and bool(re.fullmatch(_UNIVERSITY, word) or not re.fullmatch(_SAYABLE, word))
