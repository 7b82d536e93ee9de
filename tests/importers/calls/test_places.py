"""The name of the building or business, where an export has one."""

import pytest

from stormdesk.importers.calls.columns import guess_call_columns
from tests.importers.exports import table


def export(place, header="Common Name", address="40 Oak St"):
    return f"id,received,nature,address,{header}\nF1,2026-06-01 13:00,Fire alarm,{address},{place}\n"


@pytest.mark.parametrize("header", ["Common Name", "PREMISE", "Business", "Location_Name", "CommonPlaceName"])
def test_an_alarm_at_a_school_is_medium_and_the_school_is_named(watch, call, header):
    watch().sees(text=export("Lincoln Elementary School", header))
    assert (call(1).priority, call(1).address) == ("medium", "40 Oak St")
    assert call(1).summary == "Fire alarm at Lincoln Elementary School, 40 Oak St"


@pytest.mark.parametrize("address", ["40 Oak St", "Mercy Hospital", "12 School St"])
def test_an_imported_call_is_ranked_as_the_same_one_typed(watch, run, call, address):
    watch().sees(text=export("", address=address))
    run(f"call Fire alarm @ {address}")
    assert call(1).priority == call(2).priority


def test_a_place_that_cad_names_later_raises_the_call(watch, call):
    (feed := watch()).sees(text=export(""))
    assert call(1).priority == "low"
    feed.sees(text=export("Maple Nursing Home"))
    assert (call(1).priority, call(1).place) == ("medium", "Maple Nursing Home")


def test_a_place_name_still_serves_as_the_address_where_there_is_no_other():
    guess = guess_call_columns(table("received,nature,Common Name\n2026-06-01 13:00,Fire alarm,Oakton Mall"))
    assert (guess["address"], guess.get("place")) == ("Common Name", None)


def test_the_hospital_that_a_patient_went_to_is_not_the_place():
    text = "received,nature,address,Destination Facility Name\n2026-06-01 13:00,Fall,1 Oak St,Mercy Hospital"
    assert "place" not in guess_call_columns(table(text))
