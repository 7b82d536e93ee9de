import shutil

import pytest

from stormdesk.cli.main import main
from stormdesk.model.errors import Refusal
from stormdesk.rules.places import book
from stormdesk.rules.places.records import AddressPoint, Side, StreetRange
from stormdesk.storage.journal.merge import merge
from tests.rules.places.town import at, block, house, is_at, load, packed


@pytest.fixture
def find(desk):
    return lambda text: desk.board.places.find(text)


@pytest.fixture
def offered(find):
    """The labels of what an address may be, having checked that it is not sure."""

    def labels(text):
        placing = find(text)
        assert placing.sure is None
        return sorted(found.label for found in placing.candidates)

    return labels


def row_of(street, north, town="", numbers=range(2, 42, 2)):
    return [house(number, street, number * 10, north, town) for number in numbers]


@pytest.mark.parametrize(
    "text",
    [
        *("12 Larkspur Ln", "12 LARKSPUR LANE ,MPV", "12 larkspur", "12A Larkspur Ln Apt 3", "12 larkspur mapleview"),
        *("12 Larkspur Ln, Mapleview, Illinois", "12 Larkspur Ln Mapleview IL 60001", "12 Larkspur Ln, rear door"),
        *("12 Larkspru Ln", "12 Larksur Ln", "Cinder Lodge, 12 Larkspur Ln", "12 Larkspur Ln (Oak St/Elm Ave)"),
    ],
)
def test_a_house_is_at_its_address_point(desk, find, text):
    load(desk, *row_of("LARKSPUR LN", 0, "MAPLEVIEW"))
    found = find(text).sure
    assert (found.point, found.how, found.label) == (at(120, 0), "address point", "12 Larkspur Ln, Mapleview")


def test_a_number_is_its_share_along_a_range_and_on_its_own_side(desk, find):
    bend = StreetRange("Oak St", (at(0, 0), at(100, 0), at(100, 300)), Side("101", "1"), Side("2", "102"))
    load(desk, bend)
    assert is_at(find("12 Oak St").sure.point, 40, -12)
    assert is_at(find("51 Oak St").sure.point, 88, 100)
    assert is_at(find("91 Oak St").sure.point, 40, 12)


def test_a_block_is_at_its_middle(desk, find):
    load(desk, block("Oak St", 400, (0, 0), (200, 0)), block("Oak St", 500, (200, 0), (400, 0)))
    assert is_at(find("500 block of Oak St").sure.point, 300, 0, within=20)


def test_a_missing_house_is_between_near_neighbors_but_not_far_ones(desk, find, offered):
    load(desk, house(10, "Oak St", 0, 0), house(30, "Oak St", 200, 0), house(90, "Oak St", 1200, 0))
    assert is_at(find("20 Oak St").sure.point, 100, 0)
    assert offered("70 Oak St") == ["near 90 Oak St"]
    assert offered("900 Oak St") == []


def test_an_address_in_two_towns_needs_its_town(desk, find, offered):
    load(desk, *row_of("Oak St", 0, "Aurora"), *row_of("Oak St", 9000, "North Aurora"))
    assert offered("12 Oak St") == ["12 Oak St, Aurora", "12 Oak St, North Aurora"]
    assert find("12 Oak St, Aurora").sure.point == at(120, 0)
    assert find("12 oak st n aurora").sure.point == find("North Aurora, 12 Oak").sure.point == at(120, 9000)
    assert len(offered("12 Oak St, Batavia")) == 2


def test_a_zip_code_serves_for_a_town(desk, find, offered):
    load(
        desk,
        block("Oak St", 0, (0, 0), (99, 0), postcode="01001"),
        block("Oak St", 0, (0, 9000), (99, 9000), "", "1002"),
    )
    assert offered("12 Oak St") == ["12 Oak St, 01001", "12 Oak St, 01002"]
    assert is_at(find("12 Oak MA 01002").sure.point, 12, 9000, within=15)


@pytest.mark.parametrize(
    ("text", "candidates"),
    [
        ("12 Main St", ["12 N Main St", "12 S Main St"]),
        ("12 Oak", ["12 Oak Ave", "12 Oak St"]),
        ("12 Martin Ave", ["12 Martin Rd"]),
        ("12 N Martin Rd", ["12 Martin Rd"]),
        ("12 Marlin Rd", ["12 Martin Rd"]),
        ("12 Quail", ["12 Quail Holw"]),
        ("12 State Route 9", ["12 CR 9"]),
        ("12 martin mapleview", ["12 Martin Rd"]),
        ("12 Oak Hill Rd", []),
        ("Martin Rd", []),
        ("12 Seven Oaks Dr", []),
        ("Seven Oaks Dr", []),
    ],
)
def test_a_street_that_is_not_sure_is_asked_about(desk, offered, text, candidates):
    streets = ("N Main St", "S Main St", "Oak St", "Oak Ave", "Martin Rd", "Quail Holw", "CR 9")
    houses = (house(12, street, 0, 60 * place) for place, street in enumerate(streets))
    load(desk, *houses, house(7, "Oaks Dr", 900, 0), house(900, "Seven Oaks Dr", 0, 900))
    assert offered(text) == candidates


