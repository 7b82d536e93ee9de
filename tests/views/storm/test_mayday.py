"""What the Mayday band shows."""

import pytest

from stormdesk.views.actions import Action
from stormdesk.views.details import plain_text
from stormdesk.views.storm.mayday import call_choices, checklist_of, clock_words, roll_details, turn_caption


@pytest.fixture
def mayday(desk, run):
    run("unit E1", "unit E2", "call house fire @ 12 Oak St", "assign E1 1", "assign E2 1", "E1 onscene", "mayday")
    return lambda: desk.op.maydays_in_force()[0]


def links(blocks):
    return [piece for block in blocks for piece in block.pieces if isinstance(piece, Action)]


def test_no_step_can_be_ticked_out_of_order_until_command_has_had_its_turn(run, mayday, at):
    checklist = checklist_of(mayday(), at())
    assert checklist.listening and not checklist.script and not links(checklist.lines)
    run("mayday ack")
    checklist = checklist_of(mayday(), at())
    assert checklist.script and links(checklist.lines)


def test_the_key_ticks_every_step_but_the_roll(run, mayday, at, label_of):
    run("mayday ack")
    while checklist_of(mayday(), at()).key_may_tick:
        run("mayday done")
    assert checklist_of(mayday(), at()).done_caption(label_of) == "All accounted for"


def test_the_roll_puts_a_missing_member_first_and_is_complete_only_when_all_have_answered(run, mayday, at, perform):
    run("E2 missing")
    roll = roll_details(mayday(), at())
    assert [line.split()[:2] for line in plain_text(roll).splitlines()] == [
        ["Roll:", "2"],
        ["E2", "MISSING"],
        ["E1", "accounted"],
    ]
    for link in links(roll):
        if link.command == "accounted":
            assert "all accounted for" not in plain_text(roll_details(mayday(), at()))
            perform(link)
    assert plain_text(roll_details(mayday(), at())).startswith("Roll: all accounted for")


def test_the_heading_has_the_clock_the_calls_being_worked_and_any_other_mayday(desk, run, mayday, clock):
    clock.advance(seconds=75)
    assert clock_words(mayday(), clock()) == "MAYDAY   1 min 15 s"
    labels = [action.label for action in call_choices(mayday(), desk.op)]
    assert labels == ["1 · house fire at 12 Oak St · E1, E2", "Another call…"]
    assert not turn_caption(mayday(), desk.op)
    run("mayday another")
    assert turn_caption(mayday(), desk.op).startswith("Show ")
