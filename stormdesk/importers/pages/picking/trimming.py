"""Trimming from an address or a nature whatever is no part of it, such as a premise's code and name."""

import re

from stormdesk.importers.pages import looks
from stormdesk.importers.pages.locations import CROSSING, HOUSE, LOOSE_HOUSE, find_location
from stormdesk.importers.pages.natures import SURE, is_a_name
from stormdesk.importers.pages.picking.picks import Picks
from stormdesk.importers.pages.qualifiers import is_a_qualifier
from stormdesk.importers.pages.runs import EDGES
from stormdesk.importers.pages.vocabulary import listed, plain_words
from stormdesk.importers.tables.cells import point_in
from stormdesk.model.calls.address_words import APARTMENT_WORDS

_MARKS = EDGES + "-–@/:()"
_CODE = re.compile(r"\[[^\[\]]*\]|\{[^{}]*\}|<[^<>]*>")
_ENDS_A_HEAD = re.compile(r"(?:\s[-–@/]|[,:;)])\s*$")
_STARTS_AN_ASIDE = re.compile(r"^-|\s[-–]+\s|\s?[(;]|\s?@|:\s?|\s/\s?|,")
_DETAIL = re.compile(r"(?i)\b(?:box|map|grid|zone|sta|station|tac|beat|district|pri|priority) ?#?[A-Z]?\d")
_AT_A_PLACE = re.compile(r" @ ?[A-Z]")
_OTHER_FIELDS = (looks.STAMP, looks.PHONE, _DETAIL)
_LONGEST_TOWN = 3  # words


def trim_address(picks: Picks) -> None:
    """A name goes to the place, and anything else to the notes. A town and an apartment stay."""
    written = picks.values.get("address", "")
    codes = [code for code in _CODE.findall(written) if APARTMENT_WORDS.isdisjoint(plain_words(code))]
    address = written
    for code in codes:
        address = " ".join(address.replace(code, " ").split())
    # A name may be joined to the street by a hyphen alone.
    spaced = re.sub(r"(?<=[A-Za-z]{2})-(?=[A-Za-z]{3})", ";", address)
    location = find_location(address, picks.natures, is_a_field=True)
    if location is None or location.kind == LOOSE_HOUSE:
        location = find_location(spaced, picks.natures, is_a_field=True)
    if location is None or location.kind not in (HOUSE, CROSSING) or point_in(written):
        return
    head = address[: location.start]
    is_apart = _ENDS_A_HEAD.search(head) or (location.kind == HOUSE and _names_a_building(head))
    if not is_apart or _is_of_an_address(head, picks):
        head = ""
    end = location.end + _start_of_aside(address[location.end :], picks, location.kind == HOUSE)
    asides = [aside for aside in (head.strip(_MARKS), address[end:].strip(_MARKS)) if aside]
    for aside in asides:
        is_a_place = aside == head.strip(_MARKS) or _names_a_building(aside)
        if is_a_place and is_a_name(aside) and not (picks.values.get("place") or picks.labeled("place")):
            picks.values["place"] = aside
        else:
            codes.append(aside)
    address = address[len(head) : end].strip(EDGES)
    if "(" not in address:
        address = address.rstrip(")")
    piece = picks.sources["address"]
    picks.values["address"] = re.sub(r"^(?=00|0\d{4})0+(?=[1-9]\d* )", "", address)
    picks.leftovers[piece] = "; ".join(filter(None, [*codes, picks.leftovers.get(piece)]))


def trim_nature(picks: Picks) -> None:
    """A place or a detail such as "Pri 3" may have run on from it."""
    nature = picks.values.get("nature", "")
    found = (pattern.search(nature) for pattern in (*_OTHER_FIELDS, _AT_A_PLACE))
    end = min((each.start() for each in found if each), default=0)
    end = end or _start_of_building(nature, picks)
    words = nature[:end].strip(EDGES + "-–/(")
    if end and picks.natures.likelihood(words) == SURE and not picks.natures.is_ranked(nature):
        piece = picks.sources["nature"]
        picks.take("nature", piece, words, picks.leftovers[piece] or nature[end:].strip(_MARKS))


def _start_of_building(nature: str, picks: Picks) -> int:
    """Where a building's own name begins in a run of words such as "Fire alarm Tarn Public Library", or 0."""
    words = nature.split()
    if not words or picks.sources["nature"].is_whole or words[-1].casefold() not in listed("buildings"):
        return 0
    for count in range(len(words) - 2, 0, -1):
        opening = " ".join(words[:count])
        if picks.natures.share_named(opening) == 1 and picks.natures.is_strange(" ".join(words[count:])):
            return len(opening)
    return 0


def _start_of_aside(tail: str, picks: Picks, is_a_house: bool) -> int:
    """Where the words after a street stop being its town or its apartment."""
    starts = [found.start() for pattern in _OTHER_FIELDS for found in pattern.finditer(tail)]
    starts += [found.start() for found in looks.NUMBER.finditer(tail) if looks.is_call_number(found[0], picks.year)]
    marks = list(_STARTS_AN_ASIDE.finditer(tail))
    for mark, end in zip(marks, [*(later.start() for later in marks[1:]), len(tail)], strict=False):
        words = tail[mark.end() : end].strip(_MARKS)
        is_long = mark[0] != "," and len(re.findall(r"[A-Za-z]{3,}", words)) > _LONGEST_TOWN
        is_a_nature = picks.natures.likelihood(words) == SURE and picks.natures.has_a_phrase(words)
        is_a_building = _names_a_building(words) and (mark[0] != "," or plain_words(words)[-1] in listed("buildings"))
        is_a_name_apart = is_a_house and mark[0] != "," and len(re.findall(r"[A-Za-z]{3,}", words)) > 1
        is_a_name_apart &= APARTMENT_WORDS.isdisjoint(plain_words(words)) and not is_a_qualifier(words)
        if is_a_name_apart or ((is_long or is_a_nature or is_a_building) and not _is_of_an_address(words, picks)):
            starts.append(mark.start())
    return min(starts, default=len(tail))


def _names_a_building(text: str) -> bool:
    words = plain_words(text)
    return len(words) > 1 and words[-1] in listed("buildings") | listed("premises")


def _is_of_an_address(text: str, picks: Picks) -> bool:
    """Whether it is an apartment, a house's number, or a part of a crossing."""
    words = plain_words(text)
    if not re.search(r"[A-Za-z]{3}", text) or (words[0] in APARTMENT_WORDS and len(words) <= _LONGEST_TOWN):
        return True
    return not _names_a_building(text) and find_location(text.strip(_MARKS), picks.natures, is_a_field=True) is not None
