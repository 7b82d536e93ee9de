import json

import pytest

from stormdesk.importers.tables.files import read_bytes, read_table
from stormdesk.model.errors import Refusal
from tests.importers.exports import calls, local, records, table, units_of

FIRST = {"number": "F1", "received": "2026-06-01 14:05", "type": "Wires down", "address": "12 Cañada Rd & Elm St"}
SECOND = {"number": "F2", "received": "2026-06-01 14:06", "type": "Fire alarm", "address": "9 Elm St"}


def each(outer, inner, listed=(FIRST, SECOND)):
    """The calls, each in `outer`, with each field written as `inner`."""
    fields = ("".join(inner.format(key, value.replace("&", "&amp;")) for key, value in call.items()) for call in listed)
    return "".join(map(outer.format, fields))


ELEMENT = "<{0}>{1}</{0}>"
CALLS = each("<call>{}</call>", ELEMENT)
ONE, OTHER = (each("<call>{}</call>", ELEMENT, [call]) for call in (FIRST, SECOND))
SCHEMA = '<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema"><xs:element name="a"/><xs:element/></xs:schema>'
LISTS = {
    "elements": f"<calls>{CALLS}</calls>",
    "attributes": f"<markers>{each('<marker {}/>', '{}={!r} ')}</markers>",
    "named fields": f"<data>{each('<row>{}</row>', '<field name={!r}>{}</field>')}</data>",
    "namespaces": f"<c:all xmlns:c='urn:c' xmlns='urn:d'>{each('<c:call>{}</c:call>', '<c:{0}>{1}</c:{0}>')}</c:all>",
    "beside other things": f"<reply><status>ok</status><updated>14:10</updated>{CALLS}<tag>a</tag><tag>b</tag></reply>",
    "in an envelope": f"<s:Envelope xmlns:s='s'><s:Body><Result><Calls>{CALLS}</Calls></Result></s:Body></s:Envelope>",
    "under a schema": f"<NewDataSet>{SCHEMA}{each('<Table>{}</Table>', ELEMENT)}</NewDataSet>",
    "in groups": f"<county><town id='a'/><town id='b'><desk>{ONE}</desk></town><town id='c'>{OTHER}</town></county>",
    "in groups of two and none": f"<county><town id='a'>{CALLS}</town><town id='b'/></county>",
    "rows within a row": f"<response><row>{each('<row>{}</row>', ELEMENT)}</row></response>",
    "JSON in an element": f"<string>{json.dumps([FIRST, SECOND]).replace('&', '&amp;')}</string>",
    "appended": f"<?xml version='1.0'?>{ONE}\n<?xml version='1.0'?>{OTHER}",
    "quoted": "<calls>" + each("<call>{}</call>", '<{0}>"{1}"</{0}>') + "</calls>",
    "a bare ampersand": f"<calls>{CALLS}</calls>".replace("&amp;", "&"),
    "an HTML entity": f"<calls>{CALLS}</calls>".replace("ñ", "&ntilde;"),
    "CDATA": f"<calls>{CALLS}</calls>".replace("&amp;", "<![CDATA[&]]>"),
    "control characters": f"<calls>{CALLS}</calls>".replace("F1", "F1\x0b&#x1;"),
    "a DTD": f'\n <?xml version="1.0"?><!-- a --><!DOCTYPE calls SYSTEM "calls.dtd"><calls>{CALLS}</calls>',
    "UTF-16": f'<?xml version="1.0" encoding="utf-16"?><calls>{CALLS}</calls>'.encode("utf-16"),
    "UTF-8 that says UTF-16": f'<?xml version="1.0" encoding="utf-16"?><calls>{CALLS}</calls>',
    "Windows that says UTF-8": f'<?xml version="1.0" encoding="utf-8"?><calls>{CALLS}</calls>'.encode("cp1252"),
    "a feed of its own": f"<feed>{CALLS}</feed>",
}


@pytest.mark.parametrize("form", LISTS)
def test_a_list_of_records_is_the_same_however_its_xml_is_laid_out(form):
    assert records(LISTS[form]) == [FIRST, SECOND]


