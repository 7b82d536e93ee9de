"""The buttons for a scene. They appear once a call has units, where the policy or the call has use for them."""

from functools import partial

from PySide6.QtWidgets import QMenu, QWidget

from stormdesk.commands import COMMANDS
from stormdesk.commands.scene.alarms import CARDS, next_alarm
from stormdesk.model.marks.facts import What
from stormdesk.model.phrases import ALARMS
from stormdesk.rules.dispatch.call_procedure import COMMAND, Scene
from stormdesk.ui.shell.menus import add_forms, add_item
from stormdesk.ui.shell.session import Console
from stormdesk.ui.widgets.basic import button, menu_button, offer, row, set_caption


def fill_milestones(menu: QMenu, console: Console) -> None:
    add_forms(menu, console, "command")
    for key, words in console.op.policy.milestones.items():
        if words and key != COMMAND:
            add_item(menu, words, partial(console.act, "milestone", name=key))


def fill_alarm_menu(menu: QMenu, console: Console) -> None:
    if (call := console.call) is None:
        return
    scene = Scene(call, console.op)
    if not scene.level or scene.controlled:
        add_item(menu, COMMANDS["working"].label, partial(console.act, "working"))
    add_item(menu, f"Strike the {ALARMS[next_alarm(scene)]}", partial(console.act, "alarm"))
    add_forms(menu, console, "special", "balance", "mutual-aid", "confirmed")
    add_item(menu, "Recall off-duty members…", partial(console.ask, "recall"))
    menu.addSeparator()
    add_forms(menu, console, "takeup", "reduce", "control")


def fill_scene_menu(menu: QMenu, console: Console) -> None:
    number = console.call.number if console.call else ""
    add_forms(menu, console, "info", "safety", "intake", "run-number")
    add_forms(menu, console, "notified", calls=number)
    add_forms(menu, console, "notify", "medevac")
    menu.addSeparator()
    add_forms(menu, console, "sizeup", "progress", "ops", "staging", "timer", "jurisdiction", "order", "box", "cross")
    menu.addSeparator()
    add_forms(menu, console, "urgent", "evacuate", "par")


class SceneButtons(QWidget):
    def __init__(self, console: Console) -> None:
        super().__init__()
        self.setObjectName("crowded")
        self._console, self._step, self._report = console, "working", "sizeup"
        self.step = button("Upgrade", lambda: console.act(self._step))
        self.report = button("Size-up", lambda: console.ask(self._report))
        menus = (("Milestone", fill_milestones), ("Alarm", fill_alarm_menu), ("Scene", fill_scene_menu))
        self.setLayout(
            row(
                self.step,
                self.report,
                *(menu_button(text, partial(fill, console=console)) for text, fill in menus),
                gap=4,
            )
        )
        self.hide()

    def refresh(self) -> None:
        call = self._console.call
        scene = self._console.board.suggestions.scene(call) if call and call.open else None
        wanted = bool(scene and (scene.level or self._console.op.policy.is_on(CARDS)))
        offer(self, shown=wanted)
        if scene and wanted:
            self._step = "control" if scene.level and not scene.controlled else "working"
            self._report = "progress" if scene.marks.last(What.SIZE_UP, What.PROGRESS) else "sizeup"
            set_caption(self.step, "Under control" if self._step == "control" else "Upgrade")
            set_caption(self.report, "Progress" if self._report == "progress" else "Size-up")
