"""A column is taken only when its name and its values agree, and it makes sense beside the others."""

import json

import pytest

from stormdesk.importers.calls.columns import guess_call_columns
from tests.importers.exports import calls, local, reading, table, units_of, warns

T = "2026-06-14 14:05"


def guess(content):
    return guess_call_columns(table(content))


def many(header, row, count=24):
    return "\n".join([header, *(row(n) for n in range(count))]) + "\n"


def test_a_call_type_under_a_header_that_resembles_a_numbers_is_not_the_number():
    found = guess(f"ID,uuid,callNun,address,timestamp\n1,5501,FALL C3,4 Mill Rd,{T}\n2,5507,TREE DOWN,9 Elm St,{T}\n")
    assert (found["nature"], found["id"]) == ("callNun", "ID")


def test_a_long_number_beats_one_that_may_only_count_the_rows():
    assert guess(f"ID,GUID,Type,Time\n7,260614007,Fall,{T}\n8,260614019,Fire,{T}\n")["id"] == "GUID"


def test_a_loosely_named_number_that_unrelated_calls_share_is_not_their_number():
    content = many("Ref,Time,Type,Address", lambda n: f"{4100 + n % 3},2026-06-14 14:{n:02},Fall,{n + 1} Oak St")
    result = reading(content)
    assert ("id" in result.mapping, len(result.records), result.warnings) == (False, 24, [])


def test_a_year_and_a_word_is_not_an_address():
    result = reading(f"When,Complaint,Care\n{T},Fall,2011 Basic\n{T},Stroke,2011 Advanced\n")
    assert [call.address for call in result.records] == ["", ""]
    assert warns(result, "no address column")


def test_a_location_that_is_one_of_a_few_kinds_is_not_the_address():
    kinds = ["Indoors", "Outdoors"]
    result = reading(many("Time,Type,Location", lambda n: f"2026-06-14 14:{n:02},Fall,{kinds[n % 2]}"))
    assert "address" not in result.mapping
    assert warns(result, '"Location" ("Indoors", "Outdoors") was not used, since its values do not look like addresses')


def test_a_title_that_is_a_street_is_not_the_call_type():
    found = guess(f"title,time,category\nKestrel Rd,{T},Grass\nMill Ln,{T},Bush\n")
    assert (found["nature"], found["address"]) == ("category", "title")


def test_with_no_header_the_towns_flags_and_zip_codes_are_not_units():
    found = calls(f"26000410,{T},FALL,Y,ELMTON,E7,61701\n26000411,{T},SICK,N,ASHBY,M4,61702\n")
    assert [units_of(call) for call in found] == [["E7"], ["M4"]]


def test_with_no_header_coordinates_and_a_status_are_found():
    first, second = calls(f"{T},Fall,4 Mill Rd,41.8812,-87.6231,Closed\n{T},Fire,9 Elm St,41.8901,-87.6302,Pending\n")
    assert (first.point, first.is_over, second.is_over) == ((41.8812, -87.6231), True, False)


@pytest.mark.parametrize(
    ("header", "cells"),
    [("Units", ["12", "3", "14"]), ("Company", ["Acme Storage"] * 3), ("Unit,City", ["204,Elmton", "311,Ashby"])],
)
def test_a_count_a_business_or_an_apartment_is_not_a_unit_and_that_is_said(header, cells):
    result = reading(f"Time,Type,Address,{header}\n" + "".join(f"{T},Fall,4 Mill Rd,{cell}\n" for cell in cells))
    assert all(not call.responses for call in result.records)
    assert warns(result, "do not look like units")


def test_a_grid_reference_is_not_a_phone_number():
    result = reading(f"Time,Type,Address,Phone\n{T},Fall,4 Mill Rd,16T DM 4412 3307\n")
    assert result.records[0].phone == ""
    assert warns(result, "do not look like phone numbers")


@pytest.mark.parametrize(
    ("of_the_call", "of_the_unit"),
    [
        ("Call Dispatched", "Unit Dispatched"),
        ("Dispatched", "Apparatus Notified Time"),
        ("Time_First_Unit_Assigned", "Time_Assigned"),
        ("Dispatch Notified (eTimes.02)", "eTimes.03 - Unit Notified by Dispatch Date/Time"),
    ],
)
def test_a_unit_has_its_own_time_and_not_its_calls(of_the_call, of_the_unit):
    content = f"Call No,Type,Unit,{of_the_call},{of_the_unit},En Route\n7,Fall,M1,{T},2026-06-14 14:25,14:26\n"
    [response] = calls(content)[0].responses
    assert (response.enroute - response.dispatched).seconds == 60


def test_a_time_that_always_comes_out_of_order_gives_way_to_one_that_does_not():
    content = many(
        "Created,Timestamp,Type,Dispatched,Arrived",
        lambda n: f"2026-06-14 18:{n:02},2026-06-14 14:{n:02},Fall,2026-06-14 14:{n + 1:02},2026-06-14 14:{n + 6:02}",
    )
    assert guess(content)["received"] == "Timestamp"


def test_the_time_that_the_file_was_made_is_not_every_calls_time():
    assert guess(many("Created,Time,Type", lambda n: f"{T},2026-06-14 13:{n:02},Fall"))["received"] == "Time"


def test_a_duration_after_the_dispatch_is_not_a_time_of_day():
    assert "enroute" not in guess(f"Type,Dispatch Time,Response Time\nFall,{T},00:06:30\n")


