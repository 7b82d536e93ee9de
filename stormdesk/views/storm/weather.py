"""How the weather alerts in force are worded: on the status strip, in its menu, and in full."""

from msgspec import Struct

from stormdesk.model.phrases import brief, joined
from stormdesk.model.weather.alerts import FLASH_FLOOD_WARNING, WARNING, InForce, gravity_of
from stormdesk.model.weather.facts import AlertIssued
from stormdesk.views.actions import Action
from stormdesk.views.clocks import BoardAt
from stormdesk.views.details import Block, Paragraph, Span, bold, dim

_SHORTER = {"Severe Thunderstorm": "Severe Storm", "Special Weather": "Weather"}
_MOST_LETTERS = 26  # of a title on the strip


class WeatherWords(Struct, frozen=True):
    """What the strip says of the gravest alert. All are empty when none is in force."""

    caption: str = ""
    terse: str = ""
    tone: str = ""
    about: str = ""  # a line for each alert


def weather_words(at: BoardAt) -> WeatherWords:
    in_force = at.op.weather.in_force(at.now)
    if not in_force:
        return WeatherWords()
    said = in_force[0].said
    more = f" +{len(in_force) - 1}" if len(in_force) > 1 else ""
    title = title_of(said)
    for long, short in _SHORTER.items():
        title = title.replace(long, short)
    end = "" if said.end_assumed else f" to {at.time(said.ends)}"
    if said.begins and at.now < said.begins:
        end = f" from {at.time(said.begins)}"
    return WeatherWords(
        caption=f"⚠ {brief(title_of(said), 2 * _MOST_LETTERS)}{end}{more}",
        terse=f"{brief(title, _MOST_LETTERS)}{end}{more}",
        tone=tone_of(said),
        about="\n".join(alert_line(each.said, at) for each in in_force),
    )


def title_of(said: AlertIssued) -> str:
    """In capitals if a crew must be told of it, so that color is not the only sign."""
    if said.nearby:
        return f"Nearby: {said.title}"
    if gravity_of(said) <= FLASH_FLOOD_WARNING:
        return said.title.upper()
    return said.title


def tone_of(said: AlertIssued) -> str:
    gravity = gravity_of(said)
    if gravity <= FLASH_FLOOD_WARNING and not said.nearby:
        return "danger"
    return "warn" if gravity <= WARNING else ""


def alert_line(said: AlertIssued, at: BoardAt) -> str:
    words = title_of(said)
    if said.begins and at.now < said.begins:
        words += f" from {at.time(said.begins)}"
    if said.end_assumed:
        return f"{words}, no end given"
    return f"{words} until {at.time(said.ends)}"


def weather_details(at: BoardAt) -> list[Block]:
    """Every alert in force, with the service's own words."""
    blocks: list[Block] = []
    for each in at.op.weather.in_force(at.now):
        blocks += _details_of(each, at, gap=14 if blocks else 0)
    return blocks or [Paragraph((dim("No weather alert is in force."),))]


def _details_of(warning: InForce, at: BoardAt, gap: int) -> list[Block]:
    said = warning.said
    number = at.op.weather.number_of(warning.alert)
    end_it = Action("End it", "weather-over", {"event": f"{said.title} {number}"})
    source = f"Issued {at.time(said.sent)} by {said.office or 'the Weather Service'}"
    if said.typed:
        source = f"Typed at {at.time(said.sent)}, for the whole district"
    if said.end_assumed:
        source = joined(source, f"shown until {at.time(said.ends)}")
    blocks: list[Block] = [
        Paragraph((bold(alert_line(said, at), tone_of(said) or "text"), end_it), gap, large=True),
        Paragraph((dim(joined(source, brief(said.area, 200))),)),
    ]
    blocks += [Paragraph((bold(words),), gap=5) for words in _paragraphs(said.instruction)]
    blocks += [Paragraph((Span(words),), gap=5) for words in _paragraphs(said.text)]
    return blocks


def _paragraphs(text: str) -> list[str]:
    """The service wraps its lines, and leaves a blank one between paragraphs."""
    return [" ".join(part.split()) for part in text.split("\n\n") if part.strip()]
