"""Picking the call's address, from among cross streets, buildings and the caller's own."""

import re

from stormdesk.importers.pages.locations import (
    CROSSING,
    HOUSE,
    KINDS,
    LOOSE_CROSSING,
    LOOSE_HOUSE,
    STREET,
    Location,
    find_location,
)
from stormdesk.importers.pages.natures import LIKELY, is_a_name, is_sentence
from stormdesk.importers.pages.picking.picks import LONGEST_VALUE, Picks
from stormdesk.importers.pages.qualifiers import is_a_qualifier
from stormdesk.importers.pages.runs import EDGES, Piece
from stormdesk.importers.pages.vocabulary import OTHER, label_words, listed, plain_words, words_of_labels
from stormdesk.model.calls.address_words import APARTMENT_WORDS, DIRECTIONS, SUFFIXES

_AFTER_AN_ADDRESS = re.compile(r"(?i)[: ] ?@(?=[A-Z])|\s\(?(?:btwn|between|xst?s?|x-sts?|c/s|cross)[: ]|\s<?https?:")
_DWELLINGS = ("apt", "apartment", "suite", "ste", "room", "rm", "lot")
_APARTMENT = re.compile(
    rf"(?i)(?:(?P<word>{'|'.join(_DWELLINGS)})(?![a-z])\.? ?)?#?(?P<number>[A-Z]?-?\d{{1,5}}-?[A-Z]?|[A-Z])"
)
_NO_ADDRESS = re.compile(r"(?i)[\d\s-]*|<?unk(?:nown)?>?|tb[ad]|saa|same(?: as above)?")
_LONGEST_PREFIX = 8  # characters, such as "Rear of"; more before a house's number is the name of a building
_NEAR = 3  # pieces from the cross streets to the house
_EXACT = (HOUSE, CROSSING)


def pick_address(picks: Picks) -> None:
    labeled = [piece for piece in picks.labeled("address") if _may_be_an_address(piece.value)]
    locations = {piece: find_location(piece.value, picks.natures, is_a_field=True) for piece in labeled}
    kinds = {piece: location.kind for piece, location in locations.items() if location}
    labeled.sort(key=lambda piece: (kinds.get(piece) not in _EXACT, piece not in kinds))
    labeled.sort(key=lambda piece: (piece.is_in_narrative, _is_the_callers(piece, picks)))
    if labeled and labeled[0].is_in_narrative and picks.looking_like(*_EXACT):
        labeled = []
    if labeled and (kinds.get(labeled[0]) in _EXACT or not _has_a_house_below(labeled[0], picks)):
        first = labeled.pop(0)
        _take_labeled(picks, first, locations[first])
    else:
        _pick_by_look(picks)
    for piece in labeled:
        is_a_building = kinds.get(piece) not in _EXACT and is_a_name(piece.value) and not _is_the_callers(piece, picks)
        if is_a_building and "place" not in picks.values:
            picks.take("place", piece, piece.value)
    if "address" in picks.values:
        _add_direction(picks)
        _add_apartment(picks)
        _add_town(picks)


def _add_direction(picks: Picks) -> None:
    """A direction of travel or a mile marker may have a field of its own. It goes before the town."""
    following = picks.next_to(picks.sources["address"], 1)
    while following and following not in picks.leftovers and (more := _more_of_the_street(following)):
        street, comma, town = picks.values["address"].partition(",")
        picks.values["address"] = f"{street} {more}{comma}{town}"
        picks.leftovers[following] = ""
        following = picks.next_to(following, 1)


def _more_of_the_street(piece: Piece) -> str:
    label = " ".join(plain_words(piece.label))
    if label in listed("mile_markers") and is_a_qualifier(f"MM {piece.value}"):
        return f"MM {piece.value}"
    is_a_part = label in listed("street_parts") and piece.value.casefold() in (*DIRECTIONS, *SUFFIXES)
    if is_a_part or (piece.is_free and is_a_qualifier(piece.value)):
        return piece.value
    return ""


