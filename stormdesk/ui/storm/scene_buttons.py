"""The buttons for a scene. They appear once a call has units, where the policy or the call has use for them."""

from functools import partial

from PySide6.QtWidgets import QMenu, QWidget

from stormdesk.commands import COMMANDS
from stormdesk.commands.scene.alarms import CARDS, next_alarm
from stormdesk.model.marks.facts import MarkKind
from stormdesk.model.phrases import ALARMS
from stormdesk.rules.dispatch.call_procedure import COMMAND, CallProcedure
from stormdesk.ui.shell.menus import add_forms, add_item
from stormdesk.ui.shell.session import Session
from stormdesk.ui.widgets.basic import button, menu_button, offer, row, set_caption


def fill_milestones(menu: QMenu, session: Session) -> None:
    add_forms(menu, session, "command")
    for key, words in session.op.policy.milestones.items():
        if words and key != COMMAND:
            add_item(menu, words, partial(session.act, "milestone", name=key))


def fill_alarm_menu(menu: QMenu, session: Session) -> None:
    if (call := session.call) is None:
        return
    scene = CallProcedure(call, session.op)
    if not scene.level or scene.controlled:
        add_item(menu, COMMANDS["working"].label, partial(session.act, "working"))
    add_item(menu, f"Strike the {ALARMS[next_alarm(scene)]}", partial(session.act, "alarm"))
    add_forms(menu, session, "special", "balance", "mutual-aid", "confirmed")
    add_item(menu, "Recall off-duty members…", partial(session.ask, "recall"))
    menu.addSeparator()
    add_forms(menu, session, "takeup", "reduce", "control")


def fill_scene_menu(menu: QMenu, session: Session) -> None:
    number = session.call.number if session.call else ""
    add_forms(menu, session, "info", "safety", "intake", "run-number")
    add_forms(menu, session, "notified", calls=number)
    add_forms(menu, session, "notify", "medevac")
    menu.addSeparator()
    add_forms(menu, session, "sizeup", "progress", "ops", "staging", "timer", "jurisdiction", "order", "box", "cross")
    menu.addSeparator()
    add_forms(menu, session, "urgent", "evacuate", "par")


class SceneButtons(QWidget):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self.setObjectName("crowded")
        self._session, self._step, self._report = session, "working", "sizeup"
        self.step = button("Upgrade", lambda: session.act(self._step))
        self.report = button("Size-up", lambda: session.ask(self._report))
        menus = (("Milestone", fill_milestones), ("Alarm", fill_alarm_menu), ("Scene", fill_scene_menu))
        self.setLayout(
            row(
                self.step,
                self.report,
                *(menu_button(text, partial(fill, session=session)) for text, fill in menus),
                gap=4,
            )
        )
        self.hide()

    def refresh(self) -> None:
        call = self._session.call
        scene = self._session.board.suggestions.scene(call) if call and call.open else None
        wanted = bool(scene and (scene.level or self._session.op.policy.is_on(CARDS)))
        offer(self, shown=wanted)
        if scene and wanted:
            self._step = "control" if scene.level and not scene.controlled else "working"
            self._report = "progress" if scene.marks.last(MarkKind.SIZE_UP, MarkKind.PROGRESS) else "sizeup"
            set_caption(self.step, "Under control" if self._step == "control" else "Upgrade")
            set_caption(self.report, "Progress" if self._report == "progress" else "Size-up")
