"""What can be printed about a hospital: where it lies, and what it has been sent against what it can take."""

from collections import Counter
from functools import partial

from stormdesk.model.phrases import counted, joined
from stormdesk.model.region.facts import Door
from stormdesk.model.region.hospital import PLANNED, Category
from stormdesk.model.times import span_text
from stormdesk.reports.document import Block, Cell, Strip, Text, alert, quiet, strong
from stormdesk.reports.sheet import Fields, Sheet
from stormdesk.rules.casualty.rings import Ringed
from stormdesk.rules.casualty.situation import Situation

RING_FIELDS: Fields[Ringed] = {
    "ring": lambda each: [strong(str(each.ring or "–"))],
    "hospital": lambda each: [
        strong(each.hospital.label),
        quiet(joined(each.hospital.care, "" if each.hospital.receives else "kept out of the rings")),
    ],
    "name": lambda each: [Text(each.hospital.label)],
    "care": lambda each: [Text(each.hospital.care)],
    "drive": lambda each: _drive(each),
    "minutes": lambda each: _drive(each, one_line=True),
    "phone": lambda each: [Text(each.hospital.phone)],
}


def _drive(ringed: Ringed, one_line: bool = False) -> Cell:
    if ringed.cut_off:
        return [alert("Cut off")]
    if ringed.minutes is None:
        return [quiet("not known")]
    minutes, by = f"{max(1, round(ringed.minutes))} min", "by road" if ringed.by == "road" else "estimate"
    return [Text(f"{minutes}, {by}")] if one_line else [Text(minutes), quiet(by)]


class HospitalCells:
    """The hospitals of one incident. Capacity is shared between incidents, so what the others sent is shown too."""

    def __init__(self, sheet: Sheet, situation: Situation) -> None:
        self._sheet, self._situation, self._beds = sheet, situation, sheet.board.casualties.beds
        patients = situation.incident.patients.values()
        self._sent = Counter((each.hospital, each.category) for each in patients if each.hospital and not each.released)

    def section(self, listed: list[Ringed]) -> list[Block]:
        return self._sheet.section("hospitals", self._fields(), listed, remark=self._remark(), empty=self._lack())

    def listed(self) -> list[Ringed]:
        return self._sheet.board.casualties.listed(self._situation)

    def involved(self) -> list[Ringed]:
        """Only those that have patients or are turning them away."""
        beds = ((each, self._beds(each.hospital)) for each in self.listed())
        return [each for each, b in beds if b.sent or b.walked_in or b.news.door is not Door.OPEN or each.cut_off]

    def _remark(self) -> str:
        last = self._situation.incident.open_ring
        later = sum(each.ring > last for each in self._situation.outlook.rings)
        return joined(
            "Ring 1 is open" if last == 1 else f"Rings 1 to {last} are open",
            f"{counted(self._sent.total(), 'patient')} transported",
            f"{counted(later, 'hospital')} in later rings" if later else "",
        )

    def _lack(self) -> str:
        if not self._sheet.op.hospitals:
            return "No hospitals are listed."
        if self._situation.outlook.rings:
            return "None has been sent a patient."
        return "No hospital is in a ring." if self._situation.incident.point else "The scene has not been placed."

    def _fields(self) -> Fields[Ringed]:
        return {
            **RING_FIELDS,
            "status": self._status,
            "basis": self._basis,
            "walk_ins": self._walk_ins,
            **{category.value: partial(self._load, category) for category in PLANNED},
        }

    def _status(self, ringed: Ringed) -> Cell:
        news = self._beds(ringed.hospital).news
        if news.door_at is None:
            return [quiet("No report")]
        word = Text("Open") if news.door is Door.OPEN else alert(news.door.capitalize())
        return [word, quiet(joined(self._sheet.clock(news.door_at), news.door_source))]

    def _basis(self, ringed: Ringed) -> Cell:
        beds = self._beds(ringed.hospital)
        if beds.basis != "polled" or not (at := beds.news.beds_at):
            return [Text(beds.basis.capitalize()), quiet("not polled")]
        age = f"{span_text(self._sheet.now - at)} ago"
        return [Text(f"Polled {self._sheet.clock(at)}"), quiet(joined(age, beds.news.beds_source))]

    def _walk_ins(self, ringed: Ringed) -> Cell:
        walked_in = self._beds(ringed.hospital).walked_in
        return [Text(f"{walked_in[each]} {each.label}") for each in Category if walked_in[each]]

    def _load(self, category: Category, ringed: Ringed) -> Cell:
        beds, sent = self._beds(ringed.hospital), self._sent[ringed.hospital.id, category]
        capacity, used, others = beds.capacity[category], beds.used[category], beds.sent[category] - sent
        figures = Strip([Text(str(capacity)), strong(str(sent)) if sent else quiet("0")])
        if beds.over(category):
            room = alert(f"Over by {used - capacity}")
        else:
            left = f"room for {beds.room(category)}" if beds.room(category) else "no room"
            room = quiet(left if sent or beds.room(category) != capacity else "")
        return [figures, room, quiet(f"+{others} from other incidents" if others else "")]
