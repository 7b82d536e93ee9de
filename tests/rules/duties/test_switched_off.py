"""A rule that the agency has switched off raises no duty."""

from stormdesk.model.policy.facts import Timer, TimersSet


def test_a_timer_that_was_switched_off_stays_off_in_the_next_operation(desk, open_desk, clock):
    desk.write(lambda ctx: ctx.outcome("Off", TimersSet((Timer("high-waiting", on=False),))))
    later = open_desk("later", earlier=desk.path)
    later.do("call stroke @ 1 Elm St")
    assert later.board.due.lines(clock()) == []
