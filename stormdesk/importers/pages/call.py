"""Reading the text of one call, and making its record."""

from collections.abc import Mapping, Sequence
from datetime import datetime

from stormdesk.importers.pages.clock import PageClock
from stormdesk.importers.pages.evidence import Evidence
from stormdesk.importers.pages.layouts import remembered_layout, shape_of
from stormdesk.importers.pages.margins import Section, without_signature
from stormdesk.importers.pages.natures import Natures
from stormdesk.importers.pages.notes import is_subject_news, misleading
from stormdesk.importers.pages.picking.fields import pick_fields, pick_point
from stormdesk.importers.pages.picking.last_check import checked_time
from stormdesk.importers.pages.picking.moments import Responses, last_remarked, names_a_later_day, pick_received
from stormdesk.importers.pages.picking.names import notes_less_names
from stormdesk.importers.pages.picking.news import CANCELLATION, CLOSING
from stormdesk.importers.pages.picking.picks import Picks
from stormdesk.importers.pages.pieces import Cutter
from stormdesk.importers.pages.runs import SUBJECT
from stormdesk.model.ids import derived_id, imported_id, squeezed
from stormdesk.model.policy.setup import Setup
from stormdesk.model.records import CANCELED, CallRecord
from stormdesk.model.times import stored

_MARKS_OF_PROSE = "/-,:"  # a person parts a call's words with these too


class PageCall:
    """One call on a page, as it is read. `taught` is in place of any layout that the operation remembers."""

    def __init__(self, section: Section, setup: Setup, clock: PageClock, taught: Mapping[str, str] | None) -> None:
        self.section = section
        self._zone = setup.zone
        self._clock = clock
        natures = Natures(setup)
        year = clock.latest.year
        cutter = Cutter(section.body, natures, year)
        self.labels = cutter.labels
        body = cutter.pieces()
        subject = Cutter(section.subject, natures, year, SUBJECT).pieces()
        for piece in subject:  # They count as coming after the body.
            piece.start += len(section.body) + 1
            piece.end += len(section.body) + 1
        self.picks = Picks(body + subject, natures, year)
        self.shape = shape_of(body, cutter.labels, cutter.delimiter, section.sender)

        self.layout, remembered = remembered_layout(self.shape, self.picks, setup.mappings)
        self.taught = remembered if taught is None else taught
        pick_fields(self.picks, self.taught)
        self.point = pick_point(self.picks)
        self.stated_time = None
        if self.taught.get("received") != "":
            self.stated_time = checked_time(self.picks, clock, pick_received(self.picks, clock))
        self._responses = Responses(self.picks, setup.policy.units, clock, self.stated_time)

        has_left = any(response.cleared or response.onscene for response in self._responses.records)
        evidence = Evidence(
            self.picks,
            is_delimited=cutter.delimiter not in _MARKS_OF_PROSE and len({piece.place for piece in body}) > 2,
            is_ahead=self.stated_time is None and names_a_later_day(self.picks, clock),
            has_no_address=bool(self.point) or any(label.field == "address" for label in self.labels),
            is_taught=bool(self.taught),
            has_unit_times=has_left or bool(self._responses.closed),
        )
        self.trouble = evidence.trouble()
        self.is_from_a_machine = evidence.is_from_a_machine

    def value(self, field: str) -> str:
        return self.picks.values.get(field, "")

    @property
    def is_complete(self) -> bool:
        """Whether it could stand as a page by itself, as each call of a digest does."""
        if self.trouble or not (self.value("nature") and self.value("address")):
            return False
        return self.is_from_a_machine or (self.picks.is_labeled("nature") and self.picks.is_labeled("address"))

    def record(self, text: str, margins: Sequence[str]) -> CallRecord:
        """`text` is the whole page, and `margins` are the words around this call, which are kept as notes."""
        picks = self.picks
        closed = self._closed()
        received = stored(min(filter(None, (self.stated_time or self._clock.latest, closed))))
        notes = notes_less_names(picks, self.section.body, left_out=misleading(picks, self._responses.pieces))
        if is_subject_news(picks, self.section.body):
            notes.append(self.section.subject)
        return CallRecord(
            id=self._id(received),
            received=received,
            guessed=self.stated_time is None,
            line=1,
            cad_id=self.value("cad_id"),
            nature=self.value("nature"),
            address=self.value("address"),
            place=self.value("place"),
            point=self.point,
            cad_priority=self.value("cad_priority"),
            caller=self.value("caller"),
            phone=self.value("phone"),
            notes=tuple(dict.fromkeys(filter(None, [*notes, *map(without_signature, margins), *picks.doubts]))),
            responses=() if self.taught.get("units") == "" else self._responses.records,
            closed=stored(closed) if closed else None,
            ended=closed is None and self._says_it_is_over,
            outcome=CANCELED if CANCELLATION in picks.news else "",
            told=stored(self._clock.sent) if self._clock.sent else None,
            page=text,
            other_ids=picks.other_numbers,
            follows=bool(picks.news or closed) or not (self.value("nature") or self.value("address")),
        )

    @property
    def _says_it_is_over(self) -> bool:
        return not self.picks.news.isdisjoint((CANCELLATION, CLOSING))

    def _closed(self) -> datetime | None:
        """One unit's report of its times does not close the call, as a report of the whole call does."""
        responses = self._responses
        if self._says_it_is_over:
            # A text with no date of its own may be read days later, so the time of reading is not its closing's.
            said = last_remarked(self.picks, self._clock) or self._clock.sent
            if said and self.stated_time:
                said = max(said, self.stated_time)
            return responses.closed or responses.last_cleared or said
        if self.value("nature") and self.value("address"):
            return responses.closed or responses.last_cleared
        return responses.closed

    def _id(self, received: datetime) -> str:
        if self.value("cad_id"):
            return imported_id(self.value("cad_id"), received.astimezone(self._zone).date())
        is_dated = self.stated_time or self._clock.sent
        when = received.isoformat() if is_dated else squeezed(self.section.body)
        return derived_id("page", squeezed(self.value("nature")), squeezed(self.value("address")), when)
