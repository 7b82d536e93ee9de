"""What a change of roads did to an incident, in words."""

from collections.abc import Mapping

from stormdesk.model.phrases import counted, some
from stormdesk.model.region.hospital_names import short_names
from stormdesk.model.region.region import Closure
from stormdesk.rules.casualty.situation import Situation

_WHOLE_NAME = 24  # letters; a longer name is shortened


def roads_changed(before: Mapping[str, Closure], after: Mapping[str, Closure]) -> list[str]:
    """The roads that were closed and reopened, in words."""
    closed = [closure.said.name for key, closure in after.items() if key not in before]
    reopened = [closure.said.name for key, closure in before.items() if key not in after]
    news = []
    if closed:
        news.append(f"Closed {some(closed, 2)}")
    if reopened:
        news.append(f"Reopened {some(reopened, 2)}")
    return news


def what_changed(before: Situation, after: Situation) -> list[str]:
    """What changed for the hospitals in the open rings, with the gravest news first."""
    watched = []
    for now in after.outlook.rings:
        was = before.outlook.ringed(now.hospital.id)
        if was and min(was.ring, now.ring) <= after.incident.open_ring:
            watched.append((was, now))
    names = short_names([now.hospital for _, now in watched], _WHOLE_NAME)

    access_news = []
    time_news = []
    ring_news = []
    for (was, now), name in zip(watched, names, strict=True):
        if was.cut_off and now.cut_off:
            access_news.append(f"{name} is still CUT OFF")
        elif now.cut_off:
            access_news.append(f"{name} is CUT OFF")
        elif was.cut_off:
            access_news.append(f"{name} is reachable again")
        elif was.minutes is not None and now.minutes is not None and _is_worth_saying(was.minutes, now.minutes):
            change = abs(now.minutes - was.minutes)
            time_news.append((-change, f"{name} {was.minutes:.0f} → {now.minutes:.0f} min"))
        if was.ring != now.ring:
            ring_news.append(f"{name} is now in ring {now.ring}")
    greatest_first = [words for _, words in sorted(time_news)]
    return [*access_news, *_plan_news(before, after), *greatest_first, *ring_news]


def _is_worth_saying(was: float, now: float) -> bool:
    """A change of five minutes always is. A smaller one must be a tenth of the drive, and at least a minute."""
    return abs(now - was) >= min(max(was / 10, 1), 5)


def _plan_news(before: Situation, after: Situation) -> list[str]:
    hospitals = {move.hospital for move in before.plan.moves}
    replanned = sum((before.planned(hospital) - after.planned(hospital)).total() for hospital in hospitals)
    if not replanned:
        return []
    return [f"{counted(replanned, 'patient')} re-planned"]