@pytest.mark.parametrize(
    "content",
    [
        ONE,
        f"<calls>{ONE}</calls>",
        f"<reply><count>1</count><results/>{ONE}</reply>",
        json.dumps(FIRST),
        json.dumps({"status": "ok", "tags": [], "result": {"incident": FIRST}}),
    ],
)
def test_one_call_is_a_list_of_one(content):
    assert records(content) == [FIRST]


def update(units="", remarks="", services="<Service><Agency>Fire</Agency><CallType>Wires down</CallType></Service>"):
    return f"""<Export><CallId>77</CallId><CreateDateTime>2026-06-01T14:05:00</CreateDateTime>
        <Services>{services}</Services><Location><FullAddress>9 Elm St</FullAddress></Location>
        <Narratives>{remarks}</Narratives><AssignedUnits>{units}</AssignedUnits></Export>"""


@pytest.mark.parametrize("count", [0, 1, 2])
def test_a_call_s_update_is_one_call_with_any_number_of_units_and_remarks(count):
    names = ["E1", "L2"][:count]
    remarks = ["Pole is leaning", "Road is taped off"][:count]
    unit = "<Unit><UnitNumber>{}</UnitNumber><DispatchDateTime>2026-06-01T14:07:00</DispatchDateTime></Unit>"
    remark = "<Narrative><CreateUser>desk 4</CreateUser><Text>{}</Text></Narrative>"
    content = update("".join(map(unit.format, names)), "".join(map(remark.format, remarks)))
    [call] = calls(content)
    assert (call.nature, call.address, units_of(call)) == ("Wires down", "9 Elm St", names)
    assert [local(response.dispatched) for response in call.responses] == ["2026-06-01 14:07:00"] * count
    assert records(content)[0].get("Narrative", "") == "\n".join(remarks)


def test_the_people_and_cars_involved_are_neither_its_address_nor_its_units():
    involved = """<Persons><Person><Name>Witness</Name><Address>4 Oak St</Address></Person></Persons>
        <Vehicles><Vehicle><LicensePlate>AB123</LicensePlate><Make>Ford</Make></Vehicle></Vehicles></Export>"""
    [call] = calls(update().replace("</Export>", involved))
    assert (call.address, units_of(call)) == ("9 Elm St", [])


def test_a_unit_s_log_gives_its_times():
    change = "<UnitLog><DateTime>2026-06-01T{}:00</DateTime><Status>{}</Status></UnitLog>"
    log = change.format("14:07", "Dispatched") + change.format("14:12", "On Scene")
    [call] = calls(update(f"<Unit><UnitNumber>E1</UnitNumber><UnitLogs>{log}</UnitLogs></Unit>"))
    assert local(call.responses[0].onscene) == "2026-06-01 14:12:00"


def test_of_several_services_the_fire_service_leads_and_no_call_type_is_lost():
    service = "<Service><Agency>{}</Agency><CallType>{}</CallType><Status>{}</Status></Service>"
    services = service.format("Police", "Person trapped", "Closed") + service.format("Fire", "Tree down", "Open")
    [row] = records(update(services=services))
    assert (row["Service.CallType"], row["Service.Status"]) == ("Tree down / Person trapped", "Open")


@pytest.mark.parametrize(
    "units",
    [
        "<units><unit>E1</unit><unit>L2</unit></units>",
        "<unit>E1</unit><unit>L2</unit>",
        "<Units><string>E1</string><string>L2</string></Units>",
        "<unit id='E1' dispatched='14:07'/><unit id='L2'/>",
        "<units><unit status='enroute'>E1</unit><unit status='enroute'>L2</unit></units>",
    ],
)
def test_units_may_be_nested_in_any_usual_way(units):
    first, second = calls(f"<calls>{ONE.replace('</call>', units + '</call>')}{OTHER}</calls>")
    assert (units_of(first), units_of(second)) == (["E1", "L2"], [])


