"""Each duty's switch and its minutes."""

from stormdesk.app.setup.sheet import UNCHANGED, Field, SetupList, Values, naming
from stormdesk.commands.context import Context, Outcome
from stormdesk.importers.lists.timers import own_part, standing_timer, timer_from, timer_in, when_due
from stormdesk.model.errors import Refusal
from stormdesk.model.phrases import joined
from stormdesk.model.policy.amendments import Timer, TimersSet
from stormdesk.model.policy.timer_words import ALWAYS, TIMERS
from stormdesk.rules.board import Board

_PLACES = {name: place for place, name in enumerate(TIMERS)}


class Timers(SetupList):
    kind, title, noun = "timers", "Timers", "timer"
    about = (
        "What the Due list reminds you of, and when. A change holds from now; what is already running keeps its time."
    )
    fields = (
        Field("name", "Timer"),
        Field("on", "On or off", "", lambda _: ("On", "Off"), closed=True),
        Field("minutes", "Minutes", "0 is at once"),
        Field("tries", "Tries", "Unanswered hails"),
    )
    columns = (("Timer", 6), ("", 0.5), ("Due", 1.5), ("", 1.1))
    can_add = False

    def source(self, board: Board) -> object:
        return board.op.setup

    def index(self, board: Board) -> dict[str, str]:
        names = (name for name in TIMERS if name.partition("/")[0] in board.op.policy.duties)
        return {name: " ".join((*self.shown(board, name), name)).casefold() for name in names}

    def place(self, board: Board, key: str, words: str) -> object:
        return _PLACES[key]

    def values(self, board: Board, key: str) -> dict[str, str]:
        timer = standing_timer(board.op, key)
        return {
            "name": TIMERS[key].title,
            "on": "On" if timer.on else "Off",
            "minutes": "" if timer.minutes is None else f"{timer.minutes:g}",
            "tries": str(timer.tries or ""),
        }

    def shown(self, board: Board, key: str) -> tuple[str, ...]:
        timer = standing_timer(board.op, key)
        due = f"{timer.tries} tries" if timer.tries else f"{timer.minutes:g} min" if timer.minutes else "at once"
        return TIMERS[key].title, "On" if timer.on else "Off", due, "changed" * (key in board.op.setup.timers)

    def offered(self, board: Board, key: str) -> set[str]:
        measure = TIMERS[key].measure if key else ALWAYS
        return set() if measure == ALWAYS else {"on", measure}

    def note(self, board: Board, key: str) -> str:
        if not key:
            return ""
        if TIMERS[key].measure == ALWAYS:
            return "A Mayday cannot be switched off."
        timer, usual = standing_timer(board.op, key), timer_in(board.op.setup.policy_set.policy, key)
        before = when_due(usual).lower() if usual.on else "off"
        return f"{when_due(timer)}{', if it is switched on' * (not timer.on)}." + f" Usually: {before}." * (
            timer != usual
        )

    def removal(self, board: Board, key: str) -> str:
        return "Back to usual" * (key in board.op.setup.timers)

    def rows(self, board: Board, blank: bool) -> list[dict[str, str]]:
        """The blank one still names them, since a timer cannot be made up."""
        rows = super().rows(board, blank=False)
        return [{"name": row["name"]} for row in rows] if blank else rows

    def save(self, ctx: Context, key: str, values: Values) -> Outcome:
        before = self.values(ctx.board, key)
        if blank := next((name for name in ("minutes", "tries") if before[name] and not values[name]), None):
            raise Refusal(f"Give its {blank}. To do without the timer, switch it off.")
        with naming(TIMERS[key].title):
            timer = timer_from(ctx.op, key, values)
        if timer == standing_timer(ctx.op, key):
            return UNCHANGED
        message = joined(TIMERS[key].title, when_due(timer) if timer.on else "Off")
        return ctx.outcome(message, TimersSet((own_part(ctx.op, timer),)))

    def remove(self, ctx: Context, key: str) -> Outcome:
        return ctx.outcome(joined(TIMERS[key].title, "as usual again"), TimersSet((Timer(key),)))
