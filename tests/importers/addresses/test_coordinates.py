import pyproj
import pytest

HOUSES = [("12 Oak St", 36.1901, -76.4661), ("40 Elm Ave", 36.1912, -76.4673), ("7 Ash Rd", 36.1923, -76.4685)]
TO_FEET = pyproj.Transformer.from_crs(4326, 2264, always_xy=True).transform


def table(headers, cells, rows=HOUSES):
    return f"address,{headers}\n" + "".join(f"{words},{cells(lat, lon)}\n" for words, lat, lon in rows)


def in_feet(lat, lon):
    return "{:.2f},{:.2f}".format(*TO_FEET(lon, lat))


@pytest.mark.parametrize(
    ("headers", "cells"),
    [
        ("X,Y", lambda lat, lon: f"{lon},{lat}"),
        ("the_geom", lambda lat, lon: f"POINT ({lon} {lat})"),
        ("geom", lambda lat, lon: "SRID=2264;POINT Z ({} {} 0)".format(*TO_FEET(lon, lat))),
        ("Location", lambda lat, lon: f'"({lat}, {lon})"'),
        ("lat,long", lambda lat, lon: f'"{lat}","{lon}"'.replace(".", ",")),
        ("lat,long", lambda lat, lon: f"{lat * 1e6:.0f},{lon * 1e6:.0f}"),
        ("X,Y,LAT,LON", lambda lat, lon: f"{in_feet(lat, lon)},{lat},{lon}"),
    ],
)
def test_coordinates_are_read_however_they_are_written(houses, headers, cells):
    assert houses(table(headers, cells)) == HOUSES


@pytest.mark.parametrize("system", ["2264", "epsg:2264", "ESRI:102719", "NAD83 / North Carolina (ftUS)"])
def test_projected_coordinates_are_converted_from_the_system_that_is_given(houses, system):
    assert houses(table("POINT_X,POINT_Y", in_feet), system=system) == HOUSES


def test_feet_with_thousands_separators_are_read(houses):
    text = table("x,y", lambda lat, lon: '"{:,.0f}","{:,.0f}"'.format(*TO_FEET(lon, lat)))
    assert houses(text, system="2264") == HOUSES


@pytest.mark.parametrize(
    ("system", "cause"),
    [
        ("", "does not say what system"),
        ("north carolina feet", "Give the code of one: EPSG:2264 for NAD83 / North Carolina"),
        ("99999", "not a known coordinate system"),
        ("32119", "feet or meters"),
        ("4326", "not latitude and longitude"),
    ],
)
def test_a_projected_system_is_never_guessed(read, system, cause):
    file = read(table("X,Y", in_feet), system=system)
    assert cause in file.trouble and not file.book


@pytest.mark.parametrize(
    ("cells", "warning"), [(lambda lat, lon: f"{lon},{lat}", "swapped"), (lambda lat, lon: f"{lat},{-lon}", "minus")]
)
def test_a_slip_in_a_whole_file_is_mended_and_said(houses, read, cells, warning):
    text = table("lat,lon", cells)
    assert houses(text, in_america=True) == HOUSES and warning in read(text, in_america=True).warnings[0]


def test_each_bad_row_is_mended_or_left_out_with_its_reason(read):
    bad = "1 Fir St,0,0\n2 Fir St,,\n3 Fir St,39.83,-98.58\n4 Fir St,-76.4699,36.1999\n"
    bad += "Fir St,36.19,-76.46\n5 Fir St,95,9\n"
    file = read(table("lat,lon", lambda lat, lon: f"{lat},{lon}") + bad)
    assert {reason: rows.lines for reason, rows in file.left_out.items()} == {
        "its coordinates are 0, 0 or the like": [5],
        "it has no coordinates": [6],
        "it is far from all the others": [7],
        "it has no house number": [9],
        "its coordinates are impossible": [10],
    }
    assert (file.rows, file.points, file.examples[-1].point) == (9, 4, (36.1999, -76.4699))


def test_many_rows_at_one_default_point_are_strays_but_a_far_town_is_not(read):
    rows = [(f"{n} Oak St", 36 + n / 1000, -76.4) for n in range(1, 30)]
    rows += [(f"{n} Far St", 35 + n / 1000, -82.4) for n in range(1, 12)]
    rows += [(f"{n} Lost St", 39.83, -98.58) for n in range(1, 50)]
    file = read(table("lat,lon", lambda lat, lon: f"{lat},{lon}", rows))
    assert (file.points, file.left_out["it is far from all the others"].count) == (40, 49)


def test_coordinates_that_a_spreadsheet_has_rounded_are_refused(read):
    rows = [(f"{n} Oak St", 36 + n / 777, -76 - n / 777) for n in range(1, 30)]
    assert "rounded" in read(table("lat,lon", lambda lat, lon: f"{lat:.2f},{lon:.2f}", rows)).trouble
