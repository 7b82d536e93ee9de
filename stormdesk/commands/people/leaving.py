"""The warning for sending patients whom the record has as trapped."""

from collections import Counter
from collections.abc import Sequence

from stormdesk.commands.context import Context
from stormdesk.model.incidents.incident import Incident, Patient
from stormdesk.model.region.hospital import Need


def leaving_warning(ctx: Context, incident: Incident, needs: Sequence[Need], known: Sequence[Patient]) -> str:
    """Whoever leaves was freed, whether or not anyone said so. With none `known`, they come out of the count."""
    number = sum(map(incident.is_trapped, known))
    if not known:
        for category, leaving in Counter(need.category for need in needs).items():
            trapped = incident.unreached.unnamed.get(category, 0)
            free = incident.unnamed_in(category) - trapped
            number += min(trapped, max(0, leaving - free))
    if not number:
        return ""
    return ctx.warn(f"{number} of them had been TRAPPED: now taken as freed", duty=None)
