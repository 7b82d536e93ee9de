"""Supplemental information, and run numbers."""

RULE = "supplemental"
MEDICAL = ("call chest pain @ 1 Oak St ; use the side door", "assign E1 1", "assign E2 1", "assign A1 1")
MDCS = [f"{unit} has mdc" for unit in ("E1", "E2", "A1", "C1")]
FIRE = ("call house fire @ 12 Oak St ; hydrant is out", "assign E1 1", "assign C1 1")


def test_a_first_alarm_is_told_once_the_chief_acknowledges_and_again_on_a_change(center):
    center.do(*MDCS, *FIRE, "14:01:00", "E1 enroute", "14:01:29")
    assert RULE not in center.rules()
    center.do("14:01:30", "C1 enroute")
    center.press(RULE)
    assert RULE not in center.rules()
    center.do("14:02:00", "info 1 everyone is out")
    assert "everyone is out" in center.script(RULE)
    assert "hydrant" not in center.script(RULE)


def test_a_silent_chief_does_not_keep_it_from_the_crews(center):
    center.do(*FIRE, "14:01:00", "E1 enroute", "14:05:00", "E1 onscene")
    assert RULE in center.rules()


def test_other_calls_are_told_to_the_first_fire_unit_and_first_ambulance_without_an_mdc(open_center):
    for policy in ("regional", "box-alarm"):
        center = open_center(policy, policy)
        center.do(*MEDICAL)
        for unit, owed in (("E1", True), ("E2", False), ("A1", True)):
            assert RULE not in center.rules()
            center.clock.advance(seconds=10)
            center.do(f"{unit} enroute")
            assert (RULE in center.rules()) is owed
            if owed:
                center.press(RULE)


def test_with_mdcs_all_round_only_safety_goes_on_the_air(center):
    center.do(*MDCS, *MEDICAL, "E1 enroute", "A1 enroute")
    assert RULE not in center.rules()
    center.do("safety 1 the porch is rotten")
    assert center.script(RULE) == (
        "[Two short tones] Units responding to 1 Oak St: the porch is rotten. (Also send it to the MDCs of E1, E2, A1.)"
    )


def test_a_unit_sent_later_also_hears_the_safety_information(center):
    center.do(*MEDICAL, "note 1 large dog in the yard")
    center.press(RULE)
    assert RULE not in center.rules()
    center.do("14:03:00", "assign A2 1")
    assert "large dog" in center.script(RULE)


def test_a_warning_to_all_does_not_use_up_the_ambulances_own_announcement(center):
    center.do(*MEDICAL, "safety 1 large dog", "14:00:30", "E1 enroute")
    center.press(RULE)
    center.do("14:01:30", "A1 enroute")
    assert "side door" in center.script(RULE)


def test_a_danger_noted_after_the_first_arrival_reaches_those_still_coming(center):
    center.do(*MDCS, *MEDICAL, "14:04:00", "E1 onscene", "14:05:00", "note 1 patient is in the kitchen")
    assert RULE not in center.rules()
    center.do("note 1 the son has a gun")
    assert "gun" in center.script(RULE)


def test_a_back_dated_broadcast_counts(center):
    center.do(*MEDICAL, "14:01:00", "E1 enroute", "14:05:00", "[14:01:10] done supplemental 1")
    assert RULE not in center.rules()


def test_the_run_number_is_entered_before_closing_and_read_to_an_ambulance_without_an_mdc(center):
    center.do("call chest pain @ 1 Oak St", "assign A1 1", "A1 onscene")
    assert "run number" in center.refused("close 1")
    center.press("run-number", number="5512")
    assert "5512" in center.script(RULE)
    center.do("close 1")
    assert center.rules() == {"status-echo"}


def test_a_run_number_is_not_read_to_an_mdc(center):
    center.do(*MDCS, "call chest pain @ 1 Oak St", "assign A1 1", "A1 onscene", "run 1 5512")
    assert center.rules() == {"status-echo"}


def test_a_call_that_closes_itself_still_owes_its_run_number(center):
    center.do("call chest pain @ 1 Oak St", "assign A1 1", "A1 onscene", "14:20:00", "A1 clear")
    center.press("run-number", number="5512")
    assert center.rules() == {"status-echo"}