def _add_town(picks: Picks) -> None:
    """A town such as Cedar Falls goes in the address, because in a note triage would take it for a fall."""
    for piece in picks.labeled("town")[:1]:
        if picks.natures.is_heeded(piece.value) and is_a_name(piece.value) and "," not in picks.values["address"]:
            picks.values["address"] += f", {piece.value}"
            picks.leftovers[piece] = ""


def _add_apartment(picks: Picks) -> None:
    """It has a label of its own, or is the field after the address. It goes before the town."""
    street, comma, town = picks.values["address"].partition(",")
    if not re.match(r"\w*\d", street) or "#" in street or not APARTMENT_WORDS.isdisjoint(plain_words(street)):
        return
    following = picks.next_to(picks.sources["address"], 1)
    bare = [piece for piece in picks.looking_like("", "units") if piece is following]
    for piece in [*picks.labeled("apartment"), *bare]:
        found = _APARTMENT.fullmatch(piece.value)
        if found and (piece.label or found["word"]):
            word = found["word"] or next((word for word in _DWELLINGS if label_words(piece.label) == [word]), "apt")
            word = word.upper() if street.isupper() else word.title()
            picks.values["address"] = f"{street} {word} {found['number']}{comma}{town}"
            picks.leftovers[piece] = ""
            return


def _may_be_an_address(value: str) -> bool:
    return len(value) <= LONGEST_VALUE and not _NO_ADDRESS.fullmatch(value)


def _is_the_callers(address: Piece, picks: Picks) -> bool:
    """A plain "Address" among the caller's details is where the caller lives."""
    before = picks.next_to(address, -1)
    if before is None or len(label_words(address.label)) > 1:
        return False
    is_under_a_heading = not before.field and plain_words(before.value)[:1] == ["caller"]
    return before.field in ("caller", "phone") or is_under_a_heading


def _has_a_house_below(name: Piece, picks: Picks) -> bool:
    """Whether the label is followed by a building's name, and that by its address."""
    return any(piece.key.startswith(f"{name.key}+") for piece in picks.looking_like(HOUSE))


def _take_labeled(picks: Picks, piece: Piece, location: Location | None) -> None:
    end = _end_of_address(piece.value, location)
    address = piece.value[:end].strip(EDGES)
    rest = piece.value[end:].lstrip(": ")
    if location and location.kind == HOUSE:
        building = piece.value[: location.start].strip(EDGES + "-@/")
        if len(building) > _LONGEST_PREFIX and is_a_name(building) and not re.search(r"[\d&]", building):
            picks.values.setdefault("place", building)
            address = address[location.start :]
    houses = [house for house in picks.labeled("house") if house.value.isdigit()]
    if houses and not (location and location.kind == HOUSE):
        between = picks.next_to(houses[0], 1)
        if between and picks.next_to(between, 1) is piece and between.value.casefold() in DIRECTIONS:
            address = f"{between.value} {address}"
            picks.leftovers[between] = ""
        address = f"{houses[0].value} {address}"
        picks.leftovers[houses[0]] = ""
    if location and location.kind == STREET and not houses and address == piece.value:
        address = _with_its_cross_street(address, picks)
    if rest.startswith("@") and is_a_name(rest):
        picks.values.setdefault("place", rest[1:])
        rest = ""
    picks.take("address", piece, address, rest)


def _with_its_cross_street(street: str, picks: Picks) -> str:
    """A street with no number and one cross street is a crossing."""
    crosses = [piece for piece in picks.labeled(OTHER) if label_words(piece.label)[0] in ("cross", "x", "xs", "xst")]
    if len(crosses) != 1 or "," in street:
        return street
    if find_location(crosses[0].value, picks.natures, is_a_field=True) != Location(0, len(crosses[0].value), STREET):
        return street
    picks.leftovers[crosses[0]] = ""
    return f"{street} & {crosses[0].value}"


