import pytest
from hypothesis import given
from hypothesis import strategies as st

from stormdesk.model.calls.addresses import place_of, same_place, street_label, town_label
from stormdesk.model.calls.street_names import EDITION, street_of
from stormdesk.model.region.places import find_point


@pytest.mark.parametrize(
    "spellings",
    [
        ("I-80 MM 7", "Interstate 80 at mile marker 7", "MM7 I 80", "milepost 7.0 on I-80", "I80, MP 7", "I-80 7 MM"),
        ("US 6 exit 14", "US Highway 6 @ Exit 14B"),
        ("N71 W2300 Ash Ct", "N71W2300 ASH COURT"),
        ("N4410 County Road K", "N4410 CTH K", "N4410 Co Hwy K"),
        ("27W140 Elm Rd", "27 W140 Elm Road"),
        ("88 County Road 40", "88 CR 40", "88 Co. Rd. 40", "88 CR-40", "88 Cty Rd #40", "88 County Route 40"),
        ("70 State Route 4", "70 SR-4", "70 St Rt 4", "70 Route 4", "70 Hwy 4", "70 OH-4", "70 State Highway No. 4"),
        ("9 FM 1960", "9 Farm to Market Road 1960"),
        ("500 US Hwy 1 9 S", "500 US 1-9 South"),
        ("35-10 80th St", "3510 80 Street", "35 - 10 80TH ST"),
        ("12-14 Oak St", "14 Oak St"),
        ("7 1/2 Elm St", "7½ Elm St", "7-1/2 Elm St", "7 ½ Elm St", "7A Elm St", "7-B Elm St", "7 B Elm St"),
        ("40 01ST ST", "40 First Street", "040 1st St", "40 1 St"),
        ("40 Twenty-First Ave", "40 21st Av", "40 twenty first avenue"),
        ("500 block of Oak St", "500 BLK OAK ST", "500-BLK Oak St", "5XX Oak St", "500blk oak"),
        ("12 Court St", "12 Court Street"),
        ("12 Glen Terrace Dr", "12 Glen Terrace"),
        ("12 Flat Rock Rd", "12 Flat Rock Road Lot 4", "12 FLT ROCK RD"),
        ("12 Mill Creek Hollow", "12 Millcreek Holw", "12 Mill Crk Holw"),
        ("12 N St Marys St", "12 North Saint Mary's Street"),
        ("12 NW 5th St", "12 North West Fifth St", "12 N.W. 5 St", "12NW 5th St"),
        ("450 S 1300 E", "450 South 1300 East"),
        ("12 Lewis and Clark Dr", "12 Lewis & Clark Drive"),
        ("12 Oak St", "#12 Oak St", "12 Oak St 2nd floor", "Apt 3, 12 Oak St", "12 OAK ST:APT 3", "12oak st"),
        ("12 Oak St, Mapleview", "12 Oak St, rear door", "12 Oak St, Mapleview, IL 60001", "12 Oak St, IL"),
        ("12 Broadway", "12 Broadway behind the store"),
        ("Oak St & Elm Ave", "12 Oak St at Elm"),
    ],
)
def test_every_spelling_of_a_place_is_that_place(spellings):
    first, *others = spellings
    assert [other for other in others if not same_place(place_of(first), place_of(other))] == []


@pytest.mark.parametrize(
    ("one", "other"),
    [
        ("I-80 MM 7", "I-80 MM 8"),
        ("I-80 MM 12.5", "I-80 MM 125"),
        ("I-80 MM 7", "I-80 exit 7"),
        ("I-80 EB MM 7", "I-80 WB MM 7"),
        ("N71 W2300 Ash Ct", "N72 W2300 Ash Ct"),
        ("88 County Road 40", "88 State Route 40"),
        ("88 Route 40", "88 40th St"),
        ("88 Route 9", "88 Route 9A"),
        ("88 Route 9", "88 Old Route 9"),
        ("88 County Road J", "88 County Road JJ"),
        ("88 County Road N", "88 County Road S"),
        ("35-10 80th St", "35-12 80th St"),
        ("450 S 1300 E", "450 E 1300 S"),
        ("1200 Avenue N", "1200 Avenue S"),
        ("12 E St", "12 East St"),
        ("12 Oak St", "12 Oak St Ext"),
        ("12 Flat Rock Rd", "12 Flat Top Rd"),
        ("US 1 9 S", "US 1 9 S"),
        ("County Road 40 N", "County Road 40 N"),
    ],
)
def test_other_places_and_bare_roads_are_told_apart(one, other):
    assert not same_place(place_of(one), place_of(other))


