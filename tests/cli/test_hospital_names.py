import json

import pytest

from stormdesk.cli.main import main


@pytest.mark.parametrize(("what", "key"), [("hospitals", "name"), ("calldown", "party")])
def test_a_table_has_ordinary_capitals_and_json_has_the_name_as_it_is_stored(desk, run, capsys, what, key):
    run("add hospital OSU ST. ZITA'S @ 41.5, -87.9", "set mobile 815-555-0101 @ zita", "mci 9 bus crash @ 41.4, -87.9")
    main(["show", what, str(desk.path)])
    assert "OSU St. Zita's" in capsys.readouterr().out
    main(["show", what, str(desk.path), "--json"])
    (row,) = [row for row in json.loads(capsys.readouterr().out) if row[key] == "OSU ST. ZITA'S"]
    assert (row["mobile"], row["phone"], row["email"]) == ("815-555-0101", "815-555-0101", None)
