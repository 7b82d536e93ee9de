"""Every kind of entry, by the name that it has in a file. A kind that is not fully declared stops the import."""

from collections.abc import Iterable
from types import ModuleType

from stormdesk.model import journal_facts
from stormdesk.model.calls import facts as call_facts
from stormdesk.model.costs import facts as cost_facts
from stormdesk.model.district import facts as district_facts
from stormdesk.model.facts import Fact
from stormdesk.model.incidents import facts as incident_facts
from stormdesk.model.incidents import resource_facts
from stormdesk.model.marks import facts as mark_facts
from stormdesk.model.messages import accounts as account_facts
from stormdesk.model.messages import facts as message_facts
from stormdesk.model.people import facts as people_facts
from stormdesk.model.policy import facts as policy_facts
from stormdesk.model.publicity import decisions_of
from stormdesk.model.region import facts as region_facts
from stormdesk.model.review import facts as review_facts
from stormdesk.model.sources import facts as source_facts
from stormdesk.model.units import facts as unit_facts
from stormdesk.model.weather import facts as weather_facts

_MODULES = (
    journal_facts,
    policy_facts,
    district_facts,
    unit_facts,
    call_facts,
    mark_facts,
    region_facts,
    incident_facts,
    resource_facts,
    people_facts,
    review_facts,
    weather_facts,
    source_facts,
    message_facts,
    account_facts,
    cost_facts,
)


def registered(fact_types: Iterable[type[Fact]]) -> dict[str, type[Fact]]:
    """The kinds among these classes, by name. Raises TypeError, saying what to add, if one is not fully declared."""
    kinds: dict[str, type[Fact]] = {}
    for fact_type in fact_types:
        name = fact_type.__name__
        declared = vars(fact_type)  # what is inherited would be another kind's name or words
        if "kind" not in declared and fact_type.__subclasses__():
            continue  # only a base for others
        if not declared.get("kind"):
            raise TypeError(f'{name} has no name in the file. Add `kind = "subject.verb"` to the class.')
        if "log_words" not in declared:
            raise TypeError(f"{name} has no wording for the log. Add `def log_words(self, log) -> str` to the class.")
        if fact_type.kind in kinds:
            other = kinds[fact_type.kind].__name__
            raise TypeError(f'{name} and {other} are both "{fact_type.kind}". Give the new one another `kind`.')
        decisions_of(fact_type)  # raises for a field that does not say what is public of it
        kinds[fact_type.kind] = fact_type
    return kinds


def _defined_in(module: ModuleType) -> list[type[Fact]]:
    classes = (value for value in vars(module).values() if isinstance(value, type))
    return [cls for cls in classes if issubclass(cls, Fact) and cls.__module__ == module.__name__]


KINDS = registered(fact_type for module in _MODULES for fact_type in _defined_in(module))
