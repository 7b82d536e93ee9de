"""The agency's lists and roads, and what follows when they change."""

import pytest

from stormdesk.app.importing.files import Radius, Source, import_list
from stormdesk.app.lifecycle import configure
from stormdesk.importers.tables.files import read_table
from stormdesk.rules.casualty.road_changes import what_changed

LIST = "ID,Name,City,Phone,Lat,Lon,Trauma\n00123,Mercy Hospital,Oakton,555-0100,41.0,-91.0,Level II\n"
FAR = "00456,Faraway Hospital,Elsewhere,555-0199,45.0,-91.0,\n"


@pytest.fixture
def take(desk, tmp_path):
    def imported(text, kind="hospitals", **options):
        (path := tmp_path / "list.csv").write_text(text)
        source = Source(kind, read_table(path), **options)
        return import_list(desk, source, source.listed())

    return imported


def test_the_agencys_corrections_survive_a_new_import(desk, take, run):
    take(LIST)
    run("set phone 555-0111 @ mercy", "set trauma 0 @ 00123", "set ring 1 @ mercy")
    assert take(LIST).unchanged == 1
    assert take(LIST.replace("41.0", "41.5")).updated == 1
    mercy = desk.op.hospitals["00123"]
    assert (mercy.phone, mercy.trauma, mercy.ring, mercy.point) == ("555-0111", 0, 1, (41.5, -91.0))


def test_the_agencys_own_sheet_lies_over_a_longer_list_whichever_comes_last(desk, take):
    long = LIST + "".join(f"{n}7777,Number {n} General,Town{n},555-9{n:03},42.{n},-92.0,\n" for n in range(20))
    take(long)
    take("Hospital,Town,ED phone\nMercy Hospital,Oakton,555-0122\n")
    take(long.replace("Level II", "Level I"))
    assert (len(desk.op.hospitals), desk.op.hospitals["00123"].phone, desk.op.hospitals["00123"].trauma) == (
        21,
        "555-0122",
        1,
    )


def test_a_list_can_be_cut_to_a_radius(desk, take):
    take(LIST + FAR, within=Radius((41.1, -91.0), 60))
    assert list(desk.op.hospitals) == ["00123"]


def test_two_contacts_with_one_name_keep_both_numbers(desk, take):
    for _ in range(2):
        summary = take("Name,Role,Phone\nCounty,Sheriff,555-0101\nCounty,EMS,555-0102\n", "contacts")
    assert sorted(contact.phone for contact in desk.op.contacts.values()) == ["555-0101", "555-0102"]
    assert "HazMat" in summary.remarks[0]


def test_fixed_rings_take_a_short_name_never_guess_between_namesakes_and_say_what_they_lack(
    desk, take, run, situation, owed, tmp_path
):
    (policy := tmp_path / "fixed.toml").write_text(
        '[rings]\nmode = "fixed"\nfixed = [["Mercy", "Nonesuch"], ["Doctors Hospital"]]'
    )
    configure(desk, policy=str(policy))
    take("Hospital,Town\nMercy Medical Center,Oakton\nDoctors Hospital,Elm\nDoctors Hospital,Ash\n")
    run("mci 9 crash")
    assert [each.hospital.name for each in situation().outlook.rings] == ["Mercy Medical Center"]
    assert (situation().outlook.unknown, owed("ring-list")) == (["Nonesuch", "Doctors Hospital"], ["MCI 1"])


def test_a_doubtful_site_is_listed_and_joins_the_rings_only_once_confirmed(desk, crash, run, situation):
    def doubtful():
        return [each.id for each in desk.board.casualties.to_confirm(situation().incident.point)]

    assert (doubtful(), situation().outlook.ringed("DH11"), situation().outlook.ringed("DH12")) == (
        ["DH11"],
        None,
        None,
    )
    run("confirm Northgate Eye")
    assert doubtful() == [] and situation().outlook.ringed("DH11")


def test_a_notified_hospital_stays_when_the_scene_moves_or_it_is_excluded(crash, run, situation):
    run("reached Stonecrop", "scene 41.33, -91.30", "exclude Stonecrop", "count 9 9 9")
    assert situation().outlook.ringed("DH06").ring == 1
    assert "hospital:DH06" in [party.key for party in situation().parties]
    assert not situation().planned("DH06")


def test_a_blocking_call_offers_to_close_its_road_and_the_drives_follow(crash, run, refused, situation):
    before = situation()
    assert "road close 1" in run("call road flooded @ Low Bridge Rd & Ferry St")
    run("road close 1")
    assert what_changed(before, situation())[0] == "Cinder Valley Hospital 8 → 13 min"
    assert "has been closed" in refused("road close Ferry St and Low Bridge Rd")
    run("road open ferry")
    assert situation().outlook.rings == before.outlook.rings


def test_a_hospital_that_is_cut_off_is_shown_so_and_gets_nobody(crash, run, situation):
    run("count 0 6 0")
    before = situation()
    run("road close 40.9985, -90.9568")
    assert situation().outlook.ringed("DH01").cut_off and not situation().planned("DH01")
    assert "CUT OFF" in what_changed(before, situation())[0]


def test_unit_suggestions_follow_the_roads(desk, region, run, call):
    run("unit E1 engine @ 41.0005, -90.9738", "unit E2 engine @ 41.0013, -91.0095", "call lock out @ 40.9968, -90.9887")
    assert desk.board.suggestions.for_call(call(1)).unit.name == "E1"
    run("road close 40.99568, -90.98129")
    suggestion = desk.board.suggestions.for_call(call(1))
    assert suggestion.unit.name == "E2" and "min by road" in suggestion.reason


def test_a_saved_place_serves_as_an_address_and_an_unknown_one_is_explained(crash, run, refused, call):
    run("place High school @ 41.0046, -90.9980", "call fire alarm @ high school")
    assert call(1).point == (41.0046, -90.998)
    assert "do not cross" in refused("scene Oak St & Hospital Dr")
    assert "cannot be found" in refused("scene the old mill")


def test_the_lists_and_roads_carry_to_the_next_operation_but_not_tonights_news(desk, crash, run, open_desk):
    run(
        "set phone 555-0999 @ DH01",
        "place Depot @ 41.0, -91.0",
        "beds 1 1 1 @ DH01",
        "road close Ferry St & Low Bridge Rd",
    )
    later = open_desk("later", earlier=desk.path)
    assert (later.op.hospitals, later.op.contacts, later.op.roads.places) == (
        desk.op.hospitals,
        desk.op.contacts,
        desk.op.roads.places,
    )
    assert later.board.router.blob == desk.board.router.blob
    assert (later.op.incidents, later.op.hospital_news, later.op.roads.closures) == ({}, {}, {})
