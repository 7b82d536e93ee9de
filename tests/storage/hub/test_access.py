import io
import itertools

import psycopg
import pytest

from stormdesk.storage.hub import address
from tests.keyrings import forget_at_exit
from tests.storage.hub.kit import addresses, made_up, plant_at, rows_at, sync
from tests.storage.hub.server import sql

SECRET = "Tr0ub4dor"
_numbers = itertools.count(1)


@pytest.fixture
def admit(hub, stormdesk, monkeypatch):
    """Gives the new role's URL, with its password."""

    def admitted(kind):
        name = f"{kind}-{next(_numbers)}"
        monkeypatch.setattr("sys.stdin", io.StringIO(f"{SECRET}\n"))
        code, said = stormdesk("hub", f"add-{kind}", name, "--hub", hub)
        assert code == 0 and hub.replace("chief", name) in said and SECRET not in said
        return hub.replace("chief", f"{name}:{SECRET}")

    return admitted


def test_a_station_appends_but_cannot_change_or_remove(desk, hub, admit):
    station = admit("station")
    with desk.journal.writing():
        desk.journal.put_blob(b"roads")
    assert sync(desk.path, station).sent == 2
    columns = {"entries": "seq", "blobs": "hash", "operations": "name", "writers": "top", "hub": "format"}
    forbidden = [
        "INSERT INTO stormdesk.entries (sender) VALUES ('chief')",
        "INSERT INTO stormdesk.hub VALUES (9)",
    ]
    for table, column in columns.items():
        forms = (f"UPDATE {{}} SET {column} = {column}", "DELETE FROM {}", "TRUNCATE {} CASCADE", "DROP TABLE {}")
        forbidden += [form.format(f"stormdesk.{table}") for form in forms]
    with psycopg.connect(station, autocommit=True) as db:
        for statement in forbidden:
            with pytest.raises(psycopg.errors.InsufficientPrivilege):
                db.execute(statement)


def test_a_viewer_reads_cannot_append_and_is_told_so(desk, laptop, hub, admit, stormdesk):
    viewer, wall = admit("viewer"), laptop("Wall")
    assert "viewer" in stormdesk("sync", wall.path, "--hub", viewer)[1]
    desk.do("call tree down @ 1 Elm St")
    sync(desk.path, hub)
    assert stormdesk("sync", wall.path, "--hub", viewer)[0] == 0 and addresses(wall) == ["1 Elm St"]
    wall.do("log mine")
    code, said = stormdesk("sync", wall.path, "--hub", viewer)
    assert code == 1 and "Not sent: 1 entry" in said and len(rows_at(hub)) == 3
    with pytest.raises(psycopg.errors.InsufficientPrivilege):
        plant_at(viewer, desk, made_up())


def test_a_station_can_be_made_a_viewer(desk, hub, admit, stormdesk):
    sync(desk.path, station := admit("station"))
    assert (
        "keeps the password" in stormdesk("hub", "add-viewer", address.parse(station).public["user"], "--hub", hub)[1]
    )
    with pytest.raises(psycopg.errors.InsufficientPrivilege):
        plant_at(station, desk, made_up())


def test_only_the_owner_lets_roles_in_and_a_bad_request_makes_none(hub, admit, stormdesk, monkeypatch):
    assert "Only the hub's owner" in stormdesk("hub", "add-station", "friend", "--hub", admit("station"))[1]
    monkeypatch.setattr("sys.stdin", io.StringIO(""))
    for name, why in (("friend", "needs a password"), ('x"; DROP', "letter"), ("chief", "owner's rights")):
        code, said = stormdesk("hub", "add-station", name, "--hub", hub)
        assert code == 1 and why in said
    assert not sql(hub, "SELECT 1 FROM pg_roles WHERE rolname = 'friend'")


def test_a_typed_password_goes_to_the_keyring_and_nowhere_else(desk, admit, stormdesk, ring, server, tmp_path):
    code, said = stormdesk("sync", desk.path, "--hub", admit("station"))
    assert code == 0 and list(ring.values()) == [SECRET]
    forget_at_exit()
    assert stormdesk("sync", desk.path)[0] == 0
    files = [server.log, *(path for path in tmp_path.rglob("*") if path.is_file())]
    assert SECRET not in said + str(list(ring)) and not any(SECRET.encode() in path.read_bytes() for path in files)


