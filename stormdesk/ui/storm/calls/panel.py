"""The selected call: what is known, and the buttons that work it."""

from collections.abc import Callable
from functools import partial

from PySide6.QtWidgets import QWidget

from stormdesk.commands import COMMANDS
from stormdesk.commands.district.roads import may_close_its_road
from stormdesk.commands.reading.arguments import RANKS
from stormdesk.model.calls.call import Call, Status
from stormdesk.model.calls.findings import CallFinding
from stormdesk.model.calls.priority import Priority
from stormdesk.ui.shell.session import Session
from stormdesk.ui.storm.calls.menus import fill_assign_menu, fill_more_menu
from stormdesk.ui.storm.calls.text import call_text
from stormdesk.ui.storm.scene_buttons import SceneButtons
from stormdesk.ui.widgets.basic import Line, button, column, menu_button, offer, row, set_caption
from stormdesk.ui.widgets.links import follow
from stormdesk.ui.widgets.rich_text import Details, para, toned
from stormdesk.ui.widgets.theme import look
from stormdesk.views.next_action import NextAction, Verb, next_action

_NOTHING = "Select a call to see why it has its priority, its times and notes, and to work it."
Answer = tuple[str, Callable[[], None]]


class CallPanel(QWidget):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self._action: NextAction | None = None
        self.text = Details("Call details")
        self.text.anchorClicked.connect(partial(follow, session))
        self.send = button("Send", self._send, "accent")
        self.assign = menu_button("Assign", partial(fill_assign_menu, session=session), COMMANDS["assign"].help)
        self.ranks = {
            rank: button(rank.label, partial(session.act, "priority", priority=rank), about=f"Ctrl+{key}")
            for key, rank in enumerate(RANKS, 1)
        }
        self.buttons = {
            name: button(text, partial(session.act if at_once else session.ask, name), about=COMMANDS[name].help)
            for name, text, at_once in (
                ("note", "Note", False),
                ("hold", "Hold", False),
                ("covered", "Covered", True),
                ("close", "Close", False),
                ("reopen", "Reopen", True),
            )
        }
        self.more = menu_button("More", partial(fill_more_menu, session=session))
        self.more.setAccessibleName("More for the call")
        self.scene = SceneButtons(session)
        self.question = Line("Question about the call")
        self._answers: list[Answer] = []
        self.answers = [button("", partial(self._answer, place)) for place in range(2)]
        first = row(self.send, self.assign, *self.ranks.values(), gap=4)
        first.setStretch(0, 1)
        second = row(*self.buttons.values(), self.more, gap=4)
        self.setLayout(
            column(self.text, row(self.question, *self.answers, gap=4), first, self.scene, second, margin=4, gap=4)
        )
        for each in self.ranks.values():
            each.setCheckable(True)
        for signal in (session.changed, session.ticked, session.selected):
            signal.connect(self.refresh)
        self.restyle()
        self.refresh()

    def restyle(self) -> None:
        """Stated, so that the board does not shift whenever a button's words change."""
        self.setMinimumWidth(look.px(26))

    def refresh(self) -> None:
        call = self._session.call
        self.text.tell(self._session.call_id, call_text(call, self._session) if call else para(toned(_NOTHING)))
        is_open = bool(call and call.open)
        self._offer_unit(call)
        self.scene.refresh()
        offer(self.assign, is_open)
        offer(self.more, call is not None)
        for rank, each in self.ranks.items():
            offer(each, call is not None)
            each.setChecked(bool(call and call.priority is rank))
        able = {
            "note": call is not None,
            "hold": is_open,
            "covered": bool(call and is_open and not call.covered),
            "close": is_open,
            "reopen": bool(call and (call.hold or call.covered or not is_open) and not call.repeat_of),
        }
        for name, each in self.buttons.items():
            offer(each, able[name])
        set_caption(self.buttons["reopen"], "Release" if call and is_open else "Reopen")
        self._ask(*(self._question(call) if call else ("", "dim", [])))

    def _offer_unit(self, call: Call | None) -> None:
        self._action = next_action(call, self._session.board) if call else None
        offer(self.send, self._action is not None)
        set_caption(self.send, self._action.label if self._action else "Send", 20)

    def _send(self) -> None:
        if action := self._action:
            # A request for aid is a claim that somebody has phoned, so one click does not record it.
            run = self._session.ask if action.verb is Verb.MUTUAL_AID else self._session.act
            run(action.command, **action.values)

    def _question(self, call: Call) -> tuple[str, str, list[Answer]]:
        """The one thing most worth asking about the call, and its answers."""
        session = self._session
        if call.prompt:
            return f"Re-triage: {call.prompt.why}", "danger", []
        if call.status is Status.REPEAT:
            return "Joined as a repeat", "dim", [("Separate", partial(session.act, "separate"))]
        if call.open and (earlier := session.board.repeats.earlier(call)):
            first = earlier[0]
            one_incident = first.typed and not first.matched and not call.typed
            join = partial(session.act, "same", first=first.number)
            match = partial(session.act, "match", typed=first.number)
            answers = [("Match" if one_incident else "Join", match if one_incident else join)]
            words = f"CAD's record of {first.number}?" if one_incident else f"Repeat of {first.number}?"
            return words, "warn", [*answers, ("Not a repeat", partial(session.act, "separate"))]
        if call.open and call.priority is Priority.UNTRIAGED:
            return "Not ranked: press High, Medium or Low", "unknown", []
        if asked := self._about_roads_and_victims(call):
            return asked
        if call.ranked_by_person and call.nature and self._is_unknown(call):
            return (
                "The rules do not know this type",
                "dim",
                [("Teach it…", partial(session.ask, "teach", priority=call.priority))],
            )
        return "", "dim", []

    def _about_roads_and_victims(self, call: Call) -> tuple[str, str, list[Answer]] | None:
        session = self._session
        if incident := next((each for each in session.op.incidents.values() if each.call == call.id), None):
            return f"This is {incident.label}", "dim", [("Show it", partial(session.show_incident, incident.id))]
        many = CallFinding.MANY_VICTIMS in session.board.suggestions.scene(call).findings
        if call.open and (many or call.call_type == "mass-casualty"):
            return "Five or more victims?", "warn", [("Open an incident…", partial(session.ask, "escalate"))]
        if may_close_its_road(call, session.board):
            return (
                "Is the road blocked?",
                "warn",
                [("Close the road", partial(session.act, "road-close", where=call.number))],
            )
        if closure := next(
            (each.said for each in session.op.roads.closures.values() if each.said.call == call.id), None
        ):
            reopen = partial(session.act, "road-open", closure=str(closure.number))
            return "Its road is closed", "dim" if call.open else "warn", [("Reopen the road", reopen)]
        return None

    def _is_unknown(self, call: Call) -> bool:
        return self._session.board.triage.rank(call.nature).priority is Priority.UNTRIAGED

    def _ask(self, words: str, tone: str, answers: list[Answer]) -> None:
        self._answers = answers
        self.question.say(words, tone)
        offer(self.question, shown=bool(words))
        for place, each in enumerate(self.answers):
            offer(each, shown=place < len(answers))
            if place < len(answers):
                set_caption(each, answers[place][0])

    def _answer(self, place: int) -> None:
        if place < len(self._answers):
            self._answers[place][1]()
