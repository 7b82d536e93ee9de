import pytest


def test_a_call_is_taken_in_one_line_ranked_and_numbered(run, call):
    assert run("CALL Wires Down @ 12 Oak St ; across the road").startswith("Call 1 · Medium")
    assert (call(1).nature, call(1).address, call(1).status) == ("Wires Down", "12 Oak St", "stacked")
    assert [note.text for note in call(1).notes] == ["across the road"]


def test_a_call_is_never_refused_for_lacking_an_address_or_a_type(run, call):
    assert "no address" in run("call chest pain")
    run("call @ 9 Elm St")
    assert (call(1).priority, call(2).priority) == ("high", "untriaged")


def test_a_note_may_hold_the_bars_own_punctuation(run, call):
    run("call tree down @ Oak St @ Elm St ; ask for x@example.org; gate [4]")
    assert (call(1).address, call(1).notes[0].text) == ("Oak St @ Elm St", "ask for x@example.org; gate [4]")


def test_the_stack_is_unranked_then_high_to_low_and_oldest_first(desk, run, clock):
    for nature in ("lock out", "wires down", "chest pain", "zzqx", "tree down"):
        run(f"call {nature} @ nowhere")
        clock.advance(minutes=1)
    run("[1350] call pole fire @ 1 Elm St")
    assert [desk.op.number_of(each) for each in desk.board.stack] == ["4", "3", "6", "2", "5", "1"]


def test_a_threat_in_a_note_raises_the_rules_rank_and_asks_for_retriage(run, call, due):
    run("call tree down @ 1 Oak St", "note 1 driver is trapped")
    assert call(1).priority == "high"
    assert ("retriage", "1") in due()


def test_a_threat_is_asked_about_even_when_a_unit_is_already_there(run, due):
    run("unit U1 utility", "call tree down @ 1 Oak St", "assign U1 1", "note 1 driver is trapped")
    assert due() == [("tell-crews", "1"), ("retriage", "1")]
    run("priority 1 high", "done")
    assert due() == []


def test_a_doubtful_note_asks_a_person_and_a_harmless_one_does_not(run, call, due):
    run("call lock out @ 1 Oak St", "call zzqx @ 2 Elm St", "priority 2 low")
    run("note 1 key holder is on the way", "note 2 key holder is on the way")
    assert due() == []
    run("note 1 someone is shouting")
    assert call(1).priority == "untriaged"
    assert ("retriage", "1") in due()


def test_a_persons_rank_is_never_overwritten_but_the_threat_is_shown(run, call, due):
    run("call tree down @ 1 Oak St", "priority 1 low ; in a field", "note 1 driver is trapped")
    run("correct 1 nature structure fire")
    assert (call(1).priority, call(1).reason) == ("low", "in a field")
    assert due() == [("retriage", "1")]


def test_word_of_a_life_threat_at_a_canceled_call_is_not_lost(run, due):
    run("call chest pain @ 1 Oak St", "cancel 1 no answer", "note 1 patient is now unconscious")
    assert due() == [("retriage", "1")]


def test_a_threat_at_a_closed_call_is_asked_about_and_ranking_it_high_reopens_it(run, call, due):
    run("call chest pain @ 1 Oak St", "close 1", "note 1 caller says he is not breathing")
    assert due() == [("retriage", "1")]
    run("priority 1 high")
    assert (call(1).status, due()) == ("stacked", [("high-waiting", "1")])


@pytest.mark.parametrize(
    ("address", "priority"),
    [
        ("4 Elm St, man trapped", "high"),
        ("4 Elm St man pinned under the stairs", "high"),
        ("4 Elm man not breathing", "high"),
        *((plain, "low") for plain in ("4 Burns Rd, Smoke Rise", "4 Fire Lane", "1 Rescue Squad Dr, Apt 3")),
    ],
)
def test_a_threat_typed_after_the_address_counts_but_a_street_name_does_not(run, call, address, priority):
    run(f"call water in basement @ {address}")
    assert call(1).priority == priority


def test_the_word_at_serves_for_the_sign_before_a_real_address(run, call):
    run("call wires down at 12 Oak Street", "call fire alarm at occupied school")
    assert [(call(n).nature, call(n).address) for n in (1, 2)] == [
        ("wires down", "12 Oak Street"),
        ("fire alarm at occupied school", ""),
    ]


