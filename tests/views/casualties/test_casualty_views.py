"""The rows, details and actions of the Casualties view, with no window."""

import pytest

from stormdesk.cli import casualties as show
from stormdesk.model.region.hospital import Category
from stormdesk.views.actions import Action, FormItem
from stormdesk.views.casualties import calldown, directory, hospitals, patients, plan, requests
from stormdesk.views.casualties.call_card import CardChoice, call_card, updated_choice
from stormdesk.views.casualties.details import hospital_details, patient_details
from stormdesk.views.casualties.heading import heading_of, record_menu
from stormdesk.views.casualties.incident import patient_totals
from stormdesk.views.clocks import BoardAt
from stormdesk.views.details import plain_text

pytestmark = pytest.mark.usefixtures("region")
CRASH = "mci 30 crash @ 41.0, -91.0"


@pytest.fixture
def at(desk, clock):
    return lambda: BoardAt(desk.board, clock())


@pytest.fixture
def situation(desk):
    return lambda: next(iter(desk.board.casualties.situations.values()))


def enabled(actions):
    return [action.label for action in actions if action.enabled]


def test_the_heading_says_who_runs_the_incident_and_where_its_patients_are(run, clock, at, situation):
    run(CRASH, "count 2 0 0", "transport 1 immediate", "eoc open")
    clock.advance(minutes=12)
    heading = heading_of(situation(), at())
    assert heading.posts == "Running 0:12 · command: not named · EOC open, liaison not named"
    assert [(card.badge, card.places) for card in heading.cards.values()] == [
        ("Immediate 2", "1 at scene · 1 en route"),
        ("Delayed 0", "none"),
        ("Minor 0", "none"),
    ]
    assert heading.totals.text.startswith("2 patients counted · 28 more not yet triaged")


def test_unplaced_patients_lead_the_heading_and_the_plan_and_show_counts_the_same(run, desk, clock, at, situation):
    run(CRASH, "count 60 0 0")
    [shown] = show.incidents(desk.board, clock())
    totals = heading_of(situation(), at()).totals
    assert totals.text.startswith(f"{shown['unplaced']} UNPLACED") and totals.tone == "danger"
    key, row = next(iter(plan.plan_rows(situation(), desk.op).items()))
    assert row.words == f"IMMEDIATE · {shown['unplaced']} · UNPLACED · Open the next ring"
    send = plan.send_action(situation(), key, desk.board)
    assert (send.command, send.enabled) == ("ring", False)


def test_resuming_is_offered_only_after_a_stand_down(run, situation):
    run(CRASH)
    assert FormItem("resume") not in record_menu(situation().incident)
    run("standdown")
    assert FormItem("resume") in record_menu(situation().incident)


def test_a_category_that_nobody_has_counted_has_no_total(run, desk, situation):
    run(CRASH, "patient red T1")
    totals = {total.name: total.tally for total in patient_totals(situation().incident, desk.op)}
    assert totals["Immediate"].total == 1 and totals["Delayed"] is None and totals["All patients"].total == 30


def test_a_partys_row_says_how_the_call_went_and_when_to_try_again(run, at, situation):
    run(CRASH, "reached", "tried")
    reached, tried, waiting, *_ = (row.cells[-1] for row in calldown.party_rows(situation(), at()).values())
    assert (reached.text, reached.tone) == ("reached 14:00 · by Chief 1", "good")
    assert tried.text.startswith("tried 14:00 · again at 14:0") and tried.tone == "warn"
    assert waiting.text == "not yet called"
    assert calldown.owed_count(situation()) == len(situation().parties) - 1


def test_the_card_keeps_its_party_until_that_party_is_dealt_with(run, desk, clock, at, situation):
    def name(choice):
        return call_card(choice.party_in(situation()), situation(), desk.op).name.text

    run(CRASH, "tried")
    choice = updated_choice(CardChoice(), situation(), at())
    clock.advance(minutes=6)
    assert name(updated_choice(CardChoice(), situation(), at())) == "County sheriff"
    assert name(updated_choice(choice, situation(), at())) == "Regional HazMat team"
    run("reached Regional HazMat team")
    assert name(updated_choice(choice, situation(), at())) == "County sheriff"


def test_a_hospitals_row_its_details_and_show_agree_that_it_is_on_diversion(run, desk, clock, at, situation):
    run(CRASH, "hospital diversion DH02 ; its website")
    details = plain_text(hospital_details(desk.op.hospitals["DH02"], situation(), at()))
    statuses = {row["id"]: row["status"] for row in show.hospitals(desk.board, clock())}
    assert hospitals.hospital_rows(situation(), at())["DH02"].cells[1].tag == "DIVERSION"
    assert "Diversion since 14:00, says its website" in details
    assert (statuses["DH02"], statuses["DH01"]) == ("diversion", "open")


def test_a_hospitals_buttons_wait_for_a_selection(run, situation):
    assert enabled(hospitals.hospital_actions(None, "")) == []
    run(CRASH)
    assert enabled(hospitals.hospital_actions(situation(), "")) == ["Open the next ring"]
    assert len(enabled(hospitals.hospital_actions(situation(), "DH01"))) == 4


def test_the_plan_sends_a_known_patient_before_one_who_is_only_counted(run, desk, situation):
    def send_first_row():
        key = next(iter(plan.plan_rows(situation(), desk.op)))
        return plan.send_action(situation(), key, desk.board)

    run(CRASH, "count 2 0 0")
    assert (send_first_row().command, send_first_row().values["category"]) == ("transport", Category.IMMEDIATE)
    run("patient red T1")
    assert (send_first_row().command, send_first_row().values["patient"]) == ("send", "#1")


def test_a_patient_is_overdue_until_the_arrival_is_recorded(run, desk, clock, at, situation):
    def arrival():
        [row] = patients.patient_rows(situation().incident, at()).values()
        return row.cells[-1].text

    run(CRASH, "transport 1 immediate @ DH02 ; Medic 4")
    assert arrival() == "en route"
    clock.advance(hours=2)
    assert arrival() == "! overdue"
    run("arrived #1")
    assert arrival() == "16:00"
    [patient] = situation().incident.patients.values()
    assert enabled(patients.patient_actions(situation(), patient.id)) == ["+ Patient", "Send…"]
    assert plain_text(patient_details(patient, at())).startswith("Patient #1 · Immediate · arrived\n14:00 ")


def test_a_scan_finds_a_patient_only_by_the_very_tag_or_a_marked_number(run, desk):
    run(CRASH, "patient red T-77")
    found = [patients.scanned_patient(tag, desk.board) is not None for tag in ("t-77", "#1", "T77", "1", "#2")]
    assert found == [True, True, False, False, False]


def test_a_request_is_canceled_by_its_button_and_keeps_the_stored_status(run, at, situation):
    run(CRASH, "request a crane")
    [key] = situation().incident.requests
    assert enabled(requests.request_actions(situation(), "")) == ["+ Request"]
    cancel = requests.request_actions(situation(), key)[-1]
    assert cancel == Action("Canceled", "resource", {"request": "R1", "status": "cancelled"})
    run("resource R1 cancelled")
    assert requests.request_rows(situation().incident, at())[key].cells[-1].text == "canceled 14:00"
    assert requests.awaited_count(situation().incident) == 0


def test_a_contact_can_be_changed_with_no_incident_but_not_asked_for_anything(desk):
    contact = desk.op.contacts[next(iter(directory.contact_rows(desk.op)))]
    assert enabled(directory.contact_actions(contact, has_incident=False)) == ["Change…", "Add a contact…"]
    assert directory.request_from(contact, has_incident=True).values == {"source": contact.name}
