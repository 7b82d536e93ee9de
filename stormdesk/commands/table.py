"""The modules that declare commands. A typed line is tried against them in this order, and the menus follow it."""

from stormdesk.commands import corrections, reminders, review
from stormdesk.commands.calls import closing, feed, notices, repeats, taking, updates
from stormdesk.commands.declaration import DECLARED, Command
from stormdesk.commands.district import orders, roads, roster, storm
from stormdesk.commands.incidents import calldown, hospitals, incident, patients, transport
from stormdesk.commands.scene import alarms, fireground
from stormdesk.commands.units import assigning, mayday, safety, turnout

_MODULES = (
    taking,
    updates,
    feed,  # before `close CALL`, which would take "gone" for a call
    closing,
    repeats,
    assigning,
    storm,
    orders,
    reminders,
    alarms,
    turnout,
    fireground,
    notices,
    safety,
    mayday,
    incident,
    calldown,
    patients,
    transport,
    roads,
    review,
    corrections,
    roster,
    hospitals,
)


def commands_in_order() -> list[Command]:
    """By module, and within a module in the order they are declared."""
    place_of = {module.__name__: place for place, module in enumerate(_MODULES)}
    return sorted(DECLARED, key=lambda command: place_of[command.run.__module__])
