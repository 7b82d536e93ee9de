import json
from datetime import date, timedelta

import pytest

from stormdesk.model.errors import Refusal, Stopped
from stormdesk.model.ids import imported_id
from tests.importers.exports import NOW, calls, local, reading, units_of, warns

PER_UNIT = "Call No,Received,Nature,Address,Unit,Dispatched,Cleared\n"
PLAIN = "Received,Nature,Address\n"
WIRES = "2026-06-14 14:05,Wires down,12 Oak St"


def ids(content):
    return [call.id for call in calls(content)]


def test_a_row_becomes_a_call_with_all_it_says():
    (call,) = calls(
        """
        Call No,Received,Nature,Address,Lat,Lon,Priority,Caller,Phone,Comments,Remarks
        4411.0,2026-06-14 23:30,Wires down,12 Oak St,"41,8812",87.6231 W,2.0,A Ruiz,555-0142,On a car,Driver inside
        """
    )
    assert (call.id, call.cad_id, call.line) == (imported_id("4411", date(2026, 6, 14)), "4411", 2)
    assert (call.point, call.cad_priority, call.caller, call.phone) == ((41.8812, -87.6231), "2", "A Ruiz", "555-0142")
    assert (call.notes, call.responses, call.closed) == (("On a car", "Driver inside"), (), None)


def test_unsorted_unit_rows_are_one_call_that_closes_when_its_last_unit_clears():
    first, second = calls(
        f"""{PER_UNIT}7,{WIRES},T1,14:09,14:50
8,{WIRES},E2,14:06,14:20
7,{WIRES},E1,14:06,14:30
8,{WIRES},E3,14:07,
"""
    )
    assert (units_of(first), local(first.closed), first.lists_all_units) == (["E1", "T1"], "2026-06-14 14:50:00", False)
    assert (units_of(second), second.closed) == (["E2", "E3"], None)


def test_a_unit_sent_twice_has_two_responses_and_a_repeated_row_has_one():
    (call,) = calls(f"{PER_UNIT}7,{WIRES},E1,14:06,\n7,{WIRES},E1,14:06,14:20\n7,{WIRES},E1,15:00,15:30\n")
    assert [local(response.cleared)[11:16] for response in call.responses] == ["14:20", "15:30"]


def test_unit_rows_either_side_of_midnight_are_one_call_but_a_number_used_again_is_not():
    content = """
        Call No,Nature,Unit,Dispatched
        7,Fire,T1,2026-06-15 00:02
        7,Fire,E1,2026-06-14 23:58
        7,Flooding,E1,2026-06-16 09:00
        """
    assert [units_of(call) for call in calls(content)] == [["E1", "T1"], ["E1"]]


def test_rows_that_give_only_a_unit_belong_to_the_call_above():
    (call,) = calls(f"{PER_UNIT}7,2026-06-14 23:58,Fire,12 Oak St,E1,23:59,\n,,,,T1,00:03,\n7,,,,B1,00:04,\n")
    assert [local(response.dispatched)[8:16] for response in call.responses] == ["14 23:59", "15 00:03", "15 00:04"]


def test_a_log_of_status_changes_gives_each_unit_its_times():
    (call,) = calls(
        """
        Incident,Time,Type,Unit,Status
        7,2026-06-14 14:06,Fire,E1,DISP
        7,2026-06-14 14:08,Fire,E1,ENRT
        7,2026-06-14 14:12,Fire,E1,On Scene
        7,2026-06-14 14:40,Fire,E1,Available
        """
    )
    (response,) = call.responses
    times = (call.received, response.dispatched, response.enroute, response.onscene, call.closed)
    assert [local(each)[14:16] for each in times] == ["06", "06", "08", "12", "40"]


def test_a_status_beside_a_call_invents_no_time():
    (call,) = calls(f"Incident,{PLAIN.strip()},Unit,Status\n7,{WIRES},E1,On Scene\n")
    assert call.responses[0].onscene is None


def test_a_call_that_cad_has_not_closed_stays_open_though_its_unit_cleared():
    found = calls(f"{PER_UNIT.strip()},Closed\n7,{WIRES},E1,14:06,14:30,\n8,{WIRES},E2,14:06,,14:45\n")
    assert [local(call.closed) for call in found] == [None, "2026-06-14 14:45:00"]


def test_a_call_cleared_with_no_unit_is_closed_and_times_with_no_unit_are_kept():
    canceled, timed = calls(f"{PER_UNIT}7,{WIRES},,,14:30\n8,{WIRES},,14:06,\n")
    assert (canceled.responses, bool(canceled.closed), units_of(timed)) == ((), True, [""])


