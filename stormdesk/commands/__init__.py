"""Every action, declared once. The bar, completion, menus, buttons, forms and the reference all come from here."""

from stormdesk.commands import (
    calldown,
    calls,
    corrections,
    hospitals,
    incident,
    patients,
    reminders,
    repeats,
    roads,
    setup,
    storm,
    units,
)
from stormdesk.commands.declaration import DECLARED, Command

COMMANDS: dict[str, Command] = {
    command.name: command
    for module in (
        calls,
        repeats,
        units,
        storm,
        reminders,
        incident,
        calldown,
        patients,
        roads,
        corrections,
        setup,
        hospitals,
    )
    for command in DECLARED
    if command.run.__module__ == module.__name__
}
