import pytest

from stormdesk.model.units.facts import UnitListed


@pytest.fixture
def night(run, clock):
    run("storm on", "spoc Chief 1", "channel Ops 7", "unit E1 engine", "unit E10 engine", "unit E2 engine", "unit T1")
    run("call lock out @ 1 Ash Way", "call wires down @ 2 Birch Rd ; over the lane", "call tree down @ 3 Cedar St")
    run("call outside gas leak @ 4 Dell Ct", "call wires down @ 5 Elder Ave", "close 5")
    clock.advance(minutes=40)
    run("hold 2 for the utility", "assign E1 4", "E1 onscene", "assign E1 3", "T1 oos flat tire", "log bridge shut")
    run("call chest pain @ 6 Fir Pl")
    clock.advance(minutes=5)


def test_waiting_calls_are_in_stack_order_with_age_hold_queue_and_notes(night, printed):
    assert printed("handover").has_in_order(
        "Waiting, in stack order",
        "6 0:05 High chest pain 6 Fir Pl Needs a unit",
        "3 0:45 Medium tree down 3 Cedar St Queued for E1",
        "1 0:45 Low lock out",
        *("2 0:45 Medium wires down 2 Birch Rd Held 14:40: for the utility", "14:00 over the lane"),
        *("Being worked", "4 0:45 Medium outside gas leak 4 Dell Ct E1 on scene 14:40"),
    )


def test_a_closed_call_that_owes_nothing_is_left_out(night, run, printed):
    run("notified 5")
    assert "Elder" not in printed("handover").text


def test_the_posts_and_what_is_due_come_first(night, printed):
    assert printed("handover").has_in_order(
        "As of 1 Jun 2026 14:45",
        "14:00 Chief 1 None Ops 7 Not yet",
        "5 min late 14:40 High call 6 has no unit",
        "Waiting",
    )


def test_units_show_status_call_and_queue_with_the_committed_first(night, printed):
    assert printed("handover").has_in_order(
        "2 of 4 available",
        "E1 engine On scene 14:40 4 outside gas leak at 4 Dell Ct 3 14:40",
        *("E2 engine Available", "E10 engine Available", "Out of service 14:40", "flat tire"),
    )


def test_remarks_and_lines_to_sign_come_before_the_utility_list(night, printed):
    assert printed("handover").has_in_order("bridge shut", "Handed over by", "Taken over by", "Utility list")


def test_the_utility_list_has_a_page_of_its_own_with_nothing_else_on_it(night, printed):
    *ours, theirs = printed("handover").pages
    assert all(words in theirs for words in ("Utility list", "Electric", "2 Birch Rd", "Gas", "4 Dell Ct"))
    assert not any(words in theirs for words in ("chest pain", "Ash Way", "Handed over"))
    assert not any("Utility list" in page for page in ours)


def test_a_repeats_notes_are_shown_under_the_call_that_is_worked(run, printed):
    run("call tree down @ 3 Cedar St", "call tree down @ 3 Cedar St ; now across both lanes", "same 2 1")
    assert printed("handover").has_in_order("Also called in as 2", "call 2 now across both lanes")


def test_a_quiet_night_takes_one_page_and_says_that_nothing_is_owed(printed):
    (page,) = printed("handover").pages
    assert "Nothing is due." in page
    assert "No open call is waiting for a utility." in page


def test_a_running_incident_and_a_closed_road_are_handed_over(crash, printed):
    assert printed("handover").has_in_order(
        "Multiple-victim incidents", "MCI 1: bus crash", "1 left and not arrived", "Roads closed", "flooded", "Waiting"
    )


def test_an_incident_that_is_stood_down_stays_until_nothing_is_outstanding(desk, crash, run, printed):
    run("standdown", "reached sheriff", "road open 1")
    assert "Multiple-victim incidents" in printed("handover").text
    run("arrived #2")
    assert "Multiple-victim incidents" in printed("handover").text, "the hospitals have not heard the stand-down"
    while any(party.due for each in desk.board.casualties.situations.values() for party in each.parties):
        run("reached")
    assert "waiting at the scene" in printed("handover").text
    run("count 2 0 0")
    assert not any(words in printed("handover").text for words in ("Multiple-victim incidents", "Roads closed"))


@pytest.fixture
def distress(run, clock):
    run("storm on", "unit E1", "unit E2", "call house fire @ 2 Ash Way", "assign E1 1", "assign E2 1", "E1 onscene")
    run("working 1", "alarm 1", "fallback 1")
    clock.advance(minutes=5)
    run("mayday E1 Smith is down", "mayday location floor 2", "E2 par")


