"""CAD's status words and flags, for calls and for units."""

import json

import pytest

from stormdesk.model.records import CANCELED
from stormdesk.rules.review.response_times import response_times
from tests.importers.exports import calls, reading, warns

HEAD = "Call No,Received,Nature,Address"
FALL = "7,2026-06-01 13:00,Fall,4 Mill Rd"


def statuses(call):
    return {response.unit: response.status for response in call.responses}


@pytest.mark.parametrize(
    ("header", "cell", "is_over"),
    [
        ("Status", "Completed", True),
        ("Incident Status", "CLOSED - NO REPORT", True),
        ("Status", "Cancelled en route", True),
        ("Status", "Holding", False),
        ("Status", "Available on scene", False),
        ("Status", "Clear - call pending", False),
        ("Status", '"Closed\nActive"', False),
        ("is_active", "false", True),
        ("Active", "1", False),
        ("Closed", "Y", True),
        ("Closed", "0", False),
        ("Road Closed", "Y", False),
        ("Active Shooter", "N", False),
        ("Triage Status", "Complete", False),
        ("Patient Status", "Released", False),
    ],
)
def test_a_status_or_a_flag_says_whether_the_call_is_over(header, cell, is_over):
    (call,) = calls(f"{HEAD},{header}\n{FALL},{cell}\n")
    assert (call.is_over, call.closed) == (is_over, None)


def test_where_two_columns_disagree_the_call_stays_open():
    assert not calls(f"{HEAD},Status,Is Active\n{FALL},Closed,true\n")[0].is_over


def test_a_flag_for_canceling_is_read_beside_one_for_closing():
    assert calls(f"{HEAD},ClosedFlag,CanceledFlag\n{FALL},true,true\n")[0].outcome == CANCELED


def test_a_call_is_not_over_while_the_row_of_any_unit_says_otherwise():
    (call,) = calls(f"{HEAD},Unit,Status\n{FALL},M1,On Scene\n{FALL},E1,Cancelled\n")
    assert (call.is_over, statuses(call)) == (False, {"M1": "onscene", "E1": "cleared"})


@pytest.mark.parametrize(("status", "is_over"), [("Available", True), ("Canceled", False), ("En route", False)])
def test_with_no_word_of_the_call_it_is_over_when_its_units_have_done_their_work(status, is_over):
    assert calls(f"{HEAD},Unit,Unit Status\n{FALL},M1,{status}\n")[0].is_over == is_over


def test_a_pending_call_stays_open_though_its_unit_has_cleared():
    assert not calls(f"{HEAD},Unit,Cleared,Status\n{FALL},M1,13:04,Pending\n")[0].is_over


@pytest.mark.parametrize(
    "cell", ["E1 (on scene), M-2 (enroute)", "E1:OS M-2:ER", "E1:&#160;On&#160;Scene M&#8209;2:&#160;Responding"]
)
def test_a_status_may_follow_each_units_name(cell):
    assert statuses(calls(f'{HEAD},Units\n{FALL},"{cell}"\n')[0]) == {"E1": "onscene", "M-2": "enroute"}


def test_the_calls_in_a_feeds_list_of_recent_ones_are_over():
    call = {"id": 7, "time": "2026-06-01 13:00", "type": "Fall", "address": "4 Mill Rd"}
    found = calls(json.dumps({"active": [call], "recent": [call | {"id": 8}]}))
    assert [call.is_over for call in found] == [False, True]
    assert not calls(json.dumps({"recent": [call]}))[0].is_over


def test_a_status_that_is_not_known_leaves_the_call_open_and_is_pointed_out():
    result = reading(f"{HEAD},Status\n{FALL},Closed\n8,2026-06-01 13:05,Fall,9 Elm St,XQ\n")
    assert [call.is_over for call in result.records] == [True, False]
    assert warns(result, 'taken as open: line 3 ("XQ")')


def test_a_status_column_that_was_not_used_is_pointed_out_unless_it_was_switched_off():
    content = f"{HEAD},Status\n{FALL},K\n"
    assert warns(reading(content), '"Status" ("K") was not used')
    assert reading(content, mapping={"call_status": ""}).warnings == []


def test_a_units_status_moves_it_along_once_and_is_kept_out_of_the_response_times(imported, desk, call):
    for status, stage in (("Dispatched", "dispatched"), ("Responding", "enroute"), ("On Scene", "onscene")):
        imported(f"{HEAD},Unit,Unit Status\n{FALL},M1,{status}\n")
        assert [sent.stage for sent in call(1).assignments] == [stage]
    assert imported(f"{HEAD},Unit,Unit Status\n{FALL},M1,On Scene\n").unchanged == 1
    assert response_times(desk.op)["response"].n == 0

    imported(f"{HEAD},Unit,Unit Status,Arrived\n{FALL},M1,On Scene,13:06\n")
    assert response_times(desk.op)["response"].p50 == 360


