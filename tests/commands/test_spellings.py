"""Words are typed in either spelling, stored as released, and shown the American way."""

import pytest

from stormdesk.commands.reading.completion import completions


@pytest.mark.parametrize("typed", ["canceled", "cancelled"])
def test_a_request_is_canceled_in_either_spelling(desk, run, typed):
    run("mci 20 bus crash", "request 2 buses")
    assert run(f"resource R1 {typed}") == "R1 2 buses: canceled"
    [incident] = desk.op.incidents.values()
    assert [request.status for request in incident.requests.values()] == ["cancelled"]


@pytest.mark.parametrize("typed", ["gray", "grey"])
def test_a_tags_color_is_read_in_either_spelling(run, typed):
    assert "Expectant" in run("mci 20 bus crash", f"patient {typed}")


@pytest.mark.parametrize("typed", ["organizations", "organisations"])
def test_a_part_of_the_overview_is_named_in_either_spelling(desk, typed):
    [draft] = desk.do(f"overview {typed} County EMS").drafts
    assert draft.fact.field == "organisations"


@pytest.mark.parametrize(("line", "offered"), [("resource R1 can", "canceled"), ("overview org", "organizations")])
def test_completion_offers_the_american_spelling(desk, line, offered):
    assert completions(line, desk.board) == [offered]


def test_messages_about_a_canceled_call_use_the_american_spelling(run, refused):
    assert run("call tree down @ 1 Oak St", "cancel 1 nothing there").startswith("Call 1 canceled: ")
    assert refused("hold 1").startswith("Call 1 is canceled.")
