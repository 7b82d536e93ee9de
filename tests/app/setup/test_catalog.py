import subprocess
import sys

import pytest

from stormdesk.app.setup.catalog import LISTS
from stormdesk.app.setup.transfer import carried
from stormdesk.cli.main import main


def test_the_names_of_the_lists_are_known_without_loading_any_reader():
    check = "import sys, stormdesk.app.setup.catalog; print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", check], capture_output=True, text=True, check=True).stdout.split()
    heavy = ("stormdesk.importers", "stormdesk.model", "openpyxl", "sqlalchemy", "PySide6")
    assert [name for name in loaded if name.startswith(heavy)] == []


@pytest.mark.parametrize("kind", LISTS)
def test_a_declared_list_is_on_the_command_line(kind, set_up, desk, tmp_path, capsys):
    out = str(tmp_path / "list.xlsx")
    assert main(["spreadsheet", kind, str(desk.path), "-o", out]) == 0
    assert main(["import", kind, str(desk.path), out]) == 0
    assert " 0 updated" in capsys.readouterr().out


@pytest.mark.parametrize("kind", LISTS)
def test_a_declared_list_goes_on_to_the_next_operation(kind, set_up, desk, open_desk, rows):
    assert rows(open_desk("next", earlier=desk.path), kind) == rows(desk, kind) != rows(open_desk("empty"), kind)
    assert LISTS[kind].noun in carried(desk.op, desk.journal.blob).summary


@pytest.mark.parametrize("kind", LISTS)
def test_a_declared_list_fills_the_columns_of_its_tab(kind, set_up, desk):
    sheet = LISTS[kind].sheet
    assert {len(sheet.shown(desk.board, key)) for key in sheet.keys(desk.board)} == {len(sheet.columns)}
