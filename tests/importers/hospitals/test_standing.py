import csv
import shutil

import pytest
import shapefile
from pyproj import CRS

from stormdesk.app.importing.files import Source, import_list
from stormdesk.app.setup.catalog import LISTS
from stormdesk.cli.main import main
from stormdesk.importers.gis.lists import read_list_file
from stormdesk.importers.tables.files import read_table
from stormdesk.model.region.hospital import Standing

LAYER = (
    "OBJECTID,Name,Town,Lat,Lon",
    "1,Ash Hospital,Ash,41.05,-91.0",
    "2,Lakeview,Elm,41.02,-91.0",
    "3,Hillside Medical Center,Oak,41.03,-91.0",
    "4,Yew Clinic,Yew,41.01,-91.0",
)


@pytest.fixture
def take(desk, table):
    def imported(*lines, path=None):
        source = Source("hospitals", read_table(path) if path else table(*lines))
        return import_list(desk, source, source.listed())

    return imported


@pytest.fixture
def receiving(desk):
    return lambda: sorted(hospital.name for hospital in desk.op.hospitals.values() if hospital.receives)


@pytest.fixture
def owed(desk, clock):
    return lambda rule: [line.text for line in desk.board.due.lines(clock()) if line.first.rule == rule]


@pytest.mark.parametrize("emergency", ["", "Yes"])
@pytest.mark.parametrize(
    "site",
    [
        *("Ash Family Clinic,", "Ash High School Health Room,", "Ash Shelter,", "Ash Nursing Home,", "Ash Dialysis,"),
        *("Ash Urgent Care,", "Ash Psychiatric Hospital,", "Ash Rehabilitation Hospital,", "Ash Animal Hospital,"),
        *("Ash Hospital (closed),", "Ash Hospital Outpatient Clinic,Hospital", "Ash Medical Center,Health Center"),
        *("Ash Hospital,Hospital Extension Clinic", "Ash Hospital,veterinary", "Ash,Urgent Care", "Ash,SNF"),
    ],
)
def test_another_kind_of_place_never_receives_by_default(read, site, emergency):
    first, _ = read("FID,Name,Type,Emergency", f"1,{site},{emergency}", "2,Elm,Hospital,No").records
    assert not first.receives and first.why and not first.is_unproven


@pytest.mark.parametrize(
    "site",
    [
        *("Ash Hospital,,,", "Ash Clinic Hospital,,,", "Ash Hospital and Clinics,,,", "Lakeview,Short term,,"),
        *("Ash Clinic,General acute care,,", "Lakeview,,IV,", "Lakeview,,,Yes", "Lakeview,general;psychiatry,,"),
    ],
)
def test_a_type_a_level_an_emergency_department_or_a_hospitals_name_is_evidence(read, site):
    first, _ = read("FID,Name,Type,Trauma,Emergency", f"1,{site}", "2,Elm Clinic,Clinic,,").records
    assert first.receives


@pytest.mark.parametrize("kind", ["Non-acute hospital", "Library"])
def test_a_hospitals_name_does_not_outweigh_another_type(read, kind):
    first, _ = read("FID,Name,Type", f"1,Ash Hospital,{kind}", "2,Elm,Hospital").records
    assert first.standing is Standing.DOUBTFUL


def test_a_medical_center_is_a_hospital_only_among_hospitals(read):
    lines = "FID,Name", "1,Ash Medical Center", "2,Elm Hospital"
    assert read(*lines).records[0].receives
    assert read(*lines, "3,Oak Clinic").records[0].is_unproven


@pytest.mark.parametrize("header", ["Hospital,Phone", "Name,Phone", "Name,ED Phone"])
def test_an_agencys_own_list_needs_no_more_than_short_names(read, header):
    assert all(h.receives for h in read(header, "Mercy,555-0101", "St Anne,555-0102", "Northside,555-0103").records)


def test_a_short_list_with_no_sign_of_hospitals_waits(read):
    assert all(h.is_unproven for h in read("Name,Phone", "Station 1,555-0101", "Town Hall,555-0102").records)


def test_none_under_emergency_means_no_and_a_status_of_no_capacity_is_not_closed(read):
    lines = "Name,ER Level,Status", "Ash Hospital,None,Open", "Elm Hospital,Emergency - Basic,No capacity"
    assert [hospital.receives for hospital in read(*lines).records] == [False, True]


def test_a_site_with_a_row_for_each_license_is_a_hospital(read):
    [site] = read("Name,Type", "Lakeview,Clinic", "Lakeview,Acute care hospital").records
    assert site.receives


def test_sites_of_unknown_type_wait_and_are_confirmed_together_but_a_clinic_is_not(take, run, refused, receiving):
    assert any("2 sites with nothing to show" in remark for remark in take(*LAYER).remarks)
    assert receiving() == ["Ash Hospital"]
    run("confirm all")
    assert receiving() == ["Ash Hospital", "Hillside Medical Center", "Lakeview"]
    assert "confirm NAME" in refused("confirm all")
    run("undo")
    assert receiving() == ["Ash Hospital"]


@pytest.mark.parametrize("typed_first", [True, False])
def test_a_list_that_knows_the_type_settles_one_that_does_not(take, receiving, typed_first):
    lists = [LAYER, ("Name,Town,Type", "Lakeview,Elm,Acute care")]
    for lines in reversed(lists) if typed_first else lists:
        take(*lines)
    assert receiving() == ["Ash Hospital", "Lakeview"]


def test_correcting_a_phone_does_not_confirm_a_site(take, run, receiving):
    take(*LAYER)
    run("set phone 555-0101 @ Lakeview")
    assert receiving() == ["Ash Hospital"]


