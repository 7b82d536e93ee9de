import pytest

from stormdesk.storage.backup import retention
from stormdesk.storage.backup.copying import back_up
from tests.storage.backup.harm import hashes

VERSION_FIELD = slice(60, 64)  # of SQLite's header


@pytest.mark.parametrize("bytes_lost", [1, 4096, 9000, 10**9])
def test_a_backup_that_was_cut_short_is_marked(desk, stormdesk, bytes_lost):
    backup = back_up(desk.path, desk.clock()).backup
    assert "DAMAGED" not in stormdesk("backup", desk.path, "--list")[1] and retention.is_whole(backup)
    backup.path.write_bytes(backup.path.read_bytes()[:-bytes_lost])
    assert "DAMAGED" in stormdesk("backup", desk.path, "--list")[1] and not retention.is_whole(backup)


def test_a_backup_with_an_altered_entry_is_marked(desk, stormdesk):
    desk.do("log roll call")
    backup = back_up(desk.path, desk.clock()).backup
    backup.path.write_bytes(backup.path.read_bytes().replace(b"roll call", b"roll cell"))
    assert "DAMAGED" in stormdesk("backup", desk.path, "--list")[1]


@pytest.mark.parametrize("bit", [1, 2, 9, 30])
def test_a_flipped_bit_in_the_format_is_damage_that_recover_mends(desk, stormdesk, tmp_path, bit):
    desk.do("log roll call")
    content = bytearray(desk.path.read_bytes())
    content[VERSION_FIELD] = (int.from_bytes(content[VERSION_FIELD]) ^ 1 << bit).to_bytes(4)
    flipped = tmp_path / "flipped.stormdesk"
    flipped.write_bytes(content)
    assert "stormdesk recover" in stormdesk("show", "calls", flipped)[1]
    assert stormdesk("recover", flipped, "-o", tmp_path / "new.stormdesk")[0] == 0
    assert hashes(tmp_path / "new.stormdesk") == hashes(desk.path)
