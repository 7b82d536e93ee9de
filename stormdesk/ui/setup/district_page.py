"""The Set-up page on which the district is placed, and the hospitals near it are found and confirmed."""

from collections.abc import Callable
from functools import partial

from msgspec import Struct
from PySide6.QtWidgets import QLineEdit

from stormdesk.app.jobs.process import Progress
from stormdesk.app.setup import nearby
from stormdesk.app.setup.towns import Town, towns_loaded, towns_online
from stormdesk.channels.failures import ChannelFailure
from stormdesk.commands import COMMANDS
from stormdesk.commands.declaration import Request
from stormdesk.importers.hospitals.mapped import MAP_CREDIT
from stormdesk.model.distances import METERS_PER_MILE
from stormdesk.model.errors import Refusal
from stormdesk.model.phrases import brief, counted
from stormdesk.model.region.facts import point_words
from stormdesk.model.region.home import district_point
from stormdesk.model.region.places import Point
from stormdesk.rules.travel.scenery import Feature
from stormdesk.ui.setup.district_map import DistrictMap
from stormdesk.ui.setup.offers import OfferList
from stormdesk.ui.setup.page import PageServices, SetupPage
from stormdesk.ui.widgets.basic import DropDown, Line, Pane, button, column, label, offer, row, set_caption
from stormdesk.ui.widgets.dialogs import pick_file
from stormdesk.ui.widgets.row_list import Headings
from stormdesk.views.map.ground import ground_of

_ABOUT = (
    "Type the district's town, or click the map. Then check each hospital that you know takes emergency patients. "
    "What is not loaded here is asked of OpenStreetMap."
)
_MILES = (25, 50, 100)
_USUAL_MILES = 50
_LONGEST_SEARCH = 200
_MAPS = "OpenStreetMap files (*.osm *.pbf *.xml *.gz *.bz2);;All files (*)"
_PLACE_OFFLINE = "With no network, type coordinates such as 41.4225, -87.9859, or load a map under Agency and click it."
_HOSPITALS_OFFLINE = "With no network, use From a file, or type or import them under Hospitals."

_Source = Callable[[Point, float, Progress], list[Feature]]  # of hospitals within so many meters of a point


class _Found(Struct, frozen=True):
    """The hospitals that one search found, and why it may have missed some."""

    fetched: list[Feature]  # from the network or a file
    offers: list[nearby.Offer]
    trouble: str = ""


