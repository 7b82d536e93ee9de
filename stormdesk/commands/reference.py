"""The command reference, made from the declarations."""

from itertools import groupby

from stormdesk.commands import COMMANDS
from stormdesk.commands.declaration import Command


def by_group() -> dict[str, list[Command]]:
    order = list(dict.fromkeys(command.group for command in COMMANDS.values()))
    commands = sorted(COMMANDS.values(), key=lambda command: order.index(command.group))
    return {group: list(members) for group, members in groupby(commands, lambda command: command.group)}


def reference() -> str:
    """As Markdown, which also reads well enough in a terminal."""
    sections = []
    for group, commands in by_group().items():
        rows = [f"| `{command.usage}` | {command.key} | {command.help} |" for command in commands]
        sections.append("\n".join([f"### {group}", "", "| Type | Key | What it does |", "|---|---|---|", *rows]))
    return "\n\n".join(sections)
