import json
from datetime import UTC, datetime

import pytest

from stormdesk.app.importing.files import Source, import_list
from stormdesk.app.reporting.exporting import write_export
from stormdesk.importers.tables.files import read_table

SCHEDULE = "Cost code,Equipment,Unit,Rate\n8680,Type 1 engine,Hour,162.45\n8070,Sedan,Mile,0.70\n"


@pytest.fixture
def costs(desk, tmp_path):
    """Exports the costs as JSON, and reads them back."""

    def exported(at=desk, **options):
        write_export("costs", at, tmp_path / "costs.json", **options)
        return json.loads((tmp_path / "costs.json").read_bytes())

    return exported


@pytest.fixture
def play(desk, clock):
    """Carries out lines. A number is the minutes that pass."""

    def played(*steps):
        for step in steps:
            if isinstance(step, str):
                desk.do(step)
            else:
                clock.advance(minutes=step)

    return played


@pytest.fixture
def schedule(desk, tmp_path):
    (tmp_path / "State rates 2026.csv").write_text(SCHEDULE)
    source = Source("rates", read_table(tmp_path / "State rates 2026.csv"))
    import_list(desk, source, source.listed())


@pytest.fixture
def long_night(clock, play, schedule):
    """From 22:30 on 31 October to 03:00 in Chicago, which is 5.5 hours because the clocks go back.

    E1 works all of it at 162.45, which is 893.475 and so 893.48. M1 works 1.5 hours at 40.01: 60.015, so 60.02.
    Ames is aboard for 1.5 regular hours at 30 + 7.50, and 4 of overtime at 45 + 11.25: 56.25 + 225.00.
    Two others are on E1 for the same, and one more for its last 2 hours: 112.50 + 562.50. M1 has two: 112.50.
    """
    clock.now = datetime(2026, 11, 1, 3, 30, tzinfo=UTC)
    play("unit E1", "unit M1", "costs code E1 8680", "costs rate M1 $40.01", "E1 crew 3 Ames", "M1 crew 2")
    play("call tree down @ 1 Oak St", "call ill person @ 2 Elm St", "assign E1 1", "assign M1 2", "E1 onscene")
    play("M1 onscene", 90, "M1 clear", 120, "E1 crew +1", 120, "E1 clear")
    play("costs pay 30 overtime 45 benefits 25%", "costs overtime from 00:00")
