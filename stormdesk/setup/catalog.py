"""Every list of the set-up, in the order that a new agency needs them."""

from stormdesk.setup.call_types import CallTypes
from stormdesk.setup.cards import RunCards
from stormdesk.setup.contacts import Contacts
from stormdesk.setup.hospitals import Hospitals
from stormdesk.setup.sheet import Sheet
from stormdesk.setup.timers import Timers
from stormdesk.setup.units import Units

SHEETS: dict[str, Sheet] = {
    each.kind: each for each in (Units(), Contacts(), Hospitals(), RunCards(), CallTypes(), Timers())
}
