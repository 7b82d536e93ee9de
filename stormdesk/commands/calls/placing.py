"""Putting calls on the map by their addresses."""

from collections.abc import Iterator
from typing import TYPE_CHECKING, Annotated

from stormdesk.commands.context import Choice, Context, Outcome
from stormdesk.commands.declaration import Arg, command
from stormdesk.commands.incidents.lookups import one_of
from stormdesk.model.calls import placed_by
from stormdesk.model.calls.addresses import place_of, same_place
from stormdesk.model.calls.call import Call
from stormdesk.model.calls.facts import Corrected, Placed
from stormdesk.model.calls.street_names import same_street
from stormdesk.model.errors import Refusal
from stormdesk.model.facts import Fact
from stormdesk.model.ids import key_of
from stormdesk.model.phrases import brief, counted, joined
from stormdesk.model.region.facts import AddressesLoaded, AddressesRemoved, PlaceSaved
from stormdesk.model.region.places import meters_between
from stormdesk.rules.board import Board
from stormdesk.rules.places.found import Found, Placing

if TYPE_CHECKING:
    from stormdesk.rules.places.book import Book
    from stormdesk.rules.travel.roads import RoadMap

GROUP = "Map"
_MOST_CHOICES = 3
_STILL_THERE_METERS = 250


def placed(call_id: str, address: str, found: Found | None) -> list[Fact]:
    """The entry that puts a call where its address was found, if it was."""
    if found is None:
        return []
    return [Placed(call_id, address, found.point, found.how, found.label)]


def placing_words(ctx: Context, number: str, placing: Placing) -> str:
    """Where an address was understood to be, or why it was not."""
    if placing.sure:
        if placing.sure.how == placed_by.TYPED:
            return "on the map"
        return f"on the map at {brief(placing.sure.label)}"
    if placing.candidates:
        # No duty follows: the call is worked by its address, and its details go on offering the choice.
        return ctx.warn(f"not on the map, since {placing.why}: locate {number}", duty=None)
    if placing.why:
        return f"not on the map: {placing.why}"
    return ""


def placing_choices(number: str, placing: Placing) -> tuple[Choice, ...]:
    """The harmless answer comes first, because Enter takes it."""
    if not placing.candidates:
        return ()
    offered = placing.candidates[:_MOST_CHOICES]
    return Choice("Leave it unplaced"), *(Choice(found.label, (f"locate {number} {found.label}",)) for found in offered)


def on_new_address(ctx: Context, call: Call, address: str) -> tuple[list[Fact], Placing]:
    """The entries that go with a corrected address, so that the call is not left where the old one was."""
    placing = ctx.board.places.find(address)
    found = placing.sure
    if found and found.how == placed_by.TYPED:
        return [Corrected(call.id, "point", found.point)], placing
    if call.placed_by in placed_by.GIVEN and not _has_moved(call, address, found):
        return [], Placing()
    if call.placed_by == placed_by.CHOSEN and same_place(place_of(call.address), place_of(address)) and not found:
        return [Placed(call.id, address, call.point, call.placed_by, call.placed_at)], Placing()
    if found:
        return [Placed(call.id, address, found.point, found.how, found.label, moved=bool(call.point))], placing
    if call.point:
        why = placing.why or "its coordinates were those of the old address"
        return [Placed(call.id, address, moved=True)], Placing(None, placing.candidates, why)
    return [], placing


def _has_moved(call: Call, address: str, found: Found | None) -> bool:
    """Whether coordinates that were given with the old address cannot be those of the new one."""
    old = place_of(call.address)
    new = place_of(address)
    if not old.sites or not new.sites or same_place(old, new):
        return False
    if found and call.point:
        return meters_between(found.point, call.point) > _STILL_THERE_METERS
    before = old.sites[0]
    after = new.sites[0]
    if before.number.isdigit() and after.number.isdigit() and same_street(before.streets[0], after.streets[0]):
        return not 0 < abs(int(before.number) - int(after.number)) < 100
    # A building's name and its address may well be one place.
    return all(site.number or len(site.streets) > 1 for site in (before, after))


