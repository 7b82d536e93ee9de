import threading

import pytest
from PySide6.QtWidgets import QApplication

from stormdesk.rules.travel.router import RouteRequest
from stormdesk.system.bundled import bundled
from stormdesk.ui.storm.units import UnitsBox


@pytest.fixture
def view(region, window, qtbot):
    window.session.tick()
    qtbot.waitUntil(lambda: window.routing.has_roads)
    return window.views.casualties


@pytest.fixture
def routed(window, qtbot):
    return lambda: qtbot.waitUntil(lambda: not window.routing.busy)


@pytest.fixture
def submit(user, window):
    def filled_in(closer, **typed):
        for name, text in typed.items():
            user.fill(name.replace("_", " "), text)
        user.click(closer, within=window.side)
        assert not window.side.forms, window.bar.message.words

    return filled_in


def test_from_the_first_report_to_stand_down_and_the_printed_transport_worksheet(
    user, window, view, routed, submit, words_of, printer
):
    user.click("New call")
    submit("Take call", What="bus crash", Where="Highway 9 & Quarry Rd")
    user.click("More for the call")
    user.choose("Incident from a call")
    submit("Incident from a call", Victims="12")
    routed()
    assert view.isVisible() and (view.next_call.name.words, view.next_call.phone.text()) == (
        "County sheriff",
        "555-0130",
    )
    assert "bus crash at Highway 9 & Quarry Rd" in view.next_call.words.toPlainText()
    for answer in ("Reached", "Tried", "Reached", "Reached", "Reached"):
        user.click(answer)
    submit("Bed poll", Immediate="1", Delayed="4", Minor="4")
    user.click("Count")
    user.choose("Count patients")
    submit("Count patients", Immediate="2", Delayed="1", Minor="0")

    user.click("Patients")
    user.fill("Scan a tag", "T77")
    user.press("Return")
    submit("Add a patient", Category="immediate")
    user.click("Plan 3")
    for category, closer, vehicle in (
        ("IMMEDIATE", "Send a patient", "Medic 1"),
        ("IMMEDIATE", "Transport", "Medic 2"),
        ("DELAYED", "Transport", "police car"),
    ):
        user.pick(view.plan.list, category)
        user.click("Send", within=view)
        submit(closer, Vehicle=vehicle)
    user.click("Patients 3")
    for number in ("#1", "#2", "#3"):
        user.pick(view.patients.list, number)
        user.click("Arrived")
    assert "left for" in window.side.details.toPlainText()
    assert view.heading.tallies["immediate"].words == "2 arrived"

    user.click("Stand down")
    submit("Stand down")
    for _ in range(5):  # the four reached, and the trauma center that was sent patients
        assert "stood down" in view.next_call.words.toPlainText()
        user.click("Reached")
    assert view.next_call.name.words == "No call is due, but 5 never heard of it"
    user.click("Print")
    user.choose("Transport worksheet")
    dialog = user.dialog()
    printed = words_of(dialog.pages.data)
    for words in ("bus crash", "T77", "Medic 2", "police car", "Northgate Medical Center", "Cinder Valley Hospital"):
        assert words in printed
    user.print(dialog)
    assert printer.read_bytes().startswith(b"%PDF")


def test_the_window_never_routes_on_its_own_thread_and_says_what_a_closure_changed(
    user, window, view, routed, monkeypatch
):
    threads, answer = set(), RouteRequest.answer
    monkeypatch.setattr(RouteRequest, "answer", lambda self: threads.add(threading.current_thread()) or answer(self))
    user.enter("unit E1 engine @ 41.0005, -90.9738", "mci 30 bus crash @ Highway 9 & Quarry Rd")
    routed()
    user.enter("call road flooded @ Low Bridge Rd & Ferry St")
    user.click("Close the road")
    routed()
    assert "Cinder Valley Hospital 8 → 13 min" in window.bar.message.words
    assert window.bar.message.words.startswith("Closed ") and "Low Bridge Rd" in window.bar.message.words
    assert threads and threading.current_thread() not in threads


