"""What a change of roads did to an incident, in words."""

from stormdesk.casualty.situation import Situation
from stormdesk.model.phrases import brief, counted

_WORTH_SAYING_MINUTES = 0.25


def _from_to(was: float, now: float) -> str:
    places = int(abs(now - was) < 2)
    return f"{was:.{places}f} → {now:.{places}f}"


def what_changed(before: Situation, after: Situation) -> list[str]:
    """Of the open rings only, gravest news first."""
    cut, moved, slower = [], [], []
    reach = after.incident.open_ring
    for now in after.outlook.rings:
        was, name = before.outlook.ringed(now.hospital.id), brief(now.hospital.name, 32)
        if was is None or min(was.ring, now.ring) > reach:
            continue
        if was.cut_off != now.cut_off:
            cut.append(f"{name} is {'CUT OFF' if now.cut_off else 'reachable again'}")
        elif now.cut_off:
            cut.append(f"{name} is still CUT OFF")
        elif (
            was.minutes is not None
            and now.minutes is not None
            and abs(now.minutes - was.minutes) >= _WORTH_SAYING_MINUTES
        ):
            slower.append((-abs(now.minutes - was.minutes), f"{name} {_from_to(was.minutes, now.minutes)} min"))
        if was.ring != now.ring:
            moved.append(f"{name} is now in ring {now.ring}")
    hospitals = {move.hospital for move in before.plan.moves}
    replanned = sum((before.planned(each) - after.planned(each)).total() for each in hospitals)
    plan = [f"{counted(replanned, 'patient')} re-planned"] if replanned else []
    return [*cut, *plan, *(words for _, words in sorted(slower)), *moved]