def test_a_portals_own_numbers_and_times_are_not_the_calls():
    names = ["sid", "id", "position", "created_at", "created_meta", "updated_at", "updated_meta", "meta"]
    columns = [{"name": name} for name in (*names, "Type", "Datetime", "Address")]
    row = ["row-a", "0000-A1", 0, 1790000000, None, 1790000000, None, "{}", "Fall", T, "4 Mill Rd"]
    assert guess(json.dumps({"meta": {"view": {"columns": columns}}, "data": [row]}))["received"] == "Datetime"


def test_a_records_systems_short_names_and_address_parts_are_read():
    (call,) = calls(
        """
        inci_no,alm_date,alm_time,number,st_prefix,street,st_type,inci_type,descript
        26-0041,06/14/2026,14:05:00,170,N,KESTREL,AV,444,Power line down
        """
    )
    assert (call.cad_id, call.nature, call.address) == ("26-0041", "Power line down", "170 N KESTREL AV")
    assert local(call.received) == f"{T}:00"


def test_a_number_that_stands_apart_from_the_street_is_not_a_house_number():
    assert calls(f"Incident ID,Street,Time,Type,Number\nF26-1,Oak St,{T},Fall,4411\n")[0].address == "Oak St"


@pytest.mark.parametrize(
    ("cell", "address", "point"),
    [
        ("4 Mill Rd\nElmton, IL\n(41.8812, -87.6231)", "4 Mill Rd, Elmton, IL", (41.8812, -87.6231)),
        ("MILL RD &amp; ELM ST", "MILL RD & ELM ST", None),
        ('{"address": "4 Mill Rd", "city": "Elmton"}', "4 Mill Rd", None),
    ],
)
def test_an_address_is_freed_of_what_a_web_portal_puts_around_it(cell, address, point):
    (call,) = calls(json.dumps([{"time": T, "type": "Fall", "address": cell}]))
    assert (call.address, call.point) == (address, point)


def test_a_description_that_lists_the_town_the_street_and_the_units_is_taken_apart():
    item = {"type": "Wires down", "description": "ELMTON; MILL RD & ELM ST; ENGINE 4<br>MEDIC 9;", "pubDate": T}
    (call,) = calls(json.dumps([item | {"guid": "https://cad.invalid/calls?F26041"}]))
    assert (call.cad_id, call.address, call.notes) == ("F26041", "MILL RD & ELM ST", ("ELMTON",))
    assert units_of(call) == ["ENGINE 4", "MEDIC 9"]


def test_a_sentence_that_names_a_street_stays_a_note():
    (call,) = calls(f"Time,Call Type,Details\n{T},Fall,He was last seen walking north on Mill Road by a neighbor\n")
    assert (call.address, len(call.notes)) == ("", 1)


def test_a_persons_choice_stands_against_every_check():
    result = reading(f"Time,Type,Care,Units\n{T},Fall,2011 Basic,3\n", mapping={"address": "Care", "unit": "Units"})
    assert (result.records[0].address, units_of(result.records[0]), result.warnings) == ("2011 Basic", ["3"], [])


def test_a_persons_home_is_not_the_calls_address():
    record = {"time": T, "type": "Fall", "person": {"address": "9 Far Rd"}, "scene": {"full_address": "4 Mill Rd"}}
    assert calls(json.dumps([record]))[0].address == "4 Mill Rd"


def test_the_words_for_a_coded_type_are_kept_however_their_column_is_named():
    (call,) = calls(f"Time,Nature,Local Nature Wording\n{T},QZX,Chest pain\n")
    assert (call.nature, call.notes) == ("QZX", ("Chest pain",))


def test_a_column_of_times_that_cannot_be_read_is_pointed_out():
    result = reading(f'Time,Type,Address,Unit Clear Times\n{T},Fall,4 Mill Rd,"about 14:50 or 15:10"\n')
    assert warns(result, "cannot be read as times")


def test_a_very_wide_table_is_examined_in_part_and_any_of_its_columns_can_be_chosen():
    content = f"Time,Type,{','.join(f'f{n}' for n in range(320))},Address\n{T},Fall,{',' * 320}4 Mill Rd\n"
    assert warns(reading(content), "Only the first 300 of its 323 columns")
    assert calls(content, mapping={"address": "Address"})[0].address == "4 Mill Rd"


def test_a_fuller_column_of_ids_is_offered_where_cad_numbers_are_missing():
    rows = f"A-1001,F26001,{T},Fall,4 Mill Rd\nA-1002,,{T},Fall,9 Elm St\nA-1003,F26003,{T},Fall,2 Oak St\n"
    assert warns(reading(f"id,Event Id,Time,Type,Address\n{rows}"), 'If "id" names each call')


def test_a_column_that_may_hold_the_cad_numbers_is_pointed_out():
    rows = "".join(f"20260044{number},{T},Fall,{number} Mill Rd\n" for number in range(1, 4))
    assert warns(reading(f"xq_key,Time,Type,Address\n{rows}"), "If it is the CAD number")


def test_a_column_named_for_a_broad_type_gives_the_finer_one():
    (call,) = calls(f"Time,Incident Type,Address,OtherServiceType\n{T},Other Service,4 Mill Rd,Horse in a ditch\n")
    assert call.notes == ("Horse in a ditch",)