def test_json_made_from_xml_keeps_a_call_s_only_unit():
    several = FIRST | {"Vehicles": {"Vehicle": [{"VehicleID": "E1"}, {"VehicleID": "L2"}]}}
    one = SECOND | {"Vehicles": {"Vehicle": {"VehicleID": "E5"}}}
    assert list(map(units_of, calls(json.dumps([several, one])))) == [["E1", "L2"], ["E5"]]


@pytest.mark.parametrize("names", [["E1"], ["E1", "E2"]])
@pytest.mark.parametrize("root", ["units", "roster"])
def test_a_roster_may_be_xml(root, names):
    units = "".join(f"<unit name='{name}'><type>Engine</type><station>4</station></unit>" for name in names)
    assert records(f"<{root}>{units}</{root}>") == [{"name": name, "type": "Engine", "station": "4"} for name in names]


@pytest.mark.parametrize("listed", [[], [FIRST, SECOND]])
def test_a_feed_s_own_title_and_address_are_not_a_call(listed):
    about = {"meta": {"id": "a", "title": "Fire calls", "time": "14:10"}, "agency": {"address": "1 Main St"}}
    assert records(json.dumps(about | {"reply": {"incidents": listed}})) == listed


@pytest.mark.parametrize("more", ["<Events/><Alerts/>", "<Units><Unit id='E1' dispatched='14:06'/></Units>"])
def test_a_lone_call_is_not_mistaken_for_a_list_within_it(more):
    fields = "<Time>2026-06-01 14:05</Time><Type code='F'>Fall</Type><Address zone='2'>9 Elm St</Address>"
    [call] = calls(f"<Call id='7'>{fields}<Notes>on the <b>back</b> porch</Notes>{more}</Call>")
    assert (call.nature, call.address, call.notes) == ("Fall", "9 Elm St", ("on the back porch",))


def test_a_lone_incident_with_no_address_is_still_a_call():
    incident = {"incident_number": "F1", "received": "2026-06-01 14:05", "type": "Fall", "units": [{"unit_id": "E1"}]}
    [call] = calls(json.dumps(incident))
    assert (call.nature, units_of(call)) == ("Fall", ["E1"])


def test_a_lone_incident_may_keep_its_fields_in_groups():
    unit = {"unit_id": "E1", "unit_status": {"dispatched": {"timestamp": "2026-06-01T14:07:00"}}}
    about = {"incident_number": "F1", "event_opened": "2026-06-01T14:05:00", "type": "Wires down"}
    [call] = calls(json.dumps({"address": {"address_line1": "9 Elm St"}, "apparatus": [unit], "description": about}))
    assert (call.cad_id, call.address, units_of(call)) == ("F1", "9 Elm St", ["E1"])
    assert local(call.responses[0].dispatched) == "2026-06-01 14:07:00"


@pytest.mark.parametrize(
    ("content", "lists"),
    [
        (json.dumps({"active": [FIRST], "recent": [SECOND]}), ["active", "recent"]),
        (f"<all><active>{ONE}</active><recent>{OTHER}</recent></all>", ["active", "recent"]),
        (f"<all><active/><recent>{CALLS}</recent></all>", ["recent", "recent"]),
        (f"<all><OpenCalls>{ONE}</OpenCalls><ClosedCalls>{OTHER}</ClosedCalls></all>", ["call", "ClosedCalls"]),
    ],
)
def test_a_row_names_its_list_where_open_and_past_calls_are_listed_apart(content, lists):
    assert records(content) == [FIRST | {"(list)": lists[0]}, SECOND | {"(list)": lists[1]}]


@pytest.mark.parametrize(
    ("wrapper", "system"),
    [
        ({"spatialReference": {"wkid": 102719, "latestWkid": 2264}}, "2264"),
        ({"crs": {"type": "name", "properties": {"name": "EPSG:2264"}}}, "EPSG:2264"),
        ({}, ""),
    ],
)
def test_the_coordinate_system_that_a_file_names_is_kept(wrapper, system):
    assert table(json.dumps(wrapper | {"features": [{"attributes": FIRST}]})).crs == system


