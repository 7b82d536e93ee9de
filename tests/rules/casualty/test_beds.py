"""Which beds the plan trusts, and one verdict on whether a hospital is over them."""

import pytest


@pytest.fixture
def over(desk, county):
    def spells(name):
        hospital = next(each for each in desk.op.hospitals.values() if each.name == name)
        return [(each.used, each.capacity, each.basis) for each in desk.board.casualties.overloads(hospital)]

    return spells


@pytest.mark.parametrize("count", ["count 0 0 15", "count 4 6 40", "log nobody has counted"])
def test_polled_beds_beat_a_nearer_hospital_that_does_not_answer(count, county, run):
    run(count, "tried Cedar", "beds 0 0 20 @ Dogwood")
    message = run("transport 15 minor ; Bus 1")
    assert "to Dogwood" in message and "OVERRIDE" not in message and "CHECK" not in message


def test_a_silent_hospital_comes_after_one_not_yet_called_and_says_so(county, run):
    run("count 0 0 5", "tried Cedar")
    assert "to Dogwood" in run("transport 2 minor")
    assert "assumed, and it did not answer" in run("transport 1 minor @ Cedar")


def test_the_only_trauma_center_still_gets_immediate_patients_when_it_does_not_answer(county, run):
    run("count 2 0 0", "tried Birch", "beds 5 5 5 @ Ash")
    assert "to Birch" in run("transport 2 immediate")


def test_naming_the_hospital_that_is_advised_is_no_override(desk, county, run):
    run("count 0 12 0")
    advised = desk.preview("transport 6 delayed").message.split(" to ")[2].split(" ·")[0]
    assert "OVERRIDE" not in run(f"transport 6 delayed @ {advised}")


def test_a_load_of_adults_and_children_is_not_sent_to_a_childrens_hospital(county, run):
    run("set children-only yes @ Cedar", "count 0 3 0", "children 0 2 0")
    assert "Cedar" not in run("transport 3 delayed ; M7")


def test_a_typed_poll_counts_as_reached_but_a_website_tells_the_hospital_nothing(county, run, owed):
    run("tried Ash", "beds 1 1 1 @ Ash", "beds 1 1 1 @ Birch", "beds 1 1 1 @ Cedar ; the status website")
    assert {"Birch", "Cedar"} & set(owed("notify")) == {"Cedar"}
    assert "2 to tell: Ash, Birch" in run("update use the north approach")
    run("beds 2 2 2 @ Ash")
    assert "Ash" in owed("notify")


def test_more_arrivals_than_one_poll_allowed_is_over_wherever_they_left_for(over, run, warns, clock, said, past):
    run("beds 0 0 16 @ Cedar", "transport 15 minor @ Cedar ; Bus 1", "transport 14 minor @ Dogwood ; Bus 2")
    clock.advance(minutes=20)
    run("arrived Bus 1")
    assert "over-beds" in warns("arrived Bus 2 @ Cedar")
    assert said("over-beds") == ["Over its beds: Cedar, 29 Minor for 16 (polled)"]
    clock.advance(minutes=5)
    run("beds 0 0 3 @ Cedar")
    assert over("Cedar") == [(29, 16, "polled")] and past("over-beds") == [("14:20", "14:25")]


@pytest.mark.parametrize("line", ["beds 0 0 3 @ Cedar", "walkin 12 minor @ Cedar", "transport 12 minor @ Cedar"])
def test_every_way_of_going_over_is_a_warning_and_a_duty(line, over, run, warns, clock):
    run("transport 4 minor @ Cedar")
    clock.advance(minutes=1)
    assert "over-beds" in warns(line) and over("Cedar")


def test_a_hospital_that_can_cope_is_asked_again_when_it_is_sent_more(over, run, owed):
    run("beds 0 0 1 @ Cedar", "transport 2 minor @ Cedar", "done over-beds")
    assert owed("over-beds") == []
    run("transport 1 minor @ Cedar")
    assert owed("over-beds") == ["Cedar"]


def test_patients_turned_away_on_the_road_did_not_overload_it(over, run, clock, owed):
    run("beds 0 0 1 @ Cedar", "transport 5 minor @ Cedar ; Bus 1")
    clock.advance(minutes=2)
    run("redirect Bus 1")
    assert over("Cedar") == owed("over-beds") == []


def test_an_old_poll_is_due_again_while_anyone_is_still_to_send(county, run, clock, owed, past):
    run("count 0 2 0", "beds 1 5 5 @ Ash", "beds 1 5 5 @ Cedar", "beds 1 5 5 @ Dogwood", "hospital closed Dogwood")
    clock.advance(minutes=29)
    assert owed("bed-poll") == []
    clock.advance(minutes=57)
    assert sorted(owed("bed-poll")[0].split(", ")) == ["Ash", "Cedar"]
    run("beds 1 4 4 @ Ash")
    assert owed("bed-poll") == ["Cedar"] and ("14:00", "15:26") in past("bed-poll")
    run("transport 2 delayed @ Ash")
    assert owed("bed-poll") == []
    run("count 0 3 0")
    assert owed("bed-poll") == ["Cedar"]


def test_beds_that_are_only_assumed_are_asked_for_by_the_call_down_and_then_by_a_poll(county, run, warns, owed):
    run("count 2 0 0")
    assert warns("transport 1 immediate") == {"call-down"} and owed("bed-poll") == []
    run("reached Birch")
    assert warns("transport 1 immediate") == {"bed-poll"}
    run("beds 3 3 3 @ Birch")
    assert owed("bed-poll") == []


def test_news_of_a_hospital_in_no_ring_is_checked(county, run, warns, owed):
    run("add hospital Birch Clinic")
    assert warns("hospital diversion Birch Clinic") == {"check-hospital"}
    run("done check-hospital")
    assert owed("check-hospital") == []


def test_a_hospital_polled_beyond_the_open_ring_is_reached_and_its_beds_are_used(crash, run, situation):
    run("count 0 0 15", "tried Stonecrop", "beds 0 0 20 @ Flint Ridge")
    assert [party.ring for party in situation().parties if party.told] == [2]
    message = run("transport 15 minor ; Bus 1")
    assert "to Flint Ridge Hospital" in message and "OVERRIDE" not in message
