"""The schedule of equipment rates, as a list of the set-up."""

from stormdesk.app.setup.sheet import UNCHANGED, Field, SetupList, Values, refusing_in_sentences
from stormdesk.commands.context import Context, Outcome
from stormdesk.importers.lists.plan import ListImporter
from stormdesk.importers.lists.rates import MEASURES, RATE_FIELDS, guess_rate_columns, plan_rates, rate_from, read_rates
from stormdesk.model.costs.facts import COSTS, HOUR, RatesListed, ScheduleRate
from stormdesk.model.costs.terms import terms_of
from stormdesk.model.errors import Refusal
from stormdesk.model.facts import Fact
from stormdesk.model.ids import key_of
from stormdesk.model.operation import Operation
from stormdesk.model.phrases import some
from stormdesk.rules.board import Board
from stormdesk.views.rows import ListColumn


class Rates(SetupList):
    """What an hour of each kind of equipment costs. A row's key is that of its cost code."""

    about = "A schedule of equipment rates, such as FEMA's. A unit with no rate of its own takes that of its cost code."
    fields = (
        Field("code", "Cost code"),
        Field("equipment", "Equipment"),
        Field("rate", "Rate", "In dollars"),
        Field("per", "Per", "Blank is by the hour", choices=lambda _: ("", *MEASURES)),
        Field("edition", "Edition", "Such as: FEMA 2025"),
    )
    columns = preview_columns = (
        ListColumn("Cost code", share=1),
        ListColumn("Equipment", share=3),
        ListColumn("Rate", share=1.7),
        ListColumn("Edition", share=2),
    )
    importer = ListImporter(RATE_FIELDS, guess_rate_columns, read_rates, plan_rates)
    _folded: tuple[object, dict[str, ScheduleRate]] = None, {}  # the version last folded, and its schedule

    def _schedule(self, board: Board) -> dict[str, ScheduleRate]:
        """Every row asks for it, so it is folded only when its entries differ."""
        version, schedule = self._folded
        if version != self.version(board):
            schedule = terms_of(board.op).schedule
            self._folded = self.version(board), schedule
        return schedule

    def version(self, board: Board) -> object:
        return [entry.id for entry in board.op.about(COSTS)]

    def index(self, board: Board) -> dict[str, str]:
        return {key: key_of(" ".join(_shown(rate))) for key, rate in self._schedule(board).items()}

    def values(self, board: Board, key: str) -> dict[str, str]:
        rate = self._schedule(board)[key]
        return {
            "code": rate.code,
            "equipment": rate.equipment,
            "rate": rate.amount,
            "per": rate.per or "not given",
            "edition": rate.edition,
        }

    def shown(self, board: Board, key: str) -> tuple[str, ...]:
        return _shown(self._schedule(board)[key])

    def note(self, board: Board, key: str) -> str:
        units = [unit.name for unit in board.op.units.values() if key and key_of(unit.cost_code) == key]
        if units:
            return f"This is the code of {some(units)}."
        return "Give a unit its cost code on the Units tab."

    def save(self, ctx: Context, key: str, values: Values) -> Outcome:
        schedule = self._schedule(ctx.board)
        if key and values == self.values(ctx.board, key):
            return UNCHANGED
        with refusing_in_sentences():
            rate = rate_from(values, HOUR)
        has_new_code = key_of(rate.code) != key
        if has_new_code and key_of(rate.code) in schedule:
            raise Refusal(f"Code {rate.code} is already in the schedule.")
        removed = (schedule[key].code,) if key and has_new_code else ()
        return ctx.outcome(f"Code {rate.code} is {rate.words}", RatesListed((rate,), removed))

    def remove(self, ctx: Context, key: str) -> Outcome:
        code = self._schedule(ctx.board)[key].code
        return ctx.outcome(f"Code {code} removed", RatesListed(removed=(code,)))

    def preview_rows(self, board: Board, record: ScheduleRate) -> list[tuple[str, ...]]:
        return [_shown(record)]

    def carried(self, op: Operation) -> list[Fact]:
        return self._listing(list(terms_of(op).schedule.values()))

    def lacking(self, op: Operation, source: Operation) -> list[Fact]:
        held = terms_of(op).schedule
        return self._listing([rate for key, rate in terms_of(source).schedule.items() if held.get(key) != rate])

    def _listing(self, rates: list[ScheduleRate]) -> list[Fact]:
        return [RatesListed(tuple(rates))] if rates else []

    def carried_count(self, op: Operation) -> tuple[int, str]:
        return len(terms_of(op).schedule), self.kind.noun


def _shown(rate: ScheduleRate) -> tuple[str, ...]:
    return rate.code, rate.equipment, rate.words, rate.edition