def test_a_transporting_units_chip_says_so_until_the_arrival(user, window, view):
    box = window.findChild(UnitsBox)
    user.enter("unit M4 ambulance", "mci 30 bus crash @ 41.0, -91.0", "count 1 2 3", "transport 1 immediate ; M4")
    assert box.grid.units.tiles["m4"].wordings[0] == "transporting #1" and "0 of 1 free" in box.summary.words
    user.enter("arrived M4")
    assert box.grid.units.tiles["m4"].wordings[0] == "available"


def test_typing_goes_on_while_routing_is_held_up(user, window, view, routed, monkeypatch):
    gate, answer = threading.Event(), RouteRequest.answer
    monkeypatch.setattr(RouteRequest, "answer", lambda self: gate.wait() and answer(self))
    user.enter("mci 30 bus crash @ Highway 9 & Quarry Rd", "count 2 0 0", "call chest pain @ 1 Oak St")
    assert (window.session.situation.outlook.current, len(window.session.op.calls)) == (False, 1)
    gate.set()
    routed()
    assert window.session.situation.outlook.rings[0].by == "road"


def test_hospitals_show_load_source_and_age_and_point_out_the_unused(user, window, view, routed, clock):
    user.enter("mci 30 crash @ 40.98651, -91.02622", "beds 1 2 3 @ DH01 ; a crew", "transport 2 immediate @ DH01")
    user.enter("hospital closed Stonecrop ; the status website")
    routed()
    clock.advance(minutes=12)
    user.click("Hospitals")
    rows = user.reads(view.hospitals.list)
    assert "! 2/1" in rows[0] and "0:12 ago, a crew" in rows[0]
    assert "CLOSED" in rows[1] and "0:12 ago, the status website" in rows[1]
    assert "unused" in rows[2] and "assumed" in rows[2]
    user.pick(view.hospitals.list, "Stonecrop")
    assert "Closed since 14:00, says the status website" in window.side.details.toPlainText()


def test_the_party_being_phoned_stays_up_when_a_try_comes_due_or_an_incident_arrives(
    user, window, view, elsewhere, clock
):
    user.enter("mci 30 crash @ 41.0, -91.0", "tried")
    focus = QApplication.focusWidget()
    clock.advance(minutes=6)
    elsewhere("mci 9 collapse @ 41.01, -91.0")
    assert (view.next_call.name.words, window.session.situation.incident.number) == ("Regional HazMat team", 1)
    assert QApplication.focusWidget() is focus
    user.click("Reached")
    assert view.next_call.name.words == "County sheriff"


def test_the_next_party_and_its_number_are_in_the_due_list_from_any_view(user, window, view, routed):
    user.enter("mci 30 crash @ 41.0, -91.0")
    routed()
    user.click("Storm")
    user.pick(window.due.duties, "Notify County sheriff · 555-0130")
    user.click("Reached: County sheriff")
    assert "555-0131" in user.reads(window.due.duties)[0]


def test_a_bed_poll_typed_but_not_entered_is_pointed_out(user, window, view, routed):
    user.enter("mci 30 crash @ 41.0, -91.0", *["reached"] * 4)
    routed()
    user.click("Reached")
    user.fill("Immediate", "3")
    user.click("Reached")
    assert window.side.waiting.isVisible() and "Bed poll Cinder Valley Hospital" in window.side.waiting.words


def test_the_directory_is_searched_and_a_request_made_from_it(user, window, view, submit):
    user.enter("mci 30 crash @ 41.0, -91.0")
    user.click("Directory")
    user.fill("Search", "crane")
    [found] = user.reads(view.directory.list)
    user.pick(view.directory.list, found)
    user.click("Request from")
    submit("Request a resource", What="a crane")
    user.click("Requests 1")
    user.pick(view.requests.list, "Quarry Towing")
    user.click("Confirmed")
    assert "confirmed 14:00" in user.reads(view.requests.list)[0]


