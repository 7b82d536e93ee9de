import pytest

from stormdesk.importers.calls.columns import guess_call_columns
from stormdesk.importers.calls.fields import CALL_FIELDS
from stormdesk.importers.lists.units import UNIT_FIELDS
from stormdesk.importers.tables.header_names import vocabulary
from stormdesk.model.errors import Refusal
from tests.importers.exports import reading, table, warns

T = "6/14/2026 14:05:00"
# Each column is: header, a value, and the field it must be taken for.
EXPORTS = {
    "warehouse view": f"""
        ID|88213| ; Master_Incident_Number|26-004411|id ; Response_Date|{T}|received ; Problem|Wires Down|nature
        Priority_Number|3|priority ; Location_Name|Oak School|place ; Address|12 Oak St|address ; Apartment|4B|
        Latitude|41881200|lat ; Longitude|-87623100|lon ; Radio_Name|E1|unit ; Time_Assigned|{T}|dispatched
        Time_Enroute|{T}|enroute ; Time_ArrivedAtScene|{T}|onscene ; Time_Depart_Scene|{T}|
        Time_Call_Cleared|{T}|cleared ; Call_Back_Phone|555-0142|phone ; Caller_Name|A Ruiz|caller""",
    "records system": f"""
        Incident Number|2600441|id ; PSAP Received Date/Time|{T}|received ; Incident Type Code|444|
        Incident Type|Power line down|nature ; Full Address|12 Oak St|address ; Apparatus Name|Engine 1|unit
        Apparatus Type|Engine|unit_type ; Apparatus Dispatched Date Time|{T}|dispatched
        Apparatus En Route Date Time|{T}|enroute ; Arrived at Hospital|{T}| ; Apparatus Arrival Date Time|{T}|onscene
        Apparatus Clear Date Time|{T}|cleared ; Turnout Time|00:01:10| ; Narrative|Line across road|notes""",
    "capitals": f"""
        CFSNUMBER|260614-17|id ; CREATEDATETIME|{T}|received ; CALLTYPE|TREE|nature ; LOCATION|OAK ST/ELM ST|address
        PRIMARYUNIT|E1|unit ; FIRSTDISPATCHTIME|{T}|dispatched ; FIRSTARRIVETIME|{T}|onscene
        CLOSEDATETIME|{T}|cleared""",
    "abbreviations": """
        Inc #|4411|id ; Dt|6/14/26|date ; Rcvd|1405|received ; Typ|MVA|nature ; Loc|12 Oak St|address ; Pri|2|priority
        Unit(s)|E1 T1|unit ; Disp|1406|dispatched ; Enrt|1408|enroute ; O/S|1412|onscene ; Clr|1450|cleared""",
    "british": """
        IncidentNumber|071234-14062026|id ; DateOfCall|14-Jun-26|date ; CalYear|2026| ; TimeOfCall|14:05:00|received
        HourOfCall|14| ; IncidentGroup|Special Service|nature ; Easting_m|530000| ; NumPumpsAttending|2|
        Resource_Code|A241|unit ; DateAndTimeMobilised|14/06/2026 14:06|dispatched
        DateAndTimeMobile|14/06/2026 14:07|enroute ; DateAndTimeArrived|14/06/2026 14:12|onscene""",
    "open data": f"""
        OBJECTID|1| ; incident_id|F26004411|id ; incident_datetime|{T}|received
        alarm_box_location|OAK ST & ELM ST|address
        alarm_source|Phone| ; incident_classification|Utility Emergency - Electric|nature ; engines_assigned_quantity|1|
        dispatch_response_seconds_qy|35| ; first_assignment_datetime|{T}|dispatched
        first_on_scene_datetime|{T}|onscene
        incident_close_datetime|{T}|cleared ; X|1174512.2| ; Y|1901233.8|""",
    "misspelled": f"""
        Incidnet Number|4411|id ; Recieved|{T}|received ; Call Tpye|Flooding|nature ; Adress|12 Oak St|address""",
    "durations": f"""
        Call Time|{T}|received ; Type|Fire|nature ; Response Time|00:06:30| ; Dispatch Time|45|
        Time on scene|00:25:00|
        Units|3| ; Caller Address|4 Mill Rd| ; Incident Address|12 Oak St|address""",
    "code and words": f"""
        Time|{T}|received ; Type|412| ; Description|Gas leak|nature ; Location|(41.8812, -87.6231)|point""",
    "station log": """
        Run #|441|id ; Date|6/14/26|date ; Incident|Tree on wires|nature ; Alarm Level|0| ; Time Out|1405|dispatched
        Time In|1450|cleared ; Truck|E1|unit ; Told|Limb is resting on the service drop|notes""",
    "only details": f"""
        No.|1|id ; Response Date Time|{T}|received ; Details|Wires down|nature""",
    "unknown names": f"""
        Cuando|{T}|received ; Que|Wires down|nature ; Donde|12 Oak St|address ; Zona|B02|""",
}


@pytest.mark.parametrize("name", EXPORTS)
def test_columns_are_recognized_from_their_names_and_values(name):
    columns = [each.strip().split("|") for line in EXPORTS[name].split("\n") for each in line.split(";") if each]
    headers, values, fields = zip(*columns, strict=True)
    guess = guess_call_columns(table("\t".join(headers) + "\n" + "\t".join(values)))
    assert guess == {field: header for field, header in zip(fields, headers, strict=True) if field}


def test_a_file_with_no_header_is_read_from_its_values():
    (first, _) = reading(f"F26-0441,{T},Wires down,12 Oak St,E1\nF26-0442,{T},Fire alarm,4 Mill Rd,T2\n").records
    assert (first.cad_id, first.nature, first.address, first.responses[0].unit) == (
        "F26-0441",
        "Wires down",
        "12 Oak St",
        "E1",
    )


def test_a_full_column_beats_an_empty_one_with_a_better_name():
    assert guess_call_columns(table(f"time,type,address,location\n{T},Fire,,12 Oak St\n"))["address"] == "location"


def test_a_line_of_place_and_time_is_not_the_call_type():
    guess = guess_call_columns(table(f"description,category,time\n12 OAK ST; ELMTON; 14:05,Fire alarm,{T}\n"))
    assert guess["nature"] == "category"


CRYPTIC = f"Ref,Time,Type,K1,Fire Hall,Notes\n7,{T},Fire,14:09,North,Rear door\n"


def test_a_mapping_overrides_the_guess_field_by_field():
    result = reading(CRYPTIC, mapping={"On Scene": "k1", "unit": "fire_hall", "notes": ""})
    assert result.mapping == {"id": "Ref", "received": "Time", "nature": "Type", "unit": "Fire Hall", "onscene": "K1"}


def test_times_that_were_not_recognized_are_pointed_out():
    assert warns(reading(CRYPTIC), "not recognized: K1")


@pytest.mark.parametrize(
    ("mapping", "listed"), [({"color": "Type"}, "received, nature"), ({"unit": "Rig"}, "K1, Fire Hall")]
)
def test_an_unknown_field_or_column_is_refused_with_the_valid_ones(mapping, listed):
    with pytest.raises(Refusal, match=listed):
        reading(CRYPTIC, mapping=mapping)


def test_every_field_has_names():
    assert vocabulary().calls.keys() == CALL_FIELDS.keys()
    assert (vocabulary().units | vocabulary().recipients).keys() == UNIT_FIELDS.keys()
