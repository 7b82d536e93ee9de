import subprocess
import sys
from collections import Counter
from itertools import combinations_with_replacement, product

import networkx
from hypothesis import given, settings
from hypothesis import strategies as st
from msgspec.structs import astuple, replace

from stormdesk.model.policy.plan import PlanPolicy
from stormdesk.model.region.hospital import PLANNED, Category, Hospital, Need
from stormdesk.rules.casualty.plan.costs import OVER_SHARE, UNPLACED, Costs, PlanHospital
from stormdesk.rules.casualty.plan.distribution import assumed_capacity, make_plan, rings_needed
from stormdesk.rules.casualty.rings import RingedHospital

POLICY = PlanPolicy()
IMMEDIATE, DELAYED, MINOR = map(Need, PLANNED)
NEEDS = [Need(*fields) for fields in product(PLANNED, (False, True), (False, True))]


def site(name, minutes, room=(10, 10, 10), *, ring=1, sent=(0, 0, 0), cut_off=False, **fields):
    ringed = RingedHospital(Hospital(id=name, **fields), ring, None if cut_off else minutes, "road", cut_off)
    return PlanHospital(ringed, dict(zip(PLANNED, room, strict=True)), dict(zip(PLANNED, sent, strict=True)))


def loads(needs, *sites):
    total = Counter()
    for move in make_plan(needs, sites, POLICY).moves:
        total[move.hospital] += move.count
    return total


def test_an_immediate_patient_passes_a_nearer_hospital_for_the_nearest_trauma_center():
    sites = [site("local", 3), site("two", 14, trauma=2), site("one", 20, trauma=1)]
    [move] = make_plan({IMMEDIATE: 1}, sites, POLICY).moves
    assert (move.hospital, move.reason, move.stabilize) == ("two", "Level II trauma center, 14 min", False)


def test_when_trauma_centers_are_full_the_nearest_department_stabilizes():
    sites = [site("local", 3), site("other", 9), site("center", 14, (1, 0, 0), trauma=1)]
    moves = make_plan({IMMEDIATE: 2}, sites, POLICY).moves
    assert [(move.hospital, move.stabilize) for move in moves] == [("local", True), ("center", False)]


def test_a_trauma_center_too_far_away_is_used_only_after_nearer_departments():
    assert loads({IMMEDIATE: 3}, site("local", 3, (2, 0, 0)), site("far", 100, trauma=1)) == {"local": 2, "far": 1}


def test_children_and_burns_go_to_their_centers():
    sites = (
        site("adult", 5, trauma=1),
        site("kids", 25, children_only=True, child_trauma=1),
        site("burn", 30, burns=True),
    )
    for category in (Category.IMMEDIATE, Category.DELAYED):
        assert loads({Need(category, child=True): 2, Need(category, burn=True): 3}, *sites) == {"kids": 2, "burn": 3}


def test_a_child_is_not_driven_far_past_an_adult_trauma_center():
    sites = site("adult", 5, trauma=1), site("kids", 55, children_only=True, child_trauma=1)
    assert loads({Need(Category.IMMEDIATE, child=True): 1}, *sites) == {"adult": 1}


def test_an_adult_is_unplaced_rather_than_sent_to_a_childrens_hospital():
    assert make_plan({DELAYED: 2}, [site("kids", 5, children_only=True)], POLICY).unplaced == {DELAYED: 2}


def test_minor_patients_spare_the_nearest_hospital_and_the_trauma_centers():
    assert loads({MINOR: 10}, site("nearest", 2), site("center", 4, trauma=1), site("quiet", 20)) == {"quiet": 10}


def test_minor_patients_are_not_driven_for_hours_to_spare_the_only_hospital_near():
    assert loads({MINOR: 3}, site("nearest", 2), site("distant", 120)) == {"nearest": 3}


def test_load_is_spread_before_any_hospital_is_filled():
    total = loads({DELAYED: 15}, site("a", 5), site("b", 10), site("c", 15))
    assert 10 > total["a"] >= total["b"] >= total["c"] > 0


