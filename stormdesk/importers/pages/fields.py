"""Choosing which piece of a page is which field: by what a person taught, else by its label, else by its look."""

import re
from collections.abc import Iterator, Mapping

from stormdesk.importers.pages import locations, looks
from stormdesk.importers.pages.natures import (
    LIKELY,
    LONGEST_NATURE,
    POSSIBLE,
    SURE,
    Natures,
    casing,
    is_a_service,
    is_code,
    is_sentence,
    without_lead_in,
)
from stormdesk.importers.pages.news import news_and_rest
from stormdesk.importers.pages.pieces import EDGES, Piece
from stormdesk.importers.pages.vocabulary import NATURE_FIELDS, UNKNOWN, label_words, listed, plain_words
from stormdesk.importers.tables.cells import value_or_blank
from stormdesk.model.ids import squeezed
from stormdesk.model.letters import is_subsequence

_LONGEST_VALUE = 200  # characters
_LONGEST_NAME = 6  # words
_NUMBER = re.compile(r"[\[(#\s]*((?:[A-Za-z]{1,5} (?=\d{2}))?[\w-]*\d[\w./:-]*\w|\d+)[\]):]*")
_AFTER_AN_ADDRESS = re.compile(
    r"(?i):? ?@(?=[A-Z])(?<=[: ]@)|\s\(?(?:btwn|between|xst?s?|x-sts?|c/s|cross)\b(?<!\d cross)[: ]|\s<?https?:"
)
_NO_ADDRESS = re.compile(r"(?i)[\d\s-]*|<?unk(?:nown)?>?|tb[ad]|saa|same(?: as above)?")


