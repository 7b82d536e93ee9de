"""Every action, declared once. The bar, completion, menus, buttons, forms and the reference all come from here."""

from stormdesk.commands import (
    alarms,
    calldown,
    calls,
    closing,
    corrections,
    district,
    feed,
    fireground,
    hospitals,
    incident,
    mayday,
    notices,
    patients,
    reminders,
    repeats,
    review,
    roads,
    safety,
    setup,
    storm,
    transport,
    turnout,
    units,
    updates,
)
from stormdesk.commands.declaration import DECLARED, Command

COMMANDS: dict[str, Command] = {
    command.name: command
    for module in (
        calls,
        updates,
        feed,  # before `close CALL`, which would take "gone" for a call
        closing,
        repeats,
        units,
        storm,
        district,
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
        setup,
        hospitals,
    )
    for command in DECLARED
    if command.run.__module__ == module.__name__
}
