"""Who is owed a call, and who is next, as an incident grows and ends."""

import pytest

from stormdesk.cli.casualties import calldown, incidents
from stormdesk.model.incidents.linked_calls import incident_of
from stormdesk.rules.casualty.script import words_for


@pytest.fixture
def updates(situation):
    return lambda: [party.name for party in situation().parties if party.due and party.notice]


@pytest.mark.parametrize("line", ["victims 70", "count 5 8 30", "transport 15 minor @ Cedar", "[-1] victims 20"])
def test_everyone_told_is_due_an_update_when_it_grows(line, desk, county, run, warns, updates, situation, clock):
    clock.advance(minutes=5)
    run("reached law", "reached Ash", "tried ems")
    assert "call-down" in warns(line)
    assert updates() == ["Law enforcement", "Ash"]
    incident, (law, hazmat, *_) = situation().incident, situation().parties
    assert f"grown to about {incident.size} victims" in words_for(law, incident, desk.op)
    assert "grown" not in words_for(hazmat, incident, desk.op)
    run("undo")
    assert updates() == []


def test_small_steps_add_up_and_one_update_is_enough_until_it_grows_again(county, run, updates):
    run("reached law", "victims 12", "count 2 4 8")
    assert updates() == []
    run("patient minor T1", "patient expectant T2")
    assert updates() == ["Law enforcement"]
    run("reached law", "victims 17", "victims 9")
    assert updates() == []
    run("victims 20")
    assert updates() == ["Law enforcement"]


def test_a_party_told_the_old_number_at_another_station_is_due_the_new(county, apart, updates):
    apart(["victims 70"], ["log one", "log two", "reached law"])
    assert updates() == ["Law enforcement"]


@pytest.mark.parametrize(
    ("line", "heard"), [("incident hazards chlorine", "chlorine"), ("scene 41.03, -91.02", "41.03, -91.02")]
)
def test_a_new_hazard_or_a_moved_scene_is_news_too(line, heard, desk, county, run, warns, situation):
    run("reached law")
    assert warns(line) == {"call-down"}
    law = situation().parties[0]
    assert law.due and heard in words_for(law, situation().incident, desk.op)


def test_the_due_list_the_message_and_a_bare_line_name_one_party_all_the_way_down(desk, county, run, clock):
    run("count 3 6 12")
    promised = "Law enforcement"
    for step, answer in enumerate(("no answer", "reached", "tried", "reached", "noanswer", "tried") * 3, 1):
        listed = next(line.subject for line in desk.board.due.lines(clock(), most=3) if line.first.rule == "notify")
        [shown] = (row["party"] for row in calldown(desk.board, clock()) if row["next"])
        message = run(answer)
        assert listed == shown and message.startswith(f"{shown} ") and promised in (shown, None)
        promised = message.partition("next: ")[2]
        if step % 8 == 0 or step > 11:  # the tries come round again, and go ahead of whoever was next
            clock.advance(minutes=6)
            promised = None


def test_a_party_whose_duty_is_put_off_is_not_the_next(county, run):
    run("snooze call-down 10 Law enforcement")
    assert run("reached").startswith("HazMat reached")


def test_parties_never_told_outlive_the_stand_down_as_one_duty(desk, county, run, refused, warns, said, clock, past):
    run("reached law", "tried ems", "skip hazmat ; no spill")
    assert "never-told" in warns("standdown")
    assert said("never-told") == ["MCI 1: 8 parties never told: EMS, Air transport, Ash and 5 more"]
    run("reached")
    assert "Never told: EMS" in refused("reached")
    assert all("stood down" in row["words"] for row in calldown(desk.board, clock()))
    clock.advance(minutes=3)
    run("reached ems", "skip all ; over before they were needed")
    assert said("never-told") == [] and past("never-told") == [("14:00", "14:03")]


def test_a_request_is_chased_until_it_is_answered_and_turned_back_after_the_stand_down(county, run, warns, said, clock):
    run("request 2 buses", "request a crane", "resource R2 arrived")
    clock.advance(minutes=15)
    assert said("request") == ["Request R1, 2 buses: not confirmed"]
    run("resource R1 enroute")
    assert said("request") == []
    assert "request" in warns("standdown")
    run("resource R1 cancelled")
    assert said("request") == []


def test_there_is_one_eoc_and_one_liaison_for_all_incidents(desk, county, run, owed, clock):
    def shown():
        return [("eoc" in row["active"], row["liaison"]) for row in incidents(desk.board, clock())]

    run("eoc open", "mci 9 roof collapse @ 41.05, -91.1")
    assert shown() == [(True, "")] * 2 and len(owed("liaison")) == 1
    run("liaison Captain 4", "mci1 standdown")
    assert shown() == [(True, "Captain 4")] * 2 and owed("liaison") == []
    assert "through the EOC liaison Captain 4" in run("request a crane")
    assert not any("Will you open" in row["words"] for row in calldown(desk.board, clock()))
    run("mci2 eoc closed")
    assert shown() == [(False, "Captain 4")] * 2


@pytest.mark.parametrize(
    "lines", [["mci 12 bus crash @ 1"], ["mci 12 bus crash @ 40 oak street"], ["mci 12 bus crash", "scene 1"]]
)
def test_an_incident_is_tied_to_the_call_that_it_names_or_is_at(lines, desk, run, call, situation):
    run("call crash @ 40 Oak St", "correct 1 coordinates 41.0, -91.0", "call tree down @ 44 Oak St", *lines)
    incident = situation().incident
    assert (incident.call, incident.point, incident.place[:2]) == (call(1).id, (41.0, -91.0), "40")
    assert incident_of(call(1), desk.op) is incident and incident_of(call(2), desk.op) is None


@pytest.mark.parametrize("line", ["mci 40 bus crash @ 41.0, -91.0", "mci 9 collapse @ -81.0, 41.0"])
def test_a_scene_opened_twice_or_far_from_everything_is_checked(line, county, run, warns, owed):
    assert warns(line) == {"check-place"}
    run("mci2 scene 41.05, -91.1")
    assert owed("check-place") == []


def test_a_hospital_that_was_not_needed_is_due_a_call_once_it_is_sent_a_patient(county, run, warns, owed):
    run("skip Dogwood ; too far")
    assert "call-down" in warns("transport 1 delayed @ Dogwood") and "Dogwood" in owed("notify")
    run("skip Dogwood ; the crew has phoned")
    assert "Dogwood" not in owed("notify")


def test_a_transport_that_makes_five_starts_the_call_down(run, warns, owed):
    run("add hospital Ash @ 41.02, -91.0", "mci 3 van crash @ 41.0, -91.0", "transport 3 minor")
    assert warns("transport 2 delayed") == {"call-down", None} and "Ash" in owed("notify")
