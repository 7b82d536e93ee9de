"""What can be printed about a hospital: where it lies, and what it has been sent against what it can take."""

from collections import Counter
from functools import partial

from stormdesk.model.phrases import counted, joined
from stormdesk.model.region.hospital import PLANNED, Category
from stormdesk.model.times import span_text
from stormdesk.reports.document import Block, Cell, Strip, Text, alert, quiet, strong
from stormdesk.reports.sheet import Fields, Sheet
from stormdesk.rules.casualty.beds import Beds
from stormdesk.rules.casualty.rings import RingedHospital
from stormdesk.rules.casualty.situation import Situation
from stormdesk.views.casualties.hospitals import in_later_rings
from stormdesk.views.casualties.loads import door_alert, has_patients, is_by_road, ring_number, why_unavailable


def _hospital(ringed: RingedHospital) -> Cell:
    hospital = ringed.hospital
    kept_out = "" if hospital.receives else "kept out of the rings"
    return [strong(hospital.title), quiet(joined(hospital.care, kept_out))]


def _drive(ringed: RingedHospital, one_line: bool = False) -> Cell:
    if ringed.cut_off:
        return [alert("Cut off")]
    if ringed.minutes is None:
        return [quiet("not known")]
    minutes = f"{max(1, round(ringed.minutes))} min"
    how = "by road" if is_by_road(ringed) else "estimate"
    if one_line:
        return [Text(f"{minutes}, {how}")]
    return [Text(minutes), quiet(how)]


RING_FIELDS: Fields[RingedHospital] = {
    "ring": lambda ringed: [strong(ring_number(ringed))],
    "hospital": _hospital,
    "name": lambda ringed: [Text(ringed.hospital.title)],
    "care": lambda ringed: [Text(ringed.hospital.care)],
    "drive": _drive,
    "minutes": partial(_drive, one_line=True),
    "phone": lambda ringed: [Text(ringed.hospital.phone)],
}


class HospitalCells:
    """The table of one incident's hospitals. Capacity is shared between incidents, so what others sent is shown too."""

    def __init__(self, sheet: Sheet, situation: Situation) -> None:
        self._sheet = sheet
        self._situation = situation
        self._sent: Counter[tuple[str, Category]] = Counter()  # by this incident, to each hospital
        for patient in situation.incident.patients.values():
            if patient.hospital and not patient.released:
                self._sent[patient.hospital, patient.category] += 1

    def section(self, hospitals: list[RingedHospital]) -> list[Block]:
        fields: Fields[RingedHospital] = {
            **RING_FIELDS,
            "status": self._status,
            "basis": self._basis,
            "walk_ins": self._walk_ins,
            **{category.value: partial(self._load, category) for category in PLANNED},
        }
        return self._sheet.section("hospitals", fields, hospitals, remark=self._remark(), empty=self._why_empty())

    def listed(self) -> list[RingedHospital]:
        """The hospitals of the open rings, and any other that has patients or has been heard from."""
        return self._sheet.board.casualties.listed(self._situation)

    def involved(self) -> list[RingedHospital]:
        """Only the hospitals that have patients or cannot take any."""
        involved = []
        for ringed in self.listed():
            beds = self._beds(ringed)
            if has_patients(beds) or why_unavailable(ringed, beds):
                involved.append(ringed)
        return involved

    def _beds(self, ringed: RingedHospital) -> Beds:
        return self._sheet.board.casualties.beds(ringed.hospital)

    def _remark(self) -> str:
        last_open = self._situation.incident.open_ring
        if last_open == 1:
            open_rings = "Ring 1 is open"
        else:
            open_rings = f"Rings 1 to {last_open} are open"
        parts = [open_rings, f"{counted(self._sent.total(), 'patient')} transported"]
        later = in_later_rings(self._situation)
        if later:
            parts.append(f"{counted(len(later), 'hospital')} in later rings")
        return joined(*parts)

    def _why_empty(self) -> str:
        if not self._sheet.op.hospitals:
            return "No hospitals are listed."
        if self._situation.outlook.rings:
            return "None has been sent a patient."
        if self._situation.incident.point:
            return "No hospital is in a ring."
        return "The scene has not been placed."

    def _status(self, ringed: RingedHospital) -> Cell:
        beds = self._beds(ringed)
        news = beds.news
        if news.door_at is None:
            return [quiet("No report")]
        status = news.door.capitalize()
        reported = joined(self._sheet.clock(news.door_at), news.door_source)
        if door_alert(beds):
            return [alert(status), quiet(reported)]
        return [Text(status), quiet(reported)]

    def _basis(self, ringed: RingedHospital) -> Cell:
        beds = self._beds(ringed)
        polled_at = beds.news.beds_at
        if beds.basis != "polled" or polled_at is None:
            return [Text(beds.basis.capitalize()), quiet("partly polled" if polled_at else "not polled")]
        age = f"{span_text(self._sheet.now - polled_at)} ago"
        return [Text(f"Polled {self._sheet.clock(polled_at)}"), quiet(joined(age, beds.news.beds_source))]

    def _walk_ins(self, ringed: RingedHospital) -> Cell:
        walked_in = self._beds(ringed).walked_in
        return [Text(f"{walked_in[category]} {category.label}") for category in Category if walked_in[category]]

    def _load(self, category: Category, ringed: RingedHospital) -> Cell:
        """The capacity beside what this incident sent, and under them the room that is left."""
        beds = self._beds(ringed)
        sent = self._sent[ringed.hospital.id, category]
        sent_figure = strong(str(sent)) if sent else quiet("0")
        figures = Strip([Text(str(beds.capacity[category])), sent_figure])
        from_others = beds.sent[category] - sent
        others = ""
        if from_others:
            others = f"+{from_others} from other incidents"
        return [figures, _room(beds, category, sent), quiet(others)]


def _room(beds: Beds, category: Category, sent: int) -> Text:
    capacity = beds.capacity[category]
    room = beds.room(category)
    if beds.over(category):
        return alert(f"Over by {beds.used[category] - capacity}")
    if room == capacity and not sent:
        return quiet("")  # it would only repeat the capacity
    if not room:
        return quiet("no room")
    return quiet(f"room for {room}")
