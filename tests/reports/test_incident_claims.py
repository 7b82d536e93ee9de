"""The report says of an incident's patients and parties only what the record shows."""

import json

import pytest

from stormdesk.app.reporting.exporting import write_export
from stormdesk.rules.review.night import Night

NORTHGATE = "Northgate Medical"
CINDER = "Cinder Valley Hospital"


@pytest.fixture(autouse=True)
def crash(region, run):
    run("mci 20 bus crash @ Highway 9 & Quarry Rd", "count 4 4 4")


def texts(desk):
    return {finding.key: finding.text for finding in Night(desk.board).findings}


def exported(desk, tmp_path, column):
    write_export("all", desk, tmp_path / "all.json")
    return [patient[column] for patient in json.loads((tmp_path / "all.json").read_bytes())["patients"]]


def test_a_counted_child_is_put_in_no_load_unless_the_count_leaves_no_choice(desk, run, printed, tmp_path):
    run("children 1 0 3", f"transport 2 immediate @ {NORTHGATE} ; M1", f"transport 2 immediate @ {CINDER} ; M2")
    run(f"transport 4 minor @ {NORTHGATE} ; M3")
    pdf = printed("aar")
    assert pdf.has_in_order("3 to Northgate", "Where 1 went is not recorded")
    assert "1 child" not in pdf.text and "1 to Cinder" not in pdf.text
    assert exported(desk, tmp_path, "child") == [None] * 8
    assert exported(desk, tmp_path, "burn") == [False] * 8


def test_saying_which_patient_was_the_child_settles_it(desk, run, tmp_path):
    run("children 1 0 0", f"transport 4 immediate @ {NORTHGATE} ; M1", "amend #4 child yes")
    assert exported(desk, tmp_path, "child") == [False, False, False, True]


def test_a_hospital_that_never_answered_is_told_apart_from_those_never_called(desk, run, clock, printed):
    run("reached", f"tried {NORTHGATE} ; no answer", f"transport 2 immediate @ {NORTHGATE} ; M1")
    clock.advance(minutes=30)
    run("arrived M1", "standdown")
    opening = " ".join(printed("aar").pages[:2])
    assert "no answer from Northgate Medical Center." in opening and "The record shows no call to" in opening
    assert "Northgate Medical Center was sent 2 patients, and is not on record as ever reached" in opening
    assert "1 warning of patients on the way, and 1 was not recorded as given" in opening
    assert opening.count("stood down") == 1
    assert "Northgate" in texts(desk)["hospital-unreached"]
    assert "not recorded" not in texts(desk)["call-down"]


def test_a_hospital_that_took_a_heads_up_was_reached(desk, run):
    run(f"transport 2 immediate @ {NORTHGATE} ; M1", f"inbound told {NORTHGATE}", "standdown")
    assert "hospital-unreached" not in texts(desk)


def test_a_party_that_was_not_needed_is_no_failure(desk, run, clock):
    run("skip hazmat ; no chemicals")
    clock.advance(minutes=30)
    run("log still working")
    [situation] = desk.board.casualties.situations.values()
    needed = len(situation.parties) - 1
    expected = f"The record does not show that any of the {needed} calls on the call-down list was made."
    assert texts(desk)["call-down"] == expected


def test_the_authors_own_finding_and_action_are_in_the_summary(run, clock, printed):
    run(f"transport 2 immediate @ {NORTHGATE} ; M1")
    clock.advance(minutes=90)
    run("standdown", "finding safety The saw would not start", "action Buy a second saw @ Captain 2 ; 30 days")
    assert printed("aar").has_in_order("The saw would not start", "Buy a second saw", "Overview")


def test_a_public_report_says_how_a_load_departed_and_names_the_commander(run, printed):
    run(f"beds 4 4 1 @ {NORTHGATE}", "mabas Chief Dunn", "eoc open ; Philippa Quorndon", "call tree down @ 1 Oak St")
    run(f"transport 4 minor @ {NORTHGATE} ; M1 ; Ottoline insisted", "request 1 bus", "resource R1 unavailable")
    text = printed("aar", public=True).text
    assert "It had room for 1 Minor" in text and "decided by Chief Dunn" in text
    assert "Asked for and unavailable: 1 bus" in text
    assert "Ottoline" not in text and "Quorndon" not in text
