import msgspec
import pytest
from hypothesis import given
from hypothesis import strategies as st

from stormdesk.model.policy.plan import RingPolicy
from stormdesk.model.region.hospital import Hospital, Standing
from stormdesk.rules.casualty.rings import candidates, draw_rings, is_major, unknown_names
from stormdesk.rules.travel.drive import Drive

DEFAULT = RingPolicy()
SCENE = (40.0, -90.0)


def region(minutes, **special):
    """Hospitals h0, h1… at these minutes. `special` gives some of them more fields."""
    hospitals = [Hospital(id=f"h{n}", name=f"Site {n}", **special.get(f"h{n}", {})) for n in range(len(minutes))]
    return hospitals, {f"h{n}": Drive(m, "road") for n, m in enumerate(minutes)}


def rings_of(*arguments, **options):
    return {ringed.hospital.id: ringed.ring for ringed in draw_rings(*arguments, **options)}


def test_a_crowded_first_ring_makes_room_for_the_nearest_trauma_center():
    rings = rings_of(*region(range(1, 41), h30={"trauma": 2}), DEFAULT)
    assert [key for key, ring in rings.items() if ring == 1] == [*(f"h{n}" for n in range(7)), "h30"]


def test_a_remote_scene_still_has_a_first_ring():
    assert rings_of(*region([200, 210, 400]), DEFAULT) == {"h0": 1, "h1": 1, "h2": 2}


def test_a_childrens_hospital_does_not_stand_in_for_an_adult_one():
    hospitals, drives = region([2, 50, 60, 70], h0={"children_only": True, "trauma": 1}, h3={"trauma": 1})
    assert rings_of(hospitals, drives, DEFAULT) == {"h0": 1, "h1": 1, "h3": 1, "h2": 2}


def test_the_nearest_childrens_and_burn_centers_are_in_the_first_two_rings():
    rings = rings_of(*region(range(1, 61), h50={"child_trauma": 1}, h55={"burns": True}), DEFAULT)
    assert (rings["h50"], rings["h55"], rings["h40"]) == (2, 2, 4)


@given(st.lists(st.tuples(st.floats(0, 300), st.sampled_from([None, None, 1, 2, 3])), min_size=1, max_size=70))
def test_the_default_rings_keep_their_promises(sites):
    hospitals, drives = region([m for m, _ in sites], **{f"h{n}": {"trauma": t} for n, (_, t) in enumerate(sites)})
    drawn = draw_rings(hospitals, drives, DEFAULT)
    majors = sorted((r for r in drawn if is_major(r.hospital)), key=lambda r: (r.minutes, r.hospital.id))
    assert 1 <= sum(r.ring == 1 for r in drawn) <= 8
    assert sum(r.ring <= 2 for r in drawn) == min(len(sites), 20)
    assert [(r.ring, r.minutes) for r in majors[:1]] == sorted((1, m) for m, t in sites if t in (1, 2))[:1]
    assert all(r.ring <= 2 for r in majors[:6] if r.minutes <= 90)
    assert sum(r.minutes <= 180 for r in drawn) == sum(m <= 180 for m, _ in sites)
    assert [(r.ring, r.minutes) for r in drawn] == sorted((r.ring, r.minutes) for r in drawn)
    assert {r.ring for r in drawn} == set(range(1, drawn[-1].ring + 1))


def test_doubtful_and_excluded_sites_are_kept_out():
    hospitals, drives = region([1, 2, 3], h0={"standing": Standing.DOUBTFUL}, h1={"standing": Standing.EXCLUDED})
    assert rings_of(hospitals, drives, DEFAULT) == {"h2": 1}


def test_an_empty_band_leaves_no_gap():
    assert rings_of(*region([20, 30, 70, 500]), RingPolicy(mode="bands")) == {"h0": 1, "h1": 1, "h2": 2}


def test_notifying_one_hospital_does_not_split_its_band():
    assert rings_of(*region([20, 30]), RingPolicy(mode="bands"), {"h0": 1}) == {"h0": 1, "h1": 1}


def test_bands_out_of_order_are_refused():
    with pytest.raises(msgspec.ValidationError, match="longer than the one before"):
        msgspec.convert({"bands": [30, 15]}, RingPolicy)


def test_fixed_lists_need_no_coordinates_and_no_scene():
    hospitals = [Hospital(id=str(n), name="Mercy", town=town) for n, town in enumerate(["Ash", "Elm", "Oak"])]
    policy = RingPolicy(mode="fixed", fixed=(("MERCY, elm",), ("2", "Nowhere")))
    drawn = draw_rings(candidates(hospitals, None, policy), {}, policy)
    assert [(r.hospital.town, r.ring, r.minutes, r.by) for r in drawn] == [
        ("Elm", 1, None, "fixed"),
        ("Oak", 2, None, "fixed"),
    ]
    assert unknown_names(hospitals, policy) == ["Nowhere"]


def test_a_shared_name_in_a_fixed_list_means_the_nearest():
    hospitals = [Hospital(id=key, name="Mercy") for key in "ab"]
    drives = {"a": Drive(90, "road"), "b": Drive(9, "road")}
    assert rings_of(hospitals, drives, RingPolicy(mode="fixed", fixed=(("Mercy",),))) == {"b": 1}


def test_an_agencys_own_rings_come_first_and_the_rest_follow():
    hospitals, drives = region([1, 50, 60], h1={"ring": 5}, h2={"ring": 1})
    assert rings_of(hospitals, drives, DEFAULT) == {"h2": 1, "h1": 2, "h0": 3}


@pytest.mark.parametrize("mode", ["adaptive", "bands", "fixed"])
def test_a_notified_hospital_never_drops_off_or_moves_out(mode):
    hospitals, drives = region([*range(1, 31), 900, None], h29={"standing": Standing.EXCLUDED})
    del drives["h28"]
    kept = {"h28": 2, "h29": 1, "h30": 1, "h31": 2}
    rings = rings_of(hospitals, drives, RingPolicy(mode=mode), kept)
    assert all(rings[key] <= ring for key, ring in kept.items())


def test_a_cut_off_center_stays_in_its_ring_and_another_joins_it():
    hospitals, usual = region(range(1, 41), h1={"trauma": 1}, h30={"trauma": 2})
    drawn = draw_rings(hospitals, usual | {"h1": Drive(None, "road")}, DEFAULT, usual=usual)
    assert [(r.hospital.id, r.cut_off) for r in drawn if r.ring == 1][-2:] == [("h30", False), ("h1", True)]


def test_hospitals_are_listed_when_every_one_is_cut_off():
    assert [(r.ring, r.cut_off) for r in draw_rings(*region([None, None]), DEFAULT)] == [(1, True)] * 2


def test_candidates_are_few_but_reach_past_a_crowd_to_the_centers():
    crowd = [Hospital(id=str(n), point=(40 + n / 5000, -90)) for n in range(1000)]
    special = [
        Hospital(id="trauma", point=(41, -90), trauma=1),
        Hospital(id="burn", point=(41, -90), burns=True),
        Hospital(id="listed", ring=1),
    ]
    chosen = {hospital.id for hospital in candidates([*crowd, *special, Hospital(id="nowhere")], SCENE, DEFAULT)}
    assert len(chosen) <= 150
    assert chosen >= {"0", "trauma", "burn", "listed"}
    assert "nowhere" not in chosen
