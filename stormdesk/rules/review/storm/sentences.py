"""What the summary says of a storm's surge, weather, places and utilities."""

from collections.abc import Iterator
from itertools import chain

from stormdesk.model.calls.call import Status
from stormdesk.model.phrases import counted
from stormdesk.rules.review.figures import NightFigures
from stormdesk.rules.review.finding import length_text
from stormdesk.rules.review.load import busiest_hour
from stormdesk.rules.review.storm.places import CallGroup
from stormdesk.rules.review.storm.utilities import utility_name
from stormdesk.rules.review.wording import listed, were, when

_MOST_NAMED = 3
_FEWEST_CALLS = 5  # Fewer have no busiest hour or worst street to speak of.


def pace(figures: NightFigures) -> Iterator[str]:
    total = len(figures.op.calls)
    if total < _FEWEST_CALLS:
        return
    surge = figures.surge
    if surge:
        yield (
            f"The worst of it ran from {when(surge.start, figures)} to {when(surge.end, figures)}, "
            f"when {surge.calls:,} calls came, {surge.high:,} of them High."
        )
    hour = busiest_hour(figures.op)
    if hour and 1 < hour.calls < total:
        yield f"The busiest hour began at {when(hour.at, figures)}, and brought {hour.calls:,} calls."
    yield from _warnings(figures)


def _warnings(figures: NightFigures) -> Iterator[str]:
    weather = figures.weather
    if weather is None:
        return
    warnings = [spell for spell in weather.spells if spell.is_warning]
    if not warnings:
        return
    first = warnings[0]
    if len(warnings) == 1:
        yield f"One weather warning was in force, from {when(first.start, figures)} ({first.title})."
    else:
        yield f"{len(warnings):,} weather warnings were in force, the first from {when(first.start, figures)}."
    warned = weather.warned.hourly
    unwarned = weather.unwarned.hourly
    if warned is not None and unwarned is not None:
        yield f"Calls came at {rate_text(warned)} an hour under a warning, and at {rate_text(unwarned)} otherwise."


def rate_text(hourly: float) -> str:
    if hourly >= 10:
        return f"{hourly:,.0f}"
    return f"{hourly:.1f}".removesuffix(".0")


def worst_places(figures: NightFigures) -> Iterator[str]:
    if len(figures.op.calls) < _FEWEST_CALLS:
        return
    places = figures.places
    if 2 * places.withheld > len(figures.op.calls):  # The rest would point to the wrong streets.
        return
    sentences = []
    if len(places.towns) > 1:
        sentences.append(f"The towns with the most calls, as dispatch wrote them: {_leaders(places.towns)}.")
    if places.streets and len(places.streets[0].calls) > 1:
        sentences.append(f"The streets with the most calls: {_leaders(places.streets)}.")
    repeated = len(places.repeat_addresses)
    if repeated:
        addresses = "address" if repeated == 1 else "addresses"
        sentences.append(f"{repeated:,} {addresses} had more than one call.")
    if sentences and places.withheld:
        sentences.append(f"That leaves out {counted(places.withheld, 'call')} whose place is withheld.")
    yield from sentences


def _leaders(groups: list[CallGroup]) -> str:
    return listed([f"{group.name} ({len(group.calls):,})" for group in groups[:_MOST_NAMED] if len(group.calls) > 1])


def utilities(figures: NightFigures) -> Iterator[str]:
    hazards = figures.hazards
    if figures.hazard_calls < 2:
        return
    shares = [f"{len(calls):,} for {utility_name(utility, figures.op)}" for utility, calls in hazards.items()]
    yield f"{were(figures.hazard_calls, 'call')} hazards for others to put right: {listed(shares)}."
    held = {hazard.call.id: hazard for hazard in chain(*hazards.values()) if hazard.held}
    if held:
        longest = length_text(max(hazard.held for hazard in held.values()))
        words = f"Of those, {were(len(held))} put on hold, for up to {longest}"
        still_held = sum(hazard.call.status is Status.HELD for hazard in held.values())
        if still_held:
            words += f", and {were(still_held)} still held when the record ends"
        yield f"{words}."