def test_a_direction_may_be_left_off_where_only_one_has_the_number(desk, find):
    load(desk, block("N Main St", 0, (0, 0), (0, 99)), block("S Main St", 500, (0, -500), (0, -600)))
    assert find("512 Main").sure.label == "512 S Main St"


def test_scattered_points_place_a_neighbor_only_with_its_town(desk, find, offered):
    load(
        desk, house(100, "Oak St", 0, 0, "MPV"), house(180, "Oak St", 160, 0, "MPV"), house(5, "Elm St", 0, 9000, "CDR")
    )
    assert offered("140 Oak St") == ["140 Oak St, MPV"]
    assert is_at(find("140 Oak St, Mapleview").sure.point, 80, 0)


def test_sources_add_up_and_a_point_outranks_a_range(desk, find, offered):
    load(desk, block("Oak St", 0, (0, 0), (500, 0)), block("Elm St", 0, (0, 900), (99, 900)), source="census")
    load(desk, house(12, "Oak Street", 90, 40), house(12, "Elm St", 0, 9000))
    assert find("12 Oak St").sure.point == at(90, 40)
    assert find("80 Oak St").sure.how == "street range"
    assert len(offered("12 Elm St")) == 2


def test_numbers_of_every_kind_are_found_as_they_are_said(desk, find):
    listed = [("N71W2300", "Ash Ct"), ("35-10", "80 St"), ("10-12", "80 St"), ("10-12", "Elm St"), ("MM 7", "I 80")]
    load(desk, *(house(number, street, 0, 2000 * place) for place, (number, street) in enumerate(listed)))
    said = ["N71 W2300 Ash Ct", "3510 80th St", "10-12 80th St", "12 Elm St", "I-80 EB mile 7"]
    assert [find(text).sure.point for text in said] == [at(0, 2000 * place) for place in range(5)]
    assert not any(find(text).sure for text in ("1012 Elm St", "12 80th St", "I-80 MM 8", "N72 W2300 Ash Ct"))


def test_streets_cross_by_their_ranges_alone(desk, find, offered):
    def crossroads(north, town):
        return block("Oak St", 0, (0, north), (99, north), town), block(
            "Elm Ave", 0, (99, north), (99, north + 99), town
        )

    load(desk, *crossroads(0, "Aurora"), *crossroads(9000, "Batavia"), StreetRange("Ash Rd", (at(0, 0), at(0, 99))))
    assert find("ash and oak").sure.point == at(0, 0)
    assert offered("Elm/Oak") == ["Elm Ave & Oak St, Aurora", "Elm Ave & Oak St, Batavia"]
    assert find("Oak & Elm batavia").sure.point == at(99, 9000)
    assert offered("Ash & Elm") == offered("Oak & Oak") == []


def test_a_file_of_past_calls_gives_houses_crossings_and_landmarks(desk, find):
    written = ["12 OAK ST ,MPV", "ELM AV/ASH RD", "Lincoln School"]
    load(desk, *(AddressPoint("", text, at(0, 500 * place)) for place, text in enumerate(written)))
    said = ["12 Oak", "Ash & Elm", "the lincoln school, gym door"]
    assert [find(text).sure.point for text in said] == [at(0, 0), at(0, 500), at(0, 1000)]


def test_a_saved_place_is_found_by_any_spelling(run, find):
    run("place I-80 MM 7 @ 41.1000, -91.1000", "place St. Mary's Hall @ 41.2000, -91.2000")
    assert find("Interstate 80 mile marker 7").sure.point == (41.1, -91.1)
    assert find("saint marys hall, side door").sure.point == (41.2, -91.2)
    assert find("I-80 MM 8").sure is None


def test_streets_are_known_and_complete_as_they_are_typed(desk, run, region):
    load(desk, *(house(1, street, 0, 0, "Aurora") for street in ("N MAIN ST", "MAGPIE AVE", "01ST ST", "OAK ST")))
    run("call tree down @ 4 Mallow Way")
    places = desk.board.places
    assert {"Magpie Ave", "Mallow Way", "N Main St"} <= set(places.streets_starting("ma"))
    assert places.streets_starting("north ma") == ["N Main St"]
    assert places.streets_starting("Quar") == places.streets_starting("quarry r") == ["Quarry Rd"]
    assert all(map(places.is_street, ("main", "First Street", "mallow way", "Quarry Road")))
    assert not any(map(places.is_street, ("Oak Ave", "oak st tree down", "wires", "")))
    assert places.is_town("aurora") and places.towns_starting("au") == ["Aurora"]


