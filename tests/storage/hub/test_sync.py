import json
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from threading import Barrier

import psycopg
import pytest

from stormdesk.model.errors import Stopped
from stormdesk.storage.hub import catalog
from stormdesk.storage.hub.exchange import Exchange
from stormdesk.storage.journal.replica import Replica
from stormdesk.storage.journal.verify import verify
from tests.storage.hub.kit import (
    addresses,
    alter,
    connected,
    made_up,
    plant,
    plant_at,
    raw,
    remarks,
    rows_at,
    rows_of,
    sync,
)
from tests.storage.hub.server import sql


def test_sync_on_an_empty_database_just_works_and_the_hub_is_remembered(desk, laptop, hub, stormdesk):
    eoc = laptop("EOC")
    desk.do("log one")
    eoc.do("log two")
    assert "no hub" in stormdesk("sync", desk.path)[1]
    assert stormdesk("sync", desk.path, "--hub", hub) == (0, f"Sent 3 entries to {hub}, and took in 0 entries.\n")
    assert stormdesk("sync", eoc.path) == (0, f"Sent 1 entry to {hub}, and took in 1 entry.\n")
    assert rows_at(hub) == rows_of(eoc.path) and b"postgresql" not in eoc.path.read_bytes()


def test_several_may_sync_to_an_empty_database_at_once(desk, laptop, hub):
    remarks(desk, 50)
    desks, start = [laptop(f"Car {n}") for n in range(4)], Barrier(4)

    def race(each):
        each.do("log mine")
        with closing(Replica(each.path)) as replica, connected(hub) as link:
            start.wait()
            Exchange(replica, link).run()

    with ThreadPoolExecutor(4) as pool:
        list(pool.map(race, desks))
    assert len(rows_at(hub)) == 56 == sql(hub, "SELECT sum(entries) FROM stormdesk.writers")[0][0]


def test_one_hub_keeps_operations_apart_and_any_can_be_joined(desk, open_desk, hub, stormdesk, tmp_path):
    ice = open_desk("Ice storm")
    ice.do("call tree down @ 1 Elm St")
    with ice.journal.writing():
        blob = ice.journal.put_blob(b"roads")
    assert "not a hub yet" in stormdesk("hub", "list", "--hub", hub)[1]
    assert "now a hub" in stormdesk("hub", "setup", "--hub", hub)[1]
    for each in (desk, ice, desk):
        sync(each.path, hub)
    listed = json.loads(stormdesk("hub", "list", "--json", "--hub", hub)[1])
    assert [(each["name"], each["entries"]) for each in listed] == [("Ice storm", 3), ("storm", 2)]
    assert stormdesk("hub", "join", "ice STORM", joined := tmp_path / "new.stormdesk", "--hub", hub)[0] == 0
    assert rows_of(joined) == rows_of(ice.path) and open_desk("new").journal.blob(blob) == b"roads"
    assert "already exists" in stormdesk("hub", "join", "storm", joined, "--hub", hub)[1]
    assert '"Ice storm"' in stormdesk("hub", "join", "flood", tmp_path / "x.stormdesk", "--hub", hub)[1]


def test_a_join_that_does_not_finish_leaves_no_file(desk, hub, tmp_path):
    def stop(_):
        raise Stopped

    sync(desk.path, hub)
    (folder := tmp_path / "empty").mkdir()
    with connected(hub) as link, pytest.raises(Stopped):
        catalog.join(link, catalog.operations(link)[0], folder / "new.stormdesk", stop)
    assert not list(folder.iterdir())


def test_a_newer_hub_is_refused_untouched(desk, hub, stormdesk):
    sync(desk.path, hub)
    sql(hub, "UPDATE stormdesk.hub SET format = 2")
    desk.do("log more")
    code, said = stormdesk("sync", desk.path, "--hub", hub)
    assert code == 1 and "format 2" in said and len(rows_at(hub)) == 2


