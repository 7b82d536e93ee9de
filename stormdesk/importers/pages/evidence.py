"""Whether what was picked from a text is enough to believe that it is a page, and that it has been read rightly."""

from stormdesk.importers.pages.locations import CROSSING, HOUSE, LOOSE_CROSSING, STREET, find_location
from stormdesk.importers.pages.natures import LIKELY, is_a_name, is_sentence
from stormdesk.importers.pages.notices import is_a_notice
from stormdesk.importers.pages.picking.picks import Picks
from stormdesk.importers.pages.runs import Piece
from stormdesk.importers.pages.vocabulary import ASIDES, NARRATIVE, OTHER, UNKNOWN, listed, phrases, plain_words
from stormdesk.importers.tables.cells import point_in
from stormdesk.model.calls.addresses import place_of, same_place

_LONGEST_BARE_NATURE = 6  # words
ORDINARY_MAIL = "it reads as ordinary mail"


class Evidence:
    """The evidence of one text."""

    def __init__(
        self,
        picks: Picks,
        *,
        is_delimited: bool,
        is_taught: bool,
        has_unit_times: bool,
        is_ahead: bool,
        has_no_address: bool,
    ) -> None:
        self._picks = picks
        self._is_taught = is_taught
        self._says_it_has_no_address = has_no_address  # it gives only coordinates, or leaves its address empty
        self._is_ahead = is_ahead  # it names a day that is still to come
        self._has_unit_times = has_unit_times
        self._nature = picks.sources.get("nature")
        self._address = picks.sources.get("address")
        self._has_number = bool(picks.values.get("cad_id"))
        self._is_known = picks.natures.likelihood(picks.values.get("nature", "")) >= LIKELY
        # It has something that a person would not type for a call.
        self.is_from_a_machine = is_taught or is_delimited or self._has_number or "received" in picks.sources

    def trouble(self) -> str:
        """Why the text is not read, or "" if it is."""
        picks = self._picks
        if not self._is_taught and self._is_ordinary_mail():
            return ORDINARY_MAIL
        if not self._is_taught and is_a_notice(picks):
            return "it reads as a notice or a drill, and not as a call"
        if not self._is_taught and self._has_two_addresses():
            return "it has two addresses, and nothing says which is the call's"
        if self._address is None and self._has_a_stray_address():
            return "it seems to have an address, but not where one was looked for"
        if self._has_number and (picks.news or self._has_unit_times or self._is_only_remarks()):
            return ""
        if self._address is None:
            is_a_page = self._has_number and self._is_known and self._says_it_has_no_address
            if is_a_page:
                return ""
            return "no address was found in it"
        is_labeled = picks.is_labeled("address") or self._is_taught
        if not picks.values.get("nature"):
            is_a_page = bool(picks.news) or (self._has_number and (is_labeled or "received" in picks.sources))
            if is_a_page:
                return ""
            return "no nature was found in it"
        if not (self._has_number or self._is_taught or self._looks_like_a_place()):
            return "its address does not look like one"
        is_vague = not is_labeled and self._address.look in (STREET, LOOSE_CROSSING)
        is_a_form = self.is_from_a_machine or (is_labeled and picks.is_labeled("nature"))
        is_backed = self._has_number or self._is_taught or picks.is_labeled("nature") or "received" in picks.sources
        is_wordy = len(picks.values["nature"].split()) > _LONGEST_BARE_NATURE and not self._has_number
        is_a_guess = not picks.is_labeled("nature") and (is_wordy or not (self._is_known or is_backed))
        if ((is_vague or not self._is_known) and not is_a_form) or (is_a_guess and not self._is_taught):
            return "its nature and address are not sure"
        return ""

    def _looks_like_a_place(self) -> bool:
        """A street, or else a short name beside a nature that is no sentence."""
        address = self._picks.values["address"]
        if find_location(address, self._picks.natures, is_a_field=True) or point_in(address):
            return True
        is_a_region = not listed("regions").isdisjoint(plain_words(address))
        return is_a_name(address) and not is_a_region and not is_sentence(self._picks.values["nature"])

    def _has_a_stray_address(self) -> bool:
        """A house in a field that is not for one shows that the page's layout has been misunderstood."""
        expected = (NARRATIVE, OTHER, "caller")
        values = (piece.value for piece in self._picks.unused() if piece.field and piece.field not in expected)
        found = (find_location(value, self._picks.natures, is_a_field=True) for value in values)
        return any(location and location.kind == HOUSE and location.start == 0 for location in found)

    def _is_only_remarks(self) -> bool:
        picks = self._picks
        return picks.is_labeled("cad_id") and bool(picks.labeled(NARRATIVE)) and not (self._nature or self._address)

    def _is_ordinary_mail(self) -> bool:
        """Ordinary mail may name a fire and a street as well as any page does."""
        picks = self._picks
        own_words = " ; ".join(f"{piece.label} {piece.value}" for piece in picks.pieces if not self._is_a_remark(piece))
        signs = {sign.casefold() for sign in phrases("letter").findall(own_words)}
        is_labeled = picks.is_labeled("nature") and picks.is_labeled("address")
        if not is_labeled and self._is_written_to_someone():
            return True
        if picks.is_labeled("cad_id") and (is_labeled or self._is_known):
            return len(signs) > 1 and not self._is_known
        if self._opens_with_prose() and not (is_labeled and self._is_known) and not picks.news:
            return True
        number = picks.sources.get("cad_id")
        is_numbered = number is not None and number.field != UNKNOWN and not number.in_subject
        if is_numbered and picks.news and self._address:
            return False
        is_described = self._nature is not None and self._nature.field == "description"
        if is_numbered and self._is_known and not is_described:
            return len(signs) > 1
        return bool(signs) or self._is_ahead

    def _is_written_to_someone(self) -> bool:
        """Whether it greets or asks, and its body has none of the fields that only CAD writes."""
        picks = self._picks
        sources = (picks.sources.get(field) for field in ("cad_id", "received"))
        if any(piece and (piece.is_whole or piece.label) and not piece.in_subject for piece in sources):
            return False
        return any(phrases("greetings").match(piece.value) for piece in picks.pieces if not piece.field)

    def _is_a_remark(self, piece: Piece) -> bool:
        """Whether a piece is a detail or a narrative, which may say anything."""
        if piece.field in (NARRATIVE, "place", "caller") or piece is self._address:
            return True
        if piece.field in ASIDES:
            return self._is_known
        if self._picks.news and self._address and not piece.in_subject:
            return piece.start > self._address.start
        if self._nature is None or self._address is None or piece.in_subject or not self._is_known:
            return False
        is_terse = self._nature.is_whole or self._nature.value.isupper() or self.is_from_a_machine
        in_body = [each.start for each in (self._nature, self._address) if not each.in_subject]
        return is_terse and piece.start > max(in_body, default=-1)

    def _opens_with_prose(self) -> bool:
        if self._address is None or self._address.label or self._address.in_subject:
            return False
        before = (piece for piece in self._picks.before(self._address) if piece.look != "point")  # a map's link
        return any(not piece.field and piece is not self._nature and is_sentence(piece.value) for piece in before)

    def _may_be_the_callers(self, house: Piece) -> bool:
        """Whether it stands between a name and a phone, after a crossing that may be where the call is."""
        name = self._picks.next_to(house, -1)
        phone = self._picks.next_to(house, 1)
        if house.look != HOUSE or name is None or phone is None or name.look or phone.look != "phone":
            return False
        return any(piece.is_whole and piece.start < house.start for piece in self._picks.looking_like(CROSSING))

    def _has_two_addresses(self) -> bool:
        """With no labels, the first of two houses is the call's only if the nature comes before both."""
        address = self._address
        if address and address.is_free and self._may_be_the_callers(address):
            return True
        if address is None or self._nature is None or not address.is_free or self._nature.start < address.start:
            return False
        others = (piece for piece in self._picks.looking_like(HOUSE) if piece.is_whole and not piece.in_subject)
        return any(not same_place(place_of(other.value), place_of(address.value)) for other in others)
