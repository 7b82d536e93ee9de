import pytest

STEPS = ["listen", "tone", "relay", "alarm", "incoming", "channel", "rit", "par", "roll"]
FIRE = ("call house fire @ 12 Oak St", "assign E1 1", "assign E2 1", "E1 onscene", "E2 onscene", "14:10:00")


@pytest.fixture(params=["storm", "box-alarm", "regional"])
def anywhere(request, open_center):
    return open_center(request.param)


def steps(center):
    return {
        (line.first.values["mayday"], line.first.covers[0]) for line in center.lines() if line.first.rule == "mayday"
    }


def test_a_mayday_needs_no_call_unit_or_field_and_goes_through_its_steps_in_order(anywhere):
    anywhere.do("mayday")
    assert anywhere.script("mayday") == ""
    for step in STEPS:
        assert steps(anywhere) == {("1", step)}
        assert "$" not in anywhere.script("mayday")
        anywhere.press("mayday")
    assert not steps(anywhere)
    assert anywhere.desk.op.maydays_in_force()


def test_a_mayday_comes_first_and_cannot_be_snoozed_or_ticked_unseen(anywhere):
    anywhere.do("call chest pain @ 1 Elm St", "E1 emergency", "14:30:00", "mayday")
    assert anywhere.lines()[0].first.rule == "mayday"
    anywhere.refused("snooze mayday 5")
    anywhere.refused("done mayday")


@pytest.mark.parametrize("answer", ["mayday ack", "mayday noanswer"])
def test_the_tone_waits_for_command_and_then_the_four_details_are_relayed(anywhere, answer):
    anywhere.do(*FIRE, "mayday E2", "mayday location floor 2", "mayday problem trapped", "mayday survival half air")
    assert steps(anywhere) == {("1", "listen")}
    anywhere.do(answer)
    assert "MAYDAY from Engine 2" in anywhere.script("mayday")
    anywhere.press("mayday")
    assert all(words in anywhere.script("mayday") for words in ("floor 2", "E2", "trapped", "half air"))


@pytest.mark.parametrize(
    "line",
    [
        "MAYDAY MAYDAY MAYDAY",
        "mayday!",
        "may day",
        "mayday-mayday",
        "mayday off the roof",
        "mayday end of hall",
        "mayday2",
    ],
)
def test_any_cry_of_mayday_declares_one(center, line):
    center.do(line)
    assert steps(center) == {("1", "listen")}


def test_more_words_from_the_member_never_end_it(center):
    center.do("mayday", "mayday off the stairs, in the cellar")
    assert center.desk.op.maydays_in_force()[0].heard == ["off the stairs, in the cellar"]


def test_the_next_alarm_brings_an_als_unit(anywhere):
    anywhere.do("A2 has als", *FIRE, "mayday E2", "mayday ack")
    assert "2nd alarm" in anywhere.do("mayday done alarm")
    assert "A2" in anywhere.press("response")


def test_the_roll_waits_for_every_unit_that_was_there(anywhere):
    anywhere.do(*FIRE, "mayday E2", *["mayday done"] * 8, "14:11:00", "assign E3 1", "E1 par", "E2 missing Smith")
    assert anywhere.duty("mayday").words.endswith("(E2 (member MISSING))")
    assert "missing" in anywhere.refused("mayday done")
    anywhere.do("E2 par")
    assert not steps(anywhere)


def test_an_unfinished_roll_outlasts_the_mayday(center):
    center.do(*FIRE, "mayday E2", "E1 par")
    assert "Mayday is in force" in center.refused("close 1")
    center.do("14:20:00", "mayday over")
    assert center.duty("par").words.endswith("waiting for E2")
    center.do("[14:15] E2 par")
    assert not center.rules() & {"par", "mayday"}


def test_two_maydays_each_keep_their_own_steps_and_words(center):
    center.do(*FIRE, "mayday E1 lost", "mayday E2 trapped", "mayday E1 low on air")
    assert [each.heard for each in center.desk.op.maydays.values()] == [["E1 lost", "E1 low on air"], ["E2 trapped"]]
    center.do("mayday ack", "mayday ack", "mayday1 done")
    assert steps(center) == {("1", "relay"), ("2", "tone")}
    assert "Say which" in center.refused("mayday over")
    center.do("mayday2 over")
    assert steps(center) == {("1", "relay")}


def test_an_evacuation_is_announced_and_calls_for_a_roll(anywhere):
    anywhere.do(*FIRE, "evacuate 1")
    anywhere.press("evacuation")
    assert "evacuation" not in anywhere.rules()
    anywhere.do("E1 par")
    assert anywhere.duty("par").words.endswith("waiting for E2")


@pytest.mark.parametrize(("kind", "words"), [("basic", "missing or in trouble"), ("thorough", "Pump operators")])
def test_each_kind_of_par_has_its_script(center, kind, words):
    center.do(*FIRE, f"par 1 {kind}")
    assert words in center.script("par")


def test_an_unanswered_emergency_button_goes_to_command(anywhere):
    anywhere.do(*FIRE, "E1 emergency")
    anywhere.press("emergency-button")
    assert "emergency-button" not in anywhere.rules()
    anywhere.do("E2 emergency", "E2 noanswer")
    assert anywhere.duty("emergency-button").words.startswith("Tell command")
    anywhere.press("emergency-button")
    assert "emergency-button" not in anywhere.rules()


JOINED = (*FIRE, "mayday E2", "call house fire @ 14 Oak St", "14:11:00", "same 1 2", "14:12:00")


@pytest.mark.parametrize("line", ["close 2", "cancel 2 per command"])
def test_a_mayday_guards_the_call_that_its_own_was_joined_to(center, line):
    center.do(*JOINED)
    assert "Mayday is in force" in center.refused(line)


def test_a_units_first_answer_counts_after_the_maydays_call_is_joined(center):
    center.do(*JOINED, *["mayday done"] * 8, "E1 par")
    assert center.duty("mayday").words.endswith("(E2)")


def test_naming_the_call_that_a_maydays_was_joined_to_strikes_no_second_alarm(center):
    center.do(*JOINED, *["mayday done"] * 5)
    assert "already at call 2" in center.refused("mayday call 2")
