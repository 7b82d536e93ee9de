import pytest

from stormdesk.app import lifecycle
from stormdesk.app.setup.catalog import LISTS
from stormdesk.app.setup.transfer import read_setup
from stormdesk.cli.main import main
from stormdesk.desk import Desk
from stormdesk.model.errors import Refusal
from stormdesk.system.bundled import bundled


@pytest.fixture
def handed(set_up, desk, region, run, tmp_path):
    lifecycle.configure(desk, logo=bundled("resources", "demo-logo.png"), policy="regional")
    run("call chest pain @ 12 Secret Ln ; Mrs Quux", "assign E1 1", "beds 1 2 3 @ Mercy")
    lifecycle.save_setup(desk, tmp_path / "ours.stormdesk-setup")
    return tmp_path / "ours.stormdesk-setup"


def test_a_setup_file_holds_nothing_of_the_nights_work(handed):
    kinds = {entry.fact.kind.partition(".")[0] for entry in read_setup(handed).op.ledger.entries}
    assert kinds.isdisjoint({"call", "patient", "incident", "storm", "action", "log"})
    assert not any(words in handed.read_bytes() for words in (b"Secret Ln", b"Quux", b"hospital.polled"))


def test_two_laptops_that_start_from_it_have_the_setup_and_different_operations(handed, desk, open_desk, rows):
    one, two = open_desk("one", zone="", earlier=handed), open_desk("two", earlier=handed)
    assert len({desk.op.setup.id, one.op.setup.id, two.op.setup.id, read_setup(handed).op.setup.id}) == 4
    assert all(rows(one, kind) == rows(desk, kind) for kind in LISTS)
    assert (one.op.policy, one.op.zone, one.board.router.blob) == (desk.op.policy, desk.op.zone, desk.board.router.blob)
    assert one.journal.blob(one.op.setup.logo).startswith(b"\x89PNG")


def test_nobody_can_work_in_a_setup_file(handed):
    with pytest.raises(Refusal, match="is a set-up file, not an operation"):
        Desk(handed)


def test_loading_adds_to_a_running_operation_once_and_is_undone_in_one_step(handed, desk, open_desk, rows):
    other = open_desk("other", zone="UTC")
    for line in ("unit B7", "call tree down @ 1 Oak St", "assign B7 1"):
        other.do(line)
    assert "the time zone stays UTC" in lifecycle.load_setup(other, read_setup(handed)).message
    assert all(rows(other, kind) == rows(desk, kind) for kind in LISTS if kind != "units")
    assert (other.op.policy, other.op.units["b7"].free, other.op.units["e1"].free) == (desk.op.policy, False, True)
    assert other.board.router.blob == desk.board.router.blob
    assert lifecycle.load_setup(other, read_setup(handed)).drafts == ()
    other.do("undo")
    assert (list(other.op.units), other.op.hospitals, other.op.policy.name, len(other.op.calls)) == (
        ["b7"],
        {},
        "storm",
        1,
    )


def test_saving_replaces_an_older_setup_file_but_never_an_operation(handed, desk, run, open_desk):
    run("unit E9")
    lifecycle.save_setup(desk, handed)
    assert "e9" in read_setup(handed).op.units
    for path in (desk.path, open_desk("other").path):
        with pytest.raises(Refusal, match="is not a set-up file"):
            lifecycle.save_setup(desk, path)


def test_a_damaged_setup_file_is_refused(handed):
    handed.write_bytes(handed.read_bytes().replace(b"County EMS", b"County EMZ"))
    with pytest.raises(Refusal, match="is damaged"):
        read_setup(handed)


def test_the_command_line_saves_starts_from_and_loads_a_setup(set_up, desk, tmp_path, capsys):
    file, new, plain, sheet = (str(tmp_path / name) for name in ("s.stormdesk-setup", "n", "p", "t.xlsx"))
    for words in (
        ["setup-file", "save", str(desk.path), file],
        ["new", new, "--from", file],
        ["spreadsheet", "timers", new, "-o", sheet],
        ["new", plain],
        ["import", "timers", plain, sheet],
        ["setup-file", "load", plain, file],
    ):
        assert main(words) == 0
    said = capsys.readouterr().out
    assert "0 timers added · 3 updated" in said and "Set-up loaded: Cinder Valley, 2 units" in said