def test_a_unit_that_is_available_leaves_a_call_that_goes_on(imported, call):
    content = f"{HEAD},Unit,Unit Status\n{FALL},M1,On Scene\n{FALL},E1,Available\n"
    imported(content)
    assert [sent.unit for sent in call(1).working] == ["M1"]
    assert imported(content).unchanged == 1


def test_a_status_of_something_else_is_offered_and_a_states_initials_are_not_a_status():
    assert warns(reading(f"{HEAD},Triage Status\n{FALL},Complete\n"), "choose it as the Call status")
    assert calls(f"{HEAD},State,Unit,Cleared\n{FALL},AK,M1,13:30\n")[0].is_over


@pytest.mark.parametrize(("header", "cell"), [("Status", "On Scene"), ("Unit,Unit Status", ",En route")])
def test_a_call_that_an_unnamed_unit_has_gone_to_is_covered_until_cad_says_otherwise(imported, call, header, cell):
    def status_with(cell):
        imported(f"{HEAD},{header}\n{FALL},{cell}\n")
        return call(1).status

    assert [status_with(cell), status_with("," * header.count(",")), status_with(cell)] == [
        "active",
        "stacked",
        "active",
    ]
    assert imported(f"{HEAD},{header}\n{FALL},{cell}\n").unchanged == 1


@pytest.mark.parametrize(
    ("first", "line", "status"),
    [("On Scene", "reopen 1", "stacked"), ("Pending", "hold 1 flooded", "held"), ("Pending", "close 1", "closed")],
)
def test_cads_word_of_an_unnamed_unit_undoes_nothing_that_a_person_decided(imported, call, run, first, line, status):
    imported(f"{HEAD},Status\n{FALL},{first}\n")
    run(line)
    imported(f"{HEAD},Status\n{FALL},On Scene\n")
    assert call(1).status == status


def test_a_time_of_arrival_with_no_unit_covers_the_call_too(imported, call):
    imported(f"{HEAD},Arrived\n{FALL},13:06\n")
    assert call(1).covered


def test_a_call_that_cad_cancels_is_canceled_and_can_still_be_given_an_outcome(imported, call, run):
    imported(f"{HEAD},Status\n{FALL},Pending\n")
    imported(f"{HEAD},Status\n{FALL},Canceled\n")
    assert (call(1).status, call(1).outcome) == ("cancelled", CANCELED)
    run("close 1 helped up by a neighbor")
    assert call(1).status == "closed"


@pytest.mark.parametrize("form", ["{}={}", "{} @ {}", "{}: {}", "{} ({})"])
@pytest.mark.parametrize("head", [f"{HEAD},Status", "Ignored,Received,Nature,Address,Status"])
def test_a_cell_may_give_each_unit_its_own_time(form, head):
    sent = f"{form.format('M1', '13:01')}, {form.format('E2', '13:03')}"
    (call,) = calls(f'{head},Dispatch Times,Arrival Times\n{FALL},On Scene,"{sent}",{form.format("E2", "13:09")}\n')
    told = [(each.unit, each.dispatched.minute, each.onscene and each.onscene.minute) for each in call.responses]
    assert (told, statuses(call)) == ([("M1", 1, None), ("E2", 3, 9)], {"M1": "", "E2": ""})


def test_a_unit_with_no_time_in_such_a_cell_is_still_out():
    (call,) = calls(f'{HEAD},Units,Unit Clear Times\n{FALL},"M1, E2",M1=13:50:00\n')
    assert [(each.unit, each.is_over) for each in call.responses] == [("M1", True), ("E2", False)]
    assert not call.is_over


def test_a_time_after_a_units_name_is_no_part_of_the_name():
    assert list(statuses(calls(f'{HEAD},Units\n{FALL},"M1=13:01, E2=13:03"\n')[0])) == ["M1", "E2"]


def test_a_status_within_the_notes_is_pointed_out():
    assert warns(reading(f"{HEAD},Notes\n{FALL},Second caller. Status: Closed\n"), "notes give a status")


@pytest.mark.parametrize(("cell", "is_over"), [("Out / Completed", True), ("Safe", True), ("Safe to enter", False)])
def test_a_fire_that_is_out_or_safe_is_over(cell, is_over):
    assert calls(f"{HEAD},Status\n{FALL},{cell}\n")[0].is_over == is_over


def test_steps_that_have_only_a_date_give_no_response_time(imported, desk, call):
    imported("Date,Nature,Address,Unit,Dispatched,Arrived\n2026-06-01,Fall,4 Mill Rd,M1,2026-06-01,2026-06-01\n")
    assert [sent.stage for sent in call(1).assignments] == ["onscene"]
    assert response_times(desk.op)["response"].n == 0


def test_a_column_of_types_for_one_broad_type_is_kept():
    rows = "2026-06-01 13:00,Fire,4 Mill Rd,\n2026-06-01 13:05,Other Service,9 Elm St,Water rescue\n"
    assert calls(f"Received,Incident Type,Address,Other Service Type\n{rows}")[1].notes == ("Water rescue",)
