import pytest

from stormdesk.app import drill
from stormdesk.model.people.duties import PEOPLE_DUTIES, PEOPLE_REVIEWS
from stormdesk.rules.people.reported import reported_in
from stormdesk.rules.people.status import Figure, public_status, responder_status


@pytest.fixture
def incident(desk, run):
    drill.load_region(desk)
    run("mci 14 bus crash @ Highway 9 & Quarry Rd", "count 4 3 5")
    return lambda: next(iter(desk.op.incidents.values()))


def planned(desk, category="immediate"):
    [situation] = desk.board.casualties.situations.values()
    waiting = {move.hospital: move.count for move in situation.plan.moves if move.need.category == category}
    return sum(waiting.values()) + sum(n for need, n in situation.plan.unplaced.items() if need.category == category)


def test_a_total_replaces_the_last_and_a_rescue_comes_off_it(incident, run, refused):
    run("trapped 6", "missing 4", "trapped 7", "freed 2", "found 1")
    assert (incident().unreached.trapped, incident().unreached.missing) == (5, 3)
    assert public_status(incident())["trapped"] == Figure(now=5, to_date=7)
    assert public_status(incident())["missing"] == Figure(now=3, to_date=4)
    assert "from 1 to 5" in refused("freed 6")
    run("undo", "freed all")
    assert (incident().unreached.trapped, incident().unreached.missing) == (0, 4)


def test_the_trapped_are_counted_once_and_are_not_sent_until_freed(desk, incident, run):
    run("trapped 3", "trapped 2 red", "patient immediate T7", "trapped T7")
    assert (incident().unreached.trapped, incident().counted, planned(desk)) == (3, 12, 2)
    run("freed T7")
    assert (incident().unreached.trapped, incident().counted, planned(desk)) == (2, 12, 3)
    run("freed 1 immediate")
    assert (incident().unreached.trapped, incident().counted, planned(desk)) == (1, 12, 4)


def test_a_rescue_that_could_be_of_anyone_gets_a_question(incident, run, refused):
    run("trapped 3", "trapped 1 immediate")
    assert "freed 1 immediate" in refused("freed 1")
    run("trapped 2 immediate")
    assert "Say which" in refused("trapped 1")


def test_those_triaged_as_they_are_freed_join_the_count_only_while_the_estimate_has_room(desk, incident, run):
    run("trapped 4", "freed 2 immediate")
    assert (incident().counted, planned(desk)) == (14, 6)
    outcome = desk.do("freed 1 immediate")
    assert (incident().counted, incident().unreached.trapped) == (14, 1)
    run(*outcome.choices[1].lines)
    assert planned(desk) == 7


def test_those_freed_with_no_category_are_a_duty_until_they_are_counted(incident, run, due, clock):
    run("trapped 2", "freed 2")
    clock.advance(minutes=5)
    assert ("triage-freed", "MCI 1") in due()
    run("count 5 4 5")
    assert ("triage-freed", "MCI 1") not in due()


def test_a_count_that_leaves_the_trapped_out_does_not_free_them(incident, run):
    run("trapped 2 delayed", "count 4 0 5")
    assert incident().unreached.trapped == 2


def test_a_trapped_patient_who_leaves_was_freed(desk, incident, run):
    run("trapped 2 immediate", "transport 3 immediate @ Cinder Valley")
    assert (incident().unreached.trapped, incident().unreached.freed, planned(desk)) == (1, 1, 0)
    assert "TRAPPED" in run("patient immediate T9")


def test_the_missing_who_are_found_hurt_join_the_plan(desk, incident, run):
    run("missing 4", "found 2 immediate", "found 1 safe")
    assert (incident().unreached.missing, planned(desk)) == (1, 6)


def test_a_back_dated_rescue_does_not_undo_a_later_total(incident, run, clock):
    run("trapped 6")
    clock.advance(minutes=20)
    run("trapped 5")
    assert "a later figure stands" in run("[-10] freed 3")
    assert public_status(incident())["trapped"] == Figure(now=5, to_date=8)


def test_standing_down_leaves_a_duty_until_everyone_is_accounted_for(incident, run, due):
    run("trapped 1", "missing 2", "standdown", "freed 1")
    assert ("unreached", "MCI 1") in due()
    run("found 2")
    assert ("unreached", "MCI 1") not in due()


def test_a_hurt_responder_is_one_more_in_the_count_and_the_plan(desk, incident, run):
    run("responder delayed R1 ; ankle", "patient minor R2", "amend R2 responder", "responders 1 hurt")
    assert (incident().counted, planned(desk, "delayed")) == (13, 4)
    assert responder_status(incident()) == {"injured": Figure(2, 2)}
    assert public_status(incident())["injured"] == Figure(11, 11)


def test_a_tag_of_digits_is_not_taken_for_a_total(incident, run, refused):
    run("patient immediate 1042")
    assert "trapped tag 1042" in refused("trapped 1042")
    run("trapped tag 1042")
    assert incident().unreached.trapped == 1


@pytest.mark.parametrize("before", ["log quiet", "mci 9 bus crash @ 41,-91"])
def test_storm_lines_that_begin_with_these_words_still_make_calls(desk, run, before):
    run(before, "call tree down @ 1 Ash St", "call tree down @ 90 Mill Rd")
    lines = ["trapped 2 people in car 12 Oak St", "missing child 4 Elm St", "trapped 2 Pine St"]
    lines += ["missing 2 children 80 Birch Rd", "found child 9 Cedar St", "responder down 5 Maple St"]
    lines += ["inquiry about tree down 61 Walnut St", "identify gas leak 73 Spruce St"]
    run(*lines)
    assert len(desk.op.calls) == 2 + len(lines)
    assert not any(incident.unreached.anyone for incident in desk.op.incidents.values())


@pytest.mark.parametrize(("before", "line"), [("log quiet", "trapped 2"), ("mci 9 bus crash", "trapped child")])
def test_word_of_someone_trapped_that_is_no_command_is_still_a_threat(desk, run, before, line):
    run(before)
    assert desk.read(line).warns_of_a_threat


@pytest.mark.parametrize(
    ("words", "reported"),
    [
        ("bus crash, 2 trapped", {"trapped": 2}),
        ("Three people still TRAPPED and 4 missing", {"trapped": 3, "missing": 4}),
        ("crash with entrapment", {"trapped": None}),
        ("2 cars trapped in water", {"trapped": None}),
        ("crash on route 9 people trapped", {"trapped": None}),
        ("2 trapped in the bus, 1 trapped in the car", {"trapped": None}),
        ("no one trapped or missing", {}),
        ("rollover, no entrapment", {}),
        ("trapped: none", {}),
    ],
)
def test_words_give_a_number_only_when_it_is_clear(words, reported):
    assert reported_in(words) == reported


def test_word_of_people_trapped_is_a_duty_until_a_total_is_given(incident, run, due):
    run("update 2 more trapped under the trailer")
    assert ("how-many", "MCI 1") in due()
    run("trapped 2")
    assert ("how-many", "MCI 1") not in due()


def test_an_older_policy_gains_the_duties_as_they_are_shipped(desk):
    policy = desk.op.setup.policy_set.policy
    assert {name: policy.duties[name] for name in PEOPLE_DUTIES} == PEOPLE_DUTIES
    assert {name: policy.review.rules[name] for name in PEOPLE_REVIEWS} == PEOPLE_REVIEWS