def test_a_mayday_a_working_incident_and_fallback_head_the_first_page(distress, printed):
    sheet = printed("handover")
    assert sheet.has_in_order(
        *("MAYDAY in force", "Working incidents", "2nd alarm", "E1, E2", "Still needs"),
        *("In force across the district", "14:00 Fallback 1", "Storm declared"),
    )
    mayday = sheet.pages[0].partition("MAYDAY in force")[2].partition("Working incidents")[0]
    for words in (
        "14:05",
        "Call 1",
        "2 Ash Way",
        "floor 2",
        "Smith is down",
        "To account for: E1",
        "Accounted for: E2",
    ):
        assert words in mayday


def test_what_is_over_is_not_handed_over_but_the_worksheet_keeps_it(distress, run, printed):
    run("E1 par", "mayday over; found", "fallback off", "control 1")
    sheet = printed("handover").text
    assert "MAYDAY in force" not in sheet and "In force across" not in sheet and "under control 14:05" in sheet
    assert printed("worksheet").has_in_order(
        "Storm status record", "Fallback 1", "MAYDAY · Declared", "floor 2", "Over: found", "Fallback lifted", "Calls"
    )


@pytest.mark.parametrize("kind", ["handover", "worksheet"])
def test_the_public_copy_does_not_name_the_member_in_trouble(distress, printed, kind):
    assert "Smith" not in printed(kind, public=True).text


def test_the_first_page_has_every_mayday_and_where_each_of_sixty_units_is(run, clock, printed):
    run("storm on")
    for number in range(1, 61):
        run(f"unit E{number} engine", f"call wires down @ {number} Oak St")
    run(*(f"assign E{number} {number}" for number in range(1, 51)), "E59 oos")
    for unit, outcome in (("E1", "walked out"), ("E2", "taken to hospital")):
        run(f"mayday {unit} lost")
        clock.advance(minutes=20)
        run(f"mayday over; {outcome}")
    run("mayday E3 trapped")
    first = printed("handover").pages[0]
    assert "MAYDAY in force" in first
    assert all(words in first.partition("Maydays that are over")[2] for words in ("walked out", "taken to hospital"))
    assert all(f"E{number} (call {number})" in first for number in range(1, 51))
    assert "9 of 60 available" in first and "Out of service E59" in first and "E58, E60" in first


def test_a_few_units_are_placed_by_their_calls(run, printed):
    run("unit E1", "unit E2", "call tree down @ 1 Oak St", "assign E1 1", "E1 onscene")
    assert printed("handover").has_in_order("Where our units are", "Call 1 · 1 Oak St E1 (on scene)", "Available E2")


def test_a_hazard_stays_on_the_sheet_after_its_call_closes_until_it_is_dealt_with(run, printed):
    run("unit E1", "call wires down @ 1 Oak St", "assign E1 1", "E1 onscene", "E1 clear")
    sheet = printed("handover")
    assert "1 Oak St" in sheet.pages[0].partition("Ended, with something still owed")[2]
    assert "1 Oak St" in sheet.pages[-1] and "the utility was NOT told" in sheet.pages[-1]
    run("notified 1")
    assert "1 Oak St" not in printed("handover").text


def test_another_agencys_unit_is_not_counted(desk, run, printed):
    run("unit E1", "call tree down @ 1 Oak St")
    desk.write(lambda ctx: ctx.outcome("", UnitListed("E99")), via="feed")
    assert not desk.op.unit_named("E99").ours
    text = printed("handover").text
    assert "1 of 1 available" in text and "E99" not in text


def test_the_sheet_says_who_is_out_where_and_for_how_long(run, printed, clock):
    run("unit E1 engine", "unit T1 truck", "E1 crew 4 Ames, Quigley", "call house fire @ 1 Oak St")
    run("assign E1 1", "assign T1 1", "E1 onscene", "mayday E1 trapped")
    clock.advance(minutes=12)
    sheet = printed("handover")
    assert "At least 4 people out on 2 units · crew unknown: T1" in sheet.pages[0]
    assert "In a MAYDAY E1 (call 1, crew 4)" in sheet.pages[0]
    assert sheet.has_in_order("Last heard", "In a MAYDAY", "On scene 14:00", "for 12 min")
    assert "Ames, Quigley" in sheet.text
    assert "Quigley" not in printed("handover", public=True).text
