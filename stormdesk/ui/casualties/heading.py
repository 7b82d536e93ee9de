"""The incident at a glance: what it is, who runs it, and where its patients are."""

from collections.abc import Callable
from functools import partial

from PySide6.QtWidgets import QMenu, QWidget

from stormdesk.model.incidents.eoc import eoc_of
from stormdesk.model.incidents.incident import DETAILS, Incident
from stormdesk.model.phrases import counted, joined
from stormdesk.model.region.hospital import PLANNED, Category
from stormdesk.model.times import span_text
from stormdesk.rules.casualty.situation import Situation
from stormdesk.ui.casualties.page import TONES
from stormdesk.ui.shell.menus import add_forms, add_item
from stormdesk.ui.shell.session import Session
from stormdesk.ui.widgets.basic import Line, Pane, button, column, label, menu_button, offer, row, set_caption


class IncidentHeading(Pane):
    """The lines above the tabs, with the buttons that are about the whole incident."""

    def __init__(self, session: Session, fill_reports: Callable[[QMenu], None]) -> None:
        super().__init__()
        self._session = session
        self.chooser = menu_button("Incident", self._fill_chooser)
        self.what, self.posts, self.totals = Line("The incident"), Line("Who runs it"), Line("Patients in all")
        self.tools = (
            menu_button("Record", self._fill_details),
            button("Update…", partial(session.ask, "update")),
            button("Stand down…", partial(session.ask, "standdown")),
        )
        self.badges = {category: label(style="title") for category in PLANNED}
        self.tallies = {category: Line(f"{category.label} patients") for category in PLANNED}
        for category, badge in self.badges.items():
            badge.setProperty("fill", TONES[category])
        self.body = QWidget()
        cards = [column(row(self.badges[each], None), self.tallies[each], gap=0) for each in PLANNED]
        count = menu_button("Count", lambda menu: add_forms(menu, session, "count", "children", "burns"))
        self.body.setLayout(body := column(self.posts, lower := row(*cards, count), self.totals, gap=1))
        body.setContentsMargins(7, 0, 3, 2)
        for place in range(len(cards)):
            lower.setStretch(place, 1)
        self.new = button("+ New incident", partial(session.ask, "mci"))
        self.lay_out(
            heading := row(self.chooser, self.what, *self.tools, menu_button("Print", fill_reports), self.new),
            self.body,
        )
        heading.setContentsMargins(3, 3, 3, 2)

    def refresh(self) -> None:
        situation = self._session.situation
        for each in (self.chooser, self.body, *self.tools):
            offer(each, shown=situation is not None)
        if situation is None:
            self.what.say("  No incident. Press New incident, or on a call, More > Incident from a call.", "text")
            return
        incident, count = situation.incident, len(self._session.op.incidents)
        set_caption(self.chooser, f"{incident.label} of {count} ▾" if count > 1 else f"{incident.label} ▾")
        self.what.say(incident.summary, "text")
        self.posts.say(self._posts(incident))
        for category in PLANNED:
            tally = incident.tally(category)
            self.badges[category].setText(f"{category.label} {tally.total}")
            places = zip(tally, ("at scene", "en route", "arrived", "released"), strict=True)
            self.tallies[category].say(joined(*(f"{n} {where}" for n, where in places if n)) or "none", "text")
        tone = "warn" if incident.tally(Category.EXPECTANT).at_scene else "dim"
        self.totals.say(self._totals(situation), "danger" if situation.plan.unplaced else tone)

    def _posts(self, incident: Incident) -> str:
        session = self._session
        if incident.stood_down:
            state = f"STOOD DOWN {session.time(incident.stood_down)}"
        else:
            state = f"Running {span_text(session.now() - incident.opened)}" if incident.major_since else "LOCAL PLAN"
        center = eoc_of(session.op.incidents.values())
        eoc = f"EOC open, liaison {center.liaison or 'not named'}" if center.open else "EOC not open"
        plans = (words for what, words in (("mabas", "MABAS"), ("staffing", "staffing plan")) if incident.active(what))
        return joined(
            state, f"command: {incident.commander or 'not named'}", eoc, *plans, incident.hazards, incident.area
        )

    def _totals(self, situation: Situation) -> str:
        incident, unplaced = situation.incident, sum(situation.plan.unplaced.values())
        news = self._session.op.hospital_news.values()
        walked = sum(each.number for heard in news for each in heard.walk_ins if each.incident == incident.id)
        others = ((incident.tally(each).total, each) for each in Category if each not in PLANNED)
        expectant = incident.tally(Category.EXPECTANT).at_scene
        return joined(
            f"{unplaced} UNPLACED" if unplaced else "",
            f"{expectant} EXPECTANT AT THE SCENE" if expectant else "",
            f"{counted(incident.counted, 'patient')} counted",
            *(f"{total} of them {category.label}" for total, category in others if total),
            f"{incident.untriaged} more not yet triaged" if incident.untriaged else "",
            f"{walked} walked in besides" if walked else "",
            f"judged by {incident.judge}" if incident.judge else "who judged it is not recorded",
        )

    def _fill_chooser(self, menu: QMenu) -> None:
        for incident in self._session.op.incidents.values():
            words = joined(incident.label, "stood down" if incident.stood_down else "", incident.summary)
            add_item(menu, words, partial(self._session.select_incident, incident.id))

    def _fill_details(self, menu: QMenu) -> None:
        if (situation := self._session.situation) is None:
            return
        add_forms(menu, self._session, "scene", "victims")
        for field in (each for each in DETAILS if each != "liaison"):
            now = getattr(situation.incident, field)
            words = "Judged by" if field == "judge" else field.capitalize()
            add_item(menu, f"{words}…", partial(self._session.ask, "incident", field=field, value=now))
        menu.addSeparator()
        add_forms(menu, self._session, "staffing", "mabas", "eoc", "liaison")
        if situation.incident.stood_down:
            add_forms(menu, self._session, "resume")
