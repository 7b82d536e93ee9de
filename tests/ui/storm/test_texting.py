"""Texting a crew, and reading its reply, in the window."""

from stormdesk.app.replies import take_text
from stormdesk.model.units.facts import UnitAddressed

MOBILE = "+18155550104"


def test_a_unit_with_a_number_is_texted_by_its_button_and_an_unclear_reply_is_due(window, user, clock):
    desk = window.session.desk
    user.enter("unit E1 engine", "call tree down @ 12 Oak St", "assign E1 1")
    desk.write(lambda ctx: ctx.outcome("", UnitAddressed("E1", "", MOBILE)))
    window.session.select_unit("e1")
    user.click("Text")
    assert [message.said.address for message in desk.op.messages.values()] == [MOBILE]

    take_text(desk, MOBILE, "<b>E2</b> has it?", clock(), "SM1")
    take_text(desk, "+18155550190", "2 5 10", clock(), "SM2")
    window.session.tick()
    user.click("Read, and dealt with")
    assert not list(desk.board.due.of_rule("reply", clock()))
