from urllib.parse import unquote_plus

import pytest

from stormdesk.channels import openstreetmap
from stormdesk.channels.failures import ChannelFailure
from stormdesk.channels.web.client import Limits
from stormdesk.model.errors import Stopped
from tests.app.setup.open_map import OAKTON, stand_in
from tests.servers.web import busy, endless, silent


@pytest.fixture(autouse=True)
def server(web_server, monkeypatch):
    return stand_in(web_server, monkeypatch)


def carry_on(_):
    pass


def stop(_):
    raise Stopped("Stopped.")


def test_a_town_is_asked_for_once_by_a_program_that_names_itself(server):
    for words in ("Oakton & Elm, IL", "oakton & elm, il"):
        assert openstreetmap.search_towns(words, carry_on)[0] == ("Oakton, Illinois", OAKTON)
    assert server.asked == ["/search?q=Oakton+%26+Elm%2C+IL&format=jsonv2&limit=8"]
    assert server.headers[0]["User-Agent"].startswith("StormDesk")


def test_a_second_search_waits_its_turn_and_can_be_stopped_meanwhile(server, monkeypatch):
    monkeypatch.setattr(openstreetmap, "SECONDS_BETWEEN_SEARCHES", 3600)
    openstreetmap.search_towns("Oakton", carry_on)
    with pytest.raises(Stopped):
        openstreetmap.search_towns("Elm Grove", stop)
    assert len(server.asked) == 1


def test_hospitals_are_asked_for_by_both_tags_with_the_middle_of_each_area(server):
    found = openstreetmap.hospitals_around((41.40004, -88), 1000, carry_on)
    around = "(around:1000,41.400,-88.000)"
    query = f'[out:json][timeout:60];(nwr["amenity"="hospital"]{around};nwr["healthcare"="hospital"]{around};);'
    assert unquote_plus(server.asked[0]) == f"/api/interpreter?data={query}out center;"
    assert all(point for _, point in found)


@pytest.mark.parametrize(
    ("answer", "cause"),
    [
        ({"elements": [], "remark": "runtime error: Query timed out"}, "stopped before its list was whole"),
        ("<html>Sign in</html>", "cannot be read"),
        ({"elements": [{"lat": "north"}]}, "cannot be read"),
        (busy(5), "too many requests"),
        (504, "error 504"),
        (endless, "over the limit"),
    ],
)
def test_an_answer_that_is_not_whole_is_refused_with_its_cause(server, answer, cause):
    server.answers["interpreter"] = answer
    with pytest.raises(ChannelFailure, match=cause):
        openstreetmap.hospitals_around(OAKTON, 1000, carry_on)


def test_a_silent_server_can_be_stopped_and_is_given_up_on(server, monkeypatch):
    server.answers["interpreter"] = silent
    with pytest.raises(Stopped):
        openstreetmap.hospitals_around(OAKTON, 1000, stop)
    monkeypatch.setattr(openstreetmap, "HOSPITAL_LIMITS", Limits(most_seconds=0.05))
    with pytest.raises(ChannelFailure, match="took over"):
        openstreetmap.hospitals_around(OAKTON, 1000, carry_on)
