"""What an import says when its calls, taken together, look misread."""

import pytest

from stormdesk.app.importing.files import Source
from stormdesk.app.importing.preview import preview_of
from tests.importers.exports import reading, table, warns

CODES = "Time,Call Type,Address\n" + "".join(f"2026-06-01 13:0{n},QZ{n},{n + 1} Mill Rd\n" for n in range(4))


def rows(header, row):
    return "\n".join([header, *map(row, range(24))])


def test_calls_that_nearly_all_cannot_be_ranked_are_pointed_out(imported):
    assert warns(imported(CODES), '"Call Type" ("QZ0", "QZ1", "QZ2") was taken as the call type, but most calls cannot')


def test_a_column_that_would_rank_them_is_named(imported):
    content = rows("Time,Call Type,Address,Kw", lambda n: f"2026-06-01 13:{n:02},QZ,{n + 1} Mill Rd,Chest pain")
    assert warns(imported(content), 'The call type may be in "Kw"')


def test_the_preview_counts_its_warnings_and_shows_them_first(desk):
    preview = preview_of(Source("calls", table(CODES)), desk, lambda _: None)
    assert preview.headline.endswith("1 warning below")
    assert "cannot be ranked" in preview.remarks[0]


@pytest.mark.parametrize(
    ("header", "row", "warning"),
    [
        ("Time,Type,Address", lambda n: f"2026-06-01 13:{n:02},Fall,1 Firehouse Rd", "will look like repeats"),
        (
            "ID,Time,Type,Address,Unit",
            lambda n: f"{n + 1},2026-06-01 13:{n // 2:02},Fall,{n // 2 + 1} Oak St,E{n}",
            "a row for each unit",
        ),
        (
            "Time,Type,Location",
            lambda n: f"2026-06-01 13:{n:02},Fall,Sector {chr(65 + n)}",
            "do not look like addresses",
        ),
        (
            "Time,Type,Address,Kw",
            lambda n: f"2026-06-01 13:{n:02},Fall,{n + 1} Oak St,{'EM'[n % 2]}{n}",
            "looks like units",
        ),
    ],
)
def test_a_doubtful_reading_is_pointed_out(header, row, warning):
    assert warns(reading(rows(header, row)), warning)


def test_a_sound_export_has_no_warnings(imported):
    content = rows("Call No,Time,Type,Address,Box", lambda n: f"{n + 1},2026-06-01 13:{n:02},Fall,{n + 1} Oak St,B{n}")
    assert imported(content).warnings == []
