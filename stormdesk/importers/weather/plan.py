"""Choosing which alerts to record: those that concern the district, and whatever updates or cancels one of them."""

from msgspec import Struct
from msgspec.structs import replace

from stormdesk.importers.weather.alerts import ReadAlert
from stormdesk.importers.weather.area import AlertArea
from stormdesk.model.operation import Operation
from stormdesk.model.weather.facts import MOVED_AWAY, WEATHER, AlertIssued
from stormdesk.rules.weather.district import NEAR, District


class WeatherPlan(Struct):
    """What some alerts come to."""

    new: list[AlertIssued] = []
    updates: int = 0  # how many of the new ones update or end an alert
    known: int = 0
    elsewhere: int = 0
    unmatched: list[ReadAlert] = []  # They go by county or zone, and the district's are not known.
    all_taken: bool = False  # nothing is known of where the district is


def plan_weather(op: Operation, alerts: list[ReadAlert], area: AlertArea) -> WeatherPlan:
    """An alert that is missing from `alerts` is left as it is, since the service drops some for a while."""
    matcher = Matcher(District(op), area)
    plan = WeatherPlan()
    # A message that was undone stays out, or the next look at the service would bring it back.
    recorded = (entry.fact for entry in op.ledger.written_about(WEATHER))
    seen = {fact.alert for fact in recorded if isinstance(fact, AlertIssued)}
    ours = [message.said for alert in op.weather.alerts for message in alert.messages]
    our_ids = {said.alert for said in ours}

    for alert in sorted(alerts, key=lambda alert: (alert.said.sent, len(alert.said.replaces))):
        if alert.said.alert in seen:
            plan.known += 1
            continue
        said = matcher.for_the_district(alert)
        follows_ours = not our_ids.isdisjoint(alert.said.replaces)
        if said is None and follows_ours:
            said = _as_a_follow_up(alert, area)
        if said:
            plan.new.append(said)
            plan.updates += follows_ours or bool(said.ending)
            seen.add(said.alert)
            our_ids.add(said.alert)
        elif matcher.cannot_judge(alert):
            plan.unmatched.append(alert)
        else:
            plan.elsewhere += 1
    plan.all_taken = bool(plan.new) and matcher.takes_everything
    return plan


def _as_a_follow_up(alert: ReadAlert, area: AlertArea) -> AlertIssued | None:
    """A message that replaces one of the district's, although it was not matched to the district itself."""
    said = alert.said
    has_codes = bool(said.zones or alert.counties)
    if said.ending:
        is_for_other_counties = bool(area) and has_codes
        return None if is_for_other_counties else said
    if said.outlines or (area and has_codes):
        return replace(said, ending=MOVED_AWAY, outlines=(), area="", text="", instruction="")
    return said


class Matcher(Struct, frozen=True):
    """The district, by its places and by its counties and zones."""

    district: District
    area: AlertArea

    @property
    def takes_everything(self) -> bool:
        return not (self.area or self.district.places)

    def cannot_judge(self, alert: ReadAlert) -> bool:
        """Whether it goes by county or zone, while the district is known only by its places."""
        return bool(self.district.places) and not (self.area or alert.said.outlines or alert.said.ending)

    def for_the_district(self, alert: ReadAlert) -> AlertIssued | None:
        """The message as the district records it. None if it is for somewhere else, or there is no telling."""
        named = self.area.named_by(alert)
        said = replace(alert.said, zones=named or alert.said.zones)
        district = self.district
        if said.ending or not said.outlines or not district.places:
            return said if named or self.takes_everything else None

        # An outline is drawn within the counties that it names, so one for other counties must be right over a place.
        may_be_ours = bool(named) or not self.area.counties
        if district.is_within(district.reach if may_be_ours else 0, said.outlines):
            return said
        if named or district.is_within(NEAR, said.outlines):
            return replace(said, nearby=True)
        return None
