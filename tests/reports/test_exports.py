import csv
import json

import openpyxl
import pytest

from stormdesk.app.importing.files import Source, import_calls
from stormdesk.app.reporting.exporting import write_export
from stormdesk.cli.main import main
from stormdesk.importers.tables.files import read_table
from stormdesk.model.calls.facts import Corrected, Noted
from stormdesk.model.errors import Refusal, Stopped
from stormdesk.reports.exports.calls import neris_types
from stormdesk.storage.journal.digest import confirm

ENDINGS = ["csv", "xlsx", "json"]
FORMULAS = ["=1+1", "+1 312", "-2", "@SUM(A1)", "  =1", "\t=1", "\r=1", "'=1", '="007"', "#REF!", "_x000D_ a_x0041_"]


@pytest.fixture
def exported(desk, tmp_path):
    def write(name, desk=desk, **options):
        write_export(name.partition(".")[0], desk, tmp_path / name, **options)
        return tmp_path / name

    return write


def take(desk, path):
    source = Source("calls", read_table(path))
    return import_calls(desk, source, source.calls(desk.op.setup, desk.clock()))


def whole(desk):
    return {
        call.number: (
            *(call.cad_id, call.received, call.nature, call.address, call.point, call.priority, call.reason),
            *(call.caller, call.phone, call.status, call.hold, call.closed_at, call.since, call.outcome, call.covered),
            [(note.at, note.text) for note in call.notes],
            sorted((a.unit, str((a.dispatched, a.enroute, a.onscene, a.cleared)), a.stage) for a in call.assignments),
        )
        for call in desk.op.calls.values()
    }


def assert_comes_back(desk, path, fresh):
    summary = take(fresh, path)
    assert whole(fresh) == whole(desk) and not summary.skipped and not summary.warnings
    for each in (desk, fresh):
        before = len(each.op.ledger.entries)
        assert take(each, path).unchanged == len(desk.op.calls) and len(each.op.ledger.entries) == before


@pytest.fixture
def awkward(desk, run):
    for number, text in enumerate(FORMULAS, 1):
        run(f"call wires down @ {number} Oak St")
        call = desk.op.numbered(str(number))[0].id
        facts = Corrected(call, "caller", text), Noted(call, "a", text), Noted(call, "b", text)
        desk.write(lambda ctx, facts=facts: ctx.outcome("", *facts))
    long = (
        Noted(call, "c", "é\x00\x1b😀\xa0 two\r\nlines " + "word = " * 12_000),
        Corrected(call, "nature", "a\x07 " * 20_000 + "z"),
    )
    desk.write(lambda ctx: ctx.outcome("", *long))


@pytest.mark.parametrize("name", ["calls.csv", "calls.xlsx", "calls.json", "all.xlsx", "all.json"])
def test_the_drills_calls_come_back_whole_and_never_double(drill, exported, open_desk, name):
    assert_comes_back(drill, exported(name, drill), open_desk("fresh", zone="Europe/Oslo"))


@pytest.mark.parametrize("ending", ENDINGS)
def test_awkward_text_comes_back_as_it_was(desk, awkward, exported, open_desk, ending):
    path = exported(f"calls.{ending}")
    if ending == "xlsx":  # a reader trims the ends of a cell
        for number in ("5", "6"):
            desk.op.numbered(number)[0].caller = "=1"
    assert_comes_back(desk, path, open_desk("fresh"))


def test_an_imported_storm_comes_back_whole(desk, samples, exported, open_desk):
    take(desk, samples / "calls" / "san-francisco-units.csv")
    assert_comes_back(desk, exported("calls.csv"), open_desk("fresh"))


def test_queues_gaps_and_diversions_come_back(desk, run, exported, open_desk):
    run("unit E1 engine", *(f"call wires down @ {n} Oak St" for n in range(6)), "assign E1 1", "divert E1 2")
    run("E1 onscene", "E1 clear", "reopen 2", "assign E1 2", "assign E1 3", "covered 4", "call x @ y", "undo")
    run("call lock out @ 9 Elm St", "correct 8 cad 007", "correct 8 phone +1 312 555 0100")
    assert_comes_back(desk, exported("calls.xlsx"), open_desk("fresh"))


def test_a_later_export_adds_what_is_new(desk, run, clock, exported, open_desk):
    run("unit E1 engine", "call wires down @ 1 Oak St", "assign E1 1")
    take(fresh := open_desk("fresh"), exported("calls.csv"))
    clock.advance(minutes=5)
    run("E1 onscene", "note 1 taped off", "close 1")
    assert take(fresh, exported("calls.csv")).updated == 1 and whole(fresh) == whole(desk)


def test_a_number_in_use_is_not_given_twice(desk, run, clock, exported, open_desk):
    run("call wires down @ 1 Oak St", "call tree down @ 2 Oak St")
    (other := open_desk("other")).do("call lock out @ 5 Elm St")
    take(other, exported("calls.json"))
    assert {c.number: c.nature for c in other.op.calls.values()} == {
        "1": "lock out",
        "2": "tree down",
        "3": "wires down",
    }


def test_a_public_export_doubles_nothing_either(drill, exported):
    assert take(drill, exported("calls.csv", drill, public=True)).unchanged == len(drill.op.calls)


@pytest.mark.parametrize("ending", ENDINGS)
def test_an_empty_operation_exports_and_imports(desk, exported, ending):
    assert take(desk, exported(f"calls.{ending}")).rows == 0


