import socket

import pytest

from stormdesk.channels import census
from stormdesk.channels.web import download
from stormdesk.channels.web.client import Limits
from stormdesk.model.errors import Refusal, Stopped
from tests.servers.web import census_server, silent

ZIP = b"PK\3\4" + bytes(1000)
NEWEST = "tl_2026_19001_edges.zip"


@pytest.fixture
def server(monkeypatch):
    with census_server(monkeypatch) as running:
        yield running


@pytest.fixture
def fetch(tmp_path):
    return lambda progress=lambda _: None: census.download_edges(
        "19001", [2026, 2025, 2024], tmp_path / "got", progress
    )


def test_an_earlier_year_is_taken_when_the_newest_is_not_there(server, fetch):
    server.answers |= {"tl_2025_19001_edges.zip": b"<html>Not found</html>", "tl_2024_19001_edges.zip": ZIP}
    path = fetch()
    assert path.read_bytes() == ZIP and list(path.parent.iterdir()) == [path]
    assert server.asked == [f"/geo/tiger/TIGER{year}/EDGES/tl_{year}_19001_edges.zip" for year in (2026, 2025, 2024)]


def test_the_years_suit_a_wrong_clock_and_a_county_that_is_no_longer_published():
    assert census.years_to_try(2030, None) == [2030, 2029, 2028, 2024]
    assert census.years_to_try(2001, None) == [2024]
    assert census.years_to_try(2030, 2021) == [2021, 2020, 2019]


@pytest.mark.parametrize(
    ("answer", "cause"),
    [
        (404, "any year from 2024 to 2026"),
        (503, "error 503"),
        (lambda handler: handler.answer(200, ZIP, **{"Content-Length": 5000}), "broke before"),
        (lambda handler: handler.answer(200, ZIP, **{"Content-Length": 10**10}), "over the limit"),
        (lambda handler: handler.answer(302, Location=handler.path), "somewhere else"),
    ],
)
def test_a_failure_names_its_cause_and_leaves_no_file(server, fetch, tmp_path, answer, cause):
    server.answers[NEWEST] = answer
    with pytest.raises(Refusal, match=cause):
        fetch()
    assert list((tmp_path / "got").iterdir()) == []


def test_a_redirection_is_followed_only_on_the_same_server(monkeypatch, fetch):
    with census_server(monkeypatch) as other, census_server(monkeypatch) as server:
        server.answers |= {NEWEST: lambda handler: handler.answer(301, Location="/moved"), "moved": ZIP}
        assert fetch().read_bytes() == ZIP
        server.answers[NEWEST] = lambda handler: handler.answer(302, Location=f"http://127.0.0.1:{other.server_port}/")
        with pytest.raises(Refusal, match="sign in"):
            fetch()
        assert other.asked == []


@pytest.mark.parametrize(("limit", "cause"), [("silent_seconds", "stopped answering"), ("most_seconds", "took over")])
def test_a_silent_server_is_given_up_on(server, fetch, monkeypatch, limit, cause):
    server.answers[NEWEST] = silent
    monkeypatch.setattr(download, "LIMITS", Limits(**{limit: 0.2}))
    with pytest.raises(Refusal, match=cause):
        fetch()


def test_a_person_can_stop_it_while_the_server_is_silent(server, fetch):
    def stop(_):
        raise Stopped("Stopped.")

    server.answers[NEWEST] = silent
    with pytest.raises(Stopped):
        fetch(stop)


def test_with_no_network_it_says_so(fetch, monkeypatch):
    with socket.socket() as ours:
        ours.bind(("127.0.0.1", 0))  # held, and never listening
        monkeypatch.setattr(census, "SERVER", f"http://127.0.0.1:{ours.getsockname()[1]}")
        with pytest.raises(Refusal, match="may be offline"):
            fetch()


def test_a_certificate_that_nobody_vouches_for_is_refused(fetch, monkeypatch, authority):
    with census_server(monkeypatch, authority.self_signed()) as server, pytest.raises(Refusal, match="certificate"):
        server.answers[NEWEST] = ZIP
        fetch()
    assert server.asked == []
