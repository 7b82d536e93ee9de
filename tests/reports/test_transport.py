import pytest

from stormdesk.model.errors import Refusal
from stormdesk.reports.kinds import REPORTS

OF_INCIDENT = [kind for kind, report in REPORTS.items() if report.of_incident]


def test_a_hospital_shows_how_its_capacity_is_known_and_says_in_words_when_it_is_over(crash, printed):
    assert printed("transport").has_in_order(
        *("1 Cinder Valley Hospital", "Polled 14:00", "1 2", "4 0", "6 0", "2 Minor"),
        *("Level III", "by road", "0:20 ago · charge nurse", "Over by 1", "room for 4"),
    )


def test_a_status_has_its_source_and_time_and_an_unpolled_capacity_is_marked(crash, printed):
    assert printed("transport").has_in_order("Stonecrop", "Diversion Assumed", "14:10 · its manager", "not polled")


def test_totals_add_up_to_the_estimate_and_an_uncounted_category_is_not_zero(crash, printed):
    assert printed("transport").has_in_order(
        "Immediate 1 1 1 0 3 Delayed 2 0 0 0 2 Minor 5 0 0 0 5",
        "Expectant not recorded Deceased not recorded",
        "Not yet triaged 2 0 0 0 2 All patients 10 1 1 0 12",
    )


def test_a_patient_has_a_row_and_one_who_has_not_arrived_is_marked(crash, printed):
    assert printed("transport").has_in_order(
        "1 left and not arrived",
        *("#1 T7 Immediate child Medic 1 Cinder Valley Hospital 14:10 14:20 OVERRIDE:", "was Delayed", "open fracture"),
        "#2 Immediate Medic 2 Cinder Valley Hospital 14:10 En route",
    )


def test_the_plan_lists_the_unplaced_first(crash, run, printed):
    run("count 90 3 5")
    assert printed("transport").has_in_order("Plan for those waiting", "Immediate Unplaced", "next ring", "Northgate")


def test_a_hospital_outside_the_open_rings_is_listed_once_it_has_a_patient(crash, run, printed):
    assert "Tern Island" not in printed("transport").text
    run("transport 1 minor @ Tern Island ; Bus 1")
    assert printed("transport").has_in_order("Tern Island", "Totals")


def test_another_incidents_patients_are_shown_apart(crash, run, printed):
    run("mci 9 roof collapse @ Highway 9 & Quarry Rd")
    assert printed("transport", incident="2").has_in_order(
        "Cinder Valley Hospital", "1 0", "Over by 1", "+2 from other"
    )


def test_the_blank_is_one_sheet_with_nothing_of_tonight_on_it(crash, printed):
    front, back = printed("transport", blank=True).pages
    assert "Available Transported" in front and "Destination" in back
    assert "bus crash" not in front + back


@pytest.mark.parametrize("kind", OF_INCIDENT)
def test_each_incident_starts_a_page_unless_one_is_named(crash, run, printed, kind):
    run("mci 9 roof collapse")
    pages = printed(kind).pages
    assert all(("MCI 1" in page) != ("MCI 2" in page) for page in pages)
    assert "MCI 1" in pages[0] and "MCI 2" in pages[-1]
    assert "MCI 1" not in printed(kind, incident="MCI 2").text
    with pytest.raises(Refusal, match="no incident 3"):
        printed(kind, incident="3")


@pytest.mark.parametrize("kind", OF_INCIDENT)
def test_with_no_incident_it_prints_and_says_so(printed, kind):
    assert "No multiple-victim incident has been recorded" in printed(kind).text


@pytest.mark.parametrize("paper", ["letter", "a4"])
@pytest.mark.parametrize("kind", OF_INCIDENT)
def test_long_words_stay_on_the_page(crash, run, printed, kind, paper):
    run(f"update {'W' * 300}", f"patient minor ; {'long note ' * 90}", f"request {'M' * 200}")
    assert printed(kind, paper=paper).stays_in_margins()


def test_a_patient_on_the_way_is_not_marked_until_overdue(crash, clock, printed):
    assert "Not arrived" not in printed("transport").text
    clock.advance(hours=1)
    assert "Not arrived" in printed("transport").text
