"""A web address gives its whole list, or changes nothing."""

import json
from contextlib import closing

import pytest

from stormdesk.app.sources.live import LiveSource
from stormdesk.app.sources.reader import Access
from stormdesk.model.sources.facts import WEB, SourceSettings

STREETS = ("Oak St", "Elm St", "Ash St")
CALLS = [
    {"id": f"F2600{number}", "received": f"2026-06-01 13:0{number}", "type": "Fall", "address": f"{number} {street}"}
    for number, street in enumerate(STREETS, 1)
]


def as_csv(calls):
    return "".join(",".join(cells) + "\n" for cells in (CALLS[0], *map(dict.values, calls)))


def as_atom(calls, link):
    entry = "<entry><id>{id}</id><title>{type} at {address}</title><updated>{received}</updated></entry>"
    head = f'<link rel="next" href="{link}"/>' if link else ""
    return f'<feed xmlns="http://www.w3.org/2005/Atom">{head}{"".join(entry.format(**call) for call in calls)}</feed>'


def as_html(calls, link):
    rows = "".join(f"<tr><td>{'<td>'.join(cells)}" for cells in (CALLS[0], *map(dict.values, calls)))
    pager = f'<a href="{link}">Next &raquo;</a>' if link else ""
    return f'<html><body><table>{rows}</table>{pager}<a rel="next" href="/news">Next</a></body></html>'


PAGINGS = {
    "next": lambda calls, link: {"next": link, "results": calls},
    "links": lambda calls, link: {"data": calls, "links": {"next": link}},
    "links with roles": lambda calls, link: {"items": calls, "links": [{"rel": "next", "href": link}] if link else []},
    "OData": lambda calls, link: {"value": calls, "@odata.nextLink": link},
    "HAL": lambda calls, link: {"_embedded": {"calls": calls}, "_links": {"next": {"href": link}} if link else {}},
    "Atom": as_atom,
    "HTML": as_html,
}


def in_pages(form, calls=CALLS, endless=False):
    def answer(handler):
        place = int(handler.query.get("page", 0))
        link = f"/calls?page={place + 1}" if endless or place + 1 < len(calls) else None
        if form == "header":
            handler.answer(200, as_csv(calls[place : place + 1]), Link=link and f'<{link}>; rel="next"')
        else:
            handler.answer(200, PAGINGS[form](calls[place : place + 1], link))

    return answer


def with_no_length(text):
    return lambda handler: handler.answer(200, text, **{"Content-Length": None})


@pytest.fixture
def source(web_server):
    url = f"{web_server.url}/calls?token=abc123"
    with closing(LiveSource(SourceSettings("web", WEB, "CAD", url, close_gone=True), lambda: Access(url))) as live:
        yield live


@pytest.fixture
def look(web_server, source, desk, clock):
    """Has the server answer so, and gives the addresses of the open calls after that many looks."""

    def open_after(answer, times=1):
        web_server.answers["calls"] = answer
        for _ in range(times):
            clock.advance(minutes=1)
            source.turn(desk)
            source.wait(20)
            source.turn(desk)
        return sorted(call.address for call in desk.op.calls.values() if call.open)

    return open_after


ALL = [call["address"] for call in CALLS]


@pytest.mark.parametrize("form", [*PAGINGS, "header"])
def test_every_page_is_read_with_the_token(look, web_server, form):
    assert look(in_pages(form)) == ALL
    assert all("token=abc123" in path for path in web_server.asked)


def test_a_server_that_always_links_to_a_next_page_is_left_once_they_are_empty(look):
    assert look(in_pages("next", endless=True)) == ALL


@pytest.mark.parametrize(
    ("wrapper", "cause"),
    [
        ({"next": "http://127.0.0.1:1/calls"}, "another server"),
        ({"next": "/calls"}, "in a circle"),
        ({"next": "/missing"}, "404"),
        ({"nextPageToken": "xyz"}, "no link to the next"),
        ({"has_more": True}, "no link to the next"),
        ({"meta": {"page": 1, "total_pages": 3}}, "no link to the next"),
        ({"limit": 1, "total": 3}, "no link to the next"),
    ],
)
def test_a_first_page_with_no_way_to_the_rest_changes_nothing(look, source, wrapper, cause):
    look(json.dumps(CALLS))
    assert look({"calls": CALLS[:1], **wrapper}, times=3) == ALL
    assert cause in source.health.failure


