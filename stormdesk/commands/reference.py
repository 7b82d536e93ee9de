"""The command reference, made from the declarations."""

from stormdesk.commands import COMMANDS
from stormdesk.commands.declaration import Command


def by_group() -> dict[str, list[Command]]:
    groups: dict[str, list[Command]] = {}
    for command in COMMANDS.values():
        groups.setdefault(command.group, []).append(command)
    return groups


def reference() -> str:
    """As Markdown, which also reads well enough in a terminal."""
    sections = []
    for group, commands in by_group().items():
        rows = [f"| `{command.usage}` | {command.key} | {command.help} |" for command in commands]
        sections.append("\n".join([f"### {group}", "", "| Type | Key | What it does |", "|---|---|---|", *rows]))
    return "\n\n".join(sections)
