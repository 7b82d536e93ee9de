def test_it_is_initial_then_an_update_then_final(crash, run, clock, printed):
    assert "Initial 14:00 to 14:20 diesel leak" in printed("sitrep").text
    clock.advance(minutes=60)
    assert "Update 14:20 to 15:20" in printed("sitrep").text
    run("standdown")
    assert "Final" in printed("sitrep").text


def test_casualties_are_given_for_the_period_since_the_last_update_and_to_date(crash, run, clock, printed):
    run("update second bus found")
    clock.advance(minutes=30)
    run("count 5 2 5 1", "update both buses triaged")
    assert printed("sitrep").has_in_order(
        "Update 14:20 to 14:50", "Immediate +2 5", "Delayed no change 2", "Deceased +1 1", "All patients +1 13"
    )


def test_what_was_never_recorded_is_not_printed_as_zero(crash, run, printed):
    assert printed("sitrep").has_in_order(
        "Deceased not recorded not recorded",
        "Public missing",
        "not recorded 10 to date " + "not recorded " * 6,
    )
    run("count 3 2 5 0")
    assert "Deceased no change 0" in printed("sitrep").text


def test_unmet_requests_are_needs_and_the_others_are_committed(crash, run, printed):
    run("request 4 ambulances", "request a crane", "request a bus", "request lights")
    run("resource R1 enroute", "resource R2 unavailable", "resource R4 cancelled")
    report = printed("sitrep")
    assert report.has_in_order(
        *("Critical resource needs", "R2: a crane Unavailable", "R3: a bus Requested"),
        *("Resources committed", "R1: 4 ambulances En route", "2 vehicles used for transport: Medic 1, Medic 2"),
    )
    assert "R4" not in report.text


def test_it_has_events_actions_roads_and_the_storm_and_claims_only_a_likeness_to_the_form(crash, run, printed):
    run("call chest pain @ 6 Fir Pl", "call lock out @ 1 Ash Way")
    report = printed("sitrep")
    assert report.has_in_order(
        *("14:00 Bus crash at Highway 9", "14:10 First patient left", "Planned actions", "Confirm the arrival"),
        *("Roads closed", "flooded", "Not in force 2 0 1 0 1", "Prepared by"),
    )
    assert all("Laid out after ICS 209" in page for page in report.pages)


def test_a_long_story_keeps_its_beginning_and_its_latest_events(crash, run, printed):
    run(*(f"update news {number}." for number in range(20)))
    report = printed("sitrep")
    assert report.has_in_order("more are in the log", "Bus crash at", "news 19.")
    assert "news 3." not in report.text


def test_patients_on_the_way_share_a_line_until_they_are_late_and_then_go_by_hospital(crash, run, clock, printed):
    run("transport 2 minor @ Prairie Line")
    text = printed("sitrep").text
    assert "Confirm the arrival of 3 patients on the way to 2 hospitals" in text and "not arrived" not in text
    clock.advance(hours=1)
    assert printed("sitrep").has_in_order("#2 has not arrived at Cinder Valley", "#3, #4 have not arrived at Prairie")


def test_diversions_and_closed_roads_are_significant_events(crash, printed):
    assert printed("sitrep").has_in_order("Significant events", "status: diversion", "Road closed: ", "Planned actions")


def test_it_counts_patients_and_hospitals_as_the_transport_worksheet_does(crash, printed):
    for kind in ("sitrep", "transport"):
        assert "2 patients transported · 6 hospitals in later rings" in printed(kind).text
