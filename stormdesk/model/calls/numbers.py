"""Call numbers, when stations that were apart have each given their own.

Two laptops that read one source take the same calls, and one typed call puts their numbers out of step. Such a call
keeps one number. Another of its numbers stands in a second call's way only if a person worked the call under it.
"""

from string import ascii_uppercase

from stormdesk.model.calls.facts import Taken
from stormdesk.model.entry import Entry, logical_order
from stormdesk.model.ledger import Ledger
from stormdesk.model.policy.facts import SETUP, Opened


def numbers_given(call_id: str, ledger: Ledger) -> set[int]:
    return {taken.number for _, taken in _takings(call_id, ledger)}


def numbers_in_use(call_id: str, ledger: Ledger) -> list[int]:
    """Those that a person may have said, the call's own first. Empty unless stations gave it several tentative ones."""
    takings = _takings(call_id, ledger)
    if len({taken.number for _, taken in takings}) < 2 or not all(taken.tentative for _, taken in takings):
        return []
    # The same station leads for every call, so that one laptop's numbers stay whole.
    leaders = [entry.station for entry in ledger.written_about(SETUP) if isinstance(entry.fact, Opened)]
    takings.sort(key=lambda taking: (taking[0].station not in leaders, taking[0].station, logical_order(taking[0])))
    said = set()
    for entry in ledger.written_about(("call", call_id)):
        if not entry.via:
            seen = {taken.number for taking, taken in takings if ledger.causes.saw(entry, taking)}
            if len(seen) == 1:
                said |= seen
    in_order = list(dict.fromkeys(taken.number for _, taken in takings))
    return [number for number in in_order if number in said] or in_order[:1]


def ids_numbered(number: str, ledger: Ledger) -> list[str]:
    """The ids of the calls given this number. Undone ones count, so that an undo changes no suffix."""
    entries = sorted(ledger.written_about(("number", number)), key=logical_order)
    return list({entry.fact.call: None for entry in entries if isinstance(entry.fact, Taken)})


def ids_using(number: str, call_ids: list[str], ledger: Ledger) -> list[str]:
    """Those of the calls that were given a number which still go by it."""
    if len(call_ids) < 2:
        return call_ids
    in_use = {call_id: numbers_in_use(call_id, ledger) for call_id in call_ids}
    return [call_id for call_id, numbers in in_use.items() if not numbers or int(number) in numbers]


def suffix_at(place: int) -> str:
    """The letters that tell apart calls with one number: A to Z, then AA, BB and so on."""
    rounds, letter = divmod(place, len(ascii_uppercase))
    return ascii_uppercase[letter] * (rounds + 1)


def _takings(call_id: str, ledger: Ledger) -> list[tuple[Entry, Taken]]:
    entries = ledger.written_about(("call", call_id))
    return [(entry, entry.fact) for entry in entries if isinstance(entry.fact, Taken) and entry.fact.number]
