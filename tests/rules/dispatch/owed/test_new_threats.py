"""Threats that come after the crews have gone, many victims, and word of a working fire."""

import pytest

FIRE = ("call structure fire @ 1 Oak St", "assign E1 1")
TRAPPED = "caller says a child is trapped"
RULE = "tell-crews"


def test_a_trapped_child_reported_after_arrival_is_told_at_once(any_room):
    any_room.do(*FIRE, "E1 onscene", f"note 1 {TRAPPED}")
    assert any_room.rules()[0] == RULE
    assert "child is trapped" in any_room.script(RULE)
    assert not any_room.owed("supplemental")
    any_room.press(RULE)
    assert not any_room.owed(RULE)


def test_the_same_from_cad(any_room):
    any_room.cad(1, nature="Structure fire", unit="E1", received=6, dispatched=5, onscene=1)
    any_room.do(1)
    any_room.cad(1, notes=TRAPPED)
    assert any_room.owed(RULE)[0].life_safety


@pytest.mark.parametrize(
    "lines",
    [
        ["note 1 neighbor thinks someone is still inside"],
        ["info 1 two people trapped on the second floor"],
        ["note 1 baby in the back bedroom"],
        ["note 1 it is spreading to the garage"],
        ["safety 1 the porch is rotten"],
        ["note 1 the owner has a gun"],
        [10, "[-20] note 1 man trapped upstairs"],
        ["call house fire @ 1 Oak St ; woman trapped in the basement", "same 2 1"],
        ["note 1 a man outside is not breathing"],
    ],
)
def test_a_new_threat_is_told_however_it_comes(storm, lines):
    storm.do(*FIRE, "E1 onscene", *lines)
    assert storm.owed(RULE)


@pytest.mark.parametrize(
    ("nature", "note"),
    [
        ("structure fire", "nobody is trapped"),
        ("structure fire", "the children are out"),
        ("structure fire", "flames from the roof"),
        ("structure fire", "E1 reports a child trapped"),
        ("structure fire", "red cross is coming"),
        ("wires down", "wires down and arcing"),
        ("chest pain", "patient is in the kitchen"),
    ],
)
def test_what_the_crew_knows_already_is_not_told(storm, nature, note):
    storm.do(f"call {nature} @ 1 Oak St", "assign E1 1", "E1 onscene", f"note 1 {note}")
    assert not storm.owed(RULE)


def test_a_callers_yes_is_told_with_its_question(regional):
    regional.do(*FIRE, "intake 1 inside: yes")
    assert "Is anyone inside: yes" in regional.script(RULE)


def test_dismissing_one_threat_does_not_dismiss_the_next(storm):
    storm.do(*FIRE, f"note 1 {TRAPPED}", "waive tell-crews 1 ; they heard it on the air")
    assert not storm.owed(RULE)
    storm.do("note 1 the father is trapped too")
    assert storm.owed(RULE)


def test_a_patient_who_gets_worse_is_news_once(storm):
    storm.do("call chest pain @ 1 Oak St", "assign A1 1", "note 1 now not breathing")
    storm.press(RULE)
    storm.do("note 1 still not breathing")
    assert not storm.owed(RULE)


def test_what_was_known_before_the_crew_went_or_after_it_left_is_not_its_news(storm):
    storm.do(f"call structure fire @ 1 Oak St ; {TRAPPED}", "assign E1 1", "E1 onscene", "E1 clear")
    storm.do("note 1 a man is trapped")
    assert not storm.owed(RULE)


def test_a_second_person_is_news_again_and_untold_reports_share_one_message(storm):
    storm.do(
        *FIRE, f"note 1 {TRAPPED}", "done", "note 1 the father is trapped too", "note 1 propane tank in the garage"
    )
    [duty] = storm.owed(RULE)
    script = storm.script(RULE)
    assert "father" in script and "propane" in script and "child" not in script
    assert len(duty.covers) == 2


@pytest.mark.parametrize("ending", ["E1 clear", "close 1"])
def test_it_outlasts_the_call(storm, ending):
    storm.do(*FIRE, "E1 onscene", f"note 1 {TRAPPED}", ending)
    assert "never told" in storm.owed(RULE)[0].words


def test_command_is_told_where_there_is_one_and_dispatch_where_it_has_the_call(storm):
    storm.do(*FIRE, "assign E2 1", "E1 onscene", f"note 1 {TRAPPED}")
    storm.do("call house fire @ 9 Elm St", "covered 2", f"note 2 {TRAPPED}")
    assert sorted(duty.details["listeners"] for duty in storm.owed(RULE)) == ["Dispatch", "command"]


