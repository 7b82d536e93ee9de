"""The Vehicles tab and a request's details, by mouse alone."""

import pytest


@pytest.fixture
def view(region, window, run, qtbot):
    run("mci 12 bus crash @ Highway 9 & Quarry Rd", "count 0 0 8")
    window.session.tick()
    window.views.go("Casualties")
    qtbot.waitUntil(lambda: not window.routing.busy)
    return window.views.casualties


def test_a_bus_is_staged_and_its_whole_load_redirected_by_buttons(user, window, view):
    view.turn_to(view.vehicles)
    user.click("Stage…")
    user.fill("Units", "Bus 2")
    user.click("Units are staged", within=window.side)
    window.session.act("transport", number="3", category="minor", hospital="Prairie Line", vehicle="Bus 2")
    view.vehicles.list.enter()
    user.click("Hospital told")
    user.click("Redirect…")
    user.fill("Hospital", "Northgate Medical")
    user.click("Redirect", within=window.side)
    [incident] = window.session.op.incidents.values()
    bound_for = [window.session.op.hospital_name(patient.hospital) for patient in incident.patients.values()]
    assert bound_for == ["Northgate Medical Center"] * 3
    assert "NOT TOLD" in next(iter(view.vehicles.rows().values())).words


def test_a_request_is_given_its_eta_in_a_form(user, window, view):
    window.session.act("request", what="2 buses", priority="urgent")
    view.turn_to(view.requests)
    view.requests.list.enter()
    user.click("ETA, details…")
    user.fill("ETA (minutes or time)", "20")
    user.click("A request's ETA and details", within=window.side)
    [row] = view.requests.rows().values()
    assert "URGENT · 2 buses" in row.words and row.cells[-2].text


def test_an_answer_is_taken_on_the_next_call_card(user, window, view):
    user.click("Answer…")
    user.fill("Its answer", "2 in 10")
    user.click("A party's answer", within=window.side)
    assert "answered: can send 2, in 10 min" in next(iter(view.calldown.rows().values())).words
    assert view.next_call.name.words != "County sheriff"