def test_bad_rows_at_the_hub_are_reported_and_stop_nothing_now_or_later(desk, laptop, hub, stormdesk, tmp_path):
    eoc = laptop("EOC")
    desk.do("call tree down @ 1 Elm St")
    sync(desk.path, hub)
    writer, _, seq = desk.journal.next_id.partition(":")
    coup = made_up("coup", clock=1, kind="operation.opened", payload={"operation": "x", "name": "Coup", "zone": "UTC"})
    plant_at(hub, desk, raw(b"in the place of its next", writer, int(seq)), raw(b"far ahead", writer, 2**60), coup)
    code, said = stormdesk("sync", eoc.path, "--hub", hub)
    assert code == 0 and said.count("set aside") == 3 and f"{writer}:{seq} " in said
    desk.do("call wires down @ 2 Oak St")
    sync(desk.path, hub)
    sync(eoc.path, hub)
    assert addresses(eoc) == ["1 Elm St", "2 Oak St"] and not verify(eoc.path).faults
    assert stormdesk("hub", "join", "storm", joined := tmp_path / "new.stormdesk", "--hub", hub)[0] == 0
    assert rows_of(joined) == rows_of(desk.path)


def test_an_entry_altered_at_the_hub_is_set_aside(desk, laptop, hub):
    eoc = laptop("EOC")
    remarks(desk, 3)
    sync(desk.path, hub)
    sql(hub, "ALTER TABLE stormdesk.entries DROP CONSTRAINT entry_matches_hash")
    sql(hub, "UPDATE stormdesk.entries SET body = 'x' WHERE seq = 3")
    done = sync(eoc.path, hub)
    assert done.taken == 2 and "does not match its hash" in done.set_aside[0]


def test_twins_and_gaps_are_found_though_the_highest_seq_agrees(desk, laptop, hub):
    eoc = laptop("EOC")
    plant(desk.path, made_up(seq=1), made_up(seq=3), made_up("twin"))
    plant(eoc.path, made_up(seq=2), made_up(seq=3), made_up("twin", station="Forger"))
    sync(desk.path, hub)
    for each in (eoc, desk):
        done = sync(each.path, hub)
        assert done.taken == 1 and "twin:1" in done.set_aside[0]


def test_an_entry_that_commits_after_later_ones_is_not_missed(desk, hub):
    with closing(Replica(desk.path)) as replica, connected(hub) as link, psycopg.connect(hub) as slow:
        (exchange := Exchange(replica, link)).run()
        slow.execute("INSERT INTO stormdesk.entries VALUES (%s, %s, %s, %s, %s)", (desk.op.setup.id, *made_up("slow")))
        plant_at(hub, desk, made_up("quick", 2))
        assert exchange.run().taken == 1
        slow.commit()
        plant_at(hub, desk, made_up("quick", 1))
        assert exchange.run().taken == 2


def test_a_hub_that_has_lost_everything_is_filled_again(desk, hub):
    remarks(desk, 5)
    sync(desk.path, hub)
    sql(hub, "DROP SCHEMA stormdesk CASCADE")
    assert sync(desk.path, hub).sent == 7


def test_a_damaged_file_is_not_synced(desk, hub, stormdesk):
    desk.do("log ours")
    alter(desk.path, "UPDATE entries SET body = x'00' WHERE position = 3")
    code, said = stormdesk("sync", desk.path, "--hub", hub)
    assert code == 1 and "damaged" in said


def test_an_exchange_carries_no_more_for_thousands_of_old_writers(desk, hub, relay):
    def cost(exchange, name):
        for _ in range(2):  # the second hears the hub announce what the first sent
            exchange.run()
        desk.do("log out")
        plant_at(hub, desk, made_up(name))
        before = relay.passed
        done = exchange.run()
        assert (done.sent, done.taken) == (1, 1)
        return relay.passed - before

    with closing(Replica(desk.path)) as replica, connected(relay.url(hub)) as link:
        exchange = Exchange(replica, link)
        small = cost(exchange, "first")
        plant(desk.path, *(made_up(f"old{n}") for n in range(2000)))
        desk.do("log this one names them all as its parents")
        assert cost(exchange, "second") < 1.5 * small


def test_verify_finds_a_missing_newest_entry_against_the_hub(desk, run, hub, stormdesk):
    run("log newest")
    sync(desk.path, hub)
    assert stormdesk("verify", desk.path, "--hub", hub)[0] == 0
    alter(desk.path, "DELETE FROM entries WHERE position = 3")
    code, said = stormdesk("verify", desk.path, "--hub", hub)
    assert code == 1 and f"Against the hub, it is missing 1 entry: {desk.journal.writer}:1" in said