@pytest.mark.parametrize(
    ("cell", "units"),
    [
        (">E1 ?TAC3 *>T2 B1?TAC4", ["E1", "T2", "B1"]),
        ("Engine 1, Ladder 2; Tac 3", ["Engine 1", "Ladder 2"]),
        ("Engine 1 Medic 12 E1/E1", ["Engine 1", "Medic 12", "E1"]),
        ("E1 (en route), T2(OS)", ["E1", "T2"]),
        ("['E1', 'T2']", ["E1", "T2"]),
        ("Mill Road Fire Station", ["Mill Road Fire Station"]),
        ("Station 4 Engine", ["Station 4 Engine"]),
        ("E1 CHIEF 67 T2", ["E1", "CHIEF 67", "T2"]),
        ("OFD/E1, OFD/M2", ["E1", "M2"]),
        ("101,102", ["101", "102"]),
        ("67.0", ["67"]),
        ("N/A", []),
        ("Unassigned", []),
    ],
)
def test_one_cell_may_list_the_units_without_its_marks_and_channels(cell, units):
    call, _ = calls(f'Received,Nature,Address,Units\n{WIRES},"{cell}"\n{WIRES},E9\n', channels=["TAC"])
    assert (units_of(call), call.lists_all_units) == (units, True)


def test_units_may_have_a_column_each():
    assert units_of(calls(f"{PLAIN.strip()},Unit 1,Unit 2,Unit 3\n{WIRES},E1,T1,N/A\n")[0]) == ["E1", "T1"]


def test_nested_json_gives_places_and_units_with_their_own_times():
    units = [
        {"id": "E1", "type": "Engine", "dispatched": "14:06", "cleared": "14:30"},
        {"id": "T1", "dispatched": "14:07"},
    ]
    record = {"id": 7, "received": "2026-06-14 14:05", "type": {"code": 444, "description": "Wires down"}}
    record |= {"location": {"address": "12 Oak St", "lat": 41.8812, "lng": -87.6231}, "units": units}
    call, waiting = calls(json.dumps({"calls": [record, {**record, "id": 8, "units": []}]}))
    assert (call.cad_id, call.nature, call.address, call.point) == ("7", "Wires down", "12 Oak St", (41.8812, -87.6231))
    assert (units_of(call), call.responses[0].unit_type, call.closed) == (["E1", "T1"], "Engine", None)
    assert (local(call.responses[1].dispatched), waiting.responses) == ("2026-06-14 14:07:00", ())


@pytest.mark.parametrize(
    "geometry", [{"type": "Point", "coordinates": [-87.6231, 41.8812]}, {"x": -87.6231, "y": 41.8812}]
)
def test_a_map_feature_gives_its_place(geometry):
    properties = {"type": "Wires down", "created": 1781463900000, "units": ["E1", "T1"]}
    (call,) = calls(json.dumps({"features": [{"type": "Feature", "geometry": geometry, "properties": properties}]}))
    assert (call.nature, call.point, units_of(call)) == ("Wires down", (41.8812, -87.6231), ["E1", "T1"])


def test_an_address_in_parts_is_put_together():
    content = """
        Time,Type,House No,Prefix,Street Name,Street Type,Cross Street
        2026-06-14 14:05,Fire,12,N,Oak,St,Elm St
        2026-06-14 14:06,Fire,,,Mill,Rd,Elm St
        """
    assert [call.address for call in calls(content)] == ["12 N Oak St", "Mill Rd & Elm St"]


def test_identical_rows_with_no_number_are_separate_calls_whose_ids_survive_growth_and_resaving():
    before = ids(f"{PLAIN}{WIRES}\n{WIRES}\n")
    resaved = "6/14/2026 2:05 PM;WIRES DOWN;12  Oak St\n"
    after = ids(f"Time;Type;Location\n6/14/2026 2:00 PM;Fire;4 Mill Rd\n{resaved * 3}")
    assert len(set(after)) == 4
    assert after[1:3] == before


def test_unit_rows_with_no_number_are_one_call():
    assert [units_of(call) for call in calls(f"{PLAIN.strip()},Unit\n{WIRES},E1\n{WIRES},T1\n")] == [["E1", "T1"]]


@pytest.mark.parametrize("number", ["7", "0", "Pending", "2.6E+09"])
def test_different_calls_are_never_folded_together_by_a_shared_number(number):
    found = calls(f"Call No,{PLAIN}{number},{WIRES}\n{number},2026-06-14 14:09,Structure fire,4 Mill Rd\n")
    assert [call.nature for call in found] == ["Wires down", "Structure fire"]
    assert (len({call.id for call in found}), found[1].cad_id) == (2, "")


