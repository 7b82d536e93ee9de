"""Reading the text of one call: its fields, its notes, and whether there is evidence enough to believe them."""

import re
from collections.abc import Collection, Mapping
from datetime import timedelta

from stormdesk.importers.pages import locations
from stormdesk.importers.pages.fields import Fields
from stormdesk.importers.pages.layouts import keys_of, layouts_like, shape_of
from stormdesk.importers.pages.margins import Section
from stormdesk.importers.pages.moments import PageClock, Responses, time_received
from stormdesk.importers.pages.natures import LIKELY, SURE, Natures, is_sentence
from stormdesk.importers.pages.news import CANCELLATION, CLOSING
from stormdesk.importers.pages.pieces import EDGES, Cutter, Piece
from stormdesk.importers.pages.vocabulary import NARRATIVE, NATURE_FIELDS, OTHER, UNKNOWN, phrases
from stormdesk.importers.tables.cells import point_from, point_in
from stormdesk.model.calls.addresses import place_of, same_place
from stormdesk.model.ids import derived_id, imported_id, squeezed
from stormdesk.model.policy.setup import Setup
from stormdesk.model.records import CANCELED, CallRecord
from stormdesk.model.region.places import Point
from stormdesk.model.times import stored

_DETAILS = ("cad_id", "nature", "address", "place", "cad_priority", "caller", "phone")
_A_DAY = timedelta(days=1)


