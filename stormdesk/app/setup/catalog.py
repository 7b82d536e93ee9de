"""Every list of the set-up, in the order that a new agency needs them."""

from stormdesk.app.setup.call_types import CallTypes
from stormdesk.app.setup.cards import RunCards
from stormdesk.app.setup.contacts import Contacts
from stormdesk.app.setup.hospitals import Hospitals
from stormdesk.app.setup.sheet import SetupList
from stormdesk.app.setup.timers import Timers
from stormdesk.app.setup.units import Units

SHEETS: dict[str, SetupList] = {
    each.kind: each for each in (Units(), Contacts(), Hospitals(), RunCards(), CallTypes(), Timers())
}
