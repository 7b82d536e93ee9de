"""Every kind of entry, by the name that it has in a file."""

from stormdesk.model import journal_facts
from stormdesk.model.calls import facts as call_facts
from stormdesk.model.district import facts as district_facts
from stormdesk.model.facts import Fact
from stormdesk.model.incidents import facts as incident_facts
from stormdesk.model.marks import facts as mark_facts
from stormdesk.model.policy import amendments
from stormdesk.model.policy import facts as policy_facts
from stormdesk.model.region import facts as region_facts
from stormdesk.model.review import facts as review_facts
from stormdesk.model.units import facts as unit_facts

_MODULES = (
    journal_facts,
    policy_facts,
    amendments,
    district_facts,
    unit_facts,
    call_facts,
    mark_facts,
    region_facts,
    incident_facts,
    review_facts,
)

KINDS: dict[str, type[Fact]] = {
    each.kind: each
    for module in _MODULES
    for each in vars(module).values()
    if isinstance(each, type) and issubclass(each, Fact) and each.kind
}
