import random
from contextlib import suppress

import pytest

from stormdesk.model.errors import Refusal
from stormdesk.model.region.hospital import PLANNED, Category


@pytest.fixture
def beds(desk):
    return lambda key: desk.board.casualties.beds(desk.op.hospitals[key])


@pytest.fixture
def tally(situation):
    return lambda category: tuple(situation().incident.tally(Category(category)))


def test_a_known_patient_comes_out_of_the_count_and_retriage_moves_the_total(crash, run, tally, situation):
    run("count 2 3 0", "patient yellow T1", "retriage t1 immediate")
    assert (tally("immediate"), tally("delayed")) == ((3, 0, 0, 0), (2, 0, 0, 0))
    assert situation().incident.untriaged == 25


def test_a_patient_needs_no_tag_and_may_go_in_any_vehicle(crash, run, tally):
    run("count 0 0 4", "patient minor", "send #1 ; police car", "transport 2 minor ; a neighbor's van")
    run("arrived Police Car")
    assert tally("minor") == (1, 2, 1, 0)


def test_a_later_count_includes_those_sent_and_cannot_fall_below_them(crash, run, refused, tally):
    run("count 0 4 0", "transport 3 delayed", "count 0 5 0")
    assert tally("delayed") == (2, 3, 0, 0)
    assert "3 Delayed are already" in refused("count 0 2 0")


def test_one_tag_is_one_patient(crash, run, refused):
    run("patient red T1")
    assert "already on patient #1" in refused("patient green t1")


def test_a_patient_who_left_but_never_arrived_comes_due_even_after_the_stand_down(crash, run, clock, owed):
    run("patient delayed", "send #1 @ Cinder Valley Hospital", "standdown")  # an 8 minute drive, and 15 of grace
    clock.advance(minutes=22, seconds=59)
    assert owed("not-arrived") == []
    clock.advance(seconds=1)
    assert owed("not-arrived") == ["#1"]
    run("arrived #1 @ Prairie Line")
    assert owed("not-arrived") == []


def test_capacity_is_polled_else_preset_else_assumed_less_sent_and_walk_ins(crash, run, beds, clock):
    assert beds("DH01").basis == "assumed"
    run(*(f"set {category} 4 @ DH01" for category in PLANNED))
    assert (beds("DH01").basis, beds("DH01").room(Category.MINOR)) == ("pre-set", 4)
    run("beds 1 2 9 @ DH01 ; medical control", "transport 2 minor @ DH01", "walkin 3 minor @ DH01")
    polled = beds("DH01")
    assert (polled.basis, polled.room(Category.MINOR)) == ("polled", 4)
    assert (polled.news.beds_source, polled.news.beds_at) == ("medical control", clock())


def test_a_new_poll_has_allowed_for_those_there_but_not_those_on_the_road(crash, run, beds, clock):
    run("transport 2 minor @ DH01", "arrived #1", "walkin 3 minor @ DH01")
    clock.advance(minutes=5)
    run("beds 0 0 5 @ DH01")
    assert beds("DH01").room(Category.MINOR) == 4


def test_a_hospital_on_diversion_gets_nobody_until_it_opens(crash, run, situation):
    run("count 2 0 0", "hospital diversion Northgate Medical ; a crew")
    assert not situation().planned("DH02")
    run("hospital open Northgate Medical")
    assert situation().planned("DH02") == {"immediate": 2}


def test_the_next_ring_comes_due_when_the_open_ones_cannot_take_them_and_the_rest_are_unplaced(crash, run, owed):
    run("count 2 2 2")
    assert (owed("next-ring"), owed("unplaced")) == ([], [])
    run("count 2 40 2")
    assert (owed("next-ring"), owed("unplaced")) == (["MCI 1"], ["MCI 1"])
    run("ring")
    assert (owed("next-ring"), owed("unplaced")) == ([], [])
    assert "Riverbend University Hospital" in owed("notify")
    run("count 2 400 2")
    assert (owed("next-ring"), owed("unplaced")) == ([], ["MCI 1"])


