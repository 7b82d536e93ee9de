import json

import pytest

from stormdesk.importers.hospitals.table import read_hospitals
from stormdesk.importers.tables.files import read_table


@pytest.mark.parametrize(
    ("header", "value", "field"),
    [
        ("cntct_phn", "(555) 555-0101", "phone"),
        ("USER_TELEPHONE", "5555550101", "phone"),
        ("ED_MAIN_PH", "555-0101", "ed_phone"),
        ("DBA_CITY", "Ash", "town"),
        ("LICENSE_CATEGORY_DESC", "General Acute Care Hospital", "type"),
        ("facilitytype_name", "Short Term Hospital", "type"),
        ("amenity", "hospital", "type"),
        ("FAC_STATUS_CODE", "OPEN", "status"),
        ("ER_STATUS", "Y", "emergency"),
        ("ER_SERVICE_LEVEL", "Emergency - Basic", "emergency"),
        ("Trauma_Cen", "Level II Adult", "trauma"),
        ("TRAUMA_PED_CTR", "LEVEL II", "child_trauma"),
        ("BEDCOUNT", "120", "beds"),
    ],
)
def test_a_shortened_or_padded_header_is_known_when_its_values_agree(read, header, value, field):
    reading = read(f"FID,FACNAME,{header}", f"1,Ash Hospital,{value}")
    assert reading.mapping == {"name": "FACNAME", field: header}


@pytest.mark.parametrize(
    ("header", "value"),
    [
        ("grid", "15T XF 12345 67890"),
        ("FAX", "(555) 555-0101"),
        ("NPI", "2345678901"),
        ("easting_m", "-13617000.55"),
        ("PEDIATRIC_MEDICINE", "Y"),
        ("ADULT_MINOR_TRAUMA", "Y"),
        ("TRAUMA_REGION", "3"),
        ("ICU_BEDS", "12"),
        ("ED_VISITS", "1"),
        ("operationalstatus", "0"),
        ("Critical", "1"),
        ("OWNER_TYPE", "Community"),
    ],
)
def test_a_column_about_something_else_is_not_taken(read, header, value):
    assert read(f"Name,{header}", f"Ash Hospital,{value}").mapping == {"name": "Name"}


@pytest.mark.parametrize(
    ("header", "value"),
    [("Phone", "15T XF 12345 67890"), ("Beds", "Semi-private"), ("Trauma", "Dr. Vale"), ("Type", "Nonprofit")],
)
def test_a_well_named_column_with_other_values_is_left_empty_and_reported_until_it_is_mapped(read, header, value):
    lines = f"Name,{header}", f"Ash Hospital,{value}"
    reading = read(*lines)
    assert reading.mapping == {"name": "Name"}
    assert f'"{header}" was not read' in reading.warnings[0]
    assert header.lower() in read(*lines, mapping={header: header}).mapping


def test_a_map_layers_zone_is_no_ring(read):
    assert "ring" not in read("OBJECTID,Name,Zone", "1,Ash Clinic,2").mapping
    assert read("Hospital,Zone", "Ash,2").records[0].ring == 2


def test_the_name_is_the_sites_own_and_not_its_owners(read):
    reading = read("PARENT_NAME,COUNTY_NAME,SITE_NM", "Big Hospital Group,Ash,Lakeview", "Elm Hospitals,Elm,Hillside")
    assert [hospital.name for hospital in reading.records] == ["Lakeview", "Hillside"]


def test_ones_and_zeros_under_trauma_are_yes_and_no(read):
    assert [h.trauma for h in read("Hospital,Trauma", "Ash,1", "Elm,0").records] == [3, 0]
    assert [h.trauma for h in read("Hospital,Trauma Level", "Ash,1", "Elm,0").records] == [1, 0]


def test_pediatric_care_in_a_register_is_no_trauma_level(read):
    assert read("OBJECTID,Name,Trauma,Pediatric", "1,Ash Hospital,I,Y").records[0].child_trauma is None


def test_a_stand_in_for_a_missing_phone_or_count_is_left_out(read):
    reading = read("Hospital,Phone,Beds", "Ash,000-000-0000,9999", "Elm,555-555-0101,90")
    assert [(h.phone, h.beds) for h in reading.records] == [("", None), ("555-555-0101", 90)]
    assert len(reading.warnings) == 2


