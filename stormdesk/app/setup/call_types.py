"""Call types and their priorities, as a list of the set-up."""

from stormdesk.app.setup.catalog import ListKind
from stormdesk.app.setup.sheet import UNCHANGED, Field, SetupList, Values, choice_field, refusing_in_sentences
from stormdesk.commands.context import Context, Outcome
from stormdesk.importers.lists.call_type_plan import CALL_TYPE_TABLE, lowers_built_in, plan_call_types, under_ranked
from stormdesk.importers.lists.call_types import (
    TAUGHT,
    all_types,
    built_in_name,
    built_in_types,
    type_from,
    type_values,
    utilities,
)
from stormdesk.importers.lists.plan import ListImporter
from stormdesk.model.calls.priority import Priority
from stormdesk.model.errors import Refusal
from stormdesk.model.facts import Fact
from stormdesk.model.ids import key_of
from stormdesk.model.operation import Operation
from stormdesk.model.phrases import brief, joined
from stormdesk.model.policy.amendments import type_key
from stormdesk.model.policy.facts import CallTypesSet, OwnType, Taught
from stormdesk.model.policy.setup import Setup
from stormdesk.rules.board import Board
from stormdesk.views.rows import ListColumn


def _built_in_choices(board: Board) -> list[str]:
    return ["", *sorted(map(built_in_name, built_in_types(board.op.setup)))]


def _utility_choices(board: Board) -> list[str]:
    return ["", *utilities(board.op.policy)]


