"""Kinds of export that were once misread, through the real command line."""

import json

import pytest

from stormdesk.cli.main import main


@pytest.fixture
def taken(tmp_path, samples, capsys):
    """Imports sample files into a new operation, and gives the last summary, the calls and the statistics."""
    operation = str(tmp_path / "storm.stormdesk")

    def printed(*args):
        capsys.readouterr()
        assert main([*args, "--json"]) == 0
        return json.loads(capsys.readouterr().out)

    def results(*patterns):
        main(["new", operation, "--zone", "America/Chicago"])
        for pattern in patterns:
            [path] = samples.glob(pattern)
            summary = printed("import", "calls", operation, str(path))
        calls = sorted(printed("show", "calls", operation), key=lambda call: call["received"])
        return summary, calls, printed("show", "stats", operation)

    return results


def test_a_type_under_a_strange_header_ranks_the_calls(taken):
    _, calls, _ = taken("faults/19-*")
    assert [call["priority"] for call in calls] == ["high", "medium", "high", "medium"]


def test_a_level_of_service_is_no_address_and_that_is_said(taken):
    summary, calls, _ = taken("faults/08-*")
    assert [call["address"] for call in calls] == [""] * 4
    assert any("no address" in warning for warning in summary["warnings"])


@pytest.mark.parametrize("pattern", ["faults/05-*", "faults/05b-*"])
def test_a_file_with_no_header_has_one_unit_a_call(taken, pattern):
    _, calls, _ = taken(pattern)
    assert [len(call["assignments"]) for call in calls] == [1] * 4


def test_a_feeds_finished_calls_are_closed_and_its_unit_is_on_scene(taken):
    _, calls, stats = taken("faults/06-*")
    assert [call["status"] for call in calls] == ["closed", "closed", "active"]
    assert (bool(calls[2]["assignments"][0]["onscene"]), stats["response"]["n"]) == (True, 0)


def test_a_status_column_leaves_only_the_pending_call_open(taken):
    _, calls, _ = taken("faults/06b-*")
    assert [call["status"] for call in calls] == ["closed", "closed", "cancelled", "stacked"]


@pytest.mark.parametrize("pattern", ["faults/07-*", "faults/07b-*"])
def test_turnout_is_timed_from_each_units_own_dispatch(taken, pattern):
    _, _, stats = taken(pattern)
    assert (stats["turnout"]["n"], stats["turnout"]["p50"], stats["turnout"]["p90"]) == (2, 60, 60)


@pytest.mark.parametrize(("pattern", "units"), [("faults/09-*", [2, 1]), ("faults/10-*", [1])])
def test_an_xml_list_and_a_lone_incident_are_read(taken, pattern, units):
    _, calls, _ = taken(pattern)
    assert [len(call["assignments"]) for call in calls] == units
    assert all(call["cad_id"] and call["address"] and call["priority"] != "untriaged" for call in calls)


def test_a_title_that_is_a_place_is_not_the_type_and_every_point_is_kept(taken):
    _, calls, _ = taken("faults/11-*")
    assert [(call["nature"].endswith(" Fire"), call["lat"]) for call in calls] == [(True, -35.1), (True, -35.2)]


@pytest.mark.parametrize("order", [1, -1])
def test_new_worlds_updates_make_one_closed_call_in_either_order(taken, samples, order):
    expected = json.loads((samples / "pages" / "expected.json").read_text(encoding="utf-8"))
    updates = [page for page in expected if page["file"].endswith(".xml")]
    _, [call], _ = taken(*(f"pages/{update['file']}" for update in updates[::order]))
    for update in updates:
        assert all(call[key].startswith(update[key]) for key in ("cad_id", "nature", "address", "received"))
        assert update["note"] in json.dumps(call["notes"])
    assert json.dumps(call["notes"]).count("sidewalk") == 1
    [sent] = call["assignments"]
    times = [sent[step][11:16] for step in ("dispatched", "enroute", "onscene", "cleared")]
    assert (call["status"], times) == ("closed", ["15:22", "15:23", "15:29", "16:01"])
