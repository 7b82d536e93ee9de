import pytest

from stormdesk.app.importing.files import import_roads
from stormdesk.model.errors import Refusal
from tests.rules.travel.sketches import at, ladder


def spot(east, north=0):
    return "{:.6f}, {:.6f}".format(*at(east, north))


@pytest.fixture
def runs(desk, run):
    import_roads(desk, ladder())
    run(f"unit E2 engine @ {spot(0)}", f"unit E10 engine @ {spot(5)}")
    places = {"40 Oak St": (3.8, 0), "10 Oak St": (1, 0), "5 Clinic Ln": (3, -0.9), "9 Pine St": (4.5, 1)}
    for number, (address, place) in enumerate(places.items(), start=1):
        run(f"call wires down @ {address}", f"correct {number} coordinates {spot(*place)}")
    run("correct 2 caller Zqname", "correct 2 phone 555-0142", "note 2 <b>gate</b> code Zq77", "safety 1 loose dog")
    run(f"road close {spot(3, -0.3)} ; washed out", "batch E2 calls 1 2 3", "batch E10 1")


def test_the_sheet_has_the_stops_in_order_with_what_a_crew_needs(runs, printed):
    pdf = printed("run", only="engine 2")
    assert pdf.has_in_order(
        "run sheet: E2", "On scene", "Outcome", "10 Oak St", "Zqname", "1 min", "<b>gate</b> code Zq77"
    )
    assert pdf.has_in_order("10 Oak St", "40 Oak St", "3 min", "loose dog", "5 Clinic Ln", "CUT OFF", "washed out")
    assert "9 Pine St" not in pdf.text and len(pdf.pages) == 1 and pdf.stays_in_margins()


def test_each_unit_with_a_run_has_its_own_page(runs, printed):
    first, second = printed("run").pages
    assert "run sheet: E2" in first and "run sheet: E10" in second


def test_the_call_in_hand_heads_the_sheet(runs, run, printed):
    run("E2 next")
    assert printed("run", only="E2").has_in_order("2 stops", "Now", "10 Oak St", "1 40 Oak St")


def test_a_public_copy_has_no_caller_note_or_route(runs, printed):
    text = printed("run", public=True).text
    assert "run sheet: E2" in text
    assert not any(words in text for words in ("Zqname", "555-0142", "Zq77", "loose dog", "numbers are the stops"))


def test_with_no_run_it_says_how_to_make_one(run, printed):
    run("unit E2 engine")
    assert "No unit has a run" in printed("run").text
    for name, cause in (("E2", "E2 has no run"), ("E7", "no unit E7")):
        with pytest.raises(Refusal, match=cause):
            printed("run", only=name)
