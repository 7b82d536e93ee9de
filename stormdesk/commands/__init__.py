"""Every action, declared once. The bar, completion, menus, buttons, forms and the reference all come from here."""

from stormdesk.commands import calls, corrections, reminders, repeats, setup, storm, units
from stormdesk.commands.declaration import DECLARED, Command

COMMANDS: dict[str, Command] = {
    command.name: command
    for module in (calls, repeats, units, storm, reminders, corrections, setup)
    for command in DECLARED
    if command.run.__module__ == module.__name__
}
