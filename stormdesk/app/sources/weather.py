"""The National Weather Service's alerts, as a source."""

from datetime import datetime, timedelta
from threading import Event

from msgspec import Struct
from msgspec.structs import replace

from stormdesk.app.importing.weather import AREA, recording
from stormdesk.app.sources.reader import Access, Look, Outlook, Reader, Writing
from stormdesk.channels.failures import BadReply, Busy, ChannelFailure, NotThere
from stormdesk.channels.weather import WeatherService
from stormdesk.importers.weather.alerts import AlertFile, ReadAlert, read_alerts
from stormdesk.importers.weather.area import AlertArea, read_area
from stormdesk.importers.weather.plan import Matcher, plan_weather
from stormdesk.model.errors import Refusal
from stormdesk.model.operation import Operation
from stormdesk.model.phrases import brief, clause, counted, joined, some
from stormdesk.model.policy.policy import Policy
from stormdesk.model.sources.facts import SourceSettings
from stormdesk.model.times import clock_text
from stormdesk.model.weather.alerts import Weather
from stormdesk.model.weather.facts import AlertIssued
from stormdesk.rules.weather.district import District

_NO_COUNTY = "Name the district's counties, such as Camden County, MO. Nothing on the map says where it is."
_LONG_OVER = timedelta(hours=1)


class _Answer(Struct, frozen=True):
    """What the service said to one request, and when."""

    at: datetime
    answer: bytes | Busy


# The service's floor is for the whole program, and each test has a reader of its own.
_last_answers: dict[tuple[Access, tuple[str, ...]], _Answer] = {}


class WeatherReader(Reader):
    """The reader of the alerts in force. Where no county is named, it asks which one the district is in."""

    every = 60
    least_every = 30  # as the service asks
    patience = 90

    def __init__(self, settings: SourceSettings, access: Access) -> None:
        super().__init__(settings, access)
        self._stop = Event()
        self._area = AlertArea()
        self._district = District(Operation())
        self._weather = Weather()

    @classmethod
    def checked(cls, settings: SourceSettings, op: Operation) -> SourceSettings:
        if 0 < settings.every_seconds < cls.least_every:
            raise Refusal(f"The Weather Service must not be asked more often than every {cls.least_every} seconds.")
        area = read_area(settings.options.get(AREA, ""))
        if area:
            return replace(settings, options=settings.options | {AREA: area.words})
        if not (District(op).places or WeatherService(settings.address).is_whole_request):
            raise Refusal(_NO_COUNTY)
        return settings

    @classmethod
    def usual_quiet_minutes(cls, policy: Policy) -> float:
        return 0

    def prepare(self, op: Operation) -> None:
        self._district = District(op)
        self._weather = op.weather

    def close(self) -> None:
        self._stop.set()

    def look(self, outlook: Outlook) -> Look:
        service = WeatherService(self.access.address, self.access.password, self._stop)
        self._area = area = self._area or self._find_area(service)
        file = _read(self._active(service, area, outlook), outlook.now)
        if service.point_asked and not area:  # whatever the service gives for that point is the district's
            area = AlertArea(zones=tuple(zone for alert in file.alerts for zone in alert.said.zones))
        matcher = Matcher(self._district, area)
        ours = [said for said in map(matcher.for_the_district, file.alerts) if said and not said.ending]
        alerts = [*file.alerts, *self._cancellations(service, file, outlook.now)]

        delivery = None
        if alerts:
            delivery = Writing(lambda ctx: recording(ctx, plan_weather(ctx.op, alerts, area)))
        return Look(
            summary=counted(len(ours), "alert") + clause(" for ", self._area.words),
            delivery=delivery,
            faults=_unmatched(file, matcher),
            warnings=_doubts(file, ours, matcher, outlook.now),
            sample=[_sample_line(said, outlook) for said in ours],
        )

    def _active(self, service: WeatherService, area: AlertArea, outlook: Outlook) -> bytes:
        """A test, or a source that has just been started again, makes do with an answer that is still fresh."""
        request = (self.access, tuple(area.states))
        last = _last_answers.get(request)
        is_a_run_of_its_own = outlook.once and not outlook.is_trial
        if last and not is_a_run_of_its_own and last.at <= outlook.now < last.at + timedelta(seconds=self.least_every):
            if isinstance(last.answer, Busy):
                raise last.answer
            return last.answer
        try:
            answer = service.active(area.states)
        except Busy as busy:
            _last_answers[request] = _Answer(outlook.now, busy)
            raise
        _last_answers[request] = _Answer(outlook.now, answer)
        return answer

    def _find_area(self, service: WeatherService) -> AlertArea:
        """Only a whole request can do without one, since it needs no state to ask for."""
        named = read_area(self.settings.options.get(AREA, "")) or read_area(" ".join(service.zones_asked))
        if named:
            return named
        point = service.point_asked or self._district.middle
        try:
            if point:
                return read_area(" ".join(service.zones_at(point)))
        except (NotThere, BadReply) as failure:
            if not service.is_whole_request:
                raise Refusal(f"{failure} Name the district's counties.") from None
        if not service.is_whole_request:
            raise Refusal(_NO_COUNTY)
        return AlertArea()

    def _cancellations(self, service: WeatherService, file: AlertFile, now: datetime) -> list[ReadAlert]:
        """They are asked for only while an alert that is in force here is missing from the service's list."""
        listed = {name for alert in file.alerts for name in (alert.said.alert, *alert.said.replaces)}
        standing = (message.said for alert in self._weather.alerts for message in alert.standing(now))
        missing = [said.sent for said in standing if not said.typed and said.alert not in listed]
        if not (missing and self._area):
            return []
        try:
            found = _read(service.cancellations(self._area.states, min(missing)), now)
        except (ChannelFailure, Refusal):
            return []  # The alert stays until its end, which is the safe side to err on.
        return [alert for alert in found.alerts if alert.said.ending]


def _read(body: bytes, now: datetime) -> AlertFile:
    try:
        return read_alerts(body, now)
    except Refusal as cause:
        raise Refusal(f"Its answer cannot be read: {cause}.") from None


def _unmatched(file: AlertFile, matcher: Matcher) -> list[str]:
    events = list(dict.fromkeys(alert.said.event for alert in file.alerts if matcher.cannot_judge(alert)))
    if not events:
        return []
    return [f"Name the district's counties. Without them, these cannot be matched: {some(events, 3)}."]


def _doubts(file: AlertFile, ours: list[AlertIssued], matcher: Matcher, now: datetime) -> list[str]:
    doubts = [f"An alert was not taken: {row.cause}." for row in file.skipped]
    if matcher.takes_everything:
        doubts.append("Nothing says where the district is, so every alert is taken. Name its counties.")
    if any(said.ends < now - _LONG_OVER and not said.end_assumed for said in ours):
        doubts.append("It lists alerts that are long over by this computer's clock. Check the clock.")
    if file.has_more_pages:
        doubts.append("Its answer has more pages, which are not read.")
    return list(dict.fromkeys(doubts))


def _sample_line(said: AlertIssued, outlook: Outlook) -> str:
    until = f"{said.title} until {clock_text(said.ends, outlook.setup.zone, outlook.now)}"
    return joined(until, "nearby" if said.nearby else "", brief(said.area))