@pytest.mark.parametrize(
    ("address", "street", "town"),
    [
        ("12 OAK STREET ,MPV", "Oak St", "MPV"),
        ("Cinder Lodge, 12 n main street apt 4, cinder falls, IL 60001", "N Main St", "Cinder Falls"),
        ("500 block of 01ST AVE", "1st Ave", ""),
        ("ELM AV/OAK ST", "Elm Ave", ""),
        ("MM 7 on I-80", "I-80", ""),
        ("EL RANCHO ,MPV", "El Rancho", "MPV"),
        ("12 Oak St, rear door", "Oak St", ""),
        ("41.4225, -87.9859", "", ""),
    ],
)
def test_an_address_has_a_street_and_a_town_to_be_grouped_by(address, street, town):
    assert (street_label(address), town_label(address)) == (street, town)


def test_a_change_to_how_names_are_read_comes_with_a_new_edition():
    texts = ("n 1st st", "co rd 40", "saint johns crk rd", "oak st ext", "avenue n", "us 1-9 bus", "mlk dr")
    names = ["1", "rt40", "stjohnscreek", "oakextension", "aven", "rt1-9-business", "martinlutherking"]
    assert (EDITION, [street_of(text).name for text in texts]) == (2, names)


@pytest.mark.parametrize(
    "text",
    [
        "40.5125, -89.2575",
        "40.5125 N, 89.2575 W",
        "40.5125N 89.2575W",
        "40.5125, 89.2575 W",
        "N 40.5125 W 89.2575",
        "40.5125° N, 89.2575° W",
        "40 30.75 N 89 15.45 W",
        "N40°30.750' W089°15.450'",
        "40 30.750, -89 15.450",
        "40°30'45\"N 89°15'27\"W",
        "N 40 30 45 W 89 15 27",
        "lat 40.5125 lon -89.2575",
        "by the barn, 40:30:45.0 n / 89:15:27.0 w, in the ditch",
    ],
)
def test_coordinates_are_read_as_a_phone_or_a_pilot_gives_them(text):
    assert find_point(text) == pytest.approx((40.5125, -89.2575))
    assert not any(site.number for site in place_of(text).sites)


@pytest.mark.parametrize("text", ["40 75.00 N 89 15.45 W", "95.5125 N 89.2575 W", "4500 S 1300 E", "N71 W23000 Ash 12"])
def test_what_cannot_be_coordinates_is_not_taken_for_them(text):
    assert find_point(text) is None


_PIECES = "12 0 1/2 ½ ² ٣ - , ; & / # ' . n w st rd cr mm exit block of at apt oak twenty first us 41.2049 °"


@given(st.lists(st.sampled_from([*_PIECES.split(), " ", " ", " "]) | st.text(max_size=3), max_size=16))
def test_any_text_can_be_read(pieces):
    text = "".join(pieces)
    place = place_of(text)
    assert all(street.name for site in place.sites for street in site.streets)
    assert same_place(place, place) == bool(place.sites)
    assert isinstance(street_label(text) + town_label(text), str)


@pytest.mark.parametrize(
    "text", ["RIDGE RD 1/2 MILE N OF HWY 8", "Ridge Rd 500 ft south of Oak St", "RIDGE RD N/O ELM"]
)
def test_a_distance_from_another_street_is_no_house_and_no_crossing(text):
    assert not place_of(text).sites
    assert street_label(text) == "Ridge Rd"


def test_a_direction_of_travel_with_a_slash_is_no_crossing():
    assert place_of("I 80 W/B MM 41.5") == place_of("I 80 WB MM 41.5")
