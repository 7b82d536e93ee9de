"""What is shown of a call, and what is offered for it."""

import pytest

from stormdesk.commands import COMMANDS
from stormdesk.views.actions import Action, FormItem, Jump, MenuBranch, MenuHeading
from stormdesk.views.details import Paragraph, plain_text
from stormdesk.views.storm.calls.buttons import on_opening, question_about, scene_actions, send_button, status_buttons
from stormdesk.views.storm.calls.details import call_details
from stormdesk.views.storm.calls.filter import CallFilter
from stormdesk.views.storm.calls.lists import FINISHED, STACK, WORKING, stack_counts
from stormdesk.views.storm.calls.menus import alarm_menu, assign_menu, call_menu
from stormdesk.views.storm.calls.rows import stack_row, working_row
from stormdesk.views.storm.units.actions import unit_menu


def listed(listing, desk):
    keys = sorted(filter(None, map(listing.sort_key, desk.op.calls.values())))
    return [desk.op.calls[key[-1]].number for key in keys]


def links(blocks):
    pieces = [piece for block in blocks if isinstance(block, Paragraph) for piece in block.pieces]
    return {piece.label: piece for piece in pieces if isinstance(piece, Action | Jump)}


def leaves(items):
    for item in items:
        if isinstance(item, MenuBranch):
            yield from leaves(item.items)
        else:
            yield item


def test_every_call_is_in_exactly_one_list(desk, run):
    run("unit E1", "call tree down @ 1 Elm St", "call house fire @ 9 Oak St", "call wires down @ 2 Fir St")
    run("call tree down @ 5 Ash St", "call qq @ 7 Yew St", "assign E1 3", "cancel 4 false alarm")
    assert [listed(listing, desk) for listing in (STACK, WORKING, FINISHED)] == [["5", "2", "1"], ["3"], ["4"]]
    assert stack_counts(desk.board).startswith("1 to rank · 1 high")


def test_a_waiting_life_threat_names_its_unit_and_turns_red_when_it_is_late(run, call, at, clock):
    run("unit E1 engine", "call house fire @ 9 Oak St")
    clock.advance(minutes=20)
    row = stack_row(call(1), at(), is_new=True)
    assert row.words == "HIGH · 1 · ! 0:20 · NEW · house fire · 9 Oak St · send E1"
    assert row.cells[2].tone == "danger"


def test_a_working_call_groups_its_units_by_stage(run, call, at):
    run("unit E1", "unit E2", "unit T1", "call tree down @ 1 Elm St")
    run("assign E1 1", "assign E2 1", "assign T1 1", "E1 onscene", "E2 onscene")
    assert working_row(call(1), at()).cells[-1].text == "E1 E2 on scene · T1 dispatched"


def test_a_canceled_call_is_read_in_american_spelling_and_stored_as_released(run, call, at):
    run("call tree down @ 1 Elm St", "cancel 1 false alarm")
    assert call(1).status == "cancelled"
    assert working_row(call(1), at()).cells[-1].text == "canceled 14:00 · false alarm"
    assert "Canceled 14:00: false alarm" in plain_text(call_details(call(1), at()))


@pytest.mark.parametrize(
    ("wanted", "found"),
    [
        (CallFilter(), "12"),
        (CallFilter("#2"), "2"),
        (CallFilter("oak FIRE"), "2"),
        (CallFilter("elm street"), "1"),
        (CallFilter("driveway"), "1"),
        (CallFilter("", "High and unranked"), "2"),
        (CallFilter("elm", "High and unranked"), ""),
    ],
)
def test_a_search_and_a_filter_must_both_let_a_call_through(desk, run, call, wanted, found):
    run("call tree down @ 12 Elm St", "call house fire @ 9 Oak St", "note 1 across the driveway")
    assert "".join(number for number in "12" if wanted.passes(call(number), desk.board)) == found


