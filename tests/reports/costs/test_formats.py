"""The cost summary says the same in every format."""

import csv
import json
import shutil
import subprocess
import zipfile

import openpyxl
import pytest

from stormdesk.app.reporting.exporting import write_export
from stormdesk.app.reporting.writing import write_report
from stormdesk.cli.main import main

FORMULA = '=HYPERLINK("x")'


@pytest.fixture
def workbook(desk, tmp_path):
    def written(**options):
        write_export("costs", desk, tmp_path / "costs.xlsx", **options)
        return tmp_path / "costs.xlsx"

    return written


def recalculated(books, folder):
    """Saving with openpyxl drops the stored results, so LibreOffice must work out every formula."""
    if not shutil.which("soffice"):
        pytest.skip("LibreOffice is not installed")
    paths = [folder / f"book-{number}.xlsx" for number in range(len(books))]
    for book, path in zip(books, paths, strict=True):
        book.save(path)
    profile = f"-env:UserInstallation={(folder / 'profile').as_uri()}"
    command = ["soffice", profile, "--headless", "--convert-to", "xlsx", "--outdir", folder / "out", *paths]
    subprocess.run(command, check=True, capture_output=True, timeout=240)
    done = [folder / "out" / path.name for path in paths]
    if not done[0].exists():
        pytest.skip("LibreOffice is installed without Calc")
    return [openpyxl.load_workbook(path, data_only=True) for path in done]


def values(book):
    cells = ((sheet.title, cell) for sheet in book for row in sheet for cell in row)
    return {(title, cell.coordinate): cell.value for title, cell in cells if cell.value not in (None, "")}


def total(book):
    return next((row[2], row[3] or "") for row in book["Summary"].values if row[0] == "Total")


def fill(sheet, name, heading, value):
    column = next(cell.column for cell in sheet[3] if cell.value == heading)
    sheet.cell(next(cell.row for cell in sheet["A"] if cell.value == name), column, value)


def test_the_workbook_recalculates_to_the_same_figures_and_follows_what_is_filled_in(
    long_night, play, workbook, tmp_path
):
    whole = openpyxl.load_workbook(workbook())
    play("unit C1", "unit E9", "costs code C1 8070", "C1 crew 1", "call tree down @ 5 Ash Way", "assign C1 3")
    play("assign E9 3", 60, "C1 clear", "costs pay none overtime none", f"costs heading site {FORMULA}")
    stored = openpyxl.load_workbook(workbook(), data_only=True)
    lacking, filled = openpyxl.load_workbook(workbook()), openpyxl.load_workbook(workbook())
    fill(filled["Equipment"], "C1", "Miles", 10)
    fill(filled["Equipment"], "E9", "Hours to add", 2)
    fill(filled["Equipment"], "E9", "Rate", 50)
    fill(filled["Labor"], "E9 crew", "Hours to add", 8)
    for row in filled["Labor"].iter_rows(min_row=4, max_row=10):
        for cell in row:
            if filled["Labor"].cell(3, cell.column).value in ("Regular rate", "Overtime rate"):
                cell.value = 8
    whole, lacking, filled = recalculated([whole, lacking, filled], tmp_path)
    assert total(whole) == (2022.25, "")
    assert values(lacking) == values(stored) and total(lacking) == (953.5, "Incomplete")
    assert FORMULA in values(lacking).values()
    assert total(filled) == (953.5 + 7 + 100 + (21.5 + 1 + 8) * 10, "")


def test_the_paper_has_the_same_figures_and_is_no_claim(long_night, printed, play):
    play("costs heading disaster DR-4999")
    pdf = printed("costs")
    assert pdf.has_in_order("DR-4999", "31 Oct 2026 to 1 Nov 2026", "$953.50", "$281.25", "$787.50", "$2,022.25")
    assert pdf.has_in_order("E1 Type 1 engine 8680 1.50 4.00 5.50 $162.45 $893.48", "State rates 2026", "Certified by")
    assert "claim" not in pdf.text.casefold() and "incomplete" not in pdf.text.casefold()


def test_no_layout_can_hide_that_the_totals_are_incomplete(play, printed, override):
    play("unit E1", "call tree down @ 1 Oak St", "assign E1 1")
    assert printed("costs").has_in_order("The totals are incomplete", "To fill in", "It has not cleared.")
    override("costs", "sections = { status.on = false, gaps.on = false, totals.order = ['what', 'cost'] }")
    assert all("totals are incomplete" in page for page in printed("costs").pages)


def test_more_than_a_week_still_fits_the_page(play, printed):
    play("unit E1", "call flooding @ 1 Oak St", "assign E1 1", 10 * 24 * 60, "E1 clear")
    assert printed("costs").has_in_order("1 Jun: 10.00; 2 Jun: 24.00", "240.00") and printed("costs").stays_in_margins()


def test_typed_text_stays_text(long_night, play, desk, workbook, tmp_path):
    play(f"costs heading work {FORMULA}", f"costs edition {FORMULA}", f"costs pay 30 ; {FORMULA}", "costs code M1 =1+1")
    cells = [cell for sheet in openpyxl.load_workbook(workbook()) for row in sheet for cell in row]
    typed = [cell for cell in cells if cell.value in (FORMULA, "=1+1")]
    assert len(typed) == 8 and {cell.data_type for cell in typed} == {"s"}
    write_export("costs", desk, tmp_path / "costs.csv")
    rows = list(csv.DictReader((tmp_path / "costs.csv").read_text(encoding="utf-8-sig").splitlines()))
    assert not [cell for row in rows for cell in row.values() if cell.startswith("=")]
    assert sum(float(row["cost"]) for row in rows) == pytest.approx(2022.25)


def test_a_public_version_has_the_hours_and_no_names_or_pay(long_night, play, desk, printed, costs, workbook, tmp_path):
    play("costs pay 61.17 for Ames ; Captain", "costs heading work Cleared the Quimby house")
    write_report("costs", desk, tmp_path / "costs.docx", public=True)
    texts = [printed("costs", public=True).text, json.dumps(costs(public=True))]
    for path in (tmp_path / "costs.docx", workbook(public=True)):
        with zipfile.ZipFile(path) as file:
            texts += [file.read(name).decode() for name in file.namelist() if name.endswith(".xml")]
    assert not [word for word in ("Ames", "Captain", "61.17", "Quimby") for text in texts if word in text]
    assert "has hours alone" in texts[0] and "How it was counted" in texts[0]
    summary = costs(public=True)
    assert (summary["totals"]["labor"]["hours"], summary["cost"], summary["incomplete"]) == (21.5, None, False)


def test_the_command_line_writes_each_format_and_all_is_unchanged(long_night, desk, tmp_path):
    for word, name in (("report", "a.pdf"), ("report", "a.xlsx"), ("export", "a.csv"), ("export", "a.json")):
        assert main([word, "costs", str(desk.path), "-o", str(tmp_path / name)]) == 0
    assert main(["export", "all", str(desk.path), "-o", str(tmp_path / "all.json")]) == 0
    assert json.loads((tmp_path / "all.json").read_bytes()).keys().isdisjoint({"costs", "equipment", "labor"})


def test_work_with_no_rate_is_not_shown_as_costing_nothing(play, workbook):
    play("unit E9", "call tree down @ 5 Ash Way", "assign E9 1", 60, "E9 clear")
    assert total(openpyxl.load_workbook(workbook(), data_only=True)) == ("–", "Incomplete")
