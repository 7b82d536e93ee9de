"""The district's place, and the hospitals that are offered near it."""

import pytest

from stormdesk.app.importing.files import import_roads
from stormdesk.app.setup import nearby
from stormdesk.app.setup.catalog import LISTS
from stormdesk.app.setup.grid import Grid
from stormdesk.app.setup.towns import towns_loaded, towns_online
from stormdesk.app.setup.transfer import carried
from stormdesk.importers.roads.files import read_roads
from stormdesk.model.errors import Refusal
from stormdesk.model.region.hospital import Standing
from stormdesk.views.map.ground import Ground, ground_of
from tests.app.setup.open_map import OAKTON, stand_in

FIFTY_MILES = 80_000
EXTRACT = """<osm version="0.6">
<node id="1" lat="41.40" lon="-88.00"/><node id="2" lat="41.42" lon="-88.00"/><node id="3" lat="41.42" lon="-88.02"/>
<way id="1"><nd ref="1"/><nd ref="2"/><tag k="highway" v="primary"/></way>
<way id="2"><nd ref="1"/><nd ref="2"/><nd ref="3"/><nd ref="1"/><tag k="healthcare" v="hospital"/>
<tag k="name" v="Mercy Hospital"/><tag k="emergency" v="yes"/><tag k="phone" v="815-555-0121"/></way></osm>"""


def carry_on(_):
    pass


@pytest.fixture(autouse=True)
def server(web_server, monkeypatch):
    return stand_in(web_server, monkeypatch)


@pytest.fixture
def offered(desk):
    def by_name():
        features = nearby.hospitals_online(OAKTON, FIFTY_MILES, carry_on)
        offers = nearby.offers_near(OAKTON, FIFTY_MILES, features, desk.op.hospitals)
        return {offer.hospital.title.split()[0]: offer for offer in offers}

    return by_name


@pytest.fixture
def confirm(desk, offered):
    return lambda *names: desk.write(lambda ctx: nearby.confirm_offers(ctx, [offered()[name] for name in names]))


def test_a_village_and_its_township_are_one_town():
    assert [town.name for town in towns_online("Oakton, IL", carry_on)] == ["Oakton, Illinois"]


@pytest.mark.parametrize("words", ["cinder valley", "Cinder Valley, IL", "Village of Cinder Valley IL"])
def test_a_town_on_the_loaded_map_is_found_with_no_network(desk, region, words):
    ground = ground_of(desk.board, desk.board.router.roads())
    assert [town.point for town in towns_loaded(words, ground, [], carry_on)] == [(41.0005, -91.0)]


def test_a_list_of_hospitals_places_its_towns_but_never_one_of_another_state(desk, take):
    rows = "A HOSPITAL,OAKTON,IL,41.401,-88.001\nB HOSPITAL,OAKTON,VA,38.9,-77.3\nC HOSPITAL,OAKTON,IL,41.7,-88.0"
    take("hospitals", f"Name,City,State,Lat,Lon\n{rows}")

    def found(words):
        return [town.name for town in towns_loaded(words, Ground(), list(desk.op.hospitals.values()), carry_on)]

    assert (found("Oakton"), found("oakton va"), found("Oakton, KS")) == (
        ["Oakton, IL", "Oakton, VA"],
        ["Oakton, VA"],
        [],
    )


def test_sites_are_offered_nearest_first_and_once_each_with_what_speaks_against_them(offered):
    offers = offered()
    assert list(offers) == ["Elm", "Mercy", "Birchwood", "Ashford", "Lakeside", "Kids"]
    assert [name for name, offer in offers.items() if offer.is_likely] == ["Mercy", "Lakeside", "Kids"]
    assert offers["Birchwood"].evidence == "In doubt: psychiatric"
    assert offers["Ashford"].evidence == "No word of an emergency department"


