"""The kinds of entry about weather alerts."""

from datetime import datetime
from typing import TYPE_CHECKING, Annotated

from stormdesk.model.facts import Fact, Subject
from stormdesk.model.phrases import brief, clause, joined
from stormdesk.model.publicity import Public
from stormdesk.model.region.outlines import Outline

if TYPE_CHECKING:
    from stormdesk.model.log_context import LogContext

WEATHER: Subject = ("weather", "")

TORNADO = "Tornado Warning"
FLASH_FLOOD = "Flash Flood Warning"
FOR_CREWS = (TORNADO, FLASH_FLOOD)  # the events that a crew must be told of

# The values of `AlertIssued.ending`
CANCELED = "canceled"
MOVED_AWAY = "no longer covers the district"


class WeatherFact(Fact, frozen=True):
    """The base of every fact about the weather."""

    def subjects(self) -> tuple[Subject, ...]:
        return (WEATHER,)


class AlertIssued(WeatherFact, frozen=True):
    """One message of the Weather Service: a new alert, an update or a cancellation. A person may also type one."""

    kind = "weather.alert"
    alert: Annotated[str, Public.AS_IS]  # its id, which is the same at every station that receives it
    event: Annotated[str, Public.NAME]  # such as "Tornado Warning"
    sent: Annotated[datetime, Public.AS_IS]
    ends: Annotated[datetime, Public.AS_IS]
    end_assumed: Annotated[bool, Public.AS_IS] = False  # the message gave no end
    begins: Annotated[datetime | None, Public.AS_IS] = None  # only if that is later than it was sent
    emergency: Annotated[bool, Public.AS_IS] = False
    replaces: Annotated[tuple[str, ...], Public.AS_IS] = ()  # the ids of earlier messages
    series: Annotated[str, Public.AS_IS] = ""  # the office, hazard and number of its VTEC code, which updates share
    ending: Annotated[str, Public.AS_IS] = ""  # if it only ends what it replaces: CANCELED or MOVED_AWAY
    outlines: Annotated[tuple[Outline, ...], Public.AS_IS] = ()  # none for an alert that goes by county or zone
    zones: Annotated[tuple[str, ...], Public.AS_IS] = ()  # those of its codes that are the district's, or else all
    nearby: Annotated[bool, Public.AS_IS] = False  # its outline misses the district, but a crew may drive into it
    typed: Annotated[bool, Public.AS_IS] = False
    # The service also relays alerts about missing people, so a public copy leaves out the words.
    area: Annotated[str, Public.OMITTED] = ""
    office: Annotated[str, Public.OMITTED] = ""
    text: Annotated[str, Public.OMITTED] = ""
    instruction: Annotated[str, Public.OMITTED] = ""

    @property
    def title(self) -> str:
        if self.emergency:
            return f"{self.event.removesuffix(' Warning')} Emergency"
        return self.event

    def log_words(self, log: "LogContext") -> str:
        if self.ending:
            return joined(f"{self.event} {self.ending}", brief(self.area))
        words = self.title
        if self.nearby:
            words += " nearby"
        if self.replaces:
            words += ", updated,"
        if self.begins:
            words += f" from {log.time(self.begins)}"
        if not self.end_assumed:
            words += f" until {log.time(self.ends)}"
        return joined(words.rstrip(",") + clause(": ", brief(self.area)), self.office)


class AlertEnded(WeatherFact, frozen=True):
    """A person's word that a warning is over. A later message from the Weather Service puts it back in force."""

    kind = "weather.ended"
    alerts: Annotated[tuple[str, ...], Public.AS_IS]  # the ids of its messages
    title: Annotated[str, Public.NAME]

    def log_words(self, log: "LogContext") -> str:
        return f"{self.title} is over"