class DistrictPage(SetupPage):
    """The district's place and a map on the left, and the hospitals that are offered on the right."""

    def __init__(self, services: PageServices) -> None:
        super().__init__(services)
        self._towns: list[Town] = []  # that the last search found
        self._fetched: list[Feature] = []  # kept, so that moving the district a little asks no server again
        self.town = QLineEdit(placeholderText="Town and state", maxLength=_LONGEST_SEARCH)
        self.town.setAccessibleName("The district's town")
        self.which = DropDown("Which town")
        self._elsewhere = button("Not here? Ask OpenStreetMap", self._find_online)
        self.place = Line("Where the district is")
        self.map = DistrictMap(self.session)

        self.miles = DropDown("How far to look")
        for miles in _MILES:
            self.miles.addItem(f"Within {miles} mi", miles)
        self.miles.setCurrentIndex(_MILES.index(_USUAL_MILES))
        self._ask = button("Ask OpenStreetMap", partial(self._offer, nearby.hospitals_online))
        self._from_file = button("From a file…", self._choose_file, about="An OpenStreetMap extract")
        self.offers = OfferList()
        self._check_likely = button("Check those with an emergency department", self.offers.check_likely)
        self._confirm_button = button("Confirm", self._confirm, tone="accent")

        panes = row(self._place_pane(), self._offers_pane())
        panes.setStretch(0, 3)
        panes.setStretch(1, 5)
        layout = column(label(_ABOUT, wrap=True), panes)
        layout.setStretchFactor(panes, 1)
        self.setLayout(layout)
        self.which.hide()
        self._elsewhere.hide()

        self.town.returnPressed.connect(self._find)
        self.which.activated.connect(self._on_which)
        self.map.chosen.connect(lambda point: self._put(Town("", point), ask=False))
        self.offers.toggled.connect(self.refresh)

    def _place_pane(self) -> Pane:
        body = column(self.which, self.place, self._elsewhere, margin=4)
        body.addWidget(self.map, 1)
        pane = Pane()
        pane.lay_out(row(self.town, button("Find", self._find)), body)
        return pane

    def _offers_pane(self) -> Pane:
        tools = row(label("Hospitals nearby", "title"), None, self.miles, self._ask, self._from_file)
        buttons = row(self._check_likely, self._confirm_button, None, margin=6)
        pane = Pane()
        pane.lay_out(tools, Headings(self.offers), self.offers, buttons, row(label(MAP_CREDIT), margin=4))
        return pane

    def refresh(self) -> None:
        op = self.session.op
        point = district_point(op)
        if op.roads.district:
            self.place.say(op.roads.district.name or point_words(op.roads.district.point), "text")
        elif point:
            self.place.say("For now, the middle of its stations")
        else:
            self.place.say("The district has no place yet")
        checked = self.offers.checked
        self.map.show_district(point, [each.hospital for each in checked])
        self.offers.empty_words = "First say where the district is."
        if point:
            self.offers.empty_words = "Press Ask OpenStreetMap."
        self.offers.compare_with(op.hospitals)
        confirm = f"Confirm {counted(len(checked), 'hospital')}"
        set_caption(self._confirm_button, confirm if checked else "Confirm")
        offer(self._confirm_button, enabled=bool(checked))
        offer(self._check_likely, enabled=bool(self.offers.likely))
        offer(self._ask, enabled=point is not None)
        offer(self._from_file, enabled=point is not None)

    def leave(self) -> bool:
        """Leaving confirms nothing. It ends any search, since a silent server must not hold the window open."""
        self.services.jobs.stop()
        return True

    def _words(self) -> str:
        return " ".join(self.town.text().split())

    def _find(self) -> None:
        words = self._words()
        board = self.session.board
        if not words:
            self.services.say("Type the district's town and state.", "warn")
            return
        # A town is not looked for among addresses, where a street or a hospital may have its name.
        point = board.places.point_of(words) if any(map(str.isdigit, words)) else None
        if point:
            self._on_towns([Town(words, point)], are_loaded=False)
            return
        hospitals = list(board.op.hospitals.values())

        def search(progress: Progress) -> list[Town]:
            return towns_loaded(words, ground_of(board, board.router.roads()), hospitals, progress)

        self.services.jobs.run("Looking in what is loaded", search, partial(self._on_towns, are_loaded=True))

    def _find_online(self) -> None:
        words = self._words()

        def search(progress: Progress) -> list[Town]:
            try:
                return towns_online(words, progress)
            except ChannelFailure as failure:
                raise Refusal(f"{failure} {_PLACE_OFFLINE}") from None

        if words:
            self.services.jobs.run("Asking OpenStreetMap", search, partial(self._on_towns, are_loaded=False))

    def _on_towns(self, towns: list[Town], *, are_loaded: bool) -> None:
        if not self.isVisible():  # No server is asked for a page that has been left.
            return
        if are_loaded and not towns:
            self._find_online()
            return
        self._towns = towns
        self.which.clear()
        self.which.addItems([f"Choose one of {len(towns)}", *(town.name for town in towns)])
        self.which.setVisible(len(towns) > 1)
        self._elsewhere.setVisible(are_loaded)
        if len(towns) == 1:
            self._put(towns[0], ask=True)
        elif towns:
            self.services.say("Several places have that name. Choose yours from the list under it.", "warn")
        else:
            self.services.say(f'"{brief(self._words())}" was not found. Add its state, or try a nearby town.', "warn")

    def _on_which(self, place: int) -> None:
        if place:
            self._put(self._towns[place - 1], ask=True)

    def _put(self, town: Town, *, ask: bool) -> None:
        """With `ask`, an agency that has no hospitals goes straight on to OpenStreetMap's."""
        request = Request(COMMANDS["map-district"], {"where": point_words(town.point), "town": town.name})
        if not self.services.attempt(lambda: self.session.desk.do(request)):
            return
        if town.name:
            self.map.fit_again()
        if ask and not self.session.op.hospitals:
            self._offer(nearby.hospitals_online)
        elif self.session.op.roads.loaded or self._fetched:
            self._offer(None)

    def _choose_file(self) -> None:
        path = pick_file(self, "An OpenStreetMap file", _MAPS)
        if path:
            self._offer(lambda _point, _meters, progress: nearby.hospitals_in_file(path, progress))

    def _offer(self, source: _Source | None) -> None:
        """Offers the hospitals of the source, and those of the loaded map."""
        board = self.session.board
        point = district_point(board.op)
        if point is None:
            return
        meters = self.miles.currentData() * METERS_PER_MILE
        known = dict(board.op.hospitals)
        earlier = self._fetched

        def search(progress: Progress) -> _Found:
            fetched = earlier
            trouble = ""
            try:
                if source:
                    fetched = source(point, meters, progress)
            except ChannelFailure as failure:
                trouble = f"{failure} {_HOSPITALS_OFFLINE}"
            roads = board.router.roads()
            features = [*fetched, *(roads.scenery if roads else ())]
            return _Found(fetched, nearby.offers_near(point, meters, features, known), trouble)

        self.services.jobs.run("Looking for hospitals", search, partial(self._on_found, is_asked_for=bool(source)))

    def _on_found(self, found: _Found, *, is_asked_for: bool) -> None:
        self._fetched = found.fetched
        self.offers.show_offers(found.offers, district_point(self.session.op))
        offered = f"{counted(len(found.offers), 'site')} offered"
        if found.trouble and found.offers:
            self.services.say(f"{found.trouble} {offered} from what is already here.", "warn")
        elif found.trouble:
            self.services.say(found.trouble, "warn")
        elif found.offers:
            self.services.say(f"{offered}. None receives patients until you check it and press Confirm.", "good")
        elif is_asked_for:
            self.services.say("No hospital was found. Look farther, or type them under Hospitals.", "warn")

    def _confirm(self) -> None:
        checked = self.offers.checked
        if self.services.attempt(lambda: self.session.desk.write(lambda ctx: nearby.confirm_offers(ctx, checked))):
            self.offers.uncheck_all()