@pytest.mark.parametrize("preset", ["box-alarm", "regional"])
def test_word_of_people_trapped_goes_to_the_first_unit_that_responds(open_room, preset):
    room = open_room(preset)
    room.do("E1 has mdc", "call house fire @ 1 Oak St ; two children trapped", "dispatch 1", "assign C1 1")
    assert not room.owed("supplemental")
    room.do("E1 enroute")
    assert "two children trapped" in room.script("supplemental")


@pytest.mark.parametrize("line", ["call bus crash @ 1 A St ; 12 people injured", "call MCI @ 1 A St"])
def test_many_victims_are_to_be_assessed(any_room, line):
    assert "assess" in [caution.duty for caution in any_room.do(line).cautions]
    any_room.press("assess", victims="12")
    assert not any_room.owed("assess")
    assert [incident.call for incident in any_room.desk.op.incidents.values()] == [any_room.call(1).id]


def test_many_victims_from_cad_are_assessed_unless_the_call_came_finished(storm):
    storm.cad(1, nature="Traffic accident", notes="20 patients")
    storm.cad(2, nature="Traffic accident", notes="20 patients", received=60, closed=10)
    [duty] = storm.owed("assess")
    assert (duty.subject, duty.values["victims"]) == ("1", "20")


@pytest.mark.parametrize("line", ["mci 12 bus crash @ 1 A St", "mci 12 bus crash", "escalate 1 3"])
def test_any_assessment_of_that_call_meets_it(storm, line):
    storm.do("call bus crash @ 1 A St ; 12 people injured", line)
    assert not storm.owed("assess")


def test_neither_another_incident_nor_closing_the_call_meets_it(storm):
    storm.do("call bus crash @ 1 A St", "note 1 12 people injured", "mci 9 collapse @ 80 Mill Rd", "close 1")
    assert storm.owed("assess")


def test_a_count_that_outgrows_the_assessment_asks_for_another(storm):
    storm.do("call bus crash @ 1 A St", "escalate 1 3", "sizeup 1 we have 15 patients")
    storm.press("assess")
    assert [incident.victims for incident in storm.desk.op.incidents.values()] == [15]
    assert not storm.owed("assess")


def test_a_few_victims_are_an_ordinary_call(storm):
    storm.do("call car crash @ 12 A St ; 2 people injured")
    assert not storm.owed("assess")


def test_all_hands_is_a_working_incident(any_room):
    any_room.do(*FIRE, "E1 onscene", "milestone 1 all hands", "milestone 1 all hands", 15)
    assert len(any_room.owed("time-check")) == 1


@pytest.mark.parametrize("line", ["sizeup 1 working fire, two story", "progress 1 using all hands", "note 1 all hands"])
def test_a_report_of_a_working_fire_prompts_the_upgrade(storm, line):
    storm.do(*FIRE, "E1 onscene", line)
    storm.press("working")
    assert not storm.owed("working")
    storm.do(15)
    assert storm.owed("time-check")


def test_a_denied_working_fire_prompts_nothing(storm):
    storm.do(*FIRE, "E1 onscene", "sizeup 1 no working fire")
    assert not storm.owed("working")


def test_a_crew_that_has_left_is_not_told_ahead_of_a_life_threat_with_no_unit(run, due, clock):
    run("unit L1 truck", "call tree down @ 1 Oak St", "assign L1 1", "L1 onscene")
    clock.advance(minutes=1)
    run("note 1 caller says wires are arcing in the tree", "call man trapped under a tree @ 2 Elm St")
    clock.advance(minutes=5)
    assert due().index(("tell-crews", "1")) < due().index(("high-waiting", "2"))
    run("L1 clear")
    assert due().index(("tell-crews", "1")) > due().index(("high-waiting", "2"))


@pytest.mark.parametrize("unit", ["L1", "Medic 2"])
def test_a_crew_need_not_be_told_what_it_reported_itself(run, due, clock, unit):
    run(f"unit {unit} truck", "call tree down @ 1 Oak St", f"assign {unit} 1")
    clock.advance(minutes=1)
    run(f"{unit} on scene wires in the tree need power company", f"{unit} clear")
    clock.advance(minutes=5)
    assert ("notify", "1") in due() and ("tell-crews", "1") not in due()


def test_the_name_of_the_unit_that_spoke_does_not_rank_the_call(run, call):
    run("unit Medic 2 ambulance", "call water in basement @ 1 Oak St", "note 1 Medic 2: nothing showing")
    assert (call(1).priority, call(1).prompt) == ("low", None)