def test_a_list_of_too_many_pages_is_refused(look, source):
    assert look(in_pages("next", CALLS * 20)) == []
    assert "over 50 pages" in source.health.failure


@pytest.mark.parametrize("wrapper", [{"total": 90}, {"page": 1, "pages": 1}, {"has_more": False, "next_cursor": "x"}])
def test_a_last_page_is_a_whole_list(look, wrapper):
    assert look({"calls": CALLS, **wrapper}) == ALL


def test_a_call_that_slips_between_two_pages_is_gone_only_when_a_later_look_agrees(look):
    look(in_pages("next"))
    assert look(in_pages("next", CALLS[::2])) == ALL
    assert look(in_pages("next", CALLS[::2]), times=2) == ALL[::2]


def test_a_call_on_two_pages_is_one_call(look):
    unnumbered = [{key: value for key, value in call.items() if key != "id"} for call in CALLS]
    assert look(in_pages("next", [unnumbered[0], *unnumbered])) == ALL


@pytest.mark.parametrize("nothing", ["{}", "[{}]", '{"data": {}}', '{"errors": []}', "[null]"])
def test_json_that_holds_nothing_is_not_a_quiet_night(look, source, nothing):
    look(json.dumps(CALLS[:1]))
    assert look(nothing) == ALL[:1] and source.health.failure


@pytest.mark.parametrize("empty", ["[]", '{"calls": {}}', '{"calls": null}', '{"data": {"items": []}}'])
def test_an_empty_list_is_a_quiet_night(look, empty):
    look(json.dumps(CALLS[:1]))
    assert look(empty) == []


@pytest.mark.parametrize("cut_before", ["lm St", "Fall,2", "ress"])
def test_text_that_is_cut_off_closes_and_changes_no_call(look, source, desk, clock, cut_before):
    whole = as_csv(CALLS)
    look(with_no_length(whole))
    assert look(with_no_length(whole.partition(cut_before)[0]), times=2) == ALL
    assert "cut off" in " ".join([*source.health.warnings, source.health.trouble(desk.op.policy, clock())])


def test_text_that_is_always_cut_off_at_one_place_is_never_believed(look):
    look(with_no_length(as_csv(CALLS)))
    assert look(with_no_length(as_csv(CALLS).partition("lm St")[0]), times=5) == ALL


def test_a_server_that_never_ends_its_last_line_is_believed_when_it_repeats_itself(look, source):
    assert look(with_no_length(as_csv(CALLS).rstrip())) == ALL
    assert look(with_no_length(as_csv(CALLS[:2]).rstrip()), times=3) == ALL[:2]
    assert not source.health.warnings


def test_vague_columns_are_read_as_at_first_even_after_a_restart(web_server, desk, clock):
    first = "Time,A,B\n2026-06-01 13:01,Tree down,4 Mill Rd\n"
    odd = "2026-06-01 13:0{},12 Oak St bridge,Fire alarm\n"
    url = f"{web_server.url}/calls"
    for text in (first, first + "".join(map(odd.format, range(2, 7)))):
        web_server.answers["calls"] = text
        with closing(LiveSource(SourceSettings("web", WEB, "CAD", url), lambda: Access(url))) as source:
            source.turn(desk)
            source.wait(20)
            source.turn(desk)
    first_calls = [call for call in desk.op.calls.values() if call.received.minute == 1]
    assert [(call.nature, call.address) for call in first_calls] == [("Tree down", "4 Mill Rd")]
    assert any('"B" is still read as the Address' in warning for warning in source.health.warnings)


def test_a_call_with_no_number_is_not_doubled_by_gaining_an_address(look):
    row = "Time,Type,Address\n2026-06-01 13:01,Tree down,{}\n"
    look(row.format(""))
    assert look(row.format("4 Mill Rd")) == ["4 Mill Rd"]
