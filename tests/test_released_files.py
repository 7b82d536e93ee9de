"""Files that a release wrote, with what it showed of them. Neither is ever made again: a new format gets a new pair."""

import json
import shutil
from pathlib import Path

import msgspec
import pytest

from stormdesk.cli.main import main
from stormdesk.desk import Desk
from stormdesk.reports.kinds import REPORTS
from stormdesk.storage.journal.verify import verify

FIXTURES = Path(__file__).with_name("fixtures")


@pytest.fixture(params=["format-1"])
def released(request, tmp_path):
    return Path(shutil.copy(FIXTURES / f"{request.param}.stormdesk", tmp_path))


def within(old, new):
    """`new` with only the keys that `old` has, since a later release may add more."""
    if isinstance(old, dict) and isinstance(new, dict):
        return {key: within(old[key], new[key]) for key in old if key in new}
    if isinstance(old, list) and isinstance(new, list) and len(old) == len(new):
        return [within(*pair) for pair in zip(old, new, strict=True)]
    return new


def test_every_key_of_every_entry_is_still_read(released):
    assert not verify(released).faults
    with Desk(released) as desk:
        for _, row in desk.journal.rows():
            stored = json.loads(row.body)["payload"]
            read = json.loads(msgspec.json.encode(desk.op.ledger.find(f"{row.writer}:{row.seq}").fact))
            assert within(stored, read) == stored


def test_it_shows_what_it_showed(released, capsys):
    for what, shown in json.loads((FIXTURES / released.name).with_suffix(".json").read_bytes()).items():
        assert main(["show", what, str(released), "--json", "--at", "2026-06-19 02:00"]) == 0
        assert within(shown, json.loads(capsys.readouterr().out)) == shown


def test_it_prints_routes_and_takes_more(released, tmp_path):
    for kind in REPORTS:
        assert main(["report", kind, str(released), "-o", str(tmp_path / "report.pdf")]) == 0
    with Desk(released) as desk:
        [situation] = desk.board.casualties.situations.values()
        assert desk.board.router.blob and situation.parties
        assert "Call 25" in desk.do("call tree down @ 1 Alder Pl").message
    assert main(["new", str(tmp_path / "next.stormdesk"), "--from", str(released)]) == 0
