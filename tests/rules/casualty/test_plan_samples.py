from collections import Counter

import pytest

from stormdesk.importers.hospitals.table import read_hospitals
from stormdesk.importers.tables.files import read_table
from stormdesk.model.policy.plan import PlanPolicy, RingPolicy
from stormdesk.model.policy.travel import TravelPolicy
from stormdesk.model.region.hospital import PLANNED, Category, Need
from stormdesk.rules.casualty.plan.costs import PlanHospital
from stormdesk.rules.casualty.plan.distribution import assumed_capacity, make_plan, rings_needed
from stormdesk.rules.casualty.rings import candidates, draw_rings, is_major
from stormdesk.rules.travel.travel import Travel

RURAL, DENSE = (41.4225, -87.9859), (40.7349, -74.0278)
CITIES = [(40.00606, -83.00924), (29.72, -95.39), (39.74, -104.99), (34.05, -118.25)]
REMOTE = [(47.06, -109.43), (64.84, -147.72), (20.88, -156.47), (41.28, -70.1), (18.4, -66.06)]
NEEDS = dict(zip(map(Need, PLANNED), (20, 40, 80), strict=True))


@pytest.fixture(scope="module")
def rings(samples):
    hospitals = read_hospitals(read_table(samples / "hospitals" / "hifld-2022.csv")).records

    def around(scene):
        near = candidates(hospitals, scene, RingPolicy())
        drives = Travel(None, (), TravelPolicy()).drives(scene, [hospital.point for hospital in near])
        return draw_rings(near, {h.id: drive for h, drive in zip(near, drives, strict=True)}, RingPolicy())

    return around


@pytest.mark.parametrize(
    ("scene", "nearest", "center", "farthest"),
    [(RURAL, "SILVER CROSS", "SILVER CROSS", 45), (DENSE, "HOBOKEN", "JERSEY CITY", 20)],
)
def test_the_first_ring_is_the_hospitals_a_local_would_name(rings, scene, nearest, center, farthest):
    first = [ringed for ringed in rings(scene) if ringed.ring == 1]
    assert nearest in first[0].hospital.name
    assert any(center in ringed.hospital.name and is_major(ringed.hospital) for ringed in first)
    assert first[-1].minutes < farthest
    assert not [r for r in first for word in ("EYE", "CANCER", "ORTHO", "PSYCH", "REHAB") if word in r.hospital.name]


@pytest.mark.parametrize("scene", [RURAL, DENSE, *CITIES, *REMOTE])
def test_the_first_ring_is_small_and_has_a_trauma_center_anywhere(rings, scene):
    drawn = rings(scene)
    first = [ringed.hospital for ringed in drawn if ringed.ring == 1]
    assert len(first) <= 8
    assert any(map(is_major, first))
    assert 15 <= sum(ringed.ring <= 2 for ringed in drawn) <= 20


@pytest.mark.parametrize("scene", [RURAL, DENSE, *CITIES])
def test_a_large_incident_is_placed_fairly_with_every_immediate_patient_at_a_trauma_center(rings, scene):
    policy = PlanPolicy()
    sites = {r.hospital.id: PlanHospital(r, assumed_capacity(r.hospital, policy), {}) for r in rings(scene)}
    opened = rings_needed(NEEDS, list(sites.values()), policy)
    plan = make_plan(NEEDS, [site for site in sites.values() if site.ringed.ring <= opened], policy)
    loads = Counter()
    for move in plan.moves:
        loads[move.hospital] += move.count
        assert move.need.category is not Category.IMMEDIATE or is_major(sites[move.hospital].ringed.hospital)
    assert (loads.total(), plan.unplaced) == (140, {})
    assert max(loads.values()) <= 35
    assert opened <= 2