@pytest.mark.parametrize("number", ["2600441", '"2,600,441"', "2.600.441", "2600441.0", "2.600441E+06", '="2600441"'])
def test_a_number_is_the_same_after_a_spreadsheet_has_had_it(number):
    assert calls(f"Call No,{PLAIN}{number},{WIRES}\n")[0].cad_id == "2600441"


def test_a_call_retyped_in_a_later_row_keeps_both_types():
    (call,) = calls(f"Call No,{PLAIN}7,{WIRES}\n7,2026-06-14 14:05,Structure fire,12 Oak St\n")
    assert (call.nature, call.notes) == ("Structure fire", ("Also typed as: Wires down",))


def test_a_second_description_is_kept_as_a_note():
    (call,) = calls("Time,Call Type,Description\n2026-06-14 14:05,Tree down,Driver trapped\n")
    assert (call.nature, call.notes) == ("Tree down", ("Driver trapped",))


def test_a_call_with_an_unreadable_time_is_taken_with_a_warning_and_the_same_id_each_time():
    content = f"{PLAIN}{WIRES}\nabout two,Structure fire,4 Mill Rd\n"
    result = reading(content)
    assert [local(call.received) for call in result.records] == ["2026-06-14 14:05:00"] * 2
    assert warns(result, 'line 3 ("about two")')
    assert calls(content, now=NOW + timedelta(days=1)) == result.records


def test_each_row_not_taken_is_reported_with_its_line_and_cause():
    result = reading(f"{PLAIN}{WIRES}\nNight shift\n2026-06-14 14:09,,\n")
    assert (result.rows, len(result.records), [row.line for row in result.skipped]) == (3, 1, [3, 4])
    assert "Night shift" in result.skipped[0].cause
    assert "no number, call type or address" in result.skipped[1].cause


def test_a_list_of_calls_with_no_times_is_taken_as_of_now():
    assert [call.received for call in calls("Call type,Address\nWires down,12 Oak St\n")] == [NOW]


@pytest.mark.parametrize(
    "content",
    [
        "Unit,Type,Station\nE1,Engine,1\n",
        "ID,Name,Address,Type,Source Date\n1,Mercy,12 Oak St,General,2020-02-10\n",
        "Time,Wind,Gust\n2026-06-14 14:05,31,48\n",
        "Date,Description,Amount\n2026-06-14,Diesel,88.10\n",
        "Dear Chief,\nthank you for last night.\n",
    ],
)
def test_a_table_of_something_else_is_refused(content):
    with pytest.raises(Refusal, match="not a table of calls"):
        reading(content)


def test_reading_calls_can_be_stopped():
    def stop(fraction):
        raise Stopped("Stopped.")

    with pytest.raises(Stopped):
        reading(f"{PLAIN}{WIRES}\n", progress=stop)


def test_a_file_whose_every_time_is_unreadable_is_refused_until_the_column_is_switched_off():
    content = "Received,Call type,Address\nday 165 watch 2,Wires down,12 Oak St\n"
    with pytest.raises(Refusal, match="day 165 watch 2"):
        reading(content)
    assert len(calls(content, mapping={"received": ""})) == 1


def test_a_shared_number_does_not_join_addresses_that_only_look_alike():
    assert len(calls(f"Call No,{PLAIN}7,{WIRES}\n7,2026-06-14 14:05,Wires down,112 Oak St\n")) == 2


def test_every_list_of_calls_in_a_feed_is_read_and_its_other_lists_are_not():
    pending = {"id": 8, "time": "2026-06-14 14:09", "type": "Tree down"}
    active = {**pending, "id": 7, "address": "12 Oak St", "units": ["E1"], "priority": 2, "dispatched": "14:10"}
    feed = {"type": "snapshot", "location": "Elmton", "active": [active], "pending": [pending]}
    assert [call.cad_id for call in calls(json.dumps(feed | {"fleet": [{"id": "E1", "type": "engine"}]}))] == ["7", "8"]


def test_a_finer_type_in_another_column_is_kept_as_a_note():
    found = calls("Time,Call Type,Category\n2026-06-14 14:05,EMS,Cardiac arrest\n2026-06-14 14:06,EMS,Lift assist\n")
    assert found[0].notes == ("Cardiac arrest",)


def test_a_type_that_is_only_a_code_is_still_the_type():
    assert calls("Time,Type,Address\n2026-06-14 14:05,10-50,12 Oak St\n")[0].nature == "10-50"


def test_a_note_on_a_row_of_its_own_belongs_to_the_call_above():
    assert calls(f"{PLAIN.strip()},Notes\n{WIRES},\n,,,Driver inside\n")[0].notes == ("Driver inside",)


def test_a_row_with_only_a_call_type_is_taken():
    assert calls(f"{PLAIN}{WIRES}\n,Structure fire,\n")[1].nature == "Structure fire"
