"""What callers are asked, and who outside is told."""


def test_intake_asks_only_what_is_not_known_and_never_holds_up_the_dispatch(run, script, press, owed, call, on):
    run("call house fire @ 12 Main St", "dispatch 1")
    assert on(1) == "E1 E2 T1"
    assert script("intake") == (
        "Where exactly, at that address? What number can we call back? Who is calling? Is anyone inside?"
    )
    press("intake", answers="rear ; 555-0100 ; a neighbor ; no")
    assert (call(1).phone, call(1).caller, owed("intake")) == ("555-0100", "a neighbor", [])


def test_a_life_threat_in_an_answer_raises_the_call(run, call, needs):
    run("call tree down @ 12 Main St", "intake 1 nature: a man is pinned under it")
    assert (call(1).priority, needs(1)) == ("high", ["engine", "engine", "truck"])


def test_hazmat_intake_has_six_more_questions(run, script):
    run("call FD HAZMAT @ 12 Main St", "intake 1 dock ; 555-0100 ; the foreman")
    assert script("intake").count("?") == 6


def test_the_utility_is_told_at_once_and_chased_for_an_eta(run, script, press, owed, falls_due):
    run("call wires down @ 12 Main St", "dispatch 1")
    assert script("notify").endswith("wires down at 12 Main St, between Oak and Elm. What is your ETA?")
    press("notify")
    assert not owed("notify")
    falls_due("eta", "14:10:00")
    press("eta", eta="30")
    assert not owed("eta")
    run("notified 1 electric")
    assert script("eta-script") == "Engine 1 from Dispatch: the electric utility is told, ETA 30 minutes, at 14:40."


def test_a_back_dated_eta_clears_the_chase(run, falls_due, owed):
    run("call wires down @ 12 Main St", "notified 1")
    falls_due("eta", "14:10:00")
    run("[1402] eta 1 45")
    assert not owed("eta")


def test_each_party_to_a_working_fire_is_told_separately(fire, run, owed, press):
    assert not owed("notify")
    run("working 1")
    assert {duty.values["party"] for duty in owed("notify")} == {"marshal", "electric", "gas"}
    for left in (2, 1, 0):
        press("notify")
        assert len(owed("notify")) == left


def test_closing_a_call_names_who_was_never_told(run, owed):
    assert "NOT TOLD: the fire marshal" in run("call FD BURN VICTIM @ 12 Main St", "close 1")
    assert owed("notify")


def test_a_medevac_needs_its_frequency_a_landing_zone_and_an_eta(run, script, press, owed):
    run("call FD MEDIVAC @ 12 Main St", "dispatch 1")
    assert "medevac frequency" in script("notify")
    press("notify", zone="the ball field")
    assert "Your landing zone is the ball field" in script("notify")
    press("notify", aircraft="Air 2", eta="12")
    assert not owed("notify")
    assert script("eta-script").endswith(
        "Air 2 is coming to the landing zone at the ball field, ETA 12 minutes, at 14:12."
    )


def test_a_prescribed_burn_is_logged_with_no_response_unless_it_escapes(run, refused, script, recommended, call, due):
    assert "no response" in run("call FD PRESCRB BURN @ 12 Main St")
    assert "only logged" in refused("dispatch 1")
    assert script("notify").startswith("For information only")
    run("note 1 the fire is out of control")
    assert (call(1).priority, recommended(1)) == ("high", "E1 T1")
    assert "high-waiting" in [rule for rule, _ in due()]
