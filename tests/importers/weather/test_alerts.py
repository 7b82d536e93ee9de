import json
import os
from datetime import UTC, datetime, timedelta
from pathlib import Path

import msgspec
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from stormdesk.importers.weather.alerts import read_alerts
from stormdesk.importers.weather.area import read_area
from stormdesk.model.errors import Refusal
from stormdesk.model.weather.facts import AlertIssued
from tests.weather_alerts import WEST, alert, feed

NOW = datetime(2026, 6, 1, 20, tzinfo=UTC)


def read(*alerts):
    return read_alerts(feed(*alerts), NOW)


def said(geometry=None, **fields):
    return read(alert("a", NOW, geometry, **fields)).alerts[0].said


@pytest.mark.parametrize(
    "fields",
    [
        {"status": "Test"},
        {"status": "Exercise"},
        {"status": "Draft"},
        {"messageType": "Ack"},
        {"event": "Test Message"},
        {"parameters": {"VTEC": ["/T.NEW.KDVN.TO.W.0001.260601T2000Z-260601T2030Z/"]}},
    ],
)
def test_a_test_or_an_exercise_is_not_weather(fields):
    file = read(alert("a", NOW, **fields))
    assert (file.alerts, file.not_real) == ([], 1)


def test_the_end_is_ends_or_else_expires_or_else_assumed():
    later = NOW + timedelta(hours=2)
    assert said(expires=later.isoformat()).ends == NOW + timedelta(minutes=30)
    assert said(ends=None, expires=later.isoformat()).ends == later
    assert said(ends="soon").end_assumed


def test_an_emergency_is_known_by_its_tag_or_by_words_about_its_own_hazard():
    assert said(emergency=True).title == "Tornado Emergency"
    assert said(event="Flash Flood Warning", description="...FLASH FLOOD\nEMERGENCY FOR OAKTON...").emergency
    assert not said(description="This area is also in a FLASH FLOOD EMERGENCY.").emergency
    assert not said(parameters={"tornadoDamageThreat": ["CONSIDERABLE"]}).emergency


def test_a_follow_up_statement_is_the_warning_that_its_code_names():
    follow_up = said(event="Severe Weather Statement", parameters={"VTEC": "/O.CON.KDVN.TO.W.0007.0-0/"})
    assert (follow_up.event, follow_up.series, follow_up.ending) == ("Tornado Warning", "KDVN.TO.W.0007", "")
    assert said(parameters={"VTEC": ["/O.CAN.KDVN.TO.W.0007.0-0/"]}).ending == "canceled"


def test_every_kind_of_outline_is_read_and_a_damaged_one_leaves_the_counties():
    outlines = said(WEST).outlines
    assert outlines == (((40.95, -91.05), (40.95, -91.01), (41.05, -91.01), (41.05, -91.05)),)
    assert said({"type": "MultiPolygon", "coordinates": [WEST["coordinates"]]}).outlines == outlines
    assert said({"type": "GeometryCollection", "geometries": [WEST]}).outlines == outlines
    assert said("POLYGON((-91.05 40.95,-91.01 40.95,-91.01 41.05,-91.05 41.05,-91.05 40.95))").outlines == outlines
    swapped = {"type": "Polygon", "coordinates": [[corner[::-1] for corner in WEST["coordinates"][0]]]}
    assert (said(swapped).outlines, said(swapped).zones) == ((), ("ILC071",))


def test_one_odd_record_does_not_cost_the_others():
    file = read(7, {"properties": {"event": "Tornado Warning"}}, alert("a", NOW))
    assert [each.said.alert for each in file.alerts] == ["a"]
    assert [row.line for row in file.skipped] == [1, 2]


@pytest.mark.parametrize("data", [b"", b"<html>Sign in</html>", b'{"title": "Problem"}', b"[1]", b"[" * 9999])
def test_an_error_never_passes_for_a_calm_night(data):
    with pytest.raises(Refusal):
        read_alerts(data, NOW)


ANYTHING = st.recursive(
    st.none() | st.integers() | st.floats() | st.text(st.characters(), max_size=8),
    lambda inner: st.lists(inner, max_size=3) | st.dictionaries(st.sampled_from(["UGC", "SAME", "VTEC", "@id"]), inner),
    max_leaves=6,
)
KEYS = st.sampled_from([*alert("a", NOW)["properties"], "description", "onset", "affectedZones"])


@settings(max_examples=150, derandomize=True, deadline=None, database=None)
@given(st.dictionaries(KEYS, ANYTHING, max_size=4), ANYTHING)
def test_whatever_a_record_holds_it_is_skipped_or_can_be_stored(fields, coordinates):
    odd = alert("a", NOW, {"type": "Polygon", "coordinates": coordinates})
    odd["properties"] |= fields
    file = read(odd, alert("b", NOW))
    assert len(file.alerts) + len(file.skipped) + file.not_real == 2
    for each in file.alerts:
        assert msgspec.json.decode(msgspec.json.encode(each.said), type=AlertIssued) == each.said


def test_real_alerts_are_read_whole():
    folder = Path(os.environ.get("STORMDESK_SAMPLES", "missing"), "weather")
    if not folder.is_dir():
        pytest.skip("STORMDESK_SAMPLES is not set")
    for path in folder.glob("*.json"):
        features = json.loads(path.read_bytes())["features"]
        for feature, each in zip(features, read_alerts(path.read_bytes(), NOW).alerts, strict=True):
            fields = feature["properties"]
            assert (each.said.event, each.said.ends) == (fields["event"], datetime.fromisoformat(fields["ends"]))
            assert len(each.said.replaces) == len(fields["references"])
            assert bool(each.said.outlines) == bool(feature["geometry"])
            assert read_area(fields["geocode"]["SAME"][0]).named_by(each)


@pytest.mark.parametrize(
    ("text", "codes"),
    [
        ("Camden County, MO", ["MOC029"]),
        ("camden, miller, Missouri", ["MOC029", "MOC131"]),
        ("Camden Co. MO; Saint Clair IL", ["MOC029", "ILC163"]),
        ("moc029, 029131 29105 MOZ069", ["MOC029", "MOC131", "MOC105", "MOZ069"]),
        ("Washington, OR", ["ORC067"]),
        ("Wood, West Virginia", ["WVC107"]),
        ("St. Louis city, MO", ["MOC510"]),
        ("Hartford, CT", ["CTC003"]),
        ("Multnomah", ["ORC051"]),
    ],
)
def test_counties_are_read_as_people_write_them(text, codes):
    area = read_area(text)
    assert area.codes == codes
    assert read_area(area.words) == area


@pytest.mark.parametrize("text", ["Camden", "Camden, TX", "99999", "MO"])
def test_a_county_that_is_not_sure_is_refused(text):
    with pytest.raises(Refusal):
        read_area(text)