def test_only_confirmed_sites_are_listed_and_no_message_goes_to_an_address_from_the_map(desk, run, confirm):
    confirm("Mercy", "Ashford")
    listed = {hospital.title: hospital for hospital in desk.op.hospitals.values()}
    mercy = listed["Mercy Hospital, Oakton"]
    assert [hospital.standing for hospital in listed.values()] == [Standing.RECEIVING] * 2
    assert (mercy.phone, mercy.email) == ("+1-815-555-0121", "")
    assert "OpenStreetMap contributors" in LISTS["hospitals"].sheet.note(desk.board, mercy.id)
    run("undo")
    assert not desk.op.hospitals


@pytest.mark.parametrize("map_comes_first", [True, False])
def test_the_agencys_own_list_is_believed_over_the_map_which_only_fills_its_gaps(desk, take, confirm, map_comes_first):
    if map_comes_first:
        confirm("Mercy")
    take("hospitals", "Hospital,Town,ED phone,Trauma\nMercy Hospital,Oakton,815-555-0999,II\n")
    confirm("Mercy")
    (mercy,) = desk.op.hospitals.values()
    assert (mercy.name, mercy.phone, mercy.trauma, bool(mercy.point)) == ("Mercy Hospital", "815-555-0999", 2, True)


def test_a_list_that_came_after_the_offer_is_not_doubled_and_pasted_mobiles_reach_confirmed_sites(desk, take, offered):
    offers = offered()
    take("hospitals", "Hospital,Town,ED phone\nMercy Hospital,Oakton,815-555-0999\n")
    desk.write(lambda ctx: nearby.confirm_offers(ctx, [offers["Mercy"], offers["Lakeside"]]))
    grid = Grid(LISTS["hospitals"].sheet)
    grid.paste("Hospital\tCell\nMercy Hospital\t815-555-0701\nLakeside Medical Center\t815-555-0702")
    desk.write(grid.save)
    assert sorted((hospital.mobile, hospital.phone) for hospital in desk.op.hospitals.values()) == [
        ("815-555-0701", "815-555-0999"),
        ("815-555-0702", "+1 815 555 0122"),
    ]


def test_a_site_that_a_person_kept_out_is_not_likely_and_one_removed_can_come_back(desk, run, remove, offered, confirm):
    confirm("Mercy")
    run("exclude Mercy; its ED has closed")
    assert (offered()["Mercy"].is_likely, offered()["Mercy"].evidence) == (False, "Kept out now: its ED has closed")
    remove("hospitals", offered()["Mercy"].hospital.id)
    confirm("Mercy")
    assert [hospital.receives for hospital in desk.op.hospitals.values()] == [True]


def test_a_loaded_map_or_a_file_offers_its_hospitals_with_no_network(desk, tmp_path, server):
    path = tmp_path / "district.osm"
    path.write_text(EXTRACT)
    import_roads(desk, read_roads(path))
    for features in (desk.board.router.roads().scenery, nearby.hospitals_in_file(path, carry_on)):
        (offer,) = nearby.offers_near(OAKTON, FIFTY_MILES, features, {})
        assert (offer.hospital.point, offer.hospital.phone, offer.is_likely) == ((41.41, -88.01), "815-555-0121", True)
    assert not (server.asked or desk.op.hospitals)
    path.write_text("Name,Phone")
    with pytest.raises(Refusal, match="not OpenStreetMap"):
        nearby.hospitals_in_file(path, carry_on)


def test_hospitals_are_listed_nearest_first_in_ordinary_capitals_and_stored_as_they_came(desk, run, take):
    take("hospitals", "Name,Lat,Lon\nASH VA HOSPITAL,41.901,-88.001\nST. ZITA'S HOSPITAL,41.501,-88.001\n")
    run("map district @ 41.4, -88.0; Oakton")
    sheet = LISTS["hospitals"].sheet
    rows = [sheet.shown(desk.board, key)[:2] for key in sheet.keys(desk.board)]
    assert rows == [("St. Zita's Hospital", "7 mi"), ("Ash VA Hospital", "35 mi")]
    assert all(hospital.name.isupper() for hospital in desk.op.hospitals.values())


def test_the_place_goes_on_to_the_next_operation_and_is_never_a_calls_address(desk, run):
    run("map district @ 41.4, -88.0; Oakton")
    assert desk.op.roads.district in carried(desk.op, desk.journal.blob).facts
    assert desk.board.places.point_of("Oakton") is None
