"""Twenty stations and 100,000 entries on one hub: do they converge, and how soon does an entry cross?

Each station is a process with its own file and the window's own worker. The server is a real PostgreSQL on loopback,
with fsync on. Usage: python benchmarks/hub.py [STATIONS [ENTRIES]]
"""

import hashlib
import multiprocessing
import os
import shutil
import statistics
import sys
import tempfile
import time
from contextlib import closing
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[1]))

from stormdesk.app import lifecycle
from stormdesk.desk import Desk
from stormdesk.model.entry import TYPED, Author, Draft
from stormdesk.model.journal_facts import Logged
from stormdesk.storage.hub import address, catalog
from stormdesk.storage.hub.exchange import Exchange
from stormdesk.storage.hub.link import Link
from stormdesk.storage.hub.status import HubStatus
from stormdesk.storage.hub.worker import Worker
from stormdesk.storage.journal.replica import Replica
from stormdesk.storage.journal.store import Journal
from stormdesk.system import machine
from stormdesk.system.collector import collector_paused
from tests.storage.hub.server import Server

PER_WRITER, PER_ACTION = 50, 5
PROBES, PROBE_GAP = 3, 0.5  # actions for each station, and seconds between one station's and the next's


def fill(path, count):
    """As if the file had been opened again for every fifty entries."""
    now = machine.system_clock()
    drafts = [Draft(Logged("Tree across both lanes, no wires involved"), now)] * PER_ACTION
    with closing(Journal(path)) as journal, journal.writing():
        journal.read_new()
        for done in range(0, count, PER_ACTION):
            if done % PER_WRITER == 0:
                journal.writer, journal._seq = os.urandom(8).hex(), 0
            journal.append(drafts, Author(path.stem, ""), now, TYPED)


def station(number, stations, path, url, total, gate, results):
    """It looks for news as often as the window does, and folds it into a desk."""
    worker = Worker(path, url, path.stem, HubStatus())
    while worker.status.sent < total:
        worker.shown()
        time.sleep(0.04)
    gate.wait()
    with Desk(path, author=Author(path.stem, "")) as desk:
        delays = []
        desk.listeners.append(
            lambda change: delays.extend(
                time.time() - float(e.fact.text) for e in change.entries if e.station != path.stem
            )
        )
        gate.wait()
        turns = [time.time() + 1 + (number + n * stations) * PROBE_GAP for n in range(PROBES)]
        while turns or len(delays) < PROBES * (stations - 1):
            if turns and time.time() >= turns[0]:
                turns.pop(0)
                desk.do(f"log {time.time()}")
                worker.poke()
            desk.catch_up()
            time.sleep(0.04)
        gate.wait()
        held = "".join(sorted(row.hash for _, row in desk.journal.rows()))
    worker.stop()
    results.put((delays, hashlib.sha256(held.encode()).hexdigest()))


def converge(seed, url, stations, entries):
    context = multiprocessing.get_context("spawn")
    gate, results, processes = context.Barrier(stations + 1, timeout=1800), context.Queue(), []
    for number in range(stations):
        fill(path := Path(shutil.copy(seed, seed.with_stem(f"Station {number}"))), entries // stations)
        given = number, stations, path, url, entries + 2, gate, results
        processes.append(context.Process(target=station, args=given, daemon=True))
    start = time.perf_counter()
    for each in processes:
        each.start()
    gate.wait()
    print(f"{stations} stations, {entries:,} entries made apart: all have all in {time.perf_counter() - start:.0f} s")
    gate.wait()
    gate.wait()
    found = [results.get() for _ in processes]
    for each in processes:
        each.join()
    assert len({digest for _, digest in found}) == 1, "the files differ"
    delays = sorted(delay for each, _ in found for delay in each)
    p50, p95 = (delays[int(len(delays) * share)] for share in (0.5, 0.95))
    print(
        f"Enter to folded elsewhere, {len(delays):,} times: p50 {p50:.2f} s, p95 {p95:.2f} s, worst {delays[-1]:.2f} s"
    )
    return p95


def join(url, path):
    start = time.perf_counter()
    with collector_paused(), closing(Link(address.parse(url))) as link:
        taken = catalog.join(link, catalog.operations(link)[0], path).taken
    print(f"Joining, {taken:,} entries: {time.perf_counter() - start:.1f} s")


def timed(work):
    start = time.perf_counter()
    work()
    return (time.perf_counter() - start) * 1000


def cost(seed, url, entries):
    """One entry out and one in, beside a journal of this size."""
    fill(ours := Path(shutil.copy(seed, seed.with_stem("ours"))), entries)
    theirs = Path(shutil.copy(ours, seed.with_stem("theirs")))
    with Desk(ours) as a, Desk(theirs) as b, closing(Replica(ours)) as ra, closing(Replica(theirs)) as rb:
        links = [Link(address.parse(url)) for _ in range(2)]
        (there := Exchange(rb, links[1])).run()
        first, times = timed((here := Exchange(ra, links[0])).run), []
        for _ in range(30):
            a.do("log ours")
            b.do("log theirs")
            there.run()
            times.append(timed(here.run))
        for link in links:
            link.close()
    size = f"{entries:,} entries of {entries // PER_WRITER:,} writers"
    print(f"{size}: an exchange {statistics.median(times):.1f} ms; the first on a connection {first:.0f} ms")


def main(stations=20, entries=100_000):
    sys.stdout.reconfigure(line_buffering=True)
    with tempfile.TemporaryDirectory() as folder, Server(durable=True) as server:
        os.environ["STORMDESK_HOME"] = folder
        lifecycle.create(seed := Path(folder, "seed.stormdesk"), zone="UTC")
        for size in (entries // 100, entries // 10, entries):
            cost(seed, server.database(), size)
        p95 = converge(seed, url := server.database(), stations, entries)
        join(url, Path(folder, "joined.stormdesk"))
    return int(p95 >= 1)


if __name__ == "__main__":
    sys.exit(main(*map(int, sys.argv[1:])))
