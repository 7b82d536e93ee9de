"""Whether an incident has outgrown what its parties were told."""

from stormdesk.model.incidents.facts import ContactResult
from stormdesk.model.incidents.incident import Incident
from stormdesk.model.policy.policy import IncidentPolicy
from stormdesk.rules.casualty.calldown import VICTIMS


def has_outgrown(incident: Incident, size: int, policy: IncidentPolicy) -> bool:
    """Whether a new size calls for an update. It is measured from the size last heard, so small steps add up."""
    if not incident.major_since or incident.stood_down or size <= incident.size:
        return False
    believed = _size_believed(incident)
    return size - believed >= max(policy.growth_victims, believed * policy.growth_share)


def _size_believed(incident: Incident) -> int:
    """The least size that any party may still believe: the size when the first of them heard the latest figure."""
    reached = [attempt for attempt in incident.attempts if attempt.said.result is ContactResult.REACHED]
    growths = [index for index, notice in enumerate(incident.notices) if notice.said.about == VICTIMS]
    if not growths:
        return reached[0].size if reached else incident.first_size

    since_growth = incident.notices[growths[-1] :]
    notice_ids = {notice.said.notice for notice in since_growth}
    for attempt in reached:
        if attempt.said.notice in notice_ids:
            return attempt.size
    return since_growth[0].size
