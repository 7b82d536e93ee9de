import gzip
import io
import json
import zipfile

import openpyxl
import osmium
import pyproj
import pytest

from stormdesk.importers.addresses import files
from stormdesk.importers.gis import files as gis_files
from stormdesk.importers.gis import text
from stormdesk.model.errors import Refusal
from stormdesk.rules.places.records import Side
from stormdesk.rules.travel.roads import RoadMap
from tests.gis_files import write_shapefile, zipped

HOUSES = [("12 Peña St", 36.1901, -76.4661), ("40 Elm Ave", 36.1912, -76.4673)]
CSV = "address,lat,lon\n" + "".join(f"{words},{lat},{lon}\n" for words, lat, lon in HOUSES)
TO_FEET = pyproj.Transformer.from_crs(4326, 2264, always_xy=True).transform
PRJ = pyproj.CRS(2264).to_wkt("WKT1_ESRI")


def features(shape=lambda x, y: {"type": "Point", "coordinates": [x, y]}):
    return [
        {"type": "Feature", "properties": {"ADDR": words}, "geometry": shape(lon, lat)} for words, lat, lon in HOUSES
    ]


def square(x, y, side=0.0002):
    ring = [[x - side, y - side], [x + side, y - side], [x + side, y + side], [x - side, y + side]]
    return {"type": "MultiPolygon", "coordinates": [[[*ring, ring[0]]]]}


def archive(**members):
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w", zipfile.ZIP_DEFLATED) as file:
        for name, content in members.items():
            file.writestr(name, content)
    return data.getvalue()


def workbook():
    book, data = openpyxl.Workbook(), io.BytesIO()
    for row in [("Address", "Lat", "Lon"), *HOUSES]:
        book.active.append(row)
    book.save(data)
    return data.getvalue()


IN_FEET = features(lambda x, y: {"type": "Point", "coordinates": TO_FEET(x, y)})
ARCGIS = [
    {"attributes": each["properties"], "geometry": dict(zip("xy", each["geometry"]["coordinates"], strict=True))}
    for each in IN_FEET
]
FORMS = {
    "utf-16": CSV.replace(",", "\t").encode("utf-16"),
    "windows": ("County addresses\n\n" + CSV.replace(",", ";")).encode("cp1252"),
    "gzip": gzip.compress(CSV.encode()),
    "zip": archive(**{"../../out.csv": CSV, "readme.txt": "These are the addresses.", "__MACOSX/._out.csv": "\0"}),
    "workbook": workbook(),
    "json rows": json.dumps([dict(zip(("address", "lat", "lon"), row, strict=True)) for row in HOUSES]),
    "geojson": json.dumps({"type": "FeatureCollection", "features": features()}, indent=1),
    "parcels": json.dumps({"features": features(square)}),
    "by line": "\n".join(map(json.dumps, features())),
    "in a row": "\n".join(json.dumps(each, indent=1) for each in features()),
    "list": json.dumps(features()),
    "crs last": json.dumps({"features": IN_FEET, "crs": {"properties": {"name": "urn:ogc:def:crs:EPSG::2264"}}}),
    "arcgis": json.dumps({"spatialReference": {"wkid": 102719}, "features": ARCGIS}),
}


@pytest.mark.parametrize("form", FORMS)
def test_the_same_addresses_come_from_every_kind_of_file(houses, form):
    assert houses(FORMS[form]) == HOUSES


@pytest.mark.parametrize("form", ["csv", "geojson", "by line"])
def test_a_file_that_is_read_in_pieces_loses_no_row_and_keeps_its_line_numbers(read, monkeypatch, form):
    rows = [(f"{n} Peña St" if n != 700 else "", 36 + n / 1e5, -76.4) for n in range(1, 901)]
    listed = [
        {"type": "Feature", "properties": {"address": words}, "geometry": {"type": "Point", "coordinates": [lon, lat]}}
        for words, lat, lon in rows
    ]
    content, line = {
        "csv": ("Title\naddress,note,lat,lon\n" + "".join(f'{a},"two\nlines",{b},{c}\n' for a, b, c in rows), 1401),
        "geojson": (json.dumps({"features": listed}, ensure_ascii=False), 700),
        "by line": ("\n".join(map(json.dumps, listed)), 700),
    }[form]
    whole = read(content)
    monkeypatch.setattr(text, "_PIECE", 4999)
    monkeypatch.setattr(files, "SAMPLED_ROWS", 50)
    in_pieces = read(content)
    assert in_pieces.book == whole.book and in_pieces.points == 899
    assert in_pieces.left_out["it has no street"].lines == [line]


def test_a_collection_that_is_cut_short_is_not_taken_for_the_whole_but_a_broken_line_is_only_left_out(read):
    assert "cut short" in read(FORMS["geojson"][:-40]).trouble
    assert read(FORMS["by line"][:-20]).left_out["it is not a whole feature"].lines == [2]


def sites(folder, name="Sites", place=TO_FEET, **options):
    return write_shapefile(
        folder / name, ["FULLADDR"], [(words, place(lon, lat)) for words, lat, lon in HOUSES], **options
    )


@pytest.mark.parametrize(
    ("encoding", "cpg"), [("utf-8", ""), ("cp1252", ""), ("cp850", "OEM 850"), ("cp1252", "UTF-8")]
)
def test_a_shapefile_is_read_in_its_projection_and_its_encoding(houses, tmp_path, encoding, cpg):
    shapes = sites(tmp_path, prj=PRJ, encoding=encoding, cpg=cpg)
    assert houses(shapes) == houses(shapes.with_suffix(".dbf")) == houses(zipped(tmp_path / "a.zip", shapes)) == HOUSES


