"""Lines typed in a hurry, and news that comes at a bad time, lose no patient."""

import pytest

from stormdesk.rules.casualty.script import words_for
from stormdesk.rules.review.compliance import DONE, compliance
from stormdesk.views.redaction.board import public_board
from stormdesk.views.redaction.known import Known


@pytest.fixture(autouse=True)
def _crash(region, run):
    run("unit M7 ambulance", "unit M8 ambulance", "mci 10 crash @ 41.0046, -90.9980", "count 6 2 2")


@pytest.fixture
def last(situation):
    return lambda: list(situation().incident.patients.values())[-1]


@pytest.fixture
def kinds(desk, clock):
    return lambda rule: sorted(each.kind for each in desk.board.due.of_rule(rule, clock()))


@pytest.mark.parametrize(
    "words", ["M8 @ cinder", "M8 ; Cinder Valley", "M8 to cinder", "M8 cinder", "cinder ; M8", "M8 ; @ cinder"]
)
@pytest.mark.parametrize(
    "start", [["transport 1 red"], ["patient red T1", "send T1"], ["transport 1 red", "redirect #1"]]
)
def test_a_hospital_is_heeded_wherever_it_is_typed(start, words, run, last):
    run(*start[:-1], f"{start[-1]} ; {words}")
    assert (last().hospital, last().vehicle) == ("DH01", "M8")


def test_an_arrival_and_a_lone_name_are_read_the_same_way(run, last):
    run("transport 1 delayed ; northgate medical")
    assert (last().hospital, last().vehicle) == ("DH02", "")
    run("transport 1 red ; M7", "arrived M7 ; cinder")
    assert (last().hospital, last().status) == ("DH01", "arrived")


@pytest.mark.parametrize("words", ["; M8 @ nowhere", "; M8 ; riverbend", "@ cinder ; M8 @ northgate medical"])
def test_an_unclear_hospital_is_asked_about(words, refused):
    assert refused(f"transport 1 red {words}")


@pytest.mark.parametrize("vehicle", ["medic", "Northgate ambulance 2", "county", "police car"])
def test_a_vehicle_that_is_like_a_hospital_stays_a_vehicle(vehicle, run, last):
    run(f"transport 1 red ; {vehicle}")
    assert last().vehicle == vehicle


def test_the_plan_sends_the_dead_nowhere(run, refused):
    run("patient black T104")
    assert "Deceased" in refused("send T104")
    assert "Cinder" in run("send T104 @ cinder")


@pytest.mark.parametrize("swap", [False, True])
def test_what_two_stations_say_apart_is_a_clash_until_settled(swap, run, apart, kinds):
    run("patient minor T3", "patient minor T4")
    graver = ["retriage T3 red", "retriage T4 red", "count 9 2 4", "hospital closed cinder"]
    lesser = ["released T3 refused", "retriage T4 yellow", "count 2 3 6", "hospital open cinder"]
    apart(*((graver, lesser) if swap else (lesser, graver)))
    assert kinds("clash") == ["clash-count", "clash-door", "clash-released", "clash-triage"]
    run("count 9 3 6", "hospital closed cinder", "send T3 @ northgate medical", "done clash-triage")
    assert kinds("clash") == []


def test_stations_that_end_by_agreeing_do_not_clash(apart, kinds):
    apart(["count 7 2 2", "count 8 2 2", "hospital closed cinder"], ["count 8 2 2", "hospital closed cinder"])
    assert kinds("clash") == []


@pytest.mark.parametrize("trouble", ["M7 oos crashed", "M7 lost", "mayday M7", "remove M7"])
def test_patients_in_a_stricken_vehicle_need_another(trouble, run, desk, clock, last, past):
    run("transport 1 red @ northgate medical ; M7", trouble)
    (duty,) = desk.board.due.of_rule("stranded", clock())
    assert duty.life_safety and duty.due <= clock() and "#1: M7" in duty.words
    clock.advance(minutes=2)
    run("redirect #1 ; M8")
    assert (last().hospital, last().vehicle) == ("DH02", "M8") and past("stranded") == [("14:00", "14:02")]


@pytest.mark.parametrize("back", ["arrived M7", "M7 available"])
def test_a_vehicle_that_is_back_strands_nobody(back, run, kinds):
    run("transport 1 red ; M7", back, "M7 oos cleaning")
    assert kinds("stranded") == []


@pytest.mark.parametrize(
    ("news", "rule"),
    [
        ("retriage #1 red", "retriaged"),
        ("hospital diversion cinder", "diversion"),
        ("hospital closed cinder", "redirect"),
    ],
)
def test_an_arrival_is_no_credit_for_a_call_never_made(news, rule, run, desk, clock):
    for line in ("transport 1 minor @ cinder ; M7", news, "arrived M7"):
        run(line)
        clock.advance(minutes=2)
    (judged,) = next(each for each in compliance(desk.board, clock()) if each.key == rule).duties
    assert judged.result not in DONE


