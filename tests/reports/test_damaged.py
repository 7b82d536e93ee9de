"""A damaged record is stated on all that is made from it."""

import csv
import json
import re
import zipfile
from functools import partial

import openpyxl
import pytest

from stormdesk.app.jobs import rereading
from stormdesk.app.reporting.exporting import write_export
from stormdesk.app.reporting.writing import write_report
from stormdesk.cli.main import main
from stormdesk.desk import Desk
from stormdesk.reports.damage import faults_of
from stormdesk.reports.kinds import REPORTS, TABLES
from tests.storage.backup.harm import overwrite, sql

OF_THE_CALL = "CAST(body AS TEXT) LIKE '%call.taken%'"
HARMS = {
    "has been altered": lambda path: overwrite(path, path.read_bytes().rindex(b"9 Zinnia St"), b"8"),
    "is missing": lambda path: sql(path, f"DELETE FROM entries WHERE {OF_THE_CALL}"),
    "Blob": lambda path: sql(path, "UPDATE blobs SET data = x'00'"),
}


@pytest.fixture
def harmed(desk, run, clock):
    run("unit E1", "call chest pain @ 9 Zinnia St", *(f"log remark {number}" for number in range(70)))
    desk.journal.put_blob(b"a logo")
    desks = []

    def harm(how="has been altered"):
        HARMS[how](desk.path)
        desks.append(Desk(desk.path, clock))
        return desks[-1]

    yield harm
    for each in desks:
        each.close()


@pytest.mark.parametrize("kind", REPORTS)
@pytest.mark.parametrize("public", [False, True])
def test_every_page_says_that_the_record_is_damaged_and_how(harmed, printed, kind, public):
    report = printed(kind, harmed(), public=public)
    assert all("DAMAGED RECORD" in page and "has been altered" in page for page in report.pages)
    assert report.stays_in_margins()


@pytest.mark.parametrize("how", HARMS)
def test_each_cause_is_stated_whatever_the_layout(harmed, printed, override, how):
    override("handover", 'title = "Ours"\norientation = "landscape"\ntext_size = 14\n[sections.posts]\non = false\n')
    pages = printed("handover", harmed(how)).pages
    assert len(pages) > 1 and all(how in page for page in pages)


@pytest.mark.parametrize("kind", ["aar", "ics214"])
def test_every_head_of_a_word_file_says_so(harmed, tmp_path, kind):
    write_report(kind, harmed(), out := tmp_path / "report.docx")
    with zipfile.ZipFile(out) as file:
        heads = [file.read(name).decode() for name in file.namelist() if re.match(r"word/header\d*\.xml", name)]
    assert heads and all("DAMAGED RECORD" in head and "has been altered" in head for head in heads)


@pytest.mark.parametrize("public", [False, True])
def test_every_table_of_an_export_says_so_even_one_left_empty(harmed, tmp_path, public):
    desk = harmed()
    for kind in TABLES:
        write_export(kind, desk, out := tmp_path / "table.csv", public=public)
        rows = list(csv.DictReader(out.read_text(encoding="utf-8-sig").splitlines()))
        assert rows and all("has been altered" in row["damage"] for row in rows)
    write_export("all", desk, out := tmp_path / "all.json", public=public)
    assert "has been altered" in json.loads(out.read_bytes())["damage"]
    write_export("all", desk, out := tmp_path / "all.xlsx", public=public)
    assert all("has been altered" in str(list(sheet.values)) for sheet in openpyxl.load_workbook(out))


def test_a_sound_record_has_no_notice(desk, run, printed):
    run("call chest pain @ 9 Zinnia St")
    assert faults_of(desk.journal) == () and "DAMAGED" not in printed("handover").text


def test_a_recovered_file_that_still_lacks_an_entry_says_so(harmed, printed, tmp_path, clock):
    main(["recover", str(harmed().path), "-o", str(recovered := tmp_path / "recovered.stormdesk")])
    with Desk(recovered, clock) as desk:
        assert not desk.op.calls and "Missing: entry" in printed("handover", desk).pages[0]


def test_words_that_damage_puts_in_an_entrys_id_are_not_printed(desk, run, clock, printed):
    run("call chest pain @ 9 Zinnia St", "log later")
    sql(desk.path, f"UPDATE entries SET writer = '9 Zinnia St' WHERE {OF_THE_CALL}")
    with Desk(desk.path, clock) as damaged:
        text = printed("worksheet", damaged, public=True).text
    assert "An entry was altered" in text and "Zinnia" not in text


@pytest.mark.parametrize("large", [0, rereading.LARGE])
def test_damage_that_only_the_window_saw_reaches_its_jobs_in_either_process(desk, tmp_path, monkeypatch, large):
    monkeypatch.setattr(rereading, "LARGE", large)
    desk.journal.faults.append("Its newest entries have gone since it was opened.")
    rereading.writing(desk, partial(write_export, "calls"))(out := tmp_path / "calls.json", lambda _: None)
    assert "newest entries have gone" in json.loads(out.read_bytes())["damage"]
