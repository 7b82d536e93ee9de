"""What the agency says of its costs: rates, codes, pay, and the heading of the cost summary."""

import re
from typing import Annotated

from msgspec.structs import replace

from stormdesk.commands.context import Context, Outcome
from stormdesk.commands.declaration import Arg, command
from stormdesk.model.costs.facts import HEADINGS, HOUR, HeadingSet, OvertimeSet, OwnerSet, PaySet, RatesListed
from stormdesk.model.costs.terms import terms_of
from stormdesk.model.entry import logical_order
from stormdesk.model.errors import Refusal
from stormdesk.model.ids import key_of, squeezed
from stormdesk.model.operation import Operation
from stormdesk.model.phrases import brief, clause, counted, joined, some
from stormdesk.model.units.facts import UnitCrewed, UnitRated

GROUP = "Set-up"
COSTS = "Costs"
_NONE = "none"
_AMOUNT = r"\$?([0-9]{1,2},[0-9]{3}|[0-9]{1,5})(\.[0-9]{1,2})?"
_MOST_BENEFITS = 200  # percent
_OWNERS = {"ours": True, "aid": False}
_OVERTIME = {"all": True, _NONE: False, "unknown": None}
_LONGEST_CODE = 20

Worked = Annotated[str, Arg("Unit", choices=lambda board: _unit_names(board.op).values())]
Who = Annotated[str, Arg("Person or unit; blank for everyone")]


@command("costs rate {name} {rate}", label="A unit's hourly rate", group=GROUP, submenu=COSTS)
def costs_rate(ctx: Context, name: Worked, rate: Annotated[str, Arg("Dollars an hour", word=True)]) -> Outcome:
    """Set what an hour of the unit's work costs. It outweighs the schedule's rate, until it is set to "none"."""
    rated = _rating_of(name, ctx.op)
    dollars = _dollars(rate)
    words = "no rate of its own" if dollars is None else f"a rate of ${dollars:,.2f} an hour"
    return ctx.outcome(f"{rated.unit} has {words}", replace(rated, rate=dollars))


@command("costs code {name} {code}", label="A unit's cost code", group=GROUP, submenu=COSTS)
def costs_code(ctx: Context, name: Worked, code: Annotated[str, Arg("Cost code", word=True)]) -> Outcome:
    """Give the unit its line in the imported schedule of equipment rates, or "none"."""
    rated = _rating_of(name, ctx.op)
    if code.casefold() == _NONE:
        return ctx.outcome(f"{rated.unit} has no cost code", replace(rated, cost_code=""))
    if len(code) > _LONGEST_CODE:
        raise Refusal(f"A cost code has at most {_LONGEST_CODE} characters.")
    parts = [f"{rated.unit} has cost code {code}"]
    listed = terms_of(ctx.op).schedule.get(key_of(code))
    if listed:
        parts += [brief(listed.equipment), listed.words]
    if rated.rate is not None:
        parts.append(f"its own rate of ${rated.rate:,.2f} is used")
    elif not listed:
        parts.append(ctx.warn("no imported schedule has that code, so it has no rate", duty=None))
    elif listed.per != HOUR:
        parts.append(ctx.warn("that is not by the hour, so its hours have no cost", duty=None))
    return ctx.outcome(joined(*parts), replace(rated, cost_code=code))


@command("costs owner {name} {owner}", label="A unit is ours, or mutual aid", group=GROUP, submenu=COSTS)
def costs_owner(
    ctx: Context, name: Worked, owner: Annotated[str, Arg("Ours or aid", word=True, choices=lambda _: _OWNERS)]
) -> Outcome:
    """Say "aid" of another agency's unit that is on the roster, so that it is in no total; or "ours" of one that is
    not."""
    name = _rating_of(name, ctx.op).unit
    if owner.casefold() not in _OWNERS:
        raise Refusal(f"Write: costs owner {name} ours, or costs owner {name} aid")
    fact = OwnerSet(name, _OWNERS[owner.casefold()])
    return ctx.outcome(fact.words, fact)


@command("costs edition {edition}", label="Name the schedule's edition", group=GROUP, submenu=COSTS)
def costs_edition(ctx: Context, edition: str) -> Outcome:
    """Name the edition of the schedule of rates that was last imported. Until then it goes by its file's name."""
    terms = terms_of(ctx.op)
    rates = [replace(rate, edition=edition) for rate in terms.schedule.values() if rate.edition == terms.edition]
    if not rates:
        raise Refusal("No schedule of equipment rates has been imported.")
    return ctx.outcome(f"The edition of {counted(len(rates), 'rate')} is {brief(edition)}", RatesListed(tuple(rates)))