def test_a_shapefile_with_no_projection_needs_one_unless_it_is_in_degrees(houses, read, tmp_path):
    assert "does not say what system" in read(sites(tmp_path)).trouble
    assert houses(sites(tmp_path), system="2264") == houses(sites(tmp_path, place=lambda x, y: (x, y))) == HOUSES


def test_every_layer_with_addresses_is_read_and_the_others_are_named(read, tmp_path):
    line = [(-76.46, 36.19), (-76.47, 36.19)]
    streets = write_shapefile(
        tmp_path / "Streets", ["NAME", "L_FROM", "L_TO"], [("Oak St", 1, 99, line), ("", "", "", None)]
    )
    streams = write_shapefile(tmp_path / "Streams", ["NAME"], [("Mill Creek", line)])
    path = zipped(tmp_path / "county.zip", sites(tmp_path, prj=PRJ), streets, streams)
    file = read(path)
    assert (file.points, file.ranges) == (2, 1) and file.warnings[0].startswith("Streams was not read")
    assert read(path, layer="streets").points == 0
    with pytest.raises(Refusal, match="Its layers are: Sites, Streams, Streets"):
        read(path, layer="parcels")


def test_a_shapefile_that_lacks_a_part_or_is_cut_short_says_so(read, tmp_path):
    shapes = sites(tmp_path, prj=PRJ)
    shapes.with_suffix(".shx").unlink()
    assert read(shapes).points == 2
    shapes.write_bytes(shapes.read_bytes()[:-20])
    assert "damaged" in read(shapes).trouble
    shapes.with_suffix(".dbf").unlink()
    assert "Sites.dbf is missing" in read(shapes).trouble


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (archive(**{"a.gdb/a0001.gdbtable": "x"}), "file geodatabase"),
        (archive(**{"a.pdf": "x"}), "no shapefile"),
        (FORMS["zip"][:-30], "damaged"),
        (gzip.compress(b" " * 1_100_000), "limit of 1 MB"),
    ],
    ids=range(4),
)
def test_an_archive_that_cannot_be_used_is_refused_with_the_cause(read, monkeypatch, content, cause):
    monkeypatch.setattr(gis_files, "MOST_UNPACKED_MB", 1)
    with pytest.raises(Refusal, match=cause):
        read(content)


def tags(**pairs):
    return "".join(f'<tag k="{key.replace("_", ":")}" v="{value}"/>' for key, value in pairs.items())


def node(number, north, east, **pairs):
    return f'<node id="{number}" lat="{41 + north / 1000}" lon="{-91 + east / 1000}">{tags(**pairs)}</node>'


def way(number, nodes, **pairs):
    refs = "".join(f'<nd ref="{each}"/>' for each in nodes)
    return f'<way id="{number}">{refs}{tags(**pairs)}</way>'


OSM = "".join(
    [
        '<osm version="0.6">',
        node(1, 1, 1, addr_housenumber="1;3", addr_street="Oak St", addr_city="Alton"),
        node(2, 1, 5, addr_housenumber="21", addr_street="Oak St"),
        node(3, 9, 9, place="town", name="Alton"),
        *(node(4 + place, *corner) for place, corner in enumerate([(2, 2), (2, 4), (4, 4), (4, 2)])),
        way(1, [1, 2], addr_interpolation="all"),
        way(2, [4, 5, 6, 7, 4], building="yes", amenity="school", name="Lincoln School"),
        way(3, [4, 5], highway="residential", name="Oak St"),
        way(4, [4, 5, 6]),
        way(5, [4, 7, 6]),
        way(6, [1, 3], waterway="river", name="Mill River"),
        '<relation id="1"><member type="way" ref="4" role="outer"/><member type="way" ref="5" role="outer"/>',
        tags(type="multipolygon", natural="water", name="Mill Pond"),
        "</relation></osm>",
    ]
)


@pytest.mark.parametrize("form", ["osm", "pbf"])
def test_openstreetmap_gives_houses_ranges_landmarks_water_and_towns(read, tmp_path, form):
    with osmium.SimpleWriter(tmp_path / "town.pbf") as writer:
        for each in osmium.FileProcessor(osmium.io.FileBuffer(OSM.encode(), "osm")):
            writer.add(each)
    file = read(OSM if form == "osm" else tmp_path / "town.pbf")
    *numbered, between, school = file.examples
    assert [each.number for each in numbered] == ["1", "3", "21"]
    assert (between.left, between.right) == (Side("3", "21", "Alton"), Side("4", "20", "Alton"))
    assert (school.name, school.point) == ("Lincoln School", pytest.approx((41.003, -90.997)))
    scenery = {(each.kind, each.name, len(each.parts[0])) for each in RoadMap.decode(file.roads).scenery}
    assert scenery == {("town", "Alton", 1), ("river", "Mill River", 2), ("water", "Mill Pond", 5)}


@pytest.mark.parametrize(
    ("name", "points", "ranges"),
    [
        ("san-mateo-past-call-points.csv", 5893, 0),
        ("tl_2021_30059_addrfeat.zip", 0, 677),
        ("tl_2020_37143_edges.zip", 0, 2007),
    ],
)
def test_real_files_are_read_whole(read, samples, name, points, ranges):
    file = read(samples / "addresses" / name)
    assert (file.points, file.ranges, file.left_out, file.warnings) == (points, ranges, {}, [])
