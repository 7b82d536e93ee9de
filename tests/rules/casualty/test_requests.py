"""Requests with a quantity, a priority and an ETA, and the answers of the parties that are called."""

from datetime import timedelta

import pytest

from stormdesk.model.incidents.eoc import eoc_of


@pytest.fixture
def asked(situation):
    return lambda number=1: next(each for each in situation().incident.requests.values() if each.number == number)


@pytest.mark.parametrize(
    ("line", "expected"),
    [
        ("request 6 ambulances @ County EMS", ("6 ambulances", "County EMS", 6, "routine")),
        ("request two buses ; urgent", ("two buses", "", 2, "urgent")),
        ("request a crane @ Acme; low; eta 90", ("a crane", "Acme", 1, "low")),
        ("request 40 foot ladder @ Acme ; ask for Lee", ("40 foot ladder", "Acme ; ask for Lee", None, "routine")),
    ],
)
def test_a_request_keeps_its_words_and_gains_its_terms(county, run, asked, line, expected):
    run(line)
    assert (asked().what, asked().source, asked().quantity, asked().priority) == expected


@pytest.mark.parametrize(
    ("words", "minutes"),
    [
        ("eta 20", 20),
        ("eta 1.5 h", 90),
        ("confirmed 15 minutes", 15),
        ("enroute ETA 10-15", 15),
        ("confirmed in an hour and a half", 90),
        ("enroute left 10 minutes ago", None),
        ("enroute at 1200 Main St", None),
        ("confirmed by Medic 4", None),
    ],
)
def test_an_eta_is_read_only_where_one_is_given(county, run, asked, clock, words, minutes):
    run("request 2 buses", f"resource R1 {words}")
    assert asked().eta == (minutes and clock() + timedelta(minutes=minutes))


def test_a_time_of_day_is_an_eta_unless_it_has_gone_by(county, run, refused, asked, clock, hhmm):
    soon = clock() + timedelta(minutes=40)
    run("request 2 buses", f"resource R1 eta {hhmm(soon)}")
    assert asked().eta == soon
    assert "not an ETA" in refused(f"resource R1 eta {hhmm(clock() - timedelta(minutes=5))}")


def test_a_request_is_chased_when_its_eta_passes_until_all_of_it_has_come(county, run, said, asked, clock):
    run("request 6 ambulances ; eta 20")
    clock.advance(minutes=19)
    assert said("request-eta") == said("request") == []
    clock.advance(minutes=1)
    assert run("resource R1 arrived 4") == "R1 6 ambulances: 4 of 6 arrived"
    assert said("request-eta")[0].endswith("4 of 6 arrived")
    run("resource R1 eta 10")
    assert said("request-eta") == []
    run("resource R1 arrived 2 more")
    clock.advance(minutes=30)
    assert said("request-eta") == [] and (asked().status, asked().filled) == ("arrived", 6)


def test_the_rest_of_a_part_filled_request_is_chased_with_no_eta(county, run, said, clock):
    run("request 6 ambulances", "resource R1 partial 4")
    clock.advance(minutes=15)
    assert "no ETA for the rest" in said("request")[0]


def test_an_urgent_request_is_chased_sooner(county, run, owed, clock):
    run("request a crane", "request 2 buses", "resource R2 urgent")
    clock.advance(minutes=5)
    assert owed("request") == ["R2"]


@pytest.mark.parametrize(
    ("said", "gist"),
    [
        ("4 in 15", "can send 4, in 15 min"),
        ("we can send three, ETA 10 minutes", "can send 3, in 10 min"),
        ("yes", "yes"),
        ("20 min", "yes, in 20 min"),
        ("none available", "no"),
        ("not available", "no"),
        ("0", "no"),
        ("Medic 4 is on the way", "yes"),
        ("maybe 2", ""),
        ("2 now and 3 more in an hour", ""),
        ("no ALS, 2 BLS", ""),
        ("will call back", ""),
    ],
)
def test_only_a_plain_answer_is_read(county, run, situation, said, gist):
    run(f"answer ems ; {said}")
    [answer] = situation().incident.answers
    assert (answer.said.gist, answer.said.text) == (gist, said)


def test_what_a_party_will_send_is_followed_as_one_request(county, run, situation, asked, said, clock):
    run("answer ems ; 4 in 15", "answer ems ; 5 in 20")
    assert len(situation().incident.requests) == 1 and asked().quantity == 5
    assert next(party for party in situation().parties if party.name == "EMS").told
    clock.advance(minutes=20)
    assert said("request-eta")


def test_emergency_managements_yes_opens_the_eoc_and_a_maybe_does_not(desk, county, run, warns):
    run("answer emergency management ; not sure yet")
    assert not eoc_of(desk.op.incidents.values()).decided
    assert warns("answer emergency management ; yes") == {"liaison"}
    assert eoc_of(desk.op.incidents.values()).open


def test_a_hospital_answers_with_its_beds(county, refused):
    assert "beds 2 5 10 @ Ash" in refused("answer Ash ; 4")


@pytest.mark.parametrize(
    ("line", "party"),
    [("answer hazmat yes", "HazMat"), ("answer air transport: 1", "Air transport"), ("answer ; 2", "Law enforcement")],
)
def test_the_semicolon_may_be_left_out_of_an_answer(county, run, situation, line, party):
    run(line)
    assert situation().incident.answers[0].said.name == party


@pytest.mark.parametrize("line", ["answer qzx yes", "answer hazmat"])
def test_an_answer_is_never_given_to_the_wrong_party(county, refused, line):
    assert "Give the party and its answer" in refused(line)