def test_spreading_never_takes_an_immediate_patient_past_a_polled_bed_to_an_assumed_one():
    polled = [
        replace(site(name, minutes, (2, 0, 0), trauma=1), basis="polled") for name, minutes in (("a", 5), ("b", 7))
    ]
    far = site("far", 19, trauma=2)
    assert loads({IMMEDIATE: 5}, *polled, replace(far, basis="assumed")) == {"a": 2, "b": 2, "far": 1}
    assert loads({IMMEDIATE: 2}, *polled, replace(far, basis="assumed")) == {"a": 1, "b": 1}
    assert loads({IMMEDIATE: 5}, *polled, replace(far, basis="polled")) == {"a": 1, "b": 1, "far": 3}
    assert loads({IMMEDIATE: 1}, *polled, replace(site("near", 3, trauma=1), basis="assumed")) == {"near": 1}


def test_those_already_sent_count_as_load():
    assert loads({DELAYED: 2}, site("busy", 5, (0, 2, 0), sent=(0, 8, 0)), site("idle", 12)) == {"idle": 2}


def test_no_hospital_gets_over_a_quarter_of_a_large_incident():
    sites = [site(str(n), 5 + 25 * n, (0, 100, 0)) for n in range(5)]
    assert max(loads({DELAYED: 60}, *sites).values()) == 15


def test_trauma_care_matters_more_than_a_fair_share():
    assert loads({IMMEDIATE: 40}, site("center", 9, (40, 0, 0), trauma=1), site("local", 5)) == {"center": 40}


def test_a_cut_off_hospital_gets_nobody():
    assert loads({IMMEDIATE: 1}, site("center", 5, trauma=1, cut_off=True), site("local", 30)) == {"local": 1}


def test_without_drive_times_the_nearer_ring_is_used():
    [move] = make_plan({DELAYED: 2}, [site("a", None, ring=2), site("b", None)], POLICY).moves
    assert (move.hospital, move.reason) == ("b", "Emergency department, ring 1")


def test_nobody_to_place_and_nowhere_to_go_are_both_plans():
    assert make_plan({MINOR: 0, Need(Category.DECEASED): 2}, [site("a", 5)], POLICY).moves == []
    assert make_plan({MINOR: 2}, [], POLICY).unplaced == {MINOR: 2}
    assert rings_needed({MINOR: 2}, [], POLICY) == rings_needed({}, [site("a", 5, ring=2)], POLICY) == 1


def test_the_next_ring_is_needed_only_when_the_open_ones_fall_short():
    sites = [site("a", 5, trauma=1), site("b", 20, ring=2), site("c", 30, ring=3, trauma=2)]
    assert [rings_needed({need: n}, sites, POLICY) for need, n in [(DELAYED, 10), (DELAYED, 11), (IMMEDIATE, 11)]] == [
        1,
        2,
        3,
    ]
    assert rings_needed({DELAYED: 1}, sites, POLICY, least=2) == 2


def test_a_ring_that_would_not_help_is_not_opened():
    sites = [site("a", 5), site("far", 100, ring=2, trauma=1), site("kids", 20, ring=3, children_only=True)]
    assert rings_needed({IMMEDIATE: 3}, sites, POLICY) == 1
    assert rings_needed({MINOR: 30}, sites, POLICY) == 2


