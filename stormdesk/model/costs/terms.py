"""The agency's rates, pay and headings as they stand. They are folded when wanted, since no pane shows them."""

from msgspec import Struct

from stormdesk.model.costs.facts import COSTS, HeadingSet, OvertimeSet, OwnerSet, PaySet, RatesListed, ScheduleRate
from stormdesk.model.entry import logical_order
from stormdesk.model.facts import Fact
from stormdesk.model.ids import key_of
from stormdesk.model.operation import Operation

_LASTING_HEADINGS = ("applicant", "pa-id")  # The others belong to one disaster.


class Terms(Struct):
    """All that the agency has said about costs. Each dict but `headings` is by the `key_of` a code or a name."""

    schedule: dict[str, ScheduleRate] = {}
    edition: str = ""  # that of the rate last listed
    headings: dict[str, str] = {}
    owners: dict[str, OwnerSet] = {}
    pay: dict[str, PaySet] = {}
    overtime: dict[str, OvertimeSet] = {}


def terms_of(op: Operation) -> Terms:
    terms = Terms()
    for entry in sorted(op.about(COSTS), key=logical_order):
        fact = entry.fact
        match fact:
            case RatesListed():
                for code in fact.removed:
                    terms.schedule.pop(key_of(code), None)
                for rate in fact.rates:
                    terms.schedule[key_of(rate.code)] = rate
                    terms.edition = rate.edition
            case HeadingSet():
                terms.headings[fact.block] = fact.text
            case OwnerSet():
                terms.owners[key_of(fact.unit)] = fact
            case PaySet():
                terms.pay[key_of(fact.who)] = fact
            case OvertimeSet():
                terms.overtime[key_of(fact.who)] = fact
    return terms


def lasting_terms(op: Operation) -> list[Fact]:
    """What holds for the next operation too, other than the schedule, which goes as a list of the set-up."""
    terms = terms_of(op)
    headings = [HeadingSet(block, terms.headings[block]) for block in _LASTING_HEADINGS if terms.headings.get(block)]
    pay = [fact for fact in terms.pay.values() if fact.words]
    return [*headings, *terms.owners.values(), *pay]
