"""An example of each everyday command, for the quick card and for help. In this order they work as one night."""

from typing import NamedTuple

from stormdesk.commands import COMMANDS
from stormdesk.commands.declaration import Command
from stormdesk.model.policy.policy import Policy

LIMIT = "StormDesk supports a dispatcher's decisions. It is not a certified CAD."
BACK_DATED = "[-10] log Power is out at Station 2"
_SECTIONS = {
    "Start": {
        "storm-on": "storm on",
        "spoc": "spoc Chief 1",
        "channel": "channel West Ops 1",
        "unit": "unit E1 engine",
    },
    "Calls": {
        "call": "call wires down @ 12 Oak St ; arcing",
        "note": "note 1 across the driveway",
        "priority": "priority 1 high",
        "notified": "notified 1 electric ; 45",
        "hold": "hold 1 for the utility",
        "reopen": "reopen 1",
        "same": "same 3 1",
        "covered": "covered 4",
        "close": "close 4 nothing found",
        "cancel": "cancel 5 per command",
    },
    "Units": {
        "assign": "assign E1 1",
        "enroute": "E1 enroute",
        "onscene": "E1 onscene",
        "ok": "E1 ok",
        "divert": "divert E1 2",
        "clear": "E1 clear",
        "oos": "E1 oos flat tire",
        "available": "E1 available",
    },
    "Mayday": {
        "mayday": "mayday E2 trapped, second floor",
        "mayday-ack": "mayday ack",
        "mayday-done": "mayday done",
        "mayday-over": "mayday over",
    },
    "Fireground": {
        "dispatch": "dispatch 2",
        "box": "box 2 14",
        "retone": "retone 2",
        "has-call": "hascall 2",
        "sizeup": "sizeup 2 smoke from the eaves",
        "safety": "safety 2 wires across the yard",
        "working": "working 2",
        "alarm": "alarm 2",
        "par": "par 2",
        "control": "control 2",
        "takeup": "takeup 2",
    },
    "Many victims": {
        "mci": "mci 30 bus crash @ 41.0, -91.0",
        "reached": "reached",
        "tried": "tried hazmat ; no answer",
        "count": "count 5 9 16",
        "beds": "beds 2 5 10 @ Northgate",
        "ring": "ring",
        "transport": "transport 2 delayed ; Medic 4",
        "arrived": "arrived Medic 4",
        "request": "request 2 buses @ County",
        "standdown": "standdown",
    },
    "Mistakes": {
        "correct": "correct 1 address 14 Oak St",
        "undo": "undo",
        "redo": "redo",
    },
    "The end": {
        "storm-off": "storm off",
        "normal": "normal",
        "rate": "rate dispatch S",
        "action": "action Buy a saw @ Chief 1 ; 30 days",
    },
}
EXAMPLES = {name: line for lines in _SECTIONS.values() for name, line in lines.items()}


class Example(NamedTuple):
    """A command, and a line that uses it."""

    command: Command
    line: str


def examples(policy: Policy) -> dict[str, list[Example]]:
    """The examples by section, without the commands that the policy has no use for."""
    sections = {}
    for title, lines in _SECTIONS.items():
        sections[title] = [
            Example(COMMANDS[name], line) for name, line in lines.items() if COMMANDS[name].offered(policy)
        ]
    return sections
