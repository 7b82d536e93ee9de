"""Two laptops read one mailbox, and meet through the hub."""

import random

import pytest
from msgspec.structs import replace

from stormdesk.app.sources.live import LiveSource
from stormdesk.app.sources.reader import Access
from stormdesk.model.calls.facts import Taken
from stormdesk.model.operation import Operation
from stormdesk.model.sources.facts import MAILBOX, SourceSettings
from tests.importers.pager import page
from tests.servers.imap import DISPATCH, PASSWORD, USER
from tests.storage.hub.kit import sync


@pytest.fixture
def eoc(desk, laptop, imap_server, clock):
    """It has typed one call, and then both laptops have read the same four pages."""
    eoc = laptop("EOC")
    eoc.do("call gas leak @ 9 Typed St")
    for number in range(1, 5):
        imap_server.deliver(page(number, address=f"{number}0 OAK ST", number=f"F2600{number}"), clock())
    address = f"imap://{USER}@127.0.0.1:{imap_server.port}"
    settings = SourceSettings("mail", MAILBOX, "Mailbox", address, senders=(DISPATCH,))
    for station in (desk, eoc):
        source = LiveSource(settings, lambda: Access(address, PASSWORD), once=True)
        source.turn(station)
        source.wait()
        source.turn(station)
        source.close()
    return eoc


def numbers(op):
    return [call.number for call in sorted(op.calls.values(), key=lambda call: call.address)]


@pytest.fixture
def meet(desk, eoc, hub):
    """Gives the numbers of 10, 20, 30 and 40 Oak St and of the typed call, once every way of folding them agrees."""

    def meeting():
        for station in (desk, eoc, desk):
            sync(station.path, hub)
            station.catch_up()
        entries = list(desk.op.ledger.entries)
        for seed in range(5):
            random.Random(seed).shuffle(entries)
            op = Operation()
            for entry in entries:
                op.add([entry])
            assert numbers(op) == numbers(Operation(entries)) == numbers(desk.op) == numbers(eoc.op)
        assert all(desk.op.numbered(call.number) == [call] for call in desk.op.calls.values())
        return [number.rstrip("AB") + "?" * number[-1].isalpha() for number in numbers(desk.op)]

    return meeting


def test_there_are_no_doubles_and_only_a_number_that_two_calls_go_by_has_a_letter(desk, meet, call, run):
    assert meet() == ["1?", "2", "3", "4", "1?"]
    assert call(5) is call(4)
    run("note 3 still down")
    assert meet() == ["1?", "2", "3", "4", "1?"] and call(3).address == "30 OAK ST"


def test_a_number_that_a_person_has_used_never_comes_to_mean_another_call(desk, eoc, meet, run, refused):
    run("note 3 still down")
    eoc.do("note 3 blocking the road")
    eoc.do("note 5 on a fence")
    assert meet() == ["1?", "3?", "3?", "5", "1?"]
    assert "Say which" in refused("close 3")


def test_a_file_from_before_tentative_numbers_keeps_its_letters(desk, meet):
    meet()
    entries = [
        replace(entry, fact=replace(entry.fact, tentative=False)) if isinstance(entry.fact, Taken) else entry
        for entry in desk.op.ledger.entries
    ]
    assert all(number[-1].isalpha() for number in numbers(Operation(entries))[:3])