def test_with_no_keyring_it_says_so_and_pgpass_serves(desk, admit, stormdesk, tmp_path):
    code, said = stormdesk("sync", desk.path, "--hub", admit("station"))
    assert code == 0 and "no keyring" in said
    forget_at_exit()
    assert "needs a password" in stormdesk("sync", desk.path)[1]
    (tmp_path / "pgpass").write_text(f"127.0.0.1:*:*:*:{SECRET}\n")
    (tmp_path / "pgpass").chmod(0o600)
    assert stormdesk("sync", desk.path)[0] == 0


@pytest.mark.parametrize(
    "url",
    [
        "postgresql://stranger:{secret}@127.0.0.1:{port}/postgres",
        "postgresql://stranger@127.0.0.1:{port}/postgres?password={secret}",
        "postgresql://chief:{secret}@127.0.0.1:{port}/missing",
        "postgresql://chief:{secret}@127.0.0.1:{port}/postgres?sslmode=require",
        "postgresql://chief:{secret}%zz@127.0.0.1:{port}/postgres",
        "postgresql://chief:{secret}@127.0.0.1:{port}/postgres?nonsense=1",
        "postgresql://chief:{secret}@[::1",
        "mysql://chief:{secret}@127.0.0.1:{port}/postgres",
    ],
)
def test_no_refusal_repeats_a_password(desk, server, stormdesk, ring, url):
    code, said = stormdesk("sync", desk.path, "--hub", url.format(secret=SECRET, port=server.port))
    assert code == 1 and SECRET not in said and said.count("\n") == 1 and not ring


@pytest.mark.parametrize("password", [f"a@{SECRET}", f"a/{SECRET}", f"12/{SECRET}", f"{SECRET}/a"])
def test_a_password_that_would_be_read_as_part_of_the_address_is_refused(password):
    with pytest.raises(address.Refusal, match="%40"):
        address.parse(f"postgresql://chief:{password}@localhost/db")


@pytest.mark.parametrize("before", [["sync"], ["sync", "a.stormdesk"], ["hub"], ["merge", "a.stormdesk"], ["verify"]])
def test_a_url_in_the_wrong_place_is_not_repeated(stormdesk, before):
    code, said = stormdesk(*before, f"postgresql://chief:{SECRET}@localhost/db")
    assert code == 2 and SECRET not in said


@pytest.mark.parametrize(
    ("rest", "mode"),
    [
        ("hub.example.org/db", "require"),
        ("192.0.2.7:5433/db", "require"),
        ("localhost.example.org/db", "require"),
        ("localhost,hub.example.org/db", "require"),
        ("localhost/db?hostaddr=192.0.2.7", "require"),
        ("/db?host=hub.example.org", "require"),
        ("hub.example.org/db?sslmode=disable", "disable"),
        ("hub.example.org/db?sslmode=verify-full", "verify-full"),
        ("localhost/a%20b", None),
        ("127.0.0.1/db", None),
        ("[::1]:5433/db", None),
        ("/db?host=/run/postgresql&port=5433", None),
    ],
)
def test_tls_is_required_off_this_machine_unless_the_url_says_otherwise(rest, mode):
    hub = address.parse(f"postgresql://car1:{SECRET}@{rest}")
    assert hub.parameters().get("sslmode") == mode
    assert address.parse(hub.url).public == hub.public and SECRET not in hub.url + repr(hub)


@pytest.mark.parametrize(("wish", "mode"), [("disable", "require"), ("verify-full", "verify-full")])
def test_the_environment_can_tighten_tls_but_not_loosen_it(monkeypatch, wish, mode):
    monkeypatch.setenv("PGHOST", "hub.example.org")
    monkeypatch.setenv("PGSSLMODE", wish)
    assert address.parse("postgresql:///db").parameters()["sslmode"] == mode
