"""Rows that come again: with a new type and no number, in a file for each update, and from two feeds."""

import os
from itertools import permutations

import pytest

from stormdesk.app.importing.feed import Feed
from stormdesk.app.importing.files import Source, import_calls
from stormdesk.model.calls.priority import Priority
from tests.importers.exports import table
from tests.importers.feeds import Cad, Watcher, row

TIMED = "received,nature,address\n2026-06-01 13:05,{},1 Oak St\n2026-06-01 13:09,Lock out,2 Elm St\n"
UNTIMED = "nature,address\n{},1 Oak St\nLock out,2 Elm St\n"


def import_text(desk, text):
    source = Source("calls", table(text))
    return import_calls(desk, source, source.calls(desk.op.setup, desk.clock()))


@pytest.mark.parametrize("export", [TIMED, UNTIMED])
def test_a_row_with_no_number_whose_type_changes_is_one_call(desk, export):
    for nature in ("Fire alarm", "Structure fire", "Structure fire"):
        summary = import_text(desk, export.format(nature))
    assert sorted(call.nature for call in desk.op.calls.values()) == ["Lock out", "Structure fire"]
    assert summary.unchanged == 2


@pytest.mark.parametrize("export", [TIMED, UNTIMED])
def test_in_a_feed_it_is_raised_and_is_not_gone(desk, watch, export):
    feed = watch()
    feed.sees(text=export.format("Tree down"))
    feed.sees(text=export.format("Structure fire"))
    watch().look()
    [fire] = [call for call in desk.op.calls.values() if call.address == "1 Oak St"]
    assert fire.priority is Priority.HIGH and fire.in_feed


def test_a_second_row_at_the_same_time_and_place_is_a_second_call(desk):
    import_text(desk, TIMED.format("Tree down"))
    import_text(desk, TIMED.format("Tree down") + "2026-06-01 13:05,Chest pain,1 Oak St\n")
    assert len(desk.op.calls) == 3


def update(nature, notes, unit="", closed=""):
    narratives = "".join(f"<Narrative><Text>{note}</Text></Narrative>" for note in notes)
    if unit:
        unit = f"<AssignedUnits><Unit><UnitNumber>E1</UnitNumber><DispatchDateTime>2026-06-01 13:02:00</DispatchDateTime>{unit}</Unit></AssignedUnits>"  # noqa: E501
    return f"""<?xml version="1.0"?><CallExport><CallId>77</CallId><CallNumber>614</CallNumber>
        <NatureOfCall>{nature}</NatureOfCall><CreateDateTime>2026-06-01 13:00:00</CreateDateTime>
        <CloseDateTime>{closed}</CloseDateTime><Location><FullAddress>1 OAK ST</FullAddress></Location>
        <Narratives>{narratives}</Narratives>{unit}</CallExport>"""


ARRIVED = "<ArriveDateTime>2026-06-01 13:08:00</ArriveDateTime>"
UPDATES = [
    update("FIRE ALARM", ["alarm company called"]),
    update("SMOKE INVESTIGATION", ["alarm company called", "odor reported"], " "),
    update("STRUCTURE FIRE", ["alarm company called", "odor reported"], ARRIVED),
    update("STRUCTURE FIRE", ["alarm company called", "odor reported"], ARRIVED, "2026-06-01 13:40:00"),
]


@pytest.fixture(params=["each poll", "one poll", "by hand"])
def arrive(request, desk, tmp_path, clock):
    (folder := tmp_path / "cad").mkdir()
    feed = Feed(folder, settle=False)

    def arriving(order):
        for place, number in enumerate(order):
            clock.advance(seconds=5)
            (path := folder / f"614_{number}.xml").write_text(UPDATES[number], encoding="utf-8")
            os.utime(path, (clock().timestamp(),) * 2)
            if request.param == "by hand":
                import_text(desk, UPDATES[number])
            elif request.param == "each poll" or place == len(order) - 1:
                feed.poll(desk.op.setup, clock()).apply(desk)
        [call] = desk.op.calls.values()
        return call

    return arriving


@pytest.mark.parametrize("order", list(permutations(range(3))), ids=str)
def test_update_files_leave_the_call_as_the_last_one_written_has_it(arrive, order):
    call = arrive(order)
    assert (call.nature, call.priority) == ("STRUCTURE FIRE", Priority.HIGH)
    assert [(each.unit, bool(each.onscene)) for each in call.working] == [("E1", True)]


@pytest.mark.parametrize("order", [(3, 0, 1, 2), (0, 3, 2, 1), (2, 3, 0)], ids=str)
def test_a_closed_call_does_not_flip_back(arrive, order):
    call = arrive(order)
    assert (call.nature, call.open, call.working) == ("STRUCTURE FIRE", False, [])


@pytest.fixture
def second(tmp_path, clock, desk):
    return lambda **choices: Watcher(Cad(tmp_path / "other.csv", clock), desk, **choices)


def test_two_feeds_leave_each_others_calls_alone(watch, second, call):
    fire, ems = watch(close_gone=True), second(close_gone=True)
    fire.sees(row(1), row(2))
    ems.sees(row(3))
    fire.sees(row(1))
    assert [call(number).open for number in (1, 2, 3)] == [True, False, True]
    assert call(1).in_feed and call(3).in_feed


def test_a_call_in_two_feeds_is_gone_once_it_has_left_both(watch, second, call):
    fire, ems = watch(), second()
    fire.sees(row(1), row(2))
    ems.sees(row(1), row(3))
    for _ in range(2):
        fire.sees(row(2))
        assert call(1).in_feed
    ems.sees(row(3))
    assert call(1).cad_done


def test_a_feed_does_not_free_a_unit_that_another_has_elsewhere(desk, run, watch, second):
    run("unit E9")
    watch(only="Oakton").sees(row(1), row(2, city="Elm Grove", units="E9"))
    second().sees(row(3))
    assert not desk.op.units["e9"].free