def test_a_ring_is_opened_for_a_fair_share_or_a_burn_center():
    sites = [site(str(n), 5 + n, (0, 100, 0), ring=1 + n // 2, burns=n == 5) for n in range(8)]
    assert rings_needed({DELAYED: 60}, sites, POLICY) == 2
    assert rings_needed({Need(Category.DELAYED, burn=True): 1}, sites, POLICY) == 3


def test_a_small_hospital_is_assumed_to_take_few_whatever_its_level():
    def immediate(**fields):
        return assumed_capacity(Hospital(id="a", **fields), POLICY)[Category.IMMEDIATE]

    assert [immediate(trauma=1), immediate(trauma=1, beds=12), immediate(), immediate(beds=12)] == [10, 2, 2, 1]
    assert immediate(children_only=True, child_trauma=1) == 10


def test_networkx_is_not_imported_until_a_plan_is_made():
    code = "import sys, stormdesk.rules.casualty.plan.distribution; sys.exit('networkx' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0


@st.composite
def incidents(draw, hospitals, kinds, patients):
    some = st.tuples(*[st.integers(0, patients)] * 3)
    sites = [
        site(
            f"h{n}",
            draw(st.none() | st.integers(1, 120)),
            draw(some),
            ring=draw(st.integers(1, 3)),
            sent=draw(st.just((0, 0, 0)) | some),
            cut_off=draw(st.integers(0, 9)) == 9,
            trauma=draw(st.sampled_from([None, 1, 2, 3])),
            child_trauma=draw(st.sampled_from([None, None, 1])),
            children_only=draw(st.integers(0, 5)) == 5,
            burns=draw(st.booleans()),
        )
        for n in range(draw(st.integers(1, hospitals)))
    ]
    sites = [replace(each, basis=draw(st.sampled_from(["assumed", "polled"]))) for each in sites]
    needs = draw(st.dictionaries(st.sampled_from(NEEDS), st.integers(1, patients), min_size=1, max_size=kinds))
    return needs, sites, PlanPolicy(large=draw(st.sampled_from([0, 40])))


@given(incidents(20, 12, 20))
def test_patients_are_conserved_and_no_capacity_is_exceeded(incident):
    needs, sites, policy = incident
    plan = make_plan(needs, sites, policy)
    counted, taken = Counter(plan.unplaced), Counter()
    by_id = {each.ringed.hospital.id: each for each in sites}
    for move in plan.moves:
        counted[move.need] += move.count
        taken[move.hospital, move.need.category] += move.count
        assert not by_id[move.hospital].ringed.cut_off
        assert move.need.child or not by_id[move.hospital].ringed.hospital.children_only
    assert counted == needs
    assert all(count <= by_id[key].room[category] for (key, category), count in taken.items())
    assert make_plan(dict(reversed(needs.items())), sites[::-1], policy) == plan


def cost_of(choices, sites, costs):
    """Of sending each patient to the site with that index, or nowhere."""
    sent = [(need, n) for need, n in choices if n is not None]
    cost = UNPLACED * (len(choices) - len(sent)) + sum(costs.journey(need, sites[n]) for need, n in sent)
    for (category, n), count in Counter((need.category, n) for need, n in sent).items():
        places = [block.cost for block in costs.bed_blocks(category, sites[n]) for _ in range(block.beds)]
        if count > len(places):
            return float("inf")
        cost += sum(places[:count])
    totals = Counter(n for _, n in sent)
    return cost + OVER_SHARE * sum(max(total - costs.headroom(sites[n]), 0) for n, total in totals.items())


@settings(max_examples=200)
@given(incidents(3, 3, 3))
def test_the_plan_costs_the_least_of_every_possible_one(incident):
    needs, sites, policy = incident
    costs = Costs(needs, sites, policy)
    ways = [
        combinations_with_replacement(
            [(need, None), *((need, n) for n, each in enumerate(sites) if costs.takes(need, each))], count
        )
        for need, count in needs.items()
    ]
    plan = make_plan(needs, sites, policy)
    made = [(move.need, int(move.hospital[1:])) for move in plan.moves for _ in range(move.count)]
    made += [(need, None) for need in Counter(plan.unplaced).elements()]
    assert (
        plan.cost == cost_of(made, sites, costs) == min(cost_of(sum(way, ()), sites, costs) for way in product(*ways))
    )


@given(incidents(25, 6, 15))
def test_leaving_out_dear_places_never_changes_the_cost(incident):
    needs, sites, policy = incident
    costs, whole = Costs(needs, sites, policy), networkx.MultiDiGraph()
    whole.add_node("sink", demand=sum(needs.values()))
    for need, count in needs.items():
        whole.add_node(need, demand=-count)
        whole.add_edge(need, "sink", weight=UNPLACED)
    for n, each in enumerate(sites):
        whole.add_edge(n, "sink", capacity=costs.headroom(each))
        whole.add_edge(n, "sink", weight=OVER_SHARE)
        for category in PLANNED:
            for size, cost in map(astuple, costs.bed_blocks(category, each)):
                whole.add_edge((n, category), n, capacity=size, weight=cost)
        for need in needs:
            if costs.takes(need, each):
                whole.add_edge(need, (n, need.category), weight=costs.journey(need, each))
    assert make_plan(needs, sites, policy).cost == networkx.network_simplex(whole)[0]


@given(incidents(12, 5, 12))
def test_the_rings_needed_place_as_many_as_all_of_them_would(incident):
    needs, sites, policy = incident
    rings = rings_needed(needs, sites, policy)
    opened = [each for each in sites if each.ringed.ring <= rings]
    unplaced = [sum(make_plan(needs, some, policy).unplaced.values()) for some in (opened, sites)]
    assert unplaced[0] == unplaced[1]
