import pytest

from stormdesk.app.importing.files import Source, import_list
from stormdesk.importers.lists.units import read_units
from stormdesk.model.errors import Refusal
from stormdesk.model.records import UnitRecord
from tests.importers.exports import table, warns


def roster(content, **options):
    return read_units(table(content), **options)


def test_a_row_becomes_a_unit_with_all_it_says():
    (unit,) = roster("Station,Call Sign,Apparatus Type,Lat,Long,Status\n2.0,E1,Pumper,41.88,-87.62,OOS\n").records
    assert unit == UnitRecord(name="E1", type="Pumper", station="2", point=(41.88, -87.62), in_service=False, line=2)


@pytest.mark.parametrize(
    "content",
    [
        "E1\nLadder 2\n",
        "Unit\nE1\nLadder 2\n",
        "Our rigs\nE1\nLadder 2\n",
        "Elmton roster\n\nE1\nLadder 2\n",
        "Elmton roster\nName\nE1\nLadder 2\n",
        "E1, Ladder 2\n",
        "E1,engine\nLadder 2,truck\n",
        "ID,Name,Type\n1,E1,engine\n2,Ladder 2,truck\n",
        "Apparatus,Unit ID\nEngine,E1\nLadder,Ladder 2\n",
        '["E1", "Ladder 2"]',
        '{"units": [{"name": "E1", "type": "engine"}, {"name": "Ladder 2"}]}',
        '{"E1": {"type": "engine"}, "Ladder 2": {"type": "truck"}}',
    ],
)
def test_names_are_found_with_or_without_a_header(content):
    assert [unit.name for unit in roster(content).records] == ["E1", "Ladder 2"]


def test_a_first_unit_with_no_number_is_not_taken_for_a_header():
    assert [unit.name for unit in roster("Chief\nE1\nBoat\n").records] == ["Chief", "E1", "Boat"]


def test_types_are_found_with_no_header():
    assert [unit.type for unit in roster("E1,engine\nL2,truck\n").records] == ["engine", "truck"]


@pytest.mark.parametrize(
    ("header", "value", "in_service"),
    [
        ("Status", "Out of service", False),
        ("Status", "Available", True),
        ("Status", "", True),
        ("In Service", "No", False),
        ("in_service", "TRUE", True),
        ("OutOfService", "Y", False),
        ("OOS", "0", True),
    ],
)
def test_a_unit_is_in_service_unless_the_roster_says_not(header, value, in_service):
    assert roster(f"Unit,{header}\nE1,{value}\n").records[0].in_service is in_service


def test_odd_rows_are_reported():
    result = roster("Unit,Type,Status\nE1,engine,Purple\n,truck,\ne1,engine,\n")
    assert (len(result.records), [row.line for row in result.skipped]) == (1, [3])
    assert warns(result, "Purple")
    assert warns(result, "listed again")


def test_a_mapping_overrides_the_guess():
    result = roster("Unit,Known as,Type\nV-0091,E1,engine\n", mapping={"unit": "known as", "type": ""})
    assert (result.records[0].name, result.mapping) == ("E1", {"name": "Known as"})


@pytest.mark.parametrize("content", ["Name,Phone\nAna Ruiz,555-0142\n", "Thank you for all that you did last night.\n"])
def test_a_list_of_something_else_is_refused(content):
    with pytest.raises(Refusal, match="not a roster"):
        roster(content)


@pytest.fixture
def equip(desk):
    """Imports a roster, and gives what E1 then carries."""

    def imported(content):
        source = Source("units", table(content))
        import_list(desk, source, source.listed())
        return desk.op.units["e1"].equipment

    return imported


@pytest.mark.parametrize(
    ("content", "equipment"),
    [
        ("Unit,MDT,ALS,Extrication,RIT\nE1,Y,no,x,\n", ("extrication", "mdc")),
        ('Unit,Capabilities\nE1,"Laptop, Haz-Mat; Thermal Camera"\n', ("hazmat", "mdc", "thermal camera")),
        ("Unit,Type,Has MDC?,4WD\nE1,Medic,TRUE,Yes\n", ("4wd", "als", "mdc")),
        ("Unit,Type,ALS\nE1,Medic,No\n", ()),
        ("Unit,Capability,In service\nE1,Engine,Yes\n", ()),
    ],
)
def test_equipment_is_read_from_a_list_from_columns_and_from_the_type(equip, content, equipment):
    assert equip(content) == equipment


def test_a_blank_keeps_equipment_and_no_removes_it(equip, desk):
    equip("Unit,MDC,Equipment\nE1,yes,ALS RIT\n")
    before = len(desk.op.ledger.entries)
    assert equip("Unit,MDC,Equipment\nE1,,\n") == ("als", "mdc", "rit")
    assert len(desk.op.ledger.entries) == before
    assert equip("Unit,Equipment\nE1,RIT\n") == ("mdc", "rit")
    assert equip("Unit,MDC\nE1,no\n") == ("rit",)


def test_a_roster_may_give_a_usual_crew_but_a_column_of_names_is_not_one():
    reading = roster("Unit,Min Staffing\nE1,4\nE2,3-4\nT1,2.0\nM1,lots\nM2,2\n")
    assert [unit.crew for unit in reading.records] == [4, 4, 2, None, 2]
    assert warns(reading, "crew size")
    assert [unit.crew for unit in roster("Unit,Crew\nE1,Ames\nE2,Cole\n").records] == [None, None]


def test_only_the_usual_crew_carries_to_the_next_operation(desk, run, open_desk):
    content = "Unit,Crew\nE1,4\n"
    import_list(desk, Source("units", table(content)), roster(content))
    run("E1 crew 2 Ames, Cole")
    crew = open_desk("next", earlier=desk.path).op.units["e1"].crew
    assert (crew.words, crew.names) == ("crew 4 (usual)", ())


def test_a_units_coordinates_that_cannot_be_read_are_named():
    reading = roster("Unit,Lat,Lon\nE1,41.88,-87.62\nE2,#DIV/0!,-87.61\n")
    assert reading.records[1].point is None
    assert 'error under "Lat"' in reading.warnings[-1]


def test_dates_and_phones_are_not_taken_for_a_type_or_a_station():
    assert roster("Unit,Class,Base\nE1,2024-03-01,312-555-0101\nE2,2024-04-01,312-555-0102\n").mapping == {
        "name": "Unit"
    }
