"""Whether an incident has outgrown what its parties were told."""

from stormdesk.model.incidents.facts import Result
from stormdesk.model.incidents.incident import Incident
from stormdesk.model.policy.policy import IncidentPolicy
from stormdesk.rules.casualty.calldown import VICTIMS


def has_outgrown(incident: Incident, size: int, policy: IncidentPolicy) -> bool:
    """Small steps add up, since each is measured from the least that anyone may still believe."""
    if not incident.major_since or incident.stood_down or size <= incident.size:
        return False
    believed = _believed(incident)
    return size - believed >= max(policy.growth_victims, believed * policy.growth_share)


def _believed(incident: Incident) -> int:
    """Its size when the first party heard the last word of its growth, or with that word if none has yet."""
    growths = [place for place, notice in enumerate(incident.notices) if notice.said.about == VICTIMS]
    later = {notice.said.notice for notice in incident.notices[growths[-1] :]} if growths else None
    for attempt in incident.attempts:
        if attempt.said.result is Result.REACHED and (later is None or attempt.said.notice in later):
            return attempt.size
    if growths:
        return incident.notices[growths[-1]].size
    return incident.first_size
