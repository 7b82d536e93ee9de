"""Text that is pasted into the bar or a form, which may be a whole dispatch page."""

from collections.abc import Callable
from typing import TYPE_CHECKING

from msgspec import Struct
from PySide6.QtWidgets import QWidget

from stormdesk.commands import COMMANDS
from stormdesk.commands.declaration import Request

if TYPE_CHECKING:
    from stormdesk.ui.shell.session import Session

LONGEST = 1_000_000  # characters in a field. Qt would otherwise cut a pasted line short without a word.
_PASTE_JUMP = 15  # more characters than this at once were pasted, not typed


class PastedPage(Struct, frozen=True):
    """A pasted page, as the form for a new call takes it."""

    request: Request
    is_a_new_call: bool  # otherwise it is about a call that there is already, or has several


def was_pasted(before: str, after: str) -> bool:
    return len(after) - len(before) > _PASTE_JUMP


def page_in(text: str, session: "Session") -> PastedPage | None:
    """None if the text is not a page."""
    from stormdesk.importers.pages import pasted  # the first paint has no use for the importers

    op = session.op
    page = pasted.pasted_page(text, op.setup, session.now())
    if page is None:
        return None
    values = {**pasted.form_values(page), "page": page.text}
    request = Request(COMMANDS["call"], values, pasted.form_time(page, op.zone, session.now()))
    if request.when and session.preview(request).refusal:
        request = Request(request.command, values)
    return PastedPage(request, pasted.is_a_new_call(page, op))


def show_page(session: "Session", near: QWidget, text: str, taken: Callable[[], object] | None = None) -> None:
    """Open the dialog in which a person points at a pasted page's fields. `taken` is called if it takes the page."""
    from stormdesk.ui.files.pointing_dialog import PointingDialog

    dialog = PointingDialog(session, near.window(), text=text)
    if taken:
        dialog.accepted.connect(taken)
    dialog.show()