def test_the_same_records_give_the_same_bytes_and_useless_ones_are_left_out():
    useless = [house(0, "Oak St", 0, 0), house(1, "", 0, 0), house("TBD", "Oak St", 0, 0)]
    assert packed([*row_of("Oak St", 0), *useless])[1] == "20 address points on 1 street"
    assert packed(row_of("Oak St", 0)) == packed(reversed(row_of("Oak St", 0)))


def test_a_book_from_another_edition_of_the_reader_is_indexed_again(monkeypatch):
    data, _ = packed([house(1, "Oak St", 0, 0), house(1, "Elm St", 0, 0)])
    monkeypatch.setattr(book, "EDITION", 0)
    assert [listing.label for listing in book.Book(data).called("oak")] == ["Oak St"]


def test_a_damaged_or_newer_book_is_refused():
    data, _ = packed(row_of("Oak St", 0))
    with pytest.raises(Refusal, match="damaged"):
        book.Book(data[:-30]).called("oak")
    with pytest.raises(Refusal, match="newer"):
        book.Book(data[:8] + b"\x09" + data[9:])
    assert book.open_books([data[:20], None]) == ()


@pytest.mark.parametrize(
    ("listed", "typed"),
    [
        ("Ohio Route 15", "12 rte 15"),
        ("SR 15", "12 North Dakota Highway 15"),
        ("US 20 Business Hwy W", "12 us 20 bus w"),
        ("Dr Martin Luther King Jr Blvd", "12 mlk blvd"),
        ("M L King Ave", "12 Martin Luther King Ave"),
        ("Oak St", "12 oak st port saint anne"),
    ],
)
def test_a_street_or_town_is_known_by_its_other_spellings(desk, find, listed, typed):
    load(desk, *row_of(listed, 0, "PORT ST ANNE"))
    assert find(typed).sure.point == at(120, 0)


def test_an_avenue_is_not_the_court_that_is_named_for_it(desk, find):
    load(desk, *row_of("40th Avenue Ct E", 0), *row_of("Mill Run Rd", 900))
    assert find("12 40th Ave E").sure is None
    assert find("12 40th Ave Ct").sure and find("12 Mill Run").sure


def test_a_house_is_in_its_township_and_in_its_postal_town(desk, find):
    load(desk, house(12, "Oak St", 0, 0, "Ash", other_town="Town of Elm"), house(12, "Oak St", 9000, 0, "Yew"))
    assert find("12 oak st, ash").sure.point == find("12 oak elm").sure.point == at(0, 0)


def test_a_school_is_found_without_the_word_school(desk, find):
    load(desk, house(12, "Oak St", 0, 0, name="Larkspur Elementary School"))
    assert find("larkspur elementary").sure.point == at(0, 0)
    assert find("larkspur").sure is None


def test_a_hospital_is_a_landmark_only_in_the_district(desk, run, find):
    run("add hospital Ash General Hospital @ 41.02, -91.0", "add hospital Elm Medical Center @ 44.0, -91.0")
    run("unit E1 engine", "call tree down @ 41.0, -91.0", "call fire alarm @ ash general")
    assert [call.point for call in desk.op.calls.values()] == [(41.0, -91.0), (41.02, -91.0)]
    assert find("Elm Medical Center").sure is None


def test_addresses_that_another_station_loaded_place_calls_after_a_merge(desk, open_desk, run, tmp_path):
    shutil.copy(desk.path, tmp_path / "copy.stormdesk")
    other = open_desk("copy", station="EOC")
    load(other, *row_of("Oak St", 0))
    run("call tree down @ 12 Oak St")
    merge(desk.path, other.path)
    desk.catch_up()
    run("locate all", "call wires down @ 14 Oak St")
    assert [call.point for call in desk.op.calls.values()] == [at(120, 0), at(140, 0)]


def test_an_exported_call_comes_back_placed_as_it_was(desk, run, open_desk, tmp_path):
    load(desk, *row_of("Oak St", 0))
    run("call tree down @ 12 Oak St")
    other = open_desk("other")
    export = str(tmp_path / "calls.csv")
    main(["export", "calls", str(desk.path), "-o", export])
    for _ in range(2):
        main(["import", "calls", str(other.path), export])
    other.catch_up()
    assert [(call.point, call.placed_by) for call in other.op.calls.values()] == [(at(120, 0), "address point")]
