import pytest

from stormdesk.app.importing.files import Source, import_list
from stormdesk.importers.lists.rates import read_rates
from stormdesk.importers.tables.files import read_table
from stormdesk.model.costs.terms import terms_of
from stormdesk.model.errors import Refusal


@pytest.fixture
def table(tmp_path):
    def written(text, name="rates"):
        (tmp_path / f"{name}.csv").write_text(text, encoding="utf-8")
        return read_table(tmp_path / f"{name}.csv")

    return written


def rates(reading):
    return [(rate.code, rate.rate, rate.per) for rate in reading.records]


@pytest.mark.parametrize(
    "text",
    [
        'Cost Code,Equipment,Unit,2027 Updated Rate\n7001,Pumper,hour,"$1,204.50"\n7002.1,Car,mile,$0.655\n',
        "Code;Description;Billed by;Rate\n7001,0;Pumper;Hr.;1.204,50\n7002,10;Car;per mile;0,655\n",
        "Our rates\n\nCode,Equipment,Hourly rate\n7001,Pumper,1204.5\n7002.1,Car,$0.655/mi\n",
        "Cost code,Equipment,Unit,Rate\n7001,Pumper,Hour,1.2045E+03\n7002.1,Car,Mile,6.55E-01\n",
    ],
)
def test_a_schedule_is_read_however_it_is_written(table, text):
    assert rates(read_rates(table(text))) == [("7001", 1204.5, "hour"), ("7002.1", 0.655, "mile")]


def test_nothing_doubtful_becomes_an_hourly_rate(table):
    lines = ["1,A,Hour,10", "2,B,Hour,call", "1,C,Hour,12", "3,D,,9", "4,E,Day,600", "5,F,Hour,-4", "6,G,Hour,7"]
    reading = read_rates(table("\n".join(["Cost code,Equipment,Unit,Rate", *lines])))
    assert rates(reading) == [("1", 10, "hour"), ("3", 9, ""), ("4", 600, "day"), ("6", 7, "hour")]
    assert [row.line for row in reading.skipped] == [3, 4, 7] and "no cost: 3" in reading.warnings[0]


def test_a_column_of_mostly_unknown_measures_is_still_heeded(table):
    reading = read_rates(table("Cost code,Unit,Rate\n1,Shift,10\n2,Shift,20\n3,Mile,1\n"))
    assert [rate.per for rate in reading.records] == ["shift", "shift", "mile"]


def test_a_file_with_no_rates_is_refused(table):
    with pytest.raises(Refusal, match="their rates"):
        read_rates(table("Cost code,Equipment\n1,Pumper\n2,Car\n"))


def test_a_new_edition_says_whose_code_now_means_something_else(desk, run, table):
    run("unit E1", "costs code E1 7001")
    for name, rows in (("old", "7001,Pumper,90\n7002,Car,9"), ("new", "7001,Boat,40\n7003,Pumper,95")):
        source = Source("rates", table(f"Cost code,Equipment,Hourly rate\n{rows}\n", name))
        summary = import_list(desk, source, source.listed())
    assert 'Check E1: its code 7001 was "Pumper", and is now "Boat".' in summary.remarks
    assert [rate.edition for rate in terms_of(desk.op).schedule.values()] == ["new", "old", "new"]


def test_femas_schedule_is_read_whole(samples):
    reading = read_rates(read_table(samples / "costs" / "equipment-rates-2025.csv"))
    assert (len(reading.records), reading.skipped, reading.warnings) == (465, [], [])
    assert sum(rate.per == "mile" for rate in reading.records) == 3
