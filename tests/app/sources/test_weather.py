import json
from contextlib import closing

import pytest
from msgspec.structs import replace

from stormdesk.app.sources.entering import entered, reader_to_try, try_out
from stormdesk.app.sources.live import LiveSource, outlook_of
from stormdesk.cli.main import main
from stormdesk.model.errors import Refusal
from stormdesk.model.sources.facts import SourceSettings
from stormdesk.system.machine import system_clock
from tests.servers.web import busy
from tests.weather_alerts import COUNTY, FAR, IN_THE_WEST, THEIRS, WEST, alert, feed, in_force


@pytest.fixture
def service(web_server, monkeypatch):
    monkeypatch.setattr("stormdesk.app.sources.weather._last_answers", {})
    web_server.answers["active"] = feed()
    return web_server


def source_for(desk, address, area=COUNTY, **settings):
    return entered(desk.op, SourceSettings("", "weather", "", address, options={"area": area}, **settings))


@pytest.fixture
def live(desk, service):
    source = source_for(desk, service.url)
    with closing(LiveSource(source.settings, source.access)) as live:
        yield live


def look(live, desk):
    live.turn(desk)
    live.wait(20)
    return live.turn(desk)


def test_it_names_the_program_asks_for_the_state_and_waits_between_looks(desk, clock, service, live):
    service.answers["active"] = feed(alert("a", clock()), alert("b", clock(), geocode=THEIRS))
    assert look(live, desk) == "Tornado Warning"
    clock.advance(seconds=29)
    look(live, desk)
    assert service.asked == ["/alerts/active?area=IL"]
    assert "StormDesk" in service.headers[0]["User-Agent"]
    assert in_force(desk) == ["a"]


@pytest.mark.parametrize("trouble", [500, busy(1), b"<html>Sign in</html>", b'{"features": ['])
def test_a_warning_outlasts_an_outage_and_the_service_is_still_left_alone(desk, clock, service, live, trouble):
    first = alert("a", clock())
    service.answers["active"] = feed(first)
    look(live, desk)
    service.answers["active"] = trouble
    clock.advance(minutes=1)
    look(live, desk)
    assert live.health.failure and in_force(desk) == ["a"]
    clock.advance(seconds=29)
    look(live, desk)
    assert len(service.asked) == 2

    service.answers["active"] = feed(alert("b", clock(), after=["a"]))
    clock.advance(minutes=1)
    look(live, desk)
    assert not live.health.failure and in_force(desk) == ["b"]


def test_a_missing_alert_stays_until_its_cancellation_is_found(desk, clock, service, live):
    service.answers["active"] = feed(alert("a", clock()))
    look(live, desk)
    service.answers["active"] = feed()
    clock.advance(minutes=1)
    look(live, desk)
    assert in_force(desk) == ["a"] and not live.health.failure
    service.answers["alerts"] = feed(alert("b", clock(), after=["a"], messageType="Cancel"))
    clock.advance(minutes=1)
    look(live, desk)
    assert in_force(desk) == []
    assert "message_type=cancel" in service.asked[-1]


def test_a_calm_night_is_not_a_quiet_source(desk, clock, live):
    for _ in range(2):
        look(live, desk)
        clock.advance(hours=5)
    look(live, desk)
    assert not live.health.trouble(desk.op.policy, clock())


def test_with_no_county_named_the_service_is_asked_for_it_and_a_test_writes_nothing(desk, clock, run, service):
    run(f"place Station 1 @ {IN_THE_WEST}")
    zones = {"county": f"{service.url}/zones/county/ILC071", "forecastZone": f"{service.url}/zones/forecast/ILZ025"}
    service.answers["41.0,-91.03"] = {"properties": zones}
    service.answers["active"] = feed(alert("a", clock(), geocode={"UGC": ["ILZ025"]}, event="Wind Advisory"))
    source = source_for(desk, service.url, area="")
    lines = try_out(source, reader_to_try(source, desk.op), outlook_of(desk.op, clock()))
    assert f"1 alert for {COUNTY}; ILZ025" in lines[0] and lines[1].startswith("Wind Advisory until")
    assert in_force(desk) == []


def test_settings_that_cannot_work_are_refused_with_no_connection(desk, service):
    with pytest.raises(Refusal, match="counties"):
        source_for(desk, service.url, area="")
    with pytest.raises(Refusal, match="30 seconds"):
        source_for(desk, service.url, every_seconds=10)
    assert service.asked == []


@pytest.mark.parametrize("how", ["import", "watch", "watch a zone"])
def test_the_command_line_takes_alerts_once_and_lists_them(service, tmp_path, capsys, how):
    path, file = str(tmp_path / "night.stormdesk"), tmp_path / "alerts.json"
    now = system_clock()
    watch = alert("w", now, event="Tornado Watch")
    body = feed(watch, alert("a", now, WEST), alert("b", now, FAR, geocode=THEIRS), alert("t", now, status="Test"))
    service.answers["active"] = body
    file.write_bytes(body)
    taking = {
        "import": ["import", "weather", path, str(file), "--county", COUNTY],
        "watch": ["watch", path, f"{service.url}/alerts/active", "--area", COUNTY, "--once"],
        "watch a zone": ["watch", path, f"{service.url}/alerts/active?zone=ILC071", "--once"],
    }
    for words in (["new", path], taking[how], taking[how]):
        assert not main(words)
    capsys.readouterr()
    main(["show", "weather", path, "--json"])
    rows = json.loads(capsys.readouterr().out)
    assert [(row["event"], row["status"], row["ids"]) for row in rows] == [
        ("Tornado Warning", "in force", ["a"]),
        ("Tornado Watch", "in force", ["w"]),
    ]


def test_neither_testing_nor_trying_now_asks_within_thirty_seconds(desk, clock, service, live):
    def tried():
        source = source_for(desk, service.url)
        outlook = replace(outlook_of(desk.op, clock(), once=True), is_trial=True)
        return try_out(source, reader_to_try(source, desk.op), outlook)

    service.answers["active"] = feed(alert("a", clock()))
    assert tried() == tried()
    assert look(live, desk) == "Tornado Warning"
    clock.advance(seconds=29)
    live.try_now()
    look(live, desk)
    assert len(service.asked) == 1
    clock.advance(seconds=1)
    tried()
    assert len(service.asked) == 2
