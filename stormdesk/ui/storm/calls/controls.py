"""The buttons under the selected call's details."""

from collections.abc import Callable
from functools import partial

from PySide6.QtWidgets import QMenu, QPushButton, QWidget

from stormdesk.model.calls.call import Call
from stormdesk.rules.board import Board
from stormdesk.rules.dispatch.stack import RANKS
from stormdesk.ui.shell.session import Session
from stormdesk.ui.widgets.actions import ActionButton, add_items, help_for
from stormdesk.ui.widgets.basic import Line, button, column, menu_button, offer, row
from stormdesk.views.actions import MenuItem
from stormdesk.views.storm.calls.buttons import (
    MOST_ANSWERS,
    CallQuestion,
    question_about,
    scene_actions,
    send_button,
    status_buttons,
)
from stormdesk.views.storm.calls.menus import alarm_menu, assign_menu, milestone_menu, more_menu, scene_menu

_GAP = 4
_LETTERS_TO_SEND = 20  # the most that the Send button has room for


class CallControls(QWidget):
    """Four rows: a question about the call, sending and ranking, the scene, and the call's status."""

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self.question = Line("Question about the call")
        self.answers = [ActionButton(session) for _ in range(MOST_ANSWERS)]
        self.send = ActionButton(session, tone="accent", letters=_LETTERS_TO_SEND)
        self.assign = _call_menu_button(session, "Assign", assign_menu, about=help_for("assign"))
        self.ranks: dict[str, QPushButton] = {}
        for key, rank in enumerate(RANKS, start=1):
            self.ranks[rank] = button(rank.label, partial(session.act, "priority", priority=rank), about=f"Ctrl+{key}")
            self.ranks[rank].setCheckable(True)
        self.scene = SceneButtons(session)
        self.buttons = {
            action.command: ActionButton(session, about=help_for(action.command)) for action in status_buttons(None)
        }
        self.more = _call_menu_button(session, "More", more_menu)
        self.more.setAccessibleName("More for the call")

        asking = row(self.question, *self.answers, gap=_GAP)
        sending = row(self.send, self.assign, *self.ranks.values(), gap=_GAP)
        sending.setStretch(0, 1)
        status = row(*self.buttons.values(), self.more, gap=_GAP)
        self.setLayout(column(asking, sending, self.scene, status, gap=_GAP))

    def refresh(self) -> None:
        call = self._session.call
        board = self._session.board
        self._ask(question_about(call, board) if call else CallQuestion())
        self.send.set_action(send_button(call, board))
        offer(self.assign, enabled=call is not None and call.open)
        for rank, rank_button in self.ranks.items():
            offer(rank_button, enabled=call is not None)
            rank_button.setChecked(call is not None and call.priority is rank)
        self.scene.refresh()
        for action in status_buttons(call):
            self.buttons[action.command].set_action(action)
        offer(self.more, enabled=call is not None)

    def _ask(self, question: CallQuestion) -> None:
        self.question.say(question.words, question.tone)
        offer(self.question, shown=bool(question.words))
        answers = iter(question.answers)
        for answer_button in self.answers:
            answer_button.set_action(next(answers, None))


class SceneButtons(QWidget):
    """The row of buttons for a scene, which is shown only where the policy or the call has use for it."""

    def __init__(self, session: Session) -> None:
        super().__init__()
        self.setObjectName("crowded")
        self._session = session
        self.step = ActionButton(session)
        self.report = ActionButton(session)
        milestones = _call_menu_button(session, "Milestone", milestone_menu)
        alarm = _call_menu_button(session, "Alarm", alarm_menu)
        scene = _call_menu_button(session, "Scene", scene_menu)
        self.setLayout(row(self.step, self.report, milestones, alarm, scene, gap=_GAP))
        self.hide()

    def refresh(self) -> None:
        actions = scene_actions(self._session.call, self._session.board)
        offer(self, shown=actions is not None)
        if actions:
            self.step.set_action(actions.step)
            self.report.set_action(actions.report)


def _call_menu_button(
    session: Session, text: str, items_for: Callable[[Call, Board], list[MenuItem]], about: Callable[[], str] | str = ""
) -> QPushButton:
    """A button whose menu is about whichever call is selected when it opens."""

    def fill(menu: QMenu) -> None:
        if session.call:
            add_items(menu, session, items_for(session.call, session.board))

    return menu_button(text, fill, about)
