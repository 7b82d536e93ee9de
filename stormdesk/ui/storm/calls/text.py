"""Everything about one call, as rich text."""

from stormdesk.model.calls.call import Call
from stormdesk.ui.shell.session import Session
from stormdesk.ui.widgets.actions import board_at
from stormdesk.ui.widgets.rich_text import _block
from stormdesk.views.storm.calls.details import call_details


def call_text(call: Call, session: Session) -> str:
    return "".join(map(_block, call_details(call, board_at(session))))