@command("locate all", label="Place every call", group=GROUP)
def locate_all(ctx: Context) -> Outcome:
    """Put on the map every unplaced call whose address is now sure, as after a merge has brought in addresses."""
    placements = placements_with(ctx)
    if not placements:
        raise Refusal("No unplaced call has an address that is sure.")
    return ctx.outcome(placed_count(placements), *placements)


@command("locate {call} [{where}]", label="Place by address", group=GROUP)
def locate(ctx: Context, call: Call, where: Annotated[str, Arg("Which place")] = "") -> Outcome:
    """Put a call on the map by its address. If that may be several places, choose one."""
    placing = ctx.board.places.find(call.where)
    if where:
        chosen = next((found for found in placing.candidates if key_of(found.label) == key_of(where)), None)
        chosen = chosen or ctx.board.places.find(where).sure or Found(ctx.board.places.locate(where), "", where)
        fact = Placed(call.id, call.address, chosen.point, placed_by.CHOSEN, chosen.label, moved=bool(call.point))
        return ctx.outcome(f"Call {call.number} is on the map at {brief(chosen.label)}", fact)
    if call.placed_by in placed_by.GIVEN:
        raise Refusal(
            f"Call {call.number} was placed {placed_by.WORDS[call.placed_by]}. To move it: locate {call.number} ..."
        )
    if placing.sure and placing.sure.point == call.point:
        raise Refusal(f"Call {call.number} is already on the map at {brief(placing.sure.label)}.")
    if placing.sure:
        facts = placed(call.id, call.address, placing.sure)
        return ctx.outcome(f"Call {call.number} is {placing_words(ctx, call.number, placing)}", *facts)
    if not placing.candidates:
        why = placing.why or "its address is not in any address file"
        raise Refusal(
            f"Call {call.number} cannot be placed: {why}. Click the map, or write: locate {call.number} WHERE"
        )
    listed = "; ".join(found.label for found in placing.candidates)
    message = ctx.warn(f"Call {call.number} may be at: {listed}", duty=None)
    return Outcome(message, choices=placing_choices(call.number, placing))


def addresses_loaded(
    ctx: Context, source: str, blob: str, data: bytes, summary: str, roads: "RoadMap | None" = None
) -> Outcome:
    """Load a source, in place of any of its name, and place the calls that were waiting for it."""
    from stormdesk.rules.places.book import open_book

    others = ctx.board.books(without=source)
    placements = placements_with(ctx, (*others, open_book(data)), roads)
    message = joined(summary, placed_count(placements))
    return ctx.outcome(message, AddressesLoaded(source, blob, summary), *placements)


def placements_with(
    ctx: Context, books: "tuple[Book, ...] | None" = None, roads: "RoadMap | None" = None
) -> list[Fact]:
    """The entries for the unplaced calls that these books or roads, which are about to be loaded, can place."""
    finder = ctx.board.places
    finder = finder.supposing(finder.books if books is None else books, roads)
    facts: list[Fact] = []
    for call in _unplaced(ctx):
        facts += placed(call.id, call.address, finder.find(call.where).sure)
    return facts


def placements_at(ctx: Context, saved: PlaceSaved) -> list[Fact]:
    """The entries for the unplaced calls whose address is the name of a place that is about to be saved."""
    found = Found(saved.point, placed_by.SAVED_PLACE, saved.name)
    facts: list[Fact] = []
    for call in _unplaced(ctx):
        if key_of(saved.name) in (key_of(call.address), key_of(call.place)):
            facts += placed(call.id, call.address, found)
    return facts


def placed_count(placements: list[Fact]) -> str:
    if not placements:
        return ""
    return f"{counted(len(placements), 'call')} placed"


def _unplaced(ctx: Context) -> Iterator[Call]:
    """One that a person has taken off the map stays off it."""
    for call in ctx.op.calls.values():
        if call.point is None and call.where and not call.taken_off_map:
            yield call


def _sources(board: Board) -> list[str]:
    return list(board.op.roads.addresses)


@command("addresses remove {source}", label="Remove an address file", group=GROUP)
def addresses_remove(ctx: Context, source: Annotated[str, Arg("Address file", choices=_sources)]) -> Outcome:
    """Stop using an imported file of addresses. The calls that it placed stay where they are."""
    name = one_of(source, "address file", str, _sources(ctx.board))
    return ctx.outcome(f"Addresses removed: {name}", AddressesRemoved(name))