@pytest.mark.parametrize(
    "content",
    [
        "<calls/>",
        "<?xml version='1.0'?>\n<root>\n</root>",
        "<active_incidents><update_time>2026-06-01 14:05</update_time></active_incidents>",
        "<reply><incidents count='0'/></reply>",
        "<calls location='Oakton' type='active'/>",
        '{"incidents": null}',
        "<calls count='0' agency='Oakton'/>",
        "<reply><status>ok</status><error>0</error><incidents/></reply>",
        f"<NewDataSet>{SCHEMA}</NewDataSet>",
        "<rss><channel><title>Calls</title></channel></rss>",
        "<feed xmlns='http://www.w3.org/2005/Atom'><id>a</id><title>Calls</title></feed>",
        '{"success": true, "error": false, "message": "No calls found", "data": []}',
        '{"type": "FeatureCollection", "features": []}',
    ],
)
def test_a_list_with_no_records_is_a_quiet_night(content):
    assert calls(content) == []


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("<Error><Code>AccessDenied</Code></Error>", "AccessDenied"),
        ("<error code='7'/>", "error"),
        (
            "<Envelope><Body><Fault><faultstring>Bad key</faultstring></Fault></Body></Envelope>",
            "Bad key",
        ),
        ("<ServiceExceptionReport><ServiceException>No layer</ServiceException></ServiceExceptionReport>", "No layer"),
        ("<reply status='fail'><incidents/></reply>", "fail"),
        ("<results><message>Invalid key</message></results>", "Invalid key"),
        ("<string>Try later</string>", "Try later"),
        ("<rss><channel><title>Service unavailable</title></channel></rss>", "unavailable"),
        ("<kml><NetworkLink><Link><href>calls.kml</href></Link></NetworkLink></kml>", "only links"),
        ('{"success": false, "data": []}', "false"),
        ('{"status": "error", "message": "Token expired", "incidents": []}', "Token expired"),
        ('{"count": 40, "incidents": []}', "counts 40"),
        ('{"code": 429, "items": []}', "429"),
        ('{"message": "Unauthorized"}', "Unauthorized"),
        ('{"meta": {"status": "REQUEST_DENIED"}, "results": []}', "REQUEST_DENIED"),
        ('[{"errorCode": "INVALID_SESSION", "message": "Session expired"}]', "Session expired"),
        ("<calls><call></calls>\n\n", "XML is broken"),
        ("<calls>\n<call><a></b></call>\n</calls>", "broken at line 2"),
    ],
)
def test_an_error_is_refused_in_its_own_words(content, cause):
    with pytest.raises(Refusal, match=f"Cannot read the county's feed: .*{cause}"):
        read_bytes(content.encode(), "the county's feed")


def test_an_entity_never_brings_in_another_file(tmp_path):
    other = tmp_path / "other.txt"
    other.write_text("private")
    dtd = tmp_path / "calls.dtd"
    dtd.write_text('<!ENTITY x "private">')
    body = f"<calls>{ONE.replace('F1', '&x;')}</calls>"
    with pytest.raises(Refusal, match="entities"):
        table(f'<!DOCTYPE calls [<!ENTITY x SYSTEM "{other.as_uri()}">]>{body}')
    assert records(f'<!DOCTYPE calls SYSTEM "{dtd.as_uri()}">{body}')[0]["number"] == "&x;"


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("faults/09-events.xml", [("Wires Down", "OAK ST", ["E1", "L2"]), ("Medical", "ELM ST", ["M4"])]),
        ("faults/10-one-incident.json", [("", "12 OAK ST", ["E1"])]),
        ("faults/11-title-is-place.json", [("Bush Fire", "9 Wattle Rd", []), ("Grass Fire", "Gum Ridge Track", [])]),
        ("pages/614_2026060116015342.xml", [("Wind", "1190 COPPERLEAF BLVD", ["E32"])]),
    ],
)
def test_the_samples_are_read(samples, name, expected):
    read = calls((samples / name).read_bytes())
    assert read_table(samples / name) == read_bytes((samples / name).read_bytes(), name)
    for call, (nature, address, units) in zip(read, expected, strict=True):
        assert call.nature.startswith(nature) and call.address.startswith(address) and units_of(call) == units
        assert call.point or "09" in name
