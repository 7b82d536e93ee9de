"""Small exports, written to real files and read back."""

import tempfile
from datetime import UTC, datetime
from pathlib import Path
from textwrap import dedent
from zoneinfo import ZoneInfo

from stormdesk.importers.calls.table import read_calls
from stormdesk.importers.tables.files import read_table

CHICAGO = "America/Chicago"
NOW = datetime(2026, 12, 1, 20, 0, tzinfo=UTC)


def table(content, progress=None):
    """Text may be indented. The file's name says nothing of its kind."""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "export.dat"
        path.write_bytes(content if isinstance(content, bytes) else dedent(content).lstrip("\n").encode())
        return read_table(path, progress)


def cells(content):
    return [list(row.cells) for row in table(content).rows]


def records(content):
    read = table(content)
    return [dict(zip(read.headers, row.cells, strict=True)) for row in read.rows]


def reading(content, zone=CHICAGO, now=NOW, **options):
    return read_calls(table(content), ZoneInfo(zone), now=now, **options)


def calls(content, **options):
    return reading(content, **options).records


def local(moment, zone=CHICAGO):
    return moment and moment.astimezone(ZoneInfo(zone)).strftime("%Y-%m-%d %H:%M:%S")


def units_of(call):
    return [response.unit for response in call.responses]


def warns(result, words):
    return any(words in warning for warning in result.warnings)
