"""The bar and the Due list, under the keys of somebody who is not looking."""

import pytest


@pytest.fixture
def op(window):
    return window.session.op


def test_typing_replaces_a_refused_line_and_up_brings_it_back(user, window, op):
    user.enter("unit E10 engine", "asign e10 3", "mayday e10 trapped")
    assert op.maydays_in_force()[0].heard == ["e10 trapped"]
    window.bar.line.setFocus()
    user.press("Up", "Up")
    assert window.bar.line.text() == "asign e10 3"


def test_it_is_replaced_even_after_the_keyboard_has_been_elsewhere(user, window, op):
    user.enter("asign e10 3")
    window.due.duties.setFocus()
    user.enter("call tree down @ 1 Elm St")
    assert [call.nature for call in op.calls.values()] == ["tree down"]


def test_a_refused_line_can_still_be_finished_or_mended(user, window, op):
    user.enter("unit E1 engine", "call tree down @ 1 Elm St", "assign E1", " 9")
    assert window.bar.line.text() == "assign E1 9"
    user.press("Backspace")
    user.enter("1")
    assert op.units["e1"].current


def test_a_busy_unit_sent_to_a_graver_call_is_asked_about(user, window, op, shown):
    user.enter("unit T9 truck", "call tree down @ 1 Elm St", "assign T9 1", "call house fire @ 9 Oak St", "t9 to 2")
    assert window.bar.message.tone == "warn"
    assert [each.text() for each in window.bar.answers if each.isVisible()] == ["Divert T9 to 2", "Keep it queued"]
    user.press("Return")
    assert op.units["t9"].current.call == shown(2).id and not any(each.isVisible() for each in window.bar.answers)


def test_for_a_lesser_call_enter_keeps_the_queue_and_tab_offers_the_other(user, op, shown):
    user.enter("unit T9 truck", "call tree down @ 1 Elm St", "assign T9 1", "call lockout @ 9 Oak St", "t9 to 2", "")
    assert op.units["t9"].current.call == shown(1).id and op.units["t9"].queue
    user.enter("unassign t9 2", "t9 to 2")
    user.press("Tab", "Return")
    assert op.units["t9"].current.call == shown(2).id


def test_an_arrival_can_be_moved_to_the_graver_call_that_the_unit_was_queued_for(user, op, shown):
    user.enter("unit T9 truck", "call tree down @ 1 Elm St", "assign T9 1", "call house fire @ 9 Oak St")
    user.enter("t9 to 2", "t9 on scene")
    user.click("At call 2")
    assert op.units["t9"].current.call == shown(2).id and op.units["t9"].status == "onscene"
    assert shown(1).status == "stacked" and not shown(1).assignments[0].onscene


def test_a_repeated_key_never_moves_on_to_another_kind_of_duty(user, window, op, elsewhere, clock):
    user.enter("unit E1 engine", "unit E2 engine", "call tree down @ 1 Elm St", "assign E1 1", "E1 onscene")
    clock.advance(minutes=31)
    elsewhere("call house fire @ 9 Oak St")
    user.pick(window.due.duties, "Check on E1")
    for _ in range(8):
        user.press("F10", "Return")
        clock.advance(seconds=5)
    assert op.units["e1"].checks and op.units["e2"].free
    assert "a different kind" in window.bar.message.words
    user.press("Home", "Space", "Return")
    assert not op.units["e2"].free


def test_row_button_and_due_list_give_one_recommendation(user, window):
    user.enter("unit E1 engine", "call house fire @ 1 Elm St", "call house fire @ 9 Oak St")
    for number, words in (("1 Elm St", "Send E1"), ("9 Oak St", "Mutual aid")):
        user.pick(window.due.duties, number)
        [row] = [each for each in user.reads(window.views.storm.stack.calls) if number in each]
        assert words.casefold() in row.casefold()
        assert window.side.panel.controls.send.text() == words and window.due.meet.text().startswith(words)


def test_typed_words_do_not_color_the_receipt(user, window):
    user.enter("call tree down @ 1 Elm St", "hold 1 STILL waiting")
    assert window.bar.message.tone == "good"


def test_a_line_of_duties_is_dismissed_with_a_reason(user, window, elsewhere):
    user.enter("call wires down @ 1 Elm St", "call wires down @ 9 Oak St")
    user.pick(window.due.duties, "electric")
    user.press("Del")
    elsewhere("call wires down @ 4 Ash St")
    user.enter("both are cable TV")
    assert [line.subject for line in window.session.board.due.lines(window.session.now())] == ["3"]


def test_a_hand_over_asks_who_is_at_the_desk_and_the_form_offers_the_name_given(user, window, op):
    user.enter("storm on")
    window.session.ask("spoc")
    user.press("Return")
    assert op.storm.spoc == "Chief 1"
    user.enter("spoc Chief 2", "", "log relieved")
    assert op.ledger.entries[-1].operator == "Chief 2"


def test_opening_a_form_leaves_the_keyboard_in_the_window(user, window):
    user.enter("call tree down @ 1 Elm St")
    user.press("Ctrl+T")
    assert window.isActiveWindow() and window.side.isAncestorOf(window.focusWidget())


def test_commands_typed_into_a_maydays_fields_are_carried_out(user, op):
    user.enter("unit E1 engine")
    user.press("F12")
    user.enter("floor 2", "E1 missing", "mayday ack", "call child not breathing @ 8 Oak St")
    [mayday] = op.maydays_in_force()
    assert list(mayday.details.values()) == ["floor 2", "E1 missing", "", ""] and mayday.marks.of("acknowledged")
    assert [call.address for call in op.calls.values()] == ["8 Oak St"]
