"""The sample pages, as `import calls` takes them."""

import json
from datetime import UTC, datetime
from itertools import permutations

import pytest

from stormdesk.app.importing.files import Source, import_calls
from stormdesk.importers.pages.files import read_calls_file
from stormdesk.model.calls.priority import Priority
from stormdesk.model.errors import Refusal

EVENING = datetime(2026, 6, 1, 22, tzinfo=UTC)


@pytest.fixture
def desk(open_desk):
    return open_desk(clock=lambda: EVENING)


@pytest.fixture
def pages(samples):
    return samples / "pages"


def take(desk, *paths):
    for path in paths:
        source = Source("calls", read_calls_file(path))
        import_calls(desk, source, source.calls(desk.op.setup, desk.clock()))


def minute(desk, moment):
    return f"{moment.astimezone(desk.op.zone):%Y-%m-%dT%H:%M}"


@pytest.mark.parametrize("step", [1, -1], ids=["in order", "backward"])
def test_every_sample_gives_what_is_expected_of_it(desk, pages, step):
    expected = [each for each in json.loads((pages / "expected.json").read_text()) if each["page"]]
    take(desk, *(pages / each["file"] for each in expected[::step]))
    calls = {call.cad_id or None: call for call in desk.op.calls.values()}
    assert len(desk.op.calls) == len({each["cad_id"] for each in expected})
    for each in expected:
        call = calls[each["cad_id"]]
        assert each["nature"] in call.nature or each["nature"] == "CANCEL", each
        assert call.address.startswith(each["address"]), each
        assert minute(desk, call.received) == each["received"], each
        assert any(each["note"] in note.text for note in call.notes), each


def test_the_meeting_is_refused(desk, pages):
    with pytest.raises(Refusal, match="not a dispatch page"):
        take(desk, pages / "not-a-page-meeting.eml")


ORDERS = list(dict.fromkeys(permutations((0, 0, 1))))


def only_call(desk, pages, order, *names):
    take(desk, *(pages / f"{names[place]}.eml" for place in order))
    (call,) = desk.op.calls.values()
    return call


@pytest.mark.parametrize("order", ORDERS)
def test_an_update_brings_its_life_threat_in_any_order(desk, pages, order):
    call = only_call(desk, pages, order, "spillman", "spillman-update")
    assert call.open and call.priority is Priority.HIGH
    assert " ".join(note.text for note in call.notes).count("sycamore") == 1


@pytest.mark.parametrize("order", ORDERS)
def test_a_cancellation_ends_its_call_and_leaves_its_nature_in_any_order(desk, pages, order):
    call = only_call(desk, pages, order, "ossi", "ossi-cancel")
    assert (call.open, call.nature) == (False, "WIRES DOWN")
    assert minute(desk, call.ended).endswith("14:24")


@pytest.mark.parametrize("order", ORDERS)
def test_a_closing_report_gives_each_units_times_in_any_order(desk, pages, order):
    call = only_call(desk, pages, order, "new-world", "new-world-closing")
    times = {}
    for each in call.assignments:
        times[each.unit] = [minute(desk, at)[-5:] for at in (each.dispatched, each.enroute, each.onscene, each.cleared)]
    assert not call.open
    assert times == {"E31": ["14:29", "14:30", "14:35", "15:41"], "T33": ["14:29", "14:31", "14:38", "15:20"]}


def test_a_pagers_line_and_a_wrapped_page_are_read(desk, samples):
    take(desk, samples / "faults" / "15-pager-line.txt", samples / "faults" / "15b-wrapped-page.txt")
    assert [call.summary for call in desk.op.calls.values()] == ["FALL at 9 BIRCH LN", "WIRES DOWN at 12 OAK ST"]