def test_the_details_have_the_newest_note_first_and_link_to_other_calls_there(run, call, at, clock):
    run("call tree down @ 1 Elm St", "note 1 small")
    clock.advance(minutes=5)
    run("note 1 larger than it looked", "call tree down @ 1 Elm St")
    details = call_details(call(1), at())
    assert "14:05 larger than it looked\n14:00 small" in plain_text(details)
    assert links(details)["Call 2"] == Jump("Call 2", "call", call(2).id)


def test_the_link_beside_a_party_not_told_records_the_telling(run, call, at, perform):
    run("call wires down @ 1 Elm St")
    perform(links(call_details(call(1), at()))["told now"])
    details = call_details(call(1), at())
    assert "told 14:00" in plain_text(details) and "told now" not in links(details)


def test_one_click_sends_a_unit_but_never_records_a_request_for_aid(desk, run, call):
    run("unit E1 engine", "call house fire @ 1 Elm St", "call house fire @ 9 Oak St")
    buttons = [send_button(call(number), desk.board) for number in "12"]
    assert [(button.label, button.asks) for button in buttons] == [("Send E1", False), ("Mutual aid", True)]
    assert on_opening(call(1), desk.board).asks and not send_button(None, desk.board).enabled


def test_the_status_buttons_follow_the_call(run, call):
    def enabled():
        return [action.label for action in status_buttons(call(1)) if action.enabled]

    run("call tree down @ 1 Elm St")
    assert enabled() == ["Note", "Hold", "Covered", "Close"]
    run("hold 1 for daylight")
    assert enabled() == ["Note", "Hold", "Covered", "Close", "Release"]
    run("cancel 1 false alarm")
    assert enabled() == ["Note", "Reopen"]
    assert not any(action.enabled for action in status_buttons(None))


def test_the_scene_buttons_appear_with_a_working_incident(desk, run, call):
    run("unit E1 engine", "call house fire @ 9 Oak St", "assign E1 1", "E1 onscene")
    assert scene_actions(call(1), desk.board) is None
    run("working 1")
    actions = scene_actions(call(1), desk.board)
    assert (actions.step.label, actions.report.label) == ("Under control", "Size-up")


def test_a_possible_repeat_is_asked_about_and_its_answer_joins_it(desk, run, call, perform):
    run("call tree down @ 1 Elm St", "call tree down @ 1 Elm St")
    question = question_about(call(2), desk.board)
    assert question.words == "Repeat of 1?"
    perform(question.answers[0], call="2")
    assert question_about(call(2), desk.board).words == "Joined as a repeat"


def test_the_assign_menu_keeps_busy_units_apart_from_free_ones(desk, run, call):
    run("unit E1 engine", "unit E2 engine", "call tree down @ 1 Elm St", "assign E1 1", "call house fire @ 9 Oak St")
    send_now, free, queue, busy, *_ = assign_menu(call(2), desk.board)
    assert (send_now, queue) == (MenuHeading("Send now"), MenuHeading("Queue behind its call"))
    assert (free.values["unit"], busy.values["unit"]) == ("E2", "E1")


def test_every_menu_item_names_a_command_and_arguments_that_it_takes(desk, run, call, label_of):
    run("unit E1 engine", "unit E2 engine", "call house fire @ 9 Oak St", "assign E1 1", "call tree down @ 1 Elm St")
    items = [*call_menu(call(1), desk.board), *call_menu(call(2), desk.board)]
    for unit in desk.op.units.values():
        items += unit_menu(unit, call(2), desk.board, label_of)
    offers = [item for item in leaves(items) if isinstance(item, Action | FormItem)]
    assert len(offers) > 100
    for offer in offers:
        assert offer.values.keys() <= COMMANDS[offer.command].parameters.keys(), offer
    assert alarm_menu(call(1), desk.board)[0].label == label_of("working")


def test_the_details_say_how_a_call_was_placed_or_offer_to_place_it(region, run, call, at):
    run("call tree down @ 1 Nowhere Blvd")
    assert links(call_details(call(1), at()))["Place it"].command == "locate"
    run("locate 1 41.5, -88.1")
    assert "\nPlaced " in plain_text(call_details(call(1), at()))
    assert "Place it" not in links(call_details(call(1), at()))