def test_a_damaged_row_is_named_and_the_rest_are_taken(run, exported, open_desk):
    run("call wires down @ 1 Oak St", "call lock out @ 2 Oak St")
    path = exported("calls.csv")
    path.write_bytes(path.read_bytes().replace(b",stacked,", b",urgent,", 1))
    summary = take(open_desk("fresh"), path)
    assert summary.added == 1 and 'status is "urgent"' in summary.skipped[0].cause


def test_no_cell_is_a_formula_or_too_long(awkward, exported):
    cells = [cell for sheet in openpyxl.load_workbook(exported("all.xlsx")) for row in sheet for cell in row]
    assert all(cell.data_type not in "fe" and len(str(cell.value)) <= 32_767 for cell in cells)
    assert "=1+1" in [cell.value for cell in cells]
    with exported("calls.csv").open(encoding="utf-8-sig", newline="") as file:
        assert not [cell for row in csv.reader(file) for cell in row if cell.lstrip("␍ \t").startswith(tuple("=+-@"))]


def test_hours_count_overlaps_once_and_claim_nothing_unknown(desk, run, clock, exported):
    run("unit E1 engine", "unit E2 engine", "call wires down @ 1 Oak St", "assign E1 1", "assign E2 1", "E1 onscene")
    clock.advance(minutes=90)
    run("E1 clear")
    whole = json.loads(exported("all.json").read_bytes())
    assert [(each["hours"], each["still_out"]) for each in whole["hours"]] == [(1.5, 0), (None, 1)]
    assert whole["calls"][0]["type_incident"].endswith("ELEC_POWER_LINE_DOWN_ARCHING_MALFUNC")
    assert whole["time_zone"] == "America/Chicago" and confirm(desk.journal, whole["journal_digest"])


def test_every_incident_type_is_one_of_neris(samples):
    with (samples / "neris" / "type_incident.csv").open(encoding="utf-8-sig") as file:
        levels = [[row[f"value_{n}"] for n in (1, 2, 3)] for row in csv.DictReader(file)]
    assert set(neris_types(in_a_storm=True).values()) <= {"||".join(each[:n]) for each in levels for n in (1, 2, 3)}
    assert "tree-down" not in neris_types()


def test_storm_damage_and_water_have_neris_types_and_a_tree_only_in_a_storm(run, clock, exported):
    run("call tree on house @ 1 Oak St", "call water in basement @ 2 Oak St", "call tree down @ 3 Oak St")
    clock.advance(minutes=1)
    run("storm on", "call tree down @ 4 Elm St")
    types = [call["type_incident"] for call in json.loads(exported("calls.json").read_bytes())["calls"]]
    leaves = [code.rpartition("||")[2] for code in types]
    assert leaves == ["WEATHER_RESPONSE", "CITIZEN_ASSIST_SERVICE_CALL", "", "WEATHER_RESPONSE"]


def test_each_span_is_given_in_seconds_and_as_an_iso_duration(run, clock, exported):
    run("unit E1 engine", "unit E2 engine", "call wires down @ 1 Oak St", "assign E1 1", "assign E2 1")
    clock.advance(seconds=65)
    run("E1 enroute")
    clock.advance(hours=25, seconds=5)
    run("E1 onscene")
    whole = json.loads(exported("all.json").read_bytes())
    spans = ("time_turnout", "time_turnout_iso", "time_travel", "time_travel_iso")
    assert [[run[span] for span in spans] for run in whole["assignments"]] == [
        [65, "PT1M5S", 90_005, "PT25H5S"],
        [None] * 4,
    ]
    assert whole["calls"][0]["dispatch_time_alarm_processing_iso"] == "PT0S"


@pytest.mark.parametrize(("name", "why"), [("all.csv", "one table"), ("calls.pdf", "must end in"), ("x.csv", "not an")])
def test_a_wrong_name_is_refused_and_writes_nothing(exported, tmp_path, name, why):
    with pytest.raises(Refusal, match=why):
        exported(name)
    assert not (tmp_path / name).exists()


def test_stopping_leaves_the_earlier_file(exported, tmp_path):
    def stop(fraction):
        if fraction == 1:
            raise Stopped("Stopped.")

    (tmp_path / "log.csv").write_text("earlier")
    with pytest.raises(Stopped):
        exported("log.csv", progress=stop)
    assert (tmp_path / "log.csv").read_text() == "earlier"


@pytest.mark.parametrize("word", ["export", "report"])
def test_the_program_exports_under_either_word(desk, tmp_path, capsys, word):
    assert main([word, "hours", str(desk.path), "-o", str(tmp_path / "h.xlsx"), "--public"]) == 0
    assert "Public version · Time zone America/Chicago" in capsys.readouterr().out


def test_a_call_whose_notes_or_priority_were_typed_over_still_comes_back(run, exported, open_desk):
    run("call wires down @ 1 Oak St")
    path = exported("calls.csv")
    [row] = csv.DictReader(path.read_text("utf-8-sig").splitlines())
    with path.open("w", newline="") as out:
        csv.writer(out).writerows([row, (row | {"priority": "urgent!", "dispatch_comment": "rang back"}).values()])
    summary = take(fresh := open_desk("fresh"), path)
    [call] = fresh.op.calls.values()
    assert (call.priority, call.notes[0].text) == ("untriaged", "rang back") and "urgent!" in summary.warnings[0]