def test_ranking_one_call_teaches_nothing_until_asked(run, call):
    run("call zzqx @ 1 Oak St", "priority 1 low", "call zzqx @ 2 Elm St")
    assert call(2).priority == "untriaged"
    run("teach 1", "call ZZQX @ 3 Ash St", "call zzqx @ 4 Fir St ; child trapped")
    assert [call(n).priority for n in (2, 3, 4)] == ["low", "low", "high"]
    run("forget zzqx", "call zzqx @ 5 Yew St")
    assert (call(3).priority, call(5).priority) == ("low", "untriaged")


def test_a_held_call_has_its_own_clock_and_is_released_with_its_age(run, call, clock, hhmm):
    run("call wires down @ 1 Oak St")
    clock.advance(minutes=10)
    run("hold 1")
    assert (call(1).status, call(1).hold, hhmm(call(1).held_at)) == ("held", "for the utility", "14:10")
    run("release 1")
    assert (call(1).status, hhmm(call(1).since)) == ("stacked", "14:00")


def test_canceling_needs_a_reason_and_can_be_reversed(run, refused, call):
    run("call wires down @ 1 Oak St")
    assert "REASON" in refused("cancel 1")
    run("cancel 1 caller says it is a clothes line")
    assert (call(1).status, call(1).outcome) == ("cancelled", "caller says it is a clothes line")
    run("reopen 1")
    assert (call(1).status, call(1).outcome) == ("stacked", "")


def test_closing_a_call_frees_its_units_and_its_place_in_queues(desk, run):
    run("unit E1", "unit E2", "call tree down @ 1 Oak St", "call tree down @ 2 Elm St")
    run("assign E1 1", "assign E2 2", "assign E2 1", "close 1")
    assert desk.op.units["e1"].free
    assert (desk.op.units["e2"].status, desk.op.units["e2"].queue) == ("dispatched", ())


def test_details_and_the_time_received_can_be_corrected(run, call, hhmm):
    run("call lock out @ 1 Oak St", "correct 1 address 11 Oak St", "correct 1 received 1340")
    run("correct 1 nature chest pain", "correct 1 coordinates 41.4225, -87.9859")
    assert (call(1).address, hhmm(call(1).received), call(1).priority) == ("11 Oak St", "13:40", "high")
    assert call(1).point == (41.4225, -87.9859)


def test_a_repeat_of_a_canceled_call_reopens_it_with_the_first_age_and_asks_again(run, call, clock, due, hhmm):
    run("call lock out @ 12 Oak St", "cancel 1 could not get there")
    clock.advance(minutes=20)
    assert "possible repeat of 1 (canceled)" in run("call chest pain @ 12 oak street")
    assert call(2).status == "stacked"
    run("same 2 1")
    assert (call(1).status, call(1).priority, hhmm(call(1).since)) == ("stacked", "high", "14:00")
    assert call(2).status == "repeat"
    assert ("retriage", "1") in due()
    run("undo")
    assert (call(1).status, call(2).status) == ("cancelled", "stacked")


def test_a_repeats_units_carry_on_under_the_first_call_with_their_times(desk, run, call, hhmm):
    run("unit E1", "[1340] call tree down @ 1 Oak St", "[1345] call tree down @ 1 Oak St", "[1346] assign E1 2")
    run("[1350] E1 onscene", "same 2 1")
    assert [hhmm(each) for each in (call(1).assignments[0].dispatched, call(1).assignments[0].onscene)] == [
        "13:46",
        "13:50",
    ]
    assert (desk.op.units["e1"].current.call, desk.op.units["e1"].status) == (call(1).id, "onscene")


def test_calls_cannot_be_joined_in_a_ring(run, refused):
    run("call tree down @ 1 Oak St", "call tree down @ 1 Oak St", "same 2 1")
    assert "itself" in refused("same 1 2")


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("close 9", "no call 9"),
        ("priority 1 urgent", "not a priority"),
        ("assign E9 1", "no unit E9"),
        ("asign", 'Did you mean "assign"'),
        ("E1 flying", "After E1"),
        ("E1 onscene", "not on a call"),
        ("[2599] close 1", "not a time"),
        ("[2027-01-01 10:00] close 1", "has not happened yet"),
        ("[1405 close 1", "closing bracket"),
        ("unit E7 clear", "is a status"),
        ("unit undo", "is a command"),
        ("1405 E1 onscene", "still to come"),
        ("help", "lists every command"),
        ("call", "Write: call"),
        ("note 1", "Write: note"),
        ("reopen 1", "already open"),
        ("correct 1 color red", "cannot be corrected"),
        ("storm off", "not in force"),
        ("unit E1 engine", "already on the board"),
    ],
)
def test_a_bad_line_names_its_cause_and_changes_nothing(run, refused, line, cause):
    run("unit E1 engine", "call wires down @ 1 Oak St")
    assert cause in refused(line)
