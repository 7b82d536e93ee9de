from types import SimpleNamespace

import pytest
from msgspec.structs import replace

from stormdesk.model.policy.review import RuleReview
from stormdesk.rules.review.compliance import rule_review
from stormdesk.rules.review.figures import NightFigures
from stormdesk.rules.review.incidents.duty_words import LATER_WORDS
from stormdesk.rules.review.incidents.opening import incident_paragraphs
from stormdesk.rules.review.night import Night


@pytest.fixture(autouse=True)
def crash(region, run):
    run("mci 6 bus crash @ Highway 9 & Quarry Rd", "count 2 2 2", "beds 9 9 9 @ Northgate Medical")


@pytest.fixture
def opening(desk):
    return lambda: " ".join(incident_paragraphs(NightFigures(Night(desk.board))))


@pytest.fixture
def findings(desk):
    return lambda: {finding.key: finding for finding in Night(desk.board).findings}


def send(number, category):
    return f"transport {number} {category} @ Northgate Medical ; Medic {category} ; nearest"


@pytest.mark.parametrize(
    ("lines", "said"),
    [
        ([send(1, "immediate")], "1 patient at the scene (1 Immediate)"),
        (["trapped 1 immediate", send(1, "immediate")], "1 person trapped"),
        (["trapped 3", send(2, "immediate")], "3 people trapped"),
    ],
)
def test_no_time_to_clear_is_claimed_while_anyone_who_may_be_immediate_is_left(run, opening, findings, lines, said):
    run(*lines, send(2, "delayed"), send(2, "minor"), "standdown")
    assert "left the scene" not in opening()
    assert f"the record still shows {said}" in opening()
    assert said in findings()["left-at-scene"].text
    assert not any(finding.good and finding.capability == "patients" for finding in findings().values())


def test_an_incident_that_has_just_begun_has_left_nobody_behind(opening, findings):
    assert "The record ends with 6 patients at the scene (2 Immediate, 2 Delayed, 2 Minor)" in opening()
    assert "left-at-scene" not in findings()


def test_a_total_of_the_trapped_that_was_only_lowered_freed_nobody(run, clock, opening):
    run("trapped 4")
    clock.advance(minutes=5)
    run("trapped 0")
    assert "4 people were reported trapped, and the record shows 0 freed" in opening()


def test_an_immediate_patient_who_died_waiting_is_not_hidden_by_the_time_to_clear(run, opening, findings):
    run("patient immediate T1", "retriage T1 deceased", send(1, "immediate"), send(2, "delayed"), send(2, "minor"))
    assert "1 critical patient died or became Expectant at the scene" in opening()
    assert "immediate-wait-kept" not in findings()


@pytest.mark.parametrize(("minutes", "found"), [(60, False), (61, True)])
def test_an_immediate_patient_may_wait_an_hour(run, clock, findings, minutes, found):
    clock.advance(minutes=minutes)
    run(send(2, "immediate"))
    assert ("immediate-wait" in findings()) is found


def test_the_time_spent_trapped_is_not_a_wait_for_an_ambulance(run, clock, findings, opening):
    run("trapped 2 immediate")
    clock.advance(minutes=90)
    run("freed 2 immediate", send(2, "immediate"))
    assert "immediate-wait" not in findings()
    assert "left the scene at 15:30, 1 h 30 min into the incident" in opening()


@pytest.mark.parametrize(("minutes", "found"), [(10, False), (40, True)])
def test_a_request_canceled_before_it_was_due_did_not_fall_short(run, clock, findings, minutes, found):
    run("request 2 buses ; eta 20")
    clock.advance(minutes=minutes)
    run("resource R1 canceled")
    assert ("requests-short" in findings()) is found
    assert "requests-kept" not in findings()


def test_a_responder_who_was_critically_hurt_is_a_finding(run, findings):
    run("responder minor R1")
    assert "responders-hurt" not in findings()
    run("responder immediate R2", "responders dead 1")
    assert findings()["responders-hurt"].text == "1 responder was killed and 1 responder was critically hurt."


def test_a_name_typed_into_a_reason_is_left_out(desk, run):
    run("patient minor T1", "identify T1 Ann Driver", "patient minor T2", "identify T2 Sam Bus")
    run("send T1 @ Flint Ridge ; Car 9 ; ann asked the driver")
    [account] = Night(desk.board).incidents
    assert account.remark(account.departures[0].reason) == "(name withheld) asked the driver"
    assert account.nature == "bus crash"


def test_each_of_several_incidents_has_its_own_figures(run, opening):
    run(send(2, "immediate"), "standdown", "mci 9 porch collapse @ Ferry St & Low Bridge Rd", "count 0 4 5")
    assert opening().index("(MCI 1)") < opening().index("2 patients were sent") < opening().index("(MCI 2)")
    assert "9 patients were counted: 4 serious (Delayed) and 5 with minor injuries" in opening()


def test_an_older_policy_draws_the_findings_that_are_shipped(desk):
    shipped = desk.op.policy.review
    assert {name: shipped.rules[name] for name in LATER_WORDS} == LATER_WORDS

    rules = {"diversion": RuleReview(title="Diversions", capability="patients", allow=7)}
    older = SimpleNamespace(policy=replace(desk.op.policy, review=replace(shipped, rules=rules)))
    assert rule_review("diversion", older) == replace(LATER_WORDS["diversion"], title="Diversions", allow=7)
    assert rule_review("inbound", older) == replace(LATER_WORDS["inbound"], ticked=True)


def test_a_party_that_first_hears_after_the_stand_down_is_counted_apart(run, clock, opening):
    run("reached Northgate Medical", "standdown")
    clock.advance(minutes=2)
    run("reached Stonecrop")
    assert "to be told, 1 was reached" in opening()
    assert "1 was first reached only after the stand-down." in opening()
