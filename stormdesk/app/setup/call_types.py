"""Call types and their priorities."""

from stormdesk.app.setup.sheet import UNCHANGED, Field, SetupList, Values, naming
from stormdesk.commands.context import Context, Outcome
from stormdesk.importers.lists.call_types import (
    kind_name,
    kinds_of,
    lowers,
    own_types,
    type_from,
    type_values,
    under_ranked,
    utilities,
)
from stormdesk.model.calls.priority import Priority
from stormdesk.model.errors import Refusal
from stormdesk.model.facts import Fact
from stormdesk.model.ids import key_of
from stormdesk.model.phrases import brief, joined
from stormdesk.model.policy.amendments import CallTypesSet, OwnType, type_key
from stormdesk.model.policy.facts import Taught
from stormdesk.model.policy.setup import Setup
from stormdesk.rules.board import Board


def _kinds(board: Board) -> list[str]:
    return ["", *sorted(map(kind_name, kinds_of(board.op.setup)))]


class CallTypes(SetupList):
    kind, title, noun = "call-types", "Call types", "call type"
    about = "How each kind of call is ranked. Add your CAD's own names and codes. Calls already taken keep their rank."
    fields = (
        Field("name", "Call type", "As CAD sends it, or as you type it"),
        Field("priority", "Priority", "Blank leaves it to the rules", lambda _: ("", "High", "Medium", "Low"), True),
        Field("like", "Same as", "The built-in type that it means", _kinds, closed=True),
        Field("units", "Units to send", "Best first: engine, truck"),
        Field("utility", "Utility", "Whose list it goes on", lambda board: ("", *utilities(board.op.policy)), True),
        Field("phrases", "Other words", "That also mean it, parted by ;"),
    )
    columns = (("Call type", 4), ("Priority", 1.4), ("Read as", 2.6), ("From", 1.6))

    def __init__(self) -> None:
        self._known: tuple[Setup | None, dict[str, OwnType]] = None, {}

    def _types(self, board: Board) -> dict[str, OwnType]:
        if self._known[0] is not board.op.setup:
            self._known = board.op.setup, own_types(board.op.setup)
        return self._known[1]

    def source(self, board: Board) -> object:
        return board.op.setup

    def index(self, board: Board) -> dict[str, str]:
        return {key: key_of(" ".join(self.shown(board, key))) for key in self._types(board)}

    def place(self, board: Board, key: str, words: str) -> object:
        """What the rules cannot rank comes first, as it does on the stack."""
        return self._priority(board, key).order, words

    def _priority(self, board: Board, key: str) -> Priority:
        if key in kinds_of(board.op.setup):
            return board.op.policy.triage.types[key].priority
        return board.triage.rank(self._types(board)[key].name).priority

    def values(self, board: Board, key: str) -> dict[str, str]:
        return type_values(board.op.setup, key, self._types(board)[key])

    def shown(self, board: Board, key: str) -> tuple[str, ...]:
        own, setup, priority = self._types(board)[key], board.op.setup, self._priority(board, key)
        rank = "? RANK" if priority is Priority.UNTRIAGED else priority.label
        if key in kinds_of(setup):
            return own.name, rank, "", "changed" if key in setup.call_types else "built in"
        read_as = own.like or board.triage.rank(own.name).call_type
        return own.name, rank, "" if read_as == key else kind_name(read_as), "yours" if own.priority else "the rules"

    def offered(self, board: Board, key: str) -> set[str]:
        if key.endswith(" taught"):
            return {"priority"}
        return super().offered(board, key) - ({"name", "like"} if key in kinds_of(board.op.setup) else set())

    def note(self, board: Board, key: str) -> str:
        if key in kinds_of(board.op.setup):
            return "Built in. Its priority holds for every call that reads as this type, however it is worded."
        return "Give it a priority, or say which type it is the same as. A call's notes can still raise it."

    def removal(self, board: Board, key: str) -> str:
        setup = board.op.setup
        return "Remove" if key not in kinds_of(setup) else "Back to usual" * (key in setup.call_types)

    def rows(self, board: Board, blank: bool) -> list[dict[str, str]]:
        return [] if blank else [self.values(board, key) for key in self.keys(board) if not key.endswith(" taught")]

    def save(self, ctx: Context, key: str, values: Values) -> Outcome:
        setup, known = ctx.op.setup, self._types(ctx.board)
        if key.endswith(" taught"):
            priority = Priority(values["priority"].casefold() or Priority.UNTRIAGED)
            return ctx.outcome(f"{brief(values['name'])} changed", Taught(values["name"], priority))
        with naming(""):
            own = type_from(setup, values)
        if type_key(own.name) != key and type_key(own.name) in known:
            raise Refusal(f"{brief(own.name)} is already listed. Change it there.")
        if own == known.get(key):
            return UNCHANGED
        if key in kinds_of(setup) and own == OwnType(own.name):
            return self.remove(ctx, key)
        renamed = (known[key].name,) if key and type_key(own.name) != key else ()
        heed = "CHECK THE effect: every call that reads as this type now ranks lower" if lowers(setup, own) else ""
        if under_ranked(setup, [own]):
            heed = "CHECK THE priority: the rules read this as a threat to life"
        return ctx.outcome(
            joined(f"{brief(own.name)} {'changed' if key else 'added'}", ctx.warn(heed, duty=None)),
            CallTypesSet((own,), renamed),
        )

    def remove(self, ctx: Context, key: str) -> Outcome:
        name = self._types(ctx.board)[key].name
        fact: Fact = Taught(name, Priority.UNTRIAGED) if key.endswith(" taught") else CallTypesSet(removed=(name,))
        return ctx.outcome(f"{brief(name)} {'is as usual again' if key in kinds_of(ctx.op.setup) else 'removed'}", fact)