class CallTypes(SetupList):
    """The built-in call types, the agency's own, and those taught from a call. A row's key is as in `all_types`."""

    about = "How each kind of call is ranked. Add your CAD's own names and codes. Calls already taken keep their rank."
    fields = (
        Field("name", "Call type", "As CAD sends it, or as you type it"),
        choice_field("priority", "Priority", ("", "High", "Medium", "Low"), hint="Blank leaves it to the rules"),
        Field("like", "Same as", "The built-in type that it means", choices=_built_in_choices, closed=True),
        Field("units", "Units to send", "Best first: engine, truck"),
        Field("utility", "Utility", "Whose list it goes on", choices=_utility_choices, closed=True),
        Field("phrases", "Other words", "That also mean it, separated by ;"),
    )
    columns = (
        ListColumn("Call type", share=4),
        ListColumn("Priority", share=1.4),
        ListColumn("Read as", share=2.6),
        ListColumn("From", share=1.6),
    )
    importer = ListImporter(CALL_TYPE_TABLE.fields, CALL_TYPE_TABLE.guess, CALL_TYPE_TABLE.read, plan_call_types)
    preview_columns = (
        ListColumn("Call type", share=4),
        ListColumn("Priority", share=2),
        ListColumn("Same as", share=2),
        ListColumn("Other words", share=2),
    )

    def __init__(self, kind: ListKind) -> None:
        super().__init__(kind)
        self._cache: tuple[Setup, dict[str, OwnType]] | None = None

    def _types(self, board: Board) -> dict[str, OwnType]:
        """`all_types`, kept until the set-up changes, since every row asks for it."""
        setup = board.op.setup
        if self._cache is None or self._cache[0] is not setup:
            self._cache = setup, all_types(setup)
        return self._cache[1]

    def _priority(self, board: Board, key: str) -> Priority:
        if _is_built_in(board, key):
            return board.op.policy.triage.types[key].priority
        return board.triage.rank(self._types(board)[key].name).priority

    def version(self, board: Board) -> object:
        return board.op.setup

    def index(self, board: Board) -> dict[str, str]:
        return {key: key_of(" ".join(self.shown(board, key))) for key in self._types(board)}

    def sort_key(self, board: Board, key: str, words: str) -> object:
        """What the rules cannot rank comes first, as it does on the stack."""
        return self._priority(board, key).order, words

    def values(self, board: Board, key: str) -> dict[str, str]:
        return type_values(board.op.setup, key, self._types(board)[key])

    def shown(self, board: Board, key: str) -> tuple[str, ...]:
        call_type = self._types(board)[key]
        priority = self._priority(board, key)
        rank = "? RANK" if priority is Priority.UNTRIAGED else priority.label
        if _is_built_in(board, key):
            origin = "changed" if key in board.op.setup.call_types else "built in"
            return call_type.name, rank, "", origin
        read_as = call_type.like or board.triage.rank(call_type.name).call_type
        if read_as == key:
            read_as = ""
        origin = "yours" if call_type.priority else "the rules"
        return call_type.name, rank, built_in_name(read_as), origin

    def editable_fields(self, board: Board, key: str) -> set[str]:
        if key.endswith(TAUGHT):
            return {"priority"}
        fields = super().editable_fields(board, key)
        if _is_built_in(board, key):
            return fields - {"name", "like"}
        return fields

    def note(self, board: Board, key: str) -> str:
        if _is_built_in(board, key):
            return "Built in. Its priority holds for every call that reads as this type, however it is worded."
        return "Give it a priority, or say which type it is the same as. A call's notes can still raise it."

    def remove_caption(self, board: Board, key: str) -> str:
        if not _is_built_in(board, key):
            return "Remove"
        if key in board.op.setup.call_types:
            return "Back to usual"
        return ""

    def save(self, ctx: Context, key: str, values: Values) -> Outcome:
        if key.endswith(TAUGHT):
            priority = Priority(values["priority"].casefold() or Priority.UNTRIAGED)
            return ctx.outcome(f"{brief(values['name'])} changed", Taught(values["name"], priority))

        known = self._types(ctx.board)
        with refusing_in_sentences():
            new = type_from(ctx.op.setup, values)
        has_new_name = type_key(new.name) != key
        if has_new_name and type_key(new.name) in known:
            raise Refusal(f"{brief(new.name)} is already listed. Change it there.")
        if new == known.get(key):
            return UNCHANGED
        if _is_built_in(ctx.board, key) and new == OwnType(new.name):
            return self.remove(ctx, key)

        removed = (known[key].name,) if key and has_new_name else ()
        verb = "changed" if key else "added"
        warning = ctx.warn(_lowering_warning(ctx.op.setup, new), duty=None)
        return ctx.outcome(joined(f"{brief(new.name)} {verb}", warning), CallTypesSet((new,), removed))

    def remove(self, ctx: Context, key: str) -> Outcome:
        name = self._types(ctx.board)[key].name
        if key.endswith(TAUGHT):
            return ctx.outcome(f"{brief(name)} removed", Taught(name, Priority.UNTRIAGED))
        what_happened = "is as usual again" if _is_built_in(ctx.board, key) else "removed"
        return ctx.outcome(f"{brief(name)} {what_happened}", CallTypesSet(removed=(name,)))

    def spreadsheet_rows(self, board: Board) -> list[dict[str, str]]:
        """A taught nature with a built-in type's name is left out, since it would be imported as that type."""
        return [self.values(board, key) for key in self.keys(board) if not key.endswith(TAUGHT)]

    def preview_rows(self, board: Board, record: OwnType) -> list[tuple[str, ...]]:
        values = type_values(board.op.setup, type_key(record.name), record)
        priority = values["priority"]
        if not priority:
            rank = board.triage.rank(values["like"] or record.name)
            priority = f"{rank.priority.label}, by the rules"
        return [(record.name, priority, values["like"], values["phrases"])]

    def carried(self, op: Operation) -> list[Fact]:
        return _facts_for(tuple(op.setup.call_types.values()), op.setup.taught)

    def lacking(self, op: Operation, source: Operation) -> list[Fact]:
        ours = op.setup
        theirs = source.setup
        types = tuple(own for key, own in theirs.call_types.items() if own != ours.call_types.get(key))
        taught = {nature: rank for nature, rank in theirs.taught.items() if rank != ours.taught.get(nature)}
        return _facts_for(types, taught)

    def carried_count(self, op: Operation) -> tuple[int, str]:
        taught = {type_key(nature) for nature in op.setup.taught}
        return len(op.setup.call_types.keys() | taught), "own call type"


def _is_built_in(board: Board, key: str) -> bool:
    return key in built_in_types(board.op.setup)


def _lowering_warning(setup: Setup, call_type: OwnType) -> str:
    if under_ranked(setup, [call_type]):
        return "CHECK THE priority: the rules read this as a threat to life"
    if lowers_built_in(setup, call_type):
        return "CHECK THE effect: every call that reads as this type now ranks lower"
    return ""


def _facts_for(types: tuple[OwnType, ...], taught: dict[str, Priority]) -> list[Fact]:
    facts: list[Fact] = []
    if types:
        facts.append(CallTypesSet(types))
    facts += [Taught(nature, priority) for nature, priority in taught.items()]
    return facts