class PageCall:
    """One call on a page, as it is read."""

    def __init__(
        self, section: Section, setup: Setup, clock: PageClock, taught: Mapping[str, str] | None = None
    ) -> None:
        """`taught` is in place of any layout that the operation remembers."""
        self.section = section
        self._setup = setup
        self._clock = clock
        self._natures = Natures(setup)
        year = clock.latest.year
        cutter = Cutter(section.body, self._natures, year)
        self._labels = cutter.labels
        self._body = cutter.pieces()
        subject = Cutter(section.subject, self._natures, year, "subject ").pieces()
        for piece in subject:  # They count as coming after the body.
            piece.start += len(section.body) + 1
        self.pieces = self._body + subject
        labels = [label.text for label in cutter.labels if label.field != UNKNOWN or label.opens]
        self.shape = shape_of(self.pieces, labels, cutter.delimiter, section.sender)

        self.layout = ""  # the remembered one that it was read by
        if taught is None:
            taught = self._remembered()
        self.taught = taught
        self.fields = Fields(self.pieces, self._natures, year, taught)
        self.stated_time = None if taught.get("received") == "" else time_received(self.fields, clock)
        self.received = stored(self.stated_time or clock.latest)
        self._responses = Responses(self.fields, setup, clock, self.stated_time or self.received - _A_DAY)
        self.point = self._point()

    def _remembered(self) -> dict[str, str]:
        for saved in layouts_like(self.shape, self._setup.mappings):
            keys = keys_of(saved)
            if self._fits(keys):
                self.layout = saved.layout
                return keys
        return {}

    def _fits(self, keys: Mapping[str, str]) -> bool:
        """A page of the same shape may yet be another site's, and then its fields do not look as they should."""
        by_key = {piece.key: piece for piece in self.pieces}
        nature = by_key.get(keys.get("nature", ""))
        address = by_key.get(keys.get("address", ""))
        number = by_key.get(keys.get("cad_id", ""))
        if nature and nature.look in (locations.HOUSE, locations.CROSSING, "time", "phone"):
            return False
        if address and not address.look and not address.label and self._natures.likelihood(address.value) == SURE:
            return False
        if address and address.look in ("time", "number", "phone"):
            return False
        return not number or (bool(re.search(r"\d", number.value)) and number.look not in locations.KINDS)

    # Judging

    @property
    def in_body(self) -> int:
        """How many of the pieces are the body's. The subject's follow them."""
        return len(self._body)

    @property
    def is_complete(self) -> bool:
        """Whether it could stand as a page by itself, as each call of a digest does."""
        sources = self.fields.sources
        if self.trouble or "nature" not in sources or "address" not in sources:
            return False
        return self.is_from_a_machine or bool(sources["nature"].label and sources["address"].label)

    @property
    def address_count(self) -> int:
        labeled = sum(label.field == "address" for label in self._labels)
        return labeled or sum(piece.look in (locations.HOUSE, locations.CROSSING) for piece in self._body)

    @property
    def repeats_of_first_label(self) -> list[int]:
        """Where the first label stands, each time."""
        known = [label for label in self._labels if label.field not in (UNKNOWN, OTHER)]
        return [label.start for label in known if label.text == known[0].text]

    @property
    def label_count(self) -> int:
        return sum(label.field not in (UNKNOWN, "wrapper") for label in self._labels)

    @property
    def has_a_telling_label(self) -> bool:
        return any(label.field in (*NATURE_FIELDS[:3], "address", "place") for label in self._labels)

    @property
    def is_from_a_machine(self) -> bool:
        """Whether it has anything that a person would not type for a call."""
        places = {piece.key.partition("/")[0] for piece in self._body}
        is_delimited = self.shape.delimiter in ";|\t~^*\n" and len(places) > 2
        return bool(self.taught or self.fields.values.get("cad_id") or self.stated_time or is_delimited)

    @property
    def is_letter(self) -> bool:
        """Whether it is ordinary mail, which may name a fire and a street as well as any page does."""
        if self.taught:
            return False
        values = self.fields.values
        sources = self.fields.sources
        is_labeled = all(field in sources and sources[field].label for field in ("nature", "address"))
        own_words = [piece.value for piece in self.pieces if piece.field != NARRATIVE and not self._is_remark(piece)]
        signs = {sign.casefold() for sign in phrases("letter").findall(" ; ".join(own_words))}
        is_known = self._natures.likelihood(values.get("nature", "")) >= LIKELY
        if values.get("cad_id") and (is_labeled or (is_known and len(signs) < 2)) and not self._opens_with_prose():
            return not is_known and len(signs) > 1
        return bool(signs) or (self._opens_with_prose() and not (is_labeled and is_known))

    def _is_remark(self, piece: Piece) -> bool:
        """Whether a piece is a detail, or comes after both what and where, when a narrative may say anything."""
        if piece.field in (OTHER, "place", "caller") or piece is self.fields.sources.get("address"):
            return True
        main = [self.fields.sources[field] for field in ("nature", "address") if field in self.fields.sources]
        is_known = self._natures.likelihood(self.fields.values.get("nature", "")) >= LIKELY
        return (
            is_known
            and piece in self._body
            and piece.start > max((each.start for each in main if each in self._body), default=-1)
            and len(main) == 2
        )

    def _opens_with_prose(self) -> bool:
        address = self.fields.sources.get("address")
        if address is None or address.label:
            return False
        before = [piece for piece in self._body if piece.start < address.start and not piece.field]
        return any(is_sentence(piece.value) and piece is not self.fields.sources.get("nature") for piece in before)

    @property
    def trouble(self) -> str:
        """Why it is not read, or "" if it is."""
        values = self.fields.values
        sources = self.fields.sources
        has_number = bool(values.get("cad_id"))
        if self.is_letter:
            return "it reads as ordinary mail"
        if self._has_two_addresses():
            return "it has two addresses, and nothing says which is the call's"
        if has_number and (self.fields.news or self._responses.closed or self._is_a_supplement()):
            return ""
        if not values.get("address"):
            is_labeled = (
                values.get("nature") and "nature" in sources and sources["nature"].label and self.label_count > 1
            )
            return "" if is_labeled and (has_number or self.point) else "no address was found in it"
        is_labeled = sources["address"].label or "address" in self.taught
        if not values.get("nature"):
            is_a_page = self.fields.news or (has_number and (is_labeled or self.stated_time))
            return "" if is_a_page else "no nature was found in it"
        is_known = self._natures.likelihood(values["nature"]) >= LIKELY
        is_vague = not is_labeled and sources["address"].look in (locations.STREET, locations.LOOSE_CROSSING)
        if (is_vague or not is_known) and not (self.is_from_a_machine or self.label_count > 1):
            return "its nature and address are not sure"
        return ""

    def _is_a_supplement(self) -> bool:
        """A number with only remarks or a unit's times."""
        has_times = any(response.cleared or response.onscene for response in self._responses.records)
        is_labeled = bool(self.fields.sources["cad_id"].label) and not self.fields.values.get("nature")
        return has_times or (
            is_labeled and bool(self.fields.labeled(NARRATIVE)) and not self.fields.values.get("address")
        )

    def _has_two_addresses(self) -> bool:
        """With no labels, the one nearer the nature is the call's only if it is also the first."""
        address = self.fields.sources.get("address")
        nature = self.fields.sources.get("nature")
        if self.taught or address is None or nature is None or address.label or nature not in self._body:
            return False
        for other in self.fields.looking_like(locations.HOUSE):
            if (
                other.is_whole
                and other in self._body
                and not same_place(place_of(other.value), place_of(address.value))
            ):
                return other.start < nature.start or address.start < nature.start
        return False

    # The record

    def record(self, text: str, margins: list[str]) -> CallRecord:
        """`text` is the whole page, and `margins` are the words around this call that are kept as notes."""
        values = {field: self.fields.values.get(field, "") for field in _DETAILS}
        news = self.fields.news
        is_whole = bool(values["nature"] and values["address"])
        closed = self._responses.closed
        if is_whole or news & {CANCELLATION, CLOSING}:
            closed = closed or self._responses.last_cleared
        told = self._clock.sent
        if news & {CANCELLATION, CLOSING}:
            closed = closed or max(self._clock.latest, self.received)
        is_partial = bool(values["cad_id"]) and not values["nature"] and not values["address"]
        return CallRecord(
            id=self._id(values),
            received=min(self.received, stored(closed)) if closed else self.received,
            guessed=self.stated_time is None,
            line=1,
            point=self.point,
            notes=tuple(dict.fromkeys([*self.notes(), *filter(None, margins)])),
            responses=self._responses.records,
            closed=stored(closed) if closed else None,
            outcome=CANCELED if CANCELLATION in news else "",
            told=stored(told) if told else None,
            page=text,
            follows=bool(news or closed or is_partial),
            **values,
        )

    def _id(self, values: Mapping[str, str]) -> str:
        if values["cad_id"]:
            return imported_id(values["cad_id"], self.received.astimezone(self._setup.zone).date())
        is_dated = self.stated_time or self._clock.sent
        when = self.received.isoformat() if is_dated else squeezed(self.section.body)
        return derived_id("page", squeezed(values["nature"]), squeezed(values["address"]), when)

    def notes(self, also: Collection[Piece] = ()) -> list[str]:
        """All that gave no field, in the page's order. A narrative is one note, as it was written."""
        notes: list[str] = []
        run: Piece | None = None  # the first piece of the last note, if that is a stretch of the text
        is_details = False
        for piece in self._body:
            leftover = None if piece in also else self.fields.leftovers.get(piece)
            is_told = piece.field in ("", NARRATIVE) or (
                run is not None and run.field == NARRATIVE and piece.field == UNKNOWN
            )
            if leftover == "" or not piece.value:
                run = None
            elif leftover is None and is_told and run and piece.field != NARRATIVE:
                notes[-1] = self.section.body[run.end - len(run.value) if run.label else run.start : piece.end].strip(
                    EDGES
                )
            elif is_told:
                notes.append(leftover or piece.value)
                run = piece if leftover in (None, piece.value) else None
                if run and run.label:
                    run = Piece(
                        self.section.body.index(piece.value, piece.start), piece.end, piece.value, "", field=NARRATIVE
                    )
                is_details = False
            else:
                detail = leftover or f"{piece.label}: {piece.value}"
                notes += [f"{notes.pop()}; {detail}" if is_details else detail]
                run = None
                is_details = True
        return notes + self._subject_notes()

    def _subject_notes(self) -> list[str]:
        """The subject is kept if it says anything of the call that the body does not."""
        body = squeezed(self.section.body)
        for piece in self.pieces[len(self._body) :]:
            is_new = self.fields.leftovers.get(piece) != "" and squeezed(piece.value) not in body
            if is_new and (
                piece.look or is_sentence(piece.value) or self._natures.likelihood(piece.value) or self.fields.news
            ):
                return [self.section.subject]
        return []

    def _point(self) -> Point | None:
        fields = self.fields
        for lat, lon in zip(fields.labeled("lat"), fields.labeled("lon"), strict=False):
            point = (
                point_from(lat.value.split()[0], lon.value.split()[0])
                if not re.search("[°NSEW]", lat.value)
                else point_from(lat.value, lon.value)
            )
            if point:
                fields.leftovers[lat] = fields.leftovers[lon] = ""
                fields.leftovers[lon] = lon.value.partition(" ")[2] if not re.search("[°NSEW]", lat.value) else ""
                return point
        address = [fields.sources["address"]] if "address" in fields.sources else []
        for piece in [*fields.labeled("point"), *fields.looking_like("point"), *address]:
            point = point_in(piece.value.replace("%20", " ").replace("%2C", ",").replace("+", ""))
            if point and point != (-1, -1):
                return point
        return None
