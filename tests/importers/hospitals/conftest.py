import pytest

from stormdesk.importers.hospitals.table import read_hospitals
from stormdesk.importers.tables.files import read_table


@pytest.fixture
def table(tmp_path):
    def written(*lines):
        (tmp_path / "list.csv").write_text("\n".join(lines), encoding="utf-8")
        return read_table(tmp_path / "list.csv")

    return written


@pytest.fixture
def read(table):
    return lambda *lines, **options: read_hospitals(table(*lines), **options)
