"""The registry of reports and exports."""

import subprocess
import sys

import pytest

from stormdesk.reports.kinds import REPORTS, TABLES, load_builder
from stormdesk.reports.layout import layout_name
from stormdesk.system.bundled import bundled


def test_reading_the_registry_imports_no_builder_and_no_heavy_library():
    code = "import sys, stormdesk.reports.kinds; print(*sys.modules)"
    modules = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout.split()
    assert {name for name in modules if name.startswith("stormdesk.")} == {
        "stormdesk.reports",
        "stormdesk.reports.kinds",
    }
    assert not {"reportlab", "sqlalchemy", "PySide6"} & set(modules)


def test_each_form_has_a_layout_and_each_layout_has_a_form():
    declared = set(REPORTS)
    declared |= {layout_name(kind, blank=True) for kind, report in REPORTS.items() if report.has_blank}
    assert declared == {path.stem for path in bundled("forms").glob("*.toml")}


@pytest.mark.parametrize("kind", REPORTS)
def test_each_report_names_real_builders(kind):
    for form in filter(None, (REPORTS[kind].filled, REPORTS[kind].blank)):
        assert callable(load_builder(form.builder))


@pytest.mark.parametrize("kind", TABLES)
def test_each_table_names_a_real_builder(kind):
    assert callable(load_builder(TABLES[kind].builder))
