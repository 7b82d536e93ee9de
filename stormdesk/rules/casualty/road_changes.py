"""What a change of roads did to an incident, in words."""

from collections.abc import Mapping

from stormdesk.model.phrases import counted, some
from stormdesk.model.region.hospital_names import short_names
from stormdesk.model.region.region import Closure
from stormdesk.rules.casualty.situation import Situation

_WHOLE_NAME = 24  # letters


def roads_changed(before: Mapping[str, Closure], after: Mapping[str, Closure]) -> list[str]:
    closed = [each.said.name for key, each in after.items() if key not in before]
    reopened = [each.said.name for key, each in before.items() if key not in after]
    return [f"{verb} {some(names, 2)}" for verb, names in (("Closed", closed), ("Reopened", reopened)) if names]


def _worth_saying(was: float, now: float) -> bool:
    """A tenth of the drive, but no less than a minute; five minutes always are."""
    return abs(now - was) >= min(max(was / 10, 1), 5)


def what_changed(before: Situation, after: Situation) -> list[str]:
    """Of the open rings only, gravest news first."""
    cut, moved, slower = [], [], []
    reach = after.incident.open_ring
    pairs = ((before.outlook.ringed(now.hospital.id), now) for now in after.outlook.rings)
    watched = [(was, now) for was, now in pairs if was and min(was.ring, now.ring) <= reach]
    for (was, now), name in zip(watched, short_names([now.hospital for _, now in watched], _WHOLE_NAME), strict=True):
        if was.cut_off != now.cut_off:
            cut.append(f"{name} is {'CUT OFF' if now.cut_off else 'reachable again'}")
        elif now.cut_off:
            cut.append(f"{name} is still CUT OFF")
        elif was.minutes is not None and now.minutes is not None and _worth_saying(was.minutes, now.minutes):
            slower.append((-abs(now.minutes - was.minutes), f"{name} {was.minutes:.0f} → {now.minutes:.0f} min"))
        if was.ring != now.ring:
            moved.append(f"{name} is now in ring {now.ring}")
    hospitals = {move.hospital for move in before.plan.moves}
    replanned = sum((before.planned(each) - after.planned(each)).total() for each in hospitals)
    plan = [f"{counted(replanned, 'patient')} re-planned"] if replanned else []
    return [*cut, *plan, *(words for _, words in sorted(slower)), *moved]