def test_a_person_decides_and_an_override_is_logged_with_its_reason(crash, run, situation):
    run("count 2 0 0")
    assert "OVERRIDE" not in run("transport 1 immediate")
    run("transport 1 immediate @ Cinder Valley Hospital ; M1 ; airway")
    assert situation().incident.patients.popitem()[1].override == "the plan had Northgate Medical Center: airway"


def test_a_patient_heading_for_a_hospital_that_is_cut_off_or_closed_must_be_redirected(crash, run, owed):
    run(
        "transport 1 minor @ DH01",
        "transport 1 minor @ DH05",
        "hospital diversion DH05",
        "road close 40.9985, -90.9568",
    )
    assert owed("redirect") == ["#1"]
    assert "CUT OFF" in run("send #2 @ DH01")
    run("undo", "send #1 @ DH02", "hospital closed DH05")
    assert owed("redirect") == ["#2"]


def test_a_mistaken_count_of_walk_ins_is_taken_back(crash, run, refused, beds):
    run("walkin 5 minor @ DH01", "walkin -4 minor @ DH01")
    assert beds("DH01").used[Category.MINOR] == 1
    assert "of the 1" in refused("walkin -2 minor @ DH01")


def test_of_a_busload_only_those_beyond_the_room_are_overrides(crash, run, situation):
    run("beds 0 0 2 @ Prairie Line", "transport 3 minor @ Prairie Line")
    assert [bool(each.override) for each in situation().incident.patients.values()] == [False, False, True]


def test_a_patient_sent_beyond_the_open_rings_puts_that_hospital_on_the_list(crash, run, owed):
    run("transport 1 immediate @ Lakehead")
    assert "Lakehead Regional Medical Center" in owed("notify")


def test_children_among_the_counted_go_to_the_childrens_center_and_adults_never(crash, run, situation):
    run("count 4 0 0", "children 2 0 0", "ring")
    assert {(move.need.child, move.hospital == "DH04") for move in situation().plan.moves} == {
        (True, True),
        (False, False),
    }


LINES = (
    *("count {a} {b} {c}", "children {d} {d} 0", "burns {d} 0 0", "patient {k}", "patient {k} child", "ring", "undo"),
    *("transport {d} {k}", "transport 1 {k} @ DH0{d}", "send #{a}", "send #{a} @ DH0{d}", "arrived #{a}"),
    *("retriage #{a} {k}", "released #{a}", "beds {d} {d} {a} @ DH0{d}", "walkin {d} {k} @ DH0{d}"),
)


@pytest.mark.parametrize("seed", range(5))
def test_whatever_is_done_patients_are_conserved_and_the_plan_fits(desk, region, run, clock, situation, beds, seed):
    pick = random.Random(seed)
    run("mci 30 bus crash @ Highway 9 & Quarry Rd", *["log keeps the undos off the opening"] * 20)
    for _ in range(120):
        clock.advance(seconds=20)
        numbers = {name: pick.randint(1, most) for name, most in (("a", 12), ("b", 20), ("c", 30), ("d", 4))}
        line, before = pick.choice(LINES).format(k=pick.choice(PLANNED), **numbers), situation().incident.counted
        with suppress(Refusal):
            run(line)
        incident, plan = situation().incident, situation().plan
        if not line.startswith(("count", "patient", "transport", "undo")):
            assert incident.counted == before
        assert incident.counted == sum(incident.tally(category).total for category in Category)
        waiting = sum(incident.tally(category).at_scene for category in PLANNED)
        assert waiting == sum(move.count for move in plan.moves) + sum(plan.unplaced.values())
        for key in {move.hospital for move in plan.moves}:
            assert all(count <= beds(key).room(category) for category, count in situation().planned(key).items())


def test_an_immediate_patient_turned_away_is_advised_a_trauma_center_beyond_the_open_ring(crash, run, owed):
    run("transport 1 immediate ; Medic 4", "hospital diversion Northgate Medical")
    assert "to Riverbend University Hospital" in run("redirect Medic 4")
    assert "Riverbend University Hospital" in owed("notify")
