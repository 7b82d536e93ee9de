"""Each duty's switch and its minutes, as a list of the set-up."""

from stormdesk.app.setup.sheet import UNCHANGED, Field, SetupList, Values, choice_field, refusing_in_sentences
from stormdesk.commands.context import Context, Outcome
from stormdesk.importers.lists.plan import ListImporter
from stormdesk.importers.lists.timer_plan import TIMER_TABLE, plan_timers
from stormdesk.importers.lists.timers import differing_part, timer_from, timer_in_force, usual_timer, when_due
from stormdesk.model.errors import Refusal
from stormdesk.model.facts import Fact
from stormdesk.model.operation import Operation
from stormdesk.model.phrases import joined
from stormdesk.model.policy.facts import Timer, TimersSet
from stormdesk.rules.board import Board
from stormdesk.rules.duties.timers import ALWAYS, TIMERS
from stormdesk.views.rows import ListColumn

_ORDER = {name: place for place, name in enumerate(TIMERS)}


class Timers(SetupList):
    """The timers of the policy's duties. A row's key is the timer's name."""

    about = (
        "What the Due list reminds you of, and when. A change holds from now; what is already running keeps its time."
    )
    fields = (
        Field("name", "Timer"),
        choice_field("on", "On or off", ("On", "Off")),
        Field("minutes", "Minutes", "0 is at once"),
        Field("tries", "Tries", "Unanswered hails"),
    )
    columns = (
        ListColumn("Timer", share=6),
        ListColumn("", share=0.5),
        ListColumn("Due", share=1.5),
        ListColumn("", share=1.1),
    )
    can_add = False
    importer = ListImporter(TIMER_TABLE.fields, TIMER_TABLE.guess, TIMER_TABLE.read, plan_timers)
    preview_columns = (ListColumn("Timer", share=5), ListColumn("", ems=2), ListColumn("Due", share=4))

    def version(self, board: Board) -> object:
        return board.op.setup

    def index(self, board: Board) -> dict[str, str]:
        names = (name for name in TIMERS if name.partition("/")[0] in board.op.policy.duties)
        return {name: " ".join((*self.shown(board, name), name)).casefold() for name in names}

    def sort_key(self, board: Board, key: str, words: str) -> object:
        return _ORDER[key]

    def values(self, board: Board, key: str) -> dict[str, str]:
        timer = timer_in_force(board.op, key)
        return {
            "name": TIMERS[key].title,
            "on": _on_or_off(timer),
            "minutes": "" if timer.minutes is None else f"{timer.minutes:g}",
            "tries": str(timer.tries or ""),
        }

    def shown(self, board: Board, key: str) -> tuple[str, ...]:
        timer = timer_in_force(board.op, key)
        changed = "changed" if key in board.op.setup.timers else ""
        return TIMERS[key].title, _on_or_off(timer), _due_briefly(timer), changed

    def editable_fields(self, board: Board, key: str) -> set[str]:
        if not key or TIMERS[key].measure == ALWAYS:
            return set()
        return {"on", TIMERS[key].measure}

    def note(self, board: Board, key: str) -> str:
        if not key:
            return ""
        if TIMERS[key].measure == ALWAYS:
            return "A Mayday cannot be switched off."
        timer = timer_in_force(board.op, key)
        note = when_due(timer)
        if not timer.on:
            note += ", if it is switched on"
        usual = usual_timer(board.op, key)
        if timer != usual:
            note += f". Usually: {_due_or_off(usual).lower()}"
        return note + "."

    def remove_caption(self, board: Board, key: str) -> str:
        if key in board.op.setup.timers:
            return "Back to usual"
        return ""

    def save(self, ctx: Context, key: str, values: Values) -> Outcome:
        old_values = self.values(ctx.board, key)
        for name in ("minutes", "tries"):
            if old_values[name] and not values[name]:
                raise Refusal(f"Give its {name}. To do without the timer, switch it off.")
        title = TIMERS[key].title
        with refusing_in_sentences(title):
            timer = timer_from(ctx.op, key, values)
        if timer == timer_in_force(ctx.op, key):
            return UNCHANGED
        return ctx.outcome(joined(title, _due_or_off(timer)), TimersSet((differing_part(ctx.op, timer),)))

    def remove(self, ctx: Context, key: str) -> Outcome:
        return ctx.outcome(joined(TIMERS[key].title, "as usual again"), TimersSet((Timer(key),)))

    def blank_spreadsheet_rows(self, board: Board) -> list[dict[str, str]]:
        """The blank spreadsheet still names the timers, since nobody can make one up."""
        return [{"name": TIMERS[key].title} for key in self.keys(board)]

    def preview_rows(self, board: Board, record: Timer) -> list[tuple[str, ...]]:
        return [(TIMERS[record.name].title, _on_or_off(record), when_due(record))]

    def carried(self, op: Operation) -> list[Fact]:
        if not op.setup.timers:
            return []
        return [TimersSet(tuple(op.setup.timers.values()))]

    def lacking(self, op: Operation, source: Operation) -> list[Fact]:
        timers = tuple(timer for timer in source.setup.timers.values() if timer != op.setup.timers.get(timer.name))
        if not timers:
            return []
        return [TimersSet(timers)]

    def carried_count(self, op: Operation) -> tuple[int, str]:
        return len(op.setup.timers), "own timer"


def _on_or_off(timer: Timer) -> str:
    return "On" if timer.on else "Off"


def _due_or_off(timer: Timer) -> str:
    if timer.on:
        return when_due(timer)
    return "Off"


def _due_briefly(timer: Timer) -> str:
    if timer.tries:
        return f"{timer.tries} tries"
    if timer.minutes:
        return f"{timer.minutes:g} min"
    return "at once"