def test_a_party_not_needed_is_due_again_on_news_that_bears_on_it(run, situation, clock):
    def due():
        return {each.role.name: each.due for each in situation().parties if each.attempts and each.due}

    run("skip hazmat ; none", "skip air ; all minor", "victims 11", "incident hazards none")
    assert due() == {}
    clock.advance(minutes=3)
    run("incident hazards chlorine leak")
    assert due() == {"HazMat": clock()}
    run("skip hazmat ; contained", "victims 60")
    assert due() == {"Air transport": clock()}


def test_a_hospital_sent_a_patient_after_the_stand_down_is_owed_a_first_report(run, desk, situation, clock):
    def party():
        return next(each for each in situation().parties if each.hospital == "DH03")

    run("standdown")
    clock.advance(minutes=9)
    run("transport 1 immediate @ riverbend univ ; M8")
    assert party().due == clock() and party().notice is None
    assert "On the way to you: 1 Immediate" in words_for(party(), situation().incident, desk.op)
    run("reached riverbend univ")
    calls = next(each for each in compliance(desk.board, clock()) if each.key == "call-down").duties
    assert party().due is None and [each.duty.raised for each in calls if each.result in DONE] == [clock()]


def test_a_count_that_drops_people_is_questioned(desk, run, kinds, situation):
    outcome = desk.do("count 1 0 0")
    assert "5 fewer Immediate" in outcome.message and kinds("fewer") == ["fewer"]
    run(*outcome.choices[1].lines)
    assert situation().incident.counted == 11 and kinds("fewer") == []
    run("count 6 3 2", "done fewer")
    assert kinds("fewer") == []


@pytest.mark.parametrize(
    "line",
    [
        *("standdown not yet", "standdown cancelled, more victims found", "mabas not yet", "liaison not yet"),
        "hospital open northgate medical ; still on diversion for trauma",
    ],
)
def test_words_that_deny_a_command_stop_it(line, refused):
    assert "does not say" in refused(line)


@pytest.mark.parametrize("line", ["standdown Chief 1, no more victims found", "hospital open cinder ; off diversion"])
def test_words_that_bear_a_command_out_do_not(line, desk):
    assert desk.do(line).drafts


def test_reached_with_no_answer_is_a_try(run, situation):
    run("reached sheriff ; no answer")
    assert [each.said.result for each in situation().incident.attempts] == ["tried"]


@pytest.mark.parametrize("rule", ["next-ring", "unplaced"])
def test_a_want_of_beds_keeps_its_age_and_its_key(rule, run, desk, clock):
    run("count 6 2 2")
    clock.advance(minutes=5)
    run("count 60 90 200")
    (first,) = desk.board.due.of_rule(rule, clock())
    assert rule == "next-ring" or first.raised == clock()
    for line in ("reached", "transport 1 red ; M7", "count 61 90 200", "beds 1 1 1 @ cinder"):
        clock.advance(minutes=1)
        run(line)
        assert [each.key for each in desk.board.due.of_rule(rule, clock())] == [first.key]


@pytest.mark.parametrize("word", ["peds", "baby", "Infant", "4yo"])
def test_a_word_for_a_child_is_no_tag(word, run, last):
    run(f"patient red {word}")
    assert last().child and not last().tag


def test_one_tag_spelled_two_ways_is_questioned(run, warns, kinds):
    assert "tag T101" in run("patient red T101", "retriage t-101 yellow")
    assert warns("patient red T-101") == {"like-tags"}
    run("released T-101 entered twice")
    assert kinds("like-tags") == []


@pytest.mark.parametrize("prose", ["rose baker, born 3/4/1961", "baker, rose (March 4, 1961)", "ROSE BAKER 1961-03-04"])
def test_a_patient_s_name_and_birth_stay_out_of_public_prose(prose, run, desk):
    run("patient red T1 ; Rose Baker dob 3/4/1961")
    shown = Known(desk.board).masker.prose(f"The water rose on 5/6/2026 near {prose}").casefold()
    assert shown.startswith("the water rose on 5/6/2026") and "baker" not in shown and "1961" not in shown


def test_a_contact_named_by_a_tag_is_withheld_and_a_unit_is_not(run, desk):
    run("unit T1 truck", "patient red T1", "patient red T101", "contact Greta Wrenfield (wife of T101) @ 555-0199")
    shown = public_board(desk.board).op
    assert "T101" not in str(shown.ledger.entries) and "Wrenfield" not in str(shown.contacts) and "t1" in shown.units