def test_a_doubtful_site_is_confirmed_from_its_list(user, window, view, routed):
    user.enter("mci 30 crash @ 41.0, -91.0")
    user.click("To confirm 1")
    user.pick(view.to_confirm.list, "Eye")
    user.click("It has an emergency department")
    routed()
    assert window.session.situation.outlook.ringed("DH11")


def test_hospitals_contacts_and_roads_are_imported_in_the_window(user, window):
    for kind in ("hospitals", "contacts"):
        window.services.files.import_(kind, bundled("resources", f"demo-{kind}.csv"))
        if kind == "hospitals":
            user.click("Apply", within=user.dialog())
        user.click("Import", within=user.dialog())
        user.dialog().close()
    window.services.files.import_("roads", bundled("resources", "demo-roads.osm"))
    assert " of road, " in user.dialog().result_words.text()
    op = window.session.op
    assert (len(op.hospitals), len(op.contacts), bool(op.roads.loaded)) == (12, 10, True)


@pytest.mark.parametrize(("line", "result"), [("reached", "reached"), ("no answer", "tried")])
def test_a_bare_line_and_the_due_list_mean_the_party_on_the_card(line, result, user, window, view, routed, clock):
    def recorded():
        said = window.session.situation.incident.attempts[-1].said
        return said.name, said.result

    def listed():
        return next(each for each in user.reads(window.due.duties) if "Notify" in each)

    user.enter("mci 30 crash @ 41.0, -91.0", "tried")
    routed()
    clock.advance(minutes=6)
    window.session.tick()
    assert view.next_call.name.words == "Regional HazMat team" and "HazMat" in listed()
    user.enter(line)
    assert recorded() == ("Regional HazMat team", result)
    user.pick(view.calldown.list, "Northgate Medical")
    assert "Northgate Medical" in listed()
    user.fill("Command bar", line)
    assert "Northgate Medical" in window.bar.message.words
    user.press("Return")
    assert recorded() == ("Northgate Medical Center", result)


def test_a_line_about_another_incident_does_not_take_the_cards_party(user, window, view, routed):
    user.enter("mci 30 crash @ 41.0, -91.0", "eoc open", "mci 9 collapse @ 41.02, -91.0")
    routed()
    assert "EOC open" in view.heading.posts.words
    user.pick(view.calldown.list, "County EMS")
    user.fill("Command bar", "mci1 reached")
    user.press("Return")
    assert window.bar.message.words.startswith("✓ MCI 1: County sheriff reached")


def test_a_living_expectant_patient_is_on_the_plan_and_is_sent_from_it(user, window, view, routed, submit):
    user.enter("mci 5 crash @ 41.0, -91.0", "count 0 0 0 4 1", "standdown")
    routed()
    user.click("Plan 1")
    user.pick(view.plan.list, "EXPECTANT")
    user.click("Send", within=view)
    submit("Transport", Vehicle="Medic 1")
    assert "Northgate Medical Center" in window.bar.message.words


def test_what_goes_wrong_on_the_road_is_dealt_with_from_the_due_list(user, window, view, routed, submit):
    user.enter("mci 30 crash @ 41.0, -91.0")
    routed()
    user.enter("transport 2 immediate ; M7", "hospital diversion Northgate Medical")
    user.pick(window.due.duties, "is on diversion")
    user.click("Redirect: #1, #2")
    submit("Redirect")
    assert "#1, #2 to Riverbend University Hospital" in window.bar.message.words
    user.enter("transport 4 minor @ Prairie Line ; Bus 1", "retriage #4 immediate")
    user.pick(window.due.duties, "is now Immediate")
    user.click("It has been told")
    user.click("Patients 6")
    user.pick(view.patients.list, "#5")
    user.click("Re-triage, more")
    user.choose("Everyone in its vehicle has arrived")
    assert "#3, #4, #5, #6 arrived at Prairie Line" in window.bar.message.words
    assert not [each for each in user.reads(window.due.duties) if each.startswith("!")]
