"""The entries that count as in force from an operation's start, whatever their time, when its past is replayed."""

from collections.abc import Iterable

from stormdesk.model.calls.facts import CallFact
from stormdesk.model.entry import Entry, logical_order
from stormdesk.model.ids import key_of
from stormdesk.model.incidents.facts import IncidentFact
from stormdesk.model.policy.facts import Configured, Opened
from stormdesk.model.region.facts import HospitalCorrected, HospitalsListed, ListFact
from stormdesk.model.units.facts import UnitAddressed, UnitEquipped, UnitListed, UnitRated, UnitUsualCrew

_SETTINGS = (Configured, UnitEquipped, UnitUsualCrew, UnitAddressed, UnitRated)


def first_setup(entries: Iterable[Entry]) -> set[str]:
    """The ids of the opening, the settings, the first list of each kind, and a roster entered before the work."""
    entry_ids: set[str] = set()
    opening_action = ""
    first_list_actions: dict[str, str] = {}  # by kind of list, the action that brought the first
    listed_units: set[str] = set()
    work_has_begun = False
    for entry in sorted(entries, key=logical_order):
        fact = entry.fact
        if isinstance(fact, Opened):
            opening_action = entry.action_id

        if isinstance(fact, UnitListed):
            has_typed_time = not entry.live and not entry.via
            if not work_has_begun and not has_typed_time and key_of(fact.unit) not in listed_units:
                entry_ids.add(entry.id)
            listed_units.add(key_of(fact.unit))
        elif isinstance(fact, ListFact):
            # A correction to a list that is already there is a later change, though it is the first of its kind.
            corrects_a_list = isinstance(fact, HospitalCorrected) and HospitalsListed.kind in first_list_actions
            is_first = first_list_actions.setdefault(fact.kind, entry.action_id) == entry.action_id
            if (is_first and not corrects_a_list) or not work_has_begun:
                entry_ids.add(entry.id)
        elif entry.action_id == opening_action or isinstance(fact, _SETTINGS):
            entry_ids.add(entry.id)

        if not work_has_begun:
            work_has_begun = entry.live and isinstance(fact, CallFact | IncidentFact)
    return entry_ids
