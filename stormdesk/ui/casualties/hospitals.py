"""The hospitals by ring with their loads, and the sites that wait for the agency's word."""

from functools import partial

from PySide6.QtWidgets import QMenu

from stormdesk.model.phrases import joined
from stormdesk.model.region.facts import Door
from stormdesk.model.region.hospital import PLANNED, Category, Hospital
from stormdesk.model.times import span_text
from stormdesk.rules.casualty.beds import Beds
from stormdesk.rules.casualty.rings import Ringed
from stormdesk.rules.casualty.situation import Situation
from stormdesk.ui.casualties.page import CasualtyTab
from stormdesk.ui.shell.menus import add_forms
from stormdesk.ui.shell.session import Session
from stormdesk.ui.widgets.basic import Line, menu_button
from stormdesk.ui.widgets.rows import Cell, ListColumn, ListRow

_COLUMNS = (
    ListColumn("Ring", 1.6),
    ListColumn("Hospital", share=11),
    ListColumn("Min", 2.2, right=True),
    ListColumn("Care", share=3.6),
    *(ListColumn(category.label, 4.1) for category in PLANNED),
    ListColumn("Capacity from", share=6.4),
)


class HospitalsPage(CasualtyTab):
    def __init__(self, session: Session) -> None:
        empty = (
            "No rings yet. They need a hospital list (Import > Import hospitals) and an incident with its scene placed."
        )
        super().__init__(session, "Hospitals", _COLUMNS, empty)
        key = Line("Key")
        key.say("taken/capacity  +planned   ~ estimated")
        forms = (("Bed poll…", "beds"), ("Diversion…", "hospital"), ("Walk-ins…", "walkin"))
        more = menu_button("More", self._fill_menu)
        more.setAccessibleName("More for the hospital")
        self.lay_out(
            *(self.action(text, partial(session.ask, name), lambda: session.hospital_id) for text, name in forms),
            self.action("Open the next ring", partial(session.act, "ring"), self._has_next_ring),
            more,
            key,
        )
        self.list.opened.connect(lambda: session.ask("beds"))

    def rows(self) -> dict[str, ListRow]:
        if (situation := self.situation) is None:
            return {}
        unringed = [each for each in self.session.board.casualties.listed(situation) if not each.ring]
        # Those in no ring were heard from, so they come before the rings that are not open.
        listed = sorted((*situation.outlook.rings, *unringed), key=lambda r: r.ring > situation.incident.open_ring)
        return {each.hospital.id: self._row(each, situation) for each in listed}

    def picked(self, key: str) -> None:
        self.session.select_hospital(key)

    def refresh(self) -> None:
        super().refresh()
        if self.list.selected != self.session.hospital_id:
            self.list.select(self.session.hospital_id, scroll=True)

    def _has_next_ring(self) -> bool:
        situation = self.situation
        return bool(situation and any(each.ring > situation.incident.open_ring for each in situation.outlook.rings))

    def _fill_menu(self, menu: QMenu) -> None:
        add_forms(menu, self.session, "set", "exclude", "add-hospital")

    def _row(self, ringed: Ringed, situation: Situation) -> ListRow:
        hospital, is_open = ringed.hospital, 0 < ringed.ring <= situation.incident.open_ring
        beds, planned = self.session.board.casualties.beds(hospital), situation.planned(hospital.id)
        tone = "text" if is_open else "dim"
        shut = "" if beds.news.door is Door.OPEN else beds.news.door.upper()
        if ringed.cut_off:
            shut = "CUT OFF"
        others_loaded = any(patient.hospital for patient in situation.incident.patients.values())
        unused = is_open and others_loaded and not beds.sent and not beds.walked_in and not planned
        about = "" if ringed.by == "road" else "~"
        minutes = "" if ringed.minutes is None else f"{about}{ringed.minutes:.0f}"
        idle = "unused" if unused else ""
        return ListRow(
            (
                Cell(str(ringed.ring or "–"), tone, bold=is_open),
                Cell(hospital.label, tone, tag=shut or idle, tag_tone="danger" if shut else "accent"),
                Cell(minutes, tone),
                Cell(hospital.care, tone),
                *(_load(beds, category, planned[category], tone) for category in PLANNED),
                Cell(self._source(beds), "warn" if beds.basis == "assumed" and is_open else "dim"),
            )
        )

    def _source(self, beds: Beds) -> str:
        """The age comes first, since a long source is cut short."""
        news, now = beds.news, self.session.now()
        door = f"{news.door} {span_text(now - news.door_at)} ago, {news.door_source}" if news.door_at else ""
        poll = f"{span_text(now - news.beds_at)} ago, {news.beds_source}" if news.beds_at else beds.basis
        walked = f"{beds.walked_in.total()} walked in" if beds.walked_in else ""
        return joined(poll, walked, door) if news.door is Door.OPEN else joined(door, poll, walked)


def _load(beds: Beds, category: Category, planned: int, tone: str) -> Cell:
    words = f"{beds.used[category]}/{beds.capacity[category]}"
    if planned:
        words += f"  +{planned}"
    return Cell(f"! {words}", "danger", bold=True) if beds.over(category) else Cell(words, tone, bold=bool(planned))


class ToConfirmPage(CasualtyTab):
    def __init__(self, session: Session) -> None:
        columns = (
            ListColumn("Site", share=5),
            ListColumn("Phone", 7.5),
            ListColumn("Kept out of the rings because", share=6),
        )
        super().__init__(session, "To confirm", columns, "No site near the scene is in doubt.")
        self._for: tuple[object, object] = (None, None)
        self._sites: list[Hospital] = []
        self.lay_out(
            self.action("It has an emergency department", partial(self._decide, "confirm"), self._is_chosen),
            self.action("It has none", partial(self._decide, "exclude"), self._is_chosen),
            None,
        )

    def count(self) -> int:
        return len(self._doubtful())

    def rows(self) -> dict[str, ListRow]:
        return {
            each.id: ListRow((Cell(each.label), Cell(each.phone), Cell(each.why, "dim"))) for each in self._doubtful()
        }

    def _doubtful(self) -> list[Hospital]:
        """Finding them means a pass over the whole list, so it is done again only for a new list or scene."""
        scene, hospitals = self.situation.incident.point if self.situation else None, self.session.op.hospitals
        if self._for[0] != scene or self._for[1] is not hospitals:
            self._for = scene, hospitals
            self._sites = self.session.board.casualties.to_confirm(scene)
        return self._sites

    def _is_chosen(self) -> bool:
        return self.list.has_row

    def _decide(self, name: str) -> None:
        self.session.act(name, hospital=self.list.selected)