@pytest.mark.parametrize(
    ("headers", "cells"),
    [
        ("Lat,Lon", "-88.0,41.0"),
        ("X,Y", "-9796115.19,5012341.66"),
        ("WKT", '"POLYGON ((-88.01 40.99, -87.99 40.99, -87.99 41.01, -88.01 41.01, -88.01 40.99))"'),
    ],
)
def test_a_place_is_read_swapped_in_web_mercator_or_as_an_outline(read, headers, cells):
    assert read(f"Hospital,{headers}", f"Ash,{cells}").records[0].point == pytest.approx((41, -88), abs=1e-4)


@pytest.mark.parametrize(
    ("cells", "warning"),
    [
        ("#DIV/0!,-88.0", 'error under "Lat"'),
        ("41.0,", '"Lon" is not understood'),
        ("41.0,88.0", "far from all the others"),
        ("1940926.4,1168427.1", "not degrees"),
    ],
)
def test_coordinates_that_make_no_sense_are_left_out_with_the_cause(read, cells, warning):
    reading = read("Hospital,Lat,Lon", f"Ash,{cells}", "Elm,41.1,-88.1", "Oak,41.2,-88.2")
    assert reading.records[0].point is None and warning in reading.warnings[-1]


def test_a_way_from_overpass_is_at_its_center(tmp_path):
    tags = {"amenity": "hospital", "name": "Ash"}
    node = {"type": "node", "id": 1, "lat": 41.0, "lon": -88.0, "tags": tags}
    way = {"type": "way", "id": 2, "center": {"lat": 41.1, "lon": -88.1}, "tags": tags | {"name": "Elm"}}
    (tmp_path / "list.json").write_text(json.dumps({"elements": [node, way]}), encoding="utf-8")
    records = read_hospitals(read_table(tmp_path / "list.json")).records
    assert [(h.point, h.receives) for h in records] == [((41.0, -88.0), True), ((41.1, -88.1), True)]


def test_the_lists_that_were_once_misread_have_the_right_columns(samples):
    grid, pediatric = (
        read_hospitals(read_table(samples / "faults" / name))
        for name in ("03-grid-as-phone.csv", "04-pediatric-column.csv")
    )
    assert [hospital.phone[:5] for hospital in grid.records] == ["(555)"] * 3
    assert pediatric.mapping["child_trauma"] == "PEDIATRIC_MAJOR_TRAUMA"
    assert [(bool(h.trauma), h.child_trauma) for h in pediatric.records] == [(True, None), (False, None), (True, None)]


def test_an_area_code_a_house_number_and_the_lines_of_an_address_are_put_together(read):
    [site] = read("FID,Name,AREA_CODE,Phone,Street No,Street", "1,Ash Hospital,570,5550101,12,Oak St").records
    assert (site.phone, site.address) == ("570-555-0101", "12 Oak St")
    lines = (
        "Name,Address1,Address2",
        "Ash Hospital,Ash House,4 Mill Rd",
        "Elm Hospital,9 Elm St,",
        "Oak Hospital,,2 Oak St",
    )
    assert [site.address for site in read(*lines).records] == ["4 Mill Rd", "9 Elm St", "2 Oak St"]


def test_a_public_list_whose_phones_lack_an_area_code_is_warned_of(read):
    assert "no area code" in read("FID,Name,Phone", "1,Ash Hospital,555-0101").warnings[0]


def test_the_street_and_town_within_a_portals_location_are_read(read):
    [site] = read("Name,Location", 'Ash Hospital,"12 Oak St', "Elm Grove, IL 60000", '(41.5001, -88.5001)"').records
    assert (site.address, site.town, site.state, site.point) == ("12 Oak St", "Elm Grove", "IL", (41.5001, -88.5001))


def test_one_error_cell_gives_one_warning(read):
    assert len(read("Name,Lat,Lon", "Ash Hospital,#REF!,-88.0", "Elm Hospital,41.0,-88.1").warnings) == 1


def test_a_column_of_age_groups_says_who_takes_only_children(read):
    lines = "Ash Hospital,I,Adult", "Elm Hospital,I,Pediatric", "Oak Hospital,II,Pediatric", "Oak Hospital,I,Adult"
    sites = read("Name,Trauma Level,Designation", *lines).records
    told = [(bool(site.children_only), site.trauma, site.child_trauma) for site in sites]
    assert told == [(False, 1, None), (True, None, 1), (False, 1, 2)]
