"""The modules that declare commands. A typed line is tried against them in this order, and the menus follow it."""

from stormdesk.commands import corrections, reminders
from stormdesk.commands.calls import closing, feed, holding, information, notices, placing, repeats, taking, updates
from stormdesk.commands.declaration import DECLARED, Command
from stormdesk.commands.district import costs, orders, roads, roster, stations, storm, weather
from stormdesk.commands.incidents import (
    answers,
    beds,
    calldown,
    hospitals,
    inbound,
    incident,
    patients,
    requests,
    resources,
    staging,
    transport,
)
from stormdesk.commands.messages import alerting, resending
from stormdesk.commands.people import identities, inquiries, responders, trapped
from stormdesk.commands.review import actions, findings
from stormdesk.commands.scene import alarms, fireground
from stormdesk.commands.units import assigning, batch, crew, mayday, safety, status, texting, transporting, turnout

_MODULES = (
    taking,
    holding,
    updates,
    feed,  # before `close CALL`, which would take "gone" for a call
    closing,
    repeats,
    assigning,
    batch,
    texting,
    status,
    transporting,
    crew,
    storm,
    orders,
    weather,
    reminders,
    alarms,
    turnout,
    fireground,
    notices,
    information,
    safety,
    mayday,
    incident,
    resources,
    requests,
    staging,
    calldown,
    answers,
    alerting,
    resending,
    patients,
    transport,
    inbound,
    trapped,
    responders,
    identities,
    inquiries,
    roads,
    stations,
    placing,
    findings,
    actions,
    corrections,
    roster,
    beds,
    hospitals,
    costs,
)


def commands_in_order() -> list[Command]:
    """By module, and within a module in the order they are declared."""
    place_of = {module.__name__: place for place, module in enumerate(_MODULES)}
    for command in DECLARED:
        if command.run.__module__ not in place_of:
            raise LookupError(f"{command.run.__module__} declares commands. Add it to _MODULES in commands/table.py.")
    return sorted(DECLARED, key=lambda command: place_of[command.run.__module__])
