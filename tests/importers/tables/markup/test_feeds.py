import json
from html import escape

import pytest

from tests.importers.exports import calls, records

WHEN = "2026-06-01T14:05:00-05:00"
SPACES = 'xmlns:georss="urn:georss" xmlns:geo="urn:geo" xmlns:gml="urn:gml"'


def rss(*items):
    body = "".join(f"<item><pubDate>{WHEN}</pubDate>{item}</item>" for item in items)
    return f"<rss {SPACES}><channel><title>Calls at Oakton</title><link>x</link>{body}</channel></rss>"


def item(title, description=""):
    return f"<title>{escape(title)}</title><description>{escape(description)}</description>"


def what_and_where(content):
    return [(call.nature, call.address) for call in calls(content)]


@pytest.mark.parametrize(
    ("title", "description"),
    [
        ("Wires down at 12 Oak St", ""),
        ("Wires down @ 12 Oak St", "Status: WAITING, ID: F1"),
        ("Wires down at 12 Oak St", "Location: 12 Oak St<br>Town: Oakton"),
        ("Oakton", "LOCATION: 12 Oak St <br />TYPE: Wires down <br />UPDATED: 14:10"),
        ("Oakton", "<b>Type:</b> Wires down<br><b>Address:</b> 12 Oak St"),
        ("Oakton", "<dl>\n<dt>Call Type:</dt>\n<dd>Wires down</dd>\n<dt>Address:</dt>\n<dd>12 Oak St</dd></dl>"),
        (
            "Oakton",
            "<table><tr><th>Type<td>Wires down<tr><th>Address<td>12 Oak St</table>",
        ),
        ("Wires down", "ST CLAIR TOWNSHIP; 12 Oak St; ENGINE 5;"),
    ],
)
def test_an_item_s_type_and_address_are_found_in_its_title_or_description(title, description):
    assert what_and_where(rss(item(title, description))) == [("Wires down", "12 Oak St")]


def test_a_title_with_no_address_keeps_its_type():
    content = rss(item("Wires down at 12 Oak St"), item("Person trapped"))
    assert what_and_where(content) == [("Wires down", "12 Oak St"), ("Person trapped", "")]


def test_a_labeled_number_is_the_call_s():
    [call] = calls(rss(item("Wires down at 12 Oak St", "Status: WAITING, ID: F1") + "<guid>tag:x,2026:1</guid>"))
    assert call.cad_id == "F1"


def test_the_description_keeps_all_that_has_no_field_of_its_own():
    description = "Driver is trapped<br>Location: 12 Oak St<br>Status: WAITING, Hazard: live wire<br>Updated: 14:10"
    [record] = records(rss(item("Wires down", description)))
    assert (record["description"], record["Status"]) == ("Driver is trapped\nHazard: live wire", "WAITING")


def test_labels_in_a_remark_do_not_replace_a_record_s_own_address():
    record = {"title": "Fall", "address": "9 Elm St", "description": "Location: rear porch\nType: wooden"}
    assert records(json.dumps([record])) == [record]


def collection(*geometries):
    geometry = {"type": "GeometryCollection", "geometries": geometries}
    feature = {"type": "Feature", "geometry": geometry, "properties": {"title": "Fall at 9 Elm St", "pubDate": WHEN}}
    return json.dumps({"type": "FeatureCollection", "features": [feature]})


FALL = item("Fall at 9 Elm St")
POINT = "<georss:point>41.25 -88.5</georss:point>"
PLACEMARK = f"""<Placemark><name>Fall</name><ExtendedData><Data name="Received"><value>{WHEN}</value></Data>
    <Data name="Address"><value>9 Elm St</value></Data><Data name="Call Type"><value>Fall</value></Data></ExtendedData>
    <Point><coordinates>-88.5,41.25,0</coordinates></Point></Placemark>"""
POINTS = {
    "GeoRSS": rss(FALL + POINT),
    "W3C": rss(FALL + "<geo:lat>+41.25</geo:lat><geo:long>-88.5</geo:long>"),
    "W3C in a point": rss(FALL + "<geo:Point><geo:lat>41.25</geo:lat><geo:long>-88.5</geo:long></geo:Point>"),
    "GML": rss(FALL + "<georss:where><gml:Point><gml:pos>41.25 -88.5</gml:pos></gml:Point></georss:where>"),
    "Atom": f"""<feed {SPACES}><entry><title type="text">Fall at 9 Elm St</title><published>{WHEN}</published>
        <link href="x"/><georss:point>41.25 -88.5</georss:point></entry></feed>""",
    "a bare channel": f"<rss {SPACES}><channel><item>{FALL}<pubDate>{WHEN}</pubDate>{POINT}</item></channel></rss>",
    "KML": f"<kml><Document><Folder>{PLACEMARK}</Folder></Document></kml>",
    "a collection": collection(
        {"type": "Polygon", "coordinates": [[[-88, 41], [-89, 41], [-89, 42]]]},
        {"type": "Point", "coordinates": [-88.5, 41.25]},
    ),
}


@pytest.mark.parametrize("form", POINTS)
def test_an_item_s_point_is_read_however_it_is_written(form):
    [call] = calls(POINTS[form])
    assert (call.nature, call.address, call.point) == ("Fall", "9 Elm St", (41.25, -88.5))


@pytest.mark.parametrize("between", [". ", " "])
def test_labels_that_run_on_in_one_line_are_parted(between):
    labeled = ["Type: Wires down", "Location: Mill Rd, Oakton", "Current Status: Closed", "Details: On a fence"]
    [call] = calls(rss(item("F26001", between.join(labeled))))
    assert (call.nature, call.address, call.is_over) == ("Wires down", "Mill Rd, Oakton", True)


@pytest.mark.parametrize("form", ["{where} ({what})", "{what} ({where})", "{what} - {where}", "{where} | {what}"])
def test_a_title_may_give_what_and_where_in_either_order(form):
    [call] = calls(rss(item(form.format(what="Grass Fire", where="MILL ROAD, OAKTON"))))
    assert (call.nature, call.address) == ("Grass Fire", "MILL ROAD, OAKTON")