def test_a_sheet_saved_from_setup_keeps_who_receives_and_who_waits(desk, take, run, read, tmp_path):
    take(*LAYER)
    run("confirm Yew Clinic")
    sheet = LISTS["hospitals"].sheet
    fields = sheet.spreadsheet_fields()
    with (tmp_path / "saved.csv").open("w", newline="", encoding="utf-8") as file:
        rows = [[sheet.values(desk.board, key)[field.key] for field in fields] for key in desk.op.hospitals]
        csv.writer(file).writerows([[field.heading for field in fields], *rows])
    again = read(*(tmp_path / "saved.csv").read_text(encoding="utf-8").splitlines()).records
    assert [hospital.standing for hospital in again] == [hospital.standing for hospital in desk.op.hospitals.values()]


def test_an_incident_asks_about_waiting_sites_until_each_is_settled(take, run, owed):
    take(*LAYER)
    run("mci 20 bus crash @ 41.0, -91.0")
    assert "has 1 hospital. Is there an emergency department at Lakeview" in owed("confirm-hospitals")[0]
    run("confirm Lakeview")
    assert "at Hillside" in owed("confirm-hospitals")[0]
    run("confirm all")
    assert owed("confirm-hospitals") == []


def test_with_no_confirmed_hospital_the_duty_names_the_sites_and_not_the_coordinates(take, run, owed):
    take(LAYER[0], *LAYER[2:])
    run("mci 20 bus crash @ 41.0, -91.0")
    assert len(owed("confirm-hospitals")) == 1 and owed("no-rings") == []


def test_no_patient_is_planned_for_the_clinics_that_once_took_most(samples, desk, take, run, receiving, owed):
    take(path=samples / "faults" / "02-clinics.csv")
    run("mci 18 bus crash @ 41.0, -88.0", "count 4 6 8")
    [situation] = desk.board.casualties.situations.values()
    assert {desk.op.hospitals[move.hospital].name for move in situation.plan.moves} == set(receiving())
    assert len(receiving()) == 1
    assert len(desk.board.casualties.to_confirm(situation.incident.point)) == 4 and owed("confirm-hospitals")


def test_a_yes_or_no_under_acute_care_is_a_type(read):
    records = read("FID,Name,ACUTE_CARE", "1,Lakeview,Y", "2,Elm Hospital,N", "3,Oak Cancer Hospital,Y").records
    assert [hospital.receives for hospital in records] == [True, False, False]


def test_a_person_may_leave_the_waiting_sites_out(take, run, owed, receiving):
    take(*LAYER)
    run("mci 20 bus crash @ 41.0, -91.0", "done confirm-hospitals")
    assert owed("confirm-hospitals") == [] and receiving() == ["Ash Hospital"]


def test_among_hospitals_of_every_kind_the_bare_word_is_not_enough(read):
    names = ["Ash Hospital", "Elm General Hospital", "Oak Eye Hospital", "Yew Rehab", "Fir Psychiatric", "Bay Hospice"]
    lines = [f"{number},{name},Hospital" for number, name in enumerate(names)]
    ash, elm, *_ = read("FID,Name,Type", *lines).records
    assert ash.is_unproven and elm.is_presumed


def test_a_hospital_that_is_used_on_its_name_alone_is_named_wherever_it_is_used(desk, take, run, owed, capsys):
    assert "Ash Hospital" in take(*LAYER[:2]).warnings[-1]
    main(["plan", str(desk.path), "--scene", "41.0,-91.0", "--minor", "2"])
    assert "name alone" in capsys.readouterr().err
    run("mci 20 bus crash @ 41.0, -91.0", "count 1 2 3")
    assert "at Ash Hospital" in owed("confirm-hospitals")[0]
    run("confirm Ash Hospital")
    assert owed("confirm-hospitals") == [] and desk.board.casualties.presumed(None) == []


@pytest.mark.parametrize("typed_first", [True, False])
def test_a_list_that_knows_the_type_bears_out_a_name(desk, take, typed_first):
    lists = [LAYER, ("Name,Town,Type", "Ash Hospital,Ash,Acute care")]
    for lines in reversed(lists) if typed_first else lists:
        take(*lines)
    assert desk.board.casualties.presumed(None) == []


IN_STATE_PLANE = (2104512.5, 738220.5)  # EPSG:2264
IN_DEGREES = pytest.approx((35.778, -78.648), abs=0.01)


def test_a_list_in_state_plane_is_placed_once_its_system_is_named(table):
    listed = table("Name,X,Y", "Ash Hospital,{},{}".format(*IN_STATE_PLANE))
    assert "--crs" in Source("hospitals", listed).listed().warnings[0]
    assert Source("hospitals", listed, crs="2264").listed().records[0].point == IN_DEGREES


def test_a_list_may_be_a_shapefile_zipped_or_not(tmp_path):
    folder = tmp_path / "layer"
    with shapefile.Writer(folder / "sites") as writer:
        writer.field("NAME", "C")
        writer.point(*IN_STATE_PLANE)
        writer.record("Ash Hospital")
    (folder / "sites.prj").write_text(CRS(2264).to_wkt("WKT1_ESRI"), encoding="utf-8")
    shutil.make_archive(tmp_path / "sites", "zip", folder)
    for path in (folder / "sites.shp", tmp_path / "sites.zip"):
        [site] = Source("hospitals", read_list_file(path)).listed().records
        assert (site.name, site.point) == ("Ash Hospital", IN_DEGREES)