class Fields:
    """The fields of one call, and the pieces that they came from."""

    def __init__(self, pieces: list[Piece], natures: Natures, year: int, taught: Mapping[str, str]) -> None:
        """`taught` has the key of a piece for some fields, or "" for one that this layout does not have."""
        self._natures = natures
        self._year = year
        self.values: dict[str, str] = {}
        self.sources: dict[str, Piece] = {}
        self.leftovers: dict[Piece, str] = {}  # what is still to be kept of each piece that gave a field
        self.news: set[str] = set()
        self.doubt = ""  # why the page cannot be trusted
        self._taught = taught
        self.pieces = [piece for piece in pieces if value_or_blank(piece.value)]
        self._plain = {piece: self._without_news(piece) for piece in self.pieces}

        self._take_taught()
        for field, choose in (("cad_id", self._number), ("address", self._address), ("nature", self._nature)):
            if field not in taught:
                choose()
        self._take_the_rest()

    def labeled(self, *fields: str) -> list[Piece]:
        """The pieces with these labels that have not given a field, in the order of the labels."""
        return [piece for field in fields for piece in self._unused() if piece.field == field]

    def looking_like(self, *kinds: str) -> list[Piece]:
        return [piece for piece in self._unused() if piece.is_free and piece.look in kinds]

    def _unused(self) -> Iterator[Piece]:
        return (piece for piece in self.pieces if piece not in self.leftovers)

    def _take(self, field: str, piece: Piece, value: str, leftover: str = "") -> None:
        self.values[field] = value
        self.sources[field] = piece
        self.leftovers[piece] = leftover.strip(EDGES + ":")

    def _without_news(self, piece: Piece) -> str:
        """Notes what the piece says of an earlier page, and gives the rest of it."""
        is_a_status = piece.field in ("status", "disposition")
        is_in_place_of_a_nature = piece.field in NATURE_FIELDS[:3] or (piece.field == "" and not piece.look)
        if not (is_a_status or is_in_place_of_a_nature) or self._follows_a_narrative(piece):
            return piece.value
        news, rest = news_and_rest(piece.value, self._natures)
        if news and not (is_a_status and self._is_a_units(piece)):
            self.news.add(news)
        return rest

    def _follows_a_narrative(self, piece: Piece) -> bool:
        """A bare "Clear" or "Canceled" far down a page is more likely a remark, or a unit's status."""
        if piece.field or piece.key.startswith("subject"):
            return False
        before = [other for other in self.pieces[: self.pieces.index(piece)] if not other.key.startswith("subject")]
        has_where = any(other.look in locations.KINDS or other.field == "address" for other in before)
        has_what = any(
            other.field in NATURE_FIELDS
            or (other.is_free and not other.look and self._natures.likelihood(other.value) > 1)
            for other in before
        )
        is_after_a_unit = bool(before) and before[-1].look == "units" and not piece.is_whole
        is_everyday = (
            piece.value.casefold() in ("clear", "closed", "close", "complete") or casing(piece.value) == "lower"
        )
        return is_after_a_unit or (has_where and has_what and (is_everyday or len(piece.value.split()) > 2))

    def _is_a_units(self, status: Piece) -> bool:
        """Whether a status stands in a list of units."""
        place = self.pieces.index(status)
        return place > 0 and self.pieces[place - 1].field == "unit"

    def _take_taught(self) -> None:
        by_key = {piece.key: piece for piece in self.pieces}
        for field, key in self._taught.items():
            piece = by_key.get(key)
            if piece is None and field in ("address", "nature"):
                piece = by_key.get(f"{key}/{'address' if field == 'address' else 'after start'}")
                piece = piece or by_key.get(key.partition("/")[0])
            if piece and len(piece.value) <= _LONGEST_VALUE:
                value = self._plain[piece] if field == "nature" else piece.value
                self._take(field, piece, " ".join(value.split()), "" if value == piece.value else piece.value)

    # The number

    def _number(self) -> None:
        numbered = []
        for piece in self.labeled("cad_id", "nature_or_number", "loose_id"):
            found = _NUMBER.match(piece.value)
            if found and self._is_a_labeled_number(piece, found[1]):
                numbered.append((piece, found))
        in_subject = {squeezed(piece.value) for piece in self.pieces if piece.key.startswith("subject")}
        numbered.sort(
            key=lambda each: (
                sum(map(str.isdigit, each[1][1])) < 4,
                each[0].field == "loose_id",
                squeezed(each[1][1]) not in in_subject,
                not {"incident", "inc", "event", "cfs"} & set(label_words(each[0].label)),
                each[0].start,
            )
        )
        bare = self._bare_number()
        if numbered and not (bare and numbered[0][0].field == "loose_id" and bare.is_whole):
            piece, found = numbered[0]
            self._take("cad_id", piece, found[1], piece.value[found.end() :].strip("] "))
            self._plain[piece] = self.leftovers[piece]
        elif bare:
            self._take("cad_id", bare, bare.value.lstrip("#"))
        for piece in self._unused():
            if "cad_id" in self.values and piece.value == self.values["cad_id"]:
                self.leftovers[piece] = ""

    def _is_a_labeled_number(self, piece: Piece, number: str) -> bool:
        if (looks.STAMP.fullmatch(number) and ("/" in number or ":" in number)) or not number.strip("0-"):
            return False
        if piece.field == "nature_or_number":
            return sum(map(str.isdigit, number)) >= 5 or (number.isdigit() and len(number) == 4 == len(piece.value))
        is_a_phone = looks.PHONE.match(piece.value) and len(number) != len("260-0123")
        return (
            not is_a_phone
            and (len(number) > 1 or piece.field == "cad_id")
            and label_words(piece.label) != ["alarm", "number"]
        ) or (len(number) > 4 and not is_a_phone)

    def _bare_number(self) -> Piece | None:
        """A wrong number could make two calls one, so it must have the year in it, or be the only one."""
        numbers = self.looking_like("number")
        dated = [piece for piece in numbers if looks.has_the_year(piece.value, self._year)]
        if dated:
            return dated[0]
        unlabeled = [piece for piece in numbers if not piece.field]
        return unlabeled[0] if len({piece.value for piece in unlabeled}) == 1 else None

    # The address

    def _address(self) -> None:
        labeled = [piece for piece in self.labeled("address") if not _NO_ADDRESS.fullmatch(piece.value)]
        labeled = [piece for piece in labeled if len(piece.value) <= _LONGEST_VALUE]
        kinds = {piece: locations.find_location(piece.value, self._natures, is_a_field=True) for piece in labeled}
        labeled.sort(key=lambda piece: (self._is_the_callers(piece), not kinds[piece], piece.key.startswith("subject")))
        if labeled and (kinds[labeled[0]] or not self._located_nearby(labeled[0])):
            self._take_address(labeled[0], kinds[labeled[0]])
            places = [piece for piece in labeled[1:] if not kinds[piece] and not self._is_the_callers(piece)]
        else:
            self._address_by_look()
            places = labeled
        if places and "address" in self.values and "place" not in self.values and self._is_a_name(places[0].value):
            self._take("place", places[0], places[0].value)

    def _is_the_callers(self, address: Piece) -> bool:
        """A plain "Address" among the caller's details is where the caller lives."""
        place = self.pieces.index(address)
        before = self.pieces[place - 1] if place else address
        is_a_heading = not before.field and "caller" in plain_words(before.value)[:1]
        return (before.field in ("caller", "phone") or is_a_heading) and len(label_words(address.label)) == 1

    def _located_nearby(self, name: Piece) -> bool:
        """Whether the label is followed by a building's name, and that by its address."""
        return any(piece.key.startswith(f"{name.key}+") for piece in self.looking_like(locations.HOUSE))

    def _take_address(self, piece: Piece, location: locations.Location | None) -> None:
        address = piece.value
        rest = ""
        cut = _AFTER_AN_ADDRESS.search(address, location.end if location else 1)
        if location and is_sentence(address[location.end :]):
            address, rest = address[: location.end], address[location.end :]
        elif cut:
            address, rest = address[: cut.start()], address[cut.start() :]
        houses = [house for house in self.labeled("house") if house.value.isdigit()]
        if houses and not (location and location.kind == locations.HOUSE):
            address = f"{houses[0].value} {address}"
            self.leftovers[houses[0]] = ""
        if rest.lstrip(": ").startswith("@") and "place" not in self._taught and self._is_a_name(rest):
            self.values["place"] = rest.lstrip(": @")
            rest = ""
        self._take("address", piece, address.strip(EDGES), rest)

    def _address_by_look(self) -> None:
        found = self.looking_like(*locations.KINDS)
        is_labeled = sum(bool(piece.label) for piece in self.pieces) > 1
        for piece in self.labeled("place") if is_labeled else ():
            piece.look = locations.kind_of_location(piece.value, self._natures)
            if piece.look in (locations.HOUSE, locations.CROSSING):
                found.append(piece)
        houses = [piece for piece in found if piece.look == locations.HOUSE]
        loose = [piece for piece in found if piece.look == locations.LOOSE_HOUSE and piece.is_whole]
        others = [piece for piece in found if piece.look not in (locations.HOUSE, locations.LOOSE_HOUSE)]
        if houses and others and others[0].look == locations.CROSSING and others[0].start < houses[0].start:
            is_in_a_remark = not houses[0].is_whole and others[0].key.split("/")[0] != houses[0].key.split("/")[0]
            houses = [] if is_in_a_remark else houses
        if loose and others and others[0].start < loose[0].start:
            loose = []
        if len(others) > 1 and others[0].look != locations.CROSSING and self._is_a_building(others[0]):
            others.pop(0)
        best = next(iter([*houses, *loose, *others]), None)
        if loose and houses and loose[0].start < houses[0].start and not houses[0].is_whole:
            best = loose[0]
        if best:
            self._take("address", best, best.value)

    def _is_a_building(self, piece: Piece) -> bool:
        return plain_words(piece.value)[-1] in listed("name_endings") or piece.look == locations.LOOSE_CROSSING

    # The nature

    def _nature(self) -> None:
        labeled = [piece for piece in self.labeled(*NATURE_FIELDS) if self._may_be_a_nature(piece)]
        labeled.sort(key=self._labeled_order)
        bare = self._bare_nature()
        if labeled and not (bare and self._is_poor(labeled[0]) and self._natures.likelihood(bare[1]) == SURE):
            self._take_nature(labeled[0])
        elif bare:
            piece, nature = bare
            is_all_of_it = squeezed(nature) == squeezed(piece.value)
            self._take("nature", piece, nature, "" if is_all_of_it else piece.value)
            self._join_next(piece)
        elif "cad_id" in self.sources and self._natures.likelihood(self._plain[self.sources["cad_id"]]) >= LIKELY:
            self.values["nature"] = self._plain[self.sources["cad_id"]].strip(" -")

    def _may_be_a_nature(self, piece: Piece) -> bool:
        text = self._plain[piece]
        if not text or len(text) > _LONGEST_VALUE or looks.is_call_number(text, self._year):
            return False
        if piece.field == "description":
            return len(text.split()) <= LONGEST_NATURE or bool(self._natures.opening(text))
        return piece.field == "nature" or not text.isdigit()

    def _is_poor(self, piece: Piece) -> bool:
        """Whether a labeled nature says little: it is a code that is not known, or names only the service."""
        text = self._plain[piece]
        if is_a_service(text) or piece.field == "description":
            return True
        is_a_word = len(text.split()) == 1 and (is_code(text) or len(text) <= 2)
        return (is_a_word or piece.field == "loose_nature") and not self._natures.likelihood(text)

    def _labeled_order(self, piece: Piece) -> tuple[object, ...]:
        text = self._plain[piece]
        is_spelled_out = piece.field == "description" and not is_sentence(text)
        is_poor = self._is_poor(piece) and not (is_spelled_out and self._natures.likelihood(text))
        is_long = is_sentence(text) or len(text.split()) > LONGEST_NATURE - 2
        is_final = "final" in label_words(piece.label) or "new" in label_words(piece.label)
        rank = max(NATURE_FIELDS.index(piece.field), 1)
        says_nothing = is_a_service(text) and len(text) < 2
        return is_poor, says_nothing, is_poor and is_code(text), rank, is_long, not is_final, piece.start

    def _take_nature(self, piece: Piece) -> None:
        nature = self._plain[piece]
        for words in self.labeled("description", "nature"):
            if self._spells_out(nature, words.value):
                piece, nature = words, words.value
                break
        if piece.field == "description":
            nature = self._natures.opening(nature) or nature
        self._take("nature", piece, nature, "" if nature == piece.value else piece.value)
        for subtype in self.labeled("subtype")[:1]:
            if not is_sentence(subtype.value) and squeezed(subtype.value) not in ("default", squeezed(nature)):
                self.values["nature"] = f"{nature} - {subtype.value}"
                self.leftovers[subtype] = ""

    def _spells_out(self, code: str, words: str) -> bool:
        if not is_code(code) or is_sentence(words) or words == code or len(words.split()) > LONGEST_NATURE:
            return False
        is_abbreviated = is_subsequence(squeezed(code)[:3], squeezed(words)) or bool(re.search(r"\d", code))
        return is_abbreviated and self._natures.likelihood(words) >= LIKELY

    def _bare_nature(self) -> tuple[Piece, str] | None:
        """The first piece that is surely a nature. A remark may name one too, so those near the address come first."""
        address = self.sources.get("address")
        candidates = []
        for piece in self.looking_like(""):
            nature = self._nature_in(piece)
            if not nature:
                continue
            likelihood = self._natures.likelihood(nature)
            is_after = address is not None and piece.start > address.start and not piece.key.startswith("subject")
            is_a_remark = squeezed(nature) != squeezed(without_lead_in(self._plain[piece])) and piece.is_whole
            is_a_remark |= is_after and address is not None and casing(address.value) == "upper" != casing(nature)
            is_a_town = is_after and likelihood == POSSIBLE
            if likelihood and not is_a_town:
                order = (likelihood < LIKELY, is_a_remark, is_a_service(nature), piece.key.startswith("subject"))
                candidates.append(
                    ((*order, not is_a_remark and is_after and likelihood < SURE, is_after), piece, nature)
                )
        candidates.sort(key=lambda candidate: candidate[0])
        unknown = self._unknown_nature()
        if unknown and (not candidates or (candidates[0][0][1] and not is_code(unknown.value))):
            return unknown, self._plain[unknown]
        if not candidates:
            return None
        order, piece, nature = candidates[0]
        if self.news and (order[1] or self._is_after_its_news(piece)):
            return None  # "CANCEL" stands in place of the nature, and this is the reason.
        return piece, nature

    def _is_after_its_news(self, piece: Piece) -> bool:
        address = self.sources.get("address")
        alone = [other for other in self.pieces if not self._plain[other] and not other.key.startswith("subject")]
        return bool(
            address and alone and alone[0].start < address.start < piece.start and casing(piece.value) != "upper"
        )

    def _nature_in(self, piece: Piece) -> str:
        text = without_lead_in(self._plain[piece].strip('()[]<>:-.!" '))
        words = text.split()
        while not piece.is_whole and len(words) > 1 and self._is_a_stray(words[0], piece):
            words.pop(0)
        nature = self._natures.opening(" ".join(words))
        if nature.count("(") > nature.count(")"):
            nature += ")"
        if not listed("banner").isdisjoint(plain_words(nature)):
            return ""
        return nature

    def _is_a_stray(self, word: str, piece: Piece) -> bool:
        """In a run of words, the town may come between the address and the nature."""
        return piece.key.endswith("after address") and word.isalpha() and not self._natures.is_known_word(word)

    def _unknown_nature(self) -> Piece | None:
        """The one field before the address, if it is a code or plain words and so not the name of a place."""
        address = self.sources.get("address")
        before = [piece for piece in self.looking_like("") if address and piece.start < address.start]
        before = [piece for piece in before if self._nature_in(piece) and not piece.key.endswith("label")]
        before = [
            piece for piece in before if not piece.key.startswith("subject") and re.search("[A-Za-z]{2}", piece.value)
        ]
        if len(before) != 1 or not before[0].is_whole or self._natures.likelihood(before[0].value) >= LIKELY:
            return None
        text = self._plain[before[0]]
        words = plain_words(text)
        is_plain = all(map(self._natures.is_known_word, words)) and words[-1] not in listed("name_endings")
        if is_sentence(text) or len(words) > 4 or not (is_plain or is_code(text)):
            return None
        return before[0]

    def _join_next(self, piece: Piece) -> None:
        """A slash or a dash within a nature may have been taken for a delimiter, as in "Fire - Structure"."""
        address = self.sources.get("address")
        following = self.pieces[self.pieces.index(piece) + 1 :][:1]
        if not following or address is None or self.leftovers[piece] or following[0].start > address.start:
            return
        rest = following[0]
        if rest.is_free and not rest.look and rest.joint in ("/", "-", ",") and not is_sentence(rest.value):
            nature = f"{self.values['nature']} {rest.joint} {rest.value}".replace(" , ", ", ")
            words = plain_words(rest.value)
            if all(map(self._natures.is_known_word, words)) and listed("name_endings").isdisjoint(words):
                self.values["nature"] = nature
                self.leftovers[rest] = ""

    # The lesser fields

    def _take_the_rest(self) -> None:
        for piece in self.labeled("place"):
            if self._wants("address") and self.values.get("nature") and not self.labeled("address"):
                self._take("address", piece, piece.value)
            elif self._wants("place") and self._is_a_name(piece.value):
                self._take("place", piece, piece.value)
        for piece in self.labeled("cad_priority"):
            if self._wants("cad_priority") and len(piece.value.split()) <= 3 and not is_sentence(piece.value):
                self._take("cad_priority", piece, piece.value)
        for piece in self.labeled("phone"):
            phone = looks.ANY_PHONE.match(piece.value)
            if self._wants("phone") and phone:
                self._take("phone", piece, phone[0], piece.value[phone.end() :])
        for piece in self.labeled("caller"):
            self._take_caller(piece)
        for piece in self.looking_like("phone"):
            if self._wants("phone") and piece.field != UNKNOWN and "+" not in piece.key:
                self._take("phone", piece, piece.value)

    def _take_caller(self, piece: Piece) -> None:
        name = piece.value
        phone = looks.ANY_PHONE.search(name)
        if phone and self._wants("phone"):
            self.values["phone"] = phone[0]
            name = name.replace(phone[0], "").strip(EDGES + "-/")
        if self._wants("caller") and self._is_a_name(name) and not self._natures.tells_of_harm(name):
            self._take("caller", piece, name)

    def _wants(self, field: str) -> bool:
        return field not in self.values and field not in self._taught

    def _is_a_name(self, text: str) -> bool:
        return len(text.split()) <= _LONGEST_NAME and not is_sentence(text)
