from stormdesk.app.importing.files import Source, import_calls
from stormdesk.importers.tables.files import read_table


def test_the_agencys_own_units_come_before_those_that_only_cad_named(user, window, tmp_path):
    user.enter("unit T9")
    (export := tmp_path / "cad.csv").write_text(
        "id,received,nature,address,units\n1,2026-06-01 08:00,tree down,1 Oak St,B1\n"
    )
    desk, source = window.session.desk, Source("calls", read_table(export))
    import_calls(desk, source, source.calls(desk.op.setup, desk.clock()))
    names = [desk.op.units[key].name for key in window.views.storm.units.grid.units.keys]
    assert "T9" in names and names[-1] == "B1"


def test_a_free_units_tile_follows_a_call_that_does_not_name_it(user, window, qtbot):
    for line in ("unit T9", "call tree down @ 1 Oak St", "assign T9 1", "T9 clear"):
        user.enter(line)
    tiles = window.views.storm.units.grid.units.tiles
    user.enter("call tree down @ 9 Oak St")
    qtbot.waitUntil(lambda: "next 2" in tiles["t9"].wordings[0])
