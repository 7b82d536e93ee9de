"""The numbered rules of a multiple-victim incident."""

from stormdesk.rules.casualty.calldown import next_party
from stormdesk.rules.casualty.script import words_for


def test_five_victims_start_the_notifications_and_four_mean_the_local_plan(run, situation, owed):
    assert "local plan" in run("mci 4 van crash @ Oak St ; a credible caller")
    assert (owed("notify"), situation().incident.judge) == ([], "a credible caller")
    run("victims 5")
    assert owed("notify") == [
        *("Law enforcement", "HazMat", "EMS", "Air transport", "Hospitals", "Emergency management", "Utilities")
    ]


def test_a_count_that_reaches_five_starts_them_too(run, owed):
    run("mci 2 van crash", "count 1 2 2")
    assert owed("notify")


def test_an_incident_from_a_call_takes_its_type_and_place(region, run, refused, situation, call):
    run("call bus crash @ Quarry Rd and Highway 9", "escalate 1 30")
    incident = situation().incident
    assert (incident.nature, incident.point, incident.call) == ("bus crash", call(1).point, call(1).id)
    assert "already MCI 1" in refused("escalate 1 40")


def test_an_incident_with_no_rings_says_what_it_lacks(desk, run, clock):
    def lack():
        return [line.text for line in desk.board.due.lines(clock()) if line.first.rule == "no-rings"]

    run("mci 9 crash")
    assert "import a hospital list" in lack()[0]
    run("add hospital Mercy @ 41.1, -91.1")
    assert "place the scene" in lack()[0]
    run("scene 41.0, -91.0")
    assert lack() == []


def test_coordinates_keep_the_scenes_words_unless_it_has_really_moved(run, situation):
    run("mci 9 crash @ the old mill", "scene 41.0, -91.0", "scene 41.001, -91.0")
    assert situation().incident.place == "the old mill"
    run("scene 41.1, -91.0")
    assert situation().incident.place == "41.1, -91.0"


def test_tier_1_comes_before_tier_2_each_with_its_number_and_only_the_first_ring(crash, situation):
    parties = situation().parties
    assert [party.role.tier for party in parties] == [1] * 4 + [2] * 6
    assert all(party.phone for party in parties)
    assert {party.ring for party in parties if party.hospital} == {1}


def test_a_try_is_not_a_contact_and_comes_due_again(crash, run, clock, owed, situation):
    run("tried")
    assert next_party(situation().parties, clock()).name == "Regional HazMat team"
    clock.advance(minutes=4, seconds=59)
    assert "County sheriff" not in owed("notify")
    clock.advance(seconds=1)
    assert "County sheriff" in owed("notify")
    run("reached police ; night desk")
    last = situation().parties[0].last
    assert (last.said.result, last.said.note, last.at, last.operator) == ("reached", "night desk", clock(), "Chief 1")
    assert "County sheriff" not in owed("notify")


def test_a_whole_word_names_a_party_before_the_start_of_a_longer_one(run, situation):
    run("add hospital Oak Lawn Hospital @ 41.1, -91.1", "mci 9 crash @ 41.0, -91.0", "reached law")
    assert [party.name for party in situation().parties if party.told] == ["Law enforcement"]


def test_an_update_and_a_stand_down_list_everyone_who_was_told(desk, crash, run, owed, situation):
    run("reached sheriff", "reached ems", "tried hazmat", "update Use the north approach", "reached ems")
    sheriff, _, ems, air = situation().parties[:4]
    assert (sheriff.notice.said.news, bool(sheriff.due), ems.due) == ("update", True, None)
    assert all("north approach" in words_for(party, situation().incident, desk.op) for party in (sheriff, air))
    run("standdown")
    assert owed("notify") == ["County sheriff", "County EMS"]
    assert "stood down" in words_for(situation().parties[0], situation().incident, desk.op)
    run("reached", "reached")
    assert owed("notify") == []


def test_a_hospital_that_was_only_polled_or_sent_a_patient_still_hears_the_stand_down(crash, run, owed):
    assert "2 to tell" in run("beds 1 1 1 @ DH02", "transport 1 minor @ DH01", "standdown")
    assert owed("notify") == ["Cinder Valley Hospital", "Northgate Medical Center"]
    run("reached", "reached")
    assert owed("notify") == []


def test_coordinates_the_wrong_way_round_are_questioned(region, run):
    assert "CHECK THE PLACE" in run("mci 9 crash @ -81.0, 41.0")


def test_the_words_to_read_have_the_facts_and_the_ask(desk, crash, run, situation):
    run("agency Cinder Valley", "count 5 9 16", "incident hazards diesel leak")
    words = words_for(situation().parties[4], situation().incident, desk.op)
    for part in ("Cinder Valley", "bus crash at Highway 9 & Quarry Rd", "5 Immediate", "diesel leak", "can you take?"):
        assert part in words


def test_mabas_needs_the_commanders_direction(crash, run, refused, situation):
    assert "direction" in refused("mabas on")
    run("incident commander Chief 3")
    assert "Only the Incident Commander" in refused("mabas Captain 9")
    run("mabas chief 3", "staffing on")
    assert situation().incident.active("mabas") and situation().incident.active("staffing")


def test_an_open_eoc_needs_its_one_liaison_and_requests_go_through_it(crash, run, owed, situation):
    run("eoc open")
    assert owed("liaison") == ["MCI 1"]
    run("liaison Captain 4")
    assert "through the EOC liaison Captain 4" in run("request 2 buses @ School district")
    run("resource r1 enroute 10 minutes")
    [request] = situation().incident.requests.values()
    assert (owed("liaison"), request.status, request.note) == ([], "enroute", "10 minutes")


def test_with_two_incidents_a_line_says_which_and_no_bed_is_planned_twice(desk, crash, run, refused, situation):
    run("count 6 0 0", "ring", "mci 20 roof collapse @ Oak St & Tinsmith St")
    assert "mci1 or mci2" in refused("count 1 1 1")
    run("mci2 count 18 0 0", "[-1] MCI2 ring")
    for hospital in desk.op.hospitals.values():
        planned = sum(situation(n).planned(hospital.id)["immediate"] for n in (1, 2))
        assert planned <= desk.board.casualties.beds(hospital).capacity["immediate"]
    assert situation(2).plan.moves


def test_the_words_account_for_every_victim_and_do_not_ask_for_an_eoc_that_is_open(desk, crash, run, situation):
    def words():
        party = next(each for each in situation().parties if each.role.name == "Emergency management")
        return words_for(party, situation().incident, desk.op)

    run("count 5 9 10 2")
    assert "30 victims. 5 Immediate, 9 Delayed, 10 Minor, 2 Deceased, 4 not yet triaged. Will you open" in words()
    run("eoc open")
    assert "The EOC is open." in words() and "Will you open" not in words()


def test_a_hospital_counted_on_but_never_called_is_marked_and_leads_its_tier(crash, run, situation, clock):
    def reason():
        return next(move.reason for move in situation().plan.moves if move.hospital == "DH02")

    run("count 1 0 0")
    assert reason().endswith("assumed, not yet called")
    assert next_party(situation().parties, clock()).role.tier == 1
    assert "next: Northgate" in run(*["reached"] * 4)
    assert "CHECK THE BEDS: assumed, not yet called" in run("transport 1 minor @ Prairie Line")
    assert "next: Northgate" in run("reached") and next(p for p in situation().parties if p.hospital == "DH05").told
    run("reached")
    assert reason().endswith("assumed, not yet polled")
    run("beds 2 2 2 @ DH02")
    assert "assumed" not in reason() and "CHECK" not in run("transport 1 immediate")