@command(
    "costs pay {rate} [overtime {overtime}] [benefits {benefits}] [for {who}] [; {title}]",
    label="Pay and benefits",
    group=GROUP,
    submenu=COSTS,
)
def costs_pay(
    ctx: Context,
    rate: Annotated[str, Arg("Dollars an hour, or none", word=True)],
    overtime: Annotated[str, Arg("Dollars an hour of overtime", word=True)] = "",
    benefits: Annotated[str, Arg("Benefits, percent", word=True)] = "",
    who: Who = "",
    title: Annotated[str, Arg("Job title")] = "",
) -> Outcome:
    """Set the pay of one person, of a unit's crew or of everyone. What is left out stays, and "none" removes it."""
    name, remark = _payee(ctx, who)
    pay = terms_of(ctx.op).pay.get(key_of(name), PaySet(name))
    pay = replace(pay, rate=_dollars(rate))
    if overtime:
        pay = replace(pay, overtime_rate=_dollars(overtime))
    if benefits:
        pay = replace(pay, benefits=_percent(benefits))
    if title:
        pay = replace(pay, title="" if title.casefold() == _NONE else title)
    return ctx.outcome(joined(f"Pay for {brief(name) or 'everyone'}: {pay.words or 'not set'}", remark), pay)


@command("costs overtime [from] {hours} [for {who}]", label="Regular time or overtime", group=GROUP, submenu=COSTS)
def costs_overtime(
    ctx: Context,
    hours: Annotated[str, Arg("All, none, or the time it began", choices=lambda _: _OVERTIME)],
    who: Who = "",
) -> Outcome:
    """Say which hours were overtime: "all", "none", or those from a time on. "unknown" takes that back."""
    name, remark = _payee(ctx, who)
    if hours.casefold() in _OVERTIME:
        fact = OvertimeSet(name, _OVERTIME[hours.casefold()])
        words = hours.casefold()
    else:
        since = ctx.past_time(hours)
        fact = OvertimeSet(name, True, since)
        words = f"from {ctx.time(since)}"
    return ctx.outcome(joined(f"Overtime for {brief(name) or 'everyone'}: {words}", remark), fact)


@command("costs heading {block} [{text}]", label="The summary's heading", group=GROUP, submenu=COSTS)
def costs_heading(
    ctx: Context, block: Annotated[str, Arg(word=True, choices=lambda _: HEADINGS)], text: str = ""
) -> Outcome:
    """Fill in the applicant, pa-id, project, disaster, site, category or work. With no text, it is left blank."""
    meant = [key for key in HEADINGS if squeezed(key) == squeezed(block)]
    if not meant:
        raise Refusal(f'"{brief(block, 20)}" is not a block of the heading. They are: {", ".join(HEADINGS)}.')
    return ctx.outcome(f"{HEADINGS[meant[0]]}: {brief(text) or 'blank'}", HeadingSet(meant[0], text))


def _unit_names(op: Operation) -> dict[str, str]:
    from stormdesk.rules.costs.resources import names_at_work  # The window's first paint has no use for it.

    return names_at_work(op)


def _unit_meant(typed: str, op: Operation) -> str:
    """Costs are settled afterward, when a unit may have left the board. Empty if there is no such unit."""
    unit = op.unit_named(typed)
    if unit:
        return unit.name
    return next((name for name in _unit_names(op).values() if squeezed(name) == squeezed(typed)), "")


def _rating_of(typed: str, op: Operation) -> UnitRated:
    """The unit's rate and code as they stand."""
    name = _unit_meant(typed, op)
    if not name:
        raise Refusal(f"There is no unit {brief(typed, 40)}, on the board or in the record.")
    entries = sorted(op.about(("unit", key_of(name))), key=logical_order)
    ratings = [entry.fact for entry in entries if isinstance(entry.fact, UnitRated)]
    return replace(ratings[-1], unit=name) if ratings else UnitRated(name)


def _dollars(text: str) -> float | None:
    if text.casefold() == _NONE:
        return None
    amount = re.fullmatch(rf"(?i){_AMOUNT}(?:/(?:h|hr|hour))?", text)
    if not amount:
        raise Refusal(f'"{brief(text, 20)}" is not an hourly rate. Give dollars and cents, such as 140.50, or none.')
    return float(amount[1].replace(",", "") + (amount[2] or ""))


def _percent(text: str) -> float | None:
    """A bare number could as well be dollars or a fraction, so the sign is required."""
    if text.casefold() == _NONE:
        return None
    if text == "0":
        return 0
    if not re.fullmatch(r"[0-9]{1,3}(\.[0-9]{1,2})?%", text) or float(text[:-1]) > _MOST_BENEFITS:
        raise Refusal(f'Benefits are a percent of the hourly rate, such as 25%, or none; not "{brief(text, 20)}".')
    return float(text[:-1])


def _payee(ctx: Context, who: str) -> tuple[str, str]:
    """The name as the record spells it, and a warning if the record does not have it."""
    if key_of(who) in ("", "all", "everyone"):
        return "", ""
    aboard = _names_aboard(ctx.op)
    if key_of(who) in aboard:
        return aboard[key_of(who)], ""
    unit = _unit_meant(who, ctx.op)
    if unit:
        return unit, ""
    alike = [name for key, name in aboard.items() if set(key.split()) & set(key_of(who).split())]
    return who, ctx.warn(f"no crew has listed that name{clause('; one has ', some(alike))}", duty=None)


def _names_aboard(op: Operation) -> dict[str, str]:
    crews = [entry.fact for entry in op.ledger.entries if isinstance(entry.fact, UnitCrewed)]
    return {key_of(name): name for crew in crews for name in crew.names}
