"""Word that a utility has been told: "PG&E notified for 3, ETA 45", in any order."""

from stormdesk.commands.reading.radio.call_names import Named, calls_at
from stormdesk.commands.reading.radio.line import Line
from stormdesk.commands.reading.radio.orders import Orders
from stormdesk.model.policy.radio import PARTIES

_ROUGHLY = ("about", "approx", "is", "of")


def order_notice(orders: Orders) -> bool:
    """Whether the whole line is such word, in which case it is ordered. Any word left over makes it something else."""
    line = orders.line
    if not line.find(0, line.size, *PARTIES):
        return False
    party = eta = ""
    is_told = False
    named: Named | None = None
    at = 0
    while at < line.size:
        said = next((name for name in PARTIES if line.means(at, name)), "")
        if said and not party:
            party = said
            at = line.means(at, said)
        elif line.means(at, "notified"):
            is_told = True
            at = line.means(at, "notified")
        elif line.word(at) == "eta" and not eta and _eta_end(line, at):
            eta = line.words(at + 1, _eta_end(line, at))
            at = _eta_end(line, at)
        elif not named and not line.means(at, "link") and calls_at(line, at):
            named = calls_at(line, at)
            at = named.end if named else at
        elif line.means(at, "filler", "link", "joiner"):
            at = line.phrase(at)[1]
        else:
            return False
    if not (party and named and (is_told or eta)):
        return False
    for number in orders.numbers(named):
        orders.add("notified", calls=number, party=_party_for(line, party, number), eta=eta)
    return True


def _eta_end(line: Line, at: int) -> int:
    number = at + 2 if line.word(at + 1) in _ROUGHLY else at + 1
    if not line.typed(number)[:1].isdigit() and line.number(number) is None:
        return 0
    return line.says(number + 1, "minutes") or number + 1


def _party_for(line: Line, party: str, number: str) -> str:
    """One company may supply both power and gas."""
    if party != "utility":
        return party
    call_type = line.op.policy.triage.types.get(line.op.numbered(number)[0].call_type)
    return call_type.utility if call_type and call_type.utility else "electric"
