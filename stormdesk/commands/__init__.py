"""Every action, declared once. The bar, completion, menus, buttons, forms and the reference all come from here."""

from stormdesk.commands import corrections, reminders, review
from stormdesk.commands.calls import closing, feed, notices, repeats, taking, updates
from stormdesk.commands.declaration import DECLARED, Command
from stormdesk.commands.district import orders, roads, roster, storm
from stormdesk.commands.incidents import calldown, hospitals, incident, patients, transport
from stormdesk.commands.scene import alarms, fireground
from stormdesk.commands.units import assigning, mayday, safety, turnout

COMMANDS: dict[str, Command] = {
    command.name: command
    for module in (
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
    for command in DECLARED
    if command.run.__module__ == module.__name__
}