def _end_of_address(value: str, location: Location | None) -> int:
    """A town or an apartment may follow the street, but not a remark, or the start of a label that is not known."""
    if location:
        tail = value[location.end :]
        if is_sentence(tail) or (tail.startswith(" ") and tail.strip().casefold() in words_of_labels()):
            return location.end
    cut = _AFTER_AN_ADDRESS.search(value, location.end if location else 1)
    if cut:
        return cut.start()
    return len(value)


def _pick_by_look(picks: Picks) -> None:
    """A house outranks a street or a crossing, which may be its cross streets, unless the house is in a remark."""
    found = picks.looking_like(*KINDS)
    for piece in picks.labeled("place"):
        location = find_location(piece.value, picks.natures, is_a_field=True)
        if location and location.kind in _EXACT:
            piece.look = location.kind
            found.append(piece)
    found = [piece for piece in found if piece.is_whole or piece.look != LOOSE_HOUSE]
    if len(found) > 1 and _is_a_building(found[0]):
        found.pop(0)
    if not found:
        _pick_a_building(picks)
        return
    best = found[0]
    house = next((piece for piece in found if piece.look == HOUSE), None)
    if house and _outranks(house, best, picks):
        best = house
    address = best.value.removesuffix(".").replace(" ,", ", ")
    before = picks.next_to(best, -1)
    if best.look == STREET and before in picks.looking_like("") and before and re.fullmatch(r"\d{2,5}", before.value):
        address = f"{before.value} {address}"  # The house's number has a field of its own.
        picks.leftovers[before] = ""
    landmark = _landmark_before(best, picks)
    if landmark and "/" in address:  # They are its cross streets, which need not meet.
        picks.take("address", landmark, landmark.value)
        return
    if landmark:
        picks.take("place", landmark, landmark.value)
    picks.take("address", best, address)


def _landmark_before(streets: Piece, picks: Picks) -> Piece | None:
    """A building with no number, in the field before some streets or before their town."""
    if streets.look in (HOUSE, LOOSE_HOUSE) or not streets.is_whole:
        return None
    for piece in picks.before(streets)[-2:]:
        words = plain_words(piece.value)
        is_a_field = piece in picks.looking_like("", STREET) and piece.is_whole and is_a_name(piece.value)
        is_a_building = len(words) > 1 and words[-1] in listed("buildings") | listed("premises") | {"park"}
        if is_a_field and is_a_building and picks.natures.likelihood(piece.value) < LIKELY:
            return piece
    return None


def _pick_a_building(picks: Picks) -> None:
    """A building's name stands for the address only on a page that has a number, and no other place."""
    for piece in picks.looking_like(""):
        is_a_building = not listed("buildings").isdisjoint(plain_words(piece.value)[-1:])
        is_a_field = piece.is_whole and not piece.in_subject and is_a_name(piece.value)
        if is_a_building and is_a_field and "cad_id" in picks.values and not picks.natures.likelihood(piece.value):
            picks.take("address", piece, piece.value)
            return


def _outranks(house: Piece, earlier: Piece, picks: Picks) -> bool:
    if house.place == earlier.place or (earlier.look not in _EXACT and not earlier.is_whole):
        return True
    is_near = len(picks.before(house)) - len(picks.before(earlier)) <= _NEAR
    return is_near and earlier.look != LOOSE_HOUSE and _starts_its_field(house)


def _starts_its_field(piece: Piece) -> bool:
    return piece.is_whole or piece.joint in ("", "\n", ";", "|", "\t", "/", "*", ",", "-", ":")


def _is_a_building(piece: Piece) -> bool:
    """Such as "Oak Plaza", or "Smith & Sons"."""
    if piece.look in _EXACT:
        return False
    return plain_words(piece.value)[-1] in listed("name_endings") or piece.look == LOOSE_CROSSING
